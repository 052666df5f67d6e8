"""The range: which products are carried, with their fixed costs, minimum lots, launches and drops."""

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.network.activities import Activities, Activity, StatementLine
from mixsheet.network.builder import Builder
from mixsheet.network.constraints import Constraint
from mixsheet.network.limits import LimitKind, Side
from mixsheet.network.network import NONE, Network


def add_range(builder: Builder) -> None:
    """A product that is carried pays its Product fixed cost, and only such a product is made.

    made ≤ big-M × running
    made ≥ Min lot × running

    For most products, running and being carried are one choice.
    """
    horizon = builder.horizon
    chosen = horizon.has_range_choice.nonzero()[0]
    if not len(chosen):
        return
    products = builder.problem.products
    carry = builder.add_activities(
        Activity.CARRY,
        owner=chosen,
        upper=builder.problem.roles.is_made[chosen].astype(float),
        whole=True,
        margin=-products.fixed_cost[chosen],
        line=StatementLine.PRODUCT_FIXED_COSTS,
    )
    make = builder.activities(Activity.MAKE)
    running = _add_running(builder, carry)[make.owner]
    is_gated = running != NONE
    builder.add_gates(make.index[is_gated], running[is_gated])

    # A rule that asks for a product is met only by making some: one batch, or one unit where units are whole.
    smallest_run = np.where(horizon.forced, products.step, 0.0)
    lot = np.maximum(products.min_lot, smallest_run)[make.owner]
    has_lot = lot > 0
    builder.add_floors(make.index[has_lot], running[has_lot], lot[has_lot])
    typed_lot = products.min_lot[make.owner]
    builder.add_limits(LimitKind.MIN_LOT, Side.LOT, make, typed_lot, given=typed_lot > 0)

    _add_launches_and_drops(builder, carry)


def _add_running(builder: Builder, carry: Activities) -> Ints:
    """running ≤ carried. Returns, by product, the choice that says whether it is made.

    A product that may idle in the range owes its lot only when it is made, so that takes a choice of its own.
    """
    choice_of = builder.by_product(carry)
    idlers = np.flatnonzero(builder.horizon.may_idle & (builder.problem.products.min_lot > 0))
    run = builder.add_activities(Activity.RUN, idlers, upper=1.0, whole=True)
    needs_carry = builder.add_constraints(Constraint.RUN_NEEDS_CARRY, idlers, upper=0.0)
    builder.add_flows(needs_carry.index, run.index, 1.0)
    builder.add_flows(needs_carry.index, choice_of[idlers], -1.0)
    choice_of[idlers] = run.index
    return choice_of


def _add_launches_and_drops(builder: Builder, carry: Activities) -> None:
    """carried − launched + dropped = carried in the period before, or today"""
    products = builder.problem.products
    moving = np.flatnonzero(builder.horizon.has_range_cost)
    line = StatementLine.LAUNCH_AND_DROP_COSTS
    launch = builder.add_activities(Activity.LAUNCH, moving, upper=1.0, margin=-products.launch_cost[moving], line=line)
    drop = builder.add_activities(Activity.DROP, moving, upper=1.0, margin=-products.drop_cost[moving], line=line)

    carried_today: Floats | float = 0.0
    if builder.period == 0:
        carried_today = builder.horizon.starts_carried[moving].astype(float)
    change = builder.add_constraints(Constraint.RANGE_CHANGE, moving, lower=carried_today, upper=carried_today)
    builder.add_flows(change.index, builder.by_product(carry)[moving], 1.0)
    builder.add_flows(change.index, launch.index, -1.0)
    builder.add_flows(change.index, drop.index, 1.0)
    if builder.period > 0:
        carried_before = builder.by_product(builder.activities_before(Activity.CARRY))
        builder.add_flows(change.index, carried_before[moving], -1.0)


def settle_range(network: Network, period: int, levels: Floats, carried: Flags, was_carried: Flags) -> None:
    """Sets the choices that go with carrying these products, after those of the period before."""
    carry = network.activities(Activity.CARRY, period)
    if not len(carry):
        return
    launch = network.activities(Activity.LAUNCH, period)
    drop = network.activities(Activity.DROP, period)
    levels[carry.index] = carried[carry.owner]
    levels[launch.index] = (carried & ~was_carried)[launch.owner]
    levels[drop.index] = (was_carried & ~carried)[drop.owner]
