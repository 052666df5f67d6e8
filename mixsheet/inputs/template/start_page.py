"""The template's opening sheet: the steps, a small filled example, and a link to each sheet."""

from collections.abc import Callable, Sequence
from typing import Any

from xlsxwriter.utility import quote_sheetname

from mixsheet.common.theme import ACCENT, MUTED, RULE, TINT, as_text
from mixsheet.i18n import _
from mixsheet.inputs.workbook_format import FORMAT_LABEL
from mixsheet.problem import schema
from mixsheet.problem.schema import Sheet

COLUMN_WIDTHS = (17, 14, 13, 14, 13, 14, 15)  # in characters: the labels, then the columns of the example
LAST_COLUMN = len(COLUMN_WIDTHS) - 1
FIRST_ROW_UNDER_TITLE = 2
# Excel does not fit the height of a merged cell to its text, so that is estimated. Heights are in points.
LETTERS_PER_LINE = 85
LINE_HEIGHT = 15
PARAGRAPH_SPACING = 7
LINK_HEIGHT = 19

ExampleRow = list[str | float]


def example() -> dict[Sheet, list[ExampleRow]]:
    """A made-up joinery, each sheet with its headings first. Its saw is given as a run rate."""
    workshop = _("Workshop")
    saw = _("Saw")
    resources: list[ExampleRow] = [
        [schema.RESOURCES[key].label for key in ("name", "capacity", "unit")],
        [workshop, 100, "h"],
        [saw, 12, "h"],
    ]
    headings = [schema.PRODUCTS[key].label for key in ("name", "price", "cost", "max_sales")]
    products: list[ExampleRow] = [
        [*headings, workshop, f"{saw} ({_('units/h')})"],
        [_("Desk"), 200, 120, 20, 4, 2],
        [_("Shelf"), 70, 40, 50, 1, 10],
        [_("Bench"), 40, 25, _("unlimited"), 1, 5],
    ]
    return {schema.RESOURCES: resources, schema.PRODUCTS: products}


class StartPage:
    """Writes the opening sheet from the top down, with labels in the first column and text across the others.

    `page` is XlsxWriter's worksheet, and `style` makes a cell format from its properties.
    """

    def __init__(self, page: Any, style: Callable[..., Any]) -> None:
        self.page = page
        self.style = style
        self.row = FIRST_ROW_UNDER_TITLE  # the next one to write

    def write(self, about: str, sheets: Sequence[Sheet], full: bool) -> None:
        """`about` describes a sample or an import, and `full` says whether this is the full template."""
        self.page.hide_gridlines(2)  # both on screen and in print
        for column, width in enumerate(COLUMN_WIDTHS):
            self.page.set_column(column, column, width)
        title_style = self.style(bold=True, font_size=18, font_color=ACCENT)
        self.page.write_string(0, 0, _("Which products should we make, and how many?"), title_style)
        if about:
            self._write_paragraph(_("This workbook"), about)
        for number, step in enumerate(_steps(), start=1):
            self._write_paragraph(_("Step {number}", number=number), step)
        self._write_example()

        first_remark, *other_remarks = _remarks(full)
        self._write_paragraph(_("Good to know"), first_remark)
        for remark in other_remarks:
            self._write_paragraph("", remark)
        self.row += 1
        for sheet in sheets:
            self._write_link(sheet)
        self._write_format()

    def _write_across(self, text: str, style: Any) -> None:
        """Write in one merged cell, to the right of the label."""
        self.page.merge_range(self.row, 1, self.row, LAST_COLUMN, "", style)
        self.page.write_string(self.row, 1, as_text(text), style)

    def _write_paragraph(self, label: str, text: str) -> None:
        self.page.write_string(self.row, 0, label, self.style(bold=True, font_color=ACCENT, valign="top"))
        self._write_across(text, self.style(text_wrap=True, valign="top"))
        lines = len(text) // LETTERS_PER_LINE + 1
        self.page.set_row(self.row, lines * LINE_HEIGHT + PARAGRAPH_SPACING)
        self.row += 1

    def _write_example(self) -> None:
        self._write_paragraph(
            _("Example"),
            _("A desk takes 4 hours in the workshop, and the saw cuts 2 desks an hour. This example is not read."),
        )
        for sheet, rows in example().items():
            headings, *entries = rows
            self.page.write_string(self.row, 0, sheet.label, self.style(italic=True, indent=1))
            self._write_example_row(headings, bold=True, bg_color=TINT)
            for entry in entries:
                self._write_example_row(entry, bottom=1, bottom_color=RULE)
            self.row += 1

    def _write_example_row(self, values: ExampleRow, **look: object) -> None:
        for column, value in enumerate(values, start=1):
            align = "left" if column == 1 else "right"
            self.page.write(self.row, column, value, self.style(align=align, shrink=True, **look))
        self.row += 1

    def _write_format(self) -> None:
        """The mark by which `workbook_format` knows which names this template had."""
        self.row += 1
        style = self.style(font_color=MUTED, align="left")
        self.page.write_string(self.row, 0, FORMAT_LABEL.label, style)
        self.page.write_number(self.row, 1, schema.FORMAT, style)

    def _write_link(self, sheet: Sheet) -> None:
        link_style = self.style(font_color=ACCENT, underline=1, bg_color=TINT)
        self.page.write_url(self.row, 0, f"internal:{quote_sheetname(sheet.label)}!A1", link_style, sheet.label)
        self._write_across(_(sheet.help), self.style(bg_color=TINT, shrink=True))
        self.page.set_row(self.row, LINK_HEIGHT)
        self.row += 1


def set_up_advice() -> str:
    """How to give a set-up time. It has no column of its own in the template, since its heading names a resource."""
    return _(
        "For what a set-up takes, once in each period of making, head a column of Products or Routes with the "
        "resource's name and “set-up”: Press set-up."
    )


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
    if full:
        remarks.append(set_up_advice())
        remarks.append(_("Only Products is required. Leave blank any sheet or column that you do not need."))
    else:
        remarks.append(_("For whole units, overtime, rules, scenarios and more, run: mixsheet template --full"))
    return remarks
