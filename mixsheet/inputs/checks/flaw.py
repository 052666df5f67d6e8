"""What the checks of validity share."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags
from mixsheet.common.tolerances import CANCELLATION, ROUNDING
from mixsheet.i18n import _, exact
from mixsheet.messages import Cell, Code
from mixsheet.problem import Markets, Products, Resources, Routes, schema
from mixsheet.problem.schema import Column

MAX_FLAGGED = 1000  # entries reported by one check; the log shows only the first few anyway

NamedTable = Products | Resources | Routes | Markets


class Flaw(NamedTuple):
    """Something that makes a problem invalid."""

    code: Code
    cells: list[Cell]  # that could be to blame, the likeliest first
    text: str


def flagged(flags: Flags) -> list[int]:
    """The indexes of the entries that are flagged, up to MAX_FLAGGED."""
    return np.flatnonzero(flags)[:MAX_FLAGGED].tolist()


def cells_of(table: NamedTable, index: int, *keys: str) -> list[Cell]:
    """The cells of one entry in these columns."""
    return [table.places.cell(key, index) for key in keys]


def must_be_under_100(column: Column) -> str:
    """The message for a rate that would leave nothing."""
    return _("{column} must be under 100%.", column=column.label)


def negative_values(table: NamedTable, sheet: schema.Sheet) -> Iterator[Flaw]:
    """In every column that must not be negative, except Variable cost on Products, which has a message of its own."""
    for column in sheet.columns:
        if not column.numeric or column.signed or column is schema.PRODUCTS["cost"]:
            continue
        values = getattr(table, column.key)
        for index in flagged(values < -ROUNDING):
            text = comes_to_negative(column, table.names[index], values[index])
            # A change to Margin may be what made it so.
            yield Flaw(Code.NEGATIVE, cells_of(table, index, column.key, "margin"), text)


def comes_to_negative(column: Column, name: str, value: float) -> str:
    """The message for a value that is negative once it has been changed or worked out."""
    return _(
        "The {column} of “{name}” comes to {value}, and cannot be negative.",
        column=column.label,
        name=name,
        value=exact(value),
    )


def crossed_bounds(
    table: Products | Markets, lower_key: str, upper_key: str, exempt: Flags | None = None
) -> Iterator[Flaw]:
    """The entries whose lower bound, in one column, is above their upper bound in another."""
    lower = getattr(table, lower_key)
    upper = getattr(table, upper_key)
    is_crossed = lower > upper * (1 + CANCELLATION)
    if exempt is not None:
        is_crossed &= ~exempt
    for index in flagged(is_crossed):
        text = _(
            "For “{product}”, {lower_column} ({lower}) is above {upper_column} ({upper}). Lower the first or raise the "
            "second.",
            product=table.names[index],
            lower_column=schema.PRODUCTS[lower_key].label,
            lower=exact(lower[index]),
            upper_column=schema.PRODUCTS[upper_key].label,
            upper=exact(upper[index]),
        )
        yield Flaw(Code.MIN_ABOVE_MAX, cells_of(table, index, lower_key, upper_key), text)
