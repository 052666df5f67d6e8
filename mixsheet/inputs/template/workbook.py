"""Writes the input workbook from the schema: blank, or filled with a sample or an imported model."""

import io
from collections.abc import Sequence
from datetime import datetime
from typing import Any

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_range

from mixsheet.common.theme import A4_PAPER, ACCENT, FONT, FOOTER, INK, INPUT_COLOUR, MUTED, RULE, TINT, WHITE, as_text
from mixsheet.i18n import _
from mixsheet.inputs.cells import Percent
from mixsheet.inputs.template import validation
from mixsheet.inputs.template.filling import ColumnKey, Entry, Filling, NamedColumn
from mixsheet.inputs.template.start_page import StartPage, set_up_advice
from mixsheet.problem import schema
from mixsheet.problem.schema import Column, Kind, Sheet, Term

# Resources comes before Products, whose headings it fills in.
_FIRST_SHEETS = (schema.SETTINGS, schema.RESOURCES, schema.PRODUCTS)
SHEET_ORDER = _FIRST_SHEETS + tuple(sheet for sheet in schema.SHEETS if sheet not in _FIRST_SHEETS)
_SHEETS_WITH_USAGE = (schema.PRODUCTS, schema.ROUTES)  # they have a column for each resource
# Outside the full template, these have only their basic columns and those that are filled.
_SHORTENED_SHEETS = (schema.PRODUCTS, schema.RESOURCES, *schema.SUPPLY_SHEETS, schema.PRICE_POINTS)
FIXED_DATE = datetime(2000, 1, 1)  # of creation, so that every run writes the same bytes

# Empty columns for the user to name, on a sheet that has no named ones yet.
SPARE_COLUMNS = 3
SPARE_RESOURCE_COLUMNS = 6

NAME_CELLS = "A1:B1048576"  # the first two columns

TEXT_FORMAT = "@"
PERCENT_FORMAT = "0.0%"
MONEY_FORMAT = "#,##0.00"

# Widths are in characters.
NUMBER_WIDTH = 13.5
WIDE_NUMBER_WIDTH = 18
MAX_NARROW_HEADING = 31  # a longer one needs the wide column to fit on three lines
MIN_TEXT_WIDTH = 14
MIN_NAME_WIDTH = 24
MAX_TEXT_WIDTH = 60
TEXT_PADDING = 4
MAX_OWN_COLUMN_WIDTH = 40
OWN_HEADING_PADDING = 5
SETTINGS_WIDTHS = (22, 30, 88)  # name, value, meaning
ORIGIN_WIDTH = 30
ORIGIN_COLUMNS = 4

# Heights are in points.
SETTING_HEIGHT = 19
TWO_LINE_HEIGHT = 34
THREE_LINE_HEIGHT = 48
MAX_TWO_LINE_HEADING = 23  # characters
_THREE_LINE_SHEETS = (schema.PRODUCTS, schema.ROUTES, schema.MARKETS)  # their headings have units

# The box of a heading's comment, in pixels.
COMMENT_WIDTH = 260
COMMENT_HEIGHT = 140
LONG_COMMENT_HEIGHT = 220
MAX_SHORT_COMMENT = 240  # characters


def render(filling: Filling | None = None, full: bool = False) -> bytes:
    """The workbook as an .xlsx file. It has the basic sheets and columns and those that are filled; if `full`, all."""
    content = io.BytesIO()
    options = {"in_memory": True, "default_format_properties": {"font_name": FONT}}
    with xlsxwriter.Workbook(content, options) as workbook:
        workbook.set_properties({"created": FIXED_DATE})
        _Writer(workbook, filling or Filling(), full).write()
    return content.getvalue()


