"""The contribution income statement of the plan, beside that of the current plan."""

from typing import NamedTuple

import numpy as np

from mixsheet.analysis.cost_lines import fixed_cost_lines, side_by_side, variable_cost_lines
from mixsheet.analysis.plans import EvaluatedPlan
from mixsheet.i18n import _, money, percent
from mixsheet.views.book import Book
from mixsheet.views.page import Block, Col, Formula, Page, Value, numbers_in
from mixsheet.views.styles import As

COSTS = ("extra_capacity_cost", "product_fixed_costs", "launch_and_drop_costs", "holding_cost", "fixed_costs")
SUBTOTALS = ("contribution", "profit", "profit_after_tax")
ITEMISED = {"variable_cost": variable_cost_lines, "fixed_costs": fixed_cost_lines}


class Line(NamedTuple):
    key: str  # of Totals; "" for a part of the line above
    label: str
    amounts: list[float | None]  # one for each plan

    @property
    def look(self) -> str:
        if not self.key:
            return "part"
        return "total" if self.key in SUBTOTALS else "cell"


def write(book: Book, page: Page, plan: EvaluatedPlan) -> None:
    current = book.result.current if book.answer.is_optimised else None
    plans = [plan, current] if current else [plan]
    lines = _lines(book, plans)
    columns = [Col(_("Income statement"), [line.label for line in lines], As.PROSE, width=30)]
    for at, name in enumerate([book.plan_name, _("Current plan")][: len(plans)]):
        columns.append(Col(name, [], As.MONEY, f"plan{at}"))
    block = page.block(columns)
    for at, column in enumerate(columns[1:]):
        column.values = _values(book, lines, block, at, has_revenue=plans[at].totals.revenue is not None)
    if current:
        change = np.round(numbers_in(columns[1].values) - numbers_in(columns[2].values), 6)
        columns.append(Col(_("Difference"), change, As.MONEY, "gain", "=ROUND({plan0}-{plan1},6)"))
    block = page.table(*columns, looks=[line.look for line in lines])

    rows = {line.key: row for row, line in enumerate(lines) if line.key}
    for key, row in rows.items():
        book.publish(key, block.at("plan0", row, far=True))
    if current:
        book.publish("gain", block.at("gain", rows["profit"], far=True))
    if plan.totals.stock_change:
        text = _(
            "Variable cost is that of the units made. Stock changes by {} at variable cost, and that is not in profit.",
            money(plan.totals.stock_change, book.settings.currency),
        )
        page.remark(text)


def _lines(book: Book, plans: list[EvaluatedPlan]) -> list[Line]:
    tax_rate = book.settings.tax_rate
    labels = {
        "revenue": _("Revenue"),
        "variable_cost": _("Less variable cost"),
        "contribution": _("Contribution"),
        "extra_capacity_cost": _("Less extra capacity"),
        "product_fixed_costs": _("Less product fixed costs"),
        "launch_and_drop_costs": _("Less launch and drop costs"),
        "holding_cost": _("Less holding cost"),
        "fixed_costs": _("Less fixed costs"),
        "profit": _("Profit before tax") if tax_rate else _("Profit"),
        "tax": _("Less tax at {}", percent(tax_rate)),
        "profit_after_tax": _("Profit after tax"),
    }
    shown = {"contribution", "fixed_costs", "profit"}
    shown.update(key for key in COSTS if any(plan.totals[key] for plan in plans))
    if tax_rate:
        shown.update(("tax", "profit_after_tax"))
    if plans[0].totals.revenue is not None:
        shown.update(("revenue", "variable_cost"))

    lines = []
    for key in filter(shown.__contains__, labels):
        lines.append(Line(key, labels[key], [plan.totals[key] for plan in plans]))
        if key in ITEMISED:
            for parts in side_by_side([ITEMISED[key](plan.account) for plan in plans]):
                rest = _("Other variable costs") if key == "variable_cost" else _("Other fixed costs")
                lines.append(
                    Line("", rest if parts[0].name is None else parts[0].name, [part.amount for part in parts])
                )
    return lines


def _values(book: Book, lines: list[Line], block: Block, at: int, has_revenue: bool) -> list[Value]:
    """One plan's column, with formulas for its subtotals."""
    cell = {line.key: block.at(f"plan{at}", row) for row, line in enumerate(lines)}
    formulas = {"profit": "=" + "-".join(cell[key] for key in ("contribution", *COSTS) if key in cell)}
    if "revenue" in cell and has_revenue:
        formulas["contribution"] = f"={cell['revenue']}-{cell['variable_cost']}"
    if "tax" in cell:
        formulas["tax"] = f"=MAX({cell['profit']},0)*{book.settings.tax_rate!r}"
        formulas["profit_after_tax"] = f"={cell['profit']}-{cell['tax']}"
    values: list[Value] = []
    for line in lines:
        amount = line.amounts[at]
        if line.key in formulas:
            values.append(Formula(formulas[line.key], amount or 0.0))
        else:
            values.append(book.linked(line.key, amount) if at == 0 else amount)
    return values
