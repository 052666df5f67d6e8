"""What cannot be read without a guess is refused at its cell."""

import datetime
import random

import pytest
import xlsxwriter
from messy import clean
from support import errors_of, problem_of, settings, write_book
from workshop import refusal, workshop

import mixsheet
from mixsheet.inputs.text import numbers

RULE = ["Applies to", "Measure", "Direction", "Value", "Of"]
CHANGE = ["Applies to", "Field", "How", "Worse"]


@pytest.fixture
def path(tmp_path, either_reader):
    return tmp_path / "input.xlsx"


@pytest.mark.parametrize(
    ("cell", "value", "code"),
    [
        ("Products!E2", "#REF!", "error_value"),
        ("Products!F3", "#DIV/0!", "error_value"),
        ("Products!A3", "#N/A", "error_value"),
        ("Products!E2", "=10*2", "not_calculated"),
        ("Settings!B2", "=10*2", "not_calculated"),
        ("Products!B2", datetime.datetime(2026, 5, 12), "date"),
        ("Products!B2", datetime.time(1, 30), "date"),
        ("Products!B2", "ask Sales", "not_a_number"),
        ("Products!E2", "nan", "not_a_number"),
        ("Products!B2", "inf", "not_a_number"),
        ("Products!B2", True, "not_a_number"),
        ("Products!B2", "1,2,3", "not_a_number"),
        ("Products!E2", "-", "not_a_number"),
        ("Products!E2", "R$ 900,00", "money_for_units"),
        ("Products!E1", "Max sales (R$)", "money_for_units"),
        ("Products!B2", "12%", "percent"),
        ("Products!C2", -1, "negative"),
        ("Products!B2", 1e20, "out_of_range"),
        ("Products!C2", None, "missing"),
        ("Products!A3", None, "missing"),
        ("Products!A4", "wedding CAKE", "duplicate"),
        ("Products!E1", "Max slaes", "near_miss"),
        ("Products!E1", "Expected demand", "near_miss"),
        ("Products!F1", "Fornno", "near_miss"),
        ("Products!D2", 2000, "min_above_max"),
        ("Resources!B2", None, "missing"),
        ("Resources!B2", -5, "negative"),
        ("Resources!B1", "Capacty", "near_miss"),
        ("Settings!A2", "Fixed cots", "near_miss"),
        ("Settings!B3", "100%", "out_of_range"),
    ],
)
def test_one_wrong_cell(cell, value, code, path):
    def spoil(book):
        book[cell.split("!")[0]][cell.split("!")[1]] = value

    assert errors_of(write_book(path, clean(), spoil)) == [(code, cell)]


@pytest.mark.parametrize(
    ("sheet", "rows", "code", "cell"),
    [
        ("Usage", [["Product", "Resource", "Amount"], ["Weding cake", "Forno", 1]], "unknown_name", "A2"),
        ("Usage", [["Product", "Resource", "Amount"], ["Wedding cake", "Forno", 1]], "duplicate", "C2"),
        ("Usage", [["Product", "Forno", "Mixer"], [1001, 1, 2]], "unknown_name", "C1"),
        ("Mixes", [["Mix", "1001", "Bun"], ["Mine", 1, 2]], "unknown_name", "C1"),
        ("Mixes", [["Mix", "1001"], ["Mine", 1], ["Empty", 0]], "missing", "A3"),
        ("Rules", [RULE, ["Buns", None, "at most", 4]], "unknown_name", "A2"),
        ("Rules", [RULE, ["All", "weight", "at most", 4]], "bad_choice", "B2"),
        ("Rules", [RULE, ["1001", "units", None, 4]], "missing", "C2"),
        ("Rules", [RULE, ["1001", "units", "at most", "30%"]], "missing", "E2"),
        ("Tiers", [["Product", "From", "Price"], [1001, 10, 25], [1001, 10, 24]], "duplicate", "B3"),
        ("Tiers", [["Product", "From", "Price"], [1001, 10, None]], "missing", "B2"),
        ("Scenarios", [CHANGE, ["All", "Prise", "multiply", 2]], "unknown_name", "B2"),
        ("Scenarios", [CHANGE, [1001, "Max sales", "multiply", 0.8]], "no_effect", "D2"),
        ("Scenarios", [CHANGE, ["All", "Price", "add", -20]], "negative", "D2"),
        ("Scenarios", [CHANGE, ["All", "Price", "add", "10%"]], "percent", "D2"),
        ("Scenarios", [CHANGE, ["Pão francês", "Max sales", "set", 50]], "min_above_max", "D2"),
        ("Periods", [CHANGE, [None, "Tax rate", "set", 0.2]], "no_effect", "D2"),
        (
            "Uncertainty",
            [["Applies to", "Field", "Low", "High"], ["Forno", "Capacity", 500, 600]],
            "min_above_max",
            "C2",
        ),
        ("Settings", settings(Fixed_costs=10, Non_cash_costs=20), "out_of_range", "B3"),
        ("Settings", settings(Objective="happiness"), "bad_choice", "B2"),
        ("Products", [["Product", "Price", "Variable cost", "Margin"], ["A", 10, 4, 5]], "disagree", "D2"),
        ("Products", [["Product", "Price"], ["A", 10]], "no_header", "A1"),
        ("Products", [["Product", "Margin"]], "no_products", "A1"),
        ("Resources", [["Resource", "Capacity", "Extra capacity"], ["Forno", 1, 5]], "missing", "C2"),
        (
            "Resources",
            [["Resource", "Capacity", "Direction", "Extra cost"], ["Forno", 1, ">=", 5]],
            "out_of_range",
            "D2",
        ),
    ],
)
def test_one_wrong_entry(sheet, rows, code, cell, path):
    assert set(errors_of(write_book(path, clean() | {sheet: rows}))) == {(code, f"{sheet}!{cell}")}


