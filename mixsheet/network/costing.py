"""What each product costs in a plan: its own costs, and its components at their average cost.

What is given off comes at no cost, so a joint cost stays on its process. In each period a row passes its units on at
the weighted average of its opening stock and of what comes in.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Floats, divided, sum_by
from mixsheet.common.tolerances import CANCELLATION
from mixsheet.network.activities import Activity
from mixsheet.network.network import Network
from mixsheet.problem import Problem


class Movements(NamedTuple):
    """The units that move in one period, or in all of them."""

    # By product.
    made: Floats
    bought: Floats
    given_off: Floats
    used: Floats  # as a component of other rows
    waste: Floats

    by_route: Floats
    by_market: Floats
    by_line: Floats  # for each line of Components, the units of the component drawn; negative if given off

    @property
    def supplied(self) -> Floats:
        """By product, all that comes in."""
        return self.made + self.bought + self.given_off


class CostBuildUp(NamedTuple):
    """By product, the money spent on all the units that come in."""

    variable_cost: Floats
    usage_cost: Floats
    components: Floats
    bought_in: Floats

    @property
    def total(self) -> Floats:
        """The four together."""
        return self.variable_cost + self.usage_cost + self.components + self.bought_in


def average(amounts: Floats, units: Floats, typed: Floats) -> Floats:
    """Each amount for one unit. The typed figure stands where there are none, or where only rounding differs."""
    averages = divided(amounts, units, typed)
    return np.where(np.isclose(averages, typed, rtol=CANCELLATION, atol=0.0), typed, averages)


@dataclass(eq=False)
class Costing:
    """The costs of the plan with these levels. Nothing is worked out until it is asked for."""

    network: Network
    levels: Floats
    _values: list[Floats] = field(default_factory=list)  # of the periods that have been costed so far

    @cached_property
    def movements(self) -> list[Movements]:
        """By period."""
        return [self._movements_in(period) for period in self.network.periods]

    @property
    def value(self) -> Floats:
        """`value_in`, one row per period."""
        return np.array([self.value_in(period) for period in self.network.periods])

    def value_in(self, period: int) -> Floats:
        """By product, the cost at which a unit is sold, used or stocked. Earlier periods must have their stock."""
        while len(self._values) <= period:
            self._values.append(self._moving_average(len(self._values)))
        return self._values[period]

    def _moving_average(self, period: int) -> Floats:
        """Each pass settles one more level of components. Where nothing is at hand, the standard cost stands.

        The first period's opening stock has no cost of its own, and takes that period's average.
        """
        problem = self._problem(period)
        standard = problem.standard.unit_cost
        at_hand = self.movements[period].supplied
        own = self._own_costs(period).total
        if period > 0:
            opening = self._by_product(Activity.HOLD, period - 1)
            at_hand = at_hand + opening
            own = own + opening * self._values[period - 1]
        value = standard
        for _level in range(problem.components.depth + 1):
            value = average(own + self._drawn_by_products(period, value), at_hand, standard)
        return value

    def line_costs(self, period: int) -> Floats:
        """For each line of Components, what the units that it draws cost."""
        return self._line_costs(period, self.value_in(period))

    def build_up(self, period: int) -> CostBuildUp:
        """What is spent on each product in this period."""
        return self._own_costs(period)._replace(components=self._drawn_by_products(period, self.value_in(period)))

    def transfers(self, period: int) -> Floats:
        """By product, what others draw of it less what it draws of others, at cost. They add up to 0."""
        value = self.value_in(period)
        return self.movements[period].used * value - self._drawn_by_products(period, value)

    def _problem(self, period: int) -> Problem:
        return self.network.horizon.periods[period]

    def _levels_of(self, kind: Activity, period: int) -> Floats:
        return self.levels[self.network.activities(kind, period).index]

    def _by_product(self, kind: Activity, period: int) -> Floats:
        owner = self.network.activities(kind, period).owner
        return sum_by(owner, self._levels_of(kind, period), len(self._problem(period).products))

    def _movements_in(self, period: int) -> Movements:
        components = self._problem(period).components
        made = self._levels_of(Activity.MAKE, period)
        by_route = self._levels_of(Activity.MAKE_BY_ROUTE, period)
        made_with_line = made[components.product]
        made_with_line[~components.is_shared] = by_route[components.route[~components.is_shared]]
        by_line = components.amount * made_with_line
        return Movements(
            made=made,
            bought=self._by_product(Activity.BUY, period),
            given_off=sum_by(components.component, np.maximum(-by_line, 0.0), len(made)),
            used=sum_by(components.component, np.maximum(by_line, 0.0), len(made)),
            waste=self._by_product(Activity.WASTE, period),
            by_route=by_route,
            by_market=self._levels_of(Activity.SELL_IN_MARKET, period),
            by_line=by_line,
        )

    def _own_costs(self, period: int) -> CostBuildUp:
        """All but the components."""
        problem = self._problem(period)
        products = problem.products
        routes = problem.routes
        moved = self.movements[period]

        def paid_at(by_product: Floats, by_route: Floats) -> Floats:
            return by_product * moved.made + sum_by(routes.product, by_route * moved.by_route, len(products))

        variable_cost = paid_at(
            np.where(problem.roles.has_routes, 0.0, products.making_cost), routes.cost_with(products)
        )
        return CostBuildUp(
            variable_cost=variable_cost,
            usage_cost=paid_at(*problem.standard.own) - variable_cost,
            components=np.zeros(len(products)),
            bought_in=np.nan_to_num(products.buy_price) * moved.bought,
        )

    def _line_costs(self, period: int, value: Floats) -> Floats:
        return np.maximum(self.movements[period].by_line, 0.0) * value[self._problem(period).components.component]

    def _drawn_by_products(self, period: int, value: Floats) -> Floats:
        return sum_by(self._problem(period).components.product, self._line_costs(period, value), len(value))
