"""Reads one side of a unit's division: "25 kg bags", "thousand hours", "dozen pairs"."""

import re

from mixsheet.inputs.units import vocabulary
from mixsheet.inputs.units.amount import Amount
from mixsheet.inputs.units.currency import SOME_CURRENCY
from mixsheet.inputs.units.vocabulary import EACH, MEASURES, UNIT, Dimension, UnitOfMeasure

MAX_ABBREVIATION_LETTERS = 4
MAX_WORDS_IN_MEASURE = 3  # as in "us fl oz"
CENT = 0.01
MILLION = 1e6

_WORD = re.compile(
    r"""
      \d+ (?:[.,]\d+)* s? (?![a-z\d])  # a number that stands alone: 12, 1,000, 000s
    | \d+ (?:[.,]\d+)*                 # a number with a word stuck to it: the 25 of 25kg
    | [^\W\d_]+ [23]? (?!\d)           # letters, with any square or cube: kg, m2
    | [^\W\d_]+                        # letters with a number stuck to them
    | [%¢]
    """,
    re.VERBOSE,
)
_THOUSANDS_SEPARATOR = re.compile(r"[.,](?=\d{3}\b)")
_SCALE_IN_DIGITS = re.compile(r"(?:000)+|100+")  # 000, 000000, 100, 1000
_YEAR_OR_ZEROS = re.compile(r"20(?!00)\d\d|0+")  # 2027, but 2000 is more likely a quantity

# Words for a time that often mean something else: "second shift", "last year", and "sem", Portuguese for "without".
_DOUBTFUL_TIME_WORDS = frozenset(("s", "d", "sem", "second", "segundo", "year", "ano"))
# Measures whose names are also everyday words.
_DOUBTFUL_MEASURES = ("can", "gross", "in", "pt")
_CONTAINER_DIMENSIONS = (Dimension.ITEM, Dimension.PACK, Dimension.GALLONS)  # a "galão" is also a jug

# What to put in place of a word's ending, so that its singular and its plural come out alike. The first match counts.
_ENDINGS = {
    r"ves$": "f",  # loaves
    r"ies$": "y",  # pastries
    r"[ao]es$": "ao",  # pães
    r"ns$": "m",  # bombons
    r"n$": "m",  # "bun", to match what the line above makes of "buns"
    r"(?:e?s|e)$": "",  # cakes, cake
}


