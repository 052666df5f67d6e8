"""The network's limits as places in the model, which can be lifted one by one."""

from dataclasses import dataclass, replace

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.network.activities import Activity
from mixsheet.network.limits import Limit, LimitKind, Limits, Side, describe
from mixsheet.network.network import NONE, Network
from mixsheet.solvers.big_m import with_ample_gates
from mixsheet.solvers.matrix import Matrix
from mixsheet.solvers.model import Model, model_without_switches


@dataclass(frozen=True, eq=False)
class LiftableLimits:
    """Every typed limit of a model that has no objective. Each array has one entry per limit."""

    model: Model
    tables: list[Limits]
    table: Ints  # which of the tables it is in
    position: Ints  # where in that table
    place: Ints  # its row or its column
    bound: Floats  # what it puts on its column; NaN if it is a row

    def __len__(self) -> int:
        return len(self.place)

    @property
    def matrix(self) -> Matrix:
        """With all the limits in force."""
        return self.model.matrix

    def of_kind(self, *kinds: LimitKind) -> Flags:
        """Which limits are of these kinds."""
        return np.isin(self.table, [at for at, table in enumerate(self.tables) if table.kind in kinds])

    def on_side(self, *sides: Side) -> Flags:
        """Which limits act in these ways."""
        return np.isin(self.table, [at for at, table in enumerate(self.tables) if table.side in sides])

    @property
    def is_row(self) -> Flags:
        """Which limits are the bound of a row, and not of a column."""
        return self.on_side(Side.CONSTRAINT, Side.LOT)

    def only(self, kept: Flags) -> Matrix:
        """The matrix with every other limit lifted."""
        lower = self.matrix.lower.copy()
        upper = self.matrix.upper.copy()
        is_lower = self.on_side(Side.LOWER)
        is_upper = self.on_side(Side.UPPER)
        # Making and selling may share a column, so all its limits are lifted before the kept ones are put back.
        lower[self.place[is_lower]] = 0.0
        upper[self.place[is_upper]] = np.inf
        np.maximum.at(lower, self.place[kept & is_lower], self.bound[kept & is_lower])
        np.minimum.at(upper, self.place[kept & is_upper], self.bound[kept & is_upper])
        lifted_rows = self.place[~kept & self.is_row]
        return replace(self.matrix, lower=lower, upper=upper).with_row_bounds(lifted_rows, -np.inf, np.inf)

    def describe(self, index: int) -> Limit:
        """One limit, with its name and its cell."""
        return describe(self.model.horizon, self.tables[self.table[index]], self.position[index])


def liftable_limits(network: Network) -> LiftableLimits:
    """Builds the model again, with gates whose sizes owe nothing to the limits that are about to be lifted."""
    model = with_ample_gates(model_without_switches(network))
    model = replace(model, matrix=model.matrix.maximising(np.zeros(model.matrix.width)))

    kinds = list(LimitKind)
    tables = sorted(network.all_limits.values(), key=lambda table: (kinds.index(table.kind), table.period))
    table_of: list[int] = []
    position: list[int] = []
    place: list[int] = []
    bound: list[float] = []
    for at, table in enumerate(tables):
        places = _places(model, table)
        # An unlimited capacity has no row.
        present = np.flatnonzero(places != NONE)
        table_of += [at] * len(present)
        position += present.tolist()
        place += places[present].tolist()
        bound += _bounds(network, table)[present].tolist()
    return LiftableLimits(
        model=model,
        tables=tables,
        table=np.array(table_of, np.intp),
        position=np.array(position, np.intp),
        place=np.array(place, np.intp),
        bound=np.array(bound),
    )


def _bounds(network: Network, limits: Limits) -> Floats:
    """The bound that each limit puts on its activity. It is not always the typed value: extra may come in blocks."""
    if not isinstance(limits.target, Activity) or limits.side == Side.LOT:
        return np.full(len(limits), np.nan)
    activities = network.activities(limits.target, limits.period)
    positions = np.searchsorted(activities.index, limits.place)
    if limits.side == Side.LOWER:
        return activities.lower[positions]
    return activities.upper[positions]


def _places(model: Model, limits: Limits) -> Ints:
    """The row or the column of each limit."""
    if limits.side == Side.CONSTRAINT:
        return model.layout.row_of[limits.place]
    columns = model.layout.column_of[limits.place]
    if limits.side != Side.LOT:
        return columns
    links = model.links
    floor_row_of = np.full(model.matrix.width, NONE)
    # A lot is its column's first floor. A set-up may add another.
    floor_row_of[links.quantity[links.is_floor][::-1]] = links.row[links.is_floor][::-1]
    return floor_row_of[columns]
