"""Prices any plan. The optimum, the current plan, each mix and each trial all go through here."""

import numpy as np

from mixsheet.common.arrays import Floats, sum_by
from mixsheet.network.account import Account, PeriodAccount
from mixsheet.network.activities import Activity
from mixsheet.network.constraints import Constraint
from mixsheet.network.families.capacity import settle_extra
from mixsheet.network.families.product_range import settle_range
from mixsheet.network.families.stock import Stock, settle_stock
from mixsheet.network.families.tiers import settle_tiers
from mixsheet.network.network import Network
from mixsheet.network.plan import Plan, levels_of


def evaluate(network: Network, plan: Plan) -> Account:
    """Works out the level of every activity from what the plan makes and sells, period by period."""
    horizon = network.horizon
    levels = levels_of(network, plan)
    taken = network.taken(levels)
    was_carried = horizon.starts_carried
    opening = opening_stock(network, plan)

    periods = []
    for period in network.periods:
        made = _by_product(network, Activity.MAKE, period, plan.made[period])
        sold = _by_product(network, Activity.SELL, period, plan.sold[period])
        settle_tiers(network, period, levels, sold)

        stock = opening
        if plan.uses_stock:
            left = -taken[network.constraints(Constraint.BALANCE, period).index]
            if plan.lost is not None:
                left -= plan.lost[period]
            stock = settle_stock(network, period, levels, left, opening, made)

        carried = made > 0
        if plan.carried is not None:
            carried |= plan.carried[period] & horizon.may_idle
        settle_range(network, period, levels, carried, was_carried)

        used = taken[network.constraints(Constraint.CAPACITY, period).index]
        extra = settle_extra(network, period, levels, used)

        periods.append(
            PeriodAccount(
                network=network,
                period=period,
                levels=levels,
                made=made,
                sold=sold,
                opening=opening.units,
                stock=stock.units,
                stock_changes=stock.value - opening.value,
                carried=carried,
                was_carried=was_carried,
                used=used,
                extra=extra,
            )
        )
        opening = stock
        was_carried = carried
    _open_gates(network, levels)
    return Account(network, plan, levels, tuple(periods))


def opening_stock(network: Network, plan: Plan) -> Stock:
    """What the plan starts with, valued at the first period's variable cost."""
    products = network.horizon.periods[0].products
    if plan.uses_stock:
        return Stock(products.opening_stock, products.making_cost)
    return Stock(np.zeros(len(products)), products.making_cost)


def _by_product(network: Network, kind: Activity, period: int, quantities: Floats) -> Floats:
    """Each product's total over its ways of being made, or of being sold."""
    owner = network.activities(kind, period).owner
    return sum_by(owner, quantities, len(network.horizon.base.products))


def _open_gates(network: Network, levels: Floats) -> None:
    """Turns on each yes/no choice behind whose gate an activity runs. This settles RUN, REACH_TIER and LIST."""
    switches = network.switches
    if len(switches):
        is_passed = ~switches.is_floor & (levels[switches.activity] > 0)
        levels[switches.choice[is_passed]] = 1.0
