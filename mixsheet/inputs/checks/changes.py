"""Checks that each scenario, period and doubt changes something, and leaves the problem valid."""

import numpy as np

from mixsheet.i18n import _
from mixsheet.inputs.checks.validity import flaws
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem import Change, Edit, Problem
from mixsheet.problem.changes import apply, likely_of, values_of

WHOLE_HORIZON = ("tax_rate", "target_profit", "minimum_profit")


class _Changed:
    """Applies edits, noting which rows ever find something to change and what they make invalid."""

    def __init__(self, log: Log) -> None:
        self.log, self.idle, self.busy = log, dict[Change, Cell](), set[Change]()

    def after(self, problem: Problem, edits: tuple[Edit, ...], skip: str = "") -> Problem:
        for edit in edits:
            old = values_of(problem, edit.change)
            finds = {"set": np.ones(len(old)), "add": ~np.isnan(old), "multiply": np.nan_to_num(old)}[edit.change.how]
            self.idle.setdefault(edit.change, edit.cell)
            self.busy |= {edit.change} if finds.any() else set()
            problem = apply(problem, [edit])
        own = {edit.cell for edit in edits}
        for code, cells, text in flaws(problem) if edits else ():
            if code != skip:
                self.log.error(code, next((cell for cell in cells if cell in own), edits[-1].cell), text)
        return problem

    def refuse_idle(self) -> None:
        for change, cell in self.idle.items():
            if change not in self.busy:
                self.log.error(
                    Code.NO_EFFECT,
                    cell,
                    _(
                        "This finds nothing to change: {} is blank or 0. Fill that in, or set How to “set”.",
                        change.label,
                    ),
                )


def check_changes(problem: Problem, log: Log) -> None:
    changed, errors, last = _Changed(log), log.errors, len(problem.periods) - 1
    for index, period in enumerate(problem.periods):
        for edit in period.edits:
            field = edit.change.field
            if field in WHOLE_HORIZON:
                log.error(
                    Code.NO_EFFECT,
                    edit.cell,
                    _("{} holds for all the periods together. Set it on Settings.", edit.change.label),
                )
            elif (field == "opening_stock" and index > 0) or (field == "closing_stock" and index < last):
                log.error(
                    Code.NO_EFFECT,
                    edit.cell,
                    _("Opening stock belongs to the first period and Closing stock to the last. Clear this cell."),
                )
    periods = [changed.after(problem, period.edits) for period in problem.periods] or [problem]
    if log.errors > errors:
        return
    for base in periods:
        for scenario in problem.scenarios:
            changed.after(base, scenario.edits)
        for doubt in problem.uncertain_inputs:
            for value, cell in ((doubt.low, doubt.cell), (doubt.high, doubt.high_cell)):
                # Orders above demand in a trial make that trial infeasible, not the workbook wrong.
                changed.after(base, (Edit(doubt.change, value, cell, doubt.is_share),), skip="min_above_max")
    for doubt in problem.uncertain_inputs:
        likely = np.atleast_1d(likely_of(problem, doubt))
        if not ((doubt.low <= likely + 1e-12) & (likely <= doubt.high + 1e-12)).all():
            text = _("Low, Likely and High must rise in that order. A blank Likely is the value as it stands.")
            log.error(Code.MIN_ABOVE_MAX, doubt.cell, text)
    changed.refuse_idle()
