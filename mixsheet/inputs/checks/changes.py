"""Checks that each scenario, period and uncertain input changes something, and leaves the problem valid."""

import numpy as np

from mixsheet.common.tolerances import CANCELLATION
from mixsheet.i18n import _
from mixsheet.inputs.checks.effects import Effects
from mixsheet.inputs.checks.flaw import Flaw
from mixsheet.inputs.checks.price_changes import Occasion, PriceChanges, elasticity_below_zero, joint_trial
from mixsheet.inputs.checks.price_flaws import price_flaws
from mixsheet.inputs.checks.supply_changes import (
    margin_of_unsold,
    margin_without_meaning,
    report_values_that_stand,
    usage_set_beside_routes,
    warn_of_new_roles,
)
from mixsheet.inputs.checks.validity import flaws
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem import Edit, Problem, UncertainInput
from mixsheet.problem.changes import apply, likely_of
from mixsheet.problem.spreading import is_reached

# The settings that hold for all the periods together.
WHOLE_HORIZON = ("tax_rate", "target_profit", "minimum_profit")
MAX_SEARCHES = 10  # for the edit behind a flaw; each applies the edits again, and the log shows only the first few


def check_changes(problem: Problem, log: Log) -> None:
    """Try each period, and on top of it each scenario and both ends of each uncertain input."""
    errors_before = log.errors
    _refuse_edits_in_wrong_period(problem, log)
    checker = _EditChecker(problem, log)
    periods = [checker.apply(problem, period.edits, Occasion.PERIOD, period.name) for period in problem.periods]
    if log.errors > errors_before:  # every scenario would repeat them
        return

    for base in periods or [problem]:
        for scenario in problem.scenarios:
            checker.apply(base, scenario.edits, Occasion.SCENARIO, scenario.name)
        for uncertain in problem.uncertain_inputs:
            low = Edit(uncertain.change, uncertain.low, uncertain.cell, uncertain.is_share)
            high = Edit(uncertain.change, uncertain.high, uncertain.high_cell, uncertain.is_share)
            checker.apply(base, (low,), Occasion.TRIAL)
            checker.apply(base, (high,), Occasion.TRIAL)
        checker.try_jointly(base)

    for uncertain in problem.uncertain_inputs:
        _refuse_likely_out_of_range(problem, periods, uncertain, log)
    checker.refuse_changes_without_effect()


class _EditChecker:
    """Applies edits, logs what they make invalid, and notes which changes ever find something to change."""

    def __init__(self, base: Problem, log: Log) -> None:
        self.log = log
        self.effects = Effects(base)
        self.prices = PriceChanges(base, log)
        self.refused: set[Cell] = set()
        self._searches_left = MAX_SEARCHES

    def apply(self, problem: Problem, edits: tuple[Edit, ...], occasion: Occasion, name: str = "") -> Problem:
        """The problem after the edits. `name` is that of their scenario or period."""
        if not edits:
            return problem
        before = problem
        for edit in edits:
            problem = self._apply_one(problem, edit)
        self.effects.notice_result(problem)
        for edit in edits:
            self._refuse(Code.TYPED_MARGIN, edit.cell, margin_without_meaning(problem, edit.change))

        for flaw in flaws(problem):
            # Orders above demand in a trial make that trial infeasible, not the workbook wrong.
            if occasion != Occasion.TRIAL or flaw.code != Code.MIN_ABOVE_MAX:
                self._refuse_flaw(flaw, before, edits, name)
        if self.refused.isdisjoint(edit.cell for edit in edits):
            self.prices.notice_result(before, problem, edits, occasion)
        return problem

    def try_jointly(self, problem: Problem) -> None:
        """Rows of Uncertainty that are each harmless may between them give a demand line where none may be."""
        edits = joint_trial(problem)
        if self.refused or not edits:
            return
        trial = apply(problem, edits)
        self.prices.notice_joint_trial(trial, edits)
        for flaw in price_flaws(trial, has_gaps=False):
            if flaw.code in (Code.CHOSEN_PRICE, Code.NEEDS_PRICE):
                self._refuse_flaw(flaw, problem, edits)

    def _refuse_flaw(self, flaw: Flaw, before: Problem, edits: tuple[Edit, ...], name: str = "") -> None:
        """The problem was valid before, so the blame lies with an edit: one that the flaw names, or else is found."""
        edited_cells = {edit.cell for edit in edits}
        named = next((cell for cell in flaw.cells if cell in edited_cells), None)
        text = flaw.text
        if name:
            text = _("In “{name}”: {fault}", name=name, fault=text)
        self._refuse(flaw.code, named or self._cause_of(flaw, before, edits), text)

    def _cause_of(self, flaw: Flaw, problem: Problem, edits: tuple[Edit, ...]) -> Cell:
        """The cell of the edit that brings the flaw about, found by halving the list. `problem` is from before them."""
        if self._searches_left == 0:
            return edits[-1].cell
        self._searches_left -= 1
        while len(edits) > 1:
            middle = len(edits) // 2
            halfway = apply(problem, edits[:middle])
            if any(other.code == flaw.code and other.cells == flaw.cells for other in flaws(halfway)):
                edits = edits[:middle]
            else:
                problem = halfway
                edits = edits[middle:]
        return edits[0].cell

    def _apply_one(self, problem: Problem, edit: Edit) -> Problem:
        """An edit that cannot be made is left out, so that it causes no second error."""
        errors_before = self.log.errors
        self._refuse(Code.DUPLICATE, edit.cell, usage_set_beside_routes(problem, edit.change))
        self._refuse(Code.NO_EFFECT, edit.cell, margin_of_unsold(problem, edit.change))
        self._refuse(Code.NEGATIVE, edit.cell, elasticity_below_zero(problem, edit))
        if self.log.errors > errors_before:
            return problem
        changed = apply(problem, [edit])
        if self.effects.is_new(edit.change):
            report_values_that_stand(problem, edit, self.log)
        warn_of_new_roles(problem, changed, edit, self.log)
        self.effects.notice_edit(problem, edit)
        self.prices.notice_edit(problem, edit)
        return changed

    def _refuse(self, code: Code, cell: Cell, text: str) -> None:
        """An empty text is no fault."""
        if text:
            self.log.error(code, cell, text)
            self.refused.add(cell)

    def refuse_changes_without_effect(self) -> None:
        """Refuse each change that had no effect in any period, scenario or trial."""
        self.effects.refuse_changes_without_effect(self.log, self.refused)
        self.prices.warn_of_edits_without_line()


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


def _refuse_likely_out_of_range(problem: Problem, periods: list[Problem], uncertain: UncertainInput, log: Log) -> None:
    likely = np.atleast_1d(likely_of(problem, uncertain))
    if np.isnan(uncertain.likely):
        is_ever_reached = np.any([is_reached(base, uncertain.change) for base in periods or [problem]], axis=0)
        likely = likely[is_ever_reached]
    is_above_low = uncertain.low <= likely + CANCELLATION
    is_below_high = likely <= uncertain.high + CANCELLATION
    if not (is_above_low & is_below_high).all():
        text = _("Low, Likely and High must rise in that order. A blank Likely is the value as it stands.")
        log.error(Code.MIN_ABOVE_MAX, uncertain.cell, text)
