"""What a row of Scenarios, Periods or Uncertainty reaches, in a firm with markets, routes and components."""

import numpy as np
import pytest
from joinery import CHANGE, JOINERY, RULE, renamed, with_cells
from pytest import approx
from support import errors_of, problem_of

import mixsheet
from mixsheet.analysis.simulation import trial_horizon
from mixsheet.problem import schema
from mixsheet.problem.changes import horizon_of

DOUBT = [*CHANGE, "Low", "Likely", "High"]


def scenario(*rows, sheets=JOINERY):
    return sheets | {"Scenarios": [[*CHANGE, "Other"], *rows]}


def cells_of(problem):
    """Every figure that is not blank, by the name of its row and the key of its column."""
    cells = {}
    for sheet in (schema.PRODUCTS, schema.RESOURCES, schema.ROUTES, schema.MARKETS):
        table = getattr(problem, sheet.key)
        for column in sheet.columns:
            if column.numeric and column.key != "margin":
                cells |= {(name, column.key): value for name, value in zip(table.names, getattr(table, column.key))}
    for owners, usage, suffix in [
        (problem.products, problem.usage, ""),
        (problem.products, problem.set_ups, " set-up"),
        (problem.routes, problem.route_usage, ""),
        (problem.routes, problem.route_set_ups, " set-up"),
    ]:
        for owner, resource, amount in zip(usage.owner, usage.resource, usage.amount):
            cells[owners.names[owner], problem.resources.names[resource] + suffix] = amount
    lines = problem.components
    for product, component, route, amount in zip(lines.product, lines.component, lines.route, lines.amount):
        taker = problem.products.names[product] if route < 0 else problem.routes.names[route]
        cells[taker, f"takes {problem.products.names[component]}"] = amount
    return {key: float(value) for key, value in cells.items() if not np.isnan(value)}


def differences(before, after):
    old = cells_of(before)
    new = cells_of(after)
    return {key: new.get(key, 0) for key in old | new if old.get(key) != new.get(key)}


def changed(*rows, sheets=JOINERY):
    problem = problem_of(scenario(*rows, sheets=sheets))
    return differences(problem, horizon_of(problem, problem.scenarios[0].edits).base)


def told(sheets, **options):
    """The messages about the changes."""
    try:
        messages = problem_of(sheets, **options).messages
    except mixsheet.InputError as error:
        messages = error.messages
    return [message for message in messages if message.sheet in ("Scenarios", "Periods", "Uncertainty")]


