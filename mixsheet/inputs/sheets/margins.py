"""Price, variable cost and margin on Products: any two give the third, and the parts of the cost join in."""

from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints, blank_as
from mixsheet.i18n import _, exact, listed
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.sheets import cost_parts
from mixsheet.inputs.values import Numbers
from mixsheet.messages import Cell, Code
from mixsheet.problem import schema

SHEET = schema.PRODUCTS
MONEY_TRIO = ("price", "cost", "margin")
# Where only one of price and cost states a scale, the cost as read must be this share of the price.
LIKELY_COST_SHARE = (0.1, 1.2)


class UnitMoney(NamedTuple):
    price: Floats
    cost: Floats
    margin: Floats


def disagrees(margin: Floats, implied: Floats, price: Floats, is_share: Flags) -> Flags:
    """Whether a typed margin is further from price less cost than its own rounding explains."""
    shown = np.where(is_share, margin / np.where(price == 0, 1, price) * 100, margin)
    in_cents = np.abs(shown * 100 - np.round(shown * 100)) < 1e-6
    rounding = np.where(is_share, 0.005 * price, np.minimum(0.005 * in_cents, 0.02 * price))
    return np.abs(margin - implied) > rounding + 1e-9 + 1e-4 * np.abs(implied) * ~in_cents


def disagreement(margin: float, implied: float) -> str:
    return _(
        "Margin is {}, but price and cost give {}. Correct one of them, or clear Margin.", exact(margin), exact(implied)
    )


def unit_money(reading: Reading, table: Table, read: dict[str, Numbers], commission: Floats) -> UnitMoney:
    price, typed_cost, margin = (read[key].values for key in MONEY_TRIO)
    is_share = read["margin"].is_percent
    kept = np.where(commission < 1, 1 - commission, np.nan)  # the share of the price left after commission
    parts, is_part_refused = cost_parts.read_parts(reading, table)
    is_sound = ~np.any([is_part_refused, *(read[key].is_refused for key in MONEY_TRIO)], axis=0) & (commission < 1)

    def margin_allows(cost: Floats) -> Flags:
        in_money = np.where(is_share, margin * price, margin)
        return ~np.isnan(in_money + price + cost) & ~disagrees(in_money, price * kept - cost, price, is_share)

    # A typed total is the Variable cost, or else what price and margin leave.
    total = blank_as(typed_cost, price * kept - np.where(is_share, margin * price, margin))
    is_itemised = cost_parts.adds_up(total, parts, len(reading.inputs.cost_parts))
    is_itemised |= np.isnan(typed_cost) & margin_allows(parts)
    added = np.where(is_itemised | np.isnan(total), 0.0, np.nan_to_num(parts))
    _warn_of_added_parts(reading, table, total, added)
    is_in_margin = margin_allows(typed_cost + added) & ~margin_allows(typed_cost)
    cost = np.where(np.isnan(total), parts, typed_cost + added * is_in_margin)

    money = _third(reading, table, UnitMoney(price, cost, margin), is_share, kept, is_sound)
    _refuse_gaps(reading, table, read, np.isnan(money.margin) & is_sound)
    _refuse_unlikely_scale(reading, table, money)
    _warn_of_totals(reading, table, money)
    reading.has_margin_in_percent = is_share
    still_to_add = added * ~is_in_margin
    return UnitMoney(money.price, money.cost + still_to_add, money.margin - still_to_add)


def _third(
    reading: Reading, table: Table, typed: UnitMoney, is_share: Flags, kept: Floats, is_sound: Flags
) -> UnitMoney:
    left = np.where(is_share, kept - typed.margin, kept)
    covered = np.where(is_share, typed.cost, typed.cost + typed.margin)
    price = blank_as(typed.price, covered / np.where(left > 0, left, np.nan))
    margin = np.where(is_share, typed.margin * price, typed.margin)
    implied = price * kept - typed.cost
    for row in np.flatnonzero(is_sound & disagrees(margin, implied, price, is_share)).tolist():
        reading.log.error(Code.DISAGREE, table.cell("margin", row), disagreement(margin[row], implied[row]))
    margin = blank_as(implied, margin)
    cost = np.where(np.isnan(price), np.nan, blank_as(typed.cost, price * kept - margin))
    return UnitMoney(price, cost, margin)


