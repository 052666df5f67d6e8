"""What a heading or a label says about a cost: that it is a part, a total, a credit, or no cost at all."""

import re
from typing import NamedTuple

from mixsheet.inputs.layout.column_keys import PART_KEY_PREFIX
from mixsheet.inputs.layout.headers import Meaning
from mixsheet.inputs.layout.sum_rows import is_total
from mixsheet.inputs.text.glossary import with_loose_unit
from mixsheet.inputs.text.names import fold, is_marked_own, normalise, readings
from mixsheet.inputs.units.unit import is_unit, unit_of
from mixsheet.inputs.units.vocabulary import Dimension

# "Cost: Timber" or "Custo variável: Frete".
_VARIABLE_PART = re.compile(
    r"""
    (?: (?:variable[ ])? costs? | custos? (?:[ ]vari[aá]ve(?:l|is))? )
    \s* : \s* (?P<part>.+)
    """,
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
# "Fixed costs: Rent" or "Custos fixos: Aluguel".
_FIXED_PART = re.compile(r"(?:fixed costs?|custos? fixos?)\s*:\s*(?P<part>.+)", re.IGNORECASE | re.DOTALL)
# "Cocoa 70%", where the sign is part of the name.
_ENDS_IN_PERCENTAGE = re.compile(r"\d ?%$")

# The patterns below search text that has lost its case and accents.

# "Total", "Sub-total", "Totais".
_TOTAL = re.compile(r"\b(?:sub-? ?)?tota(?:l|ls|is)\b")
# "Depreciation", "Amortização", "Non-cash".
_DEPRECIATION = re.compile(r"deprec|amorti|non-? ?cash")
# "Less: scrap", "(-) ICMS".
_CREDIT = re.compile(r"\(-\)|\b(?:less|menos|credit|credito)\b")
# "Fixed overhead", "Rateio".
_FIXED = re.compile(r"\b(?:fixed|fix[oa]s?|absorbed|allocated|rateio|ratead[oa]s?|depreciation|depreciacao)\b")
# The word itself, as in "Paper cost".
_COST = re.compile(r"\b(?:costs?|custos?)\b")
# What firms usually split a variable cost into.
_USUAL_PART = re.compile(
    r"""
    \b(?:
        materials? | ingredients? | components? | labou?r | wages | packaging | freight | shipping | delivery
      | carriage | energy | electricity | consumables | subcontract\w* | royalt(?:y|ies) | variable[ ]overheads?
      | other[ ]variable
      | materias?[- ]primas? | materiais | insumos? | ingredientes? | componentes? | mao[- ]de[- ]obra
      | embalage(?:m|ns) | fretes? | energia | mp | mod | terceiros | outros[ ]variaveis
    )\b
    """,
    re.VERBOSE,
)
# Words that rule a column out as a part of the variable cost, whatever else its heading says.
_NOT_A_PART = re.compile(
    r"""
    \b(?:
        total | full | prime                                                 # a sum of parts
      | fixed | fix[oa]s? | indirect | indiret[oa]s?                         # not variable
      | standard | padrao | actual | real | average | medio                  # another version of the cost
      | last | old | previous | anterior | budget | orcado
      | code | codigo | id | no | number | cent(?:re|er|ro)                  # a label, as in "Cost centre"
      | rate | taxa | price | preco                                          # the price of an input
      | time | tempo | days | dias | weight | peso                           # not money
      | qty | quantity | quantidade | usage | used | consumo
      | annual | monthly | anual | mensal | \d{4}                            # for a span of time
    )\b
    """,
    re.VERBOSE,
)
# A cost for one unit may be stated in these. Any other dimension is physical, such as mass or time.
_NOT_PHYSICAL = (None, Dimension.UNKNOWN, Dimension.COUNT, Dimension.ITEM)


class PartName(NamedTuple):
    """The user's name for a part of a cost, and the unit that follows it, if any."""

    name: str
    unit: str = ""


def split_part_name(text: str) -> PartName:
    """Take the unit off "Timber (per 100)" or "Rent per month". In "Timber (oak)" the brackets are part of the name."""
    if _ENDS_IN_PERCENTAGE.search(text):
        return PartName(text)
    name, unit = readings(text)[-1]
    if unit and (is_unit(unit) or unit_of(unit).per or unit_of(unit).currency):
        return PartName(name, unit)
    # Of the ways to split off a unit that has no brackets, the last has the shortest name.
    for name, unit in reversed(list(with_loose_unit(text))):
        if unit_of(unit).per or unit_of(unit).span:
            return PartName(name, unit)
    return PartName(text)


def variable_part_meaning(heading: str) -> Meaning | None:
    """The meaning of a heading such as "Cost: Timber (per 100)". "Cost: Total" is a synonym of Variable cost."""
    found = _VARIABLE_PART.fullmatch(heading)
    if not found:
        return None
    part = split_part_name(found["part"])
    if is_total(part.name):
        return Meaning("cost", rank=1, unit=part.unit)
    return Meaning(PART_KEY_PREFIX + normalise(part.name), unit=part.unit, label=part.name)


def fixed_part_name(label: str) -> PartName | None:
    """The name and unit in a setting such as "Fixed costs: Rent (per month)"; None for any other label."""
    found = _FIXED_PART.fullmatch(label)
    if not found:
        return None
    return split_part_name(found["part"])


def names_a_total(name: str) -> bool:
    """Whether the word total or subtotal stands anywhere in the name."""
    return bool(_TOTAL.search(fold(name)))


def names_depreciation(name: str) -> bool:
    """Whether the name is that of a cost which is not paid out."""
    return bool(_DEPRECIATION.search(fold(name)))


def names_a_credit(heading: str) -> bool:
    """Whether the heading says that its amounts lower the cost, as "Cost: Less scrap" does."""
    return bool(_CREDIT.search(fold(heading)))


def names_a_fixed_cost(heading: str) -> bool:
    """Whether the heading says that its amounts do not grow with each unit, as "Cost: Allocated overhead" does."""
    return bool(_FIXED.search(fold(heading)))


def plainly_names_a_part(heading: str) -> bool:
    """Whether a heading without "Cost:" can only be a part of the variable cost: "Packaging", not "Labour (h)"."""
    folded = fold(heading)
    if is_marked_own(folded) or _NOT_A_PART.search(folded):
        return False
    unit = unit_of(heading)
    is_per_time = any(divisor.dimension == Dimension.TIME for divisor in unit.per)
    if is_per_time:
        return False
    if _COST.search(folded):
        return True
    return unit.amount.dimension in _NOT_PHYSICAL and bool(_USUAL_PART.search(folded))
