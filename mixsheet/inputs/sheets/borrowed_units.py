"""A heading that states no unit, on a sheet whose figures stand in for those of Products."""

from collections.abc import Iterable
from dataclasses import replace

from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.column_keys import index_in, is_indexed_key
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.quantities import ConvertedColumn
from mixsheet.inputs.units.unit import Stated
from mixsheet.problem import schema


def with_units_of_products(reading: Reading, table: Table, keys: Iterable[str]) -> Table:
    """Beside "Price (per 100)" on Products, a bare "Price" is most likely per 100 too. The user is warned of it."""
    for key in keys:
        on_products = _converted_column(reading, key)
        if on_products is not None:
            table = _with_unit(reading, table, key, on_products.given)
    return table


def with_unit_of_price(reading: Reading, table: Table, key: str) -> Table:
    """A bare "Min price" is in the unit of the Price beside it, or else in that of Price on Products."""
    price = table.known.get("price")
    converted = reading.quantities.converted_column("price")
    if price is not None and table.is_used(price):
        converted = reading.quantities.converted_headings.get(price.cell)
    if converted is None:
        return table
    return _with_unit(reading, table, key, converted.given)


def _with_unit(reading: Reading, table: Table, key: str, lent: Stated) -> Table:
    """The table with this unit on the column, if it is in use and states none."""
    header = table.known.get(key)
    if header is None or header.meaning is None or header.unit or not table.is_used(header):
        return table
    reading.quantities.warn_of_borrowed_unit(header.cell, lent.unit.text, lent.cell)
    return table.with_meanings({header.column: replace(header.meaning, unit=lent.unit.text)})


def _converted_column(reading: Reading, key: str) -> ConvertedColumn | None:
    if is_indexed_key(key):
        return reading.quantities.converted_column(schema.USAGE_AMOUNT.key, index_in(key))
    return reading.quantities.converted_column(key)
