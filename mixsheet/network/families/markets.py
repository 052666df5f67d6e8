"""Markets: a product's sales, split among buyers who each have a price and limits of their own."""

import numpy as np

from mixsheet.common.arrays import blank_as
from mixsheet.network.activities import Activities, Activity
from mixsheet.network.builder import Builder
from mixsheet.network.constraints import Constraint
from mixsheet.network.limits import LimitKind, Side
from mixsheet.problem.choices import Measure


def add_markets(builder: Builder) -> None:
    """sold = the sum of its markets, and Min sales ≤ sold in a market ≤ Max sales"""
    problem = builder.problem
    markets = problem.markets
    if not len(markets):
        return
    upper = blank_as(markets.max_sales, np.inf)
    if problem.chooses_prices:
        upper = problem.pricing.most_demand[len(problem.products) :]
    in_market = builder.add_activities(
        Activity.SELL_IN_MARKET,
        owner=markets.product,
        row=np.arange(len(markets)),
        lower=blank_as(markets.min_sales, 0.0),
        upper=upper,
        whole=problem.products.whole[markets.product],
        revenue=markets.price_with(problem.products),
        margin=problem.standard.market_margin,
    )
    builder.add_limits(LimitKind.MARKET_MIN_SALES, Side.LOWER, in_market, in_market.lower, given=in_market.lower > 0)
    is_limited = np.isfinite(in_market.upper)
    builder.add_limits(LimitKind.MARKET_MAX_SALES, Side.UPPER, in_market, in_market.upper, given=is_limited)
    builder.add_total(Constraint.MARKET_TOTAL, builder.activities(Activity.SELL), in_market)
    _add_serving(builder, in_market)


def _add_serving(builder: Builder, in_market: Activities) -> None:
    """sold in a market ≤ big-M × served, where a rule counts the markets that are served"""
    is_counted = np.zeros(len(in_market), dtype=bool)
    for rule in builder.problem.rules:
        if rule.measure == Measure.ON_SALE:
            is_counted |= rule.members.markets
    counted = np.flatnonzero(is_counted)
    if len(counted):
        owner = in_market.owner[counted]
        serve = builder.add_activities(Activity.SERVE_MARKET, owner, row=counted, upper=1.0, whole=True)
        builder.add_gates(in_market.index[counted], serve.index)
