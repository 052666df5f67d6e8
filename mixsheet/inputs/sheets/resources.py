"""The Resources sheet."""

from collections.abc import Callable
from functools import cache

import numpy as np

from mixsheet.common.arrays import Flags, Floats, blank_as
from mixsheet.i18n import _
from mixsheet.inputs.context import Reading, recogniser
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.rows import SumDetection
from mixsheet.inputs.layout.tables import Table, find_header
from mixsheet.inputs.layout.unit_columns import with_unit_column
from mixsheet.inputs.quantities import RowSubjects
from mixsheet.inputs.sheets import later_columns, resource_units
from mixsheet.inputs.text.names import NameIndex, contains, normalise, readings, text_of
from mixsheet.inputs.units.amount import Amount, ratio
from mixsheet.inputs.units.spans import span_in
from mixsheet.inputs.units.unit import Stated, stated, unit_of
from mixsheet.inputs.units.vocabulary import HOUR, Dimension
from mixsheet.inputs.values import Numbers, not_a_percentage
from mixsheet.messages import Code
from mixsheet.problem import Places, Resources, schema
from mixsheet.problem.choices import Direction

SHEET = schema.RESOURCES
NO_RESOURCES = Resources(
    names=(),
    units=(),
    capacity=np.zeros(0),
    multiplier=np.zeros(0),
    direction=(),
    extra_cost=np.zeros(0),
    extra_capacity=np.zeros(0),
    extra_block=np.zeros(0),
    usage_cost=np.zeros(0),
    places=Places(),
)


def read_resources(reading: Reading) -> Resources | None:
    """The resources; None if the sheet is there but its table was not found.

    Their names and units are noted for the other sheets, so this comes before Products.
    """
    if reading.grid(SHEET) is None:
        return NO_RESOURCES
    table = reading.table(SHEET, "name", needs=_needed_keys(reading))
    if table is None:
        return None
    table = later_columns.without_namesakes(reading, table, SHEET)
    table = reading.entries(
        with_unit_column(table), "name", is_known=_is_used_elsewhere(reading), sums=SumDetection.NAME
    )
    names = reading.unique_names(table, "name", SHEET["name"])
    reading.resources = NameIndex(names)

    unit_texts = reading.values.texts(table, "unit")
    reading.values.own_units = {normalise(text) for text in unit_texts}
    resource_units.check_unit_cells(reading, table, unit_texts)
    multiplier = blank_as(reading.quantities.column(table, SHEET["multiplier"]).values, 1.0)
    reading.quantities.converter.multipliers = multiplier.tolist()
    capacity, units = _read_capacity(reading, table, unit_texts, multiplier)

    extra_capacity = _read_extra_amount(reading, table, "extra_capacity", capacity)
    extra_block = _read_extra_amount(reading, table, "extra_block", capacity)
    reading.quantities.converter.blocks = np.where(extra_block > 0, extra_block, np.nan).tolist()
    extra_cost = _read_extra_cost(reading, table)
    usage_cost = reading.quantities.column(table, SHEET["usage_cost"], RowSubjects(resources=np.arange(len(table))))
    reading.other_columns(table.without(later_columns.report_too_new(reading, table, SHEET)), SHEET)
    choices = reading.values.choices(table, SHEET["direction"])
    directions = tuple(Direction(choice or Direction.AT_MOST) for choice in choices)
    _refuse_blank_capacities(reading, table, capacity, usage_cost, directions)
    return Resources(
        names=names,
        units=tuple(text or resource_units.unit_label(unit) for text, unit in zip(unit_texts, units)),
        capacity=_unlimited_as_blank(capacity.values),
        multiplier=multiplier,
        direction=directions,
        extra_cost=extra_cost,
        extra_capacity=_unlimited_as_blank(extra_capacity),
        extra_block=extra_block,
        usage_cost=usage_cost.with_default(SHEET["usage_cost"].default),
        places=table.places(),
    )


def _needed_keys(reading: Reading) -> tuple[str, ...]:
    """The sheet needs a Capacity column, unless it has one for Usage cost."""
    table = find_header(reading.grids[SHEET.key], recogniser(SHEET), "name", nameless=True)
    if table is not None and "usage_cost" in later_columns.without_namesakes(reading, table, SHEET).known:
        return ()
    return ("capacity",)


def _unlimited_as_blank(values: Floats) -> Floats:
    """The word "unlimited" is read as infinity, but Resources holds it as NaN."""
    return np.where(np.isinf(values), np.nan, values)


def _is_used_elsewhere(reading: Reading) -> Callable[[str], bool]:
    """A test for a name that heads a column of Products, or stands on Usage. That is a resource however it looks."""

    # Most workbooks never ask, so the other sheets are searched only on the first call.
    @cache
    def used_names() -> set[str]:
        names: set[str] = set()
        for text in _texts_that_may_name_resources(reading):
            names.update(normalise(name) for name, _unit in readings(text) if name)
        return names

    def is_used(text: str) -> bool:
        return any(normalise(name) in used_names() for name, _unit in readings(text))

    return is_used


def _texts_that_may_name_resources(reading: Reading) -> list[str]:
    """The headings of Products and Routes that had no meaning in the first format, and all the text on Usage."""
    texts = []
    for sheet in (schema.PRODUCTS, schema.ROUTES):
        grid = reading.grid(sheet)
        if grid is None:
            continue
        table = find_header(grid, recogniser(sheet), "name", nameless=True)
        if table is not None:
            texts += [header.text for header in table.others]
            texts += [header.text for key, header in table.known.items() if sheet[key].is_later]
    usage = reading.grid(schema.USAGE)
    if usage is not None:
        distinct_values = set(usage.cells.ravel().tolist())
        texts += [text_of(value) for value in distinct_values if isinstance(value, str)]
    return texts


