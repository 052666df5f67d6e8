"""Made in multiples of: each route, or a product that has none, makes whole batches."""

from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Floats, Ints
from mixsheet.network.activities import Activity
from mixsheet.network.builder import Builder
from mixsheet.network.constraints import Constraint
from mixsheet.network.limits import LimitKind, Side
from mixsheet.network.network import Network
from mixsheet.network.period import Period


class Batched(NamedTuple):
    """The activities that make whole batches, each with its product and the size of a batch."""

    activity: Ints
    product: Ints
    size: Floats


def batched(period: Period) -> Batched:
    """Products without routes first, and then routes."""
    multiple = period.problem.products.multiple
    make = period.activities(Activity.MAKE)
    by_route = period.activities(Activity.MAKE_BY_ROUTE)
    has_no_route = ~np.isin(make.owner, by_route.owner)
    activity = np.append(make.index[has_no_route], by_route.index)
    product = np.append(make.owner[has_no_route], by_route.owner)
    has_size = multiple[product] > 0
    return Batched(activity[has_size], product[has_size], multiple[product[has_size]])


def add_batches(builder: Builder) -> None:
    """made = Made in multiples of × batches"""
    if not (builder.problem.products.multiple > 0).any():
        return
    making = batched(builder)
    batches = builder.add_activities(Activity.BATCH, making.product, whole=True)
    whole_batches = builder.add_constraints(Constraint.WHOLE_BATCHES, making.product, lower=0.0, upper=0.0)
    builder.add_flows(whole_batches.index, making.activity, 1.0)
    builder.add_flows(whole_batches.index, batches.index, -making.size)
    builder.add_limits(LimitKind.MULTIPLE, Side.CONSTRAINT, whole_batches, making.size)


def settle_batches(network: Network, period: int, levels: Floats, taken: Floats) -> None:
    """The nearest whole number of batches. `taken` is what the plan's quantities take from each constraint."""
    batches = network.activities(Activity.BATCH, period)
    if len(batches):
        made = taken[network.constraints(Constraint.WHOLE_BATCHES, period).index]
        levels[batches.index] = np.round(made / network.horizon.periods[period].products.multiple[batches.owner])
