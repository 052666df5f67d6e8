"""A column of units beside a column of numbers, as an ERP exports it."""

import re

from mixsheet.inputs.layout.tables import Header, Meaning, Table
from mixsheet.inputs.text.names import fold, is_marked_own, text_of
from mixsheet.inputs.units.spans import CALENDAR
from mixsheet.inputs.units.unit import Stated, is_unit, stated, unit_of

KEY = "unit"
MAX_DISTINCT = 200
_HEADING = re.compile(
    r"(?:(?:base|usage|time) )?(?:units?|uom|u ?m|un|und|unid|unidades?)(?: (?:of|de))?(?: (?:measure\w*|med\w*))?"
    r"|medida"
)


def with_unit_column(table: Table, by_content: bool = True) -> Table:
    """The table with its column of units known, if it has one: by its heading, or by holding nothing but units."""
    if KEY in table.known:
        return table
    free = [h for h in table.others if not h.meaning and not is_marked_own(h.text) and table.is_used(h)]
    found = [header for header in free if _is_headed_so(header) and _holds_text(table, header)]
    if by_content:
        found += [header for header in free if _holds_only_units(table, header)]
    return table.with_meanings({found[0].column: Meaning(KEY)}) if found else table


def _is_headed_so(header: Header) -> bool:
    return bool(_HEADING.fullmatch(" ".join(re.findall(r"[^\W_]+", fold(header.text)))))


def _holds_text(table: Table, header: Header) -> bool:
    return all(isinstance(cell, str | None) for cell in set(table.values(header).tolist()))


def _holds_only_units(table: Table, header: Header) -> bool:
    """Single letters may be grades, and "month" is a span."""
    texts = {text_of(cell) for cell in set(table.values(header).tolist())} - {""}
    if len(texts) > MAX_DISTINCT or not all(map(is_unit, texts)) or table.has_numbers(header):
        return False
    amounts = [unit_of(text).amount for text in texts if len(text) > 1 or text.islower()]
    return any(amount.measure and amount.name not in (*CALENDAR, "shift") for amount in amounts)


def unit_in_row(table: Table, row: int) -> Stated:
    if KEY not in table.known:
        return Stated()
    header = table.known[KEY]
    cell = table.grid.cells[table.rows[row], header.column]
    return stated(text_of(cell), table.cell(header, row))
