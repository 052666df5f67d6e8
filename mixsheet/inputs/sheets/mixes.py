"""The Mixes sheet, as a list or as a grid either way round."""

from dataclasses import replace

import numpy as np

from mixsheet.i18n import _
from mixsheet.inputs.context import Reading, recogniser
from mixsheet.inputs.layout.rows import Sums, named_from_above
from mixsheet.inputs.layout.tables import Meaning, Table, find_header
from mixsheet.inputs.quantities import Rows
from mixsheet.inputs.sheets.grids import list_table, named_columns
from mixsheet.messages import Cell, Code
from mixsheet.problem import Mix, schema

SHEET = schema.MIXES
Bundles = dict[str, tuple[Cell, dict[int, float]]]


def read_mixes(reading: Reading) -> tuple[Mix, ...]:
    if reading.grid(SHEET) is None:
        return ()
    errors = reading.log.errors
    table = list_table(reading, SHEET, "mix")
    bundles = _from_grid(reading) if table is None else _from_list(reading, table)
    mixes = []
    for name, (cell, units) in bundles.items():
        held = {product: amount for product, amount in sorted(units.items()) if amount > 0}
        if not held and errors == reading.log.errors:
            reading.log.error(Code.MISSING, cell, _("The mix “{}” holds no units. Fill it in, or remove it.", name))
        mixes.append(Mix(name, np.array(list(held), dtype=np.intp), np.array(list(held.values()))))
    return tuple(mixes)


def _from_list(reading: Reading, table: Table) -> Bundles:
    bundles: Bundles = {}
    spelling: dict[str, str] = {}
    table = named_from_above(reading.entries(table, "mix", is_known=reading.products.has, sums=Sums.NAME), "mix")
    reading.other_columns(table, SHEET)
    indexes = reading.product_indexes(table)
    products = indexes.tolist()
    units = reading.quantities.column(table, SHEET["units"], Rows(products=indexes)).values
    for row, name in enumerate(reading.values.texts(table, "mix")):
        if not name:
            reading.missing(table, SHEET["mix"], row)
        held = bundles.setdefault(spelling.setdefault(name.casefold(), name), (table.cell("mix", row), {}))[1]
        if products[row] in held and products[row] >= 0:
            text = _("“{}” is in the mix “{}” twice. Keep one row.", reading.products.names[products[row]], name)
            reading.log.error(Code.DUPLICATE, table.cell("name", row), text)
        held[products[row]] = units[row]
    return bundles


def _from_grid(reading: Reading) -> Bundles:
    grid, own = reading.grids[SHEET.key], recogniser(SHEET)

    def recognise(text: str) -> Meaning | None:
        if (product := reading.products.find(text)) is not None:
            return Meaning(f"#{product}")
        meaning = own(text)
        return replace(meaning, key="mix") if meaning and meaning.key != "units" else None

    # Where mixes are named like products, the corner tells which way round the grid is.
    corner = own(str(grid.cells[0, 0]))
    table = find_header(grid.turned() if corner and corner.key == "name" else grid, recognise, "mix", nameless=True)
    if table is None:
        text = _("Head the columns Mix, Product and Units; or put the mixes down the side and the products across.")
        reading.log.error(Code.NO_HEADER, grid.cell(0, 0), text)
        return {}
    table = named_columns(reading, table, SHEET, "mix", reading.products, schema.PRODUCTS)
    names = reading.unique_names(table, "mix", SHEET["mix"])
    units = {
        int(key[1:]): reading.quantities.column(table, SHEET["units"], Rows(int(key[1:])), header).values
        for key, header in table.known.items()
        if key.startswith("#")
    }
    return {
        name: (table.cell("mix", row), {product: units[product][row] for product in units})
        for row, name in enumerate(names)
    }
