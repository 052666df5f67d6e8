"""Finds in a sheet's XML what the libraries leave out, and measures the sheet before any of it is loaded.

A row looks like this, where t is a cell's type, s its style, f its formula and v its stored value:

    <row r="2" hidden="1"><c r="A2" s="3"><v>0.25</v></c><c r="B2" t="e"><f>1/0</f><v>#DIV/0!</v></c></row>

The search uses regular expressions, because they pass over ordinary cells without running any Python.
An XML parser would be plainer but slower. Over a million cells this scan takes 0.7 s, against 1.6 s for expat and
3.1 s for ElementTree's iterparse before either marks anything. calamine reads the values themselves in 1.1 s.
"""

import re
from collections.abc import Collection

from mixsheet.i18n import _
from mixsheet.inputs.cells import MAX_CELLS, MAX_COLUMNS, Area, Fault, Marks, Position, too_large
from mixsheet.inputs.formats.xlsx_chunks import column_index
from mixsheet.inputs.formats.xlsx_styles import XlsxStyles

# Columns A to Z are taken to be in use, so that the search for the last column can skip their cells.
_ONE_LETTER_COLUMNS = 26

# In these patterns, [^>/]*> runs to the end of a tag that has content. It does not match an empty cell, <c r="A1"/>.

# <c r="B2" t="e"><v>#REF!</v></c>
_ERROR_CELL = re.compile(rb'<c(?P<attributes> [^>]*?t="e"[^>/]*)>(?P<body>.*?)</c>', re.DOTALL)
# <c r="B2"><f>A2*2</f><v>0</v></c>
_FORMULA_CELL = re.compile(rb"<c(?P<attributes> [^>/]*)>\s*(?P<body><f[ >/].*?)</c>", re.DOTALL)
# <c r="B2" s="3">, once %b is replaced by the styles that are sought, such as 3|7
_STYLED_CELL = rb'<c(?P<attributes> [^>]*?\bs="(?P<style>%b)"[^>/]*)>'
# The letters of a filled cell beyond column Z: r="AB2">
_FAR_COLUMN = re.compile(rb'r="([A-Z]{2,3})\d[^>/]*>')
# <v>12.5
_STORED_VALUE = re.compile(rb"<v(?: [^>]*)?>(?P<value>[^<]*)")
# r="B2"
_ADDRESS = re.compile(rb' r="(?P<letters>[A-Z]+)(?P<row>\d+)"')
# <row r="2" hidden="1"> or <col min="3" max="5" hidden="true"/>
_HIDDEN_LINE = re.compile(rb'<(?P<tag>row|col)(?P<attributes> [^>]*?hidden="(?:1|true)"[^>]*)>')
# A row's r="2", or the min="3" and max="5" of a run of columns
_LINE_NUMBER = re.compile(rb' (?P<name>r|min|max)="(?P<number>\d+)"')
# <mergeCell ref="A1:C2"
_MERGE = re.compile(rb'<mergeCell ref="(?P<left>[A-Z]+)(?P<top>\d+):(?P<right>[A-Z]+)(?P<bottom>\d+)"')


class SheetScan:
    """The marks and the size of one sheet, gathered from each chunk of its XML in turn."""

    def __init__(self, name: str, max_rows: int, styles: XlsxStyles, never_calculated: bool) -> None:
        self.marks = Marks()
        self._name = name
        self._max_rows = max_rows
        self._styles = styles
        self._never_calculated = never_calculated
        self._filled_rows = 0
        self._filled_cells = 0
        self._height = 0
        self._width = _ONE_LETTER_COLUMNS

    @property
    def area(self) -> int:
        """The number of cells from A1 to the furthest value, counting at least the columns A to Z."""
        return self._width * self._height

    def add(self, chunk: bytes) -> None:
        """Scan the next of the `plain_chunks`. Raises an InputError as soon as the sheet is too large."""
        self._measure(chunk)
        self._mark_errors(chunk)
        self._mark_uncalculated(chunk)
        self._mark_styles(chunk)
        self._mark_hidden(chunk)
        self._mark_merges(chunk)

    def _measure(self, chunk: bytes) -> None:
        # A filled cell holds a value, <v>, or an inline string, <is>.
        filled_rows = [row for row in chunk.split(b"</row>") if b"</v>" in row or b"</is>" in row]
        self._filled_rows += len(filled_rows)
        self._filled_cells += chunk.count(b"</v>") + chunk.count(b"</is>")
        if self._filled_rows > self._max_rows:
            raise too_large(self._name, self._max_rows, _("rows"))
        if self._filled_cells > MAX_CELLS:
            raise too_large(self._name, MAX_CELLS, _("cells"))
        if not filled_rows:
            return

        last_row = filled_rows[-1]
        last_cell = last_row[last_row.rindex(b"<c ") :]
        row, _column = _position(last_cell)
        self._height = row + 1
        for letters in set(_FAR_COLUMN.findall(chunk)):
            self._width = max(self._width, column_index(letters) + 1)

    def _mark_errors(self, chunk: bytes) -> None:
        if b' t="e"' not in chunk:
            return
        for attributes, body in _ERROR_CELL.findall(chunk):
            error = b"".join(_STORED_VALUE.findall(body)).decode()
            self.marks.faults[_position(attributes)] = Fault(error or "#VALUE!")

    def _mark_uncalculated(self, chunk: bytes) -> None:
        """Mark each formula that has no stored result, or only the 0 that a script stores in place of one."""
        if b"<f" not in chunk:
            return
        no_result = {b""}
        if self._never_calculated:
            no_result |= {b"0", b"0.0"}
        for attributes, body in _FORMULA_CELL.findall(chunk):
            gives_text = b"<is>" in body or (b't="str"' in attributes and b"<v" in body)
            if gives_text:  # text is a result even if it is empty
                continue
            stored = _STORED_VALUE.search(body)
            if stored is None or stored["value"].strip() in no_result:
                self.marks.faults[_position(attributes)] = Fault()

    def _mark_styles(self, chunk: bytes) -> None:
        number_types = self._styles.number_types
        for attributes, style in _styled_cells(chunk, number_types):
            self.marks.number_types[_position(attributes)] = number_types[style]
        for attributes, _style in _styled_cells(chunk, self._styles.struck):
            self.marks.struck.add(_position(attributes))

    def _mark_hidden(self, chunk: bytes) -> None:
        if b"hidden=" not in chunk:
            return
        for tag, attributes in _HIDDEN_LINE.findall(chunk):
            numbers = dict(_LINE_NUMBER.findall(attributes))  # the file counts from 1
            if tag == b"col":
                first = int(numbers[b"min"])
                last = min(int(numbers[b"max"]), MAX_COLUMNS)
                self.marks.hidden_columns.update(range(first - 1, last))
            elif b"r" in numbers:
                self.marks.hidden_rows.add(int(numbers[b"r"]) - 1)

    def _mark_merges(self, chunk: bytes) -> None:
        for left, top, right, bottom in _MERGE.findall(chunk):
            area = Area(int(top) - 1, column_index(left), int(bottom) - 1, column_index(right))
            self.marks.merges.append(area)


def _position(attributes: bytes) -> Position:
    """The row and the column, from 0, of the cell with these attributes: r="C2" gives (1, 2)."""
    letters, row = _ADDRESS.findall(attributes)[0]
    return int(row) - 1, column_index(letters)


def _styled_cells(chunk: bytes, styles: Collection[bytes]) -> list[tuple[bytes, bytes]]:
    """The attributes and the style of each filled cell in one of these styles."""
    if not styles:
        return []
    return re.findall(_STYLED_CELL % b"|".join(styles), chunk)
