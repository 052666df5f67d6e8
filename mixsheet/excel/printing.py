"""Sets a sheet up for A4 paper."""

import math
from itertools import pairwise
from typing import Any, NamedTuple

from mixsheet.common.theme import A4_PAPER, FOOTER
from mixsheet.excel.canvas import LINE_HEIGHT, Canvas
from mixsheet.excel.placement import PlacedPage
from mixsheet.views.document.pages import ChartRow


class Paper(NamedTuple):
    """The room within the margins, in points."""

    width: float
    height: float


PORTRAIT = Paper(523, 745)
LANDSCAPE = Paper(770, 500)
MAX_PORTRAIT_WIDTH = 135  # characters that stay legible when shrunk to one page's width
MAX_LANDSCAPE_WIDTH = 260
OPENING_ROWS = 3  # a title and its remarks, which never get a page to themselves
NEARLY_FULL = 0.7


def print_on_one_page(canvas: Canvas) -> None:
    """Shrinks the sheet until it fits."""
    _set_paper(canvas.sheet)
    canvas.sheet.set_portrait()
    canvas.sheet.fit_to_pages(1, 1)


def print_in_sections(canvas: Canvas, placed: PlacedPage) -> None:
    """Fits the sheet's width, and breaks its pages between tables and charts."""
    sheet = canvas.sheet
    _set_paper(sheet)
    characters = sum(canvas.widths)
    paper = PORTRAIT
    if characters > MAX_PORTRAIT_WIDTH:
        paper = LANDSCAPE
        sheet.set_landscape()
    pages_across = math.ceil(characters / MAX_LANDSCAPE_WIDTH)
    sheet.fit_to_pages(pages_across, 0)

    has_long_table = any(table.is_long for table, _area in placed.tables)
    if pages_across == 1 and not has_long_table:
        # A column takes 5.25 points for each character, and 3.75 of padding.
        sheet_width = characters * 5.25 + 3.75 * len(canvas.widths)
        # A sheet that is shrunk to fit the width gets more of its rows on a page, too.
        page_height = paper.height * max(sheet_width, paper.width) / paper.width
        sheet.set_h_pagebreaks(_page_breaks(canvas, placed, page_height))


def _set_paper(sheet: Any) -> None:
    sheet.set_paper(A4_PAPER)
    sheet.set_margins(left=0.5, right=0.5, top=0.55, bottom=0.65)
    sheet.set_footer(FOOTER)


def _page_breaks(canvas: Canvas, placed: PlacedPage, page_height: float) -> list[int]:
    """The rows that start a page, so that each table or chart stays whole and with its heading."""
    starts = [start for start in placed.section_starts if start > OPENING_ROWS]
    chart_rows = [row for block, row in placed.blocks if isinstance(block, ChartRow)]
    breaks = []
    used = 0.0
    for start, end in pairwise([0, *starts, placed.end]):
        height = sum(canvas.heights.get(row, LINE_HEIGHT) for row in range(start, end))
        overflows = used > 0 and used + height > page_height
        # A section longer than a page is cut anyway, so it may as well start here. A chart cannot be cut.
        has_chart = any(start <= row < end for row in chart_rows)
        is_worth_moving = has_chart or height <= page_height or used > NEARLY_FULL * page_height
        if overflows and is_worth_moving:
            breaks.append(start)
            used = 0.0
        used = (used + height) % page_height
    return breaks
