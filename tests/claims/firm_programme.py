"""Just enough algebra to write a mixed-integer programme as it reads, and to solve it with SciPy."""

import itertools
import math
import warnings

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

OPTIONS = {
    "mip_rel_gap": 0,
    # A looser tolerance would let units leak past a yes/no choice that is off.
    "mip_feasibility_tolerance": 1e-9,
    "mip_heuristic_run_feasibility_jump": False,
    # With it, HiGHS can call a plan in batches the best though a better one exists.
    "presolve": False,
}
# How far an aim that is settled may slip while the next one is pursued. Rounding can defeat the least.
SETTLED_SLIPS = (1e-11, 1e-9, 1e-7, 1e-5)
SOLVED = 0
INFEASIBLE = 2


class Sum:
    """A constant plus a multiple of each of some variables."""

    def __init__(self, terms=(), constant=0):
        self.terms = dict(terms)
        self.constant = constant

    def __add__(self, other):
        if not isinstance(other, Sum):
            return Sum(self.terms, self.constant + other)
        total = Sum(self.terms, self.constant + other.constant)
        for variable, factor in other.terms.items():
            total.terms[variable] = total.terms.get(variable, 0) + factor
        return total

    def __mul__(self, number):
        return Sum({variable: factor * number for variable, factor in self.terms.items()}, self.constant * number)

    def __sub__(self, other):
        return self + other * -1

    __radd__ = __add__
    __rmul__ = __mul__

    def at(self, values):
        return float(self.constant + sum(factor * values[variable] for variable, factor in self.terms.items()))


class Programme:
    def __init__(self):
        self.highs = []
        self.whole = []
        self.rows = []

    def variable(self, high=None, whole=False):
        """A new variable from 0 up."""
        self.highs.append(math.inf if high is None else high)
        self.whole.append(whole)
        return Sum({len(self.highs) - 1: 1})

    def yes_or_no(self):
        return self.variable(high=1, whole=True)

    def require(self, level, direction, limit):
        """A blank limit asks nothing."""
        if limit is not None:
            self.rows.append((Sum() + level - limit, direction))

    def maximise(self, *aims):
        """The variables' values that make each aim in turn largest, or None if nothing fits."""
        rows = list(self.rows)
        values = self._solve(aims[0], rows)
        if values is None:
            return None
        for settled, aim in itertools.pairwise(aims):
            values = self._solve_keeping(settled - settled.at(values), aim, rows)
        return values

    def _solve_keeping(self, lead, aim, rows):
        """Add a row that keeps the lead from falling below 0, and solve for the next aim."""
        for slip in SETTLED_SLIPS:
            row = (lead + slip, "at least")
            values = self._solve(aim, [*rows, row])
            if values is not None:
                rows.append(row)
                return values
        raise AssertionError("the solver lost a plan that it had found")

    def _dense(self, total):
        row = np.zeros(len(self.highs))
        row[list(total.terms)] = list(total.terms.values())
        return row

    def _solve(self, aim, rows):
        constraints = LinearConstraint(
            np.array([self._dense(total) for total, _ in rows]),
            [-math.inf if direction == "at most" else -total.constant for total, direction in rows],
            [math.inf if direction == "at least" else -total.constant for total, direction in rows],
        )
        with warnings.catch_warnings():
            # SciPy warns of the options that it only passes on.
            warnings.simplefilter("ignore")
            found = milp(
                -self._dense(aim),
                constraints=constraints,
                integrality=self.whole,
                bounds=Bounds(0, self.highs),
                options=dict(OPTIONS),
            )
        if found.status == INFEASIBLE:
            return None
        assert found.status == SOLVED, found.message
        return np.where(self.whole, found.x.round(), found.x)
