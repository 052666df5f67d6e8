"""Measures a table's column: its total, its number format and the width that it needs."""

from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.excel.number_formats import decimals_beside, number_format
from mixsheet.i18n import _
from mixsheet.views.document import Display, Values, numbers_in
from mixsheet.views.document.tables import ReportColumn
from mixsheet.views.document.values import shown_value

# Widths are in characters.
MIN_WIDTH = 8
MAX_NAME_WIDTH = 44  # a longer name wraps
MAX_PROSE_WIDTH = 36
MAX_HEADER_WIDTH = 30
SHORT_HEADER = 14  # a longer one is given room to wrap into two or three lines


class MeasuredColumn(NamedTuple):
    """How a column is to be set."""

    kind: Display
    number_format: str
    total: float
    width: float


def measure(column: ReportColumn, currency: str) -> MeasuredColumn:
    """Looks at all the column's values."""
    kind = column.kind
    numbers = np.zeros(0)
    if not kind.is_text:
        numbers = numbers_in(column.values)
    total = 0.0
    if column.has_total:
        total = float(numbers[np.isfinite(numbers)].sum())
    decimals = None
    if column.beside is not None:
        decimals = decimals_beside(numbers, column.beside)
    suited = number_format(kind, np.append(numbers, total), currency, decimals, column.decimals)

    longest_text = _longest_text(column.values)
    width = column.width or _width_needed(column, numbers, suited.width, longest_text)
    if kind == Display.TEXT and longest_text > MAX_NAME_WIDTH:
        kind = Display.PROSE
    return MeasuredColumn(kind, suited.code, total, width)


def _longest_text(values: Values) -> int:
    if isinstance(values, np.ndarray):
        return 0
    shown = map(shown_value, set(values))
    return max((len(value) for value in shown if isinstance(value, str)), default=0)


def _width_needed(column: ReportColumn, numbers: Floats, number_width: int, longest_text: int) -> float:
    """The factors allow for letters wider than a digit, and the sums for the indent and a filter's button."""
    contents = min(longest_text, MAX_NAME_WIDTH)
    if column.kind == Display.PROSE:
        contents = min(contents, MAX_PROSE_WIDTH)
    if not column.kind.is_text:
        contents = max(contents, number_width)
    if np.isinf(numbers).any():
        contents = max(contents, len(_("no limit")))
    return max(contents * 1.04 + 2.5, _header_width(column.header) * 1.08 + 3.5, MIN_WIDTH)


def _header_width(header: str) -> float:
    """A header wraps, but never within a word."""
    width: float = max((len(word) for word in header.split()), default=0)
    if len(header) > SHORT_HEADER:
        width = max(width, len(header) / 2.4)
    return min(width, MAX_HEADER_WIDTH)
