"""Turns the table and column names in a formula into cell addresses. `Formula` lists the forms that they take."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_range_abs, xl_rowcol_to_cell

from mixsheet.excel.placement import TableArea

_REFERENCE = re.compile(
    r"""
    (?P<with_sheet>!)?
    (?P<table>\w*)
    \[
        (?P<this_row>@)?
        (?P<key>\w+)
        (?: \# (?P<rows>total|\d+|\d+:\d+) )?
    \]
    """,
    re.VERBOSE,
)


class Origin(NamedTuple):
    """Where a formula stands: its sheet and, if it is in a table, that table and its row there."""

    sheet: str
    area: TableArea | None = None
    row: int = 0


class AddressBook:
    """Knows where every named table of the report stands."""

    def __init__(self, areas: Mapping[str, TableArea]) -> None:
        self._areas = areas

    def resolve(self, formula: str, origin: Origin) -> str:
        """The formula as Excel reads it."""
        return _REFERENCE.sub(lambda reference: self._address(reference, origin), formula)

    def _address(self, reference: re.Match[str], origin: Origin) -> str:
        area = origin.area
        if reference["table"]:
            area = self._areas[reference["table"]]
        assert area is not None, "only a formula in a table may leave out the table's name"
        column = area.columns[reference["key"]]
        if reference["this_row"]:
            # A relative address, so that the formula survives a sort.
            return xl_rowcol_to_cell(area.first_row + origin.row, column)
        address = _absolute_address(area, column, reference["rows"])
        if reference["with_sheet"] or area.sheet != origin.sheet:
            return f"{quote_sheetname(area.sheet)}!{address}"
        return address


def _absolute_address(area: TableArea, column: int, rows: str | None) -> str:
    def cell(row: int | None) -> str:
        return xl_rowcol_to_cell(row, column, row_abs=True, col_abs=True)

    if rows is None:
        return f"{cell(area.first_row)}:{cell(area.last_row)}"
    if rows == "total":
        return cell(area.total_row)
    if ":" in rows:
        first, last = map(int, rows.split(":"))
        return xl_range_abs(area.first_row + first, column, area.first_row + last, column)
    return cell(area.first_row + int(rows))
