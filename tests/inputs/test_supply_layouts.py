"""Routes, Components and Markets are read from files as people keep them, in any unit that converts."""

import csv
import math

import pytest
from sawmill import SAWMILL, entries, lines, plus, sawmill
from support import errors_of, problem_of
from workshop import read, told, workshop

import mixsheet

LINES = [("Desk", "Frame", 2), ("Frame", "Timber", 1.5), ("Shelf", "Offcut", -2)]
MARKET_HEADINGS = SAWMILL["Markets"][0]
PORTUGUESE = {
    "Product": "Produto",
    "Price": "Preço",
    "Variable cost": "Custo variável",
    "Buy-in price": "Preço de compra externa",
    "Max sales": "Venda máxima",
    "Resource": "Recurso",
    "Capacity": "Capacidade",
    "Unit": "Unidade",
    "Route": "Roteiro",
    "Component": "Componente",
    "Amount": "Quantidade",
    "Market": "Mercado",
    "Saw set-up": "Saw preparação",
}


def assert_is_the_sawmill(problem):
    assert problem.products.names == ("Desk", "Shelf", "Frame", "Timber", "Offcut")
    assert problem.routes.names == ("Frame / By hand", "Frame / By machine")
    assert problem.routes.cost_with(problem.products).tolist() == [10, 12]
    assert entries(problem.route_usage) == [(0, 1, 0.5), (1, 2, 0.25)]
    assert lines(problem) == LINES
    assert problem.markets.names == ("Desk / Home", "Desk / Export")
    assert problem.markets.price_with(problem.products).tolist() == [200, 220]
    assert problem.markets.max_sales.tolist() == [12, 15]


LAYOUTS = {
    "as it is": SAWMILL,
    "titles": {name: [[f"Our {name}"], [], *rows] for name, rows in SAWMILL.items()},
    "across": {name: [list(column) for column in zip(*rows)] for name, rows in SAWMILL.items()},
    "columns reversed": {name: [row[::-1] for row in rows] for name, rows in SAWMILL.items()},
    "numbered sheets": {f"{number}. {name}": rows for number, (name, rows) in enumerate(SAWMILL.items())},
    "product typed once": sawmill(("Routes", 3, "Product", None), ("Markets", 3, "Product", None)),
    "product on a row of its own": sawmill(
        Markets=[MARKET_HEADINGS, ["Desk"], [None, "Home", None, 12], [None, "Export", 220, 15]]
    ),
    "product only on its total": sawmill(
        Markets=[MARKET_HEADINGS, ["Desk", "Total", None, 27], [None, "Home", None, 12], [None, "Export", 220, 15]]
    ),
    "total": sawmill(Markets=plus("Markets", ["Total", None, None, 27])),
    "total of a product": sawmill(
        Markets=plus("Markets", ["Desk total", None, None, 27], ["Grand total", None, None, 27])
    ),
    "total under Market": sawmill(Markets=plus("Markets", [None, "Total", None, 27])),
    "total named after its product": sawmill(Markets=plus("Markets", ["Desk", "Desk total", None, 27])),
    "a dash for no route": sawmill(("Components", 2, "Route", "-")),
    "total without a name": sawmill(Markets=plus("Markets", [None, None, None, 27])),
    "notes": sawmill(
        ("Components", 2, "Comment", "from stock"),
        ("Routes", 2, "Note: speed", 7),
        Markets=plus("Markets", [], ["Note: export prices are provisional."]),
    ),
    "other spellings": sawmill(("Components", 2, "Component", " frame"), ("Markets", 3, "Product", "DESK")),
    "synonyms": sawmill(("Components", 1, "Amount", "Qty"), ("Markets", 1, "Max sales", "Demand")),
}


@pytest.mark.parametrize("sheets", LAYOUTS.values(), ids=LAYOUTS)
def test_each_layout_gives_the_same_firm(sheets):
    problem = read(sheets)
    assert_is_the_sawmill(problem)
    assert told(problem) == []


def test_a_merged_product_holds_for_each_of_its_rows():
    sheets = sawmill(("Markets", 3, "Product", None))
    assert_is_the_sawmill(read(sheets, edit=lambda book: book["Markets"].merge_cells("A2:A3")))


