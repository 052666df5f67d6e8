"""Words and signs beside a unit are honoured, refused or warned of. None is dropped."""

import pytest
from workshop import COST, DEMAND, HOURS, PRICE, profit, read, refusal, told, workshop

CHANGES = ["Applies to", "Field", "How", "What if"]


def times(factor, values):
    return [factor * value for value in values]


def codes(problem):
    return [code for code, _cell in told(problem)]


@pytest.mark.parametrize(
    "column",
    [
        ("Shop (peças hora)", 0.25, 1, 1),
        ("Shop (hours for 10 units)", *times(10, HOURS)),
        ("Shop (h a cada 10 peças)", *times(10, HOURS)),
        ("Shop (half hours)", *times(2, HOURS)),
        ("Shop (1/100 h)", *times(100, HOURS)),
        ("Max sales (10³ un)", *times(1e-3, DEMAND)),
        ("Max sales (10^3)", *times(1e-3, DEMAND)),
        ("Max sales ('00)", *times(1e-2, DEMAND)),
        ("Max sales (for 2027)", *DEMAND),
        ("Variable cost (total)", *COST),
    ],
)
def test_shorthand_is_honoured(column):
    problem = read(workshop(column))
    assert (profit(problem), told(problem)) == (2500, [])


@pytest.mark.parametrize(
    "sheets",
    [
        workshop(("Shop (h, batch of 10)", *HOURS)),
        workshop(("Max sales (x10)", *DEMAND)),
        workshop(("Shop (hh:mm)", 4.3, 1, 1)),
        workshop(("Variable cost (total)", 2400, 2000, 750)),
        workshop(("Max sales (books)", *DEMAND), ("Shop (pages/h)", 0.25, 1, 1)),
        workshop(("Unit", "h", "min", "min")),
        workshop(shop=(50, "h x 2 shifts")),
        workshop(Tiers=[["Product", "From", "Cost (extra)"], ["Shelf", 30, 15]]),
        workshop(Tiers=[["Product", "From", "Variable cost"], ["Shelf", 30, "+15"]]),
        workshop(
            ("Margin (%)", 40, 40, 40), without=["Variable cost"], Scenarios=[CHANGES, ["Desk", "Margin", "set", 50]]
        ),
    ],
)
def test_what_is_not_applied_is_a_warning(sheets):
    assert codes(read(sheets)) == ["unit_assumed"]


@pytest.mark.parametrize("heading", ["Max sales (revenue)", "Max sales (valor)", "Shop (min.sec)"])
def test_another_meaning_is_refused(heading):
    assert refusal(workshop((heading, 4, 1, 1))).code == "units"


@pytest.mark.parametrize(
    ("name", "title", "warned"),
    [
        ("Usage (min)", None, ["unit_assumed"]),
        ("Usage (h)", None, []),
        ("Usage (old)", None, ["own_sheet"]),
        ("Usage", "Hours to make 10 units", ["unit_assumed"]),
        ("Usage", "Produção horária", ["unit_assumed"]),
    ],
)
def test_the_name_and_the_title_of_a_sheet(name, title, warned):
    usage = [[title], [], ["Product", "Shop"], ["Desk", 4], ["Shelf", 1], ["Bench", 1]]
    assert codes(read(workshop(without=["Shop"], **{name: usage}))) == warned


def test_a_price_per_case_of_12_sizes_the_cases_that_are_sold():
    per_case = ("Price per case of 12", *PRICE), ("Max sales (cases)", *DEMAND), ("Shop (h per case)", *HOURS)
    assert profit(read(workshop(*per_case, ("Variable cost per bottle", *times(1 / 12, COST))))) == 2500


@pytest.mark.parametrize(
    ("heading", "block", "cost", "warns"),
    [
        ("Custo da hora extra", 40, 17.5 * 40, True),
        ("Overtime rate", 40, 17.5, True),
        ("Overtime rate", None, 17.5, False),
        ("Extra cost", 40, 17.5, False),
    ],
)
def test_an_hourly_rate_beside_a_block(heading, block, cost, warns):
    resources = [["Resource", "Capacity", "Unit", heading, "Extra block"], ["Shop", 100, "h", 17.5, block]]
    problem = read(workshop(Resources=resources))
    assert (problem.resources.extra_cost[0], bool(told(problem))) == (pytest.approx(cost), warns)


@pytest.mark.parametrize(
    "sheets",
    [
        workshop(shop=("85%", "h")),
        workshop(Resources=[["Resource", "Capacity", "Extra cost", "Max overtime"], ["Shop", 100, 5, "20%"]]),
        workshop(Scenarios=[CHANGES, ["Shop", "Capacity", "set", "85%"]]),
        workshop(Scenarios=[[*CHANGES[:3], "% change"], ["All", "Price", "add", 10]]),
    ],
)
def test_a_percentage_is_no_plain_amount(sheets):
    assert refusal(sheets).code == "percent"


@pytest.mark.parametrize("name", ["Price +10%", "Reajuste 10 %", "Feb (+20%)", "Rent (+2k)", "Lease (R$ 25 mil)"])
def test_an_amount_in_a_scenarios_name_is_no_unit(name):
    rows = [["All", "Price", "multiply", 1.1], [None, "Fixed costs", "add", 2000], ["Shop", "Capacity", "set", 120]]
    problem = read(workshop(Scenarios=[[*CHANGES[:3], name], *rows]))
    assert ([edit.value for edit in problem.scenarios[0].edits], told(problem)) == ([1.1, 2000, 120], [])


def test_a_percentage_in_the_heading_of_a_range_is_no_unit():
    uncertain_inputs = [[*CHANGES[:3], "Low (-10%)", "High (+10%)"], ["All", "Price", "multiply", 0.9, 1.1]]
    (doubt,) = read(workshop(Uncertainty=uncertain_inputs)).uncertain_inputs
    assert (doubt.low, doubt.high) == (0.9, 1.1)


def test_a_percentage_in_a_remark_does_not_make_the_margin_one():
    assert refusal(workshop(("Margin (after 5% fee)", 80, 30, 15), without=["Variable cost"])).code == "units"
