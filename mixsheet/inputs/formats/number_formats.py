"""What a cell's number format says about the meaning of its number."""

import re
from functools import lru_cache

from mixsheet.inputs.cells import NumberType, Percent, Rise, measured_in, padded_to
from mixsheet.inputs.units.currency import SOME_CURRENCY
from mixsheet.inputs.units.unit import IN_FULL

# Excel's own formats have fixed ids and are not written out in a file.
_PERCENT_IDS = (9, 10)
_CURRENCY_IDS = (5, 6, 7, 8, 42, 44)  # their currency is that of the computer that shows them
BUILT_IN: dict[int, NumberType] = {
    **dict.fromkeys(_PERCENT_IDS, Percent),
    **dict.fromkeys(_CURRENCY_IDS, measured_in(SOME_CURRENCY)),
}

# One piece of a format.
_PIECE = re.compile(
    r"""
    "(?P<quoted>[^"]*)"                                 # " kg"
    | \\(?P<escaped>.)                                  # \h
    | \[\$(?P<currency>[^\]-]*)[^\]]*\]                 # [$R$-416], where 416 is the locale
    | (?P<digits>general|[0#?][0#?.,/ ]*(?:e[-+]0+)?)   # where the number goes, such as 0.00
    | (?P<section_end>;)                                # the format for negative numbers follows
    | _. | \*. | \[[^\]]*\]                             # padding, colours and conditions
    | (?P<bare>.)                                       # any other character, such as $ or %
    """,
    re.VERBOSE | re.IGNORECASE,
)
# 000, which shows 7 as 007.
_ONLY_ZEROS = re.compile("00+")
# 0\:00, which shows 430 as 4:30.
_DIGITS_AS_CLOCK = re.compile(r'[#0]+(?:\\:|":")00')
# A word for thousands, millions or billions.
_SCALE_WORD = re.compile(r"\b(?:k|m|mm|mn|mi|mil|bn?|thousands?|millions?|milh\w+)\b", re.IGNORECASE)
# What is left of a format that names no unit.
_ONLY_PUNCTUATION = re.compile(r"[\s.,:/*=~<>-]*")


@lru_cache(maxsize=1024)
def number_type(number_format: str) -> NumberType | None:
    """The type for the numbers in this format, or None if it says nothing about them.

    0% gives Percent, +0% gives Rise, 0.0" kg" gives measured_in("kg"), 000 gives padded_to(3), and 0.00 gives None.
    Only the first section counts, which is the one for positive numbers.
    """
    first_section = number_format.split(";")[0]
    if _ONLY_ZEROS.fullmatch(first_section):
        return padded_to(len(first_section))
    if _DIGITS_AS_CLOCK.match(number_format):
        return measured_in("h.mm")

    shown_text = ""
    is_scaled = False
    for piece in _PIECE.finditer(number_format):
        if piece["section_end"]:
            break
        if piece["bare"] == "%":
            has_plus = shown_text.strip().startswith("+")
            return Rise if has_plus else Percent
        if piece["digits"]:
            # A comma after the digits shows the number in thousands.
            is_scaled |= piece["digits"].rstrip().endswith(",")
            shown_text += " "
        else:
            shown_text += _text_shown_by(piece)

    unit = _unit_in(shown_text, is_scaled)
    if not unit:
        return None
    return measured_in(unit)


def _text_shown_by(piece: re.Match[str]) -> str:
    return piece["quoted"] or piece["escaped"] or piece["currency"] or piece["bare"] or ""


def _unit_in(shown_text: str, is_scaled: bool) -> str:
    """The unit that the text around a number names, if any.

    The scaled format 0,"k" shows 5000 as 5k. The number itself is stored in full, so the "k" is no part of its unit.
    """
    if is_scaled:
        shown_text = _SCALE_WORD.sub("", shown_text)
    unit = " ".join(shown_text.split())
    unit = unit.strip("()+-@ ")
    if _ONLY_PUNCTUATION.fullmatch(unit):
        unit = ""
    if is_scaled:
        return f"{unit} {IN_FULL}".strip()
    return unit
