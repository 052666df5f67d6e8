"""Profit as a plan is scaled up or down, and where it crosses a level."""

import itertools
import math
from typing import NamedTuple

from firm_pricing import contribution_of, cost_of_extra, cost_to_make, revenue_of, use_of

# Crossings are sought up to this many times the plan.
FARTHEST = 30
# Profit this near to a level has reached it.
REACHED = 1e-6


def most_with_extra(resource):
    """Only what is on offer is paid for. A volume beyond that is out of reach, as it is where nothing is on offer."""
    if resource.extra_capacity is None:
        return math.inf
    if resource.extra_block:
        return resource.available + resource.extra_capacity // resource.extra_block * resource.extra_block
    return resource.available + resource.extra_capacity


class Stretch(NamedTuple):
    """Factors above `start` and up to `end`, over which profit is a straight line.

    A block of extra capacity makes profit fall at once, just after a start.
    """

    start: float
    end: float
    slope: float
    profit_at_end: float

    @property
    def profit_at_start(self):
        return self.profit_at_end - self.slope * (self.end - self.start)

    def factor_at(self, profit):
        return self.end - (self.profit_at_end - profit) / self.slope


class Volume:
    """Everything that a plan makes and sells, in every period, times one factor. The plan itself is at 1."""

    def __init__(self, firm, account):
        self.account = account
        periods = list(zip(firm.each_period(), account.plan.made, account.plan.sold))
        self.sales = [(product, sold[product.name]) for period, _, sold in periods for product in period.products]
        self.uses = [(each, use_of(period, each, made)) for period, made, _ in periods for each in period.resources]
        cost_of_made = sum(
            cost_to_make(each) * made[each.name] for period, made, _ in periods for each in period.products
        )
        cost_if_made_when_sold = sum(cost_to_make(product) * sold for product, sold in self.sales)
        # Units sold bear the average cost of the stock that they come from, not that of their own period.
        self.cost_carried_in = cost_of_made - account.stock_change - cost_if_made_when_sold
        self.stretches = [self._stretch(start, end) for start, end in itertools.pairwise(self._bends())]

    def revenue(self, factor):
        return sum(revenue_of(product, factor * sold) for product, sold in self.sales)

    def profit(self, factor):
        contribution = sum(contribution_of(product, factor * sold) for product, sold in self.sales)
        extra = sum(
            cost_of_extra(resource, min(factor * used, most_with_extra(resource))) for resource, used in self.uses
        )
        return contribution - factor * self.cost_carried_in - extra - self.account.standing_costs

    def lowest_crossing(self, level=0, above=0):
        """The lowest factor from `above` up at which profit reaches the level, or None."""
        if self.profit(above) >= level - REACHED:
            return above
        for stretch in self.stretches:
            if stretch.start >= above and stretch.profit_at_end >= level - REACHED:
                return stretch.factor_at(level)
        return None

    def first_loss_below(self):
        """The factor under which a profitable plan first makes a loss, or 0 if it never does."""
        for stretch in reversed(self.stretches):
            if stretch.end <= 1 and stretch.profit_at_start < -REACHED:
                return stretch.factor_at(0)
        return 0

    def slope_below_plan(self):
        return next(stretch.slope for stretch in self.stretches if stretch.end == 1)

    def _bends(self):
        """The factors at which a tier starts, or extra capacity or one more block is needed."""
        bends = [tier.start / sold for product, sold in self.sales if sold > REACHED for tier in product.tiers]
        for resource, used in self.uses:
            if resource.extra_cost is None or used < REACHED:
                continue
            bends += [resource.available / used, most_with_extra(resource) / used]
            if resource.extra_block:
                blocks = range(1, math.ceil(FARTHEST * used / resource.extra_block))
                bends += [(resource.available + count * resource.extra_block) / used for count in blocks]
        kept = [0, 1, FARTHEST]
        for bend in sorted(bends):
            if bend < FARTHEST - REACHED and abs(bend - 1) > REACHED and abs(bend - kept[-1]) > REACHED:
                kept.append(bend)
        return sorted(set(kept))

    def _stretch(self, start, end):
        middle = (start + end) / 2
        slope = (self.profit(end) - self.profit(middle)) / (end - middle)
        return Stretch(start, end, slope, self.profit(end))
