"""The Price points sheet. Today a desk sells 20 at 200."""

import math

import pytest
from support import errors_of, write_book
from workshop import read, refusal, told, workshop

import mixsheet

HEADINGS = ["Product", "Price", "Max sales"]
BY_MARKET = ["Product", "Market", "Price", "Max sales"]
MARKETS = [BY_MARKET, ["Desk", "Home", 200, 9], ["Desk", "Export", 210, 9], ["Shelf", "Shop", 70, 50]]


def with_points(*rows, columns=(), headings=HEADINGS, without=(), **sheets):
    return workshop(*columns, without=without, **sheets) | {"Price points": [headings, *rows]}


def in_markets(*rows):
    return with_points(*rows, headings=BY_MARKET, Markets=MARKETS, without=["Max sales"])


def points_of(problem):
    points = problem.price_points
    return [
        (problem.outlet_names[outlet], *figures)
        for outlet, *figures in zip(points.outlet, points.price, points.max_sales)
    ]


def test_points_are_read_with_todays_figures_beside_them():
    problem = read(
        with_points(["Desk", 220, 15], [None, 220, 16], [None, 200, 20], ["Shelf", 60, 70], ["Shelf", 0, 99])
    )
    assert points_of(problem) == [
        ("Desk", 220, 15),
        ("Desk", 220, 16),
        ("Desk", 200, 20),
        ("Shelf", 60, 70),
        ("Shelf", 0, 99),
    ]
    assert problem.price_points.typed_price.tolist() == [200, 200, 200, 70, 70]
    assert problem.price_points.typed_max_sales.tolist() == [20, 20, 20, 50, 50]
    assert problem.messages == ()
    assert [line.read_as for line in problem.inputs.read if line.cell.sheet == "Price points"] == HEADINGS


def test_points_come_from_frames_and_from_csv_files(tmp_path):
    products = {"Product": ["Desk"], "Price": [200], "Variable cost": [120], "Max sales": [20]}
    problem = mixsheet.from_frames(products, price_points={"Product": ["Desk"], "Price": [220], "Max sales": [15]})
    (tmp_path / "produtos.csv").write_text("Produto,Preço,Custo,Demanda\nDesk,200,120,20\n", encoding="utf-8")
    (tmp_path / "opcoes_de_preco.csv").write_text("Produto,Preço,Demanda\nDesk,220,15\n", encoding="utf-8")
    assert points_of(problem) == points_of(mixsheet.read(tmp_path)) == [("Desk", 220, 15)]


def test_a_market_is_typed_once_and_need_not_be_if_it_is_the_only_one():
    rows = [["Desk", "export", 220, 8], [None, None, 230, 7], [None, "Home", 220, 6], ["Shelf", None, 80, 40]]
    names = [name for name, *_figures in points_of(read(in_markets(*rows)))]
    assert names == ["Desk / Export", "Desk / Export", "Desk / Home", "Shelf / Shop"]


def test_bare_headings_borrow_the_units_of_products():
    columns = [("Price (per 100)", 20000, 7000, 4000), ("Variable cost (per 100)", 12000, 4000, 2500)]
    problem = read(with_points(["Desk", 22000, 0.015], columns=[*columns, ("Max sales (000)", 0.02, 0.05, 0.03)]))
    assert points_of(problem) == [("Desk", pytest.approx(220), pytest.approx(15))]
    assert {("unit_assumed", "Price points!B1"), ("unit_assumed", "Price points!C1")} <= set(told(problem))


def test_a_point_may_be_unlimited_in_so_many_words():
    ((_name, _price, max_sales),) = points_of(read(with_points(["Desk", 150, "unlimited"])))
    assert math.isnan(max_sales)


@pytest.mark.parametrize(
    ("row", "code", "cell"),
    [
        (["Desk", 220, None], "missing", "C4"),
        (["Desk", None, 9], "missing", "B4"),
        (["Desk", "10%", 9], "percent", "B4"),
        (["Desk", 220, "-10%"], "percent", "C4"),
        (["Desk", "+20", 9], "ambiguous_number", "B4"),
        (["Desk", -20, 9], "ambiguous_number", "B4"),
        (["Desk", 220, -2], "ambiguous_number", "C4"),
        (["Sofa", 220, 9], "unknown_name", "A4"),
    ],
)
def test_a_wrong_cell_is_refused(row, code, cell):
    error = refusal(with_points(["Desk", 210, 18], ["Desk", 190, 22], row))
    assert (error.code, error.sheet, error.cell) == (code, "Price points", cell)


@pytest.mark.parametrize(
    ("row", "code", "fix"),
    [
        (["Desk", None, 220, 8], "missing", "“Home” and “Export”"),
        (["Desk", "Shop", 220, 8], "unknown_name", "“Home” and “Export”"),
        (["Bench", "Home", 45, 8], "unknown_name", "has no markets"),
    ],
)
def test_a_point_must_name_one_of_its_products_markets(row, code, fix):
    error = refusal(in_markets(row))
    assert (error.code, error.cell) == (code, "B2")
    assert fix in error.text


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"Tiers": [["Product", "From", "Price"], ["Desk", 10, 190]]}, "chosen_price"),
        (
            {"columns": [("Elasticity", 1, 1, 1), ("Min price", *["0%"] * 3), ("Max price", *["9%"] * 3)]},
            "chosen_price",
        ),
        ({"columns": [("Margin", 80, 30, 15)], "without": ["Price", "Variable cost"]}, "needs_price"),
        (
            {
                "columns": [("Price", None, 70, 40)],
                "Components": [["Product", "Component", "Amount"], ["Shelf", "Desk", 1]],
            },
            "not_sold",
        ),
    ],
)
def test_points_need_one_price_that_nothing_else_sets(changes, code, tmp_path):
    path = write_book(tmp_path / "in.xlsx", with_points(["Desk", 220, 15], **changes))
    assert errors_of(path) == [(code, "Price points!B2")]


def test_points_may_stand_under_any_rule_and_meet_larger_orders():
    rules = [["Applies to", "Measure", "Direction", "Value", "Of"], ["Desk", "revenue", "at most", "90%", "All"]]
    assert told(read(with_points(["Desk", 180, 25], columns=[("Min sales", 25, 0, 0)], Rules=rules))) == []
    assert refusal(with_points(["Desk", 180, 25], columns=[("Min sales", 26, 0, 0)])).code == "min_above_max"


@pytest.mark.parametrize(
    ("rows", "cell", "doubt"),
    [
        ([["Desk", 220, 25]], "C2", "A higher price sells more"),
        ([["Desk", 180, 5]], "C2", "A higher price sells more"),
        ([["Desk", 210, 15], ["Desk", 220, 16]], "C3", "A higher price sells more"),
        ([["Desk", 220, "unlimited"]], "C2", "A higher price sells more"),
        ([["Desk", 200, 25]], "C2", "today's Price, with another Max sales"),
        ([["Desk", 10, 25], ["Desk", 5, 30]], "B2", "No price point is near"),
    ],
)
def test_doubtful_points_get_one_warning(rows, cell, doubt):
    (warning,) = read(with_points(*rows)).messages
    assert (warning.code, warning.cell) == ("doubtful_price", cell)
    assert doubt in warning.text


def test_todays_price_without_a_limit_is_warned_of():
    problem = read(with_points(["Desk", 220, 15], ["Desk", 180, 25], columns=[("Max sales", None, 50, 30)]))
    assert told(problem) == [("doubtful_price", "Products!D2")]
