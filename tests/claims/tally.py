"""Gathers what a property test finds over many firms, so that a failure lists every seed."""

import math
from collections import Counter

# The product and the oracle each solve to about this.
RELATIVE_ERROR = 1e-6
ABSOLUTE_ERROR = 1e-4


def agrees(found, expected):
    """Two figures are the same, or both are blank."""
    if found is None or expected is None:
        return found is expected
    return math.isclose(found, expected, rel_tol=RELATIVE_ERROR, abs_tol=ABSOLUTE_ERROR)


class Tally:
    def __init__(self):
        self.faults = []
        self.seen = Counter()

    def saw(self, case, happened=True):
        """Count a case that the test means to exercise."""
        self.seen[case] += bool(happened)

    def check(self, report, is_true, fault):
        if not is_true:
            self.faults.append(f"seed {report.seed}: {fault}")

    def compare(self, report, figure, found, expected):
        self.check(report, agrees(found, expected), f"{figure} is {found}, not {expected}")

    def conclude(self, **at_least):
        """Fail on any fault, or if a case was seen fewer times than its keyword says."""
        assert not self.faults, "\n".join([f"{len(self.faults)} disagreements", *self.faults])
        rare = [case for case, times in at_least.items() if self.seen[case] < times]
        assert not rare, f"too few firms exercised {rare}: {dict(self.seen)}"
