"""What a product or a route takes of the resources, from the columns that they head: "Oven" and "Oven set-up"."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mixsheet.common.arrays import Floats, Ints
from mixsheet.i18n import _
from mixsheet.inputs.cells import MAX_USAGE, too_large
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.column_keys import indexed_headers, indexed_key, set_up_headers, set_up_key
from mixsheet.inputs.layout.headers import Header, Meaning
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.quantities import RowSubjects
from mixsheet.inputs.text.names import join_units, split_unit
from mixsheet.inputs.units.amount import ratio
from mixsheet.inputs.units.unit import is_unit, unit_of
from mixsheet.inputs.units.vocabulary import Dimension
from mixsheet.inputs.values import not_a_percentage
from mixsheet.messages import Cell, Code
from mixsheet.problem import Usage, schema
from mixsheet.problem.tables import NO_USAGE

MAX_DUPLICATES_REPORTED = 1000  # a list that was pasted twice could have millions

# "Lathe set-up", "Lathe setup min", "Torno preparação".
_SET_UP_HEADING = re.compile(
    r"(?P<resource>.+?) [\s_:–-]+ (?:set[\s_‐‑–-]?up | prepara[cç][aã]o) (?:[\s_]+ (?:(?:in|em)[ ])? (?P<unit>.+))?",
    re.IGNORECASE | re.VERBOSE,
)


@dataclass(frozen=True, eq=False)
class UsageColumn:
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


def usage_column(table: Table, header: Header, owners: Ints, resources: Ints, amounts: Floats) -> UsageColumn:
    """The rows that have a known owner, a known resource and an amount."""
    rows = np.flatnonzero((owners >= 0) & (resources >= 0) & ~np.isnan(amounts))
    usage = Usage(owners[rows], resources[rows], amounts[rows])
    return UsageColumn(usage, table, header, rows)


def resource_meaning(reading: Reading, heading: str) -> Meaning | None:
    """The meaning of a heading that names a resource, such as "Oven (min)"; None for any other."""
    found = reading.resource(heading)
    if found is None:
        return None
    resource, unit, rank = found
    return Meaning(indexed_key(resource), rank, unit)


def set_up_meaning(reading: Reading, heading: str) -> Meaning | None:
    """The meaning of a heading such as "Oven set-up (min)". "Oven set-up cost" and "Oven set-up ($)" have none."""
    words, bracketed = split_unit(heading)
    parts = _SET_UP_HEADING.fullmatch(words)
    if parts is None:
        return None
    found = reading.resource(parts["resource"])
    if found is None or found.rank > 0:
        return None
    unit = join_units(parts["unit"] or "", bracketed)
    if unit and not is_unit(unit):
        return None
    is_counted_in_money = reading.quantities.converter.resources[found.resource].amount.dimension == Dimension.MONEY
    if unit_of(unit).currency and not is_counted_in_money:
        return None
    return Meaning(set_up_key(found.resource), unit=unit or found.unit)


def usage_columns(reading: Reading, table: Table, owners: Ints, products: Ints) -> list[UsageColumn]:
    """Read each column that a resource heads. Each row has an owner, which is its product or a route of it."""
    columns = []
    for resource, header in indexed_headers(table).items():
        label = _("Usage of {resource}", resource=reading.resources.names[resource])
        definition = replace(schema.USAGE_AMOUNT, en=label, pt=label)
        amounts = reading.quantities.column(table, definition, RowSubjects(products, resource), header, label)
        resources = np.full(len(table), resource)
        columns.append(usage_column(table, header, owners, resources, amounts.values))
    return columns


def set_up_columns(reading: Reading, table: Table, owners: Ints) -> list[UsageColumn]:
    """Read each column of set-ups. This comes after all usage, which may settle the unit of a resource."""
    columns = []
    for resource, header in set_up_headers(table).items():
        label = _("Set-up of {resource}", resource=reading.resources.names[resource])
        amounts = read_set_ups(reading, table, header, RowSubjects(resources=resource), label)
        resources = np.full(len(table), resource)
        columns.append(usage_column(table, header, owners, resources, amounts))
    return columns


def read_set_ups(reading: Reading, table: Table, header: Header, rows: RowSubjects, label: str) -> Floats:
    """One column of set-ups, in the unit of each resource. `label` is what it is read as."""
    definition = replace(schema.SET_UP, en=label, pt=label)
    amounts = reading.quantities.column(table, definition, rows, header, label)
    for row in np.flatnonzero(amounts.is_percent).tolist():
        reading.log.error(Code.PERCENT, table.cell(header, row), not_a_percentage(definition))
    if amounts.has_bare_numbers and not header.unit and not rows.units:
        resources = np.broadcast_to(rows.resources, len(table))[amounts.values > 0]
        for resource in np.unique(resources[resources >= 0]).tolist():
            _warn_of_bare_set_up(reading, header, resource)
    return amounts.values


def _warn_of_bare_set_up(reading: Reading, header: Header, resource: int) -> None:
    """Beside usage in minutes and a capacity in hours, a set-up with no unit could be in either."""
    usage = reading.quantities.converted_column(schema.USAGE_AMOUNT.key, resource)
    base = reading.quantities.converter.resources[resource]
    if usage is None or ratio(usage.conversion.aspects.resource, base.amount) in (1, None):
        return
    text = _(
        "“{heading}” states no unit, and was read in “{unit}”, like the capacity, though the usage in {cell} is in "
        "“{other_unit}”. State the unit in this heading.",
        heading=header.text,
        unit=base.text,
        cell=usage.given.cell,
        other_unit=usage.given.unit.text,
    )
    reading.log.warning(Code.UNIT_ASSUMED, header.cell, text)


def joined(reading: Reading, columns: list[UsageColumn], owner_names: Sequence[str]) -> Usage:
    """The entries of all the columns, sorted by owner and then by resource. A pair that comes twice is refused."""
    if not columns:
        return NO_USAGE
    if sum(len(column) for column in columns) > MAX_USAGE:
        raise too_large(None, MAX_USAGE, _("usage entries"))
    owner = np.concatenate([column.usage.owner for column in columns], dtype=np.intp)
    resource = np.concatenate([column.usage.resource for column in columns], dtype=np.intp)
    amount = np.concatenate([column.usage.amount for column in columns])

    pair_ids = owner * len(reading.resources.names) + resource
    order = np.argsort(pair_ids, kind="stable")
    # Once sorted, two entries for one pair are neighbours.
    repeats = np.flatnonzero(np.diff(pair_ids[order]) == 0)
    for at in repeats[:MAX_DUPLICATES_REPORTED]:
        first = order[at]
        text = _(
            "What “{product}” takes of “{resource}” is already given in {cell}. Keep one.",
            product=owner_names[owner[first]],
            resource=reading.resources.names[resource[first]],
            cell=_cell_of(columns, first),
        )
        reading.log.error(Code.DUPLICATE, _cell_of(columns, order[at + 1]), text)
    return Usage(owner[order], resource[order], amount[order])


def _cell_of(columns: list[UsageColumn], entry: int) -> Cell:
    """The cell of an entry, counting through the columns one after another."""
    for column in columns:
        if entry < len(column):
            return column.cell(entry)
        entry -= len(column)
    raise IndexError("the entry lies past the last column")
