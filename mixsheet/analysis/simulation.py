"""Profit under uncertainty: in each trial the base plan is kept, and the plan is also made afresh."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mixsheet.analysis.kept.keeper import kept_plan
from mixsheet.analysis.plans import current_sales
from mixsheet.analysis.risk import Simulation, Swing
from mixsheet.common.arrays import Flags, Floats
from mixsheet.common.tolerances import DUST
from mixsheet.messages import InputError
from mixsheet.messages.progress import Stage, announce
from mixsheet.network.account import Account
from mixsheet.network.compile import compile_network
from mixsheet.network.evaluate import evaluate
from mixsheet.network.network import Network
from mixsheet.problem import Edit, Horizon, Problem
from mixsheet.problem.changes import horizon_of, likely_of, with_settings
from mixsheet.problem.choices import Objective
from mixsheet.solvers.matrix import Outcome
from mixsheet.solvers.optimise import Optimum
from mixsheet.solvers.options import Options
from mixsheet.solvers.replanner import Replanner

# Of the time limit, for each whole-number search of a trial.
TRIAL_SHARE = 0.05
# Whole units are relaxed if a unit of every such product together is worth no more than this share of contribution.
NEGLIGIBLE_ROUNDING = 0.005


class _Replanned(NamedTuple):
    """The best plan of one trial, if it has one."""

    profit: float = np.nan  # after the change in stock
    is_sold: Flags | bool = False  # by product
    is_infeasible: bool = False


def simulate(problem: Problem, base: Account, options: Options, trials: int, seed: int, replans: bool) -> Simulation:
    """Runs as many of the trials as time allows, and at least one.

    Without `replans` nothing is optimised, and a trial prices its own Current sales.
    """
    problem = with_settings(problem, objective=Objective.PROFIT)
    allows_fractions = replans and _rounding_changes_little(base, options)
    if allows_fractions:
        problem = _with_fractions(problem, base.horizon)
    random = np.random.default_rng(seed)
    clock = options.clock(whole_numbers=True)
    replanner = Replanner(options, TRIAL_SHARE)
    draws: list[Floats] = []
    kept_profits: list[float] = []
    replanned_profits: list[float] = []
    times_sold = np.zeros(len(problem.products))
    infeasible_trials = 0

    while len(draws) < trials and (clock.left or not draws):
        announce(Stage.SIMULATION, len(draws) / trials)
        draws.append(random.random(len(problem.uncertain_inputs)))
        network = compile_network(trial_horizon(problem, draws[-1]))
        if replans:
            kept = kept_plan(network, base.plan, replanner)
            replanned = _replan(replanner, network, kept)
        else:
            kept = kept_plan(network, current_sales(network), replanner=None)
            replanned = _Replanned()
        kept_profits.append(np.nan if kept is None else kept.profit_after_stock_change)
        if replanned.is_infeasible:
            infeasible_trials += 1
        replanned_profits.append(replanned.profit)
        times_sold += replanned.is_sold

    plan_count = np.count_nonzero(~np.isnan(replanned_profits))
    return Simulation(
        asked=trials,
        seed=seed,
        replanned=np.array(replanned_profits),
        kept=np.array(kept_profits),
        infeasible_trials=infeasible_trials,
        in_mix=times_sold / (plan_count or np.nan),
        swings=_swings(problem, np.array(draws), np.array(kept_profits), np.array(replanned_profits)),
        allows_fractions=allows_fractions,
    )


def _with_fractions(problem: Problem, horizon: Horizon) -> Problem:
    """A product that a rule can force into the range stays whole, or a speck of it would meet the rule."""
    return replace(problem, products=replace(problem.products, whole=problem.products.whole & horizon.forced))


def _rounding_changes_little(base: Account, options: Options) -> bool:
    """Whether trials may allow fractions of a unit, which makes each many times as quick.

    A unit must be a small matter, and allowing fractions must add next to nothing to the base's own profit.
    """
    horizon = base.horizon
    is_relaxed = horizon.base.products.whole & ~horizon.forced
    if not is_relaxed.any():
        return False
    negligible = NEGLIGIBLE_ROUNDING * float(base.contribution_on_sales.sum())
    if np.abs(_worth_of_a_unit(horizon)[:, is_relaxed]).sum() > negligible:
        return False
    relaxed = _with_fractions(with_settings(horizon.base, objective=Objective.PROFIT), horizon)
    best = _replan(Replanner(options, TRIAL_SHARE), compile_network(horizon_of(relaxed)), kept=None)
    return abs(best.profit - base.profit_after_stock_change) <= negligible


def _worth_of_a_unit(horizon: Horizon) -> Floats:
    """By period and product: its margin or, for a row that is not sold, its cost."""
    return horizon.by_period(
        lambda problem: np.where(problem.roles.is_sold, problem.standard.margin, problem.standard.unit_cost)
    )


def trial_horizon(problem: Problem, quantiles: Floats) -> Horizon:
    """The problem with each uncertain input at its quantile."""
    edits = []
    for uncertain, quantile in zip(problem.uncertain_inputs, quantiles.tolist()):
        value = triangular(quantile, uncertain.low, likely_of(problem, uncertain), uncertain.high)
        edits.append(Edit(uncertain.change, value, is_share=uncertain.is_share))
    return horizon_of(problem, edits)


def triangular(quantile: float, low: float, likely: float | Floats, high: float) -> float | Floats:
    """The value under which this share of a triangular distribution lies."""
    width = high - low
    is_below_likely = quantile * width < likely - low
    if_below = low + np.sqrt(quantile * width * (likely - low))
    if_above = high - np.sqrt((1 - quantile) * width * (high - likely))
    if isinstance(likely, np.ndarray):
        return np.where(is_below_likely, if_below, if_above)
    return float(if_below if is_below_likely else if_above)


def _replan(replanner: Replanner, network: Network, kept: Account | None) -> _Replanned:
    try:
        model = replanner.model_of(network)
    except InputError:  # a choice lost its bound in this trial
        return _Replanned()
    if network.pieces:
        curved = replanner.refine(model)
        model = curved.model
        found = curved.solution
    else:
        found = replanner.solve(model.matrix, model.links)
    if found.outcome == Outcome.INFEASIBLE:
        return _Replanned(is_infeasible=True)
    if found.duals is not None and not network.horizon.stocked.any() and not network.pieces:
        # A linear optimum without stock needs no pricing, which would take a tenth of the trial.
        return _Replanned(found.bound, found.values[model.sold].sum(axis=0) > DUST)

    best = None if found.x is None else evaluate(network, model.plan(found.x))
    # A whole-number search or a rough curve may stop short of the kept plan, which is then the better way to replan.
    if kept is not None and (network.pieces or Optimum(model, found, best).doubt > 0):
        best = max(best or kept, kept, key=lambda account: account.profit)
    if best is None:
        return _Replanned()
    return _Replanned(best.profit_after_stock_change, best.sold != 0)


def _swings(problem: Problem, draws: Floats, kept: Floats, replanned: Floats) -> tuple[Swing, ...]:
    """Each input's swing, the largest first. `draws` has a row for each trial and a column for each input."""
    swings = [
        Swing(uncertain.change.label, _swing(quantiles, kept), _swing(quantiles, replanned))
        for uncertain, quantiles in zip(problem.uncertain_inputs, draws.T)
    ]
    return tuple(sorted(swings, key=lambda swing: -np.nan_to_num(abs(swing.kept))))


def _swing(quantiles: Floats, profits: Floats) -> float:
    ranked = profits[np.argsort(quantiles)]
    ranked = ranked[~np.isnan(ranked)]
    fifth = len(ranked) // 5
    if not fifth:
        return np.nan
    return float(ranked[-fifth:].mean() - ranked[:fifth].mean())
