"""A first try at buying, routes, components or markets is told the mend that fits it."""

import pytest
from sawmill import lines, plus, sawmill
from support import errors_of, problem_of
from workshop import profit, read, refusal, told, workshop

MARKETS = ["Product", "Market", "Price", "Max sales"]
COMPONENTS = ["Product", "Component", "Amount"]
TWO_SHOPS = [["Resource", "Capacity"], ["Shop", 100], ["Old shop", 50]]


@pytest.mark.parametrize(
    ("markets", "is_doubtful"),
    [
        ([["Export", 220, 5]], True),
        ([["Export", 220, None]], True),
        ([["Export", None, 5]], True),
        ([["Export", 220, 5], ["Contract", 180, 5]], True),
        ([["Home", None, None]], False),
        ([["Home", 200, 20]], False),
        ([["Home", None, 5], ["Export", 220, 5]], False),
        ([["Home", 210, 15], ["Export", 220, 15]], False),
    ],
)
def test_a_usual_market_that_seems_forgotten_gets_a_warning(markets, is_doubtful):
    problem = problem_of(workshop(Markets=[MARKETS, *(["Desk", *market] for market in markets)]))
    assert told(problem) == [("lone_market", "Markets!B2")] * is_doubtful


def test_a_lone_market_that_has_the_only_price_is_sound():
    assert told(problem_of(workshop(("Price", None, 70, 40), Markets=[MARKETS, ["Desk", "Export", 220, 5]]))) == []


@pytest.mark.parametrize(
    ("new", "old", "is_doubtful"),
    [
        ([None, None, None], [None, None, 5], True),
        ([None, None, 0], [None, None, 5], True),
        ([120, None, None], [130, None, 5], True),
        ([None, None, None], [110, None, 5], True),
        ([None, None, 0], [110, None, 5], False),
        ([130, None, None], [None, None, 5], False),
        ([None, 10, None], [None, None, 5], False),
        ([None, None, 1], [None, None, 5], False),
    ],
)
def test_usage_that_stayed_on_products_gets_a_warning_at_the_usual_route(new, old, is_doubtful):
    routes = [
        ["Product", "Route", "Variable cost", "Max units", "Old shop"],
        ["Desk", "New", *new],
        ["Desk", "Old", *old],
    ]
    problem = problem_of(workshop(Resources=TWO_SHOPS, Routes=routes))
    assert told(problem) == [("shared_usage", "Routes!B2")] * is_doubtful


def bakery(name="Flour", unit=None, price=4, most=None, heading="Max buy-in"):
    products = [
        ["Product", "Unit", "Price", "Variable cost", "Max sales", "Buy-in price", heading],
        ["Pie", "each", 10, 2, 600, None, None],
        [name, unit, None, None, None, price, most],
    ]
    return {"Products": products, "Components": [["Product", "Component", "Amount (g)"], ["Pie", name, 500]]}


@pytest.mark.parametrize(
    "sheets",
    [
        bakery(name="Flour (kg)", most=100),
        bakery(name="Flour [t]", price=4000, most=0.1),
        bakery(name="Flour (t)", unit="kg", most=100),
        bakery(unit="kg", most="100 kg"),
        bakery(unit="kg", most=100, heading="Max buy-in (kg)"),
        bakery(unit="t", price=4000, most="0.1 t"),
    ],
)
def test_a_unit_in_a_name_or_beside_it_is_that_of_the_row(sheets):
    problem = read(sheets)
    assert told(problem) == []
    assert profit(problem) == 200 * (10 - 2 - 2)  # 100 kg make 200 pies


def test_a_heading_for_the_materials_holds_for_one_that_leaves_it_blank():
    sheets = bakery(heading="Max buy-in (kg)")
    sheets["Products"].append(["Sugar", None, None, None, None, 1, 50])
    sheets["Components"].append(["Pie", "Sugar", 100])
    assert lines(read(sheets)) == [("Pie", "Flour", 0.5), ("Pie", "Sugar", 0.1)]


