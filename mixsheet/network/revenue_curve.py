"""The revenue of demand lines as straight pieces, which a linear model can hold.

Revenue bends downwards, so it lies under each of its tangents. The lowest of some tangents is therefore a broken line
that never understates it, and is exact where they touch. Two tangents of a parabola meet halfway between those points.

In whole units only whole quantities count. The tangent at 7.5, lowered a little, is exact at both 7 and 8.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints, divided
from mixsheet.common.tolerances import ROUNDING, SOLVER_ERROR
from mixsheet.problem.demand_lines import DemandLines

# The nearest tangent to a plan's sales stands where the price differs by this share, or by this amount if that is less.
PRICE_SHARE = 1e-6
MAX_PRICE_STEP = 1e-5
HALF_UNIT = 0.5


def price_step(lines: DemandLines) -> Floats:
    """By line, the least difference in price that the tangents tell apart."""
    return np.minimum(PRICE_SHARE * lines.todays_price, MAX_PRICE_STEP)


class Tangents(NamedTuple):
    """Where tangents touch the parabolas of one period, in any order."""

    line: Ints
    sold: Floats

    def joined(self, other: "Tangents") -> "Tangents":
        """Those of both."""
        return Tangents(np.append(self.line, other.line), np.append(self.sold, other.sold))


class Pieces(NamedTuple):
    """Those of each line follow one another, from its first unit on. Its last has no end."""

    line: Ints
    start: Floats
    width: Floats
    slope: Floats  # the revenue from each unit in it
    touch: Floats  # where it touches the parabola; NaN for a piece that comes before that

    def filled(self, sold: Floats) -> Floats:
        """The level of each piece when each line sells this much."""
        return np.clip(sold[self.line] - self.start, 0.0, self.width)


@dataclass(frozen=True, eq=False)
class RevenueCurves:
    """The curves of one period's lines. Arrays are by line."""

    lines: DemandLines

    @cached_property
    def flat_end(self) -> Floats:
        """The sales up to which every unit brings in Max price."""
        least = self.lines.least_demand
        return np.where(self.lines.whole, np.floor(least + ROUNDING), least)

    @cached_property
    def start(self) -> Floats:
        """The sales at which the parabola starts."""
        least = self.lines.least_demand
        return np.where(self.lines.whole, np.ceil(least - ROUNDING), least)

    @cached_property
    def end(self) -> Floats:
        """The most that can be sold."""
        most = self.lines.most_demand
        return np.where(self.lines.whole, np.floor(most + ROUNDING), most)

    @cached_property
    def bends(self) -> Flags:
        """The lines that have a stretch of parabola."""
        return self.end > self.start

    def step(self, coarseness: float = 1) -> Floats:
        """The distance, in units, from a plan's sales to the nearest tangent. At 1, a finer one would add nothing."""
        step = np.maximum(divided(coarseness * price_step(self.lines), self.lines.steepness, 1.0), SOLVER_ERROR)
        return np.where(self.lines.whole, np.maximum(step, HALF_UNIT), step)

    def on_parabola(self, sold: Floats) -> Floats:
        """The nearest point of each parabola to these sales, in whole units where they are asked for."""
        nearest = np.clip(sold, self.start, np.maximum(self.start, self.end))
        return np.where(self.lines.whole, nearest.round(), nearest)

    def even_tangents(self, count: int) -> Tangents:
        """So many for each line, evenly spaced."""
        return self._tangents(self.start[:, None] + np.outer(self.end - self.start, np.linspace(0, 1, count)))

    def tangents_around(self, centre: Floats, nearest: Floats, count: int) -> Tangents:
        """So many on each side of the centre: the first at the `nearest` distance, and then ever further apart."""
        furthest = np.maximum(self.end - self.start, nearest)
        distances = nearest[:, None] * (furthest / nearest)[:, None] ** (np.arange(count) / count)
        return self._tangents(centre[:, None] + np.hstack([-distances, distances]))

    def tangents_at(self, sold: Floats, whole_units: int) -> Tangents:
        """Those that make the revenue of these sales exact, and of so many whole units more or less."""
        to_each_side = np.outer(self.lines.whole, np.arange(-whole_units, whole_units) + HALF_UNIT)
        return self._tangents(sold[:, None] + to_each_side)

    def pieces(self, tangents: Tangents) -> Pieces:
        """The broken line under these tangents, and under those at both ends of each parabola."""
        lines = self.lines
        line, touch = self._in_order(tangents.joined(self.even_tangents(2)))
        is_first = np.diff(line, prepend=-1) != 0
        curved_start = np.where(is_first, self.start[line], (touch + np.roll(touch, 1)) / 2)

        flat = np.flatnonzero((self.flat_end > 0) | (self.end == 0))
        # In whole units, the one unit with which the price first falls below Max price.
        bridged = np.flatnonzero((self.start > self.flat_end) & (self.start <= self.end))
        bridge_slope = lines.revenue(self.start) - lines.revenue(self.flat_end)

        owner = np.concatenate([flat, bridged, line])
        start = np.concatenate([np.zeros(len(flat)), self.flat_end[bridged], curved_start])
        curved_slope = lines.taken(line).marginal_revenue(touch)
        slope = np.concatenate([lines.max_price[flat], bridge_slope[bridged], curved_slope])
        touch = np.append(np.full(len(flat) + len(bridged), np.nan), touch)

        order = np.argsort(owner, kind="stable")
        owner = owner[order]
        start = start[order]
        is_last = np.diff(owner, append=-1) != 0
        width = np.where(is_last, np.inf, np.roll(start, -1) - start)
        return Pieces(owner, start, width, slope[order], touch[order])

    def _tangents(self, sold: Floats) -> Tangents:
        """From a row of points for each line."""
        line = np.flatnonzero(self.bends)
        return Tangents(line.repeat(sold.shape[1]), sold[line].ravel())

    def _in_order(self, tangents: Tangents) -> Tangents:
        """Each on its parabola, between two whole units where those count, and none on top of another."""
        line, sold = tangents
        is_whole = self.lines.whole[line]
        inset = is_whole * HALF_UNIT
        sold = np.where(is_whole, np.floor(sold) + HALF_UNIT, sold)
        sold = np.clip(sold, self.start[line] + inset, self.end[line] - inset)
        order = np.lexsort((sold, line))
        line = line[order]
        sold = sold[order]
        is_apart = np.diff(sold, prepend=0.0) >= self.step()[line] / 4
        is_kept = is_apart | (np.diff(line, prepend=-1) != 0)
        return Tangents(line[is_kept], sold[is_kept])
