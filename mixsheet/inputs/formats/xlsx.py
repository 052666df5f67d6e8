"""Reads .xlsx and .xlsm. Values come from openpyxl or, for large and unusual files, from calamine.

Neither tells all that matters: calamine reads an error as a blank, and both take the 0 of a formula that
was never calculated for a value. So one scan of the sheet's XML, in `xlsx_scan`, marks such cells for both.
"""

import io
import warnings
import zipfile
from functools import cached_property
from typing import Any
from xml.etree import ElementTree

from mixsheet.inputs.cells import MAX_AREA, Grid, Marks, grid_of
from mixsheet.inputs.formats.calamine import CalamineReader
from mixsheet.inputs.formats.ooxml import ArchivePart, SheetPart, descendants, related_parts, styles_path, workbook_path
from mixsheet.inputs.formats.xlsx_chunks import plain_chunks
from mixsheet.inputs.formats.xlsx_scan import SheetScan
from mixsheet.inputs.formats.xlsx_styles import XlsxStyles
from mixsheet.messages import InputError

# From this many bytes of sheet XML, calamine is tried first.
FAST_FROM = 400_000
# The namespaces of Strict OOXML, which openpyxl cannot read, are at this host.
_STRICT_NAMESPACE = "purl.oclc.org"


class Xlsx:
    """An InputBook in Excel's usual format."""

    def __init__(self, content: bytes, archive: zipfile.ZipFile) -> None:
        self._content = content
        self._archive = archive
        self._calamine = CalamineReader(content)

        path = workbook_path(archive)
        workbook = ElementTree.fromstring(archive.read(path))
        parts = related_parts(archive, path)
        self._sheets = _worksheets(workbook, parts)
        self._styles = XlsxStyles(archive, styles_path(parts))
        self.sheet_names = list(self._sheets)
        self.has_solver_model = _has_solver_model(workbook)
        self.never_calculated = _asks_for_calculation(workbook)

        xml_size = sum(archive.getinfo(sheet.path).file_size for sheet in self._sheets.values())
        self._prefers_calamine = xml_size >= FAST_FROM or _STRICT_NAMESPACE in workbook.tag

    def grid(self, name: str, max_rows: int) -> Grid:
        """The cells of a sheet. Each library can read some files that the other cannot, so both may be tried."""
        scan = self._scan(name, max_rows)
        # calamine fills the whole rectangle, which one stray cell can make vast.
        if scan.area > MAX_AREA:
            return self._grid_by_openpyxl(name, scan.marks)

        if self._prefers_calamine:
            first_choice = self._grid_by_calamine
            fallback = self._grid_by_openpyxl
        else:
            first_choice = self._grid_by_openpyxl
            fallback = self._grid_by_calamine
        try:
            return first_choice(name, scan.marks)
        except InputError:
            raise
        except Exception:
            return fallback(name, scan.marks)

    def _scan(self, name: str, max_rows: int) -> SheetScan:
        sheet = self._sheets[name]
        scan = SheetScan(name, max_rows, self._styles, self.never_calculated)
        scan.marks.hidden = sheet.is_hidden
        with self._archive.open(sheet.path) as file:
            for chunk in plain_chunks(file):
                scan.add(chunk)
        return scan

    def _grid_by_calamine(self, name: str, marks: Marks) -> Grid:
        return grid_of(name, self._calamine.rows(name), marks)

    def _grid_by_openpyxl(self, name: str, marks: Marks) -> Grid:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of each feature that it skips
            sheet = self._openpyxl_book[name]
            sheet.reset_dimensions()  # a wrong stored size would drop rows in silence
            return grid_of(name, sheet.iter_rows(values_only=True), marks)

    @cached_property
    def _openpyxl_book(self) -> Any:
        import openpyxl

        return openpyxl.load_workbook(io.BytesIO(self._content), read_only=True, data_only=True, keep_links=False)


def _worksheets(workbook: ElementTree.Element, parts: dict[str, ArchivePart]) -> dict[str, SheetPart]:
    """By name, the sheets that hold cells. Chart sheets and macro sheets are left out."""
    sheets = {}
    for sheet in descendants(workbook, "sheet"):
        # The attribute is r:id, in a namespace that differs in Strict OOXML.
        relationship_id = next(value for key, value in sheet.items() if key.endswith("}id"))
        part = parts.get(relationship_id)
        if part is not None and part.kind == "worksheet":
            is_hidden = sheet.get("state", "visible") != "visible"
            sheets[sheet.attrib["name"]] = SheetPart(part.path, is_hidden)
    return sheets


def _has_solver_model(workbook: ElementTree.Element) -> bool:
    """Solver keeps its decision cells under the name solver_adj."""
    names = [defined.get("name", "").lower() for defined in descendants(workbook, "definedName")]
    return "solver_adj" in names


def _asks_for_calculation(workbook: ElementTree.Element) -> bool:
    """A script that writes formulas cannot calculate them, so it asks Excel to do that when the file is opened."""
    return any(options.get("fullCalcOnLoad") in ("1", "true") for options in descendants(workbook, "calcPr"))
