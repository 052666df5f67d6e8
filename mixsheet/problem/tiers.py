"""Prices and costs that change with volume: the rows of Tiers, and the steps of volume that they mark out."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Floats, Ints
from mixsheet.messages import Cell
from mixsheet.problem.tables import Products


@dataclass(frozen=True)
class Tier:
    """A row of Tiers as typed: its blanks follow the values on Products, which a change may move."""

    product: int
    start: float  # units sold beyond this earn the row's values
    price: float
    cost: float
    margin: float
    margin_is_share: bool  # it was typed as a percentage of the price
    cell: Cell


@dataclass(frozen=True, eq=False)
class Steps:
    """Every step of volume of the tiered products, in order, the first units included."""

    product: Ints
    start: Floats
    end: Floats
    price: Floats
    margin: Floats

    def __len__(self) -> int:
        return len(self.product)


class _Step(NamedTuple):
    product: int
    start: float
    end: float
    price: float
    margin: float


def steps_of(products: Products, tiers: Sequence[Tier]) -> Steps:
    """The steps of these tiers, which come sorted by product and start."""
    steps: list[_Step] = []
    for tier in tiers:
        product = tier.product
        if not steps or steps[-1].product != product:
            steps.append(_Step(product, 0.0, math.inf, products.price[product], products.margin[product]))
        steps[-1] = steps[-1]._replace(end=tier.start)
        steps.append(_step_after(steps[-1], tier, products.commission[product]))
    # A tier from 0 leaves the first step no room.
    steps = [step for step in steps if step.end > step.start]
    return Steps(
        product=np.array([step.product for step in steps], dtype=np.intp),
        start=np.array([step.start for step in steps], dtype=float),
        end=np.array([step.end for step in steps], dtype=float),
        price=np.array([step.price for step in steps], dtype=float),
        margin=np.array([step.margin for step in steps], dtype=float),
    )


def _step_after(before: _Step, tier: Tier, commission: float) -> _Step:
    """Fills the tier's blanks from the step before it and from: margin = price × (1 − commission) − cost."""
    kept_share = 1 - commission
    cost = tier.cost
    if math.isnan(cost):
        cost = before.price * kept_share - before.margin

    has_cost_and_margin = not math.isnan(tier.cost + tier.margin) and not tier.margin_is_share
    if not math.isnan(tier.price):
        price = tier.price
    elif has_cost_and_margin:
        price = (tier.cost + tier.margin) / kept_share
    else:
        price = before.price

    margin = tier.margin
    if math.isnan(margin):
        margin = price * kept_share - cost
    if tier.margin_is_share:
        margin *= price
    return _Step(tier.product, tier.start, math.inf, price, margin)
