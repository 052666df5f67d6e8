"""Solves a matrix exactly, trusting no solver's word: values are polished, and claims are checked.

A linear model goes to CBC, and HiGHS then solves it again from CBC's answer.

With whole numbers, the best objective is closed in from both sides. Any plan that has been verified is a floor
under it. A bound, at first the optimum with fractions allowed, is a ceiling over it. The search ends when the gap
between the two is small enough, or when time is up.
"""

from contextlib import ExitStack
from dataclasses import replace

import numpy as np

from mixsheet.common.arrays import Floats, sum_by
from mixsheet.common.tolerances import DUST, LAST_DIGITS, ROUNDING, SOLVER_ERROR
from mixsheet.i18n import _
from mixsheet.messages import NOWHERE, Code
from mixsheet.solvers import cbc, highs
from mixsheet.solvers.heuristics import Neighbourhoods, rounded_plan, settle
from mixsheet.solvers.matrix import NO_LINKS, Links, Matrix, Outcome, Solution
from mixsheet.solvers.options import Clock, Options

SMALL = 400  # whole-number decisions; up to here the two solvers check each other

# On a small model HiGHS first tries for a gap of zero, for this share of the time and at most this long.
EXACT_TRY_SHARE = 0.3
EXACT_TRY_SECONDS = 2.0
SECOND_OPINION_SECONDS = 0.5  # how long CBC is waited for when that try has settled the matter

# On a large model without CBC, neighbourhoods get this share of the time, or until this many in a row gain nothing.
NEIGHBOURHOOD_SHARE = 0.5
MAX_MISSES = 6

SIZE_PER_SECOND = 50_000  # roughly how much of a model HiGHS prepares in a second, before it looks at the clock

# A row is plainly overfull only when it is over by far more than a solver would forgive.
CLEAR_EXCESS = 1e-5


def gap_between(value: float, bound: float) -> float:
    """(bound − value) / |value|: the share by which the best plan may beat one of this value.

    Zero if the bound is below the value, or above it only by rounding. For a value of zero, a share of the bound.
    """
    distance = bound - value
    if distance <= DUST + ROUNDING * abs(value):
        return 0.0
    if value == 0:
        return distance / abs(bound)
    return distance / abs(value)


def solve(
    matrix: Matrix, options: Options, clock: Clock, links: Links = NO_LINKS, start: Floats | None = None
) -> Solution:
    """The best plan that can be found in the time. Where CBC will not run, HiGHS steps in and the log says so.

    For a linear model `start` is a corner to begin at. With whole numbers it must be a feasible plan.
    """
    matrix = _with_whole_bounds(matrix)
    if (matrix.lower > matrix.upper + ROUNDING).any():
        return Solution(Outcome.INFEASIBLE)
    try:
        if matrix.integer.any():
            return _solve_whole(matrix, options, clock, links, start)
        return _solve_linear(matrix, options, clock, start)
    except cbc.CbcFailed as error:
        text = _("CBC did not run ({reason}), so HiGHS solved the problem.", reason=error)
        options.log.note(Code.SOLVER_CHANGED, NOWHERE, text)
        return solve(matrix, replace(options, solver="highs"), clock, links, start)


def _with_whole_bounds(matrix: Matrix) -> Matrix:
    """Round the bounds of whole-number columns inwards: from 1.2 to 4.7 means from 2 to 4."""
    lower = np.where(matrix.integer, np.ceil(matrix.lower - ROUNDING), matrix.lower)
    upper = np.where(matrix.integer, np.floor(matrix.upper + ROUNDING), matrix.upper)
    return replace(matrix, lower=lower, upper=upper)


