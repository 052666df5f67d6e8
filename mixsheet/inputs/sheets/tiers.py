"""The Tiers sheet: prices and costs that change with volume."""

import math
import re

import numpy as np

from mixsheet.common.arrays import Ints
from mixsheet.i18n import _, exact
from mixsheet.inputs.checks.margins import margin_refusal, refuses_margin
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.quantities import RowSubjects
from mixsheet.inputs.sheets import margins
from mixsheet.inputs.sheets.borrowed_units import with_units_of_products
from mixsheet.inputs.text.names import fold, text_of
from mixsheet.inputs.values import Numbers
from mixsheet.messages import Cell, Code
from mixsheet.problem import Problem, Tier, schema

SHEET = schema.TIERS
# Words in a heading's brackets that suggest a difference, as in "Price (discount)".
_DIFFERENCE = re.compile(r"\b(?:extra|additional|surcharge|discount|off|change|adicional|acrescimo|desconto)\b")


def read_tiers(reading: Reading, problem: Problem) -> tuple[Tier, ...]:
    """The tiers, sorted by product and then by where they start."""
    table = reading.table(SHEET, "name", needs=("start",))
    if table is None:
        return ()
    table = reading.entries(table, "name", is_known=reading.products.has)
    table = with_units_of_products(reading, table, margins.MONEY_KEYS)
    reading.other_columns(table, SHEET)
    indexes = reading.product_indexes(table)
    _warn_of_differences(reading, table)

    starts = reading.quantities.column(table, SHEET["start"], RowSubjects(indexes))
    reading.refuse_blanks(table, SHEET["start"], starts)
    price = reading.quantities.column(table, SHEET["price"], RowSubjects(indexes))
    cost = reading.quantities.column(table, SHEET["cost"], RowSubjects(indexes))
    margin = reading.quantities.column(table, SHEET["margin"], RowSubjects(indexes))
    _warn_of_bare_margins(reading, table, margin, indexes)
    kept_share = 1 - problem.products.commission[indexes]
    money = margins.TypedMoney(price.values, cost.values, margin.values, margin.is_percent, kept_share)

    is_refused = price.is_refused | cost.is_refused | margin.is_refused
    is_readable = (indexes >= 0) & ~np.isnan(starts.values) & ~is_refused
    collector = _TierCollector(reading, table, problem, money)
    for row in np.flatnonzero(is_readable).tolist():
        collector.add(row, product=int(indexes[row]), start=float(starts.values[row]))
    return collector.sorted_tiers()