def _read_capacity(
    reading: Reading, table: Table, unit_texts: list[str], multiplier: Floats
) -> tuple[Numbers, list[Stated]]:
    """Settle what each resource is counted in. Gives the capacities in those units, and the units as stated."""
    names = reading.resources.names
    converter = reading.quantities.converter
    typed = reading.values.numbers(table, SHEET["capacity"])
    rows = range(len(table))
    beside = [resource_units.unit_beside_capacity(table, row, names[row], unit_texts[row]) for row in rows]
    units = [resource_units.capacity_unit(reading, table, typed, row, beside[row]) for row in rows]
    converter.resources = [resource_units.resource_base(reading, table, row, names[row], units[row]) for row in rows]
    for row, name in enumerate(names):
        # "Hours per week" tells a span of time. A name of one word tells none.
        if " " in name:
            converter.spans.notice(span_in(name), name, table.cell("name", row), multiplier[row])

    indexes = np.arange(len(table))
    subjects = RowSubjects(resources=indexes, units=beside, unit_at=indexes)
    capacity = reading.quantities.converted(typed, table, SHEET["capacity"], subjects)
    _refuse_percentages(reading, table, "capacity", capacity, capacity.is_percent)
    return capacity, units


def _refuse_blank_capacities(
    reading: Reading, table: Table, capacity: Numbers, usage_cost: Numbers, directions: tuple[Direction, ...]
) -> None:
    """A resource with a Usage cost may have no Capacity, and then has no limit. But a floor needs a figure."""
    has_price = ~np.isnan(usage_cost.values) | usage_cost.is_refused
    for row in np.flatnonzero(np.isnan(capacity.values) & ~capacity.is_refused).tolist():
        if not has_price[row] or directions[row] != Direction.AT_MOST:
            reading.missing(table, SHEET["capacity"], row)


def _read_extra_amount(reading: Reading, table: Table, key: str, capacity: Numbers) -> Floats:
    """Read Extra capacity or Extra block, in the unit of each resource."""
    amounts = reading.quantities.column(table, SHEET[key], RowSubjects(resources=np.arange(len(table))))
    _refuse_percentages(reading, table, key, amounts, capacity.is_percent)
    return amounts.values


def _refuse_percentages(reading: Reading, table: Table, key: str, amounts: Numbers, capacity_is_percent: Flags) -> None:
    """20% is no number of hours. A percentage is taken only for a resource that is counted in percent."""
    is_nonzero = np.nan_to_num(amounts.values) != 0
    for row in np.flatnonzero(amounts.is_percent & is_nonzero).tolist():
        counted_in = reading.quantities.converter.resources[row].amount
        is_in_percent = capacity_is_percent[row] or counted_in.dimension == Dimension.PERCENT
        if not (is_in_percent and counted_in.may_be_percent):
            reading.log.error(Code.PERCENT, table.cell(key, row), not_a_percentage(SHEET[key]))


def _read_extra_cost(reading: Reading, table: Table) -> Floats:
    """Read the price of a block of extra, or of a unit where there is no block.

    "Custo da hora extra" is for an hour, whatever the resource's unit or block. "Overtime rate" could be for an hour
    or for a block, which matters only where the two differ.
    """
    indexes = np.arange(len(table))
    rows = RowSubjects(resources=indexes)
    header = table.known.get("extra_cost")
    if header is None or unit_of(header.unit).per:
        return reading.quantities.column(table, SHEET["extra_cost"], rows).values

    converter = reading.quantities.converter
    hours_per_unit = np.array([_hours_in(base.amount) for base in converter.resources])
    is_hourly = contains(header.text, "hora")
    if is_hourly:
        # The resources that are counted in time take the one unit in `units`. The others take none (-1).
        unit_at = np.where(np.isnan(hours_per_unit), -1, 0)
        rows = RowSubjects(resources=indexes, units=[stated("/h", header.cell)], unit_at=unit_at)
    costs = reading.quantities.column(table, SHEET["extra_cost"], rows).values

    # The two ways to read the heading differ unless extra is bought an hour at a time.
    hours_per_purchase = hours_per_unit * np.nan_to_num(converter.blocks, nan=1.0)
    is_on_offer = (costs > 0) & ~np.isnan(hours_per_purchase)
    if (hours_per_purchase[is_on_offer] != 1).any():
        if is_hourly:
            _warn_of_assumed_price(reading, header, _("an hour"))
        elif contains(header.text, "rate"):
            _warn_of_assumed_price(reading, header, _("a block, or a unit where there is no block"))
    return costs


def _warn_of_assumed_price(reading: Reading, header: Header, amount: str) -> None:
    text = _(
        "“{heading}” was read as the price of {amount}. To be sure, head it “Extra cost (per hour)”, or just "
        "“Extra cost”.",
        heading=header.text,
        amount=amount,
    )
    reading.log.warning(Code.UNIT_ASSUMED, header.cell, text)


def _hours_in(amount: Amount) -> float:
    """The hours in an amount; NaN if it is no fixed length of time."""
    if amount.dimension != Dimension.TIME:
        return np.nan
    return ratio(amount, Amount(HOUR)) or np.nan
