"""Tells a column of codes, such as barcodes or account numbers, from a column of amounts."""

import re

import numpy as np

from mixsheet.inputs.cells import Padded, is_filled
from mixsheet.inputs.layout.figures import figures_of
from mixsheet.inputs.layout.headers import NAME_KEYS, Header
from mixsheet.inputs.layout.tables import MAX_SAMPLED_CELLS, Table
from mixsheet.inputs.text.names import fold

MIN_LONG_CODE = 1e7  # whole numbers that all have eight digits or more are barcodes or the like

# The headings are matched without case or accents.
_CODE_HEADING = re.compile(
    # Anywhere in the heading: "Supplier code".
    r"\b(?:(?:bar ?)?code|codigo|cod|ean\d*|upc|gtin\d*|isbn|sku|plu|id|ref|reference|referencia|ncm|cfop|cest|hs|"
    r"account|conta|gl|phone|telefone|zip|cep|cnpj|version|versao|rev|revision|rank|ranking|priority|prioridade|"
    r"cost cent(?:re|er)|centro de custo|aisle|corredor|bin|seq|index|drawing|desenho|serial|vintage)\b"
    # At its end, "Part no.", or as a sign, "Part #".
    r"|\b(?:no|nr|num|number|numero)\W*$|#"
    # As the whole heading: "Plant", but not "Plant hours".
    r"|^(?:n\W*o?|row|line|linha|item|year|ano|launch year|model|modelo|"
    r"size|tamanho|class|classe|grade|plant|site|filial|supplier|vendor|fornecedor)\W*$"
)
# A word or a sign that makes a heading an amount's, as in "Reference price".
_AMOUNT_HEADING = re.compile(
    r"\b(?:costs?|custos?|price|preco|fee|taxa|hours|horas|per|por)\b(?! cent(?:re|er))|[%$€£]"
)
# A code, in spite of the word "cost".
_COST_CENTRE = re.compile(r"cost cent(?:re|er)|centro de custo")
# As in "007".
_LEADING_ZERO = re.compile(r"0\d+$")


def is_headed_as_codes(header: Header) -> bool:
    """Whether the heading says that the column holds codes or names: "SKU", "Part no."."""
    return bool(_CODE_HEADING.search(fold(header.text))) or header.key in NAME_KEYS


def holds_codes(table: Table, header: Header) -> bool:
    """Whether a column's numbers are codes: by its heading, by a leading zero, or by their length."""
    heading = _COST_CENTRE.sub("", fold(header.text))
    if _AMOUNT_HEADING.search(heading):
        return False
    if is_headed_as_codes(header):
        return True

    cells = table.values(header)
    cells = cells[is_filled(cells)]
    if any(map(_has_leading_zero, cells[:MAX_SAMPLED_CELLS])):
        return True
    figures = figures_of(cells)
    is_long_code = (figures == np.round(figures)) & (figures >= MIN_LONG_CODE)
    return bool(is_long_code.all())


def _has_leading_zero(cell: object) -> bool:
    if isinstance(cell, str):
        return bool(_LEADING_ZERO.match(cell))
    return isinstance(cell, Padded)
