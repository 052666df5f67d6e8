"""The Rules and Tiers sheets."""

import math
import re
from dataclasses import replace

import numpy as np

from mixsheet.common.arrays import Flags
from mixsheet.i18n import _, exact, percent
from mixsheet.inputs.cells import measured_in
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.layout.unit_columns import unit_in_row, with_unit_column
from mixsheet.inputs.quantities import Rows
from mixsheet.inputs.sheets.margins import MONEY_TRIO, disagreement, disagrees, warn_of_margin_in_money
from mixsheet.inputs.text.names import fold, readings, text_of
from mixsheet.inputs.units.aspects import Role
from mixsheet.inputs.units.conversion import Subject
from mixsheet.inputs.units.silence import Heading
from mixsheet.inputs.units.unit import combined, stated, unit_of
from mixsheet.inputs.values import Numbers
from mixsheet.messages import Cell, Code
from mixsheet.problem import Products, Rule, Tier, schema
from mixsheet.problem.choices import Direction, Measure
from mixsheet.problem.record import ColumnRead

_DIFFERENCE = re.compile(r"\b(?:extra|additional|surcharge|discount|off|change|adicional|acrescimo|desconto)\b")


def read_rules(reading: Reading) -> tuple[Rule, ...]:
    sheet, values = schema.RULES, reading.values
    table = reading.table(sheet, "target", needs=("direction", "value"))
    if table is None:
        return ()
    table = reading.entries(with_unit_column(table), "target", is_known=reading.products.has)
    reading.other_columns(table, sheet)
    names, targets, wholes, typed = (values.texts(table, key) for key in ("name", "target", "of", "direction"))
    measures, directions = values.choices(table, sheet["measure"]), values.choices(table, sheet["direction"])
    numbers, rules, seen = values.numbers(table, sheet["value"]), [], dict[str, int]()
    for row, value in enumerate(numbers.values.tolist()):
        errors, cell = reading.log.errors, table.cell("value", row)
        for key, given in (
            ("target", targets[row]),
            ("direction", typed[row]),
            ("value", value == value or numbers.is_refused[row]),
        ):
            if not given:
                reading.missing(table, sheet[key], row)
        members = reading.selection(targets[row], table.cell("target", row)) if targets[row] else None
        of = reading.selection(wholes[row], table.cell("of", row)) if wholes[row] else None
        if numbers.is_percent[row] and not wholes[row]:
            reading.log.error(
                Code.MISSING,
                table.cell("of", row) if "of" in table.known else cell,
                _("A share needs something to be a share of. Fill in Of, for example with All."),
            )
        if names[row] and seen.setdefault(names[row].casefold(), row) != row:
            reading.duplicate(names[row], table.cell("name", row), table.cell("name", seen[names[row].casefold()]))
        measure, direction = measures[row] or "units", directions[row]
        if members is None or direction is None or errors < reading.log.errors or value != value:
            continue
        if not numbers.is_percent[row]:
            value = _in_own_units(reading, table, numbers, row, rule_subject(reading, measure, members, of))
            if math.isnan(value):
                continue
            value = share_or_multiple(reading, value, members, of, cell)
        name = names[row] or _described(targets[row], measure, direction, value, wholes[row])
        rules.append(Rule(name, members, Measure(measure), Direction(direction), float(value), of, cell))
    if rules:
        header = table.known["value"]
        reading.inputs.read.append(ColumnRead(header.cell, header.text, sheet["value"].label, header.unit))
    return tuple(rules)


def rule_subject(reading: Reading, measure: str, members: Flags, of: Flags | None) -> Subject:
    """A rule's value is money, units of its products, or a plain multiple or count."""
    if of is not None or measure == "products":
        return Subject(Role.PLAIN)
    if measure == "units":
        return Subject(Role.QUANTITY, reading.quantities.common_base(np.flatnonzero(members)))
    return Subject(Role.TOTAL_MONEY)


def _in_own_units(reading: Reading, table: Table, numbers: Numbers, row: int, subject: Subject) -> float:
    header = table.known["value"]
    cell = table.cell(header, row)
    typed = measured_in(numbers.units[numbers.unit_at[row]])(numbers.values[row])
    heading = combined(unit_in_row(table, row), stated(header.unit, header.cell))
    if "measure" in table.known:
        after_measure = readings(text_of(table.values(table.known["measure"])[row]))[-1][1]
        heading = combined(stated(after_measure, table.cell("measure", row)), heading)
    if subject.role == Role.QUANTITY and (heading.unit.currency or unit_of(typed.unit).currency):
        text = _("This rule counts units, but its value is money. Set Measure to revenue or contribution.")
        reading.log.error(Code.MONEY_FOR_UNITS, cell, text)
        return float(typed)
    return reading.quantities.single(typed, cell, heading, subject, Heading(header.text, header.cell))


