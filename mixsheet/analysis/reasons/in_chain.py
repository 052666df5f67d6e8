"""Why a row stands where it does, if its own line of Products does not tell all that a unit takes.

Plain facts come first. A cause is named only if solving again without it sells more of the product.
"""

from collections.abc import Iterator

import numpy as np

from mixsheet.analysis.reasons.kinds import Case, Reason
from mixsheet.analysis.reasons.left_out import best_margin
from mixsheet.analysis.reasons.variants import Variants
from mixsheet.analysis.sensitivity.bottlenecks import has_only_scraps_left
from mixsheet.analysis.sensitivity.resolver import Resolver
from mixsheet.common.arrays import Flags, flags_at
from mixsheet.common.tolerances import tolerance
from mixsheet.network.period_account import PeriodAccount
from mixsheet.problem import Problem
from mixsheet.problem.choices import Objective


def cases_in_chain(account: PeriodAccount, is_wanted: Flags, resolver: Resolver, variants: Variants) -> list[Case]:
    """The reasons in the order in which they are tried. Solving stops once every wanted row has one."""
    cases = [*_of_unsold_rows(account), *_facts_of_sales(account)]
    causes = solved_causes(account, variants) if resolver.budget.is_ample else _certain_causes(account, resolver)
    cases = with_causes(cases, is_wanted, causes)
    roles = account.problem.roles
    is_all_taken = (roles.ways_in == 1) & (account.moved.given_off > 0) & (account.moved.waste == 0)
    return [*cases, Case(Reason.ALL_GIVEN_OFF_IS_TAKEN, is_all_taken)]


def with_causes(cases: list[Case], is_wanted: Flags, causes: Iterator[list[Case]]) -> list[Case]:
    """The cases, and as many of the causes as it takes for every wanted row to have one."""
    while (is_wanted & ~np.any([case.applies for case in cases], axis=0)).any():
        cause = next(causes, None)
        if cause is None:
            break
        cases = cases + cause
    return cases


def _of_unsold_rows(account: PeriodAccount) -> list[Case]:
    roles = account.problem.roles
    moved = account.moved
    is_unsold = account.sold == 0
    return [
        Case(Reason.GOES_INTO_OTHERS, is_unsold & (moved.used > 0)),
        Case(Reason.RUN_FOR_OUTPUTS, roles.is_process & (account.made > 0)),
        Case(Reason.GOES_INTO_STOCK, is_unsold & (account.stock > account.opening)),
        Case(Reason.WASTED, is_unsold & (moved.waste > 0)),
        Case(Reason.NOT_USED, ~roles.is_sold),
    ]


def _facts_of_sales(account: PeriodAccount) -> list[Case]:
    problem = account.problem
    demand = problem.demand
    moved = account.moved
    sold = account.sold
    room = tolerance(sold)
    is_out = sold == 0
    has_no_stock = account.opening == 0
    comes_only_given_off = problem.roles.is_given_off & (problem.roles.ways_in == 1) & has_no_stock
    seeks_profit = problem.settings.objective == Objective.PROFIT
    return [
        Case(Reason.NO_DEMAND, demand.highest == 0),
        Case(Reason.NO_SUPPLY, is_out & (problem.roles.ways_in == 0) & has_no_stock),
        Case(Reason.NONE_GIVEN_OFF, is_out & comes_only_given_off & (moved.given_off == 0)),
        Case(Reason.LOSES_MONEY, is_out & (best_margin(problem) < 0) & has_no_stock & seeks_profit),
        Case(Reason.FIXED_COSTS_NOT_COVERED, is_out & _cannot_cover_its_runs(account) & seeks_profit),
        Case(Reason.FIXED_BY_ORDERS, demand.lowest == demand.highest),
        Case(Reason.AT_MARKET_LIMIT, sold >= demand.highest - room),
        Case(Reason.AT_MINIMUM, ~is_out & (sold <= demand.lowest + room)),
        Case(Reason.ALL_GIVEN_OFF_IS_SOLD, ~is_out & comes_only_given_off & (sold >= moved.given_off - room)),
    ]


def _cannot_cover_its_runs(account: PeriodAccount) -> Flags:
    """The products that must be made, and whose whole market earns less than making and listing them once costs."""
    problem = account.problem
    products = problem.products
    roles = problem.roles
    usage_cost = problem.resources.usage_cost
    by_route = problem.routes.fixed_cost + problem.route_set_ups.cost(usage_cost, len(problem.routes))
    cheapest_route = problem.routes.least_by_product(by_route, without_routes=np.zeros(len(products)))
    set_ups = problem.set_ups.cost(usage_cost, len(products))
    once = products.fixed_cost + products.listing_cost + set_ups + cheapest_route

    margin = best_margin(problem)
    most = np.multiply(margin, problem.demand.highest, out=np.zeros(len(margin)), where=margin > 0)
    horizon = account.network.horizon
    stands_alone = ~(horizon.stocked | horizon.has_range_cost | roles.gives_off | roles.is_component)
    return roles.is_made & ~roles.is_bought & ~roles.is_given_off & stands_alone & (margin > 0) & (most < once)


