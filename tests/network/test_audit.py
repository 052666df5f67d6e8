"""The audit names each broken limit, with the figure that the plan reaches and the one that is allowed."""

from math import isnan, nan

import numpy as np
import pytest
from businesses import OVERTIME, RULED, SEASONS, joinery
from networks import account_of, network_of
from support import settings

from mixsheet.network.audit import Breach, Quantities, audit, passes
from mixsheet.network.evaluate import evaluate
from mixsheet.network.limits import LimitKind
from mixsheet.network.plan import without_stock

STOCKED = joinery(chair={"Opening stock": 10, "Closing stock": 5, "Max stock": 20})


def breaches_of(sheets, sold, made=None):
    """Quantities are those of stools, tables and chairs."""
    checks = audit(account_of(sheets, sold, made))
    breaches = [breach for check in checks for breach in check.breaches]
    assert passes(checks) == (not breaches)
    return breaches


def test_a_plan_at_its_limits_passes_and_each_kind_of_limit_is_counted():
    sheets = joinery(
        stool={"Min lot": 5},
        table={"Min sales": 10, "Whole units": "yes", "Min lot": 10},
        chair={"Opening stock": 5, "Closing stock": 5, "Max stock": 5},
        Rules=[["Applies to", "Direction", "Value", "Of"], ["Chair", "at most", 6, "Table"]],
        Settings=settings(Objective="units", Minimum_profit=2600),
    )
    checks = audit(account_of(sheets, sold=[0, 10, 60]))
    assert passes(checks)
    assert {check.requirement: check.checked for check in checks} == {
        Quantities.NOT_NEGATIVE: 3,
        Quantities.WHOLE: 1,
        LimitKind.MIN_SALES: 1,
        LimitKind.MAX_SALES: 3,
        LimitKind.MIN_LOT: 1,  # no stool is made, so none owes a lot
        LimitKind.MAX_STOCK: 1,
        LimitKind.CLOSING_STOCK: 1,
        LimitKind.CAPACITY: 2,
        LimitKind.RULE: 1,
        LimitKind.MINIMUM_PROFIT: 1,
    }


def test_too_few_sales():
    assert breaches_of(joinery(table={"Min sales": 5}), [0, 3, 0]) == [Breach(LimitKind.MIN_SALES, "Table", 3, 5)]


def test_too_many_sales():
    assert breaches_of(joinery(), [0, 0, 61]) == [Breach(LimitKind.MAX_SALES, "Chair", 61, 60)]


def test_a_lot_is_owed_by_what_is_made_and_not_by_what_is_sold():
    sheets = joinery(stool={"Min lot": 9}, chair={"Min lot": 12, "Opening stock": 30})
    assert breaches_of(sheets, sold=[0, 0, 20], made=[0, 0, 7]) == [Breach(LimitKind.MIN_LOT, "Chair", 7, 12)]
    assert breaches_of(sheets, sold=[0, 0, 7], made=[0, 0, 0]) == []


def test_a_fraction_of_a_whole_unit():
    (breach,) = breaches_of(joinery(table={"Whole units": "yes"}), [1.5, 2.25, 0])
    assert (breach.requirement, breach.name, breach.level) == (Quantities.WHOLE, "Table", 2.25)


def test_a_fraction_sold_from_stock():
    sheets = joinery(table={"Whole units": "yes", "Opening stock": 3})
    (breach,) = breaches_of(sheets, sold=[0, 2.5, 0], made=[0, 0, 0])
    assert (breach.requirement, breach.name) == (Quantities.WHOLE, "Table")


@pytest.mark.parametrize(("made", "sold", "level"), [(-2, -2, -2), (-2, 0, -2), (0, -2, -2), (4, 17, 10 + 4 - 17)])
def test_a_negative_amount_made_sold_or_left(made, sold, level):
    (breach,) = breaches_of(joinery(chair={"Opening stock": 10}), sold=[0, 0, sold], made=[0, 0, made])
    assert (breach.requirement, breach.name, breach.level) == (Quantities.NOT_NEGATIVE, "Chair", level)