@pytest.mark.parametrize(
    ("row", "cells"),
    [
        # A market or a route starts from the value in force.
        (["Export", "Price", "add", 5], {("Desk / Export", "price"): 245, ("Chair / Export", "price"): 85}),
        (["Desk/Home", "Price", "multiply", 1.1], {("Desk / Home", "price"): 220}),
        (["Office / Home", "Demand", "set", 9], {("Desk / Home", "max_sales"): 9, ("Chair / Home", "max_sales"): 9}),
        (["Chair / All", "Price", "set", 75], {("Chair / Home", "price"): 75, ("Chair / Export", "price"): 75}),
        (["Chair / Home", "Cost % of price", "add", "5%"], {("Chair / Home", "commission"): 0.05}),
        (["Chair / Home", "Min sales", "add", 3], {("Chair / Home", "min_sales"): 3}),
        (["Chair / Home", "Current sales", "set", 3], {("Chair / Home", "current"): 3}),
        (["Chair / Home", "Max sales", "set", "unlimited"], {("Chair / Home", "max_sales"): 0}),
        (["Chair / Home", "Custo de atendimento", "set", 3], {("Chair / Home", "cost_to_serve"): 3}),
        (["By hand", "Variable cost", "add", 5], {("Desk / By hand", "cost"): 55}),
        (["Desk / All", "Variable cost", "set", 7], {("Desk / By hand", "cost"): 7, ("Desk / Robot", "cost"): 7}),
        (["Desk / Robot", "Route fixed cost", "set", 90], {("Desk / Robot", "fixed_cost"): 90}),
        (["Desk / By hand", "Saw (min)", "set", 90], {("Desk / By hand", "Saw"): 1.5}),
        (["Desk / By hand", "Saw set-up", "set", 2], {("Desk / By hand", "Saw set-up"): 2}),
        (
            ["Desk / Robot", "Paint", "multiply", 0.5],
            {("Desk", "Paint"): 0, ("Desk / By hand", "Paint"): 2, ("Desk / Robot", "Paint"): 1},
        ),
        # The Field tells a route from the resource that it is named after.
        (["Robot", "Capacity", "add", 8], {("Robot", "capacity"): 48}),
        (["Robot", "Usage cost", "set", 8], {("Robot", "usage_cost"): 8}),
        (["Robot", "Max units", "add", 8], {("Desk / Robot", "max_units"): 38}),
        (["Robot", "Robot", "multiply", 2], {("Desk / Robot", "Robot"): 2}),
        (["Robot", "Robot preparação", "add", 1], {("Desk / Robot", "Robot set-up"): 3}),
        # A product passes multiply and add on to what is typed on its markets and routes, but not set.
        (["Desk", "Price", "multiply", 1.5], {("Desk", "price"): 300, ("Desk / Export", "price"): 360}),
        (["Desk", "Price", "set", 150], {("Desk", "price"): 150}),
        (["Chair", "Price", "add", -10], {("Chair / Home", "price"): 60, ("Chair / Export", "price"): 70}),
        (["Desk", "Min sales", "add", -2], {("Desk / Home", "min_sales"): 3}),
        (["Desk", "Variable cost", "add", 1], {("Desk", "cost"): 51, ("Desk / Robot", "cost"): 61}),
        (["Desk", "Saw", "add", 1], {("Desk / By hand", "Saw"): 5}),
        (["Desk", "Paint", "add", 1], {("Desk", "Paint"): 3}),
        (["All", "Robot set-up", "multiply", 2], {("Desk / Robot", "Robot set-up"): 4}),
        (["Stool", "Saw set-up (min)", "set", 30], {("Stool", "Saw set-up"): 0.5}),
        # A Field that only Markets or Routes has.
        (["Desk", "Max units", "set", 9], {("Desk / By hand", "max_units"): 9, ("Desk / Robot", "max_units"): 9}),
        (["Stool", "Max units", "set", 9], {("Stool", "max_sales"): 9}),
        (["Chair / Home", "Max units", "set", 9], {("Chair / Home", "max_sales"): 9}),
        (
            ["All", "Cost to serve", "multiply", 2],
            {("Desk / Export", "cost_to_serve"): 30, ("Chair / Export", "cost_to_serve"): 12},
        ),
        (
            ["Chair; Export", "Cost to serve", "add", 1],
            {
                ("Desk / Export", "cost_to_serve"): 16,
                ("Chair / Home", "cost_to_serve"): 1,
                ("Chair / Export", "cost_to_serve"): 7,
            },
        ),
        # Components.
        (["Desk", "Leg", "set", 3], {("Desk", "takes Leg"): 3}),
        (["Desk / Leg", "Amount", "add", 1], {("Desk", "takes Leg"): 5}),
        (["Desk / Robot", "Timber", "set", 1], {("Desk / Robot", "takes Timber"): 1}),
        (["Desk / Robot / Timber", "Quantidade", "set", 1], {("Desk / Robot", "takes Timber"): 1}),
        (["Leg / Dust; Desk / Leg", "Amount", "multiply", 2], {("Leg", "takes Dust"): -0.2, ("Desk", "takes Leg"): 8}),
        (
            ["All", "Timber", "multiply", 2],
            {("Desk / By hand", "takes Timber"): 6, ("Desk / Robot", "takes Timber"): 4, ("Leg", "takes Timber"): 1},
        ),
        # All and a group skip the rows that have no use for the Field. A row that is named is reached.
        (["All", "Buy-in price", "set", 6], {("Timber", "buy_price"): 6}),
        (["All", "Max buy-in", "set", 60], {("Timber", "max_buy"): 60}),
        (["Office", "Max sales", "set", 35], {("Desk", "max_sales"): 35, ("Chair", "max_sales"): 35}),
        (["Office", "Listing cost", "add", 9], {("Desk", "listing_cost"): 9, ("Chair", "listing_cost"): 9}),
        (["Stores; Seats", "Variable cost", "set", 6], {("Stool", "cost"): 6}),
        (["Stores; Seats", "Paint", "add", 6], {("Stool", "Paint"): 6}),
        (["Stores; Seats", "Made in multiples of", "set", 6], {("Stool", "multiple"): 6}),
        (["Leg", "Buy-in price", "set", 6], {("Leg", "buy_price"): 6}),
        (["Leg", "Price", "set", 6], {("Leg", "price"): 6}),
        (["Stool", "Margin", "set", 25], {("Stool", "cost"): 15}),
        (["Stores; Seats", "Margin", "set", "50%"], {("Stool", "cost"): 20}),
    ],
)
def test_a_row_changes_these_cells_and_no_other(row, cells):
    assert changed(row) == approx(cells)


