"""Floors on revenue, contribution or profit, where these come from demand lines.

Each line gets a column for what its price earns above today's, and one for what it earns below. Tangents cap them:

    above − below ≤ (marginal revenue − today's price) × sold + steepness × share² × size

A tangent touches where sold ÷ size is that share, and holds for a line of any size. Tangents only overstate revenue,
so where they allow no plan there is none. A plan that they do allow is priced on the lines themselves, and while it
falls short of a floor, more tangents are drawn around it.
"""

from dataclasses import fields
from typing import NamedTuple

import numpy as np

from mixsheet.analysis.conflicts.demand_columns import LineColumns
from mixsheet.analysis.conflicts.extension import with_ceilings, with_empty_columns, with_entries
from mixsheet.common.arrays import Floats, Ints, divided, sum_by
from mixsheet.common.tolerances import ROUNDING, SOLVER_ERROR
from mixsheet.network.constraints import Constraint
from mixsheet.problem import Horizon
from mixsheet.problem.choices import Measure
from mixsheet.problem.demand_lines import DemandLines
from mixsheet.solvers import search
from mixsheet.solvers.matrix import Links, Matrix, Outcome, Solution
from mixsheet.solvers.model import Model
from mixsheet.solvers.options import Clock, Options

FIRST_TANGENTS = 5  # for each line
MAX_ROUNDS = 40
ROUNDS_TO_SPARE = 4  # time is short once it would not last for so many more like the last
# New tangents stand at a plan's sales, and to each side by this share of the way to the nearest old one.
AROUND = np.array([-0.5, 0.0, 0.5])
# A least change aims this share of a floor's size above it. The last of the overstatement then does no harm.
AIM_ABOVE = 1e-7
# A search for any plan tries to clear the floors by up to this share, and is content with half of what is possible.
MAX_CLEARANCE = 0.01
CLEARANCE_GAP = 0.5


class _Weights(NamedTuple):
    """What 1 of a line's revenue adds to a floor's row, for each pair. Lines count on through periods."""

    row: Ints
    line: Ints
    weight: Floats


