"""Holds an evaluated plan against every limit of the network, by arithmetic alone."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Floats, Ints
from mixsheet.common.tolerances import tolerance
from mixsheet.network.account import Account
from mixsheet.network.activities import Activity
from mixsheet.network.constraints import Constraint
from mixsheet.network.families.batches import batched
from mixsheet.network.limits import LimitKind, Limits, Side, describe
from mixsheet.network.period_account import PeriodAccount
from mixsheet.network.plan import CHAIN_KINDS, Plan

MAX_NAMED = 5  # breaches of each kind; the rest are only counted


class Quantities(Enum):
    """What is asked of quantities, with no limit typed for it."""

    NOT_NEGATIVE = auto()
    WHOLE = auto()
    BALANCED = auto()  # all that goes out of a row has come in


Requirement = LimitKind | Quantities

# The order in which checks and their breaches are told. Any other kind comes last.
_ORDER: tuple[Requirement, ...] = (
    Quantities.NOT_NEGATIVE,
    LimitKind.MIN_SALES,
    LimitKind.MAX_SALES,
    LimitKind.MARKET_MIN_SALES,
    LimitKind.MARKET_MAX_SALES,
    LimitKind.MAX_UNITS,
    LimitKind.MAX_BUY,
    LimitKind.MIN_LOT,
    LimitKind.MULTIPLE,
    Quantities.WHOLE,
    Quantities.BALANCED,
    LimitKind.MAX_STOCK,
    LimitKind.CLOSING_STOCK,
    LimitKind.CAPACITY,
    LimitKind.RULE,
)
_PLACE_IN_LIST = {requirement: place for place, requirement in enumerate(_ORDER)}


class Breach(NamedTuple):
    """One broken limit: the plan reaches `level` where `limit` is allowed or required."""

    requirement: Requirement
    name: str  # of the product, resource or rule, with its period
    level: float
    limit: float
    unit: str = ""
    includes_extra: bool = False  # a capacity's `limit` has all the extra on offer in it


@dataclass(slots=True)
class Check:
    """One kind of limit: how many were checked and broken, and the first few breaches."""

    requirement: Requirement
    checked: int
    broken: int = 0
    breaches: tuple[Breach, ...] = ()


def audit(account: Account) -> list[Check]:
    """One check for each kind of limit that applies to the plan, over all its periods."""
    merged: dict[Requirement, Check] = {}
    for period in account.periods:
        for check in _checks_of(period, account.plan):
            if check.requirement in merged:
                merged[check.requirement] = _joined(merged[check.requirement], check)
            elif check.checked:
                merged[check.requirement] = check
    checks = list(merged.values())
    if account.horizon.base.settings.profit_floor is not None:
        checks.append(_check_profit_floor(account))
    return checks


def passes(checks: list[Check]) -> bool:
    """Whether the plan is feasible."""
    return not any(check.broken for check in checks)


def _joined(first: Check, second: Check) -> Check:
    breaches = (first.breaches + second.breaches)[:MAX_NAMED]
    return Check(first.requirement, first.checked + second.checked, first.broken + second.broken, breaches)


def _checks_of(account: PeriodAccount, plan: Plan) -> list[Check]:
    """The checks of one period: those that every plan gets, and one for each kind of limit that the period has."""
    products = _ProductChecks(account)
    checks = [products.not_negative(), products.whole()]
    if account.problem.has_chain:
        checks.append(products.balanced(plan))
    for limits in account.network.limits_in(account.period):
        if not _is_checked(limits, plan.uses_stock):
            continue
        if limits.kind == LimitKind.CAPACITY:
            checks.append(_check_capacities(account))
        elif limits.side == Side.CONSTRAINT:
            checks.append(_check_constraints(account, limits))
        else:
            checks.append(products.within(limits))
    return sorted(checks, key=lambda check: _PLACE_IN_LIST.get(check.requirement, len(_PLACE_IN_LIST)))


def _is_checked(limits: Limits, uses_stock: bool) -> bool:
    if limits.kind == LimitKind.EXTRA_CAPACITY:
        return False  # no more is ever bought than is on offer
    if limits.kind == LimitKind.MINIMUM_PROFIT:
        return False  # it is checked once, over all periods
    # Activity and Constraint are both numbers, so they are told apart by identity.
    return uses_stock or limits.target is not Activity.HOLD


class _ProductChecks:
    """The checks on what is made, sold and held in one period."""

    def __init__(self, account: PeriodAccount) -> None:
        self._account = account
        came_in = account.moved.supplied if account.problem.has_chain else account.made
        self._room = tolerance(np.maximum(came_in, account.sold) + account.opening)

    def not_negative(self) -> Check:
        """Nothing is made, sold or held below 0."""
        account = self._account
        stock = account.stock
        if account.problem.has_chain:
            stock = stock * account.network.horizon.stocked  # any other row that is short is out of balance
        lowest = np.minimum(np.minimum(account.made, account.sold), stock)
        for kind in CHAIN_KINDS:
            activities = account.activities(kind)
            np.minimum.at(lowest, activities.owner, account.levels[activities.index])
        everyone = np.arange(len(lowest))
        return self._check(Quantities.NOT_NEGATIVE, everyone, excess=-lowest, level=lowest, limit=lowest)

    def whole(self) -> Check:
        """A product in whole units is made, bought and sold in them, by each route and in each market."""
        account = self._account
        products = account.problem.products.whole.nonzero()[0]
        if not len(products):
            return Check(Quantities.WHOLE, checked=0)
        fraction = np.zeros(len(account.made))
        for kind in (Activity.MAKE, Activity.SELL, Activity.MAKE_BY_ROUTE, Activity.SELL_IN_MARKET, Activity.BUY):
            activities = account.network.activities(kind, account.period)
            levels = account.levels[activities.index]
            np.maximum.at(fraction, activities.owner, np.abs(levels - np.round(levels)))
        made = account.made[products]
        return self._check(Quantities.WHOLE, products, excess=fraction[products], level=made, limit=made)

    def balanced(self, plan: Plan) -> Check:
        """Each row's totals are the sums of its markets and routes, and what goes out of it is what has come in."""
        account = self._account
        moved = account.moved
        came_in = account.opening + moved.supplied + account.problem.arrivals
        gone_out = account.sold + moved.used + moved.waste + account.stock * account.network.horizon.stocked
        if plan.lost is not None:
            gone_out = gone_out + plan.lost[account.period]
        excess = np.abs(gone_out - came_in)
        taken = account.network.taken(account.levels)
        for kind in (Constraint.MARKET_TOTAL, Constraint.ROUTE_TOTAL):
            totals = account.network.constraints(kind, account.period)
            np.maximum.at(excess, totals.owner, np.abs(taken[totals.index]))
        return self._check(Quantities.BALANCED, np.arange(len(excess)), excess, level=gone_out, limit=came_in)

    def within(self, limits: Limits) -> Check:
        """Holds activities that belong to products against these bounds of theirs."""
        assert isinstance(limits.target, Activity)
        level = self._account.levels[limits.place]
        if limits.side != Side.LOT:
            activities = self._account.activities(limits.target)
            products = activities.owner[np.searchsorted(activities.index, limits.place)]
            excess = level - limits.value if limits.side == Side.UPPER else limits.value - level
            return self._check(limits.kind, products, excess, level, limits.value, limits)
        # A lot is owed only by what is made at all.
        runs = level > 0
        lot = limits.value[runs]
        return self._check(limits.kind, limits.owner[runs], lot - level[runs], level[runs], lot)

    def _check(
        self,
        requirement: Requirement,
        products: Ints,
        excess: Floats,
        level: Floats,
        limit: Floats,
        typed: Limits | None = None,
    ) -> Check:
        """Each array has one entry for each thing checked. An excess that is no number counts as a breach.

        A breach is named after its product, or after the row of its `typed` limit.
        """
        holds = excess <= self._room[products]
        broken = (~holds).nonzero()[0]
        breaches = []
        for at in broken[:MAX_NAMED].tolist():
            name = _in_period(self._account, self._account.problem.products.names[products[at]])
            if typed is not None:
                name = describe(self._account.network.horizon, typed, at).title
            breaches.append(Breach(requirement, name, float(level[at]), float(limit[at])))
        return Check(requirement, len(products), len(broken), tuple(breaches))


