"""Ranks candidate mixes on four counts, singly and in pairs."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from mixsheet.analysis.mixes import MixRun
from mixsheet.common.arrays import Floats
from mixsheet.i18n import _


@dataclass(frozen=True, eq=False)
class Ranking:
    names: tuple[str, ...]
    ranks: dict[str, Floats]  # by criterion; equal mixes share a rank

    def best_by_pair(self) -> list[tuple[str, str, list[str]]]:
        """For each pair of criteria, the mixes with the lowest sum of ranks."""
        sums = [(a, b, self.ranks[a] + self.ranks[b]) for a, b in combinations(self.ranks, 2)]
        return [(a, b, [self.names[i] for i in np.flatnonzero(total == total.min())]) for a, b, total in sums]

    def beaten_by(self, mix: int) -> list[str]:
        """The mixes that are no worse on any count and better on one."""
        table = np.array(list(self.ranks.values()))
        own = table[:, [mix]]
        return [self.names[i] for i in np.flatnonzero((table <= own).all(axis=0) & (table < own).any(axis=0))]


def ranking(runs: Sequence[MixRun]) -> Ranking | None:
    """Of the feasible mixes, on the criteria that all of them have."""
    runs = [run for run in runs if run.feasible]
    priced = all(run.bundle_price is not None for run in runs)
    points = [run.break_even.sales if priced else run.break_even.units for run in runs]
    lower_is_better: dict[str, list[float | None]] = {
        _("Profit"): [-run.totals.profit if run.totals else None for run in runs],
        _("Revenue"): [-run.totals.revenue if run.totals and run.totals.revenue is not None else None for run in runs],
        _("Break-even"): [np.inf if point is None else point for point in points],
        _("Fewest bundles"): [run.max_bundles for run in runs],
    }
    ranks: dict[str, Floats] = {}
    for name, scores in lower_is_better.items():
        if None not in scores:
            rounded = np.array([float(f"{score:.10g}") for score in scores])
            ranks[name] = np.searchsorted(np.sort(rounded), rounded).astype(float) + 1
    return Ranking(tuple(run.name for run in runs), ranks) if len(runs) > 1 else None
