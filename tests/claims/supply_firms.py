"""Seeded firms that buy, have routes, components and markets, and mix those with every other feature.

Every other firm is linear, and every third has Periods.
"""

from dataclasses import replace

from firm_costs import depends_on_the_plan
from firm_pricing import is_asked_for
from firm_rows import Component, Market, Product, Resource, Route, Rule
from firms import Firm
from random_firms import GROUPS, MONTHS, PRODUCT_NAMES, RESOURCE_NAMES, Draw
from supply_firm_changes import changes_of_limits, changes_of_money, some_valid

MARKET_NAMES = ("Shop", "Contract", "Export")
ROUTE_NAMES = ("Old line", "New line")
SAW = RESOURCE_NAMES[0]


def supply_firm(seed):
    """A valid workbook in which something limits every product. A few have no plan."""
    return _SupplyDraw(seed).firm()


def _with_line(firm, name, line):
    return firm.with_product(name, components=(*firm.product(name).components, line))


def _with_rows(firm, *rows):
    return firm.but(products=(*firm.products, *rows))


class _SupplyDraw(Draw):
    def __init__(self, seed):
        super().__init__(seed)
        self.linear = seed % 2 == 0
        self.seasonal = seed % 3 == 2
        self.share_whole = 0 if self.linear else self.random.choice([0, 0, 0, 0.5, 1])
        self.share_stocked = 0.5 if self.seasonal else self.random.choice([0, 0, 0.3])
        self.share_margin_only = 0
        self.resource_names = RESOURCE_NAMES[: self.random.randint(1, 3)]

    def firm(self):
        names = PRODUCT_NAMES[: self.random.randint(2, 2 if self.seasonal else 3)]
        firm = Firm(tuple(self.finished_product(name) for name in names))
        for chance, add in [(0.45, self.with_part), (0.3, self.with_by_product), (0.3, self.with_process)]:
            if self.chance(chance):
                firm = add(firm)
        if self.chance(0.2):
            firm = self.taking(firm, names[0], names[1], amount=1)
        firm = self.with_resources(firm)
        if self.chance(0.08):
            firm = _with_rows(firm, Product("Gift card", margin=self.number(1, 9), max_sales=10))
        firm = self.with_rules(self.with_settings(firm))
        if self.chance(0.4):
            sold = [product.name for product in firm.products if product.is_sold]
            firm = firm.but(mixes={"Trial": {name: self.random.randint(1, 5) for name in sold[:3]}})
        if self.seasonal:
            firm = firm.but(periods={month: self.season(firm) for month in MONTHS[: self.random.randint(2, 3)]})
        return firm

    # Products, and how they are made, bought and sold.

    def finished_product(self, name):
        product = self.product(name, self.resource_names)
        # The rest of its cost comes from components and priced resources.
        product = replace(product, cost=round(0.6 * product.cost, 2))
        product = replace(product, tiers=self.tiers(product) if product.tiers else ())
        if self.chance(0.4):
            product = self.with_markets(product)
        return self.with_sources(product, buy_in_price=self.number(int(product.cost) + 2, 45))

    def with_sources(self, product, buy_in_price):
        if self.chance(0.35):
            product = self.bought_at(product, buy_in_price)
        if self.maybe_choice(0.2, True):
            product = replace(product, multiple=self.random.choice([2, 4, 5]))
        if self.chance(0.35):
            return self.with_routes(product)
        return replace(product, set_ups=self.set_ups())

    def bought_at(self, product, price):
        is_limited = product.max_sales is not None or not product.is_sold
        most = self.maybe(0.4 if is_limited else 1, self.count(5, 40))
        return replace(product, buy_in_price=price, max_buy_in=most)

    def set_ups(self):
        return self.maybe_choice(0.35, {SAW: self.number(2, 14, step=4)}) or {}

    def with_routes(self, product):
        """The saw moves to the routes, and the other resources stay shared."""
        routes = tuple(
            Route(
                name,
                cost=self.maybe(0.6, round(product.cost + self.number(0, 6), 2)),
                usage={SAW: self.number(1, 4)},
                set_ups=self.set_ups(),
                max_units=self.maybe(0.4, self.count(5, 25)),
                fixed_cost=self.maybe_choice(0.3, self.number(20, 120, step=20)),
            )
            for name in ROUTE_NAMES
        )
        shared = {name: amount for name, amount in product.usage.items() if name != SAW}
        needs_a_cost = any(route.cost is None for route in routes) or product.tiers
        cost = product.cost if needs_a_cost else self.maybe(0.5, product.cost)
        return replace(product, routes=routes, usage=shared, cost=cost)

    def with_markets(self, product):
        names = sorted(self.random.sample(MARKET_NAMES, self.random.randint(2, 3)), key=MARKET_NAMES.index)
        total = self.maybe(0.4, max(product.max_sales or 0, 20))
        markets = tuple(self.market(name, product, is_capped=total is not None) for name in names)
        by_market = [market.current_sales for market in markets]
        today = None
        if self.sells_today and self.chance(0.5):
            rest = self.count(0, 10) if None in by_market else 0
            today = sum(units or 0 for units in by_market) + rest
        price = product.price if any(market.price is None for market in markets) else self.maybe(0.5, product.price)
        return replace(product, markets=markets, price=price, max_sales=total, current_sales=today, tiers=())

    def market(self, name, product, is_capped):
        return Market(
            name,
            price=self.maybe(0.7, round(product.price + self.number(-10, 10, step=5), 2)),
            commission=self.maybe(0.25, self.random.choice([0, 0.05, 0.2])),
            cost_to_serve=self.maybe(0.5, self.number(1, 9, step=2), blank=0),
            min_sales=self.maybe(0.5 if name == "Contract" else 0.05, self.count(5, 8)),
            max_sales=self.maybe(0.6 if is_capped else 1, self.count(10, 25)),
            current_sales=self.maybe(0.6 * self.sells_today, self.count(0, 10)),
        )

    # Rows that go into others, or come out of them.

    def inner_row(self, name, **cells):
        row = Product(name, group=self.random.choice([None, "Parts", GROUPS[0]]), **cells)
        row = replace(row, whole=self.chance(self.share_whole / 2))
        return self.with_stock(row) if self.chance(self.share_stocked) else row

    def on_sale(self, row, price):
        today = self.maybe(0.4 * self.sells_today, self.count(0, 10))
        row = replace(row, price=price, max_sales=self.count(10, 40), current_sales=today)
        if self.chance(0.15):
            markets = (Market("Shop", max_sales=10), Market("Export", cost_to_serve=1))
            return replace(row, markets=markets)
        return row

    def taking(self, firm, name, component, amount):
        """The product takes or gives off the component, on all its routes or on one, or on each in its own amount."""
        routes = [route.name for route in firm.product(name).routes]
        if not routes or self.chance(0.5):
            return _with_line(firm, name, Component(component, amount))
        firm = _with_line(firm, name, Component(component, amount, routes[0]))
        return _with_line(firm, name, Component(component, 2 * amount, routes[1])) if self.chance(0.4) else firm

    def some_finished(self, firm):
        names = [product.name for product in firm.products if product.name in PRODUCT_NAMES]
        return self.random.sample(names, self.random.randint(1, 2))

    def with_part(self, firm):
        """Frames go into products, and may be made from boards, which are only bought."""
        frame = self.inner_row(
            "Frame",
            cost=self.number(1, 4),
            usage={self.random.choice(self.resource_names): self.random.choice([0.5, 1])},
            fixed_cost=self.maybe_choice(0.25, self.number(20, 100, step=20)),
            min_lot=self.maybe_choice(0.2, self.count(10, 30)),
        )
        if self.chance(0.35):
            frame = self.on_sale(frame, self.number(5, 15))
        firm = _with_rows(firm, self.with_sources(frame, buy_in_price=self.number(4, 10)))
        for name in self.some_finished(firm):
            firm = self.taking(firm, name, "Frame", self.random.randint(1, 2))
        if self.chance(0.5):
            board = self.inner_row(
                "Board", buy_in_price=self.number(1, 3), max_buy_in=self.maybe(0.5, self.count(20, 80))
            )
            firm = self.taking(_with_rows(firm, board), "Frame", "Board", self.random.choice([0.5, 1, 2]))
        return firm

    def with_by_product(self, firm):
        """One product gives off offcuts, which are sold, or go into another, or both."""
        giver, *takers = self.some_finished(firm)
        offcut = self.inner_row("Offcut")
        if not takers or self.chance(0.5):
            offcut = self.on_sale(offcut, self.number(1, 8))
        if takers and self.chance(0.7):
            offcut = self.bought_at(offcut, self.number(2, 6))
        firm = self.taking(_with_rows(firm, offcut), giver, "Offcut", -self.random.choice([0.5, 1, 2]))
        for name in takers:
            firm = self.taking(firm, name, "Offcut", 1)
        return firm

    def with_process(self, firm):
        """Peeling turns a log into veneer and a core. Either may be sold, and veneer may go into a product."""
        lines = (Component("Log", 1), Component("Veneer", -self.random.randint(2, 3)), Component("Core", -1))
        peeling = Product(
            "Peeling",
            cost=self.maybe(0.6, self.number(1, 4)),
            usage={SAW: self.number(1, 2)},
            components=lines,
            set_ups=self.set_ups(),
            fixed_cost=self.maybe_choice(0.2, 40),
            multiple=self.maybe_choice(0.2, 5) or None,
        )
        log = Product("Log", buy_in_price=self.number(4, 12), max_buy_in=self.maybe(0.5, self.count(10, 30)))
        veneer = self.on_sale(self.inner_row("Veneer"), self.number(4, 12))
        core = self.on_sale(Product("Core"), self.number(2, 10))
        firm = _with_rows(firm, peeling, log, veneer, core)
        return self.taking(firm, self.some_finished(firm)[0], "Veneer", 1) if self.chance(0.6) else firm

    # Resources, rules and seasons.

    def with_resources(self, firm):
        """Each is drawn as for a plain firm whose products are made by their first way."""
        made = [product for product in firm.products if product.is_made]
        blanks = dict.fromkeys(self.resource_names, 0)
        plain = [replace(product, usage=blanks | product.ways[0].usage) for product in made]
        resources = [self.resource(name, plain) for name in self.resource_names]
        resources = [replace(each, usage_cost=self.maybe(0.3, self.number(1, 3), blank=0)) for each in resources]
        if self.chance(0.2):
            resources.append(Resource("Power", usage_cost=self.random.choice([0.25, 0.5])))
            for product in made:
                firm = firm.with_product(product.name, usage=product.usage | {"Power": self.number(1, 6)})
        return firm.but(resources=tuple(resources))

    def with_rules(self, firm):
        names = ["Policy", "Quota"][: self.random.choice([0, 0, 1, 1, 2])]
        firm = firm.but(rules=tuple(self.rule(name, firm) for name in names))
        for product in firm.products:
            # Without a lot, a speck of a product would meet a rule that asks for it.
            if is_asked_for(firm, product) and product.is_made and not product.batch and not product.min_lot:
                firm = firm.with_product(product.name, min_lot=5)
        return firm

    def rule(self, name, firm):
        for kind in self.random.sample([self.market_rule, self.route_rule, self.part_rule, self.product_rule], 4):
            if rule := kind(name, firm):
                return rule
        raise AssertionError("any firm can have a rule on a product")

    def amount_rule(self, name, subject, measure, whole):
        """A bound on the subject, or on its share of the whole."""
        direction = self.random.choice(["at most", "at least"])
        if whole and self.chance(0.4):
            return Rule(name, subject, measure, direction, 0.2 if direction == "at least" else 0.4, of=whole)
        units = self.count(5, 8) if direction == "at least" else self.count(10, 20)
        return Rule(name, subject, measure, direction, units * {"units": 1, "revenue": 30, "contribution": 10}[measure])

    def measure_for(self, firm, *labels):
        owners = {name.partition(" / ")[0] for label in labels for name in firm.members(label)}
        has_a_margin = not any(depends_on_the_plan(firm, name) for name in owners)
        return self.random.choice(["units"] + ["revenue"] * firm.has_revenue + ["contribution"] * 2 * has_a_margin)

    def market_rule(self, name, firm):
        pairs = [(product, market) for product in firm.products for market in product.markets]
        if not pairs:
            return None
        product, market = self.random.choice(pairs)
        if self.maybe_choice(0.4, True):
            everywhere = "; ".join(dict.fromkeys(market.name for _, market in pairs))
            return Rule(name, everywhere, "on sale", "at most", len(pairs) - 1)
        subject = self.random.choice([market.name, product.name_of(market)])
        whole = self.random.choice(["All", product.name])
        return self.amount_rule(name, subject, self.measure_for(firm, subject, whole), whole)

    def route_rule(self, name, firm):
        routed = [product for product in firm.products if product.routes]
        if not routed:
            return None
        if self.maybe_choice(0.4, True):
            return Rule(name, "; ".join(ROUTE_NAMES), "products", "at most", len(routed))
        product = self.random.choice(routed)
        route, other = self.random.sample(product.routes, 2)
        subject = self.random.choice([route.name, product.name_of(route)])
        return self.amount_rule(name, subject, "units", whole=product.name_of(other))

    def part_rule(self, name, firm):
        unsold = [product for product in firm.products if not product.is_sold]
        if not unsold:
            return None
        part = self.random.choice(unsold)
        if self.chance(0.3):
            return Rule(name, part.name, "units", "at most", 1, of="All")
        return Rule(name, part.group or part.name, "units", "at most", self.count(15, 40))

    def product_rule(self, name, firm):
        finished = [product.name for product in firm.products if product.name in PRODUCT_NAMES]
        if self.maybe_choice(0.4, True):
            product, other = self.random.sample(finished, 2)
            measure = self.random.choice(["products", "products", "on sale"])
            return self.counting_rule(name, measure, product, other, len(finished) + 1)
        subject = self.random.choice([*finished, *GROUPS])
        whole = self.maybe(0.5, "All")
        return self.amount_rule(name, subject, self.measure_for(firm, subject, whole), whole)

    def season(self, firm):
        money = some_valid(firm, changes_of_money(firm, self.random), self.random, count=2)
        limits = some_valid(firm, changes_of_limits(firm, self.random), self.random, count=2)
        return money + limits
