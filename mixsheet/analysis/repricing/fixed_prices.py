"""Solves problems whose prices are fixed, one after another, within a budget of work and time."""

from mixsheet.analysis.repricing.figures import Missing
from mixsheet.analysis.sensitivity.budget import FEW_PRODUCTS, OVERHEAD
from mixsheet.common.defaults import GAP, TIME_LIMIT
from mixsheet.common.tolerances import HALF_CENT
from mixsheet.messages import InputError, SolverError
from mixsheet.network.account import Account
from mixsheet.network.compile import compile_network
from mixsheet.problem import Horizon
from mixsheet.problem.choices import Objective
from mixsheet.solvers.matrix import Outcome
from mixsheet.solvers.optimise import Optimum, audited, optimise
from mixsheet.solvers.options import Clock, Options
from mixsheet.solvers.replanner import Replanner
from mixsheet.solvers.search import SMALL

# What the curves may take, in solves times model size, so that a report is the same on any machine.
LINEAR_WORK = 2_500_000
WHOLE_WORK = 100_000
# Only a search for whole numbers runs against the clock: all of them together, and each on its own.
SECONDS_IF_SMALL = 20.0
SECONDS_IF_LARGE = 6.0
SECONDS_IF_CUT_SHORT = 12.0  # where the plan itself ran out of time
SHARE_OF_ONE_SEARCH = 0.4  # of the time that is left


class FixedPriceSolver:
    """For variants of one plan's problem."""

    def __init__(self, optimum: Optimum, options: Options) -> None:
        assert optimum.account is not None
        self._replanner = Replanner(options)
        self._plan = optimum.account
        model = self._replanner.model_of(self._plan.network)
        whole_numbers = int(model.matrix.integer.sum())
        is_small = len(model.horizon.base.products) <= FEW_PRODUCTS and whole_numbers <= SMALL

        self._has_whole_numbers = whole_numbers > 0
        self._start = model.values(self._plan.levels)
        self._gap = max(options.gap, GAP)
        seconds = SECONDS_IF_LARGE
        # A plan that could not be proven the very best is too hard to solve again exactly.
        if is_small and optimum.doubt <= HALF_CENT:
            self._gap = 0.0
            seconds = SECONDS_IF_SMALL
        is_cut_short = self._has_whole_numbers and optimum.outcome == Outcome.FEASIBLE
        if is_cut_short:
            seconds = SECONDS_IF_CUT_SHORT
        self._clock = Clock(min(seconds, options.time_limit or TIME_LIMIT))
        work = LINEAR_WORK
        if self._has_whole_numbers and not is_small:
            work = WHOLE_WORK
        # Its gap would drown the shape of a curve.
        if is_cut_short:
            work = 0
        self.solves_for_curves = work // (model.matrix.size + OVERHEAD)

    def solve(self, horizon: Horizon) -> Optimum | Missing:
        """An optimum that has an audited plan, though perhaps with a gap; or why there is none."""
        try:
            found = self._optimum_of(horizon)
        except (InputError, SolverError):  # a choice lost its bound, or the numbers grew too far apart
            return Missing.UNPROVEN
        if found is None:
            return Missing.UNPROVEN
        if found.outcome == Outcome.INFEASIBLE:
            return Missing.NO_PLAN
        if found.gap is None:
            return Missing.UNPROVEN
        return found

    def _optimum_of(self, horizon: Horizon) -> Optimum | None:
        """None once time is up."""
        network = compile_network(horizon)
        if self._has_whole_numbers:
            seconds = self._clock.left * SHARE_OF_ONE_SEARCH
            if not seconds:
                return None
            return optimise(network, Options("highs", seconds, self._gap, is_repeat=True), self._start)
        if horizon.base.settings.objective != Objective.PROFIT:
            # Profit must then settle ties, which takes a second solve.
            return optimise(network, Options("highs", is_repeat=True), self._start)
        model = self._replanner.model_of(network)
        return audited(model, self._replanner.solve(model.matrix, model.links))


def account_of(optimum: Optimum) -> Account:
    """For an optimum that is known to have a plan."""
    assert optimum.account is not None
    return optimum.account
