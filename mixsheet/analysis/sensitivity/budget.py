"""How much solving again the explanation of one plan may take."""

import math

from mixsheet.common.defaults import TIME_LIMIT
from mixsheet.solvers.optimise import Optimum
from mixsheet.solvers.options import Clock, Options

FEW_PRODUCTS = 60  # up to here every figure is worked out, unless the time limit ends first
# A longer range gets a number of solves, so that its report is the same on any machine unless SECONDS runs out.
LINEAR_WORK = 300_000  # solves times model size
WHOLE_WORK = 45_000
OVERHEAD = 500  # a solve's own cost, in the same measure
MIN_SOLVES = 2
SECONDS = 2.5


class Unproven(Exception):
    """The budget is spent, or a solve ended without a proof. The figure that needed it stays blank."""


class Budget:
    """Solves and seconds, whichever ends first."""

    def __init__(self, optimum: Optimum, options: Options) -> None:
        seconds = options.time_limit or TIME_LIMIT
        self._solves_left = math.inf
        # A plan that could not be proven the very best is too hard to solve again many times.
        self.is_ample = len(optimum.model.horizon.base.products) <= FEW_PRODUCTS and optimum.doubt == 0
        if not self.is_ample:
            work = WHOLE_WORK if optimum.has_whole_numbers else LINEAR_WORK
            self._solves_left = max(work // (optimum.matrix.size + OVERHEAD), MIN_SOLVES)
            seconds = min(seconds, SECONDS)
        self._clock = Clock(seconds)

    @property
    def is_spent(self) -> bool:
        """Whether it allows no more solves."""
        return self._solves_left <= 0 or not self._clock.left

    def spend_one(self) -> float:
        """Counts a solve, and returns the seconds that it may take. Raises Unproven if none is left."""
        seconds = self._clock.left
        if self._solves_left <= 0 or not seconds:
            raise Unproven
        self._solves_left -= 1
        return seconds
