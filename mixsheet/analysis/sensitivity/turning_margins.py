"""A rough margin at which each product turns in or out, for a long range whose ends there was no time to solve for.

With fractions allowed everywhere, each capacity and rule has a price. At those prices, a product's whole market gains

    (margin − what a unit's capacity and rules cost) × Max sales − its own fixed costs

and it turns where that is 0. Among many small products this is close.
"""

import numpy as np

from mixsheet.analysis.sensitivity.figures import Range
from mixsheet.analysis.sensitivity.rivals import PERIOD
from mixsheet.common.arrays import Floats, sum_by
from mixsheet.network.activities import Activity
from mixsheet.problem.choices import Objective
from mixsheet.solvers.optimise import Optimum


def rough_turning_margins(optimum: Optimum, margins: Range) -> Floats | None:
    """By product; NaN where its end is known, or where this says nothing. None if there is no such product."""
    assert optimum.account is not None
    model = optimum.model
    horizon = model.horizon
    relaxed = optimum.solution.relaxed
    seeks_profit = horizon.base.settings.objective == Objective.PROFIT
    if relaxed is None or relaxed.duals is None or horizon.has_periods or not seeks_profit:
        return None
    products = horizon.base.products

    # The links' own duals would hide what a quantity earns, by passing it on to its choice.
    duals = relaxed.duals.copy()
    duals[model.links.row] = 0.0
    reduced_costs = model.matrix.reduced_costs(duals)
    of_choices = np.zeros(len(products))
    for kind in (Activity.CARRY, Activity.LIST):
        owner = model.network.activities(kind, PERIOD).owner
        of_choices += sum_by(owner, reduced_costs[model.columns(kind, PERIOD)], len(products))
    market = np.where(products.highest_sales > 0, products.highest_sales, np.nan)
    gain_per_unit = reduced_costs[model.sold[PERIOD]] + of_choices / market

    sold = optimum.account.sold
    would_enter = (sold == 0) & np.isnan(margins.high[PERIOD]) & (gain_per_unit < 0)
    would_fall = (sold >= market) & np.isnan(margins.low[PERIOD]) & (gain_per_unit > 0)
    is_plain = horizon.is_plain & ~horizon.stocked
    is_plain[horizon.base.steps.product] = False
    is_told = (would_enter | would_fall) & is_plain
    if not is_told.any():
        return None
    return np.where(is_told, horizon.base.standard.margin - gain_per_unit, np.nan)
