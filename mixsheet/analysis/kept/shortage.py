"""Cuts back a plan that breaks a limit: to the most profitable that fits and makes no more of anything."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints, sum_by
from mixsheet.common.tolerances import tolerance
from mixsheet.network.account import Account
from mixsheet.network.activities import Activity
from mixsheet.network.period_account import PeriodAccount
from mixsheet.network.plan import Plan
from mixsheet.solvers.matrix import Matrix
from mixsheet.solvers.model import Model
from mixsheet.solvers.replanner import Replanner
from mixsheet.solvers.ties import at_least_as_good


def cut_back(wanted: Account, in_broken_limit: Flags, caps: Floats, replanner: Replanner) -> Plan | None:
    """`caps` is the most to make, by period and product. None if no plan fits at all.

    Only the products that the broken limits touch may change. If no plan fits under the caps, as when a rule's floor
    has risen, the least is made beyond them.
    """
    model = replanner.model_of(wanted.network)
    touched = tied_together(wanted, in_broken_limit)
    cutter = _Cutter(model, wanted, caps, touched, replanner)
    plan = cutter.within_caps() or cutter.least_beyond_caps()
    if plan is None and not touched.all():
        plan = _Cutter(model, wanted, caps, np.ones(len(touched), dtype=bool), replanner).least_beyond_caps()
    return plan


def in_broken_limits(account: Account) -> Flags | None:
    """The products that stand in a limit which the plan breaks; None if it breaks none.

    It takes on trust what `Market` sees to, and so is several times as quick as the audit.
    """
    broken = [products for period in account.periods for products in _broken_limits(period)]
    if not broken:
        return None
    return np.asarray(np.any(broken, axis=0))


def squeezed_by_orders(account: Account, has_new_orders: Flags) -> Flags:
    """The products with new orders, and those that share a resource with them of which extra must be bought."""
    squeezed = has_new_orders.copy()
    for period in account.periods:
        usage = period.problem.usage
        is_squeezed = (period.extra > 0) & (period.problem.used(has_new_orders.astype(float)) > 0)
        squeezed[usage.owner[is_squeezed[usage.resource]]] = True
    return squeezed


def _broken_limits(account: PeriodAccount) -> Iterator[Flags]:
    """The products of each limit, or kind of limit, that is broken."""
    problem = account.problem
    products = problem.products
    room = tolerance(account.made)
    is_under_lot = (account.made > 0) & (account.made < products.min_lot - room)
    breaks_own = is_under_lot | (account.stock > products.max_stock + room) | (account.sold < products.min_sales - room)
    if breaks_own.any():
        yield breaks_own

    resources = problem.resources
    room = tolerance(account.used)
    is_broken = (account.used > resources.upper + account.extra + room) | (account.used < resources.lower - room)
    if is_broken.any():
        yield sum_by(problem.usage.owner, is_broken[problem.usage.resource], len(products)) > 0

    for rule, slack in zip(problem.rules, account.rule_slack):
        if slack < 0:
            yield rule.weights.products != 0


def tied_together(wanted: Account, touched: Flags) -> Flags:
    """These products, and those that a rule or a line of Components ties to them."""
    ties = [period.problem.products_in(rule.weights) for period in wanted.periods for rule in period.problem.rules]
    lines = wanted.horizon.base.components
    while True:
        spread = np.any([touched, *(members for members in ties if touched[members].any())], axis=0)
        spread[lines.component[touched[lines.product]]] = True
        spread[lines.product[touched[lines.component]]] = True
        if (spread == touched).all():
            return touched
        touched = spread


def least_beyond(
    matrix: Matrix, columns: Ints, caps: Floats, solve: Callable[[Matrix], Floats | None]
) -> Floats | None:
    """The best of the plans in which these columns pass their caps by the fewest units. None if there is none."""
    width = matrix.width
    elastic = matrix.with_distance(columns, caps, cost=0.0)
    beyond = np.zeros(elastic.width)
    beyond[width : width + len(columns)] = 1.0
    fewest = elastic.maximising(-beyond)
    x = solve(fewest)
    if x is None:
        return None
    best = solve(at_least_as_good(fewest, x).maximising(elastic.cost, elastic.offset))
    if best is not None:
        x = best
    return x[:width]


class _Cutter:
    """The model in the columns of some products and of extra capacity. All else stays as it was wanted."""

    def __init__(self, model: Model, wanted: Account, caps: Floats, movable: Flags, replanner: Replanner) -> None:
        self._model = model
        self._wanted = wanted.plan
        self._movable = movable
        self._replanner = replanner
        self._x = model.values(wanted.levels)

        self._free = np.ones(model.matrix.width, dtype=bool)
        self._matrix = model.matrix
        if not movable.all():
            for activities in model.network.all_activities.values():
                if activities.kind != Activity.BUY_EXTRA:
                    self._free[model.layout.column_of[activities.index]] = movable[activities.owner]
            self._matrix = model.matrix.part(self._free, self._x)
        place_in_part = np.cumsum(self._free) - 1
        self._made = place_in_part[model.made[:, movable]].ravel()
        self._caps = caps[:, movable].ravel()

    def within_caps(self) -> Plan | None:
        """The most profitable plan that makes no more than the caps."""
        upper = self._matrix.upper.copy()
        upper[self._made] = np.minimum(upper[self._made], self._caps)
        return self._plan(self._solve(replace(self._matrix, upper=upper), near=self._x[self._free]))

    def least_beyond_caps(self) -> Plan | None:
        """The most profitable of the plans that make the fewest units beyond the caps."""
        return self._plan(least_beyond(self._matrix, self._made, self._caps, self._solve))

    def _solve(self, matrix: Matrix, near: Floats | None = None) -> Floats | None:
        if not matrix.width:
            return None
        if self._free.all():
            return self._replanner.solve(matrix, self._model.links, near).x
        return self._replanner.solve(matrix, near=near).x

    def _plan(self, part: Floats | None) -> Plan | None:
        if part is None:
            return None
        x = self._x.copy()
        x[self._free] = part
        plan = self._model.plan(x)
        # A column that stands for making and selling holds only what is made, where some of that is lost.
        return replace(plan, sold=np.where(self._movable, plan.sold, self._wanted.sold))
