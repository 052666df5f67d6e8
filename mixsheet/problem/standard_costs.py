"""What a unit of each product costs before there is a plan: built up from its parts, by its cheapest way."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags, Floats, blank_as, flags_at, sum_by
from mixsheet.problem.roles import Roles
from mixsheet.problem.supply_tables import Components, Markets, Routes
from mixsheet.problem.tables import Products


class OwnCosts(NamedTuple):
    """What is paid when a unit is made: Variable cost and Usage cost, without components."""

    by_product: Floats  # however it is made; for a product with routes, only the Usage cost that they share
    by_route: Floats  # on top of that


@dataclass(frozen=True, eq=False)
class StandardCosts:
    """A plan's own average cost may differ from these where `depends_on_plan`, and only there."""

    own: OwnCosts
    unit_cost: Floats  # 0 for a product with only a margin, and for what is given off
    margin: Floats  # in its best market, if it has markets; 0 for a row that is not sold
    market_margin: Floats  # by market
    depends_on_plan: Flags


def plain_costs(products: Products) -> StandardCosts:
    """Those of a workbook in which every cost is the typed one."""
    own = OwnCosts(products.making_cost, np.zeros(0))
    return StandardCosts(own, products.making_cost, products.margin, np.zeros(0), np.zeros(len(products), dtype=bool))


def built_up_costs(
    products: Products, routes: Routes, components: Components, markets: Markets, roles: Roles, own: OwnCosts
) -> StandardCosts:
    """Each pass settles one more level of components, from the raw materials up."""
    unit_cost = np.zeros(len(products))
    depends_on_plan = roles.ways_in > 1
    takes = components.amount > 0
    for _level in range(components.depth + 1):
        unit_cost = _cheapest_way(products, roles, making_costs(routes, components, own, unit_cost))
        passes_it_up = takes & depends_on_plan[components.component]
        depends_on_plan = depends_on_plan | flags_at(components.product[passes_it_up], len(products))

    market_margin = markets.net_price_with(products) - unit_cost[markets.product]
    margin = blank_as(products.margin - (unit_cost - products.making_cost), 0.0)
    margin[markets.product] = -np.inf
    # A market that takes nothing counts only if the product has no other.
    is_open = markets.max_sales != 0
    counts = is_open | ~flags_at(markets.product[is_open], len(products))[markets.product]
    np.maximum.at(margin, markets.product[counts], market_margin[counts])
    return StandardCosts(own, unit_cost, margin, market_margin, depends_on_plan)


def making_costs(routes: Routes, components: Components, own: OwnCosts, component_cost: Floats) -> Floats:
    """By product, what making a unit by its cheapest route costs, if its components cost this much."""
    by_route = route_costs(routes, components, own, component_cost)
    return routes.least_by_product(by_route, without_routes=_shared_costs(components, own, component_cost))


def route_costs(routes: Routes, components: Components, own: OwnCosts, component_cost: Floats) -> Floats:
    """By route, what making a unit costs in all, if its components cost this much."""
    on_route = ~components.is_shared
    lines = sum_by(components.route[on_route], _line_costs(components, component_cost)[on_route], len(routes))
    return _shared_costs(components, own, component_cost)[routes.product] + own.by_route + lines


def _shared_costs(components: Components, own: OwnCosts, component_cost: Floats) -> Floats:
    is_shared = components.is_shared
    line_costs = _line_costs(components, component_cost)[is_shared]
    return own.by_product + sum_by(components.product[is_shared], line_costs, len(component_cost))


def _line_costs(components: Components, component_cost: Floats) -> Floats:
    return np.maximum(components.amount, 0.0) * component_cost[components.component]


def _cheapest_way(products: Products, roles: Roles, making_cost: Floats) -> Floats:
    cheapest = np.fmin(np.where(roles.is_made, making_cost, np.nan), products.buy_price)
    return np.where(roles.is_given_off, 0.0, blank_as(cheapest, 0.0))
