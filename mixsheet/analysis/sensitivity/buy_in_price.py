"""Two buy-in prices: up to which the planned purchase stays the best, and above which the best plan buys none.

Each plan's profit falls with the price in a straight line, as steeply as it buys. So arithmetic tells where two plans
cross. Solve again there. Either no third plan beats them, and that is the price; or one does, and takes the place of
one of the two. This is Newton's method, and takes a few solves.
"""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from mixsheet.analysis.sensitivity.budget import Unproven
from mixsheet.analysis.sensitivity.figures import ShadowPrices
from mixsheet.analysis.sensitivity.resolver import DECIMALS, CellEdit, Resolver, rounding_of
from mixsheet.analysis.sensitivity.tied import SMALLEST_MOVE
from mixsheet.common.arrays import Floats, blank_as
from mixsheet.network.account import Account
from mixsheet.network.compile import compile_network
from mixsheet.problem import Target
from mixsheet.problem.choices import How
from mixsheet.solvers.big_m import ample_bound
from mixsheet.solvers.matrix import Outcome

FAR = 1000  # a purchase that is still the best at this many times its price is so at any


class BuyInPrices(NamedTuple):
    """By period and product. NaN where a price is not known, and infinite where it has no end."""

    holds_to: Floats  # only for what the plan buys
    highest: Floats  # 0 if none would be taken as a gift


def buy_in_prices(resolver: Resolver, buying: ShadowPrices, may_solve: bool) -> BuyInPrices:
    """The largest purchases are solved for first."""
    horizon = resolver.horizon
    today = horizon.column("buy_price")
    bought = np.array([period.moved.bought for period in resolver.account.periods])
    is_on_offer = ~np.isnan(today) & (horizon.column("max_buy") != 0)
    prices = BuyInPrices(holds_to=np.full(today.shape, np.nan), highest=np.full(today.shape, np.nan))
    if not resolver.optimum.has_whole_numbers:
        is_not_bought = is_on_offer & (bought == 0)
        prices.highest[is_not_bought] = np.maximum(today + buying.up, 0.0)[is_not_bought]
    if not may_solve or not resolver.is_exact:
        return prices

    places = np.argwhere(is_on_offer & np.isnan(prices.highest)).tolist()
    for period, product in sorted(places, key=lambda at: -(bought[at[0], at[1]] * today[at[0], at[1]])):
        if resolver.budget.is_spent:
            break
        search = _Search(resolver, period, product)
        with suppress(Unproven):
            prices.highest[period, product] = search.highest_price()
            # On a revenue curve, any change in the price may move the plan.
            if bought[period, product] and not resolver.optimum.is_curved:
                prices.holds_to[period, product] = search.holds_to(prices.highest[period, product])
    return prices


class _Search:
    """For one row in one period. Each of its solves can raise Unproven."""

    def __init__(self, resolver: Resolver, period: int, product: int) -> None:
        self._resolver = resolver
        self._period = period
        self._product = product
        products = resolver.horizon.periods[period].products
        self._today = float(products.buy_price[product])
        # At a low price there may be no end to buying.
        ample = ample_bound(resolver.optimum.model, resolver.optimum.solution.x)
        self._max_buy = float(blank_as(products.max_buy, ample)[product])

    def holds_to(self, highest: float) -> float:
        """The price from which a plan that buys less is better. There is one by the `highest` price, if ever."""
        plan = self._resolver.account
        price = min(highest, FAR * max(self._today, 1.0))
        end = highest
        while (rival := self._best(price, self._max_buy)) is not None:
            fewer = self._bought(plan) - self._bought(rival)
            lead = rival.profit - (plan.profit - (price - self._today) * self._bought(plan))
            if fewer <= SMALLEST_MOVE or lead <= rounding_of(rival):
                break
            price -= lead / fewer
            end = round(price, DECIMALS)
        return end

    def highest_price(self) -> float:
        """The price from which no plan that buys beats the best that buys none."""
        plan = self._resolver.account
        without: Account | None = plan
        best: Account | None = plan
        price = self._today
        if self._bought(plan):
            without = self._best(price, max_buy=0.0)
        else:
            price = 0.0
            best = self._best(price, self._max_buy)
        if without is None:
            return np.inf

        while best is not None and self._bought(best) and best.profit - without.profit > rounding_of(best):
            price += (best.profit - without.profit) / self._bought(best)
            best = self._best(price, self._max_buy)
        return round(price, DECIMALS)

    def _bought(self, account: Account) -> float:
        return float(account.periods[self._period].moved.bought[self._product])

    def _best(self, price: float, max_buy: float) -> Account | None:
        """None if there is no plan."""
        edits = [
            CellEdit(Target.PRODUCTS, "buy_price", self._product, How.SET, price),
            CellEdit(Target.PRODUCTS, "max_buy", self._product, How.SET, max_buy),
        ]
        horizon = self._resolver.edited_by_all([(edit, self._period) for edit in edits])
        found = self._resolver.solve(compile_network(horizon))
        if found.outcome == Outcome.UNBOUNDED:
            raise Unproven
        return found.account
