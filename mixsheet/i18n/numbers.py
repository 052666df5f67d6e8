"""Numbers in a sentence: 1,234.5 in English and 1.234,5 in Portuguese."""

import math

from mixsheet.i18n.translation import language

# tolerances.ROUNDING, which cannot be imported here: --help must not load NumPy.
_ROUNDING = 1e-9
# From this size up, six decimals show at least four digits.
_SIX_DECIMALS_FROM = 0.001
_SWAP_MARKS = str.maketrans(",.", ".,")
_NO_BREAK_SPACE = "\u00a0"


def decimals_for(value: float) -> int:
    """Two decimals, or as many as a small value needs to show two digits."""
    size = abs(value)
    if size >= 0.1 or size < _ROUNDING:
        return 2
    return 1 - math.floor(math.log10(size))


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
    if abs(value) >= _SIX_DECIMALS_FROM:
        return number(value, 6)
    return number(value, decimals_for(value) + 3)


def money(value: float, currency: str = "") -> str:
    """Such as "-$1,250.00" or "R$ 0,035". Only a small amount that is not in whole cents has more than two decimals."""
    is_whole_cents = abs(value - round(value, 2)) < _ROUNDING
    decimals = 2 if is_whole_cents else decimals_for(value)
    if len(currency) > 1:
        currency += _NO_BREAK_SPACE
    text = currency + _with_local_marks(_in_english(abs(value), decimals))
    if round(value, decimals) < 0:
        return f"-{text}"
    return text


def percent(share: float) -> str:
    """With one decimal, or with two digits if it is under 1%."""
    if abs(share) >= 0.01:
        return number(share * 100, decimals=1) + "%"
    return number(share * 100) + "%"


def amount(value: float, unit: str) -> str:
    """A number with its unit, if it has one."""
    return f"{number(value)} {unit}".strip()


def _in_english(value: float, decimals: int) -> str:
    rounded = round(value, decimals) + 0.0  # adding 0 turns -0 into 0
    return f"{rounded:,.{decimals}f}"


def _with_local_marks(text: str) -> str:
    if language() == "pt":
        return text.translate(_SWAP_MARKS)
    return text
