"""Units on Settings, Rules, Tiers and the sheets of changes."""

import pytest
from pytest import approx
from workshop import COST, DEMAND, HOURS, PRICE, profit, read, refusal, told, workshop

import mixsheet


def times(factor, values):
    """A column retyped in another unit, of which `factor` make one of the old."""
    return [factor * value for value in values]


def scenario(field, how, value, *columns):
    """The workshop with these columns, and one scenario that changes a field of Shelf."""
    return workshop(*columns, Scenarios=[["Applies to", "Field", "How", "New"], ["Shelf", field, how, value]])


def scenario_profit(problem):
    """The profit of the first scenario, to compare with ==."""
    first = mixsheet.solve(problem).to_dict()["scenarios"][0]
    return approx(first["totals"]["profit"])


@pytest.mark.parametrize(
    "rows",
    [
        [["Setting", "Value"], ["Fixed costs ($000)", 0.8]],
        [["Setting", "Value"], ["Fixed costs", "$0.8k"]],
        [["Setting", "Value", "Unit"], ["Fixed costs", 0.8, "thousands"]],
        [["Setting", "Value", "Unit"], ["Fixed costs", 0.8, "£000"]],
        [["Setting", "Value (R$ mil)"], ["Fixed costs", 0.8], ["Tax rate", 0.2]],
    ],
)
def test_a_setting_in_thousands(rows):
    assert profit(read(workshop(Settings=rows))) == 2500 - 800


def test_a_rule_in_other_units():
    rules = [
        ["Applies to", "Measure", "Direction", "Value"],
        ["Shelf", "units", "at most", "2 dozen"],
        ["Desk", "revenue", "at most", "$2k"],
    ]
    problem = read(workshop(Rules=rules))
    assert [rule.value for rule in problem.rules] == [24, 2000]


def test_the_unit_of_a_rule_may_follow_its_measure_or_stand_beside_it():
    rules = [
        ["Applies to", "Measure", "Direction", "Value", "Unit"],
        ["Shelf", "units", "at most", 2, "dozen"],
        ["Desk", "revenue ($000)", "at most", 2, None],
    ]
    problem = read(workshop(Rules=rules))
    assert [rule.value for rule in problem.rules] == [24, 2000]

    rules[1] = ["Shelf", "units", "at most", 2, "bottles"]
    assert refusal(workshop(("Price per case", *PRICE), Rules=rules)).cell == "E2"


def test_tiers_borrow_the_unit_of_products_with_a_warning():
    columns = [
        ("Price (per 100)", *times(100, PRICE)),
        ("Variable cost (per unit)", *COST),
        ("Shop (h/unit)", *HOURS),
        ("Max sales (units)", *DEMAND),
    ]
    tiers = [["Product", "From (units)", "Price"], ["Shelf", 40, 6500]]
    problem = read(workshop(*columns, Tiers=tiers))
    # The last 10 of the 50 shelves sell for 65, not 70.
    assert profit(problem) == 2500 - 10 * 5
    assert told(problem) == [("unit_assumed", "Tiers!C1")]


def test_a_scenario_on_a_run_rate_must_say_so():
    rate = ("Shop (units/h)", 0.25, 1, 1)
    assert refusal(scenario("Shop", "multiply", 2, rate)).cell == "B2"
    # Shelves at twice the speed free 25 hours, which earn 20 each on desks.
    assert scenario_profit(read(scenario("Shop (units/h)", "multiply", 2, rate))) == 3000
    assert scenario_profit(read(scenario("Shop (units/h)", "set", 2, rate))) == 3000
    assert scenario_profit(read(scenario("Shop", "set", "30 min", rate))) == 3000


@pytest.mark.parametrize("typed", [30, 0.5])
def test_a_bare_scenario_value_takes_the_likelier_unit_with_a_warning(typed):
    problem = read(scenario("Shop", "set", typed, ("Shop (min)", 240, 60, 60)))
    assert scenario_profit(problem) == 3000
    assert told(problem) == [("unit_assumed", "Scenarios!D2")]


@pytest.mark.parametrize(
    ("headings", "row", "value"),
    [
        (["Jan ('000)"], ["Max sales", "set", 0.06], 60),
        (["Up (%)"], ["Price", "multiply", 110], 1.1),
        (["Up"], ["Price (%)", "multiply", 110], 1.1),
        (["Up", "Unit"], ["Max sales", "add", 2, "dozen"], 24),
        (["Up (10%)"], ["Price", "multiply", 1.1], 1.1),
    ],
)
def test_a_change_takes_the_unit_in_its_heading_or_beside_it(headings, row, value):
    problem = read(workshop(Scenarios=[["Applies to", "Field", "How", *headings], ["Shelf", *row]]))
    (variant,) = problem.scenarios
    assert [edit.value for edit in variant.edits] == approx([value])


def test_uncertainty_on_a_run_rate_rises_from_the_slowest():
    rows = [["Applies to", "Field", "Low", "Likely", "High"], ["Shelf", "Shop (pcs/hr)", 0.8, 1, 2]]
    (uncertain,) = read(workshop(Uncertainty=rows)).uncertain_inputs
    assert (uncertain.low, uncertain.likely, uncertain.high) == approx((0.5, 1, 1.25))
