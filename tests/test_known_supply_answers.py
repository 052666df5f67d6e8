"""Problems of making, buying and selling. Each test names the source of its data, or works its answer by hand."""

import pytest
from pytest import approx
from support import answer, errors_of, named, quantities

COMPONENTS = ["Product", "Component", "Amount"]


@pytest.fixture(params=["cbc", "highs"])
def solve(request):
    return lambda sheets: answer(sheets, solver=request.param)


def limits(**capacities):
    return [["Resource", "Capacity"], *map(list, capacities.items())]


def figures(records, key):
    return {record["name"]: record[key] for record in records}


def joinery(heading, for_desks):
    """Three products, and one more column that only desks fill in. An hour earns 20, 30 and 15 on them."""
    products = [
        ["Product", "Price", "Variable cost", "Max sales", "Shop", heading],
        ["Desk", 200, 120, 20, 4, for_desks],
        ["Shelf", 70, 40, 50, 1, None],
        ["Bench", 40, 25, 30, 1, None],
    ]
    return {"Products": products, "Resources": limits(Shop=100)}


def test_ibm_docplex_pasta_production_buys_what_it_has_no_flour_for(solve):
    products = [
        ["Product", "Price", "Variable cost", "Buy-in price", "Min sales", "Max sales", "Flour", "Eggs"],
        ["Kluski", 0, 0.6, 0.8, 100, 100, 0.5, 0.2],
        ["Capellini", 0, 0.8, 0.9, 200, 200, 0.4, 0.4],
        ["Fettucine", 0, 0.3, 0.4, 300, 300, 0.3, 0.6],
    ]
    found = solve({"Products": products, "Resources": limits(Flour=20, Eggs=40)})
    assert found["totals"]["profit"] == approx(-372)
    assert figures(found["products"], "made") == approx({"Kluski": 40, "Capellini": 0, "Fettucine": 0})
    assert figures(found["products"], "bought") == approx({"Kluski": 60, "Capellini": 200, "Fettucine": 300})


def test_acca_f5_june_2012_robber_co_makes_the_keypads_and_buys_some_screens(solve):
    products = [
        ["Product", "Price", "Variable cost", "Buy-in price", "Min sales", "Max sales", "Labour"],
        ["Panel", 0, 0, None, 100_000, 100_000, None],
        ["Keypad", None, 2.89375, 4.1, None, None, 0.5],
        ["Screen", None, 2.604, 4.3, None, None, 0.75],
    ]
    components = [COMPONENTS, ["Panel", "Keypad", 1], ["Panel", "Screen", 1]]
    found = solve({"Products": products, "Resources": limits(Labour=100_000), "Components": components})
    assert figures(found["products"], "bought") == approx({"Panel": 0, "Keypad": 0, "Screen": 100_000 / 3})
    assert figures(found["products"], "used") == approx({"Panel": 0, "Keypad": 100_000, "Screen": 100_000})
    # The source gives the plan. Its cost is summed here.
    unit_cost = 2.89375 + 2.604 * 2 / 3 + 4.3 / 3
    assert named(found["products"])["Panel"]["unit_cost"] == approx(unit_cost)
    assert found["totals"]["profit"] == approx(-100_000 * unit_cost)


def test_postek_hands_on_optimization_section_1_1_pays_for_resources_as_they_are_used(solve):
    products = [
        ["Product", "Price", "Max sales", "Material", "Labour A", "Labour B"],
        ["U", 270, 40, 10, 1, 2],
        ["V", 210, None, 9, 1, 1],
    ]
    resources = [
        ["Resource", "Capacity", "Usage cost"],
        ["Material", None, 10],
        ["Labour A", 80, 50],
        ["Labour B", 100, 40],
    ]
    found = solve({"Products": products, "Resources": resources})
    assert quantities(found) == approx({"U": 20, "V": 60})
    assert figures(found["products"], "unit_cost") == approx({"U": 230, "V": 180})
    assert found["totals"]["profit"] == approx(2600)
    assert found["totals"]["variable_cost"] == approx(15_400)
    assert named(found["resources"])["Labour A"]["shadow_price"] == approx(20)


