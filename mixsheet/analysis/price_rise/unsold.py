"""Buyers who leave respect no batch size, Min lot or stock that must go. So what they leave may be made and not sold.

Making and selling often share a column. An unsold unit therefore counts in that column, and a column of its own takes
back all that the sale did but draw on the balance.
"""

from dataclasses import replace

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.network.activities import Activity
from mixsheet.network.constraints import Constraint
from mixsheet.network.network import NONE
from mixsheet.solvers.matrix import Matrix
from mixsheet.solvers.model import Model


def with_unsold_units(model: Model, matrix: Matrix, product: int, planned: Floats) -> Matrix:
    """The matrix with a new last column for each period. Sold and unsold together stay within the `planned` sales."""
    network = model.network
    flows = network.flows
    selling = model.sold[:, product]
    matrix = matrix.with_bounds(selling, matrix.lower[selling], np.minimum(matrix.upper[selling], planned))
    # What can always go into stock does, and pays for being held.
    has_endless_stock = model.horizon.stocked[product] and np.isnan(model.horizon.column("max_stock")[:, product]).all()
    most_unsold = np.zeros(len(planned)) if has_endless_stock else planned
    for period in network.periods:
        sell = network.activities(Activity.SELL, period)
        balance = network.constraints(Constraint.BALANCE, period).index[product]
        of_sale = np.flatnonzero(flows.activity == sell.index[product])
        rows = model.layout.row_of[flows.constraint[of_sale]]
        is_taken_back = (flows.constraint[of_sale] != balance) & (rows != NONE) & (flows.amount[of_sale] != 0)
        making = _profit_of_making(model, product, period)
        matrix = replace(
            matrix,
            cost=np.append(matrix.cost, making - matrix.cost[selling[period]]),
            lower=np.append(matrix.lower, 0.0),
            upper=np.append(matrix.upper, most_unsold[period]),
            integer=np.append(matrix.integer, matrix.integer[selling[period]]),
            row=np.append(matrix.row, rows[is_taken_back]),
            column=np.append(matrix.column, np.full(is_taken_back.sum(), matrix.width)),
            value=np.append(matrix.value, -flows.amount[of_sale[is_taken_back]]),
        )
    return matrix


def _profit_of_making(model: Model, product: int, period: int) -> float:
    """The part of the selling column's profit that an unsold unit keeps: none, unless making shares that column."""
    if model.made[period, product] != model.sold[period, product]:
        return 0.0
    make = model.network.activities(Activity.MAKE, period)
    return float(make.margin[product] - make.stock_cost[product])
