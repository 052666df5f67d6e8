"""How a change to a product reaches the values that are typed on its markets and routes."""

from dataclasses import replace

import numpy as np

from mixsheet.common.arrays import Flags, Ints
from mixsheet.problem.choices import How
from mixsheet.problem.problem import Problem
from mixsheet.problem.variants import Edit, Target

# The columns of Products that Markets or Routes has too.
_TABLE_WITH = {
    "price": Target.MARKETS,
    "commission": Target.MARKETS,
    "min_sales": Target.MARKETS,
    "max_sales": Target.MARKETS,
    "current": Target.MARKETS,
    "cost": Target.ROUTES,
}
_OF_ROUTES = {Target.USAGE: Target.ROUTE_USAGE, Target.SET_UPS: Target.ROUTE_SET_UPS}


def with_markets_and_routes(problem: Problem, edit: Edit) -> list[Edit]:
    """The edit, and what follows from it. A value that is set is the product's alone, and a blank stays blank."""
    change = edit.change
    if change.how == How.SET or not (len(problem.markets) or len(problem.routes)):
        return [edit]
    if change.table == Target.PRODUCTS and change.field in _TABLE_WITH:
        table = _TABLE_WITH[change.field]
        rows = getattr(problem, table)
        is_typed = ~np.isnan(getattr(rows, change.field))
        return [edit, _passed_on(problem, edit, table, rows.product, is_typed)]
    if change.table in _OF_ROUTES:
        table = _OF_ROUTES[change.table]
        routes = problem.routes
        is_typed = getattr(problem, table).of(change.resource, len(routes)) != 0
        # What is added to a route's usage must not be added again to what all its routes share.
        stays = ~np.isin(change.targets, routes.product[is_typed])
        return [_only(edit, stays), _passed_on(problem, edit, table, routes.product, is_typed)]
    return [edit]


def _passed_on(problem: Problem, edit: Edit, table: Target, product_of: Ints, is_typed: Flags) -> Edit:
    """The same edit on those rows of another table that belong to its products."""
    value_of = np.full(len(problem.products), np.nan)
    value_of[edit.change.targets] = edit.value
    rows = np.flatnonzero(is_typed & ~np.isnan(value_of[product_of]))
    return replace(edit, change=replace(edit.change, table=table, targets=rows), value=value_of[product_of[rows]])


def _only(edit: Edit, kept: Flags) -> Edit:
    values = np.zeros(len(kept)) + edit.value
    return replace(edit, change=replace(edit.change, targets=edit.change.targets[kept]), value=values[kept])
