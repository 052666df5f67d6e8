"""Spans of time. They are never converted, since a month has no fixed number of working days, but they must agree."""

import re
from typing import NamedTuple

from mixsheet.i18n import _
from mixsheet.inputs.text.names import fold
from mixsheet.inputs.units.unit import take_span, unit_of
from mixsheet.messages import Cell, Code, Log

# Rough, and only for judging whether a Multiplier could be what bridges two spans.
WORKING_DAYS = {
    "s": 1 / 28_800,
    "min": 1 / 480,
    "h": 1 / 8,
    "shift": 1,
    "day": 1,
    "week": 5,
    "fortnight": 10,
    "month": 21,
    "bimestre": 42,
    "quarter": 63,
    "season": 126,
    "half year": 126,
    "year": 250,
}
CALENDAR = ("day", "week", "fortnight", "month", "bimestre", "quarter", "half year", "year")
BRIDGES_AT = 0.6  # of the ratio between two spans
_IN_PROSE = re.compile(r"(?:\b(?:per|por|a|ao|each|every) |/ ?)[^\W\d]+")


def span_in(text: str) -> str:
    """The span that a unit or a sentence names, as in "h/week" and "All figures are monthly"."""
    if span := take_span(fold(text))[0]:
        return span
    divisors = [divisor for phrase in _IN_PROSE.findall(fold(text)) for divisor in unit_of(phrase).per]
    return next((divisor.name for divisor in divisors if divisor.name in CALENDAR), "")


class _Mention(NamedTuple):
    span: str
    text: str
    cell: Cell
    multiplier: float


class Spans:
    """Every span that the workbook names."""

    def __init__(self) -> None:
        self._mentions: dict[Cell, _Mention] = {}

    def notice(self, span: str, text: str, cell: Cell, multiplier: float = 1.0) -> None:
        """`multiplier` is that of a resource: hours a day, times 22 days, are hours a month."""
        known = self._mentions.get(cell)
        if span and (known is None or multiplier < known.multiplier):
            self._mentions[cell] = _Mention(span, text[:60], cell, multiplier)

    def warn_of_differences(self, log: Log) -> None:
        mentions = list(self._mentions.values())
        if not mentions:
            return
        longest = max(mentions, key=lambda mention: WORKING_DAYS[mention.span])
        first = next((mention for mention in mentions if mention.multiplier <= 1), longest)
        for mention in mentions:
            needed = WORKING_DAYS[first.span] / WORKING_DAYS[mention.span]
            is_bridged = needed > 1 and mention.multiplier >= BRIDGES_AT * needed
            if mention.span != first.span and not is_bridged:
                text = _(
                    "This is “{}”, but {} is “{}”. Every amount must be for the same span of time.",
                    mention.text,
                    first.cell,
                    first.text,
                )
                log.warning(Code.SPANS, mention.cell, text)
