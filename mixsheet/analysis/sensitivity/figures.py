"""What the solver can tell about a plan. In these arrays NaN is unknown, and an infinite end of a range is open."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import ROUNDING, SOLVER_ERROR

BRIEF = 1.05  # a shadow price that ends before this multiple of its limit holds too briefly to act on
# So small that a resource of which more gains nothing, though less would lose, ranks after all the others.
WEIGHT_OF_LOSS = 1e-12


class Bottleneck(NamedTuple):
    """A resource in a period. It indexes the arrays of ShadowPrices."""

    period: int
    resource: int


@dataclass(frozen=True, eq=False)
class ShadowPrices:
    """What limits are worth, by period and limit."""

    up: Floats  # gained per unit more
    down: Floats  # lost per unit less
    up_to: Floats  # the limit's value up to which `up` holds
    down_to: Floats
    limit: Floats

    @property
    def low(self) -> Floats:
        """Where `up` starts to hold: at the limit itself, if a unit less costs more than a unit more gains."""
        holds_both_ways = np.isclose(self.up, self.down, rtol=SOLVER_ERROR, atol=ROUNDING)
        start = np.where(holds_both_ways, self.down_to, self.limit)
        return np.where(np.isfinite(self.up), start, np.nan)

    @property
    def high(self) -> Floats:
        """Where `up` stops holding."""
        return np.where(np.isfinite(self.up), self.up_to, np.nan)

    def is_brief(self, period: int, index: int) -> bool:
        """Whether the worth of one more holds over too short a range to act on."""
        return bool(self.up_to[period, index] < BRIEF * self.limit[period, index])


class Segment(NamedTuple):
    """A straight piece of the line of profit against capacity."""

    start: float
    end: float
    at_start: float
    at_end: float
    other_limits: tuple[str, ...]  # the resources and rules that also bind along it

    @property
    def slope(self) -> float:
        """What each unit of capacity adds along it."""
        return (self.at_end - self.at_start) / (self.end - self.start)


class BindingLimits(NamedTuple):
    """The names of limits that bind: resources and rules, and products at their Max sales."""

    constraints: tuple[str, ...] = ()
    demands: tuple[str, ...] = ()


@dataclass(frozen=True)
class Curve:
    """The objective against one resource's capacity in one period."""

    period: int
    resource: int
    segments: tuple[Segment, ...]
    has_every_kink: bool
    next_limits: BindingLimits  # those that start to bind where today's shadow price ends
    tenth_more: float | None  # what 10% more capacity gains


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """Shadow prices and ranges. The arrays of products have one row per period."""

    estimated: bool  # choices were held and whole units relaxed
    resources: ShadowPrices
    rules: ShadowPrices
    sales: ShadowPrices  # of the Min or Max sales at which a product stands
    reduced_cost: Floats
    margin_low: Floats
    margin_high: Floats
    price_low: Floats
    price_high: Floats
    entry_margin: Floats  # for a product left out, the margin above which it enters the plan
    entry_price: Floats
    unchecked: int  # figures left blank because proving them would take too long
    curves: tuple[Curve, ...] = ()
    tied: tuple[str, ...] = ()  # products that can change without changing the objective

    def gain_from_more_demand(self, max_sales: Floats) -> Floats:
        """By period and product: what one more unit of Max sales gains. 0 where that is not what holds sales back."""
        is_binding = (self.sales.limit >= max_sales) & (self.sales.up > 0)
        return np.where(is_binding, self.sales.up, 0.0)

    def gain_from_fewer_orders(self, min_sales: Floats) -> Floats:
        """By period and product: what one unit less of Min sales gains. 0 where that is not what holds sales up."""
        is_binding = (self.sales.limit <= min_sales) & (self.sales.down < 0)
        return np.where(is_binding, -self.sales.down, 0.0)

    def bottlenecks(self) -> list[Bottleneck]:
        """Each capacity that holds the plan back, the most money first."""
        prices = self.resources
        gain = np.where(np.isfinite(prices.up), np.abs(prices.up), 0.0)
        loss = np.where(np.isfinite(prices.down), np.abs(prices.down), 0.0)
        rate = np.where(gain > 0, gain, loss * WEIGHT_OF_LOSS)
        # A capacity of 0 can be a bottleneck too.
        stake = rate * np.maximum(np.nan_to_num(np.abs(prices.limit)), ROUNDING)
        order = np.argsort(-stake, axis=None, kind="stable")[: np.count_nonzero(stake)]
        ranked = [Bottleneck(*divmod(index, stake.shape[1])) for index in order.tolist()]
        if len(ranked) > 1 and self._second_gains_more(ranked[0], ranked[1]):
            return [ranked[1], ranked[0], *ranked[2:]]
        return ranked

    def _second_gains_more(self, first: Bottleneck, second: Bottleneck) -> bool:
        """Where both are told by what 10% more gains, that figure settles their order."""
        first_gain = self.tenth_more(*first) or 0
        second_gain = self.tenth_more(*second) or 0
        return 0 < first_gain < second_gain

    def tenth_more(self, period: int, resource: int) -> float | None:
        """What 10% more gains, where that says more than the worth of one unit does."""
        if not self.resources.is_brief(period, resource):
            return None
        for curve in self.curves:
            if curve.period == period and curve.resource == resource:
                return curve.tenth_more
        return None
