"""Just enough algebra to write a mixed-integer programme as it reads, and to solve it with SciPy."""

import itertools
import math
import warnings

import numpy as np
from firm_chords import CLOSER_LOOKS, Curve
from firm_demand import WITHIN_DEMAND
from scipy.optimize import Bounds, LinearConstraint, milp

OPTIONS = {
    "mip_rel_gap": 0,
    # A looser tolerance would let units leak past a yes/no choice that is off.
    "mip_feasibility_tolerance": 1e-9,
    "mip_heuristic_run_feasibility_jump": False,
    # With it, HiGHS can call a plan in batches the best though a better one exists.
    "presolve": False,
}
# Short chords differ in slope by less than the usual tolerances.
FINE_TOLERANCES = {"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9}
NO_BETTER = 1e-11
# How far an aim that is settled may slip while the next one is pursued. Rounding can defeat the least.
SETTLED_SLIPS = (1e-11, 1e-9, 1e-7, 1e-5)
SOLVED = 0
INFEASIBLE = 2
NO_VERDICT = 4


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
        self.curves = []

    def variable(self, high=None, whole=False):
        """A new variable from 0 up."""
        self.highs.append(math.inf if high is None else high)
        self.whole.append(whole)
        return Sum({len(self.highs) - 1: 1})

    def yes_or_no(self):
        return self.variable(high=1, whole=True)

    def sales_on(self, line, whole):
        """New variables for the units sold on a demand line, and for their revenue."""
        units = self.variable(math.floor(line.most + WITHIN_DEMAND) if whole else line.most, whole)
        revenue = self.variable()
        self.curves.append(Curve(line, whole, *units.terms, *revenue.terms))
        return units, revenue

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
            rows += self._pinned(settled, values)
            values = self._solve_keeping(settled - settled.at(values), aim, rows, values)
        return values

    def _solve_keeping(self, lead, aim, rows, known):
        """Add a row that keeps the lead from falling below 0, and solve for the next aim."""
        for slip in SETTLED_SLIPS:
            row = (lead + slip, "at least")
            values = self._solve(aim, [*rows, row], known)
            if values is not None:
                rows.append(row)
                return values
        raise AssertionError("the solver lost a plan that it had found")

    def _pinned(self, settled, values):
        """Rows that hold the sales which a settled aim has put on the bend of a curve. No other volume does as well."""
        return [
            (Sum({curve.units: 1}, -values[curve.units]), "exactly")
            for curve in self.curves
            if curve.bends and settled.terms.get(curve.revenue) and values[curve.units] > curve.line.least
        ]

    def _solve(self, aim, rows, known=None):
        """`known` are values that fit the rows. Whole numbers are chosen first, and the curves then drawn closer."""
        known = np.zeros(len(self.highs)) if known is None else known
        values = self._solve_on_chords(aim, rows, [curve.first_volumes(known[curve.units]) for curve in self.curves])
        if values is None or not any(curve.bends for curve in self.curves):
            return values
        for look in range(CLOSER_LOOKS):
            values = self._look_closer(aim, rows, values, look)
        return values

    def _look_closer(self, aim, rows, values, look):
        """Again and again, while the answer is better and lies beyond the short chords."""
        while True:
            volumes = [curve.volumes_around(values[curve.units], look) for curve in self.curves]
            closer = self._solve_on_chords(aim, rows, volumes, held=values)
            if closer is None:
                return values
            has_left = any(abs(closer[each.units] - values[each.units]) >= each.reach(look) > 0 for each in self.curves)
            if not has_left or aim.at(closer) <= aim.at(values) + NO_BETTER:
                return closer
            values = closer

    def _solve_on_chords(self, aim, rows, volumes, held=None):
        """`volumes` has the ends of each curve's chords. The whole numbers of `held` stay as they are."""
        rows = list(rows)
        highs = list(self.highs)
        for curve, ends in zip(self.curves, volumes):
            chords = range(len(highs), len(highs) + len(ends) - 1)
            highs += list(np.diff(ends))
            rows.append((Sum(dict.fromkeys(chords, 1) | {curve.units: -1}), "exactly"))
            rows.append((Sum(dict(zip(chords, curve.slopes(ends))) | {curve.revenue: -1}), "exactly"))
        count = len(self.highs)
        whole = np.append(self.whole, np.zeros(len(highs) - count)).astype(bool)
        bounds = Bounds(np.zeros(len(highs)), np.array(highs, dtype=float))
        if held is None:
            values = _best_values(aim, rows, bounds, whole, OPTIONS)
        else:
            bounds.lb[whole] = bounds.ub[whole] = held[whole[:count]]
            values = _best_values(aim, rows, bounds, np.zeros_like(whole), OPTIONS | FINE_TOLERANCES)
        return None if values is None else values[:count]


def _dense(total, width):
    row = np.zeros(width)
    row[list(total.terms)] = list(total.terms.values())
    return row


def _best_values(aim, rows, bounds, whole, options):
    constraints = LinearConstraint(
        np.array([_dense(total, len(whole)) for total, _ in rows]),
        [-math.inf if direction == "at most" else -total.constant for total, direction in rows],
        [math.inf if direction == "at least" else -total.constant for total, direction in rows],
    )
    with warnings.catch_warnings():
        # SciPy warns of the options that it only passes on.
        warnings.simplefilter("ignore")
        found = milp(
            -_dense(aim, len(whole)), constraints=constraints, integrality=whole, bounds=bounds, options=dict(options)
        )
    if found.status == NO_VERDICT and FINE_TOLERANCES.keys() <= options.keys():
        # The shortest chords can defeat the fine tolerances.
        return _best_values(aim, rows, bounds, whole, OPTIONS)
    if found.status == INFEASIBLE:
        return None
    assert found.status == SOLVED, found.message
    return np.where(whole, found.x.round(), found.x)
