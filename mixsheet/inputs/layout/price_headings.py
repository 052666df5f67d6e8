"""Headings that may be meant for a column of a demand line, such as "Lowest price".

Only the plainest are read as one, and only in a template that has such columns. Elsewhere they may be the user's own.
"""

import re
from dataclasses import replace

from mixsheet.inputs.layout.headers import Header, Meaning
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.text.glossary import Glossary
from mixsheet.inputs.text.names import fold, near_miss
from mixsheet.inputs.workbook_format import Origin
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
_PLAIN_VARIANTS = Glossary(
    [
        replace(ELASTICITY, also="price elasticity|elasticity of demand|price elasticity of demand|elasticidade-preço|"
                "elasticidade da demanda|elasticidade-preço da demanda"),
        replace(MIN_PRICE, also="minimum price|preço mín"),
        replace(MAX_PRICE, also="maximum price|preço máx"),
    ]
)  # fmt: skip


def with_plain_variants(table: Table, origin: Origin) -> Table:
    """The table with "Minimum price" read as Min price, if its template is new enough and that column is not in use."""
    if not origin.sheet or origin.format < ELASTICITY.since:
        return table
    meanings: dict[int, Meaning | None] = {}
    for header in table.headers:
        match = _PLAIN_VARIANTS.match(header.text)
        # "Preço mín." has been taken for a Price with the unit "min".
        if match is None or match.rank == 0 or header.key not in (None, "price") or not table.has_numbers(header):
            continue
        proper = table.known.get(match.term.key)
        if proper is not None and table.is_used(proper):
            continue
        if proper is not None:
            meanings[proper.column] = None
        meanings[header.column] = Meaning(match.term.key, match.rank, match.unit)
    return table.with_meanings(meanings)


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
