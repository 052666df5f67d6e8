"""The names that came with chosen prices take nothing that a user of the first format had as theirs."""

import openpyxl
import pytest
from support import ROOT, errors_of, problem_of
from workshop import profit, read, told, workshop

import mixsheet

FORMAT_1 = ROOT / "tests" / "released" / "format-1.xlsx"
POINTS = [["Product", "Price", "Max sales"], ["Desk", 220, 19]]


def with_columns(*columns, **sheets):
    """The workshop with these columns after its own, whatever their headings start with."""
    sheets = workshop(**sheets)
    sheets["Products"] = [[*row, *more] for row, more in zip(sheets["Products"], zip(*columns))]
    return sheets


@pytest.mark.parametrize(
    "columns",
    [
        [("Elasticity", "2%", "ask Ana", -3)],
        [("Min price", 300, -5, "ask"), ("Max price", 100, "+2", "€5")],
        [("Elasticity", "high", "low", "low"), ("Min price", 300, 80, 50), ("Max price", 100, 60, 30)],
        [("Elasticity", 1, None, None), ("Min price", None, "90%", 50), ("Max price", 5, 1, "#N/A")],
        [("Min price", 180, 60, 30), ("Min price", 170, 50, 20)],
    ],
)
def test_columns_that_make_no_line_change_nothing_and_say_so(columns):
    problem = read(with_columns(*columns))
    assert {code for code, _cell in told(problem)} == {"no_effect"}
    assert profit(problem) == 2500


def test_beside_a_margin_alone_min_price_is_no_slip_for_price():
    sheets = workshop(("Margin", 80, 30, 15), ("Min price", 180, 60, 30), without=("Price", "Variable cost"))
    assert profit(read(sheets)) == 2500


def test_resources_of_those_names_keep_their_columns():
    """They allow 20 shelves, for 600, and the other 80 h make 20 desks."""
    names = ("Elasticity", "Min price", "Max price")
    resources = [["Resource", "Capacity"], ["Shop", 100], *([name, 20] for name in names)]
    problem = read(with_columns(*((name, 0, 1, 0) for name in names), Resources=resources))
    assert not problem.chooses_prices
    assert profit(problem) == 2200


def test_in_the_first_template_even_a_whole_line_is_the_users_own(tmp_path):
    book = openpyxl.load_workbook(FORMAT_1)
    products = book["Products"]
    for heading, value in {"Elasticity": "2%", "Min price": "20%", "Max price": "10%"}.items():
        column = products.max_column + 1
        products.cell(1, column, heading)
        products.cell(2, column, value)
    book.save(tmp_path / "old.xlsx")
    problem = mixsheet.read(tmp_path / "old.xlsx")
    assert not problem.chooses_prices
    assert sum("a template that had no such column" in message.text for message in problem.messages) == 3


def test_in_the_latest_template_text_under_a_price_limit_is_refused(tmp_path):
    book = openpyxl.load_workbook(ROOT / "samples" / "cafe.xlsx")
    column = next(cells for cells in book["Products"].columns if str(cells[0].value).startswith("Max price"))
    for cell in column[1:]:
        cell.value = None
    column[1].value = "about 15"
    book.save(tmp_path / "new.xlsx")
    assert errors_of(tmp_path / "new.xlsx") == [("not_a_number", f"Products!{column[1].coordinate}")]


@pytest.mark.parametrize(
    ("heading", "meant"),
    [
        ("Price elasticity", "Elasticity"),
        ("Elasticidade-preço", "Elasticity"),
        ("Elasticty", "Elasticity"),
        ("Minimum price", "Min price"),
        ("Lowest price", "Min price"),
        ("Preço mín.", "Min price"),
        ("Min price (2023)", "Min price"),
        ("Price max", "Max price"),
        ("Price ceiling", "Max price"),
    ],
)
def test_a_similar_heading_gets_advice_even_if_its_figures_follow_from_price(heading, meant):
    (warning,) = problem_of(with_columns((heading, 180, 63, 36))).messages
    assert (warning.code, warning.cell) == ("left_out", "F1")
    assert f"Did you mean “{meant}”?" in warning.text


