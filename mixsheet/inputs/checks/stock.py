"""Warnings for a problem in which what is made need not be what is sold: some is stocked, or left unsold."""

from collections.abc import Iterator

import numpy as np

from mixsheet.common.arrays import Flags, blank_as
from mixsheet.i18n import _, listed
from mixsheet.messages import Code, Log
from mixsheet.problem import Edit, Horizon, Problem, Products, schema
from mixsheet.problem.changes import apply, horizon_of
from mixsheet.problem.choices import Measure, Unsold


def warn_of_uncosted_stock(horizon: Horizon, log: Log) -> None:
    """Stock is valued at its variable cost, which a product with only a Margin does not have."""
    problem = horizon.base
    products = problem.products
    has_only_margin = products.has_only_margin
    if not has_only_margin.any():
        return
    has_stock = _may_have_stock(horizon)
    for scenario in problem.scenarios:
        if any(edit.change.field in schema.STOCK_FIELDS for edit in scenario.edits):
            has_stock |= _may_have_stock(horizon_of(problem, scenario.edits))
    for edit in _ends_of_ranges(problem):
        if edit.change.field in schema.STOCK_FIELDS:
            has_stock |= _may_have_stock(horizon_of(problem, [edit]))

    is_uncosted = has_only_margin & has_stock
    if is_uncosted.any():
        text = _(
            "There is only a Margin for {products}, so stock has no known cost, and making units that stay unsold "
            "seems free. Type a Price and a Variable cost.",
            products=_listed(products, is_uncosted),
        )
        log.warning(Code.UNCOSTED_STOCK, products.places.cell("margin", int(is_uncosted.argmax())), text)


def _may_have_stock(horizon: Horizon) -> Flags:
    """The products that start with stock, or have room for some at the end of a period."""
    has_room = (horizon.column("max_stock") != 0).any(axis=0)
    return _starts_with_stock(horizon) | (horizon.stocked & has_room)


def _starts_with_stock(horizon: Horizon) -> Flags:
    return horizon.periods[0].products.opening_stock > 0


def warn_of_rules_on_making(horizon: Horizon, log: Log) -> None:
    """A `products` rule counts what is made, so it does not see a product that is bought, or sold from stock."""
    problem = horizon.base
    # What is in stock after the last period is never sold.
    has_room_between_periods = (horizon.column("max_stock")[:-1] != 0).any(axis=0)
    sells_from_stock = _starts_with_stock(horizon) | (horizon.stocked & has_room_between_periods)
    may_be_missed = problem.roles.is_sold.copy()
    for rule in problem.rules:
        # Whoever counts these products both ways knows the difference.
        if rule.measure == Measure.ON_SALE:
            may_be_missed &= ~rule.members.products

    for rule in problem.rules:
        if rule.measure != Measure.PRODUCTS:
            continue
        is_counted = may_be_missed & (rule.weights.products != 0)
        comes_otherwise = is_counted & (problem.roles.is_bought | problem.roles.is_given_off)
        if comes_otherwise.any():
            text = _(
                "The rule “{rule}” counts the products that are made, but {products} can be sold without being made. "
                "To limit how many are sold, use a rule with the Measure “on sale” and the Direction “at most”.",
                rule=rule.name,
                products=_listed(problem.products, comes_otherwise),
            )
            log.warning(Code.COUNTS_MAKING, rule.cell, text)
        may_escape = is_counted & sells_from_stock & ~comes_otherwise
        if may_escape.any():
            text = _(
                "The rule “{rule}” counts the products that are made, but {products} can also be sold from stock. To "
                "limit how many are sold, use a rule with the Measure “on sale” and the Direction “at most”.",
                rule=rule.name,
                products=_listed(problem.products, may_escape),
            )
            log.warning(Code.COUNTS_MAKING, rule.cell, text)


def warn_of_uncosted_losses(horizon: Horizon, log: Log) -> None:
    """When demand falls, a kept plan has paid for the units that it loses. A Margin does not say how much."""
    problem = horizon.base
    has_only_margin = problem.products.has_only_margin
    if problem.settings.unsold_units != Unsold.LOST or not has_only_margin.any():
        return
    cases = [scenario.edits for scenario in problem.scenarios]
    cases += [(edit,) for edit in _ends_of_ranges(problem)]

    may_lose = np.zeros(len(problem.products), dtype=bool)
    cells = []
    for edits in cases:
        on_demand = [edit for edit in edits if edit.change.field == "max_sales"]
        if not on_demand:
            continue
        for before in horizon.periods:
            after = apply(before, on_demand).products
            falls = blank_as(after.max_sales, np.inf) < blank_as(before.products.max_sales, np.inf)
            loses = falls & has_only_margin
            if loses.any():
                may_lose |= loses
                cells.append(after.places.cell("max_sales", int(loses.argmax())))
    if cells:
        text = _(
            "Demand can fall for {products}. With only a Margin, the units left unsold have no known cost, so keeping "
            "the plan looks better than it is. Type a Price and a Variable cost. If you make to order, set Unsold "
            "units to “not made” on Settings.",
            products=_listed(problem.products, may_lose),
        )
        log.warning(Code.UNCOSTED_LOSS, cells[0], text)


def _ends_of_ranges(problem: Problem) -> Iterator[Edit]:
    for uncertain in problem.uncertain_inputs:
        yield Edit(uncertain.change, uncertain.low, uncertain.cell, uncertain.is_share)
        yield Edit(uncertain.change, uncertain.high, uncertain.high_cell, uncertain.is_share)


def _listed(products: Products, is_chosen: Flags) -> str:
    return listed([products.names[index] for index in np.flatnonzero(is_chosen)])
