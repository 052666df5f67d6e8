"""The Rules and Tiers sheets."""

import numpy as np

from mixsheet import schema
from mixsheet.i18n import _, exact, percent
from mixsheet.messages import Cell
from mixsheet.problem import Flags, Products, Rule, Tier
from mixsheet.workbook.reading import Reading
from mixsheet.workbook.sheets.products import MONEY_TRIO, disagreement, disagrees


def read_rules(reading: Reading) -> tuple[Rule, ...]:
    sheet, values = schema.RULES, reading.values
    table = reading.table(sheet, "target", needs=("direction", "value"))
    if table is None:
        return ()
    table = reading.entries(table, "target", roster=reading.products)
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
                "missing",
                table.cell("of", row) if "of" in table.known else cell,
                _("A share needs something to be a share of. Fill in Of, for example with All."),
            )
        if names[row] and seen.setdefault(names[row].casefold(), row) != row:
            reading.duplicate(names[row], table.cell("name", row), table.cell("name", seen[names[row].casefold()]))
        measure, direction = measures[row] or "units", directions[row]
        if members is None or direction is None or errors < reading.log.errors or value != value:
            continue
        if not numbers.is_percent[row]:
            value = share_or_multiple(reading, value, members, of, cell)
        name = names[row] or _described(targets[row], measure, direction, value, wholes[row])
        rules.append(Rule(name, members, measure, direction, float(value), of, cell))
    return tuple(rules)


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
    table = reading.entries(table, "name", roster=reading.products)
    reading.other_columns(table, sheet)
    indexes, starts = reading.product_indexes(table), reading.required(table, sheet["start"])
    read = [reading.values.numbers(table, sheet[key]) for key in MONEY_TRIO]
    (price, cost, margin), is_share = (column.values for column in read), read[2].is_percent
    implied = price * (1 - products.commission[indexes]) - cost
    wrong = disagrees(np.where(is_share, margin * price, margin), implied, price, is_share)
    tiers: dict[tuple[int, float], Tier] = {}
    for row in np.flatnonzero(
        (indexes >= 0) & ~np.isnan(starts) & ~np.any([c.is_refused for c in read], axis=0)
    ).tolist():
        product, start, cell = int(indexes[row]), float(starts[row]), table.cell("start", row)
        if np.isnan([price[row], cost[row], margin[row]]).all():
            log.error("missing", cell, _("This tier changes nothing. Give it a Price, a Variable cost or a Margin."))
        elif np.isnan(products.price[product]) and (is_share[row] or not np.isnan([price[row], cost[row]]).all()):
            key = "margin" if is_share[row] else "cost" if np.isnan(price[row]) else "price"
            log.error("needs_price", table.cell(key, row), only_a_margin(products.names[product]))
        elif wrong[row]:
            log.error("disagree", table.cell("margin", row), disagreement(margin[row], implied[row]))
        elif (product, start) in tiers:
            log.error(
                "duplicate",
                cell,
                _("A tier from {} already stands in {}. Keep one.", exact(start), tiers[product, start].cell.address),
            )
        else:
            own = margin[row] if np.isnan(implied[row]) else np.nan
            tiers[product, start] = Tier(
                product, start, price[row], cost[row], own, bool(is_share[row] and own == own), cell
            )
    return tuple(tiers[key] for key in sorted(tiers))


def only_a_margin(name: str) -> str:
    return _(
        "“{}” has only a Margin, so it has no price or cost to change. Give it a Price, or change its Margin.", name
    )
