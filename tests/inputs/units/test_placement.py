"""A unit is honoured in a band, a heading or a column of units. In free text it gives a warning."""

import pytest
from pytest import approx
from workshop import HOURS, PRICE, profit, read, refusal, told, workshop


@pytest.mark.parametrize("band", ["Minutes", "Machine time in minutes", "Time (min)", "Time taken, minutes per unit"])
def test_a_band_over_the_resources_states_their_unit(band):
    sheets = workshop(("Shop", 240, 60, 60))
    sheets["Products"].insert(0, [None, None, None, None, band])
    assert profit(read(sheets)) == 2500


def test_a_column_of_units_in_a_list_gives_one_message():
    usage = [["Product", "Resource", "Amount", "UoM"], ["Desk", "Shop", 240, "min"], ["Shelf", "Shop", 3600, "s"]]
    problem = read(workshop(without=["Shop"], Usage=[*usage, ["Bench", "Shop", 1, "pcs/h"]]))
    assert problem.usage_of(0) == approx(HOURS)
    assert told(problem, "note") == [("converted", "Usage!C1")]

    error = refusal(workshop(without=["Shop"], Usage=[*usage, ["Bench", "Shop", 1, "blorps"]]))
    assert (error.code, error.sheet, error.cell) == ("units", "Usage", "D4")


@pytest.mark.parametrize("heading", ["Und", "U.M.", "Unid. de medida", "Counted in", None])
def test_a_column_of_units_is_known_by_its_heading_or_by_what_it_holds(heading):
    sheets = workshop(("Shop (min)", 240, 60, 60))
    sheets["Resources"][0] = ["Resource", "Capacity", heading]
    assert profit(read(sheets)) == 2500


def test_amounts_in_a_list_may_be_headed_by_their_unit():
    usage = [["Product", "Resource", "Minutes"], ["Desk", "Shop", 240], ["Shelf", "Shop", 60], ["Bench", "Shop", 60]]
    assert profit(read(workshop(without=["Shop"], Usage=usage))) == 2500


@pytest.mark.parametrize(
    ("title", "warns"),
    [
        ("All times in minutes", True),
        ("Run rates (units per hour)", True),
        ("Preços por milheiro", True),
        ("Preço do cento", True),
        ("All times in hours", False),
        ("Made in Leeds", False),
        ("Prices in EUR", False),
    ],
)
def test_a_unit_in_a_title_warns_where_it_would_matter(title, warns):
    sheets = workshop()
    sheets["Products"].insert(0, [title])
    warnings = told(read(sheets))
    if warns:
        assert warnings == [("unit_assumed", "Products!A1")]
    else:
        assert warnings == []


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
    warnings = told(read(workshop(*columns)))
    assert bool(warnings) == warns