@pytest.mark.parametrize(("name", "code"), [("Resorces", "near_miss"), ("Recursos", "duplicate")])
def test_a_sheet_that_could_be_one_of_ours_is_never_ignored(name, code, path):
    sheets = clean()
    sheets[name] = sheets.pop("Resources") if code == "near_miss" else sheets["Resources"]
    assert errors_of(write_book(path, sheets)) == [(code, name)]


def test_a_rule_that_could_be_met_by_a_speck_asks_for_a_lot():
    sheets = clean() | {"Rules": [RULE, ["1001", "products", "at least", 1, None]]}
    assert [code for code, _cell in errors_of(sheets)] == ["needs_lot"]


def test_a_price_change_on_a_product_with_only_a_margin_is_refused():
    sheets = {"Products": [["Product", "Margin"], ["A", 1]], "Scenarios": [CHANGE, ["A", "Price", "multiply", 2]]}
    assert errors_of(sheets) == [("needs_price", "Scenarios!B2")]


def test_a_name_that_is_both_a_product_and_a_group_is_ambiguous():
    products = [["Product", "Group", "Margin"], ["Tea", "Tea", 1], ["Chai", "Tea", 1]]
    sheets = {"Products": products, "Rules": [RULE, ["Tea", "units", "at most", 1, None]]}
    assert errors_of(sheets) == [("ambiguous_name", "Rules!A2")]


