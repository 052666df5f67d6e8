"""The decisions from which everything else in a plan follows."""

from dataclasses import dataclass

import numpy as np

from mixsheet.common.arrays import Flags, Floats
from mixsheet.common.tolerances import CANCELLATION, ROUNDING
from mixsheet.network.activities import Activity
from mixsheet.network.network import Network


@dataclass(frozen=True, eq=False)
class Plan:
    """What is made and sold, one row per period.

    Stock, tiers, extra capacity and the yes/no choices follow from these. So a plan can be priced in the network of
    another scenario, which may have more or fewer of those.
    """

    made: Floats  # by make activity, of which each product has one
    sold: Floats  # by sell activity, likewise
    carried: Flags | None = None  # by product; it matters only for those that may idle
    uses_stock: bool = True
    lost: Floats | None = None  # by product: made, and neither sold nor stocked. Only a kept plan has any.


def without_stock(quantities: Floats) -> Plan:
    """The plan that makes just what it sells, as the current plan and the user's mixes do."""
    return Plan(quantities, quantities, uses_stock=False)


def levels_of(network: Network, plan: Plan) -> Floats:
    """A level for every activity: the plan's for making and selling, and 0 for the rest."""
    levels = np.zeros(network.activity_count)
    for period in network.periods:
        levels[network.activities(Activity.MAKE, period).index] = plan.made[period]
        levels[network.activities(Activity.SELL, period).index] = plan.sold[period]
    return levels


def round_down(quantities: Floats, whole: Flags) -> Floats:
    """Whole units where they are asked for. 2.9999999999 counts as 3."""
    if not whole.any():
        return quantities
    return np.where(whole, np.floor(quantities * (1 + CANCELLATION) + ROUNDING), quantities)