class _TierCollector:
    """Makes a Tier of each row, or says why it cannot be one."""

    def __init__(self, reading: Reading, table: Table, problem: Problem, money: margins.TypedMoney) -> None:
        products = problem.products
        self.log = reading.log
        self.table = table
        self.products = products
        self.roles = reading.roles
        self.has_typed_cost = reading.has_typed_cost
        self.refuses_margin = refuses_margin(problem)
        self.has_gaps = bool(reading.log.errors)  # a price that was refused would seem to be missing
        self.money = money
        self.implied_margin = money.implied_margin()
        self.disagrees = money.disagrees()
        self._tiers: dict[tuple[int, float], Tier] = {}  # by product and start

    def add(self, row: int, product: int, start: float) -> None:
        """Take a row whose cells could all be read."""
        if self._refuses_for_supply(row, product):
            return
        cell = self.table.cell("start", row)
        key_needing_price = self._key_needing_price(row)
        values = (self.money.price[row], self.money.cost[row], self.money.margin[row])
        if np.isnan(values).all():
            text = _("This tier changes nothing. Give it a Price, a Variable cost or a Margin.")
            self.log.error(Code.MISSING, cell, text)
        elif key_needing_price is not None and math.isnan(self.products.price[product]):
            text = margins.only_a_margin(self.products.names[product])
            self.log.error(Code.NEEDS_PRICE, self.table.cell(key_needing_price, row), text)
        elif self.disagrees[row]:
            text = margins.disagreement(self.money.margin[row], self.implied_margin[row])
            self.log.error(Code.DISAGREE, self.table.cell("margin", row), text)
        elif (product, start) in self._tiers:
            first = self._tiers[product, start]
            text = _(
                "A tier from {units} already stands in {cell}. Keep one.", units=exact(start), cell=first.cell.address
            )
            self.log.error(Code.DUPLICATE, cell, text)
        else:
            # Beside a price and a cost, a margin was only a check on them.
            margin = self.money.margin[row]
            if not math.isnan(self.implied_margin[row]):
                margin = np.nan
            is_share = bool(self.money.is_share[row]) and not math.isnan(margin)
            tier = Tier(product, start, self.money.price[row], self.money.cost[row], margin, is_share, cell)
            self._tiers[product, start] = tier
            self._warn_of_cost_by_any_way(row, product)

    def _refuses_for_supply(self, row: int, product: int) -> bool:
        """Refuse a tier that does not go with the way that its product is made or sold. True if it is left out."""
        name = self.products.names[product]
        has_margin = not math.isnan(self.money.margin[row])
        changes_cost = has_margin or not math.isnan(self.money.cost[row])
        lacks_cost = not (self.has_typed_cost[product] or self.products.has_only_margin[product])
        if self.roles.has_markets[product]:
            text = _(
                "“{product}” has markets, so it cannot have tiers. Give each step of its price a market of its own, "
                "with a Max sales.",
                product=name,
            )
            self.log.error(Code.SUPPLY_TIER, self.table.cell("name", row), text)
        elif not self.roles.is_sold[product]:
            text = _(
                "Tiers go by the units sold, and “{product}” has no Price. Type one on Products. For a cost that rises "
                "with the units made, give it a route for each step.",
                product=name,
            )
            self._error_unless_echo(Code.NOT_SOLD, self.table.cell("name", row), text)
        elif has_margin and self.refuses_margin[product]:
            self.log.error(Code.TYPED_MARGIN, self.table.cell("margin", row), margin_refusal(name))
        elif changes_cost and lacks_cost:
            text = _(
                "“{product}” has no Variable cost on Products for this tier to change. Type one there, or change only "
                "the Price.",
                product=name,
            )
            self._error_unless_echo(Code.SUPPLY_TIER, self.table.cell("margin" if has_margin else "cost", row), text)
        else:
            return False
        return True

    def _error_unless_echo(self, code: Code, cell: Cell, text: str) -> None:
        if not self.has_gaps:
            self.log.error(code, cell, text)

    def _warn_of_cost_by_any_way(self, row: int, product: int) -> None:
        has_other_costs = self.roles.has_routes[product] or self.roles.is_bought[product]
        if has_other_costs and not math.isnan(self.money.cost[row]):
            text = _(
                "This changes the cost of each unit of “{product}” sold in the tier by {change}, its difference from "
                "the Variable cost on Products, whichever route made it and even if it was bought.",
                product=self.products.names[product],
                change=exact(self.money.cost[row] - self.products.cost[product]),
            )
            self.log.warning(Code.SUPPLY_TIER, self.table.cell("cost", row), text)

    def _key_needing_price(self, row: int) -> str | None:
        """The column, if any, whose value on this row means nothing for a product that has only a margin."""
        if self.money.is_share[row]:
            return "margin"
        if not math.isnan(self.money.price[row]):
            return "price"
        if not math.isnan(self.money.cost[row]):
            return "cost"
        return None

    def sorted_tiers(self) -> tuple[Tier, ...]:
        """By product, and then by start."""
        return tuple(self._tiers[key] for key in sorted(self._tiers))


def _warn_of_differences(reading: Reading, table: Table) -> None:
    """A tier holds the new value. Warn where a plus sign or the heading suggests its difference from the old one."""
    for header in margins.money_headers(table):
        has_plus_sign = any(text_of(value).startswith("+") for value in table.values(header))
        is_headed_so = _DIFFERENCE.search(fold(header.unit)) and table.is_used(header)
        if has_plus_sign or is_headed_so:
            text = _(
                "“{heading}” was read as the whole new value, not as a change. Type the whole value.",
                heading=header.text,
            )
            reading.log.warning(Code.UNIT_ASSUMED, header.cell, text)


def _warn_of_bare_margins(reading: Reading, table: Table, margin: Numbers, products: Ints) -> None:
    """A margin with no sign of its unit is money, which may surprise where Products gives percentages."""
    header = table.known.get("margin")
    if header is None or header.unit:
        return
    shows_no_unit = ~margin.is_percent & (margin.unit_at == 0)
    is_bare = shows_no_unit & ~np.isnan(margin.values) & (products >= 0)
    for row in np.flatnonzero(is_bare).tolist():
        margins.warn_of_margin_in_money(reading, products[[row]], table.cell(header, row))
