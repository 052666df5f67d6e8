"""The plans and mixes that the report sets side by side."""

from typing import NamedTuple

from mixsheet.analysis.mixes import MixRun
from mixsheet.analysis.plans import EvaluatedPlan
from mixsheet.i18n import _
from mixsheet.views.draft import Draft

# Either has a line of profit against volume, a break-even and an audit.
PlanOrMix = EvaluatedPlan | MixRun


class NamedPlan(NamedTuple):
    """A plan or a mix, with what the report calls it."""

    name: str
    plan: PlanOrMix


def plans_to_compare(draft: Draft) -> list[NamedPlan]:
    """The best plan, the most profitable one and the current one, as far as there are such; then the mixes."""
    result = draft.result
    plans = []
    if draft.answer.is_optimised:
        plans.append(NamedPlan(_("Best plan"), draft.plan))
    if result.most_profitable:
        plans.append(NamedPlan(_("Most profitable plan"), result.most_profitable))
    if result.current:
        plans.append(NamedPlan(_("Current plan"), result.current))
    if shows_mixes(draft):
        plans += [NamedPlan(run.name, run) for run in result.mixes]
    return plans


def shows_mixes(draft: Draft) -> bool:
    """A lone product counts as a mix though none was typed. Beside a best plan, that would only repeat it."""
    return bool(draft.result.problem.mixes) or not draft.answer.is_optimised
