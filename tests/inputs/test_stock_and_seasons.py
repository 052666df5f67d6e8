"""Warnings where stock, unsold units or periods make an input mean less than it seems to."""

import pytest
from support import problem_of, rows_of, settings

MARGIN = {"Margin": 4}
PRICED = {"Price": 10, "Variable cost": 6}
HELD = {"Holding cost": 1}
TWO_MONTHS = [["Applies to", "Field", "May", "June"], [None, "Fixed costs", 10, 10]]
SEASONS = [["Applies to", "Field", "How", "Winter", "Summer"], ["Tea", "Max sales", "multiply", 2, 0.5]]


def shop(tea, jam=PRICED, **sheets):
    products = [{"Product": "Tea", "Max sales": 10} | tea, {"Product": "Jam", "Max sales": 10} | jam]
    return {"Products": rows_of(products), **sheets}


def scenario(*row):
    return [["Applies to", "Field", "How", "Other"], list(row)]


def uncertain(*row):
    return [["Applies to", "Field", "How", "Low", "Likely", "High"], list(row)]


def rules(*rows):
    return [["Applies to", "Measure", "Direction", "Value"], *([*row, "at most", 1] for row in rows)]


def messages(sheets, code):
    return [message for message in problem_of(sheets).messages if message.code == code]


def places(sheets, code):
    return [(message.level, f"{message.sheet}!{message.cell}") for message in messages(sheets, code)]


@pytest.mark.parametrize(
    "sheets",
    [
        shop(MARGIN | HELD),
        shop(MARGIN | {"Opening stock": 5, "Max stock": 0}),
        shop(MARGIN, Periods=[["Applies to", "Field", "May", "June"], ["Tea", "Max stock", 5, None]]),
        shop(MARGIN, Scenarios=scenario("Tea", "Opening stock", "set", 5)),
        shop(MARGIN, Uncertainty=uncertain("Tea", "Opening stock", "set", 0, 2, 5)),
    ],
)
def test_stock_with_only_a_margin_has_no_known_cost(sheets):
    assert places(sheets, "uncosted_stock") == [("warning", "Products!C2")]


@pytest.mark.parametrize("sheets", [shop(MARGIN, PRICED | HELD), shop(MARGIN | {"Max stock": 0})])
def test_a_margin_is_enough_without_stock(sheets):
    assert places(sheets, "uncosted_stock") == []


@pytest.mark.parametrize(
    "sheets",
    [
        shop(PRICED | {"Opening stock": 5}, Rules=rules(["All", "products"])),
        shop(PRICED | HELD, Rules=rules(["All", "products"]), Periods=TWO_MONTHS),
        shop(PRICED | HELD, Rules=rules(["All", "products"], ["Jam", "on sale"]), Periods=TWO_MONTHS),
    ],
)
def test_a_products_rule_does_not_count_what_is_sold_from_stock(sheets):
    assert places(sheets, "counts_making") == [("warning", "Rules!D2")]


@pytest.mark.parametrize(
    "sheets",
    [
        shop(PRICED | HELD | {"Closing stock": 5}, Rules=rules(["All", "products"])),
        shop(PRICED, Rules=rules(["All", "products"]), Periods=TWO_MONTHS),
        shop(PRICED | {"Max stock": 0}, Rules=rules(["All", "products"]), Periods=TWO_MONTHS),
        shop(PRICED | HELD, Rules=rules(["Jam", "products"], ["All", "units"]), Periods=TWO_MONTHS),
        shop(PRICED | HELD, Rules=rules(["All", "products"], ["All", "on sale"]), Periods=TWO_MONTHS),
    ],
)
def test_a_rule_that_stock_cannot_get_round_has_no_warning(sheets):
    assert places(sheets, "counts_making") == []


@pytest.mark.parametrize(
    ("sheets", "cell"),
    [
        (shop(MARGIN, Scenarios=scenario("All", "Max sales", "multiply", 0.8)), "Scenarios!D2"),
        (shop(MARGIN | {"Max sales": None}, Scenarios=scenario("Tea", "Max sales", "set", 99)), "Scenarios!D2"),
        (shop(MARGIN, Scenarios=scenario("Tea", "Max sales", "set", 15), Periods=SEASONS), "Scenarios!D2"),
        (shop(MARGIN, Uncertainty=uncertain("Tea", "Max sales", "add", -2, None, 2)), "Uncertainty!D2"),
    ],
)
def test_lost_units_with_only_a_margin_have_no_known_cost(sheets, cell):
    assert places(sheets, "uncosted_loss") == [("warning", cell)]


@pytest.mark.parametrize(
    "sheets",
    [
        shop(MARGIN, Scenarios=scenario("All", "Max sales", "multiply", 1.2)),
        shop(MARGIN, Scenarios=scenario("Jam", "Max sales", "multiply", 0.8)),
        shop(MARGIN, Scenarios=scenario("Tea", "Max sales", "set", "unlimited")),
        shop(MARGIN, Scenarios=scenario("Tea", "Margin", "multiply", 0.8)),
        shop(MARGIN, Scenarios=scenario("Tea", "Max sales", "set", 5), Settings=settings(Unsold_units="not made")),
        shop(MARGIN, Uncertainty=uncertain("Tea", "Max sales", "set", 10, None, 12)),
        shop(MARGIN, Periods=SEASONS),
    ],
)
def test_a_margin_is_enough_where_no_unit_is_lost(sheets):
    assert places(sheets, "uncosted_loss") == []


@pytest.mark.parametrize("code", ["uncosted_stock", "counts_making", "uncosted_loss"])
def test_one_message_lists_the_products(code):
    stocked = MARGIN | {"Opening stock": 5}
    sheets = shop(stocked, stocked, Rules=rules(["All", "products"]), Scenarios=scenario("All", "Max sales", "set", 5))
    (message,) = messages(sheets, code)
    assert "Tea and Jam" in message.text


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"Uncertainty": uncertain("Tea", "Max sales", None, 9, None, 11)}, [("warning", "Uncertainty!D2")]),
        ({"Uncertainty": uncertain("Tea", "Max sales", "multiply", 0.9, None, 1.1)}, []),
        ({"Uncertainty": uncertain("Jam", "Max sales", "set", 9, None, 11)}, []),
        ({"Uncertainty": uncertain("Tea", "Price", "set", 9, None, 11)}, []),
        ({"Scenarios": [["Applies to", "Field", "A", "B"], ["All", "Max sales", 8, 9]]}, [("note", "Scenarios!C2")]),
        ({"Scenarios": scenario("Tea", "Max sales", "set", 0)}, []),
        ({"Scenarios": scenario("Tea", "Max sales", "add", 3)}, []),
    ],
)
def test_a_set_wipes_out_the_seasons(changes, expected):
    assert places(shop(PRICED, Periods=SEASONS, **changes), "levels_periods") == expected


def test_a_margin_differs_between_periods_if_the_cost_does():
    periods = [["Applies to", "Field", "May", "June"], ["Tea", "Variable cost", 6, 7]]
    sheets = shop(PRICED, Periods=periods, Uncertainty=uncertain("Tea", "Margin", "set", 3, 4, 5))
    assert places(sheets, "levels_periods") == [("warning", "Uncertainty!D2")]
