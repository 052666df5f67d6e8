"""What Routes, Components and Markets share: each row names a product, and one of its routes, parts or markets."""

from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Floats, Ints
from mixsheet.i18n import _
from mixsheet.inputs.cells import is_filled
from mixsheet.inputs.context import NOT_FOUND, Reading
from mixsheet.inputs.layout.filling import named_from_above
from mixsheet.inputs.layout.rows import SumDetection
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.quantities import RowSubjects
from mixsheet.inputs.text.names import first_spellings
from mixsheet.messages import Code
from mixsheet.problem.schema import DEMAND_LINE_COLUMNS, Column, Sheet
from mixsheet.problem.supply_tables import SEPARATOR


class Pairs(NamedTuple):
    """The rows of Routes or Markets that name a known product and a route or market, each pair once."""

    table: Table
    product: Ints
    labels: tuple[str, ...]  # "Export"
    names: tuple[str, ...]  # "Desk / Export"


def list_entries(reading: Reading, table: Table, label_key: str) -> Table:
    """The list without its totals and notes. Whichever of its two names comes first need be typed only once."""
    leftmost_key = next(key for key in table.known if key in ("name", label_key))
    table = reading.entries(table, "name", is_known=reading.products.has, sums=SumDetection.NAME, label=label_key)
    if label_key != "route":
        _warn_of_route_typed_once(reading, table)
    return named_from_above(table, leftmost_key)


def _warn_of_route_typed_once(reading: Reading, table: Table) -> None:
    """On Components a blank Product is the one above, but a blank Route is every route."""
    if "route" not in table.known:
        return
    has_product = is_filled(table.values(table.known["name"]))
    has_route = is_filled(table.values(table.known["route"]))
    is_doubtful = ~has_product[1:] & ~has_route[1:] & has_route[:-1]
    for above in np.flatnonzero(is_doubtful).tolist():
        text = _(
            "This line has no Route, so it holds for every route of the product above. If it is only for the route "
            "above, type that here. If not, type the product's name."
        )
        reading.log.warning(Code.LEFT_OUT, table.cell("route", above + 1), text)


def read_pairs(reading: Reading, table: Table, label_column: Column) -> Pairs:
    """Read the two columns of names. A row that is refused is left out, so that the checks can go on without it."""
    product = reading.product_indexes(table)
    labels = first_spellings(reading.values.texts(table, label_column.key))
    first_rows: dict[tuple[int, str], int] = {}
    for row, pair in enumerate(zip(product.tolist(), labels)):
        index, label = pair
        if not label:
            reading.missing(table, label_column, row)
        elif pair in first_rows:
            name = reading.products.names[index] + SEPARATOR + label
            reading.duplicate(name, table.cell(label_column.key, row), table.cell(label_column.key, first_rows[pair]))
        elif index != NOT_FOUND:
            first_rows[pair] = row

    rows = np.array(list(first_rows.values()), dtype=np.intp)
    kept_labels = tuple(label for _index, label in first_rows)
    names = tuple(reading.products.names[index] + SEPARATOR + label for index, label in first_rows)
    pairs = Pairs(table.with_rows(rows), product[rows], kept_labels, names)
    _refuse_names_alike(reading, pairs, label_column)
    return pairs


def _refuse_names_alike(reading: Reading, pairs: Pairs, label_column: Column) -> None:
    """The results tell rows apart by name, and "A / B" with "C" has the same one as "A" with "B / C"."""
    if len(set(pairs.names)) == len(pairs.names):
        return
    first_rows: dict[str, int] = {}
    for row, name in enumerate(pairs.names):
        first = first_rows.setdefault(name, row)
        if first != row:
            reading.duplicate(name, pairs.table.cell(label_column.key, row), pairs.table.cell(label_column.key, first))


def number_columns(reading: Reading, pairs: Pairs, sheet: Sheet) -> dict[str, Floats]:
    """The columns of numbers by key, but for a demand line's. A blank, and "unlimited", is the default or NaN."""
    columns = {}
    for column in sheet.columns:
        if column.numeric and column not in DEMAND_LINE_COLUMNS:
            numbers = reading.quantities.column(pairs.table, column, RowSubjects(pairs.product))
            columns[column.key] = numbers.with_default(column.default)
    return columns
