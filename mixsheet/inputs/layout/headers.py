"""Reads the headers of a table, from one row or from two.

Two rows are joined in any of these ways:

    | Variable | Price | Machine time in minutes  |
    | cost     | R$    | Oven        | Mixer      |

The first column is a heading in two lines, and the second has its unit below it. The others stand under a band: a
heading that holds for the columns to its right too.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from mixsheet.inputs.cells import Fault, Grid
from mixsheet.inputs.layout.figures import is_number
from mixsheet.inputs.text.names import fold, join_units, readings, text_of
from mixsheet.inputs.units.unit import unit_of
from mixsheet.inputs.units.vocabulary import Dimension
from mixsheet.messages import Cell
from mixsheet.problem.schema import PLACEHOLDERS

MAX_UNIT_LENGTH = 12  # characters; a longer text in the main row of headings is a heading, not a unit
NAME_KEYS = ("name", "group")  # the columns whose cells are names, even where they look like numbers

# What the template puts over a column that the user has yet to name.
_PLACEHOLDERS = {term.en for term in PLACEHOLDERS.values()} | {term.pt for term in PLACEHOLDERS.values()}
_NO_LIMIT_WORDS = ("unlimited", "ilimitado", "ilimitada")

# How a row of units starts: "Units:", "UoM", or anything in brackets.
_UNITS_LABEL = re.compile(r"[(\[]|(?:units?|unidades?|uom):?$")
# The 000 that means "in thousands", as in "000 h". Not the end of a number, as in "5000", "5,000" or "5 000".
_THOUSANDS = re.compile(r"(?<![\d.,])(?<!\d )000")


@dataclass(frozen=True)
class Meaning:
    """What a header stands for. A lower rank wins where two headers claim one key."""

    key: str
    rank: int = 0  # 0 for the column's proper name, more for a synonym
    unit: str = ""
    label: str = ""  # the user's name for a part of the cost


# Gives the meaning of a heading's text on one sheet, or None for a text that means nothing there.
Recogniser = Callable[[str], Meaning | None]


@dataclass(frozen=True)
class Header:
    """The head of one column."""

    value: object  # what the cell holds
    text: str
    column: int  # in the grid
    cell: Cell
    meaning: Meaning | None

    @property
    def key(self) -> str | None:
        """The key of its meaning, if it has one."""
        if self.meaning is None:
            return None
        return self.meaning.key

    @property
    def rank(self) -> int:
        """The rank of its meaning, or 0 if it has none."""
        if self.meaning is None:
            return 0
        return self.meaning.rank

    @property
    def unit(self) -> str:
        """The unit that it states, or ""."""
        if self.meaning is None:
            return ""
        return self.meaning.unit


class HeaderRows(NamedTuple):
    """A header for each column, and the one or two rows of the grid that they take."""

    headers: tuple[Header, ...]
    rows: range


def read_headers(grid: Grid, row: int, recognise: Recogniser, anchor: str) -> HeaderRows:
    """The headers in this row, joined with the row below or above where the two belong together.

    `anchor` is the key of the column that names the entries.
    """
    main = _headers_in_row(grid, row, recognise)

    has_row_below = row + 1 < len(grid.row_at)
    if has_row_below and not any(map(_is_figure, grid.cells[row + 1])):
        below = _headers_in_row(grid, row + 1, recognise)
        if _is_second_line(main, below, recognise, anchor):
            joined = _join_rows(main, below, recognise, lower_is_main=False)
            return HeaderRows(joined, range(row, row + 2))

    touches_row_above = row > 0 and grid.row_at[row] - grid.row_at[row - 1] == 1
    if touches_row_above and not any(map(is_number, grid.cells[row - 1])):
        above = _headers_in_row(grid, row - 1, recognise)
        if not _is_title(above):
            joined = _join_rows(above, main, recognise, lower_is_main=True)
            return HeaderRows(joined, range(row - 1, row + 1))

    return HeaderRows(tuple(main), range(row, row + 1))


def _headers_in_row(grid: Grid, row: int, recognise: Recogniser) -> list[Header]:
    headers = []
    for column, value in enumerate(grid.cells[row]):
        text = ""
        if value not in _PLACEHOLDERS:
            text = text_of(value)
        meaning = None
        if text:
            meaning = recognise(text)
        headers.append(Header(value, text, column, grid.cell(row, column), meaning))
    return headers


def _is_figure(value: object) -> bool:
    """Like `is_number`, except that "000 h" is a unit."""
    if isinstance(value, str) and _THOUSANDS.search(value):
        return False
    return is_number(value)


def _is_title(headers: list[Header]) -> bool:
    """Whether the row has text in its first cell alone."""
    first, *others = headers
    return bool(first.text) and not any(header.text for header in others)


def _is_second_line(main: list[Header], below: list[Header], recognise: Recogniser, anchor: str) -> bool:
    """Whether a row without figures goes on with the headings above it, and is not the first entry.

    The column of names tells, since an entry has a name of its own there.
    """
    if not any(header.text for header in below) or _holds_a_value(below):
        return False

    anchor_below = _anchor_column(below, anchor)
    column = _anchor_column(main, anchor)
    if column is None:
        column = anchor_below or 0
    upper_text = main[column].text
    lower_text = below[column].text

    is_row_of_units = lower_text in ("", upper_text) or bool(_UNITS_LABEL.match(fold(lower_text)))
    completes_heading = not upper_text or recognise(f"{upper_text} {lower_text}") is not None
    return is_row_of_units or completes_heading or anchor_below == column


def _anchor_column(headers: list[Header], anchor: str) -> int | None:
    """The column whose heading has the best claim to the anchor's key."""
    claimants = [header for header in headers if header.key == anchor]
    if not claimants:
        return None
    return min(claimants, key=lambda header: header.rank).column


