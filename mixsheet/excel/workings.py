"""The hidden sheet: the points of every chart in column A, and the terms of long sums in column C.

A chart has points of its own so that it can show "the top few and others", which no table lists.
"""

import math
from collections.abc import Sequence
from typing import Any

from mixsheet.common.theme import as_text
from mixsheet.excel.canvas import without_noise
from mixsheet.excel.placement import TableArea
from mixsheet.excel.references import AddressBook, Origin
from mixsheet.views.document import Formula
from mixsheet.views.document.charts import Points
from mixsheet.views.document.pages import TERMS

POINTS_COLUMN = 0
TERMS_COLUMN = 2

# As XlsxWriter takes them: a sheet's name, then the row and column of one cell, or of two corners.
Cells = list[str | int]


class Workings:
    """Fills the hidden sheet from the top."""

    def __init__(self, sheet: Any) -> None:
        sheet.hide()
        self._sheet = sheet
        self._next_row = 0

    def store(self, values: Sequence[str] | Points) -> Cells:
        """Writes a chart's names or numbers, with an empty row after them, and returns their range."""
        first = self._next_row
        last = first + len(values) - 1
        for row, value in enumerate(values, first):
            if isinstance(value, str):
                self._sheet.write_string(row, POINTS_COLUMN, as_text(value))
            elif value is not None and math.isfinite(value):
                self._sheet.write_number(row, POINTS_COLUMN, without_noise(value))
        self._next_row = last + 2
        return [self._sheet.name, first, POINTS_COLUMN, last, POINTS_COLUMN]

    def store_name(self, name: str) -> Cells:
        """Writes a series' name and returns its cell. Given directly, a name such as "=A1" would be a formula."""
        row = self._next_row
        self.store([name])
        return [self._sheet.name, row, POINTS_COLUMN]

    def area_of(self, terms: Sequence[Formula | float]) -> TableArea:
        """Where `write_terms` will put the report's terms."""
        return TableArea(self._sheet.name, first_row=0, row_count=len(terms), columns={TERMS: TERMS_COLUMN})

    def write_terms(self, terms: Sequence[Formula | float], references: AddressBook) -> None:
        """Writes the report's terms."""
        origin = Origin(self._sheet.name)
        for row, term in enumerate(terms):
            if isinstance(term, Formula):
                text = references.resolve(term.text, origin)
                self._sheet.write_formula(row, TERMS_COLUMN, text, None, float(term.value))
            else:
                self._sheet.write_number(row, TERMS_COLUMN, term)
