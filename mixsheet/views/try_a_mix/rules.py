"""Try a mix, the table of rules: each rule's two sides for the typed quantities."""

from collections.abc import Callable

import numpy as np

from mixsheet.common.arrays import Flags
from mixsheet.common.tolerances import tolerance
from mixsheet.i18n import _
from mixsheet.network.measures import terms_in_chain
from mixsheet.problem import Members, Rule
from mixsheet.problem.choices import Measure
from mixsheet.views.document import LONG_TABLE, Display, Formula, Page, ReportTable, Value
from mixsheet.views.try_a_mix.formulas import Failure, add_verdicts, literal, remark_if_cut_short
from mixsheet.views.try_a_mix.trial import Trial

# Gives the sum, within a formula, of a measure over these products, markets and routes.
MeasureOf = Callable[[Members, Measure], str]


def write(trial: Trial, page: Page, is_shown: Flags, measure_of: MeasureOf) -> ReportTable | None:
    """Writes the table and returns it; None if no rule counts a product on the sheet."""
    rules = [rule for rule in trial.problem.rules if trial.problem.products_in(rule.weights)[is_shown].any()]
    if not rules:
        return None
    page.heading(_("Rules"))
    remark_if_cut_short(page, len(rules))
    rules = rules[:LONG_TABLE]

    limits = []
    levels = []
    for rule in rules:
        limits.append(_limit(trial, rule, measure_of))
        levels.append(Formula(f"={measure_of(rule.members, rule.measure)}", trial.best.rule_sides(rule).level))

    table = page.table("trial_rules")
    table.add(_("Rule"), [rule.name for rule in rules])
    table.add(_("Limit"), limits, Display.NUMBER, key="limit")
    table.add(_("Your mix"), levels, Display.NUMBER, key="level")
    add_verdicts(table, [_failures(trial, table, row, rule) for row, rule in enumerate(rules)])
    return table


def _limit(trial: Trial, rule: Rule, measure_of: MeasureOf) -> Value:
    """The rule's Value; with Of, that times the measure of those products."""
    if rule.of is None:
        return rule.value
    text = f"={literal(rule.value)}*({measure_of(rule.of, rule.measure)})"
    return Formula(text, trial.best.rule_sides(rule).limit)


def _failures(trial: Trial, table: ReportTable, row: int, rule: Rule) -> list[Failure]:
    level = table.cell("level", row)
    limit = table.cell("limit", row)
    room = literal(float(tolerance(_turnover(trial, rule))))
    failures = []
    if np.isfinite(rule.upper):
        failures.append(Failure(f"{level}>{limit}+{room}", _("Over the limit")))
    if np.isfinite(rule.lower):
        failures.append(Failure(f"{level}<{limit}-{room}", _("Under the minimum")))
    return failures


def _turnover(trial: Trial, rule: Rule) -> float:
    """The rule's terms in the best plan, all counted as positive: the size by which rounding is judged."""
    best = trial.best
    turnover = float(np.abs(best.measured(rule.measure) * rule.weights.products).sum())
    if trial.problem.has_chain:
        for terms in terms_in_chain(best, rule.measure, rule.weights):
            turnover += float(np.abs(terms.amount * best.levels[terms.activity]).sum())
    return turnover
