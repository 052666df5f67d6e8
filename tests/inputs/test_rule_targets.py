"""What Applies to and Of name on Rules, in a firm with markets, routes and rows that are not sold."""

import numpy as np
import pytest
from joinery import JOINERY, RULE, renamed, with_cells
from pytest import approx
from support import errors_of, problem_of

import mixsheet


def with_rule(target, measure=None, direction="at most", value=5, of=None, sheets=JOINERY):
    return sheets | {"Rules": [RULE, [target, measure, direction, value, of]]}


def members(*arguments, **options):
    problem = problem_of(with_rule(*arguments, **options))
    tables = (problem.products, problem.markets, problem.routes)
    counted = problem.rules[0].members
    assert [len(flags) for flags in counted] == [len(table) for table in tables]
    return [[table.names[row] for row in np.flatnonzero(flags)] for table, flags in zip(tables, counted)]


def error_text(sheets, **options):
    with pytest.raises(mixsheet.InputError) as caught:
        problem_of(sheets, **options)
    return caught.value.messages[0].text


@pytest.mark.parametrize(
    ("target", "products", "markets", "routes"),
    [
        ("All", ["Desk", "Chair", "Stool", "Dust"], [], []),
        ("Office", ["Desk", "Chair"], [], []),
        ("Stores", ["Timber"], [], []),
        ("Office; Leg", ["Desk", "Chair", "Leg"], [], []),
        ("export", [], ["Desk / Export", "Chair / Export"], []),
        ("Desk / Export", [], ["Desk / Export"], []),
        ("desk/export", [], ["Desk / Export"], []),
        ("Desk /Export; Chair/ Home", [], ["Desk / Export", "Chair / Home"], []),
        ("Office / Home", [], ["Desk / Home", "Chair / Home"], []),
        ("All / Home", [], ["Desk / Home", "Chair / Home"], []),
        ("Chair / All", [], ["Chair / Home", "Chair / Export"], []),
        ("Desk / All (route)", [], [], ["Desk / By hand", "Desk / Robot"]),
        ("Robot", [], [], ["Desk / Robot"]),
        ("Desk / By hand", [], [], ["Desk / By hand"]),
        ("Stool; Desk / Home; Robot", ["Stool"], ["Desk / Home"], ["Desk / Robot"]),
        ("Desk; Export", ["Desk"], ["Chair / Export"], []),
    ],
)
def test_a_rule_counts_what_it_names_once(target, products, markets, routes):
    assert members(target) == [products, markets, routes]


def test_a_route_of_a_part_is_not_counted_again_beside_the_part():
    sheets = with_cells(JOINERY, "Routes", 3, {"Product": "Leg", "Route": "Turned"})
    assert members("Leg; Turned", sheets=sheets) == [["Leg"], [], []]


@pytest.mark.parametrize(
    ("target", "found"),
    [
        ("Desk 1/2", [["Desk 1/2"], [], []]),
        ("UK/EU", [[], ["Desk 1/2 / UK/EU", "Chair / UK/EU"], []]),
        ("Desk 1/2 / UK/EU", [[], ["Desk 1/2 / UK/EU"], []]),
        ("Desk 1/2/UK/EU", [[], ["Desk 1/2 / UK/EU"], []]),
        ("Chair / Shop; web", [[], ["Chair / Shop; web"], []]),
    ],
)
def test_a_name_may_hold_a_slash_or_a_semicolon(target, found):
    sheets = renamed(JOINERY, Desk="Desk 1/2", Export="UK/EU", Home="Shop; web")
    assert members(target, sheets=sheets) == found


NORTH = renamed(JOINERY, Export="North", **{"By hand": "North"})
SEATS = renamed(JOINERY, Export="Seats")


@pytest.mark.parametrize(
    ("sheets", "target", "measure", "found"),
    [
        (NORTH, "Desk / North", "revenue", [[], ["Desk / North"], []]),
        (NORTH, "North", "products", [[], [], ["Desk / North"]]),
        (NORTH, "North", "on sale", [[], ["Desk / North", "Chair / North"], []]),
        (NORTH, "Chair / North", "units", [[], ["Chair / North"], []]),
        (NORTH, "North (route)", "units", [[], [], ["Desk / North"]]),
        (NORTH, "Desk / North (Mercado)", "units", [[], ["Desk / North"], []]),
        (SEATS, "Seats (group)", "units", [["Stool"], [], []]),
        (SEATS, "Seats (market)", "units", [[], ["Desk / Seats", "Chair / Seats"], []]),
        (SEATS, "All / Seats", "units", [[], ["Desk / Seats", "Chair / Seats"], []]),
    ],
)
def test_the_measure_or_a_word_in_brackets_settles_a_shared_name(sheets, target, measure, found):
    assert members(target, measure, sheets=sheets) == found


