"""The text that `solve` and `check` print for a person."""

import numpy as np

from mixsheet.analysis.conflicts.diagnosis import Diagnosis
from mixsheet.analysis.plans import EvaluatedPlan
from mixsheet.cli.terminal import INDENT, in_columns, labelled_figures, wrapped
from mixsheet.i18n import _, money, number, percent
from mixsheet.problem.record import Inputs
from mixsheet.results.result import Result
from mixsheet.wording.verdict import limit_phrase, status_sentence

MAX_LISTED = 8  # products, or limits
MAX_NAME_LENGTH = 50


def of_result(result: Result) -> str:
    """The verdict, the money, what to make and the findings, each as a paragraph."""
    answer = result.answer
    paragraphs = [[f"{result.problem.settings.title}: {status_sentence(answer.status, answer.gap)}"]]
    if answer.plan is not None:
        paragraphs.append(_money(answer.plan, result.gain, result.problem.settings.currency))
        if answer.is_optimised:
            paragraphs.append(_what_to_make(answer.plan, result.problem.products.names))
    paragraphs.append([wrapped(f"- {finding}") for finding in result.findings])
    if answer.diagnosis is not None:
        paragraphs.append(_conflicting_limits(answer.diagnosis))
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def _money(plan: EvaluatedPlan, gain: float | None, currency: str) -> list[str]:
    totals = plan.totals
    amounts = {
        _("Profit"): plan.profit,
        _("Profit after tax"): totals.profit_after_tax if totals.tax else None,
        _("Revenue"): totals.revenue,
        _("Contribution"): totals.contribution,
        _("Change in stock, counted in profit"): plan.account.stock_change or None,
        _("Break-even sales"): plan.break_even.sales,
        _("Gain over the current plan"): gain,
    }
    rows = [(label, money(amount, currency)) for label, amount in amounts.items() if amount is not None]
    safety = plan.break_even.margin_of_safety_ratio
    if safety is not None:
        rows.append((_("Margin of safety"), percent(safety)))
    return labelled_figures(rows)


def _what_to_make(plan: EvaluatedPlan, names: tuple[str, ...]) -> list[str]:
    """The products that contribute most, and one line for all the others."""
    made = plan.account.made
    by_contribution = np.argsort(-plan.account.contribution_on_sales, kind="stable")
    in_plan = by_contribution[((plan.sold > 0) | (made > 0))[by_contribution]]
    if not len(in_plan):
        return []
    groups = [(names[product][:MAX_NAME_LENGTH], np.array([product])) for product in in_plan[:MAX_LISTED]]
    others = in_plan[MAX_LISTED:]
    if len(others):
        groups.append((_("{count} others", count=number(len(others))), others))

    rows = []
    for name, products in groups:
        to_make = number(made[products].sum())
        to_sell = number(plan.sold[products].sum())
        if to_sell != to_make:
            name = _("{product} (sell {units})", product=name, units=to_sell)
        rows.append((name, to_make))
    return [_("What to make") + ":", *labelled_figures(rows)]


def _conflicting_limits(diagnosis: Diagnosis) -> list[str]:
    """The finding on orders that overrun a capacity names no cell, so they are listed. Any other names its own."""
    if diagnosis.orders_need is None:
        return []
    limits = [INDENT + limit_phrase(limit) for limit in diagnosis.conflict[:MAX_LISTED]]
    return [_("The limits that conflict") + ":", *limits]


def of_inputs(inputs: Inputs) -> str:
    """What the Inputs sheet shows."""
    conversion = _("Conversion") if any(line.conversion for line in inputs.read) else ""
    headings = (_("Where"), _("Heading"), _("Read as"), _("Unit"), conversion)
    read = [(str(line.cell), line.heading, line.read_as, line.unit, line.conversion) for line in inputs.read]
    left_out = [(str(line.cell), line.what, line.reason) for line in inputs.left_out]
    lines = [
        _("What was read") + ":",
        *in_columns([headings, *read]),
        "",
        _("What was left out") + ":",
        *in_columns(left_out or [(_("Nothing."),)]),
    ]
    return "\n".join(lines)
