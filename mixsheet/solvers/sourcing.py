"""The supply behind given sales, such as today's or a mix's: the most profitable that fits.

Where none fits, it is the one that breaks the limits least, so that the audit can say which.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints, blank_as
from mixsheet.common.defaults import GAP
from mixsheet.i18n import _
from mixsheet.messages import InputError, SolverError
from mixsheet.network.activities import Activity
from mixsheet.network.compile import compile_network
from mixsheet.network.constraints import Constraint
from mixsheet.network.network import NONE
from mixsheet.network.plan import Plan, without_stock
from mixsheet.problem import Horizon, Problem
from mixsheet.problem.held_prices import without_price_choice
from mixsheet.problem.simplified import bears_on_supply, in_any_amounts, without_stock_or_rules
from mixsheet.solvers import search
from mixsheet.solvers.big_m import complete_model, with_ample_gates
from mixsheet.solvers.matrix import NO_LINKS, Links, Matrix
from mixsheet.solvers.model import Model, model_without_switches
from mixsheet.solvers.options import Clock, Options
from mixsheet.solvers.ties import at_least_as_good

SECONDS = 10.0  # for each whole-number search
# Units that come from nowhere would cost nothing, so any limit is broken before a balance is.
BALANCE_WEIGHT = 1000.0


class Sales(NamedTuple):
    """What must be sold, one row per period."""

    total: Floats  # by product
    by_market: Floats  # NaN where the market is free to take a share of the total


def in_any_market(horizon: Horizon, total: Floats) -> Sales:
    """These totals, which go to the best markets that have room."""
    return Sales(total, np.full((len(horizon.periods), len(horizon.base.markets)), np.nan))


def supply_for(horizon: Horizon, sales: Sales) -> Plan:
    """The plan that sells just this, without stock."""
    if not horizon.has_chain:
        return without_stock(sales.total)
    periods = tuple(map(selling_just, horizon.periods, sales.total, sales.by_market))
    fixed = without_stock_or_rules(replace(horizon, periods=periods), keeps=bears_on_supply)
    plan = _most_profitable(fixed) or _breaking_least(in_any_amounts(fixed), np.isnan(sales.by_market))
    return replace(plan, uses_stock=False)


def selling_just(problem: Problem, total: Floats, by_market: Floats) -> Problem:
    """The problem whose sales limits allow only these sales."""
    problem = without_price_choice(problem)
    markets = problem.markets
    # Orders may be more than a market takes at today's price. They are met, and the audit tells of it.
    most = np.where(markets.min_sales > markets.max_sales, markets.min_sales, markets.max_sales)
    markets = replace(markets, min_sales=blank_as(by_market, markets.min_sales), max_sales=blank_as(by_market, most))
    return replace(problem, products=replace(problem.products, min_sales=total, max_sales=total), markets=markets)


def _most_profitable(horizon: Horizon) -> Plan | None:
    network = compile_network(horizon)
    try:
        model = complete_model(network)
    except InputError:  # a quantity that costs nothing has no bound, and then any ample one will do
        model = with_ample_gates(model_without_switches(network))
    x = solved(model.matrix, model.links)
    if x is None:
        return None
    return model.plan(x)


def _breaking_least(horizon: Horizon, is_free_market: Flags) -> Plan:
    """The most profitable of the plans whose breaches, each as a share of its limit, add up to the least."""
    model = with_ample_gates(model_without_switches(compile_network(horizon)))
    width = model.matrix.width
    elastic = _elastic(model, is_free_market)
    links = model.links
    x = solved(elastic, links)
    if x is None:  # time ran out, so the yes/no choices are left to follow from the quantities
        elastic = elastic.relaxed
        links = NO_LINKS
        x = solved(elastic, links)
    if x is None:
        raise SolverError(_("The solver refused the model. Its numbers may be too large or too far apart."))
    profit = np.append(model.profit, np.zeros(elastic.width - width))
    best = solved(at_least_as_good(elastic, x).maximising(profit), links)
    if best is not None:
        x = best
    return model.plan(x[:width])


def _elastic(model: Model, is_free_market: Flags) -> Matrix:
    """The model in which the limits on supply can be broken, and which loses by each breach."""
    is_soft_column = model.of_kinds(Activity.BUY, Activity.MAKE_BY_ROUTE)
    is_soft_column[model.in_markets[is_free_market]] = True
    matrix = model.matrix.with_bounds_as_rows(np.flatnonzero(is_soft_column))

    limits = [model.capacity_rows.ravel(), model.rule_rows.ravel(), np.arange(model.matrix.height, matrix.height)]
    soft = np.concatenate(limits).astype(np.intp)
    soft = soft[soft != NONE]
    ceilings = soft[np.isfinite(matrix.row_upper[soft])]
    floors = soft[np.isfinite(matrix.row_lower[soft])]
    unsupplied = _balances_without_supply(model)

    rows = np.concatenate([ceilings, floors, unsupplied])
    signs = np.repeat([-1.0, 1.0, -1.0], [len(ceilings), len(floors), len(unsupplied)])
    sizes = np.maximum(np.abs(np.append(matrix.row_upper[ceilings], matrix.row_lower[floors])), 1.0)
    # The weights are scaled up, since a solver takes a tiny cost for none.
    weights = np.append(1 / sizes, np.full(len(unsupplied), BALANCE_WEIGHT)) * sizes.max(initial=1.0)
    elastic = matrix.with_columns(rows, signs, np.full(len(rows), np.inf))
    return elastic.maximising(np.append(np.zeros(matrix.width), -weights))


def _balances_without_supply(model: Model) -> Ints:
    """The rows of what can be neither made nor bought. Only there may the sales need more than comes in."""
    rows = []
    for period, problem in enumerate(model.horizon.periods):
        is_unsupplied = ~problem.roles.is_made & ~problem.roles.is_bought
        rows.append(model.rows(Constraint.BALANCE, period)[is_unsupplied])
    return np.concatenate(rows)


def solved(matrix: Matrix, links: Links) -> Floats | None:
    """The best values of an edited model; None if it has none, or if time runs out first."""
    clock = Clock(SECONDS if matrix.integer.any() else np.inf)
    gap = 0.0 if matrix.integer.sum() <= search.SMALL else GAP
    return search.solve(matrix, Options("highs", gap=gap, is_repeat=True), clock, links).x
