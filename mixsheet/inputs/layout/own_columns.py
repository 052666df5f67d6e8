"""Columns that mixsheet does not read. Amounts among them are warnings, unless something explains them."""

import re
from collections.abc import Mapping
from itertools import accumulate

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.i18n import _, listed
from mixsheet.inputs.cells import Fault, Objects, is_filled
from mixsheet.inputs.layout.code_columns import holds_codes
from mixsheet.inputs.layout.column_advice import how_to_include
from mixsheet.inputs.layout.column_keys import INDEXED_KEY_PREFIX, PART_KEY_PREFIX
from mixsheet.inputs.layout.explained import MAX_KNOWN_COLUMNS, Built, Whole, explained
from mixsheet.inputs.layout.figures import figures_of
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.price_headings import line_column_meant
from mixsheet.inputs.layout.sum_rows import is_total
from mixsheet.inputs.layout.tables import MAX_SAMPLED_CELLS, Table
from mixsheet.inputs.layout.text_columns import PRICE_BASIS, TextColumns
from mixsheet.inputs.quantities import QuantityReader
from mixsheet.inputs.text.names import NameIndex, fold, is_marked_own, text_of
from mixsheet.inputs.units.currency import CURRENCY
from mixsheet.messages import Code, Log
from mixsheet.problem import schema
from mixsheet.problem.record import Inputs
from mixsheet.problem.schema import Sheet

MAX_EXPLAINED_COLUMNS = 40  # a wider sheet is an export, and the rest of its amounts are warned of untried
MAX_LISTED_COLUMNS = 20  # in one note

# Any other known column can only be a sum.
_BUILT_AS = {"price": Built.NET, "margin": Built.NET, "capacity": Built.EITHER}

# "10% for cash", "$5 a box".
_STARTS_WITH_AMOUNT = re.compile(rf"\d[\d.,]* ?%|{CURRENCY} ?\d")
# Pieces of the headings under which "100% cotton" is only a description: "Notes", "Composition".
_DESCRIPTION_HEADING = re.compile(r"not|obs|comment|coment|descr|name|nome|fabric|tecido|compos|material")


class OwnColumns:
    """Accounts for the user's own columns, so that no number is left out in silence."""

    def __init__(self, log: Log, inputs: Inputs, quantities: QuantityReader) -> None:
        self.log = log
        self.inputs = inputs
        self.text_columns = TextColumns(log, quantities)

    def report(
        self,
        table: Table,
        sheet: Sheet,
        own: list[Header],
        products: NameIndex,
        derived: Mapping[str, Floats] | None = None,
    ) -> None:
        """Record why each column of `own` is left out. The harmless ones share a note, and the others get warnings.

        `derived` are columns that were worked out from those read, as margin is from price and cost.
        """
        reasons = self._harmless_columns(table, sheet, own, derived or {})
        for header in own:
            reason = reasons.get(header.column, _("Numbers that are not used"))
            self.inputs.leave_out(header.cell, header.text, reason)

        harmless = [header for header in own if header.column in reasons]
        if harmless:
            quoted = [f"“{header.text}”" for header in harmless]
            text = _("Left alone, as your own: {names}.", names=listed(quoted, MAX_LISTED_COLUMNS))
            self.log.note(Code.OWN_COLUMN, harmless[0].cell, text)
        for header in own:
            if header.column not in reasons:
                self.log.warning(Code.LEFT_OUT, header.cell, _left_out_warning(table, header, sheet, products))

    def _harmless_columns(
        self, table: Table, sheet: Sheet, own: list[Header], derived: Mapping[str, Floats]
    ) -> dict[int, str]:
        """The columns that need no warning, each with the reason."""
        reasons = {}
        with_amounts = []
        for header in own:
            # A "Lowest price" may well follow from Price, and still be meant to count.
            if not is_marked_own(header.text) and line_column_meant(table, header, sheet):
                continue
            reason = self._why_harmless(table, sheet, header)
            if reason:
                reasons[header.column] = reason
            else:
                with_amounts.append(header)
        for header in _explained_headers(table, with_amounts[:MAX_EXPLAINED_COLUMNS], derived):
            reasons[header.column] = _("Follows from the columns that were read")
        return reasons

    def _why_harmless(self, table: Table, sheet: Sheet, header: Header) -> str:
        """Why a column, taken by itself, needs no warning; "" if it does. Text is checked for units on the way."""
        if is_marked_own(header.text):
            return _("Marked as your own")
        if not table.has_numbers(header) and not _holds_worded_amounts(table, header):
            self.text_columns.check_units(table, sheet, header)
            return _("Text")
        if is_total(header.text) and sheet in (schema.USAGE, schema.MIXES):
            return _("A total of other columns")
        if holds_codes(table, header):
            return _("Codes, not amounts")
        cells = table.values(header)
        if _are_all_errors(cells):
            return _("Text")
        if _would_change_nothing(cells, header):
            return _("Numbers that would change nothing")
        return ""


