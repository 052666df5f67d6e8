"""One value on Scenarios, Periods or Uncertainty, read in the light of its row's Field and How."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mixsheet.i18n import _, exact, percent
from mixsheet.inputs.cells import Measured, Percent, Rise
from mixsheet.inputs.context import Reading
from mixsheet.inputs.quantities import role_of
from mixsheet.inputs.sheets.margins import warn_of_margin_in_money
from mixsheet.inputs.sheets.rules import rule_subject, share_or_multiple
from mixsheet.inputs.text.names import text_of
from mixsheet.inputs.units.aspects import Role, aspects_of
from mixsheet.inputs.units.conversion import Conversion, Subject
from mixsheet.inputs.units.unit import Stated, combined, stated, unit_of
from mixsheet.messages import Cell, Code
from mixsheet.problem import Change, Edit, Problem
from mixsheet.problem.changes import values_of
from mixsheet.problem.schema import Column, Kind

LIKELY_A_RISE = 0.5  # a percentage under multiply that is below this was probably typed with a plus


class Row(NamedTuple):
    change: Change
    column: Column
    unit: Stated  # what the Field says of its unit

    def under(self, heading: Stated) -> "Row":
        return self._replace(unit=combined(self.unit, heading))


def is_run_rate(row: Row) -> bool:
    return aspects_of(row.unit.unit, role_of(row.column)).is_run_rate


def read_edit(reading: Reading, problem: Problem, row: Row, value: object, cell: Cell) -> Edit | None:
    """None for a blank, or after an error."""
    change = row.change
    if change.how == "multiply":
        read = _factor(reading, row, value, cell)
    elif change.how == "add":
        read = _addend(reading, problem, row, value, cell)
    else:
        read = _new_value(reading, problem, row, value, cell)
    if math.isnan(read):
        return None
    if change.field == "margin" and change.how != "multiply" and not isinstance(read, Percent):
        typed_unit = value.unit if isinstance(value, Measured) else text_of(value)
        if not (row.unit.unit.currency or unit_of(typed_unit).currency):
            warn_of_margin_in_money(reading, change.targets, cell)
    is_share = change.how == "set" and isinstance(read, Percent) and change.field == "margin"
    if is_share and np.isnan(problem.products.price[change.targets]).any():
        text = _("A Margin in percent needs a Price. Type the price, or the margin in money.")
        reading.log.error(Code.NEEDS_PRICE, cell, text)
        return None
    return Edit(change, math.nan if math.isinf(read) else float(read), cell, is_share)


def _as_plain_number(column: Column) -> Column:
    return replace(column, kind=Kind.NUMBER, signed=True, ceiling=False)


def _in_percent(row: Row, typed: float) -> float:
    """Under "Price (%)", 110 is 110%."""
    is_points = "%" in row.unit.unit.text and not isinstance(typed, Percent) and not math.isnan(typed)
    return Percent(typed / 100) if is_points else typed


def _factor(reading: Reading, row: Row, value: object, cell: Cell) -> float:
    read = _in_percent(row, reading.values.number(value, replace(_as_plain_number(row.column), key="factor"), cell))
    if isinstance(read, Percent):
        if read < 0 or isinstance(read, Rise) or text_of(value).startswith("+"):
            read = 1 + read
        elif read < LIKELY_A_RISE:
            text = _(
                "{} was read as multiplying by {}, a fall of {}. For a rise of {}, type {}: Excel drops a typed plus.",
                percent(read),
                exact(read),
                percent(1 - read),
                percent(read),
                exact(1 + read),
            )
            reading.log.warning(Code.RATE, cell, text)
    if math.isnan(read) or _refuses_bare_run_rate(reading, row, read, cell):
        return math.nan
    if not is_run_rate(row):
        return read
    if read == 0:
        reading.log.error(Code.UNITS, cell, _("A run rate cannot be multiplied by 0. Set Max sales to 0 instead."))
        return math.nan
    return 1 / read  # twice the speed is half the time


def _addend(reading: Reading, problem: Problem, row: Row, value: object, cell: Cell) -> float:
    is_rate = row.column.kind == Kind.RATE
    column = replace(_as_plain_number(row.column), kind=Kind.RATE if is_rate else Kind.NUMBER)
    read = _in_percent(row, reading.values.number(value, column, cell, row.unit))
    if isinstance(read, Percent) and not is_rate and row.change.table != "rules":
        text = _("To raise or lower by a percentage, set How to multiply and type {}.", exact(1 + read))
        reading.log.error(Code.PERCENT, cell, text)
        return math.nan
    if not math.isnan(read) and aspects_of(_given(row, read, cell).unit, role_of(row.column)).is_run_rate:
        reading.log.error(Code.UNITS, cell, _("A run rate cannot be added to. Set the new rate, or multiply it."))
        return math.nan
    return _converted(reading, problem, row, read, cell)


def _new_value(reading: Reading, problem: Problem, row: Row, value: object, cell: Cell) -> float:
    change = row.change
    typed = reading.values.number(value, row.column, cell, row.unit)
    if text_of(value).startswith("+") and not math.isnan(typed):
        text = _("The value was set to “{}”. To raise it by that much, set How to add.", text_of(value))
        reading.log.warning(Code.RATE, cell, text)
    if isinstance(typed, Measured) and typed.unit in ("x", "×") and role_of(row.column) != Role.PLAIN:
        text = _("The value was set to {}. To multiply by it, set How to multiply.", exact(typed))
        reading.log.warning(Code.RATE, cell, text)
    if isinstance(typed, Percent) and role_of(row.column) == Role.CAPACITY:
        bases = reading.quantities.converter.resources
        if not all(bases[resource].amount.may_be_percent for resource in change.targets):
            text = _("To raise or lower by a percentage, set How to multiply and type {}.", exact(typed))
            reading.log.error(Code.PERCENT, cell, text)
            return math.nan
    if change.field in ("margin", "multiplier", "value") and abs(typed) >= 1:
        typed = _in_percent(row, typed)
    elif change.field == "margin" and "%" in row.unit.unit.text:
        typed = Percent(typed)
    read = _converted(reading, problem, row, typed, cell)
    if change.table == "rules" and not isinstance(read, Percent) and len(change.targets) == 1:
        rule = problem.rules[change.targets[0]]
        return share_or_multiple(reading, read, rule.members, rule.of, cell)
    return read


def _given(row: Row, typed: float, cell: Cell) -> Stated:
    return combined(stated(typed.unit if isinstance(typed, Measured) else "", cell), row.unit)


def _converted(reading: Reading, problem: Problem, row: Row, typed: float, cell: Cell) -> float:
    if not math.isfinite(typed) or isinstance(typed, Percent):
        return typed
    if _refuses_bare_run_rate(reading, row, typed, cell):
        return math.nan
    unit = row.unit
    typed_in = _typed_in(reading, row.change)
    if typed_in and typed and not _states_its_size(row, typed, cell):
        return _in_likelier_unit(reading, problem, row.change, typed, cell, typed_in)
    if not _given(row, typed, cell).unit:
        return typed
    found = {reading.quantities.single(typed, cell, unit, subject) for subject in _subjects(reading, problem, row)}
    if len(found) > 1 and not any(map(math.isnan, found)):
        reading.log.error(Code.UNITS, cell, _("These are counted in different units. Give each a row of its own."))
    return found.pop() if len(found) == 1 else math.nan


def _subjects(reading: Reading, problem: Problem, row: Row) -> list[Subject]:
    change = row.change
    role = role_of(row.column)
    if change.table == "rules":
        rules = [problem.rules[index] for index in change.targets]
        return [rule_subject(reading, rule.measure, rule.members, rule.of) for rule in rules]
    if change.table == "resources":
        return [Subject(role, resource=int(resource), may_adopt=False) for resource in change.targets]
    if change.table == "settings":
        return [Subject(role)]
    return [Subject(role, reading.quantities.common_base(change.targets), change.resource, may_adopt=False)]


def _typed_in(reading: Reading, change: Change) -> tuple[Stated, Conversion] | None:
    """The unit of the column that is changed, if it was converted."""
    resource = int(change.targets[0]) if change.table == "resources" and len(change.targets) else change.resource
    return reading.quantities.typed_in.get((change.field, resource))


def _states_its_size(row: Row, typed: float, cell: Cell) -> bool:
    """A currency sign alone does not say whether a price is per 100."""
    unit = _given(row, typed, cell).unit
    return bool(unit.amount or unit.per or row.unit.unit.currency)


def _refuses_bare_run_rate(reading: Reading, row: Row, typed: float, cell: Cell) -> bool:
    typed_in = _typed_in(reading, row.change)
    if not typed_in or not typed_in[1].aspects.is_run_rate or _states_its_size(row, typed, cell):
        return False
    given = typed_in[0]
    text = _(
        "{} gives a run rate, so this could change the speed or the time taken. Put the unit after the Field, as in "
        "“{} ({})”.",
        given.cell,
        reading.resources.names[row.change.resource],
        given.unit.text,
    )
    reading.log.error(Code.UNITS, row.unit.cell, text)
    return True


def _in_likelier_unit(
    reading: Reading, problem: Problem, change: Change, typed: float, cell: Cell, typed_in: tuple[Stated, Conversion]
) -> float:
    """In the unit of the column's heading, unless the number is nearer to today's values as it stands."""
    given, conversion = typed_in
    converted = conversion.of(float(typed))
    today = np.abs(np.nan_to_num(values_of(problem, change)))
    if change.how == "set" and today.any():
        usual = float(np.median(today[today > 0]))
        if abs(math.log(abs(typed) / usual)) < abs(math.log(abs(converted) / usual)):
            text = _(
                "This states no unit, and was not read in “{}”, as {} was. State the unit after the Field.",
                given.unit.text,
                given.cell,
            )
            reading.log.warning(Code.UNIT_ASSUMED, cell, text)
            return typed
    reading.quantities.warn_of_borrowed_unit(cell, given.unit.text, given.cell)
    return converted
