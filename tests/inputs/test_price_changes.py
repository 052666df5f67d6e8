"""Scenarios, Periods and Uncertainty on demand lines and price points."""

import numpy as np
import pytest
from pytest import approx
from support import errors_of, plan_only, problem_of

from mixsheet.analysis.simulation import trial_horizon
from mixsheet.problem.changes import horizon_of

PRODUCTS = ["Product", "Group", "Price", "Variable cost", "Max sales", "Elasticity", "Min price", "Max price"]
CHANGE = ["Applies to", "Field", "How"]
RANGE = [*CHANGE, "Low", "Likely", "High"]
# Its outlets are Tea, Bun, Jam, the shut one of Cake, and then Cake / Shop, Cake / Web and Cake / Fair.
SHOP = {
    "Products": [
        PRODUCTS,
        ["Tea", "Drinks", 10, 4, 100, 2, "-10%", "20%"],
        ["Bun", "Food", 5, 1, 50, -1.5, 4, 6],
        ["Jam", "Food", 8, 3, 30, None, None, None],
        ["Cake", "Food", 20, 6, None, 1, "-20%", "10%"],
    ],
    "Markets": [
        ["Product", "Market", "Price", "Max sales", "Elasticity", "Min price", "Max price"],
        ["Cake", "Shop", None, 40, None, None, None],
        ["Cake", "Web", 30, 20, None, None, None],
        ["Cake", "Fair", 25, 10, 3, 22, 28],
    ],
}
TEA, BUN, JAM, _CAKE, IN_SHOP, ON_WEB, AT_FAIR = range(7)
ON_LINES = [TEA, BUN, IN_SHOP, ON_WEB, AT_FAIR]
JAM_POINTS = {"Price_points": [["Product", "Price", "Max sales"], ["Jam", 9, 24]]}
JAM_TIERS = {"Tiers": [["Product", "From", "Price"], ["Jam", 10, 7]]}
FREE_JAM = [["Jam", "Elasticity", "set", 2], ["Jam", "Min price", "set", "-10%"], ["Jam", "Max price", "set", "10%"]]


def with_scenario(*rows, sheets=SHOP):
    return {**sheets, "Scenarios": [[*CHANGE, "Case"], *rows]}


def with_ranges(*rows, sheets=SHOP):
    return {**sheets, "Uncertainty": [RANGE, *rows]}


def tea_with(*line):
    return {"Products": [PRODUCTS, ["Tea", None, 10, 4, 100, *line]]}


def changed(*rows, sheets=SHOP):
    problem = problem_of(with_scenario(*rows, sheets=sheets))
    return horizon_of(problem, problem.scenarios[0].edits).base


def profit_in_scenario(sheets):
    return plan_only(sheets)["scenarios"][0]["totals"]["profit"]


def told(sheets):
    """The messages on the sheets of changes."""
    messages = problem_of(sheets).messages
    return [m for m in messages if m.sheet in ("Scenarios", "Periods", "Uncertainty")]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (["All", "Elasticity", "multiply", 1.5], [3, 2.25, 1.5, 1.5, 4.5]),
        (["Food", "Elasticity", "add", 0.5], [2, 2, 1.5, 1.5, 3.5]),
        (["Cake", "Elasticity", "set", -2], [2, 1.5, 2, 2, 3]),
        (["Cake / Web", "Elasticity", "multiply", "+50%"], [2, 1.5, 1, 1.5, 3]),
        (["Bun", "Elasticity", "add", -1.5], [2, 0, 1, 1, 3]),
        (["All", "Max price", "multiply", 1.1], [13.2, 6.6, 24.2, 36.3, 30.8]),
        (["All", "Max price", "add", 2], [14, 8, 24, 35, 30]),
        (["All", "Max price", "set", "+5%"], [10.5, 5.25, 21, 31.5, 28]),
        (["Cake / All", "Max price", "set", "0%"], [12, 6, 20, 30, 25]),
        (["Tea", "Max price", "set", 11], [11, 6, 22, 33, 28]),
        (["Tea", "Max price (%)", "set", 15], [11.5, 6, 22, 33, 28]),
        (["Web", "Min price", "add", -1], [9, 4, 16, 23, 22]),
        (["Bun", "Preço mínimo", "set", "-30%"], [9, 3.5, 16, 24, 22]),
    ],
)
def test_a_change_reaches_the_outlets_that_it_should(row, expected):
    key = {"El": "elasticity", "Ma": "max_price"}.get(row[1][:2], "min_price")
    assert getattr(changed(row).outlets, key)[ON_LINES] == approx(expected)


def test_a_percentage_goes_on_following_the_price_and_a_blank_stays_blank():
    problem = changed(["All", "Max price", "multiply", 1.1], ["All", "Price", "multiply", 1.05])
    assert problem.outlets.max_price[ON_LINES] == approx([13.2 * 1.05, 6.6, 24.2 * 1.05, 36.3 * 1.05, 30.8])
    assert np.isnan(problem.markets.max_price).tolist() == [True, True, False]
    assert np.isnan(problem.outlets.max_price[JAM])


