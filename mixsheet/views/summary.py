"""Summary: one page that says what to make, what it earns, what holds it back and what to do next."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from xlsxwriter.utility import quote_sheetname

from mixsheet.analysis.conflicts.diagnosis import Diagnosis
from mixsheet.analysis.plans import EvaluatedPlan
from mixsheet.common.arrays import Floats, Ints
from mixsheet.i18n import _, number
from mixsheet.messages import Message
from mixsheet.network.limits import LimitKind
from mixsheet.views.book import Book, picked
from mixsheet.views.break_even import profit_volume_chart
from mixsheet.views.page import Col, Page, Value, numbers_in
from mixsheet.views.styles import As
from mixsheet.wording.verdict import status_sentence, to_type

WIDTHS = (35, 17, 17, 17, 17)
TILES = ((0, 0), (1, 2), (3, 4))
PRODUCTS, BOTTLENECKS, BARS, LIMITS = 12, 4, 7, 14
MAX_CAUTIONS = 5


def write(book: Book, page: Page) -> None:
    answer, result = book.answer, book.result
    page.title(book.settings.title)
    sentence = status_sentence(answer.status, answer.gap)
    if book.horizon.has_periods and answer.plan:
        sentence += " " + _("Amounts are sums over {} periods.", len(book.horizon.periods))
    if answer.status in ("optimal", "cvp_only"):
        page.remark(sentence)
    else:
        page.paragraph(sentence, "alert")
    _cautions(page, result.messages)
    if answer.plan:
        _tiles(book, page, answer.plan)
    if result.findings:
        page.heading(_("What to know") if answer.plan or answer.status == "cvp_only" else _("Why, and what to change"))
        for finding in result.findings:
            page.paragraph(f"•  {finding}")
    if answer.plan and answer.is_optimised:
        _products(book, page, answer.plan)
        _bottlenecks(book, page, answer.plan)
        page.charts(*_charts(book, answer.plan), height=250)
    elif answer.status == "cvp_only":
        _mixes(book, page)
        page.charts(profit_volume_chart(book))
    elif answer.diagnosis:
        _diagnosis(page, answer.diagnosis)
    if about_the_run := sum(m.level == "warning" and not m.could_change_plan for m in result.messages):
        page.paragraph(_("Warnings about this run: {}. Read them on the About sheet.", about_the_run), "alert")
    _links(book, page)
    page.widths = [
        max(width, fitted * (at > 0)) for at, (width, fitted) in enumerate(zip(WIDTHS, page.widths + [0] * 5))
    ]


def _cautions(page: Page, messages: Sequence[Message]) -> None:
    """The warnings that could change the plan. One of each kind comes first, so that no kind hides another."""
    warnings = [message for message in messages if message.could_change_plan]
    if not warnings:
        return
    page.paragraph(_("Check these before acting, since they could change the result:"), "alert")
    first_of_kind = list({warning.code: warning for warning in reversed(warnings)}.values())[::-1]
    shown = list(dict.fromkeys(first_of_kind + warnings))[:MAX_CAUTIONS]
    for warning in sorted(shown, key=warnings.index):
        page.paragraph(f"•  {warning}", "caution")
    if len(warnings) > len(shown):
        page.paragraph(_("… and {} more, listed on the About sheet.", number(len(warnings) - len(shown))), "caution")


def _tiles(book: Book, page: Page, plan: EvaluatedPlan) -> None:
    totals, point, taxed = plan.totals, plan.break_even, book.settings.tax_rate > 0
    figures = [
        (_("Profit before tax") if taxed else _("Profit"), "profit", totals.profit, As.MONEY),
        (_("Revenue"), "revenue", totals.revenue, As.MONEY),
        (_("Contribution"), "contribution", totals.contribution, As.MONEY),
        (_("Break-even sales"), "sales", point.sales, As.MONEY),
        (_("Break-even units"), "units", point.units if point.sales is None else None, As.NUMBER),
        (_("Margin of safety"), "margin_of_safety_ratio", point.margin_of_safety_ratio, As.PERCENT),
        (_("Gain over the current plan"), "gain", book.result.gain, As.MONEY),
        (_("Profit after tax"), "profit_after_tax", totals.profit_after_tax if taxed else None, As.MONEY),
        (_("Units sold"), "quantity", totals.units, As.NUMBER),
    ]
    tiles: list[tuple[str, Value, As]] = [
        (label, book.linked(key, value), kind) for label, key, value, kind in figures if value is not None
    ]
    if point.units is None:
        tiles.insert(min(3, len(tiles) - 1), (_("Break-even"), _("never"), As.TEXT))
    in_thousands = abs(totals.contribution) >= 10_000
    for index, (label, value, kind) in enumerate(tiles[: 6 if len(tiles) >= 6 else 3]):
        row, (first, last), size = page.row + index // 3 * 2, TILES[index % 3], numbers_in([value])
        code = page.styles.number_format(kind, size, 0 if in_thousands else None)[0]
        page.spanning(row, first, last, label, page.styles.get("tile label"))
        page.spanning(row + 1, first, last, value, page.styles.get("tile", num_format=code))
        page.sheet.set_row(row, 21)
        page.sheet.set_row(row + 1, 31)
    page.row += 4 if len(tiles) >= 6 else 2


def _top(names: list[str], count: int, *columns: Any) -> tuple[Any, ...]:
    """The first few, with the rest summed as "others"."""
    if len(names) <= count:
        return names, *columns
    rest = _("{} others", number(len(names) - count + 1))
    return [*names[: count - 1], rest], *(
        np.append(column[: count - 1], column[count - 1 :].sum()) for column in columns
    )


def _products(book: Book, page: Page, plan: EvaluatedPlan) -> None:
    current, order = book.result.current, book.by_size()
    today = current.sold if current else np.zeros(len(order))
    contribution = plan.account.contribution
    order = order[((plan.sold > 0) | (today > 0) | (contribution != 0))[order]]
    page.heading(_("What to make"))
    if not len(order):
        page.paragraph(_("Nothing: no product earns more than it costs within these limits."))
        return
    columns = plan.sold[order], (plan.sold - today)[order], plan.account.revenue[order], contribution[order]
    names, sold, change, revenue, earned = _top(picked(book.products.names, order), PRODUCTS, *columns)
    total = plan.totals.contribution
    share = (
        Col(_("Share of contribution"), earned / total, As.PERCENT, formula="={earned}/{earned_total}", total=True)
        if total > 0
        else None
    )
    page.table(
        Col(_("Product"), names, As.PROSE, width=WIDTHS[0]),
        Col(_("Quantity"), sold, As.NUMBER, total=True),
        Col(_("Change from today"), change, As.CHANGE, total=True) if current else None,
        Col(_("Revenue"), revenue, As.MONEY, total=True) if plan.totals.revenue is not None else None,
        Col(_("Contribution"), earned, As.MONEY, "earned", total=True),
        None if current and plan.totals.revenue is not None else share,
    )


def _bottlenecks(book: Book, page: Page, plan: EvaluatedPlan) -> None:
    sensitivity, resources = book.answer.sensitivity, book.horizon.base.resources
    places = sensitivity.bottlenecks() if sensitivity else []
    if not sensitivity or not places:
        return
    worths, shown = sensitivity.resources, tuple(np.array(places[:BOTTLENECKS]).T)
    names = [book.horizon.in_period(resources.names[i], t) for t, i in places[:BOTTLENECKS]]
    page.heading(
        _("What holds the plan back")
        if len(places) <= BOTTLENECKS
        else _("What holds the plan back: the {} costliest of {}", BOTTLENECKS, number(len(places)))
    )
    capacity, gains = worths.limit[shown], worths.up[shown]
    page.table(
        Col(_("Resource"), names, As.PROSE, width=WIDTHS[0]),
        Col(_("Capacity"), capacity, As.NUMBER),
        Col(_("Unit"), picked(resources.units, shown[1])) if any(resources.units) else None,
        Col(
            book.in_objective(_("One more adds about") if sensitivity.estimated else _("One more adds")),
            np.where(np.isfinite(gains), gains, np.nan),
            As.NUMBER if book.settings.objective == "units" else As.RATE,
        ),
        Col(_("For up to this many more"), np.where(gains != 0, worths.up_to[shown] - capacity, np.nan), As.NUMBER),
    )
    page.remark(_("Gains from more capacity are before any cost of it that is not already in Variable cost."))


def _sources(book: Book, order: Ints, earned: Floats) -> tuple[str, list[str], Floats]:
    """The main products; or the groups, where they are few and "others" would dwarf every product."""
    groups = book.products.groups
    if len(order) > 4 * BARS and all(groups) and 1 < len(names := list(dict.fromkeys(groups))) <= BARS:
        sums = np.array([earned[np.array(groups) == name].sum() for name in names])
        return _("Group"), picked(names, np.argsort(-sums)), sums[np.argsort(-sums)]
    names, sums = _top(picked(book.products.names, order), BARS, earned[order])
    return _("Product"), names, sums


def _charts(book: Book, plan: EvaluatedPlan) -> list[Any]:
    charts, order, resources = [], book.by_size(), book.horizon.base.resources
    if len(order := order[plan.sold[order] > 0]):
        label, names, earned = _sources(book, order, plan.account.contribution)
        axes = label, book.in_money(_("Contribution"))
        charts.append(
            book.charts.bars(_("Where the contribution comes from"), axes, names, {_("Contribution"): earned})
        )
    available = plan.account.available + plan.account.extra
    if len(limited := np.flatnonzero(available > 0)):
        shares = plan.account.used[limited] / available[limited]
        main = [i for _t, i in book.answer.sensitivity.bottlenecks()[:BOTTLENECKS]] if book.answer.sensitivity else []
        order = np.lexsort((~np.isin(limited, main), -np.round(shares, 6)))[:BARS]
        title = (
            _("Capacity used")
            if len(limited) <= BARS
            else _("Capacity used: the {} fullest of {}", BARS, number(len(limited)))
        )
        names, axes = picked(resources.names, limited[order]), (_("Resource"), _("Share of capacity"))
        charts.append(book.charts.bars(title, axes, names, {_("Used"): shares[order]}, code="0%"))
    return charts


def _mixes(book: Book, page: Page) -> None:
    if runs := book.result.mixes[:PRODUCTS]:
        page.heading(_("Where each mix breaks even"))
        priced = any(run.bundle_price is not None for run in runs)
        page.table(
            Col(_("Mix"), [run.name for run in runs], As.PROSE, width=WIDTHS[0]),
            Col(_("Bundle margin"), [run.bundle_margin for run in runs], As.RATE),
            Col(_("Margin ratio"), [run.margin_ratio for run in runs], As.PERCENT) if priced else None,
            Col(
                _("Break-even units"),
                [_("never") if run.break_even.units is None else run.break_even.units for run in runs],
                As.NUMBER,
            ),
            Col(_("Break-even sales"), [run.break_even.sales for run in runs], As.MONEY) if priced else None,
        )


def _diagnosis(page: Page, diagnosis: Diagnosis) -> None:
    sections = [
        (
            _("The limits that conflict")
            if diagnosis.is_smallest
            else _("Limits that conflict (some may be spare: time ran out)"),
            diagnosis.conflict,
            None,
        ),
        (
            _("The least change that allows a plan"),
            [repair.limit for repair in diagnosis.repairs],
            [to_type(r) for r in diagnosis.repairs],
        ),
        (_("Products that nothing limits"), diagnosis.unlimited, None),
    ]
    for heading, limits, needed in sections:
        if shown := limits[:LIMITS]:
            page.heading(heading)
            page.table(
                Col(_("Name"), [limit.title for limit in shown], As.PROSE, width=WIDTHS[0]),
                Col(_("Field"), [limit.column.label for limit in shown]),
                Col(_("Input cell"), [str(limit.cell) for limit in shown]),
                Col(_("Now"), [limit.value for limit in shown], As.NUMBER),
                Col(_("Needed"), [_("remove") if value is None else value for value in needed[:LIMITS]], As.NUMBER)
                if needed
                else None,
            )
            if len(limits) > LIMITS:
                page.remark(_("… and {} more, listed on the About sheet.", number(len(limits) - LIMITS)))
    if any(repair.limit.kind == LimitKind.CAPACITY for repair in diagnosis.repairs):
        page.remark(_("Capacities are shown after any Multiplier. Make all the changes together."))


def _links(book: Book, page: Page) -> None:
    page.gap(8)
    for index, other in enumerate(book.pages[1:]):
        row, name = page.row + index // len(WIDTHS), other.sheet.name
        page.sheet.write_url(
            row, index % len(WIDTHS), f"internal:{quote_sheetname(name)}!A1", page.styles.get("link"), name
        )
