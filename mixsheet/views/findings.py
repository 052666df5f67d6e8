"""The findings as Summary, Scenarios and the terminal show them."""

from mixsheet.analysis.study import Answer
from mixsheet.results.result import Result
from mixsheet.wording.verdict import no_plan_sentences


def findings_shown(result: Result) -> tuple[str, ...]:
    """With no plan: why, and what to change."""
    if result.answer.status.is_success:
        return result.findings
    return why_no_plan(result.answer)


def why_no_plan(answer: Answer) -> tuple[str, ...]:
    """Empty where there is a plan."""
    return no_plan_sentences(answer.status, answer.diagnosis, answer.horizon)