class Phrase:
    """One side of a division, sorted into measures, scales and other words. The text is as `spelled_out` gives it."""

    def __init__(self, text: str) -> None:
        self._words = _words_in(text)
        self._scale = 1.0  # 1,000 for "thousand" or "000"
        self._number: float | None = None  # the 12 of "case of 12"
        self._measures: list[UnitOfMeasure] = []
        self._contents: list[UnitOfMeasure] = []  # measures that follow a number: the kg of "25 kg bags"
        self.cents_currency = _currency_of_cents(self._words)
        self.other_words: list[str] = []
        self._sort_words()

        # "kg each" means "kg per each", so that word belongs on the other side of the division.
        self.ends_with_each = len(self._measures) > 1 and self._measures[-1] == EACH
        if self.ends_with_each:
            self._measures.pop()

    def as_numerator(self, has_currency: bool) -> Amount:
        """The amount that the phrase means in front of any "per". `has_currency` makes "m" millions, not metres."""
        if self.cents_currency:
            return Amount(self._main_measure(), CENT)
        if has_currency and len(self._words) == 1 and self._words[0] in vocabulary.MILLIONS_OF_MONEY:
            return Amount(None, MILLION)
        if self._words == ["gross"]:
            return Amount()  # more often the opposite of net than 144

        measure = self._main_measure()
        if measure:
            return self._amount_of(measure)
        # "25 kg" is an amount, but "8 h" only says how long a shift is.
        if len(self._contents) == 1 and self._contents[0].dimension != Dimension.TIME:
            return Amount(self._contents[0], self._scale_with_number())
        return Amount(self._unknown_measure(), self._scale)

    def as_divisor(self) -> Amount:
        """The amount that the phrase means after "per". There a number always counts: "per 50 loaves"."""
        measure = self._main_measure()
        if measure:
            return self._amount_of(measure)
        if len(self._contents) == 1:
            return Amount(self._contents[0], self._scale_with_number())
        return Amount(self._unknown_measure(), self._scale_with_number())

    def _sort_words(self) -> None:
        position = 0
        follows_number = False
        while position < len(self._words):
            word = self._words[position]
            measure, word_count = self._measure_at(position)
            is_plain_number = False
            if measure and follows_number:
                self._contents.append(measure)
            elif measure:
                self._measures.append(measure)
            elif word in vocabulary.SCALES:
                self._scale *= vocabulary.SCALES[word]
            elif word[0].isdigit():
                is_plain_number = self._sort_digits(word)
            elif word not in vocabulary.FILLERS and not self.cents_currency:
                self.other_words.append(word)
            follows_number = is_plain_number
            position += word_count

    def _measure_at(self, position: int) -> tuple[UnitOfMeasure | None, int]:
        """The measure with the longest name that starts at this word, and how many words to move on by."""
        longest = min(MAX_WORDS_IN_MEASURE, len(self._words) - position)
        for word_count in range(longest, 0, -1):
            name = " ".join(self._words[position : position + word_count])
            if name in MEASURES:
                return MEASURES[name], word_count
        return None, 1

    def _sort_digits(self, word: str) -> bool:
        """Keep the word as a scale (000), a remark (2027) or a plain number (12). True if it is the last of these."""
        digits = _THOUSANDS_SEPARATOR.sub("", word.rstrip("s"))
        if _SCALE_IN_DIGITS.fullmatch(digits):
            self._scale *= 10 ** digits.count("0")
            return False
        is_date = digits.count(".") + digits.count(",") > 1
        if is_date or _YEAR_OR_ZEROS.fullmatch(digits):
            self.other_words.append(word)
            return False
        self._number = float(digits.replace(",", "."))
        return True

    def _scale_with_number(self) -> float:
        return self._scale * (self._number or 1.0)

    def _main_measure(self) -> UnitOfMeasure | None:
        """The measure that the phrase is about. A count gives way to any other: "dozen pairs" is about pairs."""
        candidates = self._measures
        if self.other_words:
            candidates = [measure for measure in candidates if self._is_unit_among_other_words(measure)]
        for measure in candidates:
            if measure.dimension != Dimension.COUNT:
                return measure
        if candidates:
            return candidates[0]
        return None

    def _is_unit_among_other_words(self, measure: UnitOfMeasure) -> bool:
        """The hours of "machine hours" are a unit. The can of "can vary" and the part of "variable part" are not."""
        if measure.dimension == Dimension.TIME:
            return _DOUBTFUL_TIME_WORDS.isdisjoint(self._words)
        return measure.name not in _DOUBTFUL_MEASURES and self._words[-1] != "part"

    def _amount_of(self, measure: UnitOfMeasure) -> Amount:
        """The main measure with all that the phrase says of its size."""
        multiple = 1.0
        if measure.dimension != Dimension.COUNT:
            # The 12 of "dozen pairs".
            counts = [other.size or 1.0 for other in self._measures if other.dimension == Dimension.COUNT]
            multiple = max(counts, default=1.0)
        return Amount(self._with_content(measure), self._scale * multiple)

    def _with_content(self, measure: UnitOfMeasure) -> UnitOfMeasure:
        """A container of a stated size, measured by its content: a "case of 12" is 12 units, a "25 kg bag" is 25 kg."""
        is_container = measure.dimension in _CONTAINER_DIMENSIONS or measure.name == "bbl"
        if not is_container or not self._number:
            return measure
        content = UNIT
        if self._contents and self._contents[0].dimension != Dimension.ITEM:
            content = self._contents[0]
        if not content.size:
            return measure
        return UnitOfMeasure(
            name=f"{measure.name} {self._number:g} {content.name}",
            dimension=content.dimension,
            size=self._number * content.size,
            container=measure,
        )

    def _unknown_measure(self) -> UnitOfMeasure | None:
        """The words that the vocabulary lacks, as a measure that converts only to itself."""
        words = [word for word in self.other_words if not word[0].isdigit()]
        if not words:
            return None
        name = " ".join(_stem(word) for word in words)
        is_short = len(words) == 1 and _looks_like_abbreviation(words[0])
        return UnitOfMeasure(name, Dimension.UNKNOWN, is_short=is_short)


def _words_in(text: str) -> list[str]:
    """The words and numbers of a phrase: "25kg bags" gives 25, kg and bags."""
    sign = vocabulary.SIGNS.get(text.strip())
    if sign:
        return [sign]
    return _WORD.findall(text.replace("@", " arroba "))


def _currency_of_cents(words: list[str]) -> str:
    """The currency of "cents" or "pence"; "" if the words name neither. A c or a p counts alone or before "each"."""
    lone_word = ""
    if words and all(word in ("each", "ea") for word in words[1:]):
        lone_word = words[0]
    if lone_word == "p" or vocabulary.PENCE.intersection(words):
        return "£"
    if lone_word == "c" or vocabulary.CENTS.intersection(words):
        return SOME_CURRENCY
    return ""


def _looks_like_abbreviation(word: str) -> bool:
    if len(word) == 1 or word in vocabulary.SHORT_REMARKS:
        return False
    return len(word) <= MAX_ABBREVIATION_LETTERS


def _stem(word: str) -> str:
    """A form that is near enough to tell that "loaves" and "loaf", or "pães" and "pão", are one word."""
    for ending, replacement in _ENDINGS.items():
        stem, replaced = re.subn(ending, replacement, word)
        if replaced:
            return stem.rstrip("s")
    return word
