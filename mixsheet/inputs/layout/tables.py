"""Finds the table on a sheet: its header in one row or two, down or across."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import cache, cached_property
from itertools import islice

import numpy as np

from mixsheet.common.arrays import Ints
from mixsheet.inputs.cells import Fault, Grid, Objects, is_filled
from mixsheet.inputs.text.names import fold, join_units, readings, text_of
from mixsheet.inputs.text.numbers import parse, seconds_in
from mixsheet.inputs.units.unit import is_unit, unit_of
from mixsheet.inputs.units.vocabulary import Dimension
from mixsheet.messages import Cell
from mixsheet.problem import Places
from mixsheet.problem.schema import PLACEHOLDERS

HEADER_WITHIN = 60  # filled rows from the top
SCORED = 80  # cells of a row that decide whether it is the header
_PLACEHOLDERS = {text for term in PLACEHOLDERS.values() for text in (term.en, term.pt)}
_UNITS_LABEL = re.compile(r"[(\[]|(?:units?|unidades?|uom):?$")


@dataclass(frozen=True)
class Meaning:
    """What a header stands for. A lower rank wins where two headers claim one key."""

    key: str
    rank: int = 0
    unit: str = ""
    label: str = ""  # the user's name for a part of the cost


Recogniser = Callable[[str], Meaning | None]


@dataclass(frozen=True)
class Header:
    value: object
    text: str
    column: int
    cell: Cell
    meaning: Meaning | None

    @property
    def unit(self) -> str:
        return self.meaning.unit if self.meaning else ""


@dataclass(frozen=True, eq=False)
class Table:
    grid: Grid
    headers: tuple[Header, ...]
    rows: Ints
    top: int = 0  # the first row of the header; any above it are titles

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def known(self) -> dict[str, Header]:
        claims = [(header.meaning, header) for header in self.headers if header.meaning]
        claims.sort(key=lambda claim: (claim[0].rank, claim[1].column), reverse=True)
        best = {meaning.key: header for meaning, header in claims}
        return dict(sorted(best.items(), key=lambda entry: entry[1].column))

    @property
    def others(self) -> list[Header]:
        return [header for header in self.headers if not header.meaning or self.known[header.meaning.key] is not header]

    def values(self, header: Header) -> Objects:
        return self.grid.cells[self.rows, header.column]

    def cell(self, header: Header | str, row: int) -> Cell:
        if isinstance(header, str):
            header = self.known.get(header) or next(iter(self.known.values()))
        return self.grid.cell(int(self.rows[row]), header.column)

    def with_meanings(self, meanings: dict[int, Meaning | None]) -> "Table":
        """The table with other meanings for the headers of these columns."""
        headers = (replace(h, meaning=meanings[h.column]) if h.column in meanings else h for h in self.headers)
        return replace(self, headers=tuple(headers))

    def without(self, headers: list[Header]) -> "Table":
        return replace(self, headers=tuple(header for header in self.headers if header not in headers))

    def is_used(self, header: Header) -> bool:
        return any(cell is not None for cell in self.values(header))

    def has_numbers(self, header: Header) -> bool:
        filled = (cell for cell in self.values(header) if cell is not None)
        return any(map(is_number, islice(filled, 50)))

    def places(self) -> Places:
        grid = self.grid
        columns = {key: int(grid.column_at[header.column]) for key, header in self.known.items()}
        return Places(grid.name, tuple(grid.row_at[self.rows].tolist()), columns, grid.across)


def is_number(value: object) -> bool:
    if isinstance(value, str):
        typed = parse(text_of(value))
        is_clock = seconds_in(text_of(value)) is not None
        return is_clock or (typed is not None and (len(typed.unit) < 4 or is_unit(typed.unit)))
    return value is not None and not isinstance(value, bool | date)


def find_header(grid: Grid, recognise: Recogniser, anchor: str, nameless: bool = False) -> Table | None:
    """The table under the best header. With `nameless`, the column before the known ones may serve as the anchor."""
    recognise = cache(recognise)
    best, best_score = None, 0.0
    for view in (grid, grid.turned()):
        for row in range(min(len(view.row_at), HEADER_WITHIN)):
            values = view.cells[row, :SCORED].tolist()
            if sum(map(_may_be_heading, values)) <= best_score:
                continue
            score = _score(
                values,
                view.cells[row + 1 : row + 2, :SCORED].ravel().tolist(),
                recognise,
                anchor,
            )
            if score > best_score:
                best, best_score = (view, row), score
    if best is None:
        return None
    view, row = _without_titles(*best, recognise) if best[0].across else best
    view = _filled_down(view)
    headers, lines = _headers(view, row, recognise, anchor)
    table = Table(view, headers, np.arange(lines.stop, len(view.row_at)), lines.start)
    if anchor not in table.known and nameless and table.known:
        before = [h for h in headers[: min(h.column for h in table.known.values())] if table.is_used(h)]
        if before:
            named = next((header for header in before if not table.has_numbers(header)), before[0])
            table = table.with_meanings({named.column: Meaning(anchor)})
    return table if anchor in table.known else None


def _may_be_heading(value: object) -> bool:
    """A whole number may be a product's code."""
    return value is not None and not (isinstance(value, float) and value % 1)


def _score(values: list[object], below: list[object], recognise: Recogniser, anchor: str) -> float:
    texts = [text_of(value) for value in values]
    words = (text for value, text in zip(values, texts) if _may_be_heading(value))
    keys = {meaning.key for text in words if text and (meaning := recognise(text))}
    if keys and not any(map(is_number, below)):
        joined = (f"{top} {text_of(bottom)}" for top, bottom in zip(texts, below) if top and bottom is not None)
        keys |= {meaning.key for text in joined if (meaning := recognise(text))}
    # A lone word is more likely a title than a header.
    return (len(keys) - 0.5 * (anchor in keys)) * (1 if sum(map(bool, texts)) > 1 else 0.5)


