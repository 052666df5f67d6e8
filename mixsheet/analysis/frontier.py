"""What aiming for revenue or units costs in profit."""

from dataclasses import replace

import numpy as np

from mixsheet.analysis.plans import EvaluatedPlan
from mixsheet.common.defaults import TIME_LIMIT
from mixsheet.common.tolerances import HALF_CENT
from mixsheet.network.compile import compile_network
from mixsheet.network.totals import Totals
from mixsheet.problem import Problem
from mixsheet.problem.changes import horizon_of, with_settings
from mixsheet.problem.choices import Objective
from mixsheet.solvers.optimise import optimise
from mixsheet.solvers.options import Options

POINTS = 9  # both ends included
POINTS_IF_LARGE = 4  # each point is a solve
LARGE = 2000  # products × periods


def most_profitable(problem: Problem, options: Options) -> EvaluatedPlan | None:
    """The best plan with profit as the objective; None if none is found."""
    return _best_plan(with_settings(problem, objective=Objective.PROFIT), options)


def frontier(problem: Problem, chosen: EvaluatedPlan, best: EvaluatedPlan, options: Options) -> tuple[Totals, ...]:
    """The most that the objective can reach at each level of profit, from the chosen plan to the most profitable.

    Empty if the chosen plan gives up no profit.
    """
    if best.totals.profit <= chosen.totals.profit + HALF_CENT:
        return ()
    size = len(problem.products) * len(chosen.account.periods)
    count = POINTS_IF_LARGE if size > LARGE else POINTS
    profits = np.linspace(chosen.totals.profit, best.totals.profit, count).tolist()
    # Each point gets the same share of the time limit, so a large problem with its few points ends sooner.
    options = replace(options, time_limit=(options.time_limit or TIME_LIMIT) / POINTS)
    between = []
    for profit in profits[1:-1]:
        plan = _best_plan(with_settings(problem, minimum_profit=profit), options)
        if plan is not None:
            between.append(plan.totals)
    return (chosen.totals, *between, best.totals)


def _best_plan(problem: Problem, options: Options) -> EvaluatedPlan | None:
    account = optimise(compile_network(horizon_of(problem)), options).account
    if account is None:
        return None
    return EvaluatedPlan(account)
