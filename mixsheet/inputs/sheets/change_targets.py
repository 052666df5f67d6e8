"""What a row on Scenarios, Periods or Uncertainty applies to: the rows of one table, found by the row's Field."""

from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags, Ints
from mixsheet.i18n import _, listed
from mixsheet.inputs.context import Reading
from mixsheet.inputs.references import is_all
from mixsheet.inputs.selection import Named, Selector, Sort, splits_at_slash
from mixsheet.inputs.sheets.change_fields import NO_COMPONENT, Field, TypedRow, field_label
from mixsheet.inputs.text.names import NameIndex
from mixsheet.messages import Code
from mixsheet.problem import Problem, Target, schema
from mixsheet.problem.schema import Sheet
from mixsheet.problem.spreading import ALSO_ON, OF_ROUTES

_TABLE_OF = {Sort.MARKET: Target.MARKETS, Sort.ROUTE: Target.ROUTES}


class Targets(NamedTuple):
    """Rows of one table."""

    table: Target
    rows: Ints
    is_in_group: Flags  # by target: a product that was not named itself, but through All or its group


def read_targets(
    reading: Reading, problem: Problem, selector: Selector, typed: TypedRow, field: Field
) -> Targets | None:
    """None after an error."""
    if field.table == Target.RESOURCES:
        rows = _named_entries(reading, typed, reading.resources, schema.RESOURCES)
    elif field.table == Target.RULES:
        rule_names = NameIndex([rule.name for rule in problem.rules])
        rows = _named_entries(reading, typed, rule_names, schema.RULES)
    elif field.table == Target.SETTINGS:
        rows = _the_settings(reading, typed, field)
    elif field.table == Target.COMPONENTS:
        rows = _LineFinder(reading, problem, selector, typed).lines(field.component)
    else:
        return _products_markets_or_routes(reading, selector, typed, field)
    if rows is None:
        return None
    return _each_named(field.table, rows)


def _each_named(table: Target, rows: Ints) -> Targets:
    return Targets(table, rows, is_in_group=np.zeros(len(rows), dtype=bool))


def _the_settings(reading: Reading, typed: TypedRow, field: Field) -> Ints | None:
    """Settings is a table of one entry."""
    if typed.target and not is_all(typed.target):
        text = _(
            "{setting} is a setting, so it applies to no product or resource. Clear this cell.",
            setting=field.column.label,
        )
        reading.log.error(Code.UNKNOWN_NAME, typed.target_cell, text)
        return None
    return np.zeros(1, dtype=np.intp)


def _named_entries(reading: Reading, typed: TypedRow, known: NameIndex, listed_on: Sheet) -> Ints | None:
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


def _products_markets_or_routes(reading: Reading, selector: Selector, typed: TypedRow, field: Field) -> Targets | None:
    selected = selector.select(typed.target, typed.target_cell, lambda named: bool(_reached(reading, named, field)))
    if selected is None:
        return None
    parts = []
    for named in selected:
        part = _reached(reading, named, field)
        if part is None:
            reading.log.error(Code.UNKNOWN_NAME, typed.target_cell, _lacks_field(reading, named, field))
            return None
        parts.append(part)

    if any(part.table != parts[0].table for part in parts):
        text = _("This names both products and markets or routes. Give the products a row of their own.")
        reading.log.error(Code.AMBIGUOUS_NAME, typed.target_cell, text)
        return None
    rows = np.unique(np.concatenate([part.rows for part in parts]))
    named_alone = np.concatenate([part.rows[~part.is_in_group] for part in parts])
    return Targets(parts[0].table, rows, is_in_group=~np.isin(rows, named_alone))


def _reached(reading: Reading, named: Named, field: Field) -> Targets | None:
    """The rows on which the Field stands for what is named; None if it has no such Field."""
    if named.is_on_products and field.table in _TABLE_OF.values():
        rows = np.flatnonzero(np.isin(getattr(reading, field.table).product, named.rows))
        if not len(rows):
            return None
        return _each_named(field.table, rows)
    if named.is_on_products:
        return Targets(field.table, named.rows, is_in_group=np.full(len(named.rows), named.sort != Sort.PRODUCT))

    table = _TABLE_OF[named.sort]
    is_shared_column = field.table == Target.PRODUCTS and ALSO_ON.get(field.column.key) == table
    if field.table == table or is_shared_column:
        return _each_named(table, named.rows)
    if named.sort == Sort.ROUTE and field.table in OF_ROUTES:
        return _each_named(OF_ROUTES[field.table], named.rows)
    return None


