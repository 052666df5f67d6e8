"""The oracle on buying, routes, components and markets, against published answers and those worked out by hand."""

import pytest
from firm_costs import Costing, depends_on_the_plan
from firm_model import Model
from firm_plans import Plan
from firm_pricing import Breach, price
from firm_rows import Change, Component, Market, Product, Resource, Route, Rule, Tier
from firm_solver import best
from firms import Firm
from published_firms import PUBLISHED

# More than any published firm makes of anything.
MOST_PUBLISHED_UNITS = 200_000


@pytest.mark.parametrize(("firm", "profit"), PUBLISHED.values(), ids=PUBLISHED)
def test_the_oracle_finds_the_published_profit(firm, profit):
    model = Model(firm, most_units=MOST_PUBLISHED_UNITS)
    assert model.solve(*model.aims()).profit == pytest.approx(profit, abs=0.01)


# An hour earns 30 on shelves, 20 on desks and 15 on benches, so 50 shelves and 12.5 desks earn 2,500.
SHOP = Firm(
    products=(
        Product("Desk", 200, 120, max_sales=20, usage={"Shop": 4}),
        Product("Shelf", 70, 40, max_sales=50, usage={"Shop": 1}),
        Product("Bench", 40, 25, max_sales=30, usage={"Shop": 1}),
    ),
    resources=(Resource("Shop", 100),),
)
# An hour earns 20 on desks by hand, and 25 by machine.
ROUTED = SHOP.with_product(
    "Desk", usage={}, routes=(Route("Hand", usage={"Shop": 4}), Route("Machine", 150, {"Shop": 2}, max_units=10))
)
# A shelf earns 30 at home, and 80 - 8 - 14 - 40 = 18 abroad.
TRADING = SHOP.with_product("Shelf", markets=(Market("Home", max_sales=30), Market("Export", 80, 0.1, 14)))
FRAMED = Firm(
    products=(
        Product("Desk", 200, 60, max_sales=20, usage={"Shop": 2}, components=(Component("Frame", 2),)),
        Product("Frame", cost=10, usage={"Shop": 0.25}, fixed_cost=150, buy_in_price=19),
    ),
    resources=(Resource("Shop", 100),),
)
SAWMILL = Firm(
    products=(
        Product("Plank", 20, 12, max_sales=100, usage={"Saw": 1}, components=(Component("Offcut", -2),)),
        Product("Offcut", 1, max_sales=30),
    ),
    resources=(Resource("Saw", 80),),
)


def ruled(firm, *rule):
    return firm.but(rules=(Rule("Policy", *rule),))


BY_HAND = {
    "bought in": (SHOP.with_product("Desk", buy_in_price=170), 1500 + 450 + 5 * 80 + 15 * 30),
    "bought, not made": (SHOP.with_product("Desk", buy_in_price=130), 1500 + 450 + 5 * 80 + 15 * 70),
    "most bought": (SHOP.with_product("Desk", buy_in_price=170, max_buy_in=5), 2500 + 5 * 30),
    "bought without a lot": (SHOP.with_product("Desk", buy_in_price=170, min_lot=21), 1950 + 20 * 30),
    "multiples": (SHOP.with_product("Desk", multiple=5), 1500 + 800 + 150),
    "set-up": (SHOP.with_product("Desk", set_ups={"Shop": 10}), 1500 + 800),
    "set-up too long": (SHOP.with_product("Desk", set_ups={"Shop": 30}), 1500 + 450),
    "priced set-up": (SHOP.with_product("Desk", set_ups={"Shop": 10}).with_resource("Shop", usage_cost=2), 2100),
    "priced overtime": (SHOP.with_resource("Shop", usage_cost=6, extra_cost=10), 3100 - 130 * 6 - 30 * 10),
    "priced, no end": (SHOP.with_resource("Shop", capacity=None, usage_cost=16), 20 * 16 + 50 * 14),
    "routes": (ROUTED, 1500 + 10 * 50 + 7.5 * 80),
    "route fixed cost": (ROUTED.with_row("Desk / Machine", fixed_cost=101), 2500),
    "route set-up": (ROUTED.with_row("Desk / Machine", set_ups={"Shop": 2}), 2600 - 2 * 20),
    "multiples by route": (ROUTED.with_product("Desk", multiple=4), 1500 + 8 * 50 + 8 * 80 + 2 * 15),
    "lot over both routes": (ROUTED.with_product("Desk", min_lot=17), 2600),
    "tier on routes": (ROUTED.with_product("Desk", tiers=(Tier(10, cost=119),)), 2600 + 7.5),
    "rule on a route": (ruled(ROUTED, "Machine", "units", "at most", 4), 2500 + 4 * 10),
    "no route run": (ruled(ROUTED, "Desk / Hand", "products", "at most", 0), 1500 + 500 + 450),
    "markets": (TRADING, 30 * 30 + 17.5 * 80),
    "orders in a market": (TRADING.with_row("Shelf / Export", min_sales=10), 2300 - 10 * 2),
    "limit on the total": (TRADING.with_product("Shelf", max_sales=10), 300 + 1600 + 150),
    "revenue of a market": (ruled(TRADING, "Export", "revenue", "at least", 800), 2300 - 10 * 2),
    "contribution of a market": (ruled(TRADING, "Export", "contribution", "at least", 180), 2300 - 10 * 2),
    "not counted twice": (ruled(TRADING, "Shelf; Home", "units", "at most", 10), 300 + 1600 + 150),
    "market not served": (ruled(TRADING, "Home", "on sale", "at most", 0), 1600 + 20 * 18),
    "part made": (FRAMED, 20 * 140 - 40 * 10 - 150),
    "part bought": (FRAMED.with_product("Frame", fixed_cost=400), 20 * 140 - 40 * 19),
    "rule on a part": (ruled(FRAMED, "Frame", "units", "at most", 20), 10 * 140 - 20 * 10 - 150),
    "All is what is sold": (ruled(FRAMED, "All", "units", "at most", 20), 2250),
    "by-product": (SAWMILL, 80 * 8 + 30),
}


