"""The balance, the costs and the audit of a plan with routes, components, markets and buy-ins."""

import numpy as np
import pytest
from desk_shop import DESK_SHOP, desk_shop
from networks import Tables, network_of
from pytest import approx
from support import named, plan_only

from mixsheet.network.audit import audit
from mixsheet.network.constraints import Constraint
from mixsheet.network.evaluate import evaluate
from mixsheet.network.plan import Chain, Plan
from mixsheet.wording.breaches import breaches_phrase


def breaches(sheets, made, sold, by_market=(), bought=(0, 0), by_route=()):
    made, sold, by_route, by_market, bought = (
        np.array([row], dtype=float) for row in (made, sold, by_route, by_market, bought)
    )
    plan = Plan(made, sold, chain=Chain(by_route, by_market, bought, waste=np.zeros(made.shape)))
    return breaches_phrase(audit(evaluate(network_of(sheets), plan)))


def test_a_part_comes_in_by_making_and_buying_and_goes_out_into_its_product():
    desk, frame = Tables(DESK_SHOP).constraints(Constraint.BALANCE)
    assert desk == (0, {"sell Desk": 1, "make Desk": -1}, 0)
    assert frame == (0, {"make Frame": -1, "buy Frame": -1, "make Desk": 2}, 0)


def test_a_product_bears_its_parts_at_their_average_cost():
    found = plan_only(DESK_SHOP)
    desk, frame = found["products"]
    assert found["totals"]["profit"] == approx(1410)
    assert (frame["unit_cost"], frame["contribution"]) == (approx((20 * 10 + 40 * 16) / 60), 0)
    assert (desk["unit_cost"], desk["price"], desk["contribution"]) == approx((20 + 2 * 14, 2900 / 30, 1410))
    assert [market["contribution"] for market in found["markets"]] == approx([20 * (100 - 48), 10 * (90 - 5 - 48)])


def test_an_unstocked_part_is_passed_on_at_the_cost_of_each_period():
    periods = [["Applies to", "Field", "May", "June"], ["Frame", "Buy-in price", 16, 19]]
    may, june = plan_only(desk_shop(Periods=periods))["periods"]
    assert may["products"][0]["unit_cost"] == approx(20 + 2 * 14)
    assert june["products"][0]["unit_cost"] == approx(20 + 2 * (20 * 10 + 40 * 19) / 60)
    assert june["products"][1]["contribution"] == 0


def test_the_stock_of_a_part_is_valued_at_its_average_cost_in_the_plan():
    found = plan_only(desk_shop(("Products", 2, "Closing stock", 20)))
    average = (20 * 10 + 60 * 16) / 80
    assert found["totals"]["profit"] == approx(1410 - 20 * 16)
    assert found["totals"]["stock_change"] == approx(20 * average)
    assert found["products"][0]["contribution"] == approx(found["totals"]["profit_after_stock_change"])


def test_a_joint_cost_stays_on_its_process():
    found = plan_only(
        {
            "Products": [
                ["Product", "Price", "Variable cost", "Buy-in price", "Max buy-in", "Max sales"],
                ["Milk", None, None, 0.4, 1000, None],
                ["Separating", None, 0.1, None, None, None],
                ["Cream", 4, None, None, None, None],
                ["Skim", 0.3, None, None, None, 500],
            ],
            "Components": [
                ["Product", "Component", "Amount"],
                ["Separating", "Milk", 1],
                ["Separating", "Cream", -0.1],
                ["Separating", "Skim", -0.9],
            ],
        }
    )
    # A litre costs 0.50 and its cream brings 0.40, so it pays only while its skim sells.
    litres = 500 / 0.9
    contribution = {name: row["contribution"] for name, row in named(found["products"]).items()}
    assert contribution == approx({"Milk": 0, "Separating": -0.5 * litres, "Cream": 0.4 * litres, "Skim": 150})


def test_a_set_up_pays_its_usage_cost_once_and_does_not_grow_with_volume():
    found = plan_only(
        {
            "Products": [["Product", "Price", "Max sales", "Press", "Press set-up"], ["Lid", 5, 100, 1, 10]],
            "Resources": [["Resource", "Capacity", "Usage cost", "Extra cost"], ["Press", 20, 2, 1]],
        }
    )
    totals = found["totals"]
    assert (totals["variable_cost"], totals["product_fixed_costs"], totals["extra_capacity_cost"]) == (200, 20, 90)
    assert found["resources"][0]["used"] == 110
    # The first 10 lids earn 3 each, so 20 ÷ 3 of them pay for the set-up.
    assert found["break_even"]["units"] == approx(20 / 3)


@pytest.mark.parametrize(
    ("cells", "plan", "phrase"),
    [
        ([], {"bought": (0, 40)}, ""),
        ([], {"bought": (0, 30)}, "Frame needs 60, but 50 can be supplied"),
        ([], {"bought": (0, 40), "by_market": (25, 5)}, "Desk / Home sells 25, over its maximum of 20"),
        ([("Products", 2, "Max buy-in", 35)], {"bought": (0, 40)}, "Frame needs 40 bought in, over its maximum of 35"),
        (
            [("Products", 2, "Made in multiples of", 8)],
            {"bought": (0, 40)},
            "Frame makes 20, which is no multiple of 8",
        ),
        ([("Products", 1, "Shop set-up", 3)], {"bought": (0, 40)}, "Shop needs 43 but has 40"),
    ],
)
def test_the_audit_names_what_a_plan_breaks(cells, plan, phrase):
    assert breaches(desk_shop(*cells), **{"made": (30, 20), "sold": (30, 0), "by_market": (20, 10), **plan}) == phrase


def test_the_audit_holds_a_total_against_its_markets():
    assert breaches(DESK_SHOP, made=(30, 20), sold=(30, 0), by_market=(20, 5), bought=(0, 40)).startswith("Desk needs")


def test_a_rule_that_asks_for_a_product_is_met_by_one_batch():
    found = plan_only(
        {
            "Products": [
                ["Product", "Price", "Variable cost", "Max sales", "Made in multiples of"],
                ["Lid", 1, 2, 50, 12],
            ],
            "Rules": [["Applies to", "Measure", "Direction", "Value"], ["Lid", "products", "at least", 1]],
        }
    )
    assert found["products"][0]["made"] == 12


def test_what_is_only_bought_cannot_meet_a_rule_on_the_range():
    found = plan_only(
        {
            "Products": [
                ["Product", "Price", "Variable cost", "Buy-in price", "Max sales", "Min lot"],
                ["Lid", 1, 2, None, 50, 10],
                ["Jar", 3, None, 1, 50, None],
            ],
            "Rules": [["Applies to", "Measure", "Direction", "Value"], ["All", "products", "at least", 1]],
        }
    )
    assert found["totals"]["profit"] == 50 * 2 - 10


@pytest.mark.parametrize("column", ["Buy-in price", "Variable cost"])
@pytest.mark.parametrize("opening", [0, 150])
def test_stock_keeps_the_cost_of_the_period_that_it_came_in(column, opening):
    found = plan_only(
        {
            "Products": [
                ["Product", "Price", column, "Max sales", "Opening stock", "Max stock"],
                ["Jar", 40, 10, 100, opening, 50],
            ],
            "Periods": [["Applies to", "Field", "Jan", "Feb"], ["Jar", column, 10, 30]],
        }
    )
    # Fifty are carried over at 10, and save 20 each in February.
    profits = [period["totals"]["profit_after_stock_change"] for period in found["periods"]]
    assert profits == approx([100 * 30, 100 * 10 + 50 * 20])
