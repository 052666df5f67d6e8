"""A sheet's cells with their addresses, whatever file they came from.

Rows and columns count from 0 here, so A1 is (0, 0).
"""

import string
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mixsheet.common.arrays import Ints
from mixsheet.i18n import _, number
from mixsheet.messages import NOWHERE, Cell, Code, InputError, address, column_letters, refusal

GIGABYTE = 1024**3
MAX_PRODUCTS = 500_000
MAX_USAGE = 5_000_000
MAX_CELLS = 16_000_000  # filled, on one sheet
MAX_AREA = 60_000_000  # filled rows times filled columns
MAX_BYTES = 2 * GIGABYTE  # unpacked
MAX_COLUMNS = 16_384  # the width of an Excel sheet, A to XFD

# Above this area, it is worth finding the empty columns before the array is built.
_LARGE_AREA = MAX_AREA // 10
_SPACES = " \t\r\n\u00a0\u200b\u202f\ufeff"
# What a blank cell may hold once its spaces are stripped. _x000D_ is how a file spells a carriage return.
_BLANK_TEXTS = ("", "_x000d_", "_x000D_")

Objects = NDArray[np.object_]
# Turns a plain number into a Percent, a Measured or a Padded.
NumberType = Callable[[float], float]
# A row and a column. It is a plain tuple because a sheet can have millions of them.
Position = tuple[int, int]
# The values of each row, by its number on the sheet.
_Rows = dict[int, Sequence[Any]]


class Area(NamedTuple):
    """A rectangle of cells. Its last row and its last column are part of it."""

    top: int
    left: int
    bottom: int
    right: int

    def transposed(self) -> "Area":
        """The same cells, on a sheet whose rows and columns have changed places."""
        return Area(top=self.left, left=self.top, bottom=self.right, right=self.bottom)


@dataclass(frozen=True)
class Fault:
    """A cell that holds an error value or, with no `error`, a formula that was never calculated."""

    error: str = ""


class Unreadable(Exception):
    """Why a value cannot be used. `cell` is set where the fault lies elsewhere than the value, as in its heading."""

    def __init__(self, code: Code, text: str) -> None:
        self.code = code
        self.text = text
        self.cell: Cell | None = None


class Percent(float):
    """A number shown as a percentage."""


class Rise(Percent):
    """A percentage shown or typed with a plus sign."""


class Measured(float):
    """A number shown or typed with a unit or a currency: 4 min, $12."""

    unit = ""


class Padded(float):
    """A number shown with leading zeros, such as 007."""

    digits = 1


@cache
def measured_in(unit: str) -> type[Measured]:
    """One type for each unit, so that a column's units can be told from the types of its cells."""
    return type("Measured", (Measured,), {"unit": unit})


@cache
def padded_to(digits: int) -> type[Padded]:
    """The type of the numbers that are shown with at least this many digits."""
    return type("Padded", (Padded,), {"digits": digits})


def too_large(sheet: str | None, limit: int, what: str) -> InputError:
    """The error for an input past one of the limits. `what` is the translated word for what was counted."""
    # Two significant digits leave out the spare rows that are allowed for titles and notes.
    round_limit = float(f"{limit:.2g}")
    text = _(
        "The input is past mixsheet's limit of {limit} {things}. Split it, or leave out what the plan does not need.",
        limit=number(round_limit),
        things=what,
    )
    return refusal(Code.TOO_LARGE, Cell(sheet), text)


def damaged() -> InputError:
    """The error for a file that starts as a workbook does but cannot be read."""
    text = _("The file is damaged or cut short. Copy it again, or open it in Excel and save it as .xlsx.")
    return refusal(Code.DAMAGED_FILE, NOWHERE, text)


def protected() -> InputError:
    """The error for an encrypted workbook."""
    text = _("The workbook is protected by a password. Save a copy without the password and use that.")
    return refusal(Code.PASSWORD, NOWHERE, text)


@dataclass
class Marks:
    """What a file says about a sheet beyond its values."""

    faults: dict[Position, Fault] = field(default_factory=dict)
    number_types: dict[Position, NumberType] = field(default_factory=dict)
    struck: set[Position] = field(default_factory=set)  # cells in a struck-through font
    merges: list[Area] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    hidden: bool = False  # the whole sheet
    decimal_hint: str | None = None  # the decimal mark that a CSV file's separator suggests
    is_text: bool = False  # a CSV file, where a stray separator shifts cells sideways


@dataclass(frozen=True, eq=False)
class Grid:
    """The rows and columns of a sheet that hold anything. A blank is None.

    Empty rows and columns are left out of `cells`, so `row_at` and `column_at` say where each of the others stands
    on the sheet. In a grid that is `across`, the rows of `cells` are the columns of the sheet.
    """

    name: str
    cells: Objects
    row_at: Ints
    column_at: Ints
    marks: Marks
    across: bool = False

    def cell(self, row: int, column: int) -> Cell:
        """The address on the sheet of `cells[row, column]`."""
        row_at = int(self.row_at[row])
        column_at = int(self.column_at[column])
        if self.across:
            return Cell(self.name, address(column_at, row_at))
        return Cell(self.name, address(row_at, column_at))

    def turned(self) -> "Grid":
        """The transposed grid, for a table whose headings run down the side."""
        return Grid(
            self.name,
            self.cells.T,
            row_at=self.column_at,
            column_at=self.row_at,
            marks=self.marks,
            across=not self.across,
        )

    def struck_cells(self) -> set[Cell]:
        """The addresses of the cells in a struck-through font."""
        return {Cell(self.name, address(row, column)) for row, column in self.marks.struck}

    def hides(self, cell: Cell) -> bool:
        """Whether the cell's sheet, row or column is hidden."""
        if self.marks.hidden:
            return True
        if not cell.address:
            return False
        letters = cell.address.rstrip(string.digits)
        row = int(cell.address.removeprefix(letters)) - 1
        return row in self.marks.hidden_rows or letters in map(column_letters, self.marks.hidden_columns)

    def merges(self) -> list[tuple[slice, slice]]:
        """The merged areas that hold a value, each as its rows and its columns in `cells`."""
        merged = []
        for area in self.marks.merges:
            if self.across:
                area = area.transposed()
            rows = _slice_between(self.row_at, area.top, area.bottom)
            columns = _slice_between(self.column_at, area.left, area.right)
            block = self.cells[rows, columns]
            if block.size and block[0, 0] is not None:
                merged.append((rows, columns))
        return merged


