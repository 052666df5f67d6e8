"""A problem retyped in other units, as rates, with sum rows and with costs in parts, is the same problem."""

import random
from typing import NamedTuple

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
# How many units each of these stands for, and how many dollars.
BATCHES = {"per unit": 1, "por peça": 1, "per 100": 100, "per dozen": 12, "por milheiro": 1000, "/1000 units": 1000}
COUNTS = {"units": 1, "000 units": 1000, "dozens": 12, "mil peças": 1000}
MONEY = {"$": 1, "USD": 1, "cents": 0.01, "$000": 1000}
NO_FIXED_SIZE = ["days", "shifts", "ton", "cases", "gal"]
TOTAL_NAMES = ["Total", "Total range", "Subtotal", "Soma geral", "Overall Result", None]


class Column(NamedTuple):
    heading: str
    values: np.ndarray


class RestatedProblem:
    """A random linear problem in plain units, and the sheets that state it in random other units."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.product_count = self.random.randint(3, 8)
        self.price = self.per_product(50, 200)
        self.cost = self.price * self.per_product(0.3, 0.8)
        self.demand = self.per_product(20, 300)
        resource_count = self.random.randint(1, 3)
        self.usage = [self.per_product(0.2, 5) for _ in range(resource_count)]
        # Every resource is scarce: it covers only a part of the demand.
        self.capacity = [float(usage @ self.demand) * self.random.uniform(0.3, 0.9) for usage in self.usage]
        self.rent = self.random.randint(100, 900)
        self.pay = self.random.randint(100, 900)
        # If so, the first resource is counted in a unit that nothing converts to.
        self.has_bad_unit = self.random.random() < 0.15

    def per_product(self, low, high):
        """A random number for each product."""
        return np.array([self.random.uniform(low, high) for _ in range(self.product_count)])

    def pick(self, sizes):
        """A random unit from a table, and its size."""
        return self.random.choice(list(sizes.items()))

    def optimum(self):
        """SciPy's answer in the plain units. It minimises, so its objective is the negative of the contribution."""
        bounds = [(0, upper) for upper in self.demand]
        return linprog(self.cost - self.price, A_ub=self.usage, b_ub=self.capacity, bounds=bounds)

    def money_column(self, name, dollars_per_unit):
        """The amounts in a random money, for a random batch."""
        money, dollars = self.pick(MONEY)
        batch, units = self.pick(BATCHES)
        return Column(f"{name} ({money} {batch})", dollars_per_unit * units / dollars)

    def cost_columns(self):
        """The variable cost in two parts, as a whole, or both."""
        timber = self.cost * self.per_product(0.2, 0.8)
        parts = [self.money_column("Cost: Timber", timber), self.money_column("Custo: Frete", self.cost - timber)]
        total = [self.money_column("Variable cost", self.cost)]
        return self.random.choice([parts, total, parts + total])

    def resource(self, index):
        """A resource's row on Resources, and its column on Products as usage or as a run rate."""
        name = f"R{index}"
        family = self.random.choice(FAMILIES)
        capacity_unit, capacity_unit_size = self.pick(family)
        usage_unit, usage_unit_size = self.pick(family)
        batch, units = self.pick(BATCHES)
        if self.has_bad_unit and index == 0:
            capacity_unit = self.random.choice(NO_FIXED_SIZE)
        row = [name, self.capacity[index], capacity_unit]

        usage = self.usage[index] * capacity_unit_size / usage_unit_size
        if self.random.random() < 0.4:
            return row, Column(f"{name} (units/{usage_unit})", 1 / usage)
        return row, Column(f"{name} ({usage_unit} {batch})", usage * units)

    def products_sheet(self, columns):
        """The columns in a random order, often with a row of totals above or below them."""
        self.random.shuffle(columns)
        rows = []
        for product in range(self.product_count):
            numbers = [float(column.values[product]) for column in columns]
            rows.append([f"P{product}", *numbers])
        if self.random.random() < 0.7:
            sums = [float(column.values.sum()) for column in columns]
            total_row = [self.random.choice(TOTAL_NAMES), *sums]
            rows.insert(self.random.choice([0, len(rows)]), total_row)
        headings = [column.heading for column in columns]
        return [["Product", *headings], *rows]

    def sheets(self):
        """The whole input."""
        demand_unit, demand_unit_size = self.pick(COUNTS)
        resource_rows = []
        usage_columns = []
        for index in range(len(self.usage)):
            row, column = self.resource(index)
            resource_rows.append(row)
            usage_columns.append(column)
        columns = [
            self.money_column("Price", self.price),
            *self.cost_columns(),
            *usage_columns,
            Column(f"Max sales ({demand_unit})", self.demand / demand_unit_size),
            Column("Min sales (units)", np.zeros(self.product_count)),
        ]
        return {
            "Products": self.products_sheet(columns),
            "Resources": [["Resource", "Capacity", "Unit"], *resource_rows],
            "Settings": [
                ["Setting", "Value"],
                ["Fixed costs: Rent ($)", self.rent],
                ["Fixed costs: Pay ($000)", self.pay / 1000],
            ],
        }


def assert_refused_at_both_cells(case):
    """The error stands at the usage, and names the resource's Unit cell."""
    with pytest.raises(mixsheet.InputError) as caught:
        problem_of(case.sheets())
    error = caught.value.messages[0]
    assert (error.code, error.sheet) == ("units", "Products")
    assert error.cell
    assert "Resources!C2" in error.text


def assert_same_plan(case):
    """The plan and its profit are SciPy's, and nothing but a row of totals is warned of."""
    optimum = case.optimum()
    result = mixsheet.solve(problem_of(case.sheets()), solver="highs").to_dict()
    contribution = -optimum.fun
    assert result["totals"]["profit"] == approx(contribution - case.rent - case.pay, rel=1e-6)
    quantities = [product["quantity"] for product in result["products"]]
    assert quantities == approx(optimum.x, rel=1e-5, abs=1e-5)
    warning_codes = {message["code"] for message in result["messages"] if message["level"] == "warning"}
    assert warning_codes <= {"total_row"}


@pytest.mark.parametrize("seed", range(200))
def test_a_restated_problem_gives_the_same_plan_or_a_located_error(seed):
    case = RestatedProblem(seed)
    if case.has_bad_unit:
        assert_refused_at_both_cells(case)
    else:
        assert_same_plan(case)
