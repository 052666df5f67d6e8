"""Numbers typed as text."""

import re
from dataclasses import dataclass
from functools import lru_cache

from mixsheet.inputs.units.currency import CURRENCY
from mixsheet.inputs.units.unit import ratio, unit_of

NO_LIMIT = {
    "unlimited",
    "nolimit",
    "nomax",
    "infinite",
    "infinity",
    "inf",
    "∞",
    "ilimitado",
    "ilimitada",
    "semlimite",
    "infinito",
}
DASHES = {"-", "–", "—", "−", "--"}
_SHAPE = re.compile(
    rf"(?P<sign>[-+]?)\s*(?P<before>{CURRENCY}?)\s*(?P<open>\(?)\s*(?P<inner>[-+]?)\s*(?P<inside>{CURRENCY}?)\s*"
    rf"(?P<digits>[0-9][0-9.,' ]*?|[.,][0-9]+)(?P<power>[eE][-+]?[0-9]{{1,3}})?\s*(?P<percent>%?)\s*"
    rf"(?P<after>{CURRENCY}?)\s*(?P<close>\)?)(?P<trailing>-?)\s*"
    r"(?P<unit>¢|(?:/ ?)?[^\W\d_²³¹](?:[^\W\d_]|[ /.]|(?<=[a-z])[23]\b|(?:(?<=/)|(?<=p[eo]r ))100+\b)*)?"
)
_TWO_PARTS = re.compile(r"(\d{1,6}) ?([^\W\d_]+)\.? ?(?:and |e )?(\d{1,3}) ?([^\W\d_]+)\.?")


@dataclass(frozen=True)
class Typed:
    """A number read from text. Where `mark` is ambiguous, as in 1.250, `value` takes it as the decimal mark."""

    value: float
    is_percent: bool = False
    currency: str = ""
    unit: str = ""
    mark: str = ""  # the decimal mark that this text shows to be in use
    if_grouped: float | None = None


@lru_cache(maxsize=65536)
def parse(text: str) -> Typed | None:
    if len(text) > 60:
        return None
    text = re.sub(r"(?<=\d)[.,]-$", "", text)  # 50,- is fifty
    found = _SHAPE.fullmatch(text.translate({0x2212: "-", 0x2013: "-", 0x2019: "'"}).lstrip("'"))
    if not found or bool(found["open"]) != bool(found["close"]):
        return None
    signs = found["sign"] + found["inner"] + found["trailing"] + found["open"]
    read = _digits(found["digits"].strip())
    if len(signs) > 1 or read is None:
        return None
    digits, mark, is_ambiguous = read
    currency = found["before"] or found["inside"] or found["after"]
    power = int((found["power"] or "e0")[1:]) - 2 * bool(found["percent"])

    def value(plain: str) -> float:
        return float(f"{'-' * (signs in ('-', '('))}{plain}e{power}")

    if is_ambiguous and currency == "R$":  # reais are written with a decimal comma
        digits, mark, is_ambiguous = digits.replace(".", "") if mark == "." else digits, ",", False
    elif is_ambiguous and mark == "," and currency in ("$", "US$", "£"):  # and these with a decimal point
        digits, mark, is_ambiguous = digits.replace(".", ""), ".", False
    grouped = value(digits.replace(".", "")) if is_ambiguous and not (found["power"] or found["percent"]) else None
    return Typed(value(digits), bool(found["percent"]), currency, found["unit"] or "", mark, grouped)


def _digits(text: str) -> tuple[str, str, bool] | None:
    """The digits with a decimal point, the decimal mark that was shown, and whether it could be grouping instead."""
    if plain := re.fullmatch(r"(\d*)(?:([.,])(\d*))?", text):
        whole, mark, fraction = plain[1], plain[2] or "", plain[3] or ""
        return (
            f"{whole}.{fraction}",
            mark * bool(fraction),
            len(fraction) == 3 and 0 < len(whole) <= 3 and whole[0] != "0",
        )
    # Groups of three, or of two as in India.
    grouped = re.fullmatch(r"([1-9]\d{0,2}([.,' ])(?:\d{3}\2)*\d{3}|[1-9]\d?,(?:\d\d,)+\d{3})(?:([.,])(\d+))?", text)
    if not grouped or grouped[3] == (separator := grouped[2] or ","):
        return None
    whole = grouped[1].replace(separator, "")
    return f"{whole}.{grouped[4] or ''}", grouped[3] or {".": ",", ",": "."}.get(separator, ""), False


def in_two_parts(text: str) -> Typed | None:
    """ "1 hr 30 min" and "5 ft 6 in", in the first of their units."""
    found = _TWO_PARTS.fullmatch(text)
    if not found:
        return None
    large = unit_of(found[2]).amount
    is_minutes = found[4] == "m" and large.name == "h"
    small = unit_of("min" if is_minutes else found[4]).amount
    part = ratio(small, large) if small.measure and large.measure else None
    return Typed(int(found[1]) + int(found[3]) * part, unit=found[2]) if part and part < 1 else None


def seconds_in(text: str) -> float | None:
    """1:30, 1:30:15 and 1h30."""
    found = re.fullmatch(r"(\d{1,7})[:h]([0-5]\d)(?::([0-5]\d)|min|h)?", text.replace(" ", ""))
    return int(found[1]) * 3600.0 + int(found[2]) * 60 + int(found[3] or 0) if found else None
