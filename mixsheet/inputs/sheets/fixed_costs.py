"""The settings "Fixed costs: NAME", and how they join the total."""

import math
import re
from typing import Any, NamedTuple

import numpy as np

from mixsheet.i18n import _, exact
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.figures import EXACT
from mixsheet.inputs.layout.rows import DOUBTFUL_TOTAL
from mixsheet.inputs.sheets.cost_parts import adds_up, names_a_total
from mixsheet.inputs.text.names import fold, normalise
from mixsheet.inputs.units.spans import span_in
from mixsheet.messages import Cell, Code
from mixsheet.problem.record import FixedCostPart

ROUND_AMOUNT = 50
_HEADS_A_GROUP = re.compile(r"\b(?:all|overall|personnel|payroll|utilities|todos|tudo|geral|pessoal|folha)\b")
_DEPRECIATION = re.compile(r"deprec|amorti|non-? ?cash")


class _Part(NamedTuple):
    name: str
    amount: float
    name_cell: Cell
    cell: Cell


class FixedCostParts:
    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.log = reading.log
        self._parts: dict[str, _Part] = {}

    def add(self, name: str, amount: float, name_cell: Cell, cell: Cell) -> None:
        self.reading.quantities.converter.spans.notice(span_in(name), name, name_cell)
        if first := self._parts.get(normalise(name)):
            self.reading.duplicate(name, name_cell, first.name_cell)
        elif not math.isnan(amount):
            self._parts[normalise(name)] = _Part(name, amount, name_cell, cell)

    def settle(self, settings: dict[str, Any], cells: dict[str, Cell]) -> None:
        """Bring the parts into `settings`: as the total, as its items, or on top of it."""
        parts = [part for part in self._parts.values() if not self._is_subtotal(part)]
        if not parts:
            return
        self._warn_of_unnamed_subtotals(parts)
        self.reading.inputs.fixed_cost_parts += [FixedCostPart(part.name, part.amount) for part in parts]
        summed = math.fsum(part.amount for part in parts)
        total = settings.get("fixed_costs") or 0.0
        non_cash = 0.0 if any(names_depreciation(part.name) for part in parts) else settings.get("non_cash_costs") or 0
        cells.setdefault("fixed_costs", parts[0].cell)
        if total and any(_makes(total, amount, len(parts)) for amount in (summed, summed + non_cash)):
            return
        settings["fixed_costs"] = total + summed
        if total and summed:
            text = _(
                "The parts of the fixed costs do not add up to this total, so they were added to it: {} + {} = {}. "
                "If they are already in it, make them add up. If not, name it “Fixed costs: Other”.",
                exact(total),
                exact(summed),
                exact(total + summed),
            )
            self.log.warning(Code.COST_PARTS, cells["fixed_costs"], text)
        elif non_cash:
            text = _(
                "This was taken to be within the parts of the fixed costs, though none is named for it. If it is "
                "not, add a row “Fixed costs: Depreciation”."
            )
            self.log.warning(Code.COST_PARTS, cells["non_cash_costs"], text)

    def _warn_of_unnamed_subtotals(self, parts: list[_Part]) -> None:
        """A part that is the sum of those next to it, where its name or its odd amount makes chance unlikely."""
        for at, part in enumerate(parts):
            is_round = part.amount % ROUND_AMOUNT == 0
            if is_round and not _HEADS_A_GROUP.search(fold(part.name)):
                continue
            for side in (parts[at + 1 :], parts[:at][::-1]):
                running = np.cumsum([other.amount for other in side if other.amount])
                if np.isclose(running[1:], part.amount, rtol=EXACT).any():
                    text = _(
                        "“{}” is the sum of the rows beside it, and was added to them. If it is their total, put "
                        "“total” in its name.",
                        part.name,
                    )
                    self.log.warning(Code.TOTAL_ROW, part.name_cell, text)
                    break

    def _is_subtotal(self, part: _Part) -> bool:
        """Round amounts often add up by chance, so its name must say so, or start the names of its members."""
        others = [other for other in self._parts.values() if other is not part and not names_a_total(other.name)]
        members = [other.amount for other in others if fold(other.name).startswith(fold(part.name))]
        heads_members = len(members) > 1 and _makes(part.amount, math.fsum(members), len(members))
        if not heads_members and not (others and names_a_total(part.name)):
            return False
        running = np.cumsum([0.0, *(other.amount for other in others)])
        agrees = heads_members or bool(np.isclose(running[:, None] - running, part.amount).any())
        inputs = self.reading.inputs
        inputs.read[:] = [line for line in inputs.read if line.cell != part.name_cell]
        inputs.leave_out(part.name_cell, part.name, _("A total or an average of other rows"))
        if agrees:
            self.log.note(
                Code.TOTAL_ROW, part.name_cell, _("The row “{}” looks like a total and was left out.", part.name)
            )
        else:
            self.log.warning(Code.TOTAL_ROW, part.name_cell, _(DOUBTFUL_TOTAL, part.name))
        return True


def names_depreciation(name: str) -> bool:
    return bool(_DEPRECIATION.search(fold(name)))


def _makes(total: float, sum_of_parts: float, count: int) -> bool:
    return bool(adds_up(np.array(total), np.array(sum_of_parts), count))
