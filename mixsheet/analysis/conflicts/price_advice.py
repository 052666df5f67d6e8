"""What Min price and Max price have to do with a conflict. They are not among the limits that it lists."""

from dataclasses import replace
from typing import Any

import numpy as np

from mixsheet.analysis.conflicts.demand_columns import is_of_points, outlets_of
from mixsheet.analysis.conflicts.diagnosis import MostDemand
from mixsheet.analysis.conflicts.liftable import LiftableLimits
from mixsheet.analysis.conflicts.typing_in import any_plan
from mixsheet.common.arrays import Flags
from mixsheet.network.limits import DEMANDS
from mixsheet.problem import Horizon, Problem
from mixsheet.problem.price_limits import share_column
from mixsheet.solvers.options import Clock

# What each limit is multiplied by, to see whether any figure in it would allow a plan.
WIDEST = {"min_price": 0.0, "max_price": 10.0}
WAYS_TO_WIDEN = (("min_price",), ("max_price",), ("min_price", "max_price"))


def most_demands(limits: LiftableLimits, members: Flags) -> tuple[MostDemand, ...]:
    """For each Max sales among the members that is not the most which can be sold, since a price is chosen."""
    found = []
    for index in np.flatnonzero(members & limits.of_kind(*DEMANDS)).tolist():
        table = limits.tables[limits.table[index]]
        problem = limits.horizon.periods[table.period]
        if is_of_points(table) or not problem.chooses_prices:
            continue
        outlet = outlets_of(problem, table.kind, table.owner)[limits.position[index]]
        most = float(problem.pricing.most_demand[outlet])
        if problem.outlets.has_demand_line[outlet] and most != problem.outlets.max_sales[outlet]:
            found.append(MostDemand(limits.describe(index), most))
    return tuple(found)


def price_limits_to_widen(horizon: Horizon, clock: Clock) -> tuple[str, ...]:
    """The keys of the fewest of the two that allow a plan when they are widened on every line. Empty if none do."""
    if not horizon.has_demand_lines:
        return ()
    for keys in WAYS_TO_WIDEN:
        periods = tuple(_widened(problem, keys) for problem in horizon.periods)
        if clock.left and any_plan(replace(horizon, periods=periods), clock) is not None:
            return keys
    return ()


def _widened(problem: Problem, keys: tuple[str, ...]) -> Problem:
    lines = problem.pricing.lines
    products = problem.products
    markets = problem.markets
    count = len(products)
    on_products: dict[str, Any] = {}
    on_markets: dict[str, Any] = {}
    for key in keys:
        flags = share_column(key)
        figure = np.append(getattr(products, key), getattr(markets, key))
        is_share = np.append(getattr(products, flags), getattr(markets, flags))
        figure[lines.outlet] = getattr(lines, key) * WIDEST[key]
        is_share[lines.outlet] = False
        on_products |= {key: figure[:count], flags: is_share[:count]}
        on_markets |= {key: figure[count:], flags: is_share[count:]}
    return replace(problem, products=replace(products, **on_products), markets=replace(markets, **on_markets))