def _check_capacities(account: PeriodAccount) -> Check:
    """A breach tells the use against the capacity with its extra, as the user thinks of them."""
    capacities = account.network.constraints(Constraint.CAPACITY, account.period)
    room = tolerance(account.network.turnover(account.levels)[capacities.index])
    ceiling = capacities.upper + account.extra
    is_over = account.used > ceiling + room
    is_under = account.used < capacities.lower - room
    broken = (is_over | is_under).nonzero()[0]
    resources = account.problem.resources
    breaches = []
    for resource in broken[:MAX_NAMED].tolist():
        limit = ceiling[resource] if is_over[resource] else capacities.lower[resource]
        name = account.network.horizon.resource_name(account.period, resource)
        used = float(account.used[resource])
        has_extra = bool(account.extra[resource])
        breaches.append(Breach(LimitKind.CAPACITY, name, used, float(limit), resources.units[resource], has_extra))
    return Check(LimitKind.CAPACITY, len(capacities), len(broken), tuple(breaches))


def _check_constraints(account: PeriodAccount, limits: Limits) -> Check:
    """Limits that are the bounds of constraints, as rules are."""
    assert isinstance(limits.target, Constraint)
    constraints = account.network.constraints(limits.target, account.period)
    # Not every constraint of the kind need have a typed limit.
    room = account.room_under(limits.target)[np.searchsorted(constraints.index, limits.place)]
    broken = np.flatnonzero(room < 0)
    breaches = tuple(_breach_of_constraint(account, limits, position) for position in broken[:MAX_NAMED].tolist())
    return Check(limits.kind, len(limits), len(broken), breaches)


def _breach_of_constraint(account: PeriodAccount, limits: Limits, position: int) -> Breach:
    limit = describe(account.network.horizon, limits, position)
    if limits.kind == LimitKind.RULE:
        # The constraint has a rule's Of on its left, where the user typed it on the right.
        sides = account.rule_sides(account.problem.rules[limits.owner[position]])
        return Breach(limits.kind, limit.title, sides.level, sides.limit)
    if limits.kind == LimitKind.MULTIPLE:
        made = account.levels[batched(account).activity[position]]
        return Breach(limits.kind, limit.title, float(made), limit.value)
    level = account.network.taken(account.levels)[limits.place[position]]
    return Breach(limits.kind, limit.title, float(level), limit.value, limit.unit)


def _check_profit_floor(account: Account) -> Check:
    network = account.network
    minimum = float(network.all_limits[LimitKind.MINIMUM_PROFIT, network.periods[-1]].value[0])
    totals = account.totals
    room = tolerance(abs(totals.contribution) + (totals.revenue or 0))
    if totals.profit >= minimum - room:
        return Check(LimitKind.MINIMUM_PROFIT, checked=1)
    breach = Breach(LimitKind.MINIMUM_PROFIT, "", totals.profit, minimum)
    return Check(LimitKind.MINIMUM_PROFIT, checked=1, broken=1, breaches=(breach,))


def _in_period(account: PeriodAccount, name: str) -> str:
    return account.network.horizon.in_period(name, account.period)
