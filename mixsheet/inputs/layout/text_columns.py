"""Units in a column of text that is not read. Such a column may state a currency, a span or a scale for each row."""

import re

from mixsheet.i18n import _
from mixsheet.inputs.cells import Unreadable
from mixsheet.inputs.layout.code_columns import is_headed_as_codes
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.layout.unit_columns import MAX_DISTINCT_UNITS, UNIT_KEY
from mixsheet.inputs.quantities import QuantityReader
from mixsheet.inputs.text.names import fold, text_of
from mixsheet.inputs.units.amount import Amount, ratio
from mixsheet.inputs.units.spans import CALENDAR, span_in
from mixsheet.inputs.units.unit import Unit, is_unit, unit_of
from mixsheet.inputs.units.vocabulary import Dimension
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem import schema
from mixsheet.problem.schema import Sheet

_ONE_LETTER_UNITS = ("h", "g", "t")  # any other single letter is a size or a grade

# The heading of a column that says what a price or a cost is for: "Per", "Price unit".
PRICE_BASIS = re.compile(r"^(?:per|por)$|\b(?:price|priced|pricing|cost|preco|custo)\b")
# A heading that speaks of units, even if it sounds like a code's: "Currency code".
_MENTIONS_UNITS = re.compile(r"size|tamanho|unit|unid|uom|currency|moeda")
# The whole heading of the unit that a product is sold in: "Unit", "Unidade", "UoM".
_SALES_UNIT_HEADING = re.compile(r"un\w*|uom")
# A code such as "K100". But "M2" and "M3" are measures, and "X100" is a scale.
_LETTERED_CODE = re.compile(r"(?!M[23]$|X)[A-Z]-?\d+")


class TextColumns:
    """Checks the units in such columns against the rest of the workbook, and warns of any that would change a sum."""

    def __init__(self, log: Log, quantities: QuantityReader) -> None:
        self.log = log
        self.converter = quantities.converter
        self.product_units = quantities.unstated_units.product_units  # grows as headings are read

    def check_units(self, table: Table, sheet: Sheet, header: Header) -> None:
        """Check each different unit in the column, at the first cell that states it."""
        if is_headed_as_codes(header) and not _MENTIONS_UNITS.search(fold(header.text)):
            return
        values = table.values(header).tolist()
        distinct = [value for value in dict.fromkeys(values) if isinstance(value, str)]
        if len(distinct) > MAX_DISTINCT_UNITS:
            return
        has_in_and_out = any(fold(text_of(value)) == "out" for value in distinct)
        for value in distinct:
            words = text_of(value)
            if has_in_and_out and fold(words) == "in":  # no inches
                continue
            if is_unit(words) and not _LETTERED_CODE.fullmatch(words):
                cell = table.cell(header, values.index(value))
                self._check_unit(words, cell, sheet, header)

    def _check_unit(self, words: str, cell: Cell, sheet: Sheet, header: Header) -> None:
        unit = unit_of(words)
        is_a_span = unit.amount.name in CALENDAR and not unit.per  # "month"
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
                "“{unit}” under “{heading}” was not applied to any number. Give every figure of the row for the same "
                "unit, then start this heading with “Note:”.",
                unit=words,
                heading=header.text or header.cell.address,
            )
            self.log.warning(Code.UNIT_ASSUMED, cell, text)

    def _would_matter(self, unit: Unit, sheet: Sheet, header: Header) -> bool:
        """Whether the row's figures could change if the unit were applied to them."""
        if len(unit.text) == 1 and unit.text not in _ONE_LETTER_UNITS:
            return False
        divisors = [divisor for divisor in unit.per if divisor.name not in CALENDAR]
        has_scale = any(amount.scale != 1 for amount in (unit.amount, *divisors))  # "per 100", "000"
        if has_scale:
            return True
        if unit.amount.measure and divisors:  # "min/kg"
            return True
        if unit.amount.measure and sheet is not schema.PRODUCTS:
            return not unit.amount.is_single
        if divisors:  # "per kg"
            return self._is_other_product_unit(divisors[0], header, is_for_one_column=True)
        is_price_basis = bool(PRICE_BASIS.search(fold(header.text)))
        return self._is_other_product_unit(unit.amount, header, is_for_one_column=is_price_basis)

    def _is_other_product_unit(self, amount: Amount, header: Header, is_for_one_column: bool) -> bool:
        """Whether some of a product's figures may be in another unit than this.

        A product's own unit, such as kg, does no harm if it holds for the whole row and no heading states another.
        """
        if amount.dimension == Dimension.TIME:
            # A service may be sold by the hour. Any other time is more likely the unit of some usage.
            is_sales_unit = bool(_SALES_UNIT_HEADING.fullmatch(fold(header.text)))
            if not is_sales_unit or amount.name in ("min", "s"):
                return True
        is_compared_by_row = header.meaning is not None and header.meaning.key == UNIT_KEY
        if not is_compared_by_row and any(units_differ(amount, stated) for stated in self.product_units):
            return True
        return is_for_one_column and not amount.is_single


def units_differ(own: Amount, stated: Amount) -> bool:
    """Whether a product's unit is not the one that a heading states. The template's "units" fits any but a dozen."""
    if stated.name == "unit" and not own.is_multiple:
        return False
    return ratio(own, stated) != 1
