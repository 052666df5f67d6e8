"""Each fault in buying, routes, components and markets is told once, at its cell. A sound firm gets no warning."""

import itertools
import random

import pytest
from sawmill import SAWMILL, plus, sawmill
from support import errors_of, problem_of
from workshop import refusal, told, workshop

import mixsheet

RULES = ["Applies to", "Measure", "Direction", "Value"]
TIERS = ["Product", "From", "Price", "Variable cost", "Margin"]
SCENARIOS = ["Applies to", "Field", "How", "Other"]
PRICED_SHOP = [["Resource", "Capacity", "Usage cost"], ["Shop", 100, 5]]
FLOORED_SHOP = [["Resource", "Capacity", "Direction"], ["Shop", 100, "at least"]]


def test_the_sawmill_gets_no_message():
    assert problem_of(SAWMILL).messages == ()


def test_each_row_has_the_roles_that_its_figures_give():
    problem = problem_of(SAWMILL)
    assert problem.roles.is_sold.tolist() == [True, True, False, False, True]
    assert problem.roles.is_made.tolist() == [True, True, True, False, False]
    assert problem.roles.is_bought.tolist() == [False, False, True, True, False]


def test_a_usage_of_0_does_not_make_a_material_free():
    assert not problem_of(sawmill(("Products", 5, "Shop", 0))).roles.is_made[3]


