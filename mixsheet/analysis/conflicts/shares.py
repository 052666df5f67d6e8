"""Weighs a change to the Value of a share or ratio rule against changes to the other limits.

That Value multiplies the plan, so no single solve finds its least change. Values are tried instead: first each rule's
alone, and then all of them together with the other limits, which also proves whether anything less can do.
"""

import heapq
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mixsheet.analysis.conflicts.elastic import DIGITS, Stretch, least_stretch
from mixsheet.analysis.conflicts.liftable import liftable_limits
from mixsheet.analysis.conflicts.revisions import Revision, relative_change, scale_of
from mixsheet.analysis.conflicts.typed_cells import TypedCells, typed_cells
from mixsheet.analysis.conflicts.typing_in import any_plan, repairs_to_type
from mixsheet.common.tolerances import ROUNDING, SOLVER_ERROR
from mixsheet.network.account import Account
from mixsheet.network.compile import compile_network
from mixsheet.network.evaluate import evaluate
from mixsheet.problem import Horizon, Problem, Rule
from mixsheet.problem.choices import Direction, Measure
from mixsheet.solvers.options import Clock

STEPS_IN_ONE = 1_000_000  # a Value is sought to six decimals
LEAST_WITHIN = 0.001  # a repair counts as the least if none is smaller by more than this share of it
MAX_TRIES = 150  # for that proof


class _Span(NamedTuple):
    """The repairs whose changes to share rules add up to between `start` and `end`."""

    floor: float  # none of them is smaller than this
    start: float
    end: float
    others: float  # the least that the other limits must change when every share rule has given way by `end`


class ShareSearch:
    """Keeps the smallest repair so far. It sets out from the least that leaves every share rule as it is."""

    def __init__(self, cells: TypedCells, without_shares: Stretch, clock: Clock) -> None:
        self.best = without_shares.revisions
        self._horizon = cells.limits.horizon
        self._shares = [cells.revision(group, cells.value[group[0]]) for group in cells.by_cell(cells.is_share)]
        self._clock = clock

    @property
    def _size(self) -> float:
        return relative_change(self.best)

    def try_each_alone(self) -> None:
        """Bisects on each Value, with every other cell as it is."""
        for share in self._shares:
            too_few = 0
            enough = int(self._size * scale_of(share.old) * STEPS_IN_ONE)
            account = self._plan_with(share, enough)
            while account is not None and enough - too_few > 1 and self._clock.left:
                middle = (too_few + enough) // 2
                found = self._plan_with(share, middle)
                if found is None:
                    too_few = middle
                else:
                    enough = middle
                    account = found
            if account is not None:
                self._offer(_shares_reached(account, self._horizon, [share]), must_save=ROUNDING)

    def try_together(self) -> bool:
        """Returns whether the best repair is proven to be the least.

        The further the share rules give way, the less the other limits need to. So a repair that spends between
        `start` and `end` on share rules is at least `start` plus what the others need at `end`. The span with the
        lowest such floor is halved until no floor is under the best repair.
        """
        end = self._size
        others = self._others_after(end)
        if others is None:
            return False
        spans = [_Span(others, 0.0, end, others)]
        for _try in range(MAX_TRIES):
            lowest = heapq.heappop(spans)
            if lowest.floor >= self._size * (1 - LEAST_WITHIN):
                return all(_never_negative(problem) for problem in self._horizon.periods)
            # Where several rules must give way at once, the floor stays too low however narrow the span.
            if lowest.end - lowest.start < self._size * LEAST_WITHIN / 4:
                return False
            middle = (lowest.start + lowest.end) / 2
            others = self._others_after(middle)
            if others is None:
                return False
            heapq.heappush(spans, _Span(lowest.start + others, lowest.start, middle, others))
            heapq.heappush(spans, _Span(middle + lowest.others, middle, lowest.end, lowest.others))
        return False

    def _plan_with(self, share: Revision, steps: int) -> Account | None:
        return any_plan(_loosened(self._horizon, [share], [steps / STEPS_IN_ONE]), self._clock)

    def _others_after(self, give: float) -> float | None:
        """The least change to the other limits once every share rule has given way so far. None if time is up."""
        if not self._clock.left:
            return None
        distances = [give * float(scale_of(share.old)) for share in self._shares]
        network = compile_network(_loosened(self._horizon, self._shares, distances))
        stretch = least_stretch(typed_cells(liftable_limits(network)), self._clock)
        if stretch is None or not stretch.is_least:
            return None
        shares = _shares_reached(evaluate(network, stretch.plan), self._horizon, self._shares)
        # One change is easier to make than several, so these must save enough to matter.
        self._offer(shares + stretch.revisions, must_save=LEAST_WITHIN / 2)
        return relative_change(stretch.revisions)

    def _offer(self, revisions: tuple[Revision, ...], must_save: float) -> None:
        is_smaller = relative_change(revisions) < self._size * (1 - must_save)
        if is_smaller and repairs_to_type(self._horizon, revisions, self._clock):
            self.best = revisions


