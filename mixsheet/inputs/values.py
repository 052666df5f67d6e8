"""Turns cells into names, choices and numbers, and says at its address what is wrong with any."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, time, timedelta
from functools import cached_property, partial

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.i18n import _, exact, listed, percent
from mixsheet.inputs.cells import Fault, Measured, Objects, Percent, Rise, Unreadable, is_filled, measured_in
from mixsheet.inputs.layout.tables import Header, Table
from mixsheet.inputs.text import numbers
from mixsheet.inputs.text.decimal_marks import DecimalMark, DecimalMarks
from mixsheet.inputs.text.glossary import Glossary
from mixsheet.inputs.text.names import fold, normalise, text_of, texts_of
from mixsheet.inputs.text.numbers import Typed
from mixsheet.inputs.units.unit import Stated, Unit, is_unit, stated, unit_of
from mixsheet.inputs.units.vocabulary import MILLIONS_OF_MONEY, Dimension
from mixsheet.inputs.units.wording import cannot_read
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem.schema import Column, Kind

Where = Callable[[], Cell]  # an address is worked out only when something must be said about it
LARGEST = 1e15
CLOCK = "h:mm"  # the unit of a cell that holds a time; its number is in hours
_OTHER_MARGIN = re.compile(r"(?:on|of|over) cost|mark-? ?up|(?:do|sobre o?) ?custo|(?<!\d{3})\d ?%")
_NO_NAME = (Fault, date, time, timedelta)
_PLAIN = {float, int, type(None)}
_ERROR_TEXTS = {"#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!", "#N/D", "#VALOR!", "#NOME?"}


@dataclass(frozen=True, eq=False)
class Numbers:
    """A column of numbers: NaN where blank or refused, inf where "unlimited"."""

    values: Floats
    is_percent: Flags
    is_refused: Flags
    unit_at: Ints  # for each cell, the place in `units` of the unit that it shows
    units: list[str]  # the first is "", for no unit

    @classmethod
    def blank(cls, count: int) -> "Numbers":
        flags = np.zeros(count, dtype=bool)
        return cls(np.full(count, np.nan), flags, flags.copy(), np.zeros(count, dtype=np.intp), [""])

    @cached_property
    def has_bare_numbers(self) -> bool:
        """Whether any number but 0 shows no unit."""
        return bool(((self.unit_at == 0) & (np.nan_to_num(self.values) != 0)).any())

    def place_of(self, unit: str) -> int:
        if unit not in self.units:
            self.units.append(unit)
        return self.units.index(unit)


class Values:
    def __init__(self, log: Log, decimal: DecimalMark | None = None) -> None:
        """`decimal` is the workbook's decimal mark, once a first reading has shown it."""
        self.log = log
        self.marks = DecimalMarks(log, decimal)
        self.own_units: set[str] = set()  # the Unit cells of Resources, squeezed: a typed number may end in one

    def text(self, value: object, cell: Cell) -> str:
        try:
            _refuse_fault(value)
        except Unreadable as fault:
            self.log.error(fault.code, cell, fault.text)
        return text_of(value) or "?" * isinstance(value, Fault)

    def texts(self, table: Table, key: str) -> list[str]:
        if key not in table.known:
            return [""] * len(table)
        values = table.values(table.known[key]).tolist()
        texts = texts_of(values)
        if _ERROR_TEXTS.isdisjoint(values) and not any(issubclass(kind, _NO_NAME) for kind in set(map(type, values))):
            return texts
        return [self._name(value, table, key, row) for row, value in enumerate(values)]

    def _name(self, value: object, table: Table, key: str, row: int) -> str:
        if isinstance(value, date | time | timedelta):
            text = _(
                "This name has become a date or time ({}). Format the cell as Text and type it again.", text_of(value)
            )
            self.log.error(Code.DATE, table.cell(key, row), text)
        return self.text(value, table.cell(key, row)) if isinstance(value, Fault | str) else text_of(value)

    def choice(self, value: object, column: Column, cell: Cell) -> str | None:
        errors, text = self.log.errors, self.text(value, cell)
        key = Glossary(column.choices).key(text) if text else None
        if text and key is None and errors == self.log.errors:
            options = listed([choice.label for choice in column.choices], 9)
            self.log.error(
                Code.BAD_CHOICE,
                cell,
                _("“{}” is not a choice for {}. The choices are {}.", text, column.label, options),
            )
        return key

    def choices(self, table: Table, column: Column) -> list[str | None]:
        if column.key not in table.known:
            return [None] * len(table)
        glossary, values = Glossary(column.choices), table.values(table.known[column.key]).tolist()
        keys = {value: glossary.key(text_of(value)) for value in set(values)}
        return [
            keys[value] or (None if value is None else self.choice(value, column, table.cell(column.key, row)))
            for row, value in enumerate(values)
        ]

    def number(self, value: object, column: Column, cell: Cell, heading: Stated = Stated()) -> float:
        """One cell, as typed. It comes back as a Percent or a Measured if it is one, and as NaN if refused."""
        found = self._number(value, column, lambda: cell, heading.unit)
        if not math.isnan(found) and not self._check_heading(heading, column):
            return math.nan
        if column.kind == Kind.RATE and not isinstance(found, Percent) and 1 <= abs(found) < np.inf:
            return Percent(found / 100) if "%" in heading.unit.text else self.as_points(found, cell)
        return found

    def as_points(self, value: float, cell: Cell) -> float:
        self.log.warning(
            Code.RATE, cell, _("{} was read as {}. Type the % sign to be sure.", exact(value), f"{exact(value)}%")
        )
        return Percent(value / 100)

    def numbers(self, table: Table, column: Column, header: Header | None = None) -> Numbers:
        """A column as typed, before any conversion."""
        header = header or table.known.get(column.key)
        read = Numbers.blank(len(table))
        if header is None:
            return read
        self.marks.notice_separator(table.grid)
        heading = stated(header.unit, header.cell)
        cells = table.values(header)
        for row in self._take_plain(cells, column, read).tolist():
            errors = self.log.errors
            found = self._number(cells[row], column, partial(table.cell, header, row), heading.unit)
            read.values[row] = found
            read.is_percent[row] = isinstance(found, Percent)
            read.is_refused[row] = self.log.errors > errors
            read.unit_at[row] = read.place_of(found.unit) if isinstance(found, Measured) else 0
        if not np.isnan(read.values).all() and not self._check_heading(heading, column):
            read.is_refused[:] = ~np.isnan(read.values)
            read.values[:] = np.nan
        if column.kind == Kind.RATE or (column.key == "margin" and "%" in header.unit):
            self._as_rates(table, header, read.values, read.is_percent, warn=column.kind == Kind.RATE)
        elif column.key in ("multiplier", "value") and "%" in header.unit:
            read.values[~read.is_percent] /= 100
            read.is_percent[:] = ~np.isnan(read.values)
        return read

    def _take_plain(self, cells: Objects, column: Column, read: Numbers) -> Ints:
        """Take a column of sound numbers all at once. Gives the rows that need a closer look."""
        types = set(map(type, cells)) - _PLAIN
        units = {kind: kind.unit for kind in types if issubclass(kind, Measured)}
        if len(units) < len(types) or any(_fault_of(unit_of(unit), column) or unit == "%" for unit in units.values()):
            return np.flatnonzero(is_filled(cells))
        read.values[:] = cells.astype(float)
        if units:
            places = {kind: read.place_of(unit) for kind, unit in units.items()}
            read.unit_at[:] = [places.get(kind, 0) for kind in map(type, cells)]
        return np.flatnonzero((np.abs(read.values) > LARGEST) | ((read.values < 0) & (not column.signed)))

    def _check_heading(self, heading: Stated, column: Column) -> bool:
        """Whether numbers under this heading can be used."""
        if fault := _fault_of(heading.unit, column):
            self.log.error(fault.code, heading.cell, fault.text)
        return fault is None

    def _as_rates(self, table: Table, header: Header, values: Floats, is_percent: Flags, warn: bool) -> None:
        points = ~is_percent & (np.abs(values) >= 1)
        if points.any():
            # Beside 3 and 5, a 0.04 is plainly 4%; a 0.5 could be 50% or half a percent.
            for row in np.flatnonzero(
                ~is_percent & ~points & (np.abs(values) * 100 > 3 * np.abs(values[points]).max())
            ):
                text = _(
                    "{} could be {} or {}. Type it with the % sign.",
                    exact(values[row]),
                    percent(values[row]),
                    f"{exact(values[row])}%",
                )
                self.log.error(Code.AMBIGUOUS_NUMBER, table.cell(header, int(row)), text)
            for row in np.flatnonzero(points):
                values[row] = self.as_points(values[row], table.cell(header, int(row))) if warn else values[row] / 100
        is_percent |= ~np.isnan(values)

    def _number(self, value: object, column: Column, where: Where, heading: Unit) -> float:
        try:
            found = self._read(value, column, where, heading)
            if isinstance(found, Measured) and found.unit == "%" and column.key not in ("amount", "capacity"):
                found = Percent(found / 100)  # the format 0"%" shows 30 as 30%
            shown = found.unit if isinstance(found, Measured) else "%" * isinstance(found, Percent)
            if shown and (fault := _fault_of(unit_of(shown), column)):
                raise fault
            if found < 0 and not column.signed:
                raise Unreadable(Code.NEGATIVE, not_negative(column, found))
            if abs(found) > LARGEST and not (column.ceiling and found > 0):
                raise Unreadable(
                    Code.OUT_OF_RANGE, _("{} is too large to work with. Use larger units.", text_of(value))
                )
        except Unreadable as fault:
            self.log.error(fault.code, where(), fault.text)
            return math.nan
        return math.inf if found > LARGEST else found

    def _read(self, value: object, column: Column, where: Where, heading: Unit) -> float:
        if value is None:
            return math.nan
        if isinstance(value, int | float) and not isinstance(value, bool) and value == value:
            return value if isinstance(value, float) else float(min(max(value, -(10**300)), 10**300))
        _refuse_fault(value)
        if isinstance(value, date):
            text = _(
                "This cell holds the date {}, not a number. Set its format to Number and type the value again.",
                text_of(value),
            )
            raise Unreadable(Code.DATE, text)
        text = text_of(value)
        if (hours := self._hours(value, where, heading)) is not None:
            return measured_in(CLOCK)(hours)
        if column.ceiling and normalise(text) in numbers.NO_LIMIT:
            return math.inf
        if text in numbers.DASHES or text.lstrip("R$€£ ") in numbers.DASHES:
            if not column.ceiling:
                return math.nan
            raise Unreadable(Code.NOT_A_NUMBER, _("A dash could mean nothing or no limit. Type 0 or “unlimited”."))
        return self._from_text(text, column, where)

    def _from_text(self, text: str, column: Column, where: Where) -> float:
        typed = numbers.in_two_parts(text) or numbers.parse(text)
        if typed is None or not self._knows_unit(typed, column):
            raise Unreadable(
                Code.NOT_A_NUMBER,
                _("{} must be a number, but is “{}”. Type a number or clear the cell.", column.label, text[:40]),
            )
        found = self.marks.settled(typed, text, where)
        if typed.is_percent:
            return Rise(found) if text.startswith("+") else Percent(found)
        unit = f"{typed.currency} {typed.unit}".strip()
        return measured_in(unit)(found) if unit else found

    def _knows_unit(self, typed: Typed, column: Column) -> bool:
        if not typed.unit:
            return True
        if typed.unit.lower() in MILLIONS_OF_MONEY and not typed.currency and column.kind != Kind.NUMBER:
            return False  # 5m could be metres or millions
        is_known = is_unit(f"{typed.currency} {typed.unit}") or normalise(typed.unit) in self.own_units
        return is_known and not typed.is_percent

    def _hours(self, value: object, where: Where, heading: Unit) -> float | None:
        """The hours in a time such as 1:30; None if the value is no time."""
        if isinstance(value, time):
            value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second + value.microsecond / 1e6)
        if not isinstance(value, timedelta):
            seconds = numbers.seconds_in(text_of(value))
            is_short = heading.is_minutes_and_seconds and text_of(value).count(":") == 1
            return None if seconds is None else seconds / (60 if is_short else 1) / 3600
        seconds = round(value.total_seconds(), 3)
        if heading.is_minutes_and_seconds and seconds and not seconds % 60:
            text = _(
                "The heading says minutes and seconds, but Excel takes 4:30 for hours and minutes. This cell holds "
                "{} minutes. If that is wrong, type it as 0:04:30.",
                exact(seconds / 60),
            )
            if seconds >= 3600:
                raise Unreadable(Code.UNITS, text + " " + _("If it is right, head the column h:mm."))
            self.log.warning(Code.UNIT_ASSUMED, where(), text)
        return seconds / 3600


