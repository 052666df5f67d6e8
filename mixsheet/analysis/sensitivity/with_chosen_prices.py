"""What slopes cannot tell where prices are chosen.

On a revenue curve every further unit earns a little less. So a shadow price that moves such sales is right for the
first unit and for no stretch after it, though the model's short straight pieces would give it one.
"""

from dataclasses import replace

import numpy as np

from mixsheet.analysis.sensitivity.figures import Range, Sensitivity, ShadowPrices
from mixsheet.analysis.sensitivity.ranges import margins_today, prices_today
from mixsheet.common.arrays import Flags, Floats, Ints, divided
from mixsheet.network.network import NONE
from mixsheet.network.revenue_curve import price_step
from mixsheet.solvers.model import Model

# A range that ends within this share of its start is taken for the length of a piece, and not a true one.
SHORTEST_RANGE = 1e-3
# By how many steps of the price a slope may be off, for each unit sold.
STEPS_OF_DOUBT = 10


def as_prices_allow(sensitivity: Sensitivity, model: Model) -> Sensitivity:
    """The figures from the slopes of this model, with a blank for each that would not be true."""
    horizon = model.horizon
    count = len(horizon.base.products)
    is_chosen = np.array([problem.pricing.is_chosen for problem in horizon.periods])
    floors = horizon.by_period(lambda problem: problem.outlets.min_sales)
    sensitivity = replace(
        sensitivity,
        sales=_without_demand_limits(sensitivity.sales, is_chosen[:, :count], floors[:, :count]),
        markets=_without_demand_limits(sensitivity.markets, is_chosen[:, count:], floors[:, count:]),
        margins=_where_known(sensitivity.margins, horizon.by_period(margins_today), model),
        prices=_where_known(sensitivity.prices, horizon.by_period(prices_today), model),
    )
    if not horizon.has_demand_lines:
        return sensitivity
    # In whole units a piece is a unit long or more, so no length tells a true range from that of a piece.
    shortest = np.inf if sensitivity.estimated else SHORTEST_RANGE
    resources = _without_noise(sensitivity.resources, model, model.capacity_rows)
    return replace(
        sensitivity,
        is_curved=True,
        resources=_without_short_ranges(resources, shortest),
        rules=_without_short_ranges(sensitivity.rules, shortest),
        sales=_without_short_ranges(sensitivity.sales, shortest),
        markets=_without_short_ranges(sensitivity.markets, shortest),
        routes=_without_short_ranges(sensitivity.routes, shortest),
        buying=_without_short_ranges(sensitivity.buying, shortest),
    )


def _without_short_ranges(prices: ShadowPrices, share: float) -> ShadowPrices:
    """The prices with a blank for each end that lies within this share of its limit."""
    shortest = share * np.maximum(np.abs(prices.limit), 1.0)
    is_short_upwards = (np.abs(prices.up_to - prices.limit) < shortest) & (prices.up != 0)
    is_short_downwards = (np.abs(prices.down_to - prices.limit) < shortest) & (prices.down != 0)
    return replace(
        prices,
        up_to=np.where(is_short_upwards, np.nan, prices.up_to),
        down_to=np.where(is_short_downwards, np.nan, prices.down_to),
    )


def _without_noise(prices: ShadowPrices, model: Model, rows: Ints) -> ShadowPrices:
    """The prices of these rows, with 0 for a ceiling that just fits and is worth only a piece's slope."""
    matrix = model.matrix
    periods = model.horizon.periods
    largest_step = max(price_step(periods[period].pricing.lines).max() for period in model.network.pieces)
    largest_entry = np.zeros(matrix.height)
    np.maximum.at(largest_entry, matrix.row, np.abs(matrix.value))
    noise = divided(np.full(matrix.height, STEPS_OF_DOUBT * largest_step), largest_entry, 0.0)
    is_ceiling = (rows != NONE) & np.isinf(matrix.row_lower[rows])
    gains_nothing = is_ceiling & (prices.up > 0) & (prices.up <= noise[rows])
    loses_nothing_yet = is_ceiling & (prices.down > 0) & (prices.down <= noise[rows])
    return replace(
        prices,
        up=np.where(gains_nothing, 0.0, prices.up),
        up_to=np.where(gains_nothing, np.inf, prices.up_to),
        down=np.where(loses_nothing_yet, 0.0, prices.down),
        down_to=np.where(loses_nothing_yet, prices.limit, prices.down_to),
    )


def _without_demand_limits(prices: ShadowPrices, is_chosen: Flags, floors: Floats) -> ShadowPrices:
    """The worth of outlets' sales limits. Max sales is no bound where the price is chosen, but Min sales still is."""
    is_blank = is_chosen & (prices.limit > floors)
    blanked = {name: np.where(is_blank, np.nan, values) for name, values in vars(prices).items() if name != "limit"}
    return replace(prices, **blanked)


def _where_known(ends: Range, today: Floats, model: Model) -> Range:
    """No range for a product whose price is chosen, and no end that is only a piece's length away."""
    horizon = model.horizon
    size = np.fmax(np.abs(today), horizon.column("price"))
    shortest = SHORTEST_RANGE * size * horizon.has_demand_lines
    return Range(*(np.where(horizon.is_repriced | (np.abs(end - today) < shortest), np.nan, end) for end in ends))
