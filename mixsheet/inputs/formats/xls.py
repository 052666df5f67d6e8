"""Excel 97-2003 workbooks, read with xlrd."""

import io
import re
from datetime import timedelta
from typing import Any

import xlrd

from mixsheet.inputs.cells import Area, Fault, Grid, Marks, Position, grid_of, protected
from mixsheet.inputs.formats.number_formats import number_type

# The [h] of the format [h]:mm, which shows a length of time and not a time of day.
_ELAPSED_TIME = re.compile(r"\[(?:h+|m+|s+)\]", re.IGNORECASE)


class Xls:
    """An InputBook in Excel's old binary format."""

    def __init__(self, content: bytes) -> None:
        discarded_log = io.StringIO()  # xlrd would print its warnings
        try:
            self._book: Any = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=discarded_log)
        except xlrd.biffh.XLRDError as error:
            if "encrypted" in str(error):
                raise protected() from error
            raise
        self.sheet_names: list[str] = self._book.sheet_names()
        self.has_solver_model = "solver_adj" in self._book.name_map

    def grid(self, name: str, max_rows: int) -> Grid:
        """The cells of a sheet. This format holds 65,536 rows at most, so they are not counted."""
        sheet = self._book.sheet_by_name(name)
        marks = Marks(
            # xlrd gives the row and the column after a merge's last.
            merges=[Area(top, left, below - 1, beyond - 1) for top, below, left, beyond in sheet.merged_cells],
            hidden_rows={row for row, info in sheet.rowinfo_map.items() if info.hidden},
            hidden_columns={column for column, info in sheet.colinfo_map.items() if info.hidden},
            hidden=bool(sheet.visibility),
            struck=self._struck_cells(sheet),
        )
        rows = [list(map(self._value, cells)) for cells in sheet.get_rows()]
        return grid_of(name, rows, marks)

    def _struck_cells(self, sheet: Any) -> set[Position]:
        struck_fonts = {index for index, font in enumerate(self._book.font_list) if font.struck_out}
        struck_styles = {index for index, style in enumerate(self._book.xf_list) if style.font_index in struck_fonts}
        if not struck_styles:
            return set()
        struck = set()
        for row, cells in enumerate(sheet.get_rows()):
            for column, cell in enumerate(cells):
                if cell.xf_index in struck_styles:
                    struck.add((row, column))
        return struck

    def _value(self, cell: Any) -> object:
        """What a cell holds, or None for a blank. Dates and times are stored as numbers of days."""
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Fault(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return cell.value or None

        style = self._book.xf_list[cell.xf_index]
        stored_format = self._book.format_map.get(style.format_key)
        number_format = ""
        if stored_format and stored_format.format_str:
            number_format = stored_format.format_str

        if _ELAPSED_TIME.search(number_format):
            return timedelta(days=cell.value)
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            as_number = number_type(number_format) or float
            return as_number(cell.value)
        is_time_without_date = ":" in number_format and cell.value < 1
        if is_time_without_date:
            return timedelta(days=cell.value)
        return xlrd.xldate_as_datetime(cell.value, self._book.datemode)
