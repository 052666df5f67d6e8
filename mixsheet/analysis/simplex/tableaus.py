"""The simplex method by hand, in exact fractions, for problems small enough to follow."""

from enum import Enum, IntEnum, auto
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from mixsheet.analysis.simplex.programme import Inequality, Programme, Variable
from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import ROUNDING, SOLVER_ERROR
from mixsheet.problem.choices import Direction

DIGITS = 13  # of a float that are taken as meant
MAX_DENOMINATOR = 10_000  # of a simple fraction


class Phase(IntEnum):
    """What a step of the method is for."""

    FEASIBILITY = 1  # looks for a first feasible plan
    IMPROVEMENT = 2
    TIES = 3  # moves between equally good plans, to the one reported


class Role(Enum):
    """Why a column is in the tableau."""

    VARIABLE = auto()
    SPARE = auto()  # the slack or surplus of an inequality
    ARTIFICIAL = auto()  # makes up for an inequality that the empty plan breaks


class TableauColumn(NamedTuple):
    """A column, and the variable or the inequality that it belongs to."""

    role: Role
    subject: Variable | Inequality


class Pivot(NamedTuple):
    """The row that leaves the basis and the column that enters it."""

    row: int
    column: int


class Tableau(NamedTuple):
    """One step. The last has no pivot."""

    phase: Phase
    columns: tuple[TableauColumn, ...]
    basis: tuple[int, ...]  # the column that each row stands for
    rows: tuple[tuple[Fraction, ...], ...]  # each ends with its value
    gains: tuple[Fraction, ...]  # the reduced cost of each column
    objective: Fraction
    pivot: Pivot | None

    @property
    def entering(self) -> TableauColumn | None:
        """The column that comes into the basis; None in the last tableau."""
        if self.pivot is None:
            return None
        return self.columns[self.pivot.column]

    @property
    def leaving(self) -> TableauColumn | None:
        """The column that makes way for it."""
        if self.pivot is None:
            return None
        return self.columns[self.basis[self.pivot.row]]


def tableaus(programme: Programme, optimum: Floats) -> tuple[Tableau, ...]:
    """Every tableau from the empty plan to `optimum`; none if exact arithmetic does not end there."""
    if programme.is_partial or not programme.inequalities:
        return ()
    table = _Table(programme)
    real = [at for at, column in enumerate(table.columns) if column.role != Role.ARTIFICIAL]
    artificial = [at for at, column in enumerate(table.columns) if column.role == Role.ARTIFICIAL]

    table.climb(Phase.FEASIBILITY, table.aim_against(artificial), allowed=real)
    if not table.climb(Phase.IMPROVEMENT, table.aim, allowed=real):
        return ()
    # Of several best plans, the solver's is the one in which these columns are 0.
    gains = table.gains(table.aim)
    costless = [column for column in real if gains[column] == 0]
    table.climb(Phase.TIES, table.aim_against(_zero_at(programme, optimum)), allowed=costless)
    table.record(Phase.IMPROVEMENT, table.aim, pivot=None)

    reached = np.zeros(len(table.columns))
    reached[table.basis] = [float(value) for value in table.values]
    if not np.allclose(reached[: len(optimum)], optimum, rtol=SOLVER_ERROR, atol=SOLVER_ERROR):
        return ()
    return tuple(table.steps)


def _zero_at(programme: Programme, point: Floats) -> list[int]:
    """The columns, of variables and then of spares, that are 0 at this point."""
    levels = point.tolist()
    for inequality in programme.inequalities:
        if inequality.direction != Direction.EXACTLY:
            spare = abs(inequality.bound - np.dot(inequality.terms, point))
            levels.append(spare / (1 + abs(inequality.bound)))
    return [column for column, level in enumerate(levels) if level < ROUNDING]


def fraction(value: float) -> Fraction:
    """The decimal that was typed, or the simple fraction that a formula such as =1/3 stands for."""
    decimal = Fraction(f"{value:.{DIGITS}g}")
    simple = decimal.limit_denominator(MAX_DENOMINATOR)
    if abs(simple - decimal) <= abs(decimal) / 10 ** (DIGITS - 1):
        return simple
    return decimal


