"""The ends of ranges that the slopes left unknown, found by solving again, the largest stakes first."""

import numpy as np

from mixsheet.analysis.sensitivity.figures import Range
from mixsheet.analysis.sensitivity.probes import DOWN, UP
from mixsheet.analysis.sensitivity.range_end import EndFinder
from mixsheet.analysis.sensitivity.resolver import Resolver, Unproven
from mixsheet.analysis.sensitivity.rivals import PERIOD, Lever
from mixsheet.common.arrays import Flags, Floats, blank_as
from mixsheet.common.tolerances import DUST
from mixsheet.messages.progress import Stage, announce
from mixsheet.network.account import Account
from mixsheet.problem.choices import Measure, Objective

# A plan that holds when one unit earns this many times all the money in the problem holds for good.
FAR = 100


def fill_ranges(resolver: Resolver, margins: Range, prices: Range, may_solve: bool) -> None:
    """Fills in the blanks of a problem of one period, as far as the budget goes."""
    if not resolver.is_exact or len(resolver.horizon.periods) > 1:
        return
    ranges = _Ranges(resolver, margins, prices)
    ranges.mark_open_ends()
    if not may_solve:
        return
    order = ranges.products_with_blanks()
    for done, product in enumerate(order):
        if resolver.is_spent:
            return
        announce(Stage.EXPLAIN, done / len(order))
        for sign in (DOWN, UP):
            ranges.solve_end(product, sign)


def has_blanks(margins: Range, prices: Range, price: Floats) -> Flags:
    """By period and product: is an end of a range unknown? A product with no price has no range of prices."""
    return np.isnan(margins).any(axis=0) | (np.isnan(prices).any(axis=0) & ~np.isnan(price))


class _Ranges:
    """Works on the arrays of the two ranges in place."""

    def __init__(self, resolver: Resolver, margins: Range, prices: Range) -> None:
        self._resolver = resolver
        self._margins = margins
        self._prices = prices
        self._account = resolver.account.periods[PERIOD]
        self._problem = self._account.problem
        self._products = self._problem.products
        self._rivals: list[Account] = []

        products = self._products
        self._is_tiered = np.isin(np.arange(len(products)), self._problem.steps.product)
        self._pays_on_making = resolver.horizon.stocked & ~np.isnan(products.cost)
        self._in_revenue_rule = self._in_rule(Measure.REVENUE)
        self._in_any_limit = self._in_revenue_rule | self._in_rule(Measure.CONTRIBUTION)
        if self._problem.settings.profit_floor is not None:
            self._in_any_limit[:] = True

    def _in_rule(self, measure: Measure) -> Flags:
        is_in = np.zeros(len(self._products), dtype=bool)
        for rule in self._problem.rules:
            if rule.measure == measure:
                is_in |= rule.weights != 0
        return is_in

    def mark_open_ends(self) -> None:
        """A higher price cannot unseat a plan that sells all that it may, nor a lower one a plan that sells least."""
        products = self._products
        sold = self._account.sold
        sells_most = (sold >= products.highest_sales) & ~self._in_any_limit
        sells_least = (sold <= products.lowest_sales) & ~self._in_any_limit
        is_priced = ~np.isnan(products.price)
        self._prices.high[PERIOD, sells_most & is_priced] = np.inf
        self._prices.low[PERIOD, sells_least & is_priced] = -np.inf
        self._margins.high[PERIOD, sells_most & ~self._pays_on_making] = np.inf
        self._margins.low[PERIOD, sells_least & ~self._pays_on_making] = -np.inf

    def products_with_blanks(self) -> list[int]:
        """By what each contributes, or would if it sold its whole market."""
        products = self._products
        volume = np.where(self._account.sold > 0, self._account.sold, blank_as(products.max_sales, 0.0))
        by_stake = np.argsort(-np.abs(products.margin) * volume, kind="stable")
        is_blank = has_blanks(self._margins, self._prices, products.price)[PERIOD]
        return by_stake[is_blank[by_stake]].tolist()

    def solve_end(self, product: int, sign: int) -> None:
        """The low or the high end of both of a product's ranges."""
        products = self._products
        side = 1 if sign == UP else 0
        margin_ends = self._margins[side][PERIOD]
        price_ends = self._prices[side][PERIOD]
        if np.isnan(margin_ends[product]):
            margin_ends[product] = self._end(Lever(self._resolver, product, "margin", sign))
        if np.isnan(products.price[product]) or not np.isnan(price_ends[product]):
            return
        if self._price_acts_as_margin(product):
            change = (margin_ends[product] - products.margin[product]) / (1 - products.commission[product])
            price_ends[product] = products.price[product] + change
        else:
            price_ends[product] = self._end(Lever(self._resolver, product, "price", sign))

    def _price_acts_as_margin(self, product: int) -> bool:
        """Whether a higher price does just what a lower variable cost does."""
        if self._problem.settings.objective == Objective.REVENUE:
            return False
        return not (self._is_tiered[product] or self._pays_on_making[product] or self._in_revenue_rule[product])

    def _end(self, lever: Lever) -> float:
        finder = EndFinder(self._resolver, lever, self._furthest(lever), self._rivals)
        try:
            return lever.today + lever.sign * finder.last_step(self._likely_rival(lever))
        except Unproven:
            return np.nan

    def _furthest(self, lever: Lever) -> float:
        """No price is below 0. Nor is the cost of a stocked product, or it would be made without end."""
        products = self._products
        if lever.field == "price" and lever.sign == DOWN:
            return lever.today
        if lever.field == "margin" and lever.sign == UP and self._pays_on_making[lever.product]:
            return float(products.cost[lever.product])
        one_off_costs = products.fixed_cost + products.listing_cost + products.launch_cost + products.drop_cost
        block_costs = np.nansum(self._problem.resources.extra_cost)
        money = np.abs(self._account.contribution).sum() + one_off_costs.sum() + block_costs
        return FAR * float(money + lever.scale)

    def _likely_rival(self, lever: Lever) -> Account | None:
        """Of the plans that other searches turned up, the one that would take over first. It saves a solve or two."""
        plan = self._resolver.account
        nearest = None
        shortest = np.inf
        for rival in self._rivals:
            gain_per_step = lever.sign * (rival.sold[lever.product] - plan.sold[lever.product])
            shortfall = plan.objective - rival.objective
            if gain_per_step > DUST and 0 <= shortfall < shortest * gain_per_step:
                nearest = rival
                shortest = shortfall / gain_per_step
        return nearest
