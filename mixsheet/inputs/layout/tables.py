"""Finds the table on a sheet, whether it runs down or across."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Ints
from mixsheet.inputs.cells import Grid, Objects, is_filled
from mixsheet.inputs.layout.figures import is_number
from mixsheet.inputs.layout.headers import Header, Meaning, Recogniser, read_headers
from mixsheet.inputs.text.names import text_of
from mixsheet.messages import Cell
from mixsheet.problem import Places

MAX_HEADER_DEPTH = 60  # filled rows from the top, among which the header is sought
MAX_SCORED_CELLS = 80  # the cells of a row that decide whether it is the header
MAX_SAMPLED_CELLS = 50  # the first cells of a column stand for all of it
MAX_TITLE_CELLS = 2  # a title may have this many, however small the table


@dataclass(frozen=True, eq=False)
class Table:
    """The headers and the rows of entries in a grid.

    A table that runs across the sheet has a turned grid, so here an entry is always a row.
    """

    grid: Grid
    headers: tuple[Header, ...]
    rows: Ints  # the grid's row for each row of the table
    top: int = 0  # the grid's first row of the header; any above it are titles

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def known(self) -> dict[str, Header]:
        """The header to read for each key, from left to right. The lowest rank wins a key, and then the leftmost."""
        winners: dict[str, Header] = {}
        for header in sorted(self.headers, key=lambda header: (header.rank, header.column)):
            if header.meaning:
                winners.setdefault(header.meaning.key, header)
        keys_in_order = sorted(winners, key=lambda key: winners[key].column)
        return {key: winners[key] for key in keys_in_order}

    @property
    def others(self) -> list[Header]:
        """The headers that have no meaning, or that lost their key to another."""
        return [header for header in self.headers if not header.meaning or self.known[header.meaning.key] is not header]

    def values(self, header: Header) -> Objects:
        """The column's cells, one for each row of the table."""
        return self.grid.cells[self.rows, header.column]

    def value(self, header: Header, row: int) -> object:
        """What one cell holds."""
        return self.grid.cells[self.rows[row], header.column]

    def cell(self, header: Header | str, row: int) -> Cell:
        """The address of a cell, by its header or its key. A key that is absent gives the first known column."""
        if isinstance(header, str):
            header = self.known.get(header) or next(iter(self.known.values()))
        return self.grid.cell(int(self.rows[row]), header.column)

    def with_meanings(self, meanings: dict[int, Meaning | None]) -> "Table":
        """The table with other meanings for the headers of these columns."""
        headers = []
        for header in self.headers:
            if header.column in meanings:
                headers.append(replace(header, meaning=meanings[header.column]))
            else:
                headers.append(header)
        return replace(self, headers=tuple(headers))

    def without_meanings(self, columns: Iterable[int]) -> "Table":
        """The table with these columns no longer recognised, so that they count as the user's own."""
        return self.with_meanings(dict.fromkeys(columns))

    def without(self, headers: list[Header]) -> "Table":
        """The table as if these columns were not there."""
        kept = tuple(header for header in self.headers if header not in headers)
        return replace(self, headers=kept)

    def without_empty_twins(self) -> "Table":
        """The template heads a column for each resource. One that is empty gives way to a column of the same key."""
        repeated_keys = {header.meaning.key for header in self.others if header.meaning and self.is_used(header)}
        first_headers = [self.known[key] for key in repeated_keys]
        return self.without_meanings(header.column for header in first_headers if not self.is_used(header))

    def with_rows(self, rows: Ints) -> "Table":
        """The table with only these of its rows."""
        return replace(self, rows=self.rows[rows])

    def is_used(self, header: Header) -> bool:
        """Whether anything stands under the header."""
        return any(cell is not None for cell in self.values(header))

    def has_numbers(self, header: Header) -> bool:
        """Whether there is a number among the column's first filled cells."""
        filled = (cell for cell in self.values(header) if cell is not None)
        return any(map(is_number, islice(filled, MAX_SAMPLED_CELLS)))

    def places(self) -> Places:
        """Where the entries and the known columns stand on the sheet, for later messages to point at."""
        grid = self.grid
        rows = tuple(grid.row_at[self.rows].tolist())
        columns = {key: int(grid.column_at[header.column]) for key, header in self.known.items()}
        return Places(grid.name, rows, columns, grid.across)


class _HeaderPlace(NamedTuple):
    grid: Grid  # turned, if the table runs across
    row: int


def find_header(
    grid: Grid, recognise: Recogniser, anchor: str, nameless: bool = False, locate: Recogniser | None = None
) -> Table | None:
    """The table under the likeliest header, totals and notes included; None if it lacks the anchor.

    `anchor` is the key of the column that names the entries. With `nameless`, that column needs no known heading, as
    long as it stands before the known ones. With `locate`, only the headings that it knows show where the header is.
    """
    recognise = cache(recognise)
    place = _likeliest_header(grid, cache(locate) if locate else recognise, anchor)
    if place is None:
        return None
    if place.grid.across:
        place = _without_titles(place, recognise)

    grid = _with_merges_filled_down(place.grid)
    headers, header_rows = read_headers(grid, place.row, recognise, anchor)
    rows_below = np.arange(header_rows.stop, len(grid.row_at))
    table = Table(grid, headers, rows_below, top=header_rows.start)

    if nameless and anchor not in table.known:
        table = _with_guessed_anchor(table, anchor)
    if anchor not in table.known:
        return None
    return table