def test_the_zero_that_xlsxwriter_stores_for_a_formula_is_not_the_users_number(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Products")
        for at, row in enumerate([["Product", "Margin", "Max sales"], ["A", 2, "=10*4"], ["B", 2]]):
            sheet.write_row(at, 0, row)
        sheet.write_formula("C3", "=10*4", None, 40)
    assert errors_of(path) == [("not_calculated", "Products!C2")]


def test_an_error_value_in_a_column_of_ones_own_does_no_harm(path):
    sheets = {"Products": [["Product", "Margin", "Remark"], ["A", 2, "#N/A"]]}
    assert mixsheet.read(write_book(path, sheets)).messages[0].code == "own_column"


def test_every_fault_is_found_in_one_pass_and_says_what_was_found_and_the_fix(path):
    sheets = clean()
    sheets["Products"][1][1], sheets["Products"][0][4], sheets["Resources"][1][1] = "cheap", "Max slaes", "lots"
    with pytest.raises(mixsheet.InputError) as caught:
        mixsheet.read(write_book(path, sheets))
    assert set(str(caught.value).splitlines()) == {
        "Resources!B2: Capacity must be a number, but is “lots”. Type a number or clear the cell.",
        "Products!B2: Price must be a number, but is “cheap”. Type a number or clear the cell.",
        "Products!E1: Is “Max slaes” meant to be “Max sales”? Then head it so, with any unit in brackets. If it is "
        "your own column, start its heading with “Note:”.",
    }


def test_a_long_list_of_errors_is_grouped_and_capped():
    with pytest.raises(mixsheet.InputError) as caught:
        problem_of({"Products": [["Product", "Margin"], *([f"P{i}", "ask"] for i in range(3000))]})
    assert len(caught.value.messages) == 11
    assert "2,990 more" in caught.value.messages[-1].text


@pytest.mark.parametrize(
    ("row", "code"), [(["B", 1, 1e-11], "magnitude"), (["B", 1e-10, 1], "magnitude"), (["B", 1, 1], "unused_resource")]
)
def test_a_doubtful_input_draws_a_warning(row, code):
    resources = [["Resource", "Capacity"], ["Oven", 10], *[["Spare van", 1]] * (code == "unused_resource")]
    problem = problem_of({"Products": [["Product", "Margin", "Oven"], ["A", 5, 1], row], "Resources": resources})
    assert [message.code for message in problem.messages if message.level == "warning"] == [code]


def test_headings_that_name_different_spans_of_time_draw_a_warning():
    sheets = clean()
    sheets["Products"][0][4], sheets["Resources"][0][1] = "Annual demand", "Capacity (h per week)"
    assert [(m.code, m.cell) for m in problem_of(sheets).messages if m.level == "warning"] == [("spans", "E1")]


def test_the_number_parser_never_raises_and_never_invents_digits():
    draw, parsed = random.Random(0), 0
    for _ in range(30_000):
        text = "".join(draw.choices([*"0123456789" * 2, *".,.,-+()% 'eE:h$€", "R$", "٣", "²"], k=draw.randint(1, 9)))
        numbers.seconds_in(text)
        if (typed := numbers.parse(text)) and "e" not in text.lower() and not typed.unit:
            parsed += 1
            digits = "".join(letter for letter in text if letter in "0123456789").strip("0")
            assert f"{abs(typed.value):.12e}".split("e")[0].replace(".", "").strip("0") == digits, text
    assert parsed > 5000


@pytest.mark.parametrize("seed", range(40))
def test_scrambled_sheets_give_a_report_or_an_input_error(seed, tmp_path):
    draw = random.Random(seed)
    whole = clean() | {
        "Mixes": [["Mix", "1001", "Wedding cake"], ["Mine", 1, 2]],
        "Rules": [RULE, ["1001", "units", "at most", 0.5, "All"]],
        "Tiers": [["Product", "From", "Price"], [1001, 10, 25]],
        "Usage": [["Product", "Resource", "Amount"], [1001, "Forno", 1]],
        "Scenarios": [CHANGE, ["All", "Price", "multiply", 2]],
        "Periods": [CHANGE, ["Forno", "Capacity", "set", 400]],
        "Uncertainty": [["Applies to", "Field", "Low", "High"], ["Forno", "Capacity", 300, 600]],
    }
    pool = [value for rows in whole.values() for row in rows for value in row]
    pool += [None] * 15 + [
        "Total",
        "",
        "-",
        "12%",
        "1.250",
        "#REF!",
        True,
        datetime.date(2027, 1, 1),
        -1,
        0,
        1e300,
        "1:30",
    ]
    for _ in range(8):
        sheets = {name: [list(row) for row in rows] for name, rows in whole.items()}
        for _change in range(draw.choice([1, 1, 2, 5, 25])):
            rows = sheets[draw.choice(list(sheets))]
            row, action = draw.choice(rows), draw.random()
            if action < 0.8:
                row[draw.randrange(len(row))] = draw.choice(pool)
            elif action < 0.9:
                rows.insert(draw.randint(0, len(rows)), draw.choices(pool, k=len(row)))
            else:
                rows[:] = map(list, zip(*rows))
        try:
            assert mixsheet.write_report(mixsheet.solve(problem_of(sheets), trials=2), tmp_path / "r.xlsx").exists()
        except mixsheet.InputError as error:
            assert all(message.sheet for message in error.messages if message.level == "error")


@pytest.mark.parametrize(("rows_below", "cell"), [([[None, "Desk", "at most"]], "B2"), ([], "A1")])
def test_a_missing_heading_is_reported_at_the_header_if_it_has_entries(rows_below, cell):
    rules = [["Agreed in May"], [None, "Applies to", "Direction"], *rows_below]
    error = refusal(workshop(Rules=rules))
    assert (error.code, error.sheet, error.cell) == ("no_header", "Rules", cell)
