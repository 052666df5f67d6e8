"""How to make a column of numbers count that was left out, by what it most likely is."""

import re

from mixsheet.i18n import _
from mixsheet.inputs.cells import Percent
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.price_headings import line_column_meant
from mixsheet.inputs.layout.tables import MAX_SAMPLED_CELLS, Table
from mixsheet.inputs.text.glossary import Glossary
from mixsheet.inputs.text.names import NameIndex, fold, readings
from mixsheet.problem import schema
from mixsheet.problem.schema import Sheet

# "OT hours", "Horas extras".
_OVERTIME = re.compile(r"\b(?:overtime|ot|extras?)\b")
# "Listing costs 2023", "Custos de listagem".
_LISTING_COST = re.compile(r"\blisting co|\bde listagem")
# "Set-up time", "Changeover (min)", "Tempo de preparação".
_SET_UP = re.compile(r"\bset[- ]?ups?\b(?! cost)|\bchange-? ?over\b(?! cost)|(?<!custo de )\bpreparacao\b")
# "Buy-in cost", "Purchase price", "Outsource price", "Preço de compra".
_BUY_IN = re.compile(
    r"""
      \b (?:buy|bought) [- ]? (?:in|out) \b
    | \b (?:purchase|buy|buying|bought|supplier|vendor|external|outside) [ ] (?:price|cost)
    | \b (?:out-?sourc|sub-?contract|terceiriz)
    | \b (?:preco|custo) [ ] (?:de [ ] compra|do [ ] fornecedor) \b
    """,
    re.VERBOSE,
)
# "Max purchase", "Supplier limit", "Compra máxima".
_SUPPLY = re.compile(r"\b(?:buy|bought|purchas|suppl|out-?sourc|sub-?contract|compra|fornec|terceiriz)")
# "Max output", "Capacity", "Limite".
_LIMIT = re.compile(r"\b(?:max|limit|capaci|availab|disponi)")
# "Batch size", "Multiples of", "Made in batches of", "Tamanho do lote". But "Cost per batch" is no size.
_MULTIPLE = re.compile(
    r"\bmultipl[eo]s?\b|\b(?:batch|lot|run) (?:size|qty|quantity)|\b(?:batches|lots) of\b|^(?:batch|batelada)$"
    r"|\b(?:units|pieces) per batch|\btamanho d[oae] (?:lote|batelada)|\blotes de\b"
)
# "Cost per hour", "Hourly rate", "Preço".
_RESOURCE_PRICE = re.compile(r"\b(?:costs?|price|rate|wage|custos?|preco)\b")

# For a sheet, the others whose columns a user may put on it.
_NEIGHBOURS = {
    schema.PRODUCTS.key: (schema.ROUTES, schema.MARKETS),
    schema.ROUTES.key: (schema.PRODUCTS, schema.MARKETS),
    schema.COMPONENTS.key: (schema.PRODUCTS,),
    schema.MARKETS.key: (schema.PRODUCTS,),
    schema.PRICE_POINTS.key: (schema.PRODUCTS, schema.MARKETS),
}


def how_to_include(table: Table, header: Header, sheet: Sheet, products: NameIndex) -> str:
    """The advice, in a sentence or two."""
    heading = fold(header.text)
    line_column = line_column_meant(table, header, sheet)
    if line_column is not None:
        return _(
            "Did you mean “{column}”? To have the price chosen, head three columns just Elasticity, Min price and Max "
            "price.",
            column=line_column.label,
        )
    is_about_making = sheet in (schema.PRODUCTS, schema.ROUTES)
    if is_about_making and any(products.has(name) for name, _unit in readings(header.text)):
        return _("If they are how much of that row each product takes, list them on Components, one line for each.")
    if sheet is schema.PRODUCTS and _holds_percentages(table, header):
        return _("If they come off the price, as a commission, tax or discount does, add them to Cost % of price.")
    if is_about_making and _SET_UP.search(heading):
        return _(
            "If they are taken of a resource once in each period in which anything is made, head them with its name "
            "and “set-up”, as in “Oven set-up (min)”."
        )
    return _where_it_belongs(header, sheet) or _by_sheet(heading, sheet)


def _where_it_belongs(header: Header, sheet: Sheet) -> str:
    """For a heading that is the proper name of a column of another sheet; "" for any other."""
    if Glossary(sheet.columns).key(header.text):
        return ""
    for other in _NEIGHBOURS.get(sheet.key, ()):
        match = Glossary(other.columns).match(header.text)
        if match is None or match.rank > 0 or not other[match.term.key].numeric:
            continue
        if sheet is schema.MARKETS and match.term.key == "cost":
            return ""  # a cost that differs by market is a Cost to serve
        return _("“{column}” belongs on the {sheet} sheet.", column=match.term.label, sheet=other.label)
    return ""


def _by_sheet(heading: str, sheet: Sheet) -> str:
    if sheet is schema.PRODUCTS:
        return _on_products(heading)
    if sheet is schema.ROUTES:
        return _on_routes(heading)
    if sheet is schema.RESOURCES:
        return _on_resources(heading)
    if sheet is schema.MARKETS:
        return _("If they are a cost of selling one unit there, add them to Cost to serve or to Cost % of price.")
    if sheet is schema.COMPONENTS:
        return _("If they are scrap or a yield, work them into Amount. A component's price belongs on Products.")
    return _("If they matter, work them into the columns that are read.")


def _on_products(heading: str) -> str:
    if _LISTING_COST.search(heading):
        return _(
            "If they are paid once in each period in which the product is sold, head them just “Listing cost”. If they "
            "are a cost of one unit, start the heading with “Cost:”."
        )
    if _SUPPLY.search(heading) and _LIMIT.search(heading):
        return _("If they are the most that can be bought at the Buy-in price, head them just “Max buy-in”.")
    if _BUY_IN.search(heading):
        return _(
            "If it can be bought ready-made at this price, head them just “Buy-in price”. If they are a cost of one "
            "unit, start the heading with “Cost:”."
        )
    if _MULTIPLE.search(heading):
        return _("If it is made only in whole batches of this size, head them just “Made in multiples of”.")
    return _(
        "If they are a cost of one unit, start the heading with “Cost:”. If they are a resource, list it on "
        "Resources. A discount or a price per 100 must be worked into Price."
    )


def _on_routes(heading: str) -> str:
    if _MULTIPLE.search(heading):
        return _("The size of a batch belongs on Products, under “Made in multiples of”.")
    if _LIMIT.search(heading):
        return _("If they are the most that the route can make, head them just “Max units”.")
    return _(
        "If they are a cost, add them to Variable cost or to Route fixed cost. If they are usage, head the column "
        "with the name of a resource that is on Resources."
    )


def _on_resources(heading: str) -> str:
    if _OVERTIME.search(heading):
        return _("If they are the most overtime that can be bought, head them Extra capacity.")
    if _RESOURCE_PRICE.search(heading):
        return _("If they are paid on each unit used, and are not in Variable cost, head them just “Usage cost”.")
    return _("If they change what is available, work them into Capacity or Multiplier.")


def _holds_percentages(table: Table, header: Header) -> bool:
    if "%" in header.text:
        return True
    sample = table.values(header)[:MAX_SAMPLED_CELLS]
    return any(isinstance(cell, Percent) or "%" in str(cell) for cell in sample)
