"""What a cell's number format says about the meaning of its number."""

import re
from functools import lru_cache

from mixsheet.inputs.cells import NumberType, Percent, Rise, code_of, measured_in
from mixsheet.inputs.units.currency import SOME_CURRENCY
from mixsheet.inputs.units.unit import IN_FULL

# Excel's own formats are not written out in a file. Their currency is that of the computer that shows them.
BUILT_IN: dict[int, NumberType] = {
    **dict.fromkeys((9, 10), Percent),
    **dict.fromkeys((5, 6, 7, 8, 42, 44), measured_in(SOME_CURRENCY)),
}
_PIECE = re.compile(
    r"""(?ix)
    "(?P<quoted>[^"]*)"
    | \\(?P<escaped>.)
    | \[\$(?P<currency>[^\]-]*)[^\]]*\]
    | (?P<digits>general|[0#?][0#?.,/ ]*(?:e[-+]0+)?)
    | (?P<end>;)
    | _. | \*. | \[[^\]]*\]  # padding, colours and conditions
    | (?P<bare>.)
    """
)
_DIGITS_AS_CLOCK = re.compile(r'[#0]+(?:\\:|":")00')  # shows 430 as 4:30
_SHOWN_SCALE = re.compile(r"(?i)\b(?:k|m|mm|mn|mi|mil|bn?|thousands?|millions?|milh\w+)\b")


@lru_cache(maxsize=1024)
def number_type(number_format: str) -> NumberType | None:
    """The type for the numbers in this format; None if it says nothing about them."""
    if re.fullmatch("00+", number_format.split(";")[0]):
        return code_of(len(number_format.split(";")[0]))
    if _DIGITS_AS_CLOCK.match(number_format):
        return measured_in("h.mm")
    label = ""
    shows_thousands = False
    for piece in _PIECE.finditer(number_format):
        if piece["end"]:
            break
        if piece["bare"] == "%":
            return Rise if label.strip().startswith("+") else Percent
        if piece["digits"]:
            shows_thousands |= piece["digits"].rstrip().endswith(",")
            label += " "
        label += piece["quoted"] or piece["escaped"] or piece["currency"] or piece["bare"] or ""
    if shows_thousands:  # 0,"k" shows 5000 as 5k: the number itself is in full
        label = _SHOWN_SCALE.sub("", label)
    label = " ".join(label.split()).strip("()+-@ ")
    if re.fullmatch(r"[\s.,:/*=~<>-]*", label):
        label = ""
    if shows_thousands:
        label = f"{label} {IN_FULL}".strip()
    return measured_in(label) if label else None
