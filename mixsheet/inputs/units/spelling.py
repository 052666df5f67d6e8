"""Rewrites the shorthand in which people type units, so that each idea has one spelling."""

import re

from mixsheet.inputs.text.names import fold
from mixsheet.inputs.units.vocabulary import MEASURES

_POWER_OF_TEN = re.compile(r"\b10 ?(?:\^ ?(?P<digit>[2369])|(?P<superscript>[²³⁶⁹]))")  # 10^3, 10³
# A letter and a slash that may be short for "with" (w/, c/) or "without" (s/), and the word after them.
_LETTER_AND_SLASH = re.compile(r"\b(?P<letter>[wcs])/(?P<space> ?)(?P<word>[a-z]+)")

_PIECES = r"(?:pecas|pcs|pc|unidades|und|un|units|pieces)"
_FINAL_COUNT = rf"(?!20\d\d)\d[\d.,]*(?: ?{_PIECES})?$"  # "10" or "10 units" at the end of the text, but not a year
_PRICE_ADJUSTMENT = r"tax|vat|imp|icms|ipi|iva|frete|encargo|desc|deprec"  # how the names of such things begin

# Each pattern and what replaces it, in the order in which they are applied.
_REWRITES = {
    # Slashes that are no division.
    r"\b1/100\b": "hundredths",
    r"\b1/10\b": "tenths",
    r"\d{2,}/\d{2,}": " ",  # 2026/27
    rf"\b[wcs]/\s*(?=o\b|{_PRICE_ADJUSTMENT})|\bn/a\b": " ",  # w/o, s/ impostos, n/a
    # Other ways to say "per".
    r"\bp/ |(?<=\S )p/": " per ",  # h p/ unit
    rf"\b(?:for|para|a cada|cada|every|to make) (?={_FINAL_COUNT})": " per ",  # hours for 10 units
    # Signs and words that would be misread.
    r"\bper ?cent\b": "%",
    r"\b(?:uph|pph)\b": "units/h",
    r"\^(?=[23])": "",  # m^2
    # The "in" of "in kg" is no inch, but those of "sq in" and "in per unit" are.
    r"(?<!sq )(?<!cu )(?<!square )(?<!cubic )\bin (?!per |por |each)(?=\w)": " ",
    r"\bm/c\b|\bcycle time\b|\btempo de ciclo\b": " ",  # m/c is a machine, and this cycle is no batch
    r"(?<=\w) c/ ?(?=\d)": " de ",  # cx c/ 12
    # Divisions that are only implied.
    r"^(?:d[oa]|o) ": "per ",  # preço do milheiro
    r"\bhourly\b|\bph\b": " per h",
    r"\bppu\b": "pence each",
    r"\bppl\b": "pence per l",
    r"\bcpm\b": "per 1000",
    r"(/|\bper )\s*c$": " per 100",  # the Roman C
    rf"\b({_PIECES}|kg|quilos|litros|metros|toneladas)[- ](?=(?:hora|hour|h|hr|min|minuto)$)": r"\1/",  # peças-hora
    # Two zeros alone would be read as a remark.
    r"\b00s\b|^['’]00$": "hundreds",
}


def spelled_out(text: str, is_portuguese: bool, has_currency: bool) -> str:
    """In lower case, without accents, and with every division written as "per" or a slash.

    "Peças-hora" becomes "pecas/hora", and "10³ UPH" becomes "1000 units/h".
    """

    def drop_with(match: re.Match[str]) -> str:
        if _means_with(match, is_portuguese):
            return match["word"]
        return match[0]

    text = _POWER_OF_TEN.sub(_in_digits, text)
    text = fold(text)
    if has_currency or is_portuguese:  # elsewhere "p/kg" is pence
        text = re.sub(r"\bp/", " per ", text)
    text = _LETTER_AND_SLASH.sub(drop_with, text)
    for pattern, replacement in _REWRITES.items():
        text = re.sub(pattern, replacement, text)
    return text


def _in_digits(power: re.Match[str]) -> str:
    """A power of ten written out: 1000 for 10³."""
    exponent = fold(power["digit"] or power["superscript"])  # folding turns ³ into 3
    return str(10 ** int(exponent))


def _means_with(match: re.Match[str], is_portuguese: bool) -> bool:
    """Whether the letter means "with", as in "c/ encargos". In "c/kg" it is cents, and in "s/pão" it is seconds."""
    if match["word"] in MEASURES or match["letter"] == "s":
        return False
    if match["letter"] == "c" and is_portuguese:
        return True
    return bool(match["space"])
