"""Finds which of mixsheet's own terms a heading stands for, and the unit that comes with it."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from mixsheet.inputs.text.names import fold, join_units, normalise, readings
from mixsheet.inputs.units.currency import CURRENCY
from mixsheet.inputs.units.spans import span_in
from mixsheet.inputs.units.unit import is_unit, unit_of
from mixsheet.inputs.units.vocabulary import Dimension
from mixsheet.problem.schema import PER_UNIT, Column, Term

# A heading whose unit has no brackets ranks below every synonym, so it never displaces one.
UNBRACKETED = 1000
MAX_HEADING = 80  # characters
_BREAK = re.compile(r"[\s_]+|(?=/)")
_PER_NOUN = re.compile(r"(?:(?:per|por) |/ ?)[^\W\d]+")


class Match(NamedTuple):
    term: Term
    rank: int  # 0 for the term's proper name, more for a synonym
    unit: str


@cache
def _spellings(terms: tuple[Term, ...]) -> dict[str, tuple[Term, int]]:
    ranked = [(rank, term, name) for term in terms for rank, name in enumerate(term.synonyms, 1)]
    ranked += [(0, term, name) for term in terms for name in (term.en, term.pt)]
    return {normalise(name): (term, rank) for rank, term, name in sorted(ranked, key=lambda entry: -entry[0])}


class Glossary:
    """The terms that can stand in one place."""

    def __init__(self, terms: Sequence[Term]) -> None:
        self.terms = tuple(terms)
        self._spellings = _spellings(self.terms)

    def match(self, text: str) -> Match | None:
        found = self._matches(readings(text)) or self._with_span(text) or self._unbracketed(text)
        return min(found, key=lambda match: match.rank, default=None)

    def key(self, text: str) -> str | None:
        found = self.match(text)
        return found.term.key if found else None

    def _knows(self, name: str) -> bool:
        return normalise(name) in self._spellings

    def _matches(self, forms: Iterable[tuple[str, str]]) -> list[Match]:
        """Matching ignores signs, so "Price (£)" and "£ Price" match as they stand. Their currency is kept."""
        return [
            Match(*self._spellings[key], join_units(" ".join(re.findall(CURRENCY, name)), unit))
            for name, unit in reversed(list(forms))
            if (key := normalise(name)) in self._spellings
        ]

    def _with_span(self, text: str) -> list[Match]:
        """ "Monthly demand" and "Demand per month". But "Monthly cost" is a total, not the cost of a unit."""
        forms = [(name, unit) for name, unit in with_loose_unit(text, self._knows) if span_in(unit)]
        name, bracketed = readings(text)[-1]
        first, _space, rest = name.partition(" ")
        if rest and self._knows(rest) and span_in(first):
            forms.append((rest, f"{first} {bracketed}".strip()))
        found = [match for match in self._matches(forms) if not _is_per_unit(match.term)]
        return [match._replace(rank=match.rank + 1) for match in found]

    def _unbracketed(self, text: str) -> list[Match]:
        """ "Price per kg" and "Demand kg"."""
        found = [match for match in self._matches(with_loose_unit(text, self._knows)) if _suits(match)]
        return [match._replace(rank=match.rank + UNBRACKETED) for match in found]


def with_loose_unit(text: str, is_name: Callable[[str], bool] = bool) -> Iterator[tuple[str, str]]:
    """The ways to split "Press units/h" into a name and a unit that has no brackets, the longest name first."""
    if len(text) > MAX_HEADING:
        return
    words, bracketed = readings(text)[-1]
    for gap in reversed(list(_BREAK.finditer(words))):
        name = words[: gap.start()].rstrip(" ,:-–")
        if not (name and is_name(name)):
            continue
        unit = re.sub(r"(?i)^(?:in|em) ", "", words[gap.end() :])
        whole = join_units(unit, bracketed)
        if is_unit(unit) or is_unit(whole) or _PER_NOUN.fullmatch(fold(unit)):
            yield name, whole


def _is_per_unit(term: Term) -> bool:
    return isinstance(term, Column) and term.unit == PER_UNIT


def _suits(match: Match) -> bool:
    """Whether a unit without brackets belongs to the term. "Price unit" and "Cost per hour" are other things."""
    term = match.term
    if not (isinstance(term, Column) and term.numeric):
        return False
    unit = unit_of(match.unit)
    if _is_per_unit(term):
        is_for_time = any(divisor.dimension == Dimension.TIME for divisor in unit.per)
        if unit.span or (is_for_time and term.key != "price"):
            return False
        return bool(unit.per or unit.currency) or fold(match.unit) in ("each", "cada")
    if term.key == "extra_cost":
        return bool(unit.per) and not unit.has_other_words
    if unit.has_other_words or (unit.currency and term.key not in ("fixed_costs", "capacity")):
        return False
    is_short_synonym = match.rank > 0 and term.key in ("min_sales", "current")  # "Min per unit" is minutes
    return not is_short_synonym and (not unit.per or term.key in ("amount", "capacity"))
