"""The least change to the limits that allows a plan. Capacities give way before orders and rules do."""

from dataclasses import dataclass, replace

import numpy as np

from mixsheet.analysis.conflicts.diagnosis import Repair
from mixsheet.analysis.conflicts.liftable import LiftableLimits
from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.common.tolerances import DUST, ROUNDING
from mixsheet.network.account import Account, PeriodAccount
from mixsheet.network.evaluate import evaluate
from mixsheet.network.limits import LimitKind, Side
from mixsheet.problem import Rule
from mixsheet.solvers import search
from mixsheet.solvers.matrix import Links, Matrix
from mixsheet.solvers.options import Clock, Options
from mixsheet.solvers.ties import at_least_as_good

SCALE_OF_ZERO = 0.01  # a limit of 0 has no relative change; make it the last to move
DIGITS = 13  # of a needed value; the rest are rounding


@dataclass(frozen=True, eq=False)
class _Elastic:
    """The model with one more column for each way in which a limit can give, in multiples of the limit's value."""

    matrix: Matrix
    first_give: int  # the first of those columns
    limit: Ints  # the limit that each belongs to
    raises_ceiling: Flags  # otherwise it lowers a floor


def least_repairs(limits: LiftableLimits, clock: Clock) -> tuple[Repair, ...]:
    """Raises capacities alone if that can do. Otherwise it moves other limits as little as it can, then capacities."""
    is_ceiling = _is_capacity_ceiling(limits)
    repairs = _raising_capacities(limits, is_ceiling, clock)
    if repairs is None:
        repairs = _moving_any_limit(limits, is_ceiling, clock)
    return repairs or ()


def _is_capacity_ceiling(limits: LiftableLimits) -> Flags:
    """Which limits are capacities that cap use, and do not only ask for a least use."""
    capacities = np.flatnonzero(limits.of_kind(LimitKind.CAPACITY))
    is_ceiling = np.zeros(len(limits), dtype=bool)
    is_ceiling[capacities] = np.isfinite(limits.matrix.row_upper[limits.place[capacities]])
    return is_ceiling


def _raising_capacities(limits: LiftableLimits, is_ceiling: Flags, clock: Clock) -> tuple[Repair, ...] | None:
    """None if no amount of capacity allows a plan."""
    elastic = _elastic(limits, movable=is_ceiling)
    # A capacity that must be used exactly could also give way downwards.
    downwards = elastic.first_give + np.flatnonzero(~elastic.raises_ceiling)
    elastic = replace(elastic, matrix=elastic.matrix.with_bounds(downwards, 0.0, 0.0))
    return _least_change(limits, elastic, [elastic.raises_ceiling], clock)


def _moving_any_limit(limits: LiftableLimits, is_ceiling: Flags, clock: Clock) -> tuple[Repair, ...] | None:
    """The other limits move as little as they can while capacity is free, and then capacity does."""
    elastic = _elastic(limits, movable=~limits.of_kind(LimitKind.EXTRA_CAPACITY))
    raises_capacity = is_ceiling[elastic.limit] & elastic.raises_ceiling
    return _least_change(limits, elastic, [~raises_capacity, raises_capacity], clock)


def _elastic(limits: LiftableLimits, movable: Flags) -> _Elastic:
    matrix, row_of = _with_bounds_as_rows(limits, movable)
    chosen = np.flatnonzero(movable)
    floors = chosen[np.isfinite(matrix.row_lower[row_of[chosen]])]
    ceilings = chosen[np.isfinite(matrix.row_upper[row_of[chosen]])]
    limit = np.append(floors, ceilings)
    raises_ceiling = np.arange(len(limit)) >= len(floors)

    values = np.abs(np.append(matrix.row_lower[row_of[floors]], matrix.row_upper[row_of[ceilings]]))
    # For these, the bound of the row is not the value that was typed.
    differs = limits.of_kind(LimitKind.MIN_LOT, LimitKind.MINIMUM_PROFIT, LimitKind.RULE)
    for at in np.flatnonzero(differs[limit]):
        values[at] = abs(limits.describe(int(limit[at])).value)
    scales = np.where(values > 0, values, SCALE_OF_ZERO)

    gives = np.where(raises_ceiling, -scales, scales)
    with_gives = matrix.with_columns(row_of[limit], gives, np.full(len(limit), np.inf))
    return _Elastic(with_gives, matrix.width, limit, raises_ceiling)


