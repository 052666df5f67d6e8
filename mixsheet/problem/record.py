"""How the input was read: what each column was taken for, what was left out, and the parts of the costs."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from mixsheet.messages import Cell


@dataclass(frozen=True)
class ColumnRead:
    """A column or a setting that was used."""

    cell: Cell
    heading: str
    read_as: str
    unit: str = ""
    conversion: str = ""


@dataclass(frozen=True)
class LeftOut:
    """A sheet, column, row or setting that was not used."""

    cell: Cell
    what: str
    reason: str


@dataclass(frozen=True, eq=False)
class CostPart:
    """A named part of the variable cost: the amount for one unit of each product."""

    name: str
    per_unit: NDArray[np.float64]


@dataclass(frozen=True)
class FixedCostPart:
    name: str
    amount: float


@dataclass(eq=False)
class Inputs:
    """The reader fills this in as it goes."""

    read: list[ColumnRead] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)
    cost_parts: list[CostPart] = field(default_factory=list)
    fixed_cost_parts: list[FixedCostPart] = field(default_factory=list)

    def leave_out(self, cell: Cell, what: str, reason: str) -> None:
        self.left_out.append(LeftOut(cell, what[:80], reason))

    def to_dict(self) -> dict[str, list[dict[str, str | None]]]:
        def record(line: ColumnRead | LeftOut) -> dict[str, str | None]:
            return {"sheet": line.cell.sheet, **vars(line), "cell": line.cell.address}

        return {"read": [record(line) for line in self.read], "left_out": [record(line) for line in self.left_out]}

    def put_in_order(self, sheets: list[str]) -> None:
        """Sheet by sheet, and as they stand on each."""

        def place(line: ColumnRead | LeftOut) -> tuple[int, int, int, str]:
            sheet, address = line.cell
            letters = (address or "").rstrip("0123456789")
            row = int((address or "0").removeprefix(letters))
            return sheets.index(sheet) if sheet in sheets else len(sheets), row, len(letters), letters

        self.read.sort(key=place)
        self.left_out.sort(key=place)
