"""The least change to the limits that allows a plan. Capacities give way before orders and rules do."""

from dataclasses import replace

import numpy as np

from mixsheet.analysis.conflicts.limits import LOWER, ROW, Limits
from mixsheet.analysis.explanation import Repair
from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.network.evaluate import price
from mixsheet.solvers import search
from mixsheet.solvers.matrix import Matrix
from mixsheet.solvers.optimise import at_least_as_good
from mixsheet.solvers.options import Clock, Options

SCALE_OF_ZERO = 0.01  # a limit of 0 has no relative change; make it the last to move


def repairs(limits: Limits, clock: Clock) -> tuple[Repair, ...]:
    capacities = limits.of("capacity")
    capacities[capacities] = np.isfinite(limits.matrix.row_upper[limits.place[capacities]])
    for movable in (capacities, ~limits.of("extra_capacity")):
        matrix, owners, signs = _elastic(limits, movable)
        is_raise = capacities[owners] & (signs < 0)
        if movable is capacities:
            matrix = matrix.with_bounds(limits.matrix.width + np.flatnonzero(~is_raise), 0.0, 0.0)
        x = _least_change(limits, matrix, [is_raise] if movable is capacities else [~is_raise, is_raise], clock)
        if x is not None:
            moved = np.unique(owners[x[limits.matrix.width :] > 1e-9])
            return _needed(limits, moved, x[: limits.matrix.width])
    return ()


def _elastic(limits: Limits, movable: Flags) -> tuple[Matrix, Ints, Floats]:
    """The model with a column for each way a limit can give, in multiples of the limit's own value."""
    bounds = np.flatnonzero(movable & (limits.kind != ROW))
    columns, is_floor, original = limits.place[bounds], limits.kind[bounds] == LOWER, limits.matrix
    kept = np.ones(len(limits), dtype=bool)
    kept[bounds] = False
    rows = limits.place.copy()
    rows[bounds] = original.height + np.arange(len(bounds))
    matrix = replace(
        limits.only(kept),
        row_lower=np.append(original.row_lower, np.where(is_floor, original.lower[columns], -np.inf)),
        row_upper=np.append(original.row_upper, np.where(is_floor, np.inf, original.upper[columns])),
        row=np.append(original.row, rows[bounds]),
        column=np.append(original.column, columns),
        value=np.append(original.value, np.ones(len(bounds))),
    )
    chosen = np.flatnonzero(movable)
    floors, ceilings = (chosen[np.isfinite(side[rows[chosen]])] for side in (matrix.row_lower, matrix.row_upper))
    owners, signs = np.append(floors, ceilings), np.repeat([1.0, -1.0], [len(floors), len(ceilings)])
    values = np.abs(np.append(matrix.row_lower[rows[floors]], matrix.row_upper[rows[ceilings]]))
    for at in np.flatnonzero(limits.of("min_lot", "minimum_profit", "value")[owners]):
        values[at] = abs(limits.describe(int(owners[at])).value)
    scales = np.where(values > 0, values, SCALE_OF_ZERO)
    return matrix.with_columns(rows[owners], signs * scales, np.full(len(owners), np.inf)), owners, signs


def _least_change(limits: Limits, matrix: Matrix, stages: list[Flags], clock: Clock) -> Floats | None:
    links, x = limits.model.links, None
    # A lot that may give way must stay a row, not become a bound.
    soft = np.isin(links.row, matrix.row[matrix.column >= limits.matrix.width])
    links = type(links)(*(column[~soft] for column in vars(links).values()))
    for stage in stages:
        matrix = matrix.maximising(np.append(np.zeros(limits.matrix.width), -1.0 * stage))
        found = search.solve(matrix, Options("highs", gap=1e-6), clock.share(0.5), links, x)
        if found.x is None:
            return x
        x = found.x
        matrix = at_least_as_good(matrix, x)
    return x


def _needed(limits: Limits, moved: Ints, x: Floats) -> tuple[Repair, ...]:
    """Each moved limit, at the value that this plan reaches."""
    model, activity, found = limits.model, limits.matrix.activity(x), []
    account = price(model.horizon, model.plan(x))
    for index in moved.tolist():
        limit, place, period = limits.describe(index), limits.place[index], account.periods[limits.period[index]]
        needed: float | None = float(activity[place] if limits.kind[index] == ROW else x[place])
        if limit.column.key == "minimum_profit":
            needed = float(activity[place]) - model.fixed_costs
        elif limit.column.key == "min_lot":
            needed = float(period.made[limits.item[index]]) or None
        elif limit.column.key == "value" and (rule := period.problem.rules[limits.item[index]]).of is not None:
            amounts = period.rule_amounts(rule)
            whole = amounts[rule.of].sum()
            needed = float(amounts[rule.members].sum() / whole) if whole > 1e-9 else None
        found.append(Repair(limit, None if needed is None else float(f"{needed:.13g}")))
    return tuple(found)
