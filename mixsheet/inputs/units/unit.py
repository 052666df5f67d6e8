"""A unit as it is written in a heading, a Unit cell or a number format: "kg", "R$ mil/mês", "h per 100"."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from mixsheet.i18n import _, language
from mixsheet.inputs.units import vocabulary
from mixsheet.inputs.units.currency import SOME_CURRENCY, may_be_same, take_currency
from mixsheet.inputs.units.spelling import spelled_out
from mixsheet.inputs.units.vocabulary import EACH, MEASURES, SPAN_WORDS, UNIT, Dimension, Measure
from mixsheet.messages import NOWHERE, Cell

IN_FULL = "in full"  # the unit of a number whose format shows it in thousands
MAX_ABBREVIATION = 4  # letters
THINGS = (Dimension.ITEM, Dimension.UNKNOWN)
MAX_PHRASE = 3  # words in the name of a measure
_PER = re.compile(r"/|\b(?:per|por|an?|ao)\b")
_CLOCK = re.compile(r"\[?\b(h+|m+|min)\]?:(?:mm|min|ss|seg|sec)(?::ss)?\b")
_TOKEN = re.compile(r"\d+(?:[.,]\d+)*s?(?![a-z\d])|\d+(?:[.,]\d+)*|[^\W\d_]+[23]?(?!\d)|[^\W\d_]+|[%¢]")
_SPANS = {span: re.compile(rf"\b(?:{words})\b") for span, words in SPAN_WORDS.items()}


@dataclass(frozen=True)
class Amount:
    """So many of a measure: a kilogram, a thousand hours, a hundred of whatever is meant."""

    measure: Measure | None = None
    scale: float = 1.0

    def __bool__(self) -> bool:
        return self.measure is not None or self.scale != 1

    @property
    def dimension(self) -> Dimension | None:
        return self.measure.dimension if self.measure else None

    @property
    def name(self) -> str:
        return self.measure.name if self.measure else ""

    @property
    def unscaled(self) -> "Amount":
        return Amount(self.measure)

    @property
    def is_multiple(self) -> bool:
        """Whether the measure is a count of several, as a dozen is."""
        return self.measure is not None and self.dimension == Dimension.COUNT and self.measure.size != 1

    @property
    def is_single(self) -> bool:
        """Whether the measure is one thing: a unit, a bottle, a loaf."""
        return self.dimension in (None, Dimension.COUNT, *THINGS) and not self.is_multiple

    @property
    def may_be_percent(self) -> bool:
        return self.dimension in (None, Dimension.PERCENT, Dimension.UNKNOWN)

    @property
    def is_abbreviation(self) -> bool:
        """Whether it is an unknown word so short that it is more likely a unit than a remark."""
        return self.dimension == Dimension.UNKNOWN and self.measure is not None and self.measure.is_short

    def word_in(self, text: str) -> str:
        """The measure as this text spells it, to speak of it in the user's own words."""
        if self.name in ("unit", "each"):
            return _("unit")
        if self.measure and self.measure.container:
            return _PER.split(text)[-1].strip()
        words = re.findall(r"[^\W\d_]+[23]?", text)
        spelled = (word for word in words if unit_of(word).counted.measure == self.measure)
        return next(spelled, self.name)


@dataclass(frozen=True)
class Unit:
    """An amount, divided by the amounts in `per`. With a currency, the amount's scale is that of the money."""

    text: str = ""
    amount: Amount = Amount()
    per: tuple[Amount, ...] = ()
    currency: str = ""
    span: str = ""  # from a word such as "monthly"
    is_clock: bool = False  # h:mm or mm:ss
    is_minutes_and_seconds: bool = False
    has_other_words: bool = False
    is_in_full: bool = False  # a scale in the heading is only how the number is shown

    def __bool__(self) -> bool:
        return bool(self.amount or self.per or self.currency or self.span)

    @property
    def counted(self) -> Amount:
        """The amount, with money as a measure like any other."""
        if self.currency:
            return Amount(Measure(self.currency, Dimension.MONEY), self.amount.scale)
        return self.amount


class Stated(NamedTuple):
    """A unit, and the cell that states it."""

    unit: Unit = Unit()
    cell: Cell = NOWHERE


def stated(text: str, cell: Cell) -> Stated:
    return Stated(unit_of(text), cell)


