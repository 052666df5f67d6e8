"""Whole numbers for a model whose balances forbid rounding each on its own.

Round 7.5 desks down, and their 15 frames must become 14. So each whole number gets a target, its value rounded down,
which costs dearly to pass. A linear solve then moves the rest to match. What is still a fraction is bounded to the
whole number beyond it, and the solve is repeated.
"""

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.common.tolerances import DUST
from mixsheet.solvers.highs import Session
from mixsheet.solvers.matrix import Matrix
from mixsheet.solvers.options import Clock

MAX_DIVES = 60
PENALTY = 100  # for each unit past a target, as a multiple of the most that any unit earns or costs


def dived(linear: Matrix, is_whole: Flags, x: Floats, clock: Clock) -> Floats | None:
    """A plan near x in which these columns of a linear model are whole, but for rounding. None if none is found."""
    columns = np.flatnonzero(is_whole & (linear.lower < linear.upper))
    targets = np.floor(x[columns] + DUST)
    matrix = linear.with_distance(columns, targets, cost=0.0)
    cost = matrix.cost.copy()
    cost[linear.width : linear.width + len(columns)] = -PENALTY * max(np.abs(linear.cost).max(), 1.0)
    matrix = matrix.maximising(cost)

    session = Session(matrix)
    found = session.solve(clock).x
    for _dive in range(MAX_DIVES):
        if found is None:
            return None
        levels = found[columns]
        is_fraction = np.abs(levels - np.round(levels)) > DUST
        if not is_fraction.any():
            return found[: linear.width]
        # One that had to pass its target needs the next whole number. Any other gives way, unless orders forbid that.
        for goes_up in (levels > targets, np.ones(len(columns), dtype=bool)):
            bounded = _bounded(matrix, columns[is_fraction], levels[is_fraction], goes_up[is_fraction])
            session.load(bounded)
            found = session.solve(clock).x
            if found is not None:
                matrix = bounded
                break
    return None


def _bounded(matrix: Matrix, columns: Ints, levels: Floats, goes_up: Flags) -> Matrix:
    lower = np.where(goes_up, np.ceil(levels), matrix.lower[columns])
    upper = np.where(goes_up, matrix.upper[columns], np.floor(levels))
    return matrix.with_bounds(columns, lower, upper)
