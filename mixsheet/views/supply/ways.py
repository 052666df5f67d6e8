"""The ways of making: each route, and each product that is made without routes."""

from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Floats, Ints, sum_by
from mixsheet.network.account import Account
from mixsheet.network.costing import CostBuildUp
from mixsheet.problem import Horizon, Problem

NO_ROUTE = -1


class Ways(NamedTuple):
    """In the order of Products, with the routes of a product together."""

    product: Ints
    route: Ints  # a row of Routes, or NO_ROUTE

    def of_routes(self, by_route: Floats, otherwise: Floats | float) -> Floats:
        """By way: its route's value, or `otherwise` where it is no route."""
        values = np.zeros(len(self.route)) + otherwise
        is_route = self.route != NO_ROUTE
        values[is_route] = by_route[self.route[is_route]]
        return values

    def costs(self, problem: Problem, component_cost: Floats) -> CostBuildUp:
        """By way, what making one unit costs if each row of Products is drawn at this cost."""
        own = problem.standard.own
        lines = problem.components
        is_shared = lines.is_shared
        line_cost = np.maximum(lines.amount, 0.0) * component_cost[lines.component]
        shared_lines = sum_by(lines.product[is_shared], line_cost[is_shared], len(problem.products))
        route_lines = sum_by(lines.route[~is_shared], line_cost[~is_shared], len(problem.routes))

        typed_cost = problem.products.making_cost[self.product]
        variable_cost = self.of_routes(problem.routes.cost_with(problem.products), typed_cost)
        own_cost = own.by_product[self.product] + self.of_routes(own.by_route, 0.0)
        return CostBuildUp(
            variable_cost=variable_cost,
            usage_cost=own_cost - variable_cost,
            components=shared_lines[self.product] + self.of_routes(route_lines, 0.0),
            bought_in=np.zeros(len(self.product)),
        )


def ways_of(horizon: Horizon) -> Ways:
    """Those of every period."""
    routes = horizon.base.routes
    is_made = horizon.by_period(lambda problem: problem.roles.is_made).any(axis=0)
    without_routes = np.flatnonzero(is_made & ~horizon.base.roles.has_routes)
    product = np.append(routes.product, without_routes)
    route = np.append(np.arange(len(routes)), np.full(len(without_routes), NO_ROUTE))
    order = np.argsort(product, kind="stable")
    return Ways(product[order], route[order])


def component_costs(account: Account, period: int) -> Floats:
    """By product, what a choice between making and buying counts for it as a component.

    With periods it is the lowest cost in that period, since an average with stock would hide how they differ.
    """
    in_period = account.periods[period]
    if len(account.periods) > 1:
        return in_period.problem.standard.unit_cost
    return in_period.costing.value_in(period)


def route_labels(problem: Problem, routes: Ints) -> list[str]:
    """The name of each of these routes, and an empty one where there is no route."""
    labels = problem.routes.labels
    return ["" if route < 0 else labels[route] for route in routes.tolist()]
