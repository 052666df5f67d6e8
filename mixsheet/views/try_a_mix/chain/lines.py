"""The quantities on the sheet: each way to sell, make or buy a live row, and which of them follow by formula."""

from typing import NamedTuple

import numpy as np

from mixsheet.common.tolerances import tolerance
from mixsheet.i18n import _
from mixsheet.network.activities import Activity
from mixsheet.views.try_a_mix.trial import Trial


class Line(NamedTuple):
    """One quantity: a row of the table of sales, or of a table of supply."""

    name: str
    product: int
    kind: Activity
    position: int  # among the activities of its kind
    activity: int


def sales_of(trial: Trial, product: int) -> list[Line]:
    """A line for each of its markets, or else one for the product if it is sold."""
    problem = trial.problem
    if problem.roles.has_markets[product]:
        markets = np.flatnonzero(problem.markets.product == product).tolist()
        return [_line(trial, problem.markets.names[market], Activity.SELL_IN_MARKET, market) for market in markets]
    if problem.roles.is_sold[product]:
        return [_line(trial, problem.products.names[product], Activity.SELL, product)]
    return []


def supply_of(trial: Trial, product: int) -> list[Line]:
    """A line for each of its routes, or else one for making it; and one for buying it in."""
    problem = trial.problem
    roles = problem.roles
    name = problem.products.names[product]
    lines = []
    if roles.has_routes[product]:
        for route in np.flatnonzero(problem.routes.product == product).tolist():
            lines.append(_line(trial, problem.routes.names[route], Activity.MAKE_BY_ROUTE, route))
    elif is_only_run(trial, product):
        lines.append(_line(trial, _("{product} (process)", product=name), Activity.MAKE, product))
    elif roles.is_made[product]:
        lines.append(_line(trial, _("{product} (made)", product=name), Activity.MAKE, product))
    if roles.is_bought[product]:
        offer = int(np.searchsorted(trial.activities(Activity.BUY).owner, product))
        lines.append(_line(trial, _("{product} (bought in)", product=name), Activity.BUY, offer))
    return lines


def _line(trial: Trial, name: str, kind: Activity, position: int) -> Line:
    activities = trial.activities(kind)
    return Line(name, int(activities.owner[position]), kind, position, int(activities.index[position]))


def is_only_run(trial: Trial, product: int) -> bool:
    """Whether it is a process that nothing draws on, so that no need says how much of it to run."""
    roles = trial.problem.roles
    return bool(roles.is_process[product] and not roles.is_component[product])


def own_cost(trial: Trial, line: Line) -> float:
    """What is paid for each unit of a line of supply. Its components are paid for on their own lines."""
    cost = float(trial.activities(line.kind).stock_cost[line.position])
    if line.kind == Activity.MAKE_BY_ROUTE:
        cost += trial.problem.standard.own.by_product[line.product]
    return cost


def follower_among(trial: Trial, supply: list[Line]) -> Line | None:
    """Of one row's lines of supply, the one that takes up what the others leave. None if all must be typed.

    It is the largest in the best plan that has room to grow. Of a row that the plan does without, it is the cheapest.
    """
    if not supply:
        return None
    product = supply[0].product
    levels = trial.best.levels
    in_use = [line for line in supply if levels[line.activity] > 0]
    # A plan that wastes what it could have left unmade has a reason for it, which no balance gives.
    wastes_by_choice = bool(in_use) and trial.best.moved.waste[product] > 0
    if is_only_run(trial, product) or wastes_by_choice:
        return None
    if in_use:
        return max(in_use, key=lambda line: (_can_grow(trial, line), levels[line.activity]))
    return max(supply, key=lambda line: (_can_grow(trial, line), -_full_cost(trial, line)))


def _can_grow(trial: Trial, line: Line) -> bool:
    """Whether the best plan leaves room under its Max units or Max buy-in."""
    most = trial.activities(line.kind).upper[line.position]
    return bool(trial.best.levels[line.activity] < most - tolerance(most))


def _full_cost(trial: Trial, line: Line) -> float:
    """What a unit costs by this line, with its components at their standard cost."""
    if line.kind == Activity.BUY:
        return own_cost(trial, line)
    components = trial.problem.components
    is_on_line = components.is_shared | (components.route == line.position)
    is_drawn = (components.product == line.product) & (components.amount > 0) & is_on_line
    component_cost = trial.problem.standard.unit_cost[components.component[is_drawn]]
    return own_cost(trial, line) + float(components.amount[is_drawn] @ component_cost)