def _warn_of_added_parts(reading: Reading, table: Table, total: Floats, added: Floats) -> None:
    rows = np.flatnonzero(added).tolist()
    if rows:
        first = rows[0]
        text = _(
            "The parts of the cost do not add up to the Variable cost of {}, so they were added to it: for the first, "
            "{} + {} = {}. If they are already in it, make them add up. If not, head that column “Cost: Other”.",
            listed([f"“{reading.products.names[row]}”" for row in rows]),
            exact(total[first]),
            exact(added[first]),
            exact(total[first] + added[first]),
        )
        reading.log.warning(Code.COST_PARTS, table.cell("cost" if "cost" in table.known else "margin", first), text)


def _refuse_gaps(reading: Reading, table: Table, read: dict[str, Numbers], is_lacking: Flags) -> None:
    has_cost = "cost" in table.known or bool(cost_parts.part_headers(table))
    if not ("margin" in table.known or ("price" in table.known and has_cost)):
        absent = [SHEET[key] for key in MONEY_TRIO if key not in table.known]
        if not reading.refuse_near_misses(table, absent):
            text = _("Add columns headed Price and Variable cost, or one headed Margin.")
            if has_cost or "price" in table.known:
                text = _("Add a column headed {}, or one headed Margin.", SHEET["price" if has_cost else "cost"].label)
            reading.log.error(Code.NO_HEADER, table.known["name"].cell, text)
        return
    for row in np.flatnonzero(is_lacking).tolist():
        key = next((key for key in MONEY_TRIO if key in table.known and np.isnan(read[key].values[row])), "margin")
        if read["margin"].is_percent[row]:
            text = _("A Margin in percent needs a Price. Type the price, or the margin in money.")
        else:
            text = _("“{}” needs a Price and a Variable cost, or a Margin.", reading.products.names[row])
            if all(np.isnan(numbers.values[row]) for numbers in read.values()):
                text += " " + _("If the row is only a heading or a remark, start it with “Note:”.")
        reading.log.error(Code.MISSING, table.cell(key, row), text)


def _refuse_unlikely_scale(reading: Reading, table: Table, money: UnitMoney) -> None:
    """Beside "Price (per 100)", a bare "Variable cost" may be per 100 or per unit. Only the likely one is taken."""
    headers = [table.known[key] for key in MONEY_TRIO if key in table.known] + cost_parts.part_headers(table)
    for header in headers:
        unusual = reading.quantities.silence.is_in_doubt(header.cell)
        if unusual and not _is_likely(money):
            text = _(
                "“{}” ({}) states a unit, but “{}” does not, and their figures seem to be in different ones. State "
                "the unit in this heading too.",
                unusual.text,
                unusual.cell,
                header.text,
            )
            reading.log.error(Code.UNITS, header.cell, text)


def _warn_of_totals(reading: Reading, table: Table, money: UnitMoney) -> None:
    """ "Variable cost (total)" may be the total of its parts, or of all the units sold."""
    is_checked_by_price = not np.isnan(money.price).all() and _is_likely(money)
    for header in (table.known[key] for key in MONEY_TRIO if key in table.known):
        if cost_parts.names_a_total(header.unit) and not is_checked_by_price:
            text = _("“{}” was read as money for one unit. If it is for all the units, divide it by them.", header.text)
            reading.log.warning(Code.UNIT_ASSUMED, header.cell, text)


def warn_of_margin_in_money(reading: Reading, products: Ints, cell: Cell) -> None:
    """For a bare number that changes the margin of these products."""
    if reading.has_margin_in_percent[products].any():
        text = _("This was read as money, though Products gives the margin in percent. Type a % or a currency sign.")
        reading.log.warning(Code.UNIT_ASSUMED, cell, text)


def _is_likely(money: UnitMoney) -> bool:
    is_priced = (money.price > 0) & (money.cost > 0)
    if not is_priced.any():
        return True
    share = float(np.median(money.cost[is_priced] / money.price[is_priced]))
    return LIKELY_COST_SHARE[0] <= share <= LIKELY_COST_SHARE[1]
