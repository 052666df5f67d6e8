"""Cuts a model down to the plans that tie with a given one, so that a second objective can choose among them."""

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import CANCELLATION, LAST_DIGITS, ROUNDING
from mixsheet.solvers.matrix import Matrix


def at_least_as_good(matrix: Matrix, x: Floats) -> Matrix:
    """The model with one more row: cost · plan ≥ cost · x. This needs no duals, so it suits whole numbers too."""
    level = float(matrix.cost @ x)
    # A hair lower, or rounding could shut out x itself.
    floor = level - LAST_DIGITS * abs(level)
    return matrix.with_row(matrix.cost, floor, np.inf)


def optimal_face(matrix: Matrix, x: Floats, duals: Floats) -> Matrix:
    """A linear model cut down to the plans that these duals prove optimal, x among them.

    By complementary slackness, a plan is optimal exactly when
    - each column with a reduced cost stays at the bound where x has it, and
    - each row with a dual stays at the limit where x has it.
    """
    # For each entry, what its row charges for one unit of its column.
    charge = np.abs(matrix.value * duals[matrix.row])

    # A reduced cost is a cost less its charges, so its rounding error grows with the largest of those terms.
    largest_term = np.abs(matrix.cost)
    np.maximum.at(largest_term, matrix.column, charge)
    noise = ROUNDING * largest_term + CANCELLATION

    has_reduced_cost = np.abs(matrix.reduced_costs(duals)) > noise
    levels = x[has_reduced_cost]
    face = matrix.with_bounds(has_reduced_cost, levels, levels)

    has_dual = np.zeros(matrix.height, dtype=bool)
    has_dual[matrix.row[charge > noise[matrix.column]]] = True
    limits = _nearer_limits(matrix, x)
    binding = has_dual & np.isfinite(limits)
    return face.with_row_bounds(binding, limits[binding], limits[binding])


def _nearer_limits(matrix: Matrix, x: Floats) -> Floats:
    """For each row, whichever of its two limits x is nearer to."""
    levels = matrix.row_levels(x)
    to_lower = np.abs(levels - matrix.row_lower)
    to_upper = np.abs(levels - matrix.row_upper)
    return np.where(to_lower < to_upper, matrix.row_lower, matrix.row_upper)
