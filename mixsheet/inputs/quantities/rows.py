"""What the rows of a column are about, and how they are grouped so that each unit is worked out only once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mixsheet.common.arrays import Ints
from mixsheet.inputs.units.unit import Stated

NO_INDEX = -1


@dataclass(frozen=True, eq=False)
class RowSubjects:
    """What each row of a column is about: a product, a resource or both.

    Each index is an array with an entry for every row, or one number for all of them.
    """

    products: Ints | int = NO_INDEX
    resources: Ints | int = NO_INDEX
    units: Sequence[Stated] = ()  # from a column of units beside the numbers
    unit_at: Ints | int = NO_INDEX  # the index in `units`
    components: Ints | None = None  # only on Components: the products that the amounts are of

    def product(self, row: int) -> int:
        """The index of the row's product, or NO_INDEX."""
        return _index_at(self.products, row)

    def resource(self, row: int) -> int:
        """The index of the row's resource, or NO_INDEX."""
        return _index_at(self.resources, row)

    def unit_beside(self, row: int) -> Stated | None:
        """The unit that a column of units gives this row, if any."""
        index = _index_at(self.unit_at, row)
        if index < 0:
            return None
        return self.units[index]


def _index_at(indexes: Ints | int, row: int) -> int:
    if isinstance(indexes, np.ndarray):
        return int(indexes[row])
    return int(indexes)


def group_by(rows: Ints, keys: Sequence[Ints | int]) -> list[Ints]:
    """The rows in groups that agree in every key, in the order in which the groups first appear.

    Rows 0 to 3 with the one key [7, 5, 7, 5] give [0, 2] and [1, 3]. A key that is a single number holds for all rows.
    """
    if len(rows) == 0:
        return []
    key_columns = [key[rows] for key in keys if isinstance(key, np.ndarray)]
    varying = [column for column in key_columns if column.min() != column.max()]
    if not varying:
        return [rows]

    # Sorting brings each group together. The sort is stable, so a group's rows stay in order.
    order = np.lexsort(varying)
    differs_from_next = np.zeros(len(rows) - 1, dtype=bool)
    for column in varying:
        differs_from_next |= np.diff(column[order]) != 0
    group_starts = np.flatnonzero(differs_from_next) + 1
    groups = np.split(rows[order], group_starts)
    return sorted(groups, key=lambda group: int(group[0]))
