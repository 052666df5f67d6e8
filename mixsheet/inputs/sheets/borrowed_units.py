"""A heading that states no unit, on a sheet whose figures stand in for those of Products."""

from collections.abc import Iterable
from dataclasses import replace

from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.column_keys import index_in, is_indexed_key
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.quantities import ConvertedColumn
from mixsheet.problem import schema


def with_units_of_products(reading: Reading, table: Table, keys: Iterable[str]) -> Table:
    """Beside "Price (per 100)" on Products, a bare "Price" is most likely per 100 too. The user is warned of it."""
    for key in keys:
        header = table.known.get(key)
        if header is None or header.meaning is None or header.unit:
            continue
        on_products = _converted_column(reading, key)
        if on_products is None or not table.is_used(header):
            continue
        unit = on_products.given.unit.text
        table = table.with_meanings({header.column: replace(header.meaning, unit=unit)})
        reading.quantities.warn_of_borrowed_unit(header.cell, unit, on_products.given.cell)
    return table


def _converted_column(reading: Reading, key: str) -> ConvertedColumn | None:
    if is_indexed_key(key):
        return reading.quantities.converted_column(schema.USAGE_AMOUNT.key, index_in(key))
    return reading.quantities.converted_column(key)