class _Writer:
    """Writes one workbook. A `page` is XlsxWriter's worksheet, and a `sheet` is the schema's description of it."""

    def __init__(self, workbook: Any, filling: Filling, full: bool) -> None:
        self.workbook = workbook
        self.filling = filling
        self.full = full

    def write(self) -> None:
        """Write the opening sheet, then the sheets to fill in, then where an import came from."""
        sheets = [sheet for sheet in SHEET_ORDER if self._is_always_shown(sheet) or sheet.key in self.filling.sheets]
        start_page = StartPage(self._add_page(_("Start here"), landscape=False), self._style)
        start_page.write(self.filling.about, sheets, self.full)
        for sheet in sheets:
            page = self._add_page(sheet.label)
            page.freeze_panes(1, 1)
            page.repeat_rows(0)
            if sheet is schema.SETTINGS:
                self._write_settings(page)
            else:
                self._write_table(page, sheet)
        if self.filling.origin:
            self._write_origin(self._add_page(_("Imported from")))

    def _is_always_shown(self, part: Sheet | Column) -> bool:
        """Whether this sheet or column is written even with nothing in it."""
        if self.full or part is schema.SETTINGS:
            return True
        return part.basic and not self.filling.is_trimmed

    def _style(self, **properties: Any) -> Any:
        """A cell format: the template's usual font and colour, with these properties on top."""
        usual = {"font_name": FONT, "font_color": INK, "valign": "vcenter"}
        return self.workbook.add_format(usual | properties)

    def _add_page(self, name: str, landscape: bool = True) -> Any:
        """A new worksheet, set to print one page wide."""
        page = self.workbook.add_worksheet(name)
        page.set_paper(A4_PAPER)
        page.fit_to_pages(1, 0)
        page.set_footer(FOOTER)
        if landscape:
            page.set_landscape()
        return page

    def _write_origin(self, page: Any) -> None:
        page.set_column(0, ORIGIN_COLUMNS - 1, ORIGIN_WIDTH)
        heading_style = self._style(bold=True, bg_color=TINT)
        for row, line in enumerate(self.filling.origin):
            style = heading_style if row == 0 else None
            for at, text in enumerate(line):
                page.write_string(row, at, as_text(text), style)

    def _write_heading(
        self, page: Any, at: int, text: str, advice: str, align: str = "left", is_own: bool = False, formula: str = ""
    ) -> None:
        """A heading with its advice as a comment. One that the user is to name (`is_own`) has lighter colours."""
        look = {"bold": True, "text_wrap": True, "align": align, "indent": 1}
        if is_own:
            look.update(bg_color=TINT, font_color=ACCENT)
        else:
            look.update(bg_color=ACCENT, font_color=WHITE)
        if formula:
            # This one is not formatted as text: Excel would show the formula itself, once it is edited.
            page.write_formula(0, at, formula, self._style(**look), text)
        else:
            page.write_string(0, at, as_text(text), self._style(num_format=TEXT_FORMAT, **look))
        page.write_comment(0, at, advice, _comment_box(advice))
        if len(text) > MAX_TWO_LINE_HEADING or page.name in [sheet.label for sheet in _THREE_LINE_SHEETS]:
            page.set_row(0, THREE_LINE_HEIGHT)
        else:
            page.set_row(0, TWO_LINE_HEIGHT)

    def _write_value(self, page: Any, row: int, at: int, value: object, style: Any = None) -> None:
        """One value of the filling. With no `style`, it takes that of its column, unless it is a percentage."""
        if style is None and isinstance(value, Percent):
            style = self._style(num_format=PERCENT_FORMAT, indent=1, align="right")
        if isinstance(value, int | float):
            page.write_number(row, at, value, style)
        elif value is not None:
            page.write_string(row, at, as_text(_text_of(value)), style)
        elif style is not None:
            page.write_blank(row, at, None, style)

    def _write_settings(self, page: Any) -> None:
        """A row for each setting: its name, a box for its value, and what it means."""
        for at, width in enumerate(SETTINGS_WIDTHS):
            page.set_column(at, at, width)
        _allow_numbers_as_text(page, schema.SETTINGS.columns)
        for at, column in enumerate(schema.SETTINGS.columns):
            self._write_heading(page, at, column.label, _(column.help))
        self._write_heading(page, 2, _("What it means"), _(schema.SETTINGS.help))

        values = self.filling.settings
        shown = [setting for setting in schema.SETTING_ROWS if self.full or setting.basic or setting.key in values]
        for row, setting in enumerate(shown, start=1):
            page.set_row(row, SETTING_HEIGHT)
            page.write_string(row, 0, setting.label, self._style(indent=1))
            self._write_value(page, row, 1, values.get(setting.key), self._input_box_style(setting))
            page.write_string(row, 2, _(setting.help), self._style(font_color=MUTED, indent=1))
            validation.check_values(page, validation.one_cell(row, 1), setting)

    def _input_box_style(self, setting: Column) -> Any:
        number_formats = {Kind.RATE: PERCENT_FORMAT, Kind.MONEY: MONEY_FORMAT}
        return self._style(
            num_format=number_formats.get(setting.kind, TEXT_FORMAT),
            align="left",
            indent=1,
            border=1,
            border_color=RULE,
            bg_color=INPUT_COLOUR,
            shrink=True,
        )

    def _write_table(self, page: Any, sheet: Sheet) -> None:
        """The columns of the schema, then those that the user names, with the filling's entries below."""
        entries = self.filling.sheets.get(sheet.key, [])
        filled_keys = _keys_of(entries)
        own_columns = [key for key in filled_keys if isinstance(key, NamedColumn)]
        columns = self._shown_columns(sheet, filled_keys)
        if sheet is schema.MIXES and own_columns:
            # Mixes that come as a grid need no Product and Units.
            columns = [sheet["mix"]]

        for at, column in enumerate(columns):
            align = "right" if column.numeric else "left"
            style = self._style(num_format=_number_format(column), indent=1, align=align)
            page.set_column(at, at, _width(column, entries), style)
            self._write_heading(page, at, _heading_of(column), _(column.help), align)
            validation.guide_column(page, validation.below_heading(at), sheet, column)
        _allow_numbers_as_text(page, columns)
        self._write_own_headings(page, sheet, [own.name for own in own_columns], first=len(columns))

        keys: list[ColumnKey] = [column.key for column in columns]
        keys += own_columns
        places = {key: at for at, key in enumerate(keys)}
        for row, entry in enumerate(entries, start=1):
            for key, value in entry.items():
                self._write_value(page, row, places[key], value)

    def _shown_columns(self, sheet: Sheet, filled_keys: list[ColumnKey]) -> list[Column]:
        """The columns that are filled, and the empty ones that this workbook offers."""
        shown = []
        for column in sheet.columns:
            is_optional = sheet in _SHORTENED_SHEETS or column.is_later
            if not is_optional or self._is_always_shown(column) or column.key in filled_keys:
                shown.append(column)
        return shown

    def _write_own_headings(self, page: Any, sheet: Sheet, names: list[str], first: int) -> None:
        """The columns that the user names: resources, scenarios, periods, or the products of a mix."""
        for at, name in enumerate(names, start=first):
            self._write_own_heading(page, sheet, at, name)

        placeholder = _placeholder(sheet)
        if placeholder is None:
            return
        # Unless usage has its own sheet, each spare column for it takes the name of the next resource typed.
        follows_resources = sheet in _SHEETS_WITH_USAGE and "usage" not in self.filling.sheets
        filled_resources = len(self.filling.sheets.get("resources", []))
        for spare in range(_spare_count(sheet, names)):
            formula = ""
            if follows_resources:
                formula = _resource_name_formula(filled_resources + spare, placeholder.label)
            self._write_own_heading(page, sheet, first + len(names) + spare, placeholder.label, formula)

    def _write_own_heading(self, page: Any, sheet: Sheet, at: int, text: str, formula: str = "") -> None:
        width_on_two_lines = len(text) / 2 + OWN_HEADING_PADDING
        width = _clamp(width_on_two_lines, NUMBER_WIDTH, MAX_OWN_COLUMN_WIDTH)
        page.set_column(at, at, width, self._style(indent=1, align="right"))
        advice = _own_column_advice(sheet)
        if sheet in _SHEETS_WITH_USAGE and (self.full or "routes" in self.filling.sheets):
            advice += " " + set_up_advice()
        self._write_heading(page, at, text, advice, align="right", is_own=True, formula=formula)
        if sheet in _SHEETS_WITH_USAGE:
            validation.suggest_names(page, validation.one_cell(0, at), schema.RESOURCES)
            validation.check_values(page, validation.below_heading(at), schema.USAGE_AMOUNT)


