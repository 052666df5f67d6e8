"""Chooses a number format that suits the numbers in it."""

from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import CANCELLATION, DUST, ROUNDING
from mixsheet.i18n import decimals_apart, decimals_for, language
from mixsheet.i18n.numbers import CENTS, MAX_DECIMALS, TYPED_DIGITS, price_decimals
from mixsheet.views.document import Display

FEW_PRICES = 30  # up to here a reader compares them all, so each is told from the others
MAX_SYMBOL = 12  # characters of a currency


class NumberFormat(NamedTuple):
    """A format in Excel's code, and how many characters the longest number takes in it."""

    code: str
    width: int


def number_format(
    kind: Display, numbers: Floats, currency: str, decimals: int | None = None, fewest_decimals: int = 0
) -> NumberFormat:
    """The format for these numbers. Negative ones are red."""
    sizes = _sizes(numbers)
    largest = float(sizes.max(initial=0))
    room_for_sign = 1
    if kind == Display.PERCENT:
        return NumberFormat("#,##0.0%;[Red]-#,##0.0%", len(f"{largest:,.1%}") + room_for_sign)
    if kind == Display.EXACT_PERCENT:
        plain = number_format(Display.EXACT, numbers * 100, currency)
        return NumberFormat(plain.code.replace(";", "%;") + "%", plain.width + len("%"))

    if decimals is None:
        decimals = _decimals(kind, sizes)
    decimals = max(decimals, fewest_decimals)
    digits = "#,##0"
    if decimals:
        digits += "." + "0" * decimals
    symbol = _symbol(kind, currency)
    if symbol:
        digits = f'"{symbol}"{digits}'

    width = len(f"{largest:,.{decimals}f}") + len(symbol) + room_for_sign
    if kind == Display.CHANGE:
        return NumberFormat(f"+{digits};[Red]-{digits};{digits}", width)
    return NumberFormat(f"{digits};[Red]-{digits}", width)


def decimals_beside(rates: Floats, prices: Floats) -> int:
    """For the ends of a range: the decimals of the typed prices, and more if an end would look like its own price."""
    decimals = max(_decimals(Display.RATE, _sizes(rates)), _decimals(Display.PRICE, _sizes(prices)))
    if len(rates) > FEW_PRICES:
        return decimals
    is_known = np.isfinite(rates) & np.isfinite(prices)
    for pair in zip(rates[is_known].tolist(), prices[is_known].tolist()):
        decimals = decimals_apart(pair, at_least=decimals)
    return decimals


def _sizes(numbers: Floats) -> Floats:
    """Without their signs, and without those that show no digits."""
    sizes = np.abs(numbers)
    return sizes[np.isfinite(sizes) & (sizes > ROUNDING)]


def _decimals(kind: Display, sizes: Floats) -> int:
    if kind == Display.EXACT:
        return _decimals_typed(sizes)
    are_whole = (np.abs(sizes - np.round(sizes)) < DUST).all()
    if kind in (Display.NUMBER, Display.CHANGE) and are_whole:
        return 0
    if kind == Display.MONEY or not len(sizes):
        return 2
    if kind == Display.PRICE:
        return _decimals_of_prices(sizes)
    return min(decimals_for(_small(sizes)), MAX_DECIMALS)


def _small(sizes: Floats) -> float:
    """Nine numbers in ten are at least this large. Going by it, one tiny number does not stretch the column."""
    return float(np.quantile(sizes, 0.1))


def _decimals_of_prices(sizes: Floats) -> int:
    """As in a sentence. A long column has the decimals that were typed, or else those that its small prices need."""
    distinct = np.unique(sizes)
    if len(distinct) <= FEW_PRICES:
        return price_decimals(distinct.tolist())
    longer = distinct
    for decimals in range(CENTS, MAX_DECIMALS + 1):
        longer = longer[np.abs(longer - np.round(longer, decimals)) > CANCELLATION * longer]
        if not len(longer):
            return decimals
        # With one more decimal the largest of them would have more digits than anyone types.
        if longer[-1] >= 10.0 ** (TYPED_DIGITS - decimals - 1):
            break
    small = _small(sizes)
    if small >= 1:
        return CENTS
    # Two more digits than a plain number has.
    return min(decimals_for(small) + 2, MAX_DECIMALS)


def _decimals_typed(sizes: Floats) -> int:
    """The fewest decimals that lose nothing; four for numbers that go on and on."""
    for decimals in range(MAX_DECIMALS):
        if np.allclose(sizes, np.round(sizes, decimals), rtol=ROUNDING):
            return decimals
    return 4


def _symbol(kind: Display, currency: str) -> str:
    """What stands before an amount of money, without the signs that would end a format's text or section."""
    if kind not in (Display.MONEY, Display.PRICE, Display.RATE):
        return ""
    symbol = currency.replace('"', "").replace(";", "")[:MAX_SYMBOL]
    if symbol and (len(symbol) > 1 or language() == "pt"):
        return symbol + " "
    return symbol