ERRORS = {
    "margin with components": (sawmill(("Products", 2, "Margin", 140), Markets=None), "typed_margin", "Products!G2"),
    "margin with a buy-in": (
        workshop(("Buy-in price", 150, None, None), ("Margin", 80, 30, 15)),
        "typed_margin",
        "Products!G2",
    ),
    "margin alone with usage cost": (
        {"Products": [["Product", "Margin", "Shop"], ["Desk", 80, 4]], "Resources": PRICED_SHOP},
        "typed_margin",
        "Products!B2",
    ),
    "margin alone on a by-product": (
        sawmill(("Products", 6, "Price", None), ("Products", 6, "Margin", 1)),
        "typed_margin",
        "Products!G6",
    ),
    "price without cost": (sawmill(Products=plus("Products", ["Stool", 30])), "missing", "Products!C7"),
    "market price without cost": (
        sawmill(
            Products=plus("Products", ["Stool", None, None, None, None, 1]),
            Markets=plus("Markets", ["Stool", "Home", 30]),
        ),
        "missing",
        "Products!C7",
    ),
    "row without figures": (sawmill(Products=plus("Products", ["Glue"])), "missing", "Products!B7"),
    "price forgotten in a plain mix": (workshop(("Price", 200, None, 40)), "missing", "Products!B3"),
    "nothing sold": (
        {"Products": [["Product", "Price", "Variable cost"], ["Desk", None, 120]]},
        "not_sold",
        "Products!B2",
    ),
    "orders for a part": (sawmill(("Products", 4, "Min sales", 5)), "not_sold", "Products!G4"),
    "current sales of a part": (sawmill(("Products", 4, "Current sales", 5)), "not_sold", "Products!G4"),
    "unreadable price, and no echo": (
        sawmill(("Products", 3, "Price", "ask"), ("Products", 3, "Min sales", 5)),
        "not_a_number",
        "Products!B3",
    ),
    "usage on both": (sawmill(("Products", 4, "Saw", 1)), "duplicate", "Routes!D2"),
    "set-up on both": (
        sawmill(("Products", 4, "Saw set-up", 1), ("Routes", 2, "Saw set-up", 2)),
        "duplicate",
        "Routes!F2",
    ),
    "route twice": (sawmill(Routes=plus("Routes", ["frame", "BY HAND", 9, 1])), "duplicate", "Routes!B4"),
    "route without a name": (sawmill(("Routes", 4, "Product", "Frame")), "missing", "Routes!B4"),
    "misspelt resource": (sawmill(("Routes", 1, "Lathe", "Lahte")), "near_miss", "Routes!E1"),
    "market twice": (sawmill(Markets=plus("Markets", ["Desk", "export", 9])), "duplicate", "Markets!B4"),
    "market without a price": (sawmill(("Products", 2, "Price", None)), "missing", "Markets!C2"),
    "market's commission": (sawmill(("Markets", 2, "Cost % of price", "100%")), "out_of_range", "Markets!E2"),
    "negative cost to serve": (sawmill(("Markets", 2, "Cost to serve", -1)), "negative", "Markets!E2"),
    "min above max in a market": (sawmill(("Markets", 2, "Min sales", 13)), "min_above_max", "Markets!E2"),
    "orders above the total": (
        sawmill(("Markets", 2, "Min sales", 11), ("Markets", 3, "Min sales", 10)),
        "min_above_max",
        "Products!E2",
    ),
    "total above the markets": (
        sawmill(("Products", 2, "Max sales", None), ("Products", 2, "Min sales", 28)),
        "min_above_max",
        "Products!G2",
    ),
    "current above the total": (
        sawmill(("Products", 2, "Current sales", 10), ("Markets", 2, "Current sales", 11)),
        "disagree",
        "Products!G2",
    ),
    "current short of the total": (
        sawmill(
            ("Products", 2, "Current sales", 10), ("Markets", 2, "Current sales", 4), ("Markets", 3, "Current sales", 5)
        ),
        "disagree",
        "Products!G2",
    ),
    "component twice": (sawmill(Components=plus("Components", ["Desk", "Frame", 1])), "duplicate", "Components!B5"),
    "component for all routes and for one": (
        sawmill(("Components", 5, "Route", "By hand"), Components=plus("Components", ["Frame", "Timber", 2])),
        "duplicate",
        "Components!B5",
    ),
    "no amount": (sawmill(("Components", 3, "Amount", None)), "missing", "Components!C3"),
    "another product's route": (sawmill(("Components", 2, "Route", "By hand")), "unknown_name", "Components!D2"),
    "batch of 0": (workshop(("Made in multiples of", 0, None, None)), "out_of_range", "Products!F2"),
    "half a unit in a batch": (
        workshop(("Made in multiples of", 2.5, 2.5, None), ("Whole units", "yes", "no", "no")),
        "out_of_range",
        "Products!F2",
    ),
    "negative set-up": (workshop(("Shop", 4, 1, 1), ("Shop set-up", -1, 2, None)), "negative", "Products!F2"),
    "set-up in percent": (workshop(("Shop", 4, 1, 1), ("Shop set-up", "10%", 2, None)), "percent", "Products!F2"),
    "set-up towards a floor": (
        workshop(
            ("Shop", 4, 1, 1), ("Shop set-up", 5, 5, 5), ("Whole units", "no", "yes", "yes"), Resources=FLOORED_SHOP
        ),
        "needs_lot",
        "Products!F2",
    ),
    "blank capacity without a price": (
        workshop(Resources=[*PRICED_SHOP, ["Saw", None, None]]),
        "missing",
        "Resources!B3",
    ),
    "blank floor": (
        workshop(Resources=[[*PRICED_SHOP[0], "Direction"], ["Shop", None, 5, "at least"]]),
        "missing",
        "Resources!B2",
    ),
    "tiers with markets": (sawmill(Tiers=[TIERS, ["Desk", 5, 190, None, None]]), "supply_tier", "Tiers!A2"),
    "tiers on a part": (sawmill(Tiers=[TIERS, ["Frame", 5, None, 9, None]]), "not_sold", "Tiers!A2"),
    "tier on no cost": (sawmill(Tiers=[TIERS, ["Offcut", 5, None, 1, None]]), "supply_tier", "Tiers!D2"),
    "tier's margin": (sawmill(Markets=None, Tiers=[TIERS, ["Desk", 5, None, None, 90]]), "typed_margin", "Tiers!E2"),
    "contribution through a part": (
        sawmill(Rules=[RULES, ["Desk", "contribution", "at least", 9]]),
        "cost_varies",
        "Rules!D2",
    ),
    "contribution of its market": (
        sawmill(Rules=[RULES, ["Export", "contribution", "at least", 9]]),
        "cost_varies",
        "Rules!D2",
    ),
    "scenario crosses a market's limits": (
        sawmill(Scenarios=[SCENARIOS, ["Desk / Home", "Min sales", "set", 13]]),
        "min_above_max",
        "Scenarios!D2",
    ),
    "scenario makes a route's cost negative": (
        sawmill(Scenarios=[SCENARIOS, ["By machine", "Variable cost", "add", -13]]),
        "negative",
        "Scenarios!D2",
    ),
    "scenario prices a margin's resource": (
        {
            "Products": [["Product", "Margin", "Shop"], ["Desk", 80, 4]],
            "Resources": [["Resource", "Capacity"], ["Shop", 100]],
            "Scenarios": [SCENARIOS, ["Shop", "Usage cost", "set", 5]],
        },
        "typed_margin",
        "Scenarios!D2",
    ),
}


