"""A unit in the number's own cell: in its format, or typed after it."""

import datetime

import pytest
from pytest import approx
from workshop import DEMAND, profit, read, refusal, told, workshop


def test_number_formats_state_units(either_reader):
    sheets = workshop(("Shop", 240, 1, 1), ("Margin", 40, None, None), ("Variable cost", None, 40, 25))
    problem = read(sheets, {"E2": '0" min"', "E3": '0.0\\ "h"', "F2": '0"%"', "B2:C4": '"$"#,##0.00'})
    assert profit(problem) == 2500
    assert told(problem) == []

    error = refusal(workshop(), {"B2:B3": '"$"0', "B4": "[$€-407] 0"})
    assert (error.code, error.cell) == ("currencies", "B4")
    assert "Products!B2" in error.text


def test_a_format_that_only_shows_thousands_changes_no_number():
    assert profit(read(workshop(), {"B2:C4": '"$"0.00,"k"'})) == 2500
    assert profit(read(workshop(("Max sales (000s)", *DEMAND)), {"D2:D4": "#,##0.000,"})) == 2500


def test_minutes_and_seconds():
    problem = read(workshop(("Shop (mm:ss)", "24:00", "1:30", datetime.time(0, 0, 36))))
    assert problem.usage_of(0) == approx([0.4, 0.025, 0.01])

    # Typed as 4:30, which Excel stores as four and a half hours.
    error = refusal(workshop(("Shop (mm:ss)", datetime.time(4, 30), "1:00", "1:00")))
    assert error.cell == "E2"


@pytest.mark.parametrize(("typed", "hours"), [("1 hr 30 min", 1.5), ("0h 6m", 0.1), ("2 min 24 sec", 0.04)])
def test_an_amount_in_two_parts_is_read_whole(typed, hours):
    problem = read(workshop(("Shop", typed, 1, 1)))
    assert problem.usage_of(0)[0] == approx(hours)


@pytest.mark.parametrize("typed", ["30 min x 2", "1/10 h", "2 h 3 kg", "5 apples"])
def test_a_number_is_never_read_in_part(typed):
    assert refusal(workshop(("Shop", typed, 1, 1))).cell == "E2"
