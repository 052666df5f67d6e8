"""The cells behind the limits. One cell can set a limit in every period, and a repair changes it in all of them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mixsheet.analysis.conflicts.demand_columns import (
    follows_max_sales,
    has_changed_max_sales,
    is_of_points,
    outlets_of,
)
from mixsheet.analysis.conflicts.liftable import LiftableLimits
from mixsheet.analysis.conflicts.revisions import Revision
from mixsheet.common.arrays import Flags, Floats, Ints, blank_as
from mixsheet.messages import Cell
from mixsheet.network.limits import DEMANDS, Limit, LimitKind, Limits, table_of
from mixsheet.problem import Horizon, Problem, schema
from mixsheet.problem.choices import How


@dataclass(frozen=True, eq=False)
class TypedCells:
    """What was typed for each limit, and where. Each array has one entry per limit."""

    limits: LiftableLimits
    cell: Ints  # a number that the limits of one cell share
    value: Floats  # as typed: a Capacity before its Multiplier
    factor: Floats  # what one more in the cell adds to the limit's row or column
    owner: Ints  # its product, resource, rule or price point
    period: Ints
    is_worked_out: Flags  # no cell holds the value itself: a Multiplier is 0, or a change multiplies or adds
    is_share: Flags  # a rule with Of

    @cached_property
    def is_exact(self) -> Flags:
        """Which limits must be met exactly."""
        matrix = self.limits.matrix
        is_row = self.limits.is_row
        is_exact = np.zeros(len(self.limits), dtype=bool)
        is_exact[is_row] = (matrix.row_lower == matrix.row_upper)[self.limits.place[is_row]]
        return is_exact

    @cached_property
    def is_pinned(self) -> Flags:
        """Each Max sales on Products or Markets against which another period measures its price points.

        To raise it would shrink those points.
        """
        limits = self.limits
        periods = limits.horizon.periods
        is_pinned = np.zeros(len(limits), dtype=bool)
        if not len(limits.horizon.base.price_points):
            return is_pinned
        followed = np.concatenate([problem.price_points.outlet[follows_max_sales(problem)] for problem in periods])
        for at, table in enumerate(limits.tables):
            if table.kind in DEMANDS and not is_of_points(table):
                problem = periods[table.period]
                own = limits.table == at
                outlets = outlets_of(problem, table.kind, self.owner[own])
                is_pinned[own] = np.isin(outlets, followed) & ~has_changed_max_sales(problem)[outlets]
        return is_pinned

    def by_cell(self, chosen: Flags) -> list[Ints]:
        """The chosen limits, in one group for each cell, in the order in which a conflict lists them."""
        groups: dict[int, list[int]] = {}
        for index in np.flatnonzero(chosen).tolist():
            groups.setdefault(self.cell[index], []).append(index)
        return [np.array(group) for group in groups.values()]

    def revision(self, group: Ints, needed: float) -> Revision:
        """A new value for the cell of these limits."""
        owners = self.owner[group]
        return Revision(
            limits=tuple(self._as_typed(group[owners == owner]) for owner in np.unique(owners)),
            periods=self.period[group],
            owners=owners,
            needed=needed,
            is_exact=bool(self.is_exact[group].any()),
            is_share=bool(self.is_share[group[0]]),
            is_worked_out=bool(self.is_worked_out[group[0]]),
            is_of_point=is_of_points(self.limits.tables[self.limits.table[group[0]]]),
        )

    def _as_typed(self, in_each_period: Ints) -> Limit:
        first = int(in_each_period[0])
        limit = replace(self.limits.describe(first), value=float(self.value[first]))
        if len(in_each_period) > 1:
            return replace(limit, period=None)
        return limit


def typed_cells(limits: LiftableLimits) -> TypedCells:
    """Traces every limit to its cell."""
    horizon = limits.horizon
    numbers = _CellNumbers(horizon)
    count = len(limits)
    cells = TypedCells(
        limits,
        cell=np.zeros(count, dtype=np.intp),
        value=np.zeros(count),
        factor=np.zeros(count),
        owner=np.zeros(count, dtype=np.intp),
        period=np.zeros(count, dtype=np.intp),
        is_worked_out=np.zeros(count, dtype=bool),
        is_share=np.zeros(count, dtype=bool),
    )
    for at, table in enumerate(limits.tables):
        own = np.flatnonzero(limits.table == at)
        owners = table.owner[limits.position[own]]
        problem = horizon.periods[table.period]
        cells.cell[own], cells.is_worked_out[own] = numbers.of(table, owners)
        cells.value[own] = table.value[limits.position[own]]
        cells.factor[own] = _factors(problem, table.kind, owners)
        cells.owner[own] = owners
        cells.period[own] = table.period
        if table.kind == LimitKind.CAPACITY:
            cells.value[own] = np.where(problem.resources.is_shut, 0.0, problem.resources.capacity)[owners]
        if table.kind == LimitKind.RULE:
            cells.is_share[own] = [problem.rules[owner].of is not None for owner in owners]
    return cells


def _factors(problem: Problem, kind: LimitKind, owners: Ints) -> Floats | float:
    if kind == LimitKind.CAPACITY:
        return problem.resources.multiplier_when_open[owners]
    if kind == LimitKind.EXTRA_CAPACITY:
        # Its column counts blocks.
        return 1 / blank_as(problem.resources.extra_block[owners], 1.0)
    return 1.0


class _CellNumbers:
    """Gives each cell a number, without working out the address of every cell of a long table."""

    def __init__(self, horizon: Horizon) -> None:
        self._horizon = horizon
        base = horizon.base
        edits = [edit for variant in base.periods + base.scenarios for edit in variant.edits]
        self._relative_cells = {edit.cell for edit in edits if edit.change.how != How.SET}
        self._size = max(len(base.products), len(base.resources), len(base.rules), len(base.routes), len(base.markets))
        self._size = max(self._size, len(base.price_points))
        self._blocks: dict[object, int] = {}

    def of(self, table: Limits, owners: Ints) -> tuple[Ints, Flags]:
        """The number of the cell of each of these limits, and whether its value is worked out."""
        is_worked_out = np.zeros(len(owners), dtype=bool)
        if is_of_points(table):
            return self._block(schema.PRICE_POINTS.key) + owners, is_worked_out
        numbers = self._block(table.kind) + owners
        for cell, entries in self._overrides(table):
            is_reached = np.isin(owners, entries)
            is_worked_out[is_reached] = cell in self._relative_cells
            numbers[is_reached] = self._block((table.kind, cell))
        if table.kind == LimitKind.CAPACITY:
            is_worked_out |= self._horizon.periods[table.period].resources.is_shut[owners]
        # A value that is worked out stands alone, as if it had a cell of its own.
        numbers[is_worked_out] = self._block((table.kind, table.period)) + owners[is_worked_out]
        return numbers, is_worked_out

    def _block(self, key: object) -> int:
        """The first of a run of numbers that is kept for this key, with one for each row of a sheet."""
        return self._blocks.setdefault(key, len(self._blocks) * self._size)

    def _overrides(self, table: Limits) -> list[tuple[Cell, Ints]]:
        """The cells that may give these limits their values, each with its entries. A later one prevails."""
        problem = self._horizon.periods[table.period]
        kind = table.kind
        if kind.sheet is schema.SETTINGS:
            return [(self._horizon.base.settings.cells[kind], table.owner)]
        if kind.sheet is schema.RULES:
            return [(rule.cell, np.array([index])) for index, rule in enumerate(problem.rules)]
        places = table_of(problem, kind).places
        return [(override.cell, override.entries) for override in places.changed if override.key == kind.key]
