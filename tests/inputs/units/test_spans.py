"""Spans of time are never converted, so those that differ give a warning."""

import pytest
from workshop import DEMAND, profit, read, told, workshop


@pytest.mark.parametrize(
    ("demand", "unit", "fixed", "title"),
    [
        ("Max sales/month", "h/week", "Fixed costs", None),
        ("Max sales (mensal)", "h", "Fixed costs p.a.", None),
        ("Max sales (bimestral)", "hrs/mth", "Fixed costs", None),
        ("Weekly demand", "h", "Fixed costs: Rent per year", None),
        ("Max sales", "horas por dia", "Fixed costs", "Monthly plan"),
    ],
)
def test_spans_are_noticed_wherever_they_stand(demand, unit, fixed, title):
    sheets = workshop(shop=(100, unit))
    sheets["Products"][0] = ["Product", "Price", "Variable cost", demand, "Shop"]
    sheets["Settings"] = [["Setting", "Value"], [fixed, 800]]
    sheets["Products"].insert(0, [title])
    problem = read(sheets)
    assert [code for code, _cell in told(problem)] == ["spans"]
    assert profit(problem) == 2500 - 800


def test_a_multiplier_bridges_two_spans():
    sheets = workshop(("Max sales per month", *DEMAND))
    sheets["Resources"] = [["Resource", "Capacity", "Unit", "Multiplier"], ["Shop", 5, "h/day", 20]]
    problem = read(sheets)
    assert told(problem) == []
    assert profit(problem) == 2500
