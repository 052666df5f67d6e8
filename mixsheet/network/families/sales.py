"""Selling: the ways in which a product leaves the firm."""

import numpy as np

from mixsheet.common.arrays import blank_as
from mixsheet.network.activities import Activity
from mixsheet.network.builder import Builder
from mixsheet.network.limits import LimitKind, Side


def add_sales(builder: Builder) -> None:
    """Min sales ≤ sold ≤ Max sales. Each product has one way to be sold."""
    problem = builder.problem
    products = problem.products
    price = products.price
    margin = products.margin
    if problem.tiers:
        # A tiered product earns through its steps of volume instead.
        is_tiered = np.isin(np.arange(len(products)), problem.steps.product)
        price = np.where(is_tiered, 0.0, price)
        margin = np.where(is_tiered, 0.0, margin)

    sell = builder.add_activities(
        Activity.SELL,
        owner=np.arange(len(products)),
        lower=products.min_sales,
        upper=blank_as(products.max_sales, np.inf),
        whole=products.whole,
        revenue=price,
        margin=margin,
        stock_cost=-products.making_cost,
    )
    builder.add_limits(LimitKind.MIN_SALES, Side.LOWER, sell, sell.lower, given=sell.lower > 0)
    builder.add_limits(LimitKind.MAX_SALES, Side.UPPER, sell, sell.upper, given=np.isfinite(sell.upper))