def test_all_reaches_a_row_that_an_earlier_change_has_given_a_use_for_the_field():
    periods = [[*CHANGE, "May", "June"], ["Leg", "Buy-in price", "set", None, 6]]
    problem = problem_of(scenario(["All", "Buy-in price", "set", 9], sheets=JOINERY | {"Periods": periods}))
    may, june = horizon_of(problem, problem.scenarios[0].edits).periods
    assert differences(problem, may) == {("Timber", "buy_price"): 9}
    assert differences(problem, june) == {("Timber", "buy_price"): 9, ("Leg", "buy_price"): 9}


def test_a_part_may_get_its_demand_above_the_row_that_gives_it_a_price():
    rows = [["Leg", "Max sales", "set", 10], ["Leg", "Price", "set", 6]]
    assert changed(*rows) == {("Leg", "max_sales"): 10, ("Leg", "price"): 6}


def test_a_total_of_0_is_added_to_like_any_other():
    sheets = with_cells(JOINERY, "Products", 2, {"Max sales": 0})
    assert changed(["Chair", "Max sales", "add", 5], sheets=sheets)["Chair", "max_sales"] == 5


ALL_OWN_COSTS = with_cells(
    with_cells(JOINERY, "Routes", 1, {"Variable cost": 45}), "Products", 1, {"Variable cost": None}
)


def test_a_cut_in_cost_leaves_alone_the_blank_that_every_route_replaces():
    cells = changed(["Desk", "Variable cost", "add", -5], sheets=ALL_OWN_COSTS)
    assert cells == {("Desk / By hand", "cost"): 40, ("Desk / Robot", "cost"): 55}


@pytest.mark.parametrize("name", ["Buy-in price", "Cost to serve", "Usage cost", "Max units", "Saw set-up", "Amount"])
def test_a_resource_keeps_a_name_that_a_field_has_too(name):
    sheets = {
        "Products": [["Product", "Price", "Variable cost"], ["Stool", 40, 10]],
        "Resources": [["Resource", "Capacity"], ["Saw", 9], [name, 100]],
        "Usage": [["Product", "Resource", "Amount"], ["Stool", "Saw", 1], ["Stool", name, 2]],
    }
    assert changed(["Stool", name, "multiply", 3], sheets=sheets) == {("Stool", name): 6}


TIMBER_TWICE = with_cells(JOINERY, "Resources", 2, {"Resource": "Timber"}) | {
    "Products": renamed(JOINERY, Paint="Timber")["Products"]
}
LEG_ROUTE = renamed(JOINERY, **{"By hand": "Leg"})
HEADED_MAX_UNITS = JOINERY | {"Products": renamed(JOINERY, **{"Max sales": "Max units"})["Products"]}
RULED = JOINERY | {"Rules": [["Rule", *RULE], ["Export", "Export", "units", "at most", 12, None]]}


