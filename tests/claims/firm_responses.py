"""A firm that asks a plan's prices, of buyers who respond more or less than was estimated."""

import math
from dataclasses import replace

from firm_demand import WITHIN_DEMAND, Line, Offer, choices_of
from firm_held_prices import offers_of, with_offers
from firm_rows import first_given


def with_response(firm, plan, on_a_rise, on_a_cut):
    """The response to each price is so many times the estimate. Orders are still placed."""
    offers = offers_of(firm, plan)
    for period, taken, sold in zip(firm.each_period(), offers, plan.sold):
        for product in period.products:
            for name, choice in choices_of(product).items():
                price = taken[name].price
                demand = _demand(choice, taken[name], on_a_rise if price > choice.price else on_a_cut)
                taken[name] = _taking_at_least(Offer(price, demand), product, period.row(name).min_sales or 0)
            _share_out_orders(product, taken, sold)
    return with_offers(firm, offers)


def _demand(choice, taken, times):
    if isinstance(choice, Line):
        return replace(choice, elasticity=times * choice.elasticity).offer_at(taken.price).max_sales
    today = choice.offers[0].max_sales
    if today is None or taken.max_sales is None:
        return taken.max_sales
    return today + times * (taken.max_sales - today)


def _taking_at_least(offer, product, orders):
    if product.whole:
        orders = math.ceil(orders - WITHIN_DEMAND)
    if offer.max_sales is None:
        return offer
    return offer._replace(max_sales=max(offer.max_sales, orders))


def _share_out_orders(product, taken, sold):
    """Markets that would no longer take the product's own Min sales each take the plan's share of those."""
    limits = [(taken.get(each.name) or each.market).max_sales for each in product.outlets]
    demands = [first_given(limit, math.inf) for limit in limits]
    if product.whole:
        demands = [demand if math.isinf(demand) else math.floor(demand + WITHIN_DEMAND) for demand in demands]
    if sum(demands) >= product.min_sales:
        return
    for name in (outlet.name for outlet in product.outlets if outlet.name in taken):
        taken[name] = _taking_at_least(taken[name], product, product.min_sales * sold[name] / sold[product.name])
