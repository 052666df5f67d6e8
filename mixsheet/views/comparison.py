"""Comparison: the best plan, today's and each candidate mix, all under the same limits."""

from collections.abc import Sequence

import numpy as np

from mixsheet.analysis.mixes import MixRun
from mixsheet.analysis.ranking import Criterion, Ranking, ranking
from mixsheet.common.arrays import Floats, blank_as
from mixsheet.common.tolerances import HALF_CENT
from mixsheet.i18n import N_, _, listed
from mixsheet.problem.choices import Objective
from mixsheet.views.cells import add_difference, any_known, or_never, yes_no
from mixsheet.views.document import (
    LONG_TABLE,
    BarChart,
    Chart,
    Display,
    LineChart,
    Look,
    Page,
    ReportTable,
    Series,
    Stroke,
    numbers_in,
)
from mixsheet.views.draft import Draft
from mixsheet.views.plans import NamedPlan, plans_to_compare, shows_mixes
from mixsheet.wording.breaches import breaches_phrase

MAX_BARS = 12
_CRITERION_NAMES = {
    Criterion.PROFIT: N_("Profit"),
    Criterion.REVENUE: N_("Revenue"),
    Criterion.BREAK_EVEN: N_("Break-even"),
    Criterion.FEWEST_BUNDLES: N_("Fewest bundles"),
}


def applies(draft: Draft) -> bool:
    """Whether the user typed mixes, or there are two plans."""
    result = draft.result
    if result.problem.mixes:
        return True
    exists = [draft.answer.is_optimised, result.current is not None, result.most_profitable is not None]
    return exists.count(True) > 1


def write(draft: Draft, page: Page) -> None:
    """Writes the plans and mixes together, then what holds for mixes alone."""
    plans = plans_to_compare(draft)
    page.title(_("Comparison"))
    _write_terms(draft, page)
    _write_plans(draft, page, plans)
    for name, plan in plans[:LONG_TABLE]:
        if not plan.feasible:
            page.remark(_("{name} is not feasible: {breaches}.", name=name, breaches=breaches_phrase(plan.checks)))
    if draft.chose_prices and _is_beaten_at_todays_prices(draft, plans):
        page.remark(_("A plan at today's prices can earn more, where those are outside Min price and Max price."))
    if draft.has_stock:
        page.remark(_("The current plan and the mixes are run without stock."))
    _write_charts(draft, page, plans)

    runs = draft.result.mixes
    if not draft.result.problem.mixes or not runs:
        return
    _write_bundles(draft, page, runs)
    ranked = ranking(runs)
    if ranked and len(ranked.ranks) > 1:
        _write_ranks(page, ranked)


def _write_terms(draft: Draft, page: Page) -> None:
    """A mix may buy in products, though not capacity."""
    if draft.horizon.has_chain and draft.is_cvp_only:
        text = _("The workbook sets no limits, so each mix is shown by where it breaks even.")
    elif draft.horizon.has_chain:
        text = _("Every plan faces the same limits. A mix is run as far as they allow, with no extra capacity bought.")
    else:
        text = _("Every plan faces the same limits. A mix is run as far as they allow, with nothing extra bought.")
    page.remark(text)
    draft.remark_on_given_sales(page, of_current=True, of_mixes=shows_mixes(draft))


def _is_beaten_at_todays_prices(draft: Draft, plans: list[NamedPlan]) -> bool:
    """Whether a feasible plan earns more than the best one, at a price which that may not choose."""
    lines = [problem.pricing.lines for problem in draft.horizon.periods]
    if not any(((each.todays_price < each.min_price) | (each.todays_price > each.max_price)).any() for each in lines):
        return False
    profits = _totals([named for named in plans if named.plan.feasible], "profit")
    return draft.maximises_profit and bool((profits > draft.plan.totals.profit + HALF_CENT).any())


def _totals(plans: list[NamedPlan], figure: str) -> Floats:
    """One figure of each plan's Totals. A mix that nothing limits has none."""
    return numbers_in([plan.totals[figure] if plan.totals else None for _name, plan in plans])


def _write_plans(draft: Draft, page: Page, plans: list[NamedPlan]) -> None:
    table = page.table(is_main=True)
    table.add(_("Plan"), [name for name, _plan in plans])
    if not draft.is_cvp_only:
        table.add(_("Feasible"), [yes_no(plan.feasible) for _name, plan in plans])
    if any(plan.totals for _name, plan in plans):
        _add_totals(draft, table, plans)

    sales = numbers_in([plan.break_even.sales for _name, plan in plans])
    if any_known(sales):
        table.add(_("Break-even sales"), sales, Display.MONEY)
    units = [plan.break_even.units for _name, plan in plans]
    if table.is_long:
        table.add(_("Break-even units"), numbers_in(units), Display.NUMBER)
    else:
        table.add(_("Break-even units"), [or_never(point) for point in units], Display.NUMBER)

    if draft.answer.is_optimised:
        table.row_looks = [Look.MARKED] + [Look.CELL] * (len(plans) - 1)


