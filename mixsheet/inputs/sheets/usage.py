"""Usage: as columns of Products, and on its own sheet as a grid or a list."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from mixsheet.common.arrays import Floats, Ints
from mixsheet.i18n import _
from mixsheet.inputs.cells import MAX_USAGE, Grid, too_large
from mixsheet.inputs.context import Reading, recogniser, unit_in_name
from mixsheet.inputs.layout.rows import Sums, named_from_above
from mixsheet.inputs.layout.tables import Header, Meaning, Table, find_header
from mixsheet.inputs.layout.unit_columns import with_unit_column
from mixsheet.inputs.quantities import Rows
from mixsheet.inputs.sheets.grids import named_columns
from mixsheet.inputs.text.names import text_of
from mixsheet.inputs.units.unit import Stated, combined, is_unit, stated
from mixsheet.messages import Cell, Code
from mixsheet.problem import Resources, Usage, schema

SHEET = schema.USAGE
Part = tuple[Ints, Ints, Floats, Callable[[int], Cell]]


def resource_meaning(reading: Reading, text: str) -> Meaning | None:
    if (found := reading.resource(text)) is None:
        return None
    resource, unit, rank = found
    return Meaning(f"#{resource}", rank, unit)


def read_usage(reading: Reading, products: Table, resources: Resources) -> Usage:
    """Entries of 0 are kept, since they show that a product was not forgotten."""
    parts = _from_columns(reading, products, np.arange(len(products))) + _from_sheet(reading)
    if sum(len(part[0]) for part in parts) > MAX_USAGE:
        raise too_large(None, MAX_USAGE, _("usage entries"))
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
            Code.DUPLICATE,
            cell(again),
            _("What “{}” takes of “{}” is already given in {}. Keep one.", *names, cell(first)),
        )
    usage = Usage(product[order], resource[order], amount[order])
    _check_scaled_resources(reading, resources, usage)
    return usage


def _check_scaled_resources(reading: Reading, resources: Resources, usage: Usage) -> None:
    """Against a capacity in "000 h", usage with no unit may be in hours or in thousands of them."""
    for resource, cell in reading.quantities.bare_usage.items():
        base = reading.quantities.converter.resources[resource]
        if base.amount.scale == 1 and not base.amount.is_multiple:
            continue
        text = _(
            "The capacity is in “{}” ({}), and this usage states no unit, so it would be in that too. State its unit "
            "in the heading.",
            base.text,
            base.cell,
        )
        is_unlikely = (usage.amount[usage.resource == resource] > resources.available[resource]).any()
        if is_unlikely and base.amount.scale != 1:
            reading.log.error(Code.UNITS, cell, text)
        else:
            reading.log.warning(Code.UNIT_ASSUMED, cell, text)


def _part(table: Table, header: Header, products: Ints, resources: Ints, amounts: Floats) -> Part:
    rows = np.flatnonzero((products >= 0) & (resources >= 0) & ~np.isnan(amounts))
    return products[rows], resources[rows], amounts[rows], lambda entry: table.cell(header, rows[entry])


def _from_columns(reading: Reading, table: Table, products: Ints) -> list[Part]:
    parts = []
    for key, header in table.known.items():
        if key.startswith("#"):
            resource = int(key[1:])
            label = _("Usage of {}", reading.resources.names[resource])
            column = replace(schema.USAGE_AMOUNT, en=label, pt=label)
            amounts = reading.quantities.column(table, column, Rows(products, resource), header, label)
            parts.append(_part(table, header, products, np.full(len(table), resource), amounts.values))
    return parts


def _from_sheet(reading: Reading) -> list[Part]:
    if (grid := reading.grid(SHEET)) is None:
        return []
    if (table := _list_table(grid)) is not None:
        return _from_list(reading, _list_entries(reading, with_unit_column(table)))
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
        reading.log.error(Code.NO_HEADER, grid.cell(0, 0), text)
        return []
    table = named_columns(reading, table, SHEET, "name", reading.resources, schema.RESOURCES, reading.products)
    return _from_columns(reading, table, reading.product_indexes(table))


def _list_table(grid: Grid) -> Table | None:
    """The amounts may be headed by their unit alone: Product, Resource, Minutes."""
    table = find_header(grid, recogniser(SHEET), "name")
    if table is None or "resource" not in table.known:
        return None
    headed = [header for header in table.others if is_unit(header.text) and table.has_numbers(header)]
    if "amount" not in table.known and len(headed) == 1:
        table = table.with_meanings({headed[0].column: Meaning("amount", 0, headed[0].text)})
    return table if "amount" in table.known else None


def _list_entries(reading: Reading, table: Table) -> Table:
    """Whichever of product and resource comes first need be named only once."""

    def is_listed(name: str) -> bool:
        return reading.products.has(name) or reading.resources.has(name)

    leading = next(key for key in table.known if key in ("name", "resource"))
    table = named_from_above(reading.entries(table, "name", is_known=is_listed, sums=Sums.NAME), leading)
    return named_from_above(table, "name")


def _from_list(reading: Reading, table: Table) -> list[Part]:
    def find(name: str) -> int | None:
        found = reading.resource(name)
        return found[0] if found and not found[2] else None

    products = reading.product_indexes(table)
    resources = reading.indexes(table, SHEET["resource"], find, reading.resources, schema.RESOURCES)
    units, unit_at = _row_units(reading, table)
    amounts = reading.quantities.column(table, schema.USAGE_AMOUNT, Rows(products, resources, units, unit_at))
    reading.other_columns(table, SHEET)
    return [_part(table, table.known["amount"], products, resources, amounts.values)]


def _row_units(reading: Reading, table: Table) -> tuple[list[Stated], Ints | int]:
    """The units that rows state, in a column of units or after the resource's name; and each row's place in them."""
    beside = table.known.get("unit")
    names = table.values(table.known["resource"]).tolist()
    if not beside and all(reading.resources.has(name) and not unit_in_name(name) for name in map(text_of, set(names))):
        return [], -1
    cells = table.values(beside).tolist() if beside else [None] * len(table)
    pairs = list(zip(names, cells))
    first_rows = dict(zip(reversed(pairs), range(len(pairs) - 1, -1, -1)))
    units: list[Stated] = []
    places = {}
    for (name, cell), row in first_rows.items():
        found = reading.resource(text_of(name))
        after_name = stated(found[1] if found else "", table.cell("resource", row))
        unit = combined(stated(text_of(cell), table.cell(beside or "amount", row)), after_name)
        places[name, cell] = len(units) if unit.unit else -1
        units.append(unit)
    return units, np.fromiter(map(places.__getitem__, pairs), np.intp, len(pairs))
