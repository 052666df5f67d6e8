"""Elasticity, Min price and Max price: how they are read, and what is refused or doubted. A desk's Price is 200."""

import pytest
from support import errors_of, problem_of
from workshop import read, refusal, told, workshop

LINE = ["Elasticity", "Min price", "Max price"]
RULE = ["Applies to", "Measure", "Direction", "Value", "Of"]
CHANGE = ["Applies to", "Field", "How"]


def desk_line(elasticity=1, lowest="-10%", highest="10%", *columns, headings=LINE, **sheets):
    """The line stands in F2:H2, unless a column is left out."""
    line = [(heading, value, None, None) for heading, value in zip(headings, (elasticity, lowest, highest))]
    return workshop(*line, *columns, **sheets)


def in_markets(*rows, line=(1, "-10%", "10%"), total=None):
    """Each row is a market of the desk, with its Price, its Max sales and perhaps a line of its own."""
    padded = [["Desk", *row] + [None] * (6 - len(row)) for row in rows]
    markets = [["Product", "Market", "Price", "Max sales", *LINE], *padded]
    return desk_line(*line, ("Max sales", total, 50, 30), Markets=markets)


def figures(problem):
    lines = problem.pricing.lines
    return pytest.approx([*lines.elasticity, *lines.min_price, *lines.max_price])


@pytest.mark.parametrize(
    ("line", "formats"),
    [
        ((1.5, "-10%", "+10%"), {}),
        ((-1.5, "−10 %", "10%"), {}),
        (("150%", 180, 220), {}),
        ((1.5, -0.1, 0.1), {"F2:H2": "0%"}),
        (("1,5", "180,00", "$220"), {}),
        ((1.5, 180, "10%"), {"G2:H2": "@"}),
    ],
)
def test_each_way_to_type_a_line_gives_the_same_one(line, formats):
    problem = read(desk_line(*line), formats)
    assert figures(problem) == [1.5, 180, 220]
    assert problem.messages == ()


@pytest.mark.parametrize(
    ("line", "headings"),
    [
        ((1.5, -10, 10), ["Elasticity (%)", "Min price (%)", "Max price %"]),
        ((1.5, -0.1, 0.1), ["Elasticidade", "Preço mínimo (%)", "Preço máximo (%)"]),
        ((1.5, 0.18, "10%"), ["Elasticity", "Min price ($000)", "Max price ($000)"]),
        ((1.5, 2160, "10%"), ["Elasticity (per 100)", "Min price per dozen", "Max price per dozen"]),
    ],
)
def test_a_headings_unit_converts_amounts_alone(line, headings):
    assert figures(problem_of(desk_line(*line, headings=headings))) == [1.5, 180, 220]


def test_a_bare_limit_is_in_the_unit_of_price():
    per_100 = [("Price (per 100)", 20000, 7000, 4000), ("Variable cost (per 100)", 12000, 4000, 2500)]
    problem = problem_of(desk_line(1, 18000, "10%", *per_100))
    assert figures(problem) == [1, 180, 220]
    assert ("unit_assumed", "Products!G1") in told(problem)
    assert ("unit_assumed", "Products!H1") not in told(problem)


@pytest.mark.parametrize(
    ("heading", "price", "lowest"), [("Price", 200000, 180000), ("Price ($)", 200, 180), ("Price (per 10)", 2000, 1800)]
)
def test_on_markets_it_is_in_the_unit_of_the_price_beside_it(heading, price, lowest):
    markets = [["Product", "Market", heading, "Max sales", *LINE], ["Desk", "Home", price, 9, 1, lowest, "10%"]]
    per_1000 = [("Price (per 1000)", 2e5, 7e4, 4e4), ("Variable cost (per 1000)", 12e4, 4e4, 25e3)]
    assert figures(problem_of(workshop(*per_1000, Markets=markets))) == [1, 180, 220]


def test_a_market_keeps_each_blank_from_products():
    problem = problem_of(in_markets(["Home", None, 9], ["Bulk", 150, 9, 3, 140], ["Deal", 130, None, None, "0%", "0%"]))
    assert figures(problem) == [1, 3, 180, 140, 220, 165]
    assert told(problem) == []


def test_the_inputs_record_has_the_three_columns():
    assert [line.read_as for line in problem_of(desk_line()).inputs.read if line.heading in LINE] == LINE


