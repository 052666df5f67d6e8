"""Costs in parts, on Products and on Settings."""

import pytest
from workshop import COST, PRICE, profit, read, refusal, told, workshop

# Together these make the workshop's Variable cost.
TIMBER = ("Cost: Timber", 90, 35, 25)
FREIGHT = ("Custo: Frete", 30, 5, None)
NO_TOTAL = ["Variable cost"]
PROFIT = 2500  # of the workshop, with no fixed costs


def warning_codes(problem):
    return [code for code, _cell in told(problem)]


@pytest.mark.parametrize(
    ("columns", "without"),
    [
        ([TIMBER, FREIGHT], NO_TOTAL),
        ([TIMBER, FREIGHT], []),
        ([TIMBER, FREIGHT, ("Cost: Total", *COST)], NO_TOTAL),
        ([TIMBER, FREIGHT, ("Margin", 80, 30, 15)], NO_TOTAL),
        ([TIMBER, FREIGHT, ("Margin", 80, 30, 15)], [*NO_TOTAL, "Price"]),
        ([TIMBER, FREIGHT, ("Variable cost", 120, None, None)], []),
        ([("Cost: Timber", 125, 40, 25), ("Cost: Scrap credit", -5, 0, 0)], NO_TOTAL),
        ([("Cost: Cocoa 70%", 90, 35, 25), FREIGHT], NO_TOTAL),
        ([TIMBER, FREIGHT, ("Cost: Total materials", *COST)], NO_TOTAL),
        ([TIMBER, FREIGHT, ("Cost: Delivered", *COST)], NO_TOTAL),
        ([("Cost: Centre", "North", "South", "North")], []),
    ],
)
def test_parts_make_the_cost_or_itemise_it(columns, without):
    problem = read(workshop(*columns, without=without))
    assert list(problem.products.cost) == COST
    assert list(problem.products.price) == PRICE
    assert told(problem) == []


def test_a_part_has_its_own_unit():
    sheets = workshop(
        ("Price ($)", *PRICE),
        ("Cost: Timber ($)", 90, 35, 25),
        ("Cost: Freight (cents)", 3000, 500, 0),
        without=NO_TOTAL,
    )
    problem = read(sheets)
    assert list(problem.products.cost) == COST
    assert [part.name for part in problem.inputs.cost_parts] == ["Timber", "Freight"]


# The margin is absent, from before the freight, or from after it.
@pytest.mark.parametrize("margin", [(None, None, None), (80, 30, 15), (50, 25, 15)])
def test_parts_beside_another_total_add_to_it_with_a_warning(margin):
    problem = read(workshop(FREIGHT, ("Margin", *margin)))
    assert list(problem.products.cost) == [150, 45, 25]
    assert list(problem.products.margin) == [50, 25, 15]
    assert told(problem) == [("cost_parts", "Products!C2")]


def test_a_name_on_resources_is_always_that_resource():
    sheets = workshop(("Cost: Cash", 10, 0, 0))
    sheets["Resources"].append(["Cost: Cash", 100])
    problem = read(sheets)
    assert list(problem.products.cost) == COST
    assert list(problem.usage_of(1)) == [10, 0, 0]


@pytest.mark.parametrize(
    "headings", [("Materials", "Labour cost", "Packaging ($)"), ("Matéria-prima", "Mão de obra", "Custo de embalagem")]
)
def test_plainly_named_costs_are_summed_where_no_cost_is_given(headings):
    materials, labour, packaging = headings
    sheets = workshop(
        (materials, 70, 25, 15),
        (labour, 40, 10, 8),
        (packaging, 10, 5, 2),
        ("Total cost", *COST),
        without=NO_TOTAL,
    )
    problem = read(sheets)
    assert profit(problem) == PROFIT
    (warning,) = [message for message in problem.messages if message.level == "warning"]
    for heading in headings:
        assert heading in warning.text


def test_hours_and_fixed_overhead_are_not_summed_as_costs():
    columns = [("Materials", *COST), ("Labour hours", 3, 2, 2), ("Fixed overhead cost", 9, 8, 7)]
    problem = read(workshop(*columns, without=NO_TOTAL))
    assert profit(problem) == PROFIT
    assert warning_codes(problem) == ["cost_parts", "fixed_per_unit", "left_out"]


