"""Writes the input workbook from the schema: blank, or filled with a sample or an imported model."""

import io
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from mixsheet.common.theme import ACCENT, FONT, INK, MUTED, RULE, TINT, as_text
from mixsheet.i18n import _
from mixsheet.inputs.cells import Percent
from mixsheet.inputs.template.start_page import StartPage
from mixsheet.problem import schema
from mixsheet.problem.schema import Column, Kind, Sheet, Term

LAST_ROW = 1_048_575
ORDER = (schema.SETTINGS, schema.RESOURCES, schema.PRODUCTS, *schema.SHEETS[3:])
SPARE_COLUMNS = 3
RESOURCE_COLUMNS = 6
Entry = dict[str | tuple[str], object]  # by column key; (name,) is a column that the user names


@dataclass(frozen=True)
class Filling:
    about: str = ""
    settings: dict[str, object] = field(default_factory=dict)
    sheets: dict[str, list[Entry]] = field(default_factory=dict)
    origin: Sequence[Sequence[str]] = ()  # for an import: where each row came from


def render(filling: Filling | None = None, full: bool = False) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(
        content, {"in_memory": True, "default_format_properties": {"font_name": FONT}}
    ) as workbook:
        workbook.set_properties({"created": datetime(2000, 1, 1)})  # the same bytes on every run
        _Writer(workbook, filling or Filling(), full).write()
    return content.getvalue()


def header_of(column: Column) -> str:
    return f"{column.label} ({_(column.unit)})" if column.unit else column.label


class _Writer:
    def __init__(self, workbook: Any, filling: Filling, full: bool) -> None:
        self.workbook, self.filling, self.full = workbook, filling, full
        self.sheets = [sheet for sheet in ORDER if full or sheet.basic or sheet.key in filling.sheets]

    def style(self, **properties: Any) -> Any:
        return self.workbook.add_format({"font_name": FONT, "font_color": INK, "valign": "vcenter"} | properties)

    def page(self, name: str, landscape: bool = True) -> Any:
        page = self.workbook.add_worksheet(name)
        page.set_paper(9)
        page.fit_to_pages(1, 0)
        page.set_footer("&L&8&A&R&8&P / &N")
        if landscape:
            page.set_landscape()
        return page

    def write(self) -> None:
        start = StartPage(self.page(_("Start here"), landscape=False), self.style)
        start.write(self.filling.about, self.sheets, self.full)
        for sheet in self.sheets:
            page = self.page(sheet.label)
            page.freeze_panes(1, 1)
            page.repeat_rows(0)
            page.ignore_errors({"number_stored_as_text": "A1:B1048576"})
            self._settings(page) if sheet is schema.SETTINGS else self._table(page, sheet)
        if self.filling.origin:
            page = self.page(_("Imported from"))
            page.set_column(0, 3, 30)
            for row, line in enumerate(self.filling.origin):
                for column, text in enumerate(line):
                    page.write_string(row, column, as_text(text), None if row else self.style(bold=True, bg_color=TINT))

    def _header(
        self, page: Any, at: int, text: str, advice: str, is_number: bool, is_own: bool = False, formula: str = ""
    ) -> None:
        colours = {"bg_color": TINT, "font_color": ACCENT} if is_own else {"bg_color": ACCENT, "font_color": "#FFFFFF"}
        look = {"bold": True, "text_wrap": True, "align": "right" if is_number else "left", "indent": 1, **colours}
        if formula:  # Excel shows a formula in a Text cell as text, once it is edited
            page.write_formula(0, at, formula, self.style(**look), text)
        else:
            page.write_string(0, at, as_text(text), self.style(num_format="@", **look))
        page.write_comment(
            0, at, advice, {"width": 260, "height": 140, "font_name": FONT, "font_size": 10, "author": "mixsheet"}
        )
        page.set_row(0, 48 if len(text) > 23 or page.name == schema.PRODUCTS.label else 34)

    def _value(self, page: Any, row: int, at: int, value: object, style: Any = None) -> None:
        if isinstance(value, int | float):
            page.write_number(
                row,
                at,
                value,
                self.style(num_format="0.0%", indent=1, align="right")
                if isinstance(value, Percent) and not style
                else style,
            )
        elif value is not None:
            page.write_string(row, at, as_text(value.label if isinstance(value, Term) else str(value)), style)
        elif style:
            page.write_blank(row, at, None, style)

    def _settings(self, page: Any) -> None:
        for at, (column, width) in enumerate(zip(schema.SETTINGS.columns, (22, 30))):
            page.set_column(at, at, width)
            self._header(page, at, column.label, _(column.help), is_number=False)
        page.set_column(2, 2, 88)
        self._header(page, 2, _("What it means"), _(schema.SETTINGS.help), is_number=False)
        rows = [row for row in schema.SETTING_ROWS if self.full or row.basic or row.key in self.filling.settings]
        for row, setting in enumerate(rows, 1):
            code = {Kind.RATE: "0.0%", Kind.MONEY: "#,##0.00"}.get(setting.kind, "@")
            page.set_row(row, 19)
            page.write_string(row, 0, setting.label, self.style(indent=1))
            style = self.style(
                num_format=code, align="left", indent=1, border=1, border_color=RULE, bg_color="#FFF8DC", shrink=True
            )
            self._value(page, row, 1, self.filling.settings.get(setting.key), style)
            page.write_string(row, 2, _(setting.help), self.style(font_color=MUTED, indent=1))
            _validate(page, (row, 1, row, 1), setting)

    def _table(self, page: Any, sheet: Sheet) -> None:
        entries = self.filling.sheets.get(sheet.key, [])
        keys = dict.fromkeys(key for entry in entries for key in entry)
        named = [key for key in keys if isinstance(key, tuple)]
        columns = [
            c
            for c in sheet.columns
            if self.full or c.basic or c.key in keys or sheet not in (schema.PRODUCTS, schema.RESOURCES)
        ]
        columns = columns[:1] if sheet is schema.MIXES and named else columns
        for at, column in enumerate(columns):
            longest = max(
                (len(str(getattr(e.get(column.key), "label", e.get(column.key, "")))) for e in entries), default=0
            )
            width = (
                13.5
                if column.numeric
                else min(max(longest + 4, 24 if column.key in ("name", "target", "field") else 14), 60)
            )
            code = "0.0%" if column.kind == Kind.RATE else "General" if column.numeric else "@"
            page.set_column(
                at, at, width, self.style(num_format=code, indent=1, align="right" if column.numeric else "left")
            )
            self._header(page, at, header_of(column), _(column.help), column.numeric)
            self._offer(page, at, sheet, column)
        self._own_headers(page, sheet, [name for (name,) in named], len(columns))
        places = {key: at for at, key in enumerate([*(column.key for column in columns), *named])}
        for row, entry in enumerate(entries, 1):
            for key, value in entry.items():
                self._value(page, row, places[key], value)

    def _own_headers(self, page: Any, sheet: Sheet, names: list[str], first: int) -> None:
        """The columns that the user names: resources, scenarios, periods, or the products of a mix."""
        is_usage = sheet is schema.PRODUCTS
        placeholder = schema.PLACEHOLDERS.get(sheet.key)
        count = 1 if names else RESOURCE_COLUMNS if is_usage else SPARE_COLUMNS
        spare = [placeholder.label] * count if placeholder else []
        advice = {
            "products": _(
                "A resource's name, as on Resources, and below it how much of it one unit takes. For a speed or "
                "another unit, type the name with the unit: Press (units/h), Oven (min)."
            ),
            "mixes": _(schema.MIXES["units"].help),
        }.get(sheet.key, _("Type its name here, and below it the values. A blank keeps the base value."))
        for place, text in enumerate(names + spare):
            at = first + place
            page.set_column(at, at, min(max(13.5, len(text) / 2 + 5), 40), self.style(indent=1, align="right"))
            is_linked = is_usage and place >= len(names) and "usage" not in self.filling.sheets
            formula = _resource_heading(self._resource_row(place - len(names)), text) if is_linked else ""
            self._header(page, at, text, advice, is_number=True, is_own=True, formula=formula)
            if is_usage:
                _suggest(page, (0, at, 0, at), _names_on(schema.RESOURCES))
                _validate(page, (1, at, LAST_ROW, at), schema.USAGE_AMOUNT)

    def _resource_row(self, spare: int) -> int:
        """The row of Resources, counted from 1, that a spare column of Products waits for."""
        return 2 + len(self.filling.sheets.get("resources", [])) + spare

    def _offer(self, page: Any, at: int, sheet: Sheet, column: Column) -> None:
        """A drop-down or a number check under a header."""
        cells = 1, at, LAST_ROW, at
        if column.key == "field":
            fields = [schema.PRODUCTS[key] for key in ("price", "cost", "margin", "min_sales", "max_sales")]
            fields += [
                schema.RESOURCES["capacity"],
                schema.RESOURCES["multiplier"],
                schema.RULES["value"],
                schema.SETTING["fixed_costs"],
            ]
            _suggest(page, cells, [one.label for one in fields])
        elif column.key == "resource":
            _suggest(page, cells, _names_on(schema.RESOURCES))
        elif column.key in ("target", "of") or (
            column.key == "name" and sheet in (schema.USAGE, schema.MIXES, schema.TIERS)
        ):
            _suggest(page, cells, _names_on(schema.PRODUCTS))
        else:
            _validate(page, cells, column)


