"""The linear programme of a small problem, written out in full."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Floats, blank_as
from mixsheet.network.activities import Activity
from mixsheet.network.compile import compile_network
from mixsheet.network.limits import Limit, LimitKind, Limits, Side, describe
from mixsheet.network.network import NONE
from mixsheet.network.period_account import PeriodAccount
from mixsheet.problem import Horizon, Problem
from mixsheet.problem.changes import horizon_of
from mixsheet.problem.choices import Direction
from mixsheet.problem.tables import NO_USAGE
from mixsheet.solvers.model import Model, model_without_switches

MAX_PRODUCTS = 10
MAX_RESOURCES = 10
MAX_INEQUALITIES = 30
# The order on the page, with any other kind last. A product's Min sales and Max sales stand together.
_PLACE_ON_PAGE = {
    LimitKind.CAPACITY: 0,
    LimitKind.RULE: 1,
    LimitKind.MINIMUM_PROFIT: 2,
    LimitKind.MIN_SALES: 3,
    LimitKind.MAX_SALES: 3,
    LimitKind.EXTRA_CAPACITY: 4,
}


class Variable(NamedTuple):
    """The units of a product, or the extra units bought of a resource."""

    name: str
    is_extra: bool = False


@dataclass(frozen=True)
class Inequality:
    """Σ term × variable ≤ bound; or ≥, or =."""

    limit: Limit
    terms: tuple[float, ...]
    direction: Direction
    bound: float


class Programme(NamedTuple):
    """Maximise Σ gain × variable while every inequality holds."""

    variables: tuple[Variable, ...]
    gains: tuple[float, ...]
    inequalities: tuple[Inequality, ...]
    is_partial: bool  # tiers, stock or whole-number decisions add to it


def programme_of(horizon: Horizon, has_whole_numbers: bool) -> Programme | None:
    """The linear part of the problem; None where that is too large for a page, or has a chain."""
    problem = horizon.base
    if horizon.has_chain:
        return None
    if horizon.has_periods or len(problem.products) > MAX_PRODUCTS or len(problem.resources) > MAX_RESOURCES:
        return None
    model = model_without_switches(compile_network(horizon_of(_linear_part(problem))))
    inequalities = _inequalities(model)
    if len(inequalities) > MAX_INEQUALITIES:
        return None
    variables = [Variable(name) for name in problem.products.names]
    for resource in model.network.activities(Activity.BUY_EXTRA, 0).owner:
        variables.append(Variable(problem.resources.names[resource], is_extra=True))
    is_partial = has_whole_numbers or bool(problem.tiers) or bool(horizon.stocked.any())
    return Programme(tuple(variables), tuple(model.matrix.cost.tolist()), inequalities, is_partial)


def point_of(account: PeriodAccount) -> Floats:
    """A plan as the values of the programme's variables."""
    return np.append(account.sold, account.extra[account.problem.resources.with_extra])


def _linear_part(problem: Problem) -> Problem:
    """The problem without tiers, stock or yes/no choices, and with extra capacity bought by the unit."""
    nothing = np.zeros(len(problem.products))
    products = replace(
        problem.products,
        fixed_cost=nothing,
        listing_cost=nothing,
        min_lot=nothing,
        launch_cost=nothing,
        drop_cost=nothing,
        multiple=np.full(len(nothing), np.nan),
        opening_stock=nothing,
        stocked=nothing.astype(bool),
    )
    resources = problem.resources
    resources = replace(
        resources,
        extra_cost=resources.extra_cost / blank_as(resources.extra_block, 1.0),
        extra_capacity=np.where(np.isinf(resources.max_extra), np.nan, resources.max_extra),
        extra_block=np.full(len(resources), np.nan),
    )
    rules = tuple(rule for rule in problem.rules if not rule.measure.is_count)
    return replace(problem, products=products, resources=resources, rules=rules, tiers=(), set_ups=NO_USAGE)


def _inequalities(model: Model) -> tuple[Inequality, ...]:
    """One for each limit of the network that limits anything."""
    entries = [(limits, position) for limits in model.network.all_limits.values() for position in range(len(limits))]

    def place_on_page(entry: tuple[Limits, int]) -> tuple[int, int]:
        limits, position = entry
        return _PLACE_ON_PAGE.get(limits.kind, len(_PLACE_ON_PAGE)), limits.owner[position]

    found = [_inequality(model, limits, position) for limits, position in sorted(entries, key=place_on_page)]
    return tuple(inequality for inequality in found if inequality)


def _inequality(model: Model, limits: Limits, position: int) -> Inequality | None:
    matrix = model.matrix
    limit = describe(model.horizon, limits, position)
    if limits.side != Side.CONSTRAINT:
        this_alone = np.zeros(matrix.width)
        this_alone[model.layout.column_of[limits.place[position]]] = 1.0
        direction = Direction.AT_LEAST if limits.side == Side.LOWER else Direction.AT_MOST
        return Inequality(limit, tuple(this_alone.tolist()), direction, limit.value)

    row = model.layout.row_of[limits.place[position]]
    if row == NONE:
        return None
    terms = tuple(matrix.coefficients(row).tolist())
    lower = float(matrix.row_lower[row])
    upper = float(matrix.row_upper[row])
    if lower == upper:
        return Inequality(limit, terms, Direction.EXACTLY, upper)
    if np.isfinite(upper):
        return Inequality(limit, terms, Direction.AT_MOST, upper)
    return Inequality(limit, terms, Direction.AT_LEAST, lower)
