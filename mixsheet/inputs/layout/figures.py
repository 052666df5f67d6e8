"""Cells as bare numbers, for checking arithmetic. Nothing here is reported, and nothing reaches the plan."""

from datetime import date

import numpy as np

from mixsheet.common.arrays import Flags, Floats
from mixsheet.common.tolerances import ROUNDING
from mixsheet.inputs.cells import Objects
from mixsheet.inputs.text.names import text_of
from mixsheet.inputs.text.numbers import Typed, parse, seconds_in
from mixsheet.inputs.units.unit import is_unit

EXACT = ROUNDING  # figures that differ by a smaller share are the same
MAX_ROUNDING = 0.02  # as a share of the figure: 3 is not 2.6 rounded
MAX_DECIMALS = 6  # a figure with more is taken as not rounded
HUGE = 1e100  # a figure of this size could overflow when it is multiplied by another
MAX_UNKNOWN_UNIT = 3  # letters; a longer word after a number must be a known unit

# The text 1.250 is either 1.25 or 1,000 times that. This factor lies halfway, on a logarithmic scale.
_HALFWAY_TO_GROUPED = np.sqrt(1000)


def is_number(value: object) -> bool:
    """Whether a cell is meant as a number: 12, "R$ 12", "4 kg", "1:30" or an error value, but not "6 muffins"."""
    if not isinstance(value, str):
        return value is not None and not isinstance(value, bool | date)
    text = text_of(value)
    if seconds_in(text) is not None:
        return True
    typed = parse(text)
    if typed is None:
        return False
    return len(typed.unit) <= MAX_UNKNOWN_UNIT or is_unit(typed.unit)


def figures_of(cells: Objects) -> Floats:
    """A column of cells as floats, with NaN for a cell that is no number."""
    cell_types = set(map(type, cells)) - {type(None)}
    try:
        if all(issubclass(cell_type, int | float) for cell_type in cell_types):
            figures = cells.astype(float)
        else:
            figures = _figures_of_mixed(cells)
    except OverflowError:
        return np.full(len(cells), np.nan)
    return np.where(np.abs(figures) < HUGE, figures, np.nan)


def _figures_of_mixed(cells: Objects) -> Floats:
    """The figures of a column that holds text, and perhaps numbers too."""
    numbers = [_number_in(cell) for cell in cells]
    figures = np.array([np.nan if number is None else number.value for number in numbers], dtype=float)
    _settle_ambiguous(figures, numbers)
    return figures


def _number_in(cell: object) -> Typed | None:
    if isinstance(cell, int | float):
        return Typed(float(cell))
    if isinstance(cell, str):
        return parse(text_of(cell))
    return None


def _settle_ambiguous(figures: Floats, numbers: list[Typed | None]) -> None:
    """Correct `figures` where a text such as 1.250 means 1250.

    Such a text follows the column's decimal mark. Without one, it takes the size nearer to the column's other figures.
    """
    ambiguous = {row: number for row, number in enumerate(numbers) if number and number.if_grouped is not None}
    if not ambiguous:
        return

    clear = [number for number in numbers if number and number.if_grouped is None and number.value]
    decimal_marks = {number.mark for number in clear} - {""}
    usual_size = np.inf
    if clear:
        usual_size = float(np.median([abs(number.value) for number in clear]))

    for row, number in ambiguous.items():
        if decimal_marks:
            is_grouped = number.mark not in decimal_marks
        else:
            is_grouped = usual_size > abs(number.value) * _HALFWAY_TO_GROUPED
        if is_grouped:
            figures[row] = number.if_grouped


def rounding_of(shown: Floats) -> Floats:
    """How far each figure may be from the number that it was rounded from: half of its last digit.

    For 103.33 that is 0.005. For 3 it would be 0.5, but MAX_ROUNDING holds it to 0.06.
    """
    size = np.abs(shown)
    float_error = EXACT * size
    half_digit = np.zeros(shown.shape)
    for decimals in range(MAX_DECIMALS, -1, -1):  # the fewest decimals that fit come last, and win
        fits = np.abs(shown - np.round(shown, decimals)) <= float_error
        half_digit[fits] = 0.5 * 10.0**-decimals
    return np.minimum(half_digit, MAX_ROUNDING * size) + float_error


def equal(shown: Floats, worked_out: Floats, rounding: Floats | float = 0.0) -> Flags:
    """Where the figures on the sheet agree with those worked out, to within `rounding`. NaN agrees with nothing."""
    return np.abs(shown - worked_out) <= rounding + EXACT * np.abs(shown)
