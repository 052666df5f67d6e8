"""Solves a model with revenue curves, with or without whole numbers.

With whole numbers, each search is followed by refining with its whole numbers held. The next search keeps all the
tangents so far, so no choice can look better than it is a second time. This is known as outer approximation.
"""

from dataclasses import replace

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import DUST, tolerance
from mixsheet.network.revenue_curve import Tangents
from mixsheet.problem.choices import Objective
from mixsheet.solvers import search
from mixsheet.solvers.curved import CurvedSolution
from mixsheet.solvers.matrix import NO_LINKS, Outcome, Solution
from mixsheet.solvers.model import Model
from mixsheet.solvers.objectives import best_solution
from mixsheet.solvers.options import Clock, Options
from mixsheet.solvers.perspective import with_perspective_cuts
from mixsheet.solvers.refining import Refiner

MAX_SEARCHES = 40
SEARCH_SHARE = 0.6  # of the time that is left, so that a hard search is followed by one with better tangents
LAST_SEARCH_SECONDS = 10  # with less than this left, a search gets it all

COARSER_IF_RELAXED = 3000  # times the finest step; that plan only tells the first search where to look
# A search is slowed by every piece, and needs no fine ones. These are on each side of a plan's sales.
TANGENTS_IF_FEW = 10
TANGENTS_IF_MANY = 5
NEAREST_TANGENT = 0.002  # of the parabola's length
EXACT_UNITS_IF_FEW = 6  # whole units more or less that are priced exactly


def solve_curved(model: Model, options: Options, clock: Clock, is_trial: bool = False) -> CurvedSolution:
    """The best plan, in the model that has the tangents to price it."""
    refiner = Refiner(model, options, is_trial)
    if model.matrix.integer.any():
        return _Search(refiner, options, clock).run(model)
    found = refiner.exact(CurvedSolution(model, best_solution(model, options, clock)), clock)
    if is_trial or not found.has_plan:
        return found
    return found.under_bound(found.solution.bound, options.gap)


def _relaxed(model: Model, _x: Floats | None = None) -> Model:
    return replace(model, matrix=model.matrix.relaxed, links=NO_LINKS)


def _held(model: Model, x: Floats) -> Model:
    matrix = model.matrix
    return replace(model, matrix=model.links.held(matrix, matrix.integer, x), links=NO_LINKS)


class _Search:
    """The best exact plan so far, and the tangents of every plan that has been seen, by period."""

    def __init__(self, refiner: Refiner, options: Options, clock: Clock) -> None:
        self._refiner = refiner
        self._options = options
        self._clock = clock
        self._best: CurvedSolution | None = None
        self._tangents: dict[int, Tangents] = {}

    def run(self, model: Model) -> CurvedSolution:
        """Searches until the best plan earns what a search claims, or time is up."""
        clock = self._clock
        relaxed = CurvedSolution(model, best_solution(_relaxed(model), replace(self._options, solver="highs"), clock))
        if not relaxed.has_plan:
            return CurvedSolution(model, best_solution(model, self._options, clock))
        relaxed = self._refiner.closer(relaxed, clock, _relaxed, COARSER_IF_RELAXED)
        if not relaxed.has_plan:
            return relaxed

        self._add_tangents(relaxed)
        bound = relaxed.solution.bound
        for _search in range(MAX_SEARCHES):
            found = self._search_once()
            if not found.has_plan:
                break
            bound = min(bound, found.solution.bound)
            self._add_tangents(found)
            self._offer(self._exact(found))
            if self._may_stop(found, bound) or not clock.left:
                break

        if self._best is not None:
            return self._best.under_bound(bound, self._options.gap)
        if found.has_plan:
            return replace(found, solution=Solution(Outcome.NO_PLAN))
        return found

    def _search_once(self) -> CurvedSolution:
        model = self._refiner.model_with(self._tangents)
        with_cuts = with_perspective_cuts(model)
        start = None if self._best is None else self._best.values_in(model)
        share = SEARCH_SHARE if self._clock.left > LAST_SEARCH_SECONDS else 1.0
        solution = best_solution(with_cuts, self._options, self._clock.share(share), start)
        if solution.outcome == Outcome.NO_PLAN and self._clock.left:
            solution = best_solution(with_cuts, self._options, self._clock)
        return CurvedSolution(model, solution)

    def _exact(self, found: CurvedSolution) -> CurvedSolution:
        """The best plan with these whole numbers. Only the slopes of a main solve need close tangents regardless."""
        if self._options.is_repeat and found.overstated <= DUST:
            return found
        return self._refiner.exact(found, Clock(), _held)

    def _add_tangents(self, found: CurvedSolution) -> None:
        """Those that price this plan exactly, and its neighbours nearly so."""
        has_few_lines = self._refiner.has_few_lines
        for period, curves in self._refiner.curves.items():
            sold = curves.on_parabola(found.sold[period])
            nearest = np.maximum(NEAREST_TANGENT * (curves.end - curves.start), curves.step())
            tangents = curves.tangents_around(sold, nearest, TANGENTS_IF_FEW if has_few_lines else TANGENTS_IF_MANY)
            tangents = tangents.joined(curves.tangents_at(sold, EXACT_UNITS_IF_FEW if has_few_lines else 1))
            if period in self._tangents:
                tangents = tangents.joined(self._tangents[period])
            self._tangents[period] = tangents

    def _offer(self, exact: CurvedSolution) -> None:
        """Keeps a refined plan if it is the best so far: on the objective, and then on profit."""
        if not exact.has_plan:
            return
        self._add_tangents(exact)
        if self._best is not None:
            best = self._best.account
            lead = exact.account.objective - best.objective
            if abs(lead) <= tolerance(best.objective):
                lead = exact.account.profit - best.profit
            if lead <= 0:
                return
        self._best = exact

    def _may_stop(self, found: CurvedSolution, bound: float) -> bool:
        """Whether another search could find no better plan, or none that is better by more than the gap."""
        if self._best is None:
            return False
        best = self._best.account
        model = found.model
        x = found.solution.values
        claimed = model.matrix.objective(x)
        claimed_profit = float(model.profit @ x) - model.network.fixed_costs
        # At the peak of revenue, its last digits buy some profit. With exact tangents, nothing else can differ.
        earns_as_much = claimed_profit <= best.profit + found.rounding or found.overstated <= found.rounding
        if claimed <= best.objective + found.rounding and earns_as_much:
            return True

        # The last fraction of the gap is worth having where a search proves its own answer at once.
        is_small = model.matrix.integer.sum() <= search.SMALL
        is_proven = search.gap_between(claimed, found.solution.bound) == 0
        if is_small and is_proven and not self._options.is_repeat:
            return False
        seeks_profit = model.horizon.base.settings.objective == Objective.PROFIT
        is_close = search.gap_between(best.objective, bound) <= self._options.gap
        return is_close and (seeks_profit or not is_small)
