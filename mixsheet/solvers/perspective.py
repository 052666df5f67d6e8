"""Rows that keep a search from paying half a fixed cost for the best half of a revenue curve.

With fractions allowed, a product that is half carried could sell half its volume at a far higher price. That makes
the bound useless. Take the best average that a unit can bring in after the fixed cost. The first pieces of the curve
bring in more than that, and their excess adds up to just the fixed cost. So

    Σ excess of a piece × its level ≤ fixed cost × choice

holds in every real plan, and leaves nothing to gain from a fraction. It is a form of the perspective cut.
"""

from dataclasses import replace

import numpy as np

from mixsheet.common.arrays import Floats, Ints, divided, sum_by
from mixsheet.network.activities import Activity
from mixsheet.network.network import NONE
from mixsheet.network.revenue_curve import Pieces
from mixsheet.solvers.matrix import Matrix
from mixsheet.solvers.model import Model


def with_perspective_cuts(model: Model) -> Model:
    """The model with a cut for each demand line whose sales need a choice that costs money."""
    matrix = model.matrix
    for period in model.network.pieces:
        matrix = _with_cuts(matrix, model, period)
    return replace(model, matrix=matrix)


def _with_cuts(matrix: Matrix, model: Model, period: int) -> Matrix:
    problem = model.horizon.periods[period]
    lines = problem.pricing.lines
    product = problem.outlets.product[lines.outlet]
    choice = _dearest_choice(model, period)[product]
    is_cut = choice != NONE
    if not is_cut.any():
        return matrix

    # The lines of one product share its fixed cost.
    fixed_cost = np.where(is_cut, -model.profit[choice], 0.0) / np.bincount(product)[product]
    kept_share = 1 - problem.outlets.commission[lines.outlet]
    pieces = model.network.pieces[period]
    width = pieces.filled(lines.most_demand)
    best_average = _best_average(pieces, width, fixed_cost / kept_share)

    excess = np.maximum(pieces.slope - best_average[pieces.line], 0.0)
    total_excess = sum_by(pieces.line, width * excess, len(lines))
    is_cut &= total_excess > 0
    count = int(is_cut.sum())
    row_of_line = matrix.height + np.cumsum(is_cut) - 1
    counts = is_cut[pieces.line] & (excess != 0)
    columns = model.columns(Activity.SELL_ON_CURVE, period)
    return replace(
        matrix,
        row_lower=np.append(matrix.row_lower, np.full(count, -np.inf)),
        row_upper=np.append(matrix.row_upper, np.zeros(count)),
        row=np.concatenate([matrix.row, row_of_line[pieces.line[counts]], row_of_line[is_cut]]),
        column=np.concatenate([matrix.column, columns[counts], choice[is_cut]]),
        value=np.concatenate([matrix.value, excess[counts], -total_excess[is_cut]]),
    )


def _best_average(pieces: Pieces, width: Floats, fixed_cost: Floats) -> Floats:
    """By line, the most that a unit brings in on average after the fixed cost, at the end of any piece."""
    so_far = np.cumsum(pieces.slope * width)
    before_line = (so_far - pieces.slope * width)[np.diff(pieces.line, prepend=-1) != 0]
    revenue = so_far - before_line[pieces.line]
    best = np.full(len(fixed_cost), -np.inf)
    np.maximum.at(best, pieces.line, divided(revenue - fixed_cost[pieces.line], pieces.start + width, 0.0))
    return best


def _dearest_choice(model: Model, period: int) -> Ints:
    """By product, the column of the dearest choice without which it sells nothing; NONE if none costs money."""
    horizon = model.horizon
    problem = horizon.periods[period]
    roles = problem.roles
    sells_only_what_is_made = ~(horizon.stocked | roles.is_bought | roles.is_given_off | (problem.arrivals != 0))
    choice = np.full(len(problem.products), NONE)
    cost = np.zeros(len(problem.products))
    for kind in (Activity.CARRY, Activity.LIST):
        owner = model.network.activities(kind, period).owner
        columns = model.columns(kind, period)
        is_dearer = -model.profit[columns] > cost[owner]
        if kind == Activity.CARRY:
            is_dearer &= sells_only_what_is_made[owner]
        choice[owner[is_dearer]] = columns[is_dearer]
        cost[owner[is_dearer]] = -model.profit[columns[is_dearer]]
    return choice
