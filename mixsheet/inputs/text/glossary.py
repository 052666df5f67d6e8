"""Finds which of mixsheet's own terms a heading stands for, and the unit that comes with it."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from mixsheet.inputs.text.names import NameAndUnit, fold, join_units, normalise, readings, split_unit
from mixsheet.inputs.units.currency import CURRENCY
from mixsheet.inputs.units.spans import span_in
from mixsheet.inputs.units.unit import is_unit, unit_of
from mixsheet.inputs.units.vocabulary import Dimension
from mixsheet.problem.schema import PER_UNIT, Column, Term

# A heading whose unit has no brackets ranks below every synonym, so it never displaces one.
UNBRACKETED = 1000
MAX_HEADING = 80  # characters

_CURRENCY = re.compile(CURRENCY)
# Where a unit without brackets may start: after a space or an underscore, or at a slash.
_WORD_BREAK = re.compile(r"[\s_]+|(?=/)")
# The "in" of "Demand in kg".
_LEADING_IN = re.compile(r"^(?:in|em) ", re.IGNORECASE)
# "per tray" or "/tray", whether or not the noun is a known unit.
_PER_NOUN = re.compile(r"(?:(?:per|por) |/ ?)[^\W\d]+")


class Match(NamedTuple):
    """A term that a heading stands for."""

    term: Term
    rank: int  # 0 for the term's proper name, more for a synonym; the lowest is the best
    unit: str


@cache
def _spellings(terms: tuple[Term, ...]) -> dict[str, Match]:
    """What each normalised name or synonym stands for. The best rank takes a shared one, and then the last term."""
    spellings: dict[str, Match] = {}
    for term in terms:
        ranked_names = [(0, term.en), (0, term.pt), *enumerate(term.synonyms, 1)]
        for rank, name in ranked_names:
            spelling = normalise(name)
            if spelling not in spellings or rank <= spellings[spelling].rank:
                spellings[spelling] = Match(term, rank, unit="")
    return spellings


class Glossary:
    """The terms that can stand in one place."""

    def __init__(self, terms: Sequence[Term]) -> None:
        self.terms = tuple(terms)
        self._spellings = _spellings(self.terms)

    def match(self, text: str) -> Match | None:
        """The best term for a text: "Selling price (R$)" is a synonym of Price, with the unit "R$"."""
        matches = self._matches(readings(text)) or self._matches_with_span(text) or self._matches_unbracketed(text)
        if not matches:
            return None
        return min(matches, key=lambda match: match.rank)

    def key(self, text: str) -> str | None:
        """The key of the best term for a text."""
        match = self.match(text)
        if match is None:
            return None
        return match.term.key

    def _knows(self, name: str) -> bool:
        return normalise(name) in self._spellings

    def _matches(self, splits: Iterable[NameAndUnit]) -> list[Match]:
        """A match for each split whose name is a known spelling. The last split comes first, so it wins a tie."""
        matches = []
        for name, unit in reversed(list(splits)):
            known = self._spellings.get(normalise(name))
            if known is None:
                continue
            # Spellings ignore signs, so "Price (£)" and "£ Price" match as they stand. Their currency is kept.
            currencies = " ".join(_CURRENCY.findall(name))
            matches.append(Match(known.term, known.rank, join_units(currencies, unit)))
        return matches

    def _matches_with_span(self, text: str) -> list[Match]:
        """The matches for a heading with a span of time, such as "Monthly demand" or "Demand per month"."""
        splits = [split for split in with_loose_unit(text, self._knows) if span_in(split.unit)]
        name, bracketed = split_unit(text)
        first_word, _space, rest = name.partition(" ")
        if rest and self._knows(rest) and span_in(first_word):
            splits.append(NameAndUnit(rest, f"{first_word} {bracketed}".strip()))
        # "Monthly cost" is a total, not the cost of a unit.
        matches = [match for match in self._matches(splits) if not _is_per_unit(match.term)]
        return [match._replace(rank=match.rank + 1) for match in matches]

    def _matches_unbracketed(self, text: str) -> list[Match]:
        """The matches for a heading whose unit has no brackets, such as "Price per kg" or "Demand kg"."""
        splits = with_loose_unit(text, self._knows)
        matches = [match for match in self._matches(splits) if _unit_suits_term(match)]
        return [match._replace(rank=match.rank + UNBRACKETED) for match in matches]


def with_loose_unit(text: str, is_name: Callable[[str], bool] = bool) -> Iterator[NameAndUnit]:
    """The ways to split a heading into a name and a unit that has no brackets, the longest name first.

    "Press units/h" gives ("Press units", "/h") and ("Press", "units/h"). Only names that pass `is_name` are given.
    """
    if len(text) > MAX_HEADING:
        return
    words, bracketed = split_unit(text)
    breaks = list(_WORD_BREAK.finditer(words))
    for word_break in reversed(breaks):
        name = words[: word_break.start()].rstrip(" ,:-–")
        if not (name and is_name(name)):
            continue
        loose_unit = _LEADING_IN.sub("", words[word_break.end() :])
        whole_unit = join_units(loose_unit, bracketed)
        if is_unit(loose_unit) or is_unit(whole_unit) or _PER_NOUN.fullmatch(fold(loose_unit)):
            yield NameAndUnit(name, whole_unit)


def _is_per_unit(term: Term) -> bool:
    """Whether the term is money for each unit of a product, as a price is."""
    return isinstance(term, Column) and term.unit == PER_UNIT


def _unit_suits_term(match: Match) -> bool:
    """Whether a unit without brackets belongs to the term, rather than making another thing of it."""
    term = match.term
    if not (isinstance(term, Column) and term.numeric):
        return False
    if _is_per_unit(term):
        return _suits_money_per_unit(match)

    unit = unit_of(match.unit)
    if unit.has_other_words:
        return False
    if term.key in ("extra_cost", "usage_cost"):
        return bool(unit.per)
    if unit.currency and term.key not in ("fixed_costs", "capacity"):
        return False
    if unit.per and term.key not in ("amount", "capacity"):
        return False
    # These terms have synonyms that also mean other things: "Min per unit" is minutes.
    is_short_synonym = match.rank > 0 and term.key in ("min_sales", "current")
    return not is_short_synonym


def _suits_money_per_unit(match: Match) -> bool:
    """Whether the unit suits a price or a cost. "Cost per kg" does; "Price unit" and "Cost per hour" do not."""
    unit = unit_of(match.unit)
    if unit.span:
        return False
    is_per_time = any(divisor.dimension == Dimension.TIME for divisor in unit.per)
    if is_per_time and match.term.key != "price":  # a service may be sold by the hour
        return False
    return bool(unit.per or unit.currency) or fold(match.unit) in ("each", "cada")
