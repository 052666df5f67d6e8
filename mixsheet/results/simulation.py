"""Profit under doubt: in each trial the base plan is kept, and the plan is also redone."""

from dataclasses import replace

import numpy as np

from mixsheet.analysis.kept import kept_plan
from mixsheet.analysis.mixes import EvaluatedPlan
from mixsheet.common.arrays import Floats
from mixsheet.i18n import _
from mixsheet.messages import InputError
from mixsheet.messages.progress import announce
from mixsheet.network.evaluate import Account, price
from mixsheet.problem import Edit, Horizon, Problem, UncertainInput
from mixsheet.problem.changes import horizon_of, likely_of, with_settings
from mixsheet.results.result import Answer, Simulation
from mixsheet.solvers.options import Options
from mixsheet.solvers.replanner import Replanner


def triangular(quantile: float, low: float, likely: float | Floats, high: float) -> Floats:
    below = np.sqrt(quantile * (high - low) * (likely - low))
    above = np.sqrt((1 - quantile) * (high - low) * (high - likely))
    return np.where(quantile * (high - low) < likely - low, low + below, high - above)


def trial_horizon(problem: Problem, quantiles: Floats) -> Horizon:
    def edit(doubt: UncertainInput, quantile: float) -> Edit:
        value = triangular(quantile, doubt.low, likely_of(problem, doubt), doubt.high)
        return Edit(doubt.change, value, is_share=doubt.is_share)

    return horizon_of(problem, map(edit, problem.uncertain_inputs, quantiles.tolist()))


def simulate(problem: Problem, base: Answer, options: Options, trials: int, seed: int) -> Simulation | None:
    if base.plan is None:
        return None
    problem, random = with_settings(problem, objective="profit"), np.random.default_rng(seed)
    clock, replanner = options.clock(whole_numbers=True), Replanner(replace(options, solver="highs"))
    draws, kept, replanned = list[Floats](), list[float](), list[float]()
    in_mix, infeasible = np.zeros(len(problem.products)), 0
    while len(kept) < trials and (clock.left or not kept):
        announce("simulation", _("Running trials"), len(kept) / trials)
        quantiles = random.random(len(problem.uncertain_inputs))
        horizon = trial_horizon(problem, quantiles)
        unchanged = price(horizon, kept_plan(horizon, base.plan.account.plan))
        status, best = _replan(replanner, horizon, unchanged) if base.is_optimised else ("cvp_only", None)
        infeasible += status == "infeasible"
        draws.append(quantiles)
        kept.append(unchanged.totals.profit)
        replanned.append(best.totals.profit if best else np.nan)
        if best:
            in_mix += best.plan.sold.any(axis=0)
    profits = np.array([kept, replanned])
    swings = [
        (doubt.change.label, _swing(drawn, profits[0]), _swing(drawn, profits[1]))
        for doubt, drawn in zip(problem.uncertain_inputs, np.array(draws).T)
    ]
    swings.sort(key=lambda swing: -np.nan_to_num(abs(swing[1])))
    planned = np.count_nonzero(~np.isnan(profits[1]))
    return Simulation(trials, seed, profits[1], profits[0], infeasible, in_mix / (planned or np.nan), tuple(swings))


def _replan(replanner: Replanner, horizon: Horizon, kept: Account) -> tuple[str, Account | None]:
    try:
        optimum = replanner.solve(horizon)
    except InputError:
        return "unbounded", None
    best = optimum.plan.account if optimum.plan else None
    # A whole-number search may stop short of the kept plan, which is then the better way to replan.
    if (
        optimum.has_whole_numbers
        and (not best or best.totals.profit < kept.totals.profit)
        and EvaluatedPlan(kept).feasible
    ):
        return "feasible", kept
    return optimum.status, best


def _swing(quantiles: Floats, profits: Floats) -> float:
    """Mean profit in the fifth of trials that drew the input highest, less that in the lowest fifth."""
    ranked = profits[np.argsort(quantiles)]
    ranked = ranked[~np.isnan(ranked)]
    fifth = len(ranked) // 5
    return float(ranked[-fifth:].mean() - ranked[:fifth].mean()) if fifth else np.nan
