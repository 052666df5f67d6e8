"""Break-even: the contribution income statement, the three break-even points and their charts."""

from typing import Any

import numpy as np

from mixsheet.analysis.break_even import non_cash_costs
from mixsheet.analysis.mixes import MixRun
from mixsheet.analysis.plans import EvaluatedPlan
from mixsheet.i18n import _, money
from mixsheet.views import income_statement
from mixsheet.views.book import Book, picked, yes_no
from mixsheet.views.charts import MAX_LINES, Line
from mixsheet.views.comparison import Entry, entries
from mixsheet.views.page import Block, Col, Formula, Page, Value
from mixsheet.views.styles import As


def write(book: Book, page: Page) -> None:
    plan = book.answer.plan
    name, subject = (book.plan_name, plan) if plan else (book.result.mixes[0].name, book.result.mixes[0])
    page.title(_("Break-even"))
    page.remark(_("Break-even keeps the proportions of the mix and asks how much of it must be sold."))
    if plan:
        income_statement.write(book, page, plan)
    page.heading(_("Break-even of: {}", name))
    if subject.break_even.units is None:
        page.paragraph(_("This mix does not break even at any volume."), "alert")
    elif not subject.line.fixed:
        page.remark(_("No fixed costs were given, so the first sale breaks even. Type them on Settings."))
    if subject.break_even.cash_units is not None:
        _points(book, page, subject)
    charts = [_cost_revenue_chart(book, subject)] if subject.line.revenue and subject.line.units else []
    page.charts(*charts, profit_volume_chart(book), height=340)
    if subject.break_even.units:
        _by_product(book, page, subject)


def _points(book: Book, page: Page, subject: EvaluatedPlan | MixRun) -> None:
    point, target, currency = subject.break_even, book.settings.target_profit, book.settings.currency
    rows = [(_("Accounting: profit is zero"), point.sales, point.units)]
    if non_cash_costs(book.horizon):
        rows.append((_("Cash: costs paid out are covered"), point.cash_sales, point.cash_units))
    if target is not None:
        rows.append((_("Target: {} after tax", money(target, currency)), point.target_sales, point.target_units))
    most = subject.reach * subject.totals.units if isinstance(subject, EvaluatedPlan) else np.inf
    reached = [
        "" if units is None else yes_no(True) if units <= most * (1 + 1e-9) else _("out of reach")
        for _label, _sales, units in rows
    ]
    block = page.table(
        Col(_("Break-even point"), [row[0] for row in rows]),
        Col(_("Sales"), [row[1] for row in rows], As.MONEY, "sales") if subject.line.revenue else None,
        Col(_("Units"), [_("never") if row[2] is None else row[2] for row in rows], As.NUMBER, "units"),
        Col(_("Within the limits"), reached, As.SIGN) if np.isfinite(most) else None,
    )
    for key in {"sales", "units"} & set(block.columns):
        book.publish(key, block.at(key, 0, far=True))
    if isinstance(subject, EvaluatedPlan):
        _safety(book, page, subject, block)


def _safety(book: Book, page: Page, subject: EvaluatedPlan, points: Block) -> None:
    point, totals = subject.break_even, subject.totals
    revenue, contribution, profit = (book.source(key) for key in ("revenue", "contribution", "profit"))
    sales = points.at("sales", 0) if "sales" in points.columns else ""
    figures: list[tuple[str, str, float | None, As, str]] = [
        (_("Margin ratio"), f"={contribution}/{revenue}", totals.margin_ratio, As.PERCENT, ""),
        (_("Margin of safety"), f"={revenue}-{sales}", point.margin_of_safety, As.MONEY, ""),
        (
            _("Margin of safety, share of revenue"),
            f"=1-{sales}/{revenue}",
            point.margin_of_safety_ratio,
            As.PERCENT,
            "margin_of_safety_ratio",
        ),
        (_("Operating leverage"), f"={contribution}/{profit}", point.operating_leverage, As.NUMBER, ""),
    ]
    if not (figures := [figure for figure in figures if figure[2] is not None]):
        return
    values: list[Value] = [Formula(formula, value or 0.0) for _label, formula, value, _kind, _key in figures]
    block = page.table(
        Col(_("Safety"), [f[0] for f in figures]),
        Col(book.plan_name, values, As.MONEY, "value", kinds=[f[3] for f in figures]),
    )
    for row, figure in enumerate(figures):
        if figure[4]:
            book.publish(figure[4], block.at("value", row, far=True))
    page.remark(
        _(
            "The margin of safety is how far sales can fall before a loss. Operating leverage is how many percent "
            "profit moves for each percent that sales move."
        )
    )


