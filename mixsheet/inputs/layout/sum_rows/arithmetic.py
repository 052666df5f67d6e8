"""Whether one row of figures sums, or averages, some others.

`shown` is the row in question, and `members` are the others, a row each. In both, a blank is NaN. `amounts` are
figures with 0 for a blank.
"""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.common.tolerances import HALF_CENT, LAST_DIGITS, ROUNDING
from mixsheet.inputs.layout.figures import equal, rounding_of

MIN_COLUMNS = 3  # that must agree, where no name hints at a total
MAX_PROBED_COLUMNS = 5  # in which a sum is sought; the others only confirm it
MONEY_COLUMNS = 2  # the first columns of a table are most often its price and its cost


class SumFit(IntEnum):
    """How well a row fits as the total of some members. Higher is better."""

    NONE = 0
    PARTLY = 1  # some columns are sums, but others are wrong
    AVERAGES = 2  # every column is an average, or a like statistic
    SUMS = 3  # some columns are sums, and the others averages


class SummedRun(NamedTuple):
    """The rows from `first` up to `total`, which sums them."""

    first: int
    total: int
    all_columns_agree: bool

    @property
    def size(self) -> int:
        """The number of members."""
        return self.total - self.first

    @property
    def with_total(self) -> slice:
        """The rows of the members, and that of the total."""
        return slice(self.first, self.total + 1)


def named_fit(shown: Floats, members: Floats) -> SumFit:
    """The fit of a row whose name hints at a total.

    Such a row holds sums. But under Price it may hold an average, and under a resource the hours that demand needs,
    which are Excel's SUMPRODUCT of two columns.
    """
    is_filled = np.nan_to_num(shown) != 0
    if not len(members) or not is_filled.any():
        return SumFit.NONE
    weights = np.nan_to_num(members).T  # any column may weight another, even one that the total leaves blank
    shown = shown[is_filled]
    members = members[:, is_filled]
    amounts = np.nan_to_num(members)
    rounding = rounding_of(shown)

    is_sum = equal(shown, amounts.sum(axis=0), rounding)
    if len(members) == 1:
        return SumFit.SUMS if is_sum.all() else SumFit.NONE

    is_average = _is_average(shown, members, weights, rounding)
    is_sumproduct = equal(shown, weights @ amounts, rounding).any(axis=0)
    if is_sum.any() and (is_sum | is_average | is_sumproduct).all():
        return SumFit.SUMS
    if is_average.all() or _is_one_statistic(shown, members):
        return SumFit.AVERAGES

    # A figure within its column's range could still be an average of some kind.
    is_in_range = (shown >= _lowest(members)) & (shown <= _highest(members))
    is_wrong = ~(is_sum | is_average | is_in_range)
    if is_sum.sum() > is_wrong.sum():
        return SumFit.PARTLY
    return SumFit.NONE


def _lowest(members: Floats) -> Floats:
    """Each column's minimum, without its blanks. Unlike np.nanmin, this does not warn of a blank column."""
    return np.fmin.reduce(members)


def _highest(members: Floats) -> Floats:
    return np.fmax.reduce(members)


def _filled_count(members: Floats) -> Ints:
    return (~np.isnan(members)).sum(axis=0)


def _is_one_statistic(shown: Floats, members: Floats) -> bool:
    """Whether the whole row is the minimum, the maximum, the median or the count of each column."""
    medians = np.median(np.nan_to_num(members), axis=0)
    statistics = np.array([_lowest(members), _highest(members), medians, _filled_count(members)])
    fits_every_column = equal(shown, statistics).all(axis=1)
    return bool(fits_every_column.any())


def _is_average(shown: Floats, members: Floats, weights: Floats, rounding: Floats) -> Flags:
    """For each column, whether it shows a plain average, or Σ weight × amount / Σ weight for any row of `weights`."""
    amounts = np.nan_to_num(members)
    without_blanks = amounts.sum(axis=0) / np.maximum(_filled_count(members), 1)
    with_blanks = amounts.mean(axis=0)
    weights = weights[weights.sum(axis=1) != 0]
    weighted = weights @ amounts / weights.sum(axis=1, keepdims=True)
    averages = np.vstack([without_blanks, with_blanks, weighted])
    return np.asarray(equal(shown, averages, rounding).any(axis=0))


