"""Findings on the capacities. They are compared on one footing: what 10% more of each gains."""

from collections.abc import Iterator

import numpy as np

from mixsheet.analysis.findings import kinds
from mixsheet.analysis.findings.candidate import Candidate, Priority
from mixsheet.analysis.findings.gains import Gains
from mixsheet.analysis.sensitivity.bottlenecks import full_but_no_gain
from mixsheet.analysis.sensitivity.figures import TENTH, Bottleneck, Sensitivity
from mixsheet.analysis.sensitivity.tenth_more import at_first_rate, has_ceiling
from mixsheet.network.account import Account
from mixsheet.network.limits import SUPPLIES, typed_values
from mixsheet.problem.choices import Objective

# A finding that has no stake of its own is given the plan's contribution, divided by this.
NO_GAIN_DIVISOR = 10


class CapacityFinder:
    """A shadow price is quoted only where it is exact."""

    def __init__(self, account: Account, sensitivity: Sensitivity, gains: Gains) -> None:
        self._account = account
        self._horizon = account.horizon
        self._resources = account.horizon.base.resources
        self._sensitivity = sensitivity
        self._tenth_more = sensitivity.tenth_more
        self._prices = sensitivity.resources
        self._gains = gains
        self._is_bottleneck = np.zeros(len(self._resources), dtype=bool)
        self._is_bottleneck[[place.resource for place in sensitivity.bottlenecks]] = True

    def candidates(self) -> Iterator[Candidate]:
        """The two costliest bottlenecks or, if more of no resource is known to gain, what can be said."""
        gaining = self._gaining()
        yield from self._about_useful_spare()
        if gaining:
            yield Candidate(self._bottleneck(gaining[0], self._standing(gaining)), priority=Priority.MAIN_BOTTLENECK)
        for second in gaining[1:2]:
            yield Candidate(self._bottleneck(second, kinds.Standing.SECOND), self._gains.in_money(self._stake(second)))

        if gaining or (self._tenth_more > 0).any():
            return
        if self._horizon.has_chain and self._horizon.base.settings.objective != Objective.PROFIT:
            # More capacity that adds no revenue can still add profit, by making what is bought.
            yield from self._about_used_up()
        elif self._sensitivity.estimated:
            yield from self._without_gain_in_whole_numbers()
        else:
            yield from self._without_gain_if_linear()

    def _gaining(self) -> list[Bottleneck]:
        """Each bottleneck of which more is known to gain, once, in the period in which it matters most."""
        first_of: dict[int, Bottleneck] = {}
        for place in self._sensitivity.bottlenecks:
            if self._tenth_more[place.resource] > 0 or self._has_exact_price(place):
                first_of.setdefault(place.resource, place)
        return list(first_of.values())

    def _has_exact_price(self, place: Bottleneck) -> bool:
        return not self._sensitivity.estimated and 0 < self._prices.up[place] < np.inf

    def _standing(self, gaining: list[Bottleneck]) -> kinds.Standing:
        """The first is called the only one, or the costliest, if no other can gain, or gain more."""
        first = gaining[0].resource
        is_rival = has_ceiling(self._horizon) & (self._is_bottleneck | np.isnan(self._tenth_more))
        most = np.where(is_rival, self._tenth_more, 0.0)
        if not self._sensitivity.estimated and len(self._horizon.periods) == 1:
            is_bounded = np.isnan(most) & ~np.isnan(self._prices.up[0])
            most[is_bounded] = at_first_rate(self._prices)[is_bounded]
        # A tenth of nothing says nothing of what a resource that is shut down is worth.
        is_shut = (self._prices.limit == 0).all(axis=0) & (self._prices.up != 0).any(axis=0)
        most[is_shut] = np.nan
        others = np.delete(most, first)
        if self._has_scarce_supply():
            return kinds.Standing.ONE_OF
        if len(gaining) == 1 and (others <= 0).all():
            return kinds.Standing.ONLY
        if len(gaining) > 1 and (others <= self._tenth_more[first]).all():
            return kinds.Standing.COSTLIEST
        return kinds.Standing.ONE_OF

    def _has_scarce_supply(self) -> bool:
        """Whether a Max buy-in or a Max units may hold the plan back too."""
        return any(
            self._sensitivity.prices_of(kind).gain_from_raising(typed_values(self._horizon, kind)).any()
            for kind in SUPPLIES
        )

    def _bottleneck(self, place: Bottleneck, standing: kinds.Standing) -> kinds.Finding:
        resource = place.resource
        unit = self._resources.units[resource]
        tenth_more = self._tenth_more[resource]
        rate_says_enough = not self._horizon.has_periods and not self._prices.is_brief(*place)
        if self._has_exact_price(place) and (rate_says_enough or not tenth_more > 0):
            name = self._horizon.resource_name(*place)
            room = self._prices.up_to[place] - self._prices.limit[place]
            return kinds.BottleneckByUnit(name, unit, standing, self._gains.of(self._prices.up[place]), room)

        periods: tuple[str, ...] = ()
        if self._horizon.has_periods:
            full_in = sorted(at.period for at in self._sensitivity.bottlenecks if at.resource == resource)
            periods = tuple(self._horizon.names[period] for period in full_in)
        tenth = TENTH * self._account.available[resource]
        gain = self._gains.of(tenth_more)
        return kinds.BottleneckByTenth(self._resources.names[resource], unit, standing, gain, tenth, periods)

    def _stake(self, place: Bottleneck) -> float:
        if self._tenth_more[place.resource] > 0:
            return float(self._tenth_more[place.resource])
        capacity = self._prices.limit[place]
        return float(self._prices.up[place] * np.fmin(self._prices.up_to[place] - capacity, TENTH * abs(capacity)))

    def _about_useful_spare(self) -> Iterator[Candidate]:
        """With whole numbers, more of a resource can gain although the plan leaves some of it unused."""
        gains = np.where((self._tenth_more > 0) & ~self._is_bottleneck, self._tenth_more, 0.0)
        if not gains.any():
            return
        resource = int(gains.argmax())
        finding = kinds.UsefulSpare(self._resources.names[resource], self._gains.of(gains[resource]))
        priority = Priority.ORDINARY
        if gains[resource] >= np.nanmax(self._tenth_more):
            priority = Priority.MAIN_BOTTLENECK
        yield Candidate(finding, self._gains.in_money(gains[resource]), priority)

    def _without_gain_if_linear(self) -> Iterator[Candidate]:
        full = full_but_no_gain(self._prices, self._sensitivity.bottlenecks)
        names = tuple(self._horizon.resource_name(*place) for place in full)
        slack = np.array([period.slack for period in self._account.periods])
        joint_gain = self._sensitivity.joint_gain
        if joint_gain > 0:
            yield Candidate(kinds.JointBottlenecks(names), priority=Priority.MAIN_BOTTLENECK)
        elif joint_gain == 0 or len(full) == 1:
            yield Candidate(kinds.FullResource(names), priority=Priority.MAIN_BOTTLENECK)
        elif full:
            yield Candidate(kinds.UsedUp(names), priority=Priority.MAIN_BOTTLENECK)
        elif slack.size and (slack > 0).all():
            yield Candidate(kinds.SpareCapacity(), stake=self._gains.contribution / NO_GAIN_DIVISOR)

    def _without_gain_in_whole_numbers(self) -> Iterator[Candidate]:
        """Only what was solved is claimed: a much larger capacity might still let a product in."""
        is_capped = has_ceiling(self._horizon)
        if is_capped.any() and (self._tenth_more[is_capped] == 0).all() and self._account.available[is_capped].all():
            yield Candidate(kinds.TenthAddsNothing(), stake=self._gains.contribution / NO_GAIN_DIVISOR)
        else:
            yield from self._about_used_up()

    def _about_used_up(self) -> Iterator[Candidate]:
        is_capped = has_ceiling(self._horizon)
        full = [place for place in self._sensitivity.bottlenecks if is_capped[place.resource]]
        if full:
            names = tuple(self._horizon.resource_name(*place) for place in full)
            yield Candidate(kinds.UsedUp(names), priority=Priority.MAIN_BOTTLENECK)
