"""Rules: floors, ceilings, shares and ratios."""

from math import inf

import pytest
from businesses import RULED, joinery
from networks import Tables, account_of

from mixsheet.network.constraints import Constraint

HEADER = ["Applies to", "Measure", "Direction", "Value", "Of"]


def constraint_of(*rule, **sheets):
    (constraint,) = Tables(joinery(Rules=[HEADER, list(rule)], **sheets)).constraints(Constraint.RULE)
    return constraint


@pytest.mark.parametrize(
    ("measure", "terms"),
    [
        ("units", {"sell Stool": 1, "sell Chair": 1}),
        ("revenue", {"sell Stool": 40, "sell Chair": 70}),
        ("contribution", {"sell Stool": 15, "sell Chair": 30}),
        ("products", {"carry Stool": 1, "carry Chair": 1}),
    ],
)
def test_a_rule_counts_its_measure_over_its_products(measure, terms):
    assert constraint_of("Seats", measure, "at most", 2, None) == (-inf, terms, 2)


@pytest.mark.parametrize(("direction", "lower", "upper"), [("at least", 9, inf), ("exactly", 9, 9)])
def test_the_direction_sets_the_bounds(direction, lower, upper):
    assert constraint_of("Table", "units", direction, 9, None) == (lower, {"sell Table": 1}, upper)


def test_a_ratio_takes_the_other_products_across():
    assert constraint_of("Chair", "units", "at most", 4, "Table") == (-inf, {"sell Chair": 1, "sell Table": -4}, 0)


def test_in_a_share_of_all_a_product_stands_on_both_sides():
    terms = {"sell Stool": -0.25 * 40, "sell Table": 0.75 * 200, "sell Chair": -0.25 * 70}
    assert constraint_of("Table", "revenue", "at least", 0.25, "All") == (0, terms, inf)


@pytest.mark.parametrize(
    ("measure", "terms"),
    [
        ("units", {"sell Chair": 1}),
        ("revenue", {"sell in tier 1 Chair": 70, "sell in tier 2 Chair": 65}),
        ("contribution", {"sell in tier 1 Chair": 30, "sell in tier 2 Chair": 25}),
    ],
)
def test_a_tiered_products_money_is_counted_step_by_step_and_its_units_once(measure, terms):
    tiers = [["Product", "From", "Price"], ["Chair", 20, 65]]
    assert constraint_of("Chair", measure, "at least", 9, None, Tiers=tiers) == (9, terms, inf)


def test_a_plan_gives_both_sides_of_each_rule_and_the_room_between():
    (period,) = account_of(RULED, sold=[5, 6, 20]).periods
    sets, takings = period.problem.rules
    assert period.rule_sides(sets) == (20, 4 * 6)
    assert period.rule_sides(takings) == (5 * 40 + 20 * 70, 2000)
    assert list(period.rule_slack) == [4, -400]


def test_a_rule_on_contribution_leaves_out_what_is_made_for_stock():
    sheets = joinery(chair={"Closing stock": 5}, Rules=[HEADER, ["Chair", "contribution", "at least", 100, None]])
    (period,) = account_of(sheets, made=[0, 0, 15], sold=[0, 0, 10]).periods
    assert period.rule_sides(period.problem.rules[0]).level == 10 * 30
    assert list(period.rule_slack) == [200]
