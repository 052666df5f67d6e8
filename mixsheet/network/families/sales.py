"""Selling: the ways in which a product leaves the firm."""

import numpy as np

from mixsheet.common.arrays import blank_as
from mixsheet.network.activities import Activity
from mixsheet.network.builder import Builder
from mixsheet.network.limits import LimitKind, Side


def add_sales(builder: Builder) -> None:
    """Min sales ≤ sold ≤ Max sales. This is each product's total, which is 0 for a row that is not sold."""
    problem = builder.problem
    products = problem.products
    price = products.price
    margin = problem.standard.margin
    upper = blank_as(products.max_sales, np.inf)
    if problem.chooses_prices:
        upper = problem.pricing.most_demand[: len(products)]
    is_limited = np.isfinite(upper)
    whole = products.whole
    if problem.tiers:
        # A tiered product earns through its steps of volume instead.
        is_tiered = np.isin(np.arange(len(products)), problem.steps.product)
        price = np.where(is_tiered, 0.0, price)
        margin = np.where(is_tiered, 0.0, margin)
    if problem.has_chain:
        # One with markets earns there, and comes in whole units if they do.
        roles = problem.roles
        is_sold_here = roles.is_sold & ~roles.has_markets
        price = np.where(is_sold_here, price, 0.0)
        margin = np.where(is_sold_here, margin, 0.0)
        whole = whole & is_sold_here
        upper = np.where(roles.is_sold, upper, 0.0)
        is_limited &= roles.is_sold
    sell = builder.add_activities(
        Activity.SELL,
        owner=np.arange(len(products)),
        lower=products.min_sales,
        upper=upper,
        whole=whole,
        revenue=price,
        margin=margin,
        stock_cost=-problem.standard.unit_cost,
    )
    builder.add_limits(LimitKind.MIN_SALES, Side.LOWER, sell, sell.lower, given=sell.lower > 0)
    builder.add_limits(LimitKind.MAX_SALES, Side.UPPER, sell, sell.upper, given=is_limited)
