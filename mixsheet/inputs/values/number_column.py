"""A column of numbers, with what each cell shows beside its number."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints

NO_UNIT = 0  # the index of "" in `Numbers.units`


@dataclass(frozen=True, eq=False)
class Numbers:
    """A column of numbers: NaN where blank or refused, inf where "unlimited"."""

    values: Floats
    is_percent: Flags
    is_refused: Flags  # an error has been logged for the cell
    unit_at: Ints  # for each cell, the index in `units` of the unit that it shows
    units: list[str]  # the first is "", for no unit

    @classmethod
    def blank(cls, count: int) -> "Numbers":
        """A column of so many empty cells."""
        return cls(
            values=np.full(count, np.nan),
            is_percent=np.zeros(count, dtype=bool),
            is_refused=np.zeros(count, dtype=bool),
            unit_at=np.full(count, NO_UNIT, dtype=np.intp),
            units=[""],
        )

    @cached_property
    def has_bare_numbers(self) -> bool:
        """Whether any number but 0 shows no unit."""
        is_bare = self.unit_at == NO_UNIT
        is_nonzero = np.nan_to_num(self.values) != 0
        return bool((is_bare & is_nonzero).any())

    def with_default(self, default: float | None) -> Floats:
        """The values, with the default in place of each blank and each "unlimited"; NaN if there is none."""
        if default is None:
            default = np.nan
        return np.where(np.isfinite(self.values), self.values, default)

    def add_unit(self, unit: str) -> int:
        """The unit's index in `units`, to which it is added if it is new."""
        if unit not in self.units:
            self.units.append(unit)
        return self.units.index(unit)
