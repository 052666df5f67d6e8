"""Optimal mix: every product, with its quantity, what it earns, and why it stands where it does."""

import numpy as np

from mixsheet.analysis.plans import EvaluatedPlan
from mixsheet.analysis.product_moves import moves_from
from mixsheet.common.arrays import Flags, Ints
from mixsheet.common.tolerances import CANCELLATION, ROUNDING
from mixsheet.i18n import _
from mixsheet.views import groups
from mixsheet.views.cells import add_difference, add_share_of_contribution, names_at
from mixsheet.views.document import Display, Page, ReportTable
from mixsheet.views.draft import Draft
from mixsheet.views.ranges import Rows, add_entry_columns, add_margin_range, add_turning_margins, has_ranges
from mixsheet.wording.moves import move_label
from mixsheet.wording.reasons import reason_phrases


def applies(draft: Draft) -> bool:
    """Whether there is a best plan."""
    return draft.answer.is_optimised


def write(draft: Draft, page: Page) -> None:
    """Lists every product, and publishes the totals of quantity, revenue and contribution."""
    page.title(_("Optimal mix"))
    remark = _("Every product, the largest contribution first. Contribution is revenue less variable cost.")
    if not _earns_its_list_margin(draft).all():
        remark += " " + _("Price and margin are those on Products; the totals follow tiers, stock and periods.")
    if draft.moves_stock:
        remark += " " + _("Contribution bears the cost of the units made, and that on sales the cost of those sold.")
    page.remark(remark)

    order = draft.by_contribution()
    table = page.table("mix", is_main=True)
    table.add(_("Product"), names_at(draft.products.names, order))
    if any(draft.products.groups):
        table.add(_("Group"), names_at(draft.products.groups, order), key="group")
    _add_quantities(draft, table, order)
    _add_money(draft, table, order)
    _add_explanations(draft, page, table, order)
    for key in ("quantity", "revenue", "contribution"):
        if table.has(key):
            draft.publish(key, table.total(key))

    if not draft.is_long and any(draft.products.groups):
        groups.write_below(draft, page, table)


def _earns_its_list_margin(draft: Draft) -> Flags:
    """By product: is its contribution its quantity times its margin? Tiers, stock and periods can part the two."""
    at_list_margin = draft.plan.sold * draft.products.margin
    return np.isclose(draft.plan.account.contribution, at_list_margin, rtol=CANCELLATION, atol=ROUNDING)


def _add_quantities(draft: Draft, table: ReportTable, order: Ints) -> None:
    account = draft.plan.account
    table.add(_("Quantity"), account.sold[order], Display.NUMBER, key="quantity", total=True)
    if draft.has_stock:
        table.add(_("Made"), account.made[order], Display.NUMBER, total=True)
        table.add(_("Closing stock"), account.stock[order], Display.NUMBER, total=True)
    if draft.result.current:
        _add_changes_from_today(table, draft.plan, draft.result.current, order)


def _add_changes_from_today(table: ReportTable, plan: EvaluatedPlan, current: EvaluatedPlan, order: Ints) -> None:
    today = current.sold[order]
    table.add(_("Today"), today, Display.NUMBER, key="today", total=True)
    add_difference(table, _("Change"), plan.sold[order] - today, Display.CHANGE, "[@quantity]-[@today]", total=True)

    moves = np.full(len(order), "", dtype=object)
    for move, is_moved in moves_from(current.sold, plan.account).items():
        moves[is_moved[order]] = move_label(move)
    if any(moves):
        table.add(_("Range"), moves.tolist())


def _add_money(draft: Draft, table: ReportTable, order: Ints) -> None:
    """A figure is a live formula wherever quantity times the list value gives it."""
    plan = draft.plan
    price = draft.products.price[order]
    if draft.has_prices:
        table.add(_("Price"), price, Display.PRICE, key="price")
    table.add(_("Margin"), draft.products.margin[order], Display.PRICE, key="margin")

    if draft.has_prices:
        revenue = np.where(np.isnan(price), np.nan, plan.account.revenue[order])
        table.add(
            _("Revenue"),
            revenue,
            Display.MONEY,
            key="revenue",
            formula="=[@quantity]*[@price]",
            formula_rows=np.isclose(revenue, plan.sold[order] * price, rtol=CANCELLATION),
            total=plan.totals.revenue is not None,
        )

    contribution = plan.account.contribution[order]
    table.add(
        _("Contribution"),
        contribution,
        Display.MONEY,
        key="contribution",
        formula="=[@quantity]*[@margin]",
        formula_rows=_earns_its_list_margin(draft)[order],
        total=True,
    )
    if draft.moves_stock:
        table.add(draft.on_sales_name, plan.account.contribution_on_sales[order], Display.MONEY, total=True)
    else:
        add_share_of_contribution(table, contribution, plan.totals.contribution)


def _add_explanations(draft: Draft, page: Page, table: ReportTable, order: Ints) -> None:
    """For a long range, also the figures that the other sheets give only for the main products."""
    plan = draft.plan
    sensitivity = None if draft.horizon.has_periods else draft.answer.sensitivity
    if sensitivity:
        table.add(_("Why"), names_at(reason_phrases(sensitivity.reasons[0]), order))
    if not draft.is_long:
        return
    if plan.break_even.units:
        table.add(_("Break-even units"), plan.break_even_units[order], Display.NUMBER)
    if sensitivity and has_ranges(sensitivity):
        rows = Rows(draft.horizon, periods=0, products=order)
        add_margin_range(table, sensitivity, rows)
        add_entry_columns(table, sensitivity, rows)
    if sensitivity:
        add_turning_margins(page, table, sensitivity, order)
