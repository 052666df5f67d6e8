"""Finds a `set` on Uncertainty or Scenarios that puts one figure in place of those that differ between periods."""

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import CANCELLATION
from mixsheet.i18n import _
from mixsheet.messages import Code, Log
from mixsheet.problem import Change, Horizon, Problem
from mixsheet.problem.changes import shares_of, values_of
from mixsheet.problem.choices import How

# Each of these counts in one period only, the first or the last.
_OF_ONE_PERIOD = ("opening_stock", "closing_stock")


def report_levelled_periods(horizon: Horizon, log: Log) -> None:
    """One message for each row. On Scenarios it is only a note, since the report shows each scenario by itself."""
    problem = horizon.base
    if len(horizon.periods) == 1:
        return
    for uncertain in problem.uncertain_inputs:
        if _levels_periods(horizon, uncertain.change, uncertain.is_share):
            text = _(
                "“{field}” differs between periods, but each trial would give them all one figure. To keep the "
                "differences, set How to “multiply” and type factors such as 0.9 and 1.1.",
                field=uncertain.change.label,
            )
            log.warning(Code.LEVELS_PERIODS, uncertain.cell, text)

    noted: set[Change] = set()
    for scenario in problem.scenarios:
        for edit in scenario.edits:
            # 0 and "unlimited" are plainly meant for every period.
            is_a_figure = bool(np.isfinite(edit.value)) and edit.value != 0
            if is_a_figure and edit.change not in noted and _levels_periods(horizon, edit.change, edit.is_share):
                noted.add(edit.change)
                text = _(
                    "“{field}” differs between periods, but this gives them all one figure. To keep the differences, "
                    "set How to “multiply” and type a factor such as 0.9.",
                    field=edit.change.label,
                )
                log.note(Code.LEVELS_PERIODS, edit.cell, text)


def _levels_periods(horizon: Horizon, change: Change, is_share: bool) -> bool:
    if change.how != How.SET or change.field in _OF_ONE_PERIOD:
        return False
    by_period = np.array([_replaced_values(period, change, is_share) for period in horizon.periods])
    return not np.allclose(by_period, by_period[0], rtol=CANCELLATION, atol=0, equal_nan=True)


def _replaced_values(problem: Problem, change: Change, is_share: bool) -> Floats:
    """What the change's targets hold. A value that is set in percent takes the place of a share of the price."""
    if is_share:
        return shares_of(problem, change)
    return values_of(problem, change)
