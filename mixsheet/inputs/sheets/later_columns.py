"""Columns of Products that came with a later format. A user's own column of the same name must stay their own."""

from mixsheet.i18n import _
from mixsheet.inputs.context import Reading, recogniser
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.sheets.cost_parts import holds_money
from mixsheet.inputs.units.aspects import NumberRole, aspects_of
from mixsheet.inputs.units.unit import is_unit, unit_of
from mixsheet.messages import Code
from mixsheet.problem import schema
from mixsheet.problem.schema import Column

SHEET = schema.PRODUCTS
_LATER_COLUMNS = {column.key: column for column in SHEET.columns if column.is_later}
_schema_meaning = recogniser(SHEET)


def without_namesakes(reading: Reading, table: Table) -> Table:
    """The table with no meaning for a later column that the workbook's format lacks, or that holds something else."""
    namesakes = []
    for header in table.headers:
        column = _LATER_COLUMNS.get(header.key or "")
        if column is None or not table.is_used(header):
            continue
        if column.since > reading.origin.format or not _holds_total_money(table, header, header.unit):
            namesakes.append(header.column)
    return table.without_meanings(namesakes)


def report_too_new(reading: Reading, table: Table) -> list[Header]:
    """Warn of and return the columns that were left out only because of the workbook's format."""
    too_new = []
    for header in table.others:
        meaning = _schema_meaning(header.text)
        if meaning is None or header.meaning is not None:
            continue
        column = SHEET[meaning.key]
        if column.since > reading.origin.format and _holds_total_money(table, header, meaning.unit):
            _warn_of_too_new(reading, header, column)
            too_new.append(header)
    return too_new


def _holds_total_money(table: Table, header: Header, unit: str) -> bool:
    """Whether the column has sums of money, as Listing cost does: not text, percentages or amounts for each unit."""
    if not holds_money(table, header):
        return False
    if not unit:
        return True
    divisors = aspects_of(unit_of(unit), NumberRole.TOTAL_MONEY).unexplained
    return is_unit(unit) and not divisors


def _warn_of_too_new(reading: Reading, header: Header, column: Column) -> None:
    text = _(
        "“{heading}” was left out as your own, since this workbook comes from a template that had no such column. To "
        "have it read as {column}, delete the sheet “{sheet}”. If it is only for you, start the heading with “Note:”.",
        heading=header.text,
        column=column.label,
        sheet=reading.origin.sheet,
    )
    reading.log.warning(Code.LEFT_OUT, header.cell, text)
    reading.inputs.leave_out(header.cell, header.text, _("Numbers that are not used"))
