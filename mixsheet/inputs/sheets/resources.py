"""The Resources sheet."""

import re
from collections.abc import Callable
from functools import cache

import numpy as np

from mixsheet.common.arrays import Flags, Floats, blank_as
from mixsheet.i18n import _
from mixsheet.inputs.context import Reading, recogniser, unit_in_name
from mixsheet.inputs.layout.rows import Sums
from mixsheet.inputs.layout.tables import Table, find_header
from mixsheet.inputs.layout.unit_columns import with_unit_column
from mixsheet.inputs.quantities import Rows
from mixsheet.inputs.text.names import NameIndex, contains, fold, normalise, readings, text_of
from mixsheet.inputs.units.aspects import Role, aspects_of
from mixsheet.inputs.units.conversion import Base
from mixsheet.inputs.units.currency import SOME_CURRENCY
from mixsheet.inputs.units.spans import CALENDAR, span_in
from mixsheet.inputs.units.unit import Amount, Stated, ratio, stated, unit_of
from mixsheet.inputs.units.vocabulary import HOUR, Dimension
from mixsheet.inputs.values import CLOCK, Numbers, not_a_percentage
from mixsheet.messages import Cell, Code
from mixsheet.problem import Places, Resources, schema
from mixsheet.problem.choices import Direction

SHEET = schema.RESOURCES
_NONE = np.zeros(0)
NO_RESOURCES = Resources((), (), _NONE, _NONE, (), _NONE, _NONE, _NONE, Places())
# Words that tell the unit in a name such as "Machine hours". "Day shift" and "Second oven" tell none.
_UNIT_WORD = re.compile(
    r"\b(?:hours?|hrs?|horas?|minutes|mins?|minutos|seconds|segundos|days|dias|kgs?|litres|liters|litros|tonnes|"
    r"toneladas|metres|meters|metros|m2|m3|kwh)\b"
)


def read_resources(reading: Reading) -> Resources | None:
    """None if the sheet is there but its table was not found."""
    table = reading.table(SHEET, "name", needs=("capacity",))
    if table is None:
        return None if reading.grid(SHEET) else NO_RESOURCES
    table = reading.entries(with_unit_column(table), "name", is_known=_is_used_elsewhere(reading), sums=Sums.NAME)
    names = reading.unique_names(table, "name", SHEET["name"])
    reading.resources = NameIndex(names)
    quantities = reading.quantities
    converter = quantities.converter
    unit_cells = reading.values.texts(table, "unit")
    reading.values.own_units = set(map(normalise, unit_cells))
    _check_unit_cells(reading, table, unit_cells)
    multiplier = blank_as(quantities.column(table, SHEET["multiplier"]).values, 1.0)
    converter.multipliers = multiplier.tolist()

    typed = reading.values.numbers(table, SHEET["capacity"])
    beside = [_unit_beside(table, row, names[row], unit_cells[row]) for row in range(len(table))]
    units = [_unit(reading, table, typed, row, beside[row]) for row in range(len(table))]
    converter.resources = [_base(reading, unit, names[row], table, row) for row, unit in enumerate(units)]
    for row, name in enumerate(names):
        converter.spans.notice(span_in(name) if " " in name else "", name, table.cell("name", row), multiplier[row])

    each = np.arange(len(table))
    capacity = quantities.converted(typed, table, SHEET["capacity"], Rows(resources=each, units=beside, unit_at=each))
    reading.refuse_blanks(table, SHEET["capacity"], capacity)
    _refuse_percentages(reading, table, "capacity", capacity)
    extra_capacity = _extra(reading, table, "extra_capacity", capacity)
    extra_block = _extra(reading, table, "extra_block", capacity)
    converter.blocks = np.where(extra_block > 0, extra_block, np.nan).tolist()
    extra_cost = _extra_cost(reading, table)
    reading.other_columns(table, SHEET)
    return Resources(
        names=names,
        units=tuple(cell or _shown(unit) for cell, unit in zip(unit_cells, units)),
        capacity=np.where(np.isinf(capacity.values), np.nan, capacity.values),
        multiplier=multiplier,
        direction=tuple(
            Direction(key or Direction.AT_MOST) for key in reading.values.choices(table, SHEET["direction"])
        ),
        extra_cost=extra_cost,
        extra_capacity=np.where(np.isinf(extra_capacity), np.nan, extra_capacity),
        extra_block=extra_block,
        places=table.places(),
    )