def _lacks_field(reading: Reading, named: Named, field: Field) -> str:
    """The message for something that does not have the Field."""
    label = field_label(reading, field)
    if named.is_on_products:
        sheet = schema.MARKETS if field.table == Target.MARKETS else schema.ROUTES
        return _(
            "{field} is a column of {sheet}, which has no row for “{name}”. Add one there, or change the Field.",
            field=label,
            sheet=sheet.label,
            name=named.name,
        )
    if named.sort == Sort.MARKET:
        return _(
            "“{name}” is a market, which has no “{field}”. Name a product, or use a Field of Markets: {fields}.",
            name=named.name,
            field=label,
            fields=_number_columns(schema.MARKETS),
        )
    return _(
        "“{name}” is a route, which has no “{field}”. Name a product, or use a Field of Routes: {fields}, or a "
        "resource's name.",
        name=named.name,
        field=label,
        fields=_number_columns(schema.ROUTES),
    )


def _number_columns(sheet: Sheet) -> str:
    return listed([column.label for column in sheet.columns if column.numeric], max_items=len(sheet.columns))


class _LineFinder:
    """Finds the lines of Components that a row changes."""

    def __init__(self, reading: Reading, problem: Problem, selector: Selector, typed: TypedRow) -> None:
        self.reading = reading
        self.components = problem.components
        self.selector = selector
        self.typed = typed

    def lines(self, component: int) -> Ints | None:
        """Those for the component that the Field names, or else that each name ends in; None after an error."""
        if component == NO_COMPONENT:
            found = [self._lines_of_pair(name) for name in self._pairs()]
        else:
            found = [self._lines_of(name, component) for name in self.selector.names_in(self.typed.target)]
        lines = [each for each in found if each is not None]
        if len(lines) < len(found):
            return None
        return np.unique(np.concatenate(lines))

    def _pairs(self) -> list[str]:
        """Split at the semicolons, unless they belong to one name."""
        if self._readings(self.typed.target):
            return [self.typed.target]
        return self.selector.names_in(self.typed.target)

    def _readings(self, name: str) -> list[tuple[str, int]]:
        """Each way to read "Desk / Leg" as the name of what takes a component, and that component."""
        readings = []
        for before, after in splits_at_slash(name):
            component = self.reading.products.find(after)
            if component is not None and self.selector.meanings(before):
                readings.append((before, component))
        return readings

    def _lines_of_pair(self, name: str) -> Ints | None:
        readings = self._readings(name)
        with_lines = [(taker, component) for taker, component in readings if self._has_lines(taker, component)]
        if readings and len(with_lines) <= 1:
            return self._lines_of(*(with_lines or readings)[0])
        text = _(
            "“{name}” does not name one line of Components. Type it as Product / Component; or name the product here, "
            "and its component as the Field.",
            name=name,
        )
        code = Code.AMBIGUOUS_NAME if readings else Code.UNKNOWN_NAME
        self.reading.log.error(code, self.typed.target_cell, text)
        return None

    def _has_lines(self, name: str, component: int) -> bool:
        return any(len(self._own_lines(named, component)) for named in self.selector.meanings(name))

    def _lines_of(self, name: str, component: int) -> Ints | None:
        """The lines on which a product, a group, All or a route takes the component; None after an error."""
        cell = self.typed.target_cell
        meanings = self.selector.meanings(name)
        named = self.selector.choose(name, meanings, cell, lambda named: len(self._own_lines(named, component)) > 0)
        if named is None:
            return None
        component_name = self.reading.products.names[component]
        shared = self._shared_lines(named, component)
        if len(shared):
            text = _(
                "The line for “{component}” in {cell} holds for every route. Name the product here, or give each "
                "route a line of its own on Components.",
                component=component_name,
                cell=self.components.places.cell("amount", int(shared[0])),
            )
            self.reading.log.error(Code.NO_EFFECT, cell, text)
            return None
        lines = self._own_lines(named, component)
        if not len(lines):
            text = _(
                "Components has no line on which “{name}” takes “{component}”. Add one there; its Amount may be 0.",
                name=name,
                component=component_name,
            )
            self.reading.log.error(Code.UNKNOWN_NAME, cell, text)
            return None
        return lines

    def _own_lines(self, named: Named, component: int) -> Ints:
        """A product's lines, whatever their routes; or those that name a route. A market has none."""
        components = self.components
        if named.sort == Sort.MARKET:
            return np.zeros(0, dtype=np.intp)
        owners = components.route if named.sort == Sort.ROUTE else components.product
        lines = np.flatnonzero(components.component == component)
        return lines[np.isin(owners[lines], named.rows)]

    def _shared_lines(self, named: Named, component: int) -> Ints:
        """The lines that hold for every route of a product, where a named route has none of its own to change."""
        components = self.components
        if named.sort != Sort.ROUTE:
            return np.zeros(0, dtype=np.intp)
        without_own = np.setdiff1d(named.rows, components.route[self._own_lines(named, component)])
        is_of_product = np.isin(components.product, self.reading.routes.product[without_own])
        return np.flatnonzero(is_of_product & components.is_shared & (components.component == component))
