"""The Markets sheet: where each product is sold."""

from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.price_headings import with_plain_variants
from mixsheet.inputs.sheets.borrowed_units import with_units_of_products
from mixsheet.inputs.sheets.demand_lines import read_demand_lines
from mixsheet.inputs.sheets.product_lists import list_entries, number_columns, read_pairs
from mixsheet.problem import Markets, schema
from mixsheet.problem.supply_tables import NO_MARKETS

SHEET = schema.MARKETS
_KEYS_ON_PRODUCTS = ("price", "min_sales", "max_sales", "current")


def read_markets(reading: Reading) -> Markets:
    """The markets in the order of the sheet."""
    table = reading.table(SHEET, "name", needs=("market",))
    if table is None:
        return NO_MARKETS
    table = list_entries(reading, with_plain_variants(table, reading.origin), "market")
    table = with_units_of_products(reading, table, _KEYS_ON_PRODUCTS)
    pairs = read_pairs(reading, table, SHEET["market"])
    columns = number_columns(reading, pairs, SHEET)
    lines = read_demand_lines(reading, pairs.table, SHEET, pairs.product)
    reading.other_columns(table, SHEET)
    return Markets(
        pairs.names,
        pairs.labels,
        pairs.product,
        min_price_is_share=lines.is_share["min_price"],
        max_price_is_share=lines.is_share["max_price"],
        places=pairs.table.places(),
        **columns,
        **lines.values,
    )
