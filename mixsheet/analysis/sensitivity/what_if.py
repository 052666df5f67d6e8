"""Worths that only a fresh choice of products can tell, since holding today's choices hides them."""

from dataclasses import replace

import numpy as np

from mixsheet.analysis.explanation import ShadowPrices
from mixsheet.messages import InputError
from mixsheet.problem import Change, Edit, Target
from mixsheet.problem.changes import apply
from mixsheet.problem.choices import How
from mixsheet.solvers.highs import Session
from mixsheet.solvers.optimise import Optimum, optimise
from mixsheet.solvers.options import Clock, Options
from mixsheet.solvers.search import SMALL

SECONDS = 2.0
TOO_LARGE = 60_000  # columns and entries: a relaxation that would not be solved again in that time
CLOSE = 0.01  # a relaxation this near the plan is a fair stand-in for it


def _is_small(optimum: Optimum) -> bool:
    return bool(optimum.matrix.integer.sum() <= SMALL) and optimum.gap == 0


def _gain(optimum: Optimum, period: int, edit: Edit, clock: Clock) -> float | None:
    """What the objective gains by one change in one period; None unless that is proven in time."""
    assert optimum.plan is not None
    horizon = optimum.model.horizon
    periods = tuple(apply(one, [edit]) if at == period else one for at, one in enumerate(horizon.periods))
    try:
        found = optimise(replace(horizon, periods=periods), Options("highs", clock.left, 0.0)) if clock.left else None
    except InputError:
        return None
    if found is None or not found.solution.is_final:
        return None
    if found.plan is None:
        return -np.inf if found.status == "infeasible" else None
    return round(found.plan.account.objective - optimum.plan.account.objective, 8)


def with_counts_solved(optimum: Optimum, rules: ShadowPrices) -> ShadowPrices:
    """The worth of one product more or less under each rule on how many are carried."""
    assert optimum.plan is not None
    accounts = optimum.plan.account.periods
    up, down, clock = rules.up.copy(), rules.down.copy(), Clock(SECONDS)
    for period, problem in enumerate(optimum.model.horizon.periods if _is_small(optimum) else ()):
        for index, rule in enumerate(problem.rules):
            if rule.measure == "products" and rule.of is None and accounts[period].rule_slack(rule) == 0:
                change = Change(rule.name, Target.RULES, "value", np.array([index]), How.ADD)
                for step, worths in ((1, up), (-1, down)):
                    if (gain := _gain(optimum, period, Edit(change, step), clock)) is not None:
                        worths[period, index] = step * gain + 0.0
    return replace(rules, up=up, down=down)


class TenthMore:
    """What 10% more of a capacity gains when the range of products may change with it."""

    def __init__(self, optimum: Optimum) -> None:
        self._optimum, self._clock = optimum, Clock(SECONDS)
        self._relaxed: tuple[Session, float] | None = None

    def of(self, period: int, resource: int) -> float | None:
        if _is_small(self._optimum):
            change = Change("", Target.RESOURCES, "capacity", np.array([resource]), How.MULTIPLY)
            return _gain(self._optimum, period, Edit(change, 1.1), self._clock)
        if self._optimum.matrix.size > TOO_LARGE:
            return None
        return self._estimate(int(self._optimum.model.capacity_rows[period, resource]))

    def _estimate(self, row: int) -> float | None:
        matrix, x = self._optimum.matrix.relaxed, self._optimum.solution.values
        if self._relaxed is None:
            session = Session(matrix)
            start = self._optimum.solution.relaxed or self._optimum.solution
            session.start_at(start.values, start.duals)
            self._relaxed = session, session.solve(self._clock).bound
        session, before = self._relaxed
        if not before - matrix.objective(x) <= CLOSE * abs(matrix.cost @ x):
            return None
        session.set_row(row, -np.inf, 1.1 * matrix.row_upper[row])
        after = session.solve(self._clock).bound
        session.set_row(row, -np.inf, matrix.row_upper[row])
        return after - before if after < np.inf else None
