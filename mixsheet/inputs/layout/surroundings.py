"""What a sheet shows about its table without being part of it: titles, notes, and hidden or struck-through cells."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from mixsheet.i18n import _, listed, number
from mixsheet.inputs.cells import is_filled
from mixsheet.inputs.layout.figures import equal, figures_of, rounding_of
from mixsheet.inputs.layout.tables import Header, Table
from mixsheet.inputs.text.names import text_of
from mixsheet.inputs.units.remarks import Remarks
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem.record import Inputs

YEARS = range(2015, 2046)


def is_amount(value: object) -> bool:
    """Whether a stray cell is a number, and not a year."""
    figure = figures_of(np.array([value], dtype=object))[0]
    return not (isinstance(value, bool) or np.isnan(figure) or figure == 0 or figure in YEARS)


def read_titles(table: Table, log: Log, inputs: Inputs) -> None:
    """The rows above the headings."""
    grid = table.grid
    for row in range(table.top):
        columns = np.flatnonzero(is_filled(grid.cells[row])).tolist()
        if not columns:
            continue
        title = text_of(grid.cells[row, columns[0]])
        inputs.leave_out(grid.cell(row, columns[0]), title, _("Above the headings"))
        amounts = [column for column in columns if is_amount(grid.cells[row, column])]
        stray = next((column for column in amounts if not _sums_column(table, row, column)), None)
        if stray is not None:
            text = _(
                "The row “{}” stands above the headings, so its figures were left out. Move it into the table if it "
                "should count, or off this sheet if not.",
                title[:60],
            )
            log.warning(Code.LEFT_OUT, grid.cell(row, stray), text)


def _sums_column(table: Table, row: int, column: int) -> bool:
    shown = figures_of(table.grid.cells[row : row + 1, column])
    below = figures_of(table.grid.cells[table.rows, column])
    below = below[~np.isnan(below)]
    return bool(len(below) and equal(shown, np.array([below.sum(), below.mean()]), rounding_of(shown)).any())


def read_remarks(table: Table, rows: Iterable[int], remarks: Remarks) -> None:
    grid = table.grid
    for row in rows:
        for column in np.flatnonzero(is_filled(grid.cells[row])).tolist():
            remarks.read(text_of(grid.cells[row, column]), grid.cell(row, column))


def warn_of_table_beside(table: Table, log: Log) -> None:
    """After a blank column, a short list with labels of its own is another table, whose rows are not these."""
    grid = table.grid
    gaps = set((np.flatnonzero(np.diff(grid.column_at) > 1) + 1).tolist())
    for labels, header in pairwise(table.headers):
        if labels.column not in gaps or header not in table.known.values() or labels in table.known.values():
            continue
        has_label = is_filled(table.values(labels))
        is_a_list = not has_label.all() and (has_label == is_filled(table.values(header))).all()
        if is_a_list and table.has_numbers(header) and not table.has_numbers(labels):
            text = _(
                "“{}” was read as part of the table on its left, row by row. If it belongs with “{}”, move both to "
                "another sheet.",
                header.text,
                labels.text,
            )
            log.warning(Code.SECOND_TABLE, header.cell, text)


def warn_of_hidden(table: Table, used: list[Header], log: Log) -> None:
    grid = table.grid
    marks = grid.marks
    lines = marks.hidden_columns if grid.across else marks.hidden_rows
    fields = marks.hidden_rows if grid.across else marks.hidden_columns
    hidden = np.flatnonzero(np.isin(grid.row_at[table.rows], list(lines)))
    if len(hidden):
        text = _(
            "Hidden or filtered entries were read like the rest ({} of them). Delete any that should not count.",
            number(len(hidden)),
        )
        log.warning(Code.HIDDEN, table.cell(used[0], int(hidden[0])), text)
    unseen = [header for header in used if grid.column_at[header.column] in fields and table.is_used(header)]
    if unseen:
        headings = listed([header.text for header in unseen])
        log.warning(Code.HIDDEN, unseen[0].cell, _("Hidden, but read like the rest: {}.", headings))
    if marks.hidden and len(table):
        log.warning(Code.HIDDEN, Cell(grid.name), _("Hidden, but read like the rest: {}.", grid.name))


def warn_of_struck(table: Table, named: Header, used: list[Header], log: Log) -> None:
    """One warning for each entry or heading that is struck through."""
    grid = table.grid
    if not grid.marks.struck:
        return
    rows = {line: row for row, line in enumerate(grid.row_at[table.rows].tolist())}
    headers = {int(grid.column_at[header.column]): header for header in used}
    first_struck: dict[int, Header] = {}
    for line, field in sorted(place[::-1] if grid.across else place for place in grid.marks.struck):
        if line in rows and field in headers and table.values(headers[field])[rows[line]] is not None:
            first_struck.setdefault(rows[line], headers[field])
    names = table.values(named)
    for row, header in first_struck.items():
        warn_struck(text_of(names[row]), table.cell(header, row), log)
    struck = grid.struck_cells()
    for header in used:
        if header.cell in struck:
            warn_struck(header.text, header.cell, log)


def warn_struck(name: str, cell: Cell, log: Log) -> None:
    text = _("“{}” is struck through, but was read like the rest. Delete it if it should not count.", name[:60])
    log.warning(Code.STRUCK, cell, text)
