"""The size of each gate comes from demand, capacity or cost, and never cuts off the best plan."""

import itertools

import numpy as np
import pytest
from networks import activity_names, network_of
from pytest import approx
from scipy.optimize import linprog
from support import answer, quantities, rows_of

import mixsheet
from mixsheet.solvers import search
from mixsheet.solvers.big_m import complete_model
from mixsheet.solvers.matrix import Outcome, Solution

WIDGET = {"Product": "Widget", "Margin": 5, "Product fixed cost": 100}
# Only cost stops widgets: beyond 100 h each earns 5 and needs overtime at 8.
ENDLESS_OVERTIME = {
    "Products": rows_of([WIDGET | {"Line": 1}]),
    "Resources": [["Resource", "Capacity", "Extra cost"], ["Line", 100, 8]],
}
# Only its loss stops this one. The 10 that are ordered cost 20, and its fixed cost 30.
LOSS_LEADER = {"Product": "Gift", "Margin": -2, "Min sales": 10, "Product fixed cost": 30}


def gate_sizes(sheets):
    """By the activity behind each gate."""
    model = complete_model(network_of(sheets))
    names = activity_names(model.network)
    switches = model.network.switches
    gates = zip(switches.activity, model.links.size, switches.is_floor)
    return {names[activity]: size for activity, size, is_floor in gates if not is_floor}


def errors_on_solving(sheets):
    with pytest.raises(mixsheet.InputError) as caught:
        answer(sheets)
    return caught.value.messages


@pytest.mark.parametrize(
    ("widget", "line", "size"),
    [
        ({"Max sales": 12}, {}, 12),
        ({}, {}, (100 - 20) / 3),
        ({"Whole units": "yes"}, {}, 26),
        ({}, {"Extra cost": 1, "Extra capacity": 40}, (140 - 20) / 3),
    ],
    ids=["demand", "capacity", "whole units", "extra capacity"],
)
def test_a_gate_is_as_wide_as_demand_or_the_capacity_left_by_other_orders(widget, line, size):
    products = [WIDGET | {"Line": 3} | widget, {"Product": "Order", "Margin": 1, "Min sales": 10, "Line": 2}]
    sheets = {"Products": rows_of(products), "Resources": rows_of([{"Resource": "Line", "Capacity": 100} | line])}
    assert gate_sizes(sheets) == {"make Widget": approx(size)}
    assert gate_sizes(sheets)["make Widget"] >= size


def test_a_bound_is_carried_along_a_chain_of_ratios():
    sheets = {
        "Products": rows_of([WIDGET, {"Product": "Box", "Margin": 1}, {"Product": "Lid", "Margin": 1, "Max sales": 7}]),
        "Rules": [
            ["Applies to", "Direction", "Value", "Of"],
            ["Widget", "at most", 3, "Box"],
            ["Lid", "at least", 0.5, "Box"],
        ],
    }
    assert gate_sizes(sheets) == {"make Widget": 7 * 2 * 3}


@pytest.mark.parametrize(("lot", "june"), [(None, 20 + 4), (30, 30)])
def test_no_more_is_made_for_stock_than_can_still_be_sold_or_than_one_lot(lot, june):
    sheets = {
        "Products": rows_of([WIDGET | {"Price": 9, "Closing stock": 4, "Min lot": lot}]),
        "Periods": [["Applies to", "Field", "May", "June"], ["Widget", "Max sales", 15, 20]],
    }
    assert gate_sizes(sheets) == {"make Widget (May)": 15 + 20 + 4, "make Widget (June)": june}


def test_a_product_that_gives_back_a_resource_may_be_made_beyond_its_demand():
    # Each pulp made, at a cost of 1, frees the yard for a plank that earns 10. Only 5 are sold, and the rest stocked.
    pulp = {"Product": "Pulp", "Price": 2, "Variable cost": 1, "Max sales": 5, "Max stock": 90, "Yard": -1}
    plank = {"Product": "Plank", "Price": 12, "Variable cost": 2, "Max sales": 50, "Yard": 1}
    sheets = {
        "Products": rows_of([pulp | {"Product fixed cost": 3}, plank]),
        "Resources": [["Resource", "Capacity"], ["Yard", 10]],
    }
    assert gate_sizes(sheets) == {"make Pulp": 5 + 90}
    assert answer(sheets)["totals"]["profit"] == approx(50 * 10 + 5 * 2 - 40 - 3)


def test_limits_that_bound_a_product_only_together_are_solved_for():
    # widgets − boxes ≤ 10 and 2 boxes − widgets ≤ 20 meet at 40 widgets and 30 boxes.
    sheets = {
        "Products": rows_of([WIDGET | {"Steam": 1, "Ice": -1}, {"Product": "Box", "Margin": 1, "Steam": -1, "Ice": 2}]),
        "Resources": [["Resource", "Capacity"], ["Steam", 10], ["Ice", 20]],
    }
    assert 40 <= gate_sizes(sheets)["make Widget"] < 40.001
    assert quantities(answer(sheets)) == approx({"Widget": 40, "Box": 30})


def test_where_no_limit_stops_a_product_its_gate_ends_where_cost_eats_a_known_profit():
    # 100 widgets earn 400. Even with no fixed cost, 500 − 3 × overtime falls below that after 33⅓ h.
    assert 400 / 3 <= gate_sizes(ENDLESS_OVERTIME)["make Widget"] < 400 / 3 + 0.001


