"""Rates typed without a % sign. 0.3 is a fraction and 30 is in percentage points, but both mean 30%."""

from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags
from mixsheet.i18n import N_, _, exact, percent
from mixsheet.inputs.cells import Percent
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.values.number_column import Numbers
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem.schema import PRICE_LIMITS, Column, Kind

# Beside 3 and 5, a 0.5 could be 50% or half a percent. A number under 1 stops the run if as a fraction it is more than
# this many times the largest rate in points. Any other gets a warning.
MAX_FRACTION_TO_POINTS = 3


def from_points(points: float, cell: Cell, log: Log) -> Percent:
    """Read 30 as 30%, with a warning."""
    _warn_of_points(points, cell, log)
    return Percent(points / 100)


def settle_rates(numbers: Numbers, table: Table, header: Header, column: Column, scales: "Scales") -> None:
    """Turn a column's numbers into fractions, in place. A bare number of 1 or more is in percentage points.

    Beside such a number, one under 1 is in doubt. It is in points too if the heading has a % sign.
    """
    values = numbers.values
    is_in_points = _is_large(numbers)
    is_small = _is_small(numbers)
    if is_in_points.any():
        largest_points = np.abs(values[is_in_points]).max()
        is_ambiguous = is_small & (np.abs(values) * 100 > MAX_FRACTION_TO_POINTS * largest_points)
        for row in np.flatnonzero(is_ambiguous).tolist():
            _refuse_ambiguous(values[row], table.cell(header, row), scales.log)
        if column.kind == Kind.RATE:
            for row in np.flatnonzero(is_in_points).tolist():
                _warn_of_points(values[row], table.cell(header, row), scales.log)
        is_headed_percent = "%" in header.unit
        for row in np.flatnonzero(is_small & ~is_ambiguous).tolist():
            _warn_of_scale(values[row], is_headed_percent, table.cell(header, row), scales.log)
        if is_headed_percent:
            is_in_points |= is_small & ~is_ambiguous
        values[is_in_points] /= 100
        scales.notice_points(column.key)
    elif column.key in PRICE_LIMITS:
        # Both 0.5% and 50% are changes of price that someone may allow.
        for row in np.flatnonzero(is_small).tolist():
            _warn_of_scale(values[row], False, table.cell(header, row), scales.log)
    numbers.is_percent[~np.isnan(values)] = True


def settle_points(numbers: Numbers, table: Table, header: Header, column: Column, scales: "Scales") -> None:
    """Like `settle_rates`, for a column that can be over 100%. Its size does not tell the scale, so all are points."""
    has_large = _is_large(numbers).any()
    # A Multiplier under 1% is in doubt even on its own.
    if has_large or column.key == "multiplier":
        for row in np.flatnonzero(_is_small(numbers)).tolist():
            _warn_of_scale(numbers.values[row], True, table.cell(header, row), scales.log)
    if has_large:
        scales.notice_points(column.key)
    numbers.values[~numbers.is_percent] /= 100
    numbers.is_percent[:] = ~np.isnan(numbers.values)


def _is_large(numbers: Numbers) -> Flags:
    return ~numbers.is_percent & (np.abs(numbers.values) >= 1)


def _is_small(numbers: Numbers) -> Flags:
    """The bare numbers under 1, but for 0, which is the same on both scales."""
    return ~numbers.is_percent & (np.abs(numbers.values) < 1) & (numbers.values != 0)


class BareRate(NamedTuple):
    """A percentage without its sign, on a sheet of changes."""

    typed: float
    is_read_as_points: bool
    cell: Cell
    key: str  # of the column that it changes
    heading: Cell | None  # the Field or the heading that has a % sign


class Scales:
    """Finds mixed scales among the changes, whose values are read one by one and not as a column."""

    def __init__(self, log: Log) -> None:
        self.log = log
        self._in_points: set[str | Cell] = set()  # the keys and the headings under which 30 stood for 30%
        self._small: list[BareRate] = []

    def notice_points(self, key: str, heading: Cell | None = None) -> None:
        """Note that a number of 1 or more was read as percentage points."""
        self._in_points.add(key)
        if heading is not None:
            self._in_points.add(heading)

    def notice(self, rate: BareRate) -> None:
        """Note a value of any size."""
        if abs(rate.typed) >= 1:
            self.notice_points(rate.key, rate.heading)
        elif abs(rate.typed) > 0:
            self._small.append(rate)

    def warn_of_mixed(self) -> None:
        """Warn of each value under 1 that has points for the same Field, or under the same heading.

        One for a limit on the price is always in doubt, as it is on Products.
        """
        for rate in self._small:
            is_mixed = rate.key in self._in_points or rate.heading in self._in_points
            if is_mixed or rate.key in PRICE_LIMITS:
                _warn_of_scale(rate.typed, rate.is_read_as_points, rate.cell, self.log)


def _warn_of_scale(value: float, is_read_as_points: bool, cell: Cell, log: Log) -> None:
    """Its code is not that of `_warn_of_points`, since ten of those would keep it from being shown."""
    as_points = f"{exact(value)}%"
    as_fraction = f"{exact(value * 100)}%"
    sentence = N_("{number} was read as {read}, but could mean {other}. Type it with the % sign.")
    if is_read_as_points:
        text = _(sentence, number=exact(value), read=as_points, other=as_fraction)
    else:
        text = _(sentence, number=exact(value), read=as_fraction, other=as_points)
    log.warning(Code.AMBIGUOUS_NUMBER, cell, text)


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
