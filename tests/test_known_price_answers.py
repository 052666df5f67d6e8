"""Problems in which prices are chosen. Each test names the source of its data, or works its answer by hand."""

import pytest
from pytest import approx
from support import answer, named, rows_of, settings, without_explaining

CENT = 0.005
TENTH_OF_A_CENT = 0.0005
# The demand is 200 − 2 × price, which ends at 100. A lamp takes an hour.
LAMP = {
    "Product": "Lamp",
    "Price": 50,
    "Variable cost": 20,
    "Max sales": 100,
    "Shop": 1,
    "Elasticity": 1,
    "Min price": 10,
    "Max price": 90,
}
NO_LINE = {"Elasticity": None, "Min price": None, "Max price": None}
RULES = ["Rule", "Applies to", "Measure", "Direction", "Value"]
CHANGES = ["Applies to", "Field", "How"]


@pytest.fixture(params=["cbc", "highs"])
def solve(request):
    return lambda sheets: answer(sheets, solver=request.param)


def lamps(cells=(), hours=1000, **sheets):
    return {
        "Products": rows_of([LAMP | dict(cells)]),
        "Resources": [["Resource", "Capacity"], ["Shop", hours]],
        **sheets,
    }


def points(*offers):
    return {"Price points": [["Product", "Price", "Max sales"], *(["Lamp", *offer] for offer in offers)]}


def assert_sells(record, units, price):
    assert record["quantity"] == approx(units, abs=CENT)
    assert record["price"] == approx(price, abs=TENTH_OF_A_CENT)


def assert_plan(found, units, price, profit):
    """For the first product."""
    assert found["status"] == "optimal"
    assert_sells(found["products"][0], units, price)
    assert found["totals"]["profit"] == approx(profit, abs=CENT)


def rollers(capacity):
    """Chopra and Meindl, Supply Chain Management, pricing to several segments: 5,000 − 20p and 5,000 − 40p."""
    return {
        "Products": [["Product", "Variable cost", "Line"], ["Roller", 10, 1]],
        "Resources": [["Resource", "Capacity"], ["Line", capacity]],
        "Markets": [
            ["Product", "Market", "Price", "Max sales", "Elasticity", "Min price", "Max price"],
            ["Roller", "First", 125, 2500, 1, 10, 240],
            ["Roller", "Second", 100, 1000, 4, 10, 120],
        ],
    }


def test_chopra_and_meindl_price_two_segments_apart(solve):
    found = solve(rollers(99_999))
    assert_sells(found["markets"][0], 2400, 130)
    assert_sells(found["markets"][1], 2300, 67.5)
    assert found["totals"]["profit"] == approx(420_250, abs=CENT)


def test_two_segments_short_of_capacity_both_pay_half_its_shadow_price(solve):
    # By hand: a shadow price of s takes 10s and 20s off the 4,700 units, so s is 700 ÷ 30.
    shadow_price = 70 / 3
    found = solve(rollers(4000))
    assert_sells(found["markets"][0], 2400 - 10 * shadow_price, 130 + shadow_price / 2)
    assert_sells(found["markets"][1], 2300 - 20 * shadow_price, 67.5 + shadow_price / 2)
    assert found["totals"]["profit"] == approx(420_250 - 700 * shadow_price / 2, abs=CENT)
    assert found["resources"][0]["shadow_price"] == approx(shadow_price, abs=TENTH_OF_A_CENT)


def test_ampl_colaboratory_demand_elasticity_takes_the_best_of_ten_points(solve):
    offers = [(7, 3), (5, 5), (4, 7), (3.8, 9), (4, 11), (3, 13), (1, 15), (0.5, 17), (0, 19)]
    products = [["Product", "Price", "Variable cost", "Max sales"], ["Lamp", 10, 2, 1]]
    assert_plan(solve({"Products": products, **points(*offers)}), units=11, price=4, profit=22)


