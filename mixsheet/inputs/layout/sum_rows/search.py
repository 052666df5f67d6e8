"""Puts the two searches together: for the sums that a name hints at, and for those that only arithmetic shows."""

import re
from dataclasses import replace

import numpy as np

from mixsheet.common.arrays import Flags
from mixsheet.inputs.layout.sum_rows.hints import Hint
from mixsheet.inputs.layout.sum_rows.named import named_sums
from mixsheet.inputs.layout.sum_rows.unnamed import unnamed_sums
from mixsheet.inputs.layout.sum_rows.verdicts import TableEntries, Verdict
from mixsheet.inputs.text.names import fold

# The sizes that stand on either side of a medium one.
_SMALL_OR_LARGE = re.compile(r"\b(?:pequen[oa]s?|grandes?|small|large)\b")


def sum_rows(entries: TableEntries, hints: dict[int, Hint], unnamed: Flags) -> dict[int, Verdict]:
    """The verdict on each row that is not simply an entry, in the order of the rows.

    `hints` has the rows whose names suggest a sum. Among the rows flagged in `unnamed`, arithmetic alone may find one.
    """
    hints = {row: hint for row, hint in hints.items() if not _is_a_medium_size(entries, row, hint)}
    by_name = named_sums(entries, hints)

    is_candidate = unnamed.copy()
    is_candidate[_rows_left_out(by_name)] = False
    by_arithmetic = unnamed_sums(entries, is_candidate)

    subtotals = _rows_left_out(by_arithmetic)
    if subtotals:
        # A grand total does not count the subtotals that were just found, so it is judged again without them.
        figures = entries.figures.copy()
        figures[subtotals] = np.nan
        other_hints = {row: hint for row, hint in hints.items() if row not in subtotals}
        by_name = named_sums(replace(entries, figures=figures), other_hints)

    verdicts = by_name | by_arithmetic
    return dict(sorted(verdicts.items()))


def _rows_left_out(verdicts: dict[int, Verdict]) -> list[int]:
    return [row for row, verdict in verdicts.items() if verdict.is_left_out]


def _is_a_medium_size(entries: TableEntries, row: int, hint: Hint) -> bool:
    """Whether this is a "Pizza média" between the small and the large one. It may well cost their average."""
    is_first_or_last = row in (0, len(entries.names) - 1)
    if hint != Hint.AVERAGE or is_first_or_last:
        return False
    neighbours = (entries.names[row - 1], entries.names[row + 1])
    return all(_SMALL_OR_LARGE.search(fold(name)) for name in neighbours)
