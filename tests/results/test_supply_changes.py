"""Rules and changes on markets, routes and components, against the oracle."""

import random

import pytest
from firm_rows import Change, Component, Market, Product, Resource, Route, Rule
from firm_solver import best
from firms import Firm
from joinery import CHANGE, JOINERY, with_cells
from pytest import approx
from results_reader import report_of
from support import plan_only

FIRM = Firm(
    products=(
        Product(
            "Desk",
            200,
            50,
            group="Office",
            usage={"Paint": 2},
            routes=(Route("Hand", usage={"Saw": 4}), Route("Cell", 60, {"Robot": 1}, {"Robot": 2}, 30, 40)),
            components=(Component("Leg", 4), Component("Timber", 3, "Hand"), Component("Timber", 2, "Cell")),
            markets=(Market("Home", min_sales=2, max_sales=20), Market("Export", 240, 0.05, 15, max_sales=25)),
        ),
        Product(
            "Chair",
            cost=20,
            group="Office",
            usage={"Paint": 1, "Saw": 1},
            markets=(Market("Home", 70, max_sales=40), Market("Export", 80, cost_to_serve=6, max_sales=10)),
        ),
        Product("Stool", 40, 10, max_sales=30, usage={"Saw": 1}, set_ups={"Saw": 3}),
        Product(
            "Leg",
            cost=2,
            group="Office",
            usage={"Saw": 0.25},
            components=(Component("Timber", 0.5), Component("Dust", -0.1)),
            buy_in_price=11,
            max_buy_in=50,
        ),
        Product("Timber", buy_in_price=5),
        Product("Dust", 1, max_sales=10),
    ),
    resources=(Resource("Saw", 130), Resource("Paint", 125, usage_cost=1.5), Resource("Robot", 28)),
)
# Each Field, what it can apply to, and a value of the right size for it.
FIELDS = [
    ("Price", ["All", "Office", "Desk", "Home", "Desk / Home", "Chair / Export"], 60),
    ("Cost % of price", ["All", "Desk", "Export", "Desk / Home"], 0.1),
    ("Cost to serve", ["All", "Office", "Chair", "Export", "Desk / Export"], 8),
    ("Max sales", ["Office", "Chair", "Export", "Desk / Home"], 15),
    ("Min sales", ["Desk", "Home", "Desk / Home"], 1),
    ("Variable cost", ["All", "Office", "Desk", "Hand", "Desk / Cell", "Leg"], 12),
    ("Max units", ["All", "Desk", "Cell"], 12),
    ("Route fixed cost", ["All", "Cell", "Desk / Cell"], 90),
    ("Buy-in price", ["All", "Office", "Timber"], 6),
    ("Max buy-in", ["Office", "Leg"], 20),
    ("Usage cost", ["Paint", "All"], 2),
    ("Paint", ["All", "Office", "Desk"], 2),
    ("Saw", ["Hand", "Desk / Hand", "Leg"], 1),
    ("Robot set-up", ["Cell"], 3),
    ("Timber", ["All", "Desk", "Cell", "Desk / Hand", "Leg"], 2),
    ("Amount", ["Desk / Leg", "Desk / Timber"], 3),
]
TARGETS = ["All", "Office", "Desk", "Export", "Desk / Home", "Cell", "Desk / Hand", "Leg", "Timber"]


def random_change(draw):
    field, targets, size = draw.choice(FIELDS)
    # Of these, some rows hold 0, which cannot be multiplied.
    hows = ["set", "add"] if field == "Cost % of price" else ["set", "add", "multiply"]
    how = draw.choice(hows)
    value = draw.uniform(0.6, 1.4) * (1 if how == "multiply" else size)
    return Change(draw.choice(targets), field, how, round(value, 2))


def changes_of_other_fields(draw, count):
    """Two changes to one Field may clash, as when a market is given a Price that a `set` then passes by."""
    return tuple({change.column: change for change in (random_change(draw) for _ in range(count))}.values())


@pytest.mark.parametrize("seed", range(15))
def test_a_scenario_earns_what_the_oracle_finds_for_the_changed_firm(seed):
    draw = random.Random(seed)
    firm = FIRM.but(scenarios={f"Case {number}": changes_of_other_fields(draw, 4) for number in range(3)})
    found = [scenario["totals"]["profit"] for scenario in plan_only(firm.sheets())["scenarios"]]
    assert found == approx([best(firm.in_scenario(name)).profit for name in firm.scenarios])


@pytest.mark.parametrize("target", TARGETS)
def test_a_ceiling_on_units_costs_what_the_oracle_finds(target):
    firm = FIRM.but(rules=(Rule("Ceiling", target, "units", "at most", 8),))
    assert plan_only(firm.sheets())["totals"]["profit"] == approx(best(firm).profit)


@pytest.mark.parametrize(
    ("row", "is_said"),
    [
        (["Timber", "Buy-in price"], True),
        (["Leg", "Variable cost"], True),
        (["Robot", "Variable cost"], True),
        (["Desk", "Leg"], True),
        (["Paint", "Usage cost"], True),
        (["Desk", "Paint"], True),
        (["Desk", "Saw"], False),
        (["Chair", "Variable cost"], False),
        (["Export", "Cost to serve"], False),
    ],
)
def test_the_report_says_when_a_change_revalues_the_opening_stock_of_desks(row, is_said):
    sheets = with_cells(JOINERY, "Products", 1, {"Opening stock": 5})
    sheets = with_cells(sheets, "Resources", 2, {"Usage cost": 1})
    report = report_of(sheets | {"Scenarios": [[*CHANGE, "Dearer"], [*row, "multiply", 1.1]]})
    assert any(text.startswith("Opening stock is valued") for text in report["Scenarios"].paragraphs) == is_said
