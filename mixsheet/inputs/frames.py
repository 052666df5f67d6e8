"""A pandas DataFrame as a sheet, so that it is read by the same rules as a workbook."""

from collections.abc import Mapping
from typing import Any

from mixsheet.inputs.cells import Grid, Marks, grid_of
from mixsheet.problem import schema


def frame_grid(sheet: schema.Sheet, frame: Any) -> Grid:
    """The frame's column names and then its rows. Settings may also be a dict or a Series."""
    import pandas as pd  # slow to import, and not needed to read a file

    if sheet is schema.SETTINGS and isinstance(frame, Mapping | pd.Series):
        frame = pd.DataFrame(list(frame.items()), columns=["Setting", "Value"])
    frame = pd.DataFrame(frame)

    # An index that does more than number the rows most likely names them, so it becomes a column.
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        index_names = [name or "" for name in frame.index.names]
        frame = frame.reset_index(names=index_names, allow_duplicates=True)

    def as_cell(value: Any) -> object:
        """A NumPy scalar as Python's own, and what no cell could hold as text."""
        if hasattr(value, "dtype"):
            value = value.item()
        if pd.api.types.is_scalar(value) or value is None:
            return value
        return str(value)

    with_none_for_blanks = frame.astype(object).where(frame.notna(), None)
    rows = [list(frame.columns), *with_none_for_blanks.to_numpy().tolist()]
    return grid_of(sheet.en, [list(map(as_cell, row)) for row in rows], Marks())
