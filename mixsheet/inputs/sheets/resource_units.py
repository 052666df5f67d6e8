"""The unit that each resource is counted in.

It may be stated in the Unit cell, in brackets after the name, in the heading of Capacity or in the capacity's own cell.
Failing those, a word in the name may tell it, as in "Machine hours".
"""

import re
from dataclasses import replace

import numpy as np

from mixsheet.i18n import _
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.references import unit_in_name
from mixsheet.inputs.text.names import fold, readings
from mixsheet.inputs.units.amount import Amount, ratio
from mixsheet.inputs.units.aspects import NumberRole, aspects_of
from mixsheet.inputs.units.conversion import Base
from mixsheet.inputs.units.currency import SOME_CURRENCY
from mixsheet.inputs.units.spans import CALENDAR
from mixsheet.inputs.units.unit import Stated, stated, unit_of
from mixsheet.inputs.units.vocabulary import Dimension
from mixsheet.inputs.values import CLOCK, Numbers
from mixsheet.messages import Cell, Code

# Words that tell the unit in a name such as "Machine hours". "Day shift" and "Second oven" tell none.
_UNIT_WORD = re.compile(
    r"""
    \b(?:
        hours? | hrs? | horas? | minutes | mins? | minutos | seconds | segundos | days | dias
      | kgs? | tonnes | toneladas | litres | liters | litros | metres | meters | metros | m2 | m3 | kwh
    )\b
    """,
    re.VERBOSE,
)
# After a number or a "per", such a word is no unit of the resource: "Press 200 kg", "Cost per hour".
_ENDS_IN_NUMBER_OR_PER = re.compile(r"(?:\d|per|por|/)\W*$")
# Where the divisor starts in "h/unit" or "h per unit".
_DIVISOR_START = re.compile(r"/|\b(?:per|por)\b")
# Digits and separators alone, such as "200" or "200.50".
_ONLY_DIGITS = re.compile(r"[\d.,]+")


def check_unit_cells(reading: Reading, table: Table, unit_texts: list[str]) -> None:
    """Report a number under Unit. In a CSV file that is an error: an unquoted 1,200 puts its 200 there."""
    for row, unit in enumerate(unit_texts):
        if not _ONLY_DIGITS.fullmatch(unit) or unit_of(unit) or unit == "1":
            continue
        text = _("{text} is no unit, and was not applied. Look for a separator inside the capacity.", text=unit)
        if table.grid.marks.is_text:
            reading.log.error(Code.UNITS, table.cell("unit", row), text)
        else:
            reading.log.warning(Code.UNITS, table.cell("unit", row), text)


def unit_beside_capacity(table: Table, row: int, name: str, unit_text: str) -> Stated:
    """The Unit cell, or else a unit in brackets after the name."""
    if unit_text:
        return stated(unit_text, table.cell("unit", row))
    bracketed = stated(unit_in_name(name), table.cell("name", row))
    # A run rate, as in "Press (units/h)", is about the usage and not the capacity.
    aspects = aspects_of(bracketed.unit, NumberRole.USAGE)
    if aspects.is_run_rate and aspects.resource.name not in CALENDAR:
        return Stated()
    if all(divisor.name in CALENDAR for divisor in bracketed.unit.per):
        return bracketed
    # So is the divisor in "Oven (h per unit)".
    before_divisor = _DIVISOR_START.split(bracketed.unit.text)[0]
    return stated(before_divisor.strip(), bracketed.cell)


def capacity_unit(reading: Reading, table: Table, capacities: Numbers, row: int, beside: Stated) -> Stated:
    """The unit of one resource: that beside its capacity, or in the heading, or in the capacity's own cell."""
    header = _capacity_header(table)
    in_heading = stated(header.unit, header.cell)
    has_capacity = not np.isnan(capacities.values[row])
    if has_capacity and _are_rival_units(beside.unit.amount, in_heading.unit.amount):
        text = _(
            "This says “{unit}”, but the heading in {cell} says “{heading_unit}”. Keep the one that the capacity is "
            "in.",
            unit=beside.unit.text,
            cell=header.cell,
            heading_unit=header.unit,
        )
        reading.log.error(Code.UNITS, beside.cell, text)
    if beside.unit.counted:
        return beside

    shown = capacities.units[capacities.unit_at[row]]
    if shown == CLOCK:
        shown = "h"
    in_cell = stated(shown, table.cell(header, row))
    for given in (in_heading, in_cell):
        if given.unit.counted.dimension not in (None, Dimension.UNKNOWN):
            return given
    return Stated()


def _capacity_header(table: Table) -> Header:
    """A sheet of priced resources may have no Capacity column. A heading that says nothing then stands in for it."""
    if "capacity" in table.known:
        return table.known["capacity"]
    return replace(table.known["name"], text="", meaning=None)


def _are_rival_units(first: Amount, second: Amount) -> bool:
    """Whether the two measure the same thing in different sizes, as hours and minutes do."""
    if not first.measure or first.dimension != second.dimension or first.dimension == Dimension.UNKNOWN:
        return False
    return ratio(first.unscaled, second.unscaled) != 1


def resource_base(reading: Reading, table: Table, row: int, name: str, given: Stated) -> Base:
    """What a resource is counted in: its stated unit, or else one that a word in its name or its heading tells."""
    header = _capacity_header(table)
    worded = None
    if not unit_in_name(name):
        worded = _unit_from_word(name, table.cell("name", row))
    if worded is None:
        bare_heading, _unit = readings(header.text)[-1]
        worded = _unit_from_word(bare_heading, header.cell)

    amount = given.unit.counted
    if not amount:
        return worded or Base(cell=table.cell(header, row))
    if worded and worded.amount.dimension == amount.dimension and ratio(worded.amount, amount.unscaled) != 1:
        text = _(
            "{cell} says “{word}”, but the capacity and any usage without a unit were read in “{unit}”. Make the two "
            "agree.",
            cell=worded.cell,
            word=worded.text,
            unit=given.unit.text,
        )
        reading.log.warning(Code.UNIT_ASSUMED, given.cell, text)
    return Base(amount, unit_label(given), given.cell)


def _unit_from_word(text: str, cell: Cell) -> Base | None:
    """The hours of "Machine hours"; None if no word tells a unit."""
    folded = fold(text)
    found = _UNIT_WORD.search(folded)
    if not found or _ENDS_IN_NUMBER_OR_PER.search(folded[: found.start()]):
        return None
    word = found[0]
    return Base(unit_of(word).amount, word, cell)


def unit_label(given: Stated) -> str:
    """The unit as the report shows it, without the sign that stands for an unnamed currency."""
    return given.unit.text.replace(SOME_CURRENCY, "")
