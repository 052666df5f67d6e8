"""The prices that a plan may choose: on a demand line, or one of a few offers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints, blank_as, divided, flags_at
from mixsheet.problem.demand_lines import DemandLines, demand_lines_of
from mixsheet.problem.outlets import Outlets
from mixsheet.problem.price_points import PricePoints

TODAYS_OFFER = -1  # in place of a row of Price points


@dataclass(frozen=True, eq=False)
class Offers:
    """For the outlets that have price points: each one's own Price and Max sales, and then all the points."""

    outlet: Ints
    price: Floats
    max_sales: Floats  # infinite where there is no limit
    point: Ints  # its row on Price points, or TODAYS_OFFER

    def __len__(self) -> int:
        return len(self.outlet)


@dataclass(frozen=True, eq=False)
class Pricing:
    """What can be chosen in one period."""

    outlets: Outlets
    lines: DemandLines
    offers: Offers

    @cached_property
    def is_chosen(self) -> Flags:
        """The outlets whose price the plan chooses."""
        return flags_at(np.append(self.lines.outlet, self.offers.outlet), len(self.outlets))

    @cached_property
    def most_demand(self) -> Floats:
        """By outlet, the most that it takes at any price that is allowed. Infinite where there is no limit."""
        most = blank_as(self.outlets.max_sales, np.inf)
        most[self.lines.outlet] = self.lines.most_demand
        np.maximum.at(most, self.offers.outlet, self.offers.max_sales)
        return most


def pricing_of(outlets: Outlets, points: PricePoints) -> Pricing:
    """The choices of these outlets."""
    return Pricing(outlets, demand_lines_of(outlets), _offers_of(outlets, points))


def _offers_of(outlets: Outlets, points: PricePoints) -> Offers:
    """A point moves in proportion to its outlet's Price and Max sales, as a demand line does.

    Otherwise a plan could escape a slump, or a closed season, by choosing another price.
    """
    price = points.price * _moved_by(outlets.price[points.outlet], points.typed_price)
    growth = _moved_by(outlets.max_sales[points.outlet], points.typed_max_sales)
    max_sales = np.where(growth == 0, 0.0, points.max_sales * growth)
    with_points = np.unique(points.outlet)
    return Offers(
        outlet=np.append(with_points, points.outlet),
        price=np.append(outlets.price[with_points], price),
        max_sales=blank_as(np.append(outlets.max_sales[with_points], max_sales), np.inf),
        point=np.append(np.full(len(with_points), TODAYS_OFFER), np.arange(len(points))),
    )


def _moved_by(now: Floats, typed: Floats) -> Floats:
    """now ÷ typed. A figure that was blank or 0 gives no proportion, unless a blank has become 0."""
    ratio = blank_as(divided(now, typed, 1.0), 1.0)
    return np.where((now == 0) & (typed != 0), 0.0, ratio)
