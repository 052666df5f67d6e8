"""A compiled network."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from mixsheet.common.arrays import Floats, sum_by
from mixsheet.network.activities import NO_ACTIVITIES, Activities, Activity
from mixsheet.network.constraints import NO_CONSTRAINTS, Constraint, Constraints, Flows, Switches
from mixsheet.network.limits import LimitKind, Limits
from mixsheet.network.revenue_curve import Pieces
from mixsheet.problem import Horizon

# In an array of indexes: there is no such activity, constraint, column or row.
NONE = -1

OfOnePeriod = TypeVar("OfOnePeriod", Activities, Limits)


@dataclass(eq=False)
class Network:
    """The model of a horizon. Its tables are kept by kind and period, in the order of their indexes."""

    horizon: Horizon
    all_activities: dict[tuple[Activity, int], Activities]
    all_constraints: dict[tuple[Constraint, int], Constraints]
    all_limits: dict[tuple[LimitKind, int], Limits]
    flows: Flows
    switches: Switches
    activity_count: int
    constraint_count: int
    pieces: dict[int, Pieces]  # of the revenue curves, for each period that has demand lines

    @property
    def periods(self) -> range:
        """The number of each period."""
        return range(len(self.horizon.periods))

    @property
    def fixed_costs(self) -> float:
        """The costs that no activity moves, over all periods."""
        return self.horizon.fixed_costs

    def activities(self, kind: Activity, period: int) -> Activities:
        """The activities of this kind in this period, which may be none."""
        return self.all_activities.get((kind, period), NO_ACTIVITIES)

    def activities_in(self, period: int) -> list[Activities]:
        """The activities of every kind in this period."""
        return self._activities_by_period[period]

    def constraints(self, kind: Constraint, period: int) -> Constraints:
        """The constraints of this kind in this period, which may be none."""
        return self.all_constraints.get((kind, period), NO_CONSTRAINTS)

    def limits_in(self, period: int) -> list[Limits]:
        """The limits of every kind in this period, in the order in which the families added them."""
        return self._limits_by_period[period]

    @cached_property
    def _activities_by_period(self) -> list[list[Activities]]:
        return self._by_period(self.all_activities.values())

    @cached_property
    def _limits_by_period(self) -> list[list[Limits]]:
        return self._by_period(self.all_limits.values())

    def _by_period(self, tables: Iterable[OfOnePeriod]) -> list[list[OfOnePeriod]]:
        grouped: list[list[OfOnePeriod]] = [[] for _period in self.periods]
        for table in tables:
            grouped[table.period].append(table)
        return grouped

    def share_flows_with(self, other: "Network") -> None:
        """Keeps one copy of the flows if both have the same. They are most of a network's memory."""
        if self.flows.equals(other.flows):
            self.flows = other.flows

    def taken(self, levels: Floats) -> Floats:
        """What activities at these levels take from each constraint."""
        flows = self.flows
        return sum_by(flows.constraint, flows.amount * levels[flows.activity], self.constraint_count)

    def turnover(self, levels: Floats) -> Floats:
        """What they take and give, all counted as positive: the size by which rounding is judged."""
        flows = self.flows
        return sum_by(flows.constraint, np.abs(flows.amount * levels[flows.activity]), self.constraint_count)
