"""Re-solves a wide linear model in the few columns that can move, and proves the answer on all of them.

With 100,000 products and 50 resources, nearly every product stands at a bound: it is left out, or it sells all
that it can. A change in one capacity moves few of them. Sifting, or the working-set method, makes use of that:

1. Free the columns that are likely to move. Hold the others where they are, and solve that small part.
2. With the part's duals, work out the reduced cost of every column: cost − Aᵀ duals, which is what one more unit
   would earn after paying for the rows that it uses. That is one multiplication, far cheaper than a solve.
3. A held column would gain by moving if its reduced cost is positive and it can rise, or negative and it can fall.
   If none would, the plan meets the simplex method's own test of an optimum for the whole model.
4. Otherwise free those columns as well, and go round again.
"""

import numpy as np

from mixsheet.common.arrays import Flags, Floats
from mixsheet.common.tolerances import ROUNDING
from mixsheet.solvers.highs import Session
from mixsheet.solvers.matrix import Matrix, Outcome, Solution
from mixsheet.solvers.options import Clock

NEAREST_SHARE = 0.04  # each round also frees this share of the columns: those nearest to gaining by a move
WIDE = 2000  # columns; a narrower model is solved whole
MAX_ROUNDS = 8  # after this many, the whole model is solved


class Sifter:
    """A model whose ceiling on one row is moved, starting from its optimum.

    Each solve starts where the last one ended, and a column that has been freed stays free.
    """

    def __init__(self, matrix: Matrix, optimum: Solution, row: int) -> None:
        assert optimum.duals is not None
        self._matrix = matrix
        self._row = row
        self._x = optimum.values.copy()
        self._duals = optimum.duals
        # Reduced costs are judged as shares of their columns' costs, which may be zero.
        self._cost_size = np.abs(matrix.cost) + ROUNDING

        between_bounds = (self._x > matrix.lower) & (self._x < matrix.upper)
        uses_row = np.zeros(matrix.width, dtype=bool)
        uses_row[matrix.column[matrix.row == row]] = True
        self._free = between_bounds | uses_row | self._nearest_to_moving(matrix.reduced_costs(optimum.duals))
        if matrix.width < WIDE:
            self._free[:] = True
        self._load_part()

    def solve(self, ceiling: float, clock: Clock) -> Solution:
        """The optimum of the whole model with this upper limit on the row, and no lower limit."""
        for rounds_done in range(MAX_ROUNDS + 1):
            found = self._solve_part(ceiling, clock)
            if found.duals is None:
                if self._free.all() or not clock.left:
                    return found
                # The held columns may be what leaves no plan, and there are no duals to say which.
                self._free[:] = True
                self._load_part()
                continue

            self._x[self._free] = found.values
            # A row without a free column keeps its dual. The copy spares the solutions already handed out.
            self._duals = self._duals.copy()
            self._duals[self._part_rows] = found.duals

            reduced_costs = self._matrix.reduced_costs(self._duals)
            would_gain = self._would_gain(reduced_costs)
            if not would_gain.any():
                return Solution(Outcome.OPTIMAL, self._x.copy(), found.bound, self._duals)

            self._free |= would_gain | self._nearest_to_moving(reduced_costs)
            if rounds_done + 1 == MAX_ROUNDS:
                self._free[:] = True
            self._load_part()
        return Solution(Outcome.NO_PLAN)

    def _load_part(self) -> None:
        """Give HiGHS the model in the columns that are now free, starting at the present plan."""
        matrix = self._matrix
        is_free_entry = self._free[matrix.column]
        self._part_rows = np.unique(matrix.row[is_free_entry])  # the rows that the part keeps, in order
        held_levels = np.where(self._free, 0.0, self._x)
        self._used_by_held = matrix.row_levels(held_levels)[self._row]
        self._session = Session(matrix.part(self._free, self._x))
        self._session.start_at(self._x[self._free], self._duals[self._part_rows])

    def _solve_part(self, ceiling: float, clock: Clock) -> Solution:
        row_in_part = int(np.searchsorted(self._part_rows, self._row))
        self._session.set_row(row_in_part, -np.inf, ceiling - self._used_by_held)
        return self._session.solve(clock)

    def _would_gain(self, reduced_costs: Floats) -> Flags:
        """The held columns that have room to move the way that their reduced cost points."""
        can_rise = self._x < self._matrix.upper
        can_fall = self._x > self._matrix.lower
        can_move = np.where(reduced_costs > 0, can_rise, can_fall)
        beyond_rounding = np.abs(reduced_costs) > ROUNDING * self._cost_size
        return ~self._free & can_move & beyond_rounding

    def _nearest_to_moving(self, reduced_costs: Floats) -> Flags:
        """The columns whose reduced cost is nearest to zero, so that a small change of duals would turn its sign."""
        distance = np.abs(reduced_costs) / self._cost_size
        return distance <= np.quantile(distance, NEAREST_SHARE)