def test_on_markets_it_is_no_slip_for_price():
    markets = [["Product", "Market", "Max sales", "Minimum price"], ["Desk", "Home", 20, "-10%"]]
    (warning,) = problem_of(workshop(Markets=markets)).messages
    assert "Did you mean “Min price”?" in warning.text


@pytest.mark.parametrize(
    ("name", "rows", "advice"),
    [
        ("Price points", [["Tier", "Price"], ["Budget", 99]], None),
        ("Opções de preço", [["Ideias para 2026"]], None),
        ("Price points old", POINTS, None),
        ("Price points (2024)", POINTS, None),
        ("Price points", [["Product", "Price", "Rival"], ["Desk", 220, "Acme"]], "lacks: Max sales."),
        ("Price points", [["Product", "Good", "Best"], ["Desk", 199, 249]], "lacks: Price and Max sales."),
        ("Price points", [POINTS[0], ["Sofa", 220, 19]], "lacks “Sofa”"),
        ("Price point", POINTS, "name it “Price points”"),
        ("Price options", POINTS, "name it “Price points”"),
    ],
)
def test_a_sheet_of_ones_own_is_left_alone(name, rows, advice):
    problem = read(workshop() | {name: rows})
    warnings = [message.text for message in problem.messages if message.level == "warning"]
    assert not problem.chooses_prices
    assert [advice in text for text in warnings] == [True] * bool(advice)


@pytest.mark.parametrize(
    ("name", "rows", "cell", "column"),
    [
        ("Price points", [["Product", "Price", "Expected sales"], ["Desk", 220, 19]], "C1", "Max sales"),
        ("Price points", [["Product", "Asking", "Max sales"], ["Desk", 220, 19]], "B1", "Price"),
        ("Markets", [["Product", "Outlet name", "Max sales"], ["Desk", "Web", 19]], "B1", "Market"),
    ],
)
def test_the_one_heading_that_keeps_a_sheet_out_is_named_at_its_cell(name, rows, cell, column):
    (warning,) = read(workshop() | {name: rows}).messages
    assert (warning.code, warning.sheet, warning.cell) == ("own_sheet", name, cell)
    assert f"a column headed {column}:" in warning.text
    assert "name it" not in warning.text.replace("rename it", "")


def template_with_line(name, headings, path):
    """A template with a vase at 30, whose demand line stands under these headings, right of the template's own."""
    book = openpyxl.load_workbook(ROOT / "templates" / f"{name}.xlsx")
    products = book.worksheets[3]
    products["A2"] = "Vase"
    figures = {("Price (", "Preço ("): 30, ("Variable cost", "Custo variável"): 10, ("Max sales", "Venda máxima"): 100}
    for starts, figure in figures.items():
        heading = next(cell for cell in products[1] if str(cell.value).startswith(starts))
        products.cell(2, heading.column, figure)
    for heading, figure in zip(headings, (0.4, 27, 34.5)):
        column = products.max_column + 1
        products.cell(1, column, heading)
        products.cell(2, column, figure)
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("name", "headings"),
    [
        ("mixsheet", ("Price elasticity", "Minimum price", "Maximum price ($)")),
        ("mixsheet-full", ("Price elasticity", "Minimum price", "Maximum price")),
        ("mixsheet", ("Elasticity", "Min. price", "Max. price")),
        ("mixsheet-pt", ("Elasticidade-preço", "Preço mín.", "Preço máx.")),
    ],
)
def test_the_latest_template_reads_the_plain_variants(name, headings, tmp_path):
    problem = mixsheet.read(template_with_line(name, headings, tmp_path / "mine.xlsx"))
    assert profit(problem) == pytest.approx(94 * (34.5 - 10))  # 15% on the price loses 6% of the buyers
    assert told(problem) == []
