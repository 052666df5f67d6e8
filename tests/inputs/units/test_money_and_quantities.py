"""Prices, costs and quantities are brought to one currency and one unit of product, or refused."""

import pytest
from workshop import COST, DEMAND, HOURS, PRICE, profit, read, refusal, told, workshop


def times(factor, values):
    """A column retyped in another unit, of which `factor` make one of the old."""
    return [factor * value for value in values]


@pytest.mark.parametrize(
    ("price_heading", "cost_heading", "code"),
    [
        ("Price ($)", "Variable cost (€)", "currencies"),
        ("Price £", "Variable cost €", "currencies"),
        ("Price (USD)", "Variable cost (p)", "currencies"),
        ("Price (R$/@)", "Variable cost (R$/kg)", "units"),
        ("Price (USD)", "Variable cost (R$)", "currencies"),
        ("Price (per case)", "Variable cost (per bottle)", "units"),
        ("Price (per unit)", "Variable cost (per kg)", "units"),
        ("Price ($000)", "Variable cost", "units"),
    ],
)
def test_price_and_cost_must_be_alike(price_heading, cost_heading, code):
    error = refusal(workshop((price_heading, *PRICE), (cost_heading, *COST)))
    assert (error.code, error.cell) == (code, "C1")
    assert "Products!B1" in error.text


@pytest.mark.parametrize(
    "columns",
    [
        [("Price ($)", *PRICE), ("Variable cost (cents)", *times(100, COST))],
        [("Price (£)", *PRICE), ("Variable cost (pence)", *times(100, COST))],
        [("Price (R$ mil)", *times(0.001, PRICE)), ("Variable cost (R$)", *COST)],
        [("Price (per dozen)", *times(12, PRICE)), ("Variable cost (each)", *COST)],
        [("Price per 100", *times(100, PRICE)), ("Variable cost per 100", *times(100, COST))],
        [("Max sales (000)", *times(0.001, DEMAND))],
        [("Price ($)", *PRICE), ("Variable cost (¢)", *times(100, COST))],
        [("Price (£ each)", *PRICE), ("Variable cost (p each)", *times(100, COST))],
        [
            ("Price per 100g", *times(0.1, PRICE)),
            ("Variable cost per kg", *COST),
            ("Max sales (kg)", *DEMAND),
            ("Shop (h/kg)", *HOURS),
        ],
        [("Price (per case of 12)", *times(12, PRICE)), ("Variable cost (per bottle)", *COST)],
        [("Price (per pair)", *PRICE), ("Max sales (dozen pairs)", *times(1 / 12, DEMAND))],
        [("Price (per unit)", *PRICE), ("Max sales (dozens)", *times(1 / 12, DEMAND))],
        [("Price per kg", *PRICE), ("Variable cost (per t)", *times(1000, COST)), ("Max sales (g)", 2e4, 5e4, 3e4)],
        [("Price ($/kg)", *PRICE), ("Shop (t/h)", 0.00025, 0.001, 0.001)],
        [("Price", "$200", "70 USD", "$0.04k"), ("Shop", "240 min", "1 h", "1 units/h")],
    ],
)
def test_money_and_quantities_are_converted(columns):
    assert profit(read(workshop(*columns))) == 2500


def test_a_bare_column_beside_a_scaled_one_is_a_warning():
    problem = read(workshop(("Max sales (000)", 0.02, 0.05, 0.03), ("Min sales", 1, 0, 0)))
    assert told(problem) == [("unit_assumed", "Products!F1")]
    assert list(problem.products.min_sales) == [1, 0, 0]


@pytest.mark.parametrize(
    "column",
    [
        ("Shop (h per batch)", *HOURS),
        ("Shop (blorps)", *HOURS),
        ("Price (incl. VAT)", *PRICE),
        ("Price (ICMS incluso)", *PRICE),
        ("Variable cost (xyz)", *COST),
        ("Max sales (per store)", *DEMAND),
        ("Shop (units/h)", 0.25, 1, 0),
    ],
)
def test_what_has_to_be_assumed_is_a_warning(column):
    problem = read(workshop(column))
    assert [code for code, _cell in told(problem)] == ["unit_assumed"]


@pytest.mark.parametrize(
    "heading",
    [
        "Commission ($)",
        "Commission per unit",
        "Margin (% on cost)",
        "Shop (hh.mm)",
        "Shop (speed)",
        "Price ($/M)",
        "Min lot (€)",
    ],
)
def test_a_heading_that_changes_what_the_numbers_mean_is_refused(heading):
    error = refusal(workshop((heading, 0.25, 0.25, 0.25)))
    assert error.cell.endswith("1")  # the row of headings
