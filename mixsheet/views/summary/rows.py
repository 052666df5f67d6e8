"""How Summary keeps its tables to one page: five columns, and the first few rows with the rest summed."""

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.i18n import _, number
from mixsheet.views.document import Display, ReportTable, Values

NAME_WIDTH = 35
COLUMN_WIDTHS = (NAME_WIDTH, 17, 17, 17, 17)
MAX_ROWS = 12


def add_names(table: ReportTable, header: str, names: Values) -> None:
    """The first column, in which a long name wraps rather than widening the page."""
    table.add(header, names, Display.PROSE, width=NAME_WIDTH)


def top_names(names: list[str], rows: int) -> list[str]:
    """At most this many rows. If the names are more, the last row stands for all the rest."""
    if len(names) <= rows:
        return names
    named = rows - 1
    return [*names[:named], _("{count} others", count=number(len(names) - named))]


def top_values(values: Floats, rows: int) -> Floats:
    """The values that go with `top_names`."""
    if len(values) <= rows:
        return values
    named = rows - 1
    return np.append(values[:named], values[named:].sum())
