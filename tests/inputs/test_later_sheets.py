"""Routes, Components, Markets and their columns take nothing that a user of the first format had as theirs."""

import openpyxl
import pytest
from sawmill import entries
from support import ROOT, errors_of, write_book
from workshop import read, told, workshop

import mixsheet

FORMAT_1 = ROOT / "tests" / "released" / "format-1.xlsx"
LATEST = ROOT / "samples" / "motta.xlsx"
OUR_MARKETS = [["Product", "Market", "Price"], ["Desk", "Home", 210], ["Desk", "Export", 220]]


def is_plain(problem):
    return not (problem.has_chain or len(problem.set_ups) or problem.resources.usage_cost.any())


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("Markets", [["Country", "Population"], ["Peru", 34]]),
        ("Mercados", [["Notes on our markets"]]),
        ("Markets", []),
        ("Routes", [["Route", "Driver", "Cost"], ["North", "Ana", 120]]),
        ("Components", [["Item", "Supplier", "Cost"], ["Screw", "Acme", 0.1]]),
        ("Market", [["Country", "Population"], ["Peru", 34]]),
        ("Routers", [["Model", "Price"], ["X1", 34]]),
        ("Markets (2019)", OUR_MARKETS),
        ("Markets (2024)", OUR_MARKETS),
        ("Markets old", OUR_MARKETS),
    ],
)
def test_a_sheet_of_ones_own_is_left_alone_with_at_most_a_mention(name, rows):
    problem = read(workshop(**{name: rows}))
    assert is_plain(problem)
    assert [(message.level, message.code) for message in problem.messages] == [("note", "own_sheet")]
    assert [line.what for line in problem.inputs.left_out] == [name]


@pytest.mark.parametrize(
    ("name", "rows", "advice"),
    [
        ("Markets", [OUR_MARKETS[0], ["Sofa", "Home", 9], ["Desk", "Home", 9]], "Too few of its names"),
        ("Markets", [["Product", "Market", "Share"], ["Desk", "Home", 0.4]], "at least one of these headings"),
        ("Markets", [["Product", "Channel", "Price"], *OUR_MARKETS[1:]], "a column headed Market"),
        ("Market", OUR_MARKETS, "name it “Markets”"),
        ("Routes", [["Product", "Route", "Km"], ["Desk", "North", 12]], "at least one of these headings"),
        (
            "Components",
            [["Product", "Component", "Qty"], ["Desk", "Oak", 4], ["Shelf", "Oak", 1], ["Bench", "Oak", 2]],
            "Too few of its names",
        ),
    ],
)
def test_one_that_may_have_been_meant_is_left_alone_with_a_warning(name, rows, advice):
    problem = read(workshop(**{name: rows}))
    (warning,) = problem.messages
    assert is_plain(problem)
    assert (warning.level, warning.code, warning.sheet) == ("warning", "own_sheet", name)
    assert advice in warning.text


def test_a_sheet_with_most_names_known_is_ours(tmp_path):
    path = write_book(tmp_path / "in.xlsx", workshop(Markets=[*OUR_MARKETS, ["Sofa", "Home", 9]]))
    assert errors_of(path) == [("unknown_name", "Markets!A4")]


def test_ones_own_sheet_may_stand_beside_ours():
    assert len(read(workshop(Markets=[["Country"], ["Peru"]], Mercados=OUR_MARKETS)).markets) == 2


def test_two_of_ours_are_refused(tmp_path):
    path = write_book(tmp_path / "in.xlsx", workshop(Markets=OUR_MARKETS, Mercados=OUR_MARKETS))
    assert errors_of(path) == [("duplicate", "Mercados")]


def test_routes_that_differ_only_in_their_components_are_ours():
    routes = [["Product", "Route"], ["Desk", "With shelves"], ["Desk", "Plain"]]
    components = [["Product", "Route", "Component", "Amount"], ["Desk", "With shelves", "Shelf", 2]]
    assert read(workshop(Routes=routes, Components=components)).components.route.tolist() == [0]


def test_a_frame_is_always_ours():
    assert errors_of(workshop(Markets=[OUR_MARKETS[0], ["Sofa", "Home", 9]])) == [("unknown_name", "Markets!A2")]


def test_headings_alone_are_no_feature():
    sheets = workshop(Markets=OUR_MARKETS[:1], Routes=[["Product", "Route"]], Components=[["Product", "Component"]])
    problem = read(sheets)
    assert is_plain(problem)
    assert told(problem) == []


