"""A user may have kept a Min price or an Elasticity of their own on Products, which must not stop the run.

Where no template shows what they are, they are read only if they plainly make a demand line.
"""

import numpy as np

from mixsheet.common.arrays import Flags
from mixsheet.i18n import _
from mixsheet.inputs.cells import is_filled
from mixsheet.inputs.checks.incomplete_lines import warn_of_figures_beside_points, warn_of_missing_figures
from mixsheet.inputs.context import Reading, recogniser
from mixsheet.inputs.layout.figures import is_number
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.later_sheets import list_table, names_in
from mixsheet.inputs.layout.tables import Table, find_header
from mixsheet.inputs.text.glossary import Glossary
from mixsheet.inputs.text.names import NameIndex, text_of
from mixsheet.messages import Cell
from mixsheet.problem import schema
from mixsheet.problem.price_limits import DEMAND_LINE_FIELDS

_LINE_COLUMNS = Glossary(schema.DEMAND_LINE_COLUMNS)


def own_price_headers(reading: Reading, table: Table) -> list[Header]:
    """The headers of these three columns if they are to be left out; none if they are to be read."""
    headers = [header for header in table.headers if header.key in DEMAND_LINE_FIELDS and table.is_used(header)]
    if not headers or reading.origin.sheet:
        return []
    has_whole_line = np.all(list(_numbers_given(table, headers).values()), axis=0).any()
    if has_whole_line or _is_on_markets(reading) or _is_changed(reading):
        return []
    return headers


def report_own_price_columns(reading: Reading, table: Table, headers: list[Header]) -> None:
    """Say that the columns of `own_price_headers` change nothing, and what they lack."""
    if not headers:
        return
    for header in headers:
        reading.inputs.leave_out(header.cell, header.text, _("Numbers that are not used"))
    header_of = {header.key: header for header in headers}
    given = _numbers_given(table, headers)
    names = [text_of(name) for name in table.values(table.known["name"])]
    has_points = _has_points(reading, names)

    def cell_of(key: str, row: int) -> Cell:
        return table.cell(header_of[key], row)

    def advice(_row: int) -> str:
        return _("If they are only for you, start the heading with “Note:”.")

    warn_of_figures_beside_points(given, has_points, names, cell_of, reading.log)
    warn_of_missing_figures(given, ~has_points, names, cell_of, advice, reading.log)


def _has_points(reading: Reading, names: list[str]) -> Flags:
    """For each of these products, whether Price points lists it."""
    points = list_table(reading.grid(schema.PRICE_POINTS), schema.PRICE_POINTS)
    if points is None:
        return np.zeros(len(names), dtype=bool)
    listed_there = NameIndex(list(dict.fromkeys(names_in(points, schema.PRICE_POINTS, "name"))))
    return np.array([listed_there.has(name) for name in names], dtype=bool)


def _numbers_given(table: Table, headers: list[Header]) -> dict[str, Flags]:
    """For each of the three keys, the rows that have a number under it."""
    given = {key: np.zeros(len(table), dtype=bool) for key in DEMAND_LINE_FIELDS}
    for header in headers:
        values = table.values(header)
        filled = np.flatnonzero(is_filled(values))
        given[str(header.key)][filled] |= np.array([is_number(value) for value in values[filled]], dtype=bool)
    return given


def _is_on_markets(reading: Reading) -> bool:
    """Whether Markets has any of the three, and so may complete a line."""
    table = list_table(reading.grid(schema.MARKETS), schema.MARKETS)
    return table is not None and any(
        table.is_used(table.known[key]) for key in DEMAND_LINE_FIELDS if key in table.known
    )


def _is_changed(reading: Reading) -> bool:
    """Whether any of the three is the Field of a change. A resource of that name is not."""
    for sheet in (schema.SCENARIOS, schema.PERIODS, schema.UNCERTAINTY):
        grid = reading.grid(sheet)
        table = find_header(grid, recogniser(sheet), "field") if grid is not None else None
        if table is None:
            continue
        fields = {text_of(value) for value in table.values(table.known["field"])}
        if any(_LINE_COLUMNS.match(field) and not reading.resource(field) for field in fields):
            return True
    return False
