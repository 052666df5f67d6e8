"""The Uncertainty sheet: a row for each change, with its lowest, likeliest and highest value."""

import math
from dataclasses import replace

from mixsheet.i18n import _
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.layout.unit_columns import with_unit_column
from mixsheet.inputs.sheets.change_rows import ChangeRow, heading_unit, read_change_rows
from mixsheet.inputs.sheets.edits import read_edit
from mixsheet.inputs.units.unit import Stated
from mixsheet.messages import Code
from mixsheet.problem import Edit, Problem, UncertainInput, schema
from mixsheet.problem.choices import How
from mixsheet.problem.record import ColumnRead

SHEET = schema.UNCERTAINTY
VALUE_KEYS = ("low", "likely", "high")
REQUIRED_KEYS = ("low", "high")
# A blank Likely leaves the input as it stands. Under `set`, NaN stands for each target's own value.
_NO_CHANGE = {How.MULTIPLY: 1.0, How.ADD: 0.0, How.SET: math.nan}


def read_uncertain_inputs(reading: Reading, problem: Problem) -> tuple[UncertainInput, ...]:
    """The uncertain inputs in the order of the sheet, without the rows that could not be read."""
    table = reading.table(SHEET, "field", needs=REQUIRED_KEYS)
    if table is None:
        return ()
    table = reading.entries(with_unit_column(table), "field")
    reading.other_columns(table, SHEET)
    rows = read_change_rows(reading, problem, table, SHEET)
    units = {key: _column_unit(reading, table, key, rows) for key in VALUE_KEYS}

    uncertain_inputs = []
    for at, row in rows.items():
        errors_before = reading.log.errors
        edits = _read_range(reading, problem, table, at, row, units)
        if reading.log.errors == errors_before and row.change.field == "elasticity" and row.change.how == How.SET:
            edits = _as_sizes(reading, edits)
        if reading.log.errors == errors_before:
            is_run_rate = row.under(units["low"]).is_run_rate
            uncertain_inputs.append(_uncertain_input(reading, row, edits, is_run_rate))
    return tuple(uncertain_inputs)


def _column_unit(reading: Reading, table: Table, key: str, rows: dict[int, ChangeRow]) -> Stated:
    """The unit in the heading of Low, Likely or High. The column is also noted as read."""
    header = table.known.get(key)
    if header is None or not table.is_used(header):
        return Stated()
    reading.inputs.read.append(ColumnRead(header.cell, header.text, SHEET[key].label, header.unit))
    return heading_unit(reading, header, header.unit, rows)


def _read_range(
    reading: Reading, problem: Problem, table: Table, at: int, row: ChangeRow, units: dict[str, Stated]
) -> dict[str, Edit]:
    """The values on row `at`, by key. Unless an error was logged, they include the required ones."""
    errors_before = reading.log.errors
    # No value can be drawn from a range that ends in "unlimited".
    row = row._replace(column=replace(row.column, ceiling=False))
    edits = {}
    for key in VALUE_KEYS:
        if key not in table.known:
            continue
        value = table.values(table.known[key])[at]
        edit = read_edit(reading, problem, row.under(units[key]), value, table.cell(key, at))
        if edit is not None:
            edits[key] = edit
        elif key in REQUIRED_KEYS and reading.log.errors == errors_before:
            reading.missing(table, SHEET[key], at)
    return edits


def _as_sizes(reading: Reading, edits: dict[str, Edit]) -> dict[str, Edit]:
    """A range of Elasticity without its signs. From -2 to -1, and from -1 to -2, are both from 1 to 2."""
    has_minus = any(edit.value < 0 for edit in edits.values())
    if not has_minus:
        return edits
    if any(edit.value > 0 for edit in edits.values()):
        text = _("The sign of an Elasticity is ignored, so give Low, Likely and High all the same sign.")
        reading.log.error(Code.NEGATIVE, edits["low"].cell, text)
    sizes = {key: replace(edit, value=abs(float(edit.value))) for key, edit in edits.items()}
    if sizes["low"].value > sizes["high"].value:
        return sizes | {"low": sizes["high"], "high": sizes["low"]}
    return sizes


def _uncertain_input(reading: Reading, row: ChangeRow, edits: dict[str, Edit], is_run_rate: bool) -> UncertainInput:
    if is_run_rate:
        # The lowest speed takes the most time.
        low = edits["high"]
        high = edits["low"]
    else:
        low = edits["low"]
        high = edits["high"]
    likely = _NO_CHANGE[row.change.how]
    if "likely" in edits:
        likely = float(edits["likely"].value)
    if any(edit.is_share != low.is_share for edit in edits.values()):
        reading.log.error(Code.PERCENT, low.cell, _("Give Low, Likely and High all as percentages, or none of them."))
    return UncertainInput(
        change=row.change,
        low=float(low.value),
        likely=likely,
        high=float(high.value),
        cell=low.cell,
        high_cell=high.cell,
        is_share=low.is_share,
    )
