"""Columns that mixsheet does not read. Amounts among them are warnings, unless something explains them."""

import re
from collections.abc import Mapping
from itertools import accumulate

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.i18n import _, listed
from mixsheet.inputs.cells import Fault, Padded, Percent, Unreadable, is_filled
from mixsheet.inputs.layout.explained import MAX_KNOWN, Built, Whole, explained
from mixsheet.inputs.layout.figures import figures_of
from mixsheet.inputs.layout.sum_rows import is_total
from mixsheet.inputs.layout.tables import Header, Table
from mixsheet.inputs.quantities import Quantities
from mixsheet.inputs.text.names import fold, is_marked_own, text_of
from mixsheet.inputs.units.currency import CURRENCY
from mixsheet.inputs.units.spans import CALENDAR, span_in
from mixsheet.inputs.units.unit import Amount, Unit, is_unit, ratio, unit_of
from mixsheet.inputs.units.vocabulary import Dimension
from mixsheet.messages import Code, Log
from mixsheet.problem import schema
from mixsheet.problem.record import Inputs
from mixsheet.problem.schema import Sheet

MAX_EXPLAINED = 40  # columns; a wider sheet is an export, and gets one warning for the rest
MAX_DISTINCT = 200  # a column of units or currencies repeats itself
LONG_CODE = 1e7
_BUILT_AS = {"price": Built.NET, "margin": Built.NET, "capacity": Built.EITHER}
_STARTS_WITH_AMOUNT = re.compile(rf"\d[\d.,]* ?%|{CURRENCY} ?\d")
_CODE = re.compile(
    r"\b(?:(?:bar ?)?code|codigo|cod|ean\d*|upc|gtin\d*|isbn|sku|plu|id|ref|reference|referencia|ncm|cfop|cest|hs|"
    r"account|conta|gl|phone|telefone|zip|cep|cnpj|version|versao|rev|revision|rank|ranking|priority|prioridade|"
    r"cost cent(?:re|er)|centro de custo|aisle|corredor|bin|seq|index|drawing|desenho|serial|vintage)\b"
    r"|\b(?:no|nr|num|number|numero)\W*$|#|^(?:n\W*o?|row|line|linha|item|year|ano|launch year|model|modelo|"
    r"size|tamanho|class|classe|grade|plant|site|filial|supplier|vendor|fornecedor)\W*$"
)
_AMOUNT = re.compile(r"\b(?:costs?|custos?|price|preco|fee|taxa|hours|horas|per|por)\b(?! cent(?:re|er))|[%$€£]")
_LETTERED_CODE = re.compile(r"(?!M[23]$|X)[A-Z]-?\d+")  # K100
_OVERTIME = re.compile(r"\b(?:overtime|ot|extras?)\b")
_COST_CENTRE = re.compile(r"cost cent(?:re|er)|centro de custo")
_PRICE_BASIS = re.compile(r"^(?:per|por)$|\b(?:price|priced|pricing|cost|preco|custo)\b")


class OwnColumns:
    def __init__(self, log: Log, inputs: Inputs, quantities: Quantities) -> None:
        self.log = log
        self.inputs = inputs
        self.converter = quantities.converter
        self.product_units = quantities.silence.product_units

    def report(
        self, table: Table, sheet: Sheet, own: list[Header], derived: Mapping[str, Floats] | None = None
    ) -> None:
        """`derived` are columns that were worked out from those read, as margin is from price and cost."""
        reasons: dict[int, str] = {}
        amounts = []
        for header in own:
            if reason := self._harmless(table, sheet, header):
                reasons[header.column] = reason
            else:
                amounts.append(header)
        for header in _explained(table, amounts[:MAX_EXPLAINED], derived or {}):
            reasons[header.column] = _("Follows from the columns that were read")

        for header in own:
            self.inputs.leave_out(header.cell, header.text, reasons.get(header.column, _("Numbers that are not used")))
        if harmless := [header for header in own if header.column in reasons]:
            text = _("Left alone, as your own: {}.", listed([f"“{header.text}”" for header in harmless], 20))
            self.log.note(Code.OWN_COLUMN, harmless[0].cell, text)
        for header in amounts:
            if header.column not in reasons:
                self.log.warning(Code.LEFT_OUT, header.cell, _left_out(table, header, sheet))

    def _harmless(self, table: Table, sheet: Sheet, header: Header) -> str:
        """Why a column can be left alone without a warning; "" if there is no such reason."""
        if is_marked_own(header.text):
            return _("Marked as your own")
        if not table.has_numbers(header) and not _holds_worded_amounts(table, header):
            self.heed_units(table, sheet, header)
            return _("Text")
        if is_total(header.text) and sheet in (schema.USAGE, schema.MIXES):
            return _("A total of other columns")
        if _holds_codes(table, header):
            return _("Codes, not amounts")
        cells = table.values(header)
        if all(isinstance(cell, Fault) and cell.error for cell in cells[is_filled(cells)]):
            return _("Text")
        figures = figures_of(cells)
        is_all_read = (is_filled(cells) == ~np.isnan(figures)).all()
        changes_nothing = figures == 1 if _PRICE_BASIS.search(fold(header.text)) and "unit" in fold(header.text) else 0
        if is_all_read and ((np.nan_to_num(figures) == 0) | changes_nothing).all():
            return _("Numbers that would change nothing")
        return ""

    def heed_units(self, table: Table, sheet: Sheet, header: Header) -> None:
        """A column of text may state a currency, a span or a scale for each row."""
        if _is_headed_as_codes(header):
            return
        cells = table.values(header).tolist()
        distinct = [cell for cell in dict.fromkeys(cells) if isinstance(cell, str)]
        for value in distinct if len(distinct) <= MAX_DISTINCT else ():
            words = text_of(value)
            if not is_unit(words) or _LETTERED_CODE.fullmatch(words):
                continue
            unit = unit_of(words)
            cell = table.cell(header, cells.index(value))
            is_a_span = unit.amount.name in CALENDAR and not unit.per
            if is_a_span and sheet is schema.RESOURCES:
                self.converter.spans.notice(unit.amount.name, words, cell)
            elif not unit.amount.measure or sheet is schema.RESOURCES:
                self.converter.spans.notice(span_in(words), words, cell)
            try:
                self.converter.notice_currency(unit.currency, cell)
            except Unreadable as fault:
                self.log.error(fault.code, cell, fault.text)
            if not is_a_span and self._would_matter(unit, sheet, header):
                text = _(
                    "“{}” under “{}” was not applied to any number. Give every figure of the row for the same unit, "
                    "then start this heading with “Note:”.",
                    words,
                    header.text or header.cell.address,
                )
                self.log.warning(Code.UNIT_ASSUMED, cell, text)

    def _would_matter(self, unit: Unit, sheet: Sheet, header: Header) -> bool:
        """A product's own unit, such as kg, does no harm unless some heading states another."""
        if len(unit.text) == 1 and unit.text not in "hgt":  # a size or a grade
            return False
        divisors = [divisor for divisor in unit.per if divisor.name not in CALENDAR]
        if any(amount.scale != 1 for amount in (unit.amount, *divisors)):
            return True
        if unit.amount.measure and (divisors or sheet is not schema.PRODUCTS):
            return not unit.amount.is_single or bool(divisors)
        amount = divisors[0] if divisors else unit.amount
        is_sold_so = amount.name not in ("min", "s") and re.fullmatch(r"un\w*|uom", fold(header.text))
        if amount.dimension == Dimension.TIME and not is_sold_so:
            return True
        is_for_one_column = bool(divisors or _PRICE_BASIS.search(fold(header.text)))
        return any(_differs(amount, other) for other in self.product_units) or (
            is_for_one_column and not amount.is_single
        )


