"""The last part of Sensitivity: the objective against the capacity of each main bottleneck."""

import numpy as np

from mixsheet.analysis.sensitivity.figures import Curve, Segment, Sensitivity
from mixsheet.common.tolerances import ROUNDING
from mixsheet.i18n import _, amount, listed
from mixsheet.views.document import Display, LineChart, Look, Page, Series, Stroke
from mixsheet.views.draft import Draft

MAX_SEGMENTS = 8
LONG_LIST = 36  # characters
MAX_LIST_WIDTH = 70
CHART_HEIGHT = 270  # pixels; it leaves room for the heading and the longest table on a landscape page


def write(draft: Draft, page: Page, sensitivity: Sensitivity) -> None:
    """Writes each curve's chart, its next limit and its segments."""
    page.heading(_("As each main bottleneck grows and shrinks"))
    if len(sensitivity.bottlenecks) > len(sensitivity.curves):
        page.remark(_("Only the main bottlenecks are shown."))
    if sensitivity.estimated:
        page.remark(
            _("These lines and figures are rough: they keep the plan's yes/no choices and allow fractions of a unit.")
        )
    if draft.maximises_profit and (sensitivity.gains_move_stock or draft.plan.account.stock_change):
        page.remark(_("Profit here is before the change in stock."))
    for curve in sensitivity.curves:
        capacity = sensitivity.resources.limit[curve.period, curve.resource]
        holds_up_to = sensitivity.resources.up_to[curve.period, curve.resource]
        page.charts(_chart(draft, curve, capacity), height=CHART_HEIGHT, keeps_with_next=curve.has_every_kink)
        _write_next_limit(draft, page, curve, holds_up_to)
        if curve.has_every_kink:
            _write_segments(draft, page, curve, capacity)
        else:
            page.remark(_("The line has further kinks between its points."))


def _capacities(curve: Curve) -> list[float]:
    """The capacity at each corner of the curve."""
    return [curve.segments[0].start, *(segment.end for segment in curve.segments)]


def _chart(draft: Draft, curve: Curve, capacity: float) -> LineChart:
    capacities = _capacities(curve)
    objectives = [curve.segments[0].at_start, *(segment.at_end for segment in curve.segments)]
    objective_today = float(np.interp(capacity, capacities, objectives))

    x_title = _("Capacity")
    unit = draft.resources.units[curve.resource]
    if unit:
        x_title += f" ({unit})"
    y_title = draft.objective_name
    if draft.objective_kind == Display.MONEY:
        y_title = draft.in_money(y_title)
    resource = draft.horizon.resource_name(curve.period, curve.resource)
    return LineChart(
        title=_("{objective} against the capacity of {resource}", objective=draft.objective_name, resource=resource),
        x_title=x_title,
        y_title=y_title,
        series=[
            Series(draft.objective_name, capacities, objectives, Stroke.MARKED),
            Series(_("Today's capacity"), [capacity], [objective_today], Stroke.POINT),
        ],
        starts_at_zero=False,
    )


def _write_next_limit(draft: Draft, page: Page, curve: Curve, holds_up_to: float) -> None:
    limits = list(curve.next_limits.constraints)
    limits += [_("demand for {product}", product=product) for product in curve.next_limits.demands]
    if limits:
        page.paragraph(
            _(
                "Beyond {capacity} of {resource}, the next limit is {limits}.",
                capacity=amount(holds_up_to, draft.resources.units[curve.resource]),
                resource=draft.horizon.resource_name(curve.period, curve.resource),
                limits=listed(limits),
            )
        )


def _write_segments(draft: Draft, page: Page, curve: Curve, capacity: float) -> None:
    segments = curve.segments
    if len(segments) > MAX_SEGMENTS:
        todays_corner = np.searchsorted(_capacities(curve), capacity)
        first = int(np.clip(todays_corner - MAX_SEGMENTS // 2, 0, len(segments) - MAX_SEGMENTS))
        segments = segments[first : first + MAX_SEGMENTS]
        page.remark(_("The table shows the stretches nearest to today's capacity."))

    table = page.table()
    table.row_looks = [_look_of(segment, capacity) for segment in segments]
    other_limits = [listed(segment.other_limits, 3) or _("nothing else") for segment in segments]
    resource = draft.horizon.resource_name(curve.period, curve.resource)
    header = _("At its limit besides {resource}", resource=resource)
    table.add(header, other_limits, Display.PROSE, width=_width_of(other_limits))
    table.add(_("Capacity from"), [segment.start for segment in segments], Display.NUMBER)
    table.add(_("Capacity to"), [segment.end for segment in segments], Display.NUMBER)
    table.add(draft.worth_header(_("One more adds")), [segment.slope for segment in segments], draft.shadow_price_kind)
    header = _("{objective} at the end", objective=draft.objective_name)
    table.add(header, [segment.at_end for segment in segments], draft.objective_kind)


def _width_of(texts: list[str]) -> float:
    """0 leaves it to the sheet. Long lists get more, so that their lines do not push the table off its chart's page."""
    longest = max(map(len, texts))
    if longest <= LONG_LIST:
        return 0
    return min(longest, MAX_LIST_WIDTH)


def _look_of(segment: Segment, capacity: float) -> Look:
    """The segment in which the next unit of capacity falls is marked."""
    if segment.start <= capacity + ROUNDING < segment.end:
        return Look.MARKED
    return Look.CELL
