"""Looks for other plans that are exactly as good."""

from dataclasses import replace

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import DUST
from mixsheet.network.activities import QUANTITIES
from mixsheet.network.plan import CHAIN_KINDS
from mixsheet.problem.choices import Objective
from mixsheet.solvers import search
from mixsheet.solvers.highs import solve_from
from mixsheet.solvers.matrix import Matrix
from mixsheet.solvers.optimise import Optimum
from mixsheet.solvers.options import Clock, Options
from mixsheet.solvers.ties import at_least_as_good, optimal_face

MAX_WHOLE_NUMBERS = 60  # with more decisions of that kind, ties are not looked for
SEARCH_SECONDS = 0.5
LINEAR_SECONDS = 1.0
REACH = 1000  # units beyond twice the plan's; without an end, an endless tie would give no plan to compare
SMALLEST_MOVE = 0.001  # units


def tied_products(optimum: Optimum, may_tie: bool) -> tuple[str, ...]:
    """The products whose quantity differs in such a plan. `may_tie` is false where the basis rules one out."""
    equals = _equally_good(optimum, may_tie)
    if equals is None:
        return ()
    model = optimum.model
    x = optimum.solution.values
    equals = replace(equals, upper=np.minimum(equals.upper, 2 * x + REACH))
    # Any other plan is almost surely further along a random direction, or less far. So two solves will do.
    direction = np.zeros(model.matrix.width)
    for columns in (model.sold, model.made):
        direction[columns] = np.random.default_rng(0).uniform(1, 2, columns.shape)
    in_chain = model.of_kinds(*CHAIN_KINDS)
    direction[in_chain] = np.random.default_rng(1).uniform(1, 2, np.count_nonzero(in_chain))

    moves = np.zeros(model.matrix.width, dtype=bool)
    for aim in (direction, -direction):
        other = _furthest(optimum, equals.maximising(aim))
        if other is not None:
            moves |= np.abs(other - x) > SMALLEST_MOVE + DUST * np.abs(x)
    is_tied = model.products_with(moves, *QUANTITIES)
    return tuple(model.horizon.base.products.names[product] for product in np.flatnonzero(is_tied))


def _equally_good(optimum: Optimum, may_tie: bool) -> Matrix | None:
    """The model cut down to the plans that match the optimum on the objective and on profit."""
    matrix = optimum.matrix_for_ties
    solution = optimum.solution
    if optimum.has_whole_numbers:
        if matrix.integer.sum() > MAX_WHOLE_NUMBERS or optimum.gap:
            return None
        equals = at_least_as_good(matrix, solution.values)
    elif may_tie and solution.duals is not None:
        equals = optimal_face(matrix, solution.values, solution.duals)
    else:
        return None
    if optimum.model.horizon.base.settings.objective == Objective.PROFIT:
        return equals
    return at_least_as_good(equals.maximising(optimum.model.profit), solution.values)


def _furthest(optimum: Optimum, matrix: Matrix) -> Floats | None:
    x = optimum.solution.values
    if optimum.has_whole_numbers:
        return search.solve(matrix, Options("highs"), Clock(SEARCH_SECONDS), optimum.model.links, x).x
    return solve_from(matrix, x, Clock(LINEAR_SECONDS)).x
