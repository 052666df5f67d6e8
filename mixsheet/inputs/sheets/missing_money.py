"""Refuses the rows of Products that lack a price or a cost, or that have a Margin where none will do."""

import numpy as np

from mixsheet.common.arrays import Flags, flags_at
from mixsheet.i18n import _
from mixsheet.inputs.checks.margins import has_built_up_cost, margin_refusal, refuses_margin
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.sheets import cost_parts
from mixsheet.inputs.sheets.margins import MONEY_KEYS, MoneyCells
from mixsheet.messages import Code
from mixsheet.problem import Problem, schema

SHEET = schema.PRODUCTS


def refuse_missing_money(reading: Reading, table: Table, problem: Problem, typed: MoneyCells) -> None:
    """A row that already has an error gets no second one about its money."""
    has_margin = ~np.isnan(typed.numbers["margin"].values)
    for row in np.flatnonzero(has_margin & refuses_margin(problem) & typed.is_sound).tolist():
        reading.log.error(Code.TYPED_MARGIN, table.cell("margin", row), margin_refusal(problem.products.names[row]))

    is_incomplete = _is_incomplete(reading, problem, typed)
    lacks_price_column = not problem.roles.is_sold.any() and not _has_price_column(table)
    lacks_cost_column = is_incomplete.any() and not _has_money_columns(table) and _is_plain(problem)
    if lacks_price_column or lacks_cost_column:
        _refuse_absent_columns(reading, table)
    else:
        for row in np.flatnonzero(is_incomplete & typed.is_sound).tolist():
            _refuse_row(reading, table, problem, typed, row)


def _is_plain(problem: Problem) -> bool:
    """Whether nothing is bought in, routed, made of parts, sold in markets or costed by its resources."""
    roles = problem.roles
    return not (roles.is_sourced.any() or roles.has_markets.any() or problem.resources.usage_cost.any())


def _is_incomplete(reading: Reading, problem: Problem, typed: MoneyCells) -> Flags:
    """The rows whose money cannot be worked out, and those that say nothing of what they are."""
    products = problem.products
    roles = problem.roles
    margin = typed.numbers["margin"]
    share_lacks_price = margin.is_percent & np.isnan(products.price)

    # A name on a line that was refused, or whose amount is 0, still shows that the row was meant.
    is_named_elsewhere = flags_at(np.array(reading.named_elsewhere, dtype=np.intp), len(products))
    has_line_refused = is_named_elsewhere & bool(reading.log.errors)
    has_other_cost = has_built_up_cost(problem) | roles.gives_off | roles.is_bought | roles.is_given_off
    has_price = ~np.isnan(products.price) | (roles.has_markets & roles.is_made)
    lacks_cost = has_price & ~typed.has_cost & np.isnan(margin.values) & ~has_other_cost & ~has_line_refused

    is_idle = ~roles.is_sold & ~is_named_elsewhere
    says_nothing = is_idle & ~typed.has_cost & ~has_other_cost
    # In a plain product mix, sales figures show that the price was forgotten.
    has_sales = (products.min_sales > 0) | (products.max_sales > 0) | (products.current > 0)
    lacks_price = is_idle & has_sales & _is_plain(problem)
    return share_lacks_price | lacks_cost | says_nothing | lacks_price


def _has_price_column(table: Table) -> bool:
    return "price" in table.known or "margin" in table.known


def _has_cost_column(table: Table) -> bool:
    return "cost" in table.known or bool(cost_parts.part_headers(table))


def _has_money_columns(table: Table) -> bool:
    """Whether the table has a margin, or a price and a cost."""
    return "margin" in table.known or ("price" in table.known and _has_cost_column(table))


def _refuse_absent_columns(reading: Reading, table: Table) -> None:
    """Say which column to add, unless a heading looks like a slip for it."""
    absent = [SHEET[key] for key in MONEY_KEYS if key not in table.known]
    if reading.refuse_near_misses(table, absent):
        return
    if _has_cost_column(table):
        text = _("Add a column headed {column}, or one headed Margin.", column=SHEET["price"].label)
    elif "price" in table.known:
        text = _("Add a column headed {column}, or one headed Margin.", column=SHEET["cost"].label)
    else:
        text = _("Add columns headed Price and Variable cost, or one headed Margin.")
    reading.log.error(Code.NO_HEADER, table.known["name"].cell, text)


def _refuse_row(reading: Reading, table: Table, problem: Problem, typed: MoneyCells, row: int) -> None:
    """Refuse the row at the first of its money cells that is blank."""
    numbers = typed.numbers
    name = problem.products.names[row]
    keys = [key for key in MONEY_KEYS if key in table.known]
    if numbers["margin"].is_percent[row]:
        text = _("A Margin in percent needs a Price. Type the price, or the margin in money.")
    elif problem.roles.is_sold[row] and not _is_plain(problem):
        keys = ["cost"]
        text = _(
            "“{product}” is sold, but nothing says what it costs. Type a Variable cost, 0 if there is none, or a "
            "Buy-in price if it is bought.",
            product=name,
        )
        if problem.roles.is_component[row]:
            text += " " + _("If it is given off, make its Amount on Components negative.")
    else:
        text = _("“{product}” needs a Price and a Variable cost, or a Margin.", product=name)
        if len(problem.components):
            text += " " + _("If it is a part or a material, name it on Components.")
        has_no_numbers = all(np.isnan(column.values[row]) for column in numbers.values())
        if has_no_numbers:
            text += " " + _("If the row is only a heading or a remark, start it with “Note:”.")
    blank_keys = (key for key in keys if np.isnan(numbers[key].values[row]))
    reading.log.error(Code.MISSING, table.cell(next(blank_keys, "margin"), row), text)
