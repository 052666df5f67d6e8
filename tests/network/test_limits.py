"""Each limit that the user typed: its value, its cell, and where it acts in the network."""

import pytest
from businesses import SEASONS
from networks import Tables
from support import settings

from mixsheet.network.audit import Breach, Check
from mixsheet.network.constraints import Constraint
from mixsheet.network.limits import LimitKind, Side
from mixsheet.wording.breaches import breaches_phrase

EVERY_LIMIT = {
    "Products": [
        [
            "Product",
            "Price",
            "Variable cost",
            "Min sales",
            "Max sales",
            "Min lot",
            "Closing stock",
            "Max stock",
            "Oven",
        ],
        ["Bun", 3, 1, None, 80, None, None, None, 1],
        ["Pie", 9, 4, 5, None, 12, 2, 30, 2],
    ],
    "Resources": [["Resource", "Capacity", "Multiplier", "Extra cost", "Extra capacity"], ["Oven", 50, 2, 1, 20]],
    "Rules": [["Rule", "Applies to", "Direction", "Value", "Of"], ["Few pies", "Pie", "at most", 0.5, "Bun"]],
    "Settings": settings(Objective="units", Minimum_profit=40, Fixed_costs=10),
}
EVERY_LIMIT_OF_SUPPLY = {
    "Products": [
        ["Product", "Price", "Variable cost", "Buy-in price", "Max buy-in", "Made in multiples of"],
        ["Bun", 3, 1, 2, None, 12],
        ["Pie", 9, 4, 6, 15, None],
    ],
    "Routes": [["Product", "Route", "Max units"], ["Pie", "By hand", None], ["Pie", "Pressed", 70]],
    "Markets": [["Product", "Market", "Min sales", "Max sales"], ["Pie", "Shop", None, 40], ["Pie", "School", 8, None]],
}
TYPED_OF_SUPPLY = {
    LimitKind.MAX_BUY: ("Pie", 15, "Products!E3"),
    LimitKind.MULTIPLE: ("Bun", 12, "Products!F2"),
    LimitKind.MAX_UNITS: ("Pie / Pressed", 70, "Routes!C3"),
    LimitKind.MARKET_MIN_SALES: ("Pie / School", 8, "Markets!C3"),
    LimitKind.MARKET_MAX_SALES: ("Pie / Shop", 40, "Markets!D2"),
}
TYPED = {
    LimitKind.MIN_SALES: ("Pie", 5, "Products!D3"),
    LimitKind.MAX_SALES: ("Bun", 80, "Products!E2"),
    LimitKind.MIN_LOT: ("Pie", 12, "Products!F3"),
    LimitKind.CLOSING_STOCK: ("Pie", 2, "Products!G3"),
    LimitKind.MAX_STOCK: ("Pie", 30, "Products!H3"),
    LimitKind.CAPACITY: ("Oven", 2 * 50, "Resources!B2"),
    LimitKind.EXTRA_CAPACITY: ("Oven", 20, "Resources!E2"),
    LimitKind.RULE: ("Few pies", 0.5, "Rules!D2"),
    LimitKind.MINIMUM_PROFIT: ("Minimum profit", 40, "Settings!B3"),
}


@pytest.mark.parametrize("kind", LimitKind)
def test_a_typed_limit_is_traced_to_its_cell_and_a_blank_is_no_limit(kind):
    if kind in TYPED_OF_SUPPLY:
        assert Tables(EVERY_LIMIT_OF_SUPPLY).limits(kind) == [TYPED_OF_SUPPLY[kind]]
        return
    assert kind in TYPED, "type the new limit into EVERY_LIMIT, and say in TYPED how it should be described"
    assert Tables(EVERY_LIMIT).limits(kind) == [TYPED[kind]]


@pytest.mark.parametrize(
    ("kind", "side", "activity"),
    [
        (LimitKind.MIN_SALES, Side.LOWER, "sell Pie"),
        (LimitKind.MAX_SALES, Side.UPPER, "sell Bun"),
        (LimitKind.MIN_LOT, Side.LOT, "make Pie"),
        (LimitKind.CLOSING_STOCK, Side.LOWER, "hold Pie"),
        (LimitKind.MAX_STOCK, Side.UPPER, "hold Pie"),
        (LimitKind.EXTRA_CAPACITY, Side.UPPER, "buy extra Oven"),
    ],
)
def test_some_limits_act_on_an_activity(kind, side, activity):
    tables = Tables(EVERY_LIMIT)
    limits = tables.network.all_limits[kind, 0]
    assert limits.side == side
    assert [tables.names[place] for place in limits.place] == [activity]


@pytest.mark.parametrize(
    ("kind", "constraint"),
    [
        (LimitKind.CAPACITY, Constraint.CAPACITY),
        (LimitKind.RULE, Constraint.RULE),
        (LimitKind.MINIMUM_PROFIT, Constraint.PROFIT_FLOOR),
    ],
)
def test_the_others_are_the_bounds_of_constraints(kind, constraint):
    network = Tables(EVERY_LIMIT).network
    limits = network.all_limits[kind, 0]
    assert limits.side == Side.CONSTRAINT
    assert list(limits.place) == list(network.constraints(constraint, 0).index)


def test_a_limit_that_a_period_sets_is_traced_to_the_periods_sheet():
    assert Tables(SEASONS).limits(LimitKind.CAPACITY, period=1) == [
        ("Workshop (June)", 150, "Periods!D2"),
        ("Timber (June)", 400, "Resources!B3"),
    ]


# No more extra capacity is ever bought than is on offer, so that limit is never broken.
@pytest.mark.parametrize("kind", [kind for kind in LimitKind if kind != LimitKind.EXTRA_CAPACITY])
def test_every_kind_of_limit_has_a_phrase_for_when_it_is_broken(kind):
    check = Check(kind, checked=1, broken=1, breaches=(Breach(kind, "Pie", level=7, limit=5),))
    phrase = breaches_phrase([check])
    assert "Pie" in phrase or "7" in phrase
