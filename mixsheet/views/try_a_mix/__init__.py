"""Try a mix: live formulas that price any quantities as the program would, and name each broken limit.

The numbers in the formulas are the network's rates, flows and limits. Selling, tiers, listing, making, the range
and extra capacity follow the typed quantities. Stock, and any product or resource that has no row, stay as in the best
plan, and their money is one constant in the profit. That is the profit after the stock change.
"""

from mixsheet.common.tolerances import HALF_CENT
from mixsheet.i18n import _, number
from mixsheet.views.document import Display, Formula, Look, Page, ReportTable
from mixsheet.views.document.tables import OK
from mixsheet.views.draft import Draft
from mixsheet.views.try_a_mix import products, resources, rules
from mixsheet.views.try_a_mix.formulas import literal, quoted
from mixsheet.views.try_a_mix.trial_mix import TrialMix


def applies(draft: Draft) -> bool:
    """Whether there is a best plan of one period. One column of quantities cannot stand for several."""
    horizon = draft.horizon
    is_plain = not horizon.has_chain and bool(horizon.is_plain.all())
    return draft.answer.is_optimised and not horizon.has_periods and is_plain


def write(draft: Draft, page: Page) -> None:
    """Writes the tables. The result stands on top, in view, and is filled last since it sums those below."""
    mix = TrialMix(draft)
    page.title(_("Try a mix"))
    page.remark(_instructions(draft, mix))
    outcome = page.table()
    outcome.is_pinned = True

    product_table = products.write(mix, page, draft.on_sales_name)
    resource_table = resources.write(mix, page)
    rule_table = rules.write(mix, page)

    profit = outcome.cell("value", 0)
    checked = [table for table in (product_table, resource_table, rule_table) if table]
    values = [
        _profit(draft, mix, product_table, resource_table),
        Formula(f"=ROUND({profit}-{literal(draft.plan.totals.profit_after_stock_change)},3)", 0.0),
        _count_of_broken_limits(draft, mix, checked, profit),
    ]
    outcome.row_looks = [Look.TOTAL] * len(values)
    outcome.add(_("Result"), [_("Profit"), _("Against the best plan"), _("Limits broken")])
    outcome.add(
        _("Your mix"), values, Display.MONEY, key="value", row_kinds=[Display.MONEY, Display.MONEY, Display.NUMBER]
    )


def _instructions(draft: Draft, mix: TrialMix) -> str:
    sentences = [_("Type your own quantities in the yellow cells. The profit and the checks follow at once.")]
    left_out = len(draft.products) - len(mix.products)
    if left_out:
        sentences.append(_("The other {count} products stay as in the best plan.", count=number(left_out)))
    if draft.has_stock:
        sentences.append(
            _("Stock is not replanned here: it ends as in the best plan, plus any of it that you leave unsold.")
        )
    if draft.plan.account.stock_change:
        sentences.append(_("The profit counts the change in stock, so only the units sold bear their cost."))
    return " ".join(sentences)


def _profit(draft: Draft, mix: TrialMix, product_table: ReportTable, resource_table: ReportTable | None) -> Formula:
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
    return Formula(f"{text}+{literal(rest)}", totals.profit_after_stock_change)


def _count_of_broken_limits(draft: Draft, mix: TrialMix, tables: list[ReportTable], profit: str) -> Formula:
    """A verdict that shows an error counts as broken, too."""
    terms = []
    for table in tables:
        verdicts = table.column("check")
        terms.append(f"ROWS({verdicts})-COUNTIF({verdicts},{quoted(OK)})")
    floor = draft.settings.profit_floor
    if floor is not None:
        # The floor is on the profit before the stock change.
        floor_after_stock_change = floor + draft.plan.account.stock_change
        profit += mix.less_on_unsold(mix.problem.standard.unit_cost)
        terms.append(f"IF({profit}<{literal(floor_after_stock_change - HALF_CENT)},1,0)")
    return Formula("=" + "+".join(terms), 0.0)
