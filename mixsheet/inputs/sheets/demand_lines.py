"""Elasticity, Min price and Max price, as they are typed on Products and on Markets."""

from functools import partial
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.i18n import _, exact
from mixsheet.inputs.cells import is_filled
from mixsheet.inputs.context import Reading
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.quantities import RowSubjects
from mixsheet.inputs.sheets.borrowed_units import with_unit_of_price
from mixsheet.inputs.sheets.quoted_prices import check_bare_prices
from mixsheet.inputs.text.names import text_of
from mixsheet.inputs.values import Numbers
from mixsheet.messages import Code
from mixsheet.problem import schema
from mixsheet.problem.schema import Sheet

ELASTICITY, MIN_PRICE, MAX_PRICE = schema.DEMAND_LINE_COLUMNS
# An Elasticity of 150% can only be 1.5. Up to this size, the number before the % sign could be the one meant.
MAX_AMBIGUOUS_ELASTICITY = 0.2


class LineColumns(NamedTuple):
    """The three columns, by key."""

    values: dict[str, Floats]
    is_share: dict[str, Flags]  # for each limit: where it is a change from Price, and not an amount


def read_demand_lines(reading: Reading, table: Table, sheet: Sheet, products: Ints) -> LineColumns:
    """`products` is by row. Call it once Price has been converted, since a limit may take its unit."""
    rows = RowSubjects(products)
    columns = LineColumns(values={ELASTICITY.key: _read_elasticity(reading, table, rows)}, is_share={})
    for column in (MIN_PRICE, MAX_PRICE):
        typed = reading.values.numbers(table, column)
        _refuse_added_amounts(reading, table, column.key, typed)
        if (~np.isnan(typed.values) & ~typed.is_percent).any():
            table = with_unit_of_price(reading, table, column.key)
        limit = reading.quantities.converted(typed, table, column, rows)
        is_unconverted = (limit.values == typed.values) & ~typed.is_percent
        amounts = np.where(is_unconverted, limit.values, np.nan)
        limit.values[_check_unit(reading, table, sheet, column.key, amounts, products)] = np.nan
        columns.values[column.key] = limit.values
        columns.is_share[column.key] = limit.is_percent
    return columns


def _check_unit(reading: Reading, table: Table, sheet: Sheet, key: str, amounts: Floats, products: Ints) -> Flags:
    """Set each amount beside the Price of its row, or else beside that on Products. Flags those refused."""
    cell_of = partial(table.cell, key)
    is_refused = check_bare_prices(reading, amounts, sheet, np.arange(len(table)), cell_of)
    if sheet is schema.PRODUCTS:
        return is_refused
    if "price" in table.known:
        amounts = np.where(is_filled(table.values(table.known["price"])), np.nan, amounts)
    return is_refused | check_bare_prices(reading, amounts, schema.PRODUCTS, products, cell_of)


def _read_elasticity(reading: Reading, table: Table, rows: RowSubjects) -> Floats:
    typed = reading.values.numbers(table, ELASTICITY)
    for row in np.flatnonzero(typed.is_percent).tolist():
        refusal = refusal_of_percent_elasticity(typed.values[row])
        if refusal:
            reading.log.error(Code.AMBIGUOUS_NUMBER, table.cell(ELASTICITY.key, row), refusal)
    return reading.quantities.converted(typed, table, ELASTICITY, rows).values


def refusal_of_percent_elasticity(value: float) -> str:
    """Why an Elasticity that shows a % sign cannot be used; "" if it can."""
    size = abs(value)
    if size == 0 or size > MAX_AMBIGUOUS_ELASTICITY:
        return ""
    return _(
        "An Elasticity of {points}% could be {points} or {fraction}. If 1% on the price loses {points}% of the demand, "
        "type {points} with no % sign, and set the cell's format to Number.",
        points=exact(size * 100),
        fraction=exact(size),
    )


def _refuse_added_amounts(reading: Reading, table: Table, key: str, typed: Numbers) -> None:
    """The text "+2" is a change, but it does not say whether in money or in percent."""
    for row in np.flatnonzero((typed.values > 0) & ~typed.is_percent).tolist():
        shown = table.value(table.known[key], row)
        if isinstance(shown, str) and text_of(shown).startswith("+"):
            text = _(
                "“{text}” looks like a change from Price. Type a change with the % sign, or else the whole price.",
                text=text_of(shown),
            )
            reading.log.error(Code.AMBIGUOUS_NUMBER, table.cell(key, row), text)
            typed.values[row] = np.nan
