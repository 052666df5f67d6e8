"""Re-solves a wide linear model in the few columns that can move, and proves the answer on all of them."""

import numpy as np

from mixsheet.common.arrays import Flags, Floats
from mixsheet.solvers.highs import Session
from mixsheet.solvers.matrix import Matrix, Outcome, Solution
from mixsheet.solvers.options import Clock

NEAREST = 0.04  # the share of the columns that is free from the start
WIDE = 2000  # columns; a narrower model is solved whole
MAX_ROUNDS = 8


class Sifter:
    """A model whose ceiling on one row is moved, starting from its optimum."""

    def __init__(self, matrix: Matrix, optimum: Solution, row: int) -> None:
        assert optimum.duals is not None
        self._matrix, self._row, self._x = matrix, row, optimum.values.copy()
        self._scale = np.abs(matrix.cost) + 1e-9
        self._free = (self._x > matrix.lower) & (self._x < matrix.upper)
        self._free[matrix.column[matrix.row == row]] = True
        self._duals = optimum.duals
        self._widen(np.abs(matrix.reduced_costs(optimum.duals)))

    def _widen(self, regret: Floats, wrong: Flags | bool = False) -> None:
        """Free the columns that would gain by moving, and those nearest to it."""
        regret = regret / self._scale
        self._free |= wrong | (regret <= np.quantile(regret, NEAREST)) | (self._matrix.width < WIDE)
        self._rows = np.unique(self._matrix.row[self._free[self._matrix.column]])
        self._taken = self._matrix.activity(np.where(self._free, 0.0, self._x))[self._row]
        self._session = Session(self._matrix.part(self._free, self._x))
        self._session.start_at(self._x[self._free], self._duals[self._rows])

    def solve(self, ceiling: float, clock: Clock) -> Solution:
        matrix = self._matrix
        for done in range(MAX_ROUNDS + 1):
            self._session.set_row(int(np.searchsorted(self._rows, self._row)), -np.inf, ceiling - self._taken)
            found = self._session.solve(clock)
            if found.duals is None:
                if self._free.all() or not clock.left:
                    return found
                self._widen(matrix.cost, True)
                continue
            duals = self._duals = self._duals.copy()  # a row without a free column keeps its price
            duals[self._rows], self._x[self._free] = found.duals, found.values
            reduced = matrix.reduced_costs(duals)
            can_move = np.where(reduced > 0, self._x < matrix.upper, self._x > matrix.lower)
            wrong = ~self._free & can_move & (np.abs(reduced) > 1e-9 * self._scale)
            if not wrong.any():
                return Solution(Outcome.OPTIMAL, self._x.copy(), found.bound, duals)
            self._widen(np.abs(reduced), wrong | (done == MAX_ROUNDS - 1))
        return Solution(Outcome.NO_PLAN)
