"""The few things a manager should hear, in plain sentences, chosen by the money at stake."""

from mixsheet.results.findings.limits import LimitFinder
from mixsheet.results.findings.plan import PlanFinder
from mixsheet.results.result import Result
from mixsheet.wording.verdict import no_plan_sentences

MOST = 5


def findings(result: Result) -> tuple[str, ...]:
    answer = result.answer
    if not answer.is_optimised and answer.status != "cvp_only":
        return no_plan_sentences(answer.status, answer.diagnosis)[:MOST]
    finder, limits = PlanFinder(result), LimitFinder(result)
    found = [*finder.about_mixes(), *finder.about_risk()]
    if answer.plan is not None:
        found += finder.about_break_even(answer.plan)
    if answer.plan is not None and answer.is_optimised:
        found += [
            *finder.about_today(answer.plan),
            *finder.about_extra(answer.plan),
            *finder.about_objective(answer.plan),
        ]
    if answer.plan is not None and (sensitivity := answer.sensitivity):
        found += [
            *limits.about_bottlenecks(answer.plan, sensitivity),
            *limits.about_rules(sensitivity),
            *limits.about_sales_limits(sensitivity),
            *limits.about_left_out(answer.plan, sensitivity),
        ]
    return tuple(text for _stake, text in sorted(found, key=lambda finding: -finding[0])[:MOST])
