"""Findings on what might be instead: the user's own mixes, the scenarios and the simulation."""

import math
from collections.abc import Iterator

import numpy as np

from mixsheet.analysis.findings import kinds
from mixsheet.analysis.findings.candidate import Candidate, Priority
from mixsheet.analysis.mixes import MixRun
from mixsheet.analysis.status import Status
from mixsheet.analysis.study import Study
from mixsheet.common.tolerances import HALF_CENT

# A fall in profit that may not happen weighs this much against one that is sure.
RISK_WEIGHT = 0.5


def about_mixes(study: Study) -> Iterator[Candidate]:
    """How the best of the mixes stands against the plan or, with nothing optimised, where each breaks even."""
    if study.answer.status == Status.CVP_ONLY:
        for run in sorted(study.mixes, key=_break_even_point):
            yield Candidate(kinds.MixBreakEven(run.name, run.break_even.units, run.break_even.sales))
        return
    # A lone product is run as a mix too, but it is not one that the user proposed.
    plan = study.answer.plan
    if plan is None or not study.problem.mixes:
        return
    profits = [(run.totals.profit, run.name) for run in study.mixes if run.totals and run.feasible]
    if not profits:
        return
    profit, name = max(profits)
    shortfall = plan.profit - profit
    if shortfall > HALF_CENT:
        yield Candidate(kinds.BestOwnMix(name, shortfall, study.has_new_prices), stake=shortfall)


def _break_even_point(run: MixRun) -> float:
    return run.break_even.sales or run.break_even.units or math.inf


def about_scenarios(study: Study) -> Iterator[Candidate]:
    """The scenario that earns least, and those that have no plan."""
    profits = []
    infeasible = []
    for scenario in study.scenarios:
        if scenario.answer.plan is not None:
            profits.append((scenario.answer.plan.profit, scenario.name, scenario.answer.horizon.chooses_prices))
        if scenario.answer.status == Status.INFEASIBLE:
            infeasible.append(scenario.name)

    if profits and study.answer.plan is not None:
        profit, name, is_repriced = min(profits)
        fall = study.answer.plan.profit - profit
        if fall > HALF_CENT:
            finding = kinds.WorstScenario(name, profit, study.answer.is_optimised, is_repriced)
            yield Candidate(finding, stake=fall * RISK_WEIGHT)
    if infeasible:
        yield Candidate(kinds.InfeasibleScenarios(tuple(infeasible)), priority=Priority.ALERT)


def about_simulation(study: Study) -> Iterator[Candidate]:
    """The spread of profit. What is at stake is the fall from the middle trial to a bad one."""
    simulation = study.simulation
    if simulation is None:
        return
    if simulation.infeasible_trials:
        finding = kinds.TrialsWithoutPlan(simulation.infeasible_trials, simulation.trials)
        yield Candidate(finding, priority=Priority.ALERT)
    spread = simulation.kept_spread
    if spread is not None:
        stake = (spread.p50 - spread.p5) * RISK_WEIGHT
        with_plan = int(np.count_nonzero(~np.isnan(simulation.kept)))
        yield Candidate(kinds.ProfitAtRisk(spread, with_plan, simulation.allows_fractions), stake)