@pytest.mark.parametrize(
    ("sheets", "row", "cells"),
    [
        (TIMBER_TWICE, ["Leg", "Timber", "set", 1], {("Leg", "takes Timber"): 1}),
        (TIMBER_TWICE, ["Chair", "Timber", "set", 3], {("Chair", "Timber"): 3}),
        (TIMBER_TWICE, ["Desk", "Timber (resource)", "set", 3], {("Desk", "Timber"): 3}),
        (TIMBER_TWICE, ["Robot", "Timber (component)", "set", 3], {("Desk / Robot", "takes Timber"): 3}),
        (LEG_ROUTE, ["Desk / Leg", "Amount", "set", 3], {("Desk", "takes Leg"): 3}),
        (LEG_ROUTE, ["Desk / Leg", "Variable cost", "set", 3], {("Desk / Leg", "cost"): 3}),
        (LEG_ROUTE, ["Leg", "Route fixed cost", "set", 3], {("Desk / Leg", "fixed_cost"): 3}),
        (LEG_ROUTE, ["Leg", "Buy-in price", "set", 3], {("Leg", "buy_price"): 3}),
        (LEG_ROUTE, ["Leg (product)", "Variable cost", "set", 3], {("Leg", "cost"): 3}),
        (HEADED_MAX_UNITS, ["Robot", "Max units", "set", 3], {("Desk / Robot", "max_units"): 3}),
        (HEADED_MAX_UNITS, ["Stool", "Max units", "set", 3], {("Stool", "max_sales"): 3}),
    ],
)
def test_the_rest_of_the_row_settles_a_shared_name(sheets, row, cells):
    assert changed(row, sheets=sheets) == cells


def test_a_rule_may_be_named_after_its_market():
    problem = problem_of(scenario(["Export", "Value", "add", 3], ["Export", "Price", "add", 1], sheets=RULED))
    after = horizon_of(problem, problem.scenarios[0].edits).base
    assert (after.rules[0].value, after.markets.price[1]) == (15, 241)


@pytest.mark.parametrize(
    ("sheets", "row", "code", "cell", "words"),
    [
        (TIMBER_TWICE, ["Desk", "Timber", "set", 1], "ambiguous_name", "B2", "“Timber (resource)”, “Timber (comp"),
        (LEG_ROUTE, ["Leg", "Variable cost", "set", 1], "ambiguous_name", "A2", "“Leg (product)”, “Leg (route)”"),
        (HEADED_MAX_UNITS, ["All", "Max units", "set", 9], "ambiguous_name", "B2", "Type Max sales as the Field"),
        (JOINERY, ["Stool; Export", "Price", "add", 1], "ambiguous_name", "A2", "a row of their own"),
        (JOINERY, ["Robot", "Price", "set", 1], "unknown_name", "A2", "is a route, which has no “Price”"),
        (JOINERY, ["Export", "Saw", "set", 1], "unknown_name", "A2", "is a market, which has no “Saw”"),
        (JOINERY, ["Export", "Margin", "set", 1], "unknown_name", "A2", "Cost to serve"),
        (JOINERY, ["Stool", "Cost to serve", "set", 1], "unknown_name", "A2", "no row for “Stool”"),
        (JOINERY, ["Export", "Cost to sevre", "set", 1], "unknown_name", "B2", "Did you mean “Cost to serve”?"),
        (JOINERY, ["Stool", "Leg", "set", 3], "unknown_name", "A2", "no line on which “Stool” takes “Leg”"),
        (JOINERY, ["Timber", "Amount", "set", 3], "unknown_name", "A2", "Product / Component"),
        (JOINERY, ["Robot", "Leg", "set", 3], "no_effect", "A2", "Components!C2 holds for every route"),
        (JOINERY, ["Chair", "Price", "set", 75], "no_effect", "D2", "type “Chair / All”"),
        (ALL_OWN_COSTS, ["Desk", "Variable cost", "set", 75], "no_effect", "D2", "each row on Routes"),
        (JOINERY, ["Desk", "Saw", "set", 0], "duplicate", "D2", "type “Desk / All”"),
        (JOINERY, ["Desk", "Robot set-up", "set", 1], "duplicate", "D2", "on its routes"),
        (JOINERY, ["Timber", "Variable cost", "multiply", 2], "no_effect", "D2", "Use the Field Buy-in price"),
        (JOINERY, ["Stores", "Variable cost", "set", 2], "no_effect", "D2", "Use the Field Buy-in price"),
        (JOINERY, ["Office", "Buy-in price", "set", 2], "no_effect", "D2", "that leaves none"),
        (JOINERY, [None, "Saw set-up", "set", 2], "missing", "A2", "Say what this change applies to"),
        (JOINERY, ["Desk", "Timbre", "set", 2], "unknown_name", "B2", "Did you mean “Timber”?"),
        (JOINERY, ["Stool; Leg", "Price", "add", 2], "no_effect", "D2", "“Leg” is not sold"),
        (JOINERY, ["Leg", "Margin", "set", 2], "no_effect", "D2", "“Leg” is not sold"),
        (JOINERY, ["Stool", "Buy-in price", "add", 2], "no_effect", "D2", "“Stool” is not bought"),
        (JOINERY, ["Home", "Cost to serve", "multiply", 2], "no_effect", "D2", "finds nothing to change"),
        (JOINERY, ["By hand", "Max units", "add", 2], "no_effect", "D2", "finds nothing to change"),
        (JOINERY, ["Desk", "Margin", "add", 2], "typed_margin", "D2", "The Margin of “Desk”"),
        (JOINERY, ["Chair", "Margin", "set", "30%"], "typed_margin", "D2", "The Margin of “Chair”"),
        (JOINERY, ["Dust", "Margin", "add", 2], "typed_margin", "D2", "The Margin of “Dust”"),
        (JOINERY, ["Export", "Cost to serve", "add", "10%"], "percent", "D2", "set How to multiply"),
        (JOINERY, ["Desk", "Leg", "add", "10%"], "percent", "D2", "set How to multiply"),
        (JOINERY, ["Chair", "Price", "add", -75], "negative", "D2", "Chair / Home"),
        (JOINERY, ["Export", "Cost to serve", "add", -7], "negative", "D2", "Chair / Export"),
        (JOINERY, ["Robot", "Variable cost", "add", -61], "negative", "D2", "Desk / Robot"),
        (JOINERY, ["Robot", "Robot set-up", "add", -3], "negative", "D2", "Robot"),
        (JOINERY, ["Desk / Home", "Max sales", "set", 4], "min_above_max", "D2", "Desk / Home"),
    ],
)
def test_a_row_that_cannot_do_what_it_says_is_refused_at_its_cell(sheets, row, code, cell, words):
    assert errors_of(scenario(row, sheets=sheets)) == [(code, f"Scenarios!{cell}")]
    assert words in told(scenario(row, sheets=sheets))[0].text


