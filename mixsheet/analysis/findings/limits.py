"""Findings on what holds the plan back, read from its shadow prices.

The stake of a limit is its shadow price times a change that the firm could plausibly make: a tenth more capacity or
demand, a rule eased by a tenth, or an obligation ended. No change counts beyond the range in which the price holds.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeVar

import numpy as np

from mixsheet.analysis.findings import kinds
from mixsheet.analysis.findings.candidate import Candidate, Priority
from mixsheet.analysis.plans import EvaluatedPlan
from mixsheet.analysis.sensitivity.figures import Bottleneck, Sensitivity
from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import HALF_CENT, ROUNDING
from mixsheet.problem.choices import Objective

# A finding that has no stake of its own is given the plan's contribution, divided by one of these.
TIE_DIVISOR = 20
SPARE_CAPACITY_DIVISOR = 10
NEARLY_PAYS_DIVISOR = 10  # and then by the number of products in the plan

FloatOrFloats = TypeVar("FloatOrFloats", float, Floats)


def _tenth(amount: FloatOrFloats) -> FloatOrFloats:
    """The move in a limit that a manager could plausibly bring about. Stakes are reckoned on it."""
    return amount / 10


class _SalesLimit(NamedTuple):
    """A product's Min sales or Max sales in one period, with what moving it is worth."""

    product: str
    gain: kinds.Gain
    room: float
    stake: float