def _resource_heading(row: int, placeholder: str) -> str:
    name = f"{quote_sheetname(schema.RESOURCES.label)}!$A${row}"
    return f'=IF({name}="","{placeholder}",{name})'


def _names_on(sheet: Sheet) -> str:
    return f"={quote_sheetname(sheet.label)}!$A$2:$A$2000"


def _suggest(page: Any, cells: tuple[int, ...], source: str | list[str]) -> None:
    page.data_validation(*cells, {"validate": "list", "source": source, "show_error": False})


def _validate(page: Any, cells: tuple[int, ...], column: Column) -> None:
    rule: dict[str, object]
    if column.choices:
        rule = {
            "validate": "list",
            "source": [choice.label for choice in column.choices],
            "error_message": _("Choose from the list."),
        }
    elif column.ceiling:
        cell = xl_rowcol_to_cell(*cells[:2])
        is_amount = f"ISNUMBER({cell})" if column.signed else f"AND(ISNUMBER({cell}),{cell}>=0)"
        rule = {
            "validate": "custom",
            "value": f'=OR({is_amount},{cell}="unlimited",{cell}="ilimitado",{cell}="ilimitada")',
            "error_message": _("Type a number, or “unlimited”."),
        }
    elif column.numeric:
        least, most = -1e15 if column.signed else 0, 0.9999 if column.kind == Kind.RATE else 1e15
        advice = (
            _("Type a number.")
            if column.signed
            else _("Type a percentage under 100%.")
            if most < 1
            else _("Type a number, 0 or more.")
        )
        rule = {
            "validate": "decimal",
            "criteria": "between",
            "minimum": least,
            "maximum": most,
            "error_message": advice,
        }
    else:
        return
    page.data_validation(*cells, rule | {"error_title": column.label[:32]})
