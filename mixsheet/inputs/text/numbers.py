"""Numbers typed as text."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from mixsheet.inputs.units.amount import ratio
from mixsheet.inputs.units.currency import CURRENCY
from mixsheet.inputs.units.unit import unit_of

# The words for "no limit", as `names.normalise` leaves them.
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
MAX_NUMBER_LENGTH = 60  # characters; a longer text is a sentence

# A minus sign, an en dash and a curly apostrophe, as word processors put them in.
_TO_ASCII = str.maketrans("\u2212\u2013\u2019", "--'")
# The ",-" of "50,-", which is fifty and no cents.
_NO_CENTS = re.compile(r"(?<=\d)[.,]-$")
# A number with all that may stand around it: "-R$ 1.250,50", "($12)", "2.5e3", "15 %", "40 kg/h".
_NUMBER = re.compile(
    rf"""
    (?P<leading_sign>[-+]?) \s*
    (?P<leading_currency>{CURRENCY}?) \s*
    (?P<open>\(?) \s*                               # accountants put a negative number in brackets
    (?P<inner_sign>[-+]?) \s*
    (?P<inner_currency>{CURRENCY}?) \s*
    (?P<digits>[0-9][0-9.,' ]*? | [.,][0-9]+)
    (?P<exponent>[eE][-+]?[0-9]{{1,3}})? \s*
    (?P<percent>%?) \s*
    (?P<trailing_currency>{CURRENCY}?) \s*
    (?P<close>\)?)
    (?P<trailing_sign>-?) \s*
    (?P<unit>
        ¢
      | (?:/[ ]?)? [^\W\d_²³¹]                      # a letter, perhaps after a slash, and then any of these:
        (?: [^\W\d_]                                # a letter
          | [ /.]
          | (?<=[a-z]) [23] \b                      # the power in m2
          | (?: (?<=/) | (?<=p[eo]r[ ]) ) 100+ \b   # the count in "per 1000"
        )*
    )?
    """,
    re.VERBOSE,
)
# Digits with one mark at most: "1250", "1.250", "0,5".
_UNGROUPED = re.compile(r"(?P<whole>\d*)(?:(?P<mark>[.,])(?P<fraction>\d*))?")
# Digits in groups: "1,250,000.5", "1 250,5", "12,50,000".
_GROUPED = re.compile(
    r"""
    (?P<whole>
        [1-9]\d{0,2} (?P<separator>[.,' ]) (?:\d{3}(?P=separator))* \d{3}   # groups of three
      | [1-9]\d?, (?:\d\d,)+ \d{3}                                          # groups of two, as in India
    )
    (?: (?P<mark>[.,]) (?P<fraction>\d+) )?
    """,
    re.VERBOSE,
)
_GROUP_SIZE = 3
# Whoever groups digits with one of these marks writes decimals with the other.
_OTHER_MARK = {".": ",", ",": "."}
# The currencies that are always written with the same decimal mark.
_DECIMAL_MARK_OF = {"R$": ",", "$": ".", "US$": ".", "£": "."}
# "1 hr 30 min" and "5 ft. and 6 in".
_TWO_PARTS = re.compile(
    r"""
    (?P<large_count>\d{1,6}) [ ]? (?P<large_unit>[^\W\d_]+) \.? [ ]?
    (?: and[ ] | e[ ] )?
    (?P<small_count>\d{1,3}) [ ]? (?P<small_unit>[^\W\d_]+) \.?
    """,
    re.VERBOSE,
)
# "1:30", "1:30:15", "1h30" and "1h30min".
_CLOCK = re.compile(r"(?P<hours>\d{1,7})[:h](?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d)|min|h)?")


@dataclass(frozen=True)
class Typed:
    """A number read from text. Where `mark` is ambiguous, as in 1.250, `value` takes it as the decimal mark."""

    value: float
    is_percent: bool = False
    currency: str = ""
    unit: str = ""
    mark: str = ""  # the decimal mark that this text shows to be in use
    if_grouped: float | None = None  # the value if an ambiguous mark groups thousands instead


class _Digits(NamedTuple):
    """The digits of a number, on each side of its decimal mark."""

    whole: str
    fraction: str
    mark: str  # the decimal mark that the text shows or implies, if any
    is_ambiguous: bool = False  # the mark could group thousands instead


@lru_cache(maxsize=65536)
def parse(text: str) -> Typed | None:
    """The number in a text, or None if the text is anything more or less than a number with its signs and unit.

    "R$ 1.250,50" is 1250.5 with the currency "R$", "(12)" is -12, "15%" is 0.15, and "4 min" is 4 with the unit "min".
    """
    if len(text) > MAX_NUMBER_LENGTH:
        return None
    text = _NO_CENTS.sub("", text)
    text = text.translate(_TO_ASCII)
    text = text.lstrip("'")  # in Excel, a leading apostrophe marks a cell as text
    found = _NUMBER.fullmatch(text)
    if not found or bool(found["open"]) != bool(found["close"]):
        return None

    signs = found["leading_sign"] + found["inner_sign"] + found["trailing_sign"] + found["open"]
    digits = _read_digits(found["digits"].strip())
    if len(signs) > 1 or digits is None:
        return None
    currency = found["leading_currency"] or found["inner_currency"] or found["trailing_currency"]
    if digits.is_ambiguous:
        digits = _settled_by_currency(digits, currency)
    return _typed(found, digits, currency, is_negative=signs in ("-", "("))


def _typed(found: re.Match[str], digits: _Digits, currency: str, is_negative: bool) -> Typed:
    """Put the digits together with the exponent, the percent sign and the unit that were found around them."""
    sign = "-" if is_negative else ""
    is_percent = bool(found["percent"])
    exponent = 0
    if found["exponent"]:
        exponent = int(found["exponent"].lstrip("eE"))
    if is_percent:
        exponent -= 2  # dividing by 100 afterwards would round twice
    value = float(f"{sign}{digits.whole}.{digits.fraction}e{exponent}")

    if_grouped = None
    if digits.is_ambiguous and not found["exponent"] and not is_percent:
        if_grouped = float(f"{sign}{digits.whole}{digits.fraction}")
    return Typed(value, is_percent, currency, found["unit"] or "", digits.mark, if_grouped)


def _read_digits(text: str) -> _Digits | None:
    """Split "1.250,5" into "1250" and "5". None if the marks make no number, as in "1,2,3"."""
    ungrouped = _UNGROUPED.fullmatch(text)
    if not ungrouped:
        return _read_grouped_digits(text)
    whole = ungrouped["whole"]
    fraction = ungrouped["fraction"]
    if not fraction:
        return _Digits(whole, "", "")
    could_be_first_group = whole != "" and len(whole) <= _GROUP_SIZE and not whole.startswith("0")
    is_ambiguous = could_be_first_group and len(fraction) == _GROUP_SIZE
    return _Digits(whole, fraction, ungrouped["mark"], is_ambiguous)


def _read_grouped_digits(text: str) -> _Digits | None:
    grouped = _GROUPED.fullmatch(text)
    if not grouped:
        return None
    separator = grouped["separator"] or ","  # Indian groups always have commas
    if grouped["mark"] == separator:
        return None
    whole = grouped["whole"].replace(separator, "")
    mark = grouped["mark"] or _OTHER_MARK.get(separator, "")
    return _Digits(whole, grouped["fraction"] or "", mark)


def _settled_by_currency(digits: _Digits, currency: str) -> _Digits:
    """Read ambiguous digits as their currency is written: "R$ 1.250" and "$1,250" are both over a thousand."""
    usual_mark = _DECIMAL_MARK_OF.get(currency)
    if usual_mark is None:
        return digits
    if digits.mark != usual_mark:
        return _Digits(digits.whole + digits.fraction, "", usual_mark)
    if currency == "R$":
        return digits._replace(is_ambiguous=False)
    # "$1.250" stays in doubt, since many who group digits with a point also use that sign.
    return digits


def in_two_parts(text: str) -> Typed | None:
    """An amount in a large unit and a small one, as a number of the large one: "1 hr 30 min" is 1.5 hr."""
    found = _TWO_PARTS.fullmatch(text)
    if not found:
        return None
    large = unit_of(found["large_unit"]).amount
    small_unit = found["small_unit"]
    if small_unit == "m" and large.name == "h":  # after hours, these are minutes and not metres
        small_unit = "min"
    small = unit_of(small_unit).amount
    if not (small.measure and large.measure):
        return None
    share = ratio(small, large)
    if not share or share >= 1:
        return None
    value = int(found["large_count"]) + int(found["small_count"]) * share
    return Typed(value, unit=found["large_unit"])


def seconds_in(text: str) -> float | None:
    """The length of a time that is written as on a clock: "1:30" and "1h30" are 5400, and "1:30:15" is 5415."""
    found = _CLOCK.fullmatch(text.replace(" ", ""))
    if not found:
        return None
    hours = int(found["hours"])
    minutes = int(found["minutes"])
    seconds = int(found["seconds"] or 0)
    return hours * 3600.0 + minutes * 60 + seconds
