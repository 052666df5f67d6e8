"""The best plan of a firm. The programme's profit is held against plain arithmetic at every solve."""

import itertools
import math

from firm_pricing import Plan, cost_to_make, is_asked_for, may_idle, price, steps_of
from firm_programme import Programme, Sum

# More than any product of a test's firm can reach, unless every limit on it is lifted.
MOST_UNITS = 2000
# Two amounts of money, or of units, that differ by less are the same.
SAME = 2e-5


def best(firm, made=None, sold=None, nearest_today=False):
    """The Account of the plan with the most of the objective and then of profit, or None if no plan fits.

    `made` and `sold` map a product's name to (least, most) over all periods; either may be None.
    """
    model = Model(firm)
    model.bound(model.made, made or {})
    model.bound(model.sold, sold or {})
    aims = model.aims()
    if nearest_today:
        aims.append(-1 * model.distance_from_today())
    return model.solve(*aims)


def worth(firm, account):
    """The objective's value."""
    return getattr(account, firm.objective)


def is_better(firm, one, other):
    """By the objective and then by profit. Any plan is better than None."""
    if one is None or other is None:
        return one is not None
    lead = worth(firm, one) - worth(firm, other)
    if abs(lead) > SAME:
        return lead > 0
    return one.profit > other.profit + SAME


def is_best(firm, plan):
    account = price(firm, plan)
    return account.feasible and not is_better(firm, best(firm), account)


