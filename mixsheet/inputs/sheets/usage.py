"""Usage: as columns of Products, and on its own sheet as a grid or a list."""

from dataclasses import dataclass, replace

import numpy as np

from mixsheet.common.arrays import Floats, Ints
from mixsheet.i18n import _
from mixsheet.inputs.cells import MAX_USAGE, Grid, too_large
from mixsheet.inputs.context import Reading, recogniser
from mixsheet.inputs.layout.column_keys import indexed_headers, indexed_key
from mixsheet.inputs.layout.filling import named_from_above
from mixsheet.inputs.layout.headers import Header, Meaning
from mixsheet.inputs.layout.rows import SumDetection
from mixsheet.inputs.layout.tables import Table, find_header
from mixsheet.inputs.layout.unit_columns import with_unit_column
from mixsheet.inputs.quantities import RowSubjects
from mixsheet.inputs.references import unit_in_name
from mixsheet.inputs.sheets.grids import grid_entries
from mixsheet.inputs.text.names import text_of
from mixsheet.inputs.units.unit import Stated, combined, is_unit, stated
from mixsheet.messages import Cell, Code
from mixsheet.problem import Resources, Usage, schema

SHEET = schema.USAGE
MAX_DUPLICATES_REPORTED = 1000  # a list that was pasted twice could have millions
UNIT_NOT_STATED = -1  # in place of an index into a list of units


@dataclass(frozen=True, eq=False)
class _UsageColumn:
    """The entries that one column of amounts gives, and where each was typed."""

    usage: Usage
    table: Table
    header: Header
    rows: Ints  # of the table, for each entry

    def __len__(self) -> int:
        return len(self.rows)

    def cell(self, entry: int) -> Cell:
        """Where an entry's amount was typed."""
        return self.table.cell(self.header, self.rows[entry])


def resource_meaning(reading: Reading, heading: str) -> Meaning | None:
    """The meaning of a heading that names a resource, such as "Oven (min)"; None for any other."""
    found = reading.resource(heading)
    if found is None:
        return None
    resource, unit, rank = found
    return Meaning(indexed_key(resource), rank, unit)


def read_usage(reading: Reading, products: Table, resources: Resources) -> Usage:
    """The usage from Products and from the Usage sheet, sorted by product and then by resource.

    Entries of 0 are kept, since they show that a product was not forgotten.
    """
    columns = _from_resource_columns(reading, products, np.arange(len(products)))
    columns += _from_usage_sheet(reading)
    if sum(len(column) for column in columns) > MAX_USAGE:
        raise too_large(None, MAX_USAGE, _("usage entries"))

    typed = _concatenated(columns)
    pair_ids = typed.owner * len(reading.resources.names) + typed.resource
    order = np.argsort(pair_ids, kind="stable")
    # Once sorted, two entries for one pair of product and resource are neighbours.
    repeats = np.flatnonzero(np.diff(pair_ids[order]) == 0)
    for at in repeats[:MAX_DUPLICATES_REPORTED]:
        _refuse_duplicate(reading, columns, typed, first=order[at], repeat=order[at + 1])

    usage = Usage(typed.owner[order], typed.resource[order], typed.amount[order])
    _check_scaled_resources(reading, resources, usage)
    return usage


def _concatenated(columns: list[_UsageColumn]) -> Usage:
    if not columns:
        return Usage(np.zeros(0, dtype=np.intp), np.zeros(0, dtype=np.intp), np.zeros(0))
    return Usage(
        owner=np.concatenate([column.usage.owner for column in columns], dtype=np.intp),
        resource=np.concatenate([column.usage.resource for column in columns], dtype=np.intp),
        amount=np.concatenate([column.usage.amount for column in columns]),
    )


