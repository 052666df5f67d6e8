"""Words in a unit that are no measure, but change what the number means: "incl. VAT", "on cost", "speed"."""

import re

from mixsheet.i18n import _, language
from mixsheet.inputs.cells import Unreadable
from mixsheet.inputs.text.names import fold
from mixsheet.inputs.units.aspects import Aspects, NumberRole
from mixsheet.inputs.units.spelling import spelled_out
from mixsheet.inputs.units.unit import Stated, Unit
from mixsheet.inputs.units.vocabulary import MEASURES, Dimension
from mixsheet.messages import Code, Log

_TAX = r"(?:vat|gst|(?:sales )?tax(?:es)?|iva|icms|ipi|impostos?)"
# "incl. VAT", "c/ impostos", "ICMS incluso".
_WITH_TAX = re.compile(rf"\b(?:inc|incl|including|inclusive of|with|com|c/)\W*{_TAX}|\b{_TAX}\W+incl")
# Words that make usage a run rate, without saying per what.
_SPEED = re.compile(r"\b(?:speed|rate|throughput|output|yield|velocidade|cadencia|ritmo|produtividade|rendimento)\b")
# "hh.mm" and "min.sec", under which 4.30 is not 4.3.
_DECIMAL_CLOCK = re.compile(r"\bh+[.,](?:mm|min)\b|\b(?:m+|min)[.,](?:ss|sec|seg)\b")
# "Overtime rate (x)" is a multiple of a wage that the workbook does not give.
_MULTIPLE_OF_WAGE = re.compile(r"[x×]|times|factor|multiplier|vezes|fator")
# "Max sales (revenue)", "(by sales value)".
_IN_MONEY = re.compile(r"(?:by |in |em )?(?:sales )?(?:revenue|turnover|value|faturamento|receita|valor)")
_FACTOR = re.compile(
    r"""
      (?<![a-z]) [x×] [ ]? \d  # x 2, but not the x of "box 2"
    | \d [ ]? [x×] (?![a-z])   # 2x
    | ^ \d+ s $                # 12s
    """,
    re.VERBOSE,
)
# "$/M". The capital matters: in some trades it is the Roman thousand.
_PER_CAPITAL_M = re.compile(r"(?:/|per )\s*M\b")
# Words that make the hour of "per machine hour" a resource's, and not an hour that is sold.
_RESOURCE_WORD = re.compile(r"\b(?:machine|labou?r|bottleneck|constraint|maquina|homem|gargalo)\b")


def check_wording(given: Stated, aspects: Aspects, role: NumberRole, log: Log) -> None:
    """Raises Unreadable if the words give the numbers another meaning, and warns of words that were not applied."""
    written = given.unit.text
    words = fold(written)
    if role == NumberRole.USAGE and not given.unit.per and _SPEED.search(words):
        text = _("“{unit}” could be a speed. State its unit, such as units/h, or h per unit.", unit=written)
        raise Unreadable(Code.UNITS, text)
    if _has_other_meaning(words, aspects, role):
        raise cannot_read(written)

    if _is_partly_read(given.unit, role):
        text = _(
            "Part of “{unit}” was not applied to the numbers. Work it into them, or write it like “per 10”.",
            unit=written,
        )
        log.warning(Code.UNIT_ASSUMED, given.cell, text)
    if role.is_money and _WITH_TAX.search(words):
        text = _(
            "“{unit}” includes tax, and all of it was counted as yours. Type the amounts without the tax, or give the "
            "tax as Cost % of price.",
            unit=written,
        )
        log.warning(Code.UNIT_ASSUMED, given.cell, text)
    if language() == "en" and _PER_CAPITAL_M.search(written):
        text = _("“{unit}” could be per metre or per thousand. Write “per m” or “per 1000”.", unit=written)
        raise Unreadable(Code.UNITS, text)
    if role.is_money and given.unit.amount.is_abbreviation:
        text = _("“{unit}” is not a unit that mixsheet knows, so the numbers were read as plain money.", unit=written)
        log.warning(Code.UNIT_ASSUMED, given.cell, text)


def _has_other_meaning(words: str, aspects: Aspects, role: NumberRole) -> bool:
    """Whether the numbers are something that no factor turns into what their column holds."""
    if _DECIMAL_CLOCK.search(words):
        return True
    if role.is_resource_price:
        return bool(_MULTIPLE_OF_WAGE.fullmatch(words))
    if role == NumberRole.QUANTITY:
        return bool(_IN_MONEY.fullmatch(words))
    if role == NumberRole.UNIT_MONEY and aspects.product.dimension == Dimension.TIME:
        return bool(_RESOURCE_WORD.search(words))
    return False


def _is_partly_read(unit: Unit, role: NumberRole) -> bool:
    """Whether the parser passed over something that has a size: the 2 in "h x 2 shifts", or "h, batch of 10"."""
    amounts = (unit.amount, *unit.per)
    if any(amount.scale != 1 or amount.container for amount in amounts):
        return False  # the number went into a scale or a pack's size
    words = spelled_out(unit.text, is_portuguese=language() == "pt", has_currency=bool(unit.currency))
    if _FACTOR.search(words):
        return True
    if role != NumberRole.USAGE or unit.per:
        return False
    named = [MEASURES[word] for word in re.findall(r"[a-z]+", words) if word in MEASURES]
    return any(measure.dimension == Dimension.PACK and measure != unit.amount.measure for measure in named)


def cannot_read(unit: str) -> Unreadable:
    """The refusal of a unit that gives its numbers another meaning than their column has."""
    text = _("Numbers in “{unit}” cannot be used here. Type the plain amounts, and correct the heading.", unit=unit)
    return Unreadable(Code.UNITS, text)