def combined(specific: Stated, general: Stated) -> Stated:
    """A cell's unit under a heading's. The cell overrides only what it states: "min" under "h/100" is min/100."""
    own = specific.unit
    around = general.unit
    if own.is_in_full:
        around = replace(around, amount=around.amount.unscaled)
        general = Stated(around, general.cell)
    if not (own and around):
        return general if around.text and not own else specific
    is_other_kind = own.amount.measure and around.amount.measure and own.amount.dimension != around.amount.dimension
    if is_other_kind:
        return Stated(replace(own, span=own.span or around.span), specific.cell)
    measure = own.amount.measure or around.amount.measure
    keeps_scale = own.amount.scale == 1 and around.amount.measure in (None, measure)
    unit = replace(
        own,
        amount=Amount(measure, around.amount.scale if keeps_scale else own.amount.scale),
        per=own.per or around.per,
        currency=around.currency if own.currency in ("", SOME_CURRENCY) and around.currency else own.currency,
        span=own.span or around.span,
        is_in_full=False,
    )
    if replace(unit, text=around.text) == around:
        return general
    adds_to_cell = replace(unit, text=own.text) != own
    text = f"{own.text}, {around.text}" if adds_to_cell and own.text != SOME_CURRENCY else own.text
    return Stated(replace(unit, text=around.text if text == SOME_CURRENCY else text), specific.cell)


def ratio(given: Amount, wanted: Amount) -> float | None:
    """How many of the wanted amount make the given one; None if nothing says."""
    scale = given.scale / wanted.scale
    first = given.measure
    second = wanted.measure
    if first is None or second is None or first == second:
        return scale
    dimensions = {first.dimension, second.dimension}
    if dimensions == {Dimension.MONEY}:
        return scale if may_be_same(first.name, second.name) else None
    if len(dimensions) == 1 and first.size and second.size:
        return scale * first.size / second.size
    if first.container == second or second.container == first:
        return scale
    if Dimension.COUNT not in dimensions:
        return None
    if dimensions.intersection(THINGS):
        return scale * (first.size or 1) / (second.size or 1)
    if first.container or second.container:  # a 750 ml bottle is one unit
        return ratio(Amount(first.container or first, given.scale), Amount(second.container or second, wanted.scale))
    return None


def is_unit(text: str) -> bool:
    """Whether a text is a unit and nothing else."""
    unit = unit_of(text)
    return bool(unit) and not unit.has_other_words


def unit_of(text: str) -> Unit:
    return _parse(text.strip(), language()) if text else Unit()


@lru_cache(maxsize=4096)
def _parse(text: str, lang: str) -> Unit:
    is_in_full = text.endswith(IN_FULL)
    text = text.removesuffix(IN_FULL).strip()
    currency, rest = take_currency(text.replace("GBp", "pence"))
    rest = spelled_out(rest, is_portuguese=lang == "pt", has_currency=bool(currency))
    span, rest = take_span(rest)
    clock = _CLOCK.search(rest)
    if clock:
        rest = rest.replace(clock[0], {"h": " h ", "m": " min "}[clock[1][0]])

    first, *divisors = [_Words(part) for part in _PER.split(rest)]
    amount = first.as_money(currency) or first.amount(is_divisor=False)
    per = [divisor.amount(is_divisor=True) for divisor in divisors]
    if first.ends_with_each:
        per.insert(0, Amount(EACH))
    return Unit(
        text=text,
        amount=amount,
        per=tuple(filter(None, per)),
        currency=currency or first.currency,
        is_in_full=is_in_full,
        span=span,
        is_clock=bool(clock),
        is_minutes_and_seconds=bool(clock and clock[1][0] == "m"),
        has_other_words=any(words.others for words in (first, *divisors)),
    )


def take_span(text: str) -> tuple[str, str]:
    """The span that a word such as "monthly" names, and the text without it."""
    for span, pattern in _SPANS.items():
        rest, found = pattern.subn(" ", text)
        if found:
            return span, rest
    return "", text