def test_desks_short_of_hours_sell_at_their_highest_price_to_fewer_than_would_buy(solve):
    # By hand: at 220 an hour earns 25 on desks, between the 30 of shelves and the 15 of benches. 18 would sell.
    products = [
        ["Product", "Price", "Variable cost", "Max sales", "Shop", "Elasticity", "Min price", "Max price"],
        ["Desk", 200, 120, 20, 4, 1, "-10%", "+10%"],
        ["Shelf", 70, 40, 50, 1, None, None, None],
        ["Bench", 40, 25, 30, 1, None, None, None],
    ]
    found = solve({"Products": products, "Resources": [["Resource", "Capacity"], ["Shop", 100]]})
    assert_plan(found, units=12.5, price=220, profit=2750)


# The workbook, and the units, the price and the profit.
BY_HAND = {
    "halfway from the cost to the end of demand": (lamps(), 80, 60, 80 * 40),
    "the sign of Elasticity is ignored": (lamps({"Elasticity": -1}), 80, 60, 80 * 40),
    "commission makes a cost of 20 weigh as 25": (lamps({"Cost % of price": 0.2}), 75, 62.5, 75 * 30),
    "at Max price": (lamps({"Max price": 55}), 90, 55, 90 * 35),
    "at Min price, which is above today's": (lamps({"Min price": 70}), 60, 70, 60 * 50),
    "at a Max price that is a percentage": (lamps({"Max price": "4%"}), 96, 52, 96 * 32),
    "one price that is not today's": (lamps({"Min price": 40, "Max price": 40}), 120, 40, 120 * 20),
    "held at today's": (lamps({"Min price": "0%", "Max price": "0%"}), 100, 50, 100 * 30),
    "Elasticity alone": (lamps(NO_LINE | {"Elasticity": 1}), 100, 50, 100 * 30),
    "short of hours": (lamps(hours=50), 50, 75, 50 * 55),
    "so short of hours that buyers are turned away": (lamps(hours=10), 10, 90, 10 * 70),
    "orders above Max sales force a lower price": (lamps({"Min sales": 130}), 130, 35, 130 * 15),
    "79.3 would be best": (lamps({"Variable cost": 20.7, "Whole units": "yes"}), 79, 60.5, 79 * 39.8),
    "79.7 would be best": (lamps({"Variable cost": 20.3, "Whole units": "yes"}), 80, 60, 80 * 39.7),
    "batches of 25": (lamps({"Made in multiples of": 25}), 75, 62.5, 75 * 42.5),
    "a lot of 110": (lamps({"Min lot": 110}), 110, 45, 110 * 25),
    "a fixed cost that only the new price covers": (lamps({"Product fixed cost": 3199}), 80, 60, 1),
    "a fixed cost that no price covers": (lamps({"Product fixed cost": 3200.5}), 0, 90, 0),
    "Elasticity 0": (lamps({"Elasticity": 0}), 100, 90, 100 * 70),
    "demand ends before Max price": (lamps({"Max price": 500}), 80, 60, 80 * 40),
    "no price with demand covers the cost": (lamps({"Max price": 500, "Variable cost": 120}), 0, 500, 0),
    "no price allowed has demand": (lamps({"Min price": 110, "Max price": 120}), 0, 120, 0),
    "most revenue": (
        lamps({"Price": 40, "Max sales": 120, "Elasticity": 2 / 3}, Settings=settings(Objective="revenue")),
        100,
        50,
        3000,
    ),
    "most units": (lamps(Settings=settings(Objective="units")), 180, 10, 180 * -10),
    # Profit is 3,200 − (units − 80)² ÷ 2, and revenue 5,000 − (units − 100)² ÷ 2.
    "most units for a profit": (lamps(Settings=settings(Objective="units", Minimum_profit=2400)), 120, 40, 2400),
    "most revenue for a profit": (lamps(Settings=settings(Objective="revenue", Minimum_profit=3150)), 90, 55, 3150),
    "a floor on revenue": (lamps(Rules=[RULES, ["Loan", "All", "revenue", "at least", 4950]]), 90, 55, 3150),
    "a point that earns more": (lamps(NO_LINE, **points((60, 80), (70, 50))), 80, 60, 80 * 40),
    "today's is the best point": (lamps(NO_LINE, **points((60, 70), (40, 140))), 100, 50, 100 * 30),
    "a dearer point when hours are short": (lamps(NO_LINE, 45, **points((60, 80), (70, 50))), 45, 70, 45 * 50),
    "a point that meets the orders": (lamps(NO_LINE | {"Min sales": 110}, **points((40, 140))), 140, 40, 140 * 20),
    "no point pays": (lamps(NO_LINE | {"Variable cost": 80}, **points((60, 80))), 0, 50, 0),
}