@pytest.mark.parametrize(("how", "value", "expected"), [("multiply", 1.1, 36.3), ("add", 2, 35)])
def test_a_percentage_is_changed_where_only_the_markets_have_a_price(how, value, expected):
    sheets = {
        "Products": [PRODUCTS, ["Cake", None, None, 6, None, 1, "-20%", "10%"]],
        "Markets": [["Product", "Market", "Price", "Max sales"], ["Cake", "Web", 30, 20]],
    }
    assert changed(["Cake", "Max price", how, value], sheets=sheets).outlets.max_price[1] == approx(expected)


def test_a_bare_limit_is_in_the_unit_of_the_price():
    header = ["Product", "Price (per 100)", "Variable cost (per 100)", *PRODUCTS[4:]]
    sheets = {"Products": [header, ["Tea", 1000, 400, 100, 2, "-10%", "20%"]]}
    assert changed(["Tea", "Max price", "set", 1100], sheets=sheets).outlets.max_price[0] == approx(11)


def test_a_scenario_frees_the_prices_and_another_holds_them():
    """Demand is 300 − 20 × price, so the best price is 9.50, which sells 110 at a margin of 5.50."""
    free = with_scenario(
        ["All", "Min price", "set", "-20%"], ["All", "Max price", "set", "20%"], sheets=tea_with(2, None, None)
    )
    held = with_scenario(
        ["All", "Min price", "set", "0%"], ["All", "Max price", "set", "0%"], sheets=tea_with(2, "-20%", "20%")
    )
    for sheets, in_base, in_scenario in ((free, 600, 605), (held, 605, 600)):
        found = plan_only(sheets)
        assert (found["totals"]["profit"], found["scenarios"][0]["totals"]["profit"]) == approx((in_base, in_scenario))
        assert not problem_of(sheets).messages


def test_equal_limits_try_a_price_of_ones_own():
    rows = (["Tea", key, "set", "10%"] for key in ("Min price", "Max price"))
    sheets = with_scenario(*rows, sheets=tea_with(2, "-20%", "20%"))
    assert profit_in_scenario(sheets) == approx(80 * 7)
    assert not told(sheets)


@pytest.mark.parametrize(
    ("row", "key", "expected"),
    [
        (["Tea", "Elasticity", "set", 1, None, 4], "elasticity", [1, 2, 4]),
        (["Tea", "Elasticity", "set", -4, -2, -1], "elasticity", [1, 2, 4]),
        (["Tea", "Elasticity", "set", -1, None, -4], "elasticity", [1, 2, 4]),
        (["Tea", "Elasticity", "multiply", 0.5, None, 2], "elasticity", [1, 2, 4]),
        (["Tea", "Max price", "set", "10%", None, "40%"], "max_price", [11, 12, 14]),
        (["Tea", "Max price", "set", 11, None, 14], "max_price", [11, 12, 14]),
    ],
)
def test_a_trial_draws_from_low_through_likely_to_high(row, key, expected):
    """A third of each of these triangles lies under its peak."""
    problem = problem_of(with_ranges(row))
    trials = [trial_horizon(problem, np.array([quantile])).base for quantile in (0, 1 / 3, 1)]
    assert [getattr(trial.outlets, key)[TEA] for trial in trials] == approx(expected)


def test_cuts_that_only_together_pass_zero_leave_an_elasticity_of_zero():
    row = ["Tea", "Elasticity", "add", -1.5, 0, 1]
    assert trial_horizon(problem_of(with_ranges(row, row)), np.zeros(2)).base.outlets.elasticity[TEA] == 0


@pytest.mark.parametrize(
    ("row", "code"),
    [
        (["Tea", "Elasticity", "add", -3], "negative"),
        (["Cake", "Elasticity", "multiply", -1], "negative"),
        (["Tea", "Elasticity", "set", "2%"], "ambiguous_number"),
        (["Tea", "Elasticity", "set", "+50%"], "percent"),
        (["Tea", "Max price", "set", "+2"], "ambiguous_number"),
        (["Tea", "Max price", "add", "5%"], "percent"),
        (["Tea", "Min price", "set", -0.1], "negative"),
        (["Tea", "Min price", "set", 13], "min_above_max"),
        (["Web", "Max price", "multiply", 0.5], "min_above_max"),
        (["Jam", "Max price", "multiply", 1.1], "no_effect"),
    ],
)
def test_a_change_that_cannot_be_meant_is_refused_at_its_cell(row, code):
    assert errors_of(with_scenario(row)) == [(code, "Scenarios!D2")]


def test_a_limit_that_is_set_is_judged_as_on_products():
    rows = [["Tea", "Min price", "set", "90%"], ["Tea", "Max price", "set", "120%"]]
    assert errors_of(with_scenario(*rows)) == [("doubtful_price", "Scenarios!D2")]


def test_a_price_that_takes_one_limit_past_the_other_is_refused():
    sheets = {**tea_with(2, "-10%", 12), "Periods": [[*CHANGE, "May", "June"], ["Tea", "Price", "set", None, 14]]}
    assert errors_of(sheets) == [("min_above_max", "Periods!E2")]


