"""Each product's balance: opening stock + made = sold + closing stock."""

from math import inf

import numpy as np
from businesses import joinery
from networks import Tables, account_of, levels_by_name, network_of

from mixsheet.network.activities import Activity
from mixsheet.network.constraints import Constraint
from mixsheet.network.evaluate import evaluate
from mixsheet.network.plan import without_stock

STOCKED_CHAIRS = joinery(
    chair={"Opening stock": 25, "Closing stock": 5, "Max stock": 30, "Holding cost": 2},
    Periods=[["Applies to", "Field", "May", "June"], ["Chair", "Max sales", 20, 120]],
)


def test_without_stock_what_is_sold_is_what_is_made():
    assert Tables(joinery()).constraints(Constraint.BALANCE) == [
        (0, {"sell Stool": 1, "make Stool": -1}, 0),
        (0, {"sell Table": 1, "make Table": -1}, 0),
        (0, {"sell Chair": 1, "make Chair": -1}, 0),
    ]


def test_the_first_balance_starts_from_the_opening_stock():
    _stool, table, chair = Tables(STOCKED_CHAIRS).constraints(Constraint.BALANCE, period=0)
    assert chair == (25, {"sell Chair (May)": 1, "hold Chair (May)": 1, "make Chair (May)": -1}, 25)
    assert table == (0, {"sell Table (May)": 1, "make Table (May)": -1}, 0)


def test_a_later_balance_starts_from_what_the_period_before_held():
    *_others, chair = Tables(STOCKED_CHAIRS).constraints(Constraint.BALANCE, period=1)
    terms = {"sell Chair (June)": 1, "hold Chair (June)": 1, "make Chair (June)": -1, "hold Chair (May)": -1}
    assert chair == (0, terms, 0)


def test_holding_costs_money_and_only_the_last_period_owes_the_closing_stock():
    tables = Tables(STOCKED_CHAIRS)
    columns = ("lower", "upper", "margin")
    assert tables.activities(Activity.HOLD, *columns, period=0) == {"hold Chair (May)": (0, 30, -2)}
    assert tables.activities(Activity.HOLD, *columns, period=1) == {"hold Chair (June)": (5, 30, -2)}


def test_without_a_max_stock_any_amount_may_be_held():
    tables = Tables(joinery(table={"Opening stock": 3}))
    assert tables.activities(Activity.HOLD, "lower", "upper", "margin") == {"hold Table": (0, inf, 0)}


def test_what_is_not_sold_is_held_and_paid_for():
    account = account_of(STOCKED_CHAIRS, made=[[0, 0, 15], [0, 0, 50]], sold=[[0, 0, 10], [0, 0, 72]])
    assert levels_by_name(account, Activity.HOLD) == {"hold Chair (May)": 25 + 15 - 10, "hold Chair (June)": 8}
    assert [period.totals.holding_cost for period in account.periods] == [2 * 30, 2 * 8]


def test_variable_cost_falls_where_a_unit_is_made_and_its_price_where_it_is_sold():
    account = account_of(STOCKED_CHAIRS, made=[[0, 0, 15], [0, 0, 50]], sold=[[0, 0, 10], [0, 0, 72]])
    assert [period.totals.contribution for period in account.periods] == [10 * 70 - 15 * 40, 72 * 70 - 50 * 40]
    assert account.totals.stock_change == (8 - 25) * 40


def test_a_plan_without_stock_leaves_the_opening_stock_alone():
    account = evaluate(network_of(STOCKED_CHAIRS), without_stock(np.array([[0.0, 0, 10], [0, 0, 20]])))
    assert list(account.stock) == [0, 0, 0]
    assert account.totals.profit == 30 * 30


def test_unsold_units_of_a_product_that_is_not_stocked_are_still_paid_for():
    account = account_of(joinery(), made=[0, 10, 0], sold=[0, 6, 0])
    assert list(account.stock) == [0, 4, 0]
    assert account.totals.profit == 6 * 200 - 10 * 120


def test_what_rounding_leaves_on_a_balance_is_no_stock():
    assert list(account_of(joinery(), made=[0.1 + 0.2, 0, 0], sold=[0.3, 0, 0]).stock) == [0, 0, 0]
