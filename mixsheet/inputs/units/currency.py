"""Currencies, as signs, codes and words."""

import re

SOME_CURRENCY = "¤"  # money, in a currency that is not named
CODES = (
    "USD|EUR|BRL|GBP|CHF|JPY|CAD|AUD|NZD|MXN|ARS|CLP|COP|UYU|PYG|INR|CNY|RMB|HKD|SGD|KRW|ZAR|SEK|NOK|DKK|PLN|CZK|HUF|"
    "AED|AOA|MZN|NGN|KES|THB|MYR|IDR|PHP|ILS|RUB|kr|zł"
)
CURRENCY = rf"(?:[A-Za-z]{{0,3}}\$|[€£¥₹₩₽₺₪₦₱₫¢¤]|\b(?:{CODES})(?![A-Za-z]))"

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
# In "k$" and "kEUR" the letter in front is a scale, not a country.
_NAMED = re.compile(
    rf"(?i)(?:\b(?![km](?:r|us)?\$)[a-z]{{1,3}}|r|us)?\$|[€£¥₹₩₽₺₪₦₱₫¤]"
    rf"|(?:\b|(?<=\b[km]))(?:{CODES}|{_WORDS})(?![^\W\dkm])"
)


def take_currency(text: str) -> tuple[str, str]:
    """The currency that a text names, and the text without it. Of "$ CAD", the more telling is taken."""
    named = [found[0] for found in _NAMED.finditer(text) if _is_whole_word(found, text)]
    for currency in named:
        text = text.replace(currency, " ", 1)
    return min(named, key=lambda currency: len(_codes(currency)), default=""), text


def _is_whole_word(found: re.Match[str], text: str) -> bool:
    """A code may be followed by a scale, as in "USDk", but by no other letters."""
    return not found[0].isalpha() or not re.match(r"[^\W\d]{2}", text[found.end() :])


def _codes(currency: str) -> set[str]:
    return set(_STANDS_FOR.get(currency.lower(), currency.upper()).split())


def may_be_same(first: str, second: str) -> bool:
    """Whether two signs can name one currency, as $ and USD can."""
    return SOME_CURRENCY in (first, second) or bool(_codes(first) & _codes(second))
