"""How far apart two numbers may be and still count as the same. Largest first."""

import numpy as np

from mixsheet.common.arrays import Floats

# A smaller amount of money shows as 0.00, so no sentence is made of it.
HALF_CENT = 0.005

# A smaller quantity is nothing. The audit allows this much, which is more than the solvers stray.
DUST = 1e-6

# What a solver's answer may be off by: the default feasibility tolerance of CBC and of HiGHS.
SOLVER_ERROR = 1e-7

# What a long sum of floats may be off by, as a share of its size; or as an amount, for figures near 1.
ROUNDING = 1e-9

# A tenth of that, for checks that must be stricter than the audit which follows them.
STRICT_ROUNDING = 1e-10

# What the values at a corner are off by once HiGHS has worked them out from its basis.
CORNER_ERROR = 1e-11

# What a few operations leave behind, as when terms cancel, as a share of their size.
CANCELLATION = 1e-12

# The last three of a float's sixteen digits, as a share of it.
LAST_DIGITS = 1e-13


def tolerance(size: Floats | float) -> Floats:
    """How far arithmetic on amounts of this size may stray."""
    return DUST + ROUNDING * np.abs(np.where(np.isfinite(size), size, 0.0))


def tight_tolerance(size: Floats | float) -> Floats:
    """For tidying a figure. What is tidied away must be well within what the audit allows."""
    return tolerance(size) / 10
