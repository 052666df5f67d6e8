"""Why each product stands where it does."""

from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np

from mixsheet.analysis.sensitivity.figures import Sensitivity
from mixsheet.common.arrays import Flags, Floats, sum_by
from mixsheet.common.tolerances import ROUNDING, tolerance
from mixsheet.network.account import PeriodAccount
from mixsheet.problem.choices import Measure, Objective


class Reason(IntEnum):
    """`wording.reasons` has the words of each."""

    # For a product that is neither made nor sold.
    NO_DEMAND = auto()
    LOSES_MONEY = auto()
    EARNS_NOTHING = auto()
    FIXED_COSTS_NOT_COVERED = auto()
    LEFT_OUT_BY_RULE = auto()
    LOT_DOES_NOT_PAY = auto()
    NOT_WORTH_CAPACITY = auto()
    OTHERS_EARN_MORE = auto()
    # For one in the plan.
    MADE_FOR_STOCK = auto()
    FIXED_BY_ORDERS = auto()
    AT_MARKET_LIMIT = auto()
    AT_MINIMUM = auto()
    SOLD_FROM_STOCK = auto()
    AT_MINIMUM_LOT = auto()
    AT_END_OF_TIER = auto()
    SET_BY_BOTTLENECK_AND_RULE = auto()
    SHARES_BOTTLENECK = auto()
    SET_BY_RULE = auto()
    MORE_WOULD_NOT_PAY = auto()


class _Case(NamedTuple):
    reason: Reason
    applies: Flags


class _Pressures(NamedTuple):
    """By product, which kinds of binding limit it stands in."""

    bottleneck: Flags
    amount_rule: Flags  # a rule on units, revenue or contribution
    count_rule: Flags  # a rule on how many products are carried


def reasons(account: PeriodAccount, sensitivity: Sensitivity | None) -> list[Reason]:
    """For each product, the first reason that applies to it in this period."""
    pressures = _pressures(account, sensitivity)
    is_out = (account.sold == 0) & (account.made == 0)
    if_out = _first(_cases_if_out(account, sensitivity, pressures), otherwise=Reason.OTHERS_EARN_MORE)
    if_in = _first(_cases_if_in(account, pressures), otherwise=Reason.MORE_WOULD_NOT_PAY)
    by_number = {int(reason): reason for reason in Reason}
    return [by_number[number] for number in np.where(is_out, if_out, if_in).tolist()]


def _first(cases: list[_Case], otherwise: Reason) -> np.ndarray:
    return np.select([case.applies for case in cases], [int(case.reason) for case in cases], int(otherwise))


def _pressures(account: PeriodAccount, sensitivity: Sensitivity | None) -> _Pressures:
    problem = account.problem
    usage = problem.usage
    count = len(problem.products)
    is_binding = (account.slack == 0) & (account.used != 0)
    if sensitivity is not None and sensitivity.estimated:
        # With whole units, a resource also binds when too little is left for one more.
        is_binding |= sensitivity.resources.up[account.period] > 0
    bottleneck = sum_by(usage.product, is_binding[usage.resource] & (usage.amount != 0), count) > 0

    amount_rule = np.zeros(count, dtype=bool)
    count_rule = np.zeros(count, dtype=bool)
    for index, rule in enumerate(problem.rules):
        has_price = sensitivity is not None and sensitivity.rules.up[account.period, index] != 0
        if account.rule_slack[index] != 0 and not has_price:
            continue
        if rule.measure == Measure.PRODUCTS:
            count_rule |= rule.weights != 0
        else:
            amount_rule |= rule.weights != 0
    return _Pressures(bottleneck, amount_rule, count_rule)


def _cases_if_out(account: PeriodAccount, sensitivity: Sensitivity | None, pressures: _Pressures) -> list[_Case]:
    products = account.problem.products
    seeks_profit = account.problem.settings.objective == Objective.PROFIT
    pays = _pays_for_its_capacity(account, sensitivity, pressures)
    kept_out_by_costs = _is_kept_out_by_own_costs(account, would_enter=pays & ~pressures.count_rule)
    return [
        _Case(Reason.NO_DEMAND, _highest_sales(account) == 0),
        _Case(Reason.LOSES_MONEY, (products.margin < 0) & seeks_profit),
        _Case(Reason.EARNS_NOTHING, (products.margin == 0) & seeks_profit),
        _Case(Reason.FIXED_COSTS_NOT_COVERED, kept_out_by_costs & seeks_profit),
        _Case(Reason.LEFT_OUT_BY_RULE, pays & pressures.count_rule),
        _Case(Reason.LOT_DOES_NOT_PAY, pays & (products.min_lot > 0)),
        _Case(Reason.NOT_WORTH_CAPACITY, pressures.bottleneck),
        _Case(Reason.LEFT_OUT_BY_RULE, pressures.amount_rule | pressures.count_rule),
    ]


def _pays_for_its_capacity(account: PeriodAccount, sensitivity: Sensitivity | None, pressures: _Pressures) -> Flags:
    """The products of which one more unit earns more than the capacity that it takes is worth."""
    if sensitivity is None:
        # Without shadow prices, that is only sure of a product that takes no scarce resource.
        return ~pressures.bottleneck
    return sensitivity.reduced_cost[account.period] > 0


def _is_kept_out_by_own_costs(account: PeriodAccount, would_enter: Flags) -> Flags:
    """Carrying it costs something, and either its whole market would not cover that, or nothing else keeps it out."""
    products = account.problem.products
    entry_cost = products.fixed_cost + np.where(account.was_carried, -products.drop_cost, products.launch_cost)
    never_covers = products.margin * products.max_sales <= entry_cost
    return (entry_cost > 0) & (never_covers | would_enter)


def _cases_if_in(account: PeriodAccount, pressures: _Pressures) -> list[_Case]:
    sold = account.sold
    steps = account.problem.steps
    room = tolerance(sold)
    lowest = _lowest_sales(account)
    highest = _highest_sales(account)
    ends_a_step = np.abs(sold[steps.product] - steps.end) <= room[steps.product]
    return [
        _Case(Reason.MADE_FOR_STOCK, sold == 0),
        _Case(Reason.FIXED_BY_ORDERS, lowest == highest),
        _Case(Reason.AT_MARKET_LIMIT, sold >= highest - room),
        _Case(Reason.AT_MINIMUM, sold <= lowest + room),
        _Case(Reason.SOLD_FROM_STOCK, account.made == 0),
        _Case(Reason.AT_MINIMUM_LOT, np.abs(account.made - account.problem.products.min_lot) <= room),
        _Case(Reason.AT_END_OF_TIER, sum_by(steps.product, ends_a_step, len(sold)) > 0),
        _Case(Reason.SET_BY_BOTTLENECK_AND_RULE, pressures.bottleneck & pressures.amount_rule),
        _Case(Reason.SHARES_BOTTLENECK, pressures.bottleneck),
        _Case(Reason.SET_BY_RULE, pressures.amount_rule),
    ]


def _lowest_sales(account: PeriodAccount) -> Floats:
    """Min sales, rounded up where units are whole."""
    products = account.problem.products
    return np.where(products.whole, np.ceil(products.min_sales - ROUNDING), products.min_sales)


def _highest_sales(account: PeriodAccount) -> Floats:
    """Max sales, rounded down where units are whole; NaN where there is none."""
    products = account.problem.products
    return np.where(products.whole, np.floor(products.max_sales + ROUNDING), products.max_sales)