def _solve_linear(matrix: Matrix, options: Options, clock: Clock, start: Floats | None = None) -> Solution:
    if start is not None:
        # A scenario that is linear is always solved to the end. One of many like solves must keep to its time.
        session = highs.Session(matrix)
        session.start_at(start)
        if options.has_close_costs:
            session.keep_costs_exact()
        return session.solve(clock if options.is_repeat else None)

    if matrix.size >= highs.QUICK_BELOW:
        verdict = _without_optimum(matrix, clock)
        if verdict is not None:
            return verdict
    if options.solver != "cbc":
        return highs.solve_from(matrix, clock=clock)

    with cbc.Run(matrix, clock) as run:
        found = run.result(clock)
    if found.x is not None:
        # From CBC's corner this takes no pivot, so it needs no clock, and it gives every digit.
        return highs.solve_from(matrix, found.x, duals=found.duals)
    if found.outcome == Outcome.NO_PLAN and not clock.left:
        return found
    # CBC has no plan. HiGHS checks that verdict.
    return highs.solve_from(matrix, clock=clock)


def _without_optimum(matrix: Matrix, clock: Clock) -> Solution | None:
    """The verdict on a model that plainly has no optimum, or None.

    On a large model a solver can take a minute to find out what these two checks see at once.
    """
    if _has_overfull_row(matrix):
        return Solution(Outcome.INFEASIBLE)
    if not _has_gainful_ray(matrix, clock):
        return None
    # Endless gain also needs a plan to set out from.
    any_plan = highs.solve_from(_without_objective(matrix), clock=clock)
    if any_plan.x is None:
        return any_plan
    return Solution(Outcome.UNBOUNDED)


def _has_overfull_row(matrix: Matrix) -> bool:
    """Whether some row is over its upper limit even when each column adds as little to it as it can."""
    lightest_level = np.where(matrix.value > 0, matrix.lower[matrix.column], matrix.upper[matrix.column])
    min_activity = sum_by(matrix.row, matrix.value * lightest_level, matrix.height)
    ceiling = matrix.row_upper + CLEAR_EXCESS + SOLVER_ERROR * np.abs(matrix.row_upper)
    return bool((min_activity > ceiling).any())


def _has_gainful_ray(matrix: Matrix, clock: Clock) -> bool:
    """Whether the objective rises along some direction in which a plan can grow without end."""
    earns_without_bound = np.isinf(matrix.upper) & (matrix.cost > 0)
    if not earns_without_bound.any():
        return False
    rays = matrix.rays()
    # One step along a ray is enough to tell, and keeps the answer finite.
    one_step = replace(rays, upper=np.minimum(rays.upper, 1.0))
    gain = highs.solve_from(one_step, clock=clock).bound
    # An infinite bound means only that the solve did not finish.
    return gain > DUST and gain < np.inf


def _without_objective(matrix: Matrix) -> Matrix:
    """The model in which any plan is optimal, to ask whether there is one."""
    return matrix.maximising(np.zeros(matrix.width))


def _solve_whole(matrix: Matrix, options: Options, clock: Clock, links: Links, start: Floats | None) -> Solution:
    """Solve with fractions allowed, round that plan, and search only if a gap remains."""
    is_small = matrix.integer.sum() <= SMALL
    relaxed_options = options
    if is_small:
        relaxed_options = replace(options, solver="highs")  # not worth starting a process
    relaxed = _solve_linear(matrix.relaxed, relaxed_options, clock)

    if relaxed.outcome == Outcome.UNBOUNDED:
        # Then the model itself is unbounded too, if whole numbers allow any plan.
        any_plan = _solve_whole(_without_objective(matrix), options, clock, links, None)
        if any_plan.x is None:
            return any_plan
        return relaxed
    if relaxed.x is None:
        return relaxed

    search = _Search(matrix, links, options, clock, relaxed)
    search.offer(start)
    if start is None or not (is_small and options.is_repeat):
        search.offer(rounded_plan(matrix, links, relaxed.x, clock, may_dive=not is_small))
    if is_small and options.is_repeat and not search.is_close:
        search.run_repeat()
    elif is_small and not options.is_repeat and not search.is_exact:
        search.run_small()
    elif not search.is_close:
        search.run_large()
    return search.solution()


