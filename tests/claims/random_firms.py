"""Seeded firms that combine the features at random. Every third is linear, and every fifth has Periods."""

import random
from dataclasses import replace

from firm_pricing import is_asked_for
from firm_rows import Change, Product, Resource, Rule, Tier
from firms import Firm

PRODUCT_NAMES = ("Desk", "Chair", "Shelf", "Bench", "Stool", "Crate")
RESOURCE_NAMES = ("Saw", "Paint", "Timber")
GROUPS = ("Office", "Garden")
MONTHS = ("May", "June", "July")


def is_linear(seed):
    """The firm of this seed has no whole number and no yes/no choice."""
    return seed % 3 == 0


def has_periods(seed):
    return seed % 5 == 4


def random_firm(seed):
    """A valid workbook in which something limits every product. A few have no plan."""
    return Draw(seed).firm()


class Draw:
    """The random choices that make up one firm."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.linear = is_linear(seed)
        self.seasonal = has_periods(seed)
        # Round numbers make ties and degenerate corners common.
        self.round_numbers = self.chance(0.6)
        self.share_whole = 0 if self.linear else self.random.choice([0, 0, 0.5, 1])
        self.share_stocked = 0.6 if self.seasonal else self.random.choice([0, 0.3, 0.6])
        self.share_margin_only = self.random.choice([0] * 7 + [0.5])
        self.sells_today = self.chance(0.6)

    def chance(self, probability):
        return self.random.random() < probability

    def maybe(self, probability, value, blank=None):
        return value if self.chance(probability) else blank

    def maybe_choice(self, probability, value):
        """A figure that brings a yes/no choice with it, which a linear firm never has."""
        return 0 if self.linear else self.maybe(probability, value, blank=0)

    def number(self, low, high, step=1):
        if self.round_numbers:
            return self.random.randrange(low, high + 1, step)
        return round(self.random.uniform(low, high), 2)

    def count(self, low, high):
        return self.random.randrange(low, high + 1, 5 if self.round_numbers else 1)

    def firm(self):
        resource_names = RESOURCE_NAMES[: self.random.randint(1, 3)]
        product_names = PRODUCT_NAMES[: self.random.randint(2, 4 if self.seasonal else 6)]
        products = tuple(self.product(name, resource_names) for name in product_names)
        firm = Firm(products, tuple(self.resource(name, products) for name in resource_names))
        firm = self.with_settings(firm)
        firm = self.with_rules(firm)
        if self.chance(0.25):
            firm = firm.but(mixes={"Trial": {name: self.random.randint(1, 5) for name in product_names}})
        if self.seasonal:
            firm = firm.but(periods={month: self.season(firm) for month in MONTHS[: self.random.randint(2, 3)]})
        return firm

    def product(self, name, resource_names):
        price = self.number(20, 60, step=5)
        usage = {resource: self.maybe(0.75, self.number(1, 4), blank=0) for resource in resource_names}
        max_sales = self.maybe(0.8, self.maybe(0.96, self.count(10, 50), blank=0))
        if max_sales is None:
            usage[RESOURCE_NAMES[0]] = self.number(1, 4)
        product = Product(
            name,
            price=price,
            cost=self.number(5, int(price) + 5, step=5),
            usage=usage,
            group=GROUPS[PRODUCT_NAMES.index(name) % 2],
            commission=self.maybe(0.2, 0.1, blank=0),
            min_sales=self.maybe(0.2 if max_sales != 0 else 0, self.count(5, 8), blank=0),
            max_sales=max_sales,
            current_sales=self.maybe(0.75 * self.sells_today, self.count(0, 25)),
            whole=self.chance(self.share_whole),
            fixed_cost=self.maybe_choice(0.3, self.number(50, 400, step=50)),
            listing_cost=self.maybe_choice(0.15, self.number(20, 200, step=20)),
            min_lot=self.maybe_choice(0.25, self.count(10, 30)),
            launch_cost=self.maybe_choice(0.12, self.number(50, 300, step=50)),
            drop_cost=self.maybe_choice(0.15, self.number(50, 400, step=50)),
        )
        if self.chance(self.share_stocked):
            product = self.with_stock(product)
        if self.chance(self.share_margin_only):
            return replace(product, price=None, cost=None, commission=0, margin=round(price - product.cost, 2))
        if self.chance(0.3):
            return replace(product, tiers=self.tiers(product))
        return product

    def tiers(self, product):
        """Prices and costs that move either way. In a linear firm each step earns less than the one before."""
        tiers = []
        price = product.price
        cost = product.cost
        for start in sorted(self.random.sample([5, 10, 15, 20, 30], self.random.randint(1, 2))):
            better = not self.linear and self.chance(0.45)
            move = self.number(1, 7, step=2) * (1 if better else -1)
            # The tiers of a stocked product may change only its price.
            if product.stocked or self.chance(0.5):
                price = round(price + move, 2)
                tiers.append(Tier(start, price=price))
            else:
                cost = round(max(cost - move, 1), 2)
                tiers.append(Tier(start, cost=cost))
        return tuple(tiers)

    def with_stock(self, product):
        opening = self.maybe(0.6, self.count(5, 45))
        return replace(
            product,
            opening_stock=opening,
            closing_stock=self.maybe(0.35, self.count(5, 10)),
            max_stock=self.maybe(0.35, max(self.count(10, 30), opening or 0)),
            holding_cost=self.maybe(0.7, self.number(0, 3)),
        )

    def resource(self, name, products):
        """Its capacity is a part of what all the demand would take."""
        full_use = sum(product.usage[name] * (product.max_sales or 30) for product in products)
        if name != RESOURCE_NAMES[0] and self.chance(0.25):
            direction = self.random.choice(["at least"] * 3 + ["exactly"])
            if direction == "at least" or not self.share_whole:
                return Resource(name, round(full_use * self.random.uniform(0.15, 0.45), -1), direction=direction)
        resource = Resource(name, max(round(full_use * self.random.uniform(0.3, 1), -1), 20))
        if self.chance(0.2):
            resource = replace(resource, capacity=resource.capacity / 2, multiplier=2)
        if self.chance(0.4):
            resource = self.with_extra(resource, products)
        return resource

    def with_extra(self, resource, products):
        block = self.maybe_choice(0.5, self.random.choice([10, 20, 25])) or None
        extra_capacity = (block or 10) * self.random.randint(1, 3)
        if all(product.max_sales is not None for product in products):
            extra_capacity = self.maybe(0.6, extra_capacity)
        extra_cost = round(self.number(1, 8) * (block or 1), 2)
        return replace(resource, extra_cost=extra_cost, extra_capacity=extra_capacity, extra_block=block)

    def with_settings(self, firm):
        fixed_costs = self.maybe(0.9, self.number(100, 900, step=100), blank=0)
        objective = self.random.choice(["profit"] * 4 + ["units", "revenue" if firm.has_revenue else "units"])
        return firm.but(
            fixed_costs=fixed_costs,
            non_cash_costs=self.maybe(0.3, fixed_costs / 4, blank=0),
            tax_rate=self.maybe(0.4, 0.25, blank=0),
            target_profit=self.maybe(0.3, self.number(100, 900, step=100)),
            objective=objective,
            minimum_profit=self.maybe(0.7 * (objective != "profit"), self.number(-300, 400, step=50)),
            unsold_units=self.random.choice([None, "lost", "not made", "not made"]),
        )

    def with_rules(self, firm):
        names = ["Policy", "Quota"][: self.random.choice([0, 0, 1, 1, 2])]
        firm = firm.but(rules=tuple(self.rule(name, firm) for name in names))
        for product in firm.products:
            # Without a lot, a speck of a product would meet a rule that asks for it.
            if is_asked_for(firm, product) and not product.whole and not product.min_lot:
                firm = firm.with_product(product.name, min_lot=5)
        return firm

    def rule(self, name, firm):
        measures = ["units", "units", "contribution"] + ["revenue"] * firm.has_revenue
        if not self.linear:
            measures += ["products", "products", "on sale"]
        measure = self.random.choice(measures)
        product, other = (each.name for each in self.random.sample(firm.products, 2))
        if measure in ("products", "on sale"):
            return self.counting_rule(name, measure, product, other, len(firm.products))
        subject = self.random.choice([product, product, *GROUPS])
        direction = self.random.choice(["at most", "at least"])
        if self.chance(0.3):
            share = 0.2 if direction == "at least" else self.random.choice([0.25, 0.5])
            return Rule(name, subject, measure, direction, share, of="All")
        if self.chance(0.35):
            direction = self.maybe(0.2 * (measure == "units"), "exactly", blank=direction)
            return Rule(name, product, measure, direction, self.random.choice([0.5, 1, 2]), of=other)
        units = self.count(5, 15) if direction == "at least" else self.count(10, 30)
        return Rule(name, subject, measure, direction, units * {"units": 1, "revenue": 30, "contribution": 10}[measure])

    def counting_rule(self, name, measure, product, other, products):
        if measure == "on sale":
            return Rule(name, "All", measure, "at most", self.random.randint(products // 2, products - 1))
        if self.chance(0.25):
            return Rule(name, product, measure, "at most", 1, of=other)
        direction = self.random.choice(["at most"] * 3 + ["at least", "exactly"])
        return Rule(name, "All", measure, direction, self.random.randint(products // 2, products - 1))

    def season(self, firm):
        """One period's changes. They all multiply, so an edit of the base reaches every period."""
        changes = [Change(RESOURCE_NAMES[0], "Capacity", "multiply", self.random.choice([0.5, 1, 1, 1.5]))]
        for product in firm.products:
            if product.max_sales and self.chance(0.6):
                factors = [1, 2] if product.min_sales else [0, 0.4, 2]
                changes.append(Change(product.name, "Max sales", "multiply", self.random.choice(factors)))
            if not product.margin_only and self.chance(0.3):
                column = self.random.choice(["Price", "Variable cost"])
                changes.append(Change(product.name, column, "multiply", self.random.choice([0.8, 1.2])))
        return tuple(changes)
