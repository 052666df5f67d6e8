"""Periods: results, bottleneck and range period by period, and the plan itself."""

import numpy as np

from mixsheet.i18n import _, listed
from mixsheet.network.account import Account
from mixsheet.views.book import Book, picked
from mixsheet.views.page import Col, Page, numbers_in
from mixsheet.views.styles import As

MAX_BARS = 60


def write(book: Book, page: Page) -> None:
    assert book.answer.plan is not None
    account, names, sensitivity = book.answer.plan.account, book.horizon.names, book.answer.sensitivity
    periods, stocked = account.periods, bool(book.horizon.stocked.any())
    profit, revenue, contribution, sold = (
        numbers_in([p.totals[key] for p in periods]) for key in ("profit", "revenue", "contribution", "units")
    )
    made, stock = (np.array([getattr(period, key).sum() for period in periods]) for key in ("made", "stock"))
    places = sensitivity.bottlenecks() if sensitivity else []
    bottlenecks = [
        listed([book.horizon.base.resources.names[i] for t, i in places if t == at], 2) for at in range(len(periods))
    ]
    page.title(_("Periods"))
    page.remark(
        _(
            "All periods are planned together. Variable cost is paid when a unit is made, and its price is earned "
            "when it is sold."
        )
    )
    page.table(
        Col(_("Period"), names),
        Col(_("Made"), made, As.NUMBER, total=True) if stocked else None,
        Col(_("Sold"), sold, As.NUMBER, total=True),
        Col(_("Stock at the end"), stock, As.NUMBER) if stocked else None,
        Col(_("Revenue"), revenue, As.MONEY, total=True) if account.totals.revenue is not None else None,
        Col(_("Contribution"), contribution, As.MONEY, "contribution", total=True),
        Col(_("Other costs"), contribution - profit, As.MONEY, "costs", total=True),
        Col(_("Profit"), profit, As.MONEY, formula="={contribution}-{costs}", total=True),
        Col(_("Bottleneck"), bottlenecks, As.PROSE) if any(bottlenecks) else None,
        main=True,
    )
    shown, volumes = (
        slice(MAX_BARS),
        {_("Sold"): sold} | ({_("Made"): made, _("Stock at the end"): stock} if stocked else {}),
    )
    page.charts(
        book.charts.bars(
            _("Profit by period"),
            (_("Period"), book.in_money(_("Profit"))),
            names[shown],
            {_("Profit"): profit[shown]},
            upright=True,
        ),
        book.charts.bars(
            _("Sales and stock") if stocked else _("Sales"),
            (_("Period"), _("Units")),
            names[shown],
            {key: values[shown] for key, values in volumes.items()},
            upright=True,
        ),
        height=280,
    )
    _schedule(book, page, account)
    _plan(book, page, account)


def _schedule(book: Book, page: Page, account: Account) -> None:
    # With no Current sales there is no range to start from, so the first period adds nothing worth listing.
    first = 0 if book.products.has_current else 1
    moves = [
        (name, action, book.products.names[product])
        for name, period in list(zip(book.horizon.names, account.periods))[first:]
        for action, moved in ((_("Add"), period.added), (_("Drop"), period.dropped))
        for product in np.flatnonzero(moved).tolist()
    ]
    if moves:
        page.heading(_("When products enter and leave production"))
        page.table(
            *(
                Col(header, [move[at] for move in moves])
                for at, header in ((2, _("Product")), (1, _("Action")), (0, _("Period")))
            )
        )


def _plan(book: Book, page: Page, account: Account) -> None:
    page.heading(_("The plan by period"))
    table = np.array([[getattr(period, key) for period in account.periods] for key in ("made", "sold", "stock")])
    wanted = book.horizon.stocked[:, None] | np.array([False, True, False])
    order = book.by_size()
    line, kind = np.nonzero(wanted[order])
    page.table(
        Col(_("Product"), picked(book.products.names, order[line])),
        Col(_("Units"), picked([_("Made"), _("Sold"), _("In stock")], kind)),
        *(Col(name, table[kind, at, order[line]], As.NUMBER) for at, name in enumerate(book.horizon.names)),
    )