def _keys_of(entries: list[Entry]) -> list[ColumnKey]:
    """Each key that any entry has, in the order in which they first appear."""
    merged: Entry = {}
    for entry in entries:
        merged.update(entry)
    return list(merged)


def _text_of(value: object) -> str:
    """A Term is written in the language in use."""
    if isinstance(value, Term):
        return value.label
    return str(value)


def _heading_of(column: Column) -> str:
    """The column's name with its unit, as in "Price (per unit)"."""
    if column.unit:
        return f"{column.label} ({_(column.unit)})"
    return column.label


def _allow_numbers_as_text(page: Any, columns: Sequence[Column]) -> None:
    """Keep Excel from flagging a name that is a code such as 1001, a Min price or a Max price."""
    ranges = [NAME_CELLS]
    for at, column in enumerate(columns):
        if column.key in schema.PRICE_LIMITS:
            ranges.append(xl_range(*validation.below_heading(at)))
    page.ignore_errors({"number_stored_as_text": " ".join(ranges)})


def _number_format(column: Column) -> str:
    if column.key in schema.PRICE_LIMITS:
        # Only text keeps both kinds. A money format shows 15% as 0.15. General turns into a percent format at the
        # first 15%, and a 4.50 that is typed over it then becomes 4.50%.
        return TEXT_FORMAT
    if column.kind == Kind.RATE:
        return PERCENT_FORMAT
    if column.numeric:
        return "General"
    return TEXT_FORMAT


