"""Listing cost, on sale and Unsold units are read, and take nothing that a user of the first format had as theirs."""

import openpyxl
import pytest
from support import ROOT, convert, errors_of, needs_libreoffice, settings
from workshop import profit, read, refusal, told, workshop

import mixsheet

FORMAT_1 = ROOT / "tests" / "released" / "format-1.xlsx"
RULE_HEADINGS = ["Applies to", "Measure", "Direction", "Value", "Of"]
LISTING_BUDGET = [["Resource", "Capacity"], ["Shop", 100], ["Listing cost", 20]]


@pytest.mark.parametrize(
    "column",
    [
        ("Listing cost", 100, 20, None),
        ("Custo de listagem", 100, 20, 0),
        ("Listing cost ($)", 100, 20, None),
        ("Listing cost ($000)", 0.1, 0.02, None),
        ("Listing cost per month", "$100", "$20", None),
    ],
)
def test_a_listing_cost_is_read(column):
    problem = read(workshop(column))
    assert problem.products.listing_cost.tolist() == pytest.approx([100, 20, 0])
    assert told(problem) == []


@pytest.mark.parametrize(("value", "code"), [(-5, "negative"), ("5%", "percent"), ("ask", "not_a_number")])
def test_a_wrong_cell_among_listing_costs_is_refused(value, code):
    assert errors_of(workshop(("Listing cost", 100, value, 0))) == [(code, "Products!F3")]


def test_a_listing_fee_is_a_product_fixed_cost():
    products = read(workshop(("Listing fee", 100, 20, 0))).products
    assert (products.fixed_cost.tolist(), products.listing_cost.tolist()) == ([100, 20, 0], [0, 0, 0])


@pytest.mark.parametrize(
    "heading",
    [
        "Listing",
        "Listing costs",
        "Listing cost 2023",
        "Listing cost (2023)",
        "Listing price",
        "Listing cost per unit",
        "Listing cost/kg",
        "Listing cost %",
        "Amazon listing cost",
        "Testing cost",
        "Casting cost",
    ],
)
def test_numbers_under_a_similar_heading_are_left_out_with_a_warning(heading):
    problem = read(workshop((heading, 13, 29, 7)))
    assert told(problem) == [("left_out", "Products!F1")]
    assert profit(problem) == 2500


def test_the_warning_gives_the_heading_that_would_count():
    (warning,) = read(workshop(("Listing costs", 13, 29, 7))).messages
    assert "head them just “Listing cost”" in warning.text


@pytest.mark.parametrize("values", [("high", "low", None), ("yes", "no", "no"), (True, False, True)])
def test_text_under_that_heading_is_the_users_own(values):
    problem = read(workshop(("Listing cost", *values)))
    assert [message.code for message in problem.messages] == ["own_column"]


def test_a_resource_of_that_name_keeps_its_column_and_its_field():
    """It allows 20 shelves, for 600, and the other 80 h make 20 desks. With 40 shelves, there are 15 desks."""
    scenarios = [["Applies to", "Field", "How", "Half"], ["Shelf", "Listing cost", "multiply", 0.5]]
    problem = read(workshop(("Listing cost", 0, 1, 0), Resources=LISTING_BUDGET, Scenarios=scenarios))
    found = mixsheet.solve(problem).to_dict()
    assert found["totals"]["profit"] == pytest.approx(600 + 1600)
    assert found["scenarios"][0]["totals"]["profit"] == pytest.approx(1200 + 1200)


def with_listing_cost(source, path, without=None):
    """A copy of the workbook in which the first product has a Listing cost of 13."""
    book = openpyxl.load_workbook(source)
    products = book.worksheets[3]
    column = products.max_column + 1
    products.cell(1, column, "Listing cost")
    products.cell(2, column, 13)
    if without:
        del book[without]
    book.save(path)
    return path


def test_in_a_template_of_the_first_format_the_column_stays_the_users_own(tmp_path):
    problem = mixsheet.read(with_listing_cost(FORMAT_1, tmp_path / "old.xlsx"))
    (warning,) = [message for message in problem.messages if message.code == "left_out"]
    assert not problem.products.listing_cost.any()
    assert "delete the sheet “Start here”" in warning.text


def test_it_counts_once_the_advice_is_followed(tmp_path):
    problem = mixsheet.read(with_listing_cost(FORMAT_1, tmp_path / "old.xlsx", without="Start here"))
    assert problem.products.listing_cost.tolist() == [13, 0, 0]


