"""What the Field of a row on Scenarios, Periods or Uncertainty names: a column, a resource, a set-up or a component."""

from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Ints
from mixsheet.i18n import _
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.column_keys import SET_UP_KEY_PREFIX
from mixsheet.inputs.references import is_all
from mixsheet.inputs.selection import Named, Selector, Sort, could_be_either, split_sort
from mixsheet.inputs.sheets.cost_names import fixed_part_name, variable_part_meaning
from mixsheet.inputs.sheets.resource_columns import set_up_meaning
from mixsheet.inputs.text.glossary import Glossary
from mixsheet.inputs.text.names import MAX_NAMES_SEARCHED, near_miss, normalise, readings, split_unit
from mixsheet.inputs.units.conversion import NO_RESOURCE
from mixsheet.messages import Cell, Code
from mixsheet.problem import Problem, Target, schema
from mixsheet.problem.schema import Column, Term

# The columns that a Field may name. It may also name a resource, for the usage of that.
CHANGEABLE_COLUMNS: dict[Target, tuple[Column, ...]] = {
    Target.PRODUCTS: tuple(column for column in schema.PRODUCTS.columns if column.numeric),
    Target.RESOURCES: tuple(column for column in schema.RESOURCES.columns if column.numeric),
    Target.RULES: (schema.RULES["value"],),
    Target.SETTINGS: tuple(column for column in schema.SETTING_ROWS if column.numeric),
}
# Those that only Routes or Markets has. The other columns of these sheets are named as on Products.
SUPPLY_COLUMNS: dict[Target, tuple[Column, ...]] = {
    Target.ROUTES: (schema.ROUTES["max_units"], schema.ROUTES["fixed_cost"]),
    Target.MARKETS: (schema.MARKETS["cost_to_serve"],),
}
AMOUNT = schema.COMPONENTS["amount"]
NO_COMPONENT = -1

# The words that settle a name which is both a resource's and a component's, as in "Milk (component)".
_RESOURCE = Term("resource", "resource", "recurso")
_COMPONENT = Term("component", "component", "componente")


class Field(NamedTuple):
    """What the text in a Field cell names."""

    table: Target  # that it changes when it is given for a product, a resource, a rule or a setting
    column: Column
    unit: str  # what follows the name, as in "Price (per 100)"
    rank: int  # 0 for a proper name, more for a synonym
    resource: int = NO_RESOURCE  # only for usage and set-ups
    component: int = NO_COMPONENT  # only where the Field is a component's name


class TypedRow(NamedTuple):
    """The cells Applies to and Field of one row."""

    target: str
    target_cell: Cell
    field: str
    field_cell: Cell


def field_label(reading: Reading, field: Field) -> str:
    """The Field as the report names it."""
    if field.table == Target.USAGE:
        return reading.resources.names[field.resource]
    if field.table == Target.SET_UPS:
        return _("{resource} set-up", resource=reading.resources.names[field.resource])
    if field.component != NO_COMPONENT:
        return reading.products.names[field.component]
    return field.column.label


def read_field(reading: Reading, problem: Problem, selector: Selector, typed: TypedRow) -> Field | None:
    """What the row's Field names, if that can be changed and has the target that it needs; None after an error."""
    errors_before = reading.log.errors
    field = _FieldFinder(reading, problem, selector, typed).find()
    if reading.log.errors > errors_before:
        return None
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
        _refuse_unknown_field(reading, problem, typed)
    return field


