"""The slopes of an optimum as the shadow prices of capacities, rules and sales limits."""

from dataclasses import replace

import numpy as np

from mixsheet.analysis.sensitivity.figures import ShadowPrices
from mixsheet.analysis.sensitivity.slopes import FALL, FALL_TO, RISE, RISE_TO, Slopes
from mixsheet.common.arrays import Floats, Ints
from mixsheet.common.tolerances import CANCELLATION
from mixsheet.network.activities import Activity
from mixsheet.network.network import NONE
from mixsheet.solvers.model import Model


def of_rows(slopes: Slopes, rows: Ints) -> ShadowPrices:
    """`rows` is by period and limit. A limit that has no row is worth nothing, however far it is raised."""
    matrix = slopes.matrix
    has_row = rows != NONE
    table = np.zeros((*rows.shape, 4))
    table[..., RISE_TO] = np.inf
    table[..., FALL_TO] = np.nan
    table[has_row] = slopes.of_rows(rows[has_row])
    bounds = np.where(np.isinf(matrix.row_upper), matrix.row_lower, matrix.row_upper)
    limit = np.full(rows.shape, np.nan)
    limit[has_row] = bounds[rows[has_row]]
    return _from_slopes(table, limit)


def of_capacities(slopes: Slopes, model: Model) -> ShadowPrices:
    """The shadow prices of the resources. A range stops at 0 for a ceiling that no product gives back to."""
    prices = of_rows(slopes, model.capacity_rows)
    is_only_taken = model.horizon.by_period(
        lambda problem: np.isfinite(problem.resources.upper) & ~problem.is_given_back
    )
    return replace(prices, down_to=np.where(is_only_taken, np.maximum(prices.down_to, 0), prices.down_to))


def of_activities(slopes: Slopes, model: Model, kind: Activity, row_count: int) -> ShadowPrices:
    """The worth of the bound at which each activity of a kind stands, by period and row. NaN where there is none."""
    columns = np.full((len(model.network.periods), row_count), NONE)
    for period in model.network.periods:
        columns[period, model.network.activities(kind, period).row] = model.columns(kind, period)
    exists = columns != NONE
    table = np.full((*columns.shape, 4), np.nan)
    if exists.any():
        table[exists] = slopes.of_columns(columns[exists])
    prices = of_sales(slopes, table, columns)
    return ShadowPrices(**{name: np.where(exists, values, np.nan) for name, values in vars(prices).items()})


def of_sales(slopes: Slopes, table: Floats, columns: Ints) -> ShadowPrices:
    """The worth of the Min or Max sales at which each product stands: its reduced cost. `table` has their slopes."""
    at_min = slopes.at_lower[columns]
    at_max = slopes.at_upper[columns]
    forced = _from_slopes(table, slopes.x[columns])
    # A unit more of Min sales is forced on the plan. A unit more of Max sales is only allowed, so it cannot lose.
    up = np.select([at_min, at_max], [forced.up, np.maximum(forced.up, 0.0)], 0.0)
    down = np.select([at_max, at_min], [forced.down, np.minimum(forced.down, 0.0)], 0.0)
    more_is_never_taken = at_max & ~at_min & (up == 0)
    return ShadowPrices(
        up=up + 0.0,
        down=down,
        up_to=np.where(more_is_never_taken, np.inf, forced.up_to),
        down_to=np.maximum(forced.down_to, 0.0),
        limit=forced.limit,
    )


def _from_slopes(table: Floats, limit: Floats) -> ShadowPrices:
    def snapped(end: Floats) -> Floats:
        """A range that ends at the limit but for rounding ends exactly there."""
        return np.where(np.isclose(end, limit, rtol=CANCELLATION), limit, end)

    # The zeros turn a -0.0 into 0.0.
    return ShadowPrices(
        up=table[..., RISE] + 0.0,
        down=0.0 - table[..., FALL],
        up_to=snapped(table[..., RISE_TO]),
        down_to=snapped(table[..., FALL_TO]),
        limit=limit,
    )
