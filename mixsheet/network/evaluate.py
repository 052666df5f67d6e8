"""Prices any set of quantities. The optimum, the current plan, each mix and each trial all go through here."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from mixsheet.common.arrays import Flags, Floats, blank_as
from mixsheet.problem import Horizon, Problem, Resources, Rule

TOLERANCE = 1e-9
DUST = 1e-6


def tolerance(size: Floats | float) -> Floats:
    """How far arithmetic on amounts of this size may stray."""
    return DUST + TOLERANCE * np.abs(np.where(np.isfinite(size), size, 0.0))


def known(value: float | None) -> float | None:
    """A figure as it is reported: None where it does not exist, and never -0."""
    return None if value is None or not math.isfinite(value) else float(value) + 0.0


@dataclass(frozen=True)
class Figures(Mapping[str, float | None]):
    """Named figures, read as attributes or as keys."""

    def __getitem__(self, key: str) -> float | None:
        if key not in self.__dataclass_fields__:
            raise KeyError(key)
        return getattr(self, key)

    def __iter__(self) -> Iterator[str]:
        return (field.name for field in fields(self))

    def __len__(self) -> int:
        return len(fields(self))


@dataclass(frozen=True)
class Totals(Figures):
    units: float
    revenue: float | None
    variable_cost: float | None
    contribution: float
    margin_ratio: float | None
    extra_capacity_cost: float
    product_fixed_costs: float
    launch_and_drop_costs: float
    holding_cost: float
    fixed_costs: float
    profit: float
    tax: float
    profit_after_tax: float
    stock_change: float | None


@dataclass(frozen=True, eq=False)
class Plan:
    """Units by period and product. `carried` matters only for products that may idle."""

    made: Floats
    sold: Floats
    carried: Flags | None = None
    uses_stock: bool = True


def without_stock(quantities: Floats) -> Plan:
    return Plan(quantities, quantities, uses_stock=False)


@dataclass(frozen=True, eq=False)
class PeriodAccount:
    problem: Problem
    made: Floats
    sold: Floats
    opening: Floats
    stock: Floats
    carried: Flags
    was_carried: Flags
    revenue: Floats
    contribution: Floats
    used: Floats
    extra: Floats

    @property
    def added(self) -> Flags:
        return self.carried & ~self.was_carried

    @property
    def dropped(self) -> Flags:
        return self.was_carried & ~self.carried

    @property
    def extra_cost(self) -> Floats:
        return extra_cost(self.problem.resources, self.extra)

    @cached_property
    def slack(self) -> Floats:
        available = self.problem.resources.available + self.extra
        return np.where(np.abs(available - self.used) <= tolerance(available) / 10, 0.0, available - self.used)

    def rule_amounts(self, rule: Rule) -> Floats:
        """Each product's amount of the rule's measure."""
        if rule.measure == "products":
            return self.carried.astype(float)
        return blank_as(self.problem.measured(rule.measure, self.sold), 0.0)

    def rule_sides(self, rule: Rule) -> tuple[float, float]:
        """What the plan reaches, and the limit that the rule puts on it."""
        amounts = self.rule_amounts(rule)
        limit = rule.value if rule.of is None else rule.value * amounts[rule.of].sum()
        return float(amounts[rule.members].sum()), float(limit)

    def rule_slack(self, rule: Rule) -> float:
        """Room left under the rule; negative where it is broken."""
        level, limit = self.rule_sides(rule)
        room = min(rule.upper - rule.limit + limit - level, level - limit + rule.limit - rule.lower)
        return 0.0 if abs(room) <= tolerance(np.abs(self.rule_amounts(rule) * rule.weights).sum()) else room

    @cached_property
    def sums(self) -> Floats:
        products, change = self.problem.products, self.stock - self.opening
        return np.array(
            [
                self.sold.sum(),
                self.revenue.sum(),
                self.contribution.sum(),
                self.extra_cost.sum(),
                products.fixed_cost[self.carried].sum(),
                products.launch_cost[self.added].sum() + products.drop_cost[self.dropped].sum(),
                (products.holding_cost * self.stock).sum(),
                self.problem.settings.fixed_costs,
                (products.cost * change)[change != 0].sum(),
            ]
        )

    @cached_property
    def totals(self) -> Totals:
        return _totals(self.sums, self.problem)


@dataclass(frozen=True, eq=False)
class Account:
    horizon: Horizon
    plan: Plan
    periods: tuple[PeriodAccount, ...]

    @cached_property
    def totals(self) -> Totals:
        return _totals(sum((period.sums for period in self.periods[1:]), self.periods[0].sums), self.horizon.base)

    def summed(self, name: str) -> Floats:
        return np.sum([getattr(period, name) for period in self.periods], axis=0)

    @property
    def available(self) -> Floats:
        return np.sum([period.resources.available for period in self.horizon.periods], axis=0)

    @property
    def objective(self) -> float:
        return self.totals[self.horizon.base.settings.objective] or 0.0


def extra_needed(resources: Resources, used: Floats) -> Floats:
    """The least extra capacity that covers this use, as far as it can be bought."""
    if not resources.max_extra.any():
        return np.zeros(len(used))
    short = used - resources.upper
    short = np.where(short > tolerance(resources.upper), short, 0.0)
    blocks = np.maximum(np.ceil((short - tolerance(used)) / resources.extra_block), 0.0)
    return np.minimum(blank_as(blocks * resources.extra_block, short), resources.max_extra) + 0.0


def extra_cost(resources: Resources, extra: Floats) -> Floats:
    return blank_as(resources.extra_cost, 0.0) * extra / blank_as(resources.extra_block, 1.0)


def price(horizon: Horizon, plan: Plan) -> Account:
    periods = []
    was_carried = horizon.starts_carried
    stock = horizon.periods[0].products.opening_stock * plan.uses_stock
    for index, problem in enumerate(horizon.periods):
        made, sold, opening = plan.made[index], plan.sold[index], stock
        carried = made > 0
        if plan.carried is not None:
            carried |= plan.carried[index] & horizon.may_idle
        if plan.uses_stock and (opening.any() or (made != sold).any()):
            stock = opening + made - sold
            stock[np.abs(stock) <= tolerance(opening + made) / 10] = 0.0
        revenue = problem.measured("revenue", sold)
        contribution = problem.measured("contribution", sold) + problem.products.making_cost * (sold - made)
        used = problem.used(made)
        extra = extra_needed(problem.resources, used)
        periods.append(
            PeriodAccount(problem, made, sold, opening, stock, carried, was_carried, revenue, contribution, used, extra)
        )
        was_carried = carried
    return Account(horizon, plan, tuple(periods))


def _totals(sums: Floats, problem: Problem) -> Totals:
    units, revenue, contribution, extra, product_fixed, range_costs, holding, fixed, stock_change = sums.tolist()
    if np.isnan(problem.products.price).all():
        revenue = math.nan
    profit = contribution - extra - product_fixed - range_costs - holding - fixed
    if abs(profit) <= 1e-13 * abs(contribution):
        profit = 0.0
    tax = max(profit, 0.0) * problem.settings.tax_rate
    return Totals(
        units=units,
        revenue=known(revenue),
        variable_cost=known(revenue - contribution),
        contribution=contribution + 0.0,
        margin_ratio=known(contribution / revenue) if revenue else None,
        extra_capacity_cost=extra,
        product_fixed_costs=product_fixed,
        launch_and_drop_costs=range_costs,
        holding_cost=holding,
        fixed_costs=fixed,
        profit=profit,
        tax=tax,
        profit_after_tax=profit - tax,
        stock_change=0.0 if abs(stock_change) < DUST else known(stock_change),
    )
