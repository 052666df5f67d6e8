"""Minimum profit: one constraint over every activity of every period."""

from math import inf

from businesses import joinery
from networks import Tables
from support import settings

from mixsheet.network.constraints import Constraint

FLOOR = settings(Objective="units", Minimum_profit=500, Fixed_costs=1000)


def test_without_a_minimum_there_is_no_floor():
    assert Tables(joinery(Settings=settings(Objective="units"))).constraints(Constraint.PROFIT_FLOOR) == []


def test_every_price_and_cost_counts_and_the_fixed_costs_join_the_bound():
    sheets = joinery(
        table={"Product fixed cost": 50, "Launch cost": 9, "Drop cost": 4},
        chair={"Closing stock": 5, "Holding cost": 2},
        workshop={"Extra cost": 18},
        Settings=FLOOR,
    )
    terms = {
        "sell Stool": 40,
        "sell Table": 200,
        "sell Chair": 70,
        "make Stool": -25,
        "make Table": -120,
        "make Chair": -40,
        "hold Chair": -2,
        "carry Table": -50,
        "launch Table": -9,
        "drop Table": -4,
        "buy extra Workshop": -18,
    }
    assert Tables(sheets).constraints(Constraint.PROFIT_FLOOR) == [(500 + 1000, terms, inf)]


def test_one_floor_spans_all_periods():
    tables = Tables(
        {
            "Products": [["Product", "Margin", "Max sales"], ["Bun", 6, 900]],
            "Periods": [["Applies to", "Field", "May", "June"], ["Bun", "Margin", 6, 4]],
            "Settings": FLOOR,
        }
    )
    assert tables.constraints(Constraint.PROFIT_FLOOR, period=0) == []
    assert tables.constraints(Constraint.PROFIT_FLOOR, period=1) == [
        (500 + 2 * 1000, {"sell Bun (May)": 6, "sell Bun (June)": 4}, inf)
    ]
