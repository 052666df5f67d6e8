"""Adds columns and rows to a matrix, for what a search for conflicts needs and the network does not have."""

from dataclasses import replace

import numpy as np

from mixsheet.common.arrays import Floats, Ints
from mixsheet.solvers.matrix import Matrix


def with_empty_columns(matrix: Matrix, upper: Floats) -> tuple[Matrix, Ints]:
    """The matrix with costless columns that run from 0 to `upper` and are in no row yet, and their indexes."""
    count = len(upper)
    wider = replace(
        matrix,
        cost=np.append(matrix.cost, np.zeros(count)),
        lower=np.append(matrix.lower, np.zeros(count)),
        upper=np.append(matrix.upper, upper),
        integer=np.append(matrix.integer, np.zeros(count, dtype=bool)),
    )
    return wider, matrix.width + np.arange(count)


def with_entries(matrix: Matrix, rows: Ints | int, columns: Ints | int, values: Floats | float) -> Matrix:
    """The matrix with these values in places that were empty."""
    all_rows, all_columns, all_values = np.broadcast_arrays(rows, columns, values)
    counts = all_values != 0
    return replace(
        matrix,
        row=np.append(matrix.row, all_rows[counts]),
        column=np.append(matrix.column, all_columns[counts]),
        value=np.append(matrix.value, all_values[counts]),
    )


def with_ceilings(matrix: Matrix, *terms: tuple[Ints, Floats | float]) -> Matrix:
    """The matrix with new last rows, Σ value × column ≤ 0. Each term has a column and a value for every row."""
    count = len(terms[0][0])
    rows = matrix.height + np.arange(count)
    matrix = replace(
        matrix,
        row_lower=np.append(matrix.row_lower, np.full(count, -np.inf)),
        row_upper=np.append(matrix.row_upper, np.zeros(count)),
    )
    for columns, values in terms:
        matrix = with_entries(matrix, rows, columns, values)
    return matrix