def test_a_quantity_that_is_no_number():
    breach = breaches_of(joinery(), [0, nan, 0])[0]
    assert (breach.requirement, breach.name) == (Quantities.NOT_NEGATIVE, "Table")
    assert isnan(breach.level)


def test_too_much_stock():
    assert breaches_of(STOCKED, sold=[0, 0, 4], made=[0, 0, 15]) == [Breach(LimitKind.MAX_STOCK, "Chair", 21, 20)]


def test_too_little_closing_stock():
    assert breaches_of(STOCKED, sold=[0, 0, 8], made=[0, 0, 1]) == [Breach(LimitKind.CLOSING_STOCK, "Chair", 3, 5)]


def test_a_plan_without_stock_owes_no_closing_stock():
    assert passes(audit(evaluate(network_of(STOCKED), without_stock(np.array([[0.0, 0, 8]])))))


def test_too_much_of_a_resource():
    assert breaches_of(joinery(), [0, 11, 60]) == [Breach(LimitKind.CAPACITY, "Workshop", 104, 100, "h")]


def test_the_limit_of_a_resource_includes_all_the_extra_on_offer():
    assert breaches_of(OVERTIME, [10, 20, 60]) == []
    assert breaches_of(OVERTIME, [11, 20, 60]) == [
        Breach(LimitKind.CAPACITY, "Workshop", 151, 150, "h", includes_extra=True)
    ]


@pytest.mark.parametrize("direction", ["at least", "exactly"])
def test_too_little_of_a_resource(direction):
    sheets = joinery(workshop={"Direction": direction})
    assert breaches_of(sheets, [0, 9, 60]) == [Breach(LimitKind.CAPACITY, "Workshop", 96, 100, "h")]


def test_a_ratio_and_a_floor_are_told_as_they_were_typed():
    assert breaches_of(RULED, [5, 4, 20]) == [
        Breach(LimitKind.RULE, "Sets", 20, 4 * 4),
        Breach(LimitKind.RULE, "Takings", 5 * 40 + 20 * 70, 2000),
    ]


def test_too_little_profit_over_all_periods():
    sheets = SEASONS | {"Settings": settings(Objective="units", Minimum_profit=700, Fixed_costs=1000)}
    assert breaches_of(sheets, [[0, 0, 40]] * 3) == [Breach(LimitKind.MINIMUM_PROFIT, "", 3 * (1200 - 1000), 700)]


def test_each_breach_names_its_period_and_that_periods_limit():
    assert breaches_of(SEASONS, [[0, 11, 60]] * 3) == [
        Breach(LimitKind.CAPACITY, "Workshop (May)", 104, 100, "h"),
        Breach(LimitKind.CAPACITY, "Workshop (July)", 104, 50, "h"),
    ]


def test_all_breaches_are_counted_and_the_first_five_named():
    checks = audit(account_of(SEASONS, [[31, 21, 61], [31, 21, 61], [0, 21, 0]]))
    (check,) = [check for check in checks if check.requirement == LimitKind.MAX_SALES]
    assert (check.checked, check.broken) == (9, 7)
    names = ["Stool (May)", "Table (May)", "Chair (May)", "Stool (June)", "Table (June)"]
    assert [breach.name for breach in check.breaches] == names


@pytest.mark.parametrize(
    ("limit", "excess", "broken"), [(60, 1e-7, 0), (60, 1e-4, 3), (6e9, 1e-2, 0), (6e9, 100, 3)], ids=str
)
def test_rounding_is_forgiven_in_proportion_to_the_amounts(limit, excess, broken):
    sheets = {
        "Products": [["Product", "Margin", "Max sales", "Line"], ["Cap", 1, limit, 1]],
        "Resources": [["Resource", "Capacity"], ["Line", limit]],
        "Rules": [["Applies to", "Direction", "Value"], ["Cap", "at most", limit]],
    }
    assert len(breaches_of(sheets, [limit + excess])) == broken