@pytest.mark.parametrize(("sheets", "units", "price", "profit"), BY_HAND.values(), ids=BY_HAND)
def test_one_product_is_priced_as_by_hand(solve, sheets, units, price, profit):
    with without_explaining():
        assert_plan(solve(sheets), units, price, profit)


@pytest.mark.parametrize(
    "sheets",
    [
        lamps(Settings=settings(Objective="units", Minimum_profit=3200.5)),
        lamps(Rules=[RULES, ["Loan", "All", "revenue", "at least", 5000.5]]),
    ],
    ids=["profit", "revenue"],
)
def test_a_floor_just_above_the_top_of_the_curve_leaves_no_plan(solve, sheets):
    assert solve(sheets)["status"] == "infeasible"


def test_prices_in_two_periods_differ_by_half_the_holding_cost(solve):
    # June's demand is 400 − 4 × price. An hour in May is worth s and in June s + 6, so 80 − s + 2 × (74 − s) = 180.
    seasons = [[*CHANGES, "May", "June"], ["Lamp", "Max sales", "multiply", 1, 2]]
    found = solve(lamps({"Holding cost": 6}, hours=90, Periods=seasons))
    may, june = (period["products"][0] for period in found["periods"])
    assert_sells(may, 64, 68)
    assert_sells(june, 116, 71)
    assert found["totals"]["profit"] == approx(64 * 48 + 116 * 51 - 26 * 6, abs=CENT)


def test_a_market_keeps_the_line_of_products_about_its_own_price(solve):
    # Abroad the demand is 100 − price ÷ 2, and 10% on 100 stops short of the best price, 115.
    markets = [
        ["Product", "Market", "Price", "Max sales", "Cost to serve", "Max price"],
        ["Lamp", "Home", None, 100, None, 90],
        ["Lamp", "Abroad", 100, 50, 10, None],
    ]
    found = solve(lamps({"Max sales": None, "Max price": "10%"}, Markets=markets))
    assert_sells(found["markets"][0], 80, 60)
    assert_sells(found["markets"][1], 45, 110)
    assert found["totals"]["profit"] == approx(80 * 40 + 45 * 80, abs=CENT)


def test_break_even_holds_the_new_price_and_current_sales_the_old(solve):
    found = solve(lamps({"Current sales": 90}, Settings=settings(Fixed_costs=1000)))
    assert found["break_even"]["units"] == approx(1000 / 40, abs=CENT)
    assert found["current"]["profit"] == approx(90 * 30 - 1000)


def test_current_sales_do_not_fit_orders_that_only_a_lower_price_sells(solve):
    markets = [
        ["Product", "Market", "Min sales", "Max sales"],
        ["Lamp", "Home", 130, 100],
        ["Lamp", "Abroad", None, 100],
    ]
    found = solve(lamps({"Max sales": None, "Current sales": 150}, Markets=markets))
    assert found["totals"]["profit"] == approx(130 * 15 + 80 * 40, abs=CENT)
    assert not found["current"]["feasible"]
    assert found["current"]["profit"] == approx(150 * 30)


def test_a_kept_plan_holds_its_price_and_a_new_plan_does_not(solve):
    # In the slump the line goes through 40 and 100: the demand is 200 − 2.5 × price.
    scenarios = [[*CHANGES, "Slump"], ["Lamp", "Price", "set", 40]]
    slump = named(solve(lamps(Scenarios=scenarios))["scenarios"])["Slump"]
    assert slump["totals"]["profit"] == approx(75 * (50 - 20), abs=CENT)
    assert slump["kept_profit"] == approx(50 * 60 - 80 * 20, abs=CENT)