def share_or_multiple(reading: Reading, value: float, members: Flags, of: Flags | None, cell: Cell) -> float:
    """A part cannot be 30 times its whole, so there 30 means 30%."""
    is_part = of is not None and not (members & ~of).any()
    return reading.values.as_points(value, cell) if is_part and 1 < value <= 100 else value


def _described(target: str, measure: str, direction: str, value: float, of: str) -> str:
    start = f"{target}: {schema.label_of(schema.MEASURES, measure)} {schema.label_of(schema.DIRECTIONS, direction)}"
    if not of:
        return f"{start} {exact(value)}"
    return f"{start} {_('{} of {}', percent(value), of)}" if value < 1 else f"{start} {exact(value)} × {of}"


def read_tiers(reading: Reading, products: Products) -> tuple[Tier, ...]:
    sheet, log = schema.TIERS, reading.log
    table = reading.table(sheet, "name", needs=("start",))
    if table is None:
        return ()
    table = _with_units_of_products(reading, reading.entries(table, "name", is_known=reading.products.has))
    reading.other_columns(table, sheet)
    indexes = reading.product_indexes(table)
    _check_differences(reading, table)
    typed_starts = reading.quantities.column(table, sheet["start"], Rows(indexes))
    reading.refuse_blanks(table, sheet["start"], typed_starts)
    starts = typed_starts.values
    read = [reading.quantities.column(table, sheet[key], Rows(indexes)) for key in MONEY_TRIO]
    (price, cost, margin), is_share = (column.values for column in read), read[2].is_percent
    for row in np.flatnonzero(~np.isnan(margin) & ~is_share & (read[2].unit_at == 0) & (indexes >= 0)).tolist():
        if not table.known["margin"].unit:
            warn_of_margin_in_money(reading, indexes[row : row + 1], table.cell("margin", row))
    implied = price * (1 - products.commission[indexes]) - cost
    wrong = disagrees(np.where(is_share, margin * price, margin), implied, price, is_share)
    tiers: dict[tuple[int, float], Tier] = {}
    for row in np.flatnonzero(
        (indexes >= 0) & ~np.isnan(starts) & ~np.any([c.is_refused for c in read], axis=0)
    ).tolist():
        product, start, cell = int(indexes[row]), float(starts[row]), table.cell("start", row)
        if np.isnan([price[row], cost[row], margin[row]]).all():
            log.error(Code.MISSING, cell, _("This tier changes nothing. Give it a Price, a Variable cost or a Margin."))
        elif np.isnan(products.price[product]) and (is_share[row] or not np.isnan([price[row], cost[row]]).all()):
            key = "margin" if is_share[row] else "cost" if np.isnan(price[row]) else "price"
            log.error(Code.NEEDS_PRICE, table.cell(key, row), only_a_margin(products.names[product]))
        elif wrong[row]:
            log.error(Code.DISAGREE, table.cell("margin", row), disagreement(margin[row], implied[row]))
        elif (product, start) in tiers:
            log.error(
                Code.DUPLICATE,
                cell,
                _("A tier from {} already stands in {}. Keep one.", exact(start), tiers[product, start].cell.address),
            )
        else:
            own = margin[row] if np.isnan(implied[row]) else np.nan
            tiers[product, start] = Tier(
                product, start, price[row], cost[row], own, bool(is_share[row] and own == own), cell
            )
    return tuple(tiers[key] for key in sorted(tiers))


def _check_differences(reading: Reading, table: Table) -> None:
    """A tier holds the new value, not its difference from the old one."""
    for header in (table.known[key] for key in MONEY_TRIO if key in table.known):
        has_plus = any(text_of(cell).startswith("+") for cell in table.values(header))
        if has_plus or (_DIFFERENCE.search(fold(header.unit)) and table.is_used(header)):
            text = _("“{}” was read as the whole new value, not as a change. Type the whole value.", header.text)
            reading.log.warning(Code.UNIT_ASSUMED, header.cell, text)


def _with_units_of_products(reading: Reading, table: Table) -> Table:
    """Beside "Price (per 100)" on Products, a bare "Price" on Tiers is most likely per 100 too."""
    for key in MONEY_TRIO:
        header = table.known.get(key)
        typed_in = reading.quantities.typed_in.get((key, -1))
        if header and header.meaning and not header.unit and typed_in and table.is_used(header):
            given = typed_in[0]
            table = table.with_meanings({header.column: replace(header.meaning, unit=given.unit.text)})
            reading.quantities.warn_of_borrowed_unit(header.cell, given.unit.text, given.cell)
    return table


def only_a_margin(name: str) -> str:
    return _(
        "“{}” has only a Margin, so it has no price or cost to change. Give it a Price, or change its Margin.", name
    )
