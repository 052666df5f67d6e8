"""The set-ups that a plan takes, as columns of the list of what to make where."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.i18n import _, amount
from mixsheet.network.period_account import PeriodAccount
from mixsheet.views.document import Display, ReportTable
from mixsheet.views.draft import Draft
from mixsheet.views.supply import lists
from mixsheet.views.supply.ways import NO_ROUTE, Ways


class _SetUp(NamedTuple):
    """Whose set-up it is, and of which resource."""

    product: int
    route: int
    resource: int


@dataclass
class _Taken:
    """What one set-up comes to over all periods."""

    times: int = 0
    amount: float = 0.0
    cost: float = 0.0


def add_columns(draft: Draft, table: ReportTable, ways: Ways, units: Floats) -> None:
    """`units` is by way. A set-up that a product's routes share stands beside the first of them that is run."""
    taken_by_set_up = _taken(draft)
    if not taken_by_set_up:
        return
    row_of: dict[tuple[int, int], int] = {}
    for row in np.flatnonzero(units != 0).tolist():
        product = int(ways.product[row])
        row_of[product, int(ways.route[row])] = row
        row_of.setdefault((product, NO_ROUTE), row)

    phrases: list[list[str]] = [[] for _row in units]
    cost = np.zeros(len(units))
    for set_up, taken in taken_by_set_up.items():
        row = row_of[set_up.product, set_up.route]
        phrases[row].append(_phrase(draft, set_up, taken))
        cost[row] += taken.cost
    if cost.any():
        table.add(_("Cost of set-ups"), lists.zeros_as_blanks(cost), Display.MONEY, total=True)
    table.add(_("Set-ups"), ["; ".join(in_row) for in_row in phrases], Display.PROSE)


def _phrase(draft: Draft, set_up: _SetUp, taken: _Taken) -> str:
    """Such as "Lathe: 12 h in 3 set-ups"."""
    how_much = amount(taken.amount, draft.resources.units[set_up.resource])
    if taken.times > 1:
        how_much = _("{amount} in {count} set-ups", amount=how_much, count=taken.times)
    if set_up.route == NO_ROUTE and draft.horizon.base.roles.has_routes[set_up.product]:
        how_much = _("{amount}, for all its routes", amount=how_much)
    return f"{draft.resources.names[set_up.resource]}: {how_much}"


def _taken(draft: Draft) -> dict[_SetUp, _Taken]:
    totals: dict[_SetUp, _Taken] = defaultdict(_Taken)
    for period in draft.plan.account.periods:
        for set_up, size in _set_ups_in(period):
            totals[set_up].times += 1
            totals[set_up].amount += size
            totals[set_up].cost += size * period.problem.resources.usage_cost[set_up.resource]
    return totals


def _set_ups_in(period: PeriodAccount) -> list[tuple[_SetUp, float]]:
    """Those of the products and routes that are run, each with the amount that it takes."""
    problem = period.problem
    of_products = problem.set_ups
    of_routes = problem.route_set_ups
    product = np.append(of_products.owner, problem.routes.product[of_routes.owner])
    route = np.append(np.full(len(of_products), NO_ROUTE), of_routes.owner)
    resource = np.append(of_products.resource, of_routes.resource)
    size = np.append(of_products.amount, of_routes.amount)
    made = np.append(period.made[of_products.owner], period.moved.by_route[of_routes.owner])
    taken = np.flatnonzero(lists.is_some(made) & (size > 0))
    return [(_SetUp(int(product[at]), int(route[at]), int(resource[at])), float(size[at])) for at in taken]
