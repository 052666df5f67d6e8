"""What becomes of a plan that is kept although the inputs have moved."""

import numpy as np

from mixsheet.common.arrays import Floats, sum_by
from mixsheet.common.tolerances import tight_tolerance, tolerance
from mixsheet.network.activities import Activity
from mixsheet.network.constraints import Constraint
from mixsheet.network.families.capacity import ceilings_with_extra
from mixsheet.network.network import Network
from mixsheet.network.plan import Plan, levels_of, round_down


def kept_plan(network: Network, plan: Plan) -> Plan:
    """Scaled down evenly where it no longer fits a capacity. What the market no longer takes is made and not sold."""
    horizon = network.horizon
    taken = network.taken(levels_of(network, plan))
    made = plan.made.copy()
    sold = plan.sold.copy()
    stock = np.zeros(len(horizon.stocked))
    if plan.uses_stock:
        stock = horizon.periods[0].products.opening_stock

    for period in network.periods:
        make = network.activities(Activity.MAKE, period)
        sell = network.activities(Activity.SELL, period)
        share = _share_that_fits(network, period, taken)
        if share < 1:
            made[period] = round_down(made[period] * share, make.whole)

        at_hand = sum_by(make.owner, made[period], len(stock)) + stock
        can_sell = round_down(np.minimum(at_hand[sell.owner], sell.upper), sell.whole)
        is_too_many = sold[period] > can_sell + tight_tolerance(can_sell)
        sold[period, is_too_many] = can_sell[is_too_many]

        if plan.uses_stock and period < network.periods[-1]:
            left = at_hand - sum_by(sell.owner, sold[period], len(stock))
            stock = np.where(horizon.stocked, left, 0.0)
    return Plan(made, sold, plan.carried, plan.uses_stock)


def _share_that_fits(network: Network, period: int, taken: Floats) -> float:
    """The share of a period's production that the tightest capacity allows, with all its extra; 1 if all of it fits."""
    used = taken[network.constraints(Constraint.CAPACITY, period).index]
    ceiling = ceilings_with_extra(network, period)
    is_over = (used > ceiling + tolerance(ceiling)) & (used > 0)
    if not is_over.any():
        return 1.0
    return max(float((ceiling[is_over] / used[is_over]).min()), 0.0)