def test_an_opening_sheet_of_the_users_own_marks_no_format():
    sheets = workshop(("Listing cost", 13, 0, 0)) | {"Start here": [["Our plan for May"]]}
    assert read(sheets).products.listing_cost[0] == 13


@pytest.mark.parametrize("sample", ["motta.xlsx", "pt/motta.xlsx"])
def test_it_counts_in_a_workbook_from_the_latest_template(sample, tmp_path):
    path = with_listing_cost(ROOT / "samples" / sample, tmp_path / "new.xlsx")
    assert mixsheet.read(path).products.listing_cost[0] == 13


@needs_libreoffice
@pytest.mark.parametrize("kind", ["ods", "xls"])
def test_the_format_survives_saving_as_another_kind_of_file(kind, tmp_path):
    old = with_listing_cost(FORMAT_1, tmp_path / "old.xlsx")
    new = with_listing_cost(ROOT / "samples" / "motta.xlsx", tmp_path / "new.xlsx")
    saved = convert([old, new], kind, tmp_path / "out")
    assert [mixsheet.read(path).products.listing_cost[0] for path in saved] == [0, 13]


@pytest.mark.parametrize(
    ("name", "is_full", "names", "choices"),
    [
        ("mixsheet", False, {"Listing cost", "Unsold units"}, ["on sale", "lost,not made"]),
        ("mixsheet-full", True, {"Listing cost", "Unsold units"}, ["on sale", "lost,not made"]),
        ("mixsheet-full-pt", True, {"Custo de listagem", "Unidades não vendidas"}, ["à venda", "não produzidas"]),
    ],
)
def test_only_the_full_template_offers_the_later_names(name, is_full, names, choices):
    book = openpyxl.load_workbook(ROOT / "templates" / f"{name}.xlsx")
    texts = {cell.value for sheet in book for row in sheet for cell in row}
    lists = " ".join(rule.formula1 for sheet in book for rule in sheet.data_validations.dataValidation)
    assert {text in texts for text in names} | {choice in lists for choice in choices} == {is_full}


@pytest.mark.parametrize("row", [["Unsold units", "Not made"], ["Unidades não vendidas", "nao produzidas"]])
def test_unsold_units_is_read(row):
    problem = read(workshop(Settings=[["Setting", "Value"], row]))
    assert (problem.settings.unsold_units, problem.messages) == ("not made", ())


@pytest.mark.parametrize(
    ("label", "value", "advice"),
    [
        ("Unsold units", 120, "Note: Unsold units"),
        ("Unsold units last year", 40, "Note: Unsold units last year"),
        ("Unsold units", "donated", "“lost”, “not made”"),
        ("Unsold unit", "not made", "the setting “Unsold units”"),
    ],
)
def test_any_other_row_of_about_that_name_is_left_out_with_a_warning(label, value, advice):
    problem = read(workshop(Settings=[*settings(Fixed_costs=10), [label, value]]))
    assert problem.settings.unsold_units == "lost"
    assert told(problem) == [("own_setting", "Settings!A3")]
    assert advice in problem.messages[0].text


@pytest.mark.parametrize("sheet", ["Scenarios", "Periods"])
@pytest.mark.parametrize(
    "row", [[None, "Unsold units", "not made"], ["All", "Unsold units", 1], [None, "Objective", "units"]]
)
def test_a_setting_that_is_no_number_cannot_be_changed(sheet, row):
    error = refusal(workshop(**{sheet: [["Applies to", "Field", "Other"], row]}))
    assert (error.sheet, error.cell) == (sheet, "B2")
    assert error.text.startswith(f"{row[1]} holds for the whole workbook")


@pytest.mark.parametrize(
    ("rule", "code", "cell", "fix"),
    [
        (["at least", 1, None], "out_of_range", "C2", "give it a Min sales"),
        (["exactly", 1, None], "out_of_range", "C2", "only the Direction “at most”"),
        (["at most", "50%", "All"], "out_of_range", "E2", "Clear this cell"),
        (["at most", "50%", None], "percent", "D2", "Type a number of products"),
    ],
)
def test_on_sale_is_only_a_ceiling_on_a_count(rule, code, cell, fix):
    error = refusal(workshop(Rules=[RULE_HEADINGS, ["All", "on sale", *rule]]))
    assert (error.code, error.cell) == (code, cell)
    assert fix in error.text


def test_on_sale_is_read_in_portuguese():
    """Alone, 20 desks earn the most."""
    assert profit(read(workshop(Rules=[RULE_HEADINGS, ["Todos", "à venda", "no máximo", 1]]))) == 1600
