"""Findings on the other things that hold the plan back: rules, markets, orders, required amounts and prices.

Each figure is a linear problem's exact shadow price, or was found by solving again. The stake of a shadow price is
that times a change that the firm could plausibly make: a tenth more demand, or an obligation ended. No change counts
beyond the range in which the price holds.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from mixsheet.analysis.findings import kinds
from mixsheet.analysis.findings.candidate import Candidate, Priority
from mixsheet.analysis.findings.gains import Gains
from mixsheet.analysis.sensitivity.figures import TENTH, Easing, Sensitivity
from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import DUST, ROUNDING
from mixsheet.network.account import Account
from mixsheet.network.limits import DEMANDS, ORDERS, SUPPLIES, LimitKind, table_of, typed_values
from mixsheet.problem.choices import Objective

# A finding that has no stake of its own is given the plan's contribution, divided by one of these.
TIE_DIVISOR = 20
NEARLY_PAYS_DIVISOR = 10  # and then by the number of products in the plan


class _QuantityLimit(NamedTuple):
    """A limit on one quantity in one period, with what moving it is worth."""

    name: str
    gain: kinds.Gain
    room: float
    stake: float


def _costliest(limits: Iterable[_QuantityLimit | None]) -> _QuantityLimit | None:
    return max((limit for limit in limits if limit), key=lambda limit: limit.stake, default=None)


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
        yield from self._about_leftovers()
        if self._sensitivity.has_steady_rates:
            yield from self._about_requirements()
            yield from self._about_demand()
            yield from self._about_supply()
            yield from self._about_orders()
        if self._sensitivity.tied:
            finding = kinds.TiedPlans(self._sensitivity.tied, self._sensitivity.gains_move_stock)
            yield Candidate(finding, stake=self._gains.contribution / TIE_DIVISOR)
        if not self._horizon.has_periods and self._horizon.base.settings.objective == Objective.PROFIT:
            yield from self._about_left_out()

    def _about_easings(self) -> Iterator[Candidate]:
        """For each kind of limit, the one whose easing gained the most."""
        best: dict[str, Easing] = {}
        for easing in self._sensitivity.easings:
            best.setdefault(easing.kind.key, easing)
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
        name = self._name(easing.kind, easing.period, easing.owner)
        if easing.kind in DEMANDS:
            return kinds.MoreDemand(name, easing.new - easing.old, gain)
        if easing.kind in SUPPLIES:
            return kinds.MoreSupply(name, easing.kind == LimitKind.MAX_UNITS, easing.new - easing.old, gain)
        return kinds.NoOrders(name, gain)

    def _name(self, kind: LimitKind, period: int, row: int) -> str:
        return self._horizon.in_period(table_of(self._horizon.base, kind).names[row], period)

    def _about_leftovers(self) -> Iterator[Candidate]:
        """A large gain most likely means that the firm does keep or bin them, and that the plan is not its best."""
        leftovers = self._sensitivity.leftovers
        if leftovers is None:
            return
        finding = kinds.NoLeftovers(
            leftovers.products, self._gains.of(leftovers.gain)._replace(before_stock_change=True)
        )
        is_large = leftovers.gain > TENTH * abs(self._account.objective)
        yield Candidate(
            finding, self._gains.in_money(leftovers.gain), Priority.ALERT if is_large else Priority.ORDINARY
        )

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
        limit = _costliest(map(self._costliest_ceiling, DEMANDS))
        if limit is not None:
            yield Candidate(kinds.DemandLimit(limit.name, limit.gain, limit.room), limit.stake)

    def _about_supply(self) -> Iterator[Candidate]:
        """A supply of which 10% more gains more than of any resource is told as the main bottleneck is."""
        most_of_a_resource = self._gains.in_money(float(np.nan_to_num(self._sensitivity.tenth_more).max(initial=0.0)))
        for kind in SUPPLIES:
            limit = self._costliest_ceiling(kind)
            if limit is not None:
                finding = kinds.SupplyLimit(limit.name, kind == LimitKind.MAX_UNITS, limit.gain, limit.room)
                priority = Priority.MAIN_BOTTLENECK if limit.stake > most_of_a_resource else Priority.ORDINARY
                yield Candidate(finding, limit.stake, priority)

    def _about_orders(self) -> Iterator[Candidate]:
        limit = _costliest(map(self._costliest_floor, ORDERS))
        if limit is not None:
            yield Candidate(kinds.CostlyOrders(limit.name, limit.gain, limit.room), limit.stake)

    def _costliest_ceiling(self, kind: LimitKind) -> _QuantityLimit | None:
        prices = self._sensitivity.prices_of(kind)
        ceilings = typed_values(self._horizon, kind)
        gains = np.where(ceilings > 0, prices.gain_from_raising(ceilings), 0.0)
        return self._with_largest_stake(kind, gains, room=prices.up_to - prices.limit, plausible=TENTH * prices.limit)

    def _costliest_floor(self, kind: LimitKind) -> _QuantityLimit | None:
        prices = self._sensitivity.prices_of(kind)
        floors = typed_values(self._horizon, kind)
        gains = np.where(floors > 0, prices.gain_from_lowering(floors), 0.0)
        return self._with_largest_stake(kind, gains, room=prices.limit - prices.down_to, plausible=prices.limit)

    def _with_largest_stake(
        self, kind: LimitKind, gains: Floats, room: Floats, plausible: Floats
    ) -> _QuantityLimit | None:
        """None if no limit of this kind has a stake. Each array is by period and row."""
        stakes = gains * np.minimum(room, plausible)
        stakes[~np.isfinite(stakes)] = 0.0
        if not (stakes > 0).any():
            return None
        place = divmod(int(stakes.argmax()), stakes.shape[1])
        stake = self._gains.in_money(stakes[place])
        return _QuantityLimit(self._name(kind, *place), self._gains.of(gains[place]), room[place], stake)

    def _about_left_out(self) -> Iterator[Candidate]:
        """The product that needs the smallest rise, as a share, in its price or else in its margin."""
        products = self._horizon.base.products
        is_priced = ~np.isnan(products.price)
        today = np.where(is_priced, products.price, products.margin)
        entry = np.where(is_priced, self._sensitivity.entry_price[0], self._sensitivity.entry_margin[0])
        rise = (entry - today) / np.maximum(np.abs(today), ROUNDING)
        # What is made for stock, or would be sold from it, is no question of making.
        roles = self._horizon.base.roles
        can_only_be_made = roles.is_made & ~roles.is_bought & ~roles.is_given_off
        is_left_out = (self._account.made == 0) & (products.opening_stock == 0) & can_only_be_made & ~roles.has_markets
        tied = set(self._sensitivity.tied)
        pays_as_well = np.array([name in tied for name in products.names])
        needs_a_rise = is_left_out & ~pays_as_well & np.isfinite(entry) & (rise > DUST)
        if not needs_a_rise.any():
            return
        nearest = int(np.where(needs_a_rise, rise, np.inf).argmin())
        finding = kinds.NearlyPays(products.names[nearest], bool(is_priced[nearest]), today[nearest], entry[nearest])
        products_sold = max(int(np.count_nonzero(self._account.sold)), 1)
        yield Candidate(finding, stake=self._gains.contribution / NEARLY_PAYS_DIVISOR / products_sold)
