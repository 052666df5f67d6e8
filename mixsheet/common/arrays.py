"""Tables are NumPy columns, since a range may have 500,000 products."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]


def blank_as(values: Floats, default: float | Floats) -> Floats:
    """The values, with the default in place of each blank (NaN)."""
    return np.where(np.isnan(values), default, values)


def sum_by(index: Ints, values: Floats | Flags, size: int) -> Floats:
    """Excel's SUMIF for every index at once: entry i is the sum of the values whose index is i."""
    return np.bincount(index, values, size).astype(np.float64, copy=False)


def flags_at(index: Ints, size: int) -> Flags:
    """True at each of these places, and False at the others."""
    flags = np.zeros(size, dtype=bool)
    flags[index] = True
    return flags


def divided(values: Floats, divisors: Floats, default: float | Floats) -> Floats:
    """Each value over its divisor, or the default where that is 0."""
    return np.where(divisors != 0, values / np.where(divisors != 0, divisors, 1.0), default)
