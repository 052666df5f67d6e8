"""Summary's tables for a best plan: what to make, and what holds it back."""

import numpy as np

from mixsheet.analysis.sensitivity.figures import Sensitivity, ShadowPrices
from mixsheet.common.arrays import Floats, Ints, blank_as
from mixsheet.common.tolerances import DUST
from mixsheet.i18n import _, number
from mixsheet.views.cells import add_share_of_contribution, any_known, finite_or_blank, names_at
from mixsheet.views.document import Display, Page, ReportTable
from mixsheet.views.draft import Draft
from mixsheet.views.summary.rows import COLUMN_WIDTHS, MAX_ROWS, add_names, top_names, top_values

MAX_BOTTLENECKS = 4


def write_products(draft: Draft, page: Page) -> None:
    """The products that the plan makes or sells, and those sold today."""
    plan = draft.plan
    current = draft.result.current
    today = np.zeros(len(draft.products))
    if current:
        today = current.sold
    matters = (plan.sold > 0) | (today > 0) | (plan.account.made > 0)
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
    if plan.account.makes_what_it_sells:
        table.add(_("Quantity"), rows_of(plan.sold), Display.NUMBER, total=True)
    else:
        table.add(_("To make"), rows_of(plan.account.made), Display.NUMBER, total=True)
        table.add(_("To sell"), rows_of(plan.sold), Display.NUMBER, total=True)
    if current:
        table.add(_("Change from today"), rows_of(plan.sold - today), Display.CHANGE, total=True)
    has_room_for_revenue = len(table.columns) < len(COLUMN_WIDTHS) - 1
    if plan.totals.revenue is not None and has_room_for_revenue:
        table.add(_("Revenue"), rows_of(plan.account.revenue), Display.MONEY, total=True)
    contribution = rows_of(plan.account.contribution_on_sales)
    table.add(draft.on_sales_name, contribution, Display.MONEY, key="contribution", total=True)
    if len(table.columns) < len(COLUMN_WIDTHS):
        add_share_of_contribution(table, contribution, float(contribution.sum()))


def holding_back(sensitivity: Sensitivity) -> list[int]:
    """The bottlenecks, and any resource of which 10% more gains though some is spare. The largest gain comes first."""
    gains = np.where(sensitivity.tenth_more > 0, sensitivity.tenth_more, 0.0)
    resources = [bottleneck.resource for bottleneck in sensitivity.bottlenecks] + np.flatnonzero(gains).tolist()
    return sorted(dict.fromkeys(resources), key=lambda resource: -gains[resource])


def write_bottlenecks(draft: Draft, page: Page) -> None:
    """The costliest bottlenecks, with what more of each adds. Every figure here is exact, or was solved for."""
    sensitivity = draft.answer.sensitivity
    if sensitivity is None:
        return
    resources = holding_back(sensitivity)
    if not resources:
        return
    shown = np.array(resources[:MAX_BOTTLENECKS])
    if len(shown) == len(resources):
        page.heading(_("What holds the plan back"))
    else:
        page.heading(_("What holds the plan back: {shown} of {count}", shown=len(shown), count=number(len(resources))))

    table = page.table()
    add_names(table, _("Resource"), names_at(draft.resources.names, shown))
    table.add(_("Capacity"), blank_as(draft.plan.account.available[shown], np.inf), Display.NUMBER)
    if any(draft.resources.units):
        table.add(_("Unit"), names_at(draft.resources.units, shown))
    tenth_more = finite_or_blank(sensitivity.tenth_more[shown])
    if any_known(tenth_more):
        table.add(draft.in_objective(_("10% more adds")), tenth_more, draft.objective_kind)
    if not sensitivity.estimated and not draft.horizon.has_periods:
        _add_worth_of_one_more(draft, table, sensitivity.resources, shown)
    page.remark(_("Gains from more capacity are before any cost of it that is not already in Variable cost."))
    draft.remark_on_gains(page)


def _add_worth_of_one_more(draft: Draft, table: ReportTable, prices: ShadowPrices, shown: Ints) -> None:
    """Only where the shadow price holds for a whole unit."""
    holds = prices.up_to[0, shown] >= prices.limit[0, shown] + 1 - DUST
    gains = np.where(holds, finite_or_blank(prices.up[0, shown]), np.nan)
    if any_known(gains):
        table.add(draft.in_objective(_("One more adds")), gains, draft.shadow_price_kind)
