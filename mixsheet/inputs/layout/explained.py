"""Which of the user's own columns of numbers follow by arithmetic from those that were read, and so add nothing."""

from collections.abc import Iterator, Sequence
from enum import Flag, auto
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Floats, Ints
from mixsheet.inputs.layout.figures import equal, rounding_of

MAX_ROWS = 60  # enough to rule out chance
MAX_KNOWN = 20
MINUTES_IN_HOUR = 60
MAX_PARTS = 10  # every subset of this many columns is tried
MIN_ROWS = 2  # some formula gives almost any one figure
MIN_ROWS_IF_ROUNDED = 3
MAX_STEPS = 3  # revenue from price, then its share of the total, and so on


class Built(Flag):
    """How a column may be made up of others, apart from as their product."""

    SUM = auto()  # a cost, of its parts
    NET = auto()  # a price, of a list price less a discount. The other way round, the discount is still to come off.
    EITHER = SUM | NET


class Whole(NamedTuple):
    figures: Floats
    built: Built


def explained(own: Sequence[Floats], known: Sequence[Floats], wholes: Sequence[Whole]) -> set[int]:
    """The places in `own` of such columns. `wholes` are the known columns that others may be the parts of."""
    found: set[int] = set()
    with np.errstate(all="ignore"):
        for whole in wholes:
            found |= _parts_of(whole, own)
        for _step in range(MAX_STEPS):
            sources = [*known[:MAX_KNOWN], *(own[at] for at in sorted(found)[:MAX_PARTS])]
            more = {at for at, column in enumerate(own) if at not in found and _follows(column, sources)}
            if not more:
                break
            found |= more
    return found


def _telling_rows(column: Floats) -> Ints:
    rows = np.flatnonzero(np.nan_to_num(column) != 0)
    return rows[:: max(len(rows) // MAX_ROWS, 1)]


def _matches(shown: Floats, worked_out: Floats, rounding: Floats) -> bool:
    """With few rows, a match after rounding could be chance."""
    return bool(equal(shown, worked_out, rounding * (len(shown) >= MIN_ROWS_IF_ROUNDED)).all())


def _follows(column: Floats, sources: Sequence[Floats]) -> bool:
    rows = _telling_rows(column)
    shown = column[rows]
    is_trivial = set(shown.tolist()) in ({1}, {100})  # any column divided by itself
    if is_trivial or len(shown) < MIN_ROWS:
        return False
    rounding = rounding_of(shown)
    return any(_matches(shown, worked_out, rounding) for worked_out in _formulas(sources, rows))


def _formulas(sources: Sequence[Floats], rows: Ints) -> Iterator[Floats]:
    for source in sources:
        share = source[rows] / np.nansum(source)
        yield from (source[rows], share, 100 * share)
    samples = [source[rows] for source in sources]
    for first, second in combinations(samples, 2):
        yield first * second
    for first, second in permutations(samples, 2):
        yield from (first / second, 100 * first / second, first - second)
        yield MINUTES_IN_HOUR * first / second


def _parts_of(whole: Whole, own: Sequence[Floats]) -> set[int]:
    """The columns that add up or multiply to the whole, or that give it as a list price and its discount."""
    rows = _telling_rows(whole.figures)
    if not len(rows):
        return set()
    shown = whole.figures[rows]
    rounding = rounding_of(shown)
    samples = [np.nan_to_num(column[rows]) for column in own]
    for chosen in _subsets(len(own)):
        parts = np.array([samples[at] for at in chosen])
        if any(_matches(shown, worked_out, rounding) for worked_out in _wholes(parts, whole.built)):
            return set(chosen)
    return set()


def _subsets(count: int) -> Iterator[tuple[int, ...]]:
    """The smallest first. Among many columns, only those that stand together."""
    for size in range(2, count + 1):
        if count <= MAX_PARTS:
            yield from combinations(range(count), size)
        elif size <= 3 * MAX_PARTS:
            yield from (tuple(range(first, first + size)) for first in range(count - size + 1))


def _wholes(parts: Floats, built: Built) -> Iterator[Floats]:
    yield from (parts.prod(axis=0), parts.prod(axis=0) / 100)
    if Built.SUM in built:
        yield parts.sum(axis=0)
    if Built.NET in built and len(parts) == 2:
        for gross, discount in (parts, parts[::-1]):
            yield from (gross * (1 - discount), gross * (1 - discount / 100), gross - discount)


def is_sum_of_others(column: Floats, others: Sequence[Floats]) -> bool:
    with np.errstate(all="ignore"):
        return bool(_parts_of(Whole(column, Built.SUM), others))
