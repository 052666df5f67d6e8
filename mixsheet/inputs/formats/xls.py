"""Excel 97-2003 workbooks."""

import io
import re
from datetime import timedelta
from typing import Any

import xlrd

from mixsheet.inputs.cells import Fault, Grid, Marks, grid_of, protected
from mixsheet.inputs.formats.number_formats import number_type

_ELAPSED = re.compile(r"(?i)\[(?:h+|m+|s+)\]")


class Xls:
    def __init__(self, content: bytes) -> None:
        try:
            self._book: Any = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())
        except xlrd.biffh.XLRDError as error:
            if "encrypted" in str(error):
                raise protected() from error
            raise
        self.sheet_names: list[str] = self._book.sheet_names()
        self.has_solver_model = "solver_adj" in self._book.name_map

    def grid(self, name: str, most_rows: int) -> Grid:
        sheet = self._book.sheet_by_name(name)
        marks = Marks(
            merges=[(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells],
            hidden_rows={row for row, info in sheet.rowinfo_map.items() if info.hidden},
            hidden_columns={column for column, info in sheet.colinfo_map.items() if info.hidden},
            hidden=bool(sheet.visibility),
            struck=self._struck_cells(sheet),
        )
        return grid_of(name, ([self._value(cell) for cell in row] for row in sheet.get_rows()), marks)

    def _struck_cells(self, sheet: Any) -> set[tuple[int, int]]:
        fonts = {index for index, font in enumerate(self._book.font_list) if font.struck_out}
        styles = {index for index, style in enumerate(self._book.xf_list) if style.font_index in fonts}
        if not styles:
            return set()
        rows = enumerate(sheet.get_rows())
        return {(row, column) for row, cells in rows for column, cell in enumerate(cells) if cell.xf_index in styles}

    def _value(self, cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Fault(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return cell.value or None
        shown = self._book.format_map.get(self._book.xf_list[cell.xf_index].format_key)
        code = (shown.format_str or "") if shown else ""
        if _ELAPSED.search(code):
            return timedelta(days=cell.value)
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return (number_type(code) or float)(cell.value)
        if ":" in code and cell.value < 1:
            return timedelta(days=cell.value)
        return xlrd.xldate_as_datetime(cell.value, self._book.datemode)
