"""Answers a linear Question where too many columns could move for sifting to help, as in a long chain.

The best profit is a concave broken line in the scale. So its tangent at any scale reaches the plan's profit no later
than it does itself. Solving again where the tangent does is Newton's method, and each such solve takes few steps.
"""

import numpy as np

from mixsheet.analysis.price_rise.least_scale import LeastScale
from mixsheet.analysis.price_rise.question import Question
from mixsheet.analysis.sensitivity.budget import Unproven
from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import DUST, ROUNDING
from mixsheet.solvers.highs import Session
from mixsheet.solvers.options import Clock

MAX_STEPS = 12
FIRST_SCALE = 0.99  # at 1 the line may be flat, since a cap and Max sales then hold together


def by_newton(question: Question, x: Floats, duals: Floats, clock: Clock) -> LeastScale:
    """`x` and `duals` are the plan's. Raises Unproven if time runs out, or if a limit stops the loss."""
    matrix = question.profit_model()
    scale_column = matrix.width - 1
    session = Session(matrix)
    new_rows = np.zeros(matrix.height - len(duals))
    session.start_at(np.append(question.start_from(x), 1.0), np.append(duals, new_rows))
    scale = FIRST_SCALE
    for _step in range(MAX_STEPS):
        session.set_column(scale_column, scale, scale)
        found = session.solve(clock)
        if found.duals is None:
            raise Unproven
        surplus = found.bound - question.profit
        slope = float(matrix.reduced_costs(found.duals)[scale_column])
        leaves_unsold = bool((found.values[question.unsold] > DUST).any())
        if surplus >= 0 and scale == 0:
            return LeastScale(0.0, leaves_unsold=leaves_unsold)
        if slope <= ROUNDING and surplus < 0:
            break

        next_scale = 0.0
        if slope > ROUNDING:
            next_scale = min(max(scale - surplus / slope, 0.0), 1.0)
        if abs(surplus) <= DUST * slope:
            return LeastScale(next_scale, leaves_unsold=leaves_unsold)
        scale = next_scale
    raise Unproven
