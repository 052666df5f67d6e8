"""Costs in parts: the columns "Cost: NAME" on Products, and the settings "Fixed costs: NAME"."""

import re
from dataclasses import replace

import numpy as np

from mixsheet.common.arrays import Flags, Floats
from mixsheet.i18n import _, listed
from mixsheet.inputs.cells import Percent, is_filled
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.explained import is_sum_of_others
from mixsheet.inputs.layout.figures import equal, figures_of
from mixsheet.inputs.layout.sum_rows import is_total
from mixsheet.inputs.layout.tables import Header, Meaning, Table
from mixsheet.inputs.quantities import Rows
from mixsheet.inputs.text.glossary import with_loose_unit
from mixsheet.inputs.text.names import fold, is_marked_own, near_miss, normalise, readings
from mixsheet.inputs.units.unit import is_unit, unit_of
from mixsheet.inputs.units.vocabulary import Dimension
from mixsheet.messages import Code
from mixsheet.problem import schema
from mixsheet.problem.record import CostPart

PREFIX = "cost:"  # of the key of such a column
PART = replace(schema.PRODUCTS["cost"], signed=True)  # a rebate or a credit for scrap is a negative part
HALF_CENT = 0.005
MAX_ROUNDING = 0.01  # of the total
MIN_ROWS_OF_SUBTOTAL = 3  # with different figures, where no name says that it is one
_VARIABLE = re.compile(r"(?is)(?:(?:variable )?costs?|custos?(?: vari[aá]ve(?:l|is))?)\s*:\s*(.+)")
_FIXED = re.compile(r"(?is)(?:fixed costs?|custos? fixos?)\s*:\s*(.+)")
_PLAINLY_A_COST = re.compile(
    r"\b(?:materials?|ingredients?|components?|labou?r|wages|packaging|freight|shipping|delivery|carriage|energy|"
    r"electricity|consumables|subcontract\w*|royalt(?:y|ies)|variable overheads?|other variable|materias?[- ]primas?|"
    r"materiais|insumos?|ingredientes?|componentes?|mao[- ]de[- ]obra|embalage(?:m|ns)|fretes?|energia|mp|mod|"
    r"terceiros|outros variaveis)\b"
)
_CREDIT = re.compile(r"\(-\)|\b(?:less|menos|credit|credito)\b")
_FIXED_PART = re.compile(r"\b(?:fixed|fix[oa]s?|absorbed|allocated|rateio|ratead[oa]s?|depreciation|depreciacao)\b")
_SAYS_COST = re.compile(r"\b(?:costs?|custos?)\b")
_NOT_A_PART = re.compile(
    r"\b(?:total|fixed|fix[oa]s?|full|prime|standard|padrao|actual|real|average|medio|last|old|previous|anterior|"
    r"budget|orcado|indirect|indiret[oa]s?|rate|taxa|code|codigo|id|no|number|cent(?:re|er|ro)|time|tempo|days|dias|"
    r"weight|peso|qty|quantity|quantidade|usage|used|consumo|price|preco|annual|monthly|anual|mensal|\d{4})\b"
)


def name_and_unit(text: str) -> tuple[str, str]:
    """ "Timber (per 100)" has a unit. In "Timber (oak)" the brackets are part of the name."""
    name, unit = readings(text)[-1]
    if re.search(r"\d ?%$", text):  # Cocoa 70%
        return text, ""
    if unit and (is_unit(unit) or unit_of(unit).per or unit_of(unit).currency):
        return name, unit
    loose = [(name, unit) for name, unit in with_loose_unit(text) if unit_of(unit).per or unit_of(unit).span]
    return loose[-1] if loose else (text, "")


def part_meaning(heading: str) -> Meaning | None:
    found = _VARIABLE.fullmatch(heading)
    if not found:
        return None
    name, unit = name_and_unit(found[1])
    if is_total(name):
        return Meaning("cost", 1, unit)
    return Meaning(PREFIX + normalise(name), 0, unit, name)


def fixed_part(label: str) -> tuple[str, str] | None:
    """The name and unit in a setting such as "Fixed costs: Rent (per month)"."""
    found = _FIXED.fullmatch(label)
    return name_and_unit(found[1]) if found else None


def part_headers(table: Table) -> list[Header]:
    return [header for key, header in table.known.items() if key.startswith(PREFIX)]


def with_parts_settled(reading: Reading, table: Table) -> Table:
    """Text or percentages under "Cost: …" are the user's own. Plain names count where no cost is given at all."""
    table = table.with_meanings({h.column: None for h in part_headers(table) if not _holds_money(table, h)})
    table = _without_subtotals(table)
    if any(table.has_numbers(table.known[key]) for key in ("cost", "margin") if key in table.known):
        return table
    plain = _plainly_named(table)
    if not plain or "price" not in table.known:
        return table
    meanings: dict[int, Meaning | None] = {}
    for header in plain:
        name, unit = name_and_unit(header.text)
        meanings[header.column] = Meaning(f"{PREFIX}{header.column}", 0, unit, name)
    text = _(
        "No Variable cost is given, so these columns were added up as money per unit: {}. If that is right, head "
        "each like “Cost: {}”.",
        listed([f"“{header.text}”" for header in plain], 20),
        plain[0].text,
    )
    reading.log.warning(Code.COST_PARTS, plain[0].cell, text)
    return table.with_meanings(meanings)


