"""Each product's balance, which joins what is made to what is sold, and one period to the next."""

from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Floats, Ints, blank_as
from mixsheet.common.tolerances import tight_tolerance
from mixsheet.network.activities import Activities, Activity, StatementLine
from mixsheet.network.builder import Builder
from mixsheet.network.constraints import Constraint, Constraints
from mixsheet.network.limits import LimitKind, Side
from mixsheet.network.network import Network
from mixsheet.network.period import makers


def add_stock(builder: Builder) -> None:
    """opening stock + made + bought + given off = sold + used + closing stock + waste

    What stands on the right takes from the balance, and the rest gives to it. The first period's opening stock is the
    balance's bound. A later period's is what the one before it held.
    """
    products = builder.problem.products
    opening = builder.problem.arrivals
    if builder.period == 0:
        opening = opening + products.opening_stock
    balance = builder.add_constraints(Constraint.BALANCE, np.arange(len(products)), lower=opening, upper=opening)

    def take(activities: Activities, amount: float) -> None:
        if len(activities):
            builder.add_flows(balance.index[activities.owner], activities.index, amount)

    stocked = builder.horizon.stocked.nonzero()[0]
    if len(stocked):
        take(_add_holding(builder, stocked), 1.0)
    take(builder.activities_before(Activity.HOLD), -1.0)
    if builder.problem.has_chain:
        _add_chain_flows(builder, balance)
    else:
        take(builder.activities(Activity.SELL), 1.0)
        take(builder.activities(Activity.MAKE), -1.0)


def _add_chain_flows(builder: Builder, balance: Constraints) -> None:
    """Only a way in or out that a row really has flows into its balance."""
    roles = builder.problem.roles
    components = builder.problem.components
    sell = builder.activities(Activity.SELL)
    make = builder.activities(Activity.MAKE)
    buy = builder.activities(Activity.BUY)
    waste = builder.add_activities(Activity.WASTE, np.flatnonzero(roles.may_waste))
    builder.add_flows(balance.index[roles.is_sold], sell.index[roles.is_sold], 1.0)
    builder.add_flows(balance.index[roles.is_made], make.index[roles.is_made], -1.0)
    builder.add_flows(balance.index[buy.owner], buy.index, -1.0)
    builder.add_flows(balance.index[waste.owner], waste.index, 1.0)
    builder.add_flows(balance.index[components.component], makers(builder), components.amount)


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


class Stock(NamedTuple):
    """By product: the units held, and what one of them cost on average."""

    units: Floats
    unit_cost: Floats

    @property
    def value(self) -> Floats:
        """By product, at variable cost."""
        return self.units * self.unit_cost


def settle_stock(network: Network, period: int, levels: Floats, left: Floats, opening: Stock, came_in: Floats) -> Stock:
    """Holds what is on each balance at the end of the period. `left` is what the period added to it.

    Stock is valued at its weighted average cost. So a unit made cheaply in May is still cheap when it is sold in June.
    """
    units = opening.units + left
    cost = network.horizon.periods[period].standard.unit_cost
    if not units.any():
        return Stock(units, cost)
    at_hand = opening.units + came_in
    units[np.abs(units) <= tight_tolerance(at_hand)] = 0.0
    hold = network.activities(Activity.HOLD, period)
    levels[hold.index] = units[hold.owner]
    old_share = np.divide(opening.units, at_hand, out=np.zeros(len(units)), where=at_hand > 0)
    return Stock(units, cost + (opening.unit_cost - cost) * old_share)
