"""A column of units beside a column of numbers, as an ERP exports it."""

import re

import numpy as np

from mixsheet.common.arrays import Ints
from mixsheet.inputs.layout.headers import Header, Meaning
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.text.names import fold, is_marked_own, text_of, texts_of
from mixsheet.inputs.units.spans import CALENDAR
from mixsheet.inputs.units.unit import Stated, is_unit, stated, unit_of

UNIT_KEY = "unit"
MAX_DISTINCT_UNITS = 200  # a column of units or currencies repeats itself

_WORD = re.compile(r"[^\W_]+")  # letters and digits
# "Unit", "Base UoM", "U.M." or "Unidade de medida", without its punctuation.
_UNIT_HEADING = re.compile(
    r"(?:(?:base|usage|time) )?"
    r"(?:units?|uom|u ?m|un|und|unid|unidades?)"
    r"(?: (?:of|de))?(?: (?:measure\w*|med\w*))?"
    r"|medida"
)


def with_unit_column(table: Table, by_content: bool = True) -> Table:
    """The table with its column of units known, if it has one.

    The column is found by its heading or, with `by_content`, by holding nothing but units.
    """
    if UNIT_KEY in table.known:
        return table
    unclaimed = [header for header in table.others if _is_unclaimed(table, header)]
    found = [header for header in unclaimed if _is_headed_as_units(header) and _holds_only_text(table, header)]
    if by_content and not found:
        found = [header for header in unclaimed if _holds_only_units(table, header)]
    if not found:
        return table
    return table.with_meanings({found[0].column: Meaning(UNIT_KEY)})


def _is_unclaimed(table: Table, header: Header) -> bool:
    """Whether the column holds something, and is neither known nor marked as the user's own."""
    return not header.meaning and not is_marked_own(header.text) and table.is_used(header)


def _is_headed_as_units(header: Header) -> bool:
    words = _WORD.findall(fold(header.text))
    return bool(_UNIT_HEADING.fullmatch(" ".join(words)))


def _holds_only_text(table: Table, header: Header) -> bool:
    distinct = set(table.values(header).tolist())
    return all(isinstance(cell, str | None) for cell in distinct)


def _holds_only_units(table: Table, header: Header) -> bool:
    distinct = set(table.values(header).tolist())
    texts = {text_of(cell) for cell in distinct} - {""}
    if len(texts) > MAX_DISTINCT_UNITS or not all(map(is_unit, texts)) or table.has_numbers(header):
        return False
    return any(map(is_surely_a_measure, texts))


def is_surely_a_measure(text: str) -> bool:
    """True for "kg". But "L" may be a grade, and "month" or "shift" is a span of time."""
    if len(text) == 1 and not text.islower():
        return False
    amount = unit_of(text).amount
    return bool(amount.measure) and amount.name not in (*CALENDAR, "shift")


def distinct_units(table: Table) -> tuple[list[Stated], Ints]:
    """The different units in the column of units, and each row's index among them: -1 for a blank."""
    if UNIT_KEY not in table.known:
        return [], np.full(len(table), -1, dtype=np.intp)
    texts = texts_of(table.values(table.known[UNIT_KEY]).tolist())
    units: list[Stated] = []
    index_of = {"": -1}
    for row, text in enumerate(texts):
        if text not in index_of:
            index_of[text] = len(units)
            units.append(unit_in_row(table, row))
    return units, np.array([index_of[text] for text in texts], dtype=np.intp)


def unit_in_row(table: Table, row: int) -> Stated:
    """The unit that the column of units states for this row. It is empty if there is no such column."""
    if UNIT_KEY not in table.known:
        return Stated()
    header = table.known[UNIT_KEY]
    text = text_of(table.value(header, row))
    return stated(text, table.cell(header, row))
