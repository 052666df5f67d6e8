"""Brings a value on Scenarios, Periods or Uncertainty to the units of the problem."""

import math
from dataclasses import replace

import numpy as np

from mixsheet.i18n import _
from mixsheet.inputs.cells import Measured, Percent
from mixsheet.inputs.context import Reading
from mixsheet.inputs.quantities import ConvertedColumn
from mixsheet.inputs.sheets.change_rows import ChangeRow
from mixsheet.inputs.sheets.changed_columns import changed_column
from mixsheet.inputs.sheets.rules import rule_subject
from mixsheet.inputs.units.amount import ratio
from mixsheet.inputs.units.conversion import Subject
from mixsheet.inputs.units.unit import Stated, combined, stated
from mixsheet.messages import Cell, Code
from mixsheet.problem import Change, Edit, Problem, Target
from mixsheet.problem.changes import products_of, values_of
from mixsheet.problem.choices import How
from mixsheet.problem.schema import PRICE_LIMITS
from mixsheet.problem.spreading import parts_of


def unit_of_value(row: ChangeRow, typed: float, cell: Cell) -> Stated:
    """The unit that the cell itself shows, filled in from that of its row."""
    in_cell = typed.unit if isinstance(typed, Measured) else ""
    return combined(stated(in_cell, cell), row.given)


def converted(reading: Reading, problem: Problem, row: ChangeRow, typed: float, cell: Cell) -> float:
    """A value to set or to add, in the units of the problem; NaN after an error."""
    if not math.isfinite(typed):
        return typed
    if isinstance(typed, Percent) and row.change.table != Target.COMPONENTS:
        return typed
    subjects = _subjects(reading, problem, row)
    if isinstance(typed, Percent):
        return _one_value(reading, {typed * _whole_in_recipe(subject) for subject in subjects}, cell)
    if refuses_bare_run_rate(reading, problem, row, typed, cell):
        return math.nan
    if subjects and typed != 0 and not _states_its_unit(row, typed, cell):
        column = changed_column(reading, problem, row.change, subjects[0])
        if column is not None:
            return _in_likelier_unit(reading, problem, row.change, typed, cell, column)
    if not unit_of_value(row, typed, cell).unit:
        return typed
    results = {reading.quantities.single(typed, cell, row.given, subject) for subject in subjects}
    return _one_value(reading, results, cell)


def _whole_in_recipe(subject: Subject) -> float:
    """What 100% of a product comes to in the unit of its component: 1,000 kg for a tonne."""
    product = subject.product.amount
    if subject.component is None or subject.component.amount.dimension != product.dimension:
        return 1.0
    return ratio(product, subject.component.amount) or 1.0


def _one_value(reading: Reading, results: set[float], cell: Cell) -> float:
    """An edit holds one number, so the value must convert alike for every target."""
    if len(results) == 1:
        return results.pop()
    is_already_refused = any(math.isnan(result) for result in results)
    if results and not is_already_refused:
        reading.log.error(Code.UNITS, cell, _("These are counted in different units. Give each a row of its own."))
    return math.nan


def refuses_bare_run_rate(reading: Reading, problem: Problem, row: ChangeRow, typed: float, cell: Cell) -> bool:
    """Refuse a number with no unit for usage that was typed as a speed. It could be a speed, or a time."""
    if row.change.table not in (Target.USAGE, Target.ROUTE_USAGE) or _states_its_unit(row, typed, cell):
        return False
    (subject,) = _subjects(reading, problem, row)
    for part in parts_of(problem, Edit(row.change, typed)):
        if not len(part.change.targets):
            continue
        column = changed_column(reading, problem, part.change, subject)
        if column is not None and column.conversion.aspects.is_run_rate:
            text = _(
                "{cell} gives a run rate, so this could change the speed or the time taken. Put the unit after the "
                "Field, as in “{resource} ({unit})”.",
                cell=column.given.cell,
                resource=reading.resources.names[row.change.resource],
                unit=column.given.unit.text,
            )
            reading.log.error(Code.UNITS, row.given.cell, text)
            return True
    return False


def _states_its_unit(row: ChangeRow, typed: float, cell: Cell) -> bool:
    """A currency sign in the cell alone does not count: it does not say whether a price is per 100."""
    unit = unit_of_value(row, typed, cell).unit
    return bool(unit.amount or unit.per or row.given.unit.currency)


def _subjects(reading: Reading, problem: Problem, row: ChangeRow) -> list[Subject]:
    """What the value is an amount of. Each rule, resource or component among the targets may have a unit of its own."""
    change = row.change
    if change.table == Target.RULES:
        rules = [problem.rules[index] for index in change.targets]
        return [rule_subject(reading, rule.measure, rule.members, rule.of) for rule in rules]
    if change.table == Target.RESOURCES:
        return [Subject(row.role, resource=int(resource), may_adopt=False) for resource in change.targets]
    if change.table == Target.SETTINGS:
        return [Subject(row.role)]
    if change.table in (Target.SET_UPS, Target.ROUTE_SET_UPS):
        return [Subject(row.role, resource=change.resource, may_adopt=False)]
    if change.table == Target.COMPONENTS:
        base_of = reading.quantities.product_bases.labelled
        lines = problem.components
        pairs = zip(lines.product[change.targets].tolist(), lines.component[change.targets].tolist())
        subjects = (Subject(row.role, base_of(product), component=base_of(component)) for product, component in pairs)
        return list(dict.fromkeys(subjects))
    product_base = reading.quantities.common_base(products_of(problem, change))
    return [Subject(row.role, product_base, change.resource, may_adopt=False)]


def _in_likelier_unit(
    reading: Reading, problem: Problem, change: Change, typed: float, cell: Cell, column: ConvertedColumn
) -> float:
    """Read a bare number in the unit of the column that it changes, unless it is nearer to today's values as typed.

    Either way the user gets a warning.
    """
    given = column.given
    in_column_unit = column.conversion.of(float(typed))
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
    if change.field in PRICE_LIMITS:
        # A limit may be blank until now, and is of the size of the price.
        change = replace(change, field="price")
    sizes = np.abs(np.nan_to_num(values_of(problem, change)))
    if not sizes.any():
        return False
    usual_size = float(np.median(sizes[sizes > 0]))
    return _log_distance(typed, usual_size) < _log_distance(in_column_unit, usual_size)


def _log_distance(value: float, usual_size: float) -> float:
    """|ln(|value| / usual size)|, by which half the usual size is as far off as twice it."""
    return abs(math.log(abs(value) / usual_size))
