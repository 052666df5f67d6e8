"""A sheet's cells with their addresses, whatever file they came from."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mixsheet.common.arrays import Ints
from mixsheet.i18n import _, number
from mixsheet.messages import NOWHERE, Cell, Code, InputError, address, column_letters, refusal

MAX_PRODUCTS = 500_000
MAX_USAGE = 5_000_000
MAX_CELLS = 16_000_000  # filled, on one sheet
MAX_AREA = 60_000_000  # filled rows times filled columns
MAX_BYTES = 2 * 1024**3  # unpacked

Objects = NDArray[np.object_]
NumberType = Callable[[float], float]
Area = tuple[int, int, int, int]  # first row, first column, last row, last column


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
def code_of(digits: int) -> type[Padded]:
    return type("Padded", (Padded,), {"digits": digits})


def too_large(sheet: str | None, limit: int, what: str) -> InputError:
    text = _(
        "The input is past mixsheet's limit of {} {}. Split it, or leave out what the plan does not need.",
        number(float(f"{limit:.2g}")),  # without the rows allowed for titles and notes
        what,
    )
    return refusal(Code.TOO_LARGE, Cell(sheet), text)


def damaged() -> InputError:
    text = _("The file is damaged or cut short. Copy it again, or open it in Excel and save it as .xlsx.")
    return refusal(Code.DAMAGED_FILE, NOWHERE, text)


def protected() -> InputError:
    text = _("The workbook is protected by a password. Save a copy without the password and use that.")
    return refusal(Code.PASSWORD, NOWHERE, text)


@dataclass
class Marks:
    """What a file says about a sheet beyond its values."""

    faults: dict[tuple[int, int], Fault] = field(default_factory=dict)
    number_types: dict[tuple[int, int], NumberType] = field(default_factory=dict)
    struck: set[tuple[int, int]] = field(default_factory=set)  # cells in a struck-through font
    merges: list[Area] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    hidden: bool = False
    decimal_hint: str | None = None
    is_text: bool = False  # CSV: a stray separator shifts cells sideways


@dataclass(frozen=True, eq=False)
class Grid:
    """The rows and columns of a sheet that hold anything. A blank is None."""

    name: str
    cells: Objects
    row_at: Ints
    column_at: Ints
    marks: Marks
    across: bool = False

    def cell(self, row: int, column: int) -> Cell:
        line, place = int(self.row_at[row]), int(self.column_at[column])
        return Cell(self.name, address(place, line) if self.across else address(line, place))

    def turned(self) -> "Grid":
        return Grid(self.name, self.cells.T, self.column_at, self.row_at, self.marks, not self.across)

    def struck_cells(self) -> set[Cell]:
        return {Cell(self.name, address(row, column)) for row, column in self.marks.struck}

    def hides(self, cell: Cell) -> bool:
        letters = (cell.address or "").rstrip("0123456789")
        row = int((cell.address or "0").removeprefix(letters)) - 1
        is_in_hidden_column = letters in map(column_letters, self.marks.hidden_columns)
        return self.marks.hidden or row in self.marks.hidden_rows or is_in_hidden_column

    def merges(self) -> list[tuple[slice, slice]]:
        """The merged areas that hold a value, as slices of `cells`."""
        areas = []
        for area in self.marks.merges:
            top, left, bottom, right = (area[1], area[0], area[3], area[2]) if self.across else area
            rows = slice(*np.searchsorted(self.row_at, [top, bottom + 1]).tolist())
            columns = slice(*np.searchsorted(self.column_at, [left, right + 1]).tolist())
            if self.cells[rows, columns].size and self.cells[rows.start, columns.start] is not None:
                areas.append((rows, columns))
        return areas


def is_filled(cells: Objects) -> NDArray[np.bool_]:
    return np.not_equal(cells, np.array(None))


def grid_of(name: str, rows: Iterable[Sequence[Any]], marks: Marks) -> Grid:
    """`rows` starts at A1."""
    return grid_from(name, ((at, row) for at, row in enumerate(rows) if row), marks)


def grid_from(name: str, numbered_rows: Iterable[tuple[int, Sequence[Any]]], marks: Marks) -> Grid:
    rows: dict[int, Sequence[Any]] = {}
    for at, row in numbered_rows:
        end = len(row)
        if row[-1] is None:  # formatting can stretch empty rows to the sheet's edge
            if row.count(None) == end:
                continue
            while row[end - 1] is None:
                end -= 1
            row = row[:end]
        rows[at] = row
    for at, _column in marks.faults:
        rows.setdefault(at, ())
    width = max([*map(len, rows.values()), *(column + 1 for _row, column in marks.faults)], default=0)
    columns = list(range(width))
    if len(rows) * width > MAX_AREA // 10:
        used = {
            column for row in rows.values() for column, value in enumerate(row) if value is not None and value != ""
        }
        columns = sorted(used | {column for _row, column in marks.faults})
        if len(rows) * len(columns) > MAX_AREA:
            raise too_large(name, MAX_AREA, _("cells"))
        rows = {at: [row[column] for column in columns if column < len(row)] for at, row in rows.items()}
    order, width = sorted(rows), len(columns)
    padded = (
        row if len(row) == width else [*row, *[None] * (width - len(row))] for row in map(rows.__getitem__, order)
    )
    values = list(chain.from_iterable(padded))
    cells = np.fromiter(values, dtype=object, count=len(values)).reshape(len(order), width)
    if marks.number_types or marks.faults:
        _apply_marks(cells, dict(zip(order, range(len(order)))), dict(zip(columns, range(width))), marks)
    for text in filter(_is_blank, {value for value in values if isinstance(value, str)}):
        cells[cells == text] = None
    filled = is_filled(cells)
    kept_rows, kept_columns = filled.any(axis=1), filled.any(axis=0)
    row_at, column_at = np.array(order, dtype=np.intp), np.array(columns, dtype=np.intp)
    if not (kept_rows.all() and kept_columns.all()):
        cells = cells[kept_rows][:, kept_columns]
    return Grid(name, cells, row_at[kept_rows], column_at[kept_columns], marks)


def _is_blank(text: str) -> bool:
    return text.strip(" \t\r\n\u00a0\u200b\u202f\ufeff") in ("", "_x000d_", "_x000D_")


def _apply_marks(cells: Objects, rows: dict[int, int], columns: dict[int, int], marks: Marks) -> None:
    for (row, column), number_type in marks.number_types.items():
        if row in rows and column in columns and type(value := cells[rows[row], columns[column]]) in (int, float):
            cells[rows[row], columns[column]] = number_type(value)
    for (row, column), fault in marks.faults.items():
        cells[rows[row], columns[column]] = fault
    marks.number_types.clear()
