"""The small print that Scenarios and Risk share: how a plan is kept, and what stock does to the figures."""

from collections.abc import Iterable

import numpy as np

from mixsheet.common.arrays import Ints, flags_at
from mixsheet.i18n import _
from mixsheet.problem import Change, Problem, Target
from mixsheet.problem.changes import products_of
from mixsheet.problem.choices import Unsold
from mixsheet.problem.price_limits import DEMAND_LINE_FIELDS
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
    if _may_choose_prices(draft):
        page.remark(
            _(
                "A kept plan keeps its prices, unless Min price, Max price or an order forces a move, and meets the "
                "demand at those prices. Planning afresh chooses the prices again."
            )
        )
    if len(draft.result.problem.price_points):
        page.remark(_("Of Price points it keeps the point that was chosen, whose price moves with a change of Price."))


def _may_choose_prices(draft: Draft) -> bool:
    """In the base, or once a scenario or a trial has completed a demand line."""
    problem = draft.result.problem
    changes = [edit.change for scenario in problem.scenarios for edit in scenario.edits]
    changes += [uncertain.change for uncertain in problem.uncertain_inputs]
    return draft.answer.horizon.chooses_prices or any(change.field in DEMAND_LINE_FIELDS for change in changes)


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
    """Whether the change moves the cost of a row with Opening stock: its own, or that of something in it."""
    problem = draft.horizon.periods[0]
    has_valued_stock = problem.products.opening_stock * problem.standard.unit_cost != 0
    if not has_valued_stock.any():
        return False
    is_moved = flags_at(_products_with_changed_cost(problem, change), len(problem.products))
    components = problem.components
    for _level in range(components.depth):
        passes_it_up = is_moved[components.component] & (components.amount > 0)
        is_moved[components.product[passes_it_up]] = True
    return bool((has_valued_stock & is_moved).any())


def _products_with_changed_cost(problem: Problem, change: Change) -> Ints:
    if change.field == "usage_cost":
        users = problem.usage.owner[np.isin(problem.usage.resource, change.targets)]
        routes = problem.route_usage.owner[np.isin(problem.route_usage.resource, change.targets)]
        return np.concatenate([users, problem.routes.product[routes]])
    is_usage = change.table in (Target.USAGE, Target.ROUTE_USAGE)
    is_priced_usage = is_usage and problem.resources.usage_cost[change.resource] != 0
    if is_priced_usage or change.table == Target.COMPONENTS or change.field in ("cost", "margin", "buy_price"):
        return products_of(problem, change)
    return np.zeros(0, dtype=np.intp)
