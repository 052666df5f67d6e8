"""The best plan of a network, audited."""

from dataclasses import dataclass

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import DUST, ROUNDING
from mixsheet.i18n import _, number
from mixsheet.messages import SolverError
from mixsheet.network.account import Account
from mixsheet.network.activities import Activity
from mixsheet.network.audit import Check, audit, passes
from mixsheet.network.evaluate import evaluate
from mixsheet.network.families.prices import overstated_revenue
from mixsheet.network.network import Network
from mixsheet.solvers import search
from mixsheet.solvers.big_m import complete_model
from mixsheet.solvers.curved_search import solve_curved
from mixsheet.solvers.matrix import Matrix, Outcome, Solution
from mixsheet.solvers.model import Model
from mixsheet.solvers.objectives import best_solution
from mixsheet.solvers.options import Options

# What the dust of a few quantities may be worth.
MONEY_DUST = 10 * DUST
# A whole-number search gives its bound to six digits, so that may be off by this share.
BOUND_ERROR = DUST


class InfeasiblePlan(SolverError):
    """The solver's plan breaks limits. The caller puts the checks into words."""

    def __init__(self, checks: list[Check]) -> None:
        super().__init__(checks)
        self.checks = checks


@dataclass(frozen=True, eq=False)
class Optimum:
    """A model, what the solver made of it, and the audited plan if there is one."""

    model: Model
    solution: Solution
    account: Account | None

    @property
    def matrix(self) -> Matrix:
        return self.model.matrix

    @property
    def outcome(self) -> Outcome:
        return self.solution.outcome

    @property
    def has_whole_numbers(self) -> bool:
        """Whether the model has whole units or yes/no choices."""
        return bool(self.matrix.integer.any())

    @property
    def is_curved(self) -> bool:
        """Whether the model has revenue curves, whose pieces are exact only near this plan."""
        return bool(self.model.network.pieces)

    @property
    def matrix_for_ties(self) -> Matrix:
        """The model in which to look for plans that are as good. Sales stay where they are on each parabola.

        Tangents would make plans seem to tie that do not.
        """
        if not self.is_curved:
            return self.matrix
        model = self.model
        parts = [
            model.columns(Activity.SELL_ON_CURVE, period)[~np.isnan(pieces.touch)]
            for period, pieces in model.network.pieces.items()
        ]
        columns = np.concatenate(parts)
        levels = self.solution.values[columns]
        return self.matrix.with_bounds(columns, levels, levels)

    @property
    def doubt(self) -> float:
        """How much more than this plan's objective the best plan may reach. 0 once it is proven to be the best."""
        if self.account is None or self.gap is None:
            return np.inf
        if not self.gap:
            return 0.0
        return self.solution.bound - self.account.objective

    @property
    def gap(self) -> float | None:
        """The proven distance from the best possible, as a share; None where nothing is proven."""
        if self.account is None or self.solution.bound == np.inf:
            return None
        if not self.has_whole_numbers and not self.is_curved:
            return 0.0
        return search.gap_between(self.account.objective, self.solution.bound)


def optimise(network: Network, options: Options, start: Floats | None = None) -> Optimum:
    """`start` is the solution of a like problem, such as the base's when solving a scenario."""
    model = complete_model(network)
    has_whole_numbers = bool(model.matrix.integer.any())
    clock = options.clock(has_whole_numbers)
    if network.pieces:
        found = solve_curved(model, options, clock)
        return audited(found.model, found.solution)
    return audited(model, best_solution(model, options, clock, start))


def audited(model: Model, solution: Solution) -> Optimum:
    """Prices and checks the solver's plan without the solver. Raises SolverError if the two disagree."""
    if solution.x is None:
        return Optimum(model, solution, None)
    account = evaluate(model.network, model.plan(solution.x))
    checks = audit(account)
    if not passes(checks):
        raise InfeasiblePlan(checks)

    matrix = model.matrix
    claimed = matrix.objective(solution.x)
    priced = account.objective
    turnover = float(np.abs(matrix.cost) @ np.abs(solution.x)) + abs(matrix.offset)
    room = MONEY_DUST + ROUNDING * turnover
    # A plan short of the best may pay for an idle choice that the arithmetic leaves out, so it may earn more than
    # is claimed. It can never earn more than the proven bound.
    highest = solution.bound + room
    if matrix.integer.any():
        highest += BOUND_ERROR * abs(priced)
    lowest = claimed - room - overstated_revenue(model.network, solution.x[model.layout.column_of])
    if not lowest <= priced <= highest:
        reason = _(
            "the solver counts {claimed}, the arithmetic {priced}", claimed=number(claimed), priced=number(priced)
        )
        raise failed_audit(reason)
    return Optimum(model, solution, account)


def failed_audit(reason: str) -> SolverError:
    """The error for a solver's plan that arithmetic does not bear out."""
    return SolverError(_("The solver's plan failed the audit: {reason}.", reason=reason))
