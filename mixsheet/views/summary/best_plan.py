"""Summary's tables for a best plan: what to make, and what holds it back."""

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.i18n import _, number
from mixsheet.views.cells import add_share_of_contribution, finite_or_blank, names_at
from mixsheet.views.document import Display, Page
from mixsheet.views.draft import Draft
from mixsheet.views.summary.rows import COLUMN_WIDTHS, MAX_ROWS, add_names, top_names, top_values

MAX_BOTTLENECKS = 4


def write_products(draft: Draft, page: Page) -> None:
    """The products that are sold, in the plan or today, or that cost something."""
    plan = draft.plan
    current = draft.result.current
    today = np.zeros(len(draft.products))
    if current:
        today = current.sold
    matters = (plan.sold > 0) | (today > 0) | (plan.account.contribution != 0)
    order = draft.by_contribution()
    order = order[matters[order]]

    page.heading(_("What to make"))
    if not len(order):
        page.paragraph(_("Nothing: no product earns more than it costs within these limits."))
        return

    def rows_of(by_product: Floats) -> Floats:
        return top_values(by_product[order], MAX_ROWS)

    table = page.table()
    add_names(table, _("Product"), top_names(names_at(draft.products.names, order), MAX_ROWS))
    table.add(_("Quantity"), rows_of(plan.sold), Display.NUMBER, total=True)
    if current:
        table.add(_("Change from today"), rows_of(plan.sold - today), Display.CHANGE, total=True)
    if plan.totals.revenue is not None:
        table.add(_("Revenue"), rows_of(plan.account.revenue), Display.MONEY, total=True)
    contribution = rows_of(plan.account.contribution)
    table.add(_("Contribution"), contribution, Display.MONEY, key="contribution", total=True)
    if len(table.columns) < len(COLUMN_WIDTHS):
        add_share_of_contribution(table, contribution, plan.totals.contribution)


def write_bottlenecks(draft: Draft, page: Page) -> None:
    """The costliest bottlenecks, with what one more unit of each adds."""
    sensitivity = draft.answer.sensitivity
    if sensitivity is None:
        return
    bottlenecks = sensitivity.bottlenecks()
    if not bottlenecks:
        return
    shown = bottlenecks[:MAX_BOTTLENECKS]
    if len(shown) == len(bottlenecks):
        page.heading(_("What holds the plan back"))
    else:
        count = number(len(bottlenecks))
        page.heading(_("What holds the plan back: the {shown} costliest of {count}", shown=len(shown), count=count))

    prices = sensitivity.resources
    capacity = np.array([prices.limit[bottleneck] for bottleneck in shown])
    gain = np.array([prices.up[bottleneck] for bottleneck in shown])
    holds_up_to = np.array([prices.up_to[bottleneck] for bottleneck in shown])
    gain_header = _("One more adds")
    if sensitivity.estimated:
        gain_header = _("One more adds about")

    table = page.table()
    add_names(table, _("Resource"), [draft.horizon.resource_name(period, resource) for period, resource in shown])
    table.add(_("Capacity"), capacity, Display.NUMBER)
    if any(draft.resources.units):
        table.add(_("Unit"), [draft.resources.units[bottleneck.resource] for bottleneck in shown])
    table.add(draft.in_objective(gain_header), finite_or_blank(gain), draft.shadow_price_kind)
    table.add(_("For up to this many more"), np.where(gain != 0, holds_up_to - capacity, np.nan), Display.NUMBER)
    page.remark(_("Gains from more capacity are before any cost of it that is not already in Variable cost."))