def test_hillier_better_products_splits_a_product_between_plants(solve):
    orders = {"P1": 20, "P2": 30, "P3": 30, "P4": 40}
    costs = {
        "North": {"P1": 41, "P2": 27, "P3": 28, "P4": 24},
        "South": {"P1": 40, "P2": 29, "P4": 23},
        "West": {"P1": 37, "P2": 30, "P3": 27, "P4": 21},
    }
    products = [["Product", "Price", "Min sales", "Max sales"]]
    products += [[name, 0, units, units] for name, units in orders.items()]
    routes = [["Product", "Route", "Variable cost", *costs]]
    for plant, plant_costs in costs.items():
        usage = [1 if other == plant else None for other in costs]
        routes += [[name, f"At {plant}", cost, *usage] for name, cost in plant_costs.items()]

    found = solve({"Products": products, "Resources": limits(North=75, South=75, West=45), "Routes": routes})
    assert found["totals"]["profit"] == approx(-3260)
    run = {name: made for name, made in figures(found["routes"], "made").items() if made}
    assert run == approx(
        {"P1 / At West": 20, "P2 / At North": 30, "P3 / At North": 30, "P4 / At South": 15, "P4 / At West": 25}
    )


def test_winston_rylon_processes_some_of_one_joint_product_further(solve):
    products = [
        ["Product", "Price", "Variable cost", "Buy-in price", "Max buy-in", "Lab"],
        ["Brute", 7, None, None, None, None],
        ["Chanelle", 6, None, None, None, None],
        ["Luxury Brute", 18, 4, None, None, 3],
        ["Luxury Chanelle", 14, 4, None, None, 2],
        ["Splitting", None, 0, None, None, 1],
        ["Raw material", None, None, 3, 4000, None],
    ]
    components = [
        COMPONENTS,
        ["Splitting", "Raw material", 1],
        ["Splitting", "Brute", -3],
        ["Splitting", "Chanelle", -4],
        ["Luxury Brute", "Brute", 1],
        ["Luxury Chanelle", "Chanelle", 1],
    ]
    found = solve({"Products": products, "Resources": limits(Lab=6000), "Components": components})
    assert found["totals"]["profit"] == approx(172_666.67, abs=0.01)
    assert list(quantities(found).values()) == approx([11_333.33, 16_000, 666.67, 0, 0, 0], abs=0.01)
    assert named(found["products"])["Raw material"]["bought"] == approx(4000)


def test_a_cima_limiting_factor_question_serves_its_contract_first(solve):
    """The limits are inferred from the worked answer."""
    products = [["Product", "Variable cost", "Material"], ["W", 61, 4], ["R", 92, 6], ["X", 106, 5]]
    markets = [["Product", "Market", "Price", "Min sales", "Max sales"]]
    for name, price, demand in (("W", 90, 500), ("R", 126, 800), ("X", 150, 1600)):
        markets.append([name, "Contract", price - 10, 400, 400])
        markets.append([name, "Others", price, None, demand])
    found = solve({"Products": products, "Resources": limits(Material=17_500), "Markets": markets})
    assert found["totals"]["profit"] == approx(124_200)
    assert [market["quantity"] for market in found["markets"]] == approx([400, 500, 400, 250, 400, 1600])
    assert quantities(found) == approx({"W": 900, "R": 650, "X": 2000})


def test_fourer_ampl_steelt3_sells_from_one_stock_in_several_markets(solve):
    """The data are published. The profit was worked out apart from the source."""
    # By product and market: the price in each week, and the demand.
    weeks = {
        ("Bands", "East"): ([25, 26, 27, 27], [2000, 2000, 1500, 2000]),
        ("Bands", "North"): ([26.5, 27.5, 28, 28.5], [4000, 4000, 2500, 4500]),
        ("Coils", "East"): ([30, 35, 37, 39], [1000, 800, 1000, 1100]),
        ("Coils", "West"): ([29, 32, 33, 35], [2000, 1200, 2000, 2300]),
        ("Coils", "Export"): ([25, 25, 25, 28], [1000, 500, 500, 800]),
    }
    products = [
        ["Product", "Variable cost", "Opening stock", "Holding cost", "Mill"],
        ["Bands", 10, 10, 2.5, 1 / 200],
        ["Coils", 11, None, 3, 1 / 140],
    ]
    markets = [["Product", "Market", "Price", "Max sales"]]
    periods = [["Applies to", "Field", *"1234"], ["Mill", "Capacity", 40, 40, 32, 40]]
    for (product, market), (prices, demands) in weeks.items():
        markets.append([product, market, prices[0], demands[0]])
        periods.append([f"{product} / {market}", "Price", *prices])
        periods.append([f"{product} / {market}", "Max sales", *demands])
    found = solve({"Products": products, "Resources": limits(Mill=40), "Markets": markets, "Periods": periods})
    assert found["totals"]["profit"] == approx(514_521.71, abs=0.01)