class _Search:
    """A whole-number search: the best plan that has been verified, and the best bound that has been proven."""

    def __init__(self, matrix: Matrix, links: Links, options: Options, clock: Clock, relaxed: Solution) -> None:
        self._matrix = matrix
        self._links = links
        self._options = options
        self._clock = clock
        self._relaxed = relaxed
        self._x: Floats | None = None  # the best plan so far
        self._value = -np.inf  # its objective
        self._bound = relaxed.bound  # minus infinity once it is proven that there is no plan

    @property
    def is_exact(self) -> bool:
        """Whether the plan is proven to be the very best."""
        return self._x is not None and gap_between(self._value, self._bound) == 0

    @property
    def is_close(self) -> bool:
        """Whether the plan is proven to be within the gap that was asked for."""
        # A solver stops right at that gap, so rounding must not put its plan outside.
        allowed = self._options.gap * (1 + DUST)
        return self._x is not None and gap_between(self._value, self._bound) <= allowed

    def solution(self) -> Solution:
        """The answer as it stands."""
        if self._x is None:
            if self._bound == -np.inf:
                return Solution(Outcome.INFEASIBLE, relaxed=self._relaxed)
            return Solution(Outcome.NO_PLAN, relaxed=self._relaxed)
        outcome = Outcome.OPTIMAL if self.is_close else Outcome.FEASIBLE
        return Solution(outcome, self._x, max(self._bound, self._value), relaxed=self._relaxed)

    def offer(self, x: Floats | None) -> None:
        """Keep this verified plan if it beats the best so far by more than rounding."""
        if x is None:
            return
        value = self._matrix.objective(x)
        if self._x is None or value > self._value + ROUNDING + LAST_DIGITS * abs(self._value):
            self._x = x
            self._value = value
            if self._refutes(self._bound):
                self._bound = self._relaxed.bound

    def _offer_bound(self, bound: float) -> None:
        """Keep a solver's bound if it is the tightest so far, and no plan shows it to be wrong."""
        if not self._refutes(bound):
            self._bound = min(self._bound, bound)

    def _refutes(self, bound: float) -> bool:
        """Whether the plan in hand earns more than this bound says is possible, by more than a solver may be off."""
        return self._x is not None and gap_between(bound, self._value) > SOLVER_ERROR

    def run_repeat(self) -> None:
        """One solver at a time, with nothing but the proof. What CBC leaves open or calls infeasible goes to HiGHS."""
        gap = self._options.gap
        if self._options.solver == "cbc":
            briefly = self._clock.share(EXACT_TRY_SHARE, EXACT_TRY_SECONDS)
            with cbc.Run(self._matrix, briefly, gap, self._x, is_plain=True) as run:
                self._take(run.result(briefly))
        if not self.is_close:
            self._take_from_highs(highs.Session(self._matrix).prove(self._clock, gap, self._x))

    def run_small(self) -> None:
        """CBC has called feasible models infeasible and worse plans optimal, so HiGHS works beside it."""
        answers = self._ask_both_solvers()
        for found in answers:
            self._take(found)
        last_from_highs = answers[-1]
        if last_from_highs.outcome == Outcome.INFEASIBLE:
            self._offer_bound(-np.inf)
        elif not self.is_close and self._clock.left > cbc.GRACE:
            self._ask_highs()

    def _ask_both_solvers(self) -> list[Solution]:
        """CBC's answer, if CBC is the chosen solver, and then one or two from HiGHS, found in the meantime."""
        gap = self._options.gap
        with ExitStack() as stack:
            run = None
            if self._options.solver == "cbc":
                run = stack.enter_context(cbc.Run(self._matrix, self._clock, gap, self._x))

            def cbc_has_finished() -> bool:
                return run is not None and run.finished

            # The last fraction of the gap is usually free on a small problem: try for it briefly first.
            briefly = self._clock.share(EXACT_TRY_SHARE, EXACT_TRY_SECONDS)
            exact_try = highs.Session(self._matrix).search(briefly, 0.0, self._x)
            answers = [exact_try]
            wait_for_cbc = SECOND_OPINION_SECONDS
            if not exact_try.is_final:
                # Then the two race, and the first to finish ends the other.
                start = self._x if exact_try.x is None else exact_try.x
                answers.append(highs.Session(self._matrix).search(self._clock, gap, start, cbc_has_finished))
                wait_for_cbc = 0.0
            if run is not None:
                answers.insert(0, run.result(self._clock.share(at_most=wait_for_cbc)))
        return answers

    def run_large(self) -> None:
        """Improve the plan a small part at a time, which is quicker than a solver's search of the whole."""
        neighbourhoods = Neighbourhoods(self._matrix, self._links, self._relaxed)
        if self._options.solver == "cbc":
            self._improve_beside_cbc(neighbourhoods)
        else:
            self._improve_alone(neighbourhoods)
        # With less time than this, another search would only overshoot the limit.
        seconds_to_start = self._matrix.size / SIZE_PER_SECOND
        if not self.is_close and self._clock.left > seconds_to_start:
            self._ask_highs()

    def _improve_beside_cbc(self, neighbourhoods: Neighbourhoods) -> None:
        """CBC works on the proof in its own process while this one improves the plan."""
        clock = self._clock
        with cbc.Run(self._matrix, clock, self._options.gap, self._x) as run:
            while self._x is not None and clock.left and not self.is_close and not run.finished:
                self.offer(neighbourhoods.improve(self._x, clock))
            if not self.is_close:
                self._take(run.result(clock))

    def _improve_alone(self, neighbourhoods: Neighbourhoods) -> None:
        """Improve the plan while that pays, leaving time for HiGHS to work on the proof afterwards."""
        clock = self._clock.share(NEIGHBOURHOOD_SHARE)
        misses = 0
        while self._x is not None and clock.left and not self.is_close and misses < MAX_MISSES:
            before = self._value
            self.offer(neighbourhoods.improve(self._x, clock))
            if self._value > before:
                misses = 0
            else:
                misses += 1

    def _ask_highs(self) -> None:
        """Give HiGHS the whole model, the best plan and the rest of the time."""
        self._take_from_highs(highs.Session(self._matrix).search(self._clock, self._options.gap, self._x))

    def _take_from_highs(self, found: Solution) -> None:
        """Unlike CBC's, its word is taken that there is no plan."""
        if found.outcome == Outcome.INFEASIBLE:
            self._offer_bound(-np.inf)
        self._take(found)

    def _take(self, found: Solution) -> None:
        """Take a solver's answer, once its whole numbers are exact and the rest is solved again."""
        if found.x is None:
            return
        self.offer(settle(self._matrix, self._links, found.x))
        self._offer_bound(found.bound)
        if self.is_close or found.outcome != Outcome.OPTIMAL or not self._clock.left:
            return
        # The solver said "optimal", yet with exact whole numbers its plan falls short. Within its tolerance a
        # solver may take 0.0000001 for "no" and, times a big-M, still make thousands. Try both ways.
        column = _most_harmful_fraction(self._matrix, found.x)
        if column is not None:
            self._branch(column, float(found.x[column]))

    def _branch(self, column: int, level: float) -> None:
        """Solve twice: with the column at most the whole number below this level, and at least the one above.

        Every plan lies on one side or the other, so the higher of the two bounds holds for all.
        """
        lower = self._matrix.lower[column]
        upper = self._matrix.upper[column]
        # The level may be a hair outside its bounds, and neither side may be empty.
        below = min(max(np.floor(level), lower), upper - 1)
        bounds = []
        for side_lower, side_upper in ((lower, below), (below + 1, upper)):
            side = self._matrix.with_bounds(np.array([column]), side_lower, side_upper)
            found = solve(side, self._options, self._clock, self._links)
            self.offer(found.x)
            if found.outcome == Outcome.INFEASIBLE:
                bounds.append(-np.inf)
            else:
                bounds.append(found.bound)
        self._offer_bound(max(bounds))


def _most_harmful_fraction(matrix: Matrix, x: Floats) -> int | None:
    """The whole-number column whose distance from a whole number, times its largest coefficient, is greatest."""
    can_branch = matrix.integer & (matrix.lower < matrix.upper)
    fraction = np.where(can_branch, np.abs(x - np.round(x)), 0.0)
    largest_coefficient = np.abs(matrix.cost)
    np.maximum.at(largest_coefficient, matrix.column, np.abs(matrix.value))
    column = int(np.argmax(fraction * largest_coefficient))
    if fraction[column] > 0:
        return column
    return None
