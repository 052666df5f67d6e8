"""Any plan, good or bad, is priced and judged as arithmetic that knows nothing of the network does it."""

import itertools
import random

import numpy as np
import pytest
from businesses import joinery
from networks import account_of, network_of
from oracle import Linear, outcome, sheets_of, tiny_problem
from pytest import approx
from support import rows_of, settings

from mixsheet.network.audit import audit, passes
from mixsheet.network.evaluate import evaluate
from mixsheet.network.plan import Plan, round_down, without_stock


def test_the_income_statement_has_each_cost_on_its_own_line():
    sheets = joinery(
        stool={"Current sales": 5, "Drop cost": 7},
        table={"Product fixed cost": 50, "Launch cost": 90},
        chair={"Holding cost": 2, "Closing stock": 4},
        workshop={"Extra cost": 18},
        Settings=settings(Fixed_costs=1000, Tax_rate=0.25),
    )
    profit = 2360 - 72 - 50 - 97 - 8 - 1000
    assert dict(account_of(sheets, made=[0, 12, 56], sold=[0, 12, 52]).totals) == approx(
        {
            "units": 12 + 52,
            "revenue": 2400 + 3640,
            "variable_cost": 12 * 120 + 56 * 40,
            "contribution": 6040 - 3680,
            "margin_ratio": 2360 / 6040,
            "extra_capacity_cost": 4 * 18,
            "product_fixed_costs": 50,
            "launch_and_drop_costs": 90 + 7,
            "holding_cost": 4 * 2,
            "fixed_costs": 1000,
            "profit": profit,
            "tax": (profit + 160) / 4,
            "profit_after_tax": (profit + 160) * 3 / 4,
            "listing_costs": 0,
            "profit_after_stock_change": profit + 4 * 40,
            "stock_change": 4 * 40,
        }
    )


def test_tax_is_on_the_profit_of_all_periods_and_a_loss_pays_none():
    periods = [["Applies to", "Field", "May", "June"], ["Workshop", "Capacity", 100, 100]]
    sheets = joinery(Periods=periods, Settings=settings(Fixed_costs=1000, Tax_rate=0.25))
    assert account_of(sheets, [[0, 0, 60], [0, 0, 20]]).totals.tax == (800 - 400) / 4
    assert account_of(sheets, [[0, 0, 20], [0, 0, 20]]).totals.tax == 0


def test_a_plans_amounts_by_product_and_by_resource_are_sums_over_its_periods():
    periods = [["Applies to", "Field", "May", "June"], ["Workshop", "Capacity", 100, 50]]
    sheets = joinery(chair={"Holding cost": 2}, workshop={"Extra cost": 18}, Periods=periods)
    account = account_of(sheets, made=[[0, 5, 30], [0, 0, 60]], sold=[[0, 5, 20], [0, 0, 55]])
    assert (list(account.made), list(account.sold), list(account.stock)) == ([0, 5, 90], [0, 5, 75], [0, 0, 15])
    assert list(account.ever_carried) == [False, True, True]
    assert list(account.available) == [150, 800]
    assert list(account.used) == [50 + 60, 110 + 120]
    assert list(account.extra) == [10, 0]
    assert list(account.slack) == [50, 800 - 230]


def test_revenue_is_unknown_only_if_a_product_without_a_price_is_sold():
    sheets = joinery(stool={"Price": None, "Variable cost": None, "Margin": 15})
    assert account_of(sheets, [0, 1, 1]).totals.revenue == 270
    totals = account_of(sheets, [2, 1, 1]).totals
    assert (totals.revenue, totals.variable_cost, totals.margin_ratio) == (None, None, None)
    assert totals.contribution == 30 + 80 + 30


def test_a_profit_that_is_only_rounding_is_zero():
    sheets = {"Products": [["Product", "Margin", "Max sales"], ["Bun", 0.1, 9]], "Settings": settings(Fixed_costs=0.3)}
    assert account_of(sheets, [3]).totals.profit == 0


def test_whole_units_are_rounded_down_unless_only_rounding_keeps_them_short():
    rounded = round_down(np.array([2.9, 2.9, 3 - 1e-10]), whole=np.array([False, True, True]))
    assert list(rounded) == [2.9, 2, 3]


