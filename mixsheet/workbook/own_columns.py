"""Columns that mixsheet does not read. Amounts among them are warnings, unless something explains them."""

import re
from collections.abc import Sequence

import numpy as np

from mixsheet import schema
from mixsheet.i18n import _, listed
from mixsheet.inputs import Inputs
from mixsheet.messages import Log
from mixsheet.problem import Floats
from mixsheet.schema import Sheet
from mixsheet.workbook.cells import Code, Unreadable, is_filled
from mixsheet.workbook.explained import MAX_KNOWN, explained
from mixsheet.workbook.figures import figures_of
from mixsheet.workbook.names import fold, text_of
from mixsheet.workbook.sum_rows import is_total
from mixsheet.workbook.tables import Header, Table
from mixsheet.workbook.units.conversion import Converter
from mixsheet.workbook.units.spans import span_in
from mixsheet.workbook.units.unit import is_unit, unit_of

MAX_EXPLAINED = 40  # columns; a wider sheet is an export, and gets one warning for the rest
MAX_DISTINCT = 200  # a column of units or currencies repeats itself
LONG_CODE = 1e7
_MARK = re.compile(r"(?:notes?|notas?)\s*:")
_CODE = re.compile(
    r"\b(?:(?:bar ?)?code|codigo|cod|ean\d*|upc|gtin\d*|isbn|sku|plu|id|ref|reference|referencia|ncm|cfop|cest|hs|"
    r"account|conta|gl|phone|telefone|zip|cep|cnpj|version|versao|rev|revision|rank|ranking|priority|prioridade|"
    r"cost cent(?:re|er)|centro de custo|aisle|corredor|bin|seq|index|drawing|desenho|serial)\b"
    r"|\b(?:no|nr|num|number|numero)\W*$|#|^(?:n\W*o?|row|line|linha|item|year|ano|launch year|model|modelo|"
    r"size|tamanho|class|classe|grade|plant|site|filial|supplier|vendor|fornecedor)\W*$"
)
_AMOUNT = re.compile(r"\b(?:costs?|custos?|price|preco|fee|taxa|hours|horas|per|por)\b(?! cent(?:re|er))|[%$€£]")
_COST_CENTRE = re.compile(r"cost cent(?:re|er)|centro de custo")
_PRICE_BASIS = re.compile(r"^(?:per|por)$|\b(?:price|priced|pricing|cost|preco|custo)\b")


def is_marked_own(heading: str) -> bool:
    """Whether the user has marked a column or a setting as theirs, by starting its name with "Note:"."""
    return bool(_MARK.match(fold(heading)))