@pytest.mark.parametrize(
    ("last_row", "fixed_costs", "warns"),
    [
        ([], 800, False),
        (["Fixed costs", 800], 800, False),
        (["Total", 800], 800, False),
        (["Fixed costs: Total", 800], 800, False),
        (["Fixed costs", 100], 900, True),
        (["Fixed costs: Total premises", 800], 800, False),
        (["Total dos custos fixos", 800], 800, False),
        (["Fixed costs: Total premises", 750], 800, True),
        (["Fixed costs: Leases", 800], 1600, False),
        (["Depreciation", 100], 800, True),
    ],
)
def test_fixed_costs_in_parts(last_row, fixed_costs, warns):
    rows = [["Setting", "Value"], ["Fixed costs: Rent", 500], ["Custos fixos: Salários", 300], last_row]
    problem = read(workshop(Settings=rows))
    assert problem.settings.fixed_costs == fixed_costs
    assert bool(told(problem)) == warns


def test_a_part_given_twice_is_refused():
    rows = [["Setting", "Value"], ["Fixed costs: Rent", 500], ["Fixed costs: rent", 300]]
    assert refusal(workshop(Settings=rows)).code == "duplicate"
    assert refusal(workshop(TIMBER, TIMBER)).code == "duplicate"


@pytest.mark.parametrize(
    ("heading", "code"), [("Cost: Fixed overhead", "fixed_per_unit"), ("Custo: (-) ICMS", "cost_parts")]
)
def test_a_part_that_may_be_no_variable_cost_is_counted_with_a_warning(heading, code):
    problem = read(workshop(TIMBER, (heading, 30, 5, 0), without=NO_TOTAL))
    assert list(problem.products.cost) == COST
    assert told(problem) == [(code, "Products!F1")]


def test_unmarked_settings_that_add_up_to_the_fixed_costs_are_explained():
    rows = [["Setting", "Value"], ["Rent", 500], ["Salaries", 300], ["Total fixed costs", 800]]
    problem = read(workshop(Settings=rows))
    assert told(problem) == []


def test_any_columns_named_as_costs_are_summed_where_no_cost_is_given():
    problem = read(workshop(("Paper cost", 100, 30, 20), ("Ink cost", 20, 10, 5), without=NO_TOTAL))
    assert profit(problem) == PROFIT
    assert warning_codes(problem) == ["cost_parts"]


def test_the_unit_of_one_part_is_not_that_of_the_whole_cost():
    parts = [("Cost: Timber ($)", 119, 39, 24), ("Cost: Glue (cents)", 100, 100, 100)]
    changes = [["Applies to", "Field", "How", "Dearer"], ["Desk", "Variable cost", "add", 2]]
    problem = read(workshop(*parts, without=NO_TOTAL, Scenarios=changes))
    assert problem.scenarios[0].edits[0].value == 2


@pytest.mark.parametrize("field", ["Cost: Timber", "Cost (timber)"])
def test_a_change_to_a_part_is_refused(field):
    changes = [["Applies to", "Field", "How", "Dearer"], ["All", field, "multiply", 1.1]]
    error = refusal(workshop(("Cost: Timber", *COST), Scenarios=changes))
    assert error.cell == "B2"
    assert "Variable cost" in error.text


@pytest.mark.parametrize(
    ("parts", "warns"),
    [
        ({"Payroll": 700, "Wages": 500, "Pensions": 200}, True),  # the name suggests a group
        ({"Wages": 512, "Pensions": 201, "People": 713}, True),  # odd amounts do not add up by chance
        ({"Rent": 700, "Wages": 500, "Power": 200}, False),
    ],
)
def test_a_fixed_cost_that_sums_its_neighbours(parts, warns):
    rows = [[f"Fixed costs: {name}", amount] for name, amount in parts.items()]
    problem = read(workshop(Settings=rows))
    assert problem.settings.fixed_costs == sum(parts.values())
    assert bool(told(problem)) == warns


@pytest.mark.parametrize(("name", "fixed_costs"), [("Fixed costs (excl. depreciation)", 1200), ("Fixed costs", 1000)])
def test_depreciation_adds_to_fixed_costs_that_exclude_it(name, fixed_costs):
    problem = read(workshop(Settings=[[name, 1000], ["Depreciation", 200]]))
    assert problem.settings.fixed_costs == fixed_costs


@pytest.mark.parametrize("name", ["Salários (c/ encargos)", "Aluguel (c/ condomínio)", "Wages (w/ benefits)"])
def test_with_is_no_division(name):
    """The slash in "w/" and "c/" stands for "with", not "per"."""
    problem = read(workshop(Settings=[[f"Custos fixos: {name}", 1000]]))
    assert profit(problem) == PROFIT - 1000
    assert told(problem) == []
