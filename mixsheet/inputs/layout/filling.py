"""Fills in the cells that a person reads from their neighbours: merged values, and names that are given only once."""

from dataclasses import replace

import numpy as np

from mixsheet.inputs.cells import is_filled
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.tables import Table


def fill_merges_across(table: Table, name_header: Header, used: list[Header]) -> set[int]:
    """Copy a value that is merged over several used columns into each of them, in place.

    A cell that is merged from the column of names over the values is a caption. The rows of those are returned.
    """
    captions: set[int] = set()
    grid = table.grid
    if not grid.marks.merges or not len(table):
        return captions

    first_row = table.rows[0]
    used_columns = {header.column for header in used}
    for rows, columns in grid.merges():
        merged_columns = range(columns.start, columns.stop)
        covered = [column for column in merged_columns[1:] if column in used_columns]
        if rows.start < first_row or not covered:
            continue
        if name_header.column in merged_columns:
            captions.update(range(rows.start - first_row, rows.stop - first_row))
        elif columns.start in used_columns:
            grid.cells[rows, covered] = grid.cells[rows.start, columns.start]
    return captions


def named_from_above(table: Table, key: str) -> Table:
    """The list with each blank name taken from the one above, as a bill of materials or a pivot table is printed.

    Desk  | Shop | 4          Desk  | Shop | 4
          | Saw  | 2    ->    Desk  | Saw  | 2
    Shelf |      |            Shelf | Shop | 1
          | Shop | 1
    """
    header = table.known[key]
    names = table.values(header)
    has_name = is_filled(names)
    if has_name.all():
        return table

    own_row_if_named = np.where(has_name, np.arange(len(table)), 0)
    last_named_row = np.maximum.accumulate(own_row_if_named)
    cells = table.grid.cells.copy()
    cells[table.rows, header.column] = names[last_named_row]

    # A name that stands on a row of its own, above its entries, is no entry.
    value_columns = [other.column for other in table.known.values() if other is not header]
    has_values = is_filled(cells[table.rows][:, value_columns]).any(axis=1)
    next_has_no_name = np.append(~has_name[1:], False)
    is_caption = ~has_values & next_has_no_name
    return replace(table, grid=replace(table.grid, cells=cells), rows=table.rows[~is_caption])