class _Words:
    """One side of a division, sorted into measures, scales and other words."""

    def __init__(self, text: str) -> None:
        sign = vocabulary.SIGNS.get(text.strip())
        self.words: list[str] = [sign] if sign else _TOKEN.findall(text.replace("@", " arroba "))
        self.currency = _small_change(self.words)
        self.is_cents = bool(self.currency)
        self.scale = 1.0
        self.number: float | None = None
        self.measures: list[Measure] = []
        self.sizes: list[Measure] = []  # measures that follow a number, as in "25 kg bags"
        self.others: list[str] = []
        self._sort()
        self.ends_with_each = len(self.measures) > 1 and self.measures[-1] == EACH
        if self.ends_with_each:
            self.measures.pop()

    def _sort(self) -> None:
        at = 0
        follows_number = False
        while at < len(self.words):
            word = self.words[at]
            measure, length = self._measure_at(at)
            is_number = False
            if measure:
                (self.sizes if follows_number else self.measures).append(measure)
            elif word in vocabulary.SCALES:
                self.scale *= vocabulary.SCALES[word]
            elif word[0].isdigit():
                is_number = self._take_number(word)
            elif not (word in vocabulary.FILLERS or self.is_cents):
                self.others.append(word)
            follows_number = is_number
            at += length

    def _measure_at(self, at: int) -> tuple[Measure | None, int]:
        """The measure with the longest name that starts here, and the words that it takes."""
        for length in range(min(MAX_PHRASE, len(self.words) - at), 0, -1):
            if measure := MEASURES.get(" ".join(self.words[at : at + length])):
                return measure, length
        return None, 1

    def _take_number(self, word: str) -> bool:
        """Whether it is a plain number, and not a scale such as 000 or 1,000."""
        digits = re.sub(r"[.,](?=\d{3}\b)", "", word.rstrip("s"))
        if re.fullmatch(r"(?:000)+|100+", digits):
            self.scale *= 10 ** digits.count("0")
            return False
        if re.fullmatch(r"20(?!00)\d\d|0+", digits) or digits.count(".") + digits.count(",") > 1:
            self.others.append(word)  # a year or a date
            return False
        self.number = float(digits.replace(",", "."))
        return True

    def as_money(self, currency: str) -> Amount | None:
        """The amount of "cents" and "$m", whose words mean something else without money."""
        if self.is_cents:
            return Amount(self._measure(), 0.01)
        if currency and len(self.words) == 1 and self.words[0] in vocabulary.MILLIONS_OF_MONEY:
            return Amount(None, 1e6)
        return None

    def amount(self, is_divisor: bool) -> Amount:
        if self.words == ["gross"] and not is_divisor:  # more often the opposite of net
            return Amount()
        if measure := self._measure():
            return Amount(self._sized(measure), self.scale * self._multiple_of(measure))
        number = self.number or 1.0
        if len(self.sizes) == 1 and (is_divisor or self.sizes[0].dimension != Dimension.TIME):
            return Amount(self.sizes[0], self.scale * number)
        named = Amount(self._unknown(), self.scale)
        return replace(named, scale=self.scale * number) if is_divisor else named

    def _sized(self, measure: Measure) -> Measure:
        """A "case of 12" is twelve units, and a "25 kg bag" is 25 kg."""
        is_container = measure.dimension in (Dimension.ITEM, Dimension.PACK, Dimension.GALLONS) or measure.name == "bbl"
        count = self.number or self.scale
        content = self.sizes[0] if self.sizes else UNIT
        if content.dimension == Dimension.ITEM:
            content = UNIT
        if not is_container or not self.number or not content.size:
            return measure
        return Measure(f"{measure.name} {count:g} {content.name}", content.dimension, count * content.size, measure)

    def _multiple_of(self, measure: Measure) -> float:
        """The 12 in "dozen pairs"."""
        counts = [other.size or 1.0 for other in self.measures if other.dimension == Dimension.COUNT]
        return 1.0 if measure.dimension == Dimension.COUNT else max(counts, default=1.0)

    def _measure(self) -> Measure | None:
        """Among other words, "can" or "s" is likely no unit, but "machine hours" is."""
        measures = self.measures
        if self.others:
            measures = [measure for measure in measures if self._stands_out(measure)]
        return next((measure for measure in measures if measure.dimension != Dimension.COUNT), None) or next(
            iter(measures), None
        )

    def _stands_out(self, measure: Measure) -> bool:
        if measure.dimension == Dimension.TIME:
            return not {"s", "d", "sem", "second", "segundo", "year", "ano"}.intersection(self.words)
        return measure.name not in ("can", "gross", "in", "pt") and self.words[-1:] != ["part"]

    def _unknown(self) -> Measure | None:
        words = [word for word in self.others if not word[0].isdigit()]
        if not words:
            return None
        is_short = (
            len(words) == 1 and 1 < len(words[0]) <= MAX_ABBREVIATION and words[0] not in vocabulary.SHORT_REMARKS
        )
        return Measure(" ".join(map(_singular, words)), Dimension.UNKNOWN, is_short=is_short)


def _small_change(words: list[str]) -> str:
    """The currency of "cents" or "pence"; "" if the words name neither. A lone c or p counts."""
    lone = words[0] if words and set(words[1:]) <= {"each", "ea"} else ""
    if lone == "p" or not vocabulary.PENCE.isdisjoint(words):
        return "£"
    return SOME_CURRENCY if lone == "c" or not vocabulary.CENTS.isdisjoint(words) else ""


def _singular(word: str) -> str:
    """Near enough to tell that "loaves" and "loaf", or "pães" and "pão", are one word."""
    for plural, singular in (("ves", "f"), ("ies", "y"), ("[ao]es", "ao"), ("ns", "m"), ("n", "m"), ("e?s|e", "")):
        stem, found = re.subn(rf"(?:{plural})$", singular, word)
        if found:
            return stem.rstrip("s")
    return word
