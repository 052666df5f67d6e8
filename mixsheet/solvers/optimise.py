"""The best plan of a horizon, audited."""

from dataclasses import dataclass, replace

import numpy as np

from mixsheet.analysis.mixes import EvaluatedPlan, appraise
from mixsheet.common.arrays import Floats
from mixsheet.i18n import _, number
from mixsheet.messages import SolverError
from mixsheet.problem import Horizon
from mixsheet.solvers import search
from mixsheet.solvers.big_m import complete
from mixsheet.solvers.matrix import Matrix, Solution
from mixsheet.solvers.model import Model
from mixsheet.solvers.options import Clock, Options


@dataclass(frozen=True, eq=False)
class Optimum:
    model: Model
    matrix: Matrix
    solution: Solution
    plan: EvaluatedPlan | None

    @property
    def status(self) -> str:
        return self.solution.outcome.name.lower()

    @property
    def has_whole_numbers(self) -> bool:
        return bool(self.matrix.integer.any())

    @property
    def gap(self) -> float | None:
        if self.plan is None or self.solution.bound == np.inf:
            return None
        return search.gap_between(self.plan.account.objective, self.solution.bound) if self.has_whole_numbers else 0.0


def optimise(horizon: Horizon, options: Options, start: Floats | None = None) -> Optimum:
    """`start` is a corner of a like linear problem, such as the base plan's when solving a scenario."""
    model, matrix = complete(horizon)
    whole_numbers, has_ties = bool(matrix.integer.any()), horizon.base.settings.objective != "profit"
    clock = options.clock(whole_numbers)
    if whole_numbers or (start is not None and len(start) != matrix.width):
        start = None
    solution = search.solve(matrix, options, clock.share(0.7 if has_ties else 1.0), model.links, start)
    if solution.x is not None and has_ties:
        solution = replace(solution, x=_most_profitable(model, matrix, solution, options, clock))
    return Optimum(model, matrix, solution, audited(model, matrix, solution))


def _most_profitable(model: Model, matrix: Matrix, solution: Solution, options: Options, clock: Clock) -> Floats:
    """Among the plans that do as well on the objective, the one with the most profit."""
    x = solution.values
    ties = optimal_face(matrix, x, solution.duals) if solution.duals is not None else at_least_as_good(matrix, x)
    found = search.solve(ties.maximising(model.profit, -model.fixed_costs), options, clock, model.links, x)
    return x if found.x is None else found.x


def at_least_as_good(matrix: Matrix, x: Floats) -> Matrix:
    level = float(matrix.cost @ x)
    return matrix.with_row(matrix.cost, level - 1e-13 * abs(level), np.inf)


def optimal_face(matrix: Matrix, x: Floats, duals: Floats) -> Matrix:
    """A linear model cut down to the plans that these duals prove optimal, x among them."""
    priced = matrix.value * duals[matrix.row]
    scale = np.abs(matrix.cost)
    np.maximum.at(scale, matrix.column, np.abs(priced))
    pinned = np.abs(matrix.reduced_costs(duals)) > 1e-9 * scale + 1e-12
    tight = np.zeros(matrix.height, dtype=bool)
    tight[matrix.row[np.abs(priced) > 1e-9 * scale[matrix.column] + 1e-12]] = True
    activity = matrix.activity(x)
    nearer = np.where(
        np.abs(activity - matrix.row_lower) < np.abs(activity - matrix.row_upper), matrix.row_lower, matrix.row_upper
    )
    tight &= np.isfinite(nearer)
    return matrix.with_bounds(pinned, x[pinned], x[pinned]).with_row_bounds(tight, nearer[tight], nearer[tight])


def audited(model: Model, matrix: Matrix, solution: Solution) -> EvaluatedPlan | None:
    if solution.x is None:
        return None
    plan = appraise(model.horizon, model.plan(solution.x))
    if not plan.feasible:
        raise SolverError(_("The solver's plan failed the audit: {}.", plan.breaches))
    claimed, priced = matrix.objective(solution.x), plan.account.objective
    room = 1e-5 + 1e-9 * float(np.abs(matrix.cost) @ np.abs(solution.x) + abs(matrix.offset))
    # A plan short of the best may pay for an idle choice that the arithmetic leaves out, so it may earn more.
    if not claimed - room <= priced <= solution.bound + room + 1e-6 * abs(priced) * matrix.integer.any():
        found = _("the solver counts {}, the arithmetic {}", number(claimed), number(priced))
        raise SolverError(_("The solver's plan failed the audit: {}.", found))
    return plan
