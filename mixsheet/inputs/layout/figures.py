"""Cells as bare numbers, for checking arithmetic. Nothing here is reported, and nothing reaches the plan."""

import numpy as np

from mixsheet.common.arrays import Flags, Floats
from mixsheet.inputs.cells import Objects
from mixsheet.inputs.text.names import text_of
from mixsheet.inputs.text.numbers import Typed, parse

EXACT = 1e-9  # relative
MAX_ROUNDING = 0.02  # relative: 3 is not 2.6 rounded
MAX_DECIMALS = 6


def figures_of(cells: Objects) -> Floats:
    """NaN for a cell that is no number."""
    kinds = set(map(type, cells)) - {type(None)}
    are_numbers = all(issubclass(kind, int | float) for kind in kinds)
    try:
        figures = cells.astype(float) if are_numbers else _from_mixed(cells)
    except OverflowError:
        return np.full(len(cells), np.nan)
    return np.where(np.abs(figures) < 1e100, figures, np.nan)


def _from_mixed(cells: Objects) -> Floats:
    """The text 1.250 follows the column's decimal mark, or else takes the size nearer to the column's other figures."""
    typed = [_typed(cell) for cell in cells]
    figures = np.array([np.nan if one is None else one.value for one in typed], dtype=float)
    doubtful = {row: one for row, one in enumerate(typed) if one and one.if_grouped is not None}
    if not doubtful:
        return figures
    sure = [one for one in typed if one and one.if_grouped is None and one.value]
    marks = {one.mark for one in sure} - {""}
    usual = np.median([abs(one.value) for one in sure]) if sure else np.inf
    for row, one in doubtful.items():
        is_grouped = one.mark not in marks if marks else usual > abs(one.value) * np.sqrt(1000)
        figures[row] = one.if_grouped if is_grouped else one.value
    return figures


def _typed(cell: object) -> Typed | None:
    if isinstance(cell, int | float):
        return Typed(float(cell))
    return parse(text_of(cell)) if isinstance(cell, str) else None


def rounding_of(shown: Floats) -> Floats:
    """How far each figure may be from the number that it was rounded from, going by its last digit."""
    half_digit = np.zeros(shown.shape)
    for decimals in range(MAX_DECIMALS, -1, -1):
        is_round = np.abs(shown - np.round(shown, decimals)) <= EXACT * np.abs(shown)
        half_digit[is_round] = 0.5 * 10.0**-decimals
    return np.minimum(half_digit, MAX_ROUNDING * np.abs(shown)) + EXACT * np.abs(shown)


def equal(shown: Floats, worked_out: Floats, rounding: Floats | float = 0.0) -> Flags:
    return np.abs(shown - worked_out) <= rounding + EXACT * np.abs(shown)
