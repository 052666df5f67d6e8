"""Usage: as columns of Products, and on its own sheet as a grid or a list."""

from collections.abc import Callable

import numpy as np

from mixsheet import schema
from mixsheet.i18n import _
from mixsheet.inputs import ColumnRead
from mixsheet.messages import Cell
from mixsheet.problem import Floats, Ints, Resources, Usage
from mixsheet.workbook.cells import MOST_USAGE, too_large
from mixsheet.workbook.names import squeeze, text_of
from mixsheet.workbook.quantities import Rows
from mixsheet.workbook.reading import Reading, recogniser
from mixsheet.workbook.rows import Sums, named_from_above
from mixsheet.workbook.sheets.grids import list_table, named_columns
from mixsheet.workbook.tables import Header, Meaning, Table, find_header
from mixsheet.workbook.units.unit import Stated, combined, stated

SHEET = schema.USAGE
Part = tuple[Ints, Ints, Floats, Callable[[int], Cell]]
_UNIT_HEADINGS = {"um", "measure", "medida", "unitofmeasurement", "usageunit", "baseunit", "unidmedida", "und"}


def resource_meaning(reading: Reading, text: str) -> Meaning | None:
    if (found := reading.resource(text)) is None:
        return None
    resource, unit, rank = found
    return Meaning(f"#{resource}", rank, unit)


def read_usage(reading: Reading, products: Table, resources: Resources) -> Usage:
    """Entries of 0 are kept, since they show that a product was not forgotten."""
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
    usage = Usage(product[order], resource[order], amount[order])
    _check_scaled_resources(reading, resources, usage)
    return usage


def _check_scaled_resources(reading: Reading, resources: Resources, usage: Usage) -> None:
    """Against a capacity in "000 h", usage with no unit may be in hours or in thousands of them."""
    for resource, cell in reading.quantities.bare_usage.items():
        base = reading.quantities.converter.resources[resource]
        if base.amount.scale == 1:
            continue
        text = _(
            "The capacity is in “{}” ({}), and this usage states no unit, so it would be in that too. State its unit "
            "in the heading.",
            base.text,
            base.cell,
        )
        if (usage.amount[usage.resource == resource] > resources.available[resource]).any():
            reading.log.error("units", cell, text)
        else:
            reading.log.warning("unit_assumed", cell, text)


def _part(table: Table, header: Header, products: Ints, resources: Ints, amounts: Floats) -> Part:
    rows = np.flatnonzero((products >= 0) & (resources >= 0) & ~np.isnan(amounts))
    return products[rows], resources[rows], amounts[rows], lambda entry: table.cell(header, rows[entry])


def _from_columns(reading: Reading, table: Table, products: Ints) -> list[Part]:
    parts = []
    for key, header in table.known.items():
        if key.startswith("#"):
            resource = int(key[1:])
            label = _("Usage of {}", reading.resources.names[resource])
            amounts = reading.quantities.column(table, schema.USAGE_AMOUNT, Rows(products, resource), header, label)
            parts.append(_part(table, header, products, np.full(len(table), resource), amounts.values))
    return parts


def _from_sheet(reading: Reading) -> list[Part]:
    if (grid := reading.grid(SHEET)) is None:
        return []
    if (table := list_table(reading, SHEET, "name")) is not None:
        table = reading.entries(table, "name", is_known=lambda name: _is_listed(reading, name), sums=Sums.NAME)
        return _from_list(reading, named_from_above(table, "name"))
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
    table = named_columns(reading, table, SHEET, "name", reading.resources, schema.RESOURCES, reading.products)
    return _from_columns(reading, table, reading.product_indexes(table))


def _is_listed(reading: Reading, name: str) -> bool:
    return reading.products.has(name) or reading.resources.has(name)


def _from_list(reading: Reading, table: Table) -> list[Part]:
    def find(name: str) -> int | None:
        found = reading.resource(name)
        return found[0] if found and not found[2] else None

    products = reading.product_indexes(table)
    resources = reading.indexes(table, SHEET["resource"], find, reading.resources, schema.RESOURCES)
    beside = next((header for header in table.others if _heads_units(table, header)), None)
    units, unit_at = _row_units(reading, table, beside)
    amounts = reading.quantities.column(table, schema.USAGE_AMOUNT, Rows(products, resources, units, unit_at))
    if beside:
        reading.inputs.read.append(ColumnRead(beside.cell, beside.text, _("The unit of each amount")))
    reading.other_columns(table.without([beside] if beside else []), SHEET)
    return [_part(table, table.known["amount"], products, resources, amounts.values)]


def _heads_units(table: Table, header: Header) -> bool:
    meaning = recogniser(schema.RESOURCES)(header.text)
    is_named_so = squeeze(header.text) in _UNIT_HEADINGS or (meaning is not None and meaning.key == "unit")
    return is_named_so and table.is_used(header)


def _row_units(reading: Reading, table: Table, beside: Header | None) -> tuple[list[Stated], Ints]:
    """The units that rows state, in a column of units or after the resource's name; and each row's place in them."""
    names = table.values(table.known["resource"]).tolist()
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
