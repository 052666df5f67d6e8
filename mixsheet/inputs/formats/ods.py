"""OpenDocument spreadsheets, read from their XML: calamine would lose errors, percentages and merges.

Cells have no addresses in this format. A run of like cells, or of like rows, is written once with a count.
"""

import re
import zipfile
from datetime import datetime, timedelta
from itertools import product
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from mixsheet.i18n import _
from mixsheet.inputs.cells import (
    MAX_CELLS,
    MAX_COLUMNS,
    Area,
    Fault,
    Grid,
    Marks,
    Percent,
    Rise,
    grid_of_numbered_rows,
    measured_in,
    protected,
    too_large,
)
from mixsheet.inputs.formats.ods_styles import CALC, NUMBER_STYLES, OFFICE, STYLE, TABLE, TEXT, OdsStyles
from mixsheet.inputs.units.currency import SOME_CURRENCY

_SPACE_TAGS = (TEXT + "s", TEXT + "tab", TEXT + "line-break")
_NUMBER_KINDS = ("float", "percentage", "currency")
# An error as Excel shows it, such as #DIV/0! or #N/A, or as LibreOffice does, such as Err:502.
_ERROR_TEXT = re.compile(r"#[A-Z/0]+[!?A]|Err:\d")
# The 1H or the 30M of the duration PT1H30M.
_DURATION_PART = re.compile(r"(?P<size>[\d.]+)(?P<unit>[DHMS])")


class Ods:
    """An InputBook in LibreOffice's format. All its sheets share one XML file, so they are all read at once."""

    has_solver_model = False

    def __init__(self, archive: zipfile.ZipFile) -> None:
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise protected()
        self._sheets: dict[str, _SheetSoFar] = {}
        self._styles = OdsStyles()
        for part in ("styles.xml", "content.xml"):
            if part in archive.namelist():
                with archive.open(part) as file:
                    self._parse(file)
        self.sheet_names = list(self._sheets)

    def grid(self, name: str, max_rows: int) -> Grid:
        """The cells of a sheet that has at most `max_rows` filled rows."""
        sheet = self._sheets[name]
        if len(sheet.rows) > max_rows:
            raise too_large(name, max_rows, _("rows"))
        return grid_of_numbered_rows(name, sheet.rows, sheet.marks)

    def _parse(self, file: IO[bytes]) -> None:
        sheet = _SheetSoFar("", self._styles)  # takes any row that stands outside a table
        for event, element in iterparse(file, ("start", "end")):
            # A sheet is begun at its opening tag. Everything else is read once it is complete.
            if event == "start":
                if element.tag == TABLE + "table":
                    sheet = self._begin_sheet(element)
            elif element.tag == TABLE + "table-row":
                sheet.add_row(element)
                element.clear()  # frees its cells
            elif element.tag == TABLE + "table-column":
                sheet.add_column(element)
            elif element.tag == STYLE + "style" or element.tag in NUMBER_STYLES:
                self._styles.add(element)

    def _begin_sheet(self, table: Element) -> "_SheetSoFar":
        sheet = _SheetSoFar(table.get(TABLE + "name", ""), self._styles)
        sheet.marks.hidden = self._styles.is_hidden(table.get(TABLE + "style-name", ""))
        self._sheets.setdefault(sheet.name, sheet)
        return sheet