def test_a_gate_is_also_sized_by_cost_when_the_known_plan_makes_a_loss():
    # The known plan loses 50, as 25 gifts would with no fixed cost.
    assert 25 <= gate_sizes({"Products": rows_of([LOSS_LEADER])})["make Gift"] < 25.001


@pytest.mark.parametrize("solver", ["cbc", "highs"])
@pytest.mark.parametrize(("lot", "made", "profit"), [(None, 100, 400), (200, 200, 1000 - 800 - 100), (250, 0, 0)])
def test_a_gate_sized_by_cost_admits_a_lot_that_pays_and_no_other(lot, made, profit, solver):
    found = answer(ENDLESS_OVERTIME | {"Products": rows_of([WIDGET | {"Line": 1, "Min lot": lot}])}, solver=solver)
    assert (found["status"], found["totals"]["profit"]) == ("optimal", approx(profit))
    assert quantities(found) == {"Widget": approx(made)}


def test_an_endless_last_tier_that_loses_money_is_bounded_by_that_loss():
    # The margin is 2, from the 11th unit on 6, and from the 31st on −1.
    sheets = {
        "Products": [["Product", "Price", "Variable cost", "Min sales"], ["Widget", 10, 8, 1]],
        "Tiers": [["Product", "From", "Variable cost"], ["Widget", 10, 4], ["Widget", 30, 11]],
    }
    found = answer(sheets)
    assert (quantities(found), found["totals"]["profit"]) == ({"Widget": approx(30)}, approx(20 + 120))


@pytest.mark.parametrize(
    "impossible",
    [{"Min sales": 5, "Max sales": 20, "Min lot": 50, "Line": 1}, {"Min sales": 101, "Line": 1}],
    ids=["by a yes/no choice", "even in fractions"],
)
def test_a_problem_with_no_plan_is_called_infeasible_and_not_unbounded(impossible):
    sheets = {
        "Products": rows_of([LOSS_LEADER | {"Line": 0}, {"Product": "Order", "Margin": 1} | impossible]),
        "Resources": [["Resource", "Capacity"], ["Line", 100]],
    }
    assert answer(sheets)["status"] == "infeasible"


@pytest.mark.parametrize("extra_cost", [4, 5], ids=["gains without end", "neither gains nor loses"])
def test_where_not_even_cost_stops_a_product_max_sales_is_asked_for(extra_cost):
    resources = [["Resource", "Capacity", "Extra cost"], ["Line", 100, extra_cost]]
    (error,) = errors_on_solving(ENDLESS_OVERTIME | {"Resources": resources})
    assert error.code == "no_bound"
    assert "“Widget”" in error.text and error.text.endswith("Give it a Max sales.")


def test_where_only_its_stock_has_no_end_max_stock_is_asked_for():
    pulp = {"Product": "Pulp", "Price": 2, "Variable cost": 0, "Max sales": 5, "Closing stock": 1, "Yard": -1}
    sheets = {
        "Products": rows_of([pulp | {"Product fixed cost": 3}]),
        "Resources": [["Resource", "Capacity"], ["Yard", 10]],
    }
    (error,) = errors_on_solving(sheets)
    assert error.text.endswith("Give it a Max stock.")


def test_without_a_known_plan_no_size_is_guessed(monkeypatch):
    monkeypatch.setattr(search, "solve", lambda *_arguments: Solution(Outcome.NO_PLAN))
    assert [error.code for error in errors_on_solving(ENDLESS_OVERTIME)] == ["no_bound"]


def best_of_all_ranges(margins, fixed_costs, lots, usage, capacities, extra_costs):
    """Each range is a linear problem with no big-M. Its columns are the products, then the overtime."""
    gains = np.append(margins, -extra_costs)
    rows = np.hstack([usage, -np.eye(len(capacities))])
    profits = []
    for carried in itertools.product([False, True], repeat=len(margins)):
        bounds = [(lot, None) if is_carried else (0, 0) for lot, is_carried in zip(lots, carried)]
        best = linprog(-gains, rows, capacities, bounds=bounds + [(0, None)] * len(capacities))
        profits.append(-best.fun - fixed_costs @ carried)
    return max(profits)


@pytest.mark.parametrize("seed", range(12))
def test_with_endless_overtime_the_best_of_all_ranges_is_found(seed):
    draw = np.random.default_rng(seed)
    usage = draw.uniform(0.2, 3, (2, 4)).round(2)
    capacities = draw.integers(50, 200, 2)
    extra_costs = draw.integers(3, 9, 2)
    margins = (extra_costs @ usage * draw.uniform(0.6, 0.98, 4)).round(2)  # none pays on overtime alone
    fixed_costs = draw.integers(10, 200, 4)
    lots = draw.integers(1, 150, 4)
    header = ["Product", "Margin", "Product fixed cost", "Min lot", "Saw", "Kiln"]
    sheets = {
        "Products": [header, *zip("ABCD", margins, fixed_costs, lots, *usage)],
        "Resources": [["Resource", "Capacity", "Extra cost"], *zip(["Saw", "Kiln"], capacities, extra_costs)],
    }
    best = best_of_all_ranges(margins, fixed_costs, lots, usage, capacities, extra_costs)
    assert answer(sheets, solver="highs")["totals"]["profit"] == approx(best)
