"""Units in titles, notes and the user's own columns. Nothing says which numbers they are for, so they only warn."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from mixsheet.i18n import _
from mixsheet.inputs.text.names import fold
from mixsheet.inputs.units.amount import Amount, ratio
from mixsheet.inputs.units.conversion import Base
from mixsheet.inputs.units.currency import CURRENCY
from mixsheet.inputs.units.spans import CALENDAR, MAX_QUOTED_LENGTH, Spans, span_in
from mixsheet.inputs.units.unit import unit_of
from mixsheet.inputs.units.vocabulary import MEASURES
from mixsheet.messages import Cell, Code, Log

MAX_REMARK_LENGTH = 300  # characters; the rest is not searched

# These patterns are searched for in text without capitals or accents.
_SCALE = re.compile(
    # "in thousands", "em R$ mil"
    r"\b(?:in|em) (?:\S+ )?(?:thousands?|millions?|milhares|milhoes|mil|cents|centavos|pence)\b"
    # "per dozen", "do milheiro", "per 1,000"; but "por cento" is percent
    r"|\b(?:in|em|per|por|d[oa]) (?:dozens?|duzias?|milheiros?|centos?|hundred|thousand|mil|1[.,]?00+)\b(?<!por cento)"
    # "$000", "EUR k"
    rf"|(?i:{CURRENCY}) ?(?:'?000s?|k|mil|m|thousands?|millions?)\b"
    # "'000" and "000s", but not the end of a number such as 5,000 or 5 000
    r"|(?<![\d.,])(?<!\d )'?\b000s?\b"
)
_RUN_RATE = re.compile(
    # "units per hour", "kg/min"
    r"\b(?:units?|pieces|pcs?|pecas|unidades|un|parts|kg)\s*(?:per |por |an |/)\s*(?:h|hr|hour|hora|min\w*)\b"
    # a run rate by name
    r"|\brun rates?\b|\bvelocidades?\b|\bhourly (?:output|production)\b|\bproducao horaria\b"
    # "output per hour"
    r"|\b(?:output|production|producao) (?:per |por |an |/ ?)(?:h|hour|hora)\b"
)
_BATCH = re.compile(
    # "to make 10 units", but not "for 1 units"
    r"\b(?:for|para|to make|makes|rende) (?!1\b)\d[\d.,]* (?:units|pieces|portions|unidades|pecas|porcoes)\b"
    # "per batch"
    r"|\b(?:per|por) (?:batch|lote|fornada|batelada)\b"
)
# A word that stands where a measure would: "in minutes", "minutes per", "(minutes)". One of the groups holds it.
_PLACE_OF_MEASURE = re.compile(r"\b(?:in|em) (\w+)|(\w+)\s*(?:per |por |/)|\((\w+)\)")
# In a remark these name the span of the plan. A day may also be a unit of work.
_LONGER_THAN_A_DAY = tuple(span for span in CALENDAR if span != "day")


class _Remark(NamedTuple):
    text: str
    cell: Cell


class Remarks:
    """Collects a workbook's free text, and warns where it states a unit that the numbers were not read in."""

    def __init__(self, log: Log, spans: Spans) -> None:
        self._log = log
        self._spans = spans
        self._undecided: list[_Remark] = []

    def read(self, remark: str, cell: Cell) -> None:
        """Warn at once of a scale. Whether any other unit matters is known only when every sheet is read."""
        text = remark[:MAX_REMARK_LENGTH]
        self._spans.notice(span_in(text), text, cell)
        if _SCALE.search(fold(text)):
            self._warn(_Remark(text, cell))
        else:
            self._undecided.append(_Remark(text, cell))

    def warn_of_conflicts(self, assumed_units: Sequence[Base]) -> None:
        """Warn of each remark that contradicts a unit that had to be assumed.

        `assumed_units` are those of the resources whose usage, or capacity, states none of its own.
        """
        if not assumed_units:
            return
        for remark in self._undecided:
            if _contradicts(fold(remark.text), assumed_units):
                self._warn(remark)

    def _warn(self, remark: _Remark) -> None:
        text = _(
            "“{remark}” was not applied to any number. Put the unit in the heading of each column that it is meant "
            "for, and take it out here.",
            remark=remark.text[:MAX_QUOTED_LENGTH],
        )
        self._log.warning(Code.UNIT_ASSUMED, remark.cell, text)


def _contradicts(text: str, assumed_units: Sequence[Base]) -> bool:
    """Whether a text says that usage is not for one unit, or names minutes where hours were assumed, or the like."""
    if _RUN_RATE.search(text) or _BATCH.search(text):
        return True
    for amount in _measures_in(text):
        for base in assumed_units:
            if base.amount.dimension == amount.dimension and ratio(amount, base.amount) != 1:
                return True
    return False


def _measures_in(text: str) -> list[Amount]:
    """The measures that a text gives as a unit: minutes, in "all times in minutes"."""
    words = ["".join(groups) for groups in _PLACE_OF_MEASURE.findall(text)]
    words.append(text)  # the whole text may be the name of one
    amounts = [unit_of(word).amount for word in words if word in MEASURES]
    return [amount for amount in amounts if not amount.is_single and amount.name not in _LONGER_THAN_A_DAY]
