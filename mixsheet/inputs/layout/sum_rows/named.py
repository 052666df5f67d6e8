"""Judges the rows whose names hint at a sum, by looking for their members: the rows that they add up."""

import re
from collections.abc import Iterator

import numpy as np

from mixsheet.common.arrays import Ints
from mixsheet.inputs.layout.figures import equal
from mixsheet.inputs.layout.sum_rows.arithmetic import SumFit, named_fit
from mixsheet.inputs.layout.sum_rows.hints import Hint
from mixsheet.inputs.layout.sum_rows.verdicts import TableEntries, Verdict
from mixsheet.inputs.text.names import contains, fold

MAX_SHORTER_RUNS = 5  # tried on each side of a row
MAX_WIDE_SEARCHES = 50  # that find nothing; a catalogue may hold thousands of products called "Total something"
NEARBY_ROWS = 200  # how far the search reaches after that

# As in "Total last year" and "Total 2025".
_OTHER_PERIOD = re.compile(r"\b(?:year|month|budget|ano|mes|anterior|orcado|20\d\d)\b")

# A row without figures is judged by its name alone.
_VERDICT_WITHOUT_FIGURES = {Hint.PLAIN: Verdict.SUM, Hint.TOTAL: Verdict.DOUBTFUL_SUM}


def named_sums(entries: TableEntries, hints: dict[int, Hint]) -> dict[int, Verdict]:
    """The verdict on each row of `hints`, except for those that prove to be ordinary entries."""
    search = _NamedSearch(entries, hints)
    verdicts: dict[int, Verdict | None] = dict.fromkeys(hints)
    # A row that proves to be a product counts towards the totals around it, so a second pass judges those again.
    for _pass in range(2):
        for row in sorted(hints):
            if verdicts[row] == Verdict.SUM:
                continue
            verdict = search.judge(row, hints[row])
            verdicts[row] = verdict
            search.is_sum[row] = verdict is not None and verdict.is_left_out
    return {row: verdict for row, verdict in verdicts.items() if verdict is not None}


class _NamedSearch:
    """The search in one table. A row with a hint counts as a sum, and so as no member, until it is judged."""

    def __init__(self, entries: TableEntries, hints: dict[int, Hint]) -> None:
        self.entries = entries
        self.is_sum = np.zeros(len(entries.names), dtype=bool)
        self.is_sum[list(hints)] = True
        self._has_figures = entries.has_figures()
        self._group_of_row = np.array(entries.groups, dtype=object)
        self._group_names = [group for group in dict.fromkeys(entries.groups) if group]
        self._failed_searches = 0

    def judge(self, row: int, hint: Hint) -> Verdict | None:
        """The verdict from the row's name and figures together; None for an ordinary entry."""
        if not self._has_figures[row]:
            return _VERDICT_WITHOUT_FIGURES.get(hint)

        fit = self._best_fit(row, hint)
        if fit == SumFit.SUMS:
            if hint == Hint.AVERAGE:
                return Verdict.UNNAMED_SUM
            return Verdict.SUM
        if fit == SumFit.AVERAGES:
            if hint == Hint.PLAIN:
                return Verdict.SUM
            return Verdict.UNNAMED_SUM

        self._failed_searches += 1
        if hint == Hint.PLAIN:
            return Verdict.DOUBTFUL_SUM
        if hint == Hint.TOTAL and fit == SumFit.PARTLY:
            return Verdict.DOUBTFUL_SUM
        if hint == Hint.TOTAL and self._looks_like_total(row):
            return Verdict.LIKE_A_SUM
        return None

    @property
    def _searches_widely(self) -> bool:
        return self._failed_searches <= MAX_WIDE_SEARCHES

    def _best_fit(self, row: int, hint: Hint) -> SumFit:
        """How well the row fits the best of its possible sets of members."""
        figures = self.entries.figures
        best = SumFit.NONE
        for members in self._possible_members(row):
            fit = named_fit(figures[row], figures[members])
            if fit == SumFit.SUMS:
                if hint == Hint.AVERAGE and len(members) == 1:
                    return SumFit.NONE  # a medium size may have the same figures as another size
                return fit
            best = max(best, fit)
        return best

    def _possible_members(self, row: int) -> Iterator[Ints]:
        """The sets of rows that this one could sum, the likeliest first."""
        above, below = self._rows_around(row)
        runs = [self._run_among(above), self._run_among(below)]
        yield from runs
        if not self._searches_widely:
            return

        # A grand total reaches past the subtotals.
        yield self._members_among(above)
        yield self._members_among(below)
        yield self._members_among(np.concatenate([above, below]))
        for group in self._groups_of(row):
            yield self._members_among(np.flatnonzero(self._group_of_row == group))
        for run in runs:
            yield from self._shorter_runs(row, run)

    def _rows_around(self, row: int) -> tuple[Ints, Ints]:
        """The rows within reach above this one, and those below it, each with the nearest first."""
        row_count = len(self.is_sum)
        reach = row_count if self._searches_widely else NEARBY_ROWS
        above = np.arange(max(row - reach, 0), row)[::-1]
        below = np.arange(row + 1, min(row + reach, row_count))
        return above, below

    def _run_among(self, rows: Ints) -> Ints:
        """The members among these rows, as far as the first sum."""
        sums = np.flatnonzero(self.is_sum[rows])
        if len(sums):
            rows = rows[: sums[0]]
        return self._members_among(rows)

    def _members_among(self, rows: Ints) -> Ints:
        """Those that have figures and are no sums themselves."""
        return rows[~self.is_sum[rows] & self._has_figures[rows]]

    def _groups_of(self, row: int) -> list[str]:
        """The groups that the row's name mentions, and the one that it is in."""
        name = self.entries.names[row]
        own_group = self.entries.groups[row]
        return [group for group in self._group_names if contains(name, group) or group == own_group]

    def _shorter_runs(self, row: int, run: Ints) -> Iterator[Ints]:
        """The nearest rows of a run, where this row sums them in some columns and averages them in the rest."""
        figures = self.entries.figures
        shown = figures[row]
        is_filled = ~np.isnan(shown)
        running_sums = np.nancumsum(figures[run][:, is_filled], axis=0)
        # For each place at which the run could end, how many columns would add up.
        summed_columns = equal(shown[is_filled], running_sums).sum(axis=1)
        best_ends = np.argsort(-summed_columns, kind="stable")[:MAX_SHORTER_RUNS]
        for end in best_ends:
            members = run[: end + 1]
            if summed_columns[end] > 0 and named_fit(shown, figures[members]) == SumFit.SUMS:
                yield members

    def _looks_like_total(self, row: int) -> bool:
        """Whether the row names a period or a group, or is larger than its neighbours."""
        if not self._searches_widely:
            return False
        name = self.entries.names[row]
        if _OTHER_PERIOD.search(fold(name)):
            return True
        if any(contains(name, group) for group in self._group_names):
            return True
        above, below = self._rows_around(row)
        return self._exceeds(row, self._run_among(above)) or self._exceeds(row, self._run_among(below))

    def _exceeds(self, row: int, run: Ints) -> bool:
        """Whether the run has several rows, and none reaches this row in any column. Its 0 counts as a blank."""
        shown = self.entries.figures[row]
        shown = np.where(shown == 0, np.nan, shown)
        reaches_row = self.entries.figures[run] >= shown
        return len(run) > 1 and not reaches_row.any()
