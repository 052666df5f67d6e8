"""Reads a cell, or a whole column, as the kind of value that the schema expects there."""

import math
from datetime import date, time, timedelta
from functools import partial
from typing import Any

import numpy as np

from mixsheet.common.arrays import Ints
from mixsheet.i18n import _, listed
from mixsheet.inputs.cells import Fault, Measured, Objects, Percent, Unreadable, is_filled
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.text.decimal_marks import DecimalMark, DecimalMarks
from mixsheet.inputs.text.glossary import Glossary
from mixsheet.inputs.text.names import text_of, texts_of
from mixsheet.inputs.units.unit import Stated, stated, unit_of
from mixsheet.inputs.values import rates
from mixsheet.inputs.values.number_cell import MAX_NUMBER, NumberCellReader
from mixsheet.inputs.values.number_column import NO_UNIT, Numbers
from mixsheet.inputs.values.refusals import ERROR_TEXTS, refusal_of_unit, refuse_error_value
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem.schema import PRICE_LIMITS, Column, Kind

MAX_CHOICES_SHOWN = 9
_DATE_TYPES = (date, time, timedelta)
_PLAIN_NUMBER_TYPES = {float, int, type(None)}


class ValueReader:
    """Reads the cells of one workbook. What it cannot use, it logs as an error, so that reading can go on."""

    def __init__(self, log: Log, decimal: DecimalMark | None = None) -> None:
        """`decimal` is the workbook's decimal mark, once a first reading has shown it."""
        self.log = log
        self.marks = DecimalMarks(log, decimal)
        self.scales = rates.Scales(log)
        self._cell_reader = NumberCellReader(log, self.marks)

    @property
    def own_units(self) -> set[str]:
        """The Unit cells of Resources, normalised. A typed number may end in one, as in "5 trolleys"."""
        return self._cell_reader.own_units

    @own_units.setter
    def own_units(self, units: set[str]) -> None:
        self._cell_reader.own_units = units

    def text(self, value: object, cell: Cell) -> str:
        """One cell as text; "" only if it is blank."""
        try:
            refuse_error_value(value)
        except Unreadable as refusal:
            self.log.error(refusal.code, cell, refusal.text)
        text = text_of(value)
        if not text and isinstance(value, Fault):
            return "?"  # so that the cell is not reported again, as missing
        return text

    def texts(self, table: Table, key: str) -> list[str]:
        """A column of names; all "" if the table has no such column."""
        if key not in table.known:
            return [""] * len(table)
        values = table.values(table.known[key]).tolist()
        types = set(map(type, values))
        has_unusable_type = any(issubclass(kind, (Fault, *_DATE_TYPES)) for kind in types)
        if not has_unusable_type and ERROR_TEXTS.isdisjoint(values):
            return texts_of(values)
        return [self._name(value, table, key, row) for row, value in enumerate(values)]

    def _name(self, value: object, table: Table, key: str, row: int) -> str:
        """One name of a column in which something is wrong."""
        if isinstance(value, Fault | str):
            return self.text(value, table.cell(key, row))
        name = text_of(value)
        if isinstance(value, _DATE_TYPES):
            text = _(
                "This name has become a date or time ({name}). Format the cell as Text and type it again.", name=name
            )
            self.log.error(Code.DATE, table.cell(key, row), text)
        return name

    def choice(self, value: object, column: Column, cell: Cell) -> str | None:
        """The key of the choice that a cell names; None if it is blank or refused."""
        errors_before = self.log.errors
        text = self.text(value, cell)
        if not text:
            return None
        key = Glossary(column.choices).key(text)
        is_already_refused = self.log.errors > errors_before
        if key is None and not is_already_refused:
            labels = [choice.label for choice in column.choices]
            message = _(
                "“{text}” is not a choice for {column}. The choices are {choices}.",
                text=text,
                column=column.label,
                choices=listed(labels, MAX_CHOICES_SHOWN),
            )
            self.log.error(Code.BAD_CHOICE, cell, message)
        return key

    def choices(self, table: Table, column: Column) -> list[str | None]:
        """The key of the choice in each row; all None if the table has no such column."""
        if column.key not in table.known:
            return [None] * len(table)
        values = table.values(table.known[column.key]).tolist()
        glossary = Glossary(column.choices)
        # A long column has few distinct values, so each is looked up only once.
        key_of = {value: glossary.key(text_of(value)) for value in set(values)}
        keys = [key_of[value] for value in values]
        for row, value in enumerate(values):
            if value is not None and keys[row] is None:
                keys[row] = self.choice(value, column, table.cell(column.key, row))
        return keys

    def number(self, value: object, column: Column, cell: Cell, heading: Stated = Stated()) -> float:
        """One cell, as typed. It comes back as a Percent or a Measured if it is one, and as NaN if refused."""
        number = self._cell_reader.read(value, column, lambda: cell, heading.unit)
        if math.isnan(number):
            return number
        if self._refuses_heading(heading, column):
            return math.nan

        is_bare_rate = column.kind == Kind.RATE and not isinstance(number, Percent)
        is_in_points = is_bare_rate and math.isfinite(number) and abs(number) >= 1
        if not is_in_points:
            return number
        if "%" in heading.unit.text:
            self.scales.notice_points(column.key, heading.cell)
            return Percent(number / 100)  # the heading leaves nothing to warn of
        self.scales.notice_points(column.key)
        return self.as_points(number, cell)

    def as_points(self, value: float, cell: Cell) -> float:
        """Read a number as percentage points, 30 as 30%, with a warning."""
        return rates.from_points(value, cell, self.log)

    def numbers(self, table: Table, column: Column, header: Header | None = None) -> Numbers:
        """A column as typed, before any conversion. `header` is needed only if the table does not know the column."""
        header = header or table.known.get(column.key)
        if header is None:
            return Numbers.blank(len(table))
        self.marks.notice_separator(table.grid)
        heading = stated(header.unit, header.cell)
        numbers = self._read_cells(table, column, header, heading)

        has_number = ~np.isnan(numbers.values)
        if has_number.any() and self._refuses_heading(heading, column):
            numbers.is_refused[:] = has_number
            numbers.values[:] = np.nan
        self._settle_percentages(numbers, table, column, header)
        return numbers

    def _read_cells(self, table: Table, column: Column, header: Header, heading: Stated) -> Numbers:
        """Take the column all at once if it holds only numbers, and cell by cell where it needs a closer look."""
        cells = table.values(header)
        numbers = Numbers.blank(len(table))
        rows_left = _read_at_once(cells, column, numbers)
        for row in rows_left.tolist():
            errors_before = self.log.errors
            where = partial(table.cell, header, row)
            number = self._cell_reader.read(cells[row], column, where, heading.unit)
            numbers.values[row] = number
            numbers.is_percent[row] = isinstance(number, Percent)
            numbers.is_refused[row] = self.log.errors > errors_before
            if isinstance(number, Measured):
                numbers.unit_at[row] = numbers.add_unit(number.unit)
            else:
                numbers.unit_at[row] = NO_UNIT
        return numbers

    def _refuses_heading(self, heading: Stated, column: Column) -> bool:
        """Whether no number under this heading can be used. If so, the error is logged at the heading."""
        refusal = refusal_of_unit(heading.unit, column)
        if refusal is None:
            return False
        self.log.error(refusal.code, heading.cell, refusal.text)
        return True

    def _settle_percentages(self, numbers: Numbers, table: Table, column: Column, header: Header) -> None:
        """Turn bare numbers into percentages where the column is a rate, or its heading has a % sign."""
        is_headed_percent = "%" in header.unit
        is_share_of_price = is_headed_percent and column.key in ("margin", *PRICE_LIMITS)
        if column.kind == Kind.RATE or is_share_of_price:
            rates.settle_rates(numbers, table, header, column, self.scales)
        elif is_headed_percent and column.key in ("multiplier", "value"):
            rates.settle_points(numbers, table, header, column, self.scales)