def _loosened(horizon: Horizon, shares: Sequence[Revision], distances: Sequence[float]) -> Horizon:
    """With each of these Values eased by its distance. An `exactly` rule becomes a floor and a ceiling."""
    rules_of = [list(problem.rules) for problem in horizon.periods]
    for share, distance in zip(shares, distances):
        lowered = share.old - distance
        if share.old >= 0:
            lowered = max(lowered, 0.0)
        for period, owner in zip(share.periods, share.owners):
            rules = rules_of[period]
            rule = rules[owner]
            floor = replace(rule, direction=Direction.AT_LEAST, value=lowered)
            ceiling = replace(rule, direction=Direction.AT_MOST, value=share.old + distance)
            rules[owner] = floor if rule.direction == Direction.AT_LEAST else ceiling
            if rule.direction == Direction.EXACTLY:
                rules.append(floor)
    periods = tuple(replace(problem, rules=tuple(rules)) for problem, rules in zip(horizon.periods, rules_of))
    return Horizon(horizon.base, periods, horizon.names)


def _shares_reached(account: Account, horizon: Horizon, shares: Sequence[Revision]) -> tuple[Revision, ...]:
    """Those of the cells whose rules the plan breaks, each at the Value that the plan needs."""
    revisions = []
    for share in shares:
        needed = share.old
        for period, owner in zip(share.periods, share.owners):
            reached = _value_needed(account, period, horizon.periods[period].rules[owner])
            if abs(reached - share.old) > abs(needed - share.old):
                needed = reached
        if needed != share.old:
            revisions.append(share._replace(needed=float(f"{needed:.{DIGITS}g}") + 0.0))
    return tuple(revisions)


def _value_needed(account: Account, period: int, rule: Rule) -> float:
    """The rule's own Value if the plan meets it, or if it has nothing of what the rule is a share of."""
    assert rule.of is not None
    part = account.periods[period].measure_of(rule.members, rule.measure)
    whole = account.periods[period].measure_of(rule.of, rule.measure)
    excess = part - rule.value * whole
    if abs(whole) <= ROUNDING or rule.lower - SOLVER_ERROR <= excess <= rule.upper + SOLVER_ERROR:
        return rule.value
    return part / whole


def _never_negative(problem: Problem) -> bool:
    """Whether no share is of something that can be negative. Otherwise easing its Value may shut plans out."""
    loses = problem.standard.margin < 0
    loses[problem.markets.product[problem.standard.market_margin < 0]] = True
    if problem.chooses_prices:
        # It may lose at a lower price.
        loses[problem.outlets.product[problem.pricing.is_chosen]] = True
    if problem.tiers:
        loses[problem.steps.product[problem.steps.margin < 0]] = True
    return not any(
        np.any(loses & (problem.products_in(rule.members.weights) | problem.products_in(rule.of.weights)))
        for rule in problem.rules
        if rule.of is not None and rule.measure == Measure.CONTRIBUTION
    )