@pytest.mark.parametrize("row", [["Saw", "Usage cost", "set", 3], ["Stool", "Buy-in price", "set", 30]])
def test_a_margin_cannot_be_changed_once_a_period_builds_the_cost_up(row):
    sheets = scenario(["Stool", "Margin", "set", 25], sheets=JOINERY | {"Periods": [[*CHANGE, "May"], row]})
    assert errors_of(sheets) == [("typed_margin", "Scenarios!D2")]


@pytest.mark.parametrize(
    ("row", "code"),
    [(["Robot", "Robot set-up", "add", -3], "negative"), (["By hand", "Saw set-up", "set", 1], "duplicate")],
)
@pytest.mark.parametrize("place", range(4))
def test_a_fault_is_blamed_on_its_own_row_wherever_that_stands(row, code, place):
    rows = [["Stool", "Price", "add", 1], ["Saw", "Capacity", "add", 1], ["Export", "Price", "add", 1]]
    rows.insert(place, row)
    sheets = with_cells(JOINERY, "Products", 1, {"Saw set-up": 1})
    assert errors_of(scenario(*rows, sheets=sheets)) == [(code, f"Scenarios!D{place + 2}")]


def test_a_buy_in_price_is_refused_for_a_product_whose_contribution_a_rule_counts():
    sheets = JOINERY | {"Rules": [RULE, ["Stool", "contribution", "at least", 90, None]]}
    rows = [["Stool", "Buy-in price", "set", 30], ["Saw", "Capacity", "add", 1]]
    assert [cell for _code, cell in errors_of(scenario(*rows, sheets=sheets))] == ["Scenarios!D2"]


EVERYTHING_CAPPED = JOINERY | {"Rules": [["Rule", *RULE], ["Van", "All", "units", "at most", 90, None]]}


@pytest.mark.parametrize(
    ("sheets", "row", "level", "words"),
    [
        (JOINERY, ["Desk", "Price", "set", 150], "note", "Those typed on Markets stay as they are"),
        (JOINERY, ["Desk", "Variable cost", "set", 15], "note", "Those typed on Routes stay as they are"),
        (JOINERY, ["Chair; Stool", "Price", "set", 75], "warning", "changes nothing for “Chair”"),
        (JOINERY, ["Timber", "Variable cost", "set", 4], "warning", "use the Field Buy-in price"),
        (JOINERY, ["Dust", "Variable cost", "set", 0], "warning", "made from nothing"),
        (JOINERY, ["Leg", "Dust", "set", 0.2], "warning", "changes the sign"),
        (EVERYTHING_CAPPED, ["Leg", "Price", "set", 6], "warning", "The rule “Van” does not count “Leg”"),
    ],
)
def test_a_row_that_may_not_do_what_was_meant_says_so(sheets, row, level, words):
    (message,) = told(scenario(row, sheets=sheets))
    assert (message.level, message.cell) == (level, "D2")
    assert words in message.text


