"""Which language is in use, and each sentence in it. The code is written in English; locale/ has the Portuguese."""

import gettext
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "pt")
LOCALE = Path(__file__).parent / "locale"

# A context variable, so that each thread of a caller's program has a language of its own.
_language: ContextVar[str] = ContextVar("language", default="en")


def language() -> str:
    """The code of the language in use."""
    return _language.get()


@contextmanager
def use_language(code: str) -> Iterator[None]:
    """Use this language within the block, and then go back to the one before."""
    if code not in LANGUAGES:
        raise ValueError(f"lang must be one of {LANGUAGES}, not {code!r}")
    token = _language.set(code)
    try:
        yield
    finally:
        _language.reset(token)


def set_language(code: str) -> None:
    """Change language for the rest of the enclosing `use_language` block."""
    _language.set(code)


def _(sentence: str, /, **values: object) -> str:
    """Translate a sentence and fill its {named} places."""
    if not sentence:
        return ""  # gettext would give the catalogue's header
    translated = _catalogue(language()).gettext(sentence)
    if values:
        return translated.format(**values)
    return translated


def N_(sentence: str) -> str:
    """Mark a sentence for the catalogue; it is translated where it is shown."""
    return sentence


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    return gettext.translation("mixsheet", LOCALE, [code], fallback=True)