def solved_causes(account: PeriodAccount, variants: Variants) -> Iterator[list[Case]]:
    """Each solve is made only when the next cause is asked for."""
    problem = account.problem
    has_capacity = np.isfinite(problem.resources.upper).any()
    has_supply_limit = _has_supply_limit(problem)
    if has_capacity:
        yield _of_capacity(account, variants.without_capacities)
    if has_supply_limit:
        yield _in_or_out(account, variants.without_supply_limits, Reason.SHORT_OF_SUPPLY, Reason.SHORT_OF_SUPPLY)
    if problem.rules:
        yield _in_or_out(account, variants.without_rules, Reason.SET_BY_RULE, Reason.LEFT_OUT_BY_RULE)
    floor_reasons = (Reason.SET_BY_MINIMUM_PROFIT, Reason.LEFT_OUT_BY_MINIMUM_PROFIT)
    yield _in_or_out(account, variants.without_profit_floor, *floor_reasons)
    if has_capacity:
        # Far more of a resource can make a further run pay, though some of it is spare.
        yield _in_or_out(account, variants.without_capacities, Reason.SHORT_OF_CAPACITY, Reason.SHORT_OF_CAPACITY)
    if has_capacity and has_supply_limit:
        yield _in_or_out(account, variants.without_either, Reason.CAPACITY_OR_SUPPLY, Reason.CAPACITY_OR_SUPPLY)
    if (problem.products.step + problem.products.min_lot).any():
        yield _in_or_out(account, variants.without_batches, Reason.HELD_BY_BATCHES, Reason.HELD_BY_BATCHES)


def _of_capacity(account: PeriodAccount, sells_more: Flags | None) -> list[Case]:
    """The usual words for capacity, only for the products of which they are plainly true."""
    problem = account.problem
    usage = problem.usage_by_any_route
    takes_capacity = flags_at(usage.owner[np.isfinite(problem.resources.upper[usage.resource])], len(account.sold))
    if_in, if_out = _in_or_out(account, sells_more, Reason.SHARES_BOTTLENECK, Reason.NOT_WORTH_CAPACITY)
    return [
        Case(if_in.reason, if_in.applies & _takes_a_full_resource(account)),
        Case(if_out.reason, if_out.applies & takes_capacity),
    ]


def _in_or_out(account: PeriodAccount, sells_more: Flags | None, if_in: Reason, if_out: Reason) -> list[Case]:
    """One case for the products in the plan that a variant sells more of, and one for those left out."""
    is_cause = np.zeros(len(account.sold), dtype=bool)
    if sells_more is not None:
        is_cause = sells_more[account.period]
    return [Case(if_in, is_cause & (account.sold > 0)), Case(if_out, is_cause & (account.sold == 0))]


def _takes_a_full_resource(account: PeriodAccount) -> Flags:
    """The rows that take one themselves, or whose components or whose source does."""
    problem = account.problem
    usage = problem.usage_by_any_route
    lines = problem.components
    is_full = has_only_scraps_left(account) & np.isfinite(problem.resources.upper)
    takes = flags_at(usage.owner[is_full[usage.resource] & (usage.amount > 0)], len(problem.products))
    while True:
        count = np.count_nonzero(takes)
        takes[lines.product[(lines.amount > 0) & takes[lines.component]]] = True
        takes[lines.component[(lines.amount < 0) & takes[lines.product]]] = True
        if np.count_nonzero(takes) == count:
            return takes


def _certain_causes(account: PeriodAccount, resolver: Resolver) -> Iterator[list[Case]]:
    """Without solving: where a further sale would pay and nothing else can stop it, capacity or supply does."""
    problem = account.problem
    has_other_stop = problem.rules or problem.tiers or np.isfinite(problem.resources.lower).any()
    if resolver.optimum.has_whole_numbers or has_other_stop or problem.settings.objective != Objective.PROFIT:
        return
    roles = problem.roles
    has_room = account.moved.by_market < problem.demand.market_highest - tolerance(account.moved.by_market)
    pays = has_room & (problem.standard.market_margin > 0)
    pays_in_a_market = flags_at(problem.markets.product[pays], len(account.sold))
    would_pay = np.where(roles.has_markets, pays_in_a_market, problem.standard.margin > 0)
    if _has_supply_limit(problem) or (roles.is_given_off | (roles.ways_in == 0)).any():
        yield [Case(Reason.CAPACITY_OR_SUPPLY, would_pay)]
    else:
        yield [
            Case(Reason.SHARES_BOTTLENECK, would_pay & (account.sold > 0)),
            Case(Reason.NOT_WORTH_CAPACITY, would_pay),
        ]


def _has_supply_limit(problem: Problem) -> bool:
    return bool(np.isfinite(problem.products.max_buy).any() or np.isfinite(problem.routes.max_units).any())
