"""Resources: what making takes of each, and the extra capacity that can be bought."""

import numpy as np

from mixsheet.common.arrays import Floats, blank_as
from mixsheet.common.tolerances import tolerance
from mixsheet.network.activities import Activity, StatementLine
from mixsheet.network.builder import Builder
from mixsheet.network.constraints import Constraint, Constraints
from mixsheet.network.limits import LimitKind, Side
from mixsheet.network.network import Network
from mixsheet.problem import Resources


def add_capacities(builder: Builder) -> None:
    """Σ usage × made − extra ≤ capacity; or ≥, or =, by the resource's Direction"""
    resources = builder.problem.resources
    usage = builder.problem.usage
    capacity = builder.add_constraints(
        Constraint.CAPACITY, np.arange(len(resources)), lower=resources.lower, upper=resources.upper
    )
    builder.add_limits(LimitKind.CAPACITY, Side.CONSTRAINT, capacity, resources.available)
    make = builder.activities(Activity.MAKE)
    builder.add_flows(capacity.index[usage.resource], make.index[usage.owner], usage.amount)
    on_routes = builder.problem.route_usage
    if len(on_routes):
        by_route = builder.activities(Activity.MAKE_BY_ROUTE)
        builder.add_flows(capacity.index[on_routes.resource], by_route.index[on_routes.owner], on_routes.amount)
    if len(resources.with_extra):
        _add_extra(builder, capacity)


def _add_extra(builder: Builder, capacity: Constraints) -> None:
    """extra = Extra block × blocks bought ≤ Extra capacity. Without blocks it is bought by the unit."""
    resources = builder.problem.resources
    offered = resources.with_extra
    in_blocks = ~np.isnan(resources.extra_block[offered])
    size = _block_sizes(resources)
    on_offer = resources.max_extra[offered] / size
    buy = builder.add_activities(
        Activity.BUY_EXTRA,
        owner=offered,
        upper=np.where(in_blocks, np.round(on_offer), on_offer),
        whole=in_blocks,
        margin=-resources.extra_cost[offered],
        line=StatementLine.EXTRA_CAPACITY,
    )
    builder.add_flows(capacity.index[offered], buy.index, -size)
    typed = resources.extra_capacity[offered]
    builder.add_limits(LimitKind.EXTRA_CAPACITY, Side.UPPER, buy, typed, given=~np.isnan(typed))


def _block_sizes(resources: Resources) -> Floats:
    """The capacity that one unit of each purchase brings."""
    return blank_as(resources.extra_block[resources.with_extra], 1.0)


def purchases_for(network: Network, period: int, used: Floats) -> Floats:
    """The least level of each purchase that covers this use of the resources, as far as it can be bought."""
    buy = network.activities(Activity.BUY_EXTRA, period)
    ceiling = network.constraints(Constraint.CAPACITY, period).upper[buy.owner]
    needed = used[buy.owner]
    short = np.where(needed - ceiling > tolerance(ceiling), needed - ceiling, 0.0)
    size = _block_sizes(network.horizon.periods[period].resources)
    blocks = np.maximum(np.ceil((short - tolerance(needed)) / size), 0.0)
    # Adding 0.0 turns a -0.0 into 0.0.
    return np.minimum(np.where(buy.whole, blocks, short), buy.upper) + 0.0


def extra_from(network: Network, period: int, purchases: Floats) -> Floats:
    """By resource, the capacity that these levels of the purchases bring."""
    resources = network.horizon.periods[period].resources
    extra = np.zeros(len(resources))
    extra[resources.with_extra] = purchases * _block_sizes(resources)
    return extra


def ceilings_with_extra(network: Network, period: int) -> Floats:
    """By resource, the most that can be used if all that is on offer is bought."""
    ceilings = network.constraints(Constraint.CAPACITY, period).upper
    buy = network.activities(Activity.BUY_EXTRA, period)
    if not len(buy):
        return ceilings
    return ceilings + extra_from(network, period, buy.upper)


def settle_extra(network: Network, period: int, levels: Floats, used: Floats) -> Floats:
    """Buys what this use needs, and returns the extra capacity by resource."""
    buy = network.activities(Activity.BUY_EXTRA, period)
    if not len(buy):
        return np.zeros(len(used))
    levels[buy.index] = purchases_for(network, period, used)
    return extra_from(network, period, levels[buy.index])