class LimitFinder:
    """Looks for the findings of one plan and its sensitivity."""

    def __init__(self, plan: EvaluatedPlan, sensitivity: Sensitivity) -> None:
        self._plan = plan
        self._sensitivity = sensitivity
        self._horizon = plan.account.horizon
        self._objective = self._horizon.base.settings.objective
        self._contribution = abs(plan.totals.contribution)

    def candidates(self) -> Iterator[Candidate]:
        """Those on resources, then on rules, then on products."""
        bottlenecks = self._sensitivity.bottlenecks()
        yield from self._about_capacity(bottlenecks)
        yield from self._about_requirements(bottlenecks)
        yield from self._about_rules()
        yield from self._about_demand()
        yield from self._about_orders()
        if self._sensitivity.tied:
            yield Candidate(kinds.TiedPlans(self._sensitivity.tied), stake=self._contribution / TIE_DIVISOR)
        if not self._horizon.has_periods:
            yield from self._about_left_out()

    def _about_capacity(self, bottlenecks: list[Bottleneck]) -> Iterator[Candidate]:
        """The two costliest bottlenecks or, if more of no resource would gain, why not."""
        prices = self._sensitivity.resources
        gaining = [place for place in bottlenecks if 0 < prices.up[place] < np.inf]
        # Less of one of these would lose, but more would not gain.
        full = [place for place in bottlenecks if prices.up[place] == 0 and prices.down[place] > 0]
        if len(gaining) > 1:
            yield self._bottleneck(gaining[0], kinds.Standing.COSTLIEST)
            yield self._bottleneck(gaining[1], kinds.Standing.SECOND)
        elif gaining:
            yield self._bottleneck(gaining[0], kinds.Standing.ONLY)
        elif len(full) > 1:
            names = tuple(self._horizon.resource_name(*place) for place in full)
            yield Candidate(kinds.JointBottlenecks(names), priority=Priority.MAIN_BOTTLENECK)
        elif full:
            yield Candidate(
                kinds.FullResource(self._horizon.resource_name(*full[0])), priority=Priority.MAIN_BOTTLENECK
            )
        elif not bottlenecks and self._has_capacity_to_spare():
            yield Candidate(kinds.SpareCapacity(), stake=self._contribution / SPARE_CAPACITY_DIVISOR)

    def _has_capacity_to_spare(self) -> bool:
        """With whole units, capacity that is left may be too little for one more, so nothing is claimed."""
        slack = self._plan.account.slack
        return len(slack) > 0 and not self._sensitivity.estimated and bool((slack > 0).all())

    def _bottleneck(self, place: Bottleneck, standing: kinds.Standing) -> Candidate:
        prices = self._sensitivity.resources
        name = self._horizon.resource_name(*place)
        unit = self._horizon.base.resources.units[place.resource]
        capacity = prices.limit[place]
        finding: kinds.Finding
        if tenth_more := self._sensitivity.tenth_more(*place):
            finding = kinds.BottleneckByTenth(name, unit, standing, self._gain(tenth_more), _tenth(capacity))
            stake = tenth_more
        else:
            room = prices.up_to[place] - capacity
            finding = kinds.BottleneckByUnit(name, unit, standing, self._gain(prices.up[place]), room)
            stake = prices.up[place] * min(room, _tenth(abs(capacity)))
        if standing == kinds.Standing.SECOND:
            return Candidate(finding, self._in_money(stake))
        return Candidate(finding, priority=Priority.MAIN_BOTTLENECK)

    def _about_requirements(self, bottlenecks: list[Bottleneck]) -> Iterator[Candidate]:
        """The costliest resource of which a least amount must be used."""
        prices = self._sensitivity.resources
        required = [place for place in bottlenecks if -np.inf < prices.up[place] < 0 and prices.down[place] < 0]
        if not required:
            return
        place = required[0]
        gain = -prices.down[place]
        room = prices.limit[place] - prices.down_to[place]
        stake = gain * min(room, abs(prices.limit[place]))
        yield Candidate(
            kinds.CostlyRequirement(self._horizon.resource_name(*place), self._gain(gain)), self._in_money(stake)
        )

    def _about_rules(self) -> Iterator[Candidate]:
        prices = self._sensitivity.rules
        # A ceiling is eased by raising it, and a floor by lowering it.
        gains = _finite_or_zero(np.maximum(prices.up, -prices.down))
        if not (gains > 0).any():
            return
        period, index = _place_of_largest(gains)
        gain = gains[period, index]
        account = self._plan.account.periods[period]
        rule = account.problem.rules[index]
        easing = max(_tenth(abs(account.rule_sides(rule).level)), 1)
        finding = kinds.BindingRule(self._horizon.in_period(rule.name, period), rule.measure, self._gain(gain))
        yield Candidate(finding, self._in_money(gain * easing))

    def _about_demand(self) -> Iterator[Candidate]:
        sales = self._sensitivity.sales
        max_sales = self._horizon.column("max_sales")
        gains = np.where(max_sales > 0, self._sensitivity.gain_from_more_demand(max_sales), 0.0)
        limit = self._costliest(gains, room=sales.up_to - sales.limit, plausible=_tenth(sales.limit))
        if limit is not None:
            yield Candidate(kinds.DemandLimit(limit.product, limit.gain, limit.room), limit.stake)

    def _about_orders(self) -> Iterator[Candidate]:
        sales = self._sensitivity.sales
        min_sales = self._horizon.column("min_sales")
        gains = np.where(min_sales > 0, self._sensitivity.gain_from_fewer_orders(min_sales), 0.0)
        limit = self._costliest(gains, room=sales.limit - sales.down_to, plausible=sales.limit)
        if limit is not None:
            yield Candidate(kinds.CostlyOrders(limit.product, limit.gain, limit.room), limit.stake)

    def _costliest(self, gains: Floats, room: Floats, plausible: Floats) -> _SalesLimit | None:
        """The sales limit with the largest stake, if any has one. Each array is by period and product."""
        products = self._horizon.base.products
        stakes = _finite_or_zero(gains * np.minimum(room, plausible))
        # A product in whole units cannot use room for less than one.
        stakes[(room < 1) & products.whole] = 0.0
        place = _place_of_largest(stakes)
        if stakes[place] <= 0:
            return None
        period, product = place
        name = self._horizon.in_period(products.names[product], period)
        return _SalesLimit(name, self._gain(gains[place]), room[place], self._in_money(stakes[place]))

    def _about_left_out(self) -> Iterator[Candidate]:
        """The product that needs the smallest rise, as a share, in its price or else in its margin."""
        products = self._horizon.base.products
        is_priced = ~np.isnan(products.price)
        today = np.where(is_priced, products.price, products.margin)
        entry = np.where(is_priced, self._sensitivity.entry_price[0], self._sensitivity.entry_margin[0])
        needs_a_rise = np.isfinite(entry) & (entry > today + HALF_CENT)
        if not needs_a_rise.any():
            return
        rise = (entry - today) / np.maximum(np.abs(today), ROUNDING)
        nearest = int(np.where(needs_a_rise, rise, np.inf).argmin())
        finding = kinds.NearlyPays(
            product=products.names[nearest],
            is_priced=bool(is_priced[nearest]),
            today=today[nearest],
            entry=entry[nearest],
            is_estimate=self._sensitivity.estimated,
        )
        products_sold = max(int(np.count_nonzero(self._plan.sold)), 1)
        yield Candidate(finding, stake=self._contribution / NEARLY_PAYS_DIVISOR / products_sold)

    def _gain(self, amount: float) -> kinds.Gain:
        return kinds.Gain(amount, self._objective, self._sensitivity.estimated)

    def _in_money(self, amount: float) -> float:
        """An amount of the objective as contribution, at the plan's own rate, so that all stakes compare."""
        if self._objective == Objective.PROFIT:
            return amount
        return amount * abs(self._contribution / (self._plan.account.objective or 1))


def _finite_or_zero(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, 0.0)


def _place_of_largest(values: Floats) -> tuple[int, int]:
    """Its row and its column."""
    return divmod(int(values.argmax()), values.shape[1])