@pytest.mark.parametrize(
    ("line", "code", "cell", "fix"),
    [
        (("1.5%",), "ambiguous_number", "F2", "type 1.5 with no % sign"),
        (("-2%",), "ambiguous_number", "F2", "type 2 with no % sign"),
        ((1, -10, 10), "negative", "G2", "with the % sign"),
        ((1, -0.1, 0.1), "negative", "G2", "with the % sign"),
        ((1, "-1000%"), "negative", "G2", "more than 100%"),
        ((1, "-10%", "+2"), "ambiguous_number", "H2", "with the % sign"),
        ((1, 10, 15), "doubtful_price", "H2", "with the % sign"),
        ((1, 0.9, 1.2), "doubtful_price", "H2", "with the % sign"),
        ((1, 900, 1200), "doubtful_price", "G2", "with the % sign"),
        ((1, "90%", "120%"), "doubtful_price", "G2", "for 90% of Price, type -10%"),
        ((1, 220, 180), "min_above_max", "G2", "220, above Max price (180)"),
        ((1, "15%", "10%"), "min_above_max", "G2", "a cut needs a minus"),
        ((1, "-10%", 10), "min_above_max", "G2", "needs the % sign"),
    ],
)
def test_a_reading_that_cannot_be_right_is_refused(line, code, cell, fix):
    error = refusal(desk_line(*line))
    assert (error.code, error.cell) == (code, cell)
    assert fix in error.text


@pytest.mark.parametrize(
    ("line", "cell", "doubt"),
    [
        ((15,), "F2", "rise of 6.7% loses every buyer"),
        ((1, "10%", "10%"), "G2", "type a minus"),
        ((1, "-10%", "120%"), "H2", "120% is 440"),
        ((1, 10, "10%"), "G2", "with the % sign"),
        ((1, 0, "10%"), "G2", "with the % sign"),
        ((1, 0, 900), "H2", "with the % sign"),
        ((1, 210, 230), "G2", "today's price cannot be kept"),
        ((1, 90, 120), "H2", "today's price cannot be kept"),
        ((1, "-10%", 15, ("Price", 12, 70, 40), ("Variable cost", 5, 40, 25)), "H2", "both as percentages"),
    ],
)
def test_a_doubtful_reading_gets_one_warning(line, cell, doubt):
    (warning,) = problem_of(desk_line(*line)).messages
    assert (warning.level, warning.code, warning.cell) == ("warning", "doubtful_price", cell)
    assert doubt in warning.text


@pytest.mark.parametrize("line", [(0,), (1, 10, 380), (1, "-20%", "-5%"), (1, 200, "10%"), (1, "-100%", "50%")])
def test_an_unusual_line_that_is_plainly_meant_gets_none(line):
    assert problem_of(desk_line(*line)).messages == ()


def test_an_amount_on_products_must_suit_each_market():
    error = refusal(in_markets(["Home", None, 9], ["Scrap", 20, 9], line=(1, 180, 220)))
    assert (error.sheet, error.cell) == ("Products", "G2")
    (warning,) = problem_of(in_markets(["Home", None, 9], ["Bulk", 150, 9], line=(1, 180, 220))).messages
    assert "limits of its own" in error.text
    assert "Desk / Bulk" in warning.text
    assert "limits of its own" in warning.text


@pytest.mark.parametrize(("total", "is_doubtful"), [(20, True), (15, False), (22, False)])
def test_a_total_that_may_be_only_the_sum_of_the_markets(total, is_doubtful):
    """At 10% off, each market takes 11."""
    problem = problem_of(in_markets(["Home", None, 10], ["Export", 210, 10], total=total))
    assert told(problem) == [("doubtful_price", "Products!D2")] * is_doubtful


def test_many_rows_that_lack_the_same_figures_get_one_warning():
    rows = [[f"P{index}", 10, 5, 9, 1, None, None] for index in range(300)]
    rows += [["Whole", 10, 5, 9, 1, 9, 11], ["Open", 10, 5, None, 1, 9, 11], ["Limits", 10, 5, 9, None, 9, 11]]
    problem = problem_of({"Products": [["Product", "Price", "Variable cost", "Max sales", *LINE], *rows]})
    endings = [(message.cell, message.text.partition("also give ")[2]) for message in problem.messages]
    assert endings == [("E2", "Min price and Max price."), ("E303", "Max sales."), ("F304", "Elasticity.")]