class Model:
    """The firm as a programme. `made`, `sold` and `stock` hold a dictionary of variables for each period."""

    def __init__(self, firm, may_lose_units=False):
        self.firm = firm
        self.may_lose_units = may_lose_units
        self.programme = Programme()
        self.made = []
        self.sold = []
        self.stock = []
        self.totals = {"profit": Sum(), "revenue": Sum(), "units": Sum()}
        self._last_stock = {product.name: product.opening_stock or 0 for product in firm.products}
        self._last_carried = {product.name: int(bool(product.current_sales)) for product in firm.products}
        for period in firm.each_period():
            self._add_period(period)
        for product in firm.products:
            self.programme.require(self.stock[-1][product.name], "at least", product.closing_stock)
        self.programme.require(self.totals["profit"], "at least", firm.minimum_profit)

    def aims(self):
        return [self.totals[name] for name in dict.fromkeys([self.firm.objective, "profit"])]

    def bound(self, quantities, bounds):
        for name, (least, most) in bounds.items():
            total = sum(period[name] for period in quantities)
            self.programme.require(total, "at least", least)
            self.programme.require(total, "at most", most)

    def excess(self, amount):
        """A variable that is at least the amount and at least 0."""
        excess = self.programme.variable()
        self.programme.require(excess, "at least", amount)
        return excess

    def distance_from_today(self):
        changes = [sold[each.name] - (each.current_sales or 0) for sold in self.sold for each in self.firm.products]
        return sum(self.excess(change) + self.excess(-1 * change) for change in changes)

    def solve(self, *aims):
        """The Account of the plan that makes each aim in turn largest, or None."""
        values = self.programme.maximise(*aims)
        if values is None:
            return None
        made = tuple({name: units.at(values) for name, units in period.items()} for period in self.made)
        sold = tuple({name: units.at(values) for name, units in period.items()} for period in self.sold)
        account = price(self.firm, Plan(made, sold), self.may_lose_units)
        if not self.may_lose_units:
            assert account.feasible, account.breaches
            if any(aim is self.totals["profit"] for aim in aims):
                assert math.isclose(account.profit, self.totals["profit"].at(values), abs_tol=1e-3)
        return account

    def _pay(self, cost):
        self.totals["profit"] -= cost

    def _add_period(self, period):
        self.made.append({})
        self.sold.append({})
        self.stock.append({})
        measures = {product.name: self._add_product(product) for product in period.products}
        for resource in period.resources:
            self._add_resource(resource, period.products)
        for rule in period.rules:
            level = sum(rule.weight(product) * measures[product.name][rule.measure] for product in period.products)
            self.programme.require(level, rule.direction, rule.limit)
        self._pay(period.fixed_costs)

    def _add_product(self, product):
        """Add one period of a product, and give what it adds to each measure of a rule."""
        made = self.made[-1][product.name] = self.programme.variable(MOST_UNITS, product.whole)
        sold = self.sold[-1][product.name] = self.programme.variable(MOST_UNITS, product.whole)
        self.programme.require(sold, "at least", product.min_sales)
        self.programme.require(sold, "at most", product.max_sales)
        self._add_stock(product, made, sold)
        revenue, contribution = self._add_steps(product, sold)
        self.totals["units"] += sold
        self.totals["revenue"] += revenue
        self.totals["profit"] += contribution - cost_to_make(product) * (made - sold)
        return {
            "units": sold,
            "revenue": revenue,
            "contribution": contribution,
            "products": self._add_range(product, made),
            "on sale": self._add_listing(product, sold),
        }

    def _add_stock(self, product, made, sold):
        """opening + made = sold + closing + lost"""
        stock = self.programme.variable(product.max_stock if product.stocked else 0)
        lost = self.programme.variable(None if self.may_lose_units else 0)
        self.programme.require(self._last_stock[product.name] + made, "exactly", sold + stock + lost)
        self._pay(stock * (product.holding_cost or 0))
        self.stock[-1][product.name] = self._last_stock[product.name] = stock

    def _add_steps(self, product, sold):
        """Revenue and contribution. A step has sales only once the one before is full."""
        steps = steps_of(product)
        widths = [min(step.end - step.start, MOST_UNITS) for step in steps]
        parts = [self.programme.variable(width) for width in widths]
        self.programme.require(sum(parts), "exactly", sold)
        for before, after in itertools.pairwise(range(len(steps))):
            reached = self.programme.yes_or_no()
            self.programme.require(parts[before], "at least", widths[before] * reached)
            self.programme.require(parts[after], "at most", widths[after] * reached)
        revenue = sum(step.price * part for step, part in zip(steps, parts))
        contribution = sum(step.margin * part for step, part in zip(steps, parts))
        return revenue, contribution

    def _is_any(self, units):
        """A yes/no choice that must be yes for there to be any units."""
        choice = self.programme.yes_or_no()
        self.programme.require(units, "at most", MOST_UNITS * choice)
        return choice

    def _is_counted(self, measure):
        return any(rule.measure == measure for rule in self.firm.rules)

    def _add_range(self, product, made):
        """Whether the product is carried, with its lot and what it costs to carry, launch and drop."""
        has_choice = product.fixed_cost or product.min_lot or product.launch_cost or product.drop_cost
        if not has_choice and not self._is_counted("products"):
            return None
        runs = self._is_any(made)
        self.programme.require(made, "at least", product.min_lot * runs)
        if is_asked_for(self.firm, product) and product.whole:
            self.programme.require(made, "at least", runs)
        carried = runs
        if may_idle(self.firm, product):
            carried = self.programme.yes_or_no()
            self.programme.require(carried, "at least", runs)
        entering = carried - self._last_carried[product.name]
        self._pay(product.fixed_cost * carried)
        self._pay(product.launch_cost * self.excess(entering))
        self._pay(product.drop_cost * self.excess(-1 * entering))
        self._last_carried[product.name] = carried
        return carried

    def _add_listing(self, product, sold):
        if not product.listing_cost and not self._is_counted("on sale"):
            return None
        on_sale = self._is_any(sold)
        self._pay(product.listing_cost * on_sale)
        return on_sale

    def _add_resource(self, resource, products):
        used = sum(product.usage.get(resource.name, 0) * self.made[-1][product.name] for product in products)
        if resource.extra_cost is not None:
            purchases = self.programme.variable(whole=resource.extra_block is not None)
            extra = purchases * (resource.extra_block or 1)
            self.programme.require(extra, "at most", resource.extra_capacity)
            self._pay(purchases * resource.extra_cost)
            used -= extra
        self.programme.require(used, resource.direction, resource.available)
