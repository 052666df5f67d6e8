"""An ordinary workbook reads as a clean one does."""

import datetime
import random

import pytest
from messy import FORMS, GROUPS, clean, messy, read_as_clean
from support import errors_of, write_book

import mixsheet

pytestmark = pytest.mark.usefixtures("either_reader")

# The forms that the user must be told about, each with the code of its message.
CODE_BY_FORM = {"total_row": "total_row", "footnote": "footnote", "rate_as_30": "rate", "own_columns": "own_column"}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "input.xlsx"


def test_a_clean_workbook_draws_no_message(path):
    assert read_as_clean(write_book(path, clean())) == []


@pytest.mark.parametrize("form", FORMS)
def test_each_form(form, path):
    codes = read_as_clean(write_book(path, messy(form)))
    if form in CODE_BY_FORM:
        assert CODE_BY_FORM[form] in codes


@pytest.mark.parametrize("seed", range(120))
def test_forms_mixed_at_random(seed, path):
    draw = random.Random(seed)
    forms = [draw.choice(list(group)) for group in GROUPS if draw.random() < 0.4]
    print(forms)  # shown if the test fails
    read_as_clean(write_book(path, messy(*forms)))


def test_hidden_and_filtered_rows_are_read_with_a_warning(path):
    def hide(book):
        book["Products"].row_dimensions[3].hidden = True
        book["Products"].auto_filter.ref = "A1:G4"

    assert read_as_clean(write_book(path, clean(), hide)) == ["hidden"]


def test_a_heading_merged_over_two_rows_beside_a_band_over_the_resources(path):
    sheets = clean()
    header, *products = sheets["Products"]
    upper_row = [*header[:5], "Hours per unit"]
    lower_row = [None] * 5 + header[5:]
    sheets["Products"] = [["Bakery plan"], upper_row, lower_row, *products]

    def merge(book):
        for area in ("A1:G1", "A2:A3", "B2:B3", "C2:C3", "D2:D3", "E2:E3", "F2:G2"):
            book["Products"].merge_cells(area)

    read_as_clean(write_book(path, sheets, merge))


def test_a_row_of_units_under_the_headings(path):
    sheets = clean()
    sheets["Products"].insert(1, [None, "R$", "R$", "units", "units", "h", "h"])
    read_as_clean(write_book(path, sheets))


def test_a_merged_cell_holds_for_every_row_that_it_covers(path):
    rows = [
        ["Group", "Product", "Margin", "Max sales"],
        ["Bread", "A", 2, 9],
        [None, "B", None, 8],
        ["Cake", "C", 3, 7],
    ]

    def merge(book):
        book["Products"].merge_cells("A2:A3")
        book["Products"].merge_cells("C2:C3")

    products = mixsheet.read(write_book(path, {"Products": rows}, merge)).products
    assert products.groups == ("Bread", "Bread", "Cake")
    assert list(products.margin) == [2, 2, 3]


def test_subtotals_and_repeated_headings_are_left_out_but_a_product_called_total_stays(path):
    header = ["Product", "Margin", "Max sales"]
    rows = [header, ["A", 2, 10], ["B", 3, 20], ["Total bread", None, 30], header, ["Total Care", 4, 7], ["C", 1, 5]]
    assert mixsheet.read(write_book(path, {"Products": rows})).products.names == ("A", "B", "Total Care", "C")


@pytest.mark.parametrize(
    ("unit", "typed", "wanted"),
    [
        ("h", "1:30", 1.5),
        ("h", datetime.time(1, 30), 1.5),
        ("hours", datetime.timedelta(hours=26, minutes=15), 26.25),
        ("min", datetime.time(1, 30), 90),
        ("min", "0:01:30", 1.5),
        ("h", "90 min", 1.5),
    ],
)
def test_a_time_counts_in_the_resources_unit(unit, typed, wanted, path):
    sheets = clean()
    sheets["Resources"][1][2] = unit  # of Forno
    sheets["Products"][1][5] = typed  # the first product's usage of Forno
    assert mixsheet.read(write_book(path, sheets)).usage_of(0)[0] == pytest.approx(wanted)


def test_a_unit_typed_after_the_capacity_and_a_note_right_under_the_table(path):
    sheets = clean()
    sheets["Resources"][1][1:] = ["480 h", None]
    sheets["Products"].append(["Prices as of March"])
    assert read_as_clean(write_book(path, sheets)) == ["footnote"]