def test_a_broken_csv_file_of_ones_own_does_not_stop_the_run(tmp_path):
    (tmp_path / "Products.csv").write_text("Product,Price,Variable cost\nDesk,200,120\n")
    (tmp_path / "Markets.csv").write_text('Country,Remark\nPeru,"never closed\n')
    assert told(mixsheet.read(tmp_path)) == [("own_sheet", "Markets!None")]


def with_markets(source, path, product=None):
    """A copy of the workbook with a market for this product, or else for its first."""
    book = openpyxl.load_workbook(source)
    if "Markets" in book:
        del book["Markets"]
    sheet = book.create_sheet("Markets")
    sheet.append(["Product", "Market", "Max sales"])
    sheet.append([product or book["Products"]["A2"].value, "Home", 10**6])
    book["Products"]["E2"] = None  # its Margin
    if "Tiers" in book:
        del book["Tiers"]
    book.save(path)
    return path


def test_in_the_latest_template_an_unknown_name_is_an_error(tmp_path):
    assert errors_of(with_markets(LATEST, tmp_path / "new.xlsx", "Sofa")) == [("unknown_name", "Markets!A2")]


def test_in_the_first_template_it_is_told_that_the_sheet_was_read(tmp_path):
    problem = mixsheet.read(with_markets(FORMAT_1, tmp_path / "old.xlsx"))
    assert len(problem.markets) == 1
    assert ("own_sheet", "Markets!None") in told(problem)


@pytest.mark.parametrize(
    "heading",
    [
        "Buy-in price 2023",
        "Buy-in price (old supplier)",
        "Buy-in prices",
        "Buying price",
        "Max buy-in ($)",
        "Multiple",
        "Set-up",
        "Shop set-up cost",
        "Shop set-up ($)",
        "Shop set-ups",
        "Oven set-up",
    ],
)
def test_numbers_under_a_similar_heading_are_left_out_with_a_warning(heading):
    problem = read(workshop(("Shop", 4, 1, 1), (heading, 13, 29, 7)))
    assert is_plain(problem)
    assert told(problem) == [("left_out", "Products!F1")]


@pytest.mark.parametrize("heading", ["Buy-in price", "Max buy-in", "Made in multiples of", "Shop set-up"])
def test_text_under_a_later_heading_is_the_users_own(heading):
    problem = read(workshop(("Shop", 4, 1, 1), (heading, "ask", "no", None)))
    assert [message.code for message in problem.messages] == ["own_column"]


@pytest.mark.parametrize("name", ["Buy-in price", "Made in multiples of", "Shop set-up", "Set-up", "Usage cost"])
@pytest.mark.parametrize("place", ["Products", "grid", "list"])
def test_a_resource_of_a_later_name_keeps_its_usage(name, place):
    resources = [["Resource", "Capacity"], ["Shop", 100], [name, 20]]
    sheets = {
        "Products": workshop(("Shop", 4, 1, 1), (name, None, 3, None)),
        "grid": workshop(Usage=[["Product", name], ["Shelf", 3]]),
        "list": workshop(Usage=[["Product", "Resource", "Amount"], ["Shelf", name, 3]]),
    }[place]
    problem = read(sheets | {"Resources": resources})
    assert is_plain(problem)
    assert (entries(problem.usage)[2], problem.messages) == ((1, 1, 3), ())


@pytest.mark.parametrize("heading", ["Usage cost (per month)", "Usage cost %", "Usage costs", "Usage cost 2023"])
def test_a_cost_on_resources_that_is_not_for_each_unit_is_left_out(heading):
    problem = read(workshop(Resources=[["Resource", "Capacity", heading], ["Shop", 100, 13]]))
    assert is_plain(problem)
    assert told(problem) == [("left_out", "Resources!C1")]


@pytest.mark.parametrize(
    ("sheet", "heading"), [("Products", "Buy-in price"), ("Resources", "Usage cost"), ("Products", None)]
)
def test_in_the_first_template_a_later_column_stays_the_users_own(sheet, heading, tmp_path):
    book = openpyxl.load_workbook(FORMAT_1)
    column = book[sheet].max_column + 1
    book[sheet].cell(1, column, heading or f"{book['Resources']['A2'].value} set-up")
    book[sheet].cell(2, column, 13)
    book.save(tmp_path / "old.xlsx")
    problem = mixsheet.read(tmp_path / "old.xlsx")
    (warning,) = [message for message in problem.messages if message.code == "left_out"]
    assert is_plain(problem)
    assert "delete the sheet “Start here”" in warning.text
