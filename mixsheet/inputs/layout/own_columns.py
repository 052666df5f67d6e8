"""Columns that mixsheet does not read. Amounts among them are warnings, unless something explains them."""

import re
from collections.abc import Mapping
from itertools import accumulate

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.i18n import _, listed
from mixsheet.inputs.cells import Fault, Objects, Percent, is_filled
from mixsheet.inputs.layout.code_columns import holds_codes
from mixsheet.inputs.layout.column_keys import INDEXED_KEY_PREFIX, PART_KEY_PREFIX
from mixsheet.inputs.layout.explained import MAX_KNOWN_COLUMNS, Built, Whole, explained
from mixsheet.inputs.layout.figures import figures_of
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.sum_rows import is_total
from mixsheet.inputs.layout.tables import MAX_SAMPLED_CELLS, Table
from mixsheet.inputs.layout.text_columns import PRICE_BASIS, TextColumns
from mixsheet.inputs.quantities import QuantityReader
from mixsheet.inputs.text.names import fold, is_marked_own, text_of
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
# "OT hours", "Horas extras".
_OVERTIME = re.compile(r"\b(?:overtime|ot|extras?)\b")
# "Listing costs 2023", "Custos de listagem".
_LISTING_COST = re.compile(r"\blisting co|\bde listagem")
# "Set-up time", "Changeover (min)", "Tempo de preparação".
_SET_UP = re.compile(r"\bset[- ]?ups?\b(?! cost)|\bchange-? ?over\b(?! cost)|(?<!custo de )\bpreparacao\b")
# "Buy-in cost", "Purchase price", "Preço de compra".
_BUY_IN = re.compile(r"\bbuy[- ]?in\b|\b(?:purchase|buy|buying|supplier) price|\bpreco de compra\b")
# "Cost per hour", "Hourly rate", "Preço".
_RESOURCE_PRICE = re.compile(r"\b(?:costs?|price|rate|wage|custos?|preco)\b")


class OwnColumns:
    """Accounts for the user's own columns, so that no number is left out in silence."""

    def __init__(self, log: Log, inputs: Inputs, quantities: QuantityReader) -> None:
        self.log = log
        self.inputs = inputs
        self.text_columns = TextColumns(log, quantities)

    def report(
        self, table: Table, sheet: Sheet, own: list[Header], derived: Mapping[str, Floats] | None = None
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
                self.log.warning(Code.LEFT_OUT, header.cell, _left_out_warning(table, header, sheet))

    def _harmless_columns(
        self, table: Table, sheet: Sheet, own: list[Header], derived: Mapping[str, Floats]
    ) -> dict[int, str]:
        """The columns that need no warning, each with the reason."""
        reasons = {}
        with_amounts = []
        for header in own:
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


def _left_out_warning(table: Table, header: Header, sheet: Sheet) -> str:
    sentences = [
        _("The numbers under “{heading}” were left out.", heading=header.text),
        _how_to_include(table, header, sheet),
        _("If they are only for you, start the heading with “Note:”."),
    ]
    return " ".join(sentences)


def _how_to_include(table: Table, header: Header, sheet: Sheet) -> str:
    """Advice on making a column count, by what it most likely is."""
    if sheet is schema.PRODUCTS and _holds_percentages(table, header):
        return _("If they come off the price, as a commission, tax or discount does, add them to Cost % of price.")
    if sheet is schema.PRODUCTS and _LISTING_COST.search(fold(header.text)):
        return _(
            "If they are paid once in each period in which the product is sold, head them just “Listing cost”. If they "
            "are a cost of one unit, start the heading with “Cost:”."
        )
    if sheet in (schema.PRODUCTS, schema.ROUTES) and _SET_UP.search(fold(header.text)):
        return _(
            "If they are taken of a resource once in each period in which anything is made, head them with its name "
            "and “set-up”, as in “Oven set-up (min)”."
        )
    if sheet is schema.PRODUCTS and _BUY_IN.search(fold(header.text)):
        return _(
            "If it can be bought ready-made at this price, head them just “Buy-in price”. If they are a cost of one "
            "unit, start the heading with “Cost:”."
        )
    if sheet is schema.ROUTES:
        return _(
            "If they are a cost, add them to Variable cost or to Route fixed cost. If they are usage, head the column "
            "with the name of a resource that is on Resources."
        )
    if sheet is schema.MARKETS:
        return _("If they are a cost of selling one unit there, add them to Cost to serve or to Cost % of price.")
    if sheet is schema.COMPONENTS:
        return _("If they are scrap or a yield, work them into Amount. A component's price belongs on Products.")
    if sheet is schema.PRODUCTS:
        return _(
            "If they are a cost of one unit, start the heading with “Cost:”. If they are a resource, list it on "
            "Resources. A discount or a price per 100 must be worked into Price."
        )
    if sheet is schema.RESOURCES and _OVERTIME.search(fold(header.text)):
        return _("If they are the most overtime that can be bought, head them Extra capacity.")
    if sheet is schema.RESOURCES and _RESOURCE_PRICE.search(fold(header.text)):
        return _("If they are paid on each unit used, and are not in Variable cost, head them just “Usage cost”.")
    if sheet is schema.RESOURCES:
        return _("If they change what is available, work them into Capacity or Multiplier.")
    return _("If they matter, work them into the columns that are read.")


def _holds_percentages(table: Table, header: Header) -> bool:
    if "%" in header.text:
        return True
    sample = table.values(header)[:MAX_SAMPLED_CELLS]
    return any(isinstance(cell, Percent) or "%" in str(cell) for cell in sample)
