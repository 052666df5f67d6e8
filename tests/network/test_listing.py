"""Being on sale: the Listing cost, and rules on how many products are sold."""

from math import inf

import pytest
from businesses import joinery
from networks import Tables, account_of
from pytest import approx
from support import answer, problem_of, quantities, settings

import mixsheet
from mixsheet.network.activities import Activity
from mixsheet.network.constraints import Constraint

TWO_MONTHS = [["Applies to", "Field", "May", "June"], ["Workshop", "Capacity", 100, 100]]


def on_sale(target, most):
    return [["Rule", "Applies to", "Measure", "Direction", "Value"], ["Shelf", target, "on sale", "at most", most]]


def test_a_listing_cost_is_a_yes_no_choice_that_gates_selling():
    tables = Tables(joinery(table={"Listing cost": 50}))
    assert tables.activities(Activity.LIST, "lower", "upper", "whole", "margin") == {"list Table": (0, 1, True, -50)}
    assert tables.switches == {"sell Table ≤ inf × list Table"}


def test_a_rule_counts_the_choices_of_its_products():
    tables = Tables(joinery(Rules=on_sale("Seats", 1)))
    assert tables.constraints(Constraint.RULE) == [(-inf, {"list Stool": 1, "list Chair": 1}, 1)]


def test_it_is_paid_in_each_period_of_selling_and_the_fixed_cost_in_each_of_making():
    sheets = joinery(table={"Listing cost": 50, "Product fixed cost": 7, "Holding cost": 0}, Periods=TWO_MONTHS)
    both = account_of(sheets, sold=[[0, 2, 0], [0, 3, 0]], made=[[0, 5, 0], [0, 0, 0]]).totals
    late = account_of(sheets, sold=[[0, 0, 0], [0, 5, 0]], made=[[0, 2, 0], [0, 3, 0]]).totals
    assert (both.listing_costs, both.product_fixed_costs, both.profit) == (100, 7, 5 * 80 - 107)
    assert (late.listing_costs, late.product_fixed_costs, late.profit) == (50, 14, 5 * 80 - 64)


# Ten tables earn 800. In their place, 30 stools earn 450.
@pytest.mark.parametrize("solver", ["cbc", "highs"])
@pytest.mark.parametrize(("cost", "tables", "paid", "profit"), [(349, 10, 349, 2251), (351, 0, 0, 2250)])
def test_a_product_is_listed_only_if_that_pays(solver, cost, tables, paid, profit):
    found = answer(joinery(table={"Listing cost": cost}), solver=solver)
    assert quantities(found)["Table"] == approx(tables)
    assert (found["totals"]["listing_costs"], found["totals"]["profit"]) == approx((paid, profit))


def test_selling_from_stock_pays_it_too():
    found = answer(joinery(stool={"Opening stock": 30, "Listing cost": 100, "Product fixed cost": 9}))
    assert found["totals"]["profit"] == approx(2600 + 30 * 40 - 100)


def test_a_product_that_is_sold_in_tiers_pays_it_once():
    tiers = [["Product", "From", "Price"], ["Chair", 40, 65]]
    found = answer(joinery(chair={"Listing cost": 100}, Tiers=tiers))
    assert found["totals"]["profit"] == approx(40 * 30 + 20 * 25 + 800 - 100)


def test_a_rule_keeps_even_stock_off_sale():
    """With 20 stools from stock, 10 more and 20 tables would bring 800 + 150 + 1,600, short of 2,600."""
    found = answer(joinery(stool={"Opening stock": 20}, Rules=on_sale("Seats", 1)))
    assert quantities(found) == approx({"Stool": 0, "Table": 10, "Chair": 60})


def test_a_period_changes_the_cost_and_the_rule():
    """May has chairs alone, for 1,800. June has stools in place of tables, for 2,250."""
    periods = [["Applies to", "Field", "May", "June"], ["Table", "Listing cost", None, 400], ["Shelf", "Value", 1, 3]]
    assert answer(joinery(Rules=on_sale("All", 2), Periods=periods))["totals"]["profit"] == approx(1800 + 2250)


def test_a_scenario_changes_the_cost_in_its_own_unit():
    scenarios = [
        ["Applies to", "Field", "How", "Dearer", "New"],
        ["Table", "Listing cost", "multiply", 2, None],
        ["Chair", "Listing cost ($000)", "set", None, 0.25],
    ]
    found = answer(joinery(table={"Listing cost": 100}, Scenarios=scenarios))
    assert [scenario["totals"]["profit"] for scenario in found["scenarios"]] == approx([2400, 2250])


def test_trials_draw_the_cost():
    """Each trial earns 2,600 less a cost between 90 and 110."""
    uncertainty = [["Applies to", "Field", "Low", "High"], ["Table", "Listing cost", 90, 110]]
    kept = answer(joinery(table={"Listing cost": 100}, Uncertainty=uncertainty), trials=50)["simulation"]["kept"]
    assert 2490 < kept["p5"] < kept["p95"] < 2510


def test_orders_for_more_products_than_may_be_on_sale_leave_no_plan():
    found = answer(joinery(stool={"Min sales": 1}, chair={"Min sales": 1}, Rules=on_sale("Seats", 1)))
    assert found["status"] == "infeasible"
    assert {limit["name"] for limit in found["conflict"]} == {"Stool", "Chair", "Shelf"}
    assert [(repair["name"], repair["needed"]) for repair in found["repairs"]] == [("Shelf", 2)]


def test_a_listed_product_that_nothing_limits_needs_a_max_sales():
    products = [["Product", "Margin", "Max sales", "Listing cost"], ["A", 5, None, 10], ["B", 5, 10, 10]]
    with pytest.raises(mixsheet.InputError) as caught:
        mixsheet.solve(problem_of({"Products": products}))
    assert [(message.code, message.cell) for message in caught.value.messages[:1]] == [("no_bound", "C2")]


def test_break_even_alone_has_to_cover_the_listing_costs_of_what_is_sold():
    products = [
        ["Product", "Price", "Variable cost", "Current sales", "Listing cost"],
        ["A", 10, 6, 100, 50],
        ["B", 10, 6, 0, 70],
    ]
    found = answer({"Products": products, "Settings": settings(Fixed_costs=150)})
    assert (found["status"], found["totals"]["profit"]) == ("cvp_only", 400 - 50 - 150)
    assert found["break_even"]["sales"] == approx((150 + 50) / 0.4)