def test_a_folder_of_portuguese_csv_files_is_read(tmp_path):
    sheets = sawmill(("Routes", 2, "Saw set-up", 1.5))
    for name, rows in zip(("Produtos", "Recursos", "Roteiros", "Componentes", "Mercados"), sheets.values()):
        cells = [
            [PORTUGUESE.get(cell, str("" if cell is None else cell).replace(".", ",")) for cell in row] for row in rows
        ]
        with (tmp_path / f"{name}.csv").open("w", encoding="cp1252", newline="") as file:
            csv.writer(file, delimiter=";").writerows(cells)
    problem = mixsheet.read(tmp_path)
    assert_is_the_sawmill(problem)
    assert (problem.settings.language, entries(problem.route_set_ups)) == ("pt", [(0, 1, 1.5)])


def test_a_market_has_one_spelling_for_all_products():
    markets = problem_of(sawmill(Markets=plus("Markets", ["Shelf", "EXPORT"]))).markets
    assert markets.labels == ("Home", "Export", "Export")


def test_a_market_without_figures_below_a_gap_is_kept():
    sheets = sawmill(Markets=plus("Markets", [], [None, "Shop"]))
    assert read(sheets).markets.labels == ("Home", "Export", "Shop")


def test_a_row_that_is_named_elsewhere_is_no_note_and_no_sum():
    products = [
        ["Product", "Price", "Variable cost", "Max sales"],
        *(["A", 10, 1, 5], ["B", 20, 2, 7], ["C", 40, 4, 9], ["D", 70, 7, 21]),
        [],
        ["Cutting the sheets to size on the big saw"],
    ]
    components = [["Product", "Component", "Amount"], ["D", "A", 1], [products[-1][0], "B", -1]]
    assert read({"Products": products, "Components": components}).products.names[3:] == ("D", products[-1][0])


def test_products_may_be_only_a_list_of_names():
    routes = [["Product", "Route", "Variable cost"], ["Desk", 1, 120], ["Desk", 2, 130]]
    problem = read({"Products": [["Product"], ["Desk"]], "Routes": routes, "Markets": SAWMILL["Markets"][::2]})
    assert problem.standard.margin.tolist() == [220 - 120]


def test_a_component_with_a_number_for_a_name_is_no_sum():
    products = [["Product", "Price", "Variable cost"], ["Desk", 90, 1], [101, None, 1], [102, None, 1], [103, None, 1]]
    components = [["Product", "Component", "Amount"], ["Desk", 101, 1], [None, 102, 2], [None, 103, 3]]
    problem = read({"Products": products, "Components": components})
    assert lines(problem) == [("Desk", "101", 1), ("Desk", "102", 2), ("Desk", "103", 3)]


def test_a_route_that_is_typed_once_is_in_doubt():
    components = [
        ["Product", "Route", "Component", "Amount"],
        *(["Desk", None, "Frame", 2], ["Frame", "By hand", "Timber", 1.5], [None, None, "Offcut", -2]),
    ]
    assert told(problem_of(sawmill(Components=components))) == [("left_out", "Components!B4")]


def test_routes_that_are_named_after_machines_do_not_pass_for_headings():
    machines = [f"Press {letter}" for letter in "ABCDE"]
    resources = [["Resource", "Capacity"], ["Shop", 100], *([name, 9] for name in machines)]
    routes = [["Product", "Route", "Variable cost"], *(["Desk", name, 100] for name in machines)]
    assert read(workshop(Resources=resources, Routes=routes)).routes.labels == tuple(machines)


@pytest.mark.parametrize(
    ("cell", "advice"),
    [
        (("Markets", 2, "Freight", 7), "Cost to serve"),
        (("Components", 2, "Scrap", 0.07), "work them into Amount"),
        (("Routes", 2, "Changeover", 7), "Oven set-up"),
        (("Products", 2, "Purchase price", 7), "“Buy-in price”"),
        (("Resources", 2, "Hourly rate", 7), "“Usage cost”"),
    ],
)
def test_numbers_of_ones_own_come_with_the_way_to_make_them_count(cell, advice):
    (warning,) = problem_of(sawmill(cell)).messages
    assert (warning.code, warning.sheet) == ("left_out", cell[0])
    assert advice in warning.text


