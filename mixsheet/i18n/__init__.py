"""The reader's language: translated sentences, and numbers and lists as that language writes them."""

import gettext
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "pt")
LOCALE = Path(__file__).parent / "locale"
_language: ContextVar[str] = ContextVar("language", default="en")
_BRAZILIAN = str.maketrans(",.", ".,")


def language() -> str:
    return _language.get()


@contextmanager
def use_language(code: str) -> Iterator[None]:
    if code not in LANGUAGES:
        raise ValueError(f"lang must be one of {LANGUAGES}, not {code!r}")
    token = _language.set(code)
    try:
        yield
    finally:
        _language.reset(token)


def speak(code: str) -> None:
    """Change language for the rest of the enclosing `speaking` block."""
    _language.set(code)


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    return gettext.translation("mixsheet", LOCALE, [code], fallback=True)


def _(sentence: str, /, *values: object, **named: object) -> str:
    """Translate a sentence and fill its {named} places."""
    translated = _catalogue(language()).gettext(sentence) if sentence else ""
    return translated.format(*values, **named) if values or named else translated


def N_(sentence: str) -> str:
    """Mark a sentence for the catalogue; it is translated where it is shown."""
    return sentence


def decimals_for(value: float) -> int:
    """Two decimals, or as many as a small value needs to show two digits."""
    size = abs(value)
    return 2 if size >= 0.1 or size < 1e-9 else 1 - math.floor(math.log10(size))


def _digits(value: float, decimals: int, trim: bool) -> str:
    text = f"{round(value, decimals) + 0.0:,.{decimals}f}"
    if trim and "." in text:
        text = text.rstrip("0").rstrip(".")
    return text.translate(_BRAZILIAN) if language() == "pt" else text


def number(value: float, decimals: int | None = None) -> str:
    return _digits(value, decimals_for(value) if decimals is None else decimals, trim=True)


def exact(value: float) -> str:
    """A value that the user typed or must type, with its digits."""
    return number(value, 6 if abs(value) >= 1e-3 else decimals_for(value) + 3)


def money(value: float, currency: str = "") -> str:
    decimals = 2 if abs(value - round(value, 2)) < 1e-9 else decimals_for(value)
    sign = "-" if round(value, decimals) < 0 else ""
    space = "\u00a0" if len(currency) > 1 else ""
    return f"{sign}{currency}{space}{_digits(abs(value), decimals, trim=False)}"


def percent(share: float) -> str:
    return number(share * 100, 1 if abs(share) >= 0.01 else None) + "%"


def amount(value: float, unit: str) -> str:
    return f"{number(value)} {unit}".strip()


def unit_name(unit: str) -> str:
    """One of a resource's unit, for a sentence such as "each extra hour"."""
    hours, minutes = ("h", "hr", "hrs", "hours", "horas"), ("min", "mins", "minutes", "minutos")
    if unit.lower() in ("machine hours", "labour hours", "labor hours", "man hours", "staff hours"):
        return unit[:-1]
    return _("hour") if unit.lower() in hours else _("minute") if unit.lower() in minutes else unit or _("unit")


def listed(names: Sequence[str], most: int = 4) -> str:
    """'A, B and C', or 'A, B, C and 12 more'."""
    comma = "; " if any(", " in name for name in names[:most]) else ", "
    if len(names) > most:
        return _("{} and {} more", comma.join(names[: most - 1]), number(len(names) - most + 1))
    return _("{} and {}", comma.join(names[:-1]), names[-1]) if len(names) > 1 else "".join(names)