def test_a_market_needs_its_own_max_sales():
    (warning,) = problem_of(in_markets(["Home", None, None], total=20)).messages
    assert "Max sales of its own" in warning.text


def test_a_line_that_a_scenario_completes_is_in_use():
    sheets = desk_line(None, Scenarios=[[*CHANGE, "Reprice"], ["Desk", "Elasticity", "set", 2]])
    assert told(problem_of(sheets)) == []


def test_a_line_with_tiers_is_refused():
    tiers = [["Product", "From", "Price"], ["Shelf", 10, 60]]
    assert problem_of(desk_line(Tiers=tiers)).chooses_prices
    assert errors_of(desk_line(Tiers=[*tiers, ["Desk", 10, 190]])) == [("chosen_price", "Products!F2")]


def test_a_line_with_a_margin_alone_is_refused():
    sheets = desk_line(1, "-10%", "10%", ("Margin", 80, 30, 15), without=("Price", "Variable cost"))
    assert errors_of(sheets) == [("needs_price", "Products!D2")]


@pytest.mark.parametrize(
    ("rule", "is_refused"),
    [
        (["All", "revenue", "at least", 100, None], False),
        (["Desk", "contribution", "at least", 100, None], False),
        (["Desk", "units", "at most", "50%", "All"], False),
        (["Shelf", "revenue", "at most", 2, "Bench"], False),
        (["Deal", "revenue", "at most", 900, None], False),
        (["Home", "revenue", "at most", 900, None], True),
        (["Desk", "contribution", "exactly", 900, None], True),
        (["Desk", "revenue", "at least", "20%", "Shelf"], True),
        (["Shelf", "revenue", "at least", "20%", "All"], True),
    ],
)
def test_only_a_plain_floor_may_count_the_money_of_a_line(rule, is_refused):
    sheets = in_markets(["Home", None, 9], ["Deal", 150, 9, None, "0%", "0%"]) | {"Rules": [RULE, rule]}
    if is_refused:
        error = refusal(sheets)
        assert (error.code, error.sheet) == ("chosen_price", "Rules")
    else:
        assert problem_of(sheets).chooses_prices


def test_a_refusal_holds_after_a_change():
    scenarios = [[*CHANGE, "Capped"], ["Desk", "Max sales", "set", 20]]
    tiers = [["Product", "From", "Price"], ["Desk", 10, 190]]
    sheets = desk_line(1, "-10%", "10%", ("Max sales", None, 50, 30), Tiers=tiers, Scenarios=scenarios)
    assert errors_of(sheets) == [("chosen_price", "Scenarios!D2")]


@pytest.mark.parametrize("heading", ["Min sales", "Min lot"])
def test_a_minimum_may_be_above_max_sales_if_a_lower_price_sells_it(heading):
    """At 10% off, 22 desks are demanded."""
    assert told(problem_of(desk_line(1, "-10%", "10%", (heading, 22, None, None)))) == []


@pytest.mark.parametrize(("lowest", "orders"), [("-10%", 23), (210, 20)])
def test_orders_that_no_allowed_price_sells_are_refused(lowest, orders):
    sheets = desk_line(1, lowest, "10%", ("Min sales", orders, None, None))
    assert errors_of(sheets) == [("min_above_max", "Products!I2")]


def test_orders_on_products_are_set_against_the_most_that_the_markets_take():
    markets = [["Product", "Market", "Max sales"], ["Desk", "Home", 10], ["Desk", "Export", 10]]

    def ordered(units):
        return desk_line(1, "-10%", "10%", ("Min sales", units, 0, 0), ("Max sales", None, 50, 30), Markets=markets)

    assert told(problem_of(ordered(22))) == []
    assert errors_of(ordered(23)) == [("min_above_max", "Products!I2")]


PER_100 = ("Price", "20000 per 100", 70, 40)
POINTS = [["Product", "Price", "Max sales"], ["Desk", 220, 19]]


