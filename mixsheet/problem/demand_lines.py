"""Demand that falls in a straight line as the price rises.

demand = Max sales × (1 − Elasticity × (price ÷ Price − 1))

A plan asks the highest price at which its sales are demanded. So revenue first grows in a straight line, at Max price,
and then along a parabola that bends downwards, until the price has come down to Min price.
"""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints, divided
from mixsheet.common.tolerances import CANCELLATION
from mixsheet.problem.outlets import Outlets


@dataclass(frozen=True, eq=False)
class DemandLines:
    """One entry for each outlet that has a line. Every array that a method takes has as many."""

    outlet: Ints
    todays_price: Floats
    todays_demand: Floats
    elasticity: Floats
    min_price: Floats
    max_price: Floats
    whole: Flags

    def __len__(self) -> int:
        return len(self.outlet)

    def taken(self, lines: Ints) -> "DemandLines":
        """These lines alone, each as often as it is listed."""
        return DemandLines(*(getattr(self, field.name)[lines] for field in fields(self)))

    def demand_at(self, price: Floats) -> Floats:
        """What the market takes at these prices. 17.999999999999996 is taken for 18."""
        rise = (price - self.todays_price) / self.todays_price
        demand = np.maximum(self.todays_demand * (1 - self.elasticity * rise), 0.0)
        rounding = CANCELLATION * self.todays_demand * (1 + self.elasticity)
        return np.where(np.abs(demand - demand.round()) <= rounding, demand.round(), demand)

    @cached_property
    def least_demand(self) -> Floats:
        """That at Max price."""
        return self.demand_at(self.max_price)

    @cached_property
    def most_demand(self) -> Floats:
        """That at Min price."""
        return self.demand_at(self.min_price)

    @cached_property
    def steepness(self) -> Floats:
        """By how much the price must fall to sell one unit more. 0 where no price changes the demand."""
        return divided(self.todays_price, self.elasticity * self.todays_demand, 0.0)

    def price_for(self, sold: Floats) -> Floats:
        """The highest price allowed at which this much is demanded; Min price if it is at none."""
        on_line = np.clip(self._price_on_line(sold), self.min_price, self.max_price)
        price = np.where(sold <= self.least_demand, self.max_price, on_line)
        for round_figure in (self.min_price, self.max_price, self.todays_price):
            price = np.where(np.abs(price - round_figure) <= CANCELLATION * self.todays_price, round_figure, price)
        return price

    def revenue(self, sold: Floats) -> Floats:
        """What these sales bring in at that price."""
        return sold * self.price_for(sold)

    def marginal_revenue(self, sold: Floats) -> Floats:
        """The slope of the parabola: one more unit brings its price, less what the cut loses on all the others."""
        return self._price_on_line(sold) - self.steepness * sold

    def _price_on_line(self, sold: Floats) -> Floats:
        return self.todays_price + self.steepness * (self.todays_demand - sold)


def demand_lines_of(outlets: Outlets) -> DemandLines:
    """The lines of these outlets. A trial may draw a Max price under the Min price, and Max price then holds."""
    outlet = np.flatnonzero(outlets.has_demand_line)
    max_price = np.maximum(outlets.max_price[outlet], 0.0)
    return DemandLines(
        outlet=outlet,
        todays_price=outlets.price[outlet],
        todays_demand=outlets.max_sales[outlet],
        elasticity=outlets.elasticity[outlet],
        min_price=np.clip(outlets.min_price[outlet], 0.0, max_price),
        max_price=max_price,
        whole=outlets.whole[outlet],
    )
