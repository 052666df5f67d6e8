"""The feasible region of a programme in two variables, as a polygon."""

from collections.abc import Sequence

import numpy as np

from mixsheet.analysis.simplex.programme import Inequality
from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import ROUNDING
from mixsheet.problem.choices import Direction


def feasible_corners(inequalities: Sequence[Inequality], right: float, top: float) -> list[tuple[float, float]]:
    """The corners, in order, of the part of the rectangle from (0, 0) to (right, top) where all of these hold."""
    corners = [np.array(point, dtype=float) for point in ((0, 0), (right, 0), (right, top), (0, top))]
    for inequality in inequalities:
        terms = np.array(inequality.terms)
        if inequality.direction != Direction.AT_LEAST:
            corners = _clipped(corners, terms, inequality.bound)
        if inequality.direction != Direction.AT_MOST:
            corners = _clipped(corners, -terms, -inequality.bound)
    return [(float(x), float(y)) for x, y in corners]


def _clipped(corners: list[Floats], terms: Floats, ceiling: float) -> list[Floats]:
    """The part of a polygon where terms · point ≤ ceiling, by Sutherland and Hodgman's method."""
    # The allowance leaves an equation a thin strip, which still has corners.
    allowance = ROUNDING * (1 + abs(ceiling))
    excess = [terms @ corner - ceiling - allowance for corner in corners]
    clipped = []
    for here, corner in enumerate(corners):
        there = (here + 1) % len(corners)
        if excess[here] <= 0:
            clipped.append(corner)
        edge_crosses = excess[here] * excess[there] < 0
        if edge_crosses:
            clipped.append(corner + (corners[there] - corner) * excess[here] / (excess[here] - excess[there]))
    return clipped