def _likeliest_header(grid: Grid, recognise: Recogniser, anchor: str) -> _HeaderPlace | None:
    """The row with the best score, in the grid as it stands or turned. The first wins a tie."""
    best = None
    best_score = 0.0
    # A lone column is a list of names, whose figures are on other sheets.
    views = [grid] if grid.cells.shape[1] == 1 else [grid, grid.turned()]
    for view in views:
        for row in range(min(len(view.row_at), MAX_HEADER_DEPTH)):
            values = view.cells[row, :MAX_SCORED_CELLS].tolist()
            # Scoring is slow, so a row with too few headings to win is passed over.
            if sum(map(_may_be_heading, values)) <= best_score:
                continue
            # The slice is empty under the last row.
            values_below = view.cells[row + 1 : row + 2, :MAX_SCORED_CELLS].ravel().tolist()
            score = _header_score(values, values_below, recognise, anchor)
            if score > best_score:
                best = _HeaderPlace(view, row)
                best_score = score
    return best


def _may_be_heading(value: object) -> bool:
    """Anything but a blank or a fraction. A whole number may be a product's code."""
    is_fraction = isinstance(value, float) and value % 1 != 0
    return value is not None and not is_fraction


def _header_score(values: list[object], values_below: list[object], recognise: Recogniser, anchor: str) -> float:
    """How much a row looks like the header: about the number of different columns that it names."""
    texts = [text_of(value) for value in values]
    headings = [text for value, text in zip(values, texts) if text and _may_be_heading(value)]
    keys = _keys_named(headings, recognise)
    if keys and not any(map(is_number, values_below)):
        keys |= _keys_named(_two_line_headings(texts, values_below), recognise)

    score = float(len(keys))
    if anchor in keys:
        score -= 0.5  # the anchor's heading is often in the corner, where it fits both directions
    if len(texts) - texts.count("") <= 1:
        score /= 2  # a lone word is more likely a title than a header
    return score


def _keys_named(headings: list[str], recognise: Recogniser) -> set[str]:
    meanings = map(recognise, headings)
    return {meaning.key for meaning in meanings if meaning}


def _two_line_headings(texts: list[str], values_below: list[object]) -> list[str]:
    """Each text with the one below it, as "Variable" and "cost" make "Variable cost"."""
    return [f"{text} {text_of(below)}" for text, below in zip(texts, values_below) if text and below is not None]


def _without_titles(place: _HeaderPlace, recognise: Recogniser) -> _HeaderPlace:
    """Cut off the titles above a table that runs across, which would pass for headings with values.

    The grid is turned, so the titles are its first columns, and the blank row under them is a gap between columns.
    """
    grid, row = place
    first_known = _first_known_column(grid.cells[row], recognise)
    steps = np.diff(grid.column_at[: first_known + 1])
    before_gaps = np.flatnonzero(steps > 1)
    if not len(before_gaps):
        return place

    table_start = before_gaps[-1] + 1
    cells_per_title = is_filled(grid.cells[:, :table_start]).sum(axis=0)
    half_the_entries = len(grid.row_at) // 2
    if cells_per_title.max() > max(half_the_entries, MAX_TITLE_CELLS):
        return place  # so full a line is a part of the table

    cells = grid.cells[:, table_start:]
    kept_rows = np.flatnonzero(is_filled(cells).any(axis=1))
    cut = replace(grid, cells=cells[kept_rows], row_at=grid.row_at[kept_rows], column_at=grid.column_at[table_start:])
    return _HeaderPlace(cut, int(np.searchsorted(kept_rows, row)))


def _first_known_column(values: Objects, recognise: Recogniser) -> int:
    for column, value in enumerate(values):
        if value is not None and recognise(text_of(value)):
            return column
    return 0


def _with_merges_filled_down(grid: Grid) -> Grid:
    """A value that is merged over several rows holds in each."""
    if not grid.marks.merges:
        return grid
    cells = grid.cells.copy()
    for rows, columns in grid.merges():
        cells[rows, columns.start] = cells[rows.start, columns.start]
    return replace(grid, cells=cells)


def _with_guessed_anchor(table: Table, anchor: str) -> Table:
    """Take the names from a column before the known ones: the first that holds text, or else the first of all."""
    if not table.known:
        return table
    first_known = min(header.column for header in table.known.values())
    candidates = [header for header in table.headers[:first_known] if table.is_used(header)]
    if not candidates:
        return table
    with_text = (header for header in candidates if not table.has_numbers(header))
    chosen = next(with_text, candidates[0])
    return table.with_meanings({chosen.column: Meaning(anchor)})