def _width(column: Column, entries: list[Entry]) -> float:
    """A column of text is as wide as its longest value, within limits."""
    if column.numeric and len(_heading_of(column)) > MAX_NARROW_HEADING:
        return WIDE_NUMBER_WIDTH
    if column.numeric:
        return NUMBER_WIDTH
    texts = [_text_of(entry.get(column.key, "")) for entry in entries]
    longest = max(map(len, texts), default=0)
    holds_names = column.key in ("name", "component", "target", "field")
    lower = MIN_NAME_WIDTH if holds_names else MIN_TEXT_WIDTH
    return _clamp(longest + TEXT_PADDING, lower, MAX_TEXT_WIDTH)


def _clamp(value: float, lower: float, upper: float) -> float:
    return min(max(value, lower), upper)


def _spare_count(sheet: Sheet, names: list[str]) -> int:
    """How many empty columns to offer after those that are named already."""
    if names:
        return 1
    if sheet in _SHEETS_WITH_USAGE:
        return SPARE_RESOURCE_COLUMNS
    return SPARE_COLUMNS


def _placeholder(sheet: Sheet) -> Term | None:
    """What heads a column that the user has yet to name, if the sheet has such columns."""
    if sheet in _SHEETS_WITH_USAGE:
        return schema.PLACEHOLDERS["products"]
    return schema.PLACEHOLDERS.get(sheet.key)


def _comment_box(advice: str) -> dict[str, object]:
    """The look of a heading's comment. Excel does not fit the box to its text."""
    height = COMMENT_HEIGHT
    if len(advice) > MAX_SHORT_COMMENT:
        height = LONG_COMMENT_HEIGHT
    return {"width": COMMENT_WIDTH, "height": height, "font_name": FONT, "font_size": 10, "author": "mixsheet"}


def _own_column_advice(sheet: Sheet) -> str:
    if sheet in _SHEETS_WITH_USAGE:
        return _(
            "A resource's name, as on Resources, and below it how much of it one unit takes. For a speed or "
            "another unit, type the name with the unit: Press (units/h), Oven (min)."
        )
    if sheet is schema.MIXES:
        return _(schema.MIXES["units"].help)
    return _("Type its name here, and below it the values. A blank keeps the base value.")


def _resource_name_formula(resource: int, placeholder: str) -> str:
    """A formula for the name of the resource with this index. It shows the placeholder until one is typed."""
    row = resource + 2  # Excel counts from 1, and the headings come first
    name = f"{quote_sheetname(schema.RESOURCES.label)}!$A${row}"
    return f'=IF({name}="","{placeholder}",{name})'