@pytest.mark.parametrize(("sheets", "code", "cell"), ERRORS.values(), ids=ERRORS)
def test_the_only_error_is_at_the_cell_to_mend(sheets, code, cell):
    assert errors_of(sheets) == [(code, cell)]


@pytest.mark.parametrize(
    ("cell", "meant"),
    [
        (("Markets", 3, "Product", "Dsek"), "Desk"),
        (("Components", 3, "Component", "Tibmer"), "Timber"),
        (("Components", 3, "Route", "By hnad"), "By hand"),
    ],
)
def test_an_unknown_name_gets_a_suggestion(cell, meant):
    sheets = sawmill(cell, Markets=plus("Markets", ["Shelf", "Home"]))
    assert f"Did you mean “{meant}”?" in refusal(sheets).text


WARNINGS = {
    "lone route": (
        sawmill(Routes=[["Product", "Route", "Saw", "Lathe"], ["Frame", "A", 1, 1]]),
        "lone_route",
        "Routes!B2",
    ),
    "nothing supplies": (sawmill(("Products", 5, "Buy-in price", None)), "not_supplied", "Products!A5"),
    "nothing takes": (sawmill(Products=plus("Products", ["Glue", None, None, 2])), "not_taken", "Products!B7"),
    "by-product without a price": (
        sawmill(("Products", 6, "Price", None), ("Products", 6, "Max sales", None)),
        "not_taken",
        "Products!B6",
    ),
    "by-product with a cost": (sawmill(("Products", 6, "Variable cost", 0)), "from_nothing", "Products!C6"),
    "material with usage": (sawmill(("Products", 5, "Shop", 0.1)), "from_nothing", "Products!C5"),
    "material with its price as cost": (sawmill(("Products", 5, "Variable cost", 3)), "from_nothing", "Products!C5"),
    "buy-in price of 0": (sawmill(("Products", 3, "Buy-in price", 0)), "from_nothing", "Products!D3"),
    "route without a cost": (
        sawmill(
            ("Products", 4, "Variable cost", None),
            ("Components", 3, "Product", "Desk"),
        ),
        "from_nothing",
        "Routes!C2",
    ),
    "route without usage": (
        sawmill(("Components", 3, "Product", "Desk"), Routes=plus("Routes", ["Frame", "By robot", 9])),
        "no_usage",
        "Routes!B4",
    ),
    "product without usage": (sawmill(("Products", 3, "Shop", None)), "no_usage", "Products!A3"),
    "max buy-in without a price": (workshop(("Max buy-in", 5, None, None)), "no_effect", "Products!F2"),
    "max sales of a part": (sawmill(("Products", 4, "Max sales", 5)), "no_effect", "Products!E4"),
    "batch above demand": (workshop(("Made in multiples of", 25, None, None)), "lot_too_large", "Products!F2"),
    "lot above the markets": (
        sawmill(("Products", 2, "Max sales", None), ("Products", 2, "Min lot", 28)),
        "lot_too_large",
        "Products!G2",
    ),
    "tier's cost on what is bought": (
        workshop(("Buy-in price", 150, None, None), Tiers=[TIERS, ["Desk", 5, None, 110, None]]),
        "supply_tier",
        "Tiers!D2",
    ),
    "count of what may be bought": (
        workshop(("Buy-in price", 150, None, None), Rules=[RULES, ["All", "products", "at most", 2]]),
        "counts_making",
        "Rules!D2",
    ),
    "labour paid twice": (
        workshop(("Cost: Shop", 20, 5, 5), ("Cost: Timber", 100, 35, 20), Resources=PRICED_SHOP),
        "cost_parts",
        "Products!F1",
    ),
    "current sales far over, through a part": (
        sawmill(
            ("Products", 4, "Buy-in price", None),
            ("Products", 4, "Shop", 20),
            ("Markets", 2, "Current sales", 10),
        ),
        "implausible",
        "Resources!B2",
    ),
    "route on a usage list": (
        sawmill(Usage=[["Product", "Route", "Resource", "Amount"], ["Frame", "By hand", "Shop", 1]]),
        "left_out",
        "Usage!B1",
    ),
}
for heading in ("Product fixed cost", "Min lot", "Launch cost", "Drop cost", "Made in multiples of", "Saw set-up"):
    WARNINGS[f"{heading} of a material"] = (sawmill(("Products", 5, heading, 5)), "no_effect", "Products!G5")