def test_williams_food_manufacture_1_blends_oils_that_it_buys_ahead(solve):
    # By oil: whether it is a vegetable one, its hardness, and its price in each month.
    oils = {
        "VEG1": (True, 8.8, [110, 130, 110, 120, 100, 90]),
        "VEG2": (True, 6.1, [120, 130, 140, 110, 120, 100]),
        "OIL1": (False, 2.0, [130, 110, 130, 120, 150, 140]),
        "OIL2": (False, 4.2, [110, 90, 100, 120, 110, 80]),
        "OIL3": (False, 5.0, [115, 115, 95, 125, 105, 135]),
    }
    sheets = {
        "Products": [
            ["Product", "Price", "Buy-in price", "Opening stock", "Closing stock", "Holding cost"],
            ["Food", 150, None, None, None, None],
        ],
        "Resources": [
            ["Resource", "Capacity", "Direction"],
            ["Vegetable line", 200, None],
            ["Other line", 250, None],
            ["Hard enough", 0, "at least"],
            ["Soft enough", 0, "at most"],
        ],
        "Routes": [["Product", "Route", "Vegetable line", "Other line", "Hard enough", "Soft enough"]],
        "Components": [[*COMPONENTS, "Route"]],
        "Periods": [["Applies to", "Field", *"123456"]],
    }
    for oil, (is_vegetable, hardness, prices) in oils.items():
        route = f"From {oil}"
        sheets["Products"].append([oil, None, prices[0], 500, 500, 5])
        sheets["Routes"].append(["Food", route, int(is_vegetable), int(not is_vegetable), hardness - 3, hardness - 6])
        sheets["Components"].append(["Food", oil, 1, route])
        sheets["Periods"].append([oil, "Buy-in price", *prices])
    assert solve(sheets)["totals"]["profit"] == approx(107_842.59, abs=0.01)


def test_two_batches_of_desks_leave_hours_for_benches(solve):
    found = solve(joinery("Made in multiples of", 5))
    assert quantities(found) == approx({"Desk": 10, "Shelf": 50, "Bench": 10})
    assert found["totals"]["profit"] == approx(10 * 80 + 50 * 30 + 10 * 15)


def test_a_long_set_up_leaves_desks_out(solve):
    # After the shelves and the set-up, 20 hours would earn 400 on desks. The benches earn 450.
    found = solve(joinery("Shop set-up", 30))
    assert quantities(found) == approx({"Desk": 0, "Shelf": 50, "Bench": 30})
    assert found["totals"]["profit"] == approx(1500 + 450)


def test_a_part_that_is_never_sold_still_pays_its_fixed_cost(solve):
    products = [
        ["Product", "Price", "Variable cost", "Max sales", "Product fixed cost", "Buy-in price", "Shop"],
        ["Desk", 200, 60, 20, None, None, 2],
        ["Frame", None, 10, None, 150, 19, 0.25],
    ]
    found = solve(
        {"Products": products, "Resources": limits(Shop=100), "Components": [COMPONENTS, ["Desk", "Frame", 2]]}
    )
    # Forty frames cost 550 to make and 760 to buy.
    assert named(found["products"])["Frame"]["made"] == approx(40)
    assert found["totals"]["profit"] == approx(20 * 140 - 550)


def test_a_by_product_beyond_its_demand_is_waste(solve):
    products = [
        ["Product", "Price", "Variable cost", "Max sales", "Saw"],
        ["Plank", 20, 12, 100, 1],
        ["Offcut", 1, None, 30, None],
    ]
    components = [COMPONENTS, ["Plank", "Offcut", -2]]
    found = solve({"Products": products, "Resources": limits(Saw=80), "Components": components})
    assert named(found["products"])["Offcut"]["waste"] == approx(160 - 30)
    assert found["totals"]["profit"] == approx(80 * 8 + 30)


def test_a_circle_of_components_is_refused():
    products = [["Product", "Price", "Variable cost", "Max sales"], ["A", 10, 1, 5], ["B", None, 1, None]]
    ((_code, place),) = errors_of({"Products": products, "Components": [COMPONENTS, ["A", "B", 1], ["B", "A", 1]]})
    assert place.startswith("Components!")


def test_the_same_resource_on_a_product_and_on_its_routes_is_refused():
    routes = [["Product", "Route", "Shop"], ["Desk", "By hand", 6], ["Desk", "By machine", 3]]
    errors = errors_of(joinery("Min sales", None) | {"Routes": routes})
    assert "Routes!C2" in [place for _code, place in errors]
