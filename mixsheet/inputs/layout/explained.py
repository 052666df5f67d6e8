"""Which of the user's own columns of numbers follow by arithmetic from those that were read, and so add nothing.

A column is explained in one of two ways. It may be worked out from known columns, as Revenue is from Price and Sales.
Or it may be a part of a known column, as Materials and Labour are of Variable cost.
"""

from collections.abc import Iterator, Sequence
from enum import Flag, auto
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Floats, Ints
from mixsheet.inputs.layout.figures import equal, rounding_of

SAMPLED_ROWS = 60  # enough to rule out chance
MIN_ROWS = 2  # some formula gives almost any one figure
MIN_ROWS_IF_ROUNDED = 3  # with fewer, a match after rounding could be chance
MAX_KNOWN_COLUMNS = 20  # every pair of them is tried
MAX_PARTS = 10  # every subset of this many columns is tried
MAX_ADJACENT_PARTS = 3 * MAX_PARTS  # columns that stand together have far fewer subsets
MAX_STEPS = 3  # revenue from price, then its share of the total, and so on
MINUTES_IN_HOUR = 60


class Built(Flag):
    """How a column may be made up of others, apart from as their product."""

    SUM = auto()  # a cost, of its parts
    NET = auto()  # a price, of a list price less a discount. The other way round, the discount is still to come off.
    EITHER = SUM | NET


class Whole(NamedTuple):
    """A known column that the user's own columns may be the parts of."""

    figures: Floats
    built: Built


def explained(own: Sequence[Floats], known: Sequence[Floats], wholes: Sequence[Whole]) -> set[int]:
    """The indexes of the columns in `own` that follow from `known`, or that are the parts of one of `wholes`."""
    found: set[int] = set()
    with np.errstate(all="ignore"):  # a formula that divides by 0 simply does not match
        for whole in wholes:
            found |= _parts_of(whole, own)
        # A column that is explained may in turn explain others.
        for _step in range(MAX_STEPS):
            explained_so_far = [own[index] for index in sorted(found)[:MAX_PARTS]]
            sources = [*known[:MAX_KNOWN_COLUMNS], *explained_so_far]
            unexplained = set(range(len(own))) - found
            newly_found = {index for index in unexplained if _follows_from(own[index], sources)}
            if not newly_found:
                break
            found |= newly_found
    return found


def is_sum_of_others(column: Floats, others: Sequence[Floats]) -> bool:
    """Whether two or more of `others` add up, or multiply, to the column."""
    with np.errstate(all="ignore"):
        return bool(_parts_of(Whole(column, Built.SUM), others))


def _sample_rows(column: Floats) -> Ints:
    """Evenly spaced rows among those where the column is neither blank nor 0."""
    rows = np.flatnonzero(np.nan_to_num(column) != 0)
    step = max(len(rows) // SAMPLED_ROWS, 1)
    return rows[::step]


def _allowed_rounding(shown: Floats) -> Floats:
    if len(shown) < MIN_ROWS_IF_ROUNDED:
        return np.zeros(len(shown))
    return rounding_of(shown)


def _follows_from(column: Floats, sources: Sequence[Floats]) -> bool:
    """Whether one of the usual formulas gives the column from one or two of the sources."""
    rows = _sample_rows(column)
    shown = column[rows]
    distinct = set(shown.tolist())
    is_trivial = distinct in ({1}, {100})  # any column divided by its like gives 1, or 100%
    if is_trivial or len(shown) < MIN_ROWS:
        return False
    rounding = _allowed_rounding(shown)
    return any(equal(shown, result, rounding).all() for result in _formula_results(sources, rows))


def _formula_results(sources: Sequence[Floats], rows: Ints) -> Iterator[Floats]:
    """What each usual formula gives in these rows."""
    for source in sources:
        share_of_total = source[rows] / np.nansum(source)
        yield source[rows]
        yield share_of_total
        yield 100 * share_of_total
    samples = [source[rows] for source in sources]
    for first, second in combinations(samples, 2):
        yield first * second
    for first, second in permutations(samples, 2):
        yield first / second
        yield 100 * first / second
        yield first - second
        yield MINUTES_IN_HOUR * first / second  # margin per hour, from minutes per unit


def _parts_of(whole: Whole, own: Sequence[Floats]) -> set[int]:
    """The indexes of the fewest columns that make up the whole. It is empty if none do."""
    rows = _sample_rows(whole.figures)
    if not len(rows):
        return set()
    shown = whole.figures[rows]
    rounding = _allowed_rounding(shown)
    samples = [np.nan_to_num(column[rows]) for column in own]
    for subset in _subsets(len(own)):
        parts = np.array([samples[index] for index in subset])
        for result in _put_together(parts, whole.built):
            if equal(shown, result, rounding).all():
                return set(subset)
    return set()


def _subsets(count: int) -> Iterator[tuple[int, ...]]:
    """Sets of two or more of `count` columns, the smallest first. Among many, only those that stand together."""
    for size in range(2, count + 1):
        if count <= MAX_PARTS:
            yield from combinations(range(count), size)
        elif size <= MAX_ADJACENT_PARTS:
            for first in range(count - size + 1):
                yield tuple(range(first, first + size))


def _put_together(parts: Floats, built: Built) -> Iterator[Floats]:
    """Each whole that these columns could make."""
    product = parts.prod(axis=0)
    yield product
    yield product / 100  # one factor is a percentage
    if Built.SUM in built:
        yield parts.sum(axis=0)
    if Built.NET in built and len(parts) == 2:
        for gross, discount in permutations(parts):
            yield gross * (1 - discount)
            yield gross * (1 - discount / 100)
            yield gross - discount
