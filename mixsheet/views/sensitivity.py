"""Sensitivity: the margins and prices over which the plan holds, the worth of sales limits, profit against capacity."""

import numpy as np

from mixsheet.analysis.reasons import reasons
from mixsheet.analysis.sensitivity.figures import Curve, Sensitivity
from mixsheet.common.arrays import Floats, Ints, blank_as
from mixsheet.i18n import _, amount, listed, number
from mixsheet.problem import schema
from mixsheet.views.book import IN_FULL_UP_TO, MAIN, Book, picked
from mixsheet.views.charts import Line
from mixsheet.views.page import Col, Page
from mixsheet.views.resources import worth_values
from mixsheet.views.styles import As
from mixsheet.wording.reasons import reason_phrases

MAX_SEGMENTS = 8


def has_something(book: Book) -> bool:
    found = book.answer.sensitivity
    return found is not None and (
        book.settings.objective == "profit" or bool(found.curves) or bool(_limit_stakes(book, found).any())
    )


def range_columns(book: Book, period: Ints | int, order: Ints, by_price: bool = True) -> list[Col]:
    found = book.answer.sensitivity
    if found is None or book.settings.objective != "profit":
        return []
    priced = not np.isnan(book.products.price).all()
    columns = [
        Col(_("Lowest margin"), found.margin_low[period, order], As.RATE),
        Col(
            _("Highest margin"),
            np.minimum(found.margin_high, blank_as(found.entry_margin, np.inf))[period, order],
            As.RATE,
        ),
    ]
    if by_price and priced:
        columns += [
            Col(_("Price"), book.horizon.column("price")[period, order], As.RATE),
            Col(_("Lowest price"), np.maximum(found.price_low[period, order], 0.0), As.RATE),
            Col(
                _("Highest price"),
                np.minimum(found.price_high, blank_as(found.entry_price, np.inf))[period, order],
                As.RATE,
            ),
        ]
    entries = {
        _("Enters above a price of"): found.entry_price,
        _("Enters above a margin of"): np.where(np.isnan(found.entry_price), found.entry_margin, np.nan),
    }
    for header, entry in entries.items():
        if np.isfinite(values := entry[period, order]).any():
            columns.append(Col(header, np.where(np.isfinite(values), values, np.nan), As.RATE))
    return columns


def write(book: Book, page: Page) -> None:
    found = book.answer.sensitivity
    assert found is not None
    page.title(_("Sensitivity"))
    if book.settings.objective == "profit":
        _ranges(book, page)
    if found.tied:
        page.paragraph(_("Other plans do exactly as well, with different amounts of {}.", listed(found.tied, 8)))
    book.note_estimates(page)
    _sales_limits(book, page, found)
    if found.curves:
        page.heading(_("As each main bottleneck grows and shrinks"))
        if len(found.bottlenecks()) > len(found.curves):
            page.remark(_("Only the main bottlenecks are shown."))
        if found.estimated:
            page.remark(
                _("The lines keep the plan's yes/no choices, so they can understate what a large increase would earn.")
            )
    for curve in found.curves:
        _curve(book, page, found, curve)


