"""Worths that only a fresh choice of products can tell, since holding today's choices hides them."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from mixsheet.analysis.sensitivity.figures import ShadowPrices
from mixsheet.messages import InputError
from mixsheet.network.compile import compile_network
from mixsheet.problem import Change, Edit, Target
from mixsheet.problem.changes import apply
from mixsheet.problem.choices import How, Measure
from mixsheet.solvers.highs import Session
from mixsheet.solvers.matrix import Outcome
from mixsheet.solvers.optimise import Optimum, optimise
from mixsheet.solvers.options import Clock, Options
from mixsheet.solvers.search import SMALL

SECONDS = 2.0
MAX_SIZE = 60_000  # columns and entries; a larger relaxation would not be solved again in that time
CLOSE = 0.01  # a relaxation this near the plan is a fair stand-in for it
TENTH_MORE = 1.1
DECIMALS = 8  # of a gain; the rest are the solver's rounding


def with_counts_solved(optimum: Optimum, rules: ShadowPrices) -> ShadowPrices:
    """The rules' prices, with the true worth of one product more or less under each that limits their number."""
    assert optimum.account is not None
    if not _is_quick_to_solve(optimum):
        return rules
    up = rules.up.copy()
    down = rules.down.copy()
    clock = Clock(SECONDS)
    for account in optimum.account.periods:
        for index, rule in enumerate(account.problem.rules):
            if rule.measure != Measure.PRODUCTS or rule.of is not None or account.rule_slack[index] != 0:
                continue
            change = Change(rule.name, Target.RULES, "value", np.array([index]), How.ADD)
            gain_of_one_more = _gain(optimum, account.period, Edit(change, 1), clock)
            if gain_of_one_more is not None:
                up[account.period, index] = gain_of_one_more + 0.0
            gain_of_one_less = _gain(optimum, account.period, Edit(change, -1), clock)
            if gain_of_one_less is not None:
                down[account.period, index] = 0.0 - gain_of_one_less
    return replace(rules, up=up, down=down)


class TenthMore:
    """What 10% more of a capacity gains when the range of products may change with it."""

    def __init__(self, optimum: Optimum) -> None:
        self._optimum = optimum
        self._clock = Clock(SECONDS)

    def of(self, period: int, resource: int) -> float | None:
        """Exact on a small problem, an estimate on a larger one, and None where neither can be had in time."""
        optimum = self._optimum
        if _is_quick_to_solve(optimum):
            change = Change("", Target.RESOURCES, "capacity", np.array([resource]), How.MULTIPLY)
            return _gain(optimum, period, Edit(change, TENTH_MORE), self._clock)
        if optimum.matrix.size > MAX_SIZE:
            return None
        return self._estimate(int(optimum.model.capacity_rows[period, resource]))

    @cached_property
    def _relaxation(self) -> tuple[Session, float]:
        """The model with fractions allowed, solved, and what it earns."""
        solution = self._optimum.solution
        start = solution.relaxed or solution
        session = Session(self._optimum.matrix.relaxed)
        session.start_at(start.values, start.duals)
        return session, session.solve(self._clock).bound

    def _estimate(self, row: int) -> float | None:
        """What the relaxation gains."""
        matrix = self._optimum.matrix
        x = self._optimum.solution.values
        session, before = self._relaxation
        if before - matrix.objective(x) > CLOSE * abs(matrix.cost @ x):
            return None
        session.set_row(row, -np.inf, TENTH_MORE * matrix.row_upper[row])
        after = session.solve(self._clock).bound
        session.set_row(row, -np.inf, matrix.row_upper[row])
        if after == np.inf:  # time ran out
            return None
        return after - before


def _is_quick_to_solve(optimum: Optimum) -> bool:
    return bool(optimum.matrix.integer.sum() <= SMALL) and optimum.gap == 0


def _gain(optimum: Optimum, period: int, edit: Edit, clock: Clock) -> float | None:
    """What the objective gains by one change in one period: -inf if no plan is left, None if that is not proven."""
    assert optimum.account is not None
    seconds = clock.left
    if not seconds:
        return None
    horizon = optimum.model.horizon
    periods = list(horizon.periods)
    periods[period] = apply(periods[period], [edit])
    network = compile_network(replace(horizon, periods=tuple(periods)))
    try:
        found = optimise(network, Options("highs", time_limit=seconds, gap=0.0))
    except InputError:
        return None
    if found.outcome == Outcome.INFEASIBLE:
        return -np.inf
    if found.account is None or not found.solution.is_final:
        return None
    return round(found.account.objective - optimum.account.objective, DECIMALS)