@pytest.mark.parametrize("name", ["Flour (L)", "Flour (25 kg)", "Flour (white)"])
def test_a_size_or_a_kind_in_a_name_is_no_unit(name):
    assert told(read(bakery(name=name))) == [("unit_assumed", "Components!C1")]


@pytest.mark.parametrize(("named", "cell"), [({"unit": "t"}, "B3"), ({"name": "Flour (t)"}, "A3")])
def test_a_figure_in_another_unit_than_its_row_is_named(named, cell):
    problem = read(bakery(price=4000, most="300 kg", **named))
    assert told(problem) == [("unit_assumed", f"Products!{cell}")]
    assert "is counted in “kg”, as G3 says, and not in “t”" in problem.messages[0].text


@pytest.mark.parametrize(
    ("name", "rows", "advice"),
    [
        (
            "Components",
            [COMPONENTS, ["Desk", "Oak", 4], ["Shelf", "Glue", 1]],
            "“Oak” and “Glue”. If it should count, give",
        ),
        ("Components", [COMPONENTS, ["Desk", "Shelf (oak)", 4]], "such as “Shelf”"),
        ("Markets", [MARKETS, ["All", "Shop", 9, 9]], "a line of its own"),
        ("Markets", [MARKETS, ["Sofa", "Shop", 9, 9]], "lacks “Sofa”"),
        ("Markets", [MARKETS, ["Desk", None, 9, 9]], "fill in Product and Market"),
        ("Channels", [["Product", "Channel", "Price"], ["Desk", "Shop", 9]], "name it “Markets”, and head"),
        ("Bill of materials", [COMPONENTS, ["Desk", "Shelf", 4]], "name it “Components”."),
    ],
)
def test_a_sheet_that_is_left_alone_is_told_what_it_lacks(name, rows, advice):
    problem = read(workshop(**{name: rows}))
    (warning,) = problem.messages
    assert (problem.has_chain, warning.level, warning.code) == (False, "warning", "own_sheet")
    assert advice in warning.text


@pytest.mark.parametrize(
    "rows", [[], [["Channel", "Manager"], ["Shop", "Ana"]], [["Product", "Channel", "Visits"], ["Desk", "Shop", 9]]]
)
def test_channels_without_our_figures_get_no_warning(rows):
    assert told(read(workshop(Channels=rows))) == []


@pytest.mark.parametrize(
    ("sheet", "headings", "advice"),
    [
        (
            "Products",
            ["Batch size", "Multiples of", "Made in batches of", "Made in multiple of", "Tamanho do lote"],
            "just “Made in multiples of”",
        ),
        (
            "Products",
            ["Bought-in price", "Outsource price", "Subcontract cost", "Custo terceirizado"],
            "just “Buy-in price”",
        ),
        ("Products", ["Max purchase", "Supplier limit"], "just “Max buy-in”"),
        ("Products", ["Timber", "Timber (kg)"], "list them on Components"),
        ("Products", ["Cost to serve"], "belongs on the Markets sheet"),
        ("Products", ["Batch weight"], "list it on Resources"),
        ("Routes", ["Made in multiples of", "Min lot", "Buy-in price"], "belongs on the Products sheet"),
        ("Routes", ["Batch size"], "belongs on Products"),
        ("Routes", ["Max output", "Capacity"], "just “Max units”"),
        ("Routes", ["Timber"], "list them on Components"),
        ("Markets", ["Listing cost"], "belongs on the Products sheet"),
        ("Markets", ["Variable cost"], "Cost to serve"),
    ],
)
def test_numbers_that_are_left_out_are_shown_where_they_count(sheet, headings, advice):
    for heading in headings:
        (warning,) = problem_of(sawmill((sheet, 2, heading, 7))).messages
        assert (warning.code, advice in warning.text) == ("left_out", True), heading


@pytest.mark.parametrize(
    ("sheets", "advice"),
    [
        (sawmill(("Components", 4, "Amount", 2)), "make its Amount on Components negative"),
        (sawmill(Components=plus("Components", ["Desk", "Saw", 1])), "It is a resource"),
        (sawmill(Markets=plus("Markets", ["All", "Shop"])), "a line of its own"),
        (sawmill(("Markets", 2, "Cost to serve", "30%")), "under Cost % of price"),
        (sawmill(("Products", 6, "Price", -1)), "add that to the Variable cost"),
    ],
)
def test_an_error_offers_the_likeliest_mend(sheets, advice):
    assert advice in refusal(sheets).text


