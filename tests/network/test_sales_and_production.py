"""Selling and making: one activity of each for every product."""

from math import inf, isnan

from businesses import SEASONS, joinery
from networks import Tables

from mixsheet.network.activities import Activity
from mixsheet.network.constraints import Constraint


def test_a_plain_business_only_sells_and_makes():
    tables = Tables(joinery())
    assert tables.names == ["sell Stool", "sell Table", "sell Chair", "make Stool", "make Table", "make Chair"]
    assert set(tables.network.all_constraints) == {(Constraint.BALANCE, 0), (Constraint.CAPACITY, 0)}
    assert tables.switches == set()


def test_sales_lie_between_min_sales_and_max_sales():
    tables = Tables(joinery(stool={"Max sales": None}, table={"Min sales": 2}, chair={"Max sales": 0}))
    assert tables.activities(Activity.SELL, "lower", "upper") == {
        "sell Stool": (0, inf),
        "sell Table": (2, 20),
        "sell Chair": (0, 0),
    }


def test_a_sale_brings_its_price_and_margin_and_takes_its_cost_out_of_stock():
    assert Tables(joinery()).activities(Activity.SELL, "revenue", "margin", "stock_cost") == {
        "sell Stool": (40, 15, -25),
        "sell Table": (200, 80, -120),
        "sell Chair": (70, 30, -40),
    }


def test_making_has_no_limit_of_its_own_and_puts_its_cost_into_stock():
    assert Tables(joinery()).activities(Activity.MAKE, "lower", "upper", "revenue", "margin", "stock_cost") == {
        "make Stool": (0, inf, 0, 0, 25),
        "make Table": (0, inf, 0, 0, 120),
        "make Chair": (0, inf, 0, 0, 40),
    }


def test_a_commission_is_paid_on_selling_and_not_on_making():
    tables = Tables(joinery(table={"Cost % of price": 0.25}))
    assert tables.activities(Activity.SELL, "margin", "stock_cost")["sell Table"] == (200 - 50 - 120, -120)
    assert tables.activities(Activity.MAKE, "stock_cost")["make Table"] == (120,)


def test_a_product_with_only_a_margin_has_no_known_revenue():
    tables = Tables(joinery(stool={"Price": None, "Variable cost": None, "Margin": 15}))
    revenue, margin, stock_cost = tables.activities(Activity.SELL, "revenue", "margin", "stock_cost")["sell Stool"]
    assert isnan(revenue)
    assert (margin, stock_cost) == (15, 0)


def test_whole_units_are_both_made_and_sold_whole():
    tables = Tables(joinery(table={"Whole units": "yes"}))
    for kind in (Activity.SELL, Activity.MAKE):
        assert list(tables.activities(kind, "whole").values()) == [(False,), (True,), (False,)]


def test_each_period_has_activities_of_its_own_with_that_periods_figures():
    periods = [["Applies to", "Field", "May", "June"], ["Chair", "Price", 70, 55], ["Chair", "Max sales", 20, 90]]
    tables = Tables(joinery(Periods=periods))
    assert tables.activities(Activity.SELL, "margin", "upper", period=0)["sell Chair (May)"] == (30, 20)
    assert tables.activities(Activity.SELL, "margin", "upper", period=1)["sell Chair (June)"] == (15, 90)


def test_fixed_costs_are_paid_in_every_period():
    assert Tables(SEASONS).network.fixed_costs == 3 * 1000
