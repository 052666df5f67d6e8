"""Conflicts and repairs where prices are chosen, checked by counting through every plan and by typing repairs in."""

import copy
import os
import random
from dataclasses import dataclass
from functools import cache

import numpy as np
import pytest
from openpyxl.utils.cell import coordinate_to_tuple
from pytest import approx
from support import problem_of, solved, without_explaining

import mixsheet
from mixsheet.analysis.conflicts import money_floors
from mixsheet.wording.verdict import no_plan_sentences

SEEDS = range(int(os.environ.get("MIXSHEET_SEEDS", 20)))
LIFTED = 1e9  # a Max sales that limits nothing, and still gives a line
UNITS = np.arange(260)  # more than any floor here asks for
RULES = ["Rule", "Applies to", "Measure", "Direction", "Value"]
LINE = ["Product", "Price", "Variable cost", "Max sales", "Elasticity", "Min price", "Max price"]
POINTS = ["Product", "Price", "Max sales"]


@dataclass
class Outlet:
    label: str
    price: float
    commission: float
    min_sales: int
    max_sales: int
    line: tuple | None  # Elasticity, and the two limits in percent
    points: list  # of (price, Max sales)


class Shop:
    """Two outlets, as two products or as two markets of one, under floors that are often out of reach."""

    def __init__(self, seed):
        draw = random.Random(seed)
        self.has_markets = seed % 3 == 0
        self.is_whole = seed % 4 != 1
        self.cost = draw.randint(2, 5)
        self.outlets = [self._outlet(draw, label) for label in "AB"]
        self.capacity = draw.randint(25, 70)
        self.june = draw.choice([None, None, ("multiply", 0.5), ("set", 12)])
        self.periods = [None] if self.june is None else ["May", "June"]
        self.measure = draw.choice(["units", "revenue", "contribution", "profit"])
        self.floor = draw.randint(40, 75) * {"units": 1, "revenue": 10}.get(self.measure, 6)
        if self.measure == "profit":
            self.floor *= len(self.periods)

    @staticmethod
    def _outlet(draw, label):
        price = draw.randint(9, 13)
        outlet = Outlet(label, price, draw.choice([0, 0.1]), draw.choice([0, 0, 4]), draw.randint(14, 28), None, [])
        if draw.random() < 0.6:
            outlet.line = (draw.choice([0, 0.8, 1.5, 3]), draw.choice([-30, -10, 0]), draw.choice([5, 20, 50]))
        else:
            outlet.points = [(price - 2, outlet.max_sales + draw.randint(3, 12)), (price + 3, draw.randint(5, 13))]
        return outlet

    def name(self, outlet):
        return f"Tea / {outlet.label}" if self.has_markets else outlet.label

    def sheets(self):
        header = ["Price", "Cost % of price", "Min sales", "Max sales", "Elasticity", "Min price", "Max price"]
        made = [self.cost, 1, "yes" if self.is_whole else "no"]
        rows = []
        points = [["Product", "Market", "Price", "Max sales"]]
        for outlet in self.outlets:
            line = [outlet.line[0], f"{outlet.line[1]}%", f"{outlet.line[2]}%"] if outlet.line else [None] * 3
            rows.append([outlet.label, outlet.price, outlet.commission, outlet.min_sales, outlet.max_sales, *line])
            names = ["Tea", outlet.label] if self.has_markets else [outlet.label, None]
            points += [[*names, *point] for point in outlet.points]
        sheets = {"Resources": [["Resource", "Capacity"], ["Bar", self.capacity]]}
        if self.has_markets:
            sheets["Products"] = [["Product", "Variable cost", "Bar", "Whole units"], ["Tea", *made]]
            sheets["Markets"] = [["Product", "Market", *header], *(["Tea", *row] for row in rows)]
        else:
            sheets["Products"] = [["Product", *header, "Variable cost", "Bar", "Whole units"]]
            sheets["Products"] += [row + made for row in rows]
        if len(points) > 1:
            sheets["Price_points"] = points
        if self.measure == "profit":
            sheets["Settings"] = [["Setting", "Value"], ["Objective", "units"], ["Minimum profit", self.floor]]
        else:
            sheets["Rules"] = [RULES, ["Floor", "All", self.measure, "at least", self.floor]]
        if self.june:
            sheets["Periods"] = [["Applies to", "Field", "How", "May", "June"]]
            sheets["Periods"].append([self.name(self.outlets[0]), "Max sales", self.june[0], None, self.june[1]])
        return sheets

    def has_plan(self, kept):
        """In whole units, under only these limits, each given as (name, field, period)."""
        profit = 0.0
        for period in self.periods:
            first, second = (self._best_prices(outlet, period, kept) for outlet in self.outlets)
            revenue = np.add.outer(UNITS * first, UNITS * second)
            units = np.add.outer(UNITS, UNITS)
            net = [UNITS * price * (1 - outlet.commission) for price, outlet in zip((first, second), self.outlets)]
            contribution = np.add.outer(*net) - self.cost * units
            is_plan = ~np.isnan(revenue)
            if ("Bar", "Capacity", period) in kept:
                is_plan &= units <= self.capacity
            if self.measure != "profit" and ("Floor", "Value", period) in kept:
                reached = {"units": units, "revenue": revenue, "contribution": contribution}[self.measure]
                is_plan &= reached >= self.floor - 1e-5
            if not is_plan.any():
                return False
            profit += contribution[is_plan].max()
        has_profit_floor = self.measure == "profit" and ("Minimum profit", "Minimum profit", None) in kept
        return not has_profit_floor or profit >= self.floor - 1e-5

    def _best_prices(self, outlet, period, kept):
        """The highest price at which each number of units can be sold; NaN if there is none."""
        name = self.name(outlet)
        is_changed = period == "June" and outlet is self.outlets[0]
        demand = outlet.max_sales
        if is_changed:
            demand = self.june[1] * (demand if self.june[0] == "multiply" else 1)
        if (name, "Max sales", period) not in kept:
            demand = LIFTED
        best = np.full(len(UNITS), np.nan)
        if outlet.line:
            elasticity, lowest, highest = outlet.line
            rise = np.where(demand + 1e-9 >= UNITS, np.inf, -np.inf)
            if elasticity:
                rise = (1 - UNITS / demand) / elasticity
            best = np.where(rise >= lowest / 100 - 1e-12, outlet.price * (1 + np.minimum(rise, highest / 100)), np.nan)
        else:
            best[demand >= UNITS] = outlet.price
        for price, most in outlet.points:
            if is_changed:
                most *= demand / outlet.max_sales
            elif (f"{name} at {price}.00", "Max sales", period) not in kept:
                most = LIFTED
            best = np.where(most + 1e-9 >= UNITS, np.fmax(best, price), best)
        if (name, "Min sales", period) in kept:
            best[: outlet.min_sales] = np.nan
        return best


