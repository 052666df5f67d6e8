"""Good whole-number plans, quickly: round the relaxation, then re-solve small parts of the plan."""

from collections.abc import Callable

import numpy as np

from mixsheet.common.arrays import Flags, Floats
from mixsheet.solvers import highs
from mixsheet.solvers.matrix import Links, Matrix, Solution
from mixsheet.solvers.options import Clock

Rounding = Callable[[Floats], Floats]
ROUNDINGS: tuple[Rounding, ...] = (np.round, lambda x: np.floor(x + 1e-6), lambda x: np.ceil(x - 1e-6))


def _with_fixed(matrix: Matrix, links: Links, fixed: Flags, x: Floats) -> Floats | None:
    """The best linear plan with these columns as in x. Every choice must be among them."""
    if (x[fixed] < matrix.lower[fixed]).any() or (x[fixed] > matrix.upper[fixed]).any():
        return None
    held = links.as_bounds(matrix.relaxed, x)
    if (held.lower > held.upper).any():
        return None
    free = ~fixed & (held.lower < held.upper)
    x = np.where(fixed, x, np.clip(x, held.lower, held.upper))
    if free.any():
        found = highs.solve_from(held.part(free, x), x[free])
        if found.x is None:
            return None
        x[free] = found.x
    return x if held.holds(x) else None


def settle(matrix: Matrix, links: Links, x: Floats) -> Floats | None:
    """x with exact whole numbers and the best values for the rest; None if those numbers allow no plan."""
    return _with_fixed(matrix, links, matrix.integer, np.where(matrix.integer, np.round(x), x))


def rounded_plan(matrix: Matrix, links: Links, relaxed: Floats, clock: Clock) -> Floats | None:
    """Round the choices and solve again, then do the same with the whole units."""
    choices = np.zeros(matrix.width, dtype=bool)
    choices[links.choice] = True
    x = relaxed
    stages = [choices] if choices.any() else []
    for fixed in stages + ([matrix.integer] if (matrix.integer & ~choices).any() else []):
        plans: list[Floats] = []
        for rounding in ROUNDINGS:
            if plans and (not clock.left or matrix.size > highs.BARRIER_FROM):
                break
            plan = _with_fixed(matrix, links, fixed, np.where(fixed, rounding(x), x))
            plans += [] if plan is None else [plan]
        if not plans:
            return None
        x = max(plans, key=matrix.objective)
    return x


class Neighbourhoods:
    """Frees the decisions that the relaxation finds closest to a toss-up, and solves for those alone."""

    def __init__(self, matrix: Matrix, links: Links, relaxed: Solution) -> None:
        assert relaxed.duals is not None
        self._matrix, self._links = matrix, links
        self._random = np.random.default_rng(0)
        self._count = 120.0
        duals = relaxed.duals.copy()
        duals[links.row] = 0.0
        reduced = matrix.reduced_costs(duals)
        # A choice is worth its own cost plus all that its quantity earns at the relaxation's prices.
        worth = reduced.copy()
        tops = ~links.floor
        np.add.at(worth, links.choice[tops], np.maximum(reduced[links.quantity[tops]], 0.0) * links.size[tops])
        self._wholes = np.flatnonzero(matrix.integer)
        self._regret = np.abs(worth[self._wholes])
        self._pinned = np.abs(reduced) * np.minimum(matrix.upper - matrix.lower, 1e9)

    def improve(self, x: Floats, clock: Clock) -> Floats | None:
        matrix, links, wholes = self._matrix, self._links, self._wholes
        count = min(int(self._count), len(wholes))
        regret = (self._regret + np.quantile(self._regret, 0.02) + 1e-9) * self._random.lognormal(0, 1.0, len(wholes))
        free = ~matrix.integer
        free[wholes[np.argsort(regret)[:count]]] = True
        free[links.quantity[free[links.choice]]] = True
        # Quantities far from the margin stay too, which keeps the part small.
        loose = np.flatnonzero(free & ~matrix.integer & (x > matrix.lower))
        if len(loose) > 3000:
            firm = loose[np.argsort(self._pinned[loose])[3000:]]
            free[firm[x[firm] >= matrix.upper[firm]]] = False
            free[links.quantity[free[links.choice]]] = True
        free[links.quantity[~free[links.choice] & (x[links.choice] < 0.5) & ~links.floor]] = False
        time = clock.share(at_most=2.0)
        found = highs.Session(matrix.part(free, x)).search(time, 1e-7, x[free])
        self._count = self._count * 1.2 if time.left else max(self._count / 1.2, 30)
        if found.x is None:
            return None
        x = x.copy()
        x[free] = found.x
        return settle(matrix, links, x)
