"""Checks that each scenario, period and uncertain input changes something, and leaves the problem valid."""

import numpy as np

from mixsheet.common.tolerances import CANCELLATION
from mixsheet.i18n import _
from mixsheet.inputs.checks.validity import flaws
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem import Change, Edit, Problem, UncertainInput
from mixsheet.problem.changes import apply, likely_of, values_of
from mixsheet.problem.choices import How

# The settings that hold for all the periods together.
WHOLE_HORIZON = ("tax_rate", "target_profit", "minimum_profit")


def check_changes(problem: Problem, log: Log) -> None:
    """Try each period, and on top of it each scenario and both ends of each uncertain input."""
    errors_before = log.errors
    _refuse_edits_in_wrong_period(problem, log)
    checker = _EditChecker(log)
    periods = [checker.apply(problem, period.edits) for period in problem.periods]
    if log.errors > errors_before:  # every scenario would repeat them
        return

    for base in periods or [problem]:
        for scenario in problem.scenarios:
            checker.apply(base, scenario.edits)
        for uncertain in problem.uncertain_inputs:
            low = Edit(uncertain.change, uncertain.low, uncertain.cell, uncertain.is_share)
            high = Edit(uncertain.change, uncertain.high, uncertain.high_cell, uncertain.is_share)
            # Orders above demand in a trial make that trial infeasible, not the workbook wrong.
            checker.apply(base, (low,), tolerated=Code.MIN_ABOVE_MAX)
            checker.apply(base, (high,), tolerated=Code.MIN_ABOVE_MAX)

    for uncertain in problem.uncertain_inputs:
        _refuse_likely_out_of_range(problem, uncertain, log)
    checker.refuse_changes_without_effect()


class _EditChecker:
    """Applies edits, logs what they make invalid, and notes which changes ever find something to change."""

    def __init__(self, log: Log) -> None:
        self.log = log
        self.first_cell_of: dict[Change, Cell] = {}  # every change that was tried
        self.with_effect: set[Change] = set()

    def apply(self, problem: Problem, edits: tuple[Edit, ...], tolerated: Code | None = None) -> Problem:
        """The problem after the edits. A flaw with the `tolerated` code is no error."""
        if not edits:
            return problem
        for edit in edits:
            self.first_cell_of.setdefault(edit.change, edit.cell)
            if _has_effect(problem, edit.change):
                self.with_effect.add(edit.change)
            problem = apply(problem, [edit])

        # The problem was valid before, so the blame lies with an edit: one that the flaw names, or else the last.
        edited_cells = {edit.cell for edit in edits}
        for flaw in flaws(problem):
            if flaw.code != tolerated:
                suspects = (cell for cell in flaw.cells if cell in edited_cells)
                self.log.error(flaw.code, next(suspects, edits[-1].cell), flaw.text)
        return problem

    def refuse_changes_without_effect(self) -> None:
        """Refuse each change that had no effect in any period, scenario or trial."""
        for change, cell in self.first_cell_of.items():
            if change not in self.with_effect:
                text = _(
                    "This finds nothing to change: {field} is blank or 0. Fill that in, or set How to “set”.",
                    field=change.label,
                )
                self.log.error(Code.NO_EFFECT, cell, text)


def _has_effect(problem: Problem, change: Change) -> bool:
    """Anything can be set. But adding to a blank does nothing, and nor does multiplying a blank or 0."""
    values = values_of(problem, change)
    if change.how == How.SET:
        return len(values) > 0
    is_filled = ~np.isnan(values)
    if change.how == How.ADD:
        return bool(is_filled.any())
    return bool((is_filled & (values != 0)).any())


def _refuse_edits_in_wrong_period(problem: Problem, log: Log) -> None:
    last = len(problem.periods) - 1
    for index, period in enumerate(problem.periods):
        for edit in period.edits:
            field = edit.change.field
            opens_late = field == "opening_stock" and index > 0
            closes_early = field == "closing_stock" and index < last
            if field in WHOLE_HORIZON:
                text = _("{field} holds for all the periods together. Set it on Settings.", field=edit.change.label)
                log.error(Code.NO_EFFECT, edit.cell, text)
            elif opens_late or closes_early:
                text = _("Opening stock belongs to the first period and Closing stock to the last. Clear this cell.")
                log.error(Code.NO_EFFECT, edit.cell, text)


def _refuse_likely_out_of_range(problem: Problem, uncertain: UncertainInput, log: Log) -> None:
    likely = np.atleast_1d(likely_of(problem, uncertain))
    is_above_low = uncertain.low <= likely + CANCELLATION
    is_below_high = likely <= uncertain.high + CANCELLATION
    if not (is_above_low & is_below_high).all():
        text = _("Low, Likely and High must rise in that order. A blank Likely is the value as it stands.")
        log.error(Code.MIN_ABOVE_MAX, uncertain.cell, text)
