"""Findings on the other things that hold the plan back: rules, markets, orders, required amounts and prices.

Each figure is a linear problem's exact shadow price, or was found by solving again. The stake of a shadow price is
that times a change that the firm could plausibly make: a tenth more demand, or an obligation ended. No change counts
beyond the range in which the price holds.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mixsheet.analysis.findings import kinds
from mixsheet.analysis.findings.candidate import Candidate
from mixsheet.analysis.findings.gains import Gains
from mixsheet.analysis.sensitivity.figures import TENTH, Easing, Sensitivity
from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import DUST, ROUNDING
from mixsheet.network.account import Account
from mixsheet.network.limits import LimitKind
from mixsheet.problem.choices import Objective

# A finding that has no stake of its own is given the plan's contribution, divided by one of these.
TIE_DIVISOR = 20
NEARLY_PAYS_DIVISOR = 10  # and then by the number of products in the plan


class _SalesLimit(NamedTuple):
    """A product's Min sales or Max sales in one period, with what moving it is worth."""

    product: str
    gain: kinds.Gain
    room: float
    stake: float


class LimitFinder:
    """Looks for the findings of one plan and its sensitivity."""

    def __init__(self, account: Account, sensitivity: Sensitivity, gains: Gains) -> None:
        self._account = account
        self._sensitivity = sensitivity
        self._horizon = account.horizon
        self._gains = gains

    def candidates(self) -> Iterator[Candidate]:
        """Those on limits, then on ties, then on a product left out."""
        yield from self._about_easings()
        if not self._sensitivity.estimated:
            yield from self._about_requirements()
            yield from self._about_demand()
            yield from self._about_orders()
        if self._sensitivity.tied:
            finding = kinds.TiedPlans(self._sensitivity.tied, self._sensitivity.gains_move_stock)
            yield Candidate(finding, stake=self._gains.contribution / TIE_DIVISOR)
        if not self._horizon.has_periods and self._horizon.base.settings.objective == Objective.PROFIT:
            yield from self._about_left_out()

    def _about_easings(self) -> Iterator[Candidate]:
        """For each kind of limit, the one whose easing gained the most."""
        best: dict[LimitKind, Easing] = {}
        for easing in self._sensitivity.easings:
            best.setdefault(easing.kind, easing)
        for easing in best.values():
            yield Candidate(self._finding_of(easing), self._gains.in_money(easing.gain))

    def _finding_of(self, easing: Easing) -> kinds.Finding:
        problem = self._horizon.periods[easing.period]
        gain = self._gains.of(easing.gain)
        if easing.kind == LimitKind.RULE:
            rule = problem.rules[easing.owner]
            is_share = rule.of is not None and rule.value <= 1
            name = self._horizon.in_period(rule.name, easing.period)
            return kinds.BindingRule(name, easing.old, easing.new, is_share, gain)
        if easing.kind == LimitKind.CAPACITY:
            return kinds.LowerRequirement(self._horizon.resource_name(easing.period, easing.owner), gain)
        product = self._horizon.in_period(problem.products.names[easing.owner], easing.period)
        if easing.kind == LimitKind.MAX_SALES:
            return kinds.MoreDemand(product, easing.new - easing.old, gain)
        return kinds.NoOrders(product, gain)

    def _about_requirements(self) -> Iterator[Candidate]:
        """The costliest resource of which a least amount must be used."""
        prices = self._sensitivity.resources
        required = [place for place in self._sensitivity.bottlenecks if prices.down[place] < 0]
        if not required:
            return
        place = required[0]
        gain = -prices.down[place]
        room = min(prices.limit[place] - prices.down_to[place], abs(prices.limit[place]))
        if room > 0:
            name = self._horizon.resource_name(*place)
            unit = self._horizon.base.resources.units[place.resource]
            finding = kinds.CostlyRequirement(name, unit, self._gains.of(gain), room)
            yield Candidate(finding, self._gains.in_money(gain * room))

    def _about_demand(self) -> Iterator[Candidate]:
        sales = self._sensitivity.sales
        max_sales = self._horizon.column("max_sales")
        gains = np.where(max_sales > 0, self._sensitivity.gain_from_more_demand(max_sales), 0.0)
        limit = self._costliest(gains, room=sales.up_to - sales.limit, plausible=TENTH * sales.limit)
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
        stakes = gains * np.minimum(room, plausible)
        stakes[~np.isfinite(stakes)] = 0.0
        place = divmod(int(stakes.argmax()), stakes.shape[1])
        if stakes[place] <= 0:
            return None
        period, product = place
        name = self._horizon.in_period(self._horizon.base.products.names[product], period)
        return _SalesLimit(name, self._gains.of(gains[place]), room[place], self._gains.in_money(stakes[place]))

    def _about_left_out(self) -> Iterator[Candidate]:
        """The product that needs the smallest rise, as a share, in its price or else in its margin."""
        products = self._horizon.base.products
        is_priced = ~np.isnan(products.price)
        today = np.where(is_priced, products.price, products.margin)
        entry = np.where(is_priced, self._sensitivity.entry_price[0], self._sensitivity.entry_margin[0])
        rise = (entry - today) / np.maximum(np.abs(today), ROUNDING)
        # What is made for stock, or would be sold from it, is no question of making.
        is_left_out = (self._account.made == 0) & (products.opening_stock == 0)
        tied = set(self._sensitivity.tied)
        pays_as_well = np.array([name in tied for name in products.names])
        needs_a_rise = is_left_out & ~pays_as_well & np.isfinite(entry) & (rise > DUST)
        if not needs_a_rise.any():
            return
        nearest = int(np.where(needs_a_rise, rise, np.inf).argmin())
        finding = kinds.NearlyPays(products.names[nearest], bool(is_priced[nearest]), today[nearest], entry[nearest])
        products_sold = max(int(np.count_nonzero(self._account.sold)), 1)
        yield Candidate(finding, stake=self._gains.contribution / NEARLY_PAYS_DIVISOR / products_sold)
