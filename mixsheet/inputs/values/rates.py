"""Rates typed without a % sign. 0.3 is a fraction and 30 is in percentage points, but both mean 30%."""

import numpy as np

from mixsheet.i18n import _, exact, percent
from mixsheet.inputs.cells import Percent
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.values.number_column import Numbers
from mixsheet.messages import Cell, Code, Log

# Beside 3 and 5, a 0.04 is plainly 4%, but a 0.5 could be 50% or half a percent. A number under 1 is taken for a
# fraction only if that makes it at most this many times the largest rate in points.
MAX_FRACTION_TO_POINTS = 3


def from_points(points: float, cell: Cell, log: Log) -> Percent:
    """Read 30 as 30%, with a warning."""
    _warn_of_points(points, cell, log)
    return Percent(points / 100)


def settle_rates(numbers: Numbers, table: Table, header: Header, log: Log, warns_of_points: bool) -> None:
    """Turn a column's numbers into fractions, in place. A bare number of 1 or more is in percentage points."""
    values = numbers.values
    is_bare = ~numbers.is_percent
    is_in_points = is_bare & (np.abs(values) >= 1)
    if is_in_points.any():
        largest_points = np.abs(values[is_in_points]).max()
        is_large_as_fraction = np.abs(values) * 100 > MAX_FRACTION_TO_POINTS * largest_points
        is_ambiguous = is_bare & ~is_in_points & is_large_as_fraction
        for row in np.flatnonzero(is_ambiguous).tolist():
            _refuse_ambiguous(values[row], table.cell(header, row), log)
        if warns_of_points:
            for row in np.flatnonzero(is_in_points).tolist():
                _warn_of_points(values[row], table.cell(header, row), log)
        values[is_in_points] /= 100
    numbers.is_percent[~np.isnan(values)] = True


def _warn_of_points(points: float, cell: Cell, log: Log) -> None:
    typed = exact(points)
    text = _("{number} was read as {percentage}. Type the % sign to be sure.", number=typed, percentage=f"{typed}%")
    log.warning(Code.RATE, cell, text)


def _refuse_ambiguous(value: float, cell: Cell, log: Log) -> None:
    typed = exact(value)
    text = _(
        "{number} could be {as_fraction} or {as_points}. Type it with the % sign.",
        number=typed,
        as_fraction=percent(value),
        as_points=f"{typed}%",
    )
    log.error(Code.AMBIGUOUS_NUMBER, cell, text)
