"""Cells as bare numbers, for checking arithmetic. Nothing here is reported, and nothing reaches the plan."""

import numpy as np

from mixsheet.problem import Flags, Floats
from mixsheet.workbook.cells import Objects
from mixsheet.workbook.names import text_of
from mixsheet.workbook.numbers import parse

EXACT = 1e-9  # relative
MAX_ROUNDING = 0.02  # relative: 3 is not 2.6 rounded
MAX_DECIMALS = 6


def figures_of(cells: Objects) -> Floats:
    """NaN for a cell that is no number."""
    kinds = set(map(type, cells)) - {type(None)}
    try:
        if all(issubclass(kind, int | float) for kind in kinds):
            figures = cells.astype(float)
        else:
            figures = np.array([_figure(cell) for cell in cells], dtype=float)
    except OverflowError:
        return np.full(len(cells), np.nan)
    return np.where(np.abs(figures) < 1e100, figures, np.nan)


def _figure(cell: object) -> float:
    if isinstance(cell, int | float):
        return float(cell)
    typed = parse(text_of(cell)) if isinstance(cell, str) else None
    return np.nan if typed is None else typed.value


def rounding_of(shown: Floats) -> Floats:
    """How far each figure may be from the number that it was rounded from, going by its last digit."""
    half_digit = np.zeros(shown.shape)
    for decimals in range(MAX_DECIMALS, -1, -1):
        is_round = np.abs(shown - np.round(shown, decimals)) <= EXACT * np.abs(shown)
        half_digit[is_round] = 0.5 * 10.0**-decimals
    return np.minimum(half_digit, MAX_ROUNDING * np.abs(shown)) + EXACT * np.abs(shown)


def equal(shown: Floats, worked_out: Floats, rounding: Floats | float = 0.0) -> Flags:
    return np.abs(shown - worked_out) <= rounding + EXACT * np.abs(shown)
