"""The price and the margin that the report shows for one unit of each product.

Most products have their own on Products. One with markets or a built-up cost has none, so it shows the plan's averages.
"""

from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags, Floats, flags_at
from mixsheet.common.tolerances import ROUNDING
from mixsheet.i18n import _
from mixsheet.network.account import Account
from mixsheet.network.costing import average
from mixsheet.network.period_account import PeriodAccount
from mixsheet.problem import Horizon, Problem
from mixsheet.views.document import Display


class UnitFigures(NamedTuple):
    """By product, or by period and product. NaN for a row that is not for sale."""

    price: Floats
    margin: Floats
    is_average: Flags  # by product

    @property
    def kind(self) -> Display:
        """An average has no typed decimals to keep."""
        if self.is_average.any():
            return Display.RATE
        return Display.PRICE


def over_the_plan(account: Account) -> UnitFigures:
    """By product. Those that are not averages are before any change by period."""
    return _figures(account, account.horizon.base, account.contribution_on_sales, _is_average(account))


def by_period(account: Account) -> UnitFigures:
    """One row for each period."""
    is_average = _is_average(account)
    periods = [
        _figures(period, period.problem, period.contribution + period.stock_changes, is_average)
        for period in account.periods
    ]
    prices = np.array([figures.price for figures in periods])
    margins = np.array([figures.margin for figures in periods])
    return UnitFigures(prices, margins, is_average)


def averages_sentence() -> str:
    """For a table in which some product shows averages."""
    return _(
        "With markets or a built-up cost, price and margin are the plan's averages. If none is sold, they are those "
        "of the best market and the cheapest supply."
    )


def is_built_up(horizon: Horizon) -> Flags:
    """The products whose margin is not the one on Products."""
    base = horizon.base
    return np.asarray(horizon.is_sourced | base.roles.has_markets | (base.standard.margin != base.products.margin))


def _is_average(account: Account) -> Flags:
    """A product with tiers keeps the figures of its first tier, which are those that its ranges move."""
    horizon = account.horizon
    base = horizon.base
    is_tiered = flags_at(base.steps.product, len(base.products))
    is_for_sale = horizon.by_period(lambda problem: problem.roles.is_sold).any(axis=0)
    return np.asarray(is_for_sale & is_built_up(horizon) & ~is_tiered)


def _figures(account: Account | PeriodAccount, problem: Problem, on_sales: Floats, is_average: Flags) -> UnitFigures:
    price, margin = _in_best_market(problem)
    # A first tier bears the cost of the supply that the plan uses.
    is_tiered = flags_at(problem.steps.product, len(margin)) & problem.roles.is_sourced
    if is_tiered.any():
        margin = np.where(is_tiered, margin + problem.standard.unit_cost - account.unit_cost, margin)
    if is_average.any():
        sold = np.where(is_average, account.sold, 0.0)
        price = _average(account.revenue, sold, price)
        margin = _average(on_sales, sold, margin)
    return UnitFigures(price, margin, is_average)


def _in_best_market(problem: Problem) -> tuple[Floats, Floats]:
    """By product, the price and the margin: on Products, or in the best market. One with no demand comes last."""
    markets = problem.markets
    price = problem.products.price.copy()
    margin = np.where(problem.roles.is_sold, problem.standard.margin, np.nan)
    if len(markets):
        best_first = np.lexsort((-problem.standard.market_margin, problem.demand.market_highest == 0))
        products, position = np.unique(markets.product[best_first], return_index=True)
        price[products] = markets.price_with(problem.products)[best_first[position]]
        margin[products] = problem.standard.market_margin[best_first[position]]
    return price, margin


def _average(amounts: Floats, sold: Floats, standard: Floats) -> Floats:
    """As `average`, and 0 where what is sold earns only rounding."""
    averages = average(amounts, sold, standard)
    return np.where((sold > 0) & (np.abs(averages) < ROUNDING), 0.0, averages)
