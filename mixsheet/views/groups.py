"""Subtotals by group: below Optimal mix or, for a long range, on a sheet of their own."""

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints, sum_by
from mixsheet.i18n import _
from mixsheet.views.cells import add_share_of_contribution, names_at
from mixsheet.views.document import Display, Page, ReportTable
from mixsheet.views.draft import Draft


def applies(draft: Draft) -> bool:
    """Whether the groups need a sheet of their own, since below a long range nobody would find them."""
    return draft.answer.is_optimised and draft.is_long and any(_groups_listed(draft))


def _rows_listed(draft: Draft) -> Ints:
    """Those of Optimal mix, in the order of the input."""
    return np.union1d(np.flatnonzero(draft.is_for_sale), draft.cost_bearers())


def _groups_listed(draft: Draft) -> list[str]:
    return names_at(draft.products.groups, _rows_listed(draft))


def write(draft: Draft, page: Page) -> None:
    """Writes the subtotals as plain values, on a sheet of their own."""
    page.title(_("By group"))
    _fill(draft, page.table(is_main=True), listing=None)


def write_below(draft: Draft, page: Page, listing: ReportTable) -> None:
    """The subtotals as live formulas over this listing of the products."""
    page.heading(_("By group"))
    _fill(draft, page.table(), listing)


def _fill(draft: Draft, table: ReportTable, listing: ReportTable | None) -> None:
    plan = draft.plan
    rows = _rows_listed(draft)
    groups = names_at(draft.products.groups, rows)
    names = list(dict.fromkeys(groups))
    index_of = {name: index for index, name in enumerate(names)}
    group_of = np.array([index_of[name] for name in groups])
    order = np.argsort(-sum_by(group_of, draft.contribution_on_sales[rows], len(names)), kind="stable")
    sorted_names = names_at(names, order)

    def subtotals(by_product: Floats | Flags) -> Floats:
        return sum_by(group_of, by_product[rows], len(names))[order]

    def add_subtotals(header: str, key: str, by_product: Floats, kind: Display) -> None:
        formula = ""
        if listing:
            # SUMIF would read a group called ">5" or "A*" as a pattern.
            formula = f"=SUMPRODUCT(--({listing.column('group')}=[@name]),{listing.column(key)})"
        # The row of the products without a group has a label that the formula would not find.
        is_named = [bool(name) for name in sorted_names]
        table.add(header, subtotals(by_product), kind, key=key, formula=formula, formula_rows=is_named, total=True)

    table.add(_("Group"), [name or _("(no group)") for name in sorted_names], key="name")
    table.add(_("Products in the mix"), subtotals(plan.sold > 0), Display.NUMBER, total=True)
    add_subtotals(_("Quantity"), "quantity", plan.sold, Display.NUMBER)
    if plan.totals.revenue is not None:
        add_subtotals(_("Revenue"), "revenue", np.nan_to_num(plan.account.revenue), Display.MONEY)
    add_subtotals(_("Contribution"), "contribution", draft.contribution, Display.MONEY)
    if draft.moves_stock:
        table.add(draft.on_sales_name, subtotals(draft.contribution_on_sales), Display.MONEY, total=True)
    else:
        add_share_of_contribution(table, subtotals(draft.contribution), plan.totals.contribution)
