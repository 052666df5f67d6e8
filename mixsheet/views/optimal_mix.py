"""Optimal mix: every product, and subtotals by group."""

import numpy as np

from mixsheet.analysis.plans import EvaluatedPlan
from mixsheet.analysis.reasons import reasons
from mixsheet.common.arrays import Ints, sum_by
from mixsheet.i18n import _
from mixsheet.views.book import Book, picked
from mixsheet.views.page import Block, Col, Page
from mixsheet.views.sensitivity import range_columns
from mixsheet.views.styles import As
from mixsheet.wording.reasons import reason_phrases


def write(book: Book, page: Page) -> None:
    plan, current, products = book.answer.plan, book.result.current, book.products
    assert plan is not None
    order, account, has_periods = book.by_size(), plan.account, book.horizon.has_periods
    sold, revenue, earned = plan.sold[order], account.revenue[order], account.contribution[order]
    price, margin, total = products.price[order], products.margin[order], plan.totals.contribution
    priced, stocked = not np.isnan(price).all(), bool(book.horizon.stocked.any())
    revenue = np.where(np.isnan(price), np.nan, revenue)
    # Tiers, stock and seasonal prices part a total from quantity times the list value.
    simple = np.isclose(earned, sold * margin, rtol=1e-12, atol=1e-9)
    page.title(_("Optimal mix"))
    remark = _("Every product, the largest contribution first. Contribution is revenue less variable cost.")
    if not simple.all():
        remark += " " + _("Price and margin are those on Products; the totals follow tiers, stock and periods.")
    page.remark(remark)
    why = None if has_periods else reason_phrases(reasons(account.periods[0], book.answer.sensitivity))
    block = page.table(
        Col(_("Product"), picked(products.names, order)),
        Col(_("Group"), picked(products.groups, order), key="group") if any(products.groups) else None,
        Col(_("Quantity"), sold, As.NUMBER, "quantity", total=True),
        Col(_("Made"), account.made[order], As.NUMBER, total=True) if stocked else None,
        Col(_("Closing stock"), account.periods[-1].stock[order], As.NUMBER, total=True) if stocked else None,
        *(_against_today(plan, current, order) if current else ()),
        Col(_("Price"), price, As.RATE, "price") if priced else None,
        Col(_("Margin"), margin, As.RATE, "margin"),
        Col(
            _("Revenue"),
            revenue,
            As.MONEY,
            "revenue",
            "={quantity}*{price}",
            np.isclose(revenue, sold * price, rtol=1e-12),
            plan.totals.revenue is not None,
        )
        if priced
        else None,
        Col(_("Contribution"), earned, As.MONEY, "contribution", "={quantity}*{margin}", simple, total=True),
        Col(
            _("Share of contribution"),
            earned / total,
            As.PERCENT,
            formula="={contribution}/{contribution_total}",
            total=True,
        )
        if total > 0
        else None,
        Col(_("Why"), picked(why, order)) if why else None,
        Col(_("Break-even units"), plan.break_even_units[order], As.NUMBER)
        if book.is_long and plan.break_even.units
        else None,
        *(range_columns(book, 0, order, by_price=False) if book.is_long and not has_periods else ()),
        main=True,
    )
    for key in ("quantity", "revenue", "contribution"):
        if key in block.columns:
            book.publish(key, block.total(key, far=True))
    if book.is_long:
        book.note_estimates(page)
    elif any(products.groups):
        page.heading(_("By group"))
        _groups(book, page, plan, block)


def _against_today(plan: EvaluatedPlan, current: EvaluatedPlan, order: Ints) -> list[Col]:
    sold, today = plan.sold[order], current.sold[order]
    columns = [
        Col(_("Today"), today, As.NUMBER, "today", total=True),
        Col(_("Change"), np.round(sold - today, 6), As.CHANGE, formula="=ROUND({quantity}-{today},6)", total=True),
    ]
    carried = plan.account.ever_carried[order]
    moves = np.where((today == 0) & carried, 1, np.where((today > 0) & ~carried, 2, 0))
    return columns + [Col(_("Range"), picked(["", _("Add"), _("Drop")], moves))] * bool(moves.any())


def write_groups(book: Book, page: Page) -> None:
    assert book.answer.plan is not None
    page.title(_("By group"))
    _groups(book, page, book.answer.plan, None)


def _groups(book: Book, page: Page, plan: EvaluatedPlan, listing: Block | None) -> None:
    places = {name: at for at, name in enumerate(dict.fromkeys(book.products.groups))}
    group_of, names = np.array([places[name] for name in book.products.groups]), list(places)
    earned = sum_by(group_of, plan.account.contribution, len(names))
    order = np.argsort(-earned, kind="stable")

    def subtotal(header: str, key: str, amounts: object, kind: As) -> Col:
        sums = sum_by(group_of, np.asarray(amounts, dtype=float), len(names))[order]
        # SUMIF would read a group called ">5" or "A*" as a pattern.
        formula = f"=SUMPRODUCT(--({listing.span('group')}={{name}}),{listing.span(key)})" if listing and key else ""
        return Col(header, sums, kind, key, formula, [bool(names[i]) for i in order], total=True)

    total = plan.totals.contribution
    page.table(
        Col(_("Group"), [names[i] or _("(no group)") for i in order], key="name"),
        subtotal(_("Products in the mix"), "", plan.sold > 0, As.NUMBER),
        subtotal(_("Quantity"), "quantity", plan.sold, As.NUMBER),
        subtotal(_("Revenue"), "revenue", np.nan_to_num(plan.account.revenue), As.MONEY)
        if plan.totals.revenue is not None
        else None,
        subtotal(_("Contribution"), "contribution", plan.account.contribution, As.MONEY),
        Col(
            _("Share of contribution"),
            earned[order] / total,
            As.PERCENT,
            formula="={contribution}/{contribution_total}",
            total=True,
        )
        if total > 0
        else None,
        main=listing is None,
    )