@pytest.mark.parametrize(
    ("sheets", "target", "ways"),
    [
        (NORTH, "Desk / North", "“Desk / North (market)”, “Desk / North (route)”"),
        (SEATS, "Seats", "“Seats (group)”, “Seats (market)”"),
        (renamed(JOINERY, Stool="Desk/Home"), "Desk / Home", "“Desk / Home (product)”, “Desk / Home (market)”"),
    ],
)
def test_true_doubt_is_refused_with_the_way_to_say_each(sheets, target, ways):
    assert errors_of(with_rule(target, sheets=sheets)) == [("ambiguous_name", "Rules!A2")]
    assert ways in error_text(with_rule(target, sheets=sheets))


def test_the_way_to_say_each_is_in_the_readers_language():
    assert "“North (mercado)”, “North (roteiro)”" in error_text(with_rule("North", sheets=NORTH), lang="pt")


@pytest.mark.parametrize(
    ("rule", "code", "cell", "words"),
    [
        (["Robot", "revenue"], "out_of_range", "A2", "is a route"),
        (["Robot", "contribution"], "out_of_range", "A2", "is a route"),
        (["Robot", "on sale"], "out_of_range", "A2", "is a route"),
        (["Stool", "revenue", "at most", 2, "Robot"], "out_of_range", "E2", "is a route"),
        (["Leg", "revenue"], "out_of_range", "A2", "has no Price"),
        (["Stores", "on sale"], "out_of_range", "A2", "has no Price"),
        (["Stores", "products"], "out_of_range", "A2", "is not made"),
        (["Export", "products"], "out_of_range", "A2", "use “on sale”"),
        (["Robot", "products", "at least", 1], "out_of_range", "C2", "only the Direction “at most”"),
        (["Robot", "products", "at most", 1, "By hand"], "out_of_range", "E2", "no Of"),
        (["Export", "on sale", "at least", 1], "out_of_range", "C2", "only the Direction “at most”"),
        (["Desk; Robot"], "duplicate", "A2", "count twice"),
        (["Exprot"], "unknown_name", "A2", "Did you mean “Export”?"),
        (["Dsek / Export"], "unknown_name", "A2", "Did you mean “Desk / Export”?"),
        (["Stool / Export"], "unknown_name", "A2", "“Stool” has no market or route named “Export”"),
    ],
)
def test_what_a_measure_cannot_count_is_refused_at_its_cell(rule, code, cell, words):
    assert errors_of(with_rule(*rule)) == [(code, f"Rules!{cell}")]
    assert words in error_text(with_rule(*rule))


@pytest.mark.parametrize(
    ("target", "of", "value"),
    [
        ("Export", "All", 0.3),
        ("Desk / Export", "Desk", 0.3),
        ("Desk / Export", "Export", 0.3),
        ("Robot", "Desk", 0.3),
        ("Chair", "Home; Export", 0.3),
        ("Export", "Home", 30),
        ("Export", "Desk", 30),
        ("Robot", "By hand", 30),
    ],
)
def test_30_is_a_percentage_only_for_a_part_of_its_whole(target, of, value):
    assert problem_of(with_rule(target, value=30, of=of)).rules[0].value == approx(value)


@pytest.mark.parametrize("target", ["Export", "Desk / Robot"])
def test_the_units_of_a_market_or_a_route_are_those_of_its_product(target):
    sheets = JOINERY | {"Products": renamed(JOINERY, Price="Price (per kg)")["Products"]}
    assert problem_of(with_rule(target, value="2 t", sheets=sheets)).rules[0].value == approx(2000)


@pytest.mark.parametrize(
    ("mixes", "cell"),
    [
        ([["Mix", "Product", "Units"], ["Usual", "Desk", 1], ["Usual", "Leg", 4]], "B3"),
        ([["Mix", "Desk", "Leg"], ["Usual", 1, 4]], "C1"),
    ],
)
def test_a_mix_holds_only_what_is_sold(mixes, cell):
    assert errors_of(JOINERY | {"Mixes": mixes}) == [("needs_price", f"Mixes!{cell}")]


def test_a_grid_of_mixes_may_list_a_part_with_no_units():
    mix = problem_of(JOINERY | {"Mixes": [["Mix", "Chair", "Leg"], ["Usual", 2, 0]]}).mixes[0]
    assert (mix.products.tolist(), mix.units.tolist()) == ([1], [2])


@pytest.mark.parametrize(
    "naming", [{"Mixes": [["Mix", "Stool"], ["Usual", 1]]}, {"Rules": [RULE, ["Stool", "revenue", "at most", 9, None]]}]
)
def test_a_row_whose_price_is_refused_is_not_called_unsold_too(naming):
    sheets = with_cells(JOINERY, "Products", 3, {"Price": "forty"})
    assert errors_of(sheets | naming) == [("not_a_number", "Products!C4")]
