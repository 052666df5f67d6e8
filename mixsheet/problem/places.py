"""Where each value of a table was typed, so that a limit can be traced to its cell."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

from mixsheet.common.arrays import Ints
from mixsheet.messages import Cell, address


class Override(NamedTuple):
    """A cell of Scenarios or Periods that has changed one column for some entries."""

    key: str
    entries: Ints
    cell: Cell


@dataclass(frozen=True, eq=False)
class Places:
    """The line of each entry and the position of each column."""

    sheet: str | None = None
    lines: tuple[int, ...] = ()
    columns: dict[str, int] = field(default_factory=dict)
    across: bool = False  # the entries run across the sheet, not down it
    changed: tuple[Override, ...] = ()

    def cell(self, key: str, index: int) -> Cell:
        """The cell that last gave this entry its value; that of its name if the column is absent."""
        for override in reversed(self.changed):
            if override.key == key and index in override.entries:
                return override.cell
        line = self.lines[index]
        column = self.columns.get(key, self.columns.get("name", 0))
        if self.across:
            return Cell(self.sheet, address(column, line))
        return Cell(self.sheet, address(line, column))

    def with_change(self, key: str, targets: Ints, cell: Cell) -> Self:
        """These places, with the targets' values of one column now coming from `cell`."""
        return replace(self, changed=(*self.changed, Override(key, targets, cell)))
