"""Lines made of straight pieces, such as revenue against volume where there are tiers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import CANCELLATION, ROUNDING


@dataclass(frozen=True, eq=False)
class BentLine:
    """A line from the origin whose slope changes at given scales."""

    kinks: Floats  # ascending, from 0
    slopes: Floats  # from each kink on

    @cached_property
    def levels(self) -> Floats:
        """The line's height at each kink."""
        rises = np.diff(self.kinks) * self.slopes[:-1]
        return np.concatenate([[0.0], np.cumsum(rises)])

    def at(self, scale: float) -> float:
        """The line's height at this scale."""
        piece = np.searchsorted(self.kinks, scale, side="right") - 1
        return float(self.levels[piece] + (scale - self.kinks[piece]) * self.slopes[piece])

    def reaches(self, level: float, start: float = 0.0) -> float | None:
        """The lowest scale, from `start` on, at which the line rises to the level."""
        if level == 0 and not self.slopes.any():
            return start
        rising = self.slopes > 0
        begins = self.kinks[rising]
        ends = np.append(self.kinks[1:], np.inf)[rising]
        # Where each rising piece would reach the level, if it went on for ever.
        crossings = begins + (level - self.levels[rising]) / self.slopes[rising]
        crossings = np.maximum(crossings, np.maximum(begins, start))
        real = crossings[crossings <= ends * (1 + CANCELLATION)]
        if not len(real):
            return None
        return float(real[0])

    def falls_under(self, level: float, start: float) -> float | None:
        """Going down from `start`, the scale beyond which the line is first under the level. None if it never is."""
        passed = np.flatnonzero((self.kinks < start) & (self.levels < level - CANCELLATION * abs(level)))
        if not len(passed):
            return None
        piece = passed[-1]
        if self.slopes[piece] <= 0:
            return start
        return min(float(self.kinks[piece] + (level - self.levels[piece]) / self.slopes[piece]), start)

    def slope_below(self, scale: float) -> float:
        """The slope just under this scale. A kink that is at the scale but for rounding does not count."""
        return float(self.slopes[np.searchsorted(self.kinks, scale * (1 - ROUNDING), side="right") - 1])

    def plus(self, other: "BentLine") -> "BentLine":
        """The sum of the two lines."""
        return self.bent(other.kinks, np.diff(other.slopes, prepend=0.0))

    def bent(self, scales: Floats, bends: Floats) -> "BentLine":
        """This line, with each bend added to its slope from that scale on."""
        kinks = np.concatenate([self.kinks, scales])
        changes = np.concatenate([np.diff(self.slopes, prepend=0.0), bends])
        order = np.argsort(kinks, kind="stable")
        slopes = np.cumsum(changes[order])
        is_flat = np.abs(slopes) <= CANCELLATION * np.abs(changes).max()
        return BentLine(kinks[order], np.where(is_flat, 0.0, slopes))


def straight(slope: float) -> BentLine:
    """A line with no kink."""
    return BentLine(np.zeros(1), np.array([slope]))
