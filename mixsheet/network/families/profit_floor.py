"""Minimum profit: the one constraint that spans all periods."""

import numpy as np

from mixsheet.network.builder import Builder
from mixsheet.network.constraints import Constraint
from mixsheet.network.limits import LimitKind, Side


def add_profit_floor(builder: Builder) -> None:
    """Σ (margin − stock cost) × level ≥ Minimum profit + fixed costs"""
    minimum = builder.horizon.base.settings.profit_floor
    if minimum is None:
        return
    floor = builder.add_constraints(
        Constraint.PROFIT_FLOOR, owner=np.arange(1), lower=minimum + builder.horizon.fixed_costs
    )
    builder.add_limits(LimitKind.MINIMUM_PROFIT, Side.CONSTRAINT, floor, np.array([minimum], dtype=float))
    # Stock costs go first, so that those of making and selling cancel before a margin is added to them.
    for activities in builder.all_activities.values():
        builder.add_flows(int(floor.index[0]), activities.index, -activities.stock_cost)
    for activities in builder.all_activities.values():
        builder.add_flows(int(floor.index[0]), activities.index, activities.margin)
