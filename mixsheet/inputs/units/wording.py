"""Words in a unit that are no measure, but change what the number means: "incl. VAT", "on cost", "speed"."""

import re

from mixsheet.i18n import _, language
from mixsheet.inputs.cells import Unreadable
from mixsheet.inputs.text.names import fold
from mixsheet.inputs.units.aspects import Aspects, Role
from mixsheet.inputs.units.spelling import spelled_out
from mixsheet.inputs.units.unit import Stated, Unit
from mixsheet.inputs.units.vocabulary import MEASURES, Dimension
from mixsheet.messages import Code, Log

_TAX = r"(?:vat|gst|(?:sales )?tax(?:es)?|iva|icms|ipi|impostos?)"
_WITH_TAX = re.compile(rf"\b(?:inc|incl|including|inclusive of|with|com|c/)\W*{_TAX}|\b{_TAX}\W+incl")
_SPEED = re.compile(r"\b(?:speed|rate|throughput|output|yield|velocidade|cadencia|ritmo|produtividade|rendimento)\b")
_DECIMAL_CLOCK = re.compile(r"\bh+[.,](?:mm|min)\b|\b(?:m+|min)[.,](?:ss|sec|seg)\b")
_MULTIPLE = re.compile(r"[x×]|times|factor|multiplier|vezes|fator")
_IN_MONEY = re.compile(r"(?:by |in |em )?(?:sales )?(?:revenue|turnover|value|faturamento|receita|valor)")
_TIMES = re.compile(r"(?<![a-z])[x×] ?\d|\d ?[x×](?![a-z])|^\d+s$")
_ROMAN_THOUSAND = re.compile(r"(?:/|per )\s*M\b")
_RESOURCE_TIME = re.compile(r"\b(?:machine|labou?r|bottleneck|constraint|maquina|homem|gargalo)\b")


def check_wording(given: Stated, aspects: Aspects, role: Role, log: Log) -> None:
    """Raises Unreadable, or logs a warning."""
    written = given.unit.text
    words = fold(written)
    if role == Role.USAGE and not given.unit.per and _SPEED.search(words):
        raise Unreadable(
            Code.UNITS, _("“{}” could be a speed. State its unit, such as units/h, or h per unit.", written)
        )
    is_multiple = role == Role.EXTRA_PRICE and _MULTIPLE.fullmatch(words)
    is_per_resource = role == Role.UNIT_MONEY and aspects.product.dimension == Dimension.TIME
    if _DECIMAL_CLOCK.search(words) or is_multiple or (is_per_resource and _RESOURCE_TIME.search(words)):
        raise cannot_read(written)
    if role == Role.QUANTITY and _IN_MONEY.fullmatch(words):
        raise cannot_read(written)
    if _is_partly_read(given.unit, role):
        text = _("Part of “{}” was not applied to the numbers. Work it into them, or write it like “per 10”.", written)
        log.warning(Code.UNIT_ASSUMED, given.cell, text)
    if role.is_money and _WITH_TAX.search(words):
        text = _(
            "“{}” includes tax, and all of it was counted as yours. Type the amounts without the tax, or give the "
            "tax as Cost % of price.",
            written,
        )
        log.warning(Code.UNIT_ASSUMED, given.cell, text)
    if language() == "en" and _ROMAN_THOUSAND.search(written):
        raise Unreadable(
            Code.UNITS, _("“{}” could be per metre or per thousand. Write “per m” or “per 1000”.", written)
        )
    if role.is_money and given.unit.amount.is_abbreviation:
        text = _("“{}” is not a unit that mixsheet knows, so the numbers were read as plain money.", written)
        log.warning(Code.UNIT_ASSUMED, given.cell, text)


def _is_partly_read(unit: Unit, role: Role) -> bool:
    """The 2 in "h x 2 shifts", or the batch in "h, batch of 10"."""
    amounts = (unit.amount, *unit.per)
    if any(amount.scale != 1 or (amount.measure and amount.measure.container) for amount in amounts):
        return False
    words = spelled_out(unit.text, language() == "pt", bool(unit.currency))
    if _TIMES.search(words):
        return True
    named = {MEASURES[word] for word in re.findall(r"[a-z]+", words) if word in MEASURES}
    unused = named - {amount.measure for amount in amounts}
    return role == Role.USAGE and not unit.per and any(measure.dimension == Dimension.PACK for measure in unused)


def cannot_read(unit: str) -> Unreadable:
    text = _("Numbers in “{}” cannot be used here. Type the plain amounts, and correct the heading.", unit)
    return Unreadable(Code.UNITS, text)
