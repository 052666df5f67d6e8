"""Usage is converted to the unit of its resource, or refused.

Ratios are the legal definitions: 1 in = 25.4 mm, 1 lb = 453.59237 g.
"""

import pytest
from pytest import approx
from workshop import HOURS, PRICE, profit, read, refusal, told, workshop


def times(factor, values):
    """A column retyped in another unit, of which `factor` make one of the old."""
    return [factor * value for value in values]


@pytest.mark.parametrize(
    ("heading", "unit", "per_capacity_unit"),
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
def test_usage_is_converted_to_the_unit_of_the_capacity(heading, unit, per_capacity_unit):
    problem = read(workshop((heading, *times(per_capacity_unit, HOURS)), shop=(100, unit)))
    assert problem.usage_of(0) == approx(HOURS)
    assert told(problem) == []
    assert told(problem, "note") == [("converted", "Products!E1")]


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
    assert problem.usage_of(0) == approx(HOURS)
    assert told(problem) == []


def test_a_run_rate_in_the_resources_own_name():
    sheets = workshop(("Shop (units/h)", 0.25, 1, 1))
    sheets["Resources"][1] = ["Shop (units/h)", 100, "h"]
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
    assert (error.code, error.cell) == ("units", "E1")
    assert "Resources!C2" in error.text


def test_mixed_units_need_a_unit_on_the_resource():
    error = refusal(workshop(("Shop", 4, "60 min", 1), shop=(100, None)))
    assert (error.code, error.cell) == ("units", "E3")


def test_overtime_is_converted_to_the_resources_unit():
    sheets = workshop(("Shop (h)", *HOURS))
    sheets["Resources"] = [
        ["Resource", "Capacity", "Unit", "Extra cost (per hour)", "Extra capacity (h)"],
        ["Shop", 6000, "min", 12, 10],
    ]
    # Each of the 10 extra hours earns 20 on desks, and costs 12.
    assert profit(read(sheets)) == 2500 + 10 * (20 - 12)


def test_a_heading_and_a_unit_cell_that_contradict_each_other():
    sheets = workshop()
    sheets["Resources"][0] = ["Resource", "Capacity (min)", "Unit"]
    error = refusal(sheets)
    assert (error.code, error.cell) == ("units", "C2")


def test_a_recipe_in_percent_is_a_share_of_the_products_weight():
    problem = read(workshop(("Price per kg", *PRICE), ("Shop", "50%", "10%", "0%"), shop=(1, "t")))
    assert problem.usage_of(0) == approx([0.0005, 0.0001, 0])


def test_a_multiplier_headed_in_percent():
    sheets = workshop()
    sheets["Resources"] = [["Resource", "Capacity", "Multiplier %"], ["Shop", 200, 50]]
    assert profit(read(sheets)) == 2500


def test_a_name_that_says_hours_beside_a_unit_in_minutes():
    sheets = workshop(("Shop hours", *HOURS))
    sheets["Resources"][1] = ["Shop hours", 6000, "min"]
    assert told(read(sheets)) == [("unit_assumed", "Resources!C2")]
