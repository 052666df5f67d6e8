"""Whether a name sounds like a total or an average. The patterns are matched against names without case or accents."""

import re
from collections.abc import Collection
from enum import Enum, auto

from mixsheet.inputs.text.names import fold, readings

# A name that can be nothing but a total or an average, with any punctuation around it.
_PLAIN = re.compile(
    r"\W*(?:"
    r"(?:grand |sub-? ?)?(?:totals?|totais|sum|soma|somatorio|average)"  # "Grand total"
    r"(?: geral| overall| ?/ ?(?:average|media))?"  # "Total geral", "Total/Average"
    r"|sub-? ?tota\w+ .*"  # "Subtotal cakes"
    r"|weighted (?:average|avg)|media ponderada"
    r")\W*"
)
# The count in "Total (12 items)".
_COUNT_IN_BRACKETS = re.compile(r" \(.*\d.*\)$")
_TOTAL = re.compile(
    r"^\W*(?:totals?|totais|sum|soma)\b"  # "Total cakes"
    r"|\b(?:sub-? ?)?(?:totals?|totais)\W*$"  # "Cakes total"
)
_AVERAGE = re.compile(
    r"\b(?:averages?|avg|mean|medias?|medios?|med|blended)\b"  # anywhere in the name
    r"|^\W*(?:max|min|maximum|minimum|maximo|minimo|median|mediana|count|contagem)\W*$"  # as the whole name
)
# Every name with a hint holds one of these, and a search for them is quick.
_STEMS = ("tota", "sum", "soma", "aver", "avg", "med", "mean", "blend", "max", "min", "count", "contagem")


class Hint(Enum):
    """What a row's name suggests."""

    NONE = auto()
    PLAIN = auto()  # "Total", "Average": never an entry
    TOTAL = auto()  # "Total Large", which may be a product, as "Total Care" is
    AVERAGE = auto()  # "Média", which is also a size
    NAMELESS = auto()  # figures beside no name


def hint_of(name: str) -> Hint:
    """PLAIN for "Total (12 items)", TOTAL for "Cakes total", AVERAGE for "Mean price", NONE for "Cakes"."""
    folded = fold(name)
    if _PLAIN.fullmatch(folded) or _PLAIN.fullmatch(_COUNT_IN_BRACKETS.sub("", folded)):
        return Hint.PLAIN
    if _TOTAL.search(folded):
        return Hint.TOTAL
    if _AVERAGE.search(folded):
        return Hint.AVERAGE
    return Hint.NONE


def hints_among(names: Collection[str]) -> dict[str, Hint]:
    """The hint of each name that has one. A long catalogue is folded and searched as one text, for speed."""
    all_folded = fold("\n".join(names))
    stems_present = [stem for stem in _STEMS if stem in all_folded]
    if not stems_present:
        return {}

    any_stem = re.compile("|".join(stems_present))
    hints: dict[str, Hint] = {}
    for name, folded in zip(names, all_folded.split("\n")):
        if any_stem.search(folded):
            hint = hint_of(name)
            if hint != Hint.NONE:
                hints[name] = hint
    return hints


def is_total(heading: str) -> bool:
    """Whether a heading, apart from its unit, is plainly a total or an average, as "Total (h)" is."""
    name, _unit = readings(heading)[-1]
    return hint_of(name) == Hint.PLAIN
