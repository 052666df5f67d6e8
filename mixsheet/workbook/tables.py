"""Finds the table on a sheet: its header in one row or two, down or across, without titles, totals or footnotes."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from mixsheet.i18n import _, listed, number
from mixsheet.messages import Cell, Log
from mixsheet.problem import Flags, Ints, Places
from mixsheet.schema import PLACEHOLDERS
from mixsheet.workbook.cells import Fault, Grid, Objects, is_filled
from mixsheet.workbook.names import fold, readings, text_of
from mixsheet.workbook.numbers import parse

HEADER_WITHIN = 60  # filled rows from the top
SCORED = 80  # cells of a row that decide whether it is the header
_PLACEHOLDERS = {text for term in PLACEHOLDERS.values() for text in (term.en, term.pt)}
_TOTAL = re.compile(r"(?:grand |sub-? ?)?(?:totals?|totais|total geral|sum|soma|average|media)\W*")
_PART_TOTAL = re.compile(r"^(?:sub-? ?)?total\b|\b(?:sub)?total$")
_REMARK = re.compile(r"^(?:[*†#¹²³]|\(\d\)|(?:notes?|notas?|source|fonte|obs|observac\w+|nb)\b)|[.:!]$|: |(?:\S+ ){5}")


@dataclass(frozen=True)
class Meaning:
    """What a header stands for. A lower rank wins where two headers claim one key."""

    key: str
    rank: int = 0
    unit: str = ""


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

    def has_numbers(self, header: Header) -> bool:
        values = self.values(header)
        return any(map(is_number, values[is_filled(values)][:50]))

    def places(self) -> Places:
        grid = self.grid
        columns = {key: int(grid.column_at[header.column]) for key, header in self.known.items()}
        return Places(grid.name, tuple(grid.row_at[self.rows].tolist()), columns, grid.across)


def is_number(value: object) -> bool:
    if isinstance(value, str):
        typed = parse(text_of(value))
        return typed is not None and len(typed.unit) < 4
    return value is not None and not isinstance(value, bool | date)


def is_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(fold(text)))


def find_header(grid: Grid, recognise: Recogniser, anchor: str, nameless: bool = False) -> Table | None:
    """The table under the best header. With `nameless`, the column before the known ones may serve as the anchor."""
    best, best_score = None, 0.0
    for view in (grid, grid.turned()):
        for row in range(min(len(view.row_at), HEADER_WITHIN)):
            score = _score(
                view.cells[row, :SCORED].tolist(),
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
    headers, first = _headers(view, row, recognise, anchor)
    table = Table(view, headers, np.arange(first, len(view.row_at)))
    if anchor not in table.known and nameless and table.known:
        before = [h for h in headers[: min(h.column for h in table.known.values())] if is_filled(table.values(h)).any()]
        if before:
            named = next((header for header in before if not table.has_numbers(header)), before[0])
            table = replace(
                table, headers=tuple(replace(h, meaning=Meaning(anchor)) if h is named else h for h in headers)
            )
    return table if anchor in table.known else None


def _score(values: list[object], below: list[object], recognise: Recogniser, anchor: str) -> float:
    texts = [text_of(value) for value in values]
    keys = {meaning.key for text in texts if text and (meaning := recognise(text))}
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


def _headers(grid: Grid, row: int, recognise: Recogniser, anchor: str) -> tuple[tuple[Header, ...], int]:
    """The headers at this row, joined with the row below or above where the two are one header."""

    def single(at: int) -> list[Header]:
        texts = ["" if value in _PLACEHOLDERS else text_of(value) for value in grid.cells[at]]
        return [
            Header(grid.cells[at, j], text, j, grid.cell(at, j), recognise(text) if text else None)
            for j, text in enumerate(texts)
        ]

    def anchor_at(headers: list[Header]) -> int | None:
        return next((h.column for h in headers if h.meaning and h.meaning.key == anchor), None)

    own = single(row)
    if row + 1 < len(grid.row_at) and not any(map(is_number, grid.cells[row + 1])):
        below = single(row + 1)
        named = anchor_at(own) if anchor_at(own) is not None else anchor_at(below) or 0
        assert named is not None
        is_units = below[named].text in ("", own[named].text) or below[named].text[0] in "(["
        continues = not own[named].text or recognise(f"{own[named].text} {below[named].text}") is not None
        # A row of Scenarios may leave its first cell blank, but then it names a field and holds a value.
        if (
            (is_units or continues or anchor_at(below) == named)
            and sum(bool(h.text) for h in below)
            and not _is_entry(below)
        ):
            return _joined(own, below, recognise), row + 2
    if row and grid.row_at[row] - grid.row_at[row - 1] == 1 and not any(map(is_number, grid.cells[row - 1])):
        above = single(row - 1)
        if sum(bool(header.text) for header in above) > 1 or not above[0].text:
            return _joined(above, own, recognise, lower_leads=True), row + 1
    return tuple(own), row + 1


def _is_entry(headers: list[Header]) -> bool:
    return any(
        isinstance(header.value, Fault) or fold(header.text) in ("unlimited", "ilimitado", "ilimitada")
        for header in headers
    )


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
            unit = lower.meaning.unit or readings(band)[-1][1]
            headers.append(replace(lower, meaning=replace(lower.meaning, unit=unit)))
        elif upper.meaning and not (lower_leads and len(lower.text) > 12):
            headers.append(replace(upper, meaning=replace(upper.meaning, unit=f"{upper.unit} {lower.text}".strip())))
        else:
            headers.append(lower if lower_leads or not upper.text else upper)
    return tuple(headers)


def trimmed(
    table: Table, anchor: str, used: list[Header], log: Log, is_known: Callable[[str], bool] = lambda name: False
) -> Table:
    """The table's own rows, judged by the headers in `used`."""
    table, captions = _filled_across(table, table.known[anchor], used)
    grid, named = table.grid, table.known[anchor]
    block = grid.cells[table.rows][:, [header.column for header in used if header is not named]]
    names = table.values(named)
    has_name, has_values = is_filled(names), np.asarray(is_filled(block).any(axis=1))
    keep = has_name | has_values
    last = next((row for row in np.flatnonzero(has_values)[::-1] if any(map(is_number, block[row]))), -1)

    def leave_out(row: int, code: str, text: str) -> None:
        keep[row] = False
        shown = next(text_of(value) for value in (names[row], *block[row]) if value is not None)
        log.note(code, table.cell(named, row), text.format(shown[:60]))

    labels = {name for name in set(names.tolist()) if isinstance(name, str) and _may_be_label(name, named.text)}
    suspects = [row for row, name in enumerate(names.tolist()) if name in labels] if labels else []
    if last >= 0 and not has_name[last]:
        suspects.append(last)
    for row in suspects:
        text = text_of(names[row])
        if text == named.text and text and not any(map(is_number, block[row])):
            keep[row] = False  # the header again, from a printed page
        elif not is_known(text) and _is_total_row(text, block, keep, row, row >= last):
            leave_out(row, "total_row", _("The row “{}” looks like a total and was left out."))
    after_table = False
    for row in np.flatnonzero(~has_values | (np.arange(len(keep)) >= last)).tolist():
        if row > last >= 0:
            after_table |= not keep[row - 1] or grid.row_at[table.rows[row]] - grid.row_at[table.rows[row - 1]] > 1
        text = text_of(names[row])
        is_remark = not has_values[row] and (row in captions or bool(_REMARK.search(fold(text))))
        is_footnote = row > last >= 0 and (after_table or (text.count(" ") >= 3 and not has_values[row]))
        if keep[row] and row != last and (is_remark or is_footnote) and not is_known(text):
            leave_out(row, "footnote", _("The row “{}” looks like a note and was left out."))
    table = replace(table, rows=table.rows[keep])
    _warn_hidden(table, used, log)
    return table


