"""What each family of constraints is handed, to add its part of the network."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.network.activities import NO_ACTIVITIES, Activities, Activity, StatementLine
from mixsheet.network.constraints import NO_SWITCHES, Constraint, Constraints, Flows, Switches
from mixsheet.network.limits import LimitKind, Limits, Side
from mixsheet.network.network import NONE, Network
from mixsheet.network.revenue_curve import Pieces, Tangents
from mixsheet.problem import Horizon, Problem


def _column(value: Any, count: int, kind: type = float) -> NDArray[Any]:
    """An array as it is, or one value repeated."""
    if isinstance(value, np.ndarray):
        return value
    column: NDArray[Any] = np.empty(count, kind)
    column.fill(value)
    return column


class Builder:
    """Collects the tables, one period after another. Wherever a column is asked for, one value may stand for all."""

    def __init__(self, horizon: Horizon, tangents: Mapping[int, Tangents] | None = None) -> None:
        self.horizon = horizon
        self.tangents = tangents or {}  # of the revenue curves, by period
        self.pieces: dict[int, Pieces] = {}  # what they come to
        self.period = 0
        self.all_activities: dict[tuple[Activity, int], Activities] = {}
        self._constraints: dict[tuple[Constraint, int], Constraints] = {}
        self._limits: dict[tuple[LimitKind, int], Limits] = {}
        self._flows: list[Flows] = []
        self._switches: list[Switches] = []
        self._activity_count = 0
        self._constraint_count = 0

    @property
    def problem(self) -> Problem:
        """The problem of the period being built."""
        return self.horizon.periods[self.period]

    def activities(self, kind: Activity) -> Activities:
        """Those that an earlier family added in this period."""
        return self.all_activities.get((kind, self.period), NO_ACTIVITIES)

    def activities_before(self, kind: Activity) -> Activities:
        """Those of the period before this one."""
        return self.all_activities.get((kind, self.period - 1), NO_ACTIVITIES)

    def constraints(self, kind: Constraint) -> Constraints:
        """Those that an earlier family added in this period."""
        return self._constraints[kind, self.period]

    def by_product(self, table: Activities | Constraints) -> Ints:
        """Each product's index in a table that has at most one entry for it; NONE where it has none."""
        indexes = np.full(len(self.problem.products), NONE)
        indexes[table.owner] = table.index
        return indexes

    def add_activities(
        self,
        kind: Activity,
        owner: Ints,
        *,
        row: Ints | None = None,
        lower: Floats | float = 0.0,
        upper: Floats | float = np.inf,
        whole: Flags | bool = False,
        revenue: Floats | float = 0.0,
        margin: Floats | float = 0.0,
        stock_cost: Floats | float = 0.0,
        line: StatementLine = StatementLine.CONTRIBUTION,
    ) -> Activities:
        """Adds this period's activities of one kind, one for each entry of `owner`."""
        count = len(owner)
        added = Activities(
            kind=kind,
            period=self.period,
            line=line,
            index=np.arange(self._activity_count, self._activity_count + count),
            owner=owner,
            row=owner if row is None else row,
            lower=_column(lower, count),
            upper=_column(upper, count),
            whole=_column(whole, count, bool),
            revenue=_column(revenue, count),
            margin=_column(margin, count),
            stock_cost=_column(stock_cost, count),
        )
        self.all_activities[kind, self.period] = added
        self._activity_count += count
        return added

    def add_constraints(
        self, kind: Constraint, owner: Ints, *, lower: Floats | float = -np.inf, upper: Floats | float = np.inf
    ) -> Constraints:
        """Adds this period's constraints of one kind, one for each entry of `owner`."""
        count = len(owner)
        index = np.arange(self._constraint_count, self._constraint_count + count)
        added = Constraints(kind, self.period, index, owner, _column(lower, count), _column(upper, count))
        self._constraints[kind, self.period] = added
        self._constraint_count += count
        return added

    def add_flows(self, constraint: Ints | int, activity: Ints, amount: Floats | float) -> None:
        """Says that a unit of each activity takes this amount from its constraint."""
        count = len(activity)
        self._flows.append(Flows(_column(constraint, count, np.intp), activity, _column(amount, count)))

    def add_total(self, kind: Constraint, totals: Activities, parts: Activities) -> None:
        """Says that the total of each product that has such parts is their sum."""
        products = np.unique(parts.owner)
        sums = self.add_constraints(kind, products, lower=0.0, upper=0.0)
        self.add_flows(sums.index, totals.index[products], -1.0)
        self.add_flows(self.by_product(sums)[parts.owner], parts.index, 1.0)

    def add_gates(self, activity: Ints, choice: Ints | int, size: Floats | float = np.inf) -> None:
        """level ≤ size × choice"""
        self._add_switches(activity, choice, size, is_floor=False)

    def add_floors(self, activity: Ints, choice: Ints | int, size: Floats) -> None:
        """level ≥ size × choice"""
        self._add_switches(activity, choice, size, is_floor=True)

    def _add_switches(self, activity: Ints, choice: Ints | int, size: Floats | float, is_floor: bool) -> None:
        count = len(activity)
        choices = _column(choice, count, np.intp)
        self._switches.append(Switches(activity, choices, _column(size, count), _column(is_floor, count, bool)))

    def add_limits(
        self, kind: LimitKind, side: Side, table: Activities | Constraints, value: Floats, given: Flags | None = None
    ) -> None:
        """Records that the user typed these bounds of the table: all of them, or those that are `given`."""
        owner = table.row if isinstance(table, Activities) else table.owner
        if given is None:
            limits = Limits(kind, side, self.period, table.kind, table.index, owner, value)
        else:
            limits = Limits(kind, side, self.period, table.kind, table.index[given], owner[given], value[given])
        if len(limits):
            self._limits[kind, self.period] = limits

    def finish(self) -> Network:
        """The network, once every family has had its turn in every period."""
        flows = Flows(
            constraint=np.concatenate([part.constraint for part in self._flows]),
            activity=np.concatenate([part.activity for part in self._flows]),
            amount=np.concatenate([part.amount for part in self._flows]),
        )
        return Network(
            horizon=self.horizon,
            all_activities=self.all_activities,
            all_constraints=self._constraints,
            all_limits=self._limits,
            flows=flows,
            switches=self._all_switches(),
            activity_count=self._activity_count,
            constraint_count=self._constraint_count,
            pieces=self.pieces,
        )

    def _all_switches(self) -> Switches:
        if not self._switches:
            return NO_SWITCHES
        return Switches(
            activity=np.concatenate([part.activity for part in self._switches]),
            choice=np.concatenate([part.choice for part in self._switches]),
            size=np.concatenate([part.size for part in self._switches]),
            is_floor=np.concatenate([part.is_floor for part in self._switches]),
        )