def _with_bounds_as_rows(limits: LiftableLimits, movable: Flags) -> tuple[Matrix, Ints]:
    """The matrix with a row in place of each movable bound of a column, and the row of every movable limit."""
    original = limits.matrix
    becomes_row = movable & ~limits.is_row
    columns = limits.place[becomes_row]
    is_floor = limits.on_side(Side.LOWER)[becomes_row]
    new_rows = original.height + np.arange(len(columns))
    matrix = replace(
        limits.only(~becomes_row),
        row_lower=np.append(original.row_lower, np.where(is_floor, limits.bound[becomes_row], -np.inf)),
        row_upper=np.append(original.row_upper, np.where(is_floor, np.inf, limits.bound[becomes_row])),
        row=np.append(original.row, new_rows),
        column=np.append(original.column, columns),
        value=np.append(original.value, np.ones(len(columns))),
    )
    row_of = limits.place.copy()
    row_of[becomes_row] = new_rows
    return matrix, row_of


def _least_change(
    limits: LiftableLimits, elastic: _Elastic, stages: list[Flags], clock: Clock
) -> tuple[Repair, ...] | None:
    """Minimises the sum of the gives of each stage in turn, keeping what the stages before it reached."""
    matrix = elastic.matrix
    links = _firm_links(limits.model.links, elastic)
    x = None
    for is_minimised in stages:
        matrix = matrix.maximising(np.append(np.zeros(elastic.first_give), np.where(is_minimised, -1.0, 0.0)))
        found = search.solve(matrix, Options("highs", gap=DUST), clock.share(0.5), links, x)
        if found.x is None:
            break
        x = found.x
        matrix = at_least_as_good(matrix, x)
    if x is None:
        return None
    moved = np.unique(elastic.limit[x[elastic.first_give :] > ROUNDING])
    return _repairs(limits, moved, x[: elastic.first_give])


def _firm_links(links: Links, elastic: _Elastic) -> Links:
    """Without the lots that may give way. Those must stay rows, and the search would make bounds of them."""
    elastic_rows = elastic.matrix.row[elastic.matrix.column >= elastic.first_give]
    firm = ~np.isin(links.row, elastic_rows)
    return Links(links.row[firm], links.quantity[firm], links.choice[firm], links.size[firm], links.is_floor[firm])


def _repairs(limits: LiftableLimits, moved: Ints, x: Floats) -> tuple[Repair, ...]:
    """Each moved limit, at the value that the plan x reaches."""
    account = evaluate(limits.model.network, limits.model.plan(x))
    row_levels = limits.matrix.row_levels(x)
    is_row = limits.is_row
    repairs = []
    for index in moved.tolist():
        level = row_levels[limits.place[index]] if is_row[index] else x[limits.place[index]]
        needed = _in_typed_terms(limits, index, float(level), account)
        if needed is not None:
            needed = float(f"{needed:.{DIGITS}g}")
        repairs.append(Repair(limits.describe(index), needed))
    return tuple(repairs)


def _in_typed_terms(limits: LiftableLimits, index: int, level: float, account: Account) -> float | None:
    """The level of a limit's row or column, in the terms in which the limit is typed."""
    table = limits.tables[limits.table[index]]
    position = limits.position[index]
    if table.kind == LimitKind.MINIMUM_PROFIT:
        return level - account.network.fixed_costs
    if table.kind == LimitKind.MIN_LOT:
        return float(account.levels[table.place[position]]) or None
    if table.kind == LimitKind.RULE:
        period = account.periods[table.period]
        rule = period.problem.rules[table.owner[position]]
        if rule.of is not None:
            return _share_reached(period, rule)
    return level


def _share_reached(account: PeriodAccount, rule: Rule) -> float | None:
    """None where the plan has nothing of what the rule is a share of."""
    amounts = account.measured(rule.measure)
    whole = amounts[rule.of].sum()
    if whole <= ROUNDING:
        return None
    return float(amounts[rule.members].sum() / whole)
