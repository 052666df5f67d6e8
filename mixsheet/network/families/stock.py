"""Each product's balance, which joins what is made to what is sold, and one period to the next."""

import numpy as np

from mixsheet.common.arrays import Floats, Ints, blank_as
from mixsheet.common.tolerances import tight_tolerance
from mixsheet.network.activities import Activities, Activity, StatementLine
from mixsheet.network.builder import Builder
from mixsheet.network.constraints import Constraint
from mixsheet.network.limits import LimitKind, Side
from mixsheet.network.network import Network


def add_stock(builder: Builder) -> None:
    """opening stock + made = sold + closing stock

    Selling and holding take from the balance, and making gives to it. The first period's opening stock is the
    balance's bound. A later period's is what the one before it held.
    """
    products = builder.problem.products
    opening: Floats | float = 0.0
    if builder.period == 0:
        opening = products.opening_stock
    balance = builder.add_constraints(Constraint.BALANCE, np.arange(len(products)), lower=opening, upper=opening)

    def take(activities: Activities, amount: float) -> None:
        if len(activities):
            builder.add_flows(balance.index[activities.owner], activities.index, amount)

    stocked = builder.horizon.stocked.nonzero()[0]
    if len(stocked):
        take(_add_holding(builder, stocked), 1.0)
    take(builder.activities(Activity.SELL), 1.0)
    take(builder.activities(Activity.MAKE), -1.0)
    take(builder.activities_before(Activity.HOLD), -1.0)


def _add_holding(builder: Builder, stocked: Ints) -> Activities:
    """closing stock ≤ Max stock, and in the last period closing stock ≥ Closing stock"""
    products = builder.problem.products
    required: Floats | float = 0.0
    if builder.period == len(builder.horizon.periods) - 1:
        required = products.closing_stock[stocked]
    hold = builder.add_activities(
        Activity.HOLD,
        owner=stocked,
        lower=required,
        upper=blank_as(products.max_stock[stocked], np.inf),
        margin=-products.holding_cost[stocked],
        line=StatementLine.HOLDING_COST,
    )
    builder.add_limits(LimitKind.MAX_STOCK, Side.UPPER, hold, hold.upper, given=np.isfinite(hold.upper))
    builder.add_limits(LimitKind.CLOSING_STOCK, Side.LOWER, hold, hold.lower, given=hold.lower > 0)
    return hold


def settle_stock(network: Network, period: int, levels: Floats, taken: Floats, opening: Floats, made: Floats) -> Floats:
    """Holds what is left on each balance, and returns that by product.

    `taken` is what making and selling alone take from each constraint. A plan that is kept in a worse market can
    leave units of any product, stocked or not.
    """
    closing = opening - taken[network.constraints(Constraint.BALANCE, period).index]
    if closing.any():
        is_rounding = np.abs(closing) <= tight_tolerance(opening + made)
        closing[is_rounding] = 0.0
        hold = network.activities(Activity.HOLD, period)
        levels[hold.index] = closing[hold.owner]
    return closing
