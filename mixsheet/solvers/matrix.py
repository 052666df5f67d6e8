"""A linear model as arrays, always maximised: what the solvers are handed, and what analysis edits."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints, sum_by


@dataclass(frozen=True, eq=False)
class Matrix:
    cost: Floats
    lower: Floats
    upper: Floats
    integer: Flags
    row_lower: Floats
    row_upper: Floats
    row: Ints  # the entries, in any order
    column: Ints
    value: Floats
    offset: float = 0.0

    @property
    def width(self) -> int:
        return len(self.cost)

    @property
    def height(self) -> int:
        return len(self.row_lower)

    @property
    def size(self) -> int:
        return self.width + len(self.value)

    @property
    def live(self) -> Flags:
        """The rows that limit anything."""
        return np.isfinite(self.row_lower) | np.isfinite(self.row_upper)

    @cached_property
    def relaxed(self) -> "Matrix":
        return replace(self, integer=np.zeros(self.width, dtype=bool))

    def objective(self, x: Floats) -> float:
        return float(self.cost @ x) + self.offset

    def activity(self, x: Floats) -> Floats:
        return sum_by(self.row, self.value * x[self.column], self.height)

    def coefficients(self, row: int) -> Floats:
        entries = self.row == row
        return sum_by(self.column[entries], self.value[entries], self.width)

    def magnitude(self, x: Floats) -> Floats:
        return sum_by(self.row, np.abs(self.value * x[self.column]), self.height)

    def reduced_costs(self, duals: Floats) -> Floats:
        return self.cost - sum_by(self.column, self.value * duals[self.row], self.width)

    def holds(self, x: Floats) -> bool:
        """Whether x meets every row and bound, more strictly than the audit will ask."""
        activity, room = self.activity(x), 2e-7 + 1e-10 * self.magnitude(x)
        rows = (activity <= self.row_upper + room) & (activity >= self.row_lower - room)
        return bool(rows.all() and (x <= self.upper + 2e-7).all() and (x >= self.lower - 2e-7).all())

    def with_bounds(self, columns: Ints | Flags, lower: Floats | float, upper: Floats | float) -> "Matrix":
        lowers, uppers = self.lower.copy(), self.upper.copy()
        lowers[columns], uppers[columns] = lower, upper
        return replace(self, lower=lowers, upper=uppers)

    def with_row_bounds(self, rows: Ints | Flags, lower: Floats | float, upper: Floats | float) -> "Matrix":
        lowers, uppers = self.row_lower.copy(), self.row_upper.copy()
        lowers[rows], uppers[rows] = lower, upper
        return replace(self, row_lower=lowers, row_upper=uppers)

    def with_row(self, coefficients: Floats, lower: float, upper: float) -> "Matrix":
        columns = np.flatnonzero(coefficients)
        return replace(
            self,
            row_lower=np.append(self.row_lower, lower),
            row_upper=np.append(self.row_upper, upper),
            row=np.append(self.row, np.full(len(columns), self.height)),
            column=np.append(self.column, columns),
            value=np.append(self.value, coefficients[columns]),
        )

    def with_columns(self, rows: Ints, values: Floats, upper: Floats) -> "Matrix":
        """One new costless column for each of these rows."""
        zeros = np.zeros(len(rows))
        return replace(
            self,
            cost=np.append(self.cost, zeros),
            lower=np.append(self.lower, zeros),
            upper=np.append(self.upper, upper),
            integer=np.append(self.integer, zeros > 0),
            row=np.append(self.row, rows),
            column=np.append(self.column, self.width + np.arange(len(rows))),
            value=np.append(self.value, values),
        )

    def maximising(self, cost: Floats, offset: float = 0.0) -> "Matrix":
        return replace(self, cost=cost, offset=offset)

    def rays(self) -> "Matrix":
        """The directions in which a plan can grow without end."""
        return replace(
            self.relaxed,
            lower=np.zeros(self.width),
            upper=np.where(np.isinf(self.upper), np.inf, 0.0),
            row_lower=np.where(np.isinf(self.row_lower), -np.inf, 0.0),
            row_upper=np.where(np.isinf(self.row_upper), np.inf, 0.0),
            offset=0.0,
        )

    def part(self, free: Flags, x: Floats) -> "Matrix":
        """The model in its free columns alone, the others standing at x."""
        fixed = np.where(free, 0.0, x)
        taken, entries = self.activity(fixed), free[self.column]
        rows = np.bincount(self.row[entries], minlength=self.height) > 0
        return Matrix(
            self.cost[free],
            self.lower[free],
            self.upper[free],
            self.integer[free],
            (self.row_lower - taken)[rows],
            (self.row_upper - taken)[rows],
            (np.cumsum(rows) - 1)[self.row[entries]],
            (np.cumsum(free) - 1)[self.column[entries]],
            self.value[entries],
            self.objective(fixed),
        )


class Outcome(Enum):
    OPTIMAL = auto()
    FEASIBLE = auto()  # time ran out with a plan in hand
    INFEASIBLE = auto()
    UNBOUNDED = auto()
    NO_PLAN = auto()  # time ran out with none


@dataclass(frozen=True, eq=False)
class Solution:
    outcome: Outcome
    x: Floats | None = None
    bound: float = np.inf  # proven: no plan does better
    duals: Floats | None = None
    relaxed: "Solution | None" = None  # the best plan if fractions were allowed

    @property
    def is_final(self) -> bool:
        return self.outcome not in (Outcome.FEASIBLE, Outcome.NO_PLAN)

    @property
    def values(self) -> Floats:
        assert self.x is not None
        return self.x


@dataclass(frozen=True, eq=False)
class Links:
    """Rows that tie a quantity to a yes/no choice: quantity ≤ size × choice, or ≥ where `floor`."""

    row: Ints
    quantity: Ints
    choice: Ints
    size: Floats
    floor: Flags

    def as_bounds(self, matrix: Matrix, x: Floats) -> Matrix:
        """The choices held as in x, with plain bounds for links, so that no derived size passes for a real limit."""
        on = x[self.choice] > 0.5
        lower, upper = matrix.lower.copy(), matrix.upper.copy()
        np.maximum.at(lower, self.quantity[on & self.floor], self.size[on & self.floor])
        upper[self.quantity[~on & ~self.floor]] = 0.0
        lower[self.choice] = upper[self.choice] = on
        return replace(matrix, lower=lower, upper=upper).with_row_bounds(self.row, -np.inf, np.inf)


_NONE = np.zeros(0, dtype=np.intp)
NO_LINKS = Links(_NONE, _NONE, _NONE, np.zeros(0), _NONE > 0)