def _by_product(book: Book, page: Page, subject: EvaluatedPlan | MixRun) -> None:
    page.heading(_("Break-even units by product"))
    if isinstance(subject, MixRun):
        order, sold, header = subject.mix.products, subject.mix.units, _("Units in a bundle")
        needed = sold * (subject.break_even_bundles or 0.0)
    else:
        order = book.by_size()
        order = book.main_products(page, order[subject.sold[order] > 0])
        sold, needed, header = subject.sold[order], subject.break_even_units[order], _("Quantity")
    whole = not book.is_long
    page.table(
        Col(_("Product"), picked(book.products.names, order)),
        Col(header, sold, As.NUMBER, total=whole),
        Col(_("Break-even units"), needed, As.NUMBER, total=whole),
    )


def _end(subject: EvaluatedPlan | MixRun) -> float:
    """The scale at which a plan's line ends: where its limits do, or else well past break-even."""
    line, totals = subject.line, subject.totals
    if not line.units:
        return 0.0
    reach = subject.reach if isinstance(subject, EvaluatedPlan) else totals.units / line.units if totals else np.inf
    if np.isfinite(reach):
        return max(reach, 1.0) if isinstance(subject, EvaluatedPlan) else reach
    furthest = max(subject.break_even.units or 0.0, subject.break_even.target_units or 0.0)
    return max(1.5 * furthest / line.units, 1.2)


def profit_line(name: str, subject: EvaluatedPlan | MixRun, by_sales: bool, style: str = "line") -> Line:
    line = subject.line
    scales = line.corners(_end(subject))
    return Line(
        name,
        [line.sales(scale) if by_sales else scale * line.units for scale in scales],
        [line.profit(scale) for scale in scales],
        style,
    )


def profit_chart(book: Book, title: str, plans: list[Entry]) -> Any:
    if len(plans) > MAX_LINES:
        title = _("{} (the first {} of {})", title, MAX_LINES, len(plans))
    by_sales = all(
        plan.line.revenue is not None and (plan.line.sales(1.0) or 0) > 0 for _name, plan in plans[:MAX_LINES]
    )
    lines = [
        profit_line(name, plan, by_sales, "line" if at else "bold") for at, (name, plan) in enumerate(plans[:MAX_LINES])
    ]
    return book.charts.lines(
        title, (book.in_money(_("Sales")) if by_sales else _("Units sold"), book.in_money(_("Profit"))), lines
    )


def profit_volume_chart(book: Book) -> Any:
    return profit_chart(book, _("Profit against volume"), entries(book))


def _cost_revenue_chart(book: Book, subject: EvaluatedPlan | MixRun) -> Any:
    line, point = subject.line, subject.break_even
    scales = line.corners(max(_end(subject), 1.1 * (point.units or 0.0) / line.units))
    units, revenue = [scale * line.units for scale in scales], [line.sales(scale) or 0.0 for scale in scales]
    lines = [
        Line(_("Revenue"), units, revenue, "bold"),
        Line(_("Total cost"), units, [sales - line.profit(scale) for sales, scale in zip(revenue, scales)]),
        Line(_("Fixed costs"), [0, units[-1]], [line.fixed] * 2, "dashed"),
    ]
    if point.units is not None:
        lines.append(Line(_("Break-even"), [point.units], [point.sales], "point"))
    return book.charts.lines(_("Cost and revenue"), (_("Units sold"), book.in_money(_("Amount"))), lines)
