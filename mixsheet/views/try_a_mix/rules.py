"""Try a mix, the table of rules: each rule's two sides for the typed quantities."""

import numpy as np

from mixsheet.common.arrays import Flags
from mixsheet.common.tolerances import tolerance
from mixsheet.i18n import _
from mixsheet.problem import Rule
from mixsheet.problem.choices import Measure
from mixsheet.views.document import LONG_TABLE, Display, Formula, Page, ReportTable, Value
from mixsheet.views.try_a_mix.formulas import Failure, add_verdicts, literal, remark_if_cut_short
from mixsheet.views.try_a_mix.trial_mix import TrialMix, column_of

MAX_SPELLED_OUT = 20  # products in a sum that names each one's cell


def write(mix: TrialMix, page: Page) -> ReportTable | None:
    """Writes the table and returns it; None if no rule counts a product on the sheet."""
    rules = [rule for rule in mix.problem.rules if rule.weights.products[mix.is_shown].any()]
    if not rules:
        return None
    page.heading(_("Rules"))
    remark_if_cut_short(page, len(rules))
    rules = rules[:LONG_TABLE]

    limits = []
    levels = []
    for rule in rules:
        limits.append(_limit(mix, rule))
        levels.append(
            Formula(f"={_measure_of(mix, rule.members.products, rule.measure)}", mix.best.rule_sides(rule).level)
        )

    table = page.table("trial_rules")
    table.add(_("Rule"), [rule.name for rule in rules])
    table.add(_("Limit"), limits, Display.NUMBER, key="limit")
    table.add(_("Your mix"), levels, Display.NUMBER, key="level")
    add_verdicts(table, [_failures(mix, table, row, rule) for row, rule in enumerate(rules)])
    return table


def _limit(mix: TrialMix, rule: Rule) -> Value:
    """The rule's Value; with Of, that times the measure of those products."""
    if rule.of is None:
        return rule.value
    text = f"={literal(rule.value)}*({_measure_of(mix, rule.of.products, rule.measure)})"
    return Formula(text, mix.best.rule_sides(rule).limit)


def _measure_of(mix: TrialMix, products: Flags, measure: Measure) -> str:
    """The sum of these products' cells, plus the best plan's amount for those that have no row."""
    key = column_of(measure)
    is_counted = products[mix.products]
    rows = np.flatnonzero(is_counted).tolist()
    if len(rows) <= MAX_SPELLED_OUT:
        text = "+".join(mix.table.cell(key, row) for row in rows) or "0"
    else:
        ones_and_zeros = mix.report.add_terms(is_counted.astype(float).tolist())
        text = f"SUMPRODUCT({mix.table.column(key)},{ones_and_zeros})"
    of_others = mix.best.measured(measure)[products & ~mix.is_shown].sum()
    if of_others:
        text += f"+{literal(of_others)}"
    return text


def _failures(mix: TrialMix, table: ReportTable, row: int, rule: Rule) -> list[Failure]:
    level = table.cell("level", row)
    limit = table.cell("limit", row)
    turnover = np.abs(mix.best.measured(rule.measure) * rule.weights.products).sum()
    room = literal(float(tolerance(turnover)))
    failures = []
    if np.isfinite(rule.upper):
        failures.append(Failure(f"{level}>{limit}+{room}", _("Over the limit")))
    if np.isfinite(rule.lower):
        failures.append(Failure(f"{level}<{limit}-{room}", _("Under the minimum")))
    return failures
