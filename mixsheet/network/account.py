"""A plan with its money and its use of each limit. `evaluate` makes one."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mixsheet.common.arrays import Flags, Floats
from mixsheet.common.tolerances import DUST, tolerance
from mixsheet.network.costing import CostBuildUp, Movements, average
from mixsheet.network.network import Network
from mixsheet.network.period_account import PeriodAccount, volume_of
from mixsheet.network.plan import Plan
from mixsheet.network.totals import Earnings, Totals, add_up, totals_of
from mixsheet.problem import Horizon
from mixsheet.problem.choices import Objective


@dataclass(eq=False)
class Account:
    """A whole plan. Its amounts by product and by resource are sums over the periods."""

    network: Network
    plan: Plan
    levels: Floats
    periods: tuple[PeriodAccount, ...]

    @property
    def horizon(self) -> Horizon:
        return self.network.horizon

    @cached_property
    def totals(self) -> Totals:
        """The income statement of all periods together."""
        return totals_of(self._earnings, volume_of(self.periods, self.stock_change), self.horizon.base)

    @property
    def profit(self) -> float:
        """What the plan is chosen by. As in `totals`, without the time that the other figures take."""
        return self._earnings.profit

    @property
    def profit_after_stock_change(self) -> float:
        """What the report leads with. As in `totals`, likewise."""
        return self._earnings.profit_after(self.stock_change)

    @property
    def stock_change(self) -> float:
        """The rise in stock at variable cost. A product with only a margin bears its cost as it is sold, and adds 0."""
        change = sum(period.stock_change for period in self.periods)
        if abs(change) < DUST:
            return 0.0
        return change

    @cached_property
    def _earnings(self) -> Earnings:
        return add_up([period.earnings for period in self.periods])

    @property
    def objective(self) -> float:
        """The profit, revenue or units: whichever is maximised."""
        objective = self.horizon.base.settings.objective
        if objective == Objective.PROFIT:
            return self.profit
        return self.totals[objective] or 0.0

    @property
    def sold_by_period(self) -> Floats:
        """Units sold of each product, one row per period."""
        return np.array([period.sold for period in self.periods])

    @property
    def sold_by_outlet(self) -> Floats:
        """Units sold of each product and then in each market, one row per period."""
        return np.array([np.append(period.sold, period.moved.by_market) for period in self.periods])

    @cached_property
    def sold(self) -> Floats:
        """By product."""
        return np.sum([period.sold for period in self.periods], axis=0)

    @property
    def made(self) -> Floats:
        """By product."""
        return np.sum([period.made for period in self.periods], axis=0)

    @cached_property
    def moved(self) -> Movements:
        """What is bought, given off, used and wasted, and the units by route, market and line of Components."""
        return Movements(*(np.sum(amounts, axis=0) for amounts in zip(*(period.moved for period in self.periods))))

    @cached_property
    def build_up(self) -> CostBuildUp:
        """What is spent on each product."""
        return CostBuildUp(*(np.sum(costs, axis=0) for costs in zip(*(period.build_up for period in self.periods))))

    @property
    def unit_cost(self) -> Floats:
        """By product, the average cost of what comes in. NaN for one with only a margin."""
        return self.periods[0].unit_cost_of(self.build_up, self.moved)

    @property
    def price(self) -> Floats:
        """By product, the average price of what is sold; where none is, the Price on Products.

        Where prices are chosen, it is then that of the first period.
        """
        asking = self.horizon.base if self.plan.prices is None else self.horizon.periods[0]
        return average(self.revenue, self.sold, asking.products.price)

    @property
    def market_revenue(self) -> Floats:
        """By market."""
        return np.sum([period.market_revenue for period in self.periods], axis=0)

    @property
    def market_price(self) -> Floats:
        """By market, the average price of what is sold; where nothing is, that of the first period."""
        return average(self.market_revenue, self.moved.by_market, self.periods[0].market_price)

    @property
    def market_contribution(self) -> Floats:
        """By market."""
        return np.sum([period.market_contribution for period in self.periods], axis=0)

    @property
    def makes_what_it_sells(self) -> bool:
        """Whether it ends with the stock that it starts with: all that comes in is sold, used or wasted."""
        if self.horizon.has_chain:
            return bool((np.abs(self.stock - self.periods[0].opening) <= tolerance(self.moved.supplied)).all())
        return bool((np.abs(self.made - self.sold) <= tolerance(self.sold)).all())

    @property
    def stock(self) -> Floats:
        """What is left of each product after the last period."""
        return self.periods[-1].stock

    @property
    def ever_carried(self) -> Flags:
        """The products that are in the range in some period."""
        return np.any([period.carried for period in self.periods], axis=0)

    @property
    def revenue(self) -> Floats:
        """By product. NaN for one that is sold and has no price."""
        return np.sum([period.revenue for period in self.periods], axis=0)

    @property
    def contribution(self) -> Floats:
        """By product."""
        return np.sum([period.contribution for period in self.periods], axis=0)

    @property
    def contribution_on_sales(self) -> Floats:
        """By product: contribution with its change in stock, so that the units sold bear their cost."""
        return np.sum([period.contribution + period.stock_changes for period in self.periods], axis=0)

    @property
    def available(self) -> Floats:
        """Each resource's capacity, without extra."""
        return np.sum([problem.resources.available for problem in self.horizon.periods], axis=0)

    @property
    def used(self) -> Floats:
        """By resource."""
        return np.sum([period.used for period in self.periods], axis=0)

    @property
    def extra(self) -> Floats:
        """By resource, the capacity bought on top."""
        return np.sum([period.extra for period in self.periods], axis=0)

    @property
    def slack(self) -> Floats:
        """By resource, the capacity left. NaN where it is unlimited."""
        return np.sum([period.slack for period in self.periods], axis=0)

    @property
    def rule_slack(self) -> Floats:
        """By rule, the room left under it."""
        return np.sum([period.rule_slack for period in self.periods], axis=0)
