"""Refining revenue curves: many lines, a clock that runs out, and the cuts for fixed costs."""

import numpy as np
import pytest
from networks import network_of
from scipy.optimize import brentq

from mixsheet.solvers import refining
from mixsheet.solvers.big_m import complete_model
from mixsheet.solvers.highs import solve_from
from mixsheet.solvers.matrix import Outcome
from mixsheet.solvers.optimise import optimise
from mixsheet.solvers.options import Options
from mixsheet.solvers.perspective import with_perspective_cuts

HEADER = ["Product", "Price", "Variable cost", "Max sales", "Elasticity", "Min price", "Max price", "Shop"]


class Range:
    """Products that share one shop, whose best prices follow from the worth of an hour."""

    def __init__(self, count):
        random = np.random.default_rng(count)
        self.price = random.uniform(5, 200, count)
        self.cost = self.price * random.uniform(0.3, 0.6, count)
        self.demand = random.uniform(20, 2000, count)
        self.elasticity = random.uniform(2.5, 4, count)
        self.hours = self.price * random.uniform(0.005, 0.02, count)
        self.capacity = 0.8 * float(self.hours @ self.demand)

    def sheets(self):
        columns = (self.price, self.cost, self.demand, self.elasticity, 0.5 * self.price, 1.5 * self.price, self.hours)
        rows = [[f"Item {number}", *row] for number, row in enumerate(np.column_stack(columns).tolist())]
        return {"Products": [HEADER, *rows], "Resources": [["Resource", "Capacity"], ["Shop", self.capacity]]}

    def prices_at(self, worth):
        """Halfway between what a unit costs, with its hours, and the price at which demand ends."""
        last_price = self.price * (1 + 1 / self.elasticity)
        return np.minimum((last_price + self.cost + worth * self.hours) / 2, last_price)

    def sales_at(self, prices):
        return self.demand * (1 - self.elasticity * (prices / self.price - 1))

    def best_prices(self):
        worth = brentq(lambda worth: self.hours @ self.sales_at(self.prices_at(worth)) - self.capacity, 0, 1000)
        return self.prices_at(worth)

    def best_profit(self):
        prices = self.best_prices()
        return float((prices - self.cost) @ self.sales_at(prices))


@pytest.mark.parametrize("count", [5, 300])
def test_few_lines_and_many_both_get_their_prices_to_a_tenth_of_a_cent(count):
    firm = Range(count)
    optimum = optimise(network_of(firm.sheets()), Options())
    is_sold = optimum.account.sold > 0
    assert optimum.gap == 0
    assert optimum.account.price[is_sold] == pytest.approx(firm.best_prices()[is_sold], abs=0.001)
    assert optimum.account.profit == pytest.approx(firm.best_profit(), abs=0.005)


def test_a_curve_that_is_left_rough_reports_a_gap_that_covers_the_best_plan(monkeypatch):
    monkeypatch.setattr(refining, "MAX_ROUNDS", 0)
    firm = Range(300)
    optimum = optimise(network_of(firm.sheets()), Options())
    profit = optimum.account.profit
    assert optimum.outcome == Outcome.FEASIBLE
    assert profit < firm.best_profit() <= profit * (1 + optimum.gap)


def lamp(**more):
    """Demand is 150 − price. At a cost of 40 it is best to sell 55 at 95, for 3,025."""
    return {"Products": [[*HEADER[:-1], *more], ["Lamp", 100, 40, 50, 2, 50, 150, *more.values()]]}


def test_a_floor_that_only_the_tangents_meet_gives_no_plan(monkeypatch):
    rule = [["Applies to", "Measure", "Direction", "Value"], ["Lamp", "revenue", "at least", 5500]]
    sheets = {**lamp(), "Rules": rule}
    # 150 q − q² is 5,500 from q = 75 − √125.
    assert optimise(network_of(sheets), Options()).account.sold == pytest.approx([75 - 125**0.5])
    monkeypatch.setattr(refining, "MAX_ROUNDS", 0)
    assert optimise(network_of(sheets), Options()).outcome == Outcome.NO_PLAN


@pytest.mark.parametrize(("fixed_cost", "best"), [(1000, 2025), (2900, 125), (3100, 0)])
def test_with_the_cuts_a_fraction_of_a_fixed_cost_gains_nothing(fixed_cost, best):
    model = complete_model(network_of(lamp(**{"Product fixed cost": fixed_cost})))
    # The first tangents are about 3 units apart, and overstate revenue by at most the square of half of that.
    assert best - 1e-6 <= solve_from(with_perspective_cuts(model).matrix.relaxed).bound <= best + 2.5
    assert solve_from(model.matrix.relaxed).bound > best + 400


@pytest.mark.parametrize(("money", "volume"), [(1, 1000), (0.0005, 1_000_000)])
def test_at_the_peak_of_revenue_profit_is_right_to_the_cent(money, volume):
    row = ["Lamp", 100 * money, 40 * money, 50 * volume, 2, 52 * money, 147 * money]
    sheets = {"Products": [HEADER[:-1], row], "Settings": [["Setting", "Value"], ["Objective", "revenue"]]}
    # 150 q − q² peaks at 75 units, which sell at 75.
    assert optimise(network_of(sheets), Options()).account.profit == pytest.approx(75 * 35 * money * volume, abs=0.005)