class OwnColumns:
    def __init__(self, log: Log, inputs: Inputs, converter: Converter) -> None:
        self.log = log
        self.inputs = inputs
        self.converter = converter

    def report(self, table: Table, sheet: Sheet, own: list[Header], derived: Sequence[Floats] = ()) -> None:
        """`derived` are columns that were worked out from those read, as margin is from price and cost."""
        reasons: dict[int, str] = {}
        amounts = []
        for header in own:
            if reason := self._harmless(table, sheet, header):
                reasons[header.column] = reason
            else:
                amounts.append(header)
        for header in _explained(table, amounts[:MAX_EXPLAINED], derived):
            reasons[header.column] = _("Follows from the columns that were read")

        for header in own:
            self.inputs.leave_out(header.cell, header.text, reasons.get(header.column, _("Numbers that are not used")))
        if harmless := [header for header in own if header.column in reasons]:
            text = _("Left alone, as your own: {}.", listed([f"“{header.text}”" for header in harmless], 20))
            self.log.note("own_column", harmless[0].cell, text)
        for header in amounts:
            if header.column not in reasons:
                self.log.warning("left_out", header.cell, _left_out(header, sheet))

    def _harmless(self, table: Table, sheet: Sheet, header: Header) -> str:
        """Why a column can be left alone without a warning; "" if there is no such reason."""
        if is_marked_own(header.text):
            return _("Marked as your own")
        if not table.has_numbers(header):
            self._heed_units(table, sheet, header)
            return _("Text")
        if is_total(header.text) and sheet in (schema.USAGE, schema.MIXES):
            return _("A total of other columns")
        if _holds_codes(table, header):
            return _("Codes, not amounts")
        cells = table.values(header)
        figures = figures_of(cells)
        is_all_read = (is_filled(cells) == ~np.isnan(figures)).all()
        changes_nothing = figures == 1 if _PRICE_BASIS.search(fold(header.text)) and "unit" in fold(header.text) else 0
        if is_all_read and ((np.nan_to_num(figures) == 0) | changes_nothing).all():
            return _("Numbers that would change nothing")
        return ""

    def _heed_units(self, table: Table, sheet: Sheet, header: Header) -> None:
        """A column of text may state a currency, a span or a scale for each row."""
        cells = table.values(header).tolist()
        distinct = [cell for cell in dict.fromkeys(cells) if isinstance(cell, str)]
        for value in distinct if len(distinct) <= MAX_DISTINCT else ():
            words = text_of(value)
            if not is_unit(words):
                continue
            unit = unit_of(words)
            cell = table.cell(header, cells.index(value))
            if not unit.amount.measure or sheet is schema.RESOURCES:
                self.converter.spans.notice(span_in(words), words, cell)
            try:
                self.converter.notice_currency(unit.currency, cell)
            except Unreadable as fault:
                self.log.error(fault.code, cell, fault.text)
            is_scaled = any(amount.scale != 1 for amount in (unit.amount, *unit.per))
            is_basis = _PRICE_BASIS.search(fold(header.text)) and not unit.counted.is_single and not unit.currency
            if (is_scaled and len(words) > 1) or is_basis:
                text = _(
                    "“{}” under “{}” was not applied to any number. Give every figure of the row for the same unit, "
                    "then start this heading with “Note:”.",
                    words,
                    header.text,
                )
                self.log.warning("unit_assumed", cell, text)


def _left_out(header: Header, sheet: Sheet) -> str:
    text = _("The numbers under “{}” were left out.", header.text)
    if sheet is schema.PRODUCTS:
        advice = _(
            "If they are a cost of one unit, head the column “Cost: {}”. If they are a resource, list it on "
            "Resources. A discount or a price per 100 must be worked into Price.",
            header.text,
        )
    elif sheet is schema.RESOURCES:
        advice = _("If they change what is available, work them into Capacity or Multiplier.")
    else:
        advice = _("If they matter, work them into the columns that are read.")
    return " ".join([text, advice, _("If they are only for you, head it “Note: {}”.", header.text)])


def _holds_codes(table: Table, header: Header) -> bool:
    cells = table.values(header)
    cells = cells[is_filled(cells)]
    figures = figures_of(cells)
    heading = fold(header.text)
    if _AMOUNT.search(_COST_CENTRE.sub("", heading)):
        return False
    if _CODE.search(heading) or (header.meaning and header.meaning.key in ("name", "group")):
        return True
    if any(isinstance(cell, Code) or (isinstance(cell, str) and re.match(r"0\d+$", cell)) for cell in cells[:50]):
        return True
    is_whole = bool((figures == np.round(figures)).all())
    return is_whole and bool((figures >= LONG_CODE).all())


def _explained(table: Table, own: list[Header], derived: Sequence[Floats]) -> list[Header]:
    if not own:
        return []
    numeric = [key for key, header in table.known.items() if key != "name" and table.has_numbers(header)]
    known = {key: figures_of(table.values(table.known[key])) for key in numeric[:MAX_KNOWN]}
    usage = [np.nan_to_num(column) for key, column in known.items() if key.startswith("#")]
    sources = [*derived, *known.values()]
    if len(usage) > 1:
        sources.insert(0, np.sum(usage, axis=0))
    found = explained([figures_of(table.values(header)) for header in own], sources, list(known.values()))
    return [own[at] for at in sorted(found)]
