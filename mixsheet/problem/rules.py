"""A row of Rules, and what it counts."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags, Floats
from mixsheet.messages import Cell
from mixsheet.problem.choices import Direction, Measure


class Members(NamedTuple):
    """What a cell of Applies to, or of Of, names. Each array has an entry for every row of its sheet."""

    products: Flags
    markets: Flags
    routes: Flags

    @property
    def weights(self) -> "Weights":
        """1 for each member."""
        return Weights(self.products.astype(float), self.markets.astype(float), self.routes.astype(float))


class Weights(NamedTuple):
    """How much each product, market and route counts in a sum."""

    products: Floats
    markets: Floats
    routes: Floats


@dataclass(frozen=True, eq=False)
class Rule:
    """The measure of `members` against `value`, or against `value` times the measure of `of`."""

    name: str
    members: Members
    measure: Measure
    direction: Direction
    value: float
    of: Members | None
    cell: Cell

    @cached_property
    def weights(self) -> Weights:
        """Each one's part in the rule once Of is brought to the left side: members − value × of."""
        if self.of is None:
            return self.members.weights
        return Weights(*(members - self.value * of for members, of in zip(self.members, self.of)))

    @property
    def limit(self) -> float:
        """The right side that goes with `weights`."""
        if self.of is None:
            return self.value
        return 0.0

    @property
    def lower(self) -> float:
        """The least that the weighted sum may be."""
        if self.direction == Direction.AT_MOST:
            return -np.inf
        return self.limit

    @property
    def upper(self) -> float:
        """The most that the weighted sum may be."""
        if self.direction == Direction.AT_LEAST:
            return np.inf
        return self.limit

    @property
    def forces(self) -> Flags:
        """The products that this rule can push into the range."""
        weights = self.weights.products
        helps_a_floor = (weights > 0) & (self.direction != Direction.AT_MOST)
        helps_a_ceiling = (weights < 0) & (self.direction != Direction.AT_LEAST)
        return (helps_a_floor | helps_a_ceiling) & (self.measure == Measure.PRODUCTS)
