"""What Scenarios, Periods and Uncertainty share: the columns Applies to, Field and How, which say what changes."""

import re
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Ints
from mixsheet.i18n import _
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.layout.unit_columns import unit_in_row
from mixsheet.inputs.quantities import role_of
from mixsheet.inputs.references import is_all
from mixsheet.inputs.sheets.cost_names import fixed_part_name, variable_part_meaning
from mixsheet.inputs.sheets.margins import only_a_margin
from mixsheet.inputs.text.glossary import Glossary
from mixsheet.inputs.text.names import NameIndex, near_miss, normalise
from mixsheet.inputs.units.aspects import NumberRole, aspects_of
from mixsheet.inputs.units.conversion import NO_RESOURCE
from mixsheet.inputs.units.unit import Stated, combined, stated, unit_of
from mixsheet.messages import Cell, Code
from mixsheet.problem import Change, Problem, Target, schema
from mixsheet.problem.choices import How
from mixsheet.problem.schema import Column, Sheet

# The columns that a Field may name. It may also name a resource, for the usage of that.
CHANGEABLE_COLUMNS: dict[Target, tuple[Column, ...]] = {
    Target.PRODUCTS: tuple(column for column in schema.PRODUCTS.columns if column.numeric),
    Target.RESOURCES: tuple(column for column in schema.RESOURCES.columns if column.numeric),
    Target.RULES: (schema.RULES["value"],),
    Target.SETTINGS: tuple(column for column in schema.SETTING_ROWS if column.numeric),
}
# "$1,000", which may be a scale or an amount.
_ONE_THOUSAND = re.compile(r"[^\d+-]*1[.,]?000\D*")
# The "10%" of "Price +10%", but not a year before the sign, as in "2027 %".
_PERCENTAGE = re.compile(r"(?<!\d{3})\d ?%")
# A leading sign or a figure, as in "+2" and "$25k"; but not "000" or "m2".
_AMOUNT = re.compile(r"^[+-]|(?<![a-z])[1-9]")


class ChangeRow(NamedTuple):
    """A row without its values: what it changes, and how to read the numbers beside it."""

    change: Change
    column: Column  # the one that is changed
    given: Stated  # the unit of the row's values, as far as the Field and what stands around it say

    def under(self, heading: Stated) -> "ChangeRow":
        """This row, with a more general unit filling in what its own leaves unsaid."""
        return self._replace(given=combined(self.given, heading))

    @property
    def role(self) -> NumberRole:
        """What kind of amount the changed column holds."""
        return role_of(self.column)

    @property
    def is_run_rate(self) -> bool:
        """Whether the values are speeds, such as units/h, where the problem holds the time for one unit."""
        return aspects_of(self.given.unit, self.role).is_run_rate


class _Field(NamedTuple):
    """What the text in a Field cell names."""

    table: Target
    column: Column
    unit: str  # what follows the name, as in "Price (per 100)"
    rank: int  # 0 for a proper name, more for a synonym
    resource: int = NO_RESOURCE  # only for usage


class _TypedRow(NamedTuple):
    """The cells Applies to and Field of one row."""

    target: str
    target_cell: Cell
    field: str
    field_cell: Cell


def read_change_rows(reading: Reading, problem: Problem, table: Table, sheet: Sheet) -> dict[int, ChangeRow]:
    """The rows that could be read, by their index in the table."""
    targets = reading.values.texts(table, "target")
    fields = reading.values.texts(table, "field")
    hows = reading.values.choices(table, sheet["how"])
    rows = {}
    for at in range(len(table)):
        if not fields[at]:
            reading.missing(table, sheet["field"], at)
            continue
        typed = _TypedRow(targets[at], table.cell("target", at), fields[at], table.cell("field", at))
        row = _change_row(reading, problem, typed, How(hows[at] or How.SET))
        if row is not None:
            rows[at] = row.under(unit_in_row(table, at))
    return rows


