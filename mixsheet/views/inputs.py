"""Inputs: what each column was read as, in which unit, and what was left out."""

from mixsheet.i18n import _, number
from mixsheet.problem.record import ColumnRead, LeftOut
from mixsheet.views.book import Book
from mixsheet.views.page import Col, Page
from mixsheet.views.styles import As

WIDTHS = (20, 28, 28, 20, 34)
MAX_LINES = 1000  # of each table


def write(book: Book, page: Page) -> None:
    inputs = book.result.problem.inputs
    page.title(_("Inputs"))
    page.remark(_("How the input was read. Every figure in this workbook is in the units shown here."))
    page.heading(_("What was read"))
    _read(page, inputs.read[:MAX_LINES])
    _count_the_rest(page, len(inputs.read))
    page.heading(_("What was left out"))
    if inputs.left_out:
        _left_out(page, inputs.left_out[:MAX_LINES])
        _count_the_rest(page, len(inputs.left_out))
    else:
        page.paragraph(_("Nothing."))


def _read(page: Page, lines: list[ColumnRead]) -> None:
    conversions = [line.conversion for line in lines]
    page.table(
        Col(_("Where"), [str(line.cell) for line in lines], As.PROSE, width=WIDTHS[0]),
        Col(_("Heading"), [line.heading for line in lines], As.PROSE, width=WIDTHS[1]),
        Col(_("Read as"), [line.read_as for line in lines], As.PROSE, width=WIDTHS[2]),
        Col(_("Unit"), [line.unit for line in lines], As.PROSE, width=WIDTHS[3]),
        Col(_("Conversion"), conversions, As.PROSE, width=WIDTHS[4]) if any(conversions) else None,
    )


def _left_out(page: Page, lines: list[LeftOut]) -> None:
    page.table(
        Col(_("Where"), [str(line.cell) for line in lines], As.PROSE, width=WIDTHS[0]),
        Col(_("What"), [line.what for line in lines], As.PROSE, width=WIDTHS[1]),
        Col(_("Why"), [line.reason for line in lines], As.PROSE, width=WIDTHS[2]),
    )


def _count_the_rest(page: Page, count: int) -> None:
    if count > MAX_LINES:
        page.remark(_("… and {} more. “mixsheet check” lists them all.", number(count - MAX_LINES)))
