"""Scarce factor: the textbook ranking, each product made alone, and what ranking by hand would earn."""

import numpy as np

from mixsheet.analysis.mixes import MixRun
from mixsheet.analysis.plans import EvaluatedPlan
from mixsheet.analysis.scarce_factor import ScarceFactor
from mixsheet.common.tolerances import HALF_CENT
from mixsheet.i18n import _, money, unit_name
from mixsheet.views.cells import names_at, or_never
from mixsheet.views.document import Display, Page
from mixsheet.views.draft import Draft, first_products_sentence
from mixsheet.views.plans import NamedPlan
from mixsheet.views.volume_charts import profit_chart
from mixsheet.wording.breaches import breaches_phrase


def applies(draft: Draft) -> bool:
    """Whether the hand method can be worked."""
    return draft.result.scarce_factor is not None


def write(draft: Draft, page: Page) -> None:
    """Explains the method, says how it fares here, and writes its tables."""
    factor = draft.result.scarce_factor
    assert factor is not None
    page.title(_("Scarce factor"))
    page.paragraph(
        _(
            "The hand method ranks the products by contribution per unit of the tightest resource, {resource}, and "
            "makes them in that order.",
            resource=draft.resources.names[factor.resources[0]],
        )
    )
    page.paragraph(_how_it_fares(draft, factor.by_hand))
    if draft.has_stock:
        page.remark(_("The hand method is run without stock, so it is not on the same footing as the best plan."))
    if len(draft.resources.with_extra):
        page.remark(_("It buys no extra capacity, as the best plan may."))
    if draft.result.problem.tiers:
        page.remark(_("It ranks by the margins on Products. What it earns follows the tiers."))
    if draft.has_usage_costs:
        page.remark(_("Each margin is after the Usage cost of the resources that the product takes."))
    _write_ranking(draft, page, factor)
    _write_each_alone(draft, page, factor)


def _how_it_fares(draft: Draft, by_hand: EvaluatedPlan) -> str:
    if not by_hand.feasible:
        return _("Here it gives a plan that is not feasible: {breaches}.", breaches=breaches_phrase(by_hand.checks))
    currency = draft.settings.currency
    profit = money(by_hand.profit, currency)
    shortfall = draft.plan.profit - by_hand.profit
    if shortfall > HALF_CENT:
        return _(
            "It would earn {profit}, which is {shortfall} less than the best plan.",
            profit=profit,
            shortfall=money(shortfall, currency),
        )
    if shortfall < -HALF_CENT:
        return _("It would earn {profit}.", profit=profit)
    return _("Here it does as well as the best plan, earning {profit}.", profit=profit)


def _write_ranking(draft: Draft, page: Page, factor: ScarceFactor) -> None:
    resources = draft.resources
    order = draft.main_products(page, factor.order)
    table = page.table(is_main=True)
    table.add(_("Product"), names_at(draft.products.names, order))
    table.add(_("Rank"), np.arange(1.0, len(order) + 1), Display.NUMBER)
    table.add(_("Margin"), draft.horizon.base.standard.margin[order], Display.PRICE)
    for resource, per_unit in zip(factor.resources, factor.per_unit):
        unit = unit_name(resources.units[resource])
        header = _("Contribution per {unit} of {resource}", unit=unit, resource=resources.names[resource])
        table.add(header, per_unit[order], Display.RATE)
    table.add(_("Quantity by hand"), factor.by_hand.sold[order], Display.NUMBER)
    table.add(_("Quantity in the best plan"), draft.plan.sold[order], Display.NUMBER)

    sentences = []
    if np.isnan(factor.per_unit[:, order]).any():
        sentences.append(_("A blank means that the product takes none of that resource."))
    sensitivity = draft.answer.sensitivity
    if sensitivity and len(sensitivity.bottlenecks) > len(factor.resources):
        sentences.append(_("Only the main bottlenecks are shown."))
    if sentences:
        page.remark(" ".join(sentences))


def _write_each_alone(draft: Draft, page: Page, factor: ScarceFactor) -> None:
    # A product that nothing limits has no totals.
    runs = [run for run in factor.alone if run.totals]
    totals = [run.totals for run in factor.alone if run.totals]
    if not runs:
        return
    page.heading(_("Each product made alone"))
    if len(runs) < len(draft.products):
        page.remark(first_products_sentence(len(runs), len(draft.products)))
    table = page.table()
    table.add(_("Product"), [run.name for run in runs])
    table.add(_("Most units"), [figures.units for figures in totals], Display.NUMBER)
    table.add(_("Profit"), [figures.profit for figures in totals], Display.MONEY)
    table.add(_("Break-even units"), [or_never(run.break_even.units) for run in runs], Display.NUMBER)
    table.add(_("Limited by"), [_limit_of(draft, run) for run in runs])
    if draft.has_stock or not all(run.feasible for run in runs):
        page.remark(
            _("These figures set aside stock, lots, the other products' orders, and any floor, share or ratio.")
        )
    plans = [NamedPlan(run.name, run) for run in runs]
    page.charts(profit_chart(draft, _("Profit of each product made alone"), plans))


def _limit_of(draft: Draft, run: MixRun) -> str | None:
    """A product's own Max sales goes by the product's name, which a resource may have too."""
    is_sold_out = np.isclose(run.max_bundles or 0.0, draft.products.max_sales[run.mix.products[0]])
    if run.limited_by == run.name and is_sold_out:
        return _("its market")
    return run.limited_by
