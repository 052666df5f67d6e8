"""Finds the rows that add up their neighbours, whatever they are called."""

import re

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.inputs.layout.sum_rows.arithmetic import SummedRun, summed_runs
from mixsheet.inputs.layout.sum_rows.verdicts import TableEntries, Verdict
from mixsheet.inputs.text.names import fold

MIN_MEMBERS = 3  # a row that sums only two is more likely a bundle
MAX_NESTING = 3  # levels of totals over subtotals

# A product that is rightly the sum of others, such as "Office kit".
_BUNDLE = re.compile(r"\b(?:kit|bundle|combo|set|pack|hamper|basket|conjunto|jogo|cesta|pacote)\b")


def unnamed_sums(entries: TableEntries, is_candidate: Flags) -> dict[int, Verdict]:
    """The verdicts on the candidates that add up other candidates beside them."""
    verdicts: dict[int, Verdict] = {}
    remains = is_candidate & entries.has_figures()
    # Once the subtotals are gone, the total over them stands beside its own members.
    for _level in range(MAX_NESTING):
        count_before = remains.sum()
        for step in (1, -1):  # totals below their members, then above
            rows = np.flatnonzero(remains)[::step]
            for row, verdict in _sums_in_order(entries, rows).items():
                verdicts[row] = verdict
                remains[row] = not verdict.is_left_out
        if remains.sum() == count_before:
            break
    return verdicts


def _sums_in_order(entries: TableEntries, rows: Ints) -> dict[int, Verdict]:
    """The verdicts on rows that sum those just before them in this order. A run counts its places in `rows`."""
    figures = entries.figures[rows]
    runs = list(summed_runs(figures, min_members=2))

    verdicts = {}
    is_totalled = np.zeros(len(rows), dtype=bool)  # a total, or a member of one
    for run in runs:
        if run.size < MIN_MEMBERS:
            continue
        row = int(rows[run.total])
        if run.all_columns_agree and not _BUNDLE.search(fold(entries.names[row])):
            verdicts[row] = Verdict.UNNAMED_SUM
            is_totalled[run.with_total] = True
        else:
            verdicts[row] = Verdict.LIKE_A_SUM

    if is_totalled.any():
        for place in _totals_of_small_groups(figures, is_totalled):
            verdicts[int(rows[place])] = Verdict.UNNAMED_SUM
    else:
        for place in _repeated_sums_of_two(runs):
            verdicts[int(rows[place])] = Verdict.LIKE_A_SUM
    return verdicts


def _totals_of_small_groups(figures: Floats, is_totalled: Flags) -> list[int]:
    """Where one group has its total, a group of one or two will have one too. Each is added to `is_totalled`."""
    totals = []
    for run in summed_runs(figures, min_members=1):
        starts_a_group = run.first == 0 or is_totalled[run.first - 1]
        if run.all_columns_agree and starts_a_group and not is_totalled[run.with_total].any():
            totals.append(run.total)
            is_totalled[run.with_total] = True
    return totals


def _repeated_sums_of_two(runs: list[SummedRun]) -> list[int]:
    """One row that sums two others is a bundle, but several look like subtotals."""
    totals = [run.total for run in runs if run.all_columns_agree and run.size < MIN_MEMBERS]
    if len(totals) > 1:
        return totals
    return []