def test_what_was_read_is_recorded():
    inputs = problem_of(sawmill(("Routes", 2, "Saw set-up (min)", 30))).inputs
    read_as = {(line.cell.sheet, line.heading): (line.read_as, line.unit) for line in inputs.read}
    assert read_as["Routes", "Saw set-up (min)"] == ("Set-up of Saw", "h")
    assert read_as["Components", "Amount"] == ("Amount", "units per unit")
    assert read_as["Markets", "Market"] == ("Market", "")


@pytest.mark.parametrize(("heading", "value"), [("Saw (min)", 30), ("Saw (units/h)", 2), ("Saw (h)", "30 min")])
def test_a_routes_usage_is_converted(heading, value):
    sheets = sawmill(("Routes", 2, "Saw", value), ("Routes", 1, "Saw", heading))
    assert entries(problem_of(sheets).route_usage)[0] == (0, 1, 0.5)


def test_a_route_takes_a_rate_in_its_cell_as_a_product_does():
    sheets = sawmill(("Routes", 2, "Saw", "120 per hour"), ("Products", 3, "Saw", "120 per hour"))
    problem = problem_of(sheets)
    assert [problem.route_usage.amount[0], problem.usage_of(1)[1]] == pytest.approx([1 / 120, 1 / 120])


def test_a_bare_heading_borrows_the_unit_on_products_with_a_warning():
    problem = problem_of(sawmill(("Products", 3, "Saw (min)", 6), ("Routes", 2, "Saw", 30)))
    assert entries(problem.route_usage)[0] == (0, 1, 0.5)
    assert told(problem) == [("unit_assumed", "Routes!D1")]


def test_a_unit_on_markets_is_not_lent_to_the_prices_on_products():
    scenarios = [["Applies to", "Field", "How", "Dearer"], ["Shelf", "Price", "add", 5]]
    sheets = sawmill(("Markets", 3, "Price", 22000), ("Markets", 1, "Price", "Price (cents)"), Scenarios=scenarios)
    problem = problem_of(sheets)
    assert (problem.markets.price[1], problem.scenarios[0].edits[0].value) == (220, 5)


@pytest.mark.parametrize(
    ("heading", "value"),
    [
        ("Shop set-up", 1.5),
        ("shop SETUP (h)", 1.5),
        ("Shop set up (min)", 90),
        ("Shop set-up minutes", 90),
        ("Shop preparação", "90 min"),
    ],
)
def test_a_set_up_is_read_in_the_unit_of_its_resource(heading, value):
    problem = read(workshop(("Shop", 4, 1, 1), (heading, value, 0, None)))
    assert (entries(problem.set_ups), told(problem)) == ([(0, 0, 1.5)], [])


def test_a_bare_set_up_beside_usage_in_minutes_is_in_doubt():
    problem = read(workshop(("Shop (min)", 240, 60, 60), ("Shop set-up", 30, None, None)))
    assert (entries(problem.set_ups), told(problem)) == ([(0, 0, 30)], [("unit_assumed", "Products!F1")])


def test_a_set_up_does_not_settle_the_unit_of_a_capacity():
    sheets = workshop(("Shop", 4, 1, 1), ("Shop set-up (min)", 30, None, None), shop=(100, None))
    assert errors_of(sheets) == [("units", "Products!F1")]


@pytest.mark.parametrize(
    "usage",
    [
        [["Product", "Resource", "Amount", "Set-up"], ["Desk", "Shop", None, 1.5]],
        [["Product", "Resource", "Set-up (min)"], ["Desk", "Shop", 90]],
        [["Product", "Resource", "Amount", "Set-up", "Unit"], ["Desk", "Shop", None, 90, "min"]],
    ],
)
def test_a_usage_list_gives_set_ups(usage):
    problem = read(workshop(Usage=usage))
    assert (entries(problem.set_ups), told(problem)) == ([(0, 0, 1.5)], [])


