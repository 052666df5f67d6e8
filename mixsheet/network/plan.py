"""The decisions from which everything else in a plan follows."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags, Floats
from mixsheet.common.tolerances import CANCELLATION, ROUNDING
from mixsheet.network.activities import Activity
from mixsheet.network.network import Network
from mixsheet.problem.held_prices import Prices

# The activity behind each field of a Chain.
CHAIN_KINDS = (Activity.MAKE_BY_ROUTE, Activity.SELL_IN_MARKET, Activity.BUY, Activity.WASTE)


class Chain(NamedTuple):
    """How a plan comes by its units and where they go, one row per period."""

    by_route: Floats
    by_market: Floats
    bought: Floats  # by product
    waste: Floats  # by product


@dataclass(frozen=True, eq=False)
class Plan:
    """What is made, bought and sold, one row per period.

    Stock, tiers, extra capacity and the yes/no choices follow from these. So a plan can be priced in the network of
    another scenario, which may have more or fewer of those.
    """

    made: Floats  # by product
    sold: Floats  # by product
    carried: Flags | None = None  # by product; it matters only for those that may idle
    uses_stock: bool = True
    lost: Floats | None = None  # by product: made, and neither sold nor stocked. Only a kept plan has any.
    chain: Chain | None = None  # None where there are no routes, components, markets or buy-ins
    prices: Prices | None = None  # None for today's

    @property
    def quantities(self) -> Floats:
        """All of them in one array, to compare two plans of one problem by."""
        return np.concatenate([self.made, self.sold, *(self.chain or ())], axis=None)


def without_stock(quantities: Floats) -> Plan:
    """The plan that makes just what it sells. With a chain, `solvers.sourcing` finds the supply instead."""
    return Plan(quantities, quantities, uses_stock=False)


def levels_of(network: Network, plan: Plan) -> Floats:
    """A level for every activity: the plan's for its quantities, and 0 for the rest."""
    levels = np.zeros(network.activity_count)
    for period in network.periods:
        levels[network.activities(Activity.MAKE, period).index] = plan.made[period]
        levels[network.activities(Activity.SELL, period).index] = plan.sold[period]
        for kind, quantities in zip(CHAIN_KINDS, plan.chain or ()):
            activities = network.activities(kind, period)
            levels[activities.index] = quantities[period, activities.row]
    return levels


def chain_of(network: Network, levels: Floats) -> Chain | None:
    """The part of a plan that these levels of the activities have beyond making and selling."""
    horizon = network.horizon
    if not horizon.has_chain:
        return None
    base = horizon.base
    widths = (len(base.routes), len(base.markets), len(base.products), len(base.products))
    chain = Chain(*(np.zeros((len(network.periods), width)) for width in widths))
    for period in network.periods:
        for kind, quantities in zip(CHAIN_KINDS, chain):
            activities = network.activities(kind, period)
            quantities[period, activities.row] = levels[activities.index]
    return chain


def round_down(quantities: Floats, whole: Flags) -> Floats:
    """Whole units where they are asked for. 2.9999999999 counts as 3."""
    if not whole.any():
        return quantities
    return np.where(whole, np.floor(quantities * (1 + CANCELLATION) + ROUNDING), quantities)
