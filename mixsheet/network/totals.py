"""The income statement of a period or of a whole plan."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from mixsheet.common.tolerances import LAST_DIGITS
from mixsheet.problem import Problem


def finite_or_none(value: float | None) -> float | None:
    """A figure as it is reported: None where it does not exist, and never -0."""
    if value is None or not math.isfinite(value):
        return None
    return float(value) + 0.0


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
    """`totals` of the JSON. What needs a price is None if a product that is sold has only a margin."""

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
    listing_costs: float
    profit_after_stock_change: float


class Earnings(NamedTuple):
    """The lines from contribution down to profit."""

    contribution: float
    extra_capacity_cost: float
    product_fixed_costs: float
    listing_costs: float
    launch_and_drop_costs: float
    holding_cost: float
    fixed_costs: float

    @property
    def profit(self) -> float:
        """profit = contribution − every cost below it"""
        contribution, *costs = self
        profit = contribution
        for cost in costs:
            profit -= cost
        return self._without_rounding(profit)

    def profit_after(self, stock_change: float) -> float:
        """profit + the rise in stock at cost, so that only the units sold bear their cost"""
        return self._without_rounding(self.profit + stock_change)

    def _without_rounding(self, profit: float) -> float:
        if abs(profit) <= LAST_DIGITS * abs(self.contribution):
            return 0.0
        return profit


class Volume(NamedTuple):
    """What is sold, and what that leaves in stock."""

    units: float
    revenue: float
    stock_change: float  # of the products whose cost is known
    moves_uncosted_stock: bool  # whether the stock of a product with only a margin changes too


def add_up(periods: Sequence[Earnings]) -> Earnings:
    """Each line's sum over the periods."""
    if len(periods) == 1:
        return periods[0]
    return Earnings(*(sum(figures) for figures in zip(*periods)))


def totals_of(earnings: Earnings, volume: Volume, problem: Problem) -> Totals:
    """The whole statement. A loss pays no tax."""
    contribution = earnings.contribution
    profit = earnings.profit
    profit_after_stock_change = earnings.profit_after(volume.stock_change)
    tax = max(profit_after_stock_change, 0.0) * problem.settings.tax_rate

    revenue = volume.revenue
    # With no price anywhere, even a plan that sells nothing has no revenue to show.
    if np.isnan(problem.products.price).all() and not len(problem.markets):
        revenue = math.nan
    margin_ratio = None
    if revenue:
        margin_ratio = finite_or_none(contribution / revenue)

    stock_change = None
    if not volume.moves_uncosted_stock:
        stock_change = volume.stock_change

    return Totals(
        units=volume.units,
        revenue=finite_or_none(revenue),
        variable_cost=finite_or_none(revenue - contribution),
        contribution=contribution + 0.0,
        margin_ratio=margin_ratio,
        extra_capacity_cost=earnings.extra_capacity_cost,
        product_fixed_costs=earnings.product_fixed_costs,
        launch_and_drop_costs=earnings.launch_and_drop_costs,
        holding_cost=earnings.holding_cost,
        fixed_costs=earnings.fixed_costs,
        profit=profit,
        tax=tax,
        profit_after_tax=profit_after_stock_change - tax,
        stock_change=finite_or_none(stock_change),
        listing_costs=earnings.listing_costs,
        profit_after_stock_change=profit_after_stock_change,
    )
