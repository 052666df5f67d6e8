"""Spans of time. They are never converted, since a month has no fixed number of working days, but they must agree."""

import re
from typing import NamedTuple

from mixsheet.i18n import _
from mixsheet.inputs.text.names import fold
from mixsheet.inputs.units.amount import Amount
from mixsheet.inputs.units.unit import take_span, unit_of
from mixsheet.messages import Cell, Code, Log

# The length of each span. Rough, and only for judging whether a Multiplier could be what bridges two spans.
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
# The spans that a plan may be for. The shorter ones are mostly units of work.
CALENDAR = ("day", "week", "fortnight", "month", "bimestre", "quarter", "half year", "year")
# A Multiplier bridges two spans if it is at least this share of the ratio between them: 13 days may be a month.
MIN_BRIDGING_SHARE = 0.6
MAX_QUOTED_LENGTH = 60  # characters of the user's text in a message
# A word after a "per" of any kind: "per week", "a month", "/ano".
_PER_WORD = re.compile(r"(?:\b(?:per|por|a|ao|each|every) |/ ?)[^\W\d]+")


def span_in(text: str) -> str:
    """The span that a unit or a sentence names, as in "h/week" and "All figures are monthly"; "" if there is none."""
    words = fold(text)
    span, _rest = take_span(words)
    if span:
        return span
    divisors: list[Amount] = []
    for phrase in _PER_WORD.findall(words):
        divisors.extend(unit_of(phrase).per)
    for divisor in divisors:
        if divisor.name in CALENDAR:
            return divisor.name
    return ""


class _Mention(NamedTuple):
    """A cell that names a span, with the words that do so."""

    span: str
    text: str
    cell: Cell
    multiplier: float


class Spans:
    """Every span that the workbook names."""

    def __init__(self) -> None:
        self._mentions: dict[Cell, _Mention] = {}

    def notice(self, span: str, text: str, cell: Cell, multiplier: float = 1.0) -> None:
        """Record that a cell names this span, unless the span is "".

        `multiplier` is that of a resource: hours a day, times 22 days, are hours a month. A heading over several
        resources keeps the smallest, which is the least likely to bridge two spans.
        """
        if not span:
            return
        known = self._mentions.get(cell)
        if known is None or multiplier < known.multiplier:
            self._mentions[cell] = _Mention(span, text[:MAX_QUOTED_LENGTH], cell, multiplier)

    def warn_of_differences(self, log: Log) -> None:
        """Warn of each span that differs from the plan's, unless its Multiplier could make up the difference."""
        mentions = list(self._mentions.values())
        if not mentions:
            return
        reference = _span_of_plan(mentions)
        for mention in mentions:
            if mention.span == reference.span or _is_bridged(mention, reference):
                continue
            text = _(
                "This is “{span}”, but {other_cell} is “{other_span}”. Every amount must be for the same span of time.",
                span=mention.text,
                other_cell=reference.cell,
                other_span=reference.text,
            )
            log.warning(Code.SPANS, mention.cell, text)


def _span_of_plan(mentions: list[_Mention]) -> _Mention:
    """The first mention that no Multiplier enlarges, or else the one with the longest span."""
    longest = max(mentions, key=lambda mention: WORKING_DAYS[mention.span])
    unmultiplied = [mention for mention in mentions if mention.multiplier <= 1]
    if unmultiplied:
        return unmultiplied[0]
    return longest


def _is_bridged(mention: _Mention, reference: _Mention) -> bool:
    """Whether a Multiplier is large enough to turn a shorter span into the reference's."""
    needed_multiplier = WORKING_DAYS[reference.span] / WORKING_DAYS[mention.span]
    return needed_multiplier > 1 and mention.multiplier >= MIN_BRIDGING_SHARE * needed_multiplier