def summed_runs(figures: Floats, min_members: int) -> Iterator[SummedRun]:
    """Each row that sums the rows just before it, with the longest run that it sums."""
    amounts = np.nan_to_num(figures)
    sum_before = _sums_before(amounts)
    float_errors = LAST_DIGITS * np.abs(sum_before).max(axis=0)
    # Bisection needs a running sum that never falls.
    rising_columns = np.flatnonzero((amounts >= 0).all(axis=0))

    first_of: dict[int, int] = {}  # by the row of the total
    for column in rising_columns[:MAX_PROBED_COLUMNS].tolist():
        firsts, totals = _runs_in_column(amounts[:, column], sum_before[:, column], float_errors[column], min_members)
        is_likely = _other_columns_agree(amounts, sum_before, column, firsts, totals)
        for first, total in zip(firsts[is_likely].tolist(), totals[is_likely].tolist()):
            first_of[total] = min(first, first_of.get(total, first))

    for total, first in sorted(first_of.items()):
        fit = _unnamed_fit(figures[total], figures[first:total])
        if fit != SumFit.NONE:
            yield SummedRun(first, total, all_columns_agree=fit == SumFit.SUMS)


def _sums_before(amounts: Floats) -> Floats:
    """The sum of each column before each row, and after the last."""
    nothing_yet = np.zeros(amounts.shape[1])
    return np.vstack([nothing_yet, np.cumsum(amounts, axis=0)])


def _runs_in_column(amounts: Floats, sum_before: Floats, float_error: float, min_members: int) -> tuple[Ints, Ints]:
    """The first row and the total's row of every run that adds up in one column.

    A row sums the rows from `first` where

        amounts[row] = sum_before[row] − sum_before[first]

    so `first` is found by bisection, without trying every run.
    """
    rows = np.arange(len(amounts))
    sum_before_row = sum_before[:-1]
    sum_before_first = sum_before_row - amounts
    firsts = np.searchsorted(sum_before, sum_before_first + float_error + ROUNDING, side="right") - 1

    has_enough_members = (firsts >= 0) & (rows - firsts >= min_members)
    adds_up = equal(amounts, sum_before_row - sum_before[firsts], float_error)
    is_total = has_enough_members & adds_up & (amounts > 0)
    return firsts[is_total], rows[is_total]


def _other_columns_agree(amounts: Floats, sum_before: Floats, column: int, firsts: Ints, totals: Ints) -> Flags:
    """A quick test of the runs that add up in `column`, where small whole numbers often do so by chance.

    A run passes if another column of money agrees, or if enough columns of any kind add up.
    """
    shown = amounts[totals]
    sums = sum_before[totals] - sum_before[firsts]
    is_sum = equal(shown, sums, HALF_CENT) & (shown != 0)
    has_enough_sums = is_sum.sum(axis=1) >= MIN_COLUMNS

    money = amounts[:, :MONEY_COLUMNS]
    money_shown = money[totals]
    money_sums = sums[:, :MONEY_COLUMNS]
    member_counts = (totals - firsts)[:, np.newaxis]
    means = money_sums / member_counts
    weights = amounts[:, [column]]
    weighted_before = _sums_before(money * weights)
    weighted_means = (weighted_before[totals] - weighted_before[firsts]) / weights[totals]

    possible = np.array([money_sums, means, weighted_means])
    money_agrees = equal(money_shown, possible, HALF_CENT).any(axis=0) | (money_shown == 0)
    if column < MONEY_COLUMNS:
        money_agrees[:, column] = False  # this one is known to agree
    return np.asarray(money_agrees.any(axis=1) | has_enough_sums)


def _unnamed_fit(shown: Floats, members: Floats) -> SumFit:
    """Stricter than `named_fit`, since the figures are the only evidence."""
    is_filled = np.nan_to_num(shown) != 0
    shown = shown[is_filled]
    members = members[:, is_filled]
    amounts = np.nan_to_num(members)

    is_sum = equal(shown, amounts.sum(axis=0))
    weights = amounts[:, is_sum].T
    rounding = np.minimum(rounding_of(shown), HALF_CENT)
    is_average = _is_average(shown, members, weights, rounding)

    # One figure among blanks is no evidence, as a sum or as a weight. Nor is the average of equal figures.
    has_enough_terms = (amounts != 0).sum(axis=0) >= min(len(members), 2)
    true_weights = amounts[:, is_sum & has_enough_terms].T
    is_true_average = _is_average(shown, members, true_weights, rounding)
    varies = _lowest(members) < _highest(members)
    sums_in_evidence = (is_sum & has_enough_terms).sum()
    averages_in_evidence = (is_true_average & ~is_sum & varies).sum()

    every_column_agrees = (is_sum | is_average).all()
    if every_column_agrees and sums_in_evidence + averages_in_evidence >= MIN_COLUMNS:
        return SumFit.SUMS
    is_mostly_sums = sums_in_evidence >= MIN_COLUMNS and is_sum.sum() > len(shown) / 2
    if is_mostly_sums and is_sum[:MONEY_COLUMNS].any():
        return SumFit.PARTLY
    return SumFit.NONE