def _check_unit_cells(reading: Reading, table: Table, unit_cells: list[str]) -> None:
    """In a CSV file, an unquoted 1,200 puts its 200 under Unit."""
    for row, unit in enumerate(unit_cells):
        if re.fullmatch(r"[\d.,]+", unit) and not unit_of(unit) and unit != "1":
            text = _("{} is no unit, and was not applied. Look for a separator inside the capacity.", unit)
            report = reading.log.error if table.grid.marks.is_text else reading.log.warning
            report(Code.UNITS, table.cell("unit", row), text)


def _extra(reading: Reading, table: Table, key: str, capacity: Numbers) -> Floats:
    read = reading.quantities.column(table, SHEET[key], Rows(resources=np.arange(len(table))))
    _refuse_percentages(reading, table, key, read, is_plain=~capacity.is_percent)
    return read.values


def _refuse_percentages(reading: Reading, table: Table, key: str, read: Numbers, is_plain: Flags | None = None) -> None:
    """20% is no number of hours. `is_plain` marks the resources whose capacity is no percentage."""
    for row in np.flatnonzero(read.is_percent & (np.nan_to_num(read.values) != 0)).tolist():
        amount = reading.quantities.converter.resources[row].amount
        is_beside_plain = is_plain is not None and is_plain[row] and amount.dimension != Dimension.PERCENT
        if is_beside_plain or not amount.may_be_percent:
            reading.log.error(Code.PERCENT, table.cell(key, row), not_a_percentage(SHEET[key]))


def _extra_cost(reading: Reading, table: Table) -> Floats:
    """ "Custo da hora extra" is for an hour, whatever the resource's unit or block. "Overtime rate" may be."""
    each = np.arange(len(table))
    converter = reading.quantities.converter
    header = table.known.get("extra_cost")
    rows = Rows(resources=each)
    if header is None or unit_of(header.unit).per:
        return reading.quantities.column(table, SHEET["extra_cost"], rows).values

    hours_in_unit = np.array([_hours_in(base.amount) for base in converter.resources])
    is_hourly = contains(header.text, "hora")
    if is_hourly:
        rows = Rows(resources=each, units=[stated("/h", header.cell)], unit_at=np.where(np.isnan(hours_in_unit), -1, 0))
    costs = reading.quantities.column(table, SHEET["extra_cost"], rows).values

    hours_bought = hours_in_unit * np.nan_to_num(converter.blocks, nan=1.0)
    would_differ = (np.abs(hours_bought[costs > 0] - 1) > 0).any()
    if would_differ and (is_hourly or contains(header.text, "rate")):
        taken = _("an hour") if is_hourly else _("a block, or a unit where there is no block")
        text = _(
            "“{}” was read as the price of {}. To be sure, head it “Extra cost (per hour)”, or just “Extra cost”.",
            header.text,
            taken,
        )
        reading.log.warning(Code.UNIT_ASSUMED, header.cell, text)
    return costs


def _hours_in(amount: Amount) -> float:
    """NaN for an amount that is no fixed length of time."""
    hours = ratio(amount, Amount(HOUR)) if amount.dimension == Dimension.TIME else None
    return hours or np.nan


