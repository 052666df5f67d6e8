"""Scenarios, Periods and Uncertainty: three sheets of changes to the others."""

import math
import re
from collections import Counter
from dataclasses import replace
from datetime import date

import numpy as np

from mixsheet.common.arrays import Ints
from mixsheet.i18n import _
from mixsheet.inputs.context import Reading, is_all, unit_in_name
from mixsheet.inputs.layout.tables import Header, Table
from mixsheet.inputs.layout.unit_columns import unit_in_row, with_unit_column
from mixsheet.inputs.quantities import role_of
from mixsheet.inputs.sheets.cost_parts import fixed_part, part_meaning
from mixsheet.inputs.sheets.edits import Row, is_run_rate, read_edit
from mixsheet.inputs.sheets.period_totals import total_columns
from mixsheet.inputs.sheets.rules import only_a_margin
from mixsheet.inputs.text.glossary import Glossary
from mixsheet.inputs.text.names import NameIndex, is_marked_own, near_miss, normalise
from mixsheet.inputs.units.unit import Stated, stated, unit_of
from mixsheet.messages import Cell, Code
from mixsheet.problem import Change, Problem, Target, UncertainInput, Variant, schema
from mixsheet.problem.choices import How
from mixsheet.problem.record import ColumnRead
from mixsheet.problem.schema import Column, Sheet

