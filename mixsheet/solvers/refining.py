"""Makes a linear optimum exact on its revenue curves.

Tangents never understate revenue. So each solve proves a bound, and a plan that they price exactly is the best. The
model is solved again and again, each time with tangents that crowd around the last plan, until the plan stays.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.network.audit import audit, passes
from mixsheet.network.compile import compile_network
from mixsheet.network.revenue_curve import RevenueCurves, Tangents
from mixsheet.problem import Horizon
from mixsheet.problem.choices import Measure, Objective
from mixsheet.solvers.big_m import complete_model
from mixsheet.solvers.curved import CurvedSolution
from mixsheet.solvers.matrix import Outcome, Solution
from mixsheet.solvers.model import Model
from mixsheet.solvers.objectives import best_solution
from mixsheet.solvers.options import Clock, Options

MAX_ROUNDS = 40
ROUNDS_BY_SHADOW_PRICES = 12  # they find the place sooner, but only following the plan itself is sure to end
STAYS_WITHIN = 10  # steps from where it was expected, a step being the distance to the nearest tangent

# Tangents on each side of a plan's sales. With too few, the gaps between them grow so fast that the plan never stays.
FEW_LINES = 100
TANGENTS_IF_FEW = 30
TANGENTS_IF_MANY = 11

# A step, as a multiple of the finest.
FINEST = 1
COARSER_IF_MANY = 10  # which still leaves prices within a tenth of a cent
COARSER_IN_TRIALS = 100
TRIAL_ERROR = 0.001  # in money; a trial needs only its profit

# Makes a linear model of one that has whole numbers, given the last plan's values in it.
Restriction = Callable[[Model, Floats], Model]


def _as_it_is(model: Model, _x: Floats) -> Model:
    return model


class Refiner:
    """Works on the revenue curves of one problem. Its dictionaries are by period."""

    def __init__(self, model: Model, options: Options, is_trial: bool) -> None:
        horizon = model.horizon
        self.curves = {period: RevenueCurves(horizon.periods[period].pricing.lines) for period in model.network.pieces}
        self.has_few_lines = sum(len(curves.lines) for curves in self.curves.values()) <= FEW_LINES
        self._horizon = horizon
        self._options = replace(options, solver="highs", has_close_costs=True)
        self._is_trial = is_trial
        self._has_money_limit = _has_money_limit(horizon)

    def exact(self, found: CurvedSolution, clock: Clock, restricted: Restriction = _as_it_is) -> CurvedSolution:
        """The best plan, or the best so far when time is up."""
        if self._is_trial:
            return self.closer(found, clock, restricted, COARSER_IN_TRIALS)
        if self._has_money_limit:
            return _if_it_holds(self.closer(found, clock, restricted, FINEST))
        if self.has_few_lines:
            return self.closer(found, clock, restricted, FINEST)
        found = self.closer(found, clock, restricted, COARSER_IF_MANY)
        if found.has_plan and found.overstated > found.rounding:
            found = self.closer(found, clock, restricted, FINEST)
        return found

    def closer(self, found: CurvedSolution, clock: Clock, restricted: Restriction, coarseness: int) -> CurvedSolution:
        """Solves until the plan stays, or time is up. The nearest tangents are so many of the finest steps away."""
        for done in range(MAX_ROUNDS):
            if not found.has_plan or not clock.left:
                break
            centres = self._centres(found, by_shadow_prices=done < ROUNDS_BY_SHADOW_PRICES)
            model = self.model_with(self._tangents_around(centres, coarseness))
            start = found.values_in(model)
            found = CurvedSolution(model, best_solution(restricted(model, start), self._options, Clock(), start))
            if found.has_plan and self._is_done(found, centres, coarseness):
                break
        return found

    def model_with(self, tangents: dict[int, Tangents]) -> Model:
        """The problem's model under these tangents."""
        return complete_model(compile_network(self._horizon, tangents))

    def _centres(self, found: CurvedSolution, by_shadow_prices: bool) -> dict[int, Floats]:
        """Where the best sales are expected to be."""
        seeks_money = self._horizon.base.settings.objective != Objective.UNITS
        if by_shadow_prices and seeks_money and found.solution.duals is not None:
            return {period: found.likely_best(period, curves) for period, curves in self.curves.items()}
        return {period: curves.on_parabola(found.sold[period]) for period, curves in self.curves.items()}

    def _tangents_around(self, centres: dict[int, Floats], coarseness: int) -> dict[int, Tangents]:
        count = TANGENTS_IF_FEW if self.has_few_lines else TANGENTS_IF_MANY
        return {
            period: curves.tangents_around(centres[period], curves.step(coarseness), count)
            for period, curves in self.curves.items()
        }

    def _is_done(self, found: CurvedSolution, centres: dict[int, Floats], coarseness: int) -> bool:
        if self._is_trial and found.overstated <= max(TRIAL_ERROR, found.rounding):
            return True
        for period, curves in self.curves.items():
            distance = np.abs(curves.on_parabola(found.sold[period]) - centres[period])
            if (distance > STAYS_WITHIN * curves.step(coarseness)).any():
                return False
        return True


def _if_it_holds(found: CurvedSolution) -> CurvedSolution:
    """A plan that meets a floor only by the revenue that the tangents overstate is none."""
    if found.has_plan and not passes(audit(found.account)):
        return replace(found, solution=Solution(Outcome.NO_PLAN))
    return found


def _has_money_limit(horizon: Horizon) -> bool:
    """Whether revenue stands in a limit, which a plan is then sure to meet only once that is exact."""
    measures = {rule.measure for problem in horizon.periods for rule in problem.rules}
    return horizon.base.settings.profit_floor is not None or bool(measures & {Measure.REVENUE, Measure.CONTRIBUTION})
