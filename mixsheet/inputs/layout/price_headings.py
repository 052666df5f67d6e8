"""Headings that may be meant for a column of a demand line, such as "Lowest price". They are never read as one."""

import re

from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.text.names import fold, near_miss
from mixsheet.problem import schema
from mixsheet.problem.schema import Column

ELASTICITY, MIN_PRICE, MAX_PRICE = schema.DEMAND_LINE_COLUMNS

# "Price elasticity", "Price sensitivity", "Elasticidade-preço". But "Elastic" is a material.
_ELASTICITY = re.compile(r"elasticit|elasticidade|price sensitiv|sensibilidade (?:a|ao|de) preco|^ped$")
_PRICE = re.compile(r"\b(?:prices?|precos?)\b")
_LOWEST = re.compile(r"\b(?:min|minimum|minimal|lowest|low|lower|floor|minimos?|menor|piso)\b")
_HIGHEST = re.compile(r"\b(?:max|maximum|maximal|highest|high|upper|ceiling|cap|maximos?|maior|teto)\b")
# "Price per min" is money for a minute.
_PER_MINUTE = re.compile(r"(?:\bper |\bpor |/ ?)min\b")
_BY_NAME = {name: column for column in schema.DEMAND_LINE_COLUMNS for name in (column.en, column.pt)}


def line_column_like(heading: str) -> Column | None:
    """The column that the heading says in other words, or with a slip."""
    words = fold(heading).replace("_", " ")
    if _ELASTICITY.search(words):
        return ELASTICITY
    if _PRICE.search(words) and not _PER_MINUTE.search(words):
        if _LOWEST.search(words):
            return MIN_PRICE
        if _HIGHEST.search(words):
            return MAX_PRICE
    return _BY_NAME.get(near_miss(heading, _BY_NAME) or "")


def line_column_meant(table: Table, header: Header, sheet: schema.Sheet) -> Column | None:
    """The column that a column of numbers may be meant as, if the sheet can have it and does not use it."""
    if sheet not in (schema.PRODUCTS, schema.MARKETS) or not table.has_numbers(header):
        return None
    column = line_column_like(header.text)
    if column is None or (column.key in table.known and table.is_used(table.known[column.key])):
        return None
    return column