def _read_at_once(cells: Objects, column: Column, numbers: Numbers) -> Ints:
    """Fill in `numbers` without a call for each cell, if all hold numbers. Returns the rows that are left to read.

    A cell with a unit in its format has a type of its own for that unit, so the types show every unit in the column.
    """
    special_types: set[type[Any]] = set(map(type, cells)) - _PLAIN_NUMBER_TYPES
    if not all(_is_number_in_usable_unit(kind, column) for kind in special_types):
        return np.flatnonzero(is_filled(cells))

    numbers.values[:] = cells.astype(float)
    if special_types:
        index_of_type = {kind: numbers.add_unit(kind.unit) for kind in special_types}
        numbers.unit_at[:] = [index_of_type.get(kind, NO_UNIT) for kind in map(type, cells)]
    is_out_of_range = np.abs(numbers.values) > MAX_NUMBER
    if not column.signed:
        is_out_of_range |= numbers.values < 0
    return np.flatnonzero(is_out_of_range)


def _is_number_in_usable_unit(kind: type, column: Column) -> bool:
    """Whether cells of this type can be taken as they are. Those in % must first be divided by 100."""
    if not issubclass(kind, Measured) or kind.unit == "%":
        return False
    return refusal_of_unit(unit_of(kind.unit), column) is None
