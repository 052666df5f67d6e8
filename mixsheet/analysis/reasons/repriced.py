"""Why a product whose price is chosen stands where it does.

An account has the chosen price, and the demand at it as Max sales. The reasons that rest on either figure are
replaced here. Those of a product that sells less than is demanded hold as they are.
"""

import numpy as np

from mixsheet.analysis.reasons.in_chain import solved_causes, with_causes
from mixsheet.analysis.reasons.kinds import Case, Reason
from mixsheet.analysis.reasons.variants import Variants
from mixsheet.analysis.sensitivity.resolver import Resolver
from mixsheet.common.arrays import Flags, Floats, Ints, divided, sum_by
from mixsheet.common.tolerances import tolerance
from mixsheet.network.period_account import PeriodAccount
from mixsheet.problem import Problem
from mixsheet.problem.choices import Objective


def cases_when_repriced(account: PeriodAccount, resolver: Resolver, variants: Variants) -> list[Case]:
    """They come before all other reasons, and each applies only to products whose price is chosen."""
    is_repriced = resolver.horizon.is_repriced[account.period]
    if not is_repriced.any():
        return []
    demand = account.problem.demand
    sold = account.sold
    room = tolerance(sold)
    meets_demand = is_repriced & (sold > 0) & (sold >= demand.highest - room)
    has_full_total = account.problem.roles.has_markets & (sold >= account.problem.products.highest_sales - room)
    cases = [
        Case(Reason.AT_MINIMUM, meets_demand & (sold <= demand.lowest + room)),
        Case(Reason.MEETS_DEMAND_AT_ITS_PRICE, meets_demand & ~has_full_total),
    ]
    is_out = is_repriced & (sold == 0) & (account.moved.supplied == 0) & (account.moved.used == 0)
    if is_out.any():
        cases += [Case(case.reason, case.applies & is_out) for case in _left_out(account, is_out, resolver, variants)]
    return cases


def _left_out(account: PeriodAccount, is_out: Flags, resolver: Resolver, variants: Variants) -> list[Case]:
    horizon = resolver.horizon
    typed = horizon.periods[account.period]
    products = typed.products
    seeks_profit = typed.settings.objective == Objective.PROFIT
    most = _most_contribution(typed)
    most_demand = _by_product(typed, typed.pricing.most_demand)
    stands_alone = ~(horizon.stocked | horizon.has_range_cost | horizon.is_sourced) & seeks_profit
    cases = [
        Case(Reason.NO_DEMAND, most_demand == 0),
        Case(Reason.NO_PRICE_COVERS_COST, stands_alone & (most <= 0)),
        Case(Reason.FIXED_COSTS_NOT_COVERED, stands_alone & (most <= products.fixed_cost + products.listing_cost)),
    ]
    if resolver.budget.is_ample:
        cases = with_causes(cases, is_out, solved_causes(account, variants))
    elif not (resolver.optimum.has_whole_numbers or typed.rules or np.isfinite(typed.resources.lower).any()):
        cases.append(Case(Reason.NOT_WORTH_CAPACITY, stands_alone & (products.highest_sales > 0)))
    return [*cases, Case(Reason.MORE_WOULD_NOT_PAY, is_out)]


def _most_contribution(problem: Problem) -> Floats:
    """By product, the most that it can contribute at any prices allowed, with all the capacity that it wants."""
    outlets = problem.outlets
    kept_share = 1 - outlets.commission
    cost = outlets.price * kept_share - np.append(problem.standard.margin, problem.standard.market_margin)

    def contribution(outlet: Ints, price: Floats, sold: Floats) -> Floats:
        margin = price * kept_share[outlet] - cost[outlet]
        return np.multiply(margin, sold, out=np.zeros(len(margin)), where=margin > 0)

    most = contribution(np.arange(len(outlets)), outlets.price, problem.pricing.most_demand)
    most[problem.pricing.is_chosen] = 0.0
    offers = problem.pricing.offers
    np.maximum.at(most, offers.outlet, contribution(offers.outlet, offers.price, offers.max_sales))

    lines = problem.pricing.lines
    first_unit_gains = lines.marginal_revenue(np.zeros(len(lines))) - (cost / kept_share)[lines.outlet]
    best_sales = np.clip(divided(first_unit_gains, 2 * lines.steepness, 0.0), lines.least_demand, lines.most_demand)
    most[lines.outlet] = contribution(lines.outlet, lines.price_for(best_sales), best_sales)
    return _by_product(problem, most)


def _by_product(problem: Problem, by_outlet: Floats) -> Floats:
    """The sum over the outlets that are open."""
    outlets = problem.outlets
    return sum_by(outlets.product, np.where(np.isnan(outlets.price), 0.0, by_outlet), len(problem.products))
