"""Profit as a plan is scaled up or down, and where it crosses a level."""

import itertools
import math
from typing import NamedTuple

from firm_held_prices import at_prices_of
from firm_plans import set_ups_of, use_of
from firm_pricing import cost_of_extra
from firm_rows import Resource
from firm_sales import revenue_of, takings_of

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


def _scaled(units, factor):
    return {name: factor * amount for name, amount in units.items()}


class Use(NamedTuple):
    """What a plan takes of a resource in one period. Its set-ups are the same at any volume."""

    resource: Resource
    in_all: float
    set_ups: float

    @property
    def running(self):
        return self.in_all - self.set_ups

    def at(self, factor):
        return factor * self.running + self.set_ups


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
    """Everything that a plan makes and sells, in every period, times one factor and at its prices. The plan is at 1."""

    def __init__(self, firm, account):
        self.account = account
        plan = account.plan
        periods = at_prices_of(firm, plan).each_period()
        self.sales = [(product, sold) for period, sold in zip(periods, plan.sold) for product in period.products]
        self.uses = [
            Use(resource, use_of(period, resource, made), set_ups_of(period, resource, made))
            for period, made in zip(periods, plan.made)
            for resource in period.resources
            if resource.extra_cost is not None
        ]
        # Units sold bear the average cost of the stock that they come from, not that of their own period.
        self.cost_of_sales = self._takings(1) - account.contribution - account.stock_change
        self.stretches = [self._stretch(start, end) for start, end in itertools.pairwise(self._bends())]

    def revenue(self, factor):
        return sum(revenue_of(product, _scaled(sold, factor)) for product, sold in self.sales)

    def profit(self, factor):
        extra = sum(
            cost_of_extra(use.resource, min(use.at(factor), most_with_extra(use.resource))) for use in self.uses
        )
        return self._takings(factor) - factor * self.cost_of_sales - extra - self.account.standing_costs

    def _takings(self, factor):
        return sum(takings_of(product, _scaled(sold, factor)) for product, sold in self.sales)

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
        sales = [(product, sold[product.name]) for product, sold in self.sales]
        bends = [tier.start / units for product, units in sales if units > REACHED for tier in product.tiers]
        for use in self.uses:
            resource = use.resource
            if use.running < REACHED:
                continue
            levels = [resource.available, most_with_extra(resource)]
            if resource.extra_block:
                blocks = range(1, math.ceil(use.at(FARTHEST) / resource.extra_block))
                levels += [resource.available + count * resource.extra_block for count in blocks]
            bends += [(level - use.set_ups) / use.running for level in levels if level > use.set_ups]
        kept = [0, 1, FARTHEST]
        for bend in sorted(bends):
            if bend < FARTHEST - REACHED and abs(bend - 1) > REACHED and abs(bend - kept[-1]) > REACHED:
                kept.append(bend)
        return sorted(set(kept))

    def _stretch(self, start, end):
        middle = (start + end) / 2
        slope = (self.profit(end) - self.profit(middle)) / (end - middle)
        return Stretch(start, end, slope, self.profit(end))
