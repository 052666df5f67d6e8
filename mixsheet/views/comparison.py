"""Comparison: the best plan, today's and each candidate mix, all under the same limits."""

import numpy as np

from mixsheet.analysis.mixes import MixRun
from mixsheet.analysis.plans import EvaluatedPlan
from mixsheet.analysis.ranking import Criterion, Ranking, ranking
from mixsheet.common.arrays import Floats
from mixsheet.i18n import N_, _, listed
from mixsheet.network.totals import Totals
from mixsheet.views.book import Book, yes_no
from mixsheet.views.charts import Line
from mixsheet.views.page import LONG, Col, Page, numbers_in
from mixsheet.views.styles import As
from mixsheet.wording.breaches import breaches_phrase

BARS = 12
CRITERIA = {
    Criterion.PROFIT: N_("Profit"),
    Criterion.REVENUE: N_("Revenue"),
    Criterion.BREAK_EVEN: N_("Break-even"),
    Criterion.FEWEST_BUNDLES: N_("Fewest bundles"),
}
Entry = tuple[str, EvaluatedPlan | MixRun]


def entries(book: Book) -> list[Entry]:
    result = book.result
    plans = [
        (_("Best plan"), book.answer.plan if book.answer.is_optimised else None),
        (_("Most profitable plan"), result.most_profitable),
        (_("Current plan"), result.current),
    ]
    runs = result.mixes if result.problem.mixes or not book.answer.is_optimised else ()
    return [(name, plan) for name, plan in plans if plan] + [(run.name, run) for run in runs]


def _figure(plans: list[Entry], key: str) -> Floats:
    return numbers_in([plan.totals[key] if plan.totals else None for _name, plan in plans])


def write(book: Book, page: Page) -> None:
    plans, runs = entries(book), book.result.mixes if book.result.problem.mixes else ()
    page.title(_("Comparison"))
    page.remark(_("Every plan faces the same limits. A mix is run as far as they allow, with nothing extra bought."))
    _outcomes(book, page, plans)
    for name, plan in plans[:LONG]:
        if not plan.feasible:
            page.remark(_("{} is not feasible: {}.", name, breaches_phrase(plan.checks)))
    if book.horizon.stocked.any():
        page.remark(_("The current plan and the mixes are run without stock."))
    earning = sorted(
        ((plan.totals.profit, name) for name, plan in plans if plan.totals and plan.feasible), key=lambda e: -e[0]
    )[:BARS]
    charts = [_frontier(book, book.result.frontier)] if book.result.frontier else []
    if len(earning) > 1:
        series = {_("Profit"): [profit for profit, _name in earning]}
        axes = _("Plan"), book.in_money(_("Profit"))
        charts.insert(
            0, book.charts.bars(_("Profit of each feasible plan"), axes, [name for _profit, name in earning], series)
        )
    page.charts(*charts, height=300 if book.result.frontier else 120 + 22 * len(earning))
    if runs:
        page.heading(_("One bundle of each mix"))
        _bundles(page, runs)
    if ranked := ranking(runs):
        _ranks(page, ranked)


def _outcomes(book: Book, page: Page, plans: list[Entry]) -> None:
    profit, revenue = _figure(plans, "profit"), _figure(plans, "revenue")
    units, sales = (numbers_in([plan.break_even[key] for _name, plan in plans]) for key in ("units", "sales"))
    runs, best = not np.isnan(profit).all(), int(book.result.most_profitable is not None)
    never = np.isnan(units).any() and len(plans) <= LONG
    columns = [
        Col(_("Plan"), [name for name, _plan in plans]),
        Col(_("Feasible"), [yes_no(plan.feasible) for _name, plan in plans])
        if book.answer.status != "cvp_only"
        else None,
        Col(_("Units sold"), _figure(plans, "units"), As.NUMBER) if runs else None,
        Col(_("Revenue"), revenue, As.MONEY) if not np.isnan(revenue).all() else None,
        Col(_("Contribution"), _figure(plans, "contribution"), As.MONEY) if runs else None,
        Col(_("Profit"), profit, As.MONEY, "profit") if runs else None,
        Col(_("Profit after tax"), _figure(plans, "profit_after_tax"), As.MONEY)
        if runs and book.settings.tax_rate
        else None,
        Col(_("Break-even sales"), sales, As.MONEY) if not np.isnan(sales).all() else None,
        Col(
            _("Break-even units"),
            [_("never") if np.isnan(value) else value for value in units] if never else units,
            As.NUMBER,
        ),
    ]
    present = [column for column in columns if column]
    if book.answer.is_optimised:
        top = page.block(present).at("profit", best)
        present.insert(
            -1 - (not np.isnan(sales).all()),
            Col(
                _("Profit given up"),
                np.round(profit[best] - profit, 6),
                As.MONEY,
                formula=f"=ROUND({top}-{{profit}},6)",
            ),
        )
    page.table(
        *present,
        looks=["marked" if at == 0 and book.answer.is_optimised else "cell" for at in range(len(plans))],
        main=True,
    )


def _bundles(page: Page, runs: tuple[MixRun, ...]) -> None:
    def figure(name: str) -> Floats:
        return numbers_in([getattr(run, name) for run in runs])

    priced, limited = ~np.isnan(figure("bundle_price")), any(run.limited_by for run in runs)
    page.table(
        Col(_("Mix"), [run.name for run in runs]),
        Col(_("Bundle price"), figure("bundle_price"), As.RATE, "price") if priced.any() else None,
        Col(_("Bundle cost"), figure("bundle_cost"), As.RATE, "cost") if priced.any() else None,
        Col(_("Bundle margin"), figure("bundle_margin"), As.RATE, "margin", "={price}-{cost}", priced),
        Col(_("Margin ratio"), figure("margin_ratio"), As.PERCENT, formula="={margin}/{price}")
        if priced.any()
        else None,
        Col(_("Bundles to break even"), figure("break_even_bundles"), As.NUMBER),
        Col(_("Most bundles"), np.nan_to_num(figure("max_bundles"), nan=np.inf), As.NUMBER) if limited else None,
        Col(_("Limited by"), [run.limited_by or "" for run in runs]) if limited else None,
    )


def _ranks(page: Page, ranked: Ranking) -> None:
    if len(ranked.ranks) < 2:
        return
    page.heading(_("The feasible mixes, ranked"))
    page.remark(_("1 is best: the most profit, the most revenue, the lowest break-even, the fewest bundles to sell."))
    beaten = [listed(ranked.beaten_by(mix), 3) for mix in range(len(ranked.names))]
    page.table(
        Col(_("Mix"), ranked.names),
        *(Col(_(CRITERIA[criterion]), ranks, As.NUMBER) for criterion, ranks in ranked.ranks.items()),
        Col(_("Beaten on every count by"), beaten, As.PROSE, width=18) if any(beaten) else None,
    )
    page.heading(_("The best mix by each pair of criteria (lowest sum of ranks)"))
    for first, second, names in ranked.best_by_pair():
        page.paragraph(f"{_(CRITERIA[first])} + {_(CRITERIA[second])}: {listed(names)}")


def _frontier(book: Book, points: tuple[Totals, ...]) -> object:
    objective = book.settings.objective
    x, y = [totals[objective] for totals in points], [totals.profit for totals in points]
    lines = [Line(_("Most profit possible"), x, y, "dotted"), Line(_("Best plan"), x[:1], y[:1], "point")]
    axes = book.in_money(_("Revenue")) if objective == "revenue" else _("Units sold"), book.in_money(_("Profit"))
    return book.charts.lines(_("What the objective costs in profit"), axes, lines, from_zero=False)
