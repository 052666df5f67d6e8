"""Numbers typed as text, and the units that they come in."""

import re
from dataclasses import dataclass

from mixsheet.workbook.cells import CURRENCY
from mixsheet.workbook.names import fold, squeeze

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
_SIZES = {
    "time": {
        3600.0: "h hr hrs hour hours hora horas hs",
        60.0: "min mins minute minutes minuto minutos",
        1.0: "s sec secs second seconds seg segundo segundos",
    },
    "mass": {
        1e6: "t tonne tonnes tonelada toneladas",
        1e3: "kg kgs kilo kilos quilo quilos",
        1.0: "g gram grams grama gramas",
    },
    "volume": {1e3: "l litre litres liter liters litro litros", 1.0: "ml"},
    "length": {1e3: "m metre metres meter meters metro metros", 10.0: "cm", 1.0: "mm"},
}
UNITS = {
    word: (kind, size) for kind, sizes in _SIZES.items() for size, words in sizes.items() for word in words.split()
}
_SHAPE = re.compile(
    rf"(?P<sign>[-+]?)\s*(?P<before>{CURRENCY}?)\s*(?P<open>\(?)\s*(?P<inner>[-+]?)\s*(?P<inside>{CURRENCY}?)\s*"
    rf"(?P<digits>[0-9][0-9.,' ]*?|[.,][0-9]+)(?P<power>[eE][-+]?[0-9]{{1,3}})?\s*(?P<percent>%?)\s*"
    rf"(?P<after>{CURRENCY}?)\s*(?P<close>\)?)(?P<trailing>-?)\s*(?P<unit>[^\W\d_]+[²³]?\.?)?"
)
_SCALE = re.compile(
    r"\b(000s?|1[.,]?000|thousands?|millions?|mil|milhar|milhares|milhao|milhoes|(?:per|por) \d{2,})\b|^k?\W*k\W*$"
)


@dataclass(frozen=True)
class Typed:
    """A number read from text. Where `mark` is ambiguous, as in 1.250, `value` takes it as the decimal mark."""

    value: float
    is_percent: bool = False
    is_money: bool = False
    unit: str = ""
    mark: str = ""  # the decimal mark that this text shows to be in use
    if_grouped: float | None = None


def parse(text: str) -> Typed | None:
    if len(text) > 60:
        return None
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
    return Typed(value(digits), bool(found["percent"]), bool(currency), found["unit"] or "", mark, grouped)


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


def seconds_in(text: str) -> float | None:
    """1:30, 1:30:15 and 1h30."""
    found = re.fullmatch(r"(\d{1,7})[:h]([0-5]\d)(?::([0-5]\d)|min|h)?", text.replace(" ", ""))
    return int(found[1]) * 3600.0 + int(found[2]) * 60 + int(found[3] or 0) if found else None


def unit_size(unit: str) -> tuple[str, float] | None:
    """The kind and size of a known unit, also in forms such as "h per unit" and "machine hours"."""
    words = re.findall(r"[^\W_]+", re.split(r"/|\b(?:per|por)\b", fold(unit))[0])
    alone = len(words) == 1
    known = [UNITS[word] for word in words if word in UNITS and (alone or (UNITS[word][0] == "time" and word != "s"))]
    return known[0] if len(known) == 1 else None


def conversion(given: str, wanted: str) -> float | None:
    """How many of the wanted unit make one of the given; None if they are not of one known kind."""
    if squeeze(given) == squeeze(wanted):
        return 1.0
    first, second = unit_size(given), unit_size(wanted)
    return first[1] / second[1] if first and second and first[0] == second[0] else None


def is_scaled(unit: str) -> bool:
    """Whether a header's unit says thousands, millions or per 100."""
    return bool(_SCALE.search(fold(unit)))


def names_money(unit: str) -> bool:
    return bool(re.search(rf"{CURRENCY}|(?i:\b(dollars|euros|reais|usd|eur|brl|gbp)\b)", unit))
