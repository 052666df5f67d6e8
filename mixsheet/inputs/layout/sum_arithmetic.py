"""Whether one row of figures sums, or averages, some others. A blank is NaN."""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.inputs.layout.figures import equal, rounding_of

MIN_COLUMNS = 3  # that must agree, where no name hints at a total
HALF_CENT = 0.005  # how far an average may then be rounded
MAX_PROBED = 5  # columns in which a sum is sought; the others only confirm it
NOISE = 1e-13  # relative, in a running sum


class Fit(IntEnum):
    NONE = 0
    PARTLY = 1
    AVERAGES = 2  # every column is an average, or a like statistic
    SUMS = 3  # some columns are sums, and the others averages


class Run(NamedTuple):
    """The rows from `first` up to `row`, which sums them."""

    first: int
    row: int
    is_whole: bool  # whether every column agrees

    @property
    def size(self) -> int:
        return self.row - self.first


def named_fit(shown: Floats, members: Floats) -> Fit:
    """A total's row holds sums. Under Price it may hold an average, and under usage the hours that demand needs."""
    filled = np.nan_to_num(shown) != 0
    if not len(members) or not filled.any():
        return Fit.NONE
    weights = np.nan_to_num(members).T
    shown = shown[filled]
    members = members[:, filled]
    amounts = np.nan_to_num(members)
    rounding = rounding_of(shown)
    is_sum = equal(shown, amounts.sum(axis=0), rounding)
    if len(members) == 1:
        return Fit.SUMS if is_sum.all() else Fit.NONE
    is_average = _is_average(shown, members, weights, rounding)
    is_extended = equal(shown, weights @ amounts, rounding).any(axis=0)
    if is_sum.any() and (is_sum | is_average | is_extended).all():
        return Fit.SUMS
    lowest = np.fmin.reduce(members)
    highest = np.fmax.reduce(members)
    statistics = np.array([lowest, highest, np.median(amounts, axis=0), (~np.isnan(members)).sum(axis=0)])
    if is_average.all() or equal(shown, statistics).all(axis=1).any():
        return Fit.AVERAGES
    misfits = ~is_sum & ~is_average & ~((shown >= lowest) & (shown <= highest))
    return Fit.PARTLY if is_sum.sum() > misfits.sum() else Fit.NONE


def _is_average(shown: Floats, members: Floats, weights: Floats, rounding: Floats) -> Flags:
    """Plain, with or without the blanks, or weighted by any row of `weights`."""
    amounts = np.nan_to_num(members)
    counted = np.maximum((~np.isnan(members)).sum(axis=0), 1)
    weights = weights[weights.sum(axis=1) != 0]
    weighted = weights @ amounts / weights.sum(axis=1, keepdims=True)
    averages = np.vstack([amounts.sum(axis=0) / counted, amounts.mean(axis=0), weighted])
    return np.asarray(equal(shown, averages, rounding).any(axis=0))


def summed_runs(figures: Floats, min_members: int) -> Iterator[Run]:
    """Each row that sums the rows just before it. Running sums find them without trying every run."""
    amounts = np.nan_to_num(figures)
    before = _running(amounts)
    noise = NOISE * np.abs(before).max(axis=0)
    rows = np.arange(len(amounts))
    found: dict[int, int] = {}
    for column in np.flatnonzero((amounts >= 0).all(axis=0))[:MAX_PROBED].tolist():
        sought = before[:-1, column] - amounts[:, column]
        firsts = np.searchsorted(before[:, column], sought + noise[column] + 1e-9, side="right") - 1
        is_hit = (firsts >= 0) & (rows - firsts >= min_members) & (amounts[:, column] > 0)
        is_hit &= equal(amounts[:, column], before[:-1, column] - before[firsts, column], noise[column])
        hits = rows[is_hit]
        for row in hits[_leading_columns_agree(amounts, before, column, firsts[hits], hits)].tolist():
            found[row] = min(found.get(row, row), int(firsts[row]))
    for row, first in sorted(found.items()):
        if fit := _unnamed_fit(figures[row], figures[first:row]):
            yield Run(first, row, fit == Fit.SUMS)


def _running(amounts: Floats) -> Floats:
    """The sum of each column before each row, and after the last."""
    return np.vstack([np.zeros(amounts.shape[1]), np.cumsum(amounts, axis=0)])


def _leading_columns_agree(amounts: Floats, before: Floats, column: int, firsts: Ints, rows: Ints) -> Flags:
    """A quick test. Small whole numbers often add up by chance, so the money, which comes first, must agree too."""
    shown = amounts[rows, :2]
    sums = before[rows, :2] - before[firsts, :2]
    weighted = _running(amounts[:, :2] * amounts[:, [column]])
    means = sums / (rows - firsts)[:, None]
    weighted_means = (weighted[rows] - weighted[firsts]) / amounts[rows, column][:, None]
    agrees = equal(shown, np.array([sums, means, weighted_means]), HALF_CENT).any(axis=0) | (shown == 0)
    agrees[:, column : column + 1] = False  # this one is known to agree
    summed = equal(amounts[rows], before[rows] - before[firsts], HALF_CENT) & (amounts[rows] != 0)
    return np.asarray(agrees.any(axis=1) | (summed.sum(axis=1) >= MIN_COLUMNS))


def _unnamed_fit(shown: Floats, members: Floats) -> Fit:
    filled = np.nan_to_num(shown) != 0
    shown = shown[filled]
    members = members[:, filled]
    amounts = np.nan_to_num(members)
    is_sum = equal(shown, amounts.sum(axis=0))
    is_average = _is_average(shown, members, amounts[:, is_sum].T, np.minimum(rounding_of(shown), HALF_CENT))
    # The sum of one figure, or the average of equal ones, shows nothing.
    telling_sums = is_sum & ((amounts != 0).sum(axis=0) >= min(len(members), 2))
    telling_averages = is_average & ~is_sum & (np.fmin.reduce(members) < np.fmax.reduce(members))
    if (is_sum | is_average).all() and (telling_sums | telling_averages).sum() >= MIN_COLUMNS:
        return Fit.SUMS
    is_mostly_sums = telling_sums.sum() >= MIN_COLUMNS and is_sum.sum() > len(shown) / 2
    return Fit.PARTLY if is_mostly_sums and is_sum[:2].any() else Fit.NONE
