"""Currencies, as signs, codes and words."""

import re

SOME_CURRENCY = "¤"  # money, in a currency that is not named
# The codes that are known, as alternatives for a regular expression.
CODES = (
    "USD|EUR|BRL|GBP|CHF|JPY|CAD|AUD|NZD|MXN|ARS|CLP|COP|UYU|PYG|INR|CNY|RMB|HKD|SGD|KRW|ZAR|SEK|NOK|DKK|PLN|CZK|HUF|"
    "AED|AOA|MZN|NGN|KES|THB|MYR|IDR|PHP|ILS|RUB|kr|zł"
)
# A currency as it stands beside a number. Other modules build their patterns from this one.
CURRENCY = (
    r"(?:[A-Za-z]{0,3}\$"  # $, R$, US$
    r"|[€£¥₹₩₽₺₪₦₱₫¢¤]"
    rf"|\b(?:{CODES})(?![A-Za-z]))"  # a code that is not the start of a longer word
)

_DOLLARS = "USD CAD AUD NZD MXN ARS CLP COP UYU HKD SGD"
# The currencies that each sign or word can stand for.
_STANDS_FOR = {
    "$": _DOLLARS,
    "dollar": _DOLLARS,
    "dollars": _DOLLARS,
    "dólar": _DOLLARS,
    "dólares": _DOLLARS,
    "dolares": _DOLLARS,
    "pesos": "MXN ARS CLP COP UYU PHP",
    "us$": "USD",
    "u$": "USD",
    "c$": "CAD",
    "ca$": "CAD",
    "a$": "AUD",
    "au$": "AUD",
    "nz$": "NZD",
    "mx$": "MXN",
    "hk$": "HKD",
    "s$": "SGD",
    "r$": "BRL",
    "reais": "BRL",
    "€": "EUR",
    "euro": "EUR",
    "euros": "EUR",
    "£": "GBP",
    "sterling": "GBP",
    "¥": "JPY CNY",
    "yen": "JPY",
    "yuan": "CNY",
    "rmb": "CNY",
    "₹": "INR",
    "rupees": "INR",
    "₩": "KRW",
    "₽": "RUB",
    "₪": "ILS",
    "₦": "NGN",
    "₱": "PHP",
    "zł": "PLN",
    "kr": "SEK NOK DKK",
}
_WORDS = "|".join(word for word in _STANDS_FOR if word.isalpha())
# A currency as it stands in a unit. There it may be a word, and may have a scale stuck to it: k$, kEUR, USDm.
_CURRENCY_IN_UNIT = re.compile(
    rf"""
      (?: \b (?![km](?:r|us)?\$) [a-z]{{1,3}} | r | us )? \$  # $ with its country; the k of k$ and kR$ is left out
    | [€£¥₹₩₽₺₪₦₱₫¤]
    | (?: \b | (?<=\b[km]) )  # at the start of a word, or after a scale
      (?: {CODES} | {_WORDS} )
      (?![^\W\dkm])           # and before no letter but a scale
    """,
    re.VERBOSE | re.IGNORECASE,
)
_TWO_LETTERS = re.compile(r"[^\W\d]{2}")


def take_currency(text: str) -> tuple[str, str]:
    """The currency that a text names, or "", and the text without it.

    Of several, as in "$ CAD", the one that can stand for the fewest currencies is taken.
    """
    currencies = []
    for match in _CURRENCY_IN_UNIT.finditer(text):
        if not _starts_longer_word(match, text):
            currencies.append(match[0])
    for currency in currencies:
        text = text.replace(currency, " ", 1)
    most_specific = min(currencies, key=lambda currency: len(_possible_codes(currency)), default="")
    return most_specific, text


def _starts_longer_word(match: re.Match[str], text: str) -> bool:
    """A code may be followed by one letter for a scale, as in "USDk". With two it is part of another word."""
    return match[0].isalpha() and bool(_TWO_LETTERS.match(text, match.end()))


def _possible_codes(currency: str) -> set[str]:
    """The codes that a sign, a word or a code can stand for: JPY and CNY for ¥."""
    codes = _STANDS_FOR.get(currency.lower(), currency.upper())
    return set(codes.split())


def may_be_same(first: str, second: str) -> bool:
    """Whether two signs can name one currency, as $ and USD can."""
    if SOME_CURRENCY in (first, second):
        return True
    shared_codes = _possible_codes(first) & _possible_codes(second)
    return bool(shared_codes)