class _FieldFinder:
    """Finds the Field of one row. Where its text could be two things, what the row applies to tells which."""

    def __init__(self, reading: Reading, problem: Problem, selector: Selector, typed: TypedRow) -> None:
        self.reading = reading
        self.problem = problem
        self.selector = selector
        self.typed = typed

    def find(self) -> Field | None:
        """The proper name of a column comes first, then a name of the user's own, then a synonym of a column.

        The user's names also come before a column of a later format.
        """
        column_field = _best_column(self.typed)
        if column_field is not None and column_field.rank == 0 and not column_field.column.is_later:
            return column_field
        own_field = self._resource_or_component() if self.typed.target else None
        own_field = own_field or self._set_up()
        if own_field is not None:
            self._refuse_if_also_of_demand_line(column_field)
            return own_field
        supply_field = self._supply_column()
        if column_field is None:
            return supply_field or self._amount() or self._component(self.typed.field, is_taken_only=False)
        if supply_field is None or not self._reaches_routes():
            return column_field
        self._refuse_if_also_a_heading(column_field)
        return supply_field

    def _refuse_if_also_of_demand_line(self, column_field: Field | None) -> None:
        """A resource named Elasticity keeps the name, unless the workbook also has that column in use."""
        if column_field is None or column_field.column not in schema.DEMAND_LINE_COLUMNS:
            return
        column = column_field.column
        tables = (self.problem.products, self.problem.markets)
        if any(np.isfinite(getattr(table, column.key)).any() for table in tables):
            text = _(
                "“{field}” is both the column {column} and a resource or component of yours. Rename yours.",
                field=self.typed.field,
                column=column.label,
            )
            self.reading.log.error(Code.AMBIGUOUS_NAME, self.typed.field_cell, text)

    def _meanings(self) -> list[Named]:
        """All that Applies to could stand for."""
        names = self.selector.names_in(self.typed.target)
        return [named for name in names for named in self.selector.meanings(name)]

    def _products(self) -> Ints:
        """The products that Applies to could stand for, or could name a route of."""
        products = [self.selector.products_of(named) for named in self._meanings() if named.sort != Sort.MARKET]
        return np.concatenate([np.zeros(0, dtype=np.intp), *products])

    def _resource_or_component(self) -> Field | None:
        text = self.typed.field
        if not len(self.problem.components):
            return self._usage(text)
        bare_text, word = split_sort(text, (_RESOURCE, _COMPONENT))
        if word == _RESOURCE.key:
            return self._usage(bare_text) or self._usage(text)
        if word == _COMPONENT.key:
            return self._component(bare_text, is_taken_only=False) or self._component(text)

        usage = self._usage(text)
        component = self._component(text)
        if usage is None or component is None:
            return usage or component
        if self._takes_resource(usage.resource):
            message = could_be_either(text, [_RESOURCE.label, _COMPONENT.label])
            self.reading.log.error(Code.AMBIGUOUS_NAME, self.typed.field_cell, message)
        return component

    def _usage(self, text: str) -> Field | None:
        found = self.reading.resource(text)
        if found is None:
            return None
        return Field(Target.USAGE, schema.USAGE_AMOUNT, found.unit, found.rank, found.resource)

    def _set_up(self) -> Field | None:
        meaning = set_up_meaning(self.reading, self.typed.field)
        if meaning is None:
            return None
        resource = int(meaning.key.removeprefix(SET_UP_KEY_PREFIX))
        return Field(Target.SET_UPS, schema.SET_UP, meaning.unit, meaning.rank, resource)

    def _component(self, text: str, is_taken_only: bool = True) -> Field | None:
        """As "Flour" and "Flour (g)" name one. With `is_taken_only`, a product of the row must take it."""
        components = self.problem.components
        if not len(components):
            return None
        for name, unit in readings(text):
            component = self.reading.products.find(name)
            if component is None:
                continue
            takers = components.product[components.component == component]
            if not is_taken_only or np.isin(takers, self._products()).any():
                return Field(Target.COMPONENTS, AMOUNT, unit, rank=0, component=component)
        return None

    def _takes_resource(self, resource: int) -> bool:
        """Whether any product of the row takes the resource, itself or on a route."""
        problem = self.problem
        takes = problem.usage_of(resource) != 0
        on_routes = problem.route_usage.of(resource, len(problem.routes)) != 0
        takes[problem.routes.product[on_routes]] = True
        return bool(takes[self._products()].any())

    def _supply_column(self) -> Field | None:
        for table, columns in SUPPLY_COLUMNS.items():
            field = _column_field(table, columns, self.typed.field)
            if field is not None:
                return field
        return None

    def _amount(self) -> Field | None:
        if not len(self.problem.components):
            return None
        return _column_field(Target.COMPONENTS, (AMOUNT,), self.typed.field)

    def _reaches_routes(self) -> bool:
        """Max units is a column of Routes. For what has no routes, it is another name for Max sales."""
        return bool(self.reading.roles.has_routes[self._products()].any())

    def _refuse_if_also_a_heading(self, column_field: Field) -> None:
        """Whoever has headed Max sales with "Max units" may well mean that, unless the row names only routes."""
        if all(named.sort == Sort.ROUTE for named in self._meanings()):
            return
        typed_name = normalise(split_unit(self.typed.field).name)
        for column in self.reading.inputs.read:
            if column.read_as == column_field.column.label and normalise(split_unit(column.heading).name) == typed_name:
                text = _(
                    "“{field}” heads {column} in {cell}, and is also a column of Routes. Type {column} as the Field, "
                    "or name the routes under Applies to, as in “Product / All (route)”.",
                    field=self.typed.field,
                    column=column_field.column.label,
                    cell=column.cell,
                )
                self.reading.log.error(Code.AMBIGUOUS_NAME, self.typed.field_cell, text)
                return


def _column_field(table: Target, columns: tuple[Column, ...], text: str) -> Field | None:
    """The one of these columns that the text names."""
    match = Glossary(columns).match(text)
    if match is None:
        return None
    column = next(column for column in columns if column.key == match.term.key)
    return Field(table, column, match.unit, match.rank)


def _best_column(typed: TypedRow) -> Field | None:
    """The column that the Field names.

    "Fixed costs" is a setting where Applies to is blank, and a column of Products where it holds a name. Beside All it
    could be either, so the closer match wins.
    """
    fields = []
    for table, columns in CHANGEABLE_COLUMNS.items():
        field = _column_field(table, columns, typed.field)
        if field is not None:
            fields.append(field)

    if not typed.target:
        preferred = [field for field in fields if field.table == Target.SETTINGS]
    elif is_all(typed.target):
        preferred = fields
    else:
        preferred = [field for field in fields if field.table != Target.SETTINGS]
    return min(preferred or fields, key=lambda field: field.rank, default=None)


def _cost_of_part(reading: Reading, text: str, field: Field | None) -> Column | None:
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


def _refuse_unknown_field(reading: Reading, problem: Problem, typed: TypedRow) -> None:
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
    for columns in SUPPLY_COLUMNS.values():
        known_names += [column.label for column in columns]
    known_names += reading.resources.names
    components = np.unique(problem.components.component)[:MAX_NAMES_SEARCHED]
    known_names += [problem.products.names[component] for component in components]
    meant = near_miss(typed.field, known_names)
    text = _("“{field}” is not a field that can be changed.", field=typed.field)
    if meant:
        text += " " + _("Did you mean “{suggestion}”?", suggestion=meant)
    else:
        text += " " + _(schema.SCENARIOS["field"].help)
    reading.log.error(Code.UNKNOWN_NAME, typed.field_cell, text)
