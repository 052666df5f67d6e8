"""The problem in which the new prices hold, and buyers respond to them otherwise than was estimated."""

from dataclasses import replace

import numpy as np

from mixsheet.analysis.repricing.figures import Response
from mixsheet.analysis.repricing.price_list import PriceList
from mixsheet.common.arrays import Floats, blank_as, divided, sum_by
from mixsheet.common.tolerances import ROUNDING
from mixsheet.network.account import Account
from mixsheet.network.period_account import PeriodAccount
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
    responses = []
    if prices.is_changed.any():
        responses.append(Response.MORE_SENSITIVE)
    if prices.is_cut.any():
        responses.append(Response.LESS_SENSITIVE)
    if prices.is_cut.any() and prices.is_raised.any():
        responses.append(Response.WORSE_BOTH_WAYS)
    return responses


def with_response(typed: Horizon, account: Account, response: Response) -> Horizon:
    """The account's own problem, with the demand that its prices would then meet."""
    periods = (_with_response(problem, period, response) for problem, period in zip(typed.periods, account.periods))
    return replace(account.horizon, periods=tuple(periods))


def _with_response(typed: Problem, account: PeriodAccount, response: Response) -> Problem:
    held = account.problem
    demand = np.maximum(_demand_under(typed, held, response), _orders(held))
    max_sales = np.where(typed.pricing.is_chosen, demand, held.outlets.max_sales)
    count = len(held.products)
    held = replace(
        held,
        products=replace(held.products, max_sales=max_sales[:count]),
        markets=replace(held.markets, max_sales=max_sales[count:]),
    )
    return _with_room_for_total_orders(held, account)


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


def _orders(problem: Problem) -> Floats:
    """By outlet, in whole units where they are asked for."""
    return np.append(problem.products.lowest_sales, problem.demand.market_lowest)


def _with_room_for_total_orders(problem: Problem, account: PeriodAccount) -> Problem:
    """Where a product's markets no longer take its Min sales, each takes at least the plan's share of those."""
    markets = problem.markets
    orders = problem.products.lowest_sales
    falls_short = sum_by(markets.product, problem.demand.market_highest, len(orders)) < orders
    share_of_orders = account.moved.by_market * divided(orders, account.sold, 0.0)[markets.product]
    is_whole = problem.products.whole[markets.product]
    share_of_orders = np.where(is_whole, np.ceil(share_of_orders - ROUNDING), share_of_orders)
    max_sales = np.maximum(markets.max_sales, np.where(falls_short[markets.product], share_of_orders, 0.0))
    return replace(problem, markets=replace(markets, max_sales=max_sales))
