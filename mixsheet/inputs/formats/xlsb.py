"""Binary workbooks: values from calamine, and from the records ([MS-XLSB]) what it leaves out."""

import struct
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

from mixsheet.i18n import _
from mixsheet.inputs.cells import MAX_AREA, Fault, Grid, Marks, NumberType, grid_of, too_large
from mixsheet.inputs.formats.number_formats import BUILT_IN, number_type
from mixsheet.inputs.formats.xlsx import calamine_rows, main_part, related

ROW, FORMAT, STYLE, COLUMNS, SHEET, MERGE, CELL_STYLES = 0, 44, 47, 60, 156, 176, 617
FONT = 43
STRUCK_THROUGH = 0x08
VALUE_CELLS, ERROR_CELLS = range(2, 12), (3, 11)
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


class _Style(NamedTuple):
    number_type: NumberType | None = None
    is_struck: bool = False


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        numbers = []
        for _part in ("kind", "size"):  # seven bits a byte, the eighth saying that more follow
            value, shift, more = 0, 0, True
            while more:
                value, more, shift, at = value | (data[at] & 127) << shift, data[at] > 127, shift + 7, at + 1
            numbers.append(value)
        yield numbers[0], data[at : at + numbers[1]]
        at += numbers[1]


def _text(body: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * struct.unpack_from("<I", body, at)[0]
    return body[at + 4 : end].decode("utf-16-le"), end


class Xlsb:
    def __init__(self, content: bytes, archive: zipfile.ZipFile) -> None:
        self._content, self._archive, self._calamine = content, archive, dict[str, Any]()
        main = main_part(archive)
        parts, book, self._sheets = related(archive, main), archive.read(main), {}
        for kind, body in _records(book):
            if kind == SHEET:
                link, end = _text(body, 8)
                self._sheets[_text(body, end)[0]] = parts[link][1], body[0] != 0
        self.sheet_names = list(self._sheets)
        self.has_solver_model = "solver_adj".encode("utf-16-le") in book
        styles = dict(parts.values()).get("styles")
        self._styles = _styles(archive.read(styles)) if styles else {}

    def grid(self, name: str, most_rows: int) -> Grid:
        path, hidden = self._sheets[name]
        marks, row, area = Marks(hidden=hidden), 0, (0, 0)
        for kind, body in _records(self._archive.read(path)):
            if kind == ROW:
                row = struct.unpack_from("<I", body)[0]
                if body[11] & 0x10:
                    marks.hidden_rows.add(row)
            elif kind in VALUE_CELLS:
                column, style = struct.unpack_from("<II", body)
                area = row + 1, max(area[1], column + 1)
                if kind in ERROR_CELLS:
                    marks.faults[row, column] = Fault(ERRORS.get(body[8], "#VALUE!"))
                self._mark_style(marks, (row, column), style & 0xFFFFFF)
            elif kind == COLUMNS and body[16] & 1:
                first, last = struct.unpack_from("<II", body)
                marks.hidden_columns.update(range(first, min(last + 1, 16384)))
            elif kind == MERGE:
                top, bottom, left, right = struct.unpack_from("<4I", body)
                marks.merges.append((top, left, bottom, right))
        if area[0] * area[1] > MAX_AREA:
            raise too_large(name, MAX_AREA, _("cells"))
        return grid_of(name, calamine_rows(self._content, name, self._calamine), marks)

    def _mark_style(self, marks: Marks, place: tuple[int, int], index: int) -> None:
        style = self._styles.get(index, _Style())
        if style.number_type:
            marks.number_types[place] = style.number_type
        if style.is_struck:
            marks.struck.add(place)


def _styles(part: bytes) -> dict[int, _Style]:
    formats: dict[int, NumberType | None] = {**BUILT_IN}
    struck_fonts: dict[int, bool] = {}
    used: list[_Style] = []
    for kind, body in _records(part):
        if kind == FORMAT:
            formats[struct.unpack_from("<H", body)[0]] = number_type(_text(body, 2)[0])
        elif kind == FONT:
            struck_fonts[len(struck_fonts)] = bool(body[2] & STRUCK_THROUGH)
        elif kind == CELL_STYLES:
            used.clear()  # those before it are named styles
        elif kind == STYLE:
            number_format, font = struct.unpack_from("<HH", body, 2)
            used.append(_Style(formats.get(number_format), struck_fonts.get(font, False)))
    return dict(enumerate(used))