def _fault_of(unit: Unit, column: Column) -> Unreadable | None:
    """Money or a percentage where a plain amount belongs."""
    if column.kind == Kind.RATE and (unit.currency or any(per.dimension == Dimension.COUNT for per in unit.per)):
        text = _("{} is a percentage, but this is an amount of money.", column.label)
        if column.key == "commission":
            text += " " + _("For money per unit, head the column like “Cost: Commission”.")
        return Unreadable(Code.PERCENT, text)
    if column.key == "margin" and _OTHER_MARGIN.search(fold(unit.text)):
        return cannot_read(unit.text)
    if unit.currency and column.kind == Kind.UNITS:
        text = _("{} counts units, but this is money. Divide by the price, and remove the currency.", column.label)
        return Unreadable(Code.MONEY_FOR_UNITS, text)
    if "%" in unit.text and column.kind in (Kind.MONEY, Kind.UNITS) and column.key not in ("margin", "units"):
        return Unreadable(Code.PERCENT, not_a_percentage(column))
    return None


def _refuse_fault(value: object) -> None:
    if isinstance(value, Fault) and not value.error:
        text = _(
            "This formula was never calculated. Open the workbook in Excel or LibreOffice, recalculate, and save it."
        )
        raise Unreadable(Code.NOT_CALCULATED, text)
    if isinstance(value, Fault) or (isinstance(value, str) and value in _ERROR_TEXTS):
        raise Unreadable(
            Code.ERROR_VALUE, _("This cell shows the error {}. Mend its formula, or type the value.", text_of(value))
        )


def not_a_percentage(column: Column) -> str:
    return _("{} cannot be a percentage. Type the amount itself, and set the cell's format to Number.", column.label)


def not_negative(column: Column, value: float) -> str:
    return _("{} cannot be negative, but is {}. Remove the sign.", column.label, exact(value))
