"""Rewrites the shorthand in which people type units, so that each idea has one spelling."""

import re

from mixsheet.inputs.text.names import fold
from mixsheet.inputs.units.vocabulary import MEASURES

_COUNTED = r"(?:pecas|pcs|pc|unidades|und|un|units|pieces)"
_POWER_OF_TEN = re.compile(r"\b10 ?(?:\^ ?([2369])|([²³⁶⁹]))")
_WITH = re.compile(r"\b([wcs])/( ?)([a-z]+)")
_REWRITES = (
    (r"\b1/100\b", "hundredths"),
    (r"\b1/10\b", "tenths"),
    (r"\d{2,}/\d{2,}", " "),  # 2026/27
    (r"\b[wcs]/\s*(?=o\b|tax|vat|imp|icms|ipi|iva|frete|encargo|desc|deprec)|\bn/a\b", " "),  # with or without
    (r"\bp/ |(?<=\S )p/", " per "),
    (rf"\b(?:for|para|a cada|cada|every|to make) (?=(?!20\d\d)\d[\d.,]*(?: ?{_COUNTED})?$)", " per "),
    (r"\bper ?cent\b", "%"),
    (r"\b(?:uph|pph)\b", "units/h"),
    (r"\^(?=[23])", ""),
    (r"(?<!sq )(?<!cu )(?<!square )(?<!cubic )\bin (?!per |por |each)(?=\w)", " "),  # "in kg" is no inch
    (r"\bm/c\b|\bcycle time\b|\btempo de ciclo\b", " "),
    (r"(?<=\w) c/ ?(?=\d)", " de "),  # cx c/ 12
    (r"^(?:d[oa]|o) ", "per "),  # preço do milheiro
    (r"\bhourly\b|\bph\b", " per h"),
    (r"\bppu\b", "pence each"),
    (r"\bppl\b", "pence per l"),
    (r"\bcpm\b", "per 1000"),
    (r"(/|\bper )\s*c$", " per 100"),
    (rf"\b({_COUNTED}|kg|quilos|litros|metros|toneladas)[- ](?=(?:hora|hour|h|hr|min|minuto)$)", r"\1/"),
    (r"\b00s\b|^['’]00$", "hundreds"),
)


def spelled_out(text: str, is_portuguese: bool, has_currency: bool) -> str:
    """In lower case, without accents, and with every division written as "per" or a slash."""
    text = fold(_POWER_OF_TEN.sub(_in_digits, text))
    if has_currency or is_portuguese:  # elsewhere "p/kg" is pence
        text = re.sub(r"\bp/", " per ", text)
    text = _WITH.sub(lambda found: found[3] if _means_with(found, is_portuguese) else found[0], text)
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    return text


def _in_digits(power: re.Match[str]) -> str:
    return str(10 ** int(fold(power[1] or power[2])))


def _means_with(found: re.Match[str], is_portuguese: bool) -> bool:
    """ "c/ encargos" is "with payroll taxes", but "c/kg" and "c/loaf" are cents, and "s/pão" is seconds."""
    letter, space, word = found.groups()
    if word in MEASURES:
        return False
    return (letter == "c" and is_portuguese) or (letter != "s" and bool(space))
