"""The units of a change to a market, a route, a set-up, a component or a Usage cost."""

import pytest
from joinery import CHANGE, renamed, with_cells
from pytest import approx
from support import errors_of, problem_of

N = None
BAKERY = {
    "Products": [
        ["Product", "Unit", "Price", "Variable cost", "Buy-in price", "Oven", "Mixer set-up (min)"],
        ["Loaf", N, 3, 0.5, N, N, 30],
        ["Bun", N, 1, 0.2, N, 0.01, N],
        ["Dough", "t", N, 40, N, N, N],
        ["Flour", "kg", N, N, 0.8, N, N],
        ["Bag", N, N, N, 0.1, N, N],
    ],
    "Resources": [["Resource", "Capacity", "Unit"], ["Oven", 100, "h"], ["Mixer", 50, "h"]],
    "Routes": [
        ["Product", "Route", "Oven (units/h)", "Route fixed cost ($000)"],
        ["Loaf", "Deck", 50, 2],
        ["Loaf", "Rack", 80, 3],
    ],
    "Components": [
        ["Product", "Component", "Amount", "Unit"],
        ["Loaf", "Flour", 500, "g"],
        ["Loaf", "Bag", 1, N],
        ["Bun", "Dough", 60, "g"],
        ["Dough", "Flour", 600, "kg"],
    ],
    "Markets": [
        ["Product", "Market", "Price (per 100)", "Max sales"],
        ["Loaf", "Shop", 320, 900],
        ["Loaf", "Hotel", 250, 900],
    ],
}


def with_row(row, sheets=BAKERY):
    return sheets | {"Scenarios": [[*CHANGE, "Other"], row]}


def read(row, sheets=BAKERY):
    """The edit's value, and the codes of the warnings about it."""
    problem = problem_of(with_row(row, sheets))
    warnings = [each.code for each in problem.messages if each.sheet == "Scenarios" and each.level == "warning"]
    return problem.scenarios[0].edits[0].value, warnings


@pytest.mark.parametrize(
    ("row", "value"),
    [
        (["Hotel", "Price (per 100)", "set", 260], 2.6),
        (["Hotel", "Cost to serve (per dozen)", "set", 1.2], 0.1),
        (["Hotel", "Max sales", "set", "50 dozen"], 600),
        (["Deck", "Max units (000)", "set", 2], 2000),
        (["Deck", "Oven (units/h)", "set", 40], 1 / 40),
        (["Loaf", "Oven (units/h)", "multiply", 2], 0.5),
        (["Loaf", "Mixer set-up", "set", "45 min"], 0.75),
        (["Loaf", "Flour (g)", "set", 450], 0.45),
        (["Loaf / Flour", "Amount", "add", "50 g"], 0.05),
        (["Loaf", "Bag", "set", 2], 2),
        (["Dough", "Flour", "set", "55%"], 550),
        (["Oven", "Usage cost (per min)", "set", 0.5], 30),
        (["Bun", "Oven", "multiply", 2], 2),
    ],
)
def test_a_stated_unit_is_converted_for_what_the_row_names(row, value):
    assert read(row) == (approx(value), [])


@pytest.mark.parametrize(
    ("row", "value"),
    [
        (["Hotel", "Price", "set", 260], 2.6),
        (["Hotel", "Price", "set", 2.6], 2.6),
        (["Deck", "Route fixed cost", "add", 1], 1000),
        (["Loaf", "Mixer set-up", "set", 45], 0.75),
        (["Loaf", "Flour", "set", 450], 0.45),
        (["Bun", "Dough", "set", 70], 70e-6),
        (["Dough", "Flour", "set", 550], 550),
    ],
)
def test_a_bare_number_for_a_converted_column_gets_the_likelier_unit_and_a_warning(row, value):
    assert read(row) == (approx(value), ["unit_assumed"])


def test_a_route_borrows_no_unit_from_the_fixed_cost_of_its_product():
    sheets = renamed(BAKERY, **{"Route fixed cost ($000)": "Route fixed cost"})
    sheets = with_cells(sheets, "Products", 1, {"Product fixed cost ($000)": 1})
    assert read(["Deck", "Route fixed cost", "add", 1], sheets) == (1, [])


@pytest.mark.parametrize(
    ("row", "code", "cell"),
    [
        (["Deck", "Oven", "set", 40], "units", "B2"),
        (["Deck", "Oven", "multiply", 2], "units", "B2"),
        (["All", "Oven", "multiply", 2], "units", "B2"),
        (["Loaf", "Flour", "set", "2 h"], "units", "D2"),
        (["Loaf / Flour; Bun / Dough", "Amount", "set", "50 g"], "units", "D2"),
        (["Loaf", "Mixer set-up", "set", "50%"], "percent", "D2"),
    ],
)
def test_a_value_whose_unit_is_in_doubt_is_refused(row, code, cell):
    assert errors_of(with_row(row)) == [(code, f"Scenarios!{cell}")]
