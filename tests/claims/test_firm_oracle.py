"""The oracle itself, against answers worked out by hand."""

import ast
from pathlib import Path

import pytest
from firm_plans import Plan
from firm_pricing import Breach, price
from firm_rows import Change, Product, Resource, Rule, Tier
from firm_solver import best
from firms import Firm

# An hour earns 30 on chairs, 20 on tables and 15 on stools.
WORKSHOP = Firm(
    products=(
        Product("Table", 200, 120, max_sales=20, usage={"Workshop": 4}),
        Product("Chair", 70, 40, max_sales=50, usage={"Workshop": 1}),
        Product("Stool", 40, 25, max_sales=30, usage={"Workshop": 1}),
    ),
    resources=(Resource("Workshop", 100),),
)
SEASONS = {"May": (Change("Chair", "Max sales", "set", 20),), "June": (Change("Chair", "Max sales", "set", 120),)}


def ruled(*rule):
    return WORKSHOP.but(rules=(Rule("Policy", *rule),))


# The firm, the tables, chairs and stools sold, and the profit.
BY_HAND = {
    "plain": (WORKSHOP, [12.5, 50, 0], 1000 + 1500),
    "whole": (WORKSHOP.with_product("Table", whole=True), [12, 50, 2], 960 + 1500 + 30),
    "commission": (WORKSHOP.with_product("Table", commission=0.2), [5, 50, 30], 200 + 1500 + 450),
    "orders": (WORKSHOP.with_product("Stool", min_sales=10), [10, 50, 10], 800 + 1500 + 150),
    "margin only": (WORKSHOP.with_product("Stool", price=None, cost=None, margin=25), [5, 50, 30], 400 + 1500 + 750),
    "fixed cost": (WORKSHOP.with_product("Table", fixed_cost=600), [0, 50, 30], 1500 + 450),
    "listing": (WORKSHOP.with_product("Table", listing_cost=100), [12.5, 50, 0], 2500 - 100),
    "launch": (WORKSHOP.with_product("Table", launch_cost=600), [0, 50, 30], 1500 + 450),
    "drop": (WORKSHOP.with_product("Stool", current_sales=5, fixed_cost=9, drop_cost=7), [12.5, 50, 0], 2500 - 7),
    "idle": (WORKSHOP.with_product("Stool", current_sales=5, fixed_cost=3, drop_cost=7), [12.5, 50, 0], 2500 - 3),
    "lot": (WORKSHOP.with_product("Table", min_lot=15), [15, 40, 0], 1200 + 1200),
    "multiplier": (WORKSHOP.with_resource("Workshop", multiplier=0.5), [0, 50, 0], 1500),
    "overtime": (WORKSHOP.with_resource("Workshop", extra_cost=18, extra_capacity=40), [20, 50, 0], 3100 - 540),
    "block": (WORKSHOP.with_resource("Workshop", extra_cost=700, extra_block=40), [20, 50, 10], 3250 - 700),
    "one product": (ruled("All", "products", "at most", 1), [20, 0, 0], 1600),
    "one on sale": (ruled("All", "on sale", "at most", 1), [20, 0, 0], 1600),
    "asked for": (ruled("All", "products", "at least", 3).with_product("Stool", min_lot=10), [10, 50, 10], 2450),
    "ratio": (ruled("Chair", "units", "at most", 1, "Table"), [20, 20, 0], 1600 + 600),
    "revenue rule": (ruled("Chair", "revenue", "at most", 2800), [15, 40, 0], 1200 + 1200),
    "contribution rule": (ruled("Stool", "contribution", "at least", 150), [10, 50, 10], 2450),
    "tier down": (WORKSHOP.with_product("Chair", tiers=(Tier(30, price=55),)), [17.5, 30, 0], 1400 + 900),
    "tier up": (WORKSHOP.with_product("Stool", tiers=(Tier(10, cost=15),)), [5, 50, 30], 400 + 1500 + 150 + 500),
    "units": (WORKSHOP.but(objective="units", minimum_profit=2400), [7.5, 50, 20], 2400),
    "revenue": (WORKSHOP.with_product("Stool", price=60, cost=59).but(objective="revenue"), [5, 50, 30], 1930),
    "opening stock": (WORKSHOP.with_product("Stool", opening_stock=40, holding_cost=1), [12.5, 50, 30], 3700 - 10),
    "closing stock": (WORKSHOP.with_product("Stool", closing_stock=10), [10, 50, 0], 2300 - 250),
    "periods": (WORKSHOP.with_product("Chair", holding_cost=2).but(periods=SEASONS), [15, 140, 0], 5400 - 40),
}


@pytest.mark.parametrize(("firm", "sold", "profit"), BY_HAND.values(), ids=BY_HAND)
def test_the_oracle_finds_the_plan_worked_out_by_hand(firm, sold, profit):
    account = best(firm)
    assert [account.plan.total_sold(product.name) for product in firm.products] == pytest.approx(sold, abs=1e-6)
    assert account.profit == pytest.approx(profit)


def test_orders_beyond_capacity_leave_no_plan():
    assert best(WORKSHOP.with_product("Table", min_sales=20).with_product("Chair", min_sales=21)) is None


def test_a_bound_on_sales_is_kept():
    assert best(WORKSHOP, sold={"Chair": (None, 20)}).profit == pytest.approx(1600 + 600)


def test_a_tie_goes_to_the_plan_nearest_today():
    # Stools at 45 earn 20 an hour, as tables do.
    firm = WORKSHOP.with_product("Stool", price=45, current_sales=10).with_product("Table", current_sales=10)
    assert best(firm, nearest_today=True).plan.sold[0] == pytest.approx({"Table": 10, "Chair": 50, "Stool": 10})


def test_pricing_names_each_broken_limit():
    firm = ruled("Stool", "units", "at least", 1).with_product("Table", min_lot=15)
    assert set(price(firm, Plan.selling(Table=14, Chair=51, Stool=0)).breaches) == {
        Breach("Min lot", "Table"),
        Breach("Max sales", "Chair"),
        Breach("Capacity", "Workshop"),
        Breach("Rule", "Policy"),
    }


def test_stock_is_valued_at_its_weighted_average_cost():
    firm = Firm(
        products=(Product("Plank", 20, 10, opening_stock=10),),
        periods={"May": (), "June": (Change("Plank", "Variable cost", "set", 16),)},
        tax_rate=0.5,
    )
    account = price(firm, Plan(made=({"Plank": 0}, {"Plank": 10}), sold=({"Plank": 5}, {"Plank": 12})))
    # June has 5 at 10 and 10 at 16, which is 14 each. It leaves 3.
    assert account.stock_change == pytest.approx(3 * 14 - 100)
    assert account.profit == pytest.approx(17 * 20 - 160)
    assert account.tax == pytest.approx((180 - 58) / 2)


def test_the_oracle_imports_nothing_of_the_product():
    folder = Path(__file__).parent
    nodes = [node for path in folder.glob("*firm*.py") for node in ast.walk(ast.parse(path.read_text("utf-8")))]
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    imported |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    assert not {name.split(".")[0] for name in imported} & {"mixsheet", "support", "reported"}
