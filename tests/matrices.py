"""Small models for the solvers' tests, and SciPy's answers to them."""

from dataclasses import replace

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from mixsheet.solvers.matrix import Matrix


def matrix_of(cost, rows, lower=0.0, upper=np.inf, integer=False, offset=0.0):
    """A model from rows written as they are read: (lower, coefficients, upper)."""
    width = len(cost)
    table = np.array([coefficients for _, coefficients, _ in rows], dtype=float)
    row, column = np.nonzero(table)
    return Matrix(
        cost=np.array(cost, dtype=float),
        lower=np.full(width, lower, dtype=float),
        upper=np.full(width, upper, dtype=float),
        integer=np.full(width, integer, dtype=bool),
        row_lower=np.array([limit for limit, _, _ in rows], dtype=float),
        row_upper=np.array([limit for _, _, limit in rows], dtype=float),
        row=row,
        column=column,
        value=table[row, column],
        offset=offset,
    )


def random_matrix(seed, whole):
    """A model that has an optimum, with every kind of row and bound, and its entries in no order."""
    draw = np.random.default_rng(seed)
    width = 13
    plan = draw.integers(-2, 6, width)  # every limit is drawn around this, so it is feasible
    lower = plan - draw.integers(0, 4, width).astype(float)
    upper = plan + draw.integers(0, 4, width).astype(float)
    # The first column is free, and only a row of its own holds it.
    lower[0] = -np.inf
    upper[0] = np.inf
    rows = [(plan[0] - 7.5, np.eye(width)[0], plan[0] + 7.5)]
    for below, above in draw.permutation([(np.inf, 2), (2, np.inf), (0, 0), (1, 3), (3, 1), (np.inf, np.inf)]):
        coefficients = draw.uniform(-2, 3, width).round(2) * (draw.random(width) < 0.7)
        level = coefficients @ plan
        rows.append((level - below, coefficients, level + above))
    integer = whole & (draw.random(width) < 0.5)
    matrix = matrix_of(draw.uniform(-5, 9, width), rows, lower, upper, integer, offset=-40.5)
    order = draw.permutation(len(matrix.value))
    return replace(matrix, row=matrix.row[order], column=matrix.column[order], value=matrix.value[order])


def dense(matrix):
    """The coefficients as a full table."""
    table = np.zeros((matrix.height, matrix.width))
    table[matrix.row, matrix.column] = matrix.value
    return table


def scipy_optimum(matrix):
    """The best objective of a model that has one."""
    found = milp(
        -matrix.cost,
        constraints=LinearConstraint(dense(matrix), matrix.row_lower, matrix.row_upper),
        bounds=Bounds(matrix.lower, matrix.upper),
        integrality=matrix.integer,
        options={"mip_rel_gap": 0},
    )
    assert found.success
    return matrix.offset - found.fun
