"""A firm that asks a plan's prices, of buyers who respond more or less than was estimated."""

import math
from dataclasses import replace

from firm_demand import WITHIN_DEMAND, Line, Offer, choices_of
from firm_held_prices import offers_of, with_offers


def with_response(firm, plan, on_a_rise, on_a_cut):
    """The response to each price is so many times the estimate. Orders come down to what is then demanded."""
    offers = offers_of(firm, plan)
    for period, taken in zip(firm.each_period(), offers):
        for product in period.products:
            for name, choice in choices_of(product).items():
                price = taken[name].price
                demand = _demand(choice, taken[name], on_a_rise if price > choice.price else on_a_cut)
                taken[name] = Offer(price, demand and max(demand, 0))
    held = with_offers(firm, offers)
    return held.edited_in(range(len(offers)), _with_orders_within_demand)


def _demand(choice, taken, times):
    if isinstance(choice, Line):
        return replace(choice, elasticity=times * choice.elasticity).offer_at(taken.price).max_sales
    today = choice.offers[0].max_sales
    if today is None or taken.max_sales is None:
        return taken.max_sales
    return today + times * (taken.max_sales - today)


def _with_orders_within_demand(period):
    for product in period.products:
        most = _most_sold(product, product)
        if product.markets:
            most = min(most, sum(_most_sold(product, market) for market in product.markets))
        period = period.with_product(product.name, min_sales=_orders(product, product, most))
        for market in product.markets:
            orders = _orders(product, market, _most_sold(product, market))
            period = period.with_row(f"{product.name} / {market.name}", min_sales=orders)
    return period


def _most_sold(product, row):
    if row.max_sales is None:
        return math.inf
    return math.floor(row.max_sales + WITHIN_DEMAND) if product.whole else row.max_sales


def _orders(product, row, most):
    """What comes in batches or lots is owed nothing, once its orders cannot be met."""
    if (row.min_sales or 0) <= most:
        return row.min_sales
    if (product.multiple or product.min_lot) and row.min_sales > most + WITHIN_DEMAND:
        return 0
    return most
