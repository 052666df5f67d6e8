"""A solver may take 0.0000001 for "no", and with a big-M still make thousands. The search must see through it."""

import itertools

import numpy as np
import pytest
from matrices import matrix_of
from pytest import approx

from mixsheet.solvers import highs, search
from mixsheet.solvers.matrix import Links, Outcome, Solution
from mixsheet.solvers.options import Clock, Options

INF = np.inf
BIG_M = 1e10
HOURS = 1000


@pytest.fixture(autouse=True)
def lax_solver(monkeypatch):
    """HiGHS seldom falls for it, so here it always does: it calls the relaxation's plan whole and optimal."""

    def lax_search(session, *_arguments):
        found = highs.solve_from(session.matrix.relaxed)
        if found.x is not None:
            levels = found.x[session.matrix.integer]
            assert levels == approx(np.round(levels), abs=1e-6)
        return Solution(found.outcome, found.x, found.bound)

    monkeypatch.setattr(highs.Session, "search", lax_search)


def best_range(margins, fixed_costs, demands, min_sales=0.0, budget=INF):
    """Solve for products that take an hour each. The columns are their quantities, then their yes/no choices."""
    count = len(margins)
    zeros = np.zeros(count)
    ones = np.ones(count)
    rows = [(-INF, np.append(unit, -BIG_M * unit), 0) for unit in np.eye(count)]
    rows.append((-INF, np.append(ones, zeros), HOURS))
    rows.append((-INF, np.append(zeros, fixed_costs), budget))
    matrix = matrix_of(
        cost=np.append(margins, np.negative(fixed_costs)),
        rows=rows,
        lower=np.append(zeros + min_sales, zeros),
        upper=np.append(demands, ones),
        integer=np.repeat([False, True], count),
    )
    products = np.arange(count)
    links = Links(products, products, count + products, BIG_M * ones, is_floor=np.zeros(count, dtype=bool))
    return search.solve(matrix, Options("highs", gap=0.0), Clock(), links)


@pytest.mark.parametrize(("fixed_cost", "plan", "profit"), [(300, [1000, 1], 1700), (5000, [0, 0], 0)])
def test_a_product_pays_its_whole_fixed_cost_or_is_not_made(fixed_cost, plan, profit):
    found = best_range([2], [fixed_cost], [INF])
    assert (found.outcome, list(found.x), found.bound) == (Outcome.OPTIMAL, plan, approx(profit))


def test_a_product_that_must_be_sold_pays_even_at_a_loss():
    found = best_range([2], [5000], [INF], min_sales=10)
    assert (found.outcome, list(found.x), found.bound) == (Outcome.OPTIMAL, [1000, 1], approx(-3000))


def test_there_is_no_plan_where_neither_yes_nor_no_is_allowed():
    assert best_range([2], [5000], [INF], min_sales=10, budget=4000).outcome == Outcome.INFEASIBLE


def best_by_enumeration(margins, fixed_costs, demands):
    """Try every range of products, giving the hours to the highest margins first."""
    profits = []
    for carried in itertools.product([False, True], repeat=len(margins)):
        hours = HOURS
        profit = 0.0
        for product in np.argsort(-margins):
            if carried[product]:
                units = min(hours, demands[product])
                hours -= units
                profit += units * margins[product] - fixed_costs[product]
        profits.append(profit)
    return max(profits)


@pytest.mark.parametrize("seed", range(10))
def test_branching_on_several_choices_finds_the_best_of_all_ranges(seed):
    draw = np.random.default_rng(seed)
    margins = draw.uniform(1, 9, 4)
    fixed_costs = draw.uniform(200, 2500, 4)
    demands = draw.uniform(200, 700, 4)
    found = best_range(margins, fixed_costs, demands)
    profit = margins @ found.x[:4] - fixed_costs @ found.x[4:]
    best = best_by_enumeration(margins, fixed_costs, demands)
    assert (found.outcome, profit, found.bound) == (Outcome.OPTIMAL, approx(best), approx(best))