class MoneyFloors:
    """Solves with these floors held truly, or gives NO_PLAN if in doubt. It keeps its tangents for later solves."""

    def __init__(self, model: Model, by_period: list[LineColumns], weights: _Weights) -> None:
        """`matrix` is then that of the model with the new columns. It has no tangents: each solve adds those."""
        row, line, weight = weights
        counted, line = np.unique(line, return_inverse=True)
        self._lines = _joined([each.lines for each in by_period]).taken(counted)
        self._sold = np.concatenate([each.sold for each in by_period])[counted]
        self._size = np.concatenate([each.size for each in by_period])[counted]

        matrix, self._above = with_empty_columns(model.matrix, np.full(len(counted), np.inf))
        matrix, self._below = with_empty_columns(matrix, np.full(len(counted), np.inf))
        matrix = with_entries(matrix, row, self._above[line], weight)
        matrix = with_entries(matrix, row, self._below[line], -weight)
        lines = self._lines
        self.matrix = self._capped(matrix, np.arange(len(lines)), lines.max_price, np.zeros(len(lines)))

        self.rows, floor = np.unique(row, return_inverse=True)
        todays_revenue = lines.todays_price * matrix.upper[self._size]
        turnover = sum_by(floor, weight * todays_revenue[line], len(self.rows))
        self._floor_size = np.maximum(np.maximum(turnover, np.abs(matrix.row_lower[self.rows])), 1.0)

        bent = np.flatnonzero(lines.most_demand > lines.least_demand)
        self._tangent_line = bent.repeat(FIRST_TANGENTS)
        self._tangent_share = np.linspace(lines.least_demand[bent], lines.most_demand[bent], FIRST_TANGENTS).T.ravel()

    def are_in(self, matrix: Matrix) -> bool:
        """Whether any of the floors is in force."""
        return bool(np.isfinite(matrix.row_lower[self.rows]).any())

    def with_tangents(self, matrix: Matrix) -> Matrix:
        """With those that have been drawn so far, as new last rows."""
        lines = self._lines.taken(self._tangent_line)
        share = self._tangent_share
        return self._capped(matrix, self._tangent_line, lines.marginal_revenue(share), lines.steepness * share**2)

    def any_plan(self, matrix: Matrix, clock: Clock, links: Links) -> Solution:
        """For a matrix with no objective. A plan that only just met the floors would never be found true."""
        wider, clearance = with_empty_columns(matrix, np.array([MAX_CLEARANCE]))
        wider = with_entries(wider, self.rows, int(clearance[0]), -self._floor_size)
        wider = wider.maximising(np.append(np.zeros(matrix.width), 1 / MAX_CLEARANCE))
        for _round in range(MAX_ROUNDS):
            found = search.solve(self.with_tangents(wider), Options("highs", gap=CLEARANCE_GAP), clock, links)
            if found.x is None:
                return found
            priced = self._priced(found.x[: matrix.width])
            if not self._shortfalls(matrix, priced).any():
                return Solution(found.outcome, priced)
            if not self._draw_around(found.x, priced) or not clock.left:
                break
        return Solution(Outcome.NO_PLAN)

    def best_plan(self, matrix: Matrix, options: Options, clock: Clock, links: Links) -> Solution:
        """The first solve aims at the floors themselves, so that a round answer stays round.

        When time is short it aims well above them, for a plan that is true but perhaps not the best.
        """
        floors = matrix.row_lower[self.rows]
        aim = floors
        is_hurried = False
        for _round in range(MAX_ROUNDS):
            seconds_before = clock.left
            aimed = matrix.with_row_bounds(self.rows, aim, np.inf)
            found = search.solve(self.with_tangents(aimed), options, clock, links)
            if found.x is None:
                return found
            priced = self._priced(found.x)
            shortfalls = self._shortfalls(matrix, priced)
            if not shortfalls.any():
                return Solution(Outcome.FEASIBLE if is_hurried else found.outcome, priced)
            if not self._draw_around(found.x, priced) or not clock.left:
                break
            if clock.left < ROUNDS_TO_SPARE * (seconds_before - clock.left):
                is_hurried = True
                aim = aim + shortfalls
            aim = np.maximum(aim, floors + AIM_ABOVE * self._floor_size)
        return Solution(Outcome.NO_PLAN)

    def _shortfalls(self, matrix: Matrix, x: Floats) -> Floats:
        """By how much the plan misses each floor; 0 where that is only rounding."""
        missed_by = (matrix.row_lower - matrix.row_levels(x))[self.rows]
        return np.where(missed_by > SOLVER_ERROR + ROUNDING * self._floor_size, missed_by, 0.0)

    def _capped(self, matrix: Matrix, line: Ints, per_unit: Floats, per_size: Floats) -> Matrix:
        """revenue ≤ per_unit × sold + per_size × size, for each of these lines"""
        todays_price = self._lines.todays_price[line]
        # A slope that is today's price but for rounding would leave a coefficient too small for a solver.
        gain = np.where(np.abs(per_unit - todays_price) > ROUNDING * todays_price, per_unit - todays_price, 0.0)
        earned = ((self._above[line], 1.0), (self._below[line], -1.0))
        return with_ceilings(matrix, *earned, (self._sold[line], -gain), (self._size[line], -per_size))

    def _share_sold(self, x: Floats) -> Floats:
        return divided(x[self._sold], x[self._size], 0.0)

    def _priced(self, x: Floats) -> Floats:
        """The same plan, with what its prices truly earn."""
        earned = x[self._sold] * (self._lines.price_for(self._share_sold(x)) - self._lines.todays_price)
        priced = x.copy()
        priced[self._above] = np.maximum(earned, 0.0)
        priced[self._below] = np.maximum(-earned, 0.0)
        return priced

    def _draw_around(self, x: Floats, priced: Floats) -> bool:
        """Draws tangents where the plan's revenue is overstated. Returns whether it is anywhere."""
        lines = self._lines
        overstated = (x[self._above] - x[self._below]) - (priced[self._above] - priced[self._below])
        is_overstated = overstated > ROUNDING * lines.todays_price * x[self._size]
        line = np.flatnonzero(is_overstated & (lines.most_demand > lines.least_demand) & (x[self._size] > 0))
        # A tangent overstates by size × steepness × the square of the distance from where it touches.
        distance = np.sqrt(overstated[line] / (x[self._size] * lines.steepness)[line])
        shares = self._share_sold(x)[line, None] + np.outer(distance, AROUND)
        shares = np.clip(shares, lines.least_demand[line, None], lines.most_demand[line, None])
        self._tangent_line = np.append(self._tangent_line, line.repeat(len(AROUND)))
        self._tangent_share = np.append(self._tangent_share, shares)
        return bool(len(line))


def money_floors(horizon: Horizon, model: Model, by_period: list[LineColumns]) -> MoneyFloors | None:
    """None where no floor counts what a demand line earns."""
    weights = _weights_in_floors(horizon, model, by_period)
    if not len(weights.row):
        return None
    return MoneyFloors(model, by_period, weights)


def _weights_in_floors(horizon: Horizon, model: Model, by_period: list[LineColumns]) -> _Weights:
    profit_floors = np.concatenate([model.rows(Constraint.PROFIT_FLOOR, period) for period in model.network.periods])
    rows: list[int] = []
    lines: list[int] = []
    weights: list[float] = []
    first_line = 0
    for each in by_period:
        problem = horizon.periods[each.period]
        outlet = each.lines.outlet
        after_commission = 1 - problem.outlets.commission[outlet]
        weights_by_row = dict.fromkeys(profit_floors.tolist(), after_commission)
        for row, rule in zip(model.rows(Constraint.RULE, each.period).tolist(), problem.rules):
            by_market = np.append(np.zeros(len(problem.products)), rule.weights.markets)
            in_rule = rule.weights.products[problem.outlets.product[outlet]] + by_market[outlet]
            if rule.measure == Measure.REVENUE:
                weights_by_row[row] = in_rule
            elif rule.measure == Measure.CONTRIBUTION:
                weights_by_row[row] = in_rule * after_commission
        for row, by_line in weights_by_row.items():
            counted = np.flatnonzero(by_line)
            rows += [row] * len(counted)
            lines += (first_line + counted).tolist()
            weights += by_line[counted].tolist()
        first_line += len(outlet)
    return _Weights(np.array(rows, np.intp), np.array(lines, np.intp), np.array(weights))


def _joined(parts: list[DemandLines]) -> DemandLines:
    columns = (np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(DemandLines))
    return DemandLines(*columns)
