"""Ranks candidate mixes on four counts, singly and in pairs."""

from collections.abc import Sequence
from enum import Enum, auto
from itertools import combinations
from typing import NamedTuple

import numpy as np

from mixsheet.analysis.mixes import MixRun
from mixsheet.common.arrays import Floats

DIGITS = 10  # scores that agree this far are equal


class Criterion(Enum):
    """A count on which mixes are ranked."""

    PROFIT = auto()
    REVENUE = auto()
    BREAK_EVEN = auto()
    FEWEST_BUNDLES = auto()


class PairWinners(NamedTuple):
    """The mixes with the lowest sum of ranks on two criteria."""

    first: Criterion
    second: Criterion
    names: list[str]


class Ranking(NamedTuple):
    """Each mix's rank on each criterion. 1 is best, and equal mixes share a rank."""

    names: tuple[str, ...]
    ranks: dict[Criterion, Floats]

    def best_by_pair(self) -> list[PairWinners]:
        """The winners on each pair of criteria."""
        winners = []
        for first, second in combinations(self.ranks, 2):
            rank_sums = self.ranks[first] + self.ranks[second]
            names = [self.names[mix] for mix in np.flatnonzero(rank_sums == rank_sums.min())]
            winners.append(PairWinners(first, second, names))
        return winners

    def beaten_by(self, mix: int) -> list[str]:
        """The mixes that are no worse on any count and better on one."""
        table = np.array(list(self.ranks.values()))
        own = table[:, [mix]]
        is_never_worse = (table <= own).all(axis=0)
        is_once_better = (table < own).any(axis=0)
        return [self.names[other] for other in np.flatnonzero(is_never_worse & is_once_better)]


def ranking(runs: Sequence[MixRun]) -> Ranking | None:
    """Of the feasible mixes, on the criteria that all of them have. None unless there are two."""
    runs = [run for run in runs if run.feasible]
    if len(runs) < 2:
        return None
    all_priced = all(run.bundle_price is not None for run in runs)
    ranks: dict[Criterion, Floats] = {}
    for criterion in Criterion:
        scores = [_score(run, criterion, all_priced) for run in runs]
        if None not in scores:
            rounded = np.array([float(f"{score:.{DIGITS}g}") for score in scores])
            ranks[criterion] = np.searchsorted(np.sort(rounded), rounded).astype(float) + 1
    return Ranking(tuple(run.name for run in runs), ranks)


def _score(run: MixRun, criterion: Criterion, all_priced: bool) -> float | None:
    """Lower is better. None where the mix has no such figure."""
    if criterion == Criterion.FEWEST_BUNDLES:
        return run.max_bundles
    if criterion == Criterion.BREAK_EVEN:
        point = run.break_even.sales if all_priced else run.break_even.units
        return np.inf if point is None else point
    if run.totals is None:
        return None
    if criterion == Criterion.PROFIT:
        return -run.totals.profit
    if run.totals.revenue is None:
        return None
    return -run.totals.revenue