class EveryLimit:
    def __contains__(self, limit):
        return True


def answer_of(sheets):
    with without_explaining():
        return solved(sheets, solver="highs").answer


@cache
def diagnosis_of(seed):
    return answer_of(Shop(seed).sheets()).diagnosis


def typed_in(sheets, repairs, shop):
    sheets = copy.deepcopy(sheets)
    for repair in repairs:
        row, column = coordinate_to_tuple(repair.limit.cell.address)
        value = repair.to_type
        if repair.is_worked_out:
            value /= shop.outlets[0].max_sales
        sheets[repair.limit.cell.sheet.replace(" ", "_")][row - 1][column - 1] = value
    return sheets


def test_most_of_the_shops_have_no_plan():
    assert sum(diagnosis_of(seed) is not None for seed in SEEDS) > len(SEEDS) / 2


@pytest.mark.parametrize("seed", SEEDS)
def test_the_repairs_typed_in_give_a_plan(seed):
    shop = Shop(seed)
    diagnosis = diagnosis_of(seed)
    repairs = diagnosis.repairs if diagnosis else ()
    assert answer_of(typed_in(shop.sheets(), repairs, shop)).status == "optimal"


@pytest.mark.parametrize("seed", [seed for seed in SEEDS if Shop(seed).is_whole])
def test_the_named_limits_conflict_and_none_is_spare(seed):
    shop = Shop(seed)
    diagnosis = diagnosis_of(seed)
    if diagnosis is None:
        assert shop.has_plan(EveryLimit())
        return
    conflict = {(limit.name, limit.column.en, limit.period) for limit in diagnosis.conflict}
    assert not shop.has_plan(conflict)
    assert all(shop.has_plan(conflict - {member}) for member in conflict)


def tea(measure, floor, lowest="-10%", highest="10%"):
    """Demand is 100 × (3 − price ÷ 5)."""
    return {
        "Products": [LINE, ["Tea", 10, 4, 100, 2, lowest, highest]],
        "Rules": [RULES, ["Floor", "All", measure, "at least", floor]],
    }


def repairs_of(answer):
    return [(repair.limit.name, str(repair.limit.cell), repair.to_type) for repair in answer.diagnosis.repairs]


def test_a_conflict_shows_the_typed_max_sales_and_what_min_price_sells():
    answer = answer_of(tea("units", 150))
    assert [(limit.name, limit.value) for limit in answer.diagnosis.conflict] == [("Floor", 150), ("Tea", 100)]
    assert no_plan_sentences(answer)[-2:] == (
        "Max sales is the demand at today's price. At Min price, buyers take 120 of Tea.",
        "Lowering Min price far enough would also allow a plan.",
    )