def test_a_range_of_elasticity_may_not_change_sign():
    assert errors_of(with_ranges(["Tea", "Elasticity", "set", -1, None, 3])) == [("negative", "Uncertainty!D2")]


@pytest.mark.parametrize(
    "beside",
    [JAM_TIERS, JAM_POINTS, {"Rules": [["Applies to", "Measure", "Direction", "Value"], ["Jam", "revenue", "<=", 99]]}],
)
def test_no_change_may_give_a_line_where_none_may_be(beside):
    sheets = {**SHOP, **beside}
    ranges = [[*row[:3], row[3], row[3], row[3]] for row in FREE_JAM]
    assert errors_of(with_scenario(*FREE_JAM, sheets=sheets)) == [("chosen_price", "Scenarios!D2")]
    assert errors_of({**sheets, "Periods": [[*CHANGE, "May"], *FREE_JAM]}) == [("chosen_price", "Periods!D2")]
    assert errors_of(with_ranges(*ranges, sheets=sheets)) == [("chosen_price", "Uncertainty!D2")]


def test_rows_of_uncertainty_may_complete_a_line_between_them():
    rows = [["Tea", "Min price", "set", "-20%", "-10%", "0%"], ["Tea", "Max price", "set", "0%", "10%", "20%"]]
    assert not problem_of(with_ranges(*rows, sheets=tea_with(2, None, None))).messages


def test_a_period_may_give_what_only_a_scenario_uses():
    sheets = with_scenario(*FREE_JAM[1:]) | {"Periods": [[*CHANGE, "May"], FREE_JAM[0]]}
    assert not told(sheets)


UNLIMITED_JAM = {"Products": [PRODUCTS[:5], ["Tea", None, 10, 4, 100], ["Jam", None, 8, 3, None]], **JAM_POINTS}


@pytest.mark.parametrize(
    ("sheets", "level", "words"),
    [
        (with_scenario(["Tea", "Price", "multiply", 1.1]), "warning", "a move of the whole market: buyers"),
        (with_ranges(["Tea", "Price", "multiply", 0.9, 1, 1.1]), "note", "a move of the whole market: buyers"),
        (with_scenario(["Bun", "Price", "add", 0.5]), "warning", "is an amount and stays as it is"),
        (with_scenario(["Jam", "Price", "set", 9], sheets=SHOP | JAM_POINTS), "warning", "each price point moves"),
        (with_scenario(["Tea", "Price", "set", 11], sheets=tea_with(2, "0%", "0%")), "warning", "Max sales stays"),
        (with_scenario(["Tea", "Max sales", "set", "unlimited"]), "warning", "there is no demand line"),
        (with_scenario(["Tea", "Max sales", "set", 50]), "note", "more may be sold at another"),
        (with_scenario(["All", "Max sales", "multiply", 0.5], sheets=UNLIMITED_JAM), "warning", "points of “Jam”"),
        (with_scenario(["Jam", "Max sales", "set", 20], sheets=UNLIMITED_JAM), "warning", "points of “Jam”"),
        (with_scenario(["Bun", "Elasticity", "add", -0.5]), "warning", "typed with a minus"),
        (with_scenario(["Tea", "Max price", "multiply", 1.5]), "warning", "20% becomes 80%"),
        (with_scenario(["Jam", "Elasticity", "set", 2]), "warning", "no price is chosen for “Jam”"),
        (with_ranges(["Jam", "Elasticity", "set", 1, 2, 3]), "warning", "no price is chosen for “Jam”"),
        (with_ranges(["Tea", "Max price", "set", "-15%", None, "30%"]), "warning", "Max price then holds"),
        (with_scenario(["Cake", "Elasticity", "set", 2]), "note", "Those typed on Markets stay"),
    ],
)
def test_a_change_that_may_not_do_what_it_seems_to_is_told_once(sheets, level, words):
    (message,) = told(sheets)
    assert (message.level, message.cell) == (level, "D2")
    assert words in message.text


@pytest.mark.parametrize(
    "sheets",
    [
        with_scenario(["Jam", "Price", "multiply", 1.1]),
        with_scenario(["All", "Max sales", "multiply", 0.8], sheets=SHOP | JAM_POINTS),
        with_scenario(["Jam", "Max sales", "set", 0], sheets=UNLIMITED_JAM),
        with_ranges(["All", "Elasticity", "multiply", 0.7, 1, 1.5]),
    ],
)
def test_an_ordinary_change_is_not_remarked_on(sheets):
    assert not told(sheets)


@pytest.mark.parametrize("name", ["Elasticity", "Min price", "Preço máximo"])
def test_a_resource_keeps_its_name_as_a_field(name):
    sheets = {
        "Products": [["Product", "Price", "Variable cost", name], ["Tea", 10, 4, 2]],
        "Resources": [["Resource", "Capacity"], [name, 100]],
    }
    assert profit_in_scenario(with_scenario(["Tea", name, "multiply", 2], sheets=sheets)) == 25 * 6