def _may_be_label(name: str, header: str) -> bool:
    lowered = name.lower()
    return name == header or "tota" in lowered or (len(name) < 9 and is_total(name.strip()))


def _is_total_row(text: str, block: Objects, keep: Flags, row: int, is_last: bool) -> bool:
    if text and not (is_total(text) or _PART_TOTAL.search(fold(text))):
        return False
    if (is_total(text) and is_last) or fold(text).startswith("subtotal") or not any(map(is_number, block[row])):
        return True
    # "Total Care" may be a product. It is a total only if it adds up the rows above it.
    since = max(np.flatnonzero(~keep[:row]), default=-1) + 1
    for column in np.flatnonzero(is_filled(block[row])):
        total = _plain(block[row, column])
        for start in {0, since}:
            above = [_plain(value) for value in block[start:row, column][keep[start:row]] if value is not None]
            if total and len(above) > (not is_total(text)) and abs(sum(above) - total) <= 1e-6 * abs(total):
                return bool(text) or (
                    len(above) > 1 and not any(isinstance(v, str) and not is_number(v) for v in block[row])
                )
    return False


def _plain(value: object) -> float:
    typed = parse(text_of(value))
    return typed.value if typed else 0.0


def _filled_across(table: Table, named: Header, used: list[Header]) -> tuple[Table, set[int]]:
    """A value merged over several columns holds in each. One merged from the name's column is a caption."""
    captions = set()
    if table.grid.marks.merges and len(table):
        columns = {header.column for header in used}
        for rows, span in table.grid.merges():
            covered = [column for column in range(span.start + 1, span.stop) if column in columns]
            if rows.start < table.rows[0] or not covered:
                continue
            if span.start <= named.column < span.stop:
                captions |= set(range(rows.start - table.rows[0], rows.stop - table.rows[0]))
            elif span.start in columns:
                table.grid.cells[rows, covered] = table.grid.cells[rows.start, span.start]
    return table, captions


def _warn_hidden(table: Table, used: list[Header], log: Log) -> None:
    grid, marks = table.grid, table.grid.marks
    lines, fields = (
        (marks.hidden_columns, marks.hidden_rows) if grid.across else (marks.hidden_rows, marks.hidden_columns)
    )
    hidden = np.flatnonzero(np.isin(grid.row_at[table.rows], list(lines)))
    if len(hidden):
        text = _(
            "Hidden or filtered entries were read like the rest ({} of them). Delete any that should not count.",
            number(len(hidden)),
        )
        log.warning("hidden", table.cell(used[0], int(hidden[0])), text)
    if unseen := [
        header for header in used if grid.column_at[header.column] in fields and is_filled(table.values(header)).any()
    ]:
        log.warning(
            "hidden",
            unseen[0].cell,
            _("Hidden, but read like the rest: {}.", listed([header.text for header in unseen])),
        )
    if marks.hidden and len(table):
        log.warning("hidden", Cell(grid.name), _("Hidden, but read like the rest: {}.", grid.name))
