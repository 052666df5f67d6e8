"""Holds a priced plan against every limit of the input, by arithmetic alone."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mixsheet.common.arrays import Flags, Floats, sum_by
from mixsheet.i18n import N_, _, amount, number
from mixsheet.network.evaluate import Account, PeriodAccount, tolerance
from mixsheet.problem import schema

MAX_NAMED = 5


@dataclass(frozen=True)
class Check:
    """One kind of limit: how many were checked and broken, and the first few breaches in words."""

    name: str
    checked: int
    broken: int
    breaches: tuple[str, ...]


def audit(account: Account) -> list[Check]:
    merged: dict[str, Check] = {}
    for index, period in enumerate(account.periods):
        checks = [*_product_checks(account, index), _resource_check(account, index), _rule_check(account, index)]
        if period is account.periods[-1]:
            checks.append(_floor_check(account))
        for check in checks:
            if (old := merged.setdefault(check.name, check)) is not check:
                breaches = (old.breaches + check.breaches)[:MAX_NAMED]
                merged[check.name] = Check(check.name, old.checked + check.checked, old.broken + check.broken, breaches)
    return [check for check in merged.values() if check.checked]


def breaches(checks: list[Check], most: int = 3) -> str:
    """The broken limits in one phrase; empty if the plan is feasible."""
    named = [breach for check in checks for breach in check.breaches][:most]
    rest = sum(check.broken for check in checks) - len(named)
    return _("{} (and {} more)", "; ".join(named), number(rest)) if rest else "; ".join(named)


def _product_checks(account: Account, index: int) -> Iterator[Check]:
    period: PeriodAccount = account.periods[index]
    products, made, sold, stock = period.problem.products, period.made, period.sold, period.stock

    room = tolerance(np.maximum(made, sold) + period.opening)

    def check(name: str, applies: Flags, excess: Floats, level: Floats, limit: Floats, sentence: str) -> Check:
        broken = (applies & ~(excess <= room)).nonzero()[0]
        named = tuple(
            _(sentence, account.horizon.in_period(products.names[i], index), number(level[i]), number(limit[i]))
            for i in broken[:MAX_NAMED]
        )
        return Check(name, int(np.count_nonzero(applies)), len(broken), named)

    def bound(key: str, level: Floats, sentence: str, where: Flags | bool = True) -> Iterator[Check]:
        limit, column = getattr(products, key), schema.PRODUCTS[key]
        if np.count_nonzero(applies := where & (limit >= 0 if column.ceiling else limit > 0)):
            yield check(
                column.label, applies, level - limit if column.ceiling else limit - level, level, limit, sentence
            )

    least = np.minimum(np.minimum(made, sold), stock)
    everyone = np.ones(len(products), dtype=bool)
    yield check(_("No negative quantity"), everyone, -least, least, least, N_("{0} has a quantity of {1}"))
    yield from bound("min_sales", sold, N_("{} sells {}, under its minimum of {}"))
    yield from bound("max_sales", sold, N_("{} sells {}, over its maximum of {}"))
    yield from bound("min_lot", made, N_("{} makes {}, under its minimum lot of {}"), made > 0)
    if np.count_nonzero(products.whole):
        fraction, name = (
            np.maximum(np.abs(made - np.round(made)), np.abs(sold - np.round(sold))),
            schema.PRODUCTS["whole"].label,
        )
        yield check(name, products.whole, fraction, made, made, N_("{0} makes {1}, a fraction"))
    if account.plan.uses_stock:
        yield from bound("max_stock", stock, N_("{} stocks {}, over its maximum of {}"))
        yield from bound("closing_stock", stock, N_("{} ends with {} in stock, not {}"), period is account.periods[-1])


def _resource_check(account: Account, index: int) -> Check:
    period = account.periods[index]
    resources, usage, used = period.problem.resources, period.problem.usage, period.used
    room = tolerance(sum_by(usage.resource, np.abs(usage.amount * period.made[usage.product]), len(resources)))
    most = resources.upper + period.extra
    broken = np.flatnonzero((used > most + room) | (used < resources.lower - room))
    named = []
    for i in broken[:MAX_NAMED]:
        name, unit = account.horizon.in_period(resources.names[i], index), resources.units[i]
        if used[i] > most[i]:
            named.append(_("{} needs {} but has {}", name, amount(used[i], unit), amount(most[i], unit)))
        else:
            named.append(_("{} reaches {}, short of {}", name, amount(used[i], unit), amount(resources.lower[i], unit)))
    return Check(schema.RESOURCES["capacity"].label, len(resources), len(broken), tuple(named))


def _rule_check(account: Account, index: int) -> Check:
    period = account.periods[index]
    broken = [rule.name for rule in period.problem.rules if period.rule_slack(rule) < 0]
    named = tuple(_("the rule “{}” is broken", account.horizon.in_period(name, index)) for name in broken)
    return Check(schema.RULES.label, len(period.problem.rules), len(broken), named[:MAX_NAMED])


def _floor_check(account: Account) -> Check:
    floor, totals = account.horizon.base.settings.profit_floor, account.totals
    named: tuple[str, ...] = ()
    if floor is not None and totals.profit < floor - tolerance(abs(totals.contribution) + (totals.revenue or 0)):
        named = (_("profit is {}, under the minimum of {}", number(totals.profit), number(floor)),)
    return Check(schema.SETTING["minimum_profit"].label, int(floor is not None), len(named), named)
