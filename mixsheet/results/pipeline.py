"""From a Problem to a Result."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from mixsheet.analysis import simplex
from mixsheet.analysis.conflicts.diagnose import diagnose
from mixsheet.analysis.kept import kept_plan
from mixsheet.analysis.mixes import EvaluatedPlan, appraise, candidate_mixes, current_plan, run_mix
from mixsheet.analysis.scarce_factor import scarce_factor
from mixsheet.analysis.sensitivity.explain import explain
from mixsheet.common.arrays import Floats
from mixsheet.common.defaults import TIME_LIMIT
from mixsheet.i18n import _, language, number
from mixsheet.messages import NOWHERE, Code, InputError, Log
from mixsheet.messages.progress import announce
from mixsheet.network.evaluate import Totals
from mixsheet.problem import Horizon, Problem, Variant
from mixsheet.problem.changes import horizon_of, with_settings
from mixsheet.results.findings import findings
from mixsheet.results.result import Answer, Result, Scenario
from mixsheet.results.simulation import simulate
from mixsheet.solvers.big_m import complete
from mixsheet.solvers.optimise import Optimum, optimise
from mixsheet.solvers.options import Options

FRONTIER_POINTS = 9


def solve(problem: Problem, options: Options, trials: int, seed: int) -> Result:
    horizon = horizon_of(problem)
    announce("solve", _("Finding the best plan"))
    answer, optimum = _answer(horizon, options, in_full=True)
    result = Result(
        problem,
        answer,
        language(),
        options.solver,
        datetime.now(),
        current=current_plan(horizon),
        mixes=tuple(run_mix(horizon, mix) for mix in candidate_mixes(problem)),
    )
    if optimum is not None and optimum.plan is not None:
        result = _with_workings(result, optimum, options)
    scenarios = []
    for done, variant in enumerate(problem.scenarios):
        announce("scenarios", _("Solving scenarios"), done / len(problem.scenarios))
        scenarios.append(_scenario(problem, variant, answer, options, optimum.solution.x if optimum else None))
    simulation = simulate(problem, answer, options, trials, seed) if problem.uncertain_inputs else None
    result = replace(result, scenarios=tuple(scenarios), simulation=simulation)
    _note_gaps(result, options.log)
    messages = problem.messages + tuple(options.log.messages())
    solver = "highs" if any(message.code == "solver_changed" for message in messages) else options.solver
    return replace(result, messages=messages, findings=findings(result), solver=solver)


def check_bounds(problem: Problem) -> None:
    """Raises the one input error that only the model can find: a yes/no choice whose quantity has no bound."""
    horizon = horizon_of(problem)
    if not _is_cvp_only(horizon):
        complete(horizon)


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
    horizon: Horizon, options: Options, in_full: bool, start: Floats | None = None
) -> tuple[Answer, Optimum | None]:
    if _is_cvp_only(horizon):
        return Answer(horizon, "cvp_only", plan=current_plan(horizon)), None
    optimum = optimise(horizon, options, start)
    if in_full:
        announce("explain", _("Explaining the answer"))
    sensitivity = explain(optimum, in_full) if optimum.plan else None
    return Answer(horizon, optimum.status, optimum.gap, optimum.plan, sensitivity, diagnose(optimum, options)), optimum


def _with_workings(result: Result, optimum: Optimum, options: Options) -> Result:
    assert optimum.plan is not None
    horizon, sensitivity, first = result.answer.horizon, result.answer.sensitivity, optimum.plan.account.periods[0]
    if programme := simplex.programme_of(horizon, optimum.has_whole_numbers):
        point = np.append(first.sold, first.extra[~np.isnan(horizon.base.resources.extra_cost)])
        result = replace(result, programme=programme, simplex=simplex.tableaus(programme, point))
    if horizon.base.settings.objective != "profit":
        best, frontier = _frontier(result.problem, optimum.plan, options)
        return replace(result, most_profitable=best, frontier=frontier)
    bottlenecks = [resource for _period, resource in sensitivity.bottlenecks()] if sensitivity else []
    return replace(result, scarce_factor=scarce_factor(horizon, bottlenecks))


def _frontier(
    problem: Problem, chosen: EvaluatedPlan, options: Options
) -> tuple[EvaluatedPlan | None, tuple[Totals, ...]]:
    """The most profitable plan, and the best that the objective can do at each level of profit up to it."""
    best = optimise(horizon_of(with_settings(problem, objective="profit")), options).plan
    if best is None or best.totals.profit <= chosen.totals.profit + 0.005:
        return best, ()
    brief = replace(options, time_limit=(options.time_limit or TIME_LIMIT) / FRONTIER_POINTS)
    count = FRONTIER_POINTS if chosen.sold.size * len(chosen.account.periods) <= 2000 else 4
    points = [chosen.totals]
    for floor in np.linspace(chosen.totals.profit, best.totals.profit, count)[1:-1]:
        if plan := optimise(horizon_of(with_settings(problem, minimum_profit=float(floor))), brief).plan:
            points.append(plan.totals)
    return best, (*points, best.totals)


def _scenario(problem: Problem, variant: Variant, base: Answer, options: Options, start: Floats | None) -> Scenario:
    horizon = horizon_of(problem, variant.edits)
    try:
        answer, _optimum = _answer(horizon, options, in_full=False, start=start)
    except InputError as error:  # a choice lost its bound; the other scenarios stand
        for message in error.messages:
            options.log.add(replace(message, level="warning", text=f"{variant.name}: {message.text}"))
        answer = Answer(horizon, "unbounded")
    kept = appraise(horizon, kept_plan(horizon, base.plan.account.plan)) if base.plan else None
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