@pytest.mark.parametrize(("sheets", "code", "cell"), WARNINGS.values(), ids=WARNINGS)
def test_the_only_warning_is_at_the_cell_in_doubt(sheets, code, cell):
    assert told(problem_of(sheets)) == [(code, cell)]


SOUND = {
    "a process": sawmill(
        ("Products", 3, "Price", None), ("Products", 3, "Max sales", None), ("Products", 3, "Min lot", 99)
    ),
    "stock of a material": sawmill(("Products", 5, "Opening stock", 10)),
    "only stock of a material": sawmill(("Products", 5, "Opening stock", 10), ("Products", 5, "Buy-in price", None)),
    "a price from a scenario": sawmill(
        ("Products", 4, "Max sales", 5), Scenarios=[SCENARIOS, ["Frame", "Price", "set", 30]]
    ),
    "a buy-in from a scenario": workshop(
        ("Max buy-in", 5, None, None), Scenarios=[SCENARIOS, ["Desk", "Buy-in price", "set", 150]]
    ),
    "a lot of a part that is also sold": sawmill(
        ("Products", 4, "Price", 30), ("Products", 4, "Max sales", 5), ("Products", 4, "Min lot", 10)
    ),
    "current sales that are bought": workshop(("Buy-in price", 150, None, None), ("Current sales", 200, 10, 10)),
    "a market left to share the total": sawmill(
        ("Products", 2, "Current sales", 10), ("Markets", 2, "Current sales", 4)
    ),
    "revenue": sawmill(Settings=[["Setting", "Value"], ["Objective", "revenue"]]),
    "contribution at a known cost": sawmill(Rules=[RULES, ["Shelf; Offcut", "contribution", "at least", 9]]),
    "a resource that only set-ups take": sawmill(
        ("Products", 3, "Crew set-up", 2), Resources=plus("Resources", ["Crew", 9])
    ),
    "a negative capacity that a route gives back": sawmill(
        ("Routes", 2, "Credit", -1), Resources=plus("Resources", ["Credit", -1])
    ),
}


@pytest.mark.parametrize("sheets", SOUND.values(), ids=SOUND)
def test_a_sound_firm_gets_no_warning(sheets):
    assert told(problem_of(sheets)) == []


def nested(pairs, count):
    products = [["Product", "Price", "Variable cost"], *([f"P{index}", 9, 1] for index in range(count))]
    components = [["Product", "Component", "Amount"], *([f"P{upper}", f"P{lower}", 1] for upper, lower in pairs)]
    return {"Products": products, "Components": components}


def first_error(sheets):
    with pytest.raises(mixsheet.InputError) as caught:
        problem_of(sheets)
    return caught.value.messages[0]


def test_a_circle_is_named_whatever_its_signs():
    error = first_error(sawmill(Components=plus("Components", ["Timber", "Desk", -1])))
    assert (error.code, error.cell) == ("circle", "B5")
    assert "Desk → Frame → Timber → Desk" in error.text


def test_a_product_cannot_take_itself():
    assert "P0 → P0." in first_error(nested([(0, 0)], 1)).text


def test_a_circle_longer_than_the_stack_is_named_in_short():
    error = first_error(nested([(index, (index + 1) % 5000) for index in range(5000)], 5000))
    assert "P28 → … → P0." in error.text


def test_twenty_levels_are_the_most():
    chain = list(itertools.pairwise(range(22)))
    assert problem_of(nested(chain[:20], 22)).components.depth == 20
    error = first_error(nested(chain, 22))
    assert (error.code, error.cell) == ("too_large", "B22")
    assert "21 levels deep, and the limit is 20" in error.text


@pytest.mark.parametrize("seed", range(30))
def test_a_circle_is_refused_exactly_if_some_product_reaches_itself(seed):
    pairs = random.Random(seed).sample(list(itertools.permutations(range(7), 2)), 6)
    reaches = set(pairs)
    for _step in range(7):
        reaches |= {(upper, lowest) for upper, lower in reaches for start, lowest in pairs if start == lower}
    if not any(upper == lower for upper, lower in reaches):
        assert len(problem_of(nested(pairs, 7)).components) == 6
        return
    chain = first_error(nested(pairs, 7)).text.split(": ")[1].split(".")[0]
    rows = [int(name[1:]) for name in chain.split(" → ")]
    assert rows[0] == rows[-1]
    assert set(itertools.pairwise(rows)) <= set(pairs)
