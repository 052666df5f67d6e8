"""The best plan of a network, audited."""

from dataclasses import dataclass, replace

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import DUST, ROUNDING
from mixsheet.i18n import _, number
from mixsheet.messages import SolverError
from mixsheet.network.account import Account
from mixsheet.network.activities import Activity
from mixsheet.network.audit import Check, audit, passes
from mixsheet.network.evaluate import evaluate
from mixsheet.network.network import Network
from mixsheet.problem.choices import Objective
from mixsheet.solvers import search
from mixsheet.solvers.big_m import complete_model
from mixsheet.solvers.matrix import Matrix, Outcome, Solution
from mixsheet.solvers.model import Model
from mixsheet.solvers.options import Clock, Options
from mixsheet.solvers.ties import at_least_as_good, optimal_face

# Of the time allowed, where a second search must then settle ties by profit.
FIRST_SEARCH_SHARE = 0.7
# How many times as much as profit the objective weighs in that second search.
OBJECTIVE_WEIGHT = 100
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
        if not self.has_whole_numbers:
            return 0.0
        return search.gap_between(self.account.objective, self.solution.bound)


def optimise(network: Network, options: Options, start: Floats | None = None) -> Optimum:
    """`start` is the solution of a like problem, such as the base's when solving a scenario."""
    model = complete_model(network)
    has_whole_numbers = bool(model.matrix.integer.any())
    clock = options.clock(has_whole_numbers)
    if start is not None and not _can_start_at(model.matrix, start):
        start = None
    if network.horizon.base.settings.objective == Objective.PROFIT:
        return audited(model, search.solve(model.matrix, options, clock, model.links, start))

    solution = search.solve(model.matrix, options, clock.share(FIRST_SEARCH_SHARE), model.links, start)
    if solution.x is not None:
        solution = replace(solution, x=_most_profitable(model, solution, options, clock))
    return audited(model, solution)


def _can_start_at(matrix: Matrix, x: Floats) -> bool:
    """A linear solve can start anywhere. A whole-number search needs a plan that meets every limit."""
    if len(x) != matrix.width:
        return False
    whole = x[matrix.integer]
    if not len(whole):
        return True
    return bool((whole == whole.round()).all()) and matrix.holds(x)


def _most_profitable(model: Model, solution: Solution, options: Options, clock: Clock) -> Floats:
    """Among the plans that do as well on the objective, the one with the most profit."""
    x = solution.values
    matrix = model.matrix
    offset = -model.network.fixed_costs
    if solution.duals is None:
        # Among ties the objective is constant. Weighing it in anyway guides the search, and stops the solver from
        # trading the last digits of the objective for profit.
        selling = model.of_kinds(Activity.SELL, Activity.SELL_IN_MARKET)
        weight = OBJECTIVE_WEIGHT * (np.abs(model.profit[selling]).max() or 1.0) / (np.abs(matrix.cost).max() or 1.0)
        guided = model.profit + weight * matrix.cost
        by_profit = at_least_as_good(matrix, x).maximising(guided, offset - weight * float(matrix.cost @ x))
    else:
        by_profit = optimal_face(matrix, x, solution.duals).maximising(model.profit, offset)
    found = search.solve(by_profit, options, clock, model.links, x)
    if found.x is None:
        return x
    return found.x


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
    if not claimed - room <= priced <= highest:
        reason = _(
            "the solver counts {claimed}, the arithmetic {priced}", claimed=number(claimed), priced=number(priced)
        )
        raise failed_audit(reason)
    return Optimum(model, solution, account)


def failed_audit(reason: str) -> SolverError:
    """The error for a solver's plan that arithmetic does not bear out."""
    return SolverError(_("The solver's plan failed the audit: {reason}.", reason=reason))
