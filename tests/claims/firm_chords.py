"""Revenue on a demand line, drawn as chords between volumes. They lie under the curve, so every plan found is real."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

# Whole numbers are chosen with so many chords. Those sag by a few tenths of a cent on the firms of the tests.
CHORDS_AT_FIRST = 200
# A closer look spans so many of the last look's chords on either side of its answer, and cuts each into so many.
REACH = 2
CUTS = 16
CLOSER_LOOKS = 6


@dataclass(frozen=True, eq=False)
class Curve:
    """`units` and `revenue` are the positions of two variables."""

    line: object
    whole: bool
    units: int
    revenue: int

    @property
    def bends(self):
        """Chords between whole numbers are exact for whole units."""
        return not self.whole and self.line.most > self.line.least

    def first_volumes(self, known):
        """`known` is a volume that must be among them."""
        line = self.line
        volumes = np.arange(math.ceil(line.least), line.most)
        if self.bends:
            volumes = np.append(volumes, np.linspace(line.least, line.most, CHORDS_AT_FIRST + 1))
        return self._tidied(np.append(volumes, known))

    def reach(self, look):
        """How far from the last answer this closer look draws short chords."""
        return REACH * (self.line.most - self.line.least) / CHORDS_AT_FIRST / CUTS**look

    def volumes_around(self, units, look):
        if not self.bends:
            return self._tidied(np.array([units]))
        near = np.linspace(-1, 1, 2 * REACH * CUTS + 1)
        far = 2.0 ** np.arange(1, 8)
        return self._tidied(units + self.reach(look) * np.concatenate([[0], near, far, -far]))

    def slopes(self, volumes):
        return [self.line.revenue_per_unit_between(fewer, more) for fewer, more in itertools.pairwise(volumes)]

    def _tidied(self, volumes):
        line = self.line
        return np.unique(np.append(np.clip(volumes, line.least, line.most), [0, line.least, line.most]))
