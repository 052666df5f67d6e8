"""What Usage and Mixes share: each comes as a list with three headers, or as a grid of the user's own names."""

from mixsheet.i18n import _, listed
from mixsheet.schema import Sheet
from mixsheet.workbook.cells import Fault, is_filled
from mixsheet.workbook.names import Roster
from mixsheet.workbook.reading import Reading, recogniser
from mixsheet.workbook.tables import Table, find_header, is_total


def list_table(reading: Reading, sheet: Sheet, anchor: str) -> Table | None:
    grid = reading.grid(sheet)
    table = find_header(grid, recogniser(sheet), anchor) if grid else None
    return table if table is not None and len(table.known) == len(sheet.columns) else None


def named_columns(
    reading: Reading, table: Table, anchor: str, roster: Roster, home: Sheet, side: Roster | None = None
) -> Table:
    """A grid's entries. Numbers under a name that is not on the roster are refused, never skipped."""
    used = [
        *table.known.values(),
        *(h for h in table.others if h.text and not is_total(h.text) and table.has_numbers(h)),
    ]
    table = reading.entries(table, anchor, used, side)
    own = []
    for header in table.others:
        if header.meaning or isinstance(header.value, Fault) or not is_filled(table.values(header)).any():
            continue
        if is_total(header.text) or not table.has_numbers(header):
            own += [header] if header.text else []
        elif header.text:
            reading.unknown(header.text, header.cell, roster, home)
        else:
            reading.refuse_headless(table, header)
    if own:
        reading.log.note(
            "own_column", own[0].cell, _("Left alone, as your own: {}.", listed([f"“{h.text}”" for h in own], 20))
        )
    return table
