"""Names as people type them: matched whatever their case, accents and spacing, with near misses spotted."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time
from functools import cached_property, lru_cache
from typing import Any

from mixsheet.inputs.cells import Fault, Padded
from mixsheet.inputs.units.currency import CURRENCY

# How a file spells a control character or a space. Not every library turns these back.
_ESCAPE = re.compile("_x(00[01][0-9A-Fa-f]|0020|00[Aa]0)_")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\u200b-\u200f\u202a-\u202e\u2060\ufeff\u00ad\ud800-\udfff\ufffe\uffff]")
_UNIT = re.compile(
    rf"(?is)^(.+?)\s*(?:[(\[]([^()\[\]]*)[)\]]|(?:\b(?:in|em) )?({CURRENCY}|%)|"
    r"(per unit|por unidade|/\s*(?:unit|un|unidade))\.?)[\s*:]*$"
)
_DIVISOR = re.compile(r"(?i)\s*(?:/|(?:per|por|a) )")


def text_of(value: object) -> str:
    """A cell as a name: 1001 and "1001" are one code."""
    if isinstance(value, str):
        if not (value.isascii() and value.isprintable()) or "_x0" in value:
            value = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), value)
            value = unicodedata.normalize("NFC", _INVISIBLE.sub("", value))
        return " ".join(value.split())
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        whole = abs(value) < 1e21 and value == int(value)
        return str(int(value)).zfill(value.digits if isinstance(value, Padded) else 1) if whole else f"{value:.15g}"
    if isinstance(value, date):
        return str(value.date() if isinstance(value, datetime) and value.time() == time() else value)
    return value.error if isinstance(value, Fault) else "" if value is None else str(value)


def texts_of(cells: list[Any]) -> list[str]:
    """`text_of` each cell. A long column of tidy text, which is the usual case, is checked in one go."""
    distinct = set(cells) - {None}
    if set(map(type, distinct)) <= {str}:
        joined = "|".join(distinct)
        if text_of(joined) == joined and " |" not in joined and "| " not in joined:
            return [cell or "" for cell in cells]
    tidied = {cell: text_of(cell) for cell in distinct if type(cell) is str}
    return [tidied.get(cell) or text_of(cell) for cell in cells]


def fold(text: str) -> str:
    """Without case or accents."""
    if text.isascii():
        return text.lower()
    # Only Latin accents: in other scripts a combining mark makes another letter.
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))


@lru_cache(maxsize=65536)
def normalise(text: str) -> str:
    """Without spaces and punctuation either, for headers and keywords. A bare sign stays itself."""
    return re.sub(r"[^\w%]|_", "", fold(text)) or text.replace(" ", "")


@lru_cache(maxsize=65536)
def readings(text: str) -> tuple[tuple[str, str], ...]:
    """A header as it stands, then with each trailing unit peeled off: pairs of name and unit."""
    found = [(text, "")]
    while len(text) < 200 and (match := _UNIT.match(found[-1][0])):
        found.append((match[1], join_units(match[2] or match[3] or match[4] or "", found[-1][1])))
    return tuple(found)


def join_units(first: str, second: str) -> str:
    """Two pieces of one unit, with any divisor last: "per month" and "000" make "000 per month"."""
    pieces = sorted((first, second), key=lambda piece: bool(_DIVISOR.match(piece)))
    return " ".join(pieces).strip()


def is_marked_own(name: str) -> bool:
    """Whether the user has marked a column, a row or a setting as theirs, by starting its name with "Note:"."""
    return bool(re.match(r"(?i)(?:notes?|notas?)\s*:", name))


def distance(first: str, second: str) -> int:
    """Edits from one to the other, a swap of neighbours counting as one."""
    before, last = list[int](), list(range(len(second) + 1))
    for i, letter in enumerate(first, 1):
        row = [i]
        for j, other in enumerate(second, 1):
            row.append(min(last[j] + 1, row[-1] + 1, last[j - 1] + (letter != other)))
            if i > 1 and j > 1 and letter == second[j - 2] and other == first[i - 2]:
                row[-1] = min(row[-1], before[j - 2] + 1)
        before, last = last, row
    return last[-1]


def near_miss(text: str, candidates: Iterable[str]) -> str | None:
    """The candidate that `text` is most likely a slip for."""
    typed = normalise(readings(text)[-1][0])[:60]
    letters, fewest, best = set(typed), 3, None
    for candidate in candidates:
        meant = normalise(readings(candidate)[-1][0])[:60]
        allowed = 0 if len(meant) < 4 else 1 if len(meant) < 8 else 2
        if typed.lstrip("0") == meant.lstrip("0"):
            return candidate
        if abs(len(typed) - len(meant)) <= allowed and len(letters ^ set(meant)) <= 2 * allowed:
            edits = distance(typed, meant)
            if edits <= allowed and edits < fewest:
                fewest, best = edits, candidate
    return best


def contains(text: str, name: str) -> bool:
    """Whether the words of `name` stand in `text`."""
    words, sought = (" ".join(re.findall(r"[^\W_]+", fold(part))) for part in (text, name))
    return bool(sought) and f" {sought} " in f" {words} "


class NameIndex:
    """The user's own names, such as the products."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self.exact = dict(zip(names, range(len(names))))
        self._suggestions_left = 12

    @cached_property
    def _loose(self) -> list[dict[str, int | None]]:
        tables: list[dict[str, int | None]] = [{}, {}, {}]
        for index, name in enumerate(self.names):
            for table, key in zip(tables, _loose_keys(name)):
                table[key] = None if key in table else index
        return tables

    def find(self, text: str) -> int | None:
        if text in self.exact:
            return self.exact[text]
        found = (table.get(key) for table, key in zip(self._loose, _loose_keys(text)))
        return next((index for index in found if index is not None), None)

    def has(self, text: str) -> bool:
        return text in self.exact or self.find(text) is not None

    def suggestion(self, text: str) -> str | None:
        # Only the first few errors are shown, and a search of a long catalogue is slow.
        self._suggestions_left -= 1
        return near_miss(text, self.names[:5000]) if self._suggestions_left >= 0 else None


def _loose_keys(name: str) -> tuple[str, str, str]:
    return name.casefold(), fold(name), fold(name).replace(" ", "")
