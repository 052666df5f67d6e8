"""A bare price beside a Price that was converted: the Min price 33 beside "36 per dozen" is not for one piece."""

from collections.abc import Callable

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.i18n import _, exact
from mixsheet.inputs.checks.line_slips import FAR
from mixsheet.inputs.context import Reading
from mixsheet.inputs.quantities.reader import QuotedPrices
from mixsheet.messages import Cell, Code
from mixsheet.problem.schema import Sheet


def check_bare_prices(
    reading: Reading, amounts: Floats, sheet: Sheet, rows: Ints, cell_of: Callable[[int], Cell]
) -> Flags:
    """Tell of each amount that fits its Price better in the unit that Price was typed in. Flags those refused.

    Each amount goes with the Price on that one of `rows` of `sheet`. NaN stands for any that is not to be judged.
    """
    is_refused = np.zeros(len(amounts), dtype=bool)
    grid = reading.grid(sheet)
    if grid is None or not (amounts > 0).any():
        return is_refused
    for quoted in reading.quantities.quoted_prices.get(grid.name, []):
        price_of = dict(zip(quoted.rows.tolist(), quoted.prices.tolist()))
        for at in np.flatnonzero((amounts > 0) & np.isin(rows, quoted.rows)).tolist():
            price = price_of[int(rows[at])]
            if price > 0:
                is_refused[at] = _check(reading, float(amounts[at]), price, quoted, cell_of(at))
    return is_refused


def _check(reading: Reading, amount: float, price: float, quoted: QuotedPrices, cell: Cell) -> bool:
    """Whether the amount is refused, as it is if it can hardly be meant as it stands."""
    as_it_stands = _times_apart(amount, price)
    if _times_apart(quoted.conversion.of(amount), price) >= min(as_it_stands, FAR):
        return False
    text = _(
        "Price was typed “{unit}” and converted to {price}, but this {amount} was not converted. If it is in the same "
        "unit, type “{amount} {unit}”.",
        unit=quoted.unit,
        price=exact(price),
        amount=exact(amount),
    )
    if as_it_stands > FAR:
        reading.log.error(Code.DOUBTFUL_PRICE, cell, text)
        return True
    reading.log.warning(Code.DOUBTFUL_PRICE, cell, text)
    return False


def _times_apart(one: float, other: float) -> float:
    """2 for half as much, and for twice as much."""
    return max(one / other, other / one)
