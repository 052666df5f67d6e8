"""The charts of cost-volume-profit analysis: a mix's profit, revenue and cost as its volume grows."""

import math

from mixsheet.analysis.plans import EvaluatedPlan
from mixsheet.i18n import _
from mixsheet.views.document import MAX_SERIES, LineChart, Series, Stroke
from mixsheet.views.draft import Draft
from mixsheet.views.plans import NamedPlan, PlanOrMix, plans_to_compare


def profit_volume_chart(draft: Draft) -> LineChart:
    """One line for each plan and mix."""
    return profit_chart(draft, _("Profit against volume"), plans_to_compare(draft))


def profit_chart(draft: Draft, title: str, plans: list[NamedPlan]) -> LineChart:
    """Profit against sales; against units if any of the plans has no revenue. The first line is bold."""
    shown = plans[:MAX_SERIES]
    if len(shown) < len(plans):
        title = _("{title} (the first {shown} of {count})", title=title, shown=len(shown), count=len(plans))
    by_sales = all((plan.line.sales(1.0) or 0) > 0 for _name, plan in shown)

    series: list[Series] = []
    for name, plan in shown:
        line = plan.line
        scales = line.corners(_last_scale(plan))
        profits = [line.profit(scale) for scale in scales]
        volumes = [line.sales(scale) if by_sales else scale * line.units for scale in scales]
        stroke = Stroke.PLAIN if series else Stroke.BOLD
        series.append(Series(name, volumes, profits, stroke))

    x_title = _("Units sold")
    if by_sales:
        x_title = draft.in_money(_("Sales"))
    return LineChart(title, x_title, draft.in_money(_("Profit")), series)


def cost_and_revenue_chart(draft: Draft, plan: PlanOrMix) -> LineChart:
    """The textbook's break-even chart. It runs a little past break-even, even where the limits do not."""
    line = plan.line
    point = plan.break_even
    past_break_even = 1.1 * (point.units or 0.0) / line.units
    scales = line.corners(max(_last_scale(plan), past_break_even))
    units = [scale * line.units for scale in scales]
    revenue = [line.sales(scale) or 0.0 for scale in scales]
    cost = [sales - line.profit(scale) for sales, scale in zip(revenue, scales)]
    series = [
        Series(_("Revenue"), units, revenue, Stroke.BOLD),
        Series(_("Total cost"), units, cost),
        Series(_("Fixed costs"), [0, units[-1]], [line.fixed, line.fixed], Stroke.DASHED),
    ]
    if point.units is not None:
        series.append(Series(_("Break-even"), [point.units], [point.sales], Stroke.POINT))
    return LineChart(_("Cost and revenue"), _("Units sold"), draft.in_money(_("Amount")), series)


def _last_scale(plan: PlanOrMix) -> float:
    """Where a line ends: at its limits or, if it has none, well past break-even and the target."""
    units = plan.line.units
    if not units:
        return 0.0
    if isinstance(plan, EvaluatedPlan):
        if math.isfinite(plan.reach):
            # A current plan may go beyond its limits, and its line must reach it.
            return max(plan.reach, 1.0)
    elif plan.totals:
        return plan.totals.units / units
    furthest = max(plan.break_even.units or 0.0, plan.break_even.target_units or 0.0)
    return max(1.5 * furthest / units, 1.2)
