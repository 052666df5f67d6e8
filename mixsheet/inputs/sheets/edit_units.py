"""Brings a value on Scenarios, Periods or Uncertainty to the units of the problem."""

import math

import numpy as np

from mixsheet.i18n import _
from mixsheet.inputs.cells import Measured, Percent
from mixsheet.inputs.context import Reading
from mixsheet.inputs.quantities import ConvertedColumn
from mixsheet.inputs.sheets.change_rows import ChangeRow
from mixsheet.inputs.sheets.rules import rule_subject
from mixsheet.inputs.units.conversion import Subject
from mixsheet.inputs.units.unit import Stated, combined, stated
from mixsheet.messages import Cell, Code
from mixsheet.problem import Change, Problem, Target
from mixsheet.problem.changes import values_of
from mixsheet.problem.choices import How


def unit_of_value(row: ChangeRow, typed: float, cell: Cell) -> Stated:
    """The unit that the cell itself shows, filled in from that of its row."""
    in_cell = typed.unit if isinstance(typed, Measured) else ""
    return combined(stated(in_cell, cell), row.given)


def converted(reading: Reading, problem: Problem, row: ChangeRow, typed: float, cell: Cell) -> float:
    """A value to set or to add, in the units of the problem; NaN after an error."""
    if not math.isfinite(typed) or isinstance(typed, Percent):
        return typed
    if is_ambiguous_run_rate(reading, row, typed, cell):
        refuse_ambiguous_run_rate(reading, row)
        return math.nan
    changed_column = _changed_column(reading, row.change)
    if changed_column is not None and typed != 0 and not _states_its_unit(row, typed, cell):
        return _in_likelier_unit(reading, problem, row.change, typed, cell, changed_column)
    if not unit_of_value(row, typed, cell).unit:
        return typed

    # An edit holds one number, so the value must convert alike for every target.
    subjects = _subjects(reading, problem, row)
    results = {reading.quantities.single(typed, cell, row.given, subject) for subject in subjects}
    if len(results) == 1:
        return results.pop()
    is_already_refused = any(math.isnan(result) for result in results)
    if results and not is_already_refused:
        reading.log.error(Code.UNITS, cell, _("These are counted in different units. Give each a row of its own."))
    return math.nan


def is_ambiguous_run_rate(reading: Reading, row: ChangeRow, typed: float, cell: Cell) -> bool:
    """Whether a number with no unit changes usage that was typed as a speed. It could be a speed, or a time."""
    changed_column = _changed_column(reading, row.change)
    if changed_column is None or not changed_column.conversion.aspects.is_run_rate:
        return False
    return not _states_its_unit(row, typed, cell)


def refuse_ambiguous_run_rate(reading: Reading, row: ChangeRow) -> None:
    """Ask for the unit of a row for which `is_ambiguous_run_rate` holds."""
    changed_column = _changed_column(reading, row.change)
    assert changed_column is not None
    text = _(
        "{cell} gives a run rate, so this could change the speed or the time taken. Put the unit after the Field, as "
        "in “{resource} ({unit})”.",
        cell=changed_column.given.cell,
        resource=reading.resources.names[row.change.resource],
        unit=changed_column.given.unit.text,
    )
    reading.log.error(Code.UNITS, row.given.cell, text)


def _changed_column(reading: Reading, change: Change) -> ConvertedColumn | None:
    """How the column that is changed was converted on its own sheet; None if it was taken as typed."""
    resource = change.resource
    if change.table == Target.RESOURCES and len(change.targets):
        resource = int(change.targets[0])
    return reading.quantities.converted_column(change.field, resource)


def _states_its_unit(row: ChangeRow, typed: float, cell: Cell) -> bool:
    """A currency sign in the cell alone does not count: it does not say whether a price is per 100."""
    unit = unit_of_value(row, typed, cell).unit
    return bool(unit.amount or unit.per or row.given.unit.currency)


def _subjects(reading: Reading, problem: Problem, row: ChangeRow) -> list[Subject]:
    """What the value is an amount of. Each rule or resource among the targets may have a unit of its own."""
    change = row.change
    if change.table == Target.RULES:
        rules = [problem.rules[index] for index in change.targets]
        return [
            rule_subject(reading, rule.measure, rule.members.products, rule.of and rule.of.products) for rule in rules
        ]
    if change.table == Target.RESOURCES:
        return [Subject(row.role, resource=int(resource), may_adopt=False) for resource in change.targets]
    if change.table == Target.SETTINGS:
        return [Subject(row.role)]
    product_base = reading.quantities.common_base(change.targets)
    return [Subject(row.role, product_base, change.resource, may_adopt=False)]


def _in_likelier_unit(
    reading: Reading, problem: Problem, change: Change, typed: float, cell: Cell, changed_column: ConvertedColumn
) -> float:
    """Read a bare number in the unit of the column that it changes, unless it is nearer to today's values as typed.

    Either way the user gets a warning.
    """
    given = changed_column.given
    in_column_unit = changed_column.conversion.of(float(typed))
    if change.how == How.SET and _is_nearer_as_typed(problem, change, typed, in_column_unit):
        text = _(
            "This states no unit, and was not read in “{unit}”, as {cell} was. State the unit after the Field.",
            unit=given.unit.text,
            cell=given.cell,
        )
        reading.log.warning(Code.UNIT_ASSUMED, cell, text)
        return typed
    reading.quantities.warn_of_borrowed_unit(cell, given.unit.text, given.cell)
    return in_column_unit


def _is_nearer_as_typed(problem: Problem, change: Change, typed: float, in_column_unit: float) -> bool:
    """Whether the typed number is the nearer of the two to the median of what the targets hold now."""
    sizes = np.abs(np.nan_to_num(values_of(problem, change)))
    if not sizes.any():
        return False
    usual_size = float(np.median(sizes[sizes > 0]))
    return _log_distance(typed, usual_size) < _log_distance(in_column_unit, usual_size)


def _log_distance(value: float, usual_size: float) -> float:
    """|ln(|value| / usual size)|, by which half the usual size is as far off as twice it."""
    return abs(math.log(abs(value) / usual_size))
