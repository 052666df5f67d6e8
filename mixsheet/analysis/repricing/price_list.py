"""Each price that the plan chooses, beside today's."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints, blank_as
from mixsheet.common.tolerances import DUST, HALF_CENT
from mixsheet.network.account import Account
from mixsheet.problem import Horizon

# Two prices are the same if they differ by less than half a cent, and by less than this share.
SAME_PRICE = 1e-4
# Sales that differ from demand, or from orders, by a smaller share than this just meet them.
MEETS_DEMAND = 1e-5


@dataclass(frozen=True, eq=False)
class PriceList:
    """One row for each period in which an outlet's price is chosen: period by period, in the outlets' order."""

    period: Ints
    outlet: Ints
    product: Ints
    todays_price: Floats
    new_price: Floats
    min_price: Floats  # NaN for price points
    max_price: Floats
    todays_demand: Floats  # infinite where there is no limit
    new_demand: Floats
    sold: Floats
    sells_only_orders: Flags  # its own Min sales, or those of its product over all markets

    def __len__(self) -> int:
        return len(self.outlet)

    @property
    def is_on_line(self) -> Flags:
        """The rows that have a demand line. The others have price points."""
        return ~np.isnan(self.max_price)

    @property
    def is_sold(self) -> Flags:
        """The price of a row that sells nothing is no advice."""
        return self.sold > DUST

    @cached_property
    def is_changed(self) -> Flags:
        """The rows that are sold at another price than today's."""
        return self.is_sold & ~self._is_at(self.todays_price)

    @property
    def is_raised(self) -> Flags:
        return self.is_changed & (self.new_price > self.todays_price)

    @property
    def is_cut(self) -> Flags:
        return self.is_changed & (self.new_price < self.todays_price)

    @property
    def is_at_min_price(self) -> Flags:
        return self.is_sold & self._is_at(self.min_price)

    @property
    def is_at_max_price(self) -> Flags:
        return self.is_sold & self._is_at(self.max_price)

    @property
    def is_held_by_orders(self) -> Flags:
        """The rows on a demand line whose price is the highest that still sells the Min sales."""
        return self.is_on_line & self.is_sold & self.sells_only_orders & ~self.is_at_max_price

    @property
    def rules_out_today(self) -> Flags:
        """The rows whose Min price and Max price do not allow today's."""
        return (self.todays_price < self.min_price) | (self.todays_price > self.max_price)

    @cached_property
    def stake(self) -> Floats:
        """The change in price, on all the units sold."""
        return np.where(self.is_changed, np.abs(self.new_price - self.todays_price) * self.sold, 0.0)

    @property
    def revenue(self) -> Floats:
        return self.new_price * self.sold

    def largest_changes(self) -> Ints:
        """The rows that change, with the largest stake first."""
        changed = np.flatnonzero(self.is_changed)
        return changed[np.argsort(-self.stake[changed], kind="stable")]

    def main_outlets(self) -> Ints:
        """The outlets that sell, by their stake over all periods, and then by their revenue."""
        stake = np.bincount(self.outlet, self.stake)
        revenue = np.bincount(self.outlet, self.revenue)
        selling = np.unique(self.outlet[self.is_sold])
        return selling[np.lexsort((-revenue[selling], -stake[selling]))]

    def _is_at(self, price: Floats) -> Flags:
        return np.asarray(np.abs(self.new_price - price) <= np.minimum(HALF_CENT, SAME_PRICE * np.abs(price)))


def price_list_of(horizon: Horizon, account: Account) -> PriceList:
    """`horizon` has the figures as they were typed, and the account's own has the chosen prices."""
    is_chosen = horizon.by_period(lambda problem: problem.pricing.is_chosen)
    period, outlet = np.nonzero(is_chosen)
    min_price = np.full(is_chosen.shape, np.nan)
    max_price = np.full(is_chosen.shape, np.nan)
    for at, problem in enumerate(horizon.periods):
        lines = problem.pricing.lines
        min_price[at, lines.outlet] = lines.min_price
        max_price[at, lines.outlet] = lines.max_price
    return PriceList(
        period=period,
        outlet=outlet,
        product=horizon.base.outlets.product[outlet],
        todays_price=horizon.price_by_outlet[period, outlet],
        new_price=account.horizon.price_by_outlet[period, outlet],
        min_price=min_price[period, outlet],
        max_price=max_price[period, outlet],
        todays_demand=_demand(horizon)[period, outlet],
        new_demand=_demand(account.horizon)[period, outlet],
        sold=account.sold_by_outlet[period, outlet],
        sells_only_orders=_sells_only_orders(account)[period, outlet],
    )


def _sells_only_orders(account: Account) -> Flags:
    """By period and outlet."""
    orders = account.horizon.by_period(lambda problem: problem.orders_by_outlet)
    at_orders = (orders > 0) & (account.sold_by_outlet * (1 - MEETS_DEMAND) <= orders)
    return np.asarray(at_orders | at_orders[:, account.horizon.base.outlets.product])


def _demand(horizon: Horizon) -> Floats:
    return blank_as(horizon.by_period(lambda problem: problem.outlets.max_sales), np.inf)
