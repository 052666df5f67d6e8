"""Good whole-number plans, quickly: round the relaxation, then re-solve small parts of the plan.

Every plan that comes out of here has exact whole numbers and has been checked against the model.
"""

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.common.tolerances import DUST, ROUNDING, SOLVER_ERROR
from mixsheet.solvers import highs
from mixsheet.solvers.diving import dived
from mixsheet.solvers.matrix import YES_ABOVE, Links, Matrix, Solution
from mixsheet.solvers.options import Clock

# How many whole-number decisions a neighbourhood frees. The number grows by a factor after each one that is
# solved within its time, and shrinks by the same factor after each one that is not.
FIRST_DECISIONS = 120.0
MIN_DECISIONS = 30
GROWTH = 1.2
NEIGHBOURHOOD_SECONDS = 2.0

MAX_QUANTITIES = 3000  # with more than this many in use, a neighbourhood holds those that are least likely to move
MAX_SPAN = 1e9  # stands for the range of a column with no upper bound, since zero times infinity is no number
REGRET_QUANTILE = 0.02  # the regret at this quantile is added to all, so that a regret of zero is shuffled too


def settle(matrix: Matrix, links: Links, x: Floats) -> Floats | None:
    """x with exact whole numbers and the best values for the rest; None if those numbers allow no plan."""
    rounded = np.where(matrix.integer, np.round(x), x)
    return _solve_with_fixed(matrix, links, matrix.integer, rounded)


def rounded_plan(matrix: Matrix, links: Links, relaxed: Floats, clock: Clock, may_dive: bool) -> Floats | None:
    """Round the yes/no choices and solve again, then do the same with the whole units. None if that fails.

    Diving takes many solves, so it is for a model too large for a solver to find a first plan in.
    """
    is_choice = np.zeros(matrix.width, dtype=bool)
    is_choice[links.choice] = True
    stages = []
    if is_choice.any():
        stages.append(is_choice)
    if (matrix.integer & ~is_choice).any():
        stages.append(matrix.integer)

    x = relaxed
    for columns in stages:
        rounded = _best_rounding(matrix, links, columns, x, clock)
        if rounded is None and may_dive and columns is matrix.integer:
            rounded = _dived_plan(matrix, links, x, clock)
        if rounded is None:
            return None
        x = rounded
    return x


def _dived_plan(matrix: Matrix, links: Links, x: Floats, clock: Clock) -> Floats | None:
    """The yes/no choices stay as in x."""
    found = dived(links.as_bounds(matrix.relaxed, x), matrix.integer, x, clock)
    if found is None:
        return None
    return settle(matrix, links, found)


def _best_rounding(matrix: Matrix, links: Links, columns: Flags, x: Floats, clock: Clock) -> Floats | None:
    """Round these columns to the nearest, then all down, then all up, and keep the best plan that results."""
    plans = []
    for rounding in (np.round, _round_down, _round_up):
        rounded = np.where(columns, rounding(x), x)
        plan = _solve_with_fixed(matrix, links, columns, rounded)
        if plan is not None:
            plans.append(plan)
        # Each try is a solve. On a large model, or with no time left, the first that works will do.
        if plans and (not clock.left or matrix.size > highs.BARRIER_FROM):
            break
    return max(plans, key=matrix.objective, default=None)


def _round_down(x: Floats) -> Floats:
    """2.7 becomes 2, but 2.9999999 is a solver's 3."""
    return np.floor(x + DUST)


def _round_up(x: Floats) -> Floats:
    """2.3 becomes 3, but 2.0000001 is a solver's 2."""
    return np.ceil(x - DUST)


def _solve_with_fixed(matrix: Matrix, links: Links, fixed: Flags, x: Floats) -> Floats | None:
    """The best linear plan with these columns as in x, or None. Every yes/no choice must be among them."""
    out_of_bounds = (x < matrix.lower) | (x > matrix.upper)
    if out_of_bounds[fixed].any():
        return None
    linear = links.as_bounds(matrix.relaxed, x)
    if (linear.lower > linear.upper).any():
        return None

    plan = np.where(fixed, x, np.clip(x, linear.lower, linear.upper))
    free = ~fixed & (linear.lower < linear.upper)
    if free.any():
        found = highs.solve_from(linear.part(free, plan), plan[free])
        if found.x is None:
            return None
        plan[free] = found.x
    # The part left out the rows that have no free column, and those must hold too.
    if not linear.holds(plan):
        return None
    return plan


