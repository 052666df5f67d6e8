"""Units in titles, notes and the user's own columns. Nothing says which numbers they are for, so they only warn."""

import re
from collections.abc import Iterable, Sequence

from mixsheet.i18n import _
from mixsheet.inputs.text.names import fold
from mixsheet.inputs.units.conversion import Base
from mixsheet.inputs.units.currency import CURRENCY
from mixsheet.inputs.units.spans import CALENDAR, Spans, span_in
from mixsheet.inputs.units.unit import Amount, ratio, unit_of
from mixsheet.inputs.units.vocabulary import MEASURES
from mixsheet.messages import Cell, Code, Log

MAX_LENGTH = 300
_SCALE = re.compile(
    r"\b(?:in|em) (?:\S+ )?(?:thousands?|millions?|milhares|milhoes|mil|cents|centavos|pence)\b"
    r"|\b(?:in|em|per|por|d[oa]) (?:dozens?|duzias?|milheiros?|centos?|hundred|thousand|mil|1[.,]?00+)\b(?<!por cento)"
    rf"|(?i:{CURRENCY}) ?(?:'?000s?|k|mil|m|thousands?|millions?)\b|(?<![\d.,])(?<!\d )'?\b000s?\b"
)
_RUN_RATE = re.compile(
    r"\b(?:units?|pieces|pcs?|pecas|unidades|un|parts|kg)\s*(?:per |por |an |/)\s*(?:h|hr|hour|hora|min\w*)\b"
    r"|\brun rates?\b|\bvelocidades?\b|\bhourly (?:output|production)\b|\bproducao horaria\b"
    r"|\b(?:output|production|producao) (?:per |por |an |/ ?)(?:h|hour|hora)\b"
)
_BATCH = re.compile(
    r"\b(?:for|para|to make|makes|rende) (?!1\b)\d[\d.,]* (?:units|pieces|portions|unidades|pecas|porcoes)\b"
    r"|\b(?:per|por) (?:batch|lote|fornada|batelada)\b"
)
_MEASURE = re.compile(r"\b(?:in|em) (\w+)|(\w+)\s*(?:per |por |/)|\((\w+)\)")


class Remarks:
    def __init__(self, log: Log, spans: Spans) -> None:
        self._log = log
        self._spans = spans
        self._read: list[tuple[str, Cell]] = []

    def read(self, remark: str, cell: Cell) -> None:
        remark = remark[:MAX_LENGTH]
        self._spans.notice(span_in(remark), remark, cell)
        if _SCALE.search(fold(remark)):
            self._warn(remark, cell)
        else:
            self._read.append((remark, cell))

    def warn_of_conflicts(self, bare: Sequence[Base]) -> None:
        """`bare` are the units of the resources whose usage, or capacity, states none of its own."""
        for remark, cell in self._read if bare else ():
            lowered = fold(remark)
            is_not_per_unit = _RUN_RATE.search(lowered) or _BATCH.search(lowered)
            if is_not_per_unit or any(_conflicts(amount, bare) for amount in _measures_in(lowered)):
                self._warn(remark, cell)

    def _warn(self, remark: str, cell: Cell) -> None:
        text = _(
            "“{}” was not applied to any number. Put the unit in the heading of each column that it is meant for, "
            "and take it out here.",
            remark[:60],
        )
        self._log.warning(Code.UNIT_ASSUMED, cell, text)


def _measures_in(remark: str) -> Iterable[Amount]:
    words = ["".join(groups) for groups in _MEASURE.findall(remark)] + [remark]
    amounts = [unit_of(word).amount for word in words if word in MEASURES]
    return [amount for amount in amounts if not amount.is_single and amount.name not in CALENDAR[1:]]


def _conflicts(amount: Amount, bare: Sequence[Base]) -> bool:
    return any(base.amount.dimension == amount.dimension and ratio(amount, base.amount) != 1 for base in bare)
