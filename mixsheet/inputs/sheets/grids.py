"""What Usage and Mixes share: each comes as a list with three headers, or as a grid of the user's own names."""

from mixsheet.inputs.cells import Fault
from mixsheet.inputs.context import Reading, recogniser
from mixsheet.inputs.layout.rows import Sums
from mixsheet.inputs.layout.sum_rows import is_total
from mixsheet.inputs.layout.tables import Header, Table, find_header
from mixsheet.inputs.text.names import NameIndex, is_marked_own
from mixsheet.problem.schema import Sheet


def list_table(reading: Reading, sheet: Sheet, anchor: str) -> Table | None:
    grid = reading.grid(sheet)
    table = find_header(grid, recogniser(sheet), anchor) if grid else None
    return table if table is not None and len(table.known) == len(sheet.columns) else None


def named_columns(
    reading: Reading,
    table: Table,
    sheet: Sheet,
    anchor: str,
    across: NameIndex,
    home: Sheet,
    down: NameIndex | None = None,
) -> Table:
    """A grid's entries. Numbers under a name that is not on the sheet `home` are refused, never skipped."""

    def holds_entries(header: Header) -> bool:
        return not (is_total(header.text) or is_marked_own(header.text)) and table.has_numbers(header)

    used = [*table.known.values(), *(header for header in table.others if header.text and holds_entries(header))]
    if down:
        table = reading.entries(table, anchor, used, down.has, Sums.NAME_OR_ARITHMETIC)
    else:  # one mix may well be the sum of others
        table = reading.entries(table, anchor, used, sums=Sums.NAME)
    own = []
    for header in table.others:
        if isinstance(header.value, Fault) or not table.is_used(header):
            continue
        if header.meaning or not holds_entries(header):
            own += [header] if header.text else []
        elif header.text:
            reading.unknown(header.text, header.cell, across, home)
        else:
            reading.refuse_headless(table, header)
    reading.own_columns.report(table, sheet, own)
    reading.record_columns(table, sheet)
    return table
