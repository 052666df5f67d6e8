"""The highest buy-in price that is worth paying: the one above which the best plan buys none.

A plan that buys q units, and earns g more than the best that buys none, loses that lead once the price has risen by
g ÷ q. Solve again there. Either nothing beats doing without, and that is the price; or a plan that buys fewer units
still does, and the step is repeated. This is Newton's method, and takes a few solves.
"""

from contextlib import suppress

import numpy as np

from mixsheet.analysis.sensitivity.budget import Unproven
from mixsheet.analysis.sensitivity.figures import ShadowPrices
from mixsheet.analysis.sensitivity.resolver import DECIMALS, CellEdit, Resolver, rounding_of
from mixsheet.common.arrays import Floats, blank_as
from mixsheet.network.account import Account
from mixsheet.network.compile import compile_network
from mixsheet.problem import Target
from mixsheet.problem.choices import How
from mixsheet.solvers.big_m import ample_bound
from mixsheet.solvers.matrix import Outcome


def highest_buy_in_prices(resolver: Resolver, buying: ShadowPrices, may_solve: bool) -> Floats:
    """By period and product; 0 if none would be taken as a gift. The largest purchases are solved for first."""
    horizon = resolver.horizon
    today = horizon.column("buy_price")
    bought = np.array([period.moved.bought for period in resolver.account.periods])
    is_on_offer = ~np.isnan(today) & (horizon.column("max_buy") != 0)
    highest = np.full(today.shape, np.nan)
    if not resolver.optimum.has_whole_numbers:
        highest = np.where(is_on_offer & (bought == 0), np.maximum(today + buying.up, 0.0), np.nan)
    if not may_solve or not resolver.is_exact:
        return highest

    places = np.argwhere(is_on_offer & np.isnan(highest)).tolist()
    for period, product in sorted(places, key=lambda at: -(bought[at[0], at[1]] * today[at[0], at[1]])):
        if resolver.budget.is_spent:
            break
        with suppress(Unproven):
            highest[period, product] = _Search(resolver, period, product).highest_price()
    return highest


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

    def highest_price(self) -> float:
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