def _change_row(reading: Reading, problem: Problem, typed: _TypedRow, how: How) -> ChangeRow | None:
    """None after an error."""
    field = _checked_field(reading, typed)
    if field is None:
        return None
    targets = _targets(reading, problem, typed, field)
    if targets is None:
        return None

    if field.table == Target.PRODUCTS and field.column.key in ("price", "cost", "commission"):
        unpriced = targets[np.isnan(problem.products.price[targets])]
        if len(unpriced):
            text = only_a_margin(problem.products.names[unpriced[0]])
            reading.log.error(Code.NEEDS_PRICE, typed.field_cell, text)
            return None

    if field.table == Target.SETTINGS:
        label = field.column.label
    elif field.table == Target.USAGE:
        label = f"{reading.resources.names[field.resource]}: {typed.target}"
    else:
        label = f"{field.column.label}: {typed.target}"
    change = Change(label, field.table, field.column.key, targets, how, field.resource)
    return ChangeRow(change, field.column, stated(field.unit, typed.field_cell))


def _checked_field(reading: Reading, typed: _TypedRow) -> _Field | None:
    """What the row's Field names, if that can be changed and has the target that it needs; None after an error."""
    field = _find_field(reading, typed)
    whole_cost = _cost_of_part(reading, typed.field, field)
    if whole_cost is not None:
        text = _(
            "“{field}” is a part of {cost}, which can only be changed as a whole. Put that in the Field.",
            field=typed.field,
            cost=whole_cost.label,
        )
        reading.log.error(Code.UNKNOWN_NAME, typed.field_cell, text)
        return None
    needs_target = field is not None and field.table != Target.SETTINGS
    if not typed.target and (needs_target or reading.resource(typed.field)):
        text = _("Say what this change applies to: a name, a group or All.")
        reading.log.error(Code.MISSING, typed.target_cell, text)
        return None
    if field is None:
        _refuse_unknown_field(reading, typed)
    return field


def _find_field(reading: Reading, typed: _TypedRow) -> _Field | None:
    """The proper name of a column comes first, then the name of a resource, then a synonym of a column.

    A resource also comes before a column of a later format.
    """
    column_field = _best_column(typed)
    if column_field is not None and column_field.rank == 0 and not column_field.column.is_later:
        return column_field
    found = reading.resource(typed.field)
    if found is not None and typed.target:
        resource, unit, rank = found
        return _Field(Target.USAGE, schema.USAGE_AMOUNT, unit, rank, resource)
    return column_field


def _best_column(typed: _TypedRow) -> _Field | None:
    """The column that the Field names.

    "Fixed costs" is a setting where Applies to is blank, and a column of Products where it holds a name. Beside All it
    could be either, so the closer match wins.
    """
    fields = []
    for table, columns in CHANGEABLE_COLUMNS.items():
        match = Glossary(columns).match(typed.field)
        if match is not None:
            column = next(column for column in columns if column.key == match.term.key)
            fields.append(_Field(table, column, match.unit, match.rank))

    if not typed.target:
        preferred = [field for field in fields if field.table == Target.SETTINGS]
    elif is_all(typed.target):
        preferred = fields
    else:
        preferred = [field for field in fields if field.table != Target.SETTINGS]
    return min(preferred or fields, key=lambda field: field.rank, default=None)


def _cost_of_part(reading: Reading, text: str, field: _Field | None) -> Column | None:
    """The cost that a Field such as "Cost: Timber" or "Cost (timber)" names a part of; None if it names no part."""
    variable_cost = schema.PRODUCTS["cost"]
    fixed_costs = schema.SETTING["fixed_costs"]
    if field is None:
        if variable_part_meaning(text):
            return variable_cost
        if fixed_part_name(text):
            return fixed_costs
        return None

    if field.column.key == variable_cost.key:
        part_names = [normalise(part.name) for part in reading.inputs.cost_parts]
    elif field.column.key == fixed_costs.key:
        part_names = [normalise(part.name) for part in reading.inputs.fixed_cost_parts]
    else:
        return None
    if normalise(field.unit) in part_names:
        return field.column
    return None


