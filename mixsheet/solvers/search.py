"""Solves a matrix exactly, trusting no solver's word: values are polished, and claims are checked."""

from contextlib import nullcontext
from dataclasses import replace

import numpy as np

from mixsheet.common.arrays import Floats, sum_by
from mixsheet.i18n import _
from mixsheet.messages import NOWHERE, Code
from mixsheet.solvers import cbc, highs
from mixsheet.solvers.heuristics import Neighbourhoods, rounded_plan, settle
from mixsheet.solvers.matrix import NO_LINKS, Links, Matrix, Outcome, Solution
from mixsheet.solvers.options import Clock, Options

SMALL = 400  # whole-number decisions; up to here the two solvers check each other
CHECK_SECONDS = 2.0
MAX_MISSES = 6  # neighbourhoods in a row that improve nothing
EXACT = 1e-9


def gap_between(value: float, bound: float) -> float:
    distance = bound - value
    return 0.0 if distance <= 1e-6 + EXACT * abs(value) else distance / (abs(value) or abs(bound))


def solve(
    matrix: Matrix, options: Options, clock: Clock, links: Links = NO_LINKS, start: Floats | None = None
) -> Solution:
    lower = np.where(matrix.integer, np.ceil(matrix.lower - 1e-9), matrix.lower)
    upper = np.where(matrix.integer, np.floor(matrix.upper + 1e-9), matrix.upper)
    if (lower > upper + 1e-9).any():
        return Solution(Outcome.INFEASIBLE)
    matrix = replace(matrix, lower=lower, upper=upper)
    try:
        if matrix.integer.any():
            return _solve_whole(matrix, options, clock, links, start)
        return _solve_linear(matrix, options, clock, start)
    except cbc.CbcFailed as error:
        options.log.note(Code.SOLVER_CHANGED, NOWHERE, _("CBC did not run ({}), so HiGHS solved the problem.", error))
        return solve(matrix, replace(options, solver="highs"), clock, links, start)


def _solve_linear(matrix: Matrix, options: Options, clock: Clock, start: Floats | None = None) -> Solution:
    if start is None and matrix.size >= highs.QUICK_BELOW and (verdict := _without_optimum(matrix, clock)):
        return verdict
    duals = None
    if options.solver == "cbc" and start is None:
        with cbc.Run(matrix, clock) as run:
            found = run.result(clock)
        if found.outcome == Outcome.NO_PLAN and not clock.left:
            return found
        start, duals = found.x, found.duals
    # From CBC's corner this takes no pivot and gives every digit; without one it checks CBC's verdict.
    return highs.solve_from(matrix, start, clock if start is None else None, duals)


def _without_optimum(matrix: Matrix, clock: Clock) -> Solution | None:
    """On a large model a solver can take a minute to find out what these two checks see at once."""
    least = matrix.value * np.where(matrix.value > 0, matrix.lower[matrix.column], matrix.upper[matrix.column])
    if (sum_by(matrix.row, least, matrix.height) > matrix.row_upper + 1e-5 + 1e-7 * np.abs(matrix.row_upper)).any():
        return Solution(Outcome.INFEASIBLE)
    if not (np.isinf(matrix.upper) & (matrix.cost > 0)).any():
        return None
    rays = matrix.rays()
    if not 1e-6 < highs.solve_from(replace(rays, upper=np.minimum(rays.upper, 1.0)), clock=clock).bound < np.inf:
        return None
    any_plan = highs.solve_from(matrix.maximising(np.zeros(matrix.width)), clock=clock)
    return any_plan if any_plan.x is None else Solution(Outcome.UNBOUNDED)


def _solve_whole(matrix: Matrix, options: Options, clock: Clock, links: Links, start: Floats | None) -> Solution:
    small = matrix.integer.sum() <= SMALL
    relaxed = _solve_linear(matrix.relaxed, replace(options, solver="highs") if small else options, clock)
    if relaxed.outcome == Outcome.UNBOUNDED:
        any_plan = _solve_whole(matrix.maximising(np.zeros(matrix.width)), options, clock, links, None)
        return relaxed if any_plan.x is not None else any_plan
    if relaxed.x is None:
        return relaxed
    best = _Best(matrix, relaxed.bound, options.gap)
    best.offer(start)
    best.offer(rounded_plan(matrix, links, relaxed.x, clock))
    if small and not best.is_exact:
        _search_small(best, options, clock, links)
    elif not best.is_close:
        _search_large(best, options, clock, links, relaxed)
    return replace(best.solution(), relaxed=relaxed)


