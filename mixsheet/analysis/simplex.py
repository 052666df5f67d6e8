"""The simplex method by hand, in exact fractions, for problems small enough to follow."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from mixsheet.common.arrays import Floats, blank_as
from mixsheet.i18n import _
from mixsheet.problem import Horizon, Problem, schema
from mixsheet.problem.choices import Direction

MAX_PRODUCTS = MAX_RESOURCES = 10
MAX_LINES = 30


@dataclass(frozen=True)
class Line:
    name: str
    terms: tuple[float, ...]
    direction: Direction
    limit: float


@dataclass(frozen=True)
class Programme:
    """A small model written out. `omits` is true where tiers, stock or whole-number decisions add to it."""

    names: tuple[str, ...]
    gains: tuple[float, ...]
    lines: tuple[Line, ...]
    omits: bool


@dataclass(frozen=True)
class Tableau:
    phase: int  # 1 looks for a first feasible plan, 2 improves it, 3 moves between plans that tie
    columns: tuple[str, ...]
    kinds: tuple[str, ...]  # product, spare or artificial
    basis: tuple[int, ...]
    rows: tuple[tuple[Fraction, ...], ...]  # each ends with its value
    gains: tuple[Fraction, ...]
    objective: Fraction
    pivot: tuple[int, int] | None

    @property
    def entering(self) -> str | None:
        return self.columns[self.pivot[1]] if self.pivot else None

    @property
    def leaving(self) -> str | None:
        return self.columns[self.basis[self.pivot[0]]] if self.pivot else None


def programme_of(horizon: Horizon, has_whole_numbers: bool) -> Programme | None:
    problem = horizon.base
    products, resources = problem.products, problem.resources
    if horizon.has_periods or len(products) > MAX_PRODUCTS or len(resources) > MAX_RESOURCES:
        return None
    buys = np.flatnonzero(~np.isnan(resources.extra_cost))
    names = products.names + tuple(_("Extra {}", resources.names[i]) for i in buys)
    extra_rate = (resources.extra_cost / blank_as(resources.extra_block, 1.0))[buys]
    lines = []

    def add(name: str, terms: Floats, direction: Direction, limit: float) -> None:
        if np.isfinite(limit):
            lines.append(Line(name, tuple(np.append(terms, np.zeros(len(names) - len(terms))) + 0.0), direction, limit))

    for i, name in enumerate(resources.names):
        add(name, np.append(problem.usage_of(i), -1.0 * (buys == i)), resources.direction[i], resources.available[i])
    for rule in problem.rules:
        if rule.measure != "products":
            add(rule.name, _rates(problem, rule.measure) * rule.weights, rule.direction, rule.limit)
    profit, unit = np.append(products.margin, -extra_rate), np.eye(len(names))
    if (floor := problem.settings.profit_floor) is not None:
        add(schema.SETTING["minimum_profit"].label, profit, Direction.AT_LEAST, floor + problem.settings.fixed_costs)
    for i, name in enumerate(products.names):
        add(
            f"{name} ({schema.PRODUCTS['min_sales'].label})",
            unit[i],
            Direction.AT_LEAST,
            products.min_sales[i] or np.nan,
        )
        add(f"{name} ({schema.PRODUCTS['max_sales'].label})", unit[i], Direction.AT_MOST, products.max_sales[i])
    for at, i in enumerate(buys.tolist(), len(products)):
        label = schema.RESOURCES["extra_capacity"].label
        add(f"{resources.names[i]} ({label})", unit[at], Direction.AT_MOST, resources.max_extra[i])
    objective = problem.settings.objective
    gains = profit if objective == "profit" else np.append(_rates(problem, objective), np.zeros(len(buys)))
    omits = has_whole_numbers or bool(problem.tiers) or bool(horizon.stocked.any())
    return Programme(names, tuple(gains), tuple(lines), omits) if len(lines) <= MAX_LINES else None


def _rates(problem: Problem, measure: str) -> Floats:
    products = problem.products
    return {"units": np.ones(len(products)), "revenue": blank_as(products.price, 0.0)}.get(measure, products.margin)


def fraction(value: float) -> Fraction:
    """The decimal that was typed, or the simple fraction that a formula such as =1/3 stands for."""
    decimal = Fraction(f"{value:.13g}")
    simple = decimal.limit_denominator(10_000)
    return simple if abs(simple - decimal) <= abs(decimal) / 10**12 else decimal


class _Table:
    def __init__(self, programme: Programme) -> None:
        self.columns, self.kinds = list(programme.names), ["product"] * len(programme.names)
        self.rows = [[fraction(term) for term in line.terms] for line in programme.lines]
        self.values, self.basis = [fraction(line.limit) for line in programme.lines], [0] * len(self.rows)
        self.shown: list[Tableau] = []
        needy = []
        for at, line in enumerate(programme.lines):
            flip = line.limit < 0 or (line.limit == 0 and line.direction == Direction.AT_LEAST)
            if flip:
                self.rows[at], self.values[at] = [-term for term in self.rows[at]], -self.values[at]
            is_ceiling = line.direction == (Direction.AT_LEAST if flip else Direction.AT_MOST)
            if line.direction != Direction.EXACTLY:
                self._add_column(at, line.name, "spare", 1 if is_ceiling else -1)
            if not is_ceiling:
                needy.append(at)
        for at in needy:
            self._add_column(at, programme.lines[at].name, "artificial", 1)
        self.aim = [fraction(gain) for gain in programme.gains] + [Fraction(0)] * (
            len(self.columns) - len(programme.gains)
        )

    def _add_column(self, at: int, name: str, kind: str, sign: int) -> None:
        for index, row in enumerate(self.rows):
            row.append(Fraction(sign * (index == at)))
        self.basis[at] = len(self.columns)
        self.columns.append(name)
        self.kinds.append(kind)

    def gains(self, aim: list[Fraction]) -> list[Fraction]:
        priced = [(aim[column], row) for column, row in zip(self.basis, self.rows) if aim[column]]
        return [gain - sum(weight * row[j] for weight, row in priced) for j, gain in enumerate(aim)]

    def show(self, phase: int, aim: list[Fraction], pivot: tuple[int, int] | None) -> None:
        rows = tuple((*row, value) for row, value in zip(self.rows, self.values))
        objective = sum((self.aim[column] * value for column, value in zip(self.basis, self.values)), Fraction(0))
        gains = tuple(self.gains(aim if phase == 1 else self.aim))
        self.shown.append(
            Tableau(phase, tuple(self.columns), tuple(self.kinds), tuple(self.basis), rows, gains, objective, pivot)
        )

    def climb(self, phase: int, aim: list[Fraction], allowed: list[int]) -> bool:
        seen, cautious = set(), False
        while True:
            gains = self.gains(aim)
            better = [j for j in allowed if gains[j] > 0]
            if not better:
                return True
            # The largest gain enters. Should that ever circle, Bland's rule takes over, which cannot.
            cautious |= frozenset(self.basis) in seen
            seen.add(frozenset(self.basis))
            column = better[0] if cautious else max(better, key=gains.__getitem__)
            # An artificial left at zero after phase 1 must not grow again.
            stuck = [
                i
                for i, j in enumerate(self.basis)
                if phase > 1 and self.kinds[j] == "artificial" and self.rows[i][column]
            ]
            blocking = stuck or [i for i, row in enumerate(self.rows) if row[column] > 0]
            if not blocking:
                return False
            at = min(blocking, key=lambda i: (self.values[i] / self.rows[i][column], self.basis[i] if cautious else i))
            self.show(phase, aim, (at, column))
            self._pivot(at, column)

    def _pivot(self, at: int, column: int) -> None:
        pivot = self.rows[at][column]
        self.rows[at], self.values[at] = [term / pivot for term in self.rows[at]], self.values[at] / pivot
        for i, row in enumerate(self.rows):
            if i != at and (factor := row[column]):
                self.rows[i] = [term - factor * own for term, own in zip(row, self.rows[at])]
                self.values[i] -= factor * self.values[at]
        self.basis[at] = column


def tableaus(programme: Programme, optimum: Floats) -> tuple[Tableau, ...]:
    """Every tableau from the empty plan to `optimum`; none if exact arithmetic does not end there."""
    if programme.omits or not programme.lines:
        return ()
    table = _Table(programme)
    real = [j for j, kind in enumerate(table.kinds) if kind != "artificial"]
    table.climb(1, [Fraction(-(kind == "artificial")) for kind in table.kinds], real)
    if not table.climb(2, table.aim, real):
        return ()
    spare = [
        abs(line.limit - np.dot(line.terms, optimum)) / (1 + abs(line.limit))
        for line in programme.lines
        if line.direction != Direction.EXACTLY
    ]
    nothing = [Fraction(-bool(level < 1e-9)) for level in [*optimum, *spare]]
    gains = table.gains(table.aim)
    table.climb(3, nothing + [Fraction(0)] * (len(gains) - len(nothing)), [j for j in real if gains[j] == 0])
    table.show(2, table.aim, None)
    reached = np.zeros(len(table.columns))
    reached[table.basis] = [float(value) for value in table.values]
    return tuple(table.shown) if np.allclose(reached[: len(optimum)], optimum, rtol=1e-7, atol=1e-7) else ()


def feasible_corners(programme: Programme, reach: tuple[float, float]) -> list[tuple[float, float]]:
    """The corners, in order, of a two-product feasible region cut off at `reach`."""
    corners = [np.array(point, dtype=float) for point in ((0, 0), (reach[0], 0), reach, (0, reach[1]))]
    for line in programme.lines:
        for sign in {Direction.AT_MOST: (1,), Direction.AT_LEAST: (-1,), Direction.EXACTLY: (1, -1)}[line.direction]:
            over = [
                sign * (np.dot(line.terms, corner) - line.limit) - 1e-9 * (1 + abs(line.limit)) for corner in corners
            ]
            cut = []
            for here, there, a, b in zip(corners, corners[1:] + corners[:1], over, over[1:] + over[:1]):
                cut += [here] * int(a <= 0) + ([here + (there - here) * a / (a - b)] if a * b < 0 else [])
            corners = cut
    return [(float(x), float(y)) for x, y in corners]
