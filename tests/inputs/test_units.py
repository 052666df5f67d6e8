"""Units are honoured or refused. Ratios are the legal definitions: 1 in = 25.4 mm, 1 lb = 453.59237 g."""

import datetime

import pytest
from pytest import approx
from workshop import COST, DEMAND, HOURS, PRICE, profit, read, refusal, told, workshop

import mixsheet


def times(factor, values):
    return [factor * value for value in values]


@pytest.mark.parametrize(
    ("heading", "unit", "in_one"),
    [
        ("Shop (min)", "h", 60),
        ("Shop minutes", "hours", 60),
        ("Shop, seconds per unit", "horas", 3600),
        ("Shop [oz]", "lb", 16),
        ("Shop (dm²)", "m²", 100),
        ("Shop (lbs)", "kg", 1 / 0.45359237),
        ("Shop (g/un)", "quilos", 1000),
        ("Shop (kg)", "tonnes", 1000),
        ("Shop (lb)", "short tons", 2000),
        ("Shop (in)", "yd", 36),
        ("Shop (ft)", "m", 1 / 0.3048),
        ("Shop (cm²)", "m2", 10_000),
        ("Shop (sq ft)", "acres", 43_560),
        ("Shop (ml)", "litros", 1000),
        ("Shop (l)", "m³", 1000),
        ("Shop (l)", "US gal", 3.785411784),
        ("Shop (pints)", "gallons", 8),
        ("Shop (kWh)", "MWh", 1000),
        ("Shop (each)", "dozen", 12),
        ("Shop (unidades)", "milheiro", 1000),
        ("Shop (h per 100)", "h", 100),
        ("Shop (min/dúzia)", "h", 720),
        ("Shop (h/1,000 pcs)", "h", 1000),
        ("Shop (h)", "000 h", 1000),
        ("Shop ($)", "$000", 1000),
        ("Shop (sq in per unit)", "sq ft", 144),
        ('Shop (")', "ft", 12),
        ("Shop (gms)", "kgs", 1000),
        ("Shop (kg)", "sacas de 50 kg", 50),
        ("Shop (ml)", "galões de 20 L", 20_000),
        ("Shop (un)", "cx c/ 12", 12),
        ("Shop (h per batch of 50)", "h", 50),
        ("Shop (hrs/C)", "h", 100),
        ("Shop (h/meia dúzia)", "h", 6),
        ("Shop (centésimos de hora)", "h", 100),
        ("Shop (m/c mins)", "h", 60),
        ("Shop cycle time (min)", "h", 60),
        ("Shop_min", "h", 60),
    ],
)
def test_usage_is_converted_to_the_unit_of_the_capacity(heading, unit, in_one):
    problem = read(workshop((heading, *times(in_one, HOURS)), shop=(100, unit)))
    assert problem.usage_of(0) == approx(HOURS)
    assert (told(problem), told(problem, "note")) == ([], [("converted", "Products!E1")])


@pytest.mark.parametrize(
    ("heading", "unit", "rates"),
    [
        ("Shop (units/h)", "h", [0.25, 1, 1]),
        ("Shop units per hour", "h", [0.25, 1, 1]),
        ("Shop (per hour)", None, [0.25, 1, 1]),
        ("Shop (peças por hora)", "min", [15, 60, 60]),
        ("Shop (pç/min)", "h", [1 / 240, 1 / 60, 1 / 60]),
        ("Shop (dozen/h)", "h", [1 / 48, 1 / 12, 1 / 12]),
        ("Shop (units/shift)", "shifts", [0.25, 1, 1]),
        ("Shop (units per kg)", "g", [250, 1000, 1000]),
        ("Shop (peças-hora)", "h", [0.25, 1, 1]),
        ("Shop (pcs/sheet)", "sheets", [0.25, 1, 1]),
    ],
)
def test_a_run_rate_is_the_inverse_of_usage(heading, unit, rates):
    problem = read(workshop((heading, *rates), shop=(100, unit)))
    assert (problem.usage_of(0), told(problem)) == (approx(HOURS), [])


def test_a_run_rate_in_the_resources_own_name():
    sheets = workshop(("Shop (units/h)", 0.25, 1, 1))
    sheets["Resources"][1][0] = "Shop (units/h)"
    assert profit(read(sheets)) == 2500


