"""Words and signs beside a unit are honoured, refused or warned of. None is dropped."""

import pytest
from workshop import COST, DEMAND, HOURS, PRICE, profit, read, refusal, told, workshop

CHANGE_HEADINGS = ["Applies to", "Field", "How"]
SCENARIO_HEADINGS = [*CHANGE_HEADINGS, "What if"]


def times(factor, values):
    """A column retyped in another unit, of which `factor` make one of the old."""
    return [factor * value for value in values]


def warning_codes(problem):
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
    assert profit(problem) == 2500
    assert told(problem) == []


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
            ("Margin (%)", 40, 40, 40),
            without=["Variable cost"],
            Scenarios=[SCENARIO_HEADINGS, ["Desk", "Margin", "set", 50]],
        ),
    ],
)
def test_what_is_not_applied_is_a_warning(sheets):
    assert warning_codes(read(sheets)) == ["unit_assumed"]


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
    sheets = workshop(without=["Shop"])
    sheets[name] = usage
    assert warning_codes(read(sheets)) == warned


def test_a_price_per_case_of_12_sizes_the_cases_that_are_sold():
    sheets = workshop(
        ("Price per case of 12", *PRICE),
        ("Max sales (cases)", *DEMAND),
        ("Shop (h per case)", *HOURS),
        ("Variable cost per bottle", *times(1 / 12, COST)),
    )
    assert profit(read(sheets)) == 2500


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
    assert problem.resources.extra_cost[0] == pytest.approx(cost)
    assert bool(told(problem)) == warns


@pytest.mark.parametrize(
    "sheets",
    [
        workshop(shop=("85%", "h")),
        workshop(Resources=[["Resource", "Capacity", "Extra cost", "Max overtime"], ["Shop", 100, 5, "20%"]]),
        workshop(Scenarios=[SCENARIO_HEADINGS, ["Shop", "Capacity", "set", "85%"]]),
        workshop(Scenarios=[[*CHANGE_HEADINGS, "% change"], ["All", "Price", "add", 10]]),
    ],
)
def test_a_percentage_is_no_plain_amount(sheets):
    assert refusal(sheets).code == "percent"


@pytest.mark.parametrize("name", ["Price +10%", "Reajuste 10 %", "Feb (+20%)", "Rent (+2k)", "Lease (R$ 25 mil)"])
def test_an_amount_in_a_scenarios_name_is_no_unit(name):
    rows = [["All", "Price", "multiply", 1.1], [None, "Fixed costs", "add", 2000], ["Shop", "Capacity", "set", 120]]
    problem = read(workshop(Scenarios=[[*CHANGE_HEADINGS, name], *rows]))
    assert [edit.value for edit in problem.scenarios[0].edits] == [1.1, 2000, 120]
    assert told(problem) == []


def test_a_percentage_in_the_heading_of_a_range_is_no_unit():
    rows = [[*CHANGE_HEADINGS, "Low (-10%)", "High (+10%)"], ["All", "Price", "multiply", 0.9, 1.1]]
    (uncertain,) = read(workshop(Uncertainty=rows)).uncertain_inputs
    assert (uncertain.low, uncertain.high) == (0.9, 1.1)


def test_a_percentage_in_a_remark_does_not_make_the_margin_one():
    sheets = workshop(("Margin (after 5% fee)", 80, 30, 15), without=["Variable cost"])
    assert refusal(sheets).code == "units"
