"""Findings on how the plan differs from today."""

from collections.abc import Iterator

import numpy as np

from mixsheet.analysis.findings import kinds
from mixsheet.analysis.findings.candidate import Candidate, Priority
from mixsheet.analysis.plans import EvaluatedPlan
from mixsheet.analysis.product_moves import Move, moves_by_period, moves_from
from mixsheet.common.arrays import Flags, Floats
from mixsheet.common.tolerances import HALF_CENT
from mixsheet.network.account import Account
from mixsheet.problem.choices import Measure, Objective

# Changes to the range are how the gain over today is made. With this share of its stake, they are told just after it.
RANGE_WEIGHT = 0.99


def about_today(plan: EvaluatedPlan, current: EvaluatedPlan | None) -> Iterator[Candidate]:
    """What the plan gains over today's sales, and the products that it adds and drops."""
    if current is None:
        return
    horizon = plan.account.horizon
    if not current.feasible:
        stock_could_help = horizon.has_periods or horizon.base.products.opening_stock.any()
        ignores_stock = bool(horizon.stocked.any() and stock_could_help)
        yield Candidate(kinds.CurrentSalesDoNotFit(current.checks, ignores_stock), priority=Priority.ALERT)
    gain = plan.profit - current.profit
    if gain > HALF_CENT:
        yield Candidate(kinds.GainOverCurrent(gain, _largest_moves(plan, current)), stake=gain)
    elif gain < -HALF_CENT:
        yield from _about_shortfall(plan, current, -gain)

    if horizon.has_periods and horizon.has_range_cost.any():
        moves = tuple(_range_schedule(plan.account))
    else:
        moves = tuple(_range_changes(plan, current))
    if moves:
        yield Candidate(kinds.RangeChanges(moves), stake=abs(gain) * RANGE_WEIGHT)


def _about_shortfall(plan: EvaluatedPlan, current: EvaluatedPlan, shortfall: float) -> Iterator[Candidate]:
    """Where stock makes the plan show less profit than today's. A broken limit or an objective is told apart."""
    account = plan.account
    horizon = account.horizon
    if horizon.base.settings.objective != Objective.PROFIT:
        return
    cleared = _cleared_below_cost(account)
    if cleared.any():
        names = tuple(horizon.base.products.names[product] for product in np.flatnonzero(cleared))
        yield Candidate(kinds.ClearsStock(shortfall, names), priority=Priority.ALERT)
    elif current.feasible and (account.periods[0].opening.any() or account.stock.any()):
        yield Candidate(kinds.StockLowersProfit(shortfall), priority=Priority.ALERT)


def _cleared_below_cost(account: Account) -> Flags:
    """The products whose opening stock runs down, and of which some units are sold at a loss."""
    sells_at_a_loss = np.zeros(len(account.sold), dtype=bool)
    for period in account.periods:
        steps = period.problem.steps
        is_tiered = np.isin(np.arange(len(period.sold)), steps.product)
        sells_at_a_loss |= (period.sold > 0) & (period.problem.products.margin < 0) & ~is_tiered
        sells_at_a_loss[steps.product[(steps.margin < 0) & (period.sold[steps.product] > steps.start)]] = True
    return sells_at_a_loss & (account.stock < account.periods[0].opening)


def _contribution_change(plan: EvaluatedPlan, current: EvaluatedPlan) -> Floats:
    """By product, on the units sold, so that stock does not count as a move."""
    on_sales = np.sum([period.measured(Measure.CONTRIBUTION) for period in plan.account.periods], axis=0)
    return on_sales - current.account.contribution


def _largest_moves(plan: EvaluatedPlan, current: EvaluatedPlan) -> kinds.LargestMoves | None:
    names = plan.account.horizon.base.products.names
    change = _contribution_change(plan, current)
    rising = int(change.argmax())
    falling = int(change.argmin())
    more = plan.sold[rising] - current.sold[rising]
    fewer = current.sold[falling] - plan.sold[falling]
    if more > 0 and fewer > 0 and change[rising] > 0 > change[falling]:
        return kinds.LargestMoves(names[rising], more, names[falling], fewer)
    return None


def _range_changes(plan: EvaluatedPlan, current: EvaluatedPlan) -> Iterator[kinds.RangeMove]:
    """Each kind of move, with the largest change in contribution first."""
    names = plan.account.horizon.base.products.names
    size = np.abs(_contribution_change(plan, current))
    for move, is_moved in moves_from(current.sold, plan.account).items():
        moved = np.flatnonzero(is_moved)
        if len(moved):
            largest_first = moved[np.argsort(-size[moved], kind="stable")]
            yield kinds.RangeMove(move, tuple(names[product] for product in largest_first))


def _range_schedule(account: Account) -> Iterator[kinds.RangeMove]:
    """Only a move that costs something is a decision. Any other product just goes unmade for a period."""
    horizon = account.horizon
    names = horizon.base.products.names
    for period, moves in zip(horizon.names, moves_by_period(account)):
        for move in (Move.ADD, Move.STOP_MAKING, Move.DROP):
            moved = np.flatnonzero(moves[move] & horizon.has_range_cost)
            if len(moved):
                yield kinds.RangeMove(move, tuple(names[product] for product in moved), period)