@pytest.mark.parametrize("field", ["Price", "Variable cost", "Max sales", "Saw", "Buy-in price", "Timber"])
def test_multiplying_all_needs_no_remark(field):
    assert told(scenario(["All", field, "multiply", 1.1])) == []


@pytest.mark.parametrize(
    ("row", "cell", "likely"),
    [
        (["Desk / Home", "Price", "set", 100, None, 300], ("Desk / Home", "price"), 200),
        (["By hand", "Variable cost", "set", 40, None, 60], ("Desk / By hand", "cost"), 50),
        (["By hand", "Paint", "set", 1, None, 3], ("Desk / By hand", "Paint"), 2),
        (["All", "Buy-in price", "set", 4, None, 6], ("Timber", "buy_price"), 5),
        (["Seats; Stores", "Variable cost", "set", 8, None, 12], ("Stool", "cost"), 10),
        (["Leg", "Dust", "set", -0.15, None, -0.05], ("Leg", "takes Dust"), -0.1),
        (["Chair", "Price", "multiply", 0.5, None, 1.5], ("Chair / Export", "price"), 80),
    ],
)
def test_a_blank_likely_is_the_value_in_force(row, cell, likely):
    """Each range is even about it, so it is the median. An eighth of the draws lie below half way to Low."""
    problem = problem_of(JOINERY | {"Uncertainty": [DOUBT, row]})
    low = row[3] * (likely if row[2] == "multiply" else 1)
    drawn = [cells_of(trial_horizon(problem, np.array([quantile])).base)[cell] for quantile in (0.125, 0.5)]
    assert drawn == approx([(low + likely) / 2, likely])


def test_a_blank_likely_must_lie_in_the_range_for_every_market():
    sheets = JOINERY | {"Uncertainty": [DOUBT, ["Home", "Price", "set", 60, None, 90]]}
    assert errors_of(sheets) == [("min_above_max", "Uncertainty!D2")]


@pytest.mark.parametrize(
    ("season", "draw"),
    [
        (["Desk", "Price"], ["Desk / Home", "Price"]),
        (["Chair", "Max sales"], ["Chair / Home", "Max sales"]),
        (["Desk", "Paint"], ["Robot", "Paint"]),
        (["Desk", "Leg"], ["Desk / Leg", "Amount"]),
        (["All", "Buy-in price"], ["Timber", "Buy-in price"]),
    ],
)
def test_a_draw_that_would_wipe_out_the_seasons_gives_a_warning(season, draw):
    periods = [[*CHANGE, "May", "June"], [*season, "multiply", 1, 1.5]]
    sheets = JOINERY | {"Periods": periods, "Uncertainty": [DOUBT, [*draw, "set", 1, 2, 3]]}
    assert [(message.code, message.cell) for message in told(sheets)] == [("levels_periods", "D2")]


@pytest.mark.parametrize(
    ("row", "english", "portuguese"),
    [
        (["Desk / Export", "Cost to serve"], "Cost to serve: Desk / Export", "Custo de atendimento: Desk / Export"),
        (["Robot", "Robot set-up"], "Robot set-up: Robot", "Robot preparação: Robot"),
        (["Desk", "leg"], "Leg: Desk", "Leg: Desk"),
        (["Desk / Leg", "Amount"], "Amount: Desk / Leg", "Quantidade: Desk / Leg"),
    ],
)
def test_a_change_is_named_by_its_field_and_what_it_applies_to(row, english, portuguese):
    sheets = JOINERY | {"Uncertainty": [DOUBT, [*row, "multiply", 0.9, None, 1.1]]}
    labels = [problem_of(sheets, lang=lang).uncertain_inputs[0].change.label for lang in ("en", "pt")]
    assert labels == [english, portuguese]
