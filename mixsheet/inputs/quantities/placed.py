"""A column of numbers in its place on the sheet, and the warnings that point at single cells of it."""

from dataclasses import dataclass

from mixsheet.common.arrays import Ints
from mixsheet.i18n import _
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.text.names import text_of
from mixsheet.inputs.units.unit import Stated, combined, stated
from mixsheet.inputs.units.unstated import Heading
from mixsheet.inputs.values import Numbers
from mixsheet.messages import Cell, Code, Log


@dataclass(frozen=True, eq=False)
class PlacedNumbers:
    """The numbers under one header of a table."""

    numbers: Numbers
    table: Table
    header: Header

    @property
    def heading(self) -> Heading:
        """The header, as messages name it."""
        return Heading(self.header.text, self.header.cell)

    def cell(self, row: int) -> Cell:
        """The address of the row's number."""
        return self.table.cell(self.header, row)

    def own_unit(self, row: int) -> str:
        """The unit that the cell itself shows, apart from its heading; "" if none."""
        return self.numbers.units[self.numbers.unit_at[row]]

    def unit(self, row: int, beside: Stated | None = None) -> Stated:
        """The whole unit of one cell: what it shows itself, then the unit beside it, then its heading's."""
        own = stated(self.own_unit(row), self.cell(row))
        heading = stated(self.header.unit, self.header.cell)
        general = combined(beside or Stated(), heading)
        return combined(own, general)

    def typed_text(self, row: int) -> str:
        """What the cell holds, to quote in a message."""
        return text_of(self.table.values(self.header)[row])


def warn_of_long_times(placed: PlacedNumbers, rows: Ints, log: Log) -> None:
    """Warn of the first time of an hour or more. Excel takes 4:30 for hours and minutes, whatever was meant."""
    long_rows = rows[placed.numbers.values[rows] >= 1]
    if len(long_rows) == 0:
        return
    first = int(long_rows[0])
    text = _(
        "{time} and the times like it were read as hours and minutes, not minutes and seconds.",
        time=placed.typed_text(first),
    )
    log.warning(Code.UNIT_ASSUMED, placed.cell(first), text)


def warn_of_decimal_times(placed: PlacedNumbers, rows: Ints, log: Log) -> None:
    """Warn of the first number with decimals. Under h:mm, the plain number 4.30 may be meant as 4:30."""
    decimal_rows = rows[placed.numbers.values[rows] % 1 != 0]
    if len(decimal_rows) == 0:
        return
    first = int(decimal_rows[0])
    text = _(
        "{number} and the numbers like it were read as decimals. Type a time with a colon, as in 4:30.",
        number=placed.typed_text(first),
    )
    log.warning(Code.UNIT_ASSUMED, placed.cell(first), text)


def without_zero_run_rates(placed: PlacedNumbers, rows: Ints, log: Log) -> Ints:
    """The rows whose run rate has an inverse. The others stay 0, with a warning at the first."""
    is_zero = placed.numbers.values[rows] == 0
    if is_zero.any():
        first = int(rows[is_zero][0])
        text = _(
            "A run rate of 0 was read as not using the resource. Leave the cell blank for that; for a product "
            "that cannot be made, set its Max sales to 0."
        )
        log.warning(Code.UNIT_ASSUMED, placed.cell(first), text)
    return rows[~is_zero]
