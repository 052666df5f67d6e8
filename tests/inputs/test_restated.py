"""A problem retyped in other units, as rates, with sum rows and with costs in parts, is the same problem."""

import random

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog
from support import problem_of

import mixsheet

# Sizes by legal definition, written out here so that the product's own table is not its own witness.
FAMILIES = [
    {"s": 1, "min": 60, "minutos": 60, "h": 3600, "hours": 3600},
    {"g": 1, "kg": 1000, "toneladas": 1e6, "oz": 28.349523125, "lbs": 453.59237},
    {"mm": 1, "cm": 10, "metres": 1000, "inches": 25.4, "ft": 304.8, "yd": 914.4},
    {"cm2": 1, "m²": 1e4, "sq ft": 929.0304, "sq in": 6.4516},
    {"ml": 1, "litros": 1000, "m3": 1e6, "US gal": 3785.411784, "cu ft": 28316.846592},
]
BATCHES = {"per unit": 1, "por peça": 1, "per 100": 100, "per dozen": 12, "por milheiro": 1000, "/1000 units": 1000}
COUNTS = {"units": 1, "000 units": 1000, "dozens": 12, "mil peças": 1000}
MONEY = {"$": 1, "USD": 1, "cents": 0.01, "$000": 1000}
NO_FIXED_SIZE = ["days", "shifts", "ton", "cases", "gal"]
TOTALS = ["Total", "Total range", "Subtotal", "Soma geral", "Overall Result", None]


class Restated:
    def __init__(self, seed):
        self.dice = dice = random.Random(seed)
        self.size = count = dice.randint(3, 8)
        self.price = self.draw(50, 200)
        self.cost = self.price * self.draw(0.3, 0.8)
        self.demand = self.draw(20, 300)
        self.usage = [self.draw(0.2, 5) for _ in range(dice.randint(1, 3))]
        self.capacity = [float(usage @ self.demand) * dice.uniform(0.3, 0.9) for usage in self.usage]
        self.fixed = [dice.randint(100, 900) for _ in range(2)]
        self.names = [f"P{at}" for at in range(count)]
        self.is_spoilt = dice.random() < 0.15

    def draw(self, low, high):
        return np.array([self.dice.uniform(low, high) for _ in range(self.size)])

    def pick(self, table):
        return self.dice.choice(list(table.items()))

    def best(self):
        bounds = [(0, most) for most in self.demand]
        return linprog(self.cost - self.price, A_ub=self.usage, b_ub=self.capacity, bounds=bounds)

    def money_column(self, name, amounts):
        (money, worth), (batch, count) = self.pick(MONEY), self.pick(BATCHES)
        return f"{name} ({money} {batch})", amounts * count / worth

    def costs(self):
        timber = self.cost * self.draw(0.2, 0.8)
        parts = [self.money_column("Cost: Timber", timber), self.money_column("Custo: Frete", self.cost - timber)]
        total = [self.money_column("Variable cost", self.cost)]
        return self.dice.choice([parts, total, parts + total])

    def resource(self, at):
        family = self.dice.choice(FAMILIES)
        (own, own_size), (typed, size), (batch, count) = self.pick(family), self.pick(family), self.pick(BATCHES)
        usage = self.usage[at] * own_size / size
        row = [f"R{at}", self.capacity[at], self.dice.choice(NO_FIXED_SIZE) if self.is_spoilt and not at else own]
        if self.dice.random() < 0.4:
            return row, (f"R{at} (units/{typed})", 1 / usage)
        return row, (f"R{at} ({typed} {batch})", usage * count)

    def sheets(self):
        counted, count = self.pick(COUNTS)
        resources, usage = zip(*map(self.resource, range(len(self.usage))))
        columns = [self.money_column("Price", self.price), *self.costs(), *usage]
        columns += [(f"Max sales ({counted})", self.demand / count), ("Min sales (units)", 0 * self.demand)]
        self.dice.shuffle(columns)
        rows = [[name, *(float(values[at]) for _heading, values in columns)] for at, name in enumerate(self.names)]
        if self.dice.random() < 0.7:
            total = [self.dice.choice(TOTALS), *(float(values.sum()) for _heading, values in columns)]
            rows.insert(self.dice.choice([0, len(rows)]), total)
        return {
            "Products": [["Product", *(heading for heading, _values in columns)], *rows],
            "Resources": [["Resource", "Capacity", "Unit"], *resources],
            "Settings": [
                ["Setting", "Value"],
                ["Fixed costs: Rent ($)", self.fixed[0]],
                ["Fixed costs: Pay ($000)", self.fixed[1] / 1000],
            ],
        }


@pytest.mark.parametrize("seed", range(200))
def test_a_restated_problem_gives_the_same_plan_or_a_located_error(seed):
    case = Restated(seed)
    if case.is_spoilt:
        with pytest.raises(mixsheet.InputError) as caught:
            problem_of(case.sheets())
        error = caught.value.messages[0]
        assert (error.code, error.sheet, bool(error.cell), "Resources!C2" in error.text) == (
            "units", "Products", True, True
        )  # fmt: skip
        return
    best = case.best()
    found = mixsheet.solve(problem_of(case.sheets()), solver="highs").to_dict()
    assert found["totals"]["profit"] == approx(-best.fun - sum(case.fixed), rel=1e-6)
    assert [product["quantity"] for product in found["products"]] == approx(best.x, rel=1e-5, abs=1e-5)
    assert {message["code"] for message in found["messages"] if message["level"] == "warning"} <= {"total_row"}