class _Best:
    """The best plan that has been verified, and the best bound that has been proven."""

    def __init__(self, matrix: Matrix, bound: float, gap: float) -> None:
        self.matrix, self.bound, self.gap = matrix, bound, gap
        self.x: Floats | None = None
        self.value = -np.inf
        self._relaxed_bound = bound

    def offer(self, x: Floats | None) -> None:
        if x is not None and (self.x is None or self.matrix.objective(x) > self.value + 1e-9 + 1e-13 * abs(self.value)):
            self.x, self.value = x, self.matrix.objective(x)
            if gap_between(self.bound, self.value):  # a plan above the bound refutes it
                self.bound = self._relaxed_bound

    def prove(self, bound: float) -> None:
        if self.x is None or not gap_between(bound, self.value):
            self.bound = min(self.bound, bound)

    @property
    def is_exact(self) -> bool:
        return self.x is not None and not gap_between(self.value, self.bound)

    @property
    def is_close(self) -> bool:
        return self.x is not None and gap_between(self.value, self.bound) <= self.gap * (1 + 1e-6)

    def solution(self) -> Solution:
        if self.x is None:
            return Solution(Outcome.INFEASIBLE if self.bound == -np.inf else Outcome.NO_PLAN)
        return Solution(Outcome.OPTIMAL if self.is_close else Outcome.FEASIBLE, self.x, max(self.bound, self.value))

    def take(self, found: Solution, options: Options, clock: Clock, links: Links) -> None:
        """Take a solver's answer, once its whole numbers are exact and the rest is solved again."""
        if found.x is None:
            return
        self.offer(settle(self.matrix, links, found.x))
        self.prove(found.bound)
        if self.is_close or found.outcome != Outcome.OPTIMAL or not clock.left:
            return
        # Within its tolerance a solver may take 0.0000001 for "no" and still make thousands. Try both ways.
        off = np.where(self.matrix.integer, np.abs(found.x - np.round(found.x)), 0.0)
        weight = np.abs(self.matrix.cost)
        np.maximum.at(weight, self.matrix.column, np.abs(self.matrix.value))
        column = int(np.argmax(off * weight * (self.matrix.lower < self.matrix.upper)))
        if off[column] > 0 and self.matrix.lower[column] < self.matrix.upper[column]:
            self._branch(column, float(found.x[column]), options, clock, links)

    def _branch(self, column: int, level: float, options: Options, clock: Clock, links: Links) -> None:
        matrix, at, bounds = self.matrix, np.array([column]), []
        split = min(max(np.floor(level), matrix.lower[column]), matrix.upper[column] - 1)
        for lower, upper in ((matrix.lower[column], split), (split + 1, matrix.upper[column])):
            side = solve(matrix.with_bounds(at, lower, upper), options, clock, links)
            self.offer(side.x)
            bounds.append(-np.inf if side.outcome == Outcome.INFEASIBLE else side.bound)
        self.prove(max(bounds))


def _search_small(best: _Best, options: Options, clock: Clock, links: Links) -> None:
    """CBC has called feasible models infeasible and worse plans optimal, so HiGHS works beside it."""
    with cbc.Run(best.matrix, clock, options.gap, best.x) if options.solver == "cbc" else nullcontext() as run:
        # The last fraction of the gap is usually free on a small problem: try for it briefly first.
        answers = [highs.Session(best.matrix).search(clock.share(0.3, CHECK_SECONDS), 0.0, best.x)]
        if not answers[0].is_final:
            start = best.x if answers[0].x is None else answers[0].x
            answers.append(
                highs.Session(best.matrix).search(clock, options.gap, start, lambda: bool(run and run.finished))
            )
        if run:
            answers.insert(0, run.result(clock.share(at_most=0.0 if len(answers) > 1 else CHECK_SECONDS / 4)))
    for found in answers:
        best.take(found, options, clock, links)
    if answers[-1].outcome == Outcome.INFEASIBLE:
        best.prove(-np.inf)
    elif not best.is_close and clock.left > cbc.GRACE:
        _ask_highs(best, options, clock, links)


def _ask_highs(best: _Best, options: Options, clock: Clock, links: Links) -> None:
    found = highs.Session(best.matrix).search(clock, options.gap, best.x)
    if found.outcome == Outcome.INFEASIBLE:
        best.prove(-np.inf)
    best.take(found, options, clock, links)


def _search_large(best: _Best, options: Options, clock: Clock, links: Links, relaxed: Solution) -> None:
    neighbourhoods = Neighbourhoods(best.matrix, links, relaxed)
    if options.solver == "cbc":
        # CBC works on the proof in its own process while this one improves the plan.
        with cbc.Run(best.matrix, clock, options.gap, best.x) as run:
            while best.x is not None and clock.left and not best.is_close and not run.finished:
                best.offer(neighbourhoods.improve(best.x, clock))
            if not best.is_close:
                best.take(run.result(clock), options, clock, links)
    else:
        half, misses = clock.share(0.5), 0
        while best.x is not None and half.left and not best.is_close and misses < MAX_MISSES:
            before = best.value
            best.offer(neighbourhoods.improve(best.x, half))
            misses = 0 if best.value > before else misses + 1
    if not best.is_close and clock.left > _overshoot(best.matrix):
        _ask_highs(best, options, clock, links)


def _overshoot(matrix: Matrix) -> float:
    """Seconds below which starting another search would only overshoot the limit."""
    return matrix.size / 50_000
