"""The ends of ranges that the slopes left unknown, found by solving again, the largest stakes first."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from mixsheet.analysis.sensitivity.budget import Unproven
from mixsheet.analysis.sensitivity.figures import Range
from mixsheet.analysis.sensitivity.probes import DOWN, UP
from mixsheet.analysis.sensitivity.range_end import EndFinder
from mixsheet.analysis.sensitivity.ranges import prices_today
from mixsheet.analysis.sensitivity.resolver import Resolver
from mixsheet.analysis.sensitivity.rivals import PERIOD, Lever
from mixsheet.analysis.sensitivity.tied import SMALLEST_MOVE
from mixsheet.common.arrays import Flags, Floats, blank_as
from mixsheet.messages.progress import Stage, announce
from mixsheet.network.account import Account
from mixsheet.network.activities import Activity
from mixsheet.network.plan import Plan
from mixsheet.problem import Problem
from mixsheet.problem.choices import Measure, Objective

# A plan that holds when one unit earns this many times all the money in the problem holds for good.
FAR = 100
MONEY_MEASURES = (Measure.REVENUE, Measure.CONTRIBUTION)


def fill_ranges(resolver: Resolver, margins: Range, prices: Range, may_solve: bool) -> None:
    """Fills in the blanks of a problem of one period, as far as the budget goes."""
    if not resolver.is_exact or len(resolver.horizon.periods) > 1:
        return
    ranges = _Ranges(resolver, margins, prices, rivals=[])
    ranges.mark_open_ends()
    if not may_solve:
        return
    order = ranges.products_with_blanks()
    for done, product in enumerate(order):
        if resolver.budget.is_spent:
            return
        announce(Stage.EXPLAIN, done / len(order))
        for sign in (DOWN, UP):
            ranges.solve_end(product, sign)


def has_blanks(margins: Range, prices: Range, problem: Problem) -> Flags:
    """By period and product: is an end of a range unknown? A row with no price has no range of prices."""
    lacks_margin = np.isnan(margins).any(axis=0) & problem.roles.is_sold
    return lacks_margin | (np.isnan(prices).any(axis=0) & ~np.isnan(prices_today(problem)))


class _Ranges:
    """Works on the arrays of the two ranges in place."""

    def __init__(self, resolver: Resolver, margins: Range, prices: Range, rivals: list[Account]) -> None:
        self._resolver = resolver
        self._margins = margins
        self._prices = prices
        self._account = resolver.account.periods[PERIOD]
        self._problem = self._account.problem
        self._products = self._problem.products
        self._rivals = rivals

        products = self._products
        self._is_tiered = np.isin(np.arange(len(products)), self._problem.steps.product)
        self._pays_on_making = resolver.horizon.stocked & ~np.isnan(products.cost) & self._problem.roles.is_direct
        self._price = prices_today(self._problem)
        self._margin = self._problem.standard.margin
        self._in_revenue_rule = self._in_rule(Measure.REVENUE)
        self._in_any_limit = self._in_revenue_rule | self._in_rule(Measure.CONTRIBUTION)
        if self._problem.settings.profit_floor is not None:
            self._in_any_limit[:] = True

    def _in_rule(self, measure: Measure) -> Flags:
        is_in = np.zeros(len(self._products), dtype=bool)
        for rule in self._problem.rules:
            if rule.measure == measure:
                is_in |= self._problem.products_in(rule.weights)
        return is_in

    def mark_open_ends(self) -> None:
        """A higher price cannot unseat a plan that sells all that it may, nor a lower one a plan that sells least."""
        demand = self._problem.demand
        sold = self._account.sold
        is_free = self._problem.roles.is_sold & ~self._in_any_limit
        sells_most = (sold >= demand.highest) & is_free
        sells_least = (sold <= demand.lowest) & is_free
        is_priced = ~np.isnan(self._price)
        self._prices.high[PERIOD, sells_most & is_priced] = np.inf
        self._prices.low[PERIOD, sells_least & is_priced] = -np.inf
        self._margins.high[PERIOD, sells_most & ~self._pays_on_making] = np.inf
        self._margins.low[PERIOD, sells_least & ~self._pays_on_making] = -np.inf

    def products_with_blanks(self) -> list[int]:
        """By what each contributes, or would if it sold its whole market."""
        products = self._products
        volume = np.where(self._account.sold > 0, self._account.sold, blank_as(products.max_sales, 0.0))
        by_stake = np.argsort(-np.abs(self._margin) * volume, kind="stable")
        is_blank = has_blanks(self._margins, self._prices, self._problem)[PERIOD]
        return by_stake[is_blank[by_stake]].tolist()

    def solve_end(self, product: int, sign: int) -> None:
        """The low or the high end of both of a product's ranges."""
        products = self._products
        margin_ends = self._ends("margin", sign)
        price_ends = self._ends("price", sign)
        if np.isnan(margin_ends[product]):
            margin_ends[product] = self._end(Lever(self._resolver, product, "margin", sign))
        if np.isnan(self._price[product]) or not np.isnan(price_ends[product]):
            return
        if self._price_acts_as_margin(product):
            change = (margin_ends[product] - self._margin[product]) / (1 - products.commission[product])
            price_ends[product] = products.price[product] + change
        else:
            price_ends[product] = self._end(Lever(self._resolver, product, "price", sign))

    def _ends(self, field: str, sign: int) -> Floats:
        ends = self._prices if field == "price" else self._margins
        return (ends.high if sign == UP else ends.low)[PERIOD]

    def _price_acts_as_margin(self, product: int) -> bool:
        """Whether a higher price does just what a lower variable cost does."""
        if self._problem.settings.objective == Objective.REVENUE:
            return False
        return not (self._is_tiered[product] or self._pays_on_making[product] or self._in_revenue_rule[product])

    def _end(self, lever: Lever) -> float:
        finder = EndFinder(self._resolver, lever, self._furthest(lever), self._rivals)
        try:
            held = self._held_without_money_rules(lever)
            return lever.today + lever.sign * finder.last_step(self._likely_rival(lever), held)
        except Unproven:
            return np.nan

    def _held_without_money_rules(self, lever: Lever) -> float:
        """A step up to which the plan surely holds: one that beats all plans also beats those that fit the rules.

        Without them a price acts as a margin does, and no rival wins for only a stretch. That saves most solves.
        """
        if not self._in_any_limit[lever.product] or self._without_money_rules is None:
            return 0.0
        self._without_money_rules.solve_end(lever.product, lever.sign)
        end = self._without_money_rules._ends(lever.field, lever.sign)[lever.product]
        if np.isnan(end):
            raise Unproven
        return float(abs(end - lever.today))

    @cached_property
    def _without_money_rules(self) -> "_Ranges | None":
        """The same ranges without the rules on revenue or contribution; None if the plan would then be another."""
        if self._problem.settings.profit_floor is not None:
            return None
        rules = tuple(rule for rule in self._problem.rules if rule.measure not in MONEY_MEASURES)
        horizon = replace(self._resolver.horizon, periods=(replace(self._problem, rules=rules),))
        resolver = self._resolver.if_still_best_in(horizon)
        if resolver is None:
            return None
        shape = self._margins.low.shape
        ranges = _Ranges(resolver, Range.unknown(shape), Range.unknown(shape), self._rivals)
        ranges.mark_open_ends()
        return ranges

    def _furthest(self, lever: Lever) -> float:
        """No price is below 0. Nor is the cost of a stocked product, or it would be made without end."""
        products = self._products
        if lever.field == "price" and lever.sign == DOWN:
            return lever.today
        if lever.field == "margin" and lever.sign == UP and self._pays_on_making[lever.product]:
            return float(self._problem.standard.unit_cost[lever.product])
        one_off_costs = products.fixed_cost + products.listing_cost + products.launch_cost + products.drop_cost
        block_costs = np.nansum(self._problem.resources.extra_cost)
        money = np.abs(self._account.contribution).sum() + one_off_costs.sum() + block_costs + self._costs_of_runs
        return FAR * float(money + lever.scale)

    @property
    def _costs_of_runs(self) -> float:
        """Of every set-up and every route."""
        runs = [self._account.activities(kind) for kind in (Activity.SET_UP, Activity.RUN_ROUTE)]
        return -sum(float(run.margin.sum()) for run in runs)

    def _likely_rival(self, lever: Lever) -> Plan | None:
        """Of the plans that other searches turned up, the one that would take over first. It saves a solve or two."""
        plan = self._resolver.account
        nearest = None
        shortest = np.inf
        for rival in self._rivals:
            gain_per_step = lever.sign * (rival.sold[lever.product] - plan.sold[lever.product])
            shortfall = plan.objective - rival.objective
            if gain_per_step > SMALLEST_MOVE and 0 <= shortfall < shortest * gain_per_step:
                nearest = rival.plan
                shortest = shortfall / gain_per_step
        return nearest