def with_directions(*words, amount):
    cells = [("Components", row, "In/Out", word) for row, word in enumerate(words, 2)]
    return sawmill(*cells, ("Components", 4, "Amount", amount), ("Products", 6, "Buy-in price", 2))


def test_in_and_out_are_no_units():
    assert told(problem_of(with_directions("in", "in", "out", amount=-2))) == []


@pytest.mark.parametrize("word", ["out", "By-product", "Saída"])
def test_an_output_with_no_minus_gets_a_warning(word):
    assert told(problem_of(with_directions(None, None, word, amount=2))) == [("left_out", "Components!C4")]


@pytest.mark.parametrize("word", ["-", "n/a", "N.A.", "no", "None", "não"])
def test_a_row_may_say_in_words_that_it_is_not_bought(word):
    problem = problem_of(workshop(("Buy-in price", 150, word, None), ("Made in multiples of", 5, word, None)))
    assert (problem.roles.is_bought.tolist(), told(problem)) == ([True, False, False], [])


def test_yes_is_no_buy_in_price():
    assert errors_of(workshop(("Buy-in price", 150, "yes", None))) == [("not_a_number", "Products!F3")]


def test_two_rows_for_two_suppliers_are_sent_to_routes():
    assert "a route for each" in refusal(sawmill(Products=plus("Products", ["Timber", None, None, 4]))).text
    assert "route" not in refusal(sawmill(Products=plus("Products", ["Timber", None, 4]))).text


def test_a_materials_price_under_variable_cost_is_sent_to_buy_in_price():
    cells = [
        ("Products", 5, "Buy-in price", None),
        ("Products", 5, "Variable cost", 3),
        ("Products", 5, "Max buy-in", 9),
    ]
    (warning,) = [message for message in problem_of(sawmill(*cells)).messages if message.code == "no_effect"]
    assert "move its Variable cost to Buy-in price" in warning.text


def test_a_resource_named_as_a_material_is_sent_to_max_buy_in():
    (warning,) = problem_of(sawmill(Resources=plus("Resources", ["Timber", 50]))).messages
    assert "use Max buy-in" in warning.text


def from_suppliers(pies, *routes):
    """Each pie earns 8 before its half kilogram of flour."""
    return {
        "Products": [["Product", "Price", "Variable cost", "Max sales"], ["Pie", 10, 2, pies], ["Flour", *[None] * 3]],
        "Components": [COMPONENTS, ["Pie", "Flour", 0.5]],
        "Routes": [
            ["Product", "Route", "Variable cost", "Max units", "Route fixed cost"],
            *(["Flour", *route] for route in routes),
        ],
    }


DISCOUNT = (["List", 4, None, None], ["Bulk", 3, None, 100])
DOCUMENTED = {
    "two suppliers": (from_suppliers(600, ["Mill", 4, 100, None], ["Dealer", 5, None, None]), 4800 - 400 - 200 * 5),
    "discount reached": (from_suppliers(600, *DISCOUNT), 4800 - 400 - 200 * 3),
    "discount not reached": (from_suppliers(100, *DISCOUNT), 800 - 50 * 4),
    # The 12.5 desks of the workshop give off 37.5, of which 30 are sold.
    "packing a by-product": (
        workshop(
            Products=[*workshop()["Products"], ["Offcut", 4, None, 30, None]],
            Components=[COMPONENTS, ["Desk", "Offcut", -3]],
            Markets=[["Product", "Market", "Cost to serve"], ["Offcut", "Yard", 1]],
        ),
        2500 + 30 * (4 - 1),
    ),
}


@pytest.mark.parametrize(("sheets", "wanted"), DOCUMENTED.values(), ids=DOCUMENTED)
def test_the_way_that_the_docs_give_works_without_a_warning(sheets, wanted):
    problem = read(sheets)
    assert (told(problem), profit(problem)) == ([], wanted)