@pytest.mark.parametrize(
    ("limits", "floor", "advice"),
    [
        (("-30%", "-20%"), 604, ("max_price",)),
        (("5%", "10%"), 604, ("min_price",)),
        (("5%", "10%"), 606, ()),
    ],
)
def test_wider_price_limits_are_advised_only_if_they_give_a_plan(limits, floor, advice):
    """Contribution peaks at a price of 9.50, where it is 605."""
    sheets = tea("contribution", floor, *limits)
    assert answer_of(sheets).diagnosis.price_limits_to_widen == advice


def test_a_floor_falls_to_the_top_of_the_curve_and_not_to_its_tangents():
    """Revenue is price × (300 − 20 × price), which is 1,125 at 7.50."""
    (repair,) = answer_of(tea("revenue", 1200, "-43%", "17%")).diagnosis.repairs
    assert repair.needed == approx(1125, abs=0.001)
    assert 1124.99 <= repair.to_type <= 1125


def tea_at_a_small_bar():
    """Revenue is units × (15 − units ÷ 20), which is 1,120 at 140 units."""
    sheets = tea("revenue", 1120, "-43%", "17%")
    sheets["Products"] = [[*LINE, "Bar"], [*sheets["Products"][1], 1]]
    sheets["Resources"] = [["Resource", "Capacity"], ["Bar", 90]]
    return sheets


def test_the_capacity_that_a_floor_needs_is_read_off_the_curve():
    (repair,) = answer_of(tea_at_a_small_bar()).diagnosis.repairs
    assert repair.needed == approx(140, abs=0.001)
    assert 140 <= repair.to_type <= 140.01


def test_a_repair_that_is_found_in_a_hurry_is_enough_and_not_called_the_least(monkeypatch):
    monkeypatch.setattr(money_floors, "ROUNDS_TO_SPARE", np.inf)
    diagnosis = answer_of(tea_at_a_small_bar()).diagnosis
    (repair,) = diagnosis.repairs
    assert 140 <= repair.to_type <= 160
    assert diagnosis.least is None


def test_the_max_sales_of_a_line_is_repaired_in_proportion():
    """Min price sells 1.2 times Max sales, and a quarter more of that is less than a fifth off each of two floors."""
    sheets = tea("units", 150)
    sheets["Rules"].append(["Again", "Tea", "units", "at least", 150])
    assert repairs_of(answer_of(sheets)) == [("Tea", "Products!D2", 125)]


def test_a_price_point_is_repaired_in_its_own_cell():
    sheets = {
        "Products": [LINE[:4], ["Tea", 10, 4, 100]],
        "Price_points": [POINTS, ["Tea", 12, 60], ["Tea", 8, 140]],
        "Rules": [RULES, *([name, "Tea", "units", "at least", 150] for name in ("Floor", "Again"))],
    }
    answer = answer_of(sheets)
    assert repairs_of(answer) == [("Tea at 8.00", "Price points!C3", 150)]
    assert [limit.value for limit in answer.diagnosis.conflict] == [150, 100, 60, 140]


def test_a_closed_season_conflicts_with_a_floor_on_its_line():
    sheets = tea("revenue", 540)
    sheets["Periods"] = [["Applies to", "Field", "How", "May", "June"], ["Tea", "Max sales", "set", None, 0]]
    answer = answer_of(sheets)
    assert [(limit.name, limit.period) for limit in answer.diagnosis.conflict] == [("Floor", "June"), ("Tea", "June")]
    assert repairs_of(answer) == [("Floor", "Rules!E2", 0)]


@pytest.mark.parametrize(
    ("max_sales", "at_point", "cell"), [(100, "unlimited", "Price points!C3"), (None, 140, "Products!D2")]
)
def test_an_offer_that_nothing_limits_is_refused_at_its_own_cell(max_sales, at_point, cell):
    sheets = {
        "Products": [LINE[:4], ["Tea", 10, 4, max_sales]],
        "Price_points": [POINTS, ["Tea", 12, 60], ["Tea", 8, at_point]],
    }
    with pytest.raises(mixsheet.InputError) as caught:
        mixsheet.solve(problem_of(sheets))
    errors = [message for message in caught.value.messages if message.level == "error"]
    assert [(error.code, f"{error.sheet}!{error.cell}") for error in errors] == [("no_bound", cell)]


def test_an_unbounded_problem_names_only_what_has_no_limit():
    jam = ["Jam", 5, 1, None, 2, 4, 6]
    sheets = {
        "Products": [LINE, ["Tea", 10, 4, 100, 2, "-10%", "10%"], ["Bun", 3, 1, 50, *[None] * 3], jam],
        "Price_points": [POINTS, ["Bun", 4, 30]],
    }
    assert [str(limit.cell) for limit in answer_of(sheets).diagnosis.unlimited] == ["Products!D4"]
