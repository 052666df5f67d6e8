"""A unit as it is written in a heading, a Unit cell or a number format: "kg", "R$ mil/mês", "h per 100"."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from mixsheet.i18n import _, language
from mixsheet.inputs.units.amount import Amount
from mixsheet.inputs.units.currency import SOME_CURRENCY, take_currency
from mixsheet.inputs.units.phrase import Phrase
from mixsheet.inputs.units.spelling import spelled_out
from mixsheet.inputs.units.vocabulary import EACH, SPAN_WORDS, Dimension, UnitOfMeasure
from mixsheet.messages import NOWHERE, Cell

IN_FULL = "in full"  # the unit of a number whose format shows it in thousands

# What divides one phrase by the next: "kg/h", "kg per hour", "kg an hour", "kg ao dia".
_DIVISION = re.compile(r"/|\b(?:per|por|an?|ao)\b")
_CLOCK_FORMAT = re.compile(
    r"""
    \[? \b (?P<first> h+ | m+ | min ) \]?  # the largest part, perhaps in Excel's brackets: hh, [h], mm
    : (?: mm | min | ss | seg | sec )
    (?: :ss )? \b
    """,
    re.VERBOSE,
)
_WORD_WITH_POWER = re.compile(r"[^\W\d_]+[23]?")  # kg, m2
_SPAN_PATTERNS = {span: re.compile(rf"\b(?:{words})\b") for span, words in SPAN_WORDS.items()}


@dataclass(frozen=True)
class Unit:
    """An amount, divided by the amounts in `per`. With a currency, the amount's scale is that of the money.

    A unit whose text says nothing about the number is false.
    """

    text: str = ""
    amount: Amount = Amount()
    per: tuple[Amount, ...] = ()
    currency: str = ""
    span: str = ""  # from a word such as "monthly"
    is_clock: bool = False  # h:mm or mm:ss
    is_minutes_and_seconds: bool = False
    has_other_words: bool = False  # words that the vocabulary lacks
    is_in_full: bool = False  # a scale in the heading is only how the number is shown

    def __bool__(self) -> bool:
        return bool(self.amount or self.per or self.currency or self.span)

    @property
    def counted(self) -> Amount:
        """The amount, with money as a measure like any other."""
        if self.currency:
            return Amount(UnitOfMeasure(self.currency, Dimension.MONEY), self.amount.scale)
        return self.amount


class Stated(NamedTuple):
    """A unit, and the cell that states it."""

    unit: Unit = Unit()
    cell: Cell = NOWHERE


def unit_of(text: str) -> Unit:
    """Parse a unit. "$000/month" is an amount of 1,000 in the currency $, per one month."""
    if not text:
        return Unit()
    return _parse(text.strip(), language())


def stated(text: str, cell: Cell) -> Stated:
    """Parse a unit, and keep the cell that it came from for any message about it."""
    return Stated(unit_of(text), cell)


def is_unit(text: str) -> bool:
    """Whether a text is a unit and nothing else."""
    unit = unit_of(text)
    return bool(unit) and not unit.has_other_words


@lru_cache(maxsize=4096)
def _parse(text: str, language_code: str) -> Unit:
    """Take out the currency, the span and any clock format. Then read what is left as phrases with "per" between."""
    is_in_full = text.endswith(IN_FULL)
    text = text.removesuffix(IN_FULL).strip()
    # Only its small p tells GBp, which is pence, from GBP.
    currency, rest = take_currency(text.replace("GBp", "pence"))
    rest = spelled_out(rest, is_portuguese=language_code == "pt", has_currency=bool(currency))
    span, rest = take_span(rest)
    clock_measure, rest = _replace_clock_format(rest)

    phrases = [Phrase(part) for part in _DIVISION.split(rest)]
    numerator = phrases[0]
    divisors = [phrase.as_divisor() for phrase in phrases[1:]]
    if numerator.ends_with_each:
        divisors.insert(0, Amount(EACH))
    return Unit(
        text=text,
        amount=numerator.as_numerator(has_currency=bool(currency)),
        per=tuple(divisor for divisor in divisors if divisor),
        currency=currency or numerator.cents_currency,
        span=span,
        is_clock=bool(clock_measure),
        is_minutes_and_seconds=clock_measure == "min",
        has_other_words=any(phrase.other_words for phrase in phrases),
        is_in_full=is_in_full,
    )


def take_span(text: str) -> tuple[str, str]:
    """The span that a word such as "monthly" names, or "", and the text without that word."""
    for span, pattern in _SPAN_PATTERNS.items():
        rest, replaced = pattern.subn(" ", text)
        if replaced:
            return span, rest
    return "", text


def _replace_clock_format(text: str) -> tuple[str, str]:
    """The measure of a clock format ("h" for hh:mm, "min" for mm:ss, or ""), and the text with that in its place."""
    clock = _CLOCK_FORMAT.search(text)
    if clock is None:
        return "", text
    measure = "h" if clock["first"].startswith("h") else "min"
    return measure, text.replace(clock[0], f" {measure} ")


def spelling_in(text: str, amount: Amount) -> str:
    """An amount's measure as this text spells it, to speak of it in the user's words: "quilos", of "R$ por quilos"."""
    if amount.name in ("unit", "each"):
        return _("unit")
    if amount.container:
        return _DIVISION.split(text)[-1].strip()
    for word in _WORD_WITH_POWER.findall(text):
        if unit_of(word).counted.measure == amount.measure:
            return word
    return amount.name


def combined(specific: Stated, general: Stated) -> Stated:
    """A cell's unit under a heading's. The cell overrides only what it states: "min" under "h/100" is min/100."""
    if specific.unit.is_in_full:
        unscaled = replace(general.unit, amount=general.unit.amount.unscaled)
        general = Stated(unscaled, general.cell)
    own = specific.unit
    heading = general.unit
    if not own and heading.text:
        return general
    if not own or not heading:
        return specific

    both_have_measures = own.amount.measure and heading.amount.measure
    if both_have_measures and own.amount.dimension != heading.amount.dimension:
        # The heading speaks of something else, so only its span can hold for the cell.
        return Stated(replace(own, span=own.span or heading.span), specific.cell)

    merged = _filled_in(own, heading)
    if replace(merged, text=heading.text) == heading:
        return general  # the cell only repeats its heading
    if own.text == SOME_CURRENCY:
        merged = replace(merged, text=heading.text)  # that sign would mean nothing in a message
    elif merged != own:
        merged = replace(merged, text=f"{own.text}, {heading.text}")
    return Stated(merged, specific.cell)


def _filled_in(own: Unit, heading: Unit) -> Unit:
    """A cell's unit, with whatever it leaves unsaid taken from its heading's."""
    measure = own.amount.measure or heading.amount.measure
    scale = own.amount.scale
    # The thousands of "000 kg" hold for a cell in kg, but not for one in tonnes.
    if scale == 1 and heading.amount.measure in (None, measure):
        scale = heading.amount.scale
    currency = own.currency
    if heading.currency and currency in ("", SOME_CURRENCY):
        currency = heading.currency
    return replace(
        own,
        amount=Amount(measure, scale),
        per=own.per or heading.per,
        currency=currency,
        span=own.span or heading.span,
        is_in_full=False,
    )
