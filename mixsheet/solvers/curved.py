"""A solution of a model with revenue curves, and where to draw their tangents next."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mixsheet.common.arrays import Flags, Floats, divided, flags_at
from mixsheet.common.tolerances import DUST, ROUNDING
from mixsheet.network.account import Account
from mixsheet.network.activities import Activity
from mixsheet.network.evaluate import evaluate
from mixsheet.network.families.prices import overstated_revenue, sold_on_lines
from mixsheet.network.revenue_curve import RevenueCurves
from mixsheet.solvers.matrix import Outcome, Solution
from mixsheet.solvers.model import Model
from mixsheet.solvers.search import gap_between


@dataclass(frozen=True, eq=False)
class CurvedSolution:
    """Its dictionaries are by period, for the periods that have demand lines. Their arrays are by line."""

    model: Model
    solution: Solution

    @property
    def has_plan(self) -> bool:
        return self.solution.x is not None

    @cached_property
    def levels(self) -> Floats:
        """Of the activities."""
        return self.solution.values[self.model.layout.column_of]

    @cached_property
    def sold(self) -> dict[int, Floats]:
        """What each line sells."""
        network = self.model.network
        return {period: sold_on_lines(network, period, self.levels) for period in network.pieces}

    @cached_property
    def account(self) -> Account:
        """What the plan really earns."""
        return evaluate(self.model.network, self.model.plan(self.solution.values))

    @cached_property
    def overstated(self) -> float:
        """By how much the model counts more revenue than these sales bring in."""
        return overstated_revenue(self.model.network, self.levels)

    @cached_property
    def rounding(self) -> float:
        """An amount of revenue that is too small to tell from the rounding of the lines' own."""
        periods = self.model.horizon.periods
        revenue = sum(float(periods[period].pricing.lines.revenue(sold).sum()) for period, sold in self.sold.items())
        return DUST + ROUNDING * revenue

    def under_bound(self, bound: float, gap: float) -> "CurvedSolution":
        """The plan as one that no other beats by more than this bound allows. Within `gap` of it, it is optimal."""
        value = self.account.objective
        if bound <= value + self.rounding:
            bound = value
        is_close = gap_between(value, bound) <= gap * (1 + DUST)
        outcome = Outcome.OPTIMAL if is_close else Outcome.FEASIBLE
        duals = None if self.model.matrix.integer.any() else self.solution.duals
        return replace(self, solution=Solution(outcome, self.solution.x, bound, duals))

    def values_in(self, other: Model) -> Floats:
        """The same plan as columns of a model that differs only in its tangents."""
        levels = np.zeros(other.network.activity_count)
        for (kind, period), activities in other.network.all_activities.items():
            if kind == Activity.SELL_ON_CURVE:
                levels[activities.index] = other.network.pieces[period].filled(self.sold[period])
            else:
                levels[activities.index] = self.levels[self.model.network.activities(kind, period).index]
        return other.values(levels)

    def likely_best(self, period: int, curves: RevenueCurves) -> Floats:
        """For each line, where one more unit would just pay at this linear optimum's shadow prices.

        A solver stops at the end of a piece, and the best sales lie between the tangents on either side. A piece's
        reduced cost falls in a straight line with the place of its tangent, so two of them tell where it is 0.
        Sales that stand inside a piece are held there by a limit, and stay.
        """
        assert self.solution.duals is not None
        pieces = self.model.network.pieces[period]
        columns = self.model.columns(Activity.SELL_ON_CURVE, period)
        reduced_cost = self._reduced_costs[columns]
        curved = np.flatnonzero(~np.isnan(pieces.touch))
        line, first_of_line, count = np.unique(pieces.line[curved], return_index=True, return_counts=True)
        first = curved[first_of_line]
        last = curved[first_of_line + count - 1]
        share = divided(reduced_cost[first], reduced_cost[first] - reduced_cost[last], 0.0)

        best = self.sold[period].copy()
        best[line] = pieces.touch[first] + share * (pieces.touch[last] - pieces.touch[first])
        return curves.on_parabola(np.where(self._is_inside_a_piece(period), self.sold[period], best))

    @cached_property
    def _reduced_costs(self) -> Floats:
        assert self.solution.duals is not None
        return self.model.matrix.reduced_costs(self.solution.duals)

    def _is_inside_a_piece(self, period: int) -> Flags:
        pieces = self.model.network.pieces[period]
        level = self.solution.values[self.model.columns(Activity.SELL_ON_CURVE, period)]
        is_part_full = (level > ROUNDING) & (level < pieces.width - ROUNDING)
        return flags_at(pieces.line[is_part_full], len(self.sold[period]))