def _refuse_duplicate(reading: Reading, columns: list[_UsageColumn], typed: Usage, first: int, repeat: int) -> None:
    """`first` and `repeat` are entries of `typed`, which is the columns put end to end."""
    text = _(
        "What “{product}” takes of “{resource}” is already given in {cell}. Keep one.",
        product=reading.products.names[typed.owner[repeat]],
        resource=reading.resources.names[typed.resource[repeat]],
        cell=_cell_of(columns, first),
    )
    reading.log.error(Code.DUPLICATE, _cell_of(columns, repeat), text)


def _cell_of(columns: list[_UsageColumn], entry: int) -> Cell:
    """The cell of an entry, counting through the columns one after another."""
    for column in columns:
        if entry < len(column):
            return column.cell(entry)
        entry -= len(column)
    raise IndexError("the entry lies past the last column")


def _check_scaled_resources(reading: Reading, resources: Resources, usage: Usage) -> None:
    """Against a capacity in "000 h", usage with no unit may be in hours or in thousands of them."""
    for resource, cell in reading.quantities.bare_usage.items():
        base = reading.quantities.converter.resources[resource]
        is_scaled = base.amount.scale != 1
        if not is_scaled and not base.amount.is_multiple:
            continue
        text = _(
            "The capacity is in “{unit}” ({cell}), and this usage states no unit, so it would be in that too. State "
            "its unit in the heading.",
            unit=base.text,
            cell=base.cell,
        )
        amounts = usage.amount[usage.resource == resource]
        one_unit_exceeds_capacity = (amounts > resources.available[resource]).any()
        if is_scaled and one_unit_exceeds_capacity:
            reading.log.error(Code.UNITS, cell, text)
        else:
            reading.log.warning(Code.UNIT_ASSUMED, cell, text)


def _usage_column(table: Table, header: Header, products: Ints, resources: Ints, amounts: Floats) -> _UsageColumn:
    """The rows that have a known product, a known resource and an amount."""
    rows = np.flatnonzero((products >= 0) & (resources >= 0) & ~np.isnan(amounts))
    usage = Usage(products[rows], resources[rows], amounts[rows])
    return _UsageColumn(usage, table, header, rows)


def _from_resource_columns(reading: Reading, table: Table, products: Ints) -> list[_UsageColumn]:
    """Read each column that a resource heads. `products` has the product of each row."""
    columns = []
    for resource, header in indexed_headers(table).items():
        label = _("Usage of {resource}", resource=reading.resources.names[resource])
        definition = replace(schema.USAGE_AMOUNT, en=label, pt=label)
        amounts = reading.quantities.column(table, definition, RowSubjects(products, resource), header, label)
        resources = np.full(len(table), resource)
        columns.append(_usage_column(table, header, products, resources, amounts.values))
    return columns


def _from_usage_sheet(reading: Reading) -> list[_UsageColumn]:
    grid = reading.grid(SHEET)
    if grid is None:
        return []
    table = _find_list_table(grid)
    if table is None:
        return _from_grid(reading, grid)
    return [_from_list(reading, table)]


def _from_grid(reading: Reading, grid: Grid) -> list[_UsageColumn]:
    """Read a grid with the products along one side and the resources along the other."""
    table = _find_grid_table(reading, grid)
    if table is None:
        text = _(
            "Head the columns Product, Resource and Amount; or put the products down the side and the resources across."
        )
        reading.log.error(Code.NO_HEADER, grid.cell(0, 0), text)
        return []
    table = grid_entries(
        reading,
        table,
        SHEET,
        "name",
        column_names=reading.resources,
        listed_on=schema.RESOURCES,
        row_names=reading.products,
    )
    return _from_resource_columns(reading, table, reading.product_indexes(table))


def _find_grid_table(reading: Reading, grid: Grid) -> Table | None:
    """The table with a row for each product and a column for each resource."""
    schema_meaning = recogniser(SHEET)

    def recognise(heading: str) -> Meaning | None:
        resource = resource_meaning(reading, heading)
        if resource is not None:
            return resource
        meaning = schema_meaning(heading)
        if meaning is None or meaning.key == "amount":
            return None
        # The corner may say Product or Resource. Either way, the names of the products follow it.
        return Meaning("name", meaning.rank)

    return find_header(grid, recognise, "name", nameless=True)