@pytest.mark.parametrize("band", ["Minutes", "Machine time in minutes", "Time (min)", "Time taken, minutes per unit"])
def test_a_band_over_the_resources_states_their_unit(band):
    sheets = workshop(("Shop", 240, 60, 60))
    sheets["Products"].insert(0, [None, None, None, None, band])
    assert profit(read(sheets)) == 2500


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("Shop (g)", "l"),
        ("Shop (h)", "days"),
        ("Shop (horas)", "turnos"),
        ("Shop (bottles)", "cases"),
        ("Shop (kg)", "ton"),
        ("Shop (l)", "gal"),
        ("Shop (m)", "m²"),
        ("Shop (€)", "$"),
        ("Shop (units/day)", "h"),
        ("Shop (units/h)", "kg"),
        ("Shop (h)", "FTE"),
        ("Shop (kg)", "@"),
        ("Shop (un)", "pares"),
        ("Shop (xyz)", "kg"),
    ],
)
def test_units_that_do_not_convert_stop_the_run_and_name_both_cells(heading, unit):
    error = refusal(workshop((heading, *HOURS), shop=(100, unit)))
    assert (error.code, error.cell, "Resources!C2" in error.text) == ("units", "E1", True)


@pytest.mark.parametrize(
    ("first", "second", "code"),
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
def test_price_and_cost_must_be_alike(first, second, code):
    error = refusal(workshop((first, *PRICE), (second, *COST)))
    assert (error.code, error.cell, "Products!B1" in error.text) == (code, "C1", True)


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
    assert (told(problem), list(problem.products.min_sales)) == ([("unit_assumed", "Products!F1")], [1, 0, 0])


@pytest.mark.parametrize(
    "column",
    [("Shop (h per batch)", *HOURS), ("Shop (blorps)", *HOURS), ("Price (incl. VAT)", *PRICE),
     ("Price (ICMS incluso)", *PRICE), ("Variable cost (xyz)", *COST),
     ("Max sales (per store)", *DEMAND), ("Shop (units/h)", 0.25, 1, 0)],
)  # fmt: skip
def test_what_has_to_be_assumed_is_a_warning(column):
    assert [code for code, _cell in told(read(workshop(column)))] == ["unit_assumed"]


def test_number_formats_state_units(either_reader):
    sheets = workshop(("Shop", 240, 1, 1), ("Margin", 40, None, None), ("Variable cost", None, 40, 25))
    problem = read(sheets, {"E2": '0" min"', "E3": '0.0\\ "h"', "F2": '0"%"', "B2:C4": '"$"#,##0.00'})
    assert (profit(problem), told(problem)) == (2500, [])
    error = refusal(workshop(), {"B2:B3": '"$"0', "B4": "[$€-407] 0"})
    assert (error.code, error.cell, "Products!B2" in error.text) == ("currencies", "B4", True)


def test_a_format_that_only_shows_thousands_changes_no_number():
    assert profit(read(workshop(), {"B2:C4": '"$"0.00,"k"'})) == 2500
    assert profit(read(workshop(("Max sales (000s)", *DEMAND)), {"D2:D4": "#,##0.000,"})) == 2500


def test_minutes_and_seconds():
    assert read(workshop(("Shop (mm:ss)", "24:00", "1:30", datetime.time(0, 0, 36)))).usage_of(0) == approx(
        [0.4, 0.025, 0.01]
    )
    assert refusal(workshop(("Shop (mm:ss)", datetime.time(4, 30), "1:00", "1:00"))).cell == "E2"


def test_mixed_units_need_a_unit_on_the_resource():
    error = refusal(workshop(("Shop", 4, "60 min", 1), shop=(100, None)))
    assert (error.code, error.cell) == ("units", "E3")


def test_a_column_of_units_in_a_list_gives_one_message():
    usage = [["Product", "Resource", "Amount", "UoM"], ["Desk", "Shop", 240, "min"], ["Shelf", "Shop", 3600, "s"]]
    problem = read(workshop(without=["Shop"], Usage=[*usage, ["Bench", "Shop", 1, "pcs/h"]]))
    assert (problem.usage_of(0), told(problem, "note")) == (approx(HOURS), [("converted", "Usage!C1")])
    error = refusal(workshop(without=["Shop"], Usage=[*usage, ["Bench", "Shop", 1, "blorps"]]))
    assert (error.code, error.sheet, error.cell) == ("units", "Usage", "D4")


def test_overtime_is_converted_to_the_resources_unit():
    sheets = workshop(("Shop (h)", *HOURS))
    sheets["Resources"] = [
        ["Resource", "Capacity", "Unit", "Extra cost (per hour)", "Extra capacity (h)"],
        ["Shop", 6000, "min", 12, 10],
    ]
    assert profit(read(sheets)) == 2500 + 10 * (20 - 12)


def test_a_heading_and_a_unit_cell_that_contradict_each_other():
    sheets = workshop()
    sheets["Resources"][0][1] = "Capacity (min)"
    assert (refusal(sheets).code, refusal(sheets).cell) == ("units", "C2")


@pytest.mark.parametrize(
    "rows",
    [
        [["Setting", "Value"], ["Fixed costs ($000)", 0.8]],
        [["Setting", "Value"], ["Fixed costs", "$0.8k"]],
        [["Setting", "Value", "Unit"], ["Fixed costs", 0.8, "thousands"]],
        [["Setting", "Value", "Unit"], ["Fixed costs", 0.8, "£000"]],
        [["Setting", "Value (R$ mil)"], ["Fixed costs", 0.8], ["Tax rate", 0.2]],
    ],
)
def test_a_setting_in_thousands(rows):
    assert profit(read(workshop(Settings=rows))) == 1700


def test_a_rule_in_other_units():
    rules = [["Applies to", "Measure", "Direction", "Value"], ["Shelf", "units", "at most", "2 dozen"]]
    rules.append(["Desk", "revenue", "at most", "$2k"])
    assert [rule.value for rule in read(workshop(Rules=rules)).rules] == [24, 2000]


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
    sheets["Products"][0][3] = demand
    sheets["Settings"] = [["Setting", "Value"], [fixed, 800]]
    sheets["Products"].insert(0, [title])
    problem = read(sheets)
    assert ([code for code, _cell in told(problem)], profit(problem)) == (["spans"], 1700)


def test_a_multiplier_bridges_two_spans():
    sheets = workshop(("Max sales per month", *DEMAND))
    sheets["Resources"] = [["Resource", "Capacity", "Unit", "Multiplier"], ["Shop", 5, "h/day", 20]]
    assert (told(read(sheets)), profit(read(sheets))) == ([], 2500)


def scenario(field, how, value, *columns):
    return workshop(*columns, Scenarios=[["Applies to", "Field", "How", "New"], ["Shelf", field, how, value]])


def scenario_profit(problem):
    return approx(mixsheet.solve(problem).to_dict()["scenarios"][0]["totals"]["profit"])


def test_a_scenario_on_a_run_rate_must_say_so():
    rate = ("Shop (units/h)", 0.25, 1, 1)
    assert refusal(scenario("Shop", "multiply", 2, rate)).cell == "B2"
    # Shelves at twice the speed free 25 hours, which earn 20 each on desks.
    assert scenario_profit(read(scenario("Shop (units/h)", "multiply", 2, rate))) == 3000
    assert scenario_profit(read(scenario("Shop (units/h)", "set", 2, rate))) == 3000
    assert scenario_profit(read(scenario("Shop", "set", "30 min", rate))) == 3000


@pytest.mark.parametrize("typed", [30, 0.5])
def test_a_bare_scenario_value_takes_the_likelier_unit_with_a_warning(typed):
    problem = read(scenario("Shop", "set", typed, ("Shop (min)", 240, 60, 60)))
    assert (scenario_profit(problem), told(problem)) == (3000, [("unit_assumed", "Scenarios!D2")])


def test_tiers_borrow_the_unit_of_products_with_a_warning():
    columns = ("Price (per 100)", *times(100, PRICE)), ("Variable cost (per unit)", *COST), ("Shop (h/unit)", *HOURS)
    tiers = [["Product", "From (units)", "Price"], ["Shelf", 40, 6500]]
    problem = read(workshop(*columns, ("Max sales (units)", *DEMAND), Tiers=tiers))
    assert (profit(problem), told(problem)) == (2500 - 10 * 5, [("unit_assumed", "Tiers!C1")])


@pytest.mark.parametrize(("typed", "hours"), [("1 hr 30 min", 1.5), ("0h 6m", 0.1), ("2 min 24 sec", 0.04)])
def test_an_amount_in_two_parts_is_read_whole(typed, hours):
    assert read(workshop(("Shop", typed, 1, 1))).usage_of(0)[0] == approx(hours)


@pytest.mark.parametrize("typed", ["30 min x 2", "1/10 h", "2 h 3 kg", "5 apples"])
def test_a_number_is_never_read_in_part(typed):
    assert refusal(workshop(("Shop", typed, 1, 1))).cell == "E2"


@pytest.mark.parametrize(
    "heading", ["Commission ($)", "Commission per unit", "Margin (% on cost)", "Shop (hh.mm)", "Shop (speed)",
                "Price ($/M)", "Min lot (€)"],
)  # fmt: skip
def test_a_heading_that_changes_what_the_numbers_mean_is_refused(heading):
    assert refusal(workshop((heading, 0.25, 0.25, 0.25))).cell.endswith("1")


def test_a_multiplier_headed_in_percent():
    sheets = workshop()
    sheets["Resources"] = [["Resource", "Capacity", "Multiplier %"], ["Shop", 200, 50]]
    assert profit(read(sheets)) == 2500


def test_a_recipe_in_percent_is_a_share_of_the_products_weight():
    problem = read(workshop(("Price per kg", *PRICE), ("Shop", "50%", "10%", "0%"), shop=(1, "t")))
    assert problem.usage_of(0) == approx([0.0005, 0.0001, 0])


@pytest.mark.parametrize("heading", ["Und", "U.M.", "Unid. de medida", "Counted in", None])
def test_a_column_of_units_is_known_by_its_heading_or_by_what_it_holds(heading):
    sheets = workshop(("Shop (min)", 240, 60, 60))
    sheets["Resources"][0][2] = heading
    assert profit(read(sheets)) == 2500


def test_amounts_in_a_list_may_be_headed_by_their_unit():
    usage = [["Product", "Resource", "Minutes"], ["Desk", "Shop", 240], ["Shelf", "Shop", 60], ["Bench", "Shop", 60]]
    assert profit(read(workshop(without=["Shop"], Usage=usage))) == 2500


@pytest.mark.parametrize(
    ("title", "warns"),
    [("All times in minutes", True), ("Run rates (units per hour)", True), ("Preços por milheiro", True),
     ("Preço do cento", True), ("All times in hours", False), ("Made in Leeds", False), ("Prices in EUR", False)],
)  # fmt: skip
def test_a_unit_in_a_title_warns_where_it_would_matter(title, warns):
    sheets = workshop()
    sheets["Products"].insert(0, [title])
    assert told(read(sheets)) == [("unit_assumed", "Products!A1")] * warns


@pytest.mark.parametrize(
    ("columns", "warns"),
    [
        ([("Unit", "kg", "case", "each")], False),
        ([("Unit", "kg", "kg", "kg"), ("Price per kg", *PRICE)], False),
        ([("Size", "S", "M", "L")], False),
        ([("Unit", "kg", "case", "kg"), ("Price per kg", *PRICE)], True),
        ([("Unidade", "milheiro", "un", "un"), ("Shop (peças/h)", 0.25, 1, 1)], True),
        ([("Basis", "pcs/hr", "pcs/hr", "pcs/hr")], True),
        ([("Time unit", "min", "min", "min")], True),
    ],
)
def test_units_in_a_column_of_ones_own_warn_where_they_would_matter(columns, warns):
    assert bool(told(read(workshop(*columns)))) == warns


def test_a_name_that_says_hours_beside_a_unit_in_minutes():
    sheets = workshop(("Shop hours", *HOURS))
    sheets["Resources"][1] = ["Shop hours", 6000, "min"]
    assert told(read(sheets)) == [("unit_assumed", "Resources!C2")]


def test_the_unit_of_a_rule_may_follow_its_measure_or_stand_beside_it():
    rules = [["Applies to", "Measure", "Direction", "Value", "Unit"], ["Shelf", "units", "at most", 2, "dozen"]]
    rules.append(["Desk", "revenue ($000)", "at most", 2, None])
    assert [rule.value for rule in read(workshop(Rules=rules)).rules] == [24, 2000]
    rules[1][4] = "bottles"
    assert refusal(workshop(("Price per case", *PRICE), Rules=rules)).cell == "E2"


@pytest.mark.parametrize(
    ("headings", "row", "value"),
    [
        (["Jan ('000)"], ["Max sales", "set", 0.06], 60),
        (["Up (%)"], ["Price", "multiply", 110], 1.1),
        (["Up"], ["Price (%)", "multiply", 110], 1.1),
        (["Up", "Unit"], ["Max sales", "add", 2, "dozen"], 24),
        (["Up (10%)"], ["Price", "multiply", 1.1], 1.1),
    ],
)
def test_a_change_takes_the_unit_in_its_heading_or_beside_it(headings, row, value):
    problem = read(workshop(Scenarios=[["Applies to", "Field", "How", *headings], ["Shelf", *row]]))
    assert [edit.value for variant in problem.scenarios for edit in variant.edits] == approx([value])


def test_uncertainty_on_a_run_rate_rises_from_the_slowest():
    rows = [["Applies to", "Field", "Low", "Likely", "High"], ["Shelf", "Shop (pcs/hr)", 0.8, 1, 2]]
    (doubt,) = read(workshop(Uncertainty=rows)).uncertain_inputs
    assert (doubt.low, doubt.likely, doubt.high) == approx((0.5, 1, 1.25))
