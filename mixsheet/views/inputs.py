"""Inputs: what each column was read as, in which unit, and what was left out."""

from mixsheet.i18n import _, number
from mixsheet.problem.record import ColumnRead, LeftOut
from mixsheet.views.document import Display, Page
from mixsheet.views.draft import Draft

MAX_ROWS = 1000  # of each table


def write(draft: Draft, page: Page) -> None:
    """Writes the record of the reading, which `mixsheet check` also prints."""
    inputs = draft.result.problem.inputs
    page.title(_("Inputs"))
    page.remark(_("How the input was read. Every figure in this workbook is in the units shown here."))
    page.heading(_("What was read"))
    _write_read(page, inputs.read[:MAX_ROWS])
    _count_the_rest(page, len(inputs.read))
    page.heading(_("What was left out"))
    if inputs.left_out:
        _write_left_out(page, inputs.left_out[:MAX_ROWS])
        _count_the_rest(page, len(inputs.left_out))
    else:
        page.paragraph(_("Nothing."))


def _write_read(page: Page, columns: list[ColumnRead]) -> None:
    table = page.table()
    table.add(_("Where"), [str(column.cell) for column in columns], Display.PROSE, width=20)
    table.add(_("Heading"), [column.heading for column in columns], Display.PROSE, width=28)
    table.add(_("Read as"), [column.read_as for column in columns], Display.PROSE, width=28)
    table.add(_("Unit"), [column.unit for column in columns], Display.PROSE, width=20)
    if any(column.conversion for column in columns):
        table.add(_("Conversion"), [column.conversion for column in columns], Display.PROSE, width=34)


def _write_left_out(page: Page, entries: list[LeftOut]) -> None:
    table = page.table()
    table.add(_("Where"), [str(entry.cell) for entry in entries], Display.PROSE, width=20)
    table.add(_("What"), [entry.what for entry in entries], Display.PROSE, width=28)
    table.add(_("Why"), [entry.reason for entry in entries], Display.PROSE, width=28)


def _count_the_rest(page: Page, count: int) -> None:
    if count > MAX_ROWS:
        page.remark(_("… and {count} more. “mixsheet check” lists them all.", count=number(count - MAX_ROWS)))
