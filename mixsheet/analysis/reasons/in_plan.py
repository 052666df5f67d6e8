"""Why a product that is in the plan has just that quantity."""

import numpy as np

from mixsheet.analysis.reasons.kinds import Case, Reason
from mixsheet.common.arrays import Flags, Floats, sum_by
from mixsheet.common.tolerances import tolerance
from mixsheet.network.constraints import Constraint
from mixsheet.network.period_account import PeriodAccount
from mixsheet.problem.choices import Measure


def cases_in_plan(account: PeriodAccount) -> list[Case]:
    """The plain facts first, and then the limits that leave it no room to move."""
    products = account.problem.products
    sold = account.sold
    steps = account.problem.steps
    room = tolerance(sold)
    ends_a_step = np.abs(sold[steps.product] - steps.end) <= room[steps.product]
    meets_rule = _meets_rule(account)
    meets_minimum_profit = _meets_minimum_profit(account)
    # Capacity that is on offer is no limit where only the Minimum profit stops it being bought.
    can_buy = account.extra < account.problem.resources.max_extra
    lacks_capacity = np.where(meets_minimum_profit, _meets_ceiling(account, ~can_buy), _meets_ceiling(account))
    return [
        Case(Reason.MADE_FOR_STOCK, sold == 0),
        Case(Reason.FIXED_BY_ORDERS, products.lowest_sales == products.highest_sales),
        Case(Reason.AT_MARKET_LIMIT, sold >= products.highest_sales - room),
        Case(Reason.AT_MINIMUM, sold <= products.lowest_sales + room),
        Case(Reason.SOLD_FROM_STOCK, account.made == 0),
        Case(Reason.AT_MINIMUM_LOT, np.abs(account.made - products.min_lot) <= room),
        Case(Reason.AT_END_OF_TIER, sum_by(steps.product, ends_a_step, len(sold)) > 0),
        Case(Reason.SET_BY_BOTTLENECK_AND_RULE, lacks_capacity & meets_rule),
        Case(Reason.SHARES_BOTTLENECK, lacks_capacity),
        Case(Reason.SET_BY_RULE, meets_rule),
        Case(Reason.SET_BY_REQUIREMENT, _meets_floor(account)),
        Case(Reason.SET_BY_MINIMUM_PROFIT, meets_minimum_profit),
    ]


def _is_too_little(room: Floats | float, per_unit: Floats, whole: Flags) -> Flags:
    """Whether this room under a limit allows no move: there is none, or less than a whole unit takes."""
    return (per_unit != 0) & ((room == 0) | (whole & (room < np.abs(per_unit))))


def _meets_ceiling(account: PeriodAccount, among: Flags | bool = True) -> Flags:
    """The products of which no more fits the capacity of one of these resources."""
    problem = account.problem
    usage = problem.usage
    is_capped = (np.isfinite(problem.resources.upper) & among)[usage.resource] & (usage.amount > 0)
    is_stuck = _is_too_little(account.slack[usage.resource], usage.amount, problem.products.whole[usage.owner])
    return sum_by(usage.owner, is_capped & is_stuck, len(problem.products)) > 0


def _meets_floor(account: PeriodAccount) -> Flags:
    """The products that move the use of a resource which stands at the amount required."""
    problem = account.problem
    usage = problem.usage
    is_required = np.isfinite(problem.resources.lower)[usage.resource]
    is_stuck = _is_too_little(-account.slack[usage.resource], usage.amount, problem.products.whole[usage.owner])
    return sum_by(usage.owner, is_required & is_stuck, len(problem.products)) > 0


def _meets_rule(account: PeriodAccount) -> Flags:
    """The products that cannot move under some rule on an amount."""
    products = account.problem.products
    meets = np.zeros(len(products), dtype=bool)
    for rule, room in zip(account.problem.rules, account.rule_slack):
        if not rule.measure.is_count:
            meets |= _is_too_little(room, rule.weights.products * _per_unit(account, rule.measure), products.whole)
    return meets


def _meets_minimum_profit(account: PeriodAccount) -> Flags:
    """The products that cannot move without taking profit under its minimum."""
    products = account.problem.products
    last_period = account.network.periods[-1]
    floor = account.network.constraints(Constraint.PROFIT_FLOOR, last_period)
    if not len(floor):
        return np.zeros(len(products), dtype=bool)
    room = float(account.network.taken(account.levels)[floor.index[0]] - floor.lower[0])
    if room <= tolerance(floor.lower[0]):
        return np.ones(len(products), dtype=bool)
    return _is_too_little(room, np.minimum(_per_unit(account, Measure.CONTRIBUTION), 0.0), products.whole)


def _per_unit(account: PeriodAccount, measure: Measure) -> Floats:
    """What the next unit of each product adds to a measure, in the tier that it falls in."""
    products = account.problem.products
    if measure == Measure.UNITS:
        return np.ones(len(products))
    steps = account.problem.steps
    rates = account.problem.standard.margin.copy()
    step_rates = steps.margin
    if measure == Measure.REVENUE:
        rates = np.nan_to_num(products.price)
        step_rates = steps.price
    sold = account.sold[steps.product]
    is_next = (steps.start <= sold) & (sold < steps.end)
    rates[steps.product[is_next]] = step_rates[is_next]
    return rates
