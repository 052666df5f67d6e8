"""The unit in which the column that a change reaches was typed. A bare number for it is most likely in that too."""

from dataclasses import replace

from mixsheet.inputs.cells import Unreadable
from mixsheet.inputs.context import Reading, recogniser
from mixsheet.inputs.layout.column_keys import indexed_key, set_up_key
from mixsheet.inputs.quantities import ConvertedColumn
from mixsheet.inputs.sheets.resource_columns import resource_meaning, set_up_meaning
from mixsheet.inputs.units.conversion import Subject
from mixsheet.inputs.units.unit import Stated, stated
from mixsheet.problem import Change, Problem, Target, schema
from mixsheet.problem.record import ColumnRead

_SHEET_OF = {
    Target.MARKETS: schema.MARKETS,
    Target.COMPONENTS: schema.COMPONENTS,
    Target.ROUTES: schema.ROUTES,
    Target.ROUTE_USAGE: schema.ROUTES,
    Target.ROUTE_SET_UPS: schema.ROUTES,
}


def changed_column(reading: Reading, problem: Problem, change: Change, subject: Subject) -> ConvertedColumn | None:
    """How the column was converted on its own sheet; None if it was taken as typed."""
    if change.field in schema.PRICE_LIMITS:
        # A limit may be all percentages, or have no column at all. Its amounts are in the unit of the price.
        as_price = _changed_column(reading, problem, replace(change, field="price"), subject)
        return _changed_column(reading, problem, change, subject) or as_price
    return _changed_column(reading, problem, change, subject)


def _changed_column(reading: Reading, problem: Problem, change: Change, subject: Subject) -> ConvertedColumn | None:
    first = reading.quantities.converted_column(change.field, subject.resource)
    own = _own_column(reading, problem, change)
    if own is None:
        return first
    column, unit = own
    if not column.conversion:
        return None
    if unit:
        return _converted(reading, stated(unit, column.cell), subject)
    if first is None or subject.component is None:
        return first
    # Each line of Components may have a unit beside it, which says nothing of a component that is only counted.
    if not subject.component.is_measured:
        return None
    return _converted(reading, first.given, subject)


def _own_column(reading: Reading, problem: Problem, change: Change) -> tuple[ColumnRead, str] | None:
    """The changed column of Markets, Routes or Components, and the unit in its heading; None if there is none."""
    sheet = _SHEET_OF.get(change.table)
    if sheet is None:
        return None
    sheet_name = getattr(problem, sheet.key).places.sheet
    for column in reading.inputs.read:
        if column.cell.sheet != sheet_name:
            continue
        if change.table == Target.ROUTE_USAGE:
            key = indexed_key(change.resource)
            meaning = resource_meaning(reading, column.heading)
        elif change.table == Target.ROUTE_SET_UPS:
            key = set_up_key(change.resource)
            meaning = set_up_meaning(reading, column.heading)
        else:
            key = change.field
            meaning = recogniser(sheet)(column.heading)
        if meaning is not None and meaning.key == key:
            return column, meaning.unit
    return None


def _converted(reading: Reading, given: Stated, subject: Subject) -> ConvertedColumn | None:
    try:
        conversion = reading.quantities.converter.conversion(given, subject)
    except Unreadable:  # the unit is that of other rows
        return None
    if not conversion.changes_number:
        return None
    return ConvertedColumn(given, conversion)
