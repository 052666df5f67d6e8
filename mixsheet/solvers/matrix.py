"""A linear model as arrays, always maximised: what the solvers are handed, and what analysis edits."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints, sum_by
from mixsheet.common.tolerances import SOLVER_ERROR, STRICT_ROUNDING

# How far a plan may pass a limit in `Matrix.holds`: more than a solver strays, and less than the audit allows.
MAX_VIOLATION = 2 * SOLVER_ERROR

# A solver gives a yes/no choice as nearly 1 or nearly 0. This is the line between them.
YES_ABOVE = 0.5


class EntriesByRow(NamedTuple):
    """Compressed sparse rows: the entries of row i are those from starts[i] up to starts[i + 1]."""

    starts: Ints
    column: Ints
    value: Floats


@dataclass(frozen=True, eq=False)
class Matrix:
    """A linear model, in which some columns may have to be whole numbers.

        maximise    cost · x + offset
        subject to  row_lower ≤ A x ≤ row_upper
                    lower ≤ x ≤ upper

    A column is a decision, a row is a constraint, and x is a plan. An infinite bound is no bound. As is usual in
    linear programming, `cost` names the objective's coefficients even though here they are earnings.

    A is sparse: entry k says that A[row[k], column[k]] = value[k]. Entries come in any order, one at most for
    each place. A matrix is never changed: its methods return new ones, which share the arrays that stay the same.
    """

    # One for each column.
    cost: Floats
    lower: Floats
    upper: Floats
    integer: Flags
    # One for each row.
    row_lower: Floats
    row_upper: Floats
    # One for each entry.
    row: Ints
    column: Ints
    value: Floats

    offset: float = 0.0

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.cost)

    @property
    def height(self) -> int:
        """The number of rows."""
        return len(self.row_lower)

    @property
    def size(self) -> int:
        """Columns plus entries: a rough measure of how long a solve takes."""
        return self.width + len(self.value)

    @property
    def live(self) -> Flags:
        """The rows that limit anything."""
        return np.isfinite(self.row_lower) | np.isfinite(self.row_upper)

    @cached_property
    def relaxed(self) -> "Matrix":
        """The linear relaxation: the same model with fractions allowed everywhere."""
        return replace(self, integer=np.zeros(self.width, dtype=bool))

    def objective(self, x: Floats) -> float:
        """cost · x + offset"""
        return float(self.cost @ x) + self.offset

    def row_levels(self, x: Floats) -> Floats:
        """A x: the level of each row under this plan."""
        terms = self.value * x[self.column]
        return sum_by(self.row, terms, self.height)

    def magnitude(self, x: Floats) -> Floats:
        """|A| |x|: the size of the terms of each row, with which the rounding error of its level grows."""
        terms = self.value * x[self.column]
        return sum_by(self.row, np.abs(terms), self.height)

    def coefficients(self, row: int) -> Floats:
        """One row of A in full, with its zeros."""
        in_row = self.row == row
        return sum_by(self.column[in_row], self.value[in_row], self.width)

    def reduced_costs(self, duals: Floats) -> Floats:
        """cost − Aᵀ duals: what a unit of each column earns once it has paid for the rows that it uses."""
        charges = self.value * duals[self.row]
        return self.cost - sum_by(self.column, charges, self.width)

    def entries_by_row(self) -> EntriesByRow:
        """The entries sorted by row. Within a row they keep their order."""
        order = np.argsort(self.row, kind="stable")
        starts = np.searchsorted(self.row[order], np.arange(self.height + 1))
        return EntriesByRow(starts, self.column[order], self.value[order])

    def holds(self, x: Floats) -> bool:
        """Whether x meets every row and bound, more strictly than the audit will ask."""
        levels = self.row_levels(x)
        allowed = MAX_VIOLATION + STRICT_ROUNDING * self.magnitude(x)
        meets_rows = (levels <= self.row_upper + allowed) & (levels >= self.row_lower - allowed)
        meets_bounds = (x <= self.upper + MAX_VIOLATION) & (x >= self.lower - MAX_VIOLATION)
        return bool(meets_rows.all() and meets_bounds.all())

    def with_bounds(self, columns: Ints | Flags, lower: Floats | float, upper: Floats | float) -> "Matrix":
        """The model with these columns between new bounds."""
        new_lower = self.lower.copy()
        new_upper = self.upper.copy()
        new_lower[columns] = lower
        new_upper[columns] = upper
        return replace(self, lower=new_lower, upper=new_upper)

    def with_row_bounds(self, rows: Ints | Flags, lower: Floats | float, upper: Floats | float) -> "Matrix":
        """The model with these rows between new limits."""
        new_lower = self.row_lower.copy()
        new_upper = self.row_upper.copy()
        new_lower[rows] = lower
        new_upper[rows] = upper
        return replace(self, row_lower=new_lower, row_upper=new_upper)

    def with_row(self, coefficients: Floats, lower: float, upper: float) -> "Matrix":
        """The model with a new last row: lower ≤ coefficients · x ≤ upper."""
        columns = np.flatnonzero(coefficients)
        new_row = self.height
        return replace(
            self,
            row_lower=np.append(self.row_lower, lower),
            row_upper=np.append(self.row_upper, upper),
            row=np.append(self.row, np.full(len(columns), new_row)),
            column=np.append(self.column, columns),
            value=np.append(self.value, coefficients[columns]),
        )

    def with_bounds_as_rows(self, columns: Ints) -> "Matrix":
        """The same model, with new last rows in place of the bounds of these columns. They stay at 0 or more."""
        rows = self.height + np.arange(len(columns))
        return replace(
            self.with_bounds(columns, 0.0, np.inf),
            row_lower=np.append(self.row_lower, np.where(self.lower[columns] > 0, self.lower[columns], -np.inf)),
            row_upper=np.append(self.row_upper, self.upper[columns]),
            row=np.append(self.row, rows),
            column=np.append(self.column, columns),
            value=np.append(self.value, np.ones(len(columns))),
        )

    def with_columns(self, rows: Ints, values: Floats, upper: Floats) -> "Matrix":
        """The model with new costless columns. The i-th runs from 0 to upper[i] and adds values[i] to rows[i]."""
        count = len(rows)
        new_columns = self.width + np.arange(count)
        return replace(
            self,
            cost=np.append(self.cost, np.zeros(count)),
            lower=np.append(self.lower, np.zeros(count)),
            upper=np.append(self.upper, upper),
            integer=np.append(self.integer, np.zeros(count, dtype=bool)),
            row=np.append(self.row, rows),
            column=np.append(self.column, new_columns),
            value=np.append(self.value, values),
        )

    def with_distance(self, columns: Ints, targets: Floats, cost: float) -> "Matrix":
        """The model that pays this cost for each unit by which these columns differ from their targets.

        column − over + under = target

        The new columns come last: every `over`, then every `under`.
        """
        count = len(columns)
        rows = self.height + np.arange(count)
        with_rows = replace(
            self,
            row_lower=np.append(self.row_lower, targets),
            row_upper=np.append(self.row_upper, targets),
            row=np.append(self.row, rows),
            column=np.append(self.column, columns),
            value=np.append(self.value, np.ones(count)),
        )
        widened = with_rows.with_columns(np.tile(rows, 2), np.repeat([-1.0, 1.0], count), np.full(2 * count, np.inf))
        return widened.maximising(np.append(self.cost, np.full(2 * count, -cost)), self.offset)

    def maximising(self, cost: Floats, offset: float = 0.0) -> "Matrix":
        """The same constraints under another objective."""
        return replace(self, cost=cost, offset=offset)

    def rays(self) -> "Matrix":
        """The directions in which a plan can grow without end.

        An endless move must not head towards any finite limit, so each of those becomes a limit of zero.
        """
        return replace(
            self.relaxed,
            lower=np.zeros(self.width),
            upper=np.where(np.isinf(self.upper), np.inf, 0.0),
            row_lower=np.where(np.isinf(self.row_lower), -np.inf, 0.0),
            row_upper=np.where(np.isinf(self.row_upper), np.inf, 0.0),
            offset=0.0,
        )

    def part(self, free: Flags, x: Floats) -> "Matrix":
        """The model in its free columns alone, the others standing at x.

        What the others use comes off the rows' limits, and what they earn goes into the offset. A row with no
        free column is left out, whether or not x meets it.
        """
        fixed_levels = np.where(free, 0.0, x)
        used = self.row_levels(fixed_levels)
        kept_entries = free[self.column]
        kept_rows = np.bincount(self.row[kept_entries], minlength=self.height) > 0
        # What is kept is numbered again from zero.
        new_row = np.cumsum(kept_rows) - 1
        new_column = np.cumsum(free) - 1
        return Matrix(
            cost=self.cost[free],
            lower=self.lower[free],
            upper=self.upper[free],
            integer=self.integer[free],
            row_lower=(self.row_lower - used)[kept_rows],
            row_upper=(self.row_upper - used)[kept_rows],
            row=new_row[self.row[kept_entries]],
            column=new_column[self.column[kept_entries]],
            value=self.value[kept_entries],
            offset=self.objective(fixed_levels),
        )


class Outcome(Enum):
    """How a solve ended."""

    OPTIMAL = auto()
    FEASIBLE = auto()  # time ran out with a plan in hand
    INFEASIBLE = auto()
    UNBOUNDED = auto()
    NO_PLAN = auto()  # time ran out with none


@dataclass(frozen=True, eq=False)
class Solution:
    """What a solve found."""

    outcome: Outcome
    x: Floats | None = None  # the plan: a level for each column
    bound: float = np.inf  # proven: no plan does better
    duals: Floats | None = None  # of a linear optimum: the objective's gain for each unit that a row's limit rises
    relaxed: "Solution | None" = None  # the best plan if fractions were allowed

    @property
    def is_final(self) -> bool:
        """Whether more time would change nothing."""
        return self.outcome not in (Outcome.FEASIBLE, Outcome.NO_PLAN)

    @property
    def values(self) -> Floats:
        """x, for callers who know that there is a plan."""
        assert self.x is not None
        return self.x


@dataclass(frozen=True, eq=False)
class Links:
    """The network's switches as rows of the matrix, each with its size settled.

    A gate is:   quantity ≤ size × choice. It allows nothing unless the choice is yes.
    A floor is:  quantity ≥ size × choice. It is a minimum lot, or a tier that must be full before the next.
    """

    row: Ints
    quantity: Ints  # a column
    choice: Ints  # a column
    size: Floats
    is_floor: Flags

    def held(self, matrix: Matrix, is_held: Flags, x: Floats) -> Matrix:
        """The linear model in which these columns stay as in x. Every yes/no choice must be among them."""
        return self.as_bounds(matrix.relaxed, x).with_bounds(is_held, x[is_held], x[is_held])

    def as_bounds(self, matrix: Matrix, x: Floats) -> Matrix:
        """The model with each choice fixed as in x, and plain bounds in place of the links' rows.

        A big-M is not a limit that the user set, so it must not bind or get a shadow price. With its row gone,
        "no" is an upper bound of zero and "yes" leaves the quantity its own bound.
        """
        is_yes = x[self.choice] > YES_ABOVE
        lower = matrix.lower.copy()
        upper = matrix.upper.copy()

        owes_lot = is_yes & self.is_floor
        np.maximum.at(lower, self.quantity[owes_lot], self.size[owes_lot])
        is_shut = ~is_yes & ~self.is_floor
        upper[self.quantity[is_shut]] = 0.0
        lower[self.choice] = is_yes
        upper[self.choice] = is_yes

        bounded = replace(matrix, lower=lower, upper=upper)
        return bounded.with_row_bounds(self.row, -np.inf, np.inf)


NO_LINKS = Links(
    row=np.zeros(0, dtype=np.intp),
    quantity=np.zeros(0, dtype=np.intp),
    choice=np.zeros(0, dtype=np.intp),
    size=np.zeros(0),
    is_floor=np.zeros(0, dtype=bool),
)
