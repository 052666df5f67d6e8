"""Solves a problem again with some of its input changed, with every choice free, for as long as a budget lasts."""

from dataclasses import replace

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.common.defaults import GAP, TIME_LIMIT
from mixsheet.common.tolerances import DUST, ROUNDING
from mixsheet.messages import InputError, SolverError
from mixsheet.network.account import Account
from mixsheet.network.compile import compile_network
from mixsheet.network.network import Network
from mixsheet.problem import Change, Edit, Horizon, Target
from mixsheet.problem.changes import apply
from mixsheet.problem.choices import How
from mixsheet.solvers import search
from mixsheet.solvers.matrix import Matrix, Outcome
from mixsheet.solvers.model import Model
from mixsheet.solvers.optimise import Optimum, optimise
from mixsheet.solvers.options import Clock, Options

FEW_PRODUCTS = 60  # up to here every figure is worked out, unless the time limit ends first
# A longer range gets a number of solves, so that its report is the same on any machine unless SECONDS runs out.
LINEAR_WORK = 300_000  # solves times model size
WHOLE_WORK = 45_000
OVERHEAD = 500  # a solve's own cost, in the same measure
MIN_SOLVES = 2
SECONDS = 3.0

MAX_DOUBT = 0.05  # the share of a gain by which it may be off, where the plans are not proven to be the very best
DECIMALS = 8  # of a gain; the rest are the solver's rounding


class Unproven(Exception):
    """The budget is spent, or a solve ended without a proof. The figure that needed it stays blank."""


class Resolver:
    """Solves variants of the problem of one optimum."""

    def __init__(self, optimum: Optimum, options: Options) -> None:
        assert optimum.account is not None
        self.optimum = optimum
        self.account = optimum.account
        self.horizon = optimum.model.horizon
        self.moved_stock = False  # whether some gain came with another change in stock than the plan's

        seconds = options.time_limit or TIME_LIMIT
        self._solves_left = np.inf
        if len(self.horizon.base.products) > FEW_PRODUCTS or not self.is_exact:
            work = WHOLE_WORK if optimum.has_whole_numbers else LINEAR_WORK
            self._solves_left = max(work // (optimum.matrix.size + OVERHEAD), MIN_SOLVES)
            seconds = min(seconds, SECONDS)
        self._clock = Clock(seconds)

    @property
    def is_exact(self) -> bool:
        """Whether the plan is proven to be the very best. A range or a reason means nothing otherwise."""
        return self.optimum.doubt == 0

    @property
    def is_spent(self) -> bool:
        """Whether the budget allows no more solves."""
        return self._solves_left <= 0 or not self._clock.left

    def edited(self, edit: Edit, period: int | None = None) -> Horizon:
        """The problem after an edit in one period, or in all of them."""
        periods = list(self.horizon.periods)
        for at, problem in enumerate(periods):
            if period in (None, at):
                periods[at] = apply(problem, [edit])
        return replace(self.horizon, periods=tuple(periods))

    def solve(self, network: Network) -> Optimum:
        """The optimum of a variant, or the proof that it has none. Raises Unproven."""
        options = self._next_solve()
        try:
            found = optimise(network, options, self.optimum.solution.x)
        except (InputError, SolverError):  # a choice lost its bound, or the numbers grew too far apart
            raise Unproven from None
        if not found.solution.is_final:
            raise Unproven
        return found

    def solve_matrix(self, model: Model, matrix: Matrix) -> Floats | None:
        """The best values for a model under another objective; None if it has no best. Raises Unproven."""
        options = self._next_solve()
        try:
            found = search.solve(matrix, options, self._clock, model.links)
        except SolverError:
            raise Unproven from None
        if not found.is_final:
            raise Unproven
        return found.x

    def can_tell(self, gain: float) -> bool:
        """Whether a gain of about this size would stand out from the doubt about the plan itself."""
        return self.is_exact or self.optimum.doubt <= MAX_DOUBT * abs(gain)

    def gain(self, edit: Edit, period: int | None = None) -> float:
        """What the objective gains by an edit: minus infinity if no plan is left, and NaN if that is not proven."""
        if self.is_spent:
            return np.nan
        try:
            found = self.solve(compile_network(self.edited(edit, period)))
        except Unproven:
            return np.nan
        if found.outcome == Outcome.INFEASIBLE:
            return -np.inf
        if found.account is None:
            return np.nan
        gain = found.account.objective - self.account.objective
        if max(found.doubt, self.optimum.doubt) > MAX_DOUBT * abs(gain):
            return np.nan
        if abs(found.account.stock_change - self.account.stock_change) > rounding_of(self.account):
            self.moved_stock = True
        if abs(gain) <= rounding_of(self.account):
            return 0.0
        return round(gain, DECIMALS)

    def _next_solve(self) -> Options:
        if self.is_spent:
            raise Unproven
        self._solves_left -= 1
        gap = 0.0
        if not self.is_exact:
            gap = max(self.optimum.gap or 0.0, GAP)
        return Options("highs", time_limit=max(self._clock.left, DUST), gap=gap, is_repeat=True)


def edit_of(table: Target, field: str, target: int, how: How, value: float) -> Edit:
    """A change to one cell, as a row of Scenarios would make it."""
    return Edit(Change("", table, field, np.array([target]), how), value)


def rounding_of(account: Account) -> float:
    """By how much two solves of one problem may differ in money."""
    turnover = float(np.abs(account.contribution).sum()) + abs(account.objective)
    return DUST + ROUNDING * turnover