class Neighbourhoods:
    """Large neighbourhood search: free a few decisions of a plan, hold the others, and solve that part exactly.

    A decision's regret is what it would cost, at the relaxation's prices, to take it the other way. Those with
    the least regret are nearest to a toss-up, so they are the ones freed, with some chance mixed in.
    """

    def __init__(self, matrix: Matrix, links: Links, relaxed: Solution) -> None:
        assert relaxed.duals is not None
        self._matrix = matrix
        self._links = links
        self._random = np.random.default_rng(0)  # seeded, so that a run can be repeated
        self._decisions_to_free = FIRST_DECISIONS

        # The links' own duals would hide what a quantity earns, by passing it on to its choice.
        duals = relaxed.duals.copy()
        duals[links.row] = 0.0
        reduced_costs = matrix.reduced_costs(duals)

        # A choice is worth its own reduced cost plus all that its quantity could earn.
        is_ceiling = ~links.is_floor
        earning_per_unit = np.maximum(reduced_costs[links.quantity[is_ceiling]], 0.0)
        worth = reduced_costs.copy()
        np.add.at(worth, links.choice[is_ceiling], earning_per_unit * links.size[is_ceiling])
        self._decisions = np.flatnonzero(matrix.integer)
        self._regret = np.abs(worth[self._decisions])

        # For a quantity, the regret is what it would cost to move it from one bound to the other.
        span = np.minimum(matrix.upper - matrix.lower, MAX_SPAN)
        self._quantity_regret = np.abs(reduced_costs) * span

    def improve(self, x: Floats, clock: Clock) -> Floats | None:
        """The best plan found in one more neighbourhood of x. It may be no better than x."""
        free = self._choose_free_columns(x)
        own_clock = clock.share(at_most=NEIGHBOURHOOD_SECONDS)
        session = highs.Session(self._matrix.part(free, x))
        found = session.search(own_clock, gap=SOLVER_ERROR, start=x[free])

        if own_clock.left:
            self._decisions_to_free *= GROWTH
        else:
            self._decisions_to_free = max(self._decisions_to_free / GROWTH, MIN_DECISIONS)

        if found.x is None:
            return None
        improved = x.copy()
        improved[free] = found.x
        return settle(self._matrix, self._links, improved)

    def _choose_free_columns(self, x: Floats) -> Flags:
        """Some decisions of little regret, and the quantities that might move with them."""
        matrix = self._matrix
        links = self._links
        free = ~matrix.integer
        free[self._draw_decisions()] = True
        self._free_linked_quantities(free)

        # Quantities that stand firmly at their upper bound stay there, which keeps the part small.
        in_use = np.flatnonzero(free & ~matrix.integer & (x > matrix.lower))
        if len(in_use) > MAX_QUANTITIES:
            by_regret = in_use[np.argsort(self._quantity_regret[in_use])]
            firm = by_regret[MAX_QUANTITIES:]
            is_at_upper = x[firm] >= matrix.upper[firm]
            free[firm[is_at_upper]] = False
            self._free_linked_quantities(free)

        # A quantity whose choice is held at "no" can only be zero.
        is_held_at_no = ~free[links.choice] & (x[links.choice] < YES_ABOVE)
        free[links.quantity[is_held_at_no & ~links.is_floor]] = False
        return free

    def _draw_decisions(self) -> Ints:
        """The whole-number columns of least regret, once each regret is multiplied by a random factor."""
        regret = self._regret + np.quantile(self._regret, REGRET_QUANTILE) + ROUNDING
        factors = self._random.lognormal(mean=0, sigma=1.0, size=len(regret))
        by_regret = self._decisions[np.argsort(regret * factors)]
        count = min(int(self._decisions_to_free), len(by_regret))
        return by_regret[:count]

    def _free_linked_quantities(self, free: Flags) -> None:
        """A choice cannot change unless its quantity can. This edits `free` in place."""
        has_free_choice = free[self._links.choice]
        free[self._links.quantity[has_free_choice]] = True
