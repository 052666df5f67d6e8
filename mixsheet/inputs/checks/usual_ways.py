"""Warnings for a workbook that lists a new market or route, and takes the usual one on Products for granted."""

import numpy as np

from mixsheet.common.arrays import Flags, flags_at, sum_by
from mixsheet.common.tolerances import CANCELLATION
from mixsheet.i18n import _, listed
from mixsheet.inputs.checks.flaw import flagged
from mixsheet.inputs.checks.free_lunches import Typed
from mixsheet.inputs.checks.price_flaws import most_in_markets
from mixsheet.messages import Code, Log
from mixsheet.problem import Problem

MIN_SIGNS = 2  # any one sign of a forgotten market is common in a sound workbook


def warn_of_usual_ways(problem: Problem, typed: Typed, log: Log) -> None:
    """Everything of the kind. A lone route is warned of as Routes is read."""
    if len(problem.markets):
        _warn_of_forgotten_markets(problem, log)
    if len(problem.routes):
        _warn_of_usage_left_behind(problem, typed, log)


def _warn_of_forgotten_markets(problem: Problem, log: Log) -> None:
    """The signs are a lone market, a Price that no market has, and a Max sales that the markets cannot reach."""
    products = problem.products
    markets = problem.markets
    count = len(products)
    has_one_market = np.bincount(markets.product, minlength=count) == 1
    is_at_usual_price = np.isclose(markets.price_with(products), products.price[markets.product])
    has_unused_price = ~flags_at(markets.product[is_at_usual_price], count)
    room = sum_by(markets.product, most_in_markets(problem), count)
    has_demand_left = products.max_sales > room * (1 + CANCELLATION)

    signs = np.sum([has_one_market, has_unused_price, has_demand_left], axis=0)
    is_doubtful = problem.roles.has_markets & ~np.isnan(products.price) & (signs >= MIN_SIGNS)
    for index in flagged(is_doubtful):
        rows = np.flatnonzero(markets.product == index).tolist()
        text = _(
            "“{product}” is sold only in {markets}. If it also sells at its Price on Products, list that here as "
            "another market. If not, type its Price only here.",
            product=products.names[index],
            markets=listed([f"“{markets.labels[row]}”" for row in rows]),
        )
        log.warning(Code.LONE_MARKET, markets.places.cell("market", rows[0]), text)


def _warn_of_usage_left_behind(problem: Problem, typed: Typed, log: Log) -> None:
    """The usual route is listed with no usage, since that stands on Products. There it holds for the others too."""
    routes = problem.routes
    count = len(problem.products)
    usage = problem.route_usage
    has_shared_usage = flags_at(problem.usage.owner, count)[routes.product]
    has_own_usage = flags_at(usage.owner, len(routes))
    is_bare = has_shared_usage & ~has_own_usage & _has_only_cost_and_usage(problem)

    # Beside a bare route that costs no more, one that only adds usage is of no use.
    cost = routes.cost_with(problem.products)
    lowest_bare_cost = np.full(count, np.inf)
    np.minimum.at(lowest_bare_cost, routes.product[is_bare], cost[is_bare])
    gives_back = flags_at(usage.owner[usage.amount < 0], len(routes))
    only_adds_usage = has_own_usage & ~gives_back & ~_has_own_components(problem)
    is_useless = only_adds_usage & (cost >= lowest_bare_cost[routes.product])

    is_blank = is_bare & np.isnan(routes.cost) & ~typed.route_usage
    is_beside_blank = only_adds_usage & flags_at(routes.product[is_blank], count)[routes.product]
    for index in flagged(is_useless | is_beside_blank):
        bare = int(np.argmax(is_bare & (routes.product == routes.product[index])))
        text = _(
            "“{route}” takes the usage on Products as well as its own. If that usage is only for “{other_route}”, move "
            "it to this row.",
            route=routes.names[index],
            other_route=routes.labels[bare],
        )
        if not is_useless[index]:
            text += " " + _("If not, type 0 under a resource here.")
        log.warning(Code.SHARED_USAGE, routes.places.cell("route", bare), text)


def _has_only_cost_and_usage(problem: Problem) -> Flags:
    """By route: whether it has no limit, fixed cost, set-up or component of its own."""
    routes = problem.routes
    has_set_up = flags_at(problem.route_set_ups.owner, len(routes))
    return np.isnan(routes.max_units) & (routes.fixed_cost == 0) & ~has_set_up & ~_has_own_components(problem)


def _has_own_components(problem: Problem) -> Flags:
    lines = problem.components
    return flags_at(lines.route[~lines.is_shared], len(problem.routes))
