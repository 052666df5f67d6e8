"""How far sales in fixed proportions can grow, where there is a choice of how to supply them.

The model gets a column for the scale, and a row for each sale: sold − its amount × scale = 0. Floors are lifted, since
a smaller volume never helps to meet one. Fractions are allowed, as they are in a mix that needs no solver.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Floats, Ints
from mixsheet.network.account import Account
from mixsheet.network.activities import Activity
from mixsheet.network.compile import compile_network
from mixsheet.network.network import NONE
from mixsheet.network.plan import Plan
from mixsheet.problem import Horizon, Problem, Rule
from mixsheet.problem.changes import with_settings
from mixsheet.problem.choices import Objective
from mixsheet.problem.simplified import bears_on_supply, in_any_amounts, without_stock_or_rules
from mixsheet.solvers.big_m import with_ample_gates
from mixsheet.solvers.matrix import NO_LINKS, Matrix
from mixsheet.solvers.model import Model, model_without_switches
from mixsheet.solvers.sourcing import solved

DIGITS = 12  # of a scale; the rest are the solver's rounding


class Largest(NamedTuple):
    """The most bundles of a mix in each period, and some plan that sells them."""

    bundles: Floats
    plan: Plan


class _Proportions(NamedTuple):
    """Columns that must each be an amount times one of the scales."""

    column: Ints
    amount: Floats
    scale: Ints


def most_bundles(horizon: Horizon, bundle: Floats) -> Largest | None:
    """Without stock or extra capacity. None if nothing limits the mix."""
    model = _without_floors(in_any_amounts(without_stock_or_rules(horizon, keeps=_can_stop_a_mix)))
    model = replace(model, matrix=model.matrix.with_bounds(model.of_kinds(Activity.BUY_EXTRA), 0.0, 0.0))
    periods = np.arange(len(horizon.periods))
    x = _maximised(model, _Proportions(model.sold.ravel(), np.tile(bundle, len(periods)), periods.repeat(len(bundle))))
    if x is None:
        return None
    width = model.matrix.width
    bundles = np.array([float(f"{scale:.{DIGITS}g}") for scale in x[width:]])
    return Largest(np.maximum(bundles, 0.0), replace(model.plan(x[:width]), uses_stock=False))


def largest_growth(account: Account) -> float:
    """How many times its sales a plan can sell by the ways that it uses, with its stock and all extra on offer."""
    horizon = account.horizon
    base = with_settings(horizon.base, objective=Objective.PROFIT)
    model = _without_floors(in_any_amounts(replace(horizon, base=base)))
    moved = account.moved
    upper = model.matrix.upper.copy()
    for period in model.network.periods:
        for kind, units in ((Activity.BUY, moved.bought), (Activity.MAKE_BY_ROUTE, moved.by_route)):
            is_unused = units[model.network.activities(kind, period).row] == 0
            upper[model.columns(kind, period)[is_unused]] = 0.0
    model = replace(model, matrix=replace(model.matrix, upper=upper))

    assert account.plan.chain is not None
    columns = np.append(model.sold, model.in_markets)
    amounts = np.append(account.plan.sold, account.plan.chain.by_market)
    x = _maximised(model, _Proportions(columns, amounts, np.zeros(len(columns), dtype=np.intp)))
    if x is None:
        return np.inf
    return max(float(x[-1]), 1.0)


def _can_stop_a_mix(problem: Problem, rule: Rule) -> bool:
    """A share of given sales, and a count of their products, are the same at any scale."""
    if rule.measure.is_count:
        return bool(rule.members.routes.any() or rule.members.markets.any())
    return rule.of is None or bears_on_supply(problem, rule)


def _without_floors(horizon: Horizon) -> Model:
    """The model in which no sale is owed, and no rule or resource asks for more than nothing."""
    model = model_without_switches(compile_network(horizon))
    matrix = model.matrix
    rows = np.append(model.capacity_rows, model.rule_rows).astype(np.intp)
    rows = rows[rows != NONE]
    lower = np.where(matrix.row_lower[rows] > 0, -np.inf, matrix.row_lower[rows])
    upper = np.where(matrix.row_upper[rows] < 0, np.inf, matrix.row_upper[rows])
    selling = model.of_kinds(Activity.SELL, Activity.SELL_IN_MARKET)
    matrix = matrix.with_row_bounds(rows, lower, upper).with_bounds(selling, 0.0, matrix.upper[selling])
    return replace(model, matrix=matrix)


def _maximised(model: Model, proportions: _Proportions) -> Floats | None:
    """The model's values at the largest scales, and then those scales. None if they have no end."""
    x = solved(_with_scales(model.matrix.relaxed, proportions), NO_LINKS)
    if x is None or not len(model.network.switches):
        return x
    # That left out the set-ups, so it shows how wide the gates must be.
    gated = with_ample_gates(model, x)
    with_set_ups = solved(_with_scales(gated.matrix, proportions), gated.links)
    if with_set_ups is None:
        return x
    return with_set_ups


def _with_scales(matrix: Matrix, proportions: _Proportions) -> Matrix:
    """The model that maximises the sum of the scales, which are its last columns."""
    count = int(proportions.scale.max()) + 1
    rows = matrix.height + np.arange(len(proportions.column))
    grows = proportions.amount != 0
    return Matrix(
        cost=np.append(np.zeros(matrix.width), np.ones(count)),
        lower=np.append(matrix.lower, np.zeros(count)),
        upper=np.append(matrix.upper, np.full(count, np.inf)),
        integer=np.append(matrix.integer, np.zeros(count, dtype=bool)),
        row_lower=np.append(matrix.row_lower, np.zeros(len(rows))),
        row_upper=np.append(matrix.row_upper, np.zeros(len(rows))),
        row=np.concatenate([matrix.row, rows, rows[grows]]),
        column=np.concatenate([matrix.column, proportions.column, matrix.width + proportions.scale[grows]]),
        value=np.concatenate([matrix.value, np.ones(len(rows)), -proportions.amount[grows]]),
    )