def _without_titles(grid: Grid, row: int, recognise: Recogniser) -> tuple[Grid, int]:
    """Above a table that runs across, a title set off by a blank row would pass for a heading with values."""
    first = next((at for at, value in enumerate(grid.cells[row]) if value is not None and recognise(text_of(value))), 0)
    gaps = np.flatnonzero(np.diff(grid.column_at[: first + 1]) > 1)
    if not len(gaps) or is_filled(grid.cells[:, : gaps[-1] + 1]).sum(axis=0).max() > max(len(grid.row_at) // 2, 2):
        return grid, row
    cells = grid.cells[:, gaps[-1] + 1 :]
    kept = np.flatnonzero(is_filled(cells).any(axis=1))
    cut = replace(grid, cells=cells[kept], row_at=grid.row_at[kept], column_at=grid.column_at[gaps[-1] + 1 :])
    return cut, int(np.searchsorted(kept, row))


def _filled_down(grid: Grid) -> Grid:
    if not grid.marks.merges:
        return grid
    cells = grid.cells.copy()
    for rows, columns in grid.merges():
        cells[rows, columns.start] = cells[rows.start, columns.start]
    return replace(grid, cells=cells)


def _headers(grid: Grid, row: int, recognise: Recogniser, anchor: str) -> tuple[tuple[Header, ...], range]:
    """The headers at this row, joined with the row below or above where the two are one; and the rows they take."""

    def single(at: int) -> list[Header]:
        texts = ["" if value in _PLACEHOLDERS else text_of(value) for value in grid.cells[at]]
        return [
            Header(grid.cells[at, j], text, j, grid.cell(at, j), recognise(text) if text else None)
            for j, text in enumerate(texts)
        ]

    def anchor_at(headers: list[Header]) -> int | None:
        claims = [(h.meaning.rank, h.column) for h in headers if h.meaning and h.meaning.key == anchor]
        return min(claims)[1] if claims else None

    own = single(row)
    if row + 1 < len(grid.row_at) and not any(map(_is_figure, grid.cells[row + 1])):
        below = single(row + 1)
        named = anchor_at(own) if anchor_at(own) is not None else anchor_at(below) or 0
        assert named is not None
        is_units = below[named].text in ("", own[named].text) or bool(_UNITS_LABEL.match(fold(below[named].text)))
        continues = not own[named].text or recognise(f"{own[named].text} {below[named].text}") is not None
        # A row of Scenarios may leave its first cell blank, but then it names a field and holds a value.
        if (
            (is_units or continues or anchor_at(below) == named)
            and sum(bool(h.text) for h in below)
            and not _is_entry(below)
        ):
            return _joined(own, below, recognise), range(row, row + 2)
    if row and grid.row_at[row] - grid.row_at[row - 1] == 1 and not any(map(is_number, grid.cells[row - 1])):
        above = single(row - 1)
        if sum(bool(header.text) for header in above) > 1 or not above[0].text:
            return _joined(above, own, recognise, lower_leads=True), range(row - 1, row + 1)
    return tuple(own), range(row, row + 1)


def _is_figure(value: object) -> bool:
    """In a row of units, "000 h" is no number."""
    return is_number(value) and not (isinstance(value, str) and re.search(r"(?<![\d.,])(?<!\d )000", value))


def _is_entry(headers: list[Header]) -> bool:
    return any(
        isinstance(header.value, Fault) or fold(header.text) in ("unlimited", "ilimitado", "ilimitada")
        for header in headers
    )


def _band_unit(band: str, own: str) -> str:
    """What a heading over several columns, such as "Machine time in minutes", adds to the unit of one of them."""
    bracketed = readings(band)[-1][1]
    whole = unit_of(band)
    names_a_measure = whole.amount.dimension not in (None, Dimension.UNKNOWN) or bool(whole.span)
    has_all = bool(bracketed) and (bool(unit_of(bracketed).counted) or not names_a_measure)
    unit = bracketed if has_all else band if names_a_measure or whole.per else ""
    if not own:
        return unit
    return unit if not unit_of(unit).counted and not unit_of(own).per else ""


def _joined(
    top: list[Header], bottom: list[Header], recognise: Recogniser, lower_leads: bool = False
) -> tuple[Header, ...]:
    headers, band = [], ""
    for upper, lower in zip(top, bottom):
        band = upper.text or band  # a heading stands over the columns to its right too
        if not (band and lower.text) or band == lower.text:
            headers.append(lower if lower.text else upper)
            continue
        joined = next((text for text in (f"{band} {lower.text}", f"{lower.text} {band}") if recognise(text)), None)
        if joined and (upper.text or lower.meaning or not upper.meaning) and (upper.text or recognise(band) is None):
            headers.append(replace(lower, text=joined, meaning=recognise(joined)))
        elif lower.meaning and not (upper.meaning and not lower_leads and lower.meaning.rank):
            is_over_it = bool(upper.text) or recognise(band) is None
            unit = join_units(lower.meaning.unit, _band_unit(band, lower.meaning.unit) if is_over_it else "")
            headers.append(replace(lower, meaning=replace(lower.meaning, unit=unit)))
        elif upper.meaning and not (lower_leads and len(lower.text) > 12):
            headers.append(replace(upper, meaning=replace(upper.meaning, unit=join_units(upper.unit, lower.text))))
        else:
            headers.append(lower if lower_leads or not upper.text else upper)
    return tuple(headers)
