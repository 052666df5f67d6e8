"""The template's opening sheet: the steps, a small filled example, and a link to each sheet."""

from collections.abc import Callable, Sequence
from typing import Any

from xlsxwriter.utility import quote_sheetname

from mixsheet.common.theme import ACCENT, RULE, TINT, as_text
from mixsheet.i18n import _
from mixsheet.problem import schema
from mixsheet.problem.schema import Sheet

WIDTHS = (17, 14, 13, 14, 13, 14, 15)
LAST = len(WIDTHS) - 1
LETTERS_PER_LINE = 85
Rows = list[list[str | float]]


def example() -> dict[Sheet, Rows]:
    """A made-up joinery. Its saw is given as a run rate."""
    workshop = _("Workshop")
    saw = _("Saw")
    resources: Rows = [
        [schema.RESOURCES[key].label for key in ("name", "capacity", "unit")],
        [workshop, 100, "h"],
        [saw, 12, "h"],
    ]
    headings = [schema.PRODUCTS[key].label for key in ("name", "price", "cost", "max_sales")]
    products: Rows = [
        [*headings, workshop, f"{saw} ({_('units/h')})"],
        [_("Desk"), 200, 120, 20, 4, 2],
        [_("Shelf"), 70, 40, 50, 1, 10],
        [_("Bench"), 40, 25, _("unlimited"), 1, 5],
    ]
    return {schema.RESOURCES: resources, schema.PRODUCTS: products}


class StartPage:
    def __init__(self, page: Any, style: Callable[..., Any]) -> None:
        self.page = page
        self.style = style
        self.row = 2

    def write(self, about: str, sheets: Sequence[Sheet], full: bool) -> None:
        self.page.hide_gridlines(2)
        for column, width in enumerate(WIDTHS):
            self.page.set_column(column, column, width)
        title = self.style(bold=True, font_size=18, font_color=ACCENT)
        self.page.write_string(0, 0, _("Which products should we make, and how many?"), title)
        if about:
            self._paragraph(_("This workbook"), about)
        for count, step in enumerate(_steps(), 1):
            self._paragraph(_("Step {}", count), step)
        self._example()
        for at, remark in enumerate(_remarks(full)):
            self._paragraph("" if at else _("Good to know"), remark)
        self.row += 1
        for sheet in sheets:
            self._link(sheet)

    def _across(self, words: str, style: Any) -> None:
        self.page.merge_range(self.row, 1, self.row, LAST, "", style)
        self.page.write_string(self.row, 1, as_text(words), style)

    def _paragraph(self, label: str, words: str) -> None:
        self.page.write_string(self.row, 0, label, self.style(bold=True, font_color=ACCENT, valign="top"))
        self._across(words, self.style(text_wrap=True, valign="top"))
        self.page.set_row(self.row, 15 * (len(words) // LETTERS_PER_LINE + 1) + 7)
        self.row += 1

    def _example(self) -> None:
        self._paragraph(
            _("Example"),
            _("A desk takes 4 hours in the workshop, and the saw cuts 2 desks an hour. Nothing on this sheet is read."),
        )
        for sheet, rows in example().items():
            self.page.write_string(self.row, 0, sheet.label, self.style(italic=True, indent=1))
            for at, cells in enumerate(rows):
                look = {"bottom": 1, "bottom_color": RULE} if at else {"bold": True, "bg_color": TINT}
                for column, value in enumerate(cells, 1):
                    style = self.style(align="left" if column == 1 else "right", shrink=True, **look)
                    self.page.write(self.row, column, value, style)
                self.row += 1
            self.row += 1

    def _link(self, sheet: Sheet) -> None:
        link = self.style(font_color=ACCENT, underline=1, bg_color=TINT)
        self.page.write_url(self.row, 0, f"internal:{quote_sheetname(sheet.label)}!A1", link, sheet.label)
        self._across(_(sheet.help), self.style(bg_color=TINT, shrink=True))
        self.page.set_row(self.row, 19)
        self.row += 1


def _steps() -> list[str]:
    return [
        _("On Resources, list what is scarce, how much of each you have, and its unit."),
        _(
            "On Products, give each product a price and a variable cost. The columns on the right take their "
            "headings from Resources, row by row, so do not sort that sheet afterwards. Under each, type how much "
            "one unit takes."
        ),
        _("On Settings, type the fixed costs, so that break-even can be worked out."),
        _("Save, and run: mixsheet solve followed by this file's name. The results appear beside it."),
    ]


def _remarks(full: bool) -> list[str]:
    remarks = [
        _("Use one span of time throughout: sales, capacities and fixed costs all for a month, say."),
        _("For a speed, or usage in another unit, type over the heading: Saw (units/h), Workshop (min)."),
        _("A blank means “not given”. Point at a heading for help. Start a heading of your own with “Note:”."),
    ]
    if not full:
        remarks.append(_("For whole units, overtime, rules, scenarios and more, run: mixsheet template --full"))
    return remarks