def _differs(own: Amount, stated: Amount) -> bool:
    """The template's "units" may mean any unit, except a dozen."""
    is_generic = stated.name == "unit" and not own.is_multiple
    return not is_generic and ratio(own, stated) != 1


def _holds_worded_amounts(table: Table, header: Header) -> bool:
    """ "10% for cash", under a heading that is no remark."""
    if re.search(r"not|obs|comment|coment|descr|name|nome|fabric|tecido|compos|material", fold(header.text)):
        return False
    cells = table.values(header)
    return any(_STARTS_WITH_AMOUNT.match(text_of(cell)) for cell in cells[is_filled(cells)][:50])


def _left_out(table: Table, header: Header, sheet: Sheet) -> str:
    text = _("The numbers under “{}” were left out.", header.text)
    cells = table.values(header)
    is_percentage = "%" in header.text or any(isinstance(cell, Percent) or "%" in str(cell) for cell in cells[:50])
    if sheet is schema.PRODUCTS and is_percentage:
        advice = _("If they come off the price, as a commission, tax or discount does, add them to Cost % of price.")
    elif sheet is schema.PRODUCTS:
        advice = _(
            "If they are a cost of one unit, start the heading with “Cost:”. If they are a resource, list it on "
            "Resources. A discount or a price per 100 must be worked into Price."
        )
    elif sheet is schema.RESOURCES and _OVERTIME.search(fold(header.text)):
        advice = _("If they are the most overtime that can be bought, head them Extra capacity.")
    elif sheet is schema.RESOURCES:
        advice = _("If they change what is available, work them into Capacity or Multiplier.")
    else:
        advice = _("If they matter, work them into the columns that are read.")
    return " ".join([text, advice, _("If they are only for you, start the heading with “Note:”.")])


def _is_headed_as_codes(header: Header) -> bool:
    if re.search(r"size|tamanho|unit|unid|uom|currency|moeda", fold(header.text)):
        return False
    return bool(_CODE.search(fold(header.text)) or (header.meaning and header.meaning.key in ("name", "group")))


def _holds_codes(table: Table, header: Header) -> bool:
    cells = table.values(header)
    cells = cells[is_filled(cells)]
    figures = figures_of(cells)
    heading = fold(header.text)
    if _AMOUNT.search(_COST_CENTRE.sub("", heading)):
        return False
    if _CODE.search(heading) or (header.meaning and header.meaning.key in ("name", "group")):
        return True
    if any(isinstance(cell, Padded) or (isinstance(cell, str) and re.match(r"0\d+$", cell)) for cell in cells[:50]):
        return True
    is_whole = bool((figures == np.round(figures)).all())
    return is_whole and bool((figures >= LONG_CODE).all())


def _explained(table: Table, own: list[Header], derived: Mapping[str, Floats]) -> list[Header]:
    if not own:
        return []
    numeric = [key for key, header in table.known.items() if key != "name" and table.has_numbers(header)]
    known = {key: figures_of(table.values(table.known[key])) for key in numeric[:MAX_KNOWN]}
    usage = [np.nan_to_num(column) for key, column in known.items() if key.startswith("#")]
    parts = [np.nan_to_num(column) for key, column in known.items() if key.startswith("cost:")]
    sources = [*derived.values(), *known.values(), *accumulate(parts), *accumulate(reversed(parts))]
    if len(usage) > 1:
        sources.insert(0, np.sum(usage, axis=0))
    wholes = [Whole(column, _BUILT_AS.get(key, Built.SUM)) for key, column in known.items()]
    if "cost" in derived and "cost" not in known and not parts:
        wholes.append(Whole(derived["cost"], Built.SUM))
    found = explained([figures_of(table.values(header)) for header in own], sources, wholes)
    return [own[at] for at in sorted(found)]
