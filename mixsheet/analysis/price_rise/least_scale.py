"""Answers a Question: with whole numbers by a search, and without them in the few columns that can move."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mixsheet.analysis.price_rise.question import Question
from mixsheet.analysis.sensitivity.budget import Unproven
from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.common.tolerances import DUST, ROUNDING
from mixsheet.solvers import search
from mixsheet.solvers.highs import Session
from mixsheet.solvers.matrix import Links, Matrix, Outcome, Solution
from mixsheet.solvers.options import Clock, Options

# Each round frees the columns that are nearest to gaining by a move: this many, and more for each row.
NEAREST = 300
NEAREST_PER_ROW = 2
MAX_ROUNDS = 4  # after this many, all are freed
LARGEST_WHOLE = 200_000  # the size of a model; a larger one takes too long with all its columns free
SAME_SCALE = 1e-5  # scales that are nearer may differ only by what a solver forgives


class LeastScale(NamedTuple):
    """The share of the plan's sales that must be kept."""

    scale: float  # NaN if not even all of them earn the profit
    is_stopped_by_limit: bool = False
    leaves_unsold: bool = False  # the scale would be higher if all that is made had to be sold


NEVER_PAYS = LeastScale(np.nan)


def searched(question: Question, links: Links, x: Floats, clock: Clock) -> LeastScale:
    """The answer with every choice free. `x` is the plan. Raises Unproven if time runs out."""
    matrix = question.least_scale_model()
    found = _search(matrix, links, np.append(question.start_from(x), 1.0), clock)
    if found.x is None:
        return NEVER_PAYS

    scale = float(found.x[-1])
    leaves_unsold = False
    if _has_unsold(question, found):
        all_sold = question.with_all_sold().least_scale_model()
        leaves_unsold = not _has_plan_within(scale + SAME_SCALE, all_sold, links, clock)
    if _loses_all(found):
        return LeastScale(0.0, leaves_unsold=leaves_unsold)
    at_any_profit = matrix.with_row_bounds(np.array([matrix.height - 1]), -np.inf, np.inf)
    is_stopped_by_limit = not _has_plan_within(max(scale - SAME_SCALE, 0.0), at_any_profit, links, clock)
    return LeastScale(scale, is_stopped_by_limit, leaves_unsold)


def _has_plan_within(scale: float, matrix: Matrix, links: Links, clock: Clock) -> bool:
    within = matrix.with_bounds(np.array([matrix.width - 1]), 0.0, scale)
    nothing = np.zeros(matrix.width)
    return _search(within.maximising(nothing), links, nothing, clock).x is not None


def _search(matrix: Matrix, links: Links, start: Floats, clock: Clock) -> Solution:
    can_start = len(start) == matrix.width and matrix.holds(start)
    options = Options("highs", gap=0.0, is_repeat=True)
    found = search.solve(matrix, options, clock, links, start if can_start else None)
    if not found.is_final:
        raise Unproven
    return found


