"""The objective against one capacity: a concave broken line, traced by intersecting its tangents."""

from collections import deque
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mixsheet.analysis.sensitivity.figures import BindingLimits, Bottleneck, Curve, Segment, ShadowPrices
from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import DUST, ROUNDING, SOLVER_ERROR
from mixsheet.network.activities import Activity
from mixsheet.network.limits import LimitKind
from mixsheet.network.network import NONE
from mixsheet.solvers.highs import solve_from
from mixsheet.solvers.matrix import Matrix, Solution
from mixsheet.solvers.model import Model
from mixsheet.solvers.options import Clock
from mixsheet.solvers.sifting import Sifter

MAX_CURVES = 3
MAX_SOLVES = 80  # to find the kinks of one curve
MAX_ROWS = 10_000  # with more, one solve takes longer than all the curves may
SECONDS = 2.0  # what is not traced by then is left out
SIZE_PER_EXTRA_SECOND = 300_000
TRACED_BELOW = 20_000  # model size; a larger model is only sampled near its capacity
SAMPLED_AT = (-0.2, -0.1, 0.0, 0.1, 0.2)  # changes of the capacity, as shares of it


class _Point(NamedTuple):
    """The best objective at one capacity, and the shadow price there."""

    capacity: float
    value: float
    slope: float


def capacity_curves(
    model: Model, matrix: Matrix, optimum: Solution, prices: ShadowPrices, bottlenecks: list[Bottleneck]
) -> list[Curve]:
    """The curves of the first few bottlenecks. `matrix` is linear, and `optimum` is its solution."""
    if np.count_nonzero(matrix.live) > MAX_ROWS:
        return []
    clock = Clock(SECONDS + matrix.size / SIZE_PER_EXTRA_SECOND)
    curves = []
    for bottleneck in bottlenecks[:MAX_CURVES]:
        if not clock.left:
            break
        curve = _Tracer(model, matrix, optimum, prices, bottleneck, clock).curve()
        if curve.segments:
            curves.append(curve)
    return curves


