"""Periods: results, bottleneck and range period by period, and the plan itself."""

from typing import NamedTuple

import numpy as np

from mixsheet.analysis.product_moves import moves_by_period
from mixsheet.common.arrays import Floats
from mixsheet.i18n import _, listed
from mixsheet.views.cells import names_at
from mixsheet.views.document import BarChart, Display, Page, numbers_in
from mixsheet.views.draft import Draft
from mixsheet.wording.moves import move_label

MAX_BARS = 60


class _Move(NamedTuple):
    """A product that enters or leaves the range."""

    product: str
    action: str
    period: str


def applies(draft: Draft) -> bool:
    """Whether the input has periods, and there is a plan."""
    return draft.answer.plan is not None and draft.horizon.has_periods


def write(draft: Draft, page: Page) -> None:
    """Writes each period's totals, the changes to the range, and each product's units."""
    page.title(_("Periods"))
    page.remark(
        _("All periods are planned together. Contribution bears the variable cost of the units made in the period.")
    )
    _write_results(draft, page)
    page.charts(_profit_chart(draft), _volume_chart(draft), height=280)
    _write_moves(draft, page)
    _write_plan(draft, page)


def _totals(draft: Draft, figure: str) -> Floats:
    """One figure of each period's Totals."""
    return numbers_in([period.totals[figure] for period in draft.plan.account.periods])


def _units_made(draft: Draft) -> Floats:
    return np.array([period.made.sum() for period in draft.plan.account.periods])


def _units_in_stock(draft: Draft) -> Floats:
    return np.array([period.stock.sum() for period in draft.plan.account.periods])


def _write_results(draft: Draft, page: Page) -> None:
    table = page.table(is_main=True)
    table.add(_("Period"), draft.horizon.names)
    if draft.has_stock:
        table.add(_("Made"), _units_made(draft), Display.NUMBER, total=True)
    table.add(_("Sold"), _totals(draft, "units"), Display.NUMBER, total=True)
    if draft.has_stock:
        table.add(_("Stock at the end"), _units_in_stock(draft), Display.NUMBER)
    if draft.plan.totals.revenue is not None:
        table.add(_("Revenue"), _totals(draft, "revenue"), Display.MONEY, total=True)

    contribution = _totals(draft, "contribution")
    profit = _totals(draft, "profit")
    table.add(_("Contribution"), contribution, Display.MONEY, key="contribution", total=True)
    table.add(_("Other costs"), contribution - profit, Display.MONEY, key="costs", total=True)
    formula = "=[@contribution]-[@costs]"
    after_stock = _totals(draft, "profit_after_stock_change")
    if (after_stock != profit).any():
        table.add(_("Change in stock"), after_stock - profit, Display.MONEY, key="stock", total=True)
        formula += "+[@stock]"
    table.add(_("Profit"), after_stock, Display.MONEY, formula=formula, total=True)

    bottlenecks = _bottlenecks_by_period(draft)
    if any(bottlenecks):
        table.add(_("Bottleneck"), [listed(names, 2) for names in bottlenecks], Display.PROSE)


def _bottlenecks_by_period(draft: Draft) -> list[list[str]]:
    names: list[list[str]] = [[] for _period in draft.horizon.periods]
    if draft.answer.sensitivity:
        for period, resource in draft.answer.sensitivity.bottlenecks:
            names[period].append(draft.resources.names[resource])
    return names


def _profit_chart(draft: Draft) -> BarChart:
    series = {_("Profit"): _totals(draft, "profit_after_stock_change")}
    return _chart_by_period(draft, _("Profit by period"), draft.in_money(_("Profit")), series)


def _volume_chart(draft: Draft) -> BarChart:
    title = _("Sales")
    series = {_("Sold"): _totals(draft, "units")}
    if draft.has_stock:
        title = _("Sales and stock")
        series[_("Made")] = _units_made(draft)
        series[_("Stock at the end")] = _units_in_stock(draft)
    return _chart_by_period(draft, title, _("Units"), series)


def _chart_by_period(draft: Draft, title: str, values_title: str, series: dict[str, Floats]) -> BarChart:
    shown = {name: values[:MAX_BARS] for name, values in series.items()}
    return BarChart(title, _("Period"), values_title, draft.horizon.names[:MAX_BARS], shown, is_upright=True)


def _write_moves(draft: Draft, page: Page) -> None:
    by_period = list(zip(draft.horizon.names, moves_by_period(draft.plan.account)))
    if not draft.horizon.base.demand.has_current:
        # With no range to start from, the first period would add every product.
        by_period = by_period[1:]
    moves = []
    for when, moved_by_kind in by_period:
        for move, moved in moved_by_kind.items():
            products = names_at(draft.products.names, np.flatnonzero(moved))
            moves += [_Move(product, move_label(move), when) for product in products]
    if not moves:
        return
    page.heading(_("When products enter and leave production"))
    table = page.table()
    table.add(_("Product"), [move.product for move in moves])
    table.add(_("Action"), [move.action for move in moves])
    table.add(_("Period"), [move.period for move in moves])


def _write_plan(draft: Draft, page: Page) -> None:
    """A column for each period. A stocked product has three rows; any other makes what it sells, and has one."""
    order = draft.by_contribution()
    labels = [_("Made"), _("Sold"), _("In stock")]
    is_stocked = draft.horizon.stocked[order]
    has_row = np.column_stack([is_stocked, np.ones(len(order), dtype=bool), is_stocked])
    positions, label_of_row = np.nonzero(has_row)
    products = order[positions]

    page.heading(_("The plan by period"))
    table = page.table()
    table.add(_("Product"), names_at(draft.products.names, products))
    table.add(_("Units"), names_at(labels, label_of_row))
    for name, period in zip(draft.horizon.names, draft.plan.account.periods):
        units = np.array([period.made, period.sold, period.stock])
        table.add(name, units[label_of_row, products], Display.NUMBER)
