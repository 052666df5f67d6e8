"""Turns cells into names, choices and numbers, and says at its address what is wrong with any."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, time, timedelta
from functools import partial

import numpy as np

from mixsheet.i18n import _, exact, listed, percent
from mixsheet.messages import Cell, Log
from mixsheet.problem import Flags, Floats
from mixsheet.schema import Column, Kind
from mixsheet.workbook import numbers
from mixsheet.workbook.cells import Fault, Money, Percent
from mixsheet.workbook.names import Glossary, span_in, squeeze, text_of
from mixsheet.workbook.numbers import Typed
from mixsheet.workbook.tables import Header, Table

Where = Callable[[], Cell]  # an address is worked out only when something must be said about it
LARGEST = 1e15
SALES = ("min_sales", "max_sales", "current")
_PLAIN = {float, int, type(None)}
_ERROR_TEXTS = {"#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!", "#N/D", "#VALOR!", "#NOME?"}


class Unreadable(Exception):
    def __init__(self, code: str, text: str) -> None:
        self.code, self.text = code, text


@dataclass(frozen=True, eq=False)
class Numbers:
    """A column of numbers: NaN where blank or refused, inf where "unlimited"."""

    values: Floats
    is_percent: Flags
    is_refused: Flags


class Values:
    def __init__(self, log: Log, decimal: tuple[str, str] | None = None) -> None:
        """`decimal` is the workbook's decimal mark and where that was seen, once a first reading has shown it."""
        self.log, self._decimal = log, decimal
        self._marks_seen: dict[str, str] = {}
        self._hints: dict[str, str] = {}
        self._met_ambiguity = False
        self._span: tuple[str, str, Cell] | None = None

    def settled_decimal(self) -> tuple[str, str] | None:
        """The mark to read again with, if some number needed it and the rest of the workbook agrees on one."""
        evidence = self._marks_seen or self._hints
        return next(iter(evidence.items())) if self._met_ambiguity and len(evidence) == 1 else None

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
        distinct = {value: text_of(value) for value in set(values) if type(value) is str and value not in _ERROR_TEXTS}
        return [distinct.get(value) or self._name(value, table, key, row) for row, value in enumerate(values)]

    def _name(self, value: object, table: Table, key: str, row: int) -> str:
        if isinstance(value, date | time | timedelta):
            text = _(
                "This name has become a date or time ({}). Format the cell as Text and type it again.", text_of(value)
            )
            self.log.error("date", table.cell(key, row), text)
        return self.text(value, table.cell(key, row)) if isinstance(value, Fault | str) else text_of(value)

    def choice(self, value: object, column: Column, cell: Cell) -> str | None:
        errors, text = self.log.errors, self.text(value, cell)
        key = Glossary(column.choices).key(text) if text else None
        if text and key is None and errors == self.log.errors:
            options = listed([choice.label for choice in column.choices], 9)
            self.log.error(
                "bad_choice", cell, _("“{}” is not a choice for {}. The choices are {}.", text, column.label, options)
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

    def number(self, value: object, column: Column, cell: Cell, unit: str = "") -> float:
        """One cell; a percentage comes back as a Percent, and anything refused as NaN."""
        found = self._number(value, column, lambda: cell, unit)
        if column.kind == Kind.RATE and not isinstance(found, Percent) and 1 <= abs(found) < np.inf:
            return self.as_points(found, cell)
        return found

    def as_points(self, value: float, cell: Cell) -> float:
        self.log.warning(
            "rate", cell, _("{} was read as {}. Type the % sign to be sure.", exact(value), f"{exact(value)}%")
        )
        return Percent(value / 100)

    def numbers(
        self, table: Table, column: Column, header: Header | None = None, units: list[str] | str = ""
    ) -> Numbers:
        """`units` is that of the resource, for the whole column or row by row."""
        header = header or table.known.get(column.key)
        values, is_percent, is_refused = (
            np.full(len(table), np.nan),
            np.zeros(len(table), bool),
            np.zeros(len(table), bool),
        )
        if header is None:
            return Numbers(values, is_percent, is_refused)
        cells = table.values(header)
        if table.grid.marks.decimal_hint:
            self._hints.setdefault(table.grid.marks.decimal_hint, table.grid.name)
        doubtful = np.ones(len(table), dtype=bool)
        if set(map(type, cells)) <= _PLAIN | ({Money} if column.key not in SALES else set()):
            values = cells.astype(float)
            doubtful = (np.abs(values) > LARGEST) | ((values < 0) & (not column.signed))
        for row in np.flatnonzero(doubtful).tolist():
            if cells[row] is not None:
                errors, unit = self.log.errors, units if isinstance(units, str) else units[row]
                found = self._number(cells[row], column, partial(table.cell, header, row), unit)
                values[row], is_percent[row], is_refused[row] = (
                    found,
                    isinstance(found, Percent),
                    self.log.errors > errors,
                )
        if not np.isnan(values).all():
            self.check_unit(header.unit, column, header.cell)
        if column.kind == Kind.RATE or (column.key == "margin" and "%" in header.unit):
            self._as_rates(table, header, values, is_percent, warn=column.kind == Kind.RATE)
        return Numbers(values, is_percent, is_refused)

    def check_unit(self, unit: str, column: Column, cell: Cell) -> None:
        if unit and (span := span_in(unit)):
            first, first_unit, first_cell = self._span = self._span or (span, unit, cell)
            if span != first:
                text = _(
                    "This is “{}”, but {} is “{}”. Every amount must be for the same span of time.",
                    unit,
                    first_cell,
                    first_unit,
                )
                self.log.warning("spans", cell, text)
        if numbers.is_scaled(unit):
            text = _(
                "The heading says “{}”. Type the amounts in full, for one unit, and take that out of the heading.", unit
            )
            self.log.error("scaled", cell, text)
        elif column.key in SALES and numbers.names_money(unit):
            self.log.error("money_for_units", cell, _money_for_units(column))
        elif "%" in unit and column.kind in (Kind.MONEY, Kind.UNITS) and column.key not in ("margin", "units"):
            self.log.error("percent", cell, _not_a_percentage(column))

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
                self.log.error("ambiguous_number", table.cell(header, int(row)), text)
            for row in np.flatnonzero(points):
                values[row] = self.as_points(values[row], table.cell(header, int(row))) if warn else values[row] / 100
        is_percent |= ~np.isnan(values)

    def _number(self, value: object, column: Column, where: Where, unit: str) -> float:
        try:
            found = self._read(value, column, where, unit)
            if isinstance(found, Money) and column.key in SALES:
                raise Unreadable("money_for_units", _money_for_units(column))
            if (
                isinstance(found, Percent)
                and column.kind in (Kind.MONEY, Kind.UNITS)
                and column.key not in ("margin", "units")
            ):
                raise Unreadable("percent", _not_a_percentage(column))
            if found < 0 and not column.signed:
                raise Unreadable("negative", not_negative(column, found))
            if abs(found) > LARGEST and not (column.ceiling and found > 0):
                raise Unreadable("out_of_range", _("{} is too large to work with. Use larger units.", text_of(value)))
        except Unreadable as fault:
            self.log.error(fault.code, where(), fault.text)
            return math.nan
        return math.inf if found > LARGEST else found

    def _read(self, value: object, column: Column, where: Where, unit: str) -> float:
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
            raise Unreadable("date", text)
        if isinstance(value, time):
            value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second + value.microsecond / 1e6)
        text = text_of(value)
        seconds = round(value.total_seconds(), 3) if isinstance(value, timedelta) else numbers.seconds_in(text)
        if seconds is not None:
            return self._duration(seconds, text, where, unit)
        if column.ceiling and squeeze(text) in numbers.NO_LIMIT:
            return math.inf
        if text in numbers.DASHES or text.lstrip("R$€£ ") in numbers.DASHES:
            if not column.ceiling:
                return math.nan
            raise Unreadable("not_a_number", _("A dash could mean nothing or no limit. Type 0 or “unlimited”."))
        typed = numbers.parse(text)
        scale = 1.0 if not typed or not typed.unit else _scale_of(typed.unit, column, unit)
        if typed is None or scale is None:
            raise Unreadable(
                "not_a_number",
                _("{} must be a number, but is “{}”. Type a number or clear the cell.", column.label, text[:40]),
            )
        found = self._settled(typed, text, where) * scale
        return Percent(found) if typed.is_percent else Money(found) if typed.is_money else found

    def _duration(self, seconds: float, text: str, where: Where, unit: str) -> float:
        size = numbers.unit_size(unit)
        if size is None or size[0] != "time":
            raise Unreadable(
                "date",
                _("This cell holds the time {}. Type a plain number, or give the resource the Unit h or min.", text),
            )
        if size[1] < 3600 <= seconds:
            self.log.warning(
                "converted",
                where(),
                _("{} was read as hours and minutes: {} {}.", text, exact(seconds / size[1]), unit),
            )
        return seconds / size[1]

    def _settled(self, typed: Typed, text: str, where: Where) -> float:
        if typed.if_grouped is None:
            if typed.mark and typed.mark not in self._marks_seen:
                self._marks_seen[typed.mark] = str(where())
            return typed.value
        self._met_ambiguity = True
        if self._decimal is None:
            values = text, f"{typed.if_grouped:.0f}", f"{typed.value:g}".replace(".", typed.mark)
            raise Unreadable(
                "ambiguous_number", _("“{}” could be {} or {}. Type it as a number, not as text.", *values)
            )
        mark, seen_at = self._decimal
        if typed.mark == mark:
            return typed.value
        self.log.note(
            "decimal_mark",
            where(),
            _("“{}” was read as {}, going by how {} writes numbers.", text, f"{typed.if_grouped:.0f}", seen_at),
        )
        return typed.if_grouped


def _scale_of(typed_unit: str, column: Column, unit: str) -> float | None:
    if column.kind == Kind.UNITS and squeeze(typed_unit) in ("unit", "units", "un", "und", "unid", "unidades", "pcs"):
        return 1.0
    return numbers.conversion(typed_unit, unit) if unit else None


def _refuse_fault(value: object) -> None:
    if isinstance(value, Fault) and not value.error:
        text = _(
            "This formula was never calculated. Open the workbook in Excel or LibreOffice, recalculate, and save it."
        )
        raise Unreadable("not_calculated", text)
    if isinstance(value, Fault) or (isinstance(value, str) and value in _ERROR_TEXTS):
        raise Unreadable(
            "error_value", _("This cell shows the error {}. Mend its formula, or type the value.", text_of(value))
        )


def not_negative(column: Column, value: float) -> str:
    return _("{} cannot be negative, but is {}. Remove the sign.", column.label, exact(value))


def _money_for_units(column: Column) -> str:
    return _("{} counts units, but this is money. Divide by the price, and remove the currency.", column.label)


def _not_a_percentage(column: Column) -> str:
    return _("{} cannot be a percentage. Type the amount itself, and set the cell's format to Number.", column.label)
