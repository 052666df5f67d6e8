"""What a sheet shows about its table without being part of it: titles, notes, and hidden or struck-through cells."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from mixsheet.i18n import _, listed, number
from mixsheet.inputs.cells import Grid, is_filled
from mixsheet.inputs.layout.figures import equal, figures_of, rounding_of
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.text.names import text_of
from mixsheet.inputs.units.remarks import Remarks
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem.record import Inputs

YEARS = range(2015, 2046)  # a stray number among these is taken for a year
MAX_QUOTED = 60  # the characters of a row's name that a message quotes


def is_amount(value: object) -> bool:
    """Whether a stray cell is a number that could matter: neither 0 nor a year."""
    if isinstance(value, bool):
        return False
    figure = figures_of(np.array([value], dtype=object))[0]
    return not (np.isnan(figure) or figure == 0 or figure in YEARS)


def read_titles(table: Table, log: Log, inputs: Inputs) -> None:
    """Record the rows above the headings as left out, and warn of any that holds an amount."""
    grid = table.grid
    for row in range(table.top):
        columns = _filled_columns(grid, row)
        if not columns:
            continue
        title = text_of(grid.cells[row, columns[0]])
        inputs.leave_out(grid.cell(row, columns[0]), title, _("Above the headings"))
        for column in columns:
            if is_amount(grid.cells[row, column]) and not _sums_its_column(table, row, column):
                text = _(
                    "The row “{name}” stands above the headings, so its figures were left out. Move it into the table "
                    "if it should count, or off this sheet if not.",
                    name=title[:MAX_QUOTED],
                )
                log.warning(Code.LEFT_OUT, grid.cell(row, column), text)
                break


def _filled_columns(grid: Grid, row: int) -> list[int]:
    return np.flatnonzero(is_filled(grid.cells[row])).tolist()


def _sums_its_column(table: Table, row: int, column: int) -> bool:
    """Whether a cell above the headings is the sum or the average of the entries below it."""
    shown = figures_of(table.grid.cells[[row], column])
    below = figures_of(table.grid.cells[table.rows, column])
    below = below[~np.isnan(below)]
    if not len(below):
        return False
    sum_and_average = np.array([below.sum(), below.mean()])
    return bool(equal(shown, sum_and_average, rounding_of(shown)).any())


def read_remarks(table: Table, rows: Iterable[int], remarks: Remarks) -> None:
    """Search these rows of the grid for remarks on units, such as "Prices in thousands"."""
    grid = table.grid
    for row in rows:
        for column in _filled_columns(grid, row):
            remarks.read(text_of(grid.cells[row, column]), grid.cell(row, column))


def warn_of_table_beside(table: Table, log: Log) -> None:
    """After a blank column, a short list with labels of its own is another table, whose rows are not these."""
    steps = np.diff(table.grid.column_at)
    before_gaps = np.flatnonzero(steps > 1)
    after_gaps = set((before_gaps + 1).tolist())
    known = table.known.values()
    for left, right in pairwise(table.headers):
        if left.column not in after_gaps or left in known or right not in known:
            continue
        if _is_short_list(table, labels=left, amounts=right):
            text = _(
                "“{heading}” was read as part of the table on its left, row by row. If it belongs with "
                "“{other_heading}”, move both to another sheet.",
                heading=right.text,
                other_heading=left.text,
            )
            log.warning(Code.SECOND_TABLE, right.cell, text)


def _is_short_list(table: Table, labels: Header, amounts: Header) -> bool:
    """Whether a column of text and one of numbers fill the same rows, and those are not all the table's."""
    has_label = is_filled(table.values(labels))
    has_amount = is_filled(table.values(amounts))
    if has_label.all() or (has_label != has_amount).any():
        return False
    return table.has_numbers(amounts) and not table.has_numbers(labels)


def warn_of_hidden(table: Table, used: list[Header], log: Log) -> None:
    """Warn of hidden entries, hidden columns among `used`, and a hidden sheet. All are read as if they showed."""
    grid = table.grid
    if grid.across:
        hidden_rows = grid.marks.hidden_columns
        hidden_columns = grid.marks.hidden_rows
    else:
        hidden_rows = grid.marks.hidden_rows
        hidden_columns = grid.marks.hidden_columns

    is_hidden = np.isin(grid.row_at[table.rows], list(hidden_rows))
    hidden_entries = np.flatnonzero(is_hidden)
    if len(hidden_entries):
        text = _(
            "Hidden or filtered entries were read like the rest ({count} of them). Delete any that should not count.",
            count=number(len(hidden_entries)),
        )
        log.warning(Code.HIDDEN, table.cell(used[0], int(hidden_entries[0])), text)

    hidden_headers = [header for header in used if grid.column_at[header.column] in hidden_columns]
    hidden_headers = [header for header in hidden_headers if table.is_used(header)]
    if hidden_headers:
        headings = listed([header.text for header in hidden_headers])
        log.warning(Code.HIDDEN, hidden_headers[0].cell, _("Hidden, but read like the rest: {names}.", names=headings))

    if grid.marks.hidden and len(table):
        log.warning(Code.HIDDEN, Cell(grid.name), _("Hidden, but read like the rest: {names}.", names=grid.name))


def warn_of_struck(table: Table, name_header: Header, used: list[Header], log: Log) -> None:
    """One warning for each entry or heading that is struck through."""
    if not table.grid.marks.struck:
        return
    for row, header in _struck_entries(table, used).items():
        name = text_of(table.value(name_header, row))
        warn_struck(name, table.cell(header, row), log)
    struck_cells = table.grid.struck_cells()
    for header in used:
        if header.cell in struck_cells:
            warn_struck(header.text, header.cell, log)


def _struck_entries(table: Table, used: list[Header]) -> dict[int, Header]:
    """For each row of the table that has a struck-through value, the header of the first such value."""
    grid = table.grid
    places = grid.marks.struck
    if grid.across:
        places = {(column, row) for row, column in places}
    row_of = {sheet_row: row for row, sheet_row in enumerate(grid.row_at[table.rows].tolist())}
    header_of = {int(grid.column_at[header.column]): header for header in used}

    first_struck: dict[int, Header] = {}
    for sheet_row, sheet_column in sorted(places):
        row = row_of.get(sheet_row)
        header = header_of.get(sheet_column)
        if row is not None and header is not None and table.value(header, row) is not None:
            first_struck.setdefault(row, header)
    return first_struck


def warn_struck(name: str, cell: Cell, log: Log) -> None:
    """Warn that striking something through does not keep it out of the plan."""
    text = _(
        "“{name}” is struck through, but was read like the rest. Delete it if it should not count.",
        name=name[:MAX_QUOTED],
    )
    log.warning(Code.STRUCK, cell, text)
