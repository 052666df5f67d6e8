"""Exact one-sided slopes at any optimal plan, degenerate or not, for two small solves each.

The slope. For a small enough move from the plan x, only the limits that x touches matter. Keep just those, and
measure everything from x, so that each becomes a limit of zero. What is left is the cone of directions d in which
x can move:

    maximise    cost · d
    subject to  d[j] ≥ 0      where x[j] is at its lower bound, and ≤ 0 where at its upper
                (A d)[i] ≥ 0  where row i is at its lower limit, and ≤ 0 where at its upper

Since x is optimal, the best direction gains nothing. Now shift one limit by a unit. A cone looks the same at every
scale, so its new optimum is exactly the gain per unit for a small shift of that limit in the real model. If the
cone then allows no direction, the limit cannot move that way at all, and the slope is minus infinity.

The end. Of all the duals that prove x optimal, the cone's are those that stay optimal as the limit starts to move.
The slope holds for as long as they do, which is as long as some plan is still on their optimal face (see
`solvers.ties`). So take that face, lift the one limit, and push its level as far as it will go.
"""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags, Floats
from mixsheet.common.tolerances import CORNER_ERROR, ROUNDING
from mixsheet.solvers.highs import QUICK_BELOW, Session
from mixsheet.solvers.matrix import Matrix, Outcome
from mixsheet.solvers.options import Clock
from mixsheet.solvers.ties import optimal_face

# The two ways to move a limit, as the sign of the move.
UP = 1
DOWN = -1


class ActiveLimits(NamedTuple):
    """The bounds of columns and the limits of rows that a plan touches."""

    lower: Flags
    upper: Flags
    row_lower: Flags
    row_upper: Flags


def active_limits(matrix: Matrix, x: Floats) -> ActiveLimits:
    """What the corner x touches, allowing for the error of its values."""
    column_error = ROUNDING + CORNER_ERROR * np.abs(x)
    row_error = ROUNDING + CORNER_ERROR * matrix.magnitude(x)
    levels = matrix.row_levels(x)
    return ActiveLimits(
        lower=x <= matrix.lower + column_error,
        upper=x >= matrix.upper - column_error,
        row_lower=levels <= matrix.row_lower + row_error,
        row_upper=levels >= matrix.row_upper - row_error,
    )


class Probe(NamedTuple):
    """What happens when one limit moves one way. A figure is NaN if time ran out."""

    slope: float  # the objective's change for each unit moved
    end: float  # the level of the limit up to which that holds


class Prober:
    """Probes the limits of one optimal plan. A slope no larger than `negligible` counts as zero."""

    def __init__(
        self, solved: Session, x: Floats, duals: Floats, active: ActiveLimits, negligible: float, clock: Clock
    ) -> None:
        self._solved = solved
        self._matrix = solved.matrix
        self._x = x
        self._duals = duals
        self._active = active
        self._negligible = negligible
        self._clock = clock

    def row(self, row: int, sign: int) -> Probe:
        """Move a row's limit UP or DOWN."""
        cone = self._cone
        lower = cone.matrix.row_lower[row]
        upper = cone.matrix.row_upper[row]
        cone.set_row(row, lower + sign, upper + sign)
        slope = self._solve_cone()

        # Raising a row that has no floor only loosens it, and so does lowering one that has no ceiling.
        trailing_limit = lower if sign == UP else upper
        if abs(slope) <= self._negligible and np.isinf(trailing_limit):
            # If the first unit of room gains nothing, no later one does.
            end = sign * np.inf
        elif np.isfinite(slope):
            face = optimal_face(self._matrix, self._x, cone.duals)
            face = face.with_row_bounds(np.array([row]), -np.inf, np.inf)
            end = self._furthest(face, self._matrix.coefficients(row), sign)
        else:
            end = float(self._row_levels[row])

        cone.set_row(row, lower, upper)
        return Probe(slope, end)

    def column(self, column: int, sign: int) -> Probe:
        """Force a column UP or DOWN from its level, past its own bound if need be."""
        level = float(self._x[column])
        if sign == DOWN and level == 0:
            return Probe(-np.inf, 0.0)  # no quantity goes below nothing
        cone = self._cone
        cone.set_column(column, sign, sign)
        slope = self._solve_cone()

        # The end is worth a solve only where a limit holds the column: an upper bound, or a minimum above zero.
        is_held = self._active.upper[column] or (self._active.lower[column] and level > 0)
        end = level
        if np.isfinite(slope) and is_held:
            face = optimal_face(self._matrix, self._x, cone.duals)
            face = face.with_bounds(np.array([column]), 0.0, np.inf)
            this_column = np.zeros(self._matrix.width)
            this_column[column] = 1.0
            end = self._furthest(face, this_column, sign)

        cone.set_column(column, cone.matrix.lower[column], cone.matrix.upper[column])
        return Probe(slope, end)

    @cached_property
    def _row_levels(self) -> Floats:
        return self._matrix.row_levels(self._x)

    @cached_property
    def _cone(self) -> Session:
        """The model of directions. Like `_face`, it is made when first needed, since most plans need no probe."""
        directions = replace(
            self._matrix,
            lower=np.where(self._active.lower, 0.0, -np.inf),
            upper=np.where(self._active.upper, 0.0, np.inf),
            row_lower=np.where(self._active.row_lower, 0.0, -np.inf),
            row_upper=np.where(self._active.row_upper, 0.0, np.inf),
            offset=0.0,
        )
        session = Session(directions)
        if directions.size >= QUICK_BELOW:
            # The plan's own basis is optimal here too. Finding one afresh can take longer than all the probes may.
            session.start_as(self._solved)
        return session

    @cached_property
    def _face(self) -> Session:
        """One session for all the faces. Each contains x, so each solve is warm."""
        session = Session(self._matrix)
        session.start_at(self._x, self._duals)
        return session

    def _solve_cone(self) -> float:
        """The gain of the best direction."""
        outcome = self._cone.run(self._clock)
        if outcome == Outcome.OPTIMAL:
            return self._cone.objective
        if outcome == Outcome.INFEASIBLE:
            return -np.inf
        return np.nan

    def _furthest(self, face: Matrix, weights: Floats, sign: int) -> float:
        """The highest level of weights · plan on this face if the sign is UP, and the lowest if it is DOWN."""
        self._face.load(face.maximising(sign * weights))
        outcome = self._face.run(self._clock)
        if outcome == Outcome.OPTIMAL:
            return sign * self._face.objective
        if outcome == Outcome.UNBOUNDED:
            return sign * np.inf
        return np.nan
