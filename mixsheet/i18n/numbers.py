"""Numbers in a sentence: 1,234.5 in English and 1.234,5 in Portuguese."""

import math
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from mixsheet.i18n.translation import language

# tolerances.ROUNDING, which cannot be imported here: --help must not load NumPy.
_ROUNDING = 1e-9
# From this size up, six decimals show at least four digits.
_SIX_DECIMALS_FROM = 0.001
# Figures that differ by a smaller share than this are the same figure, with a solver's error.
_SAME_FIGURE = 1e-7
# What a few operations on typed figures leave behind, as a share of the result.
_FLOAT_ERROR = 1e-12

MAX_DECIMALS = 8
CENTS = 2  # decimals
TYPED_DIGITS = 6  # a price with more significant digits is taken to be worked out, and not typed
_SMALL_PRICE_DIGITS = 4  # significant digits of a price under 1 that was worked out

_SWAP_MARKS = str.maketrans(",.", ".,")
_NO_BREAK_SPACE = "\u00a0"


def decimals_for(value: float) -> int:
    """Two decimals, or as many as a small value needs to show two digits."""
    size = abs(value)
    if size >= 0.1 or size < _ROUNDING:
        return 2
    return 1 - math.floor(math.log10(size))


def decimals_apart(values: Sequence[float], at_least: int) -> int:
    """The fewest decimals, from `at_least` up, with which different values look different."""
    neighbours = [pair for pair in pairwise(sorted(values)) if not math.isclose(*pair, rel_tol=_SAME_FIGURE)]
    for decimals in range(at_least, MAX_DECIMALS + 1):
        if all(round(lower, decimals) != round(higher, decimals) for lower, higher in neighbours):
            return decimals
    return at_least


def price_decimals(values: Sequence[float]) -> int:
    """The decimals that show typed prices as typed, and tell all of them apart."""
    finite = [float(value) for value in values if math.isfinite(value)]
    needed = max(map(_decimals_of_price, finite), default=CENTS)
    return decimals_apart(finite, min(needed, MAX_DECIMALS))


def number(value: float, decimals: int | None = None) -> str:
    """With at most this many decimals: zeros at the end are dropped."""
    if decimals is None:
        decimals = decimals_for(value)
    text = _in_english(value, decimals)
    if "." in text:
        text = text.rstrip("0").rstrip(".")
    return _with_local_marks(text)


def exact(value: float) -> str:
    """A value that the user typed or must type, with its digits."""
    return number(value, exact_decimals(value))


def exact_decimals(value: float) -> int:
    """Six decimals, or as many as a small value needs to show five digits."""
    if abs(value) >= _SIX_DECIMALS_FROM:
        return 6
    return decimals_for(value) + 3


def all_decimals(value: float) -> int:
    """The decimals of the shortest text that reads back as this very value."""
    return len(format(Decimal(repr(value)), "f").partition(".")[2])


def money(value: float, currency: str = "") -> str:
    """Such as "-$1,250.00" or "R$ 0,035". Only a small amount that is not in whole cents has more than two decimals."""
    is_whole_cents = abs(value - round(value, 2)) < _ROUNDING
    decimals = 2 if is_whole_cents else decimals_for(value)
    return _money(value, currency, decimals)


def prices(values: Sequence[float], currency: str = "") -> list[str]:
    """Amounts of money for one unit, all with the same decimals: "$0.1150" and "$0.1235"."""
    decimals = price_decimals(values)
    return [_money(value, currency, decimals) for value in values]


def percent(share: float) -> str:
    """With one decimal, or with two digits if it is under 1%. What is not quite the whole never shows as 100%."""
    if abs(share) < 0.01:
        return number(share * 100) + "%"
    decimals = decimals_apart([abs(share) * 100, 100], at_least=1)
    return number(share * 100, decimals) + "%"


def _decimals_of_price(value: float) -> int:
    size = abs(value)
    if size < _ROUNDING:
        return CENTS
    leading_place = math.floor(math.log10(size))
    decimals = TYPED_DIGITS - 1 - leading_place
    is_typed = math.isclose(size, round(size, decimals), rel_tol=_FLOAT_ERROR)
    if not is_typed:
        if size >= 1:
            return CENTS
        decimals = _SMALL_PRICE_DIGITS - 1 - leading_place
    # Zeros at the end say nothing.
    while decimals > CENTS and round(size, decimals - 1) == round(size, decimals):
        decimals -= 1
    return max(decimals, CENTS)


def _money(value: float, currency: str, decimals: int) -> str:
    if len(currency) > 1:
        currency += _NO_BREAK_SPACE
    text = currency + _with_local_marks(_in_english(abs(value), decimals))
    if round(value, decimals) < 0:
        return f"-{text}"
    return text


def _in_english(value: float, decimals: int) -> str:
    rounded = round(value, decimals) + 0.0  # adding 0 turns -0 into 0
    return f"{rounded:,.{decimals}f}"


def _with_local_marks(text: str) -> str:
    if language() == "pt":
        return text.translate(_SWAP_MARKS)
    return text
