"""What Scenarios, Periods and Uncertainty share: the columns Applies to, Field and How, which say what changes."""

import re
from dataclasses import replace
from typing import NamedTuple

from mixsheet.i18n import _
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.layout.unit_columns import unit_in_row
from mixsheet.inputs.quantities import role_of
from mixsheet.inputs.selection import Selector
from mixsheet.inputs.sheets.change_fields import TypedRow, field_label, read_field
from mixsheet.inputs.sheets.change_targets import read_targets
from mixsheet.inputs.sheets.margins import only_a_margin
from mixsheet.inputs.units.aspects import NumberRole, aspects_of
from mixsheet.inputs.units.unit import Stated, combined, stated, unit_of
from mixsheet.messages import Code
from mixsheet.problem import Change, Problem, Target
from mixsheet.problem.choices import How
from mixsheet.problem.schema import Column, Sheet
from mixsheet.problem.spreading import is_reached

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


def read_change_rows(reading: Reading, problem: Problem, table: Table, sheet: Sheet) -> dict[int, ChangeRow]:
    """The rows that could be read, by their index in the table."""
    targets = reading.values.texts(table, "target")
    fields = reading.values.texts(table, "field")
    hows = reading.values.choices(table, sheet["how"])
    selector = Selector(reading)
    rows = {}
    for at in range(len(table)):
        if not fields[at]:
            reading.missing(table, sheet["field"], at)
            continue
        typed = TypedRow(targets[at], table.cell("target", at), fields[at], table.cell("field", at))
        row = _change_row(reading, problem, selector, typed, How(hows[at] or How.SET))
        if row is not None:
            rows[at] = row.under(unit_in_row(table, at))
    return rows


def _change_row(reading: Reading, problem: Problem, selector: Selector, typed: TypedRow, how: How) -> ChangeRow | None:
    """None after an error."""
    field = read_field(reading, problem, selector, typed)
    if field is None:
        return None
    targets = read_targets(reading, problem, selector, typed, field)
    if targets is None:
        return None

    if targets.table == Target.PRODUCTS and field.column.key in ("price", "cost", "commission"):
        unpriced = targets.rows[problem.products.has_only_margin[targets.rows]]
        if len(unpriced):
            text = only_a_margin(problem.products.names[unpriced[0]])
            reading.log.error(Code.NEEDS_PRICE, typed.field_cell, text)
            return None

    label = field_label(reading, field)
    if field.table != Target.SETTINGS:
        label = f"{label}: {typed.target}"
    change = Change(label, targets.table, field.column.key, targets.rows, how, field.resource, targets.is_in_group)
    if is_reached(problem, change).all():
        # No edit stops a row from being sold, made or bought, so the trials need not look for any to skip.
        change = replace(change, is_optional=None)
    return ChangeRow(change, field.column, stated(field.unit, typed.field_cell))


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
