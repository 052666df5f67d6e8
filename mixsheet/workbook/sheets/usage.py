"""Usage: as columns of Products, and on its own sheet as a grid or a list."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from mixsheet import schema
from mixsheet.i18n import _, exact
from mixsheet.messages import Cell
from mixsheet.problem import Floats, Ints, Usage
from mixsheet.workbook import numbers
from mixsheet.workbook.cells import MOST_USAGE, too_large
from mixsheet.workbook.reading import Reading, recogniser
from mixsheet.workbook.sheets.grids import list_table, named_columns
from mixsheet.workbook.tables import Header, Meaning, Table, find_header

SHEET = schema.USAGE
Part = tuple[Ints, Ints, Floats, Callable[[int], Cell]]


def resource_meaning(reading: Reading, text: str) -> Meaning | None:
    found = reading.resource(text)
    return Meaning(f"#{found[0]}", 0, found[1]) if found else None


def read_usage(reading: Reading, products: Table) -> Usage:
    parts = _from_columns(reading, products, np.arange(len(products))) + _from_sheet(reading)
    if sum(len(part[0]) for part in parts) > MOST_USAGE:
        raise too_large(None, MOST_USAGE, _("usage entries"))
    product, resource = (np.concatenate([np.zeros(0, dtype=np.intp), *(part[i] for part in parts)]) for i in (0, 1))
    amount = np.concatenate([np.zeros(0), *(part[2] for part in parts)])
    starts = np.cumsum([0, *(len(part[0]) for part in parts)])

    def cell(entry: int) -> Cell:
        at = int(np.searchsorted(starts, entry, side="right")) - 1
        return parts[at][3](entry - starts[at])

    pairs = product * len(reading.resources.names) + resource
    order = np.argsort(pairs, kind="stable")
    for at in np.flatnonzero(np.diff(pairs[order]) == 0)[:1000]:
        first, again = order[at], order[at + 1]
        names = reading.products.names[product[again]], reading.resources.names[resource[again]]
        reading.log.error(
            "duplicate",
            cell(again),
            _("What “{}” takes of “{}” is already given in {}. Keep one.", *names, cell(first)),
        )
    kept = order[amount[order] != 0]
    return Usage(product[kept], resource[kept], amount[kept])


def _part(table: Table, header: Header, products: Ints, resources: Ints, amounts: Floats) -> Part:
    rows = np.flatnonzero((products >= 0) & (resources >= 0) & ~np.isnan(amounts))
    return products[rows], resources[rows], amounts[rows], lambda entry: table.cell(header, rows[entry])


def _scale(reading: Reading, given: str, resource: int, cell: Cell) -> float:
    """Minutes typed against a capacity in hours would be sixty times wrong."""
    wanted = reading.units[resource]
    scale = numbers.conversion(given, wanted) if given and wanted else None
    if scale not in (None, 1.0):
        text = _(
            "Usage is in {} and the capacity of “{}” in {}, so usage was multiplied by {}.",
            given,
            reading.resources.names[resource],
            wanted,
            exact(scale or 1),
        )
        reading.log.warning("converted", cell, text)
    return scale or 1.0


def _from_columns(reading: Reading, table: Table, products: Ints) -> list[Part]:
    parts = []
    for key, header in table.known.items():
        if key.startswith("#"):
            resource = int(key[1:])
            unit = header.unit if numbers.unit_size(header.unit) else reading.units[resource]
            amounts = reading.values.numbers(table, schema.USAGE_AMOUNT, header, unit).values
            amounts *= _scale(reading, header.unit, resource, header.cell)
            parts.append(_part(table, header, products, np.full(len(table), resource), amounts))
    return parts


def _from_sheet(reading: Reading) -> list[Part]:
    if (grid := reading.grid(SHEET)) is None:
        return []
    if (table := list_table(reading, SHEET, "name")) is not None:
        return _from_list(reading, reading.entries(table, "name", roster=reading.products))
    own = recogniser(SHEET)

    def recognise(text: str) -> Meaning | None:
        meaning = own(text)
        return resource_meaning(reading, text) or (
            Meaning("name", meaning.rank) if meaning and meaning.key != "amount" else None
        )

    table = find_header(grid, recognise, "name", nameless=True)
    if table is None:
        text = _(
            "Head the columns Product, Resource and Amount; or put the products down the side and the resources across."
        )
        reading.log.error("no_header", grid.cell(0, 0), text)
        return []
    table = named_columns(reading, table, "name", reading.resources, schema.RESOURCES, reading.products)
    return _from_columns(reading, table, reading.product_indexes(table))


def _from_list(reading: Reading, table: Table) -> list[Part]:
    def find(name: str) -> int | None:
        found = reading.resource(name)
        return (
            found[0]
            if found and (not found[1] or numbers.conversion(found[1], reading.units[found[0]] or found[1]) == 1)
            else None
        )

    products, header = reading.product_indexes(table), table.known["amount"]
    resources = reading.indexes(table, SHEET["resource"], find, reading.resources, schema.RESOURCES)
    # A column of units beside the amounts, as an ERP exports it, is heeded too.
    beside = next((h for h in table.others if (m := recogniser(schema.RESOURCES)(h.text)) and m.key == "unit"), None)
    own = [*reading.units, ""]
    units = [own[resource] for resource in resources.tolist()]
    scales = np.ones(len(table))
    if beside or numbers.unit_size(header.unit):
        given = [str(unit or "") for unit in table.values(beside)] if beside else [header.unit] * len(table)
        known: dict[tuple[str, int], float] = {}
        for row, pair in enumerate(zip(given, resources.tolist())):
            if pair not in known:
                known[pair] = _scale(reading, *pair, table.cell(header, row)) if pair[1] >= 0 else 1.0
            scales[row], units[row] = known[pair], pair[0] or units[row]
    amounts = reading.values.numbers(table, schema.USAGE_AMOUNT, units=units).values
    reading.other_columns(replace(table, headers=tuple(h for h in table.headers if h is not beside)), SHEET)
    return [_part(table, header, products, resources, amounts * scales)]
