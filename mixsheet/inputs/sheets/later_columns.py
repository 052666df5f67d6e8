"""Columns that came with a later format. A user's own column of the same name must stay their own."""

from mixsheet.i18n import _
from mixsheet.inputs.context import Reading, recogniser
from mixsheet.inputs.layout.column_keys import SET_UP_KEY_PREFIX
from mixsheet.inputs.layout.headers import Header, Meaning
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.quantities import role_of
from mixsheet.inputs.sheets.cost_parts import holds_money
from mixsheet.inputs.sheets.resource_columns import set_up_meaning
from mixsheet.inputs.units.aspects import NumberRole, aspects_of
from mixsheet.inputs.units.spans import CALENDAR
from mixsheet.inputs.units.unit import is_unit, unit_of
from mixsheet.messages import Code
from mixsheet.problem import schema
from mixsheet.problem.schema import Column, Sheet

# A day may be the unit of a resource. Money for any longer span is a total.
_LONG_SPANS = frozenset(CALENDAR) - {"day"}


def without_namesakes(reading: Reading, table: Table, sheet: Sheet) -> Table:
    """The table with no meaning for a later column that the workbook's format lacks, or that holds something else."""
    namesakes = []
    for header in table.headers:
        column = _later_column(sheet, header.meaning)
        if column is None or not table.is_used(header):
            continue
        if _is_line_column_of_template(reading, header, column):
            continue
        if column.since > reading.origin.format or not _holds_its_amounts(table, header, column, header.unit):
            namesakes.append(header.column)
    return table.without_meanings(namesakes)


def _is_line_column_of_template(reading: Reading, header: Header, column: Column) -> bool:
    """In a template that has a price limit, text such as "about 15" is a slip, even if it is the only entry."""
    is_from_template = bool(reading.origin.sheet) and reading.origin.format >= column.since
    return is_from_template and column in schema.DEMAND_LINE_COLUMNS and _suits_line_column(header.unit)


def _suits_line_column(unit: str) -> bool:
    """Unlike the other later columns, those of a demand line may hold percentages."""
    return not unit or "%" in unit or is_unit(unit)


def report_too_new(reading: Reading, table: Table, sheet: Sheet) -> list[Header]:
    """Warn of and return the columns that were left out only because of the workbook's format."""
    if reading.origin.format >= schema.FORMAT:
        return []
    schema_meaning = recogniser(sheet)
    too_new = []
    for header in table.others:
        meaning = schema_meaning(header.text)
        if meaning is None and sheet is schema.PRODUCTS:
            meaning = set_up_meaning(reading, header.text)
        column = _later_column(sheet, meaning)
        if meaning is None or column is None or header.meaning is not None:
            continue
        if column.since > reading.origin.format and _holds_its_amounts(table, header, column, meaning.unit):
            _warn_of_too_new(reading, header, column)
            too_new.append(header)
    return too_new


def _later_column(sheet: Sheet, meaning: Meaning | None) -> Column | None:
    """The column that has this meaning, if it is a later one."""
    if meaning is None:
        return None
    if meaning.key.startswith(SET_UP_KEY_PREFIX):
        return schema.SET_UP
    return next((column for column in sheet.columns if column.key == meaning.key and column.is_later), None)


def _holds_its_amounts(table: Table, header: Header, column: Column, unit: str) -> bool:
    """Whether the cells are numbers, not percentages, and the heading's unit is one that the column can have."""
    if column in schema.DEMAND_LINE_COLUMNS:
        return table.has_numbers(header) and _suits_line_column(unit)
    if not holds_money(table, header):
        return False
    if not unit:
        return True
    if not is_unit(unit):
        return False
    parsed = unit_of(unit)
    role = role_of(column)
    if role == NumberRole.TOTAL_MONEY:
        return not aspects_of(parsed, role).unexplained
    if role.is_money:
        return _LONG_SPANS.isdisjoint([parsed.span, *(divisor.name for divisor in parsed.per)])
    return not parsed.currency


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
