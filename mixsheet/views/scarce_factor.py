"""Scarce factor: the textbook ranking, each product made alone, and what ranking by hand would earn."""

import numpy as np

from mixsheet.analysis.mixes import MixRun
from mixsheet.i18n import _, money, number, unit_name
from mixsheet.views.book import Book, picked
from mixsheet.views.break_even import profit_chart
from mixsheet.views.page import Col, Page
from mixsheet.views.styles import As
from mixsheet.wording.breaches import breaches_phrase


def write(book: Book, page: Page) -> None:
    factor, plan, resources = book.result.scarce_factor, book.answer.plan, book.horizon.base.resources
    assert factor is not None and plan is not None
    tightest, currency, by_hand = resources.names[factor.resources[0]], book.settings.currency, factor.by_hand
    page.title(_("Scarce factor"))
    page.paragraph(
        _(
            "The hand method ranks the products by contribution per unit of the tightest resource, {}, and makes them "
            "in that order.",
            tightest,
        )
    )
    short = plan.totals.profit - by_hand.totals.profit
    if not by_hand.feasible:
        page.paragraph(_("Here it gives a plan that is not feasible: {}.", breaches_phrase(by_hand.checks)))
    elif short > 0.005:
        page.paragraph(
            _(
                "It would earn {}, which is {} less than the best plan.",
                money(by_hand.totals.profit, currency),
                money(short, currency),
            )
        )
    else:
        page.paragraph(_("Here it does as well as the best plan, earning {}.", money(by_hand.totals.profit, currency)))
    order = book.main_products(page, factor.order)
    headers = [
        _("Contribution per {} of {}", unit_name(resources.units[i]), resources.names[i]) for i in factor.resources
    ]
    page.table(
        Col(_("Product"), picked(book.products.names, order)),
        Col(_("Rank"), np.arange(1.0, len(order) + 1), As.NUMBER),
        Col(_("Margin"), book.products.margin[order], As.RATE),
        *(Col(header, per_unit[order], As.RATE) for header, per_unit in zip(headers, factor.per_unit)),
        Col(_("Quantity by hand"), by_hand.sold[order], As.NUMBER),
        Col(_("Quantity in the best plan"), plan.sold[order], As.NUMBER),
        main=True,
    )
    remark = (
        _("A blank means that the product takes none of that resource.")
        if np.isnan(factor.per_unit[:, order]).any()
        else ""
    )
    if book.answer.sensitivity and len(book.answer.sensitivity.bottlenecks()) > len(factor.resources):
        remark += " " + _("Only the main bottlenecks are shown.")
    if remark:
        page.remark(remark.strip())
    if runs := [run for run in factor.alone if run.totals]:
        _alone(book, page, runs)


def _alone(book: Book, page: Page, runs: list[MixRun]) -> None:
    page.heading(_("Each product made alone"))
    if len(runs) < len(book.products):
        page.remark(_("The first {} of {} products are shown here.", len(runs), number(len(book.products))))
    page.table(
        Col(_("Product"), [run.name for run in runs]),
        Col(_("Most units"), [run.totals.units for run in runs if run.totals], As.NUMBER),
        Col(_("Profit"), [run.totals.profit for run in runs if run.totals], As.MONEY),
        Col(
            _("Break-even units"),
            [_("never") if run.break_even.units is None else run.break_even.units for run in runs],
            As.NUMBER,
        ),
        Col(_("Limited by"), [_("its market") if run.limited_by == run.name else run.limited_by for run in runs]),
    )
    if not all(run.feasible for run in runs):
        page.remark(_("These figures set aside the other products' orders, and any floor, share or ratio."))
    page.charts(profit_chart(book, _("Profit of each product made alone"), [(run.name, run) for run in runs]))
