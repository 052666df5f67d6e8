"""What Usage and Mixes share: each comes as a list with three headers, or as a grid of the user's own names."""

from mixsheet.inputs.cells import Fault
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.rows import SumDetection
from mixsheet.inputs.layout.sum_rows import is_total
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.text.names import NameIndex, is_marked_own
from mixsheet.problem.schema import Sheet


def grid_entries(
    reading: Reading,
    table: Table,
    sheet: Sheet,
    anchor: str,
    column_names: NameIndex,
    listed_on: Sheet,
    row_names: NameIndex | None = None,
) -> Table:
    """A grid without its totals and notes. Numbers under an unknown name are refused, never skipped.

    `anchor` is the key of the column that names the rows. `column_names` may head the other columns, and come from the
    sheet `listed_on`. `row_names` are the names that the rows should have, unless the grid itself introduces them.
    """
    used = list(table.known.values())
    used += [header for header in table.others if header.text and _holds_entries(table, header)]
    if row_names is None:
        # One mix may well be the sum of others, so only its name can show that a row is a total.
        table = reading.entries(table, anchor, used, sums=SumDetection.NAME)
    else:
        table = reading.entries(table, anchor, used, row_names.has, SumDetection.NAME_OR_ARITHMETIC)

    own_columns = []
    for header in table.others:
        if isinstance(header.value, Fault) or not table.is_used(header):
            continue
        if header.meaning or not _holds_entries(table, header):
            if header.text:
                own_columns.append(header)
        elif header.text:
            reading.unknown(header.text, header.cell, column_names, listed_on)
        else:
            reading.refuse_headless(table, header)
    reading.own_columns.report(table, sheet, own_columns, reading.products)
    reading.record_columns(table, sheet)
    return table


def _holds_entries(table: Table, header: Header) -> bool:
    """Whether a column has numbers, and is neither a total nor marked as the user's own."""
    if is_total(header.text) or is_marked_own(header.text):
        return False
    return table.has_numbers(header)
