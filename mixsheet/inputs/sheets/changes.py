"""The Scenarios and Periods sheets: a row for each change, and a column of values for each scenario or period."""

from datetime import date

from mixsheet.i18n import _
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.layout.unit_columns import with_unit_column
from mixsheet.inputs.references import unit_in_name
from mixsheet.inputs.sheets.change_rows import ChangeRow, heading_unit, read_change_rows
from mixsheet.inputs.sheets.edits import read_edit
from mixsheet.inputs.sheets.period_totals import find_and_report_totals
from mixsheet.inputs.text.names import is_marked_own, normalise
from mixsheet.messages import Code
from mixsheet.problem import Edit, Problem, Variant, schema
from mixsheet.problem.record import ColumnRead
from mixsheet.problem.schema import Sheet

# Headings of the user's own remarks, once normalised.
REMARK_HEADINGS = {
    "note",
    "notes",
    "comment",
    "comments",
    "why",
    "nota",
    "notas",
    "obs",
    "observacao",
    "observacoes",
    "comentario",
    "comentarios",
}
# Excel may take the 27 of Jan-27 for a day. These days are read back as the years 2024 to 2028.
LIKELY_YEARS = {24, 25, 26, 27, 28}
MAX_YEARS_SPANNED = 2  # more distinct days than this are real days
EARLIEST_MONTH_END = 28  # the last day of February


def read_variants(reading: Reading, problem: Problem, sheet: Sheet) -> tuple[Variant, ...]:
    """The scenarios or the periods, as `sheet` says, from left to right."""
    table = reading.table(sheet, "field")
    if table is None:
        return ()
    table, headers = _variant_columns(reading, table, sheet)
    names = _variant_names(headers)
    _record_columns(reading, table, sheet, headers, names)
    if len(table) and not headers:
        text = _("Name each scenario or period in the heading of its own column, to the right of How.")
        reading.log.error(Code.NO_HEADER, table.known["field"].cell, text)

    rows = read_change_rows(reading, problem, table, sheet)
    variants = []
    first_headers: dict[str, Header] = {}
    for name, header in zip(names, headers):
        first = first_headers.setdefault(name.casefold(), header)
        if first is not header:
            reading.duplicate(name, header.cell, first.cell)
        variants.append(Variant(name, _read_edits(reading, problem, table, header, rows)))
    return tuple(variants)


def _variant_columns(reading: Reading, table: Table, sheet: Sheet) -> tuple[Table, list[Header]]:
    """The table without its totals and notes, and the headers of its scenarios or periods."""
    last_known_column = max(header.column for header in table.known.values())
    table = with_unit_column(table, by_content=False)
    candidates = [header for header in table.others if _may_be_variant(table, header, last_known_column)]
    table = reading.entries(table, "field", [*table.known.values(), *candidates])

    absent = [column for column in sheet.columns if column.key not in table.known]
    near_misses = reading.refuse_near_misses(table, absent)
    headers = []
    for header in candidates:
        if not header.text and table.is_used(header):
            reading.refuse_headless(table, header)
        if header.text and header not in near_misses:
            headers.append(header)

    if sheet is schema.PERIODS:
        totals = find_and_report_totals(reading, table, headers)
        headers = [header for header in headers if header not in totals]
        table = table.without(totals)
    return table, headers


def _may_be_variant(table: Table, header: Header, last_known_column: int) -> bool:
    """A column of numbers may stand anywhere. One with none must be to the right, and may simply change nothing."""
    if normalise(header.text) in REMARK_HEADINGS or is_marked_own(header.text):
        return False
    if table.has_numbers(header):
        return True
    return bool(header.text) and header.column > last_known_column


def _variant_names(headers: list[Header]) -> list[str]:
    """The name of each scenario or period, which is its heading.

    Excel turns Jan-27 into 1 January 2027, or into 27 January of this year. Both get their name back.
    """
    dates = [header.value for header in headers if isinstance(header.value, date)]
    days_are_years = _days_are_years(dates)
    are_months = _are_months(dates)
    names = []
    for header in headers:
        value = header.value
        if isinstance(value, date) and days_are_years:
            names.append(_month_name(value.month, year=value.day))
        elif isinstance(value, date) and are_months:
            names.append(_month_name(value.month, year=value.year))
        else:
            names.append(header.text)
    return names


def _days_are_years(dates: list[date]) -> bool:
    """Whether the dates are like 27 January, 27 February and so on, all in one year."""
    years = {one.year for one in dates}
    days = {one.day for one in dates}
    return len(years) == 1 and days.issubset(LIKELY_YEARS) and len(days) <= MAX_YEARS_SPANNED


def _are_months(dates: list[date]) -> bool:
    """Whether each date is in a month of its own, and all are at the start of it or all at the end."""
    months = {(one.year, one.month) for one in dates}
    if len(months) < len(dates):
        return False
    return all(one.day == 1 for one in dates) or all(one.day >= EARLIEST_MONTH_END for one in dates)


def _month_name(month: int, year: int) -> str:
    """Month 1 of the year 2027, or of 27, is "Jan-27"."""
    month_names = _("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec").split()
    return f"{month_names[month - 1]}-{year % 100:02}"


def _record_columns(reading: Reading, table: Table, sheet: Sheet, headers: list[Header], names: list[str]) -> None:
    """Note for the report which columns were read as variants, and which were left out."""
    reading.record_columns(table, sheet)
    read_as = _("A scenario") if sheet is schema.SCENARIOS else _("A period")
    for name, header in zip(names, headers):
        reading.inputs.read.append(ColumnRead(header.cell, name, read_as))
    for header in table.others:
        if header.text and header not in headers and table.is_used(header):
            reading.inputs.leave_out(header.cell, header.text, _("Text"))


def _read_edits(
    reading: Reading, problem: Problem, table: Table, header: Header, rows: dict[int, ChangeRow]
) -> tuple[Edit, ...]:
    """The edits in the column of one scenario or period. A blank makes none."""
    unit = heading_unit(reading, header, _unit_in_heading(header.text), rows)
    values = table.values(header)
    edits = []
    for at, row in rows.items():
        edit = read_edit(reading, problem, row.under(unit), values[at], table.cell(header, at))
        if edit is not None:
            edits.append(edit)
    return tuple(edits)


def _unit_in_heading(heading: str) -> str:
    """The "000" of "Jan (000)", or the sign in "% change"."""
    if heading.startswith("%"):
        return "%"
    return unit_in_name(heading)
