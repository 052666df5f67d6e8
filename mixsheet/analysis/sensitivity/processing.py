"""Sell or process further: each row that has buyers as it is, against each product that is made from it."""

import numpy as np

from mixsheet.analysis.sensitivity.figures import Processing
from mixsheet.analysis.sensitivity.resolver import CellEdit, Resolver
from mixsheet.common.arrays import Floats, sum_by
from mixsheet.problem import Problem, Target
from mixsheet.problem.choices import How
from mixsheet.problem.standard_costs import making_costs, route_costs
from mixsheet.problem.supply_tables import EVERY_ROUTE


def processing_choices(resolver: Resolver) -> tuple[Processing, ...]:
    """The one that draws the most in sales value comes first, and so is the first to be solved for."""
    account = resolver.account
    problem = account.periods[0].problem
    components = problem.components
    lines = np.flatnonzero((components.amount > 0) & problem.roles.is_sold[components.component])
    if not len(lines):
        return ()
    net_price = _best_net_prices(problem)
    as_it_is = net_price[components.component]
    drawn = account.moved.by_line
    lines = lines[np.argsort(-(drawn * as_it_is)[lines], kind="stable")]

    # What is given off costs nothing in the accounts, but using it forgoes its sale.
    forgone = np.where(problem.roles.is_given_off, net_price, np.nan)
    value = np.fmax(account.periods[0].costing.value_in(0), forgone)
    making_cost = making_costs(problem.routes, components, problem.standard.own, value)[components.product]
    on_route = ~components.is_shared
    making_cost[on_route] = route_costs(problem.routes, components, problem.standard.own, value)[
        components.route[on_route]
    ]
    sales_value = _sales_values(problem, net_price)
    return tuple(
        Processing(
            line=line,
            as_it_is=float(as_it_is[line]),
            processed=float(sales_value[line] / components.amount[line]),
            further_cost=float(making_cost[line] / components.amount[line] - value[components.component[line]]),
            gain=_gain(resolver, problem, line) if drawn[line] else 0.0,
        )
        for line in lines.tolist()
    )


def _sales_values(problem: Problem, net_price: Floats) -> Floats:
    """For each line, what a unit of its product sells for together with all that it gives off in that way.

    A line for every route counts what the route gives off whose outputs are worth least.
    """
    lines = problem.components
    routes = problem.routes
    on_route = ~lines.is_shared
    given_off = np.maximum(-lines.amount, 0.0) * np.maximum(np.nan_to_num(net_price[lines.component]), 0.0)
    by_route = sum_by(lines.route[on_route], given_off[on_route], len(routes))
    by_any_route = routes.least_by_product(by_route, without_routes=np.zeros(len(net_price)))

    own_price = np.where(problem.roles.bears_joint_cost, 0.0, net_price)
    shared = own_price + sum_by(lines.product[~on_route], given_off[~on_route], len(net_price))
    values = (shared + by_any_route)[lines.product]
    values[on_route] = shared[lines.product[on_route]] + by_route[lines.route[on_route]]
    return values


def _best_net_prices(problem: Problem) -> Floats:
    """By product, what a unit brings in at its best market, after commission and Cost to serve. NaN if none."""
    products = problem.products
    markets = problem.markets
    best = np.where(problem.roles.has_markets, -np.inf, products.price * (1 - products.commission))
    np.maximum.at(best, markets.product, markets.net_price_with(products))
    return best


def _gain(resolver: Resolver, problem: Problem, line: int) -> float:
    """What profit would lose if the line's product, or its route, were made in no period."""
    components = problem.components
    if not resolver.is_exact:
        return np.nan
    if components.route[line] == EVERY_ROUTE:
        # A row without a cost is not made.
        edit = CellEdit(Target.PRODUCTS, "cost", int(components.product[line]), How.SET, np.nan)
    else:
        edit = CellEdit(Target.ROUTES, "max_units", int(components.route[line]), How.SET, 0.0)
    return 0.0 - resolver.gain(edit)