@pytest.mark.parametrize(("firm", "profit"), BY_HAND.values(), ids=BY_HAND)
def test_the_oracle_finds_the_profit_worked_out_by_hand(firm, profit):
    assert best(firm).profit == pytest.approx(profit)


CHANGED_BY_HAND = {
    "add reaches a route's own cost": (
        ROUTED,
        Change("Desk", "Variable cost", "add", 5),
        ROUTED.with_product("Desk", cost=125).with_row("Desk / Machine", cost=155),
    ),
    "set does not": (ROUTED, Change("Desk", "Variable cost", "set", 5), ROUTED.with_product("Desk", cost=5)),
    "from the inherited cost": (
        ROUTED,
        Change("Hand", "Variable cost", "multiply", 2),
        ROUTED.with_row("Desk / Hand", cost=240),
    ),
    "usage stays on the routes": (
        ROUTED,
        Change("Desk", "Shop", "add", 1),
        ROUTED.with_row("Desk / Hand", usage={"Shop": 5}).with_row("Desk / Machine", usage={"Shop": 3}),
    ),
    "a Field of routes": (
        ROUTED,
        Change("All", "Max units", "add", 1),
        ROUTED.with_row("Desk / Machine", max_units=11),
    ),
    "multiply reaches a market's own price": (
        TRADING,
        Change("Shelf", "Price", "multiply", 2),
        TRADING.with_product("Shelf", price=140).with_row("Shelf / Export", price=160),
    ),
    "All skips a part": (FRAMED, Change("All", "Price", "set", 9), FRAMED.with_product("Desk", price=9)),
    "an amount": (
        FRAMED,
        Change("Desk / Frame", "Amount", "add", 1),
        FRAMED.with_product("Desk", components=(Component("Frame", 3),)),
    ),
}


@pytest.mark.parametrize(("firm", "change", "expected"), CHANGED_BY_HAND.values(), ids=CHANGED_BY_HAND)
def test_a_change_reaches_the_cells_that_it_should(firm, change, expected):
    assert firm.changed(change) == expected


def test_a_product_bears_its_parts_at_their_average_cost():
    plan = Plan(made=({"Desk": 20, "Frame": 30},), sold=({"Desk": 20, "Frame": 0},), bought=({"Frame": 10},))
    costing = Costing(FRAMED, plan)
    assert costing.unit_cost("Frame") == pytest.approx((300 + 190) / 40)
    assert costing.unit_cost("Desk") == pytest.approx(60 + 2 * 12.25)
    assert costing.contribution("Frame", 0) == pytest.approx(0)
    assert costing.contribution("Desk", 0) == pytest.approx(20 * (200 - 84.5))


def test_a_unit_cost_depends_on_the_plan_through_a_part_with_two_ways_in():
    assert depends_on_the_plan(FRAMED, "Desk")
    assert not depends_on_the_plan(FRAMED.with_product("Frame", buy_in_price=None), "Desk")


def test_a_bought_row_is_stocked_at_its_moving_average():
    firm = Firm(
        products=(Product("Plank", 20, buy_in_price=10, opening_stock=10),),
        periods={"May": (), "June": (Change("Plank", "Buy-in price", "set", 16),)},
    )
    made = ({"Plank": 0},) * 2
    account = price(firm, Plan(made, sold=({"Plank": 5}, {"Plank": 22}), bought=({"Plank": 10},) * 2))
    # June has 15 at 10 and 10 at 16, which is 12.4 each. It leaves 3.
    assert account.stock_change == pytest.approx(3 * 12.4 - 10 * 10)


def test_pricing_names_each_broken_limit_of_supply():
    firm = ROUTED.with_product("Desk", multiple=4, buy_in_price=170, max_buy_in=1)
    made = {"Desk": 13, "Desk / Hand": 1, "Desk / Machine": 12, "Shelf": 5, "Bench": 0}
    plan = Plan((made,), ({"Desk": 15, "Shelf": 4, "Bench": 0},), bought=({"Desk": 2},), wasted=({"Shelf": 1},))
    assert set(price(firm, plan).breaches) == {
        Breach("Made in multiples of", "Desk / Hand"),
        Breach("Max units", "Desk / Machine"),
        Breach("Max buy-in", "Desk"),
        Breach("Balance", "Shelf"),
    }