@pytest.mark.parametrize(
    ("heading", "value"),
    [("Usage cost", 6), ("Usage cost ($/min)", 0.1), ("Usage cost per hour", 6), ("Custo do consumo", "$0.10/min")],
)
def test_a_usage_cost_is_for_one_unit_even_where_extra_comes_in_blocks(heading, value):
    resources = [
        ["Resource", "Capacity", "Unit", heading, "Extra cost", "Extra block"],
        ["Shop", 100, "h", value, 90, 8],
    ]
    assert read(workshop(Resources=resources)).resources.usage_cost.tolist() == pytest.approx([6])


def test_a_usage_cost_per_dozen_is_divided():
    resources = [["Resource", "Capacity", "Unit", "Usage cost"], ["Shop", 100, "units", "$6/dozen"]]
    assert read(workshop(Resources=resources)).resources.usage_cost.tolist() == [0.5]


def test_priced_resources_need_no_capacity_column():
    resources = read(workshop(Resources=[["Resource", "Usage cost"], ["Shop", 6]])).resources
    assert resources.upper.tolist() == [math.inf]


def test_a_usage_cost_per_kg_is_not_applied_to_grams():
    resources = [["Resource", "Capacity", "Usage cost per kg"], ["Shop", None, 6]]
    assert errors_of(workshop(("Shop (g)", 400, 100, 100), Resources=resources)) == [("units", "Products!E1")]


def bakery(*components, price="Buy-in price", flour=3, units=None):
    products = [["Product", "Price", "Variable cost", price], ["Loaf", 5, 1, None], ["Bun", 2, 1, None]]
    products.append(["Flour", None, None, flour])
    if units:
        products = [[*row, unit] for row, unit in zip(products, ["Unit", *units])]
    rows = [[product, "Flour", *cells] for product, cells in zip(("Loaf", "Bun"), components[1:])]
    return {"Products": products, "Components": [["Product", "Component", *components[0]], *rows]}


BY_WEIGHT = ("each", "each", "kg")
AMOUNTS = {
    "heading, price heading": bakery(["Amount (g)"], [250], price="Buy-in price ($/kg)"),
    "cell, price cell": bakery(["Amount"], ["250 g"], flour="$3/kg"),
    "unit columns": bakery(["Amount", "Unit"], [250, "g"], units=BY_WEIGHT),
    "per 100": bakery(["Amount (kg per 100)"], [25], units=BY_WEIGHT),
    "bags": bakery(["Amount"], ["2.5 kg"], units=("each", "each", "10 kg bag")),
    "percentage": bakery(["Amount"], ["25%"]),
    "percent heading": bakery(["Amount (%)"], [25]),
    "percent heading and cell": bakery(["Amount (%)"], ["25%"]),
    "percent of a tonne": bakery(["Amount"], ["0.025%"], units=("t", "t", "kg")),
}


@pytest.mark.parametrize("sheets", AMOUNTS.values(), ids=AMOUNTS)
def test_an_amount_is_brought_to_the_unit_of_its_component(sheets):
    problem = read(sheets)
    assert (lines(problem), problem.products.buy_price[2], told(problem)) == ([("Loaf", "Flour", 0.25)], 3, [])


def test_a_material_is_counted_like_the_products_if_its_price_converts():
    sheets = bakery(["Amount"], [0.25], price="Buy-in price ($/t)", flour=3000)
    sheets["Products"][0][1:3] = ["Price ($/kg)", "Variable cost ($/kg)"]
    problem = read(sheets)
    assert (lines(problem), problem.products.buy_price[2]) == ([("Loaf", "Flour", 0.25)], 3)


def test_grams_of_a_component_with_no_unit_are_in_doubt():
    assert told(read(bakery(["Amount (g)"], [250]))) == [("unit_assumed", "Components!C1")]


@pytest.mark.parametrize(
    ("sheets", "code", "cell"),
    [
        (bakery(["Amount"], ["250 g"], ["0.1 kg"]), "units", "Components!C3"),
        (bakery(["Amount"], ["250 ml"], units=BY_WEIGHT), "units", "Components!C2"),
        (bakery(["Amount ($)"], [0.75]), "money_for_units", "Components!C1"),
    ],
)
def test_an_amount_that_does_not_convert_is_refused(sheets, code, cell):
    assert errors_of(sheets) == [(code, cell)]
