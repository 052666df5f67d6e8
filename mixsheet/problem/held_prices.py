"""A problem with its prices settled: each outlet has one Price, and as Max sales what is demanded at it.

Such a problem has nothing left to choose but quantities. Every plan is priced and audited in one.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Floats, Ints, blank_as
from mixsheet.problem.horizon import Horizon
from mixsheet.problem.price_points import NO_PRICE_POINTS
from mixsheet.problem.pricing import TODAYS_OFFER
from mixsheet.problem.problem import Problem


class Prices(NamedTuple):
    """A plan's choice of prices, by period and outlet."""

    on_line: Floats  # NaN for today's price, and where there is no demand line
    point: Ints  # a row of Price points, or TODAYS_OFFER


def todays_prices(horizon: Horizon) -> Prices:
    """The choice that changes no price."""
    base = horizon.base
    shape = (len(horizon.periods), len(base.products) + len(base.markets))
    return Prices(np.full(shape, np.nan), np.full(shape, TODAYS_OFFER))


def at_todays_prices(horizon: Horizon) -> Horizon:
    """The problem as if no price could be chosen."""
    if not horizon.chooses_prices:
        return horizon
    return replace(
        horizon, base=without_price_choice(horizon.base), periods=tuple(map(without_price_choice, horizon.periods))
    )


def at_prices(horizon: Horizon, prices: Prices | None) -> Horizon:
    """The problem in which these prices hold. None stands for today's."""
    if prices is None or not horizon.chooses_prices:
        return at_todays_prices(horizon)
    periods = tuple(map(_holding, horizon.periods, prices.on_line, prices.point))
    base = without_price_choice(horizon.base)
    if not horizon.has_periods:
        base = replace(base, products=periods[0].products, markets=periods[0].markets)
    return Horizon(base, periods, horizon.names)


def nearest_allowed(horizon: Horizon, prices: Prices | None) -> Prices:
    """These prices, which another problem chose, moved only as far as this one's price limits and orders require."""
    prices = prices or todays_prices(horizon)
    on_line = np.full(prices.on_line.shape, np.nan)
    point = prices.point.copy()
    for period, problem in enumerate(horizon.periods):
        lines = problem.pricing.lines
        orders = problem.orders_by_outlet
        wanted = blank_as(prices.on_line[period, lines.outlet], lines.todays_price)
        on_line[period, lines.outlet] = np.clip(wanted, lines.min_price, lines.price_for(orders[lines.outlet]))
        _meet_orders(problem, orders, point[period])
    return Prices(on_line, point)


def _meet_orders(problem: Problem, orders: Floats, point: Ints) -> None:
    """Where the offer in `point` sells less than is ordered, puts the dearest that sells enough in its place."""
    offers = problem.pricing.offers
    sells_enough = offers.max_sales >= orders[offers.outlet]
    falls_short = (offers.point == point[offers.outlet]) & ~sells_enough
    for outlet in offers.outlet[falls_short].tolist():
        others = np.flatnonzero((offers.outlet == outlet) & sells_enough)
        if len(others):
            point[outlet] = offers.point[others[offers.price[others].argmax()]]


def _holding(problem: Problem, on_line: Floats, point: Ints) -> Problem:
    """One period. Only the outlets whose price is chosen change."""
    products = problem.products
    markets = problem.markets
    price = np.append(products.price, markets.price)
    max_sales = np.append(products.max_sales, markets.max_sales)

    lines = problem.pricing.lines
    price[lines.outlet] = blank_as(on_line[lines.outlet], lines.todays_price)
    max_sales[lines.outlet] = lines.demand_at(price[lines.outlet])

    offers = problem.pricing.offers
    is_taken = offers.point == point[offers.outlet]
    price[offers.outlet[is_taken]] = offers.price[is_taken]
    max_sales[offers.outlet[is_taken]] = np.where(np.isinf(offers.max_sales), np.nan, offers.max_sales)[is_taken]

    count = len(products)
    rise = blank_as(price[:count] - products.price, 0.0)
    margin = products.margin + rise * (1 - products.commission)
    products = replace(products, price=price[:count], margin=margin, max_sales=max_sales[:count])
    markets = replace(markets, price=price[count:], max_sales=max_sales[count:])
    return without_price_choice(replace(problem, products=products, markets=markets))


def without_price_choice(problem: Problem) -> Problem:
    """The problem at its Price and Max sales. No Max sales that is given later can complete a demand line."""
    products = replace(problem.products, elasticity=np.full(len(problem.products), np.nan))
    markets = replace(problem.markets, elasticity=np.full(len(problem.markets), np.nan))
    return replace(problem, products=products, markets=markets, price_points=NO_PRICE_POINTS)
