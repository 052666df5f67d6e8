"""The range: fixed costs of a product, minimum lots, launches and drops."""

from math import inf

import pytest
from businesses import joinery
from networks import Tables, account_of, levels_by_name

from mixsheet.network.activities import Activity
from mixsheet.network.constraints import Constraint

CHOICES = (Activity.CARRY, Activity.RUN, Activity.LAUNCH, Activity.DROP)
TWO_MONTHS = [["Applies to", "Field", "May", "June"], ["Workshop", "Capacity", 100, 100]]
# Stools are sold today and tables are not.
CHANGING = joinery(
    stool={"Current sales": 5, "Drop cost": 7, "Product fixed cost": 3},
    table={"Launch cost": 90, "Drop cost": 20},
    Periods=TWO_MONTHS,
)


def range_rule(direction):
    return [["Applies to", "Measure", "Direction", "Value"], ["Seats", "products", direction, 1]]


def test_a_fixed_cost_is_a_yes_no_choice_that_gates_making():
    tables = Tables(joinery(table={"Product fixed cost": 50}))
    assert tables.activities(Activity.CARRY, "lower", "upper", "whole", "margin") == {"carry Table": (0, 1, True, -50)}
    assert tables.switches == {"make Table ≤ inf × carry Table"}


def test_a_minimum_lot_is_a_floor_under_the_same_choice():
    assert Tables(joinery(chair={"Min lot": 12})).switches == {
        "make Chair ≤ inf × carry Chair",
        "make Chair ≥ 12 × carry Chair",
    }


def test_a_product_that_may_idle_owes_its_lot_only_when_it_runs():
    tables = Tables(joinery(stool={"Product fixed cost": 3}, chair={"Min lot": 12, "Launch cost": 9}))
    assert tables.switches == {
        "make Stool ≤ inf × carry Stool",
        "make Chair ≤ inf × run Chair",
        "make Chair ≥ 12 × run Chair",
    }
    assert tables.constraints(Constraint.RUN_NEEDS_CARRY) == [(-inf, {"run Chair": 1, "carry Chair": -1}, 0)]


def test_a_rule_that_asks_for_products_is_met_only_by_a_whole_unit_made():
    gates = {"make Stool ≤ inf × carry Stool", "make Chair ≤ inf × carry Chair"}
    whole = {"Whole units": "yes"}
    asked_for = Tables(joinery(stool=whole, chair=whole | {"Min lot": 4}, Rules=range_rule("at least")))
    capped = Tables(joinery(stool=whole, chair=whole, Rules=range_rule("at most")))
    assert asked_for.switches == gates | {"make Stool ≥ 1 × carry Stool", "make Chair ≥ 4 × carry Chair"}
    assert capped.switches == gates


def test_launching_and_dropping_have_their_costs():
    tables = Tables(CHANGING)
    assert tables.activities(Activity.LAUNCH, "upper", "margin") == {
        "launch Stool (May)": (1, 0),
        "launch Table (May)": (1, -90),
    }
    assert tables.activities(Activity.DROP, "upper", "margin") == {
        "drop Stool (May)": (1, -7),
        "drop Table (May)": (1, -20),
    }


def test_the_first_periods_range_changes_from_todays():
    assert Tables(CHANGING).constraints(Constraint.RANGE_CHANGE, period=0) == [
        (1, {"carry Stool (May)": 1, "launch Stool (May)": -1, "drop Stool (May)": 1}, 1),
        (0, {"carry Table (May)": 1, "launch Table (May)": -1, "drop Table (May)": 1}, 0),
    ]


def test_a_later_periods_range_changes_from_the_one_before():
    stool, _table = Tables(CHANGING).constraints(Constraint.RANGE_CHANGE, period=1)
    terms = {"carry Stool (June)": 1, "launch Stool (June)": -1, "drop Stool (June)": 1, "carry Stool (May)": -1}
    assert stool == (0, terms, 0)


def test_a_plan_carries_what_it_makes_and_pays_for_each_change():
    account = account_of(CHANGING, sold=[[4, 2, 0], [0, 2, 0]])
    assert set(levels_by_name(account, *CHOICES)) == {
        "carry Stool (May)",
        "carry Table (May)",
        "launch Table (May)",
        "carry Table (June)",
        "drop Stool (June)",
    }
    assert [period.totals.launch_and_drop_costs for period in account.periods] == [90, 7]
    assert [period.totals.product_fixed_costs for period in account.periods] == [3, 0]


def test_a_product_kept_idle_pays_its_fixed_cost_and_no_drop_cost():
    totals = account_of(CHANGING, sold=[[0, 0, 0]] * 2, carried=[[True, False, False]] * 2).totals
    assert (totals.product_fixed_costs, totals.launch_and_drop_costs) == (2 * 3, 0)


def test_with_no_launch_or_drop_to_put_off_a_product_cannot_idle():
    account = account_of(joinery(stool={"Product fixed cost": 3}), sold=[0, 0, 0], carried=[True, True, True])
    assert levels_by_name(account, *CHOICES) == {}


@pytest.mark.parametrize(("chairs", "on"), [(0, {"carry Chair"}), (12, {"carry Chair", "run Chair"})])
def test_an_idle_product_does_not_run(chairs, on):
    sheets = joinery(chair={"Min lot": 12, "Current sales": 5, "Drop cost": 9})
    account = account_of(sheets, sold=[0, 0, chairs], carried=[False, False, True])
    assert set(levels_by_name(account, *CHOICES)) == on
