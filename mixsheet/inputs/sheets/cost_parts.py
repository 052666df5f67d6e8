"""The variable cost in parts: the columns "Cost: NAME" on Products."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags, Floats, flags_at
from mixsheet.common.tolerances import HALF_CENT
from mixsheet.i18n import _, listed
from mixsheet.inputs.cells import Measured, Percent, is_filled
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.column_keys import PART_KEY_PREFIX
from mixsheet.inputs.layout.explained import is_sum_of_others
from mixsheet.inputs.layout.figures import equal, figures_of
from mixsheet.inputs.layout.headers import Header, Meaning
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.quantities import RowSubjects
from mixsheet.inputs.sheets import cost_names
from mixsheet.inputs.text.names import near_miss
from mixsheet.inputs.units.conversion import NO_RESOURCE
from mixsheet.messages import Code
from mixsheet.problem import Problem, schema
from mixsheet.problem.record import CostPart

PART_COLUMN = replace(schema.PRODUCTS["cost"], signed=True)  # a rebate or a credit for scrap is a negative part
MAX_ROUNDING_SHARE = 0.01  # of a total: any more is not put down to its parts having been rounded
MIN_FIGURES_OF_SUBTOTAL = 3  # with fewer distinct figures, a column could be the sum of others by chance
CELLS_SAMPLED = 50  # enough to tell what a column holds
MAX_HEADINGS_LISTED = 20
# A percent sign that follows no number: in "Cost: Waste %", but not in "Cost: Cocoa 70%".
_BARE_PERCENT_SIGN = re.compile(r"(?<![\d ])%|(?<!\d) %")


class SumOfParts(NamedTuple):
    """For each product, what the parts of its cost come to."""

    total: Floats  # NaN where it has no parts
    is_refused: Flags  # whether any of them was refused


def part_headers(table: Table) -> list[Header]:
    """The headers of the parts of the cost, from left to right."""
    return [header for key, header in table.known.items() if key.startswith(PART_KEY_PREFIX)]


def with_parts_settled(reading: Reading, table: Table) -> Table:
    """The table with just the columns that should be added up marked as parts.

    Text, percentages and subtotals under "Cost: …" are the user's own columns. Where no cost or margin is given at all,
    plainly named columns such as Materials count as parts too.
    """
    not_money = [header.column for header in part_headers(table) if not holds_money(table, header)]
    table = table.without_meanings(not_money)
    table = _without_subtotals(table)
    for key in ("cost", "margin"):
        if key in table.known and table.has_numbers(table.known[key]):
            return table
    return _with_plainly_named_parts(reading, table)


def holds_money(table: Table, header: Header) -> bool:
    """Whether a column holds numbers that are not percentages."""
    if not table.has_numbers(header) or _BARE_PERCENT_SIGN.search(header.text):
        return False
    values = table.values(header)
    sample = values[is_filled(values)][:CELLS_SAMPLED]
    return not all(_shows_percent(value) for value in sample)


def _shows_percent(value: object) -> bool:
    if isinstance(value, Measured):
        return "%" in value.unit
    return isinstance(value, Percent) or "%" in str(value)


def _without_subtotals(table: Table) -> Table:
    """A column such as "Cost: Total materials" beside its parts would count them twice."""
    headers = part_headers(table)
    figures = {header.column: figures_of(table.values(header)) for header in headers}
    subtotals = []
    for header in headers:
        others = [column for at, column in figures.items() if at != header.column]
        if cost_names.names_a_total(header.text) or _is_unnamed_subtotal(figures[header.column], others):
            subtotals.append(header.column)
            del figures[header.column]
    return table.without_meanings(subtotals)


def _is_unnamed_subtotal(figures: Floats, others: list[Floats]) -> bool:
    nonzero = figures[np.nan_to_num(figures) != 0]
    distinct = set(nonzero.tolist())
    return len(distinct) >= MIN_FIGURES_OF_SUBTOTAL and is_sum_of_others(figures, others)


def _with_plainly_named_parts(reading: Reading, table: Table) -> Table:
    """Take columns such as Materials and Labour for parts of the cost, with a warning."""
    headers = _plainly_named_parts(table)
    if not headers or "price" not in table.known:
        return table
    meanings: dict[int, Meaning | None] = {}
    for header in headers:
        part = cost_names.split_part_name(header.text)
        meanings[header.column] = Meaning(f"{PART_KEY_PREFIX}{header.column}", unit=part.unit, label=part.name)
    text = _(
        "No Variable cost is given, so these columns were added up as money per unit: {headings}. If that is right, "
        "head each like “Cost: {heading}”.",
        headings=listed([f"“{header.text}”" for header in headers], MAX_HEADINGS_LISTED),
        heading=headers[0].text,
    )
    reading.log.warning(Code.COST_PARTS, headers[0].cell, text)
    return table.with_meanings(meanings)


def _plainly_named_parts(table: Table) -> list[Header]:
    """The unread columns of money that are named like parts of a cost, and are not the sum of other parts."""
    candidates = []
    for header in table.others:
        if header.meaning or not cost_names.plainly_names_a_part(header.text) or not holds_money(table, header):
            continue
        # A slip for "Variable cost" is the whole cost. It is refused later, as a near miss.
        if near_miss(header.text, (PART_COLUMN.en, PART_COLUMN.pt)):
            return []
        candidates.append(header)

    figures = {header.column: figures_of(table.values(header)) for header in candidates + part_headers(table)}
    parts = []
    for header in candidates:
        others = [column for at, column in figures.items() if at != header.column]
        if not is_sum_of_others(figures[header.column], others):
            parts.append(header)
    return parts


def read_parts(reading: Reading, table: Table) -> SumOfParts:
    """Read each part of the cost, record it for the report, and add them up."""
    headers = part_headers(table)
    total = np.full(len(table), np.nan)
    is_refused = np.zeros(len(table), dtype=bool)
    for header in headers:
        assert header.meaning is not None
        column = replace(PART_COLUMN, key=header.meaning.key, en=header.text, pt=header.text)
        rows = RowSubjects(products=np.arange(len(table)))
        part = reading.quantities.column(table, column, rows, header, _("Part of the variable cost"))
        total = np.where(np.isnan(part.values), total, np.nan_to_num(total) + part.values)
        is_refused |= part.is_refused
        _warn_of_doubtful_part(reading, header, part.values)
        reading.inputs.cost_parts.append(CostPart(header.meaning.label, np.nan_to_num(part.values)))

    parts_are_whole_cost = "cost" not in table.known
    if headers and parts_are_whole_cost:
        for row in np.flatnonzero(total < 0).tolist():
            text = _("The parts of this cost add up to less than 0. Type costs without a minus sign.")
            reading.log.error(Code.NEGATIVE, table.cell(headers[0], row), text)
            total[row] = np.nan
            is_refused[row] = True
        _lend_shared_unit(reading, table)
    return SumOfParts(total, is_refused)


def _lend_shared_unit(reading: Reading, table: Table) -> None:
    """Other sheets may give the whole cost in the unit of its parts, but only if all the parts are in it."""
    parts = [reading.quantities.converted_column(key) for key in table.known if key.startswith(PART_KEY_PREFIX)]
    factors = {part.conversion.factor for part in parts if part is not None}
    if None in parts:
        factors.add(1.0)  # a part that was taken as typed
    if len(factors) == 1 and parts[0] is not None:
        reading.quantities.converted_columns["cost", NO_RESOURCE] = parts[0]


def _warn_of_doubtful_part(reading: Reading, header: Header, amounts: Floats) -> None:
    """Warn where the heading suggests that a part should be subtracted, or is no variable cost."""
    if cost_names.names_a_credit(header.text) and (amounts > 0).any():
        text = _(
            "“{heading}” was added to the cost. If it lowers the cost, type its amounts with a minus sign.",
            heading=header.text,
        )
        reading.log.warning(Code.COST_PARTS, header.cell, text)
    if cost_names.names_a_fixed_cost(header.text):
        text = _(
            "“{heading}” was counted as a variable cost. If it does not grow with each unit, it must not steer the "
            "mix: move its total to Fixed costs on Settings.",
            heading=header.text,
        )
        reading.log.warning(Code.FIXED_PER_UNIT, header.cell, text)


def warn_of_parts_counted_twice(reading: Reading, table: Table, problem: Problem) -> None:
    """Warn of a column such as "Cost: Labour" for a product that also pays for Labour as a resource or a component."""
    components = problem.components
    if not len(components) and not problem.resources.usage_cost.any():
        return
    count = len(problem.products)
    for header, part in zip(part_headers(table), reading.inputs.cost_parts):
        is_paid_otherwise = np.zeros(count, dtype=bool)
        resource = reading.resources.find(part.name)
        if resource is not None and problem.resources.usage_cost[resource] > 0:
            by_route = problem.route_usage.of(resource, len(problem.routes)) > 0
            is_paid_otherwise |= (problem.usage_of(resource) > 0) | flags_at(problem.routes.product[by_route], count)
        component = reading.products.find(part.name)
        if component is not None:
            lines = (components.component == component) & (components.amount > 0)
            is_paid_otherwise |= flags_at(components.product[lines], count)
        if (is_paid_otherwise & (part.per_unit > 0)).any():
            text = _(
                "“{heading}” was counted, and so was “{name}” as a resource with a Usage cost or as a component. If "
                "they are the same cost, clear this column for the products that take it.",
                heading=header.text,
                name=part.name,
            )
            reading.log.warning(Code.COST_PARTS, header.cell, text)


def adds_up(total: Floats, sum_of_parts: Floats, part_count: int) -> Flags:
    """Whether the parts make the total, allowing for each of them and the total having been rounded to cents."""
    rounding = np.minimum(HALF_CENT * (part_count + 1), MAX_ROUNDING_SHARE * np.abs(total))
    return equal(total, sum_of_parts, rounding)
