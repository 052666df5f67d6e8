"""Costs in parts, on Products and on Settings."""

import pytest
from workshop import COST, profit, read, refusal, told, workshop

TIMBER, FREIGHT = ("Cost: Timber", 90, 35, 25), ("Custo: Frete", 30, 5, None)
NO_TOTAL = ["Variable cost"]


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
    assert (list(problem.products.cost), list(problem.products.price), told(problem)) == (COST, [200, 70, 40], [])


def test_a_part_has_its_own_unit():
    parts = ("Cost: Timber ($)", 90, 35, 25), ("Cost: Freight (cents)", 3000, 500, 0)
    problem = read(workshop(("Price ($)", 200, 70, 40), *parts, without=NO_TOTAL))
    assert (list(problem.products.cost), [part.name for part in problem.inputs.cost_parts]) == (
        COST,
        ["Timber", "Freight"],
    )


@pytest.mark.parametrize("margin", [(None, None, None), (80, 30, 15), (50, 25, 15)])
def test_parts_beside_another_total_add_to_it_with_a_warning(margin):
    problem = read(workshop(FREIGHT, ("Margin", *margin)))
    assert (list(problem.products.cost), list(problem.products.margin)) == ([150, 45, 25], [50, 25, 15])
    assert told(problem) == [("cost_parts", "Products!C2")]


def test_a_name_on_resources_is_always_that_resource():
    sheets = workshop(("Cost: Cash", 10, 0, 0))
    sheets["Resources"].append(["Cost: Cash", 100])
    problem = read(sheets)
    assert (list(problem.products.cost), list(problem.usage_of(1))) == (COST, [10, 0, 0])


@pytest.mark.parametrize(
    "headings", [("Materials", "Labour cost", "Packaging ($)"), ("Matéria-prima", "Mão de obra", "Custo de embalagem")]
)
def test_plainly_named_costs_are_summed_where_no_cost_is_given(headings):
    parts = zip(headings, (70, 40, 10), (25, 10, 5), (15, 8, 2))
    problem = read(workshop(*parts, ("Total cost", *COST), without=NO_TOTAL))
    (warning,) = [message for message in problem.messages if message.level == "warning"]
    assert (profit(problem), all(heading in warning.text for heading in headings)) == (2500, True)


def test_hours_and_fixed_overhead_are_not_summed_as_costs():
    columns = ("Materials", *COST), ("Labour hours", 3, 2, 2), ("Fixed overhead cost", 9, 8, 7)
    problem = read(workshop(*columns, without=NO_TOTAL))
    assert (profit(problem), [code for code, _cell in told(problem)]) == (
        2500,
        ["cost_parts", "fixed_per_unit", "left_out"],
    )


@pytest.mark.parametrize(
    ("total", "fixed", "warns"),
    [([], 800, False), (["Fixed costs", 800], 800, False), (["Total", 800], 800, False),
     (["Fixed costs: Total", 800], 800, False), (["Fixed costs", 100], 900, True),
     (["Fixed costs: Total premises", 800], 800, False), (["Total dos custos fixos", 800], 800, False),
     (["Fixed costs: Total premises", 750], 800, True),
     (["Fixed costs: Leases", 800], 1600, False), (["Depreciation", 100], 800, True)],
)  # fmt: skip
def test_fixed_costs_in_parts(total, fixed, warns):
    rows = [["Setting", "Value"], ["Fixed costs: Rent", 500], ["Custos fixos: Salários", 300], total]
    problem = read(workshop(Settings=rows))
    assert (problem.settings.fixed_costs, bool(told(problem))) == (fixed, warns)


def test_a_part_given_twice_is_refused():
    rows = [["Setting", "Value"], ["Fixed costs: Rent", 500], ["Fixed costs: rent", 300]]
    assert refusal(workshop(Settings=rows)).code == "duplicate"
    assert refusal(workshop(TIMBER, TIMBER)).code == "duplicate"


@pytest.mark.parametrize(
    ("heading", "code"), [("Cost: Fixed overhead", "fixed_per_unit"), ("Custo: (-) ICMS", "cost_parts")]
)
def test_a_part_that_may_be_no_variable_cost_is_counted_with_a_warning(heading, code):
    problem = read(workshop(TIMBER, (heading, 30, 5, 0), without=NO_TOTAL))
    assert (list(problem.products.cost), told(problem)) == (COST, [(code, "Products!F1")])


def test_unmarked_settings_that_add_up_to_the_fixed_costs_are_explained():
    rows = [["Setting", "Value"], ["Rent", 500], ["Salaries", 300], ["Total fixed costs", 800]]
    assert told(read(workshop(Settings=rows))) == []


def test_any_columns_named_as_costs_are_summed_where_no_cost_is_given():
    sheets = workshop(("Paper cost", 100, 30, 20), ("Ink cost", 20, 10, 5), without=["Variable cost"])
    problem = read(sheets)
    assert (profit(problem), [code for code, _cell in told(problem)]) == (2500, ["cost_parts"])


def test_the_unit_of_one_part_is_not_that_of_the_whole_cost():
    parts = ("Cost: Timber ($)", 119, 39, 24), ("Cost: Glue (cents)", 100, 100, 100)
    changes = [["Applies to", "Field", "How", "Dearer"], ["Desk", "Variable cost", "add", 2]]
    problem = read(workshop(*parts, without=["Variable cost"], Scenarios=changes))
    assert problem.scenarios[0].edits[0].value == 2


@pytest.mark.parametrize("field", ["Cost: Timber", "Cost (timber)"])
def test_a_change_to_a_part_is_refused(field):
    changes = [["Applies to", "Field", "How", "Dearer"], ["All", field, "multiply", 1.1]]
    error = refusal(workshop(("Cost: Timber", *COST), Scenarios=changes))
    assert (error.cell, "Variable cost" in error.text) == ("B2", True)


@pytest.mark.parametrize(
    ("parts", "warns"),
    [
        ({"Payroll": 700, "Wages": 500, "Pensions": 200}, True),
        ({"Wages": 512, "Pensions": 201, "People": 713}, True),
        ({"Rent": 700, "Wages": 500, "Power": 200}, False),
    ],
)
def test_a_fixed_cost_that_sums_its_neighbours(parts, warns):
    problem = read(workshop(Settings=[[f"Fixed costs: {name}", amount] for name, amount in parts.items()]))
    assert (problem.settings.fixed_costs, bool(told(problem))) == (sum(parts.values()), warns)


@pytest.mark.parametrize(("name", "fixed"), [("Fixed costs (excl. depreciation)", 1200), ("Fixed costs", 1000)])
def test_depreciation_adds_to_fixed_costs_that_exclude_it(name, fixed):
    assert read(workshop(Settings=[[name, 1000], ["Depreciation", 200]])).settings.fixed_costs == fixed


@pytest.mark.parametrize("name", ["Salários (c/ encargos)", "Aluguel (c/ condomínio)", "Wages (w/ benefits)"])
def test_with_is_no_division(name):
    problem = read(workshop(Settings=[[f"Custos fixos: {name}", 1000]]))
    assert (profit(problem), told(problem)) == (1500, [])