def _find_list_table(grid: Grid) -> Table | None:
    """The table headed Product, Resource and Amount. The amounts may be headed by their unit alone, as in Minutes."""
    table = find_header(grid, recogniser(SHEET), "name")
    if table is None or "resource" not in table.known:
        return None
    if "amount" in table.known:
        return table
    unit_headers = [header for header in table.others if is_unit(header.text) and table.has_numbers(header)]
    if len(unit_headers) != 1:
        return None
    header = unit_headers[0]
    return table.with_meanings({header.column: Meaning("amount", unit=header.text)})


def _from_list(reading: Reading, table: Table) -> _UsageColumn:
    """Read a list with one row for each pair of product and resource."""

    def find_resource(name: str) -> int | None:
        found = reading.resource(name)
        if found is None:
            return None
        resource, _unit, rank = found
        # A rank above 0 is a looser match, such as "Oven min". That will do only in a heading.
        if rank > 0:
            return None
        return resource

    table = _list_entries(reading, with_unit_column(table))
    products = reading.product_indexes(table)
    resources = reading.indexes(table, SHEET["resource"], find_resource, reading.resources, schema.RESOURCES)
    units, unit_at = _row_units(reading, table)
    amounts = reading.quantities.column(table, schema.USAGE_AMOUNT, RowSubjects(products, resources, units, unit_at))
    reading.other_columns(table, SHEET)
    return _usage_column(table, table.known["amount"], products, resources, amounts.values)


def _list_entries(reading: Reading, table: Table) -> Table:
    """The list without its totals and notes. Whichever of product and resource comes first need be named only once."""

    def is_known(name: str) -> bool:
        return reading.products.has(name) or reading.resources.has(name)

    leftmost_key = next(key for key in table.known if key in ("name", "resource"))
    table = reading.entries(table, "name", is_known=is_known, sums=SumDetection.NAME)
    table = named_from_above(table, leftmost_key)
    return named_from_above(table, "name")


def _row_units(reading: Reading, table: Table) -> tuple[list[Stated], Ints | int]:
    """The units that rows state, in a Unit column or after the resource's name; and each row's index among them."""
    unit_header = table.known.get("unit")
    resource_values = table.values(table.known["resource"]).tolist()
    if unit_header is not None:
        unit_values = table.values(unit_header).tolist()
    elif all(_is_resource_without_unit(reading, text_of(value)) for value in set(resource_values)):
        return [], UNIT_NOT_STATED
    else:
        unit_values = [None] * len(table)

    # A list may have millions of rows, so each distinct pair of cells is read once, at its first row.
    # Going backwards, an earlier row overwrites a later one.
    pairs = list(zip(resource_values, unit_values))
    first_rows = dict(zip(reversed(pairs), reversed(range(len(pairs)))))
    units: list[Stated] = []
    index_of_pair = {}
    for pair, row in first_rows.items():
        resource_value, unit_value = pair
        in_unit_column = stated(text_of(unit_value), table.cell(unit_header or "amount", row))
        after_name = stated(_unit_after_name(reading, text_of(resource_value)), table.cell("resource", row))
        given = combined(in_unit_column, after_name)
        index_of_pair[pair] = len(units) if given.unit else UNIT_NOT_STATED
        units.append(given)
    return units, np.fromiter(map(index_of_pair.__getitem__, pairs), np.intp, len(pairs))


def _is_resource_without_unit(reading: Reading, name: str) -> bool:
    return reading.resources.has(name) and not unit_in_name(name)


def _unit_after_name(reading: Reading, name: str) -> str:
    """The "min" of "Oven (min)", if the oven is a resource."""
    meaning = resource_meaning(reading, name)
    if meaning is None:
        return ""
    return meaning.unit