class Sifting:
    """Answers linear questions about one optimum, by the method that `solvers.sifting` explains."""

    def __init__(self, matrix: Matrix, optimum: Solution) -> None:
        assert optimum.duals is not None
        self._x = optimum.values
        self._duals = optimum.duals
        is_between_bounds = (self._x > matrix.lower) & (self._x < matrix.upper)
        self._likely_to_move = is_between_bounds | _nearest_to_moving(matrix, matrix.reduced_costs(optimum.duals))
        self.work = 0  # the sizes of the parts that have been solved

    @property
    def first_width(self) -> int:
        """How many columns every part has at least."""
        return int(np.count_nonzero(self._likely_to_move))

    def least_scale(self, question: Question, own: Ints, clock: Clock) -> LeastScale:
        """`own` are the product's columns. Raises Unproven if it would take too long."""
        answer = self._sifted(question, own, clock)
        if not answer.leaves_unsold:
            return answer
        # Units that cost nothing to make may have been left unsold for no reason.
        all_sold = self._sifted(question.with_all_sold(), own, clock)
        return answer._replace(leaves_unsold=not all_sold.scale <= answer.scale + SAME_SCALE)

    def _sifted(self, question: Question, own: Ints, clock: Clock) -> LeastScale:
        matrix = question.matrix
        x = question.start_from(self._x)
        free = np.append(self._likely_to_move, np.ones(len(question.unsold), dtype=bool))
        free[own] = True
        for _round in range(MAX_ROUNDS):
            part, found = self._solve_part(question, free, clock)
            if free.all() or _loses_all(found):
                return _answer(part, found)
            if found.duals is None or not _profit_binds(found):
                # The held columns may be what stands in the way, and there are no duals in money to say which.
                break
            reduced_costs = matrix.reduced_costs(self._duals_in_money(matrix, free, found.duals))
            would_gain = ~free & _would_gain(matrix, x, reduced_costs)
            if not would_gain.any():
                return _answer(part, found)
            free |= would_gain | _nearest_to_moving(matrix, reduced_costs)
        if matrix.size > LARGEST_WHOLE:
            raise Unproven
        return _answer(*self._solve_part(question, np.ones(matrix.width, dtype=bool), clock))

    def _solve_part(self, question: Question, free: Flags, clock: Clock) -> tuple[Question, Solution]:
        """The question in the free columns alone, and its solution."""
        x = question.start_from(self._x)
        new_column = np.cumsum(free) - 1
        part = replace(
            question,
            matrix=question.matrix.part(free, x),
            sales=new_column[question.sales],
            unsold=new_column[question.unsold],
        )
        self.work += part.matrix.size
        found = _solve_from_plan(part, x[free], clock)
        if not found.is_final:
            raise Unproven
        return part, found

    def _duals_in_money(self, matrix: Matrix, free: Flags, of_part: Floats) -> Floats:
        """The part's duals are in scale, and that of its profit row converts them. The other rows keep theirs."""
        rows = np.flatnonzero(np.bincount(matrix.row[free[matrix.column]], minlength=matrix.height))
        duals = self._duals.copy()
        duals[rows] = of_part[: len(rows)] / -of_part[-1]
        return duals


def _solve_from_plan(question: Question, x: Floats, clock: Clock) -> Solution:
    """Starts as if the caps and profit held the plan where it is. Its shadow prices then fit, and few steps remain."""
    matrix = question.least_scale_model()
    # The caps stand in for the upper bounds, until the real matrix is loaded.
    eased = matrix.with_bounds(question.sales, 0.0, np.inf)
    start = np.append(x, 1 - DUST)
    profit_row = np.array([matrix.height - 1])
    session = Session(eased.with_row_bounds(profit_row, float(question.matrix.cost @ x), np.inf))
    session.start_at(start)
    session.load(matrix)
    return session.solve(clock)


def _answer(question: Question, found: Solution) -> LeastScale:
    if found.outcome != Outcome.OPTIMAL:
        return NEVER_PAYS
    leaves_unsold = _has_unsold(question, found)
    if _loses_all(found):
        return LeastScale(0.0, leaves_unsold=leaves_unsold)
    return LeastScale(float(found.values[-1]), not _profit_binds(found), leaves_unsold)


def _has_unsold(question: Question, found: Solution) -> bool:
    return bool((found.values[question.unsold] > DUST).any())


def _loses_all(found: Solution) -> bool:
    return found.x is not None and bool(found.x[-1] <= ROUNDING)


def _profit_binds(found: Solution) -> bool:
    """Whether asking for less profit would lower the scale."""
    return found.duals is not None and bool(found.duals[-1] < -ROUNDING)


def _would_gain(matrix: Matrix, x: Floats, reduced_costs: Floats) -> Flags:
    can_move = np.where(reduced_costs > 0, x < matrix.upper, x > matrix.lower)
    return can_move & (np.abs(reduced_costs) > DUST * (np.abs(matrix.cost) + ROUNDING))


def _nearest_to_moving(matrix: Matrix, reduced_costs: Floats) -> Flags:
    """Those whose reduced cost is 0, and the next nearest. A column that is fixed cannot move."""
    distance = np.abs(reduced_costs) / (np.abs(matrix.cost) + DUST)
    distance[matrix.lower == matrix.upper] = np.inf
    count = np.count_nonzero(distance <= DUST) + NEAREST + NEAREST_PER_ROW * matrix.height
    if count >= matrix.width:
        return np.ones(matrix.width, dtype=bool)
    return distance <= np.partition(distance, count)[count]
