"""Findings on what the plan earns, what it asks for, and how it differs from today."""

from collections.abc import Iterator

import numpy as np

from mixsheet.analysis.findings import kinds
from mixsheet.analysis.findings.candidate import Candidate, Priority
from mixsheet.analysis.plans import EvaluatedPlan
from mixsheet.analysis.status import Status
from mixsheet.common.arrays import Flags, Floats
from mixsheet.common.tolerances import HALF_CENT
from mixsheet.problem.choices import Objective

# Changes to the range are how the gain over today is made. With this share of its stake, they are told just after it.
RANGE_WEIGHT = 0.99


def about_break_even(plan: EvaluatedPlan, status: Status) -> Iterator[Candidate]:
    """A loss or the margin of safety, and a Target profit that is missed."""
    settings = plan.account.horizon.base.settings
    totals = plan.totals
    break_even_units = plan.break_even.units
    if totals.profit < 0:
        is_unavoidable = status == Status.OPTIMAL and settings.objective == Objective.PROFIT
        growth = None
        if break_even_units is not None:
            growth = break_even_units / totals.units - 1
        yield Candidate(kinds.Loss(-totals.profit, is_unavoidable, growth), priority=Priority.ALERT)
    elif break_even_units and status == Status.CVP_ONLY:
        yield Candidate(kinds.MarginOfSafety(1 - break_even_units / totals.units), stake=totals.profit)

    if settings.target_profit is not None:
        shortfall = settings.target_profit - totals.profit_after_tax
        if shortfall > HALF_CENT:
            yield Candidate(kinds.TargetMissed(shortfall, settings.target_profit), priority=Priority.ALERT)


def about_extra_capacity(plan: EvaluatedPlan) -> Iterator[Candidate]:
    """The capacity that the plan buys."""
    resources = plan.account.horizon.base.resources
    extra = plan.account.extra
    purchases = tuple(
        kinds.Purchase(resources.names[resource], extra[resource], resources.units[resource])
        for resource in np.flatnonzero(extra)
    )
    if purchases:
        finding = kinds.ExtraCapacity(purchases, plan.totals.extra_capacity_cost)
        yield Candidate(finding, priority=Priority.EXTRA_CAPACITY)


def about_objective(plan: EvaluatedPlan, most_profitable: EvaluatedPlan | None) -> Iterator[Candidate]:
    """The profit that is given up for revenue or units."""
    if most_profitable is None:
        return
    objective = plan.account.horizon.base.settings.objective
    costs = most_profitable.totals.profit - plan.totals.profit
    if costs > HALF_CENT:
        brings = plan.account.objective - (most_profitable.totals[objective] or 0.0)
        yield Candidate(kinds.ProfitForgone(objective, brings, costs), priority=Priority.ALERT)


def about_today(plan: EvaluatedPlan, current: EvaluatedPlan | None) -> Iterator[Candidate]:
    """What the plan gains over today's sales, and the products that it adds and drops."""
    if current is None:
        return
    if not current.feasible:
        yield Candidate(kinds.CurrentSalesDoNotFit(current.checks), priority=Priority.ALERT)
    gain = plan.totals.profit - current.totals.profit
    if gain > HALF_CENT:
        yield Candidate(kinds.GainOverCurrent(gain, _largest_moves(plan, current)), stake=gain)

    horizon = plan.account.horizon
    stake = abs(gain) * RANGE_WEIGHT
    if horizon.has_periods and horizon.has_range_cost.any():
        moves = tuple(_range_moves(plan))
        if moves:
            yield Candidate(kinds.RangeSchedule(moves), stake)
    else:
        changes = _range_changes(plan, current)
        if changes.dropped or changes.added:
            yield Candidate(changes, stake)


def _contribution_change(plan: EvaluatedPlan, current: EvaluatedPlan) -> Floats:
    return plan.account.contribution - current.account.contribution


def _largest_moves(plan: EvaluatedPlan, current: EvaluatedPlan) -> kinds.LargestMoves | None:
    names = plan.account.horizon.base.products.names
    change = _contribution_change(plan, current)
    rising = int(change.argmax())
    falling = int(change.argmin())
    more = plan.sold[rising] - current.sold[rising]
    fewer = current.sold[falling] - plan.sold[falling]
    if more > 0 and fewer > 0:
        return kinds.LargestMoves(names[rising], more, names[falling], fewer)
    return None


def _range_changes(plan: EvaluatedPlan, current: EvaluatedPlan) -> kinds.RangeChanges:
    names = plan.account.horizon.base.products.names
    size = np.abs(_contribution_change(plan, current))

    def largest_first(is_chosen: Flags) -> tuple[str, ...]:
        chosen = np.flatnonzero(is_chosen)
        order = np.argsort(-size[chosen], kind="stable")
        return tuple(names[product] for product in chosen[order])

    return kinds.RangeChanges(
        dropped=largest_first((current.sold > 0) & (plan.sold == 0)),
        added=largest_first((current.sold == 0) & (plan.sold > 0)),
    )


def _range_moves(plan: EvaluatedPlan) -> Iterator[kinds.RangeMove]:
    """Only a move that costs something is a decision. Any other product just goes unsold for a period."""
    horizon = plan.account.horizon
    names = horizon.base.products.names
    for period, account in zip(horizon.names, plan.account.periods):
        added = tuple(names[product] for product in np.flatnonzero(account.added & horizon.has_range_cost))
        if added:
            yield kinds.RangeMove(period, added, are_added=True)
        dropped = tuple(names[product] for product in np.flatnonzero(account.dropped & horizon.has_range_cost))
        if dropped:
            yield kinds.RangeMove(period, dropped, are_added=False)
