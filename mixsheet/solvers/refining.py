"""Solves a model with revenue curves, by drawing their tangents closer around the plan until it is exact.

Tangents never understate revenue. So each solve proves a bound, and a plan that they price exactly is the best.

A linear model is solved again and again, each time with tangents that crowd around the last plan, until the plan
stays. With whole numbers, each search is followed by that refining with its whole numbers held. The next search
keeps all the tangents so far, so no choice can look better than it is a second time.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import DUST, ROUNDING
from mixsheet.network.account import Account
from mixsheet.network.compile import compile_network
from mixsheet.network.evaluate import evaluate
from mixsheet.network.revenue_curve import RevenueCurves, Tangents
from mixsheet.problem.choices import Measure, Objective
from mixsheet.solvers import search
from mixsheet.solvers.big_m import complete_model
from mixsheet.solvers.curved import CurvedSolution
from mixsheet.solvers.matrix import NO_LINKS, Outcome, Solution
from mixsheet.solvers.model import Model
from mixsheet.solvers.objectives import best_solution
from mixsheet.solvers.options import Clock, Options
from mixsheet.solvers.perspective import with_perspective_cuts

MAX_ROUNDS = 40
ROUNDS_BY_SHADOW_PRICES = 12  # they find the place sooner, but only following the plan itself is sure to end
STAYS_WITHIN = 10  # a plan has stayed if its sales are within this many of the nearest tangent's distances

# Tangents on each side of a plan's sales. With too few, the gaps between them grow so fast that the plan never stays.
FEW_LINES = 100
TANGENTS_IF_FEW = 30
TANGENTS_IF_MANY = 11
COARSER_IF_MANY = 10  # times the finest step, which still leaves prices within a tenth of a cent
COARSER_IN_TRIALS = 100
COARSER_IF_RELAXED = 3000  # that plan only tells a search where to look
TRIAL_ERROR = 0.001  # in money; a trial needs only its profit

# A whole-number search is slowed by every piece, and needs no fine ones.
SEARCH_TANGENTS_IF_FEW = 10
SEARCH_TANGENTS_IF_MANY = 5
SEARCH_STEP = 0.002  # of the parabola's length
EXACT_UNITS = 6  # of few lines in whole units, so many on each side are priced exactly
SEARCH_SHARE = 0.6  # of the time that is left, so that a hard search is followed by one with better tangents
LAST_SEARCH_SECONDS = 10  # with less than this left, a search gets it all

# Makes a linear model of one that has whole numbers, given the last plan's values in it.
Restriction = Callable[[Model, Floats], Model]


def refined(model: Model, options: Options, clock: Clock, is_trial: bool = False) -> CurvedSolution:
    """The best plan of a model with revenue curves, in the model that has the tangents to price it."""
    refiner = _Refiner(model, options, is_trial)
    if model.matrix.integer.any():
        return refiner.with_whole_numbers(clock)
    first = CurvedSolution(model, best_solution(model, options, clock))
    return refiner.linear(first, clock)


def _as_it_is(model: Model, _x: Floats) -> Model:
    return model


def _relaxed(model: Model, _x: Floats | None = None) -> Model:
    return replace(model, matrix=model.matrix.relaxed, links=NO_LINKS)


def _held(model: Model, x: Floats) -> Model:
    matrix = model.matrix
    return replace(model, matrix=model.links.held(matrix, matrix.integer, x), links=NO_LINKS)


class _Refiner:
    """Its dictionaries are by period."""

    def __init__(self, model: Model, options: Options, is_trial: bool) -> None:
        self._first_model = model
        self._horizon = model.horizon
        self._options = options
        self._by_highs = replace(options, solver="highs", has_close_costs=True)
        self._is_trial = is_trial
        periods = model.horizon.periods
        self._curves = {period: RevenueCurves(periods[period].pricing.lines) for period in model.network.pieces}
        self._has_few_lines = sum(len(curves.lines) for curves in self._curves.values()) <= FEW_LINES
        self._seeks_profit = model.horizon.base.settings.objective == Objective.PROFIT
        # A plan meets such a floor only once its revenue is exact.
        self._has_money_floor = model.horizon.base.settings.profit_floor is not None or any(
            rule.measure in (Measure.REVENUE, Measure.CONTRIBUTION) for problem in periods for rule in problem.rules
        )

    def linear(self, found: CurvedSolution, clock: Clock, restricted: Restriction = _as_it_is) -> CurvedSolution:
        """Refines a linear optimum until it stays, or time is up."""
        found = self._closer(found, clock, restricted, self._coarseness)
        if found.has_plan and found.overstated > found.rounding and not self._is_trial:
            found = self._closer(found, clock, restricted, coarseness=1)
        return self._judged(found)

    def _closer(self, found: CurvedSolution, clock: Clock, restricted: Restriction, coarseness: int) -> CurvedSolution:
        """Solves again and again, with tangents that come this close to the last plan."""
        for done in range(MAX_ROUNDS):
            if not found.has_plan or not clock.left:
                break
            centres = self._centres(found, by_shadow_prices=done < ROUNDS_BY_SHADOW_PRICES)
            model = self._model_with(self._fine_tangents(centres, coarseness))
            start = found.values_in(model)
            found = CurvedSolution(model, best_solution(restricted(model, start), self._by_highs, Clock(), start))
            if found.has_plan and self._has_stayed(found, centres, coarseness):
                break
            if found.has_plan and self._is_trial and found.overstated <= max(TRIAL_ERROR, found.rounding):
                break
        return found

    def with_whole_numbers(self, clock: Clock) -> CurvedSolution:
        """Searches until the best plan so far earns what the search claims, or time is up."""
        first = self._first_model
        relaxed = CurvedSolution(first, best_solution(_relaxed(first), self._by_highs, clock))
        if not relaxed.has_plan:
            return CurvedSolution(first, best_solution(first, self._options, clock))
        relaxed = self._closer(relaxed, clock, _relaxed, COARSER_IF_RELAXED)
        if not relaxed.has_plan:
            return relaxed

        tangents = self._search_tangents(relaxed)
        bound = relaxed.solution.bound
        best = _BestSoFar()
        for _round in range(MAX_ROUNDS):
            model = self._model_with(tangents)
            found = self._search(model, clock, best)
            if not found.has_plan:
                break
            bound = min(bound, found.solution.bound)
            exact = self.linear(found, Clock(), _held)
            best.offer(exact)
            if self._may_stop(found, best, bound) or not clock.left:
                break
            tangents = _joined(tangents, self._search_tangents(found))
            if exact.has_plan:
                tangents = _joined(tangents, self._search_tangents(exact))

        if best.found is None or best.account is None:
            # A plan that only the tangents allow is none.
            return CurvedSolution(model, Solution(Outcome.NO_PLAN) if found.has_plan else found.solution)
        return self._with_bound(best.found, best.account.objective, bound, duals=None)

    def _search(self, model: Model, clock: Clock, best: "_BestSoFar") -> CurvedSolution:
        cut = with_perspective_cuts(model)
        is_last = clock.left < LAST_SEARCH_SECONDS
        solution = best_solution(cut, self._options, clock.share(1 if is_last else SEARCH_SHARE), best.values_in(model))
        if solution.outcome == Outcome.NO_PLAN and clock.left:
            solution = best_solution(cut, self._options, clock)
        return CurvedSolution(model, solution)

    @property
    def _coarseness(self) -> int:
        if self._is_trial:
            return COARSER_IN_TRIALS
        if self._has_few_lines or self._has_money_floor:
            return 1
        return COARSER_IF_MANY

    def _centres(self, found: CurvedSolution, by_shadow_prices: bool) -> dict[int, Floats]:
        """Where the best sales are expected to be."""
        if by_shadow_prices and self._seeks_profit and found.solution.duals is not None:
            return {period: found.likely_best(period, curves) for period, curves in self._curves.items()}
        return {period: curves.on_parabola(found.sold[period]) for period, curves in self._curves.items()}

    def _fine_tangents(self, centres: dict[int, Floats], coarseness: int) -> dict[int, Tangents]:
        count = TANGENTS_IF_FEW if self._has_few_lines else TANGENTS_IF_MANY
        return {
            period: curves.tangents_around(centres[period], curves.step(coarseness), count)
            for period, curves in self._curves.items()
        }

    def _search_tangents(self, found: CurvedSolution) -> dict[int, Tangents]:
        """Those that price this plan exactly, and its neighbours nearly so."""
        count = SEARCH_TANGENTS_IF_FEW if self._has_few_lines else SEARCH_TANGENTS_IF_MANY
        tangents = {}
        for period, curves in self._curves.items():
            sold = curves.on_parabola(found.sold[period])
            nearest = np.maximum(SEARCH_STEP * (curves.end - curves.start), curves.step())
            exact = curves.tangents_at(sold, EXACT_UNITS if self._has_few_lines else 1)
            tangents[period] = exact.joined(curves.tangents_around(sold, nearest, count))
        return tangents

    def _model_with(self, tangents: dict[int, Tangents]) -> Model:
        return complete_model(compile_network(self._horizon, tangents))

    def _has_stayed(self, found: CurvedSolution, centres: dict[int, Floats], coarseness: int) -> bool:
        for period, curves in self._curves.items():
            distance = np.abs(curves.on_parabola(found.sold[period]) - centres[period])
            if (distance > STAYS_WITHIN * curves.step(coarseness)).any():
                return False
        return True

    def _may_stop(self, found: CurvedSolution, best: "_BestSoFar", bound: float) -> bool:
        """Whether another search could find no better plan, or none that is better by more than the gap."""
        account = best.account
        if account is None:
            return False
        x = found.solution.values
        claimed = found.model.matrix.objective(x)
        claimed_profit = float(found.model.profit @ x) - self._horizon.fixed_costs
        if claimed <= account.objective + found.rounding and claimed_profit <= account.profit + found.rounding:
            return True
        is_small = found.model.matrix.integer.sum() <= search.SMALL
        is_quick = is_small and not self._options.is_repeat and search.gap_between(claimed, found.solution.bound) == 0
        # The last fraction of the gap is worth having only where a search proves it at once.
        return not is_quick and self._seeks_profit and search.gap_between(account.objective, bound) <= self._options.gap

    def _judged(self, found: CurvedSolution) -> CurvedSolution:
        """A linear solve as what it proves of the real curves."""
        if not found.has_plan or self._is_trial:
            return found
        if self._has_money_floor and found.overstated > found.rounding:
            return replace(found, solution=Solution(Outcome.NO_PLAN))
        solution = found.solution
        return self._with_bound(found, _account_of(found).objective, solution.bound, solution.duals)

    def _with_bound(self, found: CurvedSolution, value: float, bound: float, duals: Floats | None) -> CurvedSolution:
        """`value` is what the plan really reaches of the objective."""
        if bound <= value + found.rounding:
            bound = value
        is_close = search.gap_between(value, bound) <= self._options.gap * (1 + DUST)
        outcome = Outcome.OPTIMAL if is_close else Outcome.FEASIBLE
        return replace(found, solution=Solution(outcome, found.solution.x, bound, duals))


class _BestSoFar:
    """The best of the refined plans: on the objective, and then on profit."""

    def __init__(self) -> None:
        self.found: CurvedSolution | None = None
        self.account: Account | None = None

    def offer(self, found: CurvedSolution) -> None:
        """Keeps it if it is a plan, and better."""
        if not found.has_plan:
            return
        account = _account_of(found)
        if self.account is not None:
            lead = account.objective - self.account.objective
            if abs(lead) <= DUST + ROUNDING * abs(account.objective):
                lead = account.profit - self.account.profit
            if lead <= 0:
                return
        self.found = found
        self.account = account

    def values_in(self, model: Model) -> Floats | None:
        """The plan as a start for another search."""
        if self.found is None:
            return None
        return self.found.values_in(model)


def _account_of(found: CurvedSolution) -> Account:
    return evaluate(found.model.network, found.model.plan(found.solution.values))


def _joined(first: dict[int, Tangents], second: dict[int, Tangents]) -> dict[int, Tangents]:
    return {period: tangents.joined(second[period]) for period, tangents in first.items()}