def _add_totals(draft: Draft, table: ReportTable, plans: list[NamedPlan]) -> None:
    revenue = _totals(plans, "revenue")
    profit = _totals(plans, "profit_after_stock_change")
    table.add(_("Units sold"), _totals(plans, "units"), Display.NUMBER)
    if any_known(revenue):
        table.add(_("Revenue"), revenue, Display.MONEY)
    table.add(_("Contribution"), _totals(plans, "contribution"), Display.MONEY)
    stock_change = profit - _totals(plans, "profit")
    if np.nan_to_num(stock_change).any():
        table.add(_("Change in stock"), stock_change, Display.MONEY)
    table.add(_("Profit"), profit, Display.MONEY, key="profit")
    if draft.settings.tax_rate:
        table.add(_("Profit after tax"), _totals(plans, "profit_after_tax"), Display.MONEY)
    if draft.answer.is_optimised:
        # Under another objective, the most profitable plan stands second.
        top = 1 if draft.result.most_profitable else 0
        terms = f"{table.cell('profit', top)}-[@profit]"
        add_difference(table, _("Profit given up"), profit[top] - profit, Display.MONEY, terms)


def _write_charts(draft: Draft, page: Page, plans: list[NamedPlan]) -> None:
    feasible = [named for named in plans if named.plan.totals and named.plan.feasible]
    profits = _totals(feasible, "profit_after_stock_change")
    order = np.argsort(-profits, kind="stable")[:MAX_BARS]
    charts: list[Chart] = []
    if len(order) > 1:
        bars = BarChart(
            title=_("Profit of each feasible plan"),
            names_title=_("Plan"),
            values_title=draft.in_money(_("Profit")),
            names=[feasible[index].name for index in order],
            series={_("Profit"): profits[order]},
        )
        charts.append(bars)
    if draft.result.frontier:
        page.charts(*charts, _frontier_chart(draft), height=300)
    else:
        page.charts(*charts, height=120 + 22 * len(order))


def _frontier_chart(draft: Draft) -> LineChart:
    """The most profit that goes with each level of the objective. The first point is the best plan."""
    objective = draft.settings.objective
    reached = [totals[objective] for totals in draft.result.frontier]
    profits = [totals.profit_after_stock_change for totals in draft.result.frontier]
    x_title = draft.objective_name
    if objective == Objective.REVENUE:
        x_title = draft.in_money(x_title)
    return LineChart(
        title=_("What the objective costs in profit"),
        x_title=x_title,
        y_title=draft.in_money(_("Profit")),
        series=[
            Series(_("Most profit possible"), reached, profits, Stroke.MARKED),
            Series(_("Best plan"), reached[:1], profits[:1], Stroke.POINT),
        ],
        starts_at_zero=False,
    )


def _write_bundles(draft: Draft, page: Page, runs: Sequence[MixRun]) -> None:
    price = numbers_in([run.bundle_price for run in runs])
    margin = numbers_in([run.bundle_margin for run in runs])
    is_priced = ~np.isnan(price)

    page.heading(_("One bundle of each mix"))
    if draft.horizon.has_chain:
        page.remark(
            _("A bundle's price and cost are averages: at the mix's largest volume or, if it has none, at break-even.")
        )
    elif draft.result.problem.tiers or draft.horizon.has_periods:
        page.remark(
            _("A bundle is priced at the values on Products. Its break-even and profit follow tiers and periods.")
        )
    table = page.table()
    table.add(_("Mix"), [run.name for run in runs])
    if is_priced.any():
        table.add(_("Bundle price"), price, Display.PRICE, key="price")
        table.add(_("Bundle cost"), numbers_in([run.bundle_cost for run in runs]), Display.PRICE, key="cost")
    table.add(
        _("Bundle margin"), margin, Display.PRICE, key="margin", formula="=[@price]-[@cost]", formula_rows=is_priced
    )
    if is_priced.any():
        ratio = numbers_in([run.margin_ratio for run in runs])
        table.add(_("Margin ratio"), ratio, Display.PERCENT, formula="=[@margin]/[@price]")
    _add_bundle_counts(table, runs)


def _add_bundle_counts(table: ReportTable, runs: Sequence[MixRun]) -> None:
    table.add(_("Bundles to break even"), numbers_in([run.break_even_bundles for run in runs]), Display.NUMBER)
    if any(run.limited_by for run in runs):
        max_bundles = numbers_in([run.max_bundles for run in runs])
        table.add(_("Most bundles"), blank_as(max_bundles, np.inf), Display.NUMBER)
        table.add(_("Limited by"), [run.limited_by or "" for run in runs])


def _write_ranks(page: Page, ranked: Ranking) -> None:
    page.heading(_("The feasible mixes, ranked"))
    page.remark(_("1 is best: the most profit, the most revenue, the lowest break-even, the fewest bundles to sell."))
    table = page.table()
    table.add(_("Mix"), ranked.names)
    for criterion, ranks in ranked.ranks.items():
        table.add(_(_CRITERION_NAMES[criterion]), ranks, Display.NUMBER)
    beaten_by = [listed(ranked.beaten_by(mix), 3) for mix in range(len(ranked.names))]
    if any(beaten_by):
        table.add(_("Matched or beaten on every count by"), beaten_by, Display.PROSE, width=18)

    page.heading(_("The best mix by each pair of criteria (lowest sum of ranks)"))
    for first, second, names in ranked.best_by_pair():
        page.paragraph(f"{_(_CRITERION_NAMES[first])} + {_(_CRITERION_NAMES[second])}: {listed(names)}")