def _ranges(book: Book, page: Page) -> None:
    assert book.answer.plan is not None
    account, horizon = book.answer.plan.account, book.horizon
    page.remark(
        _(
            "The quantities stay best while one product's margin, or its price, stays within its range and nothing "
            "else moves."
        )
    )
    order, count = book.by_size(), len(horizon.periods)
    if len(order) * count > IN_FULL_UP_TO and len(order) > (shown := max(MAIN // count, 5)):
        where = (
            _("The JSON output has the margin range of every one.")
            if horizon.has_periods
            else _("Optimal mix has the margin range of every one.")
        )
        page.remark(_("The first {} of {} products are shown here.", shown, number(len(order))) + " " + where)
        order = order[:shown]
    period, order = np.tile(np.arange(count), len(order)), order.repeat(count)
    why = (
        [reason_phrases(reasons(one, book.answer.sensitivity)) for one in account.periods]
        if horizon.has_periods
        else []
    )
    page.table(
        Col(_("Product"), picked(book.products.names, order)),
        Col(_("Period"), picked(horizon.names, period)) if why else None,
        Col(_("Quantity"), account.sold_by_period[period, order], As.NUMBER),
        Col(_("Margin"), horizon.column("margin")[period, order], As.RATE),
        *range_columns(book, period, order),
        Col(_("Why"), [why[at][product] for at, product in zip(period, order)]) if why else None,
        main=True,
    )
    if any(rule.measure in ("revenue", "contribution") for rule in horizon.base.rules):
        page.remark(_("A range is blank where the value also stands in a rule that is at its limit."))


def _limit_stakes(book: Book, found: Sensitivity) -> Floats:
    sales = found.sales
    at_most, at_least = sales.limit >= book.horizon.column("max_sales"), sales.limit <= book.horizon.column("min_sales")
    worth = np.where(at_most & (sales.up > 0), sales.up, np.where(at_least & (sales.down < 0), -sales.down, 0.0))
    return np.nan_to_num(worth * sales.limit, posinf=0.0)


def _sales_limits(book: Book, page: Page, found: Sensitivity) -> None:
    stakes, sales = _limit_stakes(book, found), found.sales
    if not (count := int(np.count_nonzero(stakes))):
        return
    page.heading(_("What the sales limits cost"))
    page.remark(
        _(
            "What one unit more or less of a Min or Max sales would do (the reduced cost), and between which limits "
            "that holds."
        )
    )
    if count > MAIN:
        page.remark(_("The first {} of {} limits are shown here.", MAIN, number(count)))
    place = np.unravel_index(np.argsort(-stakes, axis=None, kind="stable")[: min(count, MAIN)], stakes.shape)
    kind = As.NUMBER if book.settings.objective == "units" else As.RATE
    page.table(
        Col(_("Product"), [book.horizon.in_period(book.products.names[i], t) for t, i in zip(*place)]),
        Col(_("Limit"), [schema.PRODUCTS["max_sales" if up > 0 else "min_sales"].label for up in sales.up[place]]),
        Col(_("Units"), sales.limit[place], As.NUMBER),
        Col(book.in_objective(_("One more adds")), worth_values(sales.up[place]), kind),
        Col(_("Holds up to"), sales.up_to[place], As.NUMBER),
        Col(book.in_objective(_("One less costs")), worth_values(sales.down[place]), kind),
        Col(_("Holds down to"), sales.down_to[place], As.NUMBER),
    )


def _curve(book: Book, page: Page, found: Sensitivity, curve: Curve) -> None:
    resources, place, segments = book.horizon.base.resources, (curve.period, curve.resource), curve.segments
    name, unit = book.horizon.in_period(resources.names[curve.resource], curve.period), resources.units[curve.resource]
    x, y = [segments[0].start, *(s.end for s in segments)], [segments[0].at_start, *(s.at_end for s in segments)]
    now, in_units = found.resources.limit[place], book.settings.objective == "units"
    lines = [
        Line(book.objective_name, x, y, "dotted"),
        Line(_("Today's capacity"), [now], [float(np.interp(now, x, y))], "point"),
    ]
    axes = (
        f"{_('Capacity')} ({unit})" if unit else _("Capacity"),
        book.objective_name if in_units else book.in_money(book.objective_name),
    )
    page.charts(
        book.charts.lines(_("{} against the capacity of {}", book.objective_name, name), axes, lines, from_zero=False),
        height=300,
    )
    demands = [_("demand for {product}", product=product) for product in curve.next_limits.demands]
    if next_limits := [*curve.next_limits.constraints, *demands]:
        page.paragraph(
            _(
                "Beyond {} of {}, the next limit is {}.",
                amount(found.resources.up_to[place], unit),
                name,
                listed(next_limits),
            )
        )
    if not curve.has_every_kink:
        page.remark(_("The points are exact, but the line has further kinks between them."))
        return
    if len(segments) > MAX_SEGMENTS:
        first = int(np.clip(np.searchsorted(x, now) - MAX_SEGMENTS // 2, 0, len(segments) - MAX_SEGMENTS))
        segments = segments[first : first + MAX_SEGMENTS]
        page.remark(_("The table shows the stretches nearest to today's capacity."))
    page.table(
        Col(_("Also at its limit"), [listed(s.other_limits, 3) or _("nothing else") for s in segments], As.PROSE),
        Col(_("Capacity from"), [s.start for s in segments], As.NUMBER),
        Col(_("Capacity to"), [s.end for s in segments], As.NUMBER),
        Col(_("One more adds"), [s.slope for s in segments], As.NUMBER if in_units else As.RATE),
        Col(_("{} at the end", book.objective_name), [s.at_end for s in segments], As.NUMBER if in_units else As.MONEY),
        looks=["marked" if s.start <= now + 1e-9 < s.end else "cell" for s in segments],
    )
