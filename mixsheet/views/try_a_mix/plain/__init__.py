"""Try a mix where every product is plain: what is typed for a product is both sold and made.

Selling, tiers, listing, making, the range and extra capacity follow the typed quantities. The money of all that stays
as in the best plan is one constant in the profit.
"""

from functools import partial

from mixsheet.views.document import Page, ReportTable
from mixsheet.views.draft import Draft
from mixsheet.views.try_a_mix import resources, rules
from mixsheet.views.try_a_mix.formulas import literal
from mixsheet.views.try_a_mix.plain import products, sums
from mixsheet.views.try_a_mix.plain.trial_mix import TrialMix
from mixsheet.views.try_a_mix.trial import Outcome


def write(draft: Draft, mix: TrialMix, page: Page) -> Outcome:
    """Writes the tables of products, resources and rules."""
    product_table = products.write(mix, page, draft.on_sales_name)
    resource_table = resources.write(mix, page, mix.moved_resources, sums.used(mix))
    rule_table = rules.write(mix, page, mix.is_shown, partial(sums.measure_of, mix))

    profit = _profit(draft, mix, product_table, resource_table)
    less_added_stock = ""
    if draft.settings.profit_floor is not None:
        less_added_stock = mix.less_on_unsold(mix.problem.standard.unit_cost)
    checked = [table for table in (product_table, resource_table, rule_table) if table]
    return Outcome(profit, less_added_stock, checked)


def _profit(draft: Draft, mix: TrialMix, product_table: ReportTable, resource_table: ReportTable | None) -> str:
    """The lines of the income statement that the sheet works out, plus all the rest of the best plan's profit."""
    totals = draft.plan.totals
    text = f"={product_table.total('contribution')}"
    for key in ("costs", "listing"):
        if product_table.has(key):
            text += f"-{product_table.total(key)}"
    if resource_table and resource_table.has("cost"):
        text += f"-{resource_table.total('cost')}"

    text += mix.less_on_unsold(mix.problem.products.holding_cost)

    # The cells hold the margin on sales, so this also keeps the cost of what goes into stock or comes out of it.
    other_contribution = totals.contribution - mix.margin_on_sales[mix.is_shown].sum()
    other_range_costs = mix.range_costs[~mix.is_shown].sum()
    other_listing_costs = mix.listing_costs[~mix.is_shown].sum()
    other_extra_cost = mix.best.extra_cost.sum() - mix.best.extra_cost[mix.resources].sum()
    rest = other_contribution + mix.best.stock_change
    rest -= other_range_costs + other_listing_costs
    rest -= other_extra_cost + totals.holding_cost + totals.fixed_costs
    return f"{text}+{literal(rest)}"
