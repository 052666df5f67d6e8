"""From a Problem to a Result."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from mixsheet.analysis.conflicts.diagnose import diagnose
from mixsheet.analysis.kept import kept_plan
from mixsheet.analysis.mixes import candidate_mixes, run_mix
from mixsheet.analysis.plans import EvaluatedPlan, current_plan
from mixsheet.analysis.scarce_factor import scarce_factor
from mixsheet.analysis.sensitivity.explain import explain
from mixsheet.analysis.simplex.programme import point_of, programme_of
from mixsheet.analysis.simplex.tableaus import tableaus
from mixsheet.analysis.simulation import simulate
from mixsheet.analysis.status import Status
from mixsheet.common.arrays import Floats
from mixsheet.common.defaults import TIME_LIMIT
from mixsheet.i18n import _, language, number
from mixsheet.messages import NOWHERE, Code, InputError, Log
from mixsheet.messages.progress import announce
from mixsheet.network.compile import compile_network
from mixsheet.network.evaluate import evaluate
from mixsheet.network.network import Network
from mixsheet.network.totals import Totals
from mixsheet.problem import Horizon, Problem, Variant
from mixsheet.problem.changes import horizon_of, with_settings
from mixsheet.problem.choices import Objective
from mixsheet.results.findings import findings
from mixsheet.results.result import Answer, Result, Scenario
from mixsheet.solvers.big_m import complete_model
from mixsheet.solvers.optimise import InfeasiblePlan, Optimum, failed_audit, optimise
from mixsheet.solvers.options import Options
from mixsheet.wording.breaches import breaches_phrase

FRONTIER_POINTS = 9


def solve(problem: Problem, options: Options, trials: int, seed: int) -> Result:
    try:
        return _solve(problem, options, trials, seed)
    except InfeasiblePlan as error:
        raise failed_audit(breaches_phrase(error.checks)) from None


def _solve(problem: Problem, options: Options, trials: int, seed: int) -> Result:
    network = compile_network(horizon_of(problem))
    announce("solve", _("Finding the best plan"))
    answer, optimum = _answer(network, options, in_full=True)
    result = Result(
        problem,
        answer,
        language(),
        options.solver,
        datetime.now(),
        current=current_plan(network),
        mixes=tuple(run_mix(network, mix) for mix in candidate_mixes(problem)),
    )
    if optimum is not None and optimum.account is not None:
        result = _with_workings(result, optimum, options)
    scenarios = []
    for done, variant in enumerate(problem.scenarios):
        announce("scenarios", _("Solving scenarios"), done / len(problem.scenarios))
        scenarios.append(_scenario(problem, variant, answer, options, optimum.solution.x if optimum else None))
    simulation = None
    if problem.uncertain_inputs and answer.plan is not None:
        simulation = simulate(problem, answer.plan.account.plan, options, trials, seed, replans=answer.is_optimised)
    result = replace(result, scenarios=tuple(scenarios), simulation=simulation)
    _note_gaps(result, options.log)
    messages = problem.messages + tuple(options.log.messages())
    solver = "highs" if any(message.code == "solver_changed" for message in messages) else options.solver
    return replace(result, messages=messages, findings=findings(result), solver=solver)


def check_bounds(problem: Problem) -> None:
    """Raises the one input error that only the model can find: a yes/no choice whose quantity has no bound."""
    horizon = horizon_of(problem)
    if not _is_cvp_only(horizon):
        complete_model(compile_network(horizon))


def _is_cvp_only(horizon: Horizon) -> bool:
    base = horizon.base
    limited = (
        base.rules
        or any(not np.isnan(period.resources.available).all() for period in horizon.periods)
        or not np.isnan(horizon.column("max_sales")).all()
        or horizon.column("min_sales").any()
    )
    return not limited and (bool(candidate_mixes(base)) or not np.isnan(horizon.column("current")).all())


def _answer(
    network: Network, options: Options, in_full: bool, start: Floats | None = None
) -> tuple[Answer, Optimum | None]:
    horizon = network.horizon
    if _is_cvp_only(horizon):
        return Answer(horizon, Status.CVP_ONLY, plan=current_plan(network)), None
    optimum = optimise(network, options, start)
    if in_full:
        announce("explain", _("Explaining the answer"))
    sensitivity = explain(optimum, in_full) if optimum.account else None
    plan = EvaluatedPlan(optimum.account) if optimum.account else None
    return Answer(
        horizon, Status.of(optimum.outcome), optimum.gap, plan, sensitivity, diagnose(optimum, options)
    ), optimum


def _with_workings(result: Result, optimum: Optimum, options: Options) -> Result:
    assert optimum.account is not None
    horizon, sensitivity, first = result.answer.horizon, result.answer.sensitivity, optimum.account.periods[0]
    if programme := programme_of(horizon, optimum.has_whole_numbers):
        result = replace(result, programme=programme, simplex=tableaus(programme, point_of(first)))
    if horizon.base.settings.objective != "profit":
        best, frontier = _frontier(result.problem, EvaluatedPlan(optimum.account), options)
        return replace(result, most_profitable=best, frontier=frontier)
    bottlenecks = [resource for _period, resource in sensitivity.bottlenecks()] if sensitivity else []
    return replace(result, scarce_factor=scarce_factor(optimum.model.network, bottlenecks))


def _frontier(
    problem: Problem, chosen: EvaluatedPlan, options: Options
) -> tuple[EvaluatedPlan | None, tuple[Totals, ...]]:
    """The most profitable plan, and the best that the objective can do at each level of profit up to it."""
    account = optimise(compile_network(horizon_of(with_settings(problem, objective=Objective.PROFIT))), options).account
    best = EvaluatedPlan(account) if account else None
    if best is None or best.totals.profit <= chosen.totals.profit + 0.005:
        return best, ()
    brief = replace(options, time_limit=(options.time_limit or TIME_LIMIT) / FRONTIER_POINTS)
    count = FRONTIER_POINTS if chosen.sold.size * len(chosen.account.periods) <= 2000 else 4
    points = [chosen.totals]
    for floor in np.linspace(chosen.totals.profit, best.totals.profit, count)[1:-1]:
        if plan := optimise(
            compile_network(horizon_of(with_settings(problem, minimum_profit=float(floor)))), brief
        ).account:
            points.append(plan.totals)
    return best, (*points, best.totals)


def _scenario(problem: Problem, variant: Variant, base: Answer, options: Options, start: Floats | None) -> Scenario:
    network = compile_network(horizon_of(problem, variant.edits))
    try:
        answer, _optimum = _answer(network, options, in_full=False, start=start)
    except InputError as error:  # a choice lost its bound; the other scenarios stand
        for message in error.messages:
            options.log.add(replace(message, level="warning", text=f"{variant.name}: {message.text}"))
        answer = Answer(network.horizon, Status.UNBOUNDED)
    kept = EvaluatedPlan(evaluate(network, kept_plan(network, base.plan.account.plan))) if base.plan else None
    return Scenario(variant.name, answer, kept)


def _note_gaps(result: Result, log: Log) -> None:
    """Say which figures are missing, and why."""
    sensitivity, simulation = result.answer.sensitivity, result.simulation
    if sensitivity and sensitivity.unchecked:
        text = _(
            "Several limits meet exactly at this plan, and the problem is large. The worth of {} limits and "
            "products is left blank, since proving it would take too long.",
            number(sensitivity.unchecked),
        )
        log.note(Code.PARTLY_EXPLAINED, NOWHERE, text)
    if result.answer.diagnosis and not result.answer.diagnosis.is_smallest:
        log.note(
            Code.PARTLY_EXPLAINED,
            NOWHERE,
            _("Time ran out while narrowing the conflict, so fewer limits may conflict too."),
        )
    if simulation and simulation.trials < simulation.asked:
        text = _(
            "Time allowed {} of the {} trials. Raise --time-limit for more.",
            number(simulation.trials),
            number(simulation.asked),
        )
        log.note(Code.FEWER_TRIALS, NOWHERE, text)
    if result.problem.uncertain_inputs and simulation is None:
        log.note(Code.NO_SIMULATION, NOWHERE, _("There is no plan to test, so the simulation was not run."))
