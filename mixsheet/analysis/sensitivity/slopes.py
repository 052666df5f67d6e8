"""One-sided slopes of a linear optimum, and how far each holds.

A solver's dual is the worth of one more unit only where the corner is not degenerate. Elsewhere the
slope comes from the cone of directions that stay feasible at the plan, and its reach from the face of
plans that the cone's duals keep optimal.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.solvers.highs import Session
from mixsheet.solvers.matrix import Matrix, Outcome, Solution
from mixsheet.solvers.options import Clock
from mixsheet.solvers.ties import optimal_face

WORK = 12e6  # solves times model size that exact slopes may take: a second or two
SECONDS = 5.0  # for models whose solves are far slower than their size suggests
OVERHEAD = 1500  # a solve's own cost, in the same measure

# Each table of slopes has one line per limit, and these columns.
RISE, FALL, RISE_TO, FALL_TO = range(4)


class Slopes:
    """The objective's change when a row's limit, or a column itself, is moved one unit up or down."""

    def __init__(self, matrix: Matrix, session: Session, solution: Solution) -> None:
        assert solution.duals is not None
        self.matrix, self.optimum, self.x, self._duals = matrix, solution, solution.values, solution.duals
        self._ranging = session.ranging() if matrix.height else None
        self._solves_left = WORK / (matrix.size + OVERHEAD)
        self._clock = Clock(SECONDS)
        self._dust = 1e-10 * max(np.abs(matrix.cost).max(), 1e-3)
        self._reduced = matrix.reduced_costs(self._duals)
        self._activity = matrix.activity(self.x)
        room, row_room = 1e-9 + 1e-11 * np.abs(self.x), 1e-9 + 1e-11 * matrix.magnitude(self.x)
        self.at_lower, self.at_upper = self.x <= matrix.lower + room, self.x >= matrix.upper - room
        self._row_at_lower = self._activity <= matrix.row_lower + row_room
        self._row_at_upper = self._activity >= matrix.row_upper - row_room
        self._tight = self._row_at_lower | self._row_at_upper
        basic = session.basic() if self._ranging else -1 - np.arange(matrix.height)
        self._basic, self._basic_row = np.zeros(matrix.width, dtype=bool), np.zeros(matrix.height, dtype=bool)
        self._basic[basic[basic >= 0]] = self._basic_row[-1 - basic[basic < 0]] = True
        movable = matrix.lower < matrix.upper
        live = np.bincount(matrix.row[movable[matrix.column]], minlength=matrix.height) > 0
        stuck = (self._basic & (self.at_lower | self.at_upper)).any() or (self._basic_row & self._tight & live).any()
        free_rows = ~self._basic_row & (matrix.row_lower < matrix.row_upper) & (np.abs(self._duals) <= self._dust)
        self.may_tie = bool((~self._basic & movable & (np.abs(self._reduced) <= self._dust)).any() or free_rows.any())
        self._degenerate = bool(stuck) or self.may_tie or (self._ranging is None and len(matrix.value) > 0)
        self.unchecked = 0

    def distrust_basis(self) -> None:
        """The basis belongs to another plan that ties with x, so its ranges say nothing about x."""
        self._ranging, self._degenerate, self.may_tie = None, True, True
        self._basic[:] = self._basic_row[:] = True

    def of_rows(self, rows: Ints) -> Floats:
        matrix, duals, activity = self.matrix, self._duals[rows], self._activity[rows]
        ceiling = np.isinf(matrix.row_lower[rows])
        table = np.column_stack(
            [duals, -duals, np.where(ceiling, np.inf, activity), np.where(ceiling, activity, -np.inf)]
        )
        if self._ranging:
            binds = ~self._basic_row[rows]
            table[binds, RISE_TO] = self._ranging.row_high[rows][binds]
            table[binds, FALL_TO] = self._ranging.row_low[rows][binds]
        tight = self._tight[rows]
        doubtful = tight & (self._basic_row[rows] | _no_room(table, activity))
        return self._made_exact(table, rows, doubtful, tight, is_row=True)

    def of_columns(self, columns: Ints) -> Floats:
        x, cost, reduced, basic = (
            self.x[columns],
            self.matrix.cost[columns],
            self._reduced[columns],
            self._basic[columns],
        )
        table = np.column_stack([reduced, -reduced, np.full(len(x), np.inf), np.zeros(len(x))])
        if self._ranging:
            ranging = self._ranging
            table[:, RISE_TO], table[:, FALL_TO] = ranging.column_high[columns], ranging.column_low[columns]
            table[basic, RISE] = (cost - ranging.cost_high[columns])[basic]
            table[basic, FALL] = (ranging.cost_low[columns] - cost)[basic]
        at_bound = (self.at_lower | self.at_upper)[columns]
        table[at_bound & (x == 0), FALL_TO] = -np.inf
        doubtful = at_bound & (basic | _no_room(table, x)) | (self._ranging is None and self._degenerate)
        return self._made_exact(table, columns, doubtful, np.ones(len(x), dtype=bool), is_row=False)

    def _made_exact(self, table: Floats, items: Ints, doubtful: Flags, wanted: Flags, is_row: bool) -> Floats:
        # At a degenerate corner the basis gives ranges that hold but may stop short: widen them if time allows.
        everything = self._degenerate and 4 * wanted.sum() <= self._solves_left
        share = self._solves_left / (1 if everything or not is_row else 2)
        lines, probe = (
            np.flatnonzero(wanted if everything else doubtful),
            self._probe_row if is_row else self._probe_column,
        )
        lines, unproven = lines[np.argsort(~doubtful[lines], kind="stable")], doubtful.copy()
        # A few proofs among thousands of blanks would only cost time.
        for line in lines[: int(np.ceil(share / 4)) if len(lines) < 5 * share else 0]:
            (rise, rise_to), (fall, fall_to) = probe(int(items[line]), 1), probe(int(items[line]), -1)
            if not self._clock.left:
                break
            table[line], unproven[line] = (rise, fall, rise_to, fall_to), False
            self._solves_left -= 4
        table[unproven] = np.nan
        self.unchecked += int(unproven.sum())
        table[:, :2] = np.where(np.abs(table[:, :2]) <= self._dust, 0.0, table[:, :2])
        return table

    @cached_property
    def _cone(self) -> Session:
        return Session(
            replace(
                self.matrix,
                lower=np.where(self.at_lower, 0.0, -np.inf),
                upper=np.where(self.at_upper, 0.0, np.inf),
                row_lower=np.where(self._row_at_lower, 0.0, -np.inf),
                row_upper=np.where(self._row_at_upper, 0.0, np.inf),
                offset=0.0,
            )
        )

    @cached_property
    def _face(self) -> Session:
        session = Session(self.matrix)
        session.start_at(self.x, self._duals)
        return session

    def _slope(self) -> float:
        outcome = self._cone.run(self._clock)
        return {Outcome.OPTIMAL: self._cone.objective, Outcome.INFEASIBLE: -np.inf}.get(outcome, np.nan)

    def _reach(self, face: Matrix, level: Floats, sign: int) -> float:
        self._face.load(face.maximising(sign * level))
        outcome = self._face.run(self._clock)
        return sign * {Outcome.OPTIMAL: self._face.objective, Outcome.UNBOUNDED: np.inf}.get(outcome, np.nan)

    def _probe_row(self, row: int, sign: int) -> tuple[float, float]:
        matrix, cone = self.matrix, self._cone
        lower, upper = cone.matrix.row_lower[row], cone.matrix.row_upper[row]
        cone.set_row(row, lower + sign, upper + sign)
        slope, reach = self._slope(), float(self._activity[row])
        if abs(slope) <= self._dust and np.isinf(lower if sign > 0 else upper):
            reach = sign * np.inf
        elif np.isfinite(slope):
            face = optimal_face(matrix, self.x, cone.duals).with_row_bounds(np.array([row]), -np.inf, np.inf)
            reach = self._reach(face, matrix.coefficients(row), sign)
        cone.set_row(row, lower, upper)
        return slope, reach

    def _probe_column(self, column: int, sign: int) -> tuple[float, float]:
        matrix, cone, reach = self.matrix, self._cone, float(self.x[column])
        if sign < 0 and reach == 0:
            return -np.inf, 0.0
        cone.set_column(column, sign, sign)
        slope = self._slope()
        if np.isfinite(slope) and (self.at_upper[column] or (self.at_lower[column] and reach > 0)):
            face = optimal_face(matrix, self.x, cone.duals).with_bounds(np.array([column]), 0.0, np.inf)
            reach = self._reach(face, np.eye(1, matrix.width, column)[0], sign)
        cone.set_column(column, cone.matrix.lower[column], cone.matrix.upper[column])
        return slope, reach


def _no_room(table: Floats, level: Floats) -> Flags:
    room = 1e-9 + 1e-10 * np.abs(level)
    return (table[:, RISE_TO] <= level + room) | (table[:, FALL_TO] >= level - room)