def _refuse_unknown_field(reading: Reading, typed: _TypedRow) -> None:
    setting = Glossary(schema.SETTING_ROWS).match(typed.field)
    if setting is not None:
        text = _(
            "{setting} holds for the whole workbook, and cannot be changed here. Set it on Settings, and remove this "
            "row.",
            setting=setting.term.label,
        )
        reading.log.error(Code.UNKNOWN_NAME, typed.field_cell, text)
        return
    known_names = []
    for columns in CHANGEABLE_COLUMNS.values():
        known_names += [column.label for column in columns]
    known_names += reading.resources.names
    meant = near_miss(typed.field, known_names)
    text = _("“{field}” is not a field that can be changed.", field=typed.field)
    if meant:
        text += " " + _("Did you mean “{suggestion}”?", suggestion=meant)
    else:
        text += " " + _(schema.SCENARIOS["field"].help)
    reading.log.error(Code.UNKNOWN_NAME, typed.field_cell, text)


def _targets(reading: Reading, problem: Problem, typed: _TypedRow, field: _Field) -> Ints | None:
    """The indexes of the products, resources or rules that Applies to names; None after an error."""
    if field.table == Target.RESOURCES:
        return _named_entries(reading, typed, reading.resources, schema.RESOURCES)
    if field.table == Target.RULES:
        rule_names = NameIndex([rule.name for rule in problem.rules])
        return _named_entries(reading, typed, rule_names, schema.RULES)
    if field.table == Target.SETTINGS:
        if typed.target and not is_all(typed.target):
            text = _(
                "{setting} is a setting, so it applies to no product or resource. Clear this cell.",
                setting=field.column.label,
            )
            reading.log.error(Code.UNKNOWN_NAME, typed.target_cell, text)
            return None
        # Settings is a table of one entry.
        return np.zeros(1, dtype=np.intp)
    is_chosen = reading.selection(typed.target, typed.target_cell)
    if is_chosen is None:
        return None
    return np.flatnonzero(is_chosen)


def _named_entries(reading: Reading, typed: _TypedRow, known: NameIndex, listed_on: Sheet) -> Ints | None:
    """The indexes that one name, "Oven; Mixer" or "All" stands for; None after an error."""
    if known.has(typed.target):
        names = [typed.target]
    elif is_all(typed.target):
        return np.arange(len(known.names))
    else:
        names = [name.strip() for name in typed.target.split(";") if name.strip()]
    indexes = []
    for name in names:
        index = known.find(name)
        if index is None:
            reading.unknown(name, typed.target_cell, known, listed_on)
        else:
            indexes.append(index)
    if len(indexes) < len(names):
        return None
    return np.unique(np.array(indexes, dtype=np.intp))


def heading_unit(reading: Reading, header: Header, unit: str, rows: dict[int, ChangeRow]) -> Stated:
    """The unit in a heading such as "Jan (000)". It holds for every row, which is a risk if they differ in kind."""
    may_be_amount = bool(_ONE_THOUSAND.fullmatch(unit))
    if _describes_change(header.text, unit) and not may_be_amount:
        return Stated(cell=header.cell)
    roles = {row.role for row in rows.values()}
    is_risky = may_be_amount or len(roles) > 1
    if is_risky and unit_of(unit).counted and "%" not in unit:
        text = _(
            "“{unit}” was applied to every value in this column. If it is for some only, put it after their Field.",
            unit=unit,
        )
        reading.log.warning(Code.UNIT_ASSUMED, header.cell, text)
    return stated(unit, header.cell)


def _describes_change(heading: str, unit: str) -> bool:
    """Whether a heading is a name such as "Price +10%" or "New lease ($25k)", whose amount is no unit."""
    return bool(_PERCENTAGE.search(heading) or _AMOUNT.search(unit))