@pytest.mark.parametrize(
    ("sheets", "place"),
    [
        (desk_line(1, 18000, "10%", PER_100), ("Products", "G2")),
        (desk_line(1, "-20%", 18000, PER_100), ("Products", "H2")),
        (
            desk_line(1, "-20%", "10%", PER_100, Scenarios=[[*CHANGE, "A"], ["Desk", "Max price", "set", 18000]]),
            ("Scenarios", "D2"),
        ),
        (in_markets(["Home", "20000 per 100", 20, None, 18000]), ("Markets", "F2")),
        (
            workshop(
                PER_100, Markets=[["Product", "Market", "Max sales", *LINE], ["Desk", "Home", 20, 1, 18000, "10%"]]
            ),
            ("Markets", "E2"),
        ),
        (workshop(PER_100) | {"Price points": [POINTS[0], ["Desk", 18000, 22]]}, ("Price points", "B2")),
    ],
)
def test_a_bare_price_beside_one_per_100_is_told_to_state_that_unit(sheets, place):
    error = refusal(sheets)
    assert (error.sheet, error.cell) == place
    assert "type “18,000 per 100”" in error.text


@pytest.mark.parametrize("lowest", ["18000 per 100", 180])
def test_a_limit_that_fits_a_converted_price_is_read(lowest):
    problem = read(desk_line(1, lowest, "10%", PER_100))
    assert figures(problem) == [1, 180, 220]
    assert "doubtful_price" not in dict(told(problem))


def test_a_demand_that_is_worked_out_is_told_in_whole_units():
    """10% off 200 sells 900 × (1 + 1.234 × 0.1) = 1,011.06."""
    (warning,) = read(in_markets(["Home", None, 900], line=(1.234, "-10%", "10%"), total=900)).messages
    assert "to 900, though lower prices could sell 1,011. " in warning.text


@pytest.mark.parametrize(
    ("sheets", "place"),
    [
        (desk_line(None, 180, 210), "Products!G2"),
        (workshop(Markets=[["Product", "Market", "Max sales", "Max price"], ["Desk", "Home", 20, 210]]), "Markets!D2"),
        (workshop(Scenarios=[[*CHANGE, "Cap"], ["Desk", "Max price", "set", 210]]), "Scenarios!D2"),
        (
            workshop(Uncertainty=[[*CHANGE, "Low", "Likely", "High"], ["Desk", "Elasticity", "set", 1, 2, 3]]),
            "Uncertainty!D2",
        ),
    ],
)
def test_a_figure_of_a_line_does_not_apply_to_price_points_and_says_so(sheets, place):
    problem = read(sheets | {"Price points": POINTS})
    (warning,) = [message for message in problem.messages if message.code == "no_effect"]
    assert f"{warning.sheet}!{warning.cell}" == place
    assert "remove the points outside them" in warning.text


@pytest.mark.parametrize(
    ("own_line", "warnings"),
    [((None, None, None), [("doubtful_price", "Markets!C2")]), ((None, "0%", "0%"), []), ((1, None, None), [])],
)
def test_orders_in_a_market_are_not_repriced_silently_by_the_line_on_products(own_line, warnings):
    headings = ["Product", "Market", "Min sales", "Max sales", *LINE]
    markets = [headings, ["Desk", "Contract", 5, 5, *own_line], ["Desk", "Shop", None, 15, None, None, None]]
    assert told(read(desk_line(1, "-10%", "10%", ("Max sales", None, 50, 30), Markets=markets))) == warnings


@pytest.mark.parametrize("sheet", ["Scenarios", "Periods"])
def test_a_change_that_leaves_orders_above_demand_names_its_column(sheet):
    changes = [[*CHANGE, "Mild", "Slump"], ["All", "Max sales", "multiply", 0.9, 0.5]]
    error = refusal(workshop(("Min sales", 15, None, None), **{sheet: changes}))
    assert (error.cell, error.text[:12]) == ("E2", "In “Slump”: ")


@pytest.mark.parametrize(
    ("change", "warnings"),
    [(["Elasticity", "multiply", 1.5], []), (["Max price", "set", "5%"], [("no_effect", "Scenarios!D2")])],
)
def test_of_changes_to_all_the_lines_only_a_limit_is_told_to_pass_over_price_points(change, warnings):
    sheets = desk_line(Scenarios=[[*CHANGE, "A"], ["All", *change]])
    assert told(read(sheets | {"Price points": [POINTS[0], ["Shelf", 75, 45]]})) == warnings
