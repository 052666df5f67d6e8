"""Profit against one capacity: a concave broken line, traced by intersecting its tangents."""

import itertools
from collections import deque
from dataclasses import dataclass

import numpy as np

from mixsheet.analysis.explanation import Curve, Segment, ShadowPrices
from mixsheet.common.arrays import Floats
from mixsheet.i18n import _
from mixsheet.solvers.highs import solve_from
from mixsheet.solvers.matrix import Matrix, Solution
from mixsheet.solvers.model import NONE, Model
from mixsheet.solvers.options import Clock
from mixsheet.solvers.sifting import Sifter

MAX_CURVES = 3
MAX_SOLVES = 80
MAX_ROWS = 10_000  # with more, one solve takes longer than all the curves may
SECONDS = 2.0  # and a little more on a large model; what is not traced by then is left out
TRACED_BELOW = 20_000  # model size; a larger model is sampled near its capacity


@dataclass(frozen=True)
class _Point:
    capacity: float
    value: float
    slope: float


class _Tracer:
    def __init__(
        self, model: Model, matrix: Matrix, optimum: Solution, period: int, resource: int, clock: Clock
    ) -> None:
        self.model, self.matrix, self.period, self.resource = model, matrix, period, resource
        self.row = int(model.capacity_rows[period, resource])
        self._sifter, self._clock = Sifter(matrix, optimum, self.row), clock

    def at(self, capacity: float) -> _Point | None:
        found = self._sifter.solve(capacity, self._clock)
        return None if found.duals is None else _Point(capacity, found.bound, found.duals[self.row])

    def lowest(self, x: Floats) -> float:
        """The least capacity that still allows a plan."""
        return -solve_from(self.matrix.maximising(-self.matrix.coefficients(self.row)), x).bound

    def limits_at(self, capacity: float) -> tuple[list[str], list[str]]:
        """The other resources and rules that bind, and the products that stand at their Max sales."""
        model, problem = self.model, self.model.horizon.periods[self.period]
        found = self._sifter.solve(capacity, self._clock)
        if found.x is None or found.duals is None:
            return [], []
        rows = np.concatenate([model.capacity_rows[self.period], model.rule_rows[self.period]])
        names = problem.resources.names + tuple(rule.name for rule in problem.rules)
        binding = (rows != NONE) & (rows != self.row) & (np.abs(found.duals[rows]) > 1e-9)
        full = (found.x[model.sold[self.period]] >= problem.products.max_sales - 1e-7) & (
            problem.products.max_sales > 0
        )
        return [names[i] for i in np.flatnonzero(binding)], [problem.products.names[i] for i in np.flatnonzero(full)]

    def next_limits(self, capacity: float, holds_to: float, span: float) -> list[str]:
        """What starts to bind where the worth of this capacity changes."""
        now, then = self.limits_at((capacity + holds_to) / 2), self.limits_at(holds_to + 1e-6 * span)
        if not self._clock.left:
            return []
        binding, full = (sorted(set(after) - set(before)) for before, after in zip(now, then))
        return binding + [_("demand for {}", name) for name in full]

    def kinks(self, points: list[_Point]) -> tuple[list[_Point], bool]:
        open_pairs, solves = deque(itertools.pairwise(points)), 0
        while open_pairs and solves < MAX_SOLVES:
            left, right = open_pairs.popleft()
            if left.slope - right.slope <= 1e-9 * abs(left.slope):
                continue
            width = right.capacity - left.capacity
            step = (right.value - left.value - right.slope * width) / (left.slope - right.slope)
            if not 1e-9 * width < step < (1 - 1e-9) * width or (middle := self.at(left.capacity + step)) is None:
                continue
            solves += 1
            points.append(middle)
            if left.value + left.slope * step - middle.value > 1e-9 * (1 + abs(middle.value)):
                open_pairs += [(left, middle), (middle, right)]
        return _corners_only(sorted(points, key=lambda point: point.capacity)), not open_pairs and bool(
            self._clock.left
        )


def _corners_only(points: list[_Point]) -> list[_Point]:
    def slope(left: _Point, right: _Point) -> float:
        return (right.value - left.value) / (right.capacity - left.capacity)

    corners = points[:1]
    for point in points[1:]:
        if len(corners) > 1 and np.isclose(slope(*corners[-2:]), slope(corners[-1], point), rtol=1e-7, atol=1e-9):
            corners.pop()
        corners.append(point)
    return corners


def capacity_curves(
    model: Model, matrix: Matrix, optimum: Solution, worths: ShadowPrices, places: list[tuple[int, int]]
) -> list[Curve]:
    """For the first few of these periods and resources."""
    if np.count_nonzero(matrix.live) > MAX_ROWS:
        return []
    clock = Clock(SECONDS + matrix.size / 300_000)
    tracers = (_Tracer(model, matrix, optimum, *place, clock) for place in places[:MAX_CURVES] if clock.left)
    return [curve for tracer in tracers if (curve := _curve(tracer, optimum, worths)).stretches]


def _curve(tracer: _Tracer, optimum: Solution, worths: ShadowPrices) -> Curve:
    matrix, period, resource = tracer.matrix, tracer.period, tracer.resource
    capacity, holds_to = worths.limit[period, resource], worths.up_to[period, resource]
    span = abs(capacity) or (holds_to if 0 < holds_to < np.inf else 1.0)
    traced, complete = matrix.size < TRACED_BELOW, False
    if traced:
        ends = [max(tracer.lowest(optimum.values), capacity - span), capacity, capacity + span]
        if np.isfinite(holds_to):
            ends[-1] = max(ends[-1], holds_to + span / 4)
    else:
        ends = [capacity + span * share for share in (-0.2, -0.1, 0.0, 0.1, 0.2)]
    ends = [end for end, after in zip(ends, [*ends[1:], np.inf]) if after - end > 1e-9 * span]
    # The limits just beyond the range are read first, while the solver still stands near the plan.
    next_limits = tracer.next_limits(capacity, holds_to, span) if np.isfinite(holds_to) else []
    today, more = tracer.at(capacity), tracer.at(1.1 * capacity)
    points = [point for end in reversed(ends) if (point := today if end == capacity else tracer.at(end))][::-1]
    if traced:
        points, complete = tracer.kinks(points)
    stretches = []
    for left, right in itertools.pairwise(points):
        binding = tracer.limits_at((left.capacity + right.capacity) / 2)[0] if complete else []
        stretches.append(Segment(left.capacity, right.capacity, left.value, right.value, tuple(binding)))
    tenth_more = more.value - today.value if today and more and capacity > 0 else None
    return Curve(period, resource, tuple(stretches), complete, tuple(next_limits), tenth_more)
