"""The problem in which the new prices hold, and buyers respond to them otherwise than was estimated."""

from dataclasses import replace
from typing import Any

import numpy as np

from mixsheet.analysis.repricing.figures import Response
from mixsheet.analysis.repricing.price_list import PriceList
from mixsheet.common.arrays import Floats, blank_as, sum_by
from mixsheet.common.tolerances import tolerance
from mixsheet.problem import Horizon, Problem

HALF_AGAIN = 1.5
A_THIRD_LESS = 1 / HALF_AGAIN
# What the estimate is multiplied by: where the price rises, and where it is cut.
_FACTORS = {
    Response.MORE_SENSITIVE: (HALF_AGAIN, HALF_AGAIN),
    Response.LESS_SENSITIVE: (A_THIRD_LESS, A_THIRD_LESS),
    Response.WORSE_BOTH_WAYS: (HALF_AGAIN, A_THIRD_LESS),
}


def responses_to_try(prices: PriceList) -> list[Response]:
    """A cut earns more from buyers who are more sensitive, so that test alone would flatter it."""
    is_testable = prices.is_changed & np.isfinite(prices.todays_demand + prices.new_demand)
    if not is_testable.any():
        return []
    responses = [Response.MORE_SENSITIVE]
    if prices.is_cut.any():
        responses.append(Response.LESS_SENSITIVE)
    if prices.is_cut.any() and prices.is_raised.any():
        responses.append(Response.WORSE_BOTH_WAYS)
    return responses


def with_response(typed: Horizon, held: Horizon, response: Response) -> Horizon:
    """The problem that holds the new prices, with the demand that they would then meet. No more than that is sold."""
    periods = (_with_response(*problems, response) for problems in zip(typed.periods, held.periods))
    return replace(held, periods=tuple(periods))


def orders_lost(held: Horizon, with_other_buyers: Horizon) -> float:
    """The units by which Min sales exceed the demand of those buyers."""
    return sum(_orders_beyond_demand(*problems) for problems in zip(held.periods, with_other_buyers.periods))


def _orders_beyond_demand(held: Problem, with_other_buyers: Problem) -> float:
    """An order that stands on Markets is also part of its product's, and counts once."""
    count = len(held.products)
    beyond = np.maximum(held.orders_by_outlet - _most_sold(with_other_buyers), 0.0)
    beyond[beyond <= tolerance(held.orders_by_outlet)] = 0.0
    in_markets = sum_by(held.markets.product, beyond[count:], count)
    return float(np.maximum(beyond[:count], in_markets).sum())


def _with_response(typed: Problem, held: Problem, response: Response) -> Problem:
    demand = np.maximum(_demand_under(typed, held, response), 0.0)
    problem = _with_column(held, "max_sales", np.where(typed.pricing.is_chosen, demand, held.outlets.max_sales))
    return _with_orders_within_demand(problem)


def _demand_under(typed: Problem, held: Problem, response: Response) -> Floats:
    """By outlet. It may be negative, and NaN is no limit."""
    price = held.outlets.price
    on_rise, on_cut = _FACTORS[response]
    factor = np.where(price > typed.outlets.price, on_rise, on_cut)

    # A price point's difference from today's Max sales. Where either is blank there is none to multiply.
    today = typed.outlets.max_sales
    estimated = held.outlets.max_sales
    demand = blank_as(today + factor * (estimated - today), estimated)

    lines = typed.pricing.lines
    lines = replace(lines, elasticity=lines.elasticity * factor[lines.outlet])
    demand[lines.outlet] = lines.demand_at(price[lines.outlet])
    return demand


def _with_orders_within_demand(problem: Problem) -> Problem:
    """Min sales come down to demand. Batches and lots could seldom meet that exactly, so they are then owed nothing."""
    orders = problem.orders_by_outlet
    most = _most_sold(problem)
    is_stepped = problem.products.has_batch_or_lot
    is_short = most < orders - tolerance(orders)
    lowered = np.where(is_short & is_stepped[problem.outlets.product], 0.0, most)
    typed = np.append(problem.products.min_sales, problem.markets.min_sales)
    return _with_column(problem, "min_sales", np.where(most < orders, lowered, typed))


def _most_sold(problem: Problem) -> Floats:
    """By outlet, in whole units where they are asked for. A product with markets sells no more than they take."""
    products = problem.products
    in_markets = problem.demand.market_highest
    in_all_markets = sum_by(problem.markets.product, in_markets, len(products))
    by_product = np.minimum(products.highest_sales, np.where(problem.roles.has_markets, in_all_markets, np.inf))
    return np.append(by_product, in_markets)


def _with_column(problem: Problem, key: str, by_outlet: Floats) -> Problem:
    """The problem with this column of Products and of Markets."""
    count = len(problem.products)
    on_products: dict[str, Any] = {key: by_outlet[:count]}
    on_markets: dict[str, Any] = {key: by_outlet[count:]}
    products = replace(problem.products, **on_products)
    return replace(problem, products=products, markets=replace(problem.markets, **on_markets))