def _slice_between(ascending: Ints, first: int, last: int) -> slice:
    """The part of a sorted array whose values run from `first` to `last`."""
    start, stop = np.searchsorted(ascending, [first, last + 1]).tolist()
    return slice(start, stop)


def is_filled(cells: Objects) -> NDArray[np.bool_]:
    """For each cell, whether it is anything but None."""
    return np.not_equal(cells, np.array(None))


def grid_of(name: str, rows: Iterable[Sequence[Any]], marks: Marks) -> Grid:
    """The grid of a sheet that is given row by row, from A1."""
    numbered_rows = ((row_at, row) for row_at, row in enumerate(rows) if row)
    return grid_of_numbered_rows(name, numbered_rows, marks)


def grid_of_numbered_rows(name: str, numbered_rows: Iterable[tuple[int, Sequence[Any]]], marks: Marks) -> Grid:
    """The grid of a sheet whose rows each come with their number. Every row starts at column A."""
    rows = _trimmed_rows(numbered_rows)
    width = max(map(len, rows.values()), default=0)
    # Some readers give a faulty cell as a blank, so it may lie outside the values.
    for fault_row, fault_column in marks.faults:
        rows.setdefault(fault_row, ())
        width = max(width, fault_column + 1)

    column_at = list(range(width))
    if len(rows) * width > _LARGE_AREA:
        column_at = _used_columns(rows, marks)
        if len(rows) * len(column_at) > MAX_AREA:
            raise too_large(name, MAX_AREA, _("cells"))
        rows = _only_columns(rows, column_at)

    row_at = sorted(rows)
    cells = _as_array(rows, row_at, len(column_at))
    _apply_marks(cells, row_at, column_at, marks)
    _clear_blank_text(cells)
    return _without_empty_lines(name, cells, row_at, column_at, marks)


def _trimmed_rows(numbered_rows: Iterable[tuple[int, Sequence[Any]]]) -> _Rows:
    """The rows that hold anything, each cut after its last value. Formatting can stretch a row to the sheet's edge."""
    rows: _Rows = {}
    for row_at, row in numbered_rows:
        if row[-1] is None:
            end = len(row)
            if row.count(None) == end:
                continue
            while row[end - 1] is None:
                end -= 1
            row = row[:end]
        rows[row_at] = row
    return rows


def _used_columns(rows: _Rows, marks: Marks) -> list[int]:
    """The columns that hold a value or a fault, from left to right."""
    used = {column for _row, column in marks.faults}
    for row in rows.values():
        for column, value in enumerate(row):
            if value is not None and value != "":
                used.add(column)
    return sorted(used)


def _only_columns(rows: _Rows, columns: list[int]) -> _Rows:
    narrowed: _Rows = {}
    for row_at, row in rows.items():
        narrowed[row_at] = [row[column] for column in columns if column < len(row)]
    return narrowed


def _as_array(rows: _Rows, row_at: list[int], width: int) -> Objects:
    """The rows in the order of `row_at`, the short ones padded with None."""
    values: list[Any] = []
    for at in row_at:
        row = rows[at]
        values += row
        if len(row) < width:
            values += [None] * (width - len(row))
    flat = np.fromiter(values, dtype=object, count=len(values))
    return flat.reshape(len(row_at), width)


def _apply_marks(cells: Objects, row_at: list[int], column_at: list[int], marks: Marks) -> None:
    """Give each formatted number its type, and put each fault in its cell."""
    if not (marks.number_types or marks.faults):
        return
    row_index = {row: index for index, row in enumerate(row_at)}
    column_index = {column: index for index, column in enumerate(column_at)}
    for (row, column), number_type in marks.number_types.items():
        if row in row_index and column in column_index:
            position = (row_index[row], column_index[column])
            value = cells[position]
            if type(value) in (int, float):  # isinstance would let TRUE and FALSE through
                cells[position] = number_type(value)
    for (row, column), fault in marks.faults.items():
        cells[row_index[row], column_index[column]] = fault
    # The cells now carry their types, and this table can be as large as the sheet.
    marks.number_types.clear()


def _clear_blank_text(cells: Objects) -> None:
    """Put None in each cell whose text cannot be seen."""
    texts = {value for value in cells.ravel() if isinstance(value, str)}
    for text in texts:
        if text.strip(_SPACES) in _BLANK_TEXTS:
            cells[cells == text] = None


def _without_empty_lines(name: str, cells: Objects, row_at: list[int], column_at: list[int], marks: Marks) -> Grid:
    """The grid of the rows and the columns that hold anything."""
    filled = is_filled(cells)
    kept_rows = filled.any(axis=1)
    kept_columns = filled.any(axis=0)
    if not (kept_rows.all() and kept_columns.all()):
        cells = cells[kept_rows][:, kept_columns]
    kept_row_at = np.array(row_at, dtype=np.intp)[kept_rows]
    kept_column_at = np.array(column_at, dtype=np.intp)[kept_columns]
    return Grid(name, cells, kept_row_at, kept_column_at, marks)
