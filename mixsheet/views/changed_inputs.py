"""The small print that Scenarios and Risk share: how a plan is kept, and what stock does to the figures."""

from collections.abc import Iterable

from mixsheet.i18n import _
from mixsheet.problem import Change, Target
from mixsheet.problem.choices import Unsold
from mixsheet.views.document import Page
from mixsheet.views.draft import Draft


def remark_on_keeping(draft: Draft, page: Page) -> None:
    """Where nothing is optimised, there is no plan to keep."""
    if not draft.answer.is_optimised:
        return
    if_short = _(
        "A kept plan that no longer fits is cut back where that costs least, and makes more only as orders or rules "
        "require."
    )
    if draft.settings.unsold_units == Unsold.NOT_MADE:
        if_unsold = _("What the market no longer takes is not made.")
    else:
        if_unsold = _("What the market no longer takes is made and lost, unless it can go into stock.")
    page.remark(f"{if_short} {if_unsold}")


def remark_on_stock(draft: Draft, page: Page, changes: Iterable[Change], keeping_earns_more: bool) -> None:
    """Explains the two figures that stock makes surprising."""
    if not draft.answer.is_optimised:
        return
    if any(_revalues_opening_stock(draft, change) for change in changes):
        page.alert(
            _(
                "Opening stock is valued at the changed Variable cost too, as if it had to be bought again. That "
                "moves the profit shown, though the stock is already paid for."
            )
        )
    if keeping_earns_more and draft.has_stock and draft.maximises_profit:
        page.remark(
            _(
                "A plan is chosen by profit before the change in stock. So planning afresh can show less profit than "
                "keeping the plan, as when it clears stock below its cost."
            )
        )


def _revalues_opening_stock(draft: Draft, change: Change) -> bool:
    if change.table != Target.PRODUCTS or change.field not in ("cost", "margin"):
        return False
    products = draft.horizon.periods[0].products
    return bool((products.opening_stock * products.making_cost)[change.targets].any())
