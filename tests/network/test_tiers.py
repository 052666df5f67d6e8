"""Tiers: sales cut into steps of volume, with a yes/no choice only where a solver would gain by skipping a step."""

from math import inf

import pytest
from businesses import joinery
from networks import Tables, account_of, levels_by_name
from support import settings

from mixsheet.network.activities import Activity
from mixsheet.network.constraints import Constraint

HEADER = ["Product", "From", "Price", "Variable cost"]
# A chair earns 30, from the 21st on 25, and from the 51st on 10.
DISCOUNTS = [HEADER, ["Chair", 20, 65, None], ["Chair", 50, 50, None]]
ONE_JUMP = {"sell in tier 1 Chair ≥ 20 × reach tier 1 Chair", "sell in tier 2 Chair ≤ inf × reach tier 1 Chair"}


def test_each_step_has_its_width_its_price_and_its_margin():
    assert Tables(joinery(Tiers=DISCOUNTS)).activities(Activity.SELL_IN_TIER, "upper", "revenue", "margin") == {
        "sell in tier 1 Chair": (20, 70, 30),
        "sell in tier 2 Chair": (30, 65, 25),
        "sell in tier 3 Chair": (inf, 50, 10),
    }


def test_a_tiered_product_earns_only_through_its_steps():
    assert Tables(joinery(Tiers=DISCOUNTS)).activities(Activity.SELL, "revenue", "margin") == {
        "sell Stool": (40, 15),
        "sell Table": (200, 80),
        "sell Chair": (0, 0),
    }


def test_each_products_steps_add_up_to_its_sales():
    tables = Tables(joinery(Tiers=[HEADER, ["Chair", 20, 65, None], ["Stool", 10, 35, None]]))
    assert tables.constraints(Constraint.TIER_TOTAL) == [
        (0, {"sell in tier 1 Stool": 1, "sell in tier 2 Stool": 1, "sell Stool": -1}, 0),
        (0, {"sell in tier 1 Chair": 1, "sell in tier 2 Chair": 1, "sell Chair": -1}, 0),
    ]


def test_falling_margins_need_no_choice_even_from_one_product_to_the_next():
    tables = Tables(joinery(Tiers=[*DISCOUNTS, ["Stool", 10, 35, None]]))
    assert tables.switches == set()


def test_a_step_that_earns_more_is_open_only_once_all_before_it_are_full():
    # The margins are 30, 25, 35 and 20.
    tiers = [HEADER, ["Chair", 20, 65, None], ["Chair", 30, 65, 30], ["Chair", 45, 50, 30]]
    tables = Tables(joinery(Tiers=tiers))
    assert tables.activities(Activity.REACH_TIER, "upper", "whole") == {"reach tier 1 Chair": (1, True)}
    assert tables.switches == {
        "sell in tier 1 Chair ≥ 20 × reach tier 1 Chair",
        "sell in tier 2 Chair ≥ 10 × reach tier 1 Chair",
        "sell in tier 3 Chair ≤ 15 × reach tier 1 Chair",
        "sell in tier 4 Chair ≤ inf × reach tier 1 Chair",
    }


@pytest.mark.parametrize(("objective", "switches"), [("profit", set()), ("units", set()), ("revenue", ONE_JUMP)])
def test_a_higher_price_at_a_lower_margin_tempts_only_the_objective_revenue(objective, switches):
    sheets = joinery(Tiers=[HEADER, ["Chair", 20, 80, 60]], Settings=settings(Objective=objective))
    assert Tables(sheets).switches == switches


@pytest.mark.parametrize(
    ("applies_to", "measure", "direction", "switches"),
    [
        ("Chair", "revenue", "at most", ONE_JUMP),
        ("Chair", "contribution", "at most", ONE_JUMP),
        ("Chair", "revenue", "exactly", ONE_JUMP),
        ("Chair", "revenue", "at least", set()),
        ("Chair", "units", "at most", set()),
        ("Table", "revenue", "at most", set()),
    ],
)
def test_skipping_to_a_cheaper_step_is_no_way_to_keep_under_a_rule(applies_to, measure, direction, switches):
    rules = [["Applies to", "Measure", "Direction", "Value"], [applies_to, measure, direction, 2000]]
    assert Tables(joinery(Tiers=DISCOUNTS[:2], Rules=rules)).switches == switches


@pytest.mark.parametrize(
    ("chairs", "steps", "revenue"),
    [(12, [12], 12 * 70), (20, [20], 20 * 70), (56, [20, 30, 6], 20 * 70 + 30 * 65 + 6 * 50)],
)
def test_a_plan_fills_the_steps_in_order(chairs, steps, revenue):
    account = account_of(joinery(Tiers=DISCOUNTS), sold=[0, 0, chairs])
    assert list(levels_by_name(account, Activity.SELL_IN_TIER).values()) == steps
    assert (account.totals.revenue, account.totals.contribution) == (revenue, revenue - 40 * chairs)


@pytest.mark.parametrize(("chairs", "reached"), [(19, {}), (21, {"reach tier 1 Chair": 1})])
def test_a_plan_that_sells_in_a_gated_step_has_reached_it(chairs, reached):
    account = account_of(joinery(Tiers=[HEADER, ["Chair", 20, 70, 30]]), sold=[0, 0, chairs])
    assert levels_by_name(account, Activity.REACH_TIER) == reached