def _is_used_elsewhere(reading: Reading) -> Callable[[str], bool]:
    """A name that heads a column of Products, or stands on Usage, is a resource however it looks."""

    @cache
    def used() -> set[str]:
        products = reading.grid(schema.PRODUCTS)
        table = find_header(products, recogniser(schema.PRODUCTS), "name", nameless=True) if products else None
        texts = [header.text for header in table.others] if table is not None else []
        if usage := reading.grid(schema.USAGE):
            texts += [text_of(cell) for cell in set(usage.cells.ravel().tolist()) if isinstance(cell, str)]
        return {normalise(name) for text in texts for name, _unit in readings(text) if name}

    return lambda name: any(normalise(bare) in used() for bare, _unit in readings(name))


def _unit_beside(table: Table, row: int, name: str, unit_cell: str) -> Stated:
    """The Unit cell, or else a unit in brackets after the name. A run rate there is about the usage."""
    if unit_cell:
        return stated(unit_cell, table.cell("unit", row))
    bracketed = stated(unit_in_name(name), table.cell("name", row))
    aspects = aspects_of(bracketed.unit, Role.USAGE)
    return Stated() if aspects.is_run_rate and aspects.resource.name not in CALENDAR else _amount_only(bracketed)


def _amount_only(name: Stated) -> Stated:
    """In "Oven (h per unit)" the divisor is about the usage too."""
    unit = name.unit
    if all(divisor.name in CALENDAR for divisor in unit.per):
        return name
    return stated(re.split(r"/|\b(?:per|por)\b", unit.text)[0].strip(), name.cell)


def _unit(reading: Reading, table: Table, typed: Numbers, row: int, beside: Stated) -> Stated:
    """The unit of one resource: that beside its capacity, or in the heading, or in the capacity's own cell."""
    header = table.known["capacity"]
    headed = stated(header.unit, header.cell)
    shown = typed.units[typed.unit_at[row]]
    own = stated("h" if shown == CLOCK else shown, table.cell(header, row))
    first = beside.unit.amount
    second = headed.unit.amount
    is_one_kind = first.measure and first.dimension == second.dimension != Dimension.UNKNOWN
    if is_one_kind and ratio(first.unscaled, second.unscaled) != 1 and not np.isnan(typed.values[row]):
        text = _(
            "This says “{}”, but the heading in {} says “{}”. Keep the one that the capacity is in.",
            beside.unit.text,
            header.cell,
            header.unit,
        )
        reading.log.error(Code.UNITS, beside.cell, text)
    if beside.unit.counted:
        return beside
    measured = (unit for unit in (headed, own) if unit.unit.counted.dimension not in (None, Dimension.UNKNOWN))
    return next(measured, Stated())


def _base(reading: Reading, unit: Stated, name: str, table: Table, row: int) -> Base:
    """Where no unit is stated, a word such as "hours" in the name or in the heading of Capacity serves."""
    header = table.known["capacity"]
    in_name = None if unit_in_name(name) else _word_for_unit(name, table.cell("name", row))
    worded = in_name or _word_for_unit(readings(header.text)[-1][0], header.cell)
    amount = unit.unit.counted
    if not amount:
        return worded or Base(cell=table.cell(header, row))
    if worded and worded.amount.dimension == amount.dimension and ratio(worded.amount, amount.unscaled) != 1:
        text = _(
            "{} says “{}”, but the capacity and any usage without a unit were read in “{}”. Make the two agree.",
            worded.cell,
            worded.text,
            unit.unit.text,
        )
        reading.log.warning(Code.UNIT_ASSUMED, unit.cell, text)
    return Base(amount, _shown(unit), unit.cell)


def _word_for_unit(text: str, cell: Cell) -> Base | None:
    found = _UNIT_WORD.search(fold(text))
    if not found or re.search(r"(?:\d|per|por|/)\W*$", fold(text)[: found.start()]):
        return None
    return Base(unit_of(found[0]).amount, found[0], cell)


def _shown(unit: Stated) -> str:
    return unit.unit.text.replace(SOME_CURRENCY, "")