def _holds_worded_amounts(table: Table, header: Header) -> bool:
    """Whether the column has text such as "10% for cash", under a heading that is no description's."""
    if _DESCRIPTION_HEADING.search(fold(header.text)):
        return False
    cells = table.values(header)
    sample = cells[is_filled(cells)][:MAX_SAMPLED_CELLS]
    return any(_STARTS_WITH_AMOUNT.match(text_of(cell)) for cell in sample)


def _are_all_errors(cells: Objects) -> bool:
    """Whether every filled cell is an error value, such as #N/A."""
    return all(isinstance(cell, Fault) and cell.error for cell in cells[is_filled(cells)])


def _would_change_nothing(cells: Objects, header: Header) -> bool:
    """Whether every filled cell is 0. Under a heading such as "Price unit", 1 changes nothing either."""
    figures = figures_of(cells)
    is_neutral = ~is_filled(cells) | (figures == 0)
    heading = fold(header.text)
    if PRICE_BASIS.search(heading) and "unit" in heading:
        is_neutral |= figures == 1
    return bool(is_neutral.all())


def _explained_headers(table: Table, own: list[Header], derived: Mapping[str, Floats]) -> list[Header]:
    """Those of `own` whose figures follow by arithmetic from the columns that were read."""
    if not own:
        return []
    known = _known_figures(table)
    usages = _columns_with_prefix(known, INDEXED_KEY_PREFIX)
    cost_parts = _columns_with_prefix(known, PART_KEY_PREFIX)

    # Only the first sources are tried, so the likeliest come first.
    sources = []
    if len(usages) > 1:
        sources.append(np.sum(usages, axis=0))
    sources += derived.values()
    sources += known.values()
    sources += accumulate(cost_parts)  # subtotals of the cost, from the left
    sources += accumulate(reversed(cost_parts))  # and from the right

    wholes = [Whole(figures, _BUILT_AS.get(key, Built.SUM)) for key, figures in known.items()]
    if "cost" in derived and "cost" not in known and not cost_parts:
        wholes.append(Whole(derived["cost"], Built.SUM))

    own_figures = [figures_of(table.values(header)) for header in own]
    found = explained(own_figures, sources, wholes)
    return [own[index] for index in sorted(found)]


def _known_figures(table: Table) -> dict[str, Floats]:
    """The figures of the first known columns that hold numbers, by key."""
    keys = [key for key, header in table.known.items() if key != "name" and table.has_numbers(header)]
    return {key: figures_of(table.values(table.known[key])) for key in keys[:MAX_KNOWN_COLUMNS]}


def _columns_with_prefix(known: dict[str, Floats], prefix: str) -> list[Floats]:
    """The columns whose keys start so, with 0 for a blank."""
    return [np.nan_to_num(figures) for key, figures in known.items() if key.startswith(prefix)]


def _left_out_warning(table: Table, header: Header, sheet: Sheet, products: NameIndex) -> str:
    sentences = [
        _("The numbers under “{heading}” were left out.", heading=header.text),
        how_to_include(table, header, sheet, products),
        _("If they are only for you, start the heading with “Note:”."),
    ]
    return " ".join(sentences)