def test_minutes_against_a_capacity_in_hours_are_converted_with_a_warning(path):
    sheets = clean()
    for row, minutes in zip(sheets["Products"], ["Forno (min)", 30, 135]):
        row[5] = minutes
    assert read_as_clean(write_book(path, sheets)) == ["converted"]


@pytest.mark.parametrize(
    ("typed", "wanted"),
    [
        ("1,250.50", 1250.5),
        ("1.250,50", 1250.5),
        ("R$ 12,00", 12),
        ("1 250", 1250),
        ("$1,250", 1250),
        ("(40)", -40),
        ("$ (1,200.00)", -1200),
        ("-R$ 1.250", -1250),
        ("1'250.5", 1250.5),
        ("−3", -3),
        ("1e3", 1000),
        ("12,5 €", 12.5),
        ("40-", -40),
        ("12%", 240),
    ],
)
def test_a_number_typed_as_text(typed, wanted, path):
    rows = [["Product", "Price", "Margin", "Max sales"], ["A", 2000, typed, 1]]
    assert mixsheet.read(write_book(path, {"Products": rows})).products.margin[0] == pytest.approx(wanted)


@pytest.mark.parametrize(("beside", "wanted"), [("2,5", 1250), ("2.5", 1.25), ("1.000.000", 1250)])
def test_1_250_is_settled_by_the_rest_of_the_workbook(beside, wanted, path):
    rows = [["Product", "Margin", "Max sales"], ["A", "1.250", beside]]
    assert mixsheet.read(write_book(path, {"Products": rows})).products.margin[0] == wanted


@pytest.mark.parametrize("others", [[5, 6], ["2,5", "2.5"]])
def test_1_250_is_asked_about_where_nothing_settles_it(others, path):
    rows = [["Product", "Margin", "Max sales", "Current sales"], ["A", "1.250", *others]]
    assert errors_of(write_book(path, {"Products": rows})) == [("ambiguous_number", "Products!B2")]


@pytest.mark.parametrize(
    ("header", "typed", "shown"), [("Margin", 0.4, "0%"), ("Margin (%)", 40, "0"), ("Margin %", 0.4, "0.0")]
)
def test_a_margin_formatted_or_headed_as_a_percentage_is_a_share_of_price(header, typed, shown, path):
    def set_number_format(book):
        book["Products"]["C2"].number_format = shown

    sheets = {"Products": [["Product", "Price", header], ["A", 50, typed]]}
    assert mixsheet.read(write_book(path, sheets, set_number_format)).products.margin[0] == pytest.approx(20)


def test_a_code_keeps_its_leading_zeros_whether_typed_or_formatted(path):
    def pad(book):
        book["Products"]["A3"].number_format = "000"

    sheets = {"Products": [["Product", "Margin"], ["007", 1], [8, 1], [7, 1]]}
    assert mixsheet.read(write_book(path, sheets, pad)).products.names == ("007", "008", "7")


@pytest.mark.parametrize(
    "rows",
    [
        [["Mix", "Wedding cake", 1001], ["Cakes", 2, 5], ["Codes", None, 1]],
        [["Product", "Cakes", "Codes"], ["wedding cake", 2, None], ["1001", 5, 1]],
        [["Mix", "Product", "Units"], ["Cakes", "Wedding cake", 2], ["Codes", 1001, 1], ["Cakes", 1001, 5]],
    ],
)
def test_mixes_in_each_layout(rows, path):
    mixes = mixsheet.read(write_book(path, clean() | {"Mixes": rows})).mixes
    assert [(mix.name, list(mix.products), list(mix.units)) for mix in mixes] == [
        ("Cakes", [1, 2], [2, 5]),
        ("Codes", [2], [1]),
    ]


@pytest.mark.parametrize(
    "days",
    [[datetime.datetime(2027, month, 1) for month in (1, 2)], [datetime.datetime(2026, month, 27) for month in (1, 2)]],
)
def test_period_headings_that_excel_turned_into_dates_get_their_names_back(days, path):
    sheets = clean() | {"Periods": [["Applies to", "Field", *days], ["Forno", "Capacity", 400, 500]]}
    assert [period.name for period in mixsheet.read(write_book(path, sheets)).periods] == ["Jan-27", "Feb-27"]