FIELDS: dict[str, tuple[Column, ...]] = {
    "products": tuple(column for column in schema.PRODUCTS.columns if column.numeric),
    "resources": tuple(column for column in schema.RESOURCES.columns if column.numeric),
    "rules": (schema.RULES["value"],),
    "settings": tuple(column for column in schema.SETTING_ROWS if column.numeric),
}
_THOUSAND = re.compile(r"[^\d+-]*1[.,]?000\D*")  # "$1,000" may be a scale or an amount
REMARKS = {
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


def read_variants(reading: Reading, problem: Problem, sheet: Sheet) -> tuple[Variant, ...]:
    table = reading.table(sheet, "field")
    if table is None:
        return ()
    last = max(header.column for header in table.known.values())
    table = with_unit_column(table, by_content=False)
    # Text beside the values is the user's own remark; an empty column is a variant that changes nothing.
    columns = [
        header
        for header in table.others
        if not _is_remark(header) and (table.has_numbers(header) or (header.text and header.column > last))
    ]
    table = reading.entries(table, "field", [*table.known.values(), *columns])
    refused = reading.refuse_near_misses(table, [column for column in sheet.columns if column.key not in table.known])
    for header in columns:
        if not header.text and table.is_used(header):
            reading.refuse_headless(table, header)
    columns = [header for header in columns if header.text and header not in refused]
    if sheet is schema.PERIODS:
        totals = total_columns(reading, table, columns)
        columns = [header for header in columns if header not in totals]
        table = table.without(totals)
    _record(reading, table, sheet, columns)
    if len(table) and not columns:
        text = _("Name each scenario or period in the heading of its own column, to the right of How.")
        reading.log.error(Code.NO_HEADER, table.known["field"].cell, text)
    rows, variants, seen = _changes(reading, problem, table, sheet), [], dict[str, Header]()
    for name, header in zip(_names(columns), columns):
        if (first := seen.setdefault(name.casefold(), header)) is not header:
            reading.duplicate(name, header.cell, first.cell)
        cells = table.values(header)
        in_name = "%" if header.text.startswith("%") else unit_in_name(header.text)
        unit = _heading_unit(reading, header, in_name, rows)
        edits = [
            read_edit(reading, problem, row.under(unit), cells[at], table.cell(header, at)) for at, row in rows.items()
        ]
        variants.append(Variant(name, tuple(edit for edit in edits if edit)))
    return tuple(variants)


def _heading_unit(reading: Reading, header: Header, unit: str, rows: dict[int, Row]) -> Stated:
    """The unit in a heading such as "Jan (000)". It holds for every row, which is a risk if they differ in kind."""
    is_figure = bool(_THOUSAND.fullmatch(unit))
    if _describes_change(header.text, unit) and not is_figure:
        return Stated(cell=header.cell)
    differ_in_kind = len({role_of(row.column) for row in rows.values()}) > 1
    if unit_of(unit).counted and (differ_in_kind or is_figure) and "%" not in unit:
        text = _(
            "“{}” was applied to every value in this column. If it is for some only, put it after their Field.", unit
        )
        reading.log.warning(Code.UNIT_ASSUMED, header.cell, text)
    return stated(unit, header.cell)


def _describes_change(heading: str, unit: str) -> bool:
    """ "Price +10%" and "New lease ($25k)" are names. Their amounts are no units."""
    is_percentage = re.search(r"(?<!\d{3})\d ?%", heading)
    return bool(is_percentage or re.search(r"^[+-]|(?<![a-z])[1-9]", unit))


def _is_remark(header: Header) -> bool:
    return normalise(header.text) in REMARKS or is_marked_own(header.text)


def _record(reading: Reading, table: Table, sheet: Sheet, variants: list[Header]) -> None:
    reading.record_columns(table, sheet)
    label = _("A scenario") if sheet is schema.SCENARIOS else _("A period")
    for name, header in zip(_names(variants), variants):
        reading.inputs.read.append(ColumnRead(header.cell, name, label))
    for header in table.others:
        if header.text and header not in variants and table.is_used(header):
            reading.inputs.leave_out(header.cell, header.text, _("Text"))


def _names(columns: list[Header]) -> list[str]:
    """Excel turns Jan-27 into 1 January 2027, or into 27 January of this year. Both get their name back."""
    dates = [header.value for header in columns if isinstance(header.value, date)]
    days, months = {day.day for day in dates}, _("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec").split()
    monthly = max(Counter((day.year, day.month) for day in dates).values(), default=0) == 1
    typed_year = len({day.year for day in dates}) == 1 and days <= set(range(24, 28 + 1)) and len(days) <= 2

    def name(header: Header) -> str:
        day = header.value
        if not isinstance(day, date) or not (typed_year or (monthly and (days == {1} or min(days) >= 28))):
            return header.text
        return f"{months[day.month - 1]}-{day.day if typed_year else day.year % 100:02}"

    return [name(header) for header in columns]


def read_doubts(reading: Reading, problem: Problem) -> tuple[UncertainInput, ...]:
    sheet = schema.UNCERTAINTY
    table = reading.table(sheet, "field", needs=("low", "high"))
    if table is None:
        return ()
    table = reading.entries(with_unit_column(table), "field")
    reading.other_columns(table, sheet)
    rows = _changes(reading, problem, table, sheet)
    units: dict[str, Stated] = {}
    for key in ("low", "likely", "high"):
        if key in table.known and table.is_used(header := table.known[key]):
            reading.inputs.read.append(ColumnRead(header.cell, header.text, sheet[key].label, header.unit))
            units[key] = _heading_unit(reading, header, header.unit, rows)
    uncertain_inputs = []
    for at, row in rows.items():
        errors, edits = reading.log.errors, {}
        for key in ("low", "likely", "high"):
            value = table.values(table.known[key])[at] if key in table.known else None
            finite = row.under(units.get(key, Stated()))._replace(column=replace(row.column, ceiling=False))
            edits[key] = read_edit(reading, problem, finite, value, table.cell(key, at))
            if edits[key] is None and key != "likely" and errors == reading.log.errors:
                reading.missing(table, sheet[key], at)
        low, likely, high = edits.values()
        if is_run_rate(row.under(units.get("low", Stated()))):  # the lowest speed takes the most time
            low, high = high, low
        if low and high and errors == reading.log.errors:
            usual = float(likely.value) if likely else {"multiply": 1.0, "add": 0.0}.get(row.change.how, math.nan)
            if len({edit.is_share for edit in (low, likely, high) if edit}) > 1:
                reading.log.error(
                    Code.PERCENT, low.cell, _("Give Low, Likely and High all as percentages, or none of them.")
                )
            uncertain_inputs.append(
                UncertainInput(
                    row.change, float(low.value), usual, float(high.value), low.cell, high.cell, low.is_share
                )
            )
    return tuple(uncertain_inputs)


def _changes(reading: Reading, problem: Problem, table: Table, sheet: Sheet) -> dict[int, Row]:
    targets, fields = reading.values.texts(table, "target"), reading.values.texts(table, "field")
    rows = {}
    for at, how in enumerate(reading.values.choices(table, sheet["how"])):
        if not fields[at]:
            reading.missing(table, sheet["field"], at)
        elif row := _change(
            reading, problem, targets[at], fields[at], how or "set", table.cell("target", at), table.cell("field", at)
        ):
            rows[at] = row.under(unit_in_row(table, at))
    return rows


def _field(reading: Reading, target: str, field: str) -> tuple[str, Column, int, str] | None:
    """The table and column that a Field names, the resource if it is a usage, and the unit that it states."""
    matches = [
        (found.rank, table, found) for table, columns in FIELDS.items() if (found := Glossary(columns).match(field))
    ]
    for_setting = not target or is_all(target)
    matches.sort(
        key=lambda match: (
            (match[1] == "settings") != for_setting if not target or not for_setting else False,
            match[0],
        )
    )
    resource = reading.resource(field)
    if resource and target and not (matches and matches[0][0] == 0):
        return "usage", schema.USAGE_AMOUNT, resource[0], resource[1]
    if not matches:
        return None
    _rank, table, best = matches[0]
    return table, next(column for column in FIELDS[table] if column.key == best.term.key), -1, best.unit


def _whole_of_part(reading: Reading, field: str, found: tuple[str, Column, int, str] | None) -> str:
    """The cost that a Field such as "Cost: Timber" or "Cost (timber)" names a part of; "" if it names no part."""
    variable = schema.PRODUCTS["cost"]
    fixed = schema.SETTING["fixed_costs"]
    if found is None:
        return variable.label if part_meaning(field) else fixed.label if fixed_part(field) else ""
    _table, column, _resource, bracketed = found
    parts = {
        variable.key: [normalise(part.name) for part in reading.inputs.cost_parts],
        fixed.key: [normalise(part.name) for part in reading.inputs.fixed_cost_parts],
    }
    return column.label if normalise(bracketed) in parts.get(column.key, ()) else ""


def _change(
    reading: Reading, problem: Problem, target: str, field: str, how: str, cell: Cell, field_cell: Cell
) -> Row | None:
    log, found = reading.log, _field(reading, target, field)
    if whole := _whole_of_part(reading, field, found):
        text = _("“{}” is a part of {}, which can only be changed as a whole. Put that in the Field.", field, whole)
        log.error(Code.UNKNOWN_NAME, field_cell, text)
        return None
    if not target and (reading.resource(field) or (found and found[0] != "settings")):
        log.error(Code.MISSING, cell, _("Say what this change applies to: a name, a group or All."))
        return None
    if found is None:
        meant = near_miss(
            field, [*(column.label for columns in FIELDS.values() for column in columns), *reading.resources.names]
        )
        fix = _("Did you mean “{}”?", meant) if meant else schema.SCENARIOS["field"].help
        log.error(Code.UNKNOWN_NAME, field_cell, _("“{}” is not a field that can be changed.", field) + " " + _(fix))
        return None
    table, column, resource, unit = found
    targets: Ints | None = np.zeros(1, dtype=np.intp)
    if table == "settings" and target and not is_all(target):
        log.error(
            Code.UNKNOWN_NAME,
            cell,
            _("{} is a setting, so it applies to no product or resource. Clear this cell.", column.label),
        )
        return None
    if table in ("products", "usage"):
        chosen = reading.selection(target, cell)
        targets = None if chosen is None else np.flatnonzero(chosen)
    elif table != "settings":
        rules = NameIndex([rule.name for rule in problem.rules])
        targets = _named(
            reading,
            target,
            cell,
            *((rules, schema.RULES) if table == "rules" else (reading.resources, schema.RESOURCES)),
        )
    if targets is None:
        return None
    if table == "products" and column.key in ("price", "cost", "commission"):
        for product in targets[np.isnan(problem.products.price[targets])][:1]:
            log.error(Code.NEEDS_PRICE, field_cell, only_a_margin(problem.products.names[product]))
            return None
    name = reading.resources.names[resource] if table == "usage" else column.label
    label = name if table == "settings" else f"{name}: {target}"
    return Row(Change(label, Target(table), column.key, targets, How(how), resource), column, stated(unit, field_cell))


def _named(reading: Reading, target: str, cell: Cell, roster: NameIndex, home: Sheet) -> Ints | None:
    if is_all(target) and roster.find(target) is None:
        return np.arange(len(roster.names))
    names = (
        [target] if roster.find(target) is not None else [part.strip() for part in target.split(";") if part.strip()]
    )
    found = [roster.find(name) for name in names]
    for name, index in zip(names, found):
        if index is None:
            reading.unknown(name, cell, roster, home)
    return None if None in found else np.unique(np.array(found, dtype=np.intp))