class _SheetSoFar:
    """A sheet, as far as it has been read."""

    def __init__(self, name: str, styles: OdsStyles) -> None:
        self.name = name
        self.marks = Marks()
        self.rows: list[tuple[int, list[object]]] = []  # the filled ones, each with its number
        self._styles = styles
        self._column_styles: list[str] = []
        self._next_row = 0
        self._filled_cells = 0

    def add_column(self, element: Element) -> None:
        """Add a column, or a run of like columns."""
        first = len(self._column_styles)
        repeats = min(int(element.get(TABLE + "number-columns-repeated", 1)), MAX_COLUMNS)
        self._column_styles += [element.get(TABLE + "default-cell-style-name", "")] * repeats
        if _is_hidden(element):
            self.marks.hidden_columns.update(range(first, first + repeats))

    def add_row(self, element: Element) -> None:
        """Add a row, or a run of like rows."""
        row_repeats = int(element.get(TABLE + "number-rows-repeated", 1))
        rows = range(self._next_row, self._next_row + row_repeats)
        values: list[object] = []
        column = 0
        for cell in element:
            repeats = int(cell.get(TABLE + "number-columns-repeated", 1))
            value = _value(cell)
            # A cell that a merge covers has another tag.
            if value is not None and cell.tag == TABLE + "table-cell":
                self._filled_cells += repeats * row_repeats
                if self._filled_cells > MAX_CELLS or column > MAX_COLUMNS:
                    raise too_large(self.name, MAX_CELLS, _("cells"))
                style = self._style_of(cell, column)
                if self._styles.is_struck(style):
                    self.marks.struck.update(product(rows, range(column, column + repeats)))
                self._mark_merge(cell, column)
                values += [None] * (column - len(values))
                values += [self._with_number_type(value, cell, style)] * repeats
            column += repeats

        if values:
            self.rows += [(row, values) for row in rows]
            if _is_hidden(element):
                self.marks.hidden_rows.update(rows)
        self._next_row += row_repeats

    def _style_of(self, cell: Element, column: int) -> str:
        """The name of the cell's own style, or else of its column's."""
        own_style = cell.get(TABLE + "style-name")
        if own_style:
            return own_style
        if column < len(self._column_styles):
            return self._column_styles[column]
        return ""

    def _mark_merge(self, cell: Element, column: int) -> None:
        height = int(cell.get(TABLE + "number-rows-spanned", 1))
        width = int(cell.get(TABLE + "number-columns-spanned", 1))
        if height != 1 or width != 1:
            row = self._next_row
            self.marks.merges.append(Area(row, column, row + height - 1, column + width - 1))

    def _with_number_type(self, value: object, cell: Element, style: str) -> object:
        """A number with the unit, the currency or the plus sign that it is shown with. Other values are kept."""
        if type(value) is Percent and self._styles.number_type(style) is Rise:
            return Rise(value)
        if type(value) is not float:
            return value
        number_type = self._styles.number_type(style)
        if number_type is not None:
            return number_type(value)
        if cell.get(OFFICE + "value-type") == "currency":
            currency = cell.get(OFFICE + "currency", SOME_CURRENCY)
            return measured_in(currency)(value)
        return value


def _is_hidden(row_or_column: Element) -> bool:
    return row_or_column.get(TABLE + "visibility", "visible") != "visible"


def _value(cell: Element) -> object:
    """What a cell holds, or None for a blank."""
    kind = cell.get(OFFICE + "value-type")
    paragraphs = cell.findall(TEXT + "p")
    text = "\n".join(map(_text, paragraphs))
    is_formula = TABLE + "formula" in cell.attrib

    is_error = cell.get(CALC + "value-type") == "error" or (is_formula and _ERROR_TEXT.match(text))
    if is_error:
        return Fault(text or "#VALUE!")
    stored = _stored_value(cell, kind)
    if stored is not None:
        return stored
    was_never_calculated = is_formula and kind != "string" and not paragraphs
    if was_never_calculated:
        return Fault()
    return text or None


def _stored_value(cell: Element, kind: str | None) -> object:
    """The number, truth value, date or duration that a cell keeps in an attribute; None if it keeps none."""
    if kind in _NUMBER_KINDS and OFFICE + "value" in cell.attrib:
        number = float(cell.attrib[OFFICE + "value"])
        if kind == "percentage":
            return Percent(number)
        return number
    if kind == "boolean":
        return cell.get(OFFICE + "boolean-value") == "true"
    if kind == "date":
        return datetime.fromisoformat(cell.attrib[OFFICE + "date-value"])
    if kind == "time":
        return _duration(cell.attrib[OFFICE + "time-value"])
    return None


def _text(element: Element) -> str:
    """The text of a paragraph, with that of the spans and links inside it."""
    if element.tag in _SPACE_TAGS:
        return " "
    text = element.text or ""
    for child in element:
        text += _text(child) + (child.tail or "")
    return text


def _duration(text: str) -> timedelta:
    """A duration in ISO 8601: PT1H30M is an hour and a half."""
    sizes = {unit: float(size) for size, unit in _DURATION_PART.findall(text)}
    duration = timedelta(
        days=sizes.get("D", 0),
        hours=sizes.get("H", 0),
        minutes=sizes.get("M", 0),
        seconds=sizes.get("S", 0),
    )
    if text.startswith("-"):
        return -duration
    return duration
