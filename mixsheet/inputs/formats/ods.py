"""OpenDocument spreadsheets, read from their XML: calamine would lose errors, percentages and merges."""

import re
import zipfile
from datetime import datetime, timedelta
from itertools import product
from xml.etree.ElementTree import Element, iterparse

from mixsheet.i18n import _
from mixsheet.inputs.cells import (
    MAX_CELLS,
    Fault,
    Grid,
    Marks,
    Percent,
    Rise,
    grid_from,
    measured_in,
    protected,
    too_large,
)
from mixsheet.inputs.formats.ods_styles import NUMBER_STYLES, OFFICE, STYLE, TABLE, TEXT, Styles
from mixsheet.inputs.units.currency import SOME_CURRENCY

CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"


class _Sheet:
    def __init__(self, name: str) -> None:
        self.name, self.marks = name, Marks()
        self.rows: list[tuple[int, list[object]]] = []
        self.column_styles: list[str] = []
        self.height = self.cells = 0


class Ods:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise protected()
        self._sheets: dict[str, _Sheet] = {}
        self._styles = Styles()
        self.has_solver_model = False
        for part in ("styles.xml", "content.xml"):
            if part in archive.namelist():
                self._parse(archive, part)
        self.sheet_names = list(self._sheets)

    def _parse(self, archive: zipfile.ZipFile, part: str) -> None:
        sheet = _Sheet("")
        with archive.open(part) as file:
            for event, element in iterparse(file, ("start", "end")):
                if event == "start":
                    if element.tag == TABLE + "table":
                        sheet = _Sheet(element.get(TABLE + "name", ""))
                        sheet.marks.hidden = self._styles.hides(element.get(TABLE + "style-name", ""))
                        self._sheets.setdefault(sheet.name, sheet)
                elif element.tag == TABLE + "table-row":
                    self._add_row(sheet, element)
                    element.clear()
                elif element.tag == TABLE + "table-column":
                    _add_columns(sheet, element)
                elif element.tag == STYLE + "style" or element.tag in NUMBER_STYLES:
                    self._styles.add(element)

    def _add_row(self, sheet: _Sheet, element: Element) -> None:
        values: list[object] = []
        column, repeats = 0, int(element.get(TABLE + "number-rows-repeated", 1))
        lines = range(sheet.height, sheet.height + repeats)
        for cell in element:
            times, value = int(cell.get(TABLE + "number-columns-repeated", 1)), _value(cell)
            if value is not None and cell.tag == TABLE + "table-cell":
                sheet.cells += times * repeats
                if sheet.cells > MAX_CELLS or column > 16384:
                    raise too_large(sheet.name, MAX_CELLS, _("cells"))
                style = cell.get(TABLE + "style-name") or "".join(sheet.column_styles[column : column + 1])
                if type(value) is float:
                    value = self._with_unit(value, cell, style)
                elif type(value) is Percent and self._styles.number_type(style) is Rise:
                    value = Rise(value)
                if self._styles.strikes(style):
                    sheet.marks.struck.update(product(lines, range(column, column + times)))
                values += [None] * (column - len(values)) + [value] * times
                down, across = (int(cell.get(f"{TABLE}number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
                if down or across:
                    sheet.marks.merges.append((sheet.height, column, sheet.height + down, column + across))
            column += times
        if values:
            sheet.rows += [(line, values) for line in lines]
            if element.get(TABLE + "visibility", "visible") != "visible":
                sheet.marks.hidden_rows.update(lines)
        sheet.height += repeats

    def _with_unit(self, value: float, cell: Element, style: str) -> float:
        if number_type := self._styles.number_type(style):
            return number_type(value)
        if cell.get(OFFICE + "value-type") == "currency":
            return measured_in(cell.get(OFFICE + "currency", SOME_CURRENCY))(value)
        return value

    def grid(self, name: str, most_rows: int) -> Grid:
        sheet = self._sheets[name]
        if len(sheet.rows) > most_rows:
            raise too_large(name, most_rows, _("rows"))
        return grid_from(name, sheet.rows, sheet.marks)


def _add_columns(sheet: _Sheet, element: Element) -> None:
    first = len(sheet.column_styles)
    repeats = min(int(element.get(TABLE + "number-columns-repeated", 1)), 16384)
    sheet.column_styles += [element.get(TABLE + "default-cell-style-name", "")] * repeats
    if element.get(TABLE + "visibility", "visible") != "visible":
        sheet.marks.hidden_columns.update(range(first, first + repeats))


def _text(element: Element) -> str:
    if element.tag in (TEXT + "s", TEXT + "tab", TEXT + "line-break"):
        return " "
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)


def _value(cell: Element) -> object:
    kind, paragraphs = cell.get(OFFICE + "value-type"), cell.findall(TEXT + "p")
    text, is_formula = "\n".join(map(_text, paragraphs)), TABLE + "formula" in cell.attrib
    if cell.get(CALC + "value-type") == "error" or (is_formula and re.match(r"#[A-Z/0]+[!?A]|Err:\d", text)):
        return Fault(text or "#VALUE!")
    if kind in ("float", "percentage", "currency") and OFFICE + "value" in cell.attrib:
        value = float(cell.attrib[OFFICE + "value"])
        return Percent(value) if kind == "percentage" else value
    if kind == "boolean":
        return cell.get(OFFICE + "boolean-value") == "true"
    if kind == "date":
        return datetime.fromisoformat(cell.attrib[OFFICE + "date-value"])
    if kind == "time":
        parts = {
            unit: float(size) for size, unit in re.findall(r"([\d.]+)([DHMS])", cell.attrib[OFFICE + "time-value"])
        }
        length = timedelta(parts.get("D", 0), parts.get("S", 0), hours=parts.get("H", 0), minutes=parts.get("M", 0))
        return -length if cell.attrib[OFFICE + "time-value"].startswith("-") else length
    return Fault() if is_formula and kind != "string" and not paragraphs else text or None
