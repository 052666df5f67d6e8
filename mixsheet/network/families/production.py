"""Making and buying: how a product comes to be."""

import numpy as np

from mixsheet.common.arrays import Floats, blank_as
from mixsheet.network.activities import Activity
from mixsheet.network.builder import Builder
from mixsheet.network.constraints import Constraint
from mixsheet.network.limits import LimitKind, Side


def add_production(builder: Builder) -> None:
    """made ≥ 0. This is each product's total, which is 0 for a row that is not made. Its costs are paid then."""
    problem = builder.problem
    whole = problem.products.whole
    upper: Floats | float = np.inf
    if problem.has_chain:
        roles = problem.roles
        upper = np.where(roles.is_made, np.inf, 0.0)
        # One with routes comes in whole units if they do.
        whole = whole & roles.is_made & ~roles.has_routes
    builder.add_activities(
        Activity.MAKE,
        owner=np.arange(len(problem.products)),
        upper=upper,
        whole=whole,
        stock_cost=problem.standard.own.by_product,
    )


def add_routes(builder: Builder) -> None:
    """made = the sum of its routes, and made by a route ≤ Max units"""
    problem = builder.problem
    routes = problem.routes
    if not len(routes):
        return
    by_route = builder.add_activities(
        Activity.MAKE_BY_ROUTE,
        owner=routes.product,
        row=np.arange(len(routes)),
        upper=blank_as(routes.max_units, np.inf),
        whole=problem.products.whole[routes.product],
        stock_cost=problem.standard.own.by_route,
    )
    builder.add_limits(LimitKind.MAX_UNITS, Side.UPPER, by_route, by_route.upper, given=np.isfinite(by_route.upper))
    builder.add_total(Constraint.ROUTE_TOTAL, builder.activities(Activity.MAKE), by_route)


def add_buying(builder: Builder) -> None:
    """bought ≤ Max buy-in"""
    problem = builder.problem
    if not problem.has_chain:
        return
    products = problem.products
    on_offer = np.flatnonzero(problem.roles.is_bought)
    buy = builder.add_activities(
        Activity.BUY,
        owner=on_offer,
        upper=blank_as(products.max_buy[on_offer], np.inf),
        whole=products.whole[on_offer],
        stock_cost=products.buy_price[on_offer],
    )
    builder.add_limits(LimitKind.MAX_BUY, Side.UPPER, buy, buy.upper, given=np.isfinite(buy.upper))
