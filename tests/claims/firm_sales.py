"""What the sales of one product bring in."""

import math
from typing import NamedTuple


class Step(NamedTuple):
    """A stretch of sales with one price and one margin."""

    start: float
    end: float
    price: float
    margin: float

    def units_of(self, sold):
        return min(max(sold - self.start, 0), self.end - self.start)


def steps_of(product):
    """For a product without markets."""
    if not product.is_sold:
        return []
    if product.margin_only:
        return [Step(0, math.inf, 0, product.margin)]
    ends = [tier.start for tier in product.tiers] + [math.inf]
    price = product.price
    cost = product.cost or 0
    steps = [Step(0, ends[0], price, product.unit_margin)]
    for tier, end in zip(product.tiers, ends[1:]):
        if tier.price is not None:
            price = tier.price
        if tier.cost is not None:
            cost = tier.cost
        steps.append(Step(tier.start, end, price, price * (1 - product.commission) - cost))
    return steps


def revenue_of(product, sold):
    """`sold` has the units of one period by name."""
    if product.markets:
        return sum(outlet.price * sold[outlet.name] for outlet in product.outlets)
    return sum(step.price * step.units_of(sold[product.name]) for step in steps_of(product))


def takings_of(product, sold):
    """Revenue less commission, Cost to serve and what tiers add to the cost. A Margin alone is earned on the sale."""
    if product.markets:
        return sum(outlet.takings * sold[outlet.name] for outlet in product.outlets)
    units = sold[product.name]
    return contribution_of(product, units) + (product.cost or 0) * units


def contribution_of(product, units):
    """What the units sold of a product without markets earn above the Variable cost on Products."""
    return sum(step.margin * step.units_of(units) for step in steps_of(product))