class _Tracer:
    """Solves the model again and again, at other capacities of one resource."""

    def __init__(
        self, model: Model, matrix: Matrix, optimum: Solution, prices: ShadowPrices, at: Bottleneck, clock: Clock
    ) -> None:
        self._model = model
        self._matrix = matrix
        self._optimum = optimum
        self._bottleneck = at
        self._clock = clock
        self._row = int(model.capacity_rows[at])
        self._sifter = Sifter(matrix, optimum, self._row)
        self._today = prices.limit[at]
        self._holds_to = prices.up_to[at]
        self._span = _span(self._today, self._holds_to)

    def curve(self) -> Curve:
        is_traced = self._matrix.size < TRACED_BELOW
        capacities = self._first_capacities(is_traced)
        # What lies just beyond today's capacity is read first, while the solver still stands near the plan.
        next_limits = self._next_limits()
        today = self._point_at(self._today)

        points: list[_Point] = []
        for capacity in reversed(capacities):
            point = today if capacity == self._today else self._point_at(capacity)
            if point is not None:
                points.insert(0, point)
        has_every_kink = False
        if is_traced:
            points, has_every_kink = self._with_kinks(points)

        segments = []
        for left, right in pairwise(points):
            binding = BindingLimits()
            if has_every_kink:
                binding = self._limits_at((left.capacity + right.capacity) / 2)
            segments.append(Segment(left.capacity, right.capacity, left.value, right.value, binding.constraints))
        return Curve(*self._bottleneck, tuple(segments), has_every_kink, next_limits)

    def _first_capacities(self, is_traced: bool) -> list[float]:
        """Where the curve starts and ends, and today's capacity; or the capacities at which it is sampled."""
        if is_traced:
            start = max(self._lowest_with_a_plan(), self._today - self._span)
            end = self._today + self._span
            if np.isfinite(self._holds_to):
                end = max(end, self._holds_to + self._span / 4)
            capacities = [start, self._today, end]
        else:
            capacities = [self._today + self._span * share for share in SAMPLED_AT]
        pairs = pairwise([*capacities, np.inf])
        return [capacity for capacity, following in pairs if following - capacity > ROUNDING * self._span]

    def _lowest_with_a_plan(self) -> float:
        least_use = self._matrix.maximising(-self._matrix.coefficients(self._row))
        return -solve_from(least_use, self._optimum.values).bound

    def _point_at(self, capacity: float) -> _Point | None:
        found = self._sifter.solve(capacity, self._clock)
        if found.duals is None:
            return None
        return _Point(capacity, found.bound, found.duals[self._row])

    def _limits_at(self, capacity: float) -> BindingLimits:
        """What else binds in the same period, at this capacity."""
        found = self._sifter.solve(capacity, self._clock)
        if found.x is None or found.duals is None:
            return BindingLimits()
        model = self._model
        period = self._bottleneck.period
        problem = model.horizon.periods[period]
        rows = np.concatenate([model.capacity_rows[period], model.rule_rows[period]])
        row_names = problem.resources.names + tuple(rule.name for rule in problem.rules)
        binds = (rows != NONE) & (rows != self._row) & (np.abs(found.duals[rows]) > ROUNDING)
        constraints = tuple(row_names[at] for at in np.flatnonzero(binds))
        supplies = (
            (LimitKind.MAX_BUY, self._at_upper_bound(found.x, Activity.BUY, problem.products.names)),
            (LimitKind.MAX_UNITS, self._at_upper_bound(found.x, Activity.MAKE_BY_ROUTE, problem.routes.names)),
        )
        constraints += tuple(f"{name} ({kind.column.label})" for kind, names in supplies for name in names)
        demands = self._at_upper_bound(found.x, Activity.SELL, problem.products.names)
        demands += self._at_upper_bound(found.x, Activity.SELL_IN_MARKET, problem.markets.names)
        return BindingLimits(constraints, demands)

    def _at_upper_bound(self, x: Floats, kind: Activity, names: tuple[str, ...]) -> tuple[str, ...]:
        period = self._bottleneck.period
        activities = self._model.network.activities(kind, period)
        is_full = (x[self._model.columns(kind, period)] >= activities.upper - SOLVER_ERROR) & (activities.upper > 0)
        return tuple(names[row] for row in activities.row[is_full].tolist())

    def _next_limits(self) -> BindingLimits:
        """What starts to bind where today's shadow price ends."""
        if not np.isfinite(self._holds_to):
            return BindingLimits()
        before = self._limits_at((self._today + self._holds_to) / 2)
        after = self._limits_at(self._holds_to + DUST * self._span)
        if not self._clock.left:
            return BindingLimits()
        return BindingLimits(
            constraints=tuple(sorted(set(after.constraints) - set(before.constraints))),
            demands=tuple(sorted(set(after.demands) - set(before.demands))),
        )

    def _with_kinks(self, points: list[_Point]) -> tuple[list[_Point], bool]:
        """The corners of the curve between these points, and whether they are all of them.

        The tangents at two points cross above any kink between them. If the curve reaches that crossing, it is the
        only kink. If the curve passes under it, there are more on either side.
        """
        points = list(points)
        open_pairs = deque(pairwise(points))
        solves = 0
        while open_pairs and solves < MAX_SOLVES:
            left, right = open_pairs.popleft()
            step = _step_to_crossing(left, right)
            if step is None:
                continue
            middle = self._point_at(left.capacity + step)
            if middle is None:
                continue
            solves += 1
            points.append(middle)
            under_the_crossing = left.value + left.slope * step - middle.value
            if under_the_crossing > ROUNDING * (1 + abs(middle.value)):
                open_pairs += [(left, middle), (middle, right)]
        points.sort(key=lambda point: point.capacity)
        return _corners_only(points), not open_pairs and bool(self._clock.left)


def _span(capacity: float, holds_to: float) -> float:
    """How far the curve reaches on either side: by the capacity itself, unless that is 0."""
    if capacity:
        return abs(capacity)
    if 0 < holds_to < np.inf:
        return holds_to
    return 1.0


def _step_to_crossing(left: _Point, right: _Point) -> float | None:
    """How far beyond `left` the two tangents cross; None unless that is strictly between the points."""
    if left.slope - right.slope <= ROUNDING * abs(left.slope):
        return None
    width = right.capacity - left.capacity
    step = (right.value - left.value - right.slope * width) / (left.slope - right.slope)
    if ROUNDING * width < step < (1 - ROUNDING) * width:
        return step
    return None


def _corners_only(points: list[_Point]) -> list[_Point]:
    """Without the points that lie on a straight line between their neighbours."""

    def slope(left: _Point, right: _Point) -> float:
        return (right.value - left.value) / (right.capacity - left.capacity)

    corners = points[:1]
    for point in points[1:]:
        if len(corners) > 1:
            slope_before = slope(corners[-2], corners[-1])
            if np.isclose(slope_before, slope(corners[-1], point), rtol=SOLVER_ERROR, atol=ROUNDING):
                corners.pop()
        corners.append(point)
    return corners