class _Table:
    """The tableau being worked on. An "aim" gives each column's gain per unit in what is maximised."""

    def __init__(self, programme: Programme) -> None:
        inequalities = programme.inequalities
        self.columns = [TableauColumn(Role.VARIABLE, variable) for variable in programme.variables]
        self.rows = [[fraction(term) for term in inequality.terms] for inequality in inequalities]
        self.values = [fraction(inequality.bound) for inequality in inequalities]
        self.basis = [0] * len(inequalities)
        self.steps: list[Tableau] = []

        directions = [self._make_value_positive(row, inequality) for row, inequality in enumerate(inequalities)]
        for row, direction in enumerate(directions):
            if direction == Direction.AT_MOST:
                self._add_column(row, TableauColumn(Role.SPARE, inequalities[row]), 1)
            elif direction == Direction.AT_LEAST:
                self._add_column(row, TableauColumn(Role.SPARE, inequalities[row]), -1)
        for row, direction in enumerate(directions):
            if direction != Direction.AT_MOST:
                self._add_column(row, TableauColumn(Role.ARTIFICIAL, inequalities[row]), 1)

        self.aim = [fraction(gain) for gain in programme.gains]
        self.aim += [Fraction(0)] * (len(self.columns) - len(self.aim))

    def _make_value_positive(self, row: int, inequality: Inequality) -> Direction:
        """Turns the row's signs if its bound is negative, or a floor of 0. Returns the direction that it then has."""
        direction = inequality.direction
        is_floor_of_zero = inequality.bound == 0 and direction == Direction.AT_LEAST
        if inequality.bound >= 0 and not is_floor_of_zero:
            return direction
        self.rows[row] = [-term for term in self.rows[row]]
        self.values[row] = -self.values[row]
        turned = {Direction.AT_MOST: Direction.AT_LEAST, Direction.AT_LEAST: Direction.AT_MOST}
        return turned.get(direction, direction)

    def _add_column(self, row: int, column: TableauColumn, term: int) -> None:
        """Adds a column that has a term in this row alone, and makes it the row's basic one."""
        for terms in self.rows:
            terms.append(Fraction(0))
        self.rows[row][-1] = Fraction(term)
        self.basis[row] = len(self.columns)
        self.columns.append(column)

    def aim_against(self, columns: list[int]) -> list[Fraction]:
        """The aim of bringing these columns down to 0."""
        aim = [Fraction(0)] * len(self.columns)
        for column in columns:
            aim[column] = Fraction(-1)
        return aim

    def gains(self, aim: list[Fraction]) -> list[Fraction]:
        """What one unit of each column adds, less what it displaces from the basis."""
        gains = list(aim)
        for basic, terms in zip(self.basis, self.rows):
            if aim[basic]:
                gains = [gain - aim[basic] * term for gain, term in zip(gains, terms)]
        return gains

    def record(self, phase: Phase, aim: list[Fraction], pivot: Pivot | None) -> None:
        """Keeps the tableau as it stands. Only the first phase shows the gains of an aim of its own."""
        shown_aim = aim if phase == Phase.FEASIBILITY else self.aim
        earned = [self.aim[basic] * value for basic, value in zip(self.basis, self.values)]
        step = Tableau(
            phase=phase,
            columns=tuple(self.columns),
            basis=tuple(self.basis),
            rows=tuple((*terms, value) for terms, value in zip(self.rows, self.values)),
            gains=tuple(self.gains(shown_aim)),
            objective=sum(earned, Fraction(0)),
            pivot=pivot,
        )
        self.steps.append(step)

    def climb(self, phase: Phase, aim: list[Fraction], allowed: list[int]) -> bool:
        """Pivots until none of the allowed columns gains. False if one gains without end.

        The largest gain enters. Should that ever circle, Bland's rule takes over, which cannot.
        """
        seen_bases = set()
        by_bland = False
        while True:
            gains = self.gains(aim)
            gaining = [column for column in allowed if gains[column] > 0]
            if not gaining:
                return True
            if frozenset(self.basis) in seen_bases:
                by_bland = True
            seen_bases.add(frozenset(self.basis))
            entering = gaining[0] if by_bland else max(gaining, key=gains.__getitem__)
            leaving = self._leaving_row(phase, entering, by_bland)
            if leaving is None:
                return False
            self.record(phase, aim, Pivot(leaving, entering))
            self._pivot(leaving, entering)

    def _leaving_row(self, phase: Phase, entering: int, by_bland: bool) -> int | None:
        """The ratio test: the row that runs out first as the entering column grows."""
        blocking = []
        if phase != Phase.FEASIBILITY:
            # An artificial left at zero after the first phase must not grow again.
            artificial = [row for row, basic in enumerate(self.basis) if self.columns[basic].role == Role.ARTIFICIAL]
            blocking = [row for row in artificial if self.rows[row][entering]]
        if not blocking:
            blocking = [row for row, terms in enumerate(self.rows) if terms[entering] > 0]
        if by_bland:
            blocking.sort(key=self.basis.__getitem__)
        return min(blocking, key=lambda row: self.values[row] / self.rows[row][entering], default=None)

    def _pivot(self, row: int, column: int) -> None:
        """Scales the row to have 1 in the column, and takes it from every other row to leave 0 there."""
        pivot = self.rows[row][column]
        self.rows[row] = [term / pivot for term in self.rows[row]]
        self.values[row] /= pivot
        for other, terms in enumerate(self.rows):
            factor = terms[column]
            if other != row and factor:
                self.rows[other] = [term - factor * own for term, own in zip(terms, self.rows[row])]
                self.values[other] -= factor * self.values[row]
        self.basis[row] = column
