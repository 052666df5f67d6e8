"""Summary's two charts: where the contribution comes from, and how full each resource is."""

import numpy as np

from mixsheet.common.arrays import Floats, Ints
from mixsheet.i18n import _, number
from mixsheet.views.cells import names_at
from mixsheet.views.document import BarChart
from mixsheet.views.draft import Draft
from mixsheet.views.summary.best_plan import MAX_BOTTLENECKS, holding_back
from mixsheet.views.summary.rows import top_names, top_values

MAX_BARS = 7
# With more products than this, the bar of "others" would dwarf every product's.
MANY_PRODUCTS = 4 * MAX_BARS


def summary_charts(draft: Draft) -> list[BarChart]:
    """Each is left out if it would have no bars."""
    account = draft.plan.account
    charts = []
    order = draft.by_contribution()
    sold = order[account.sold[order] > 0]
    if len(sold):
        charts.append(_contribution_chart(draft, sold))
    available = account.available + account.extra
    if (available > 0).any():
        charts.append(_capacity_chart(draft, available))
    return charts


def _contribution_chart(draft: Draft, sold: Ints) -> BarChart:
    """By product; or by group, where there are many products in a few groups."""
    contribution = draft.plan.account.contribution_on_sales
    for_sale = np.flatnonzero(draft.is_for_sale)
    groups_for_sale = names_at(draft.products.groups, for_sale)
    groups = list(dict.fromkeys(groups_for_sale))
    if len(sold) > MANY_PRODUCTS and all(groups) and 1 < len(groups) <= MAX_BARS:
        group_of = np.array(groups_for_sale)
        sums = np.array([contribution[for_sale[group_of == group]].sum() for group in groups])
        order = np.argsort(-sums)
        names_title = _("Group")
        names = names_at(groups, order)
        values = sums[order]
    else:
        names_title = _("Product")
        names = top_names(names_at(draft.products.names, sold), MAX_BARS)
        values = top_values(contribution[sold], MAX_BARS)
    title = _("Where the contribution comes from")
    if draft.contribution_on_sales[draft.horizon.base.roles.bears_joint_cost].any():
        title = _("Contribution before joint costs")
    return BarChart(
        title=title,
        names_title=names_title,
        values_title=draft.in_money(draft.on_sales_name),
        names=names,
        series={draft.on_sales_name: values},
    )


def _capacity_chart(draft: Draft, available: Floats) -> BarChart:
    """The fullest first. Among equally full ones, those that Summary lists as bottlenecks come first."""
    limited = np.flatnonzero(available > 0)
    shares = draft.plan.account.used[limited] / available[limited]
    listed = []
    if draft.answer.sensitivity:
        listed = holding_back(draft.answer.sensitivity)[:MAX_BOTTLENECKS]
    is_unlisted = ~np.isin(limited, listed)
    order = np.lexsort((is_unlisted, -np.round(shares, 6)))[:MAX_BARS]

    title = _("Capacity used")
    if len(order) < len(limited):
        title = _("Capacity used: the {shown} fullest of {count}", shown=len(order), count=number(len(limited)))
    return BarChart(
        title=title,
        names_title=_("Resource"),
        values_title=_("Share of capacity"),
        names=names_at(draft.resources.names, limited[order]),
        series={_("Used"): shares[order]},
        in_percent=True,
    )
