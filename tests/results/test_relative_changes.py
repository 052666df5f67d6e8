"""Percentages under multiply, and changes that reach the values on Tiers."""

import pytest
from pytest import approx
from workshop import read, told, workshop

import mixsheet


def changed(field, how, value, formats=None, **sheets):
    scenarios = [["Applies to", "Field", "How", "New"], ["Shelf", field, how, value]]
    return read(workshop(Scenarios=scenarios, **sheets), formats)


@pytest.mark.parametrize(
    ("typed", "factor", "warns"),
    [("+10%", 1.1, False), ("-20%", 0.8, False), (-0.2, 0.8, False), (1.1, 1.1, False), (0.5, 0.5, False),
     (0.1, 0.1, True), ("10%", 0.1, True)],
)  # fmt: skip
def test_a_signed_percentage_is_relative(typed, factor, warns):
    problem = changed("Max sales", "multiply", typed, {"Scenarios!D2": "0%"})
    assert problem.scenarios[0].edits[0].value == approx(factor)
    assert told(problem) == [("rate", "Scenarios!D2")] * warns


# Shelves beyond 40 sell at 66 and cost 41. All 50 stay in the plan, and desks earn 1,000 beside them.
@pytest.mark.parametrize(
    "tier",
    [{"Price": 66, "Variable cost": 41}, {"Price": 66, "Margin": 25}, {"Variable cost": 41, "Margin": 25}],
    ids=" ".join,
)
@pytest.mark.parametrize(
    ("field", "how", "value", "first", "later"),
    [
        ("Price", "multiply", 1.1, 77 - 40, 72.6 - 41),
        ("Price", "add", 2, 72 - 40, 68 - 41),
        ("Variable cost", "multiply", 1.1, 70 - 44, 66 - 45.1),
        ("Variable cost", "add", -1, 70 - 39, 66 - 40),
    ],
)
def test_multiply_and_add_reach_the_tiers(tier, field, how, value, first, later):
    problem = changed(field, how, value, Tiers=[["Product", "From", *tier], ["Shelf", 40, *tier.values()]])
    found = mixsheet.solve(problem, gap=0).to_dict()
    assert found["scenarios"][0]["totals"]["profit"] == approx(1000 + 40 * first + 10 * later)
    assert (found["totals"]["profit"], found["messages"]) == (approx(1000 + 40 * 30 + 10 * 25), [])


def test_a_simulated_price_reaches_the_tiers():
    doubt = [["Applies to", "Field", "How", "Low", "Likely", "High"], ["Shelf", "Price", "add", 2, 2, 2]]
    problem = read(workshop(Tiers=[["Product", "From", "Price"], ["Shelf", 40, 66]], Uncertainty=doubt))
    simulation = mixsheet.solve(problem, trials=5).to_dict()["simulation"]
    assert [simulation[plan]["mean"] for plan in ("kept", "replanned")] == approx([1000 + 40 * 32 + 10 * 28] * 2)


def test_a_format_that_shows_a_plus_makes_a_percentage_relative():
    problem = changed("Max sales", "multiply", 0.5, {"Scenarios!D2": "+0%;-0%"})
    assert (problem.scenarios[0].edits[0].value, told(problem)) == (1.5, [])


def test_a_plus_under_set_is_a_warning():
    assert told(changed("Price", None, "+5")) == [("rate", "Scenarios!D2")]