def judged_plans(spec, seed, each=8):
    """Random plans with the oracle's outcomes. Most plans break a limit, so a few of each sort are kept."""
    plans = list(itertools.product(range(6), repeat=len(spec["products"])))
    random.Random(seed).shuffle(plans)
    judged = [(units, outcome(spec, units, carried=[count > 0 for count in units])) for units in plans]
    feasible = [(units, wanted) for units, wanted in judged if wanted]
    # The smallest of the others break the fewest limits, so they are the hardest to judge.
    broken = sorted((units for units, wanted in judged if not wanted), key=sum)
    return feasible[:each], broken[:each]


def test_plans_with_features_mixed_at_random_are_priced_and_judged_as_the_oracle_does():
    priced = 0
    for seed in range(100):
        spec = tiny_problem(seed)
        network = network_of(sheets_of(spec))
        feasible, broken = judged_plans(spec, seed)
        for units, wanted in feasible:
            account = evaluate(network, without_stock(np.array([units], dtype=float)))
            assert passes(audit(account)), (seed, units)
            assert {key: account.totals[key] for key in wanted} == approx(wanted), (seed, units)
        for units in broken:
            account = evaluate(network, without_stock(np.array([units], dtype=float)))
            assert not passes(audit(account)), (seed, units)
        priced += len(feasible)
    assert priced > 200


@pytest.mark.parametrize("seed", range(10))
def test_a_plan_in_fractions_is_priced_by_dot_products(seed):
    problem = Linear(seed)
    units = np.random.default_rng(seed).uniform(0, 9, len(problem.products))
    account = account_of(problem.sheets(), units)
    assert account.contribution == approx(problem.margin * units)
    assert account.revenue == approx(20 * units)
    assert account.used == approx(problem.usage @ units)
    assert account.slack == approx(problem.capacity - problem.usage @ units)


MONTHS = ["May", "June", "July"]


def random_product(draw, name):
    """Its row on Products, and its price and cost in each month."""
    row = {"Product": name, "Price": 20, "Variable cost": 5, "Max sales": 9, "Current sales": draw.randint(0, 1)}
    for column in ("Opening stock", "Holding cost", "Product fixed cost", "Launch cost", "Drop cost"):
        row[column] = draw.randint(1, 9)
    return row, [draw.randint(10, 30) for _ in MONTHS], [draw.randint(2, 9) for _ in MONTHS]


def monthly_profits(row, prices, costs, made, sold, idle):
    """One product's books, kept month by month."""
    stock = row["Opening stock"]
    was_carried = row["Current sales"] > 0
    for month in range(len(MONTHS)):
        stock += made[month] - sold[month]
        carried = made[month] > 0 or idle[month]
        profit = prices[month] * sold[month] - costs[month] * made[month] - row["Holding cost"] * stock
        if carried:
            profit -= row["Product fixed cost"]
        if carried and not was_carried:
            profit -= row["Launch cost"]
        if was_carried and not carried:
            profit -= row["Drop cost"]
        was_carried = carried
        yield profit


@pytest.mark.parametrize("seed", range(10))
def test_plans_over_periods_are_priced_as_books_kept_month_by_month(seed):
    products = [random_product(random.Random(f"{seed} {name}"), name) for name in "AB"]
    periods = [["Applies to", "Field", *MONTHS]]
    for row, prices, costs in products:
        periods += [[row["Product"], "Price", *prices], [row["Product"], "Variable cost", *costs]]
    network = network_of({"Products": rows_of([row for row, _prices, _costs in products]), "Periods": periods})
    draw = np.random.default_rng(seed)
    shape = (len(MONTHS), len(products))
    for _plan in range(10):
        made = draw.choice([0.0, 0, 2, 5.5], shape)
        sold = made * draw.random(shape) + draw.choice([0, 0.25], shape)  # never more than there is
        idle = draw.random(shape) < 0.3
        books = [list(monthly_profits(*products[at], made[:, at], sold[:, at], idle[:, at])) for at in (0, 1)]
        account = evaluate(network, Plan(made, sold, idle))
        assert [period.totals.profit for period in account.periods] == approx(np.sum(books, axis=0))
        assert account.totals.profit == approx(np.sum(books))
