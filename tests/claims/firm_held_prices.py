"""A firm with its prices settled, which is then a firm like any other."""

import math
from dataclasses import replace

from firm_demand import WITHIN_DEMAND, Line, choices_in, chooses_prices


def at_todays_prices(firm):
    if not chooses_prices(firm):
        return firm
    return with_offers(firm, [{} for _ in firm.each_period()])


def at_prices_of(firm, plan):
    """Each Price is the plan's, and each Max sales the demand at it."""
    if not chooses_prices(firm):
        return firm
    return with_offers(firm, offers_of(firm, plan))


def offers_of(firm, plan):
    """For each period, the Offer of each name that has a choice. A plan that names no price asks the highest."""
    return [
        {
            name: choice.offer_at(prices[name]) if name in prices else choice.dearest_for(sold[name])
            for name, choice in choices_in(period).items()
        }
        for period, prices, sold in zip(firm.each_period(), plan.prices, plan.sold)
    ]


def prices_not_allowed(firm, plan):
    """The names at which the plan asks a price that is not on offer."""
    return [
        name
        for period, prices in zip(firm.each_period(), plan.prices)
        for name, choice in choices_in(period).items()
        if name in prices and not choice.allows(prices[name])
    ]


def keeping_prices(scenario, base, plan):
    """The scenario's firm at the prices that the plan chose for the base, moved only as limits and orders require."""
    offers = []
    for period, before, taken in zip(scenario.each_period(), base.each_period(), offers_of(base, plan)):
        offers.append({name: _kept_offer(period, before, name, taken.get(name)) for name in choices_in(period)})
    return with_offers(scenario, offers)


def _kept_offer(period, before, name, taken):
    choice = choices_in(period)[name]
    orders = period.row(name).min_sales or 0
    if period.product(name.partition(" / ")[0]).whole:
        orders = math.ceil(orders - WITHIN_DEMAND)
    if isinstance(choice, Line):
        wanted = taken.price if taken else choice.price
        return choice.offer_at(min(max(wanted, choice.lowest), choice.dearest_for(orders).price))
    same_point = choice.offers[choices_in(before)[name].offers.index(taken)]
    return same_point if same_point.sells(orders) else choice.dearest_for(orders)


def with_offers(firm, offers):
    """`offers` has those of each period by name. Any other price stays as it is today."""
    periods = [_held(period, in_period) for period, in_period in zip(firm.each_period(), offers)]
    if not firm.periods and firm.each_period() == [firm]:
        return periods[0]
    if not any(offers) and not hasattr(firm, "spelled_out"):
        # It can still be edited as a whole.
        return _held(firm, {}).but(periods={name: _without_elasticity(own) for name, own in firm.periods.items()})
    return _held(firm, {}).with_periods(periods)


def _without_elasticity(changes):
    return tuple(change for change in changes if change.column != "Elasticity")


def _held(period, offers):
    for name, offer in offers.items():
        period = period.with_row(name, price=offer.price, max_sales=offer.max_sales)
    products = [replace(_fixed(each), markets=tuple(map(_fixed, each.markets))) for each in period.products]
    return period.but(products=tuple(products))


def _fixed(row):
    return replace(row, elasticity=None, min_price=None, max_price=None, points=())