def _without_subtotals(table: Table) -> Table:
    """ "Cost: Total materials" beside its parts would count them twice."""
    parts = part_headers(table)
    figures = {header.column: figures_of(table.values(header)) for header in parts}
    subtotals: dict[int, Meaning | None] = {}
    for header in parts:
        own = figures[header.column]
        others = [column for at, column in figures.items() if at != header.column and at not in subtotals]
        is_telling = len(set(own[np.nan_to_num(own) != 0].tolist())) >= MIN_ROWS_OF_SUBTOTAL
        if names_a_total(header.text) or (is_telling and is_sum_of_others(own, others)):
            subtotals[header.column] = None
    return table.with_meanings(subtotals)


def names_a_total(name: str) -> bool:
    return bool(re.search(r"\b(?:sub-? ?)?tota(?:l|ls|is)\b", fold(name)))


def _holds_money(table: Table, header: Header) -> bool:
    cells = table.values(header)
    cells = cells[is_filled(cells)][:50]
    is_percent = [isinstance(cell, Percent) or "%" in f"{cell}{getattr(cell, 'unit', '')}" for cell in cells]
    return table.has_numbers(header) and not re.search(r"(?<![\d ])%|(?<!\d) %", header.text) and not all(is_percent)


def _plainly_named(table: Table) -> list[Header]:
    possible = [header for header in table.others if not header.meaning and _may_be_part(table, header)]
    if any(near_miss(header.text, (PART.en, PART.pt)) for header in possible):
        return []
    figures = {header.column: figures_of(table.values(header)) for header in [*possible, *part_headers(table)]}

    def is_subtotal(header: Header) -> bool:
        others = [column for at, column in figures.items() if at != header.column]
        return is_sum_of_others(figures[header.column], others)

    return [header for header in possible if not is_subtotal(header)]


def _may_be_part(table: Table, header: Header) -> bool:
    heading = fold(header.text)
    if is_marked_own(heading) or _NOT_A_PART.search(heading) or not _holds_money(table, header):
        return False
    unit = unit_of(header.text)
    is_per_hour = any(divisor.dimension == Dimension.TIME for divisor in unit.per)
    is_physical = unit.amount.dimension not in (None, Dimension.UNKNOWN, Dimension.COUNT, Dimension.ITEM)
    if is_per_hour or (is_physical and not _SAYS_COST.search(heading)):
        return False
    return bool(_PLAINLY_A_COST.search(heading) or _SAYS_COST.search(heading))


def read_parts(reading: Reading, table: Table) -> tuple[Floats, Flags]:
    """The sum of each product's parts, NaN where it has none; and whether any of them was refused."""
    total = np.full(len(table), np.nan)
    is_refused = np.zeros(len(table), dtype=bool)
    for header in part_headers(table):
        assert header.meaning is not None
        label = _("Part of the variable cost")
        column = replace(PART, key=header.meaning.key, en=header.text, pt=header.text)
        read = reading.quantities.column(table, column, Rows(products=np.arange(len(table))), header, label)
        total = np.where(np.isnan(read.values), total, np.nan_to_num(total) + read.values)
        is_refused |= read.is_refused
        _warn_of_doubtful_part(reading, header, read.values)
        reading.inputs.cost_parts.append(CostPart(header.meaning.label, np.nan_to_num(read.values)))
    for row in np.flatnonzero(total < 0).tolist() if "cost" not in table.known else ():
        text = _("The parts of this cost add up to less than 0. Type costs without a minus sign.")
        reading.log.error(Code.NEGATIVE, table.cell(part_headers(table)[0], row), text)
        total[row] = np.nan
        is_refused[row] = True
    _lend_shared_unit(reading, table)
    return total, is_refused


def _lend_shared_unit(reading: Reading, table: Table) -> None:
    """Other sheets may give the whole cost in the unit of its parts, but only if all the parts are in it."""
    typed_in = reading.quantities.typed_in
    units = [typed_in.get((key, -1)) for key in table.known if key.startswith(PREFIX)]
    is_shared = len({unit[1].factor if unit else 1.0 for unit in units}) == 1
    if is_shared and units[0] and "cost" not in table.known:
        typed_in["cost", -1] = units[0]


def _warn_of_doubtful_part(reading: Reading, header: Header, amounts: Floats) -> None:
    heading = fold(header.text)
    if _CREDIT.search(heading) and (amounts > 0).any():
        text = _("“{}” was added to the cost. If it lowers the cost, type its amounts with a minus sign.", header.text)
        reading.log.warning(Code.COST_PARTS, header.cell, text)
    if _FIXED_PART.search(heading):
        text = _(
            "“{}” was counted as a variable cost. If it does not grow with each unit, it must not steer the mix: "
            "move its total to Fixed costs on Settings.",
            header.text,
        )
        reading.log.warning(Code.FIXED_PER_UNIT, header.cell, text)


def adds_up(total: Floats, sum_of_parts: Floats, count: int) -> Flags:
    """Whether the parts make the total, allowing for each having been rounded to cents."""
    return equal(total, sum_of_parts, np.minimum(HALF_CENT * (count + 1), MAX_ROUNDING * np.abs(total)))
