"""Binary workbooks: values from calamine, and from the records what it leaves out.

Each part of such a file is a run of records: a kind, a size, and a body of that size. Microsoft's [MS-XLSB] describes
them under the names given here. Numbers are little-endian, so in `struct` "<I" reads four bytes and "<H" two.
"""

import struct
import zipfile
from collections.abc import Iterator
from typing import NamedTuple

from mixsheet.i18n import _
from mixsheet.inputs.cells import MAX_AREA, MAX_COLUMNS, Area, Fault, Grid, Marks, NumberType, grid_of, too_large
from mixsheet.inputs.formats.calamine import CalamineReader
from mixsheet.inputs.formats.number_formats import BUILT_IN, number_type
from mixsheet.inputs.formats.ooxml import ArchivePart, SheetPart, related_parts, styles_path, workbook_path

# The kinds of record. They are plain numbers, not an enum, because they are compared for every cell.
ROW = 0  # BrtRowHdr
VALUE_CELLS = range(2, 12)  # BrtCellRk to BrtFmlaError
ERROR_CELLS = (3, 11)  # BrtCellError and BrtFmlaError
FONT = 43  # BrtFont
NUMBER_FORMAT = 44  # BrtFmt
STYLE = 47  # BrtXF
COLUMNS = 60  # BrtColInfo
SHEET = 156  # BrtBundleSh
MERGE = 176  # BrtMergeCell
START_OF_CELL_STYLES = 617  # BrtBeginCellXFs

# Where a field starts in the body of its record, and which of its bits is wanted.
_SHEET_STATE_AT = 0
_SHEET_RELATIONSHIP_AT = 8
_ROW_FLAGS_AT = 11
_ROW_HIDDEN_BIT = 0x10
_COLUMN_FLAGS_AT = 16
_COLUMN_HIDDEN_BIT = 0x01
_CELL_VALUE_AT = 8
_CELL_STYLE_BITS = 0xFFFFFF
_FONT_FLAGS_AT = 2
_FONT_STRUCK_BIT = 0x08
_FORMAT_TEXT_AT = 2

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


class _Style(NamedTuple):
    number_type: NumberType | None
    is_struck: bool


class Xlsb:
    """An InputBook in Excel's binary format."""

    def __init__(self, content: bytes, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._calamine = CalamineReader(content)

        path = workbook_path(archive)
        parts = related_parts(archive, path)
        workbook = archive.read(path)
        self._sheets = _sheets(workbook, parts)
        self.sheet_names = list(self._sheets)
        self.has_solver_model = "solver_adj".encode("utf-16-le") in workbook

        self._styles: list[_Style] = []
        styles = styles_path(parts)
        if styles:
            self._styles = _cell_styles(archive.read(styles))

    def grid(self, name: str, max_rows: int) -> Grid:
        """The cells of a sheet. It is limited by its area, since calamine fills the whole rectangle."""
        sheet = self._sheets[name]
        marks = Marks(hidden=sheet.is_hidden)
        row = 0
        height = 0
        width = 0
        for kind, body in _records(self._archive.read(sheet.path)):
            if kind == ROW:  # its cells follow
                (row,) = struct.unpack_from("<I", body)
                if body[_ROW_FLAGS_AT] & _ROW_HIDDEN_BIT:
                    marks.hidden_rows.add(row)
            elif kind in VALUE_CELLS:
                column, style = struct.unpack_from("<II", body)
                height = row + 1
                width = max(width, column + 1)
                if kind in ERROR_CELLS:
                    marks.faults[row, column] = Fault(_ERRORS.get(body[_CELL_VALUE_AT], "#VALUE!"))
                self._mark_style(marks, row, column, style & _CELL_STYLE_BITS)
            elif kind == COLUMNS and body[_COLUMN_FLAGS_AT] & _COLUMN_HIDDEN_BIT:
                first, last = struct.unpack_from("<II", body)
                marks.hidden_columns.update(range(first, min(last + 1, MAX_COLUMNS)))
            elif kind == MERGE:
                top, bottom, left, right = struct.unpack_from("<4I", body)
                marks.merges.append(Area(top, left, bottom, right))
        if height * width > MAX_AREA:
            raise too_large(name, MAX_AREA, _("cells"))
        return grid_of(name, self._calamine.rows(name), marks)

    def _mark_style(self, marks: Marks, row: int, column: int, style_index: int) -> None:
        if style_index >= len(self._styles):
            return
        style = self._styles[style_index]
        if style.number_type:
            marks.number_types[row, column] = style.number_type
        if style.is_struck:
            marks.struck.add((row, column))


def _sheets(workbook: bytes, parts: dict[str, ArchivePart]) -> dict[str, SheetPart]:
    """The sheets that the workbook's part lists, by name."""
    sheets = {}
    for kind, body in _records(workbook):
        if kind == SHEET:
            relationship_id, name_at = _read_text(body, _SHEET_RELATIONSHIP_AT)
            name, _end = _read_text(body, name_at)
            is_hidden = body[_SHEET_STATE_AT] != 0
            sheets[name] = SheetPart(parts[relationship_id].path, is_hidden)
    return sheets


def _cell_styles(part: bytes) -> list[_Style]:
    """The styles that cells refer to by their index."""
    number_types: dict[int, NumberType | None] = dict(BUILT_IN)
    struck_fonts: set[int] = set()
    font_count = 0
    styles: list[_Style] = []
    for kind, body in _records(part):
        if kind == NUMBER_FORMAT:
            (format_id,) = struct.unpack_from("<H", body)
            number_format, _end = _read_text(body, _FORMAT_TEXT_AT)
            number_types[format_id] = number_type(number_format)
        elif kind == FONT:
            if body[_FONT_FLAGS_AT] & _FONT_STRUCK_BIT:
                struck_fonts.add(font_count)
            font_count += 1
        elif kind == START_OF_CELL_STYLES:
            styles.clear()  # those before it are named styles
        elif kind == STYLE:
            _parent, format_id, font = struct.unpack_from("<3H", body)
            styles.append(_Style(number_types.get(format_id), font in struck_fonts))
    return styles


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    """The kind and the body of each record."""
    at = 0
    while at < len(part):
        kind, at = _read_varint(part, at)
        size, at = _read_varint(part, at)
        yield kind, part[at : at + size]
        at += size


def _read_varint(part: bytes, at: int) -> tuple[int, int]:
    """A number of variable length, and where it ends.

    Each byte holds seven bits, the lowest first, and its eighth says that more follow: 9C 01 is 0x1C + 128 = 156.
    """
    value = 0
    shift = 0
    while True:
        byte = part[at]
        at += 1
        value |= (byte & 0x7F) << shift
        if byte < 0x80:
            return value, at
        shift += 7


def _read_text(body: bytes, at: int) -> tuple[str, int]:
    """A text, and where it ends. Four bytes give its length, and each character takes two."""
    (length,) = struct.unpack_from("<I", body, at)
    start = at + 4
    end = start + 2 * length
    return body[start:end].decode("utf-16-le"), end