def _holds_a_value(headers: list[Header]) -> bool:
    """Whether the row has a value that is no number. A row of Scenarios may have only that, and a blank first cell."""
    return any(isinstance(header.value, Fault) or fold(header.text) in _NO_LIMIT_WORDS for header in headers)


def _join_rows(
    upper_row: list[Header], lower_row: list[Header], recognise: Recogniser, lower_is_main: bool
) -> tuple[Header, ...]:
    """One header for each column. The main row is the one that was found as the table's header."""
    headers = []
    band = ""  # the nearest upper heading, in this column or to its left
    for upper, lower in zip(upper_row, lower_row):
        if upper.text:
            band = upper.text
        if not lower.text:
            headers.append(upper)
        elif not band or band == lower.text:
            headers.append(lower)
        else:
            headers.append(_join(upper, lower, band, recognise, lower_is_main))
    return tuple(headers)


def _join(upper: Header, lower: Header, band: str, recognise: Recogniser, lower_is_main: bool) -> Header:
    """The header of a column that has both a lower heading and a band. The first reading that fits is taken.

    `lower_is_main` says that the lower row, and not the upper one, holds the table's own headings.
    """
    # A known heading, such as "Price", holds for its own column alone.
    band_applies = bool(upper.text) or recognise(band) is None

    # "Variable" over "cost" is one heading.
    as_one = _as_one_heading(band, lower, recognise)
    if as_one and band_applies:
        return as_one

    # In "Minutes" over "Oven", the lower heading names the column. A mere synonym gives way to the main row.
    lower_gives_way = upper.meaning is not None and not lower_is_main and lower.rank > 0
    if lower.meaning and not lower_gives_way:
        band_unit = ""
        if band_applies:
            band_unit = _unit_from_band(band, lower.unit)
        return replace(lower, meaning=_with_unit(lower.meaning, band_unit))

    # In "Price" over "R$", the upper heading names the column.
    lower_is_heading = lower_is_main and len(lower.text) > MAX_UNIT_LENGTH
    if upper.meaning and not lower_is_heading:
        return replace(upper, meaning=_with_unit(upper.meaning, lower.text))

    if lower_is_main or not upper.text:
        return lower
    return upper


def _as_one_heading(band: str, lower: Header, recognise: Recogniser) -> Header | None:
    """The header that the two texts make together, in either order; None if that means nothing."""
    for text in (f"{band} {lower.text}", f"{lower.text} {band}"):
        meaning = recognise(text)
        if meaning:
            return replace(lower, text=text, meaning=meaning)
    return None


def _with_unit(meaning: Meaning, unit: str) -> Meaning:
    """The meaning with this unit added to its own."""
    return replace(meaning, unit=join_units(meaning.unit, unit))


def _unit_from_band(band: str, own_unit: str) -> str:
    """What a band adds to the unit of one column. To "min", a band may add "per 100", but not "hours"."""
    band_unit = _unit_in_band(band)
    if own_unit and (unit_of(band_unit).counted or unit_of(own_unit).per):
        return ""
    return band_unit


def _unit_in_band(band: str) -> str:
    """The part of a band that states a unit: "min" of "Time (min)", but all of "Minutes (per 100)"."""
    _name, bracketed = readings(band)[-1]
    unit = unit_of(band)
    names_a_measure = unit.amount.dimension not in (None, Dimension.UNKNOWN) or bool(unit.span)
    if bracketed and (unit_of(bracketed).counted or not names_a_measure):
        return bracketed
    if names_a_measure or unit.per:
        return band
    return ""
