"""What a rule or the objective counts: units, revenue, contribution, or the products carried or on sale."""

import numpy as np

from mixsheet.common.arrays import Floats, blank_as
from mixsheet.network.activities import Activities, Activity
from mixsheet.problem.choices import Measure

# Contribution here is the margin on what is sold. The cost of what is made for stock is no part of it.
COUNTED_IN = {
    Measure.UNITS: (Activity.SELL,),
    Measure.REVENUE: (Activity.SELL, Activity.SELL_IN_TIER),
    Measure.CONTRIBUTION: (Activity.SELL, Activity.SELL_IN_TIER),
    Measure.PRODUCTS: (Activity.CARRY,),
    Measure.ON_SALE: (Activity.LIST,),
}


def rates(activities: Activities, measure: Measure) -> Floats:
    """What one unit of each activity adds to a measure in which its kind is counted."""
    if measure == Measure.REVENUE:
        return blank_as(activities.revenue, 0.0)
    if measure == Measure.CONTRIBUTION:
        return activities.margin
    return np.ones(len(activities))
