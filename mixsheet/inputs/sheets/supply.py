"""Reads Products together with the sheets that say how its rows are made and sold, and settles what each row is."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import blank_as, flags_at
from mixsheet.inputs.checks.free_lunches import Typed
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.sheets.component_amounts import with_product_units
from mixsheet.inputs.sheets.components import read_components
from mixsheet.inputs.sheets.cost_parts import warn_of_parts_counted_twice
from mixsheet.inputs.sheets.markets import read_markets
from mixsheet.inputs.sheets.missing_money import refuse_missing_money
from mixsheet.inputs.sheets.products import read_products, report_other_columns
from mixsheet.inputs.sheets.routes import read_routes
from mixsheet.inputs.sheets.usage import check_scaled_resources, read_usage
from mixsheet.problem import Problem, Products, Resources, Settings, Usage


class Supply(NamedTuple):
    """A problem that has no rules, tiers or changes yet."""

    problem: Problem
    typed: Typed


def read_supply(reading: Reading, table: Table, settings: Settings, resources: Resources) -> Supply:
    """`table` is that of Products. The routes, markets and roles are noted for the other sheets."""
    products, typed_money = read_products(reading, table)
    usage, set_ups = read_usage(reading, table)
    table = with_product_units(reading, table)
    with reading.quantities.lending_no_units():
        routes, route_usage, route_set_ups = read_routes(reading)
        components = read_components(reading, routes)
        markets = read_markets(reading)
    check_scaled_resources(reading, resources, [usage, route_usage])

    problem = Problem(
        settings,
        products,
        resources,
        usage.without_zeros(),
        routes=routes,
        components=components,
        markets=markets,
        route_usage=route_usage.without_zeros(),
        set_ups=set_ups.without_zeros(),
        route_set_ups=route_set_ups.without_zeros(),
    )
    problem = replace(problem, products=_with_implied_costs(problem))
    refuse_missing_money(reading, table, problem, typed_money)
    report_other_columns(reading, table, products, _unused_resources(problem, route_usage))
    warn_of_parts_counted_twice(reading, table, problem)

    reading.routes = routes
    reading.markets = markets
    reading.roles = problem.roles
    reading.has_typed_cost = typed_money.has_cost
    typed = Typed(typed_money.has_cost, flags_at(usage.owner, len(products)), flags_at(route_usage.owner, len(routes)))
    return Supply(problem, typed)


def _with_implied_costs(problem: Problem) -> Products:
    """A row with usage, components or routes is made, so a blank Variable cost is 0. Beside a Price, it is 0 too."""
    products = problem.products
    components = problem.components
    makers = [problem.usage.owner, problem.routes.product, components.product[components.amount != 0]]
    is_made = flags_at(np.concatenate(makers), len(products)) & ~products.has_only_margin
    cost = np.where(is_made, products.making_cost, products.cost)
    margin = blank_as(products.margin, products.price * (1 - products.commission))
    return replace(products, cost=cost, margin=margin)


def _unused_resources(problem: Problem, route_usage: Usage) -> list[int]:
    """The resources for which nothing gives usage. An unknown heading on Products may be a slip for one."""
    used = np.concatenate([problem.usage.resource, route_usage.resource])
    return np.flatnonzero(~flags_at(used, len(problem.resources))).tolist()
