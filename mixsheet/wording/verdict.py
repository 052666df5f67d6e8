"""The outcome in words: whether the plan is proven best, or why there is none and what to change."""

import math

from mixsheet.analysis.conflicts.diagnosis import Diagnosis, Repair
from mixsheet.i18n import _, exact, listed, percent
from mixsheet.network.limits import Limit


def status_sentence(status: str, gap: float | None) -> str:
    if status == "optimal":
        return (
            _("This plan is proven to be within {} of the best possible for the figures given.", percent(gap))
            if gap
            else _("This plan is proven to be the best possible for the figures given.")
        )
    if status == "feasible":
        found = _("This is the best plan found in the time allowed, for the figures given.")
        return found if gap is None else f"{found} {_('No plan can be more than {} better.', percent(gap))}"
    return {
        "cvp_only": _("The workbook sets no limits, so nothing is optimised: these are break-even figures only."),
        "infeasible": _("No plan can meet all the limits, for the figures given."),
        "unbounded": _("There is no best plan, because nothing limits the gain."),
        "no_plan": _("Time ran out before any plan was found."),
    }[status]


def _measured(value: float, limit: Limit) -> str:
    return f"{exact(value)} {limit.unit}".strip()


def limit_phrase(limit: Limit) -> str:
    field = "" if limit.name == limit.column.label else f"{limit.column.label} "
    return f"{limit.title}, {field}{_measured(limit.value, limit)} ({limit.cell})"


def to_type(repair: Repair) -> float | None:
    """The needed value, rounded away from the old one so that typing it in is enough."""
    if repair.needed is None:
        return None
    outwards = math.ceil if repair.needed > repair.limit.value else math.floor
    scale = 100 if abs(repair.needed) >= 10 else 10**6
    return outwards(round(repair.needed * scale, 5)) / scale


def _repair_phrase(repair: Repair) -> str:
    limit, needed = repair.limit, to_type(repair)
    if needed is None:
        return _("remove {}", limit_phrase(limit))
    what = limit.name if limit.name == limit.column.label else _("the {} of {}", limit.column.label, limit.title)
    values = what, _measured(limit.value, limit), _measured(needed, limit)
    return _("raise {} from {} to {}", *values) if needed > limit.value else _("lower {} from {} to {}", *values)


def no_plan_sentences(status: str, diagnosis: Diagnosis | None) -> tuple[str, ...]:
    if diagnosis is None:
        return (_("Allow more time with --time-limit, or use fewer whole-number decisions."),) * (status == "no_plan")
    if status == "unbounded":
        names = listed([limit.name for limit in diagnosis.unlimited], 8)
        return (
            _(
                "Nothing limits {}. Give each a Max sales, or say what it takes of a resource whose capacity has an "
                "end.",
                names,
            ),
        )
    conflict, sentences = diagnosis.conflict, []
    if diagnosis.shortfall is not None:
        capacity, orders = conflict[0], listed([limit.name for limit in conflict[1:]])
        needs, has = _measured(diagnosis.shortfall, capacity), _measured(capacity.value, capacity)
        sentences.append(_("Orders for {} need {} of {}, which has {}.", orders, needs, capacity.title, has))
    elif conflict:
        phrases = [limit_phrase(limit) for limit in conflict]
        shown = (
            "; ".join(phrases) if len(phrases) <= 6 else _("{} and {} more", "; ".join(phrases[:5]), len(phrases) - 5)
        )
        sentences.append(
            _("These limits cannot all hold: {}.", shown)
            if len(phrases) > 1
            else _("This limit cannot be met: {}.", shown)
        )
    if diagnosis.repairs:
        sentences.append(
            _(
                "The least change that allows a plan: {}.",
                listed([_repair_phrase(r) for r in diagnosis.repairs[:6]] + [""] * (len(diagnosis.repairs) - 6), 5),
            )
        )
    return tuple(sentences)
