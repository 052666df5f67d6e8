"""Chosen prices. An outlet's sales earn today's price, and the parts into which they are split earn the difference."""

import numpy as np

from mixsheet.common.arrays import Floats, Ints, sum_by
from mixsheet.network.activities import Activities, Activity
from mixsheet.network.builder import Builder
from mixsheet.network.constraints import Constraint
from mixsheet.network.network import Network
from mixsheet.network.plan import round_down
from mixsheet.network.revenue_curve import RevenueCurves
from mixsheet.problem.held_prices import Prices, todays_prices

# How many tangents a curve starts with, where none are given: its share of the first figure, within the other two.
FIRST_TANGENTS_IN_ALL = 1000
MIN_FIRST_TANGENTS = 6
MAX_FIRST_TANGENTS = 33


def add_demand_lines(builder: Builder) -> None:
    """sold = the sum of the pieces of its revenue curve, and 0 ≤ piece ≤ its width

    Each piece brings in less than the one before, so a solver fills them in order unasked.
    """
    problem = builder.problem
    if not problem.chooses_prices or not len(problem.pricing.lines):
        return
    lines = problem.pricing.lines
    curves = RevenueCurves(lines)
    tangents = builder.tangents.get(builder.period)
    if tangents is None:
        share = FIRST_TANGENTS_IN_ALL // (len(lines) * len(builder.horizon.periods))
        tangents = curves.even_tangents(min(max(share, MIN_FIRST_TANGENTS), MAX_FIRST_TANGENTS))
    pieces = curves.pieces(tangents)
    builder.pieces[builder.period] = pieces
    on_curve = _add_parts(builder, Activity.SELL_ON_CURVE, lines.outlet[pieces.line], pieces.slope, pieces.width)
    _add_totals(builder, Constraint.CURVE_TOTAL, on_curve)


def add_offers(builder: Builder) -> None:
    """sold = the sum of its offers, sold at an offer ≤ its Max sales × taken, and Σ taken ≤ 1"""
    problem = builder.problem
    if not len(problem.price_points):
        return
    offers = problem.pricing.offers
    whole = problem.outlets.whole[offers.outlet]
    most = round_down(offers.max_sales, whole)
    at_offer = _add_parts(builder, Activity.SELL_AT_OFFER, offers.outlet, offers.price, most)
    _add_totals(builder, Constraint.OFFER_TOTAL, at_offer)

    taken = builder.add_activities(Activity.TAKE_OFFER, at_offer.owner, row=offers.outlet, upper=1.0, whole=True)
    builder.add_gates(at_offer.index, taken.index, most)
    outlets, place = np.unique(offers.outlet, return_inverse=True)
    one_offer = builder.add_constraints(Constraint.ONE_OFFER, problem.outlets.product[outlets], upper=1.0)
    builder.add_flows(one_offer.index[place], taken.index, 1.0)


def _add_parts(builder: Builder, kind: Activity, outlet: Ints, price: Floats, upper: Floats) -> Activities:
    """Parts of these outlets' sales, in which a unit brings in `price`."""
    outlets = builder.problem.outlets
    above_today = price - outlets.price[outlet]
    return builder.add_activities(
        kind,
        owner=outlets.product[outlet],
        row=outlet,
        upper=upper,
        revenue=above_today,
        margin=above_today * (1 - outlets.commission[outlet]),
    )


def _add_totals(builder: Builder, kind: Constraint, parts: Activities) -> None:
    """Says that what each outlet sells is the sum of its parts."""
    selling = np.append(builder.activities(Activity.SELL).index, builder.activities(Activity.SELL_IN_MARKET).index)
    outlets, place = np.unique(parts.row, return_inverse=True)
    totals = builder.add_constraints(kind, builder.problem.outlets.product[outlets], lower=0.0, upper=0.0)
    builder.add_flows(totals.index, selling[outlets], -1.0)
    builder.add_flows(totals.index[place], parts.index, 1.0)


def sold_by_outlet(network: Network, period: int, levels: Floats) -> Floats:
    """What each outlet sells at these levels of the activities."""
    kinds = (Activity.SELL, Activity.SELL_IN_MARKET)
    return np.concatenate([levels[network.activities(kind, period).index] for kind in kinds])


def sold_on_lines(network: Network, period: int, levels: Floats) -> Floats:
    """The same for each demand line."""
    return sold_by_outlet(network, period, levels)[network.horizon.periods[period].pricing.lines.outlet]


def overstated_revenue(network: Network, levels: Floats) -> float:
    """By how much the pieces of the revenue curves, at these levels, count more than the sales really bring in."""
    overstated = 0.0
    for period, pieces in network.pieces.items():
        lines = network.horizon.periods[period].pricing.lines
        in_pieces = levels[network.activities(Activity.SELL_ON_CURVE, period).index]
        counted = sum_by(pieces.line, pieces.slope * in_pieces, len(lines))
        overstated += float(np.maximum(counted - lines.revenue(sold_on_lines(network, period, levels)), 0.0).sum())
    return overstated


def prices_of(network: Network, levels: Floats) -> Prices | None:
    """The prices that go with these levels of the activities; None where none is chosen."""
    horizon = network.horizon
    if not horizon.chooses_prices:
        return None
    prices = todays_prices(horizon)
    for period, problem in enumerate(horizon.periods):
        sold = sold_by_outlet(network, period, levels)
        lines = problem.pricing.lines
        prices.on_line[period, lines.outlet] = lines.price_for(sold[lines.outlet])

        # An outlet that sells nothing keeps today's price.
        offers = problem.pricing.offers
        at_offer = levels[network.activities(Activity.SELL_AT_OFFER, period).index]
        is_taken = at_offer > sum_by(offers.outlet, at_offer, len(sold))[offers.outlet] / 2
        prices.point[period, offers.outlet[is_taken]] = offers.point[is_taken]
    return prices
