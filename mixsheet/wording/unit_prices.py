"""Prices to act on: with enough decimals, and with their unit where that is not the one they were typed in."""

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import CANCELLATION
from mixsheet.i18n import _, prices
from mixsheet.i18n.numbers import CENTS, MAX_DECIMALS

# Significant digits. A converted price has more, since the reader multiplies it back: 1.1555 each is 1,155.50 per 1000.
SMALL_PRICE_DIGITS = 4
CONVERTED_PRICE_DIGITS = 5


def conversion_sentence(conversion: str) -> str:
    """`conversion` is worded as on Inputs."""
    return _("These prices are converted from those typed: {conversion}.", conversion=conversion)


def decimals_to_act_on(amounts: Floats, conversion: str) -> int:
    """For a column of prices: cents, and more for those that are under 1 or converted. Blanks are passed over."""
    sizes = np.unique(amounts[amounts > 0])
    if not conversion:
        sizes = sizes[sizes < 1]
    digits = CONVERTED_PRICE_DIGITS if conversion else SMALL_PRICE_DIGITS
    shown = np.array([_with_digits(size, digits) for size in sizes.tolist()])
    for decimals in range(CENTS, MAX_DECIMALS):
        if np.allclose(shown, shown.round(decimals), rtol=CANCELLATION, atol=0):
            return decimals
    return MAX_DECIMALS


def todays_and_new(today: float, new: float, conversion: str, currency: str) -> list[str]:
    """The two prices, for a sentence."""
    if not conversion:
        return prices([today], [new], currency)
    return prices([_with_digits(price, CONVERTED_PRICE_DIGITS) for price in (today, new)], currency=currency)


def _with_digits(amount: float, digits: int) -> float:
    """Rounded to this many significant digits, but to no less than the cent."""
    if amount >= 10 ** (digits - CENTS):
        return round(amount, CENTS)
    return float(f"{amount:.{digits}g}")
