"""Finds the rows of a table that add up or average other rows, by their names and by arithmetic."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import islice

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.inputs.layout.figures import equal
from mixsheet.inputs.layout.sum_arithmetic import Fit, named_fit, summed_runs
from mixsheet.inputs.text.names import contains, fold, readings

MIN_MEMBERS = 3  # for a row whose name gives no hint
MAX_NESTING = 3
MAX_BEGINNINGS = 5
MAX_WIDE_SEARCHES = 50  # a catalogue may hold thousands of products called "Total something"
NEARBY = 200  # rows searched after that

_PLAIN = re.compile(
    r"\W*(?:(?:grand |sub-? ?)?(?:totals?|totais|sum|soma|somatorio|average)(?: geral| overall| ?/ ?(?:average|media))?"
    r"|sub-? ?tota\w+ .*|weighted (?:average|avg)|media ponderada)\W*"
)
_TOTAL = re.compile(r"^\W*(?:totals?|totais|sum|soma)\b|\b(?:sub-? ?)?(?:totals?|totais)\W*$")
_AVERAGE = re.compile(
    r"\b(?:averages?|avg|mean|medias?|medios?|med|blended)\b"
    r"|^\W*(?:max|min|maximum|minimum|maximo|minimo|median|mediana|count|contagem)\W*$"
)
# Every name with a hint holds one of these, and a search for them is quick.
_STEMS = ("tota", "sum", "soma", "aver", "avg", "med", "mean", "blend", "max", "min", "count", "contagem")
_OTHER_SIZE = re.compile(r"\b(?:pequen[oa]s?|grandes?|small|large)\b")
_OTHER_PERIOD = re.compile(r"\b(?:year|month|budget|ano|mes|anterior|orcado|20\d\d)\b")
_BUNDLE = re.compile(r"\b(?:kit|bundle|combo|set|pack|hamper|basket|conjunto|jogo|cesta|pacote)\b")


class Hint(Enum):
    """What a row's name suggests."""

    NONE = auto()
    PLAIN = auto()  # "Total", "Average": never an entry
    TOTAL = auto()  # "Total Large", which may be a product, as "Total Care" is
    AVERAGE = auto()  # "Média", which is also a size
    NAMELESS = auto()


class Verdict(Enum):
    SUM = auto()  # name and arithmetic agree
    DOUBTFUL_SUM = auto()  # left out on its name, though the arithmetic does not quite agree
    UNNAMED_SUM = auto()  # left out on arithmetic alone
    LIKE_A_SUM = auto()  # kept, though its name or its figures are a total's

    @property
    def is_left_out(self) -> bool:
        return self != Verdict.LIKE_A_SUM


def hint_of(name: str) -> Hint:
    lowered = fold(name)
    if _PLAIN.fullmatch(lowered) or _PLAIN.fullmatch(re.sub(r" \(.*\d.*\)$", "", lowered)):
        return Hint.PLAIN
    if _TOTAL.search(lowered):
        return Hint.TOTAL
    return Hint.AVERAGE if _AVERAGE.search(lowered) else Hint.NONE


def hints_among(names: Collection[str]) -> dict[str, Hint]:
    lowered = fold("\n".join(names))
    stems = [stem for stem in _STEMS if stem in lowered]
    if not stems:
        return {}
    has_stem = re.compile("|".join(stems)).search
    hints = {name: hint_of(name) for name, folded in zip(names, lowered.split("\n")) if has_stem(folded)}
    return {name: hint for name, hint in hints.items() if hint != Hint.NONE}


def is_total(heading: str) -> bool:
    return hint_of(readings(heading)[-1][0]) == Hint.PLAIN


@dataclass(frozen=True, eq=False)
class Entries:
    """The rows of a table, with one column of `figures` for each of its columns of numbers."""

    names: Sequence[str]
    groups: Sequence[str]
    figures: Floats


def sum_rows(entries: Entries, hints: dict[int, Hint], unnamed: Flags) -> dict[int, Verdict]:
    """The verdict on each row that is not simply an entry. Among `unnamed`, arithmetic alone may find a sum."""
    hints = {row: hint for row, hint in hints.items() if not (hint == Hint.AVERAGE and _is_a_size(entries, row))}
    named = _named_sums(entries, hints)
    is_left = unnamed.copy()
    is_left[[row for row, verdict in named.items() if verdict.is_left_out]] = False
    found = unnamed_sums(entries, is_left)
    if left_out := [row for row, verdict in found.items() if verdict.is_left_out]:
        figures = entries.figures.copy()  # a grand total does not count the subtotals that were just found
        figures[left_out] = np.nan
        others = {row: hint for row, hint in hints.items() if row not in left_out}
        named = _named_sums(replace(entries, figures=figures), others)
    return dict(sorted((named | found).items()))


def _is_a_size(entries: Entries, row: int) -> bool:
    """ "Pizza média" between the small and the large one may well cost their average."""
    neighbours = [*entries.names[max(row - 1, 0) : row], *entries.names[row + 1 : row + 2]]
    return len(neighbours) == 2 and all(_OTHER_SIZE.search(fold(name)) for name in neighbours)


def _named_sums(entries: Entries, hints: dict[int, Hint]) -> dict[int, Verdict]:
    search = _NamedSearch(entries, hints)
    verdicts: dict[int, Verdict | None] = dict.fromkeys(hints)
    # A row that proves to be a product counts towards the totals around it, which are then judged again.
    for _pass in range(2):
        for row in sorted(hints):
            if verdicts[row] != Verdict.SUM:
                verdict = search.judge(row, hints[row])
                verdicts[row] = verdict
                search.is_sum[row] = verdict is not None and verdict.is_left_out
    return {row: verdict for row, verdict in verdicts.items() if verdict}


class _NamedSearch:
    def __init__(self, entries: Entries, hints: dict[int, Hint]) -> None:
        self.entries = entries
        self.is_sum = np.zeros(len(entries.names), dtype=bool)
        self.is_sum[list(hints)] = True
        self._has_figures = np.asarray(~np.isnan(entries.figures).all(axis=1))
        self._groups = np.array(entries.groups, dtype=object)
        self._group_names = [group for group in dict.fromkeys(entries.groups) if group]
        self._failures = 0

    def judge(self, row: int, hint: Hint) -> Verdict | None:
        if not self._has_figures[row]:
            return {Hint.PLAIN: Verdict.SUM, Hint.TOTAL: Verdict.DOUBTFUL_SUM}.get(hint)
        best = Fit.NONE
        for members in self._candidates(row):
            best = max(best, named_fit(self.entries.figures[row], self.entries.figures[members]))
            if best == Fit.SUMS:
                break
        if best == Fit.SUMS and not (hint == Hint.AVERAGE and len(members) == 1):
            return Verdict.UNNAMED_SUM if hint == Hint.AVERAGE else Verdict.SUM
        if best == Fit.AVERAGES:
            return Verdict.SUM if hint == Hint.PLAIN else Verdict.UNNAMED_SUM
        self._failures += 1
        if hint == Hint.PLAIN or (hint == Hint.TOTAL and best == Fit.PARTLY):
            return Verdict.DOUBTFUL_SUM
        return Verdict.LIKE_A_SUM if hint == Hint.TOTAL and self._looks_like_total(row) else None

    def _candidates(self, row: int) -> Iterator[Ints]:
        """The sets of rows that this one could sum, the likeliest first."""
        reach = NEARBY if self._failures > MAX_WIDE_SEARCHES else len(self.is_sum)
        above = np.arange(row - 1, max(row - reach, 0) - 1, -1)
        below = np.arange(row + 1, min(row + reach, len(self.is_sum)))
        runs = [self._members(self._until_a_sum(side)) for side in (above, below)]
        yield from runs
        if self._failures > MAX_WIDE_SEARCHES:
            return
        yield from (self._members(rows) for rows in (above, below, np.concatenate([above, below])))
        yield from (self._members(np.flatnonzero(self._groups == group)) for group in self._groups_named(row))
        for run in runs:
            yield from self._beginnings(row, run)

    def _until_a_sum(self, rows: Ints) -> Ints:
        stops = np.flatnonzero(self.is_sum[rows])
        return rows[: stops[0]] if len(stops) else rows

    def _members(self, rows: Ints) -> Ints:
        return rows[~self.is_sum[rows] & self._has_figures[rows]]

    def _groups_named(self, row: int) -> list[str]:
        name = self.entries.names[row]
        return [group for group in self._group_names if contains(name, group) or group == self.entries.groups[row]]

    def _beginnings(self, row: int, run: Ints) -> Iterator[Ints]:
        """The nearest rows of a run, where this row sums them in some columns and averages them in the rest."""
        shown = self.entries.figures[row]
        filled = ~np.isnan(shown)
        running = np.nancumsum(self.entries.figures[run][:, filled], axis=0)
        is_sum = equal(shown[filled], running)
        for last in np.argsort(-is_sum.sum(axis=1), kind="stable")[:MAX_BEGINNINGS]:
            members = run[: last + 1]
            if is_sum[last].any() and named_fit(shown, self.entries.figures[members]) == Fit.SUMS:
                yield members

    def _looks_like_total(self, row: int) -> bool:
        """Whether it names a group or a period, or is larger than its neighbours in every column."""
        if self._failures > MAX_WIDE_SEARCHES:
            return False
        name = self.entries.names[row]
        if _OTHER_PERIOD.search(fold(name)) or any(contains(name, group) for group in self._group_names):
            return True
        shown = self.entries.figures[row]
        shown = np.where(shown == 0, np.nan, shown)
        runs = islice(self._candidates(row), 2)
        return any(len(run) > 1 and not (self.entries.figures[run] >= shown).any() for run in runs)


def unnamed_sums(entries: Entries, is_entry: Flags) -> dict[int, Verdict]:
    """The rows among `is_entry` that add up their neighbours, whatever they are called."""
    verdicts: dict[int, Verdict] = {}
    is_left = is_entry & ~np.isnan(entries.figures).all(axis=1)
    for _level in range(MAX_NESTING):
        before = is_left.sum()
        for step in (1, -1):  # totals below their members, then above
            rows = np.flatnonzero(is_left)[::step]
            for row, verdict in _sums_in_order(entries, rows).items():
                verdicts[row] = verdict
                is_left[row] = not verdict.is_left_out
        if is_left.sum() == before:
            break
    return verdicts


def _sums_in_order(entries: Entries, rows: Ints) -> dict[int, Verdict]:
    """The verdicts on rows that sum those just before them in this order."""
    verdicts = {}
    figures = entries.figures[rows]
    is_covered = np.zeros(len(rows), dtype=bool)
    runs = list(summed_runs(figures, 2))
    for run in (run for run in runs if run.size >= MIN_MEMBERS):
        is_total_row = run.is_whole and not _BUNDLE.search(fold(entries.names[rows[run.row]]))
        verdicts[int(rows[run.row])] = Verdict.UNNAMED_SUM if is_total_row else Verdict.LIKE_A_SUM
        is_covered[run.first : run.row + 1] |= is_total_row
    if not is_covered.any():  # one row that sums two is a bundle, but several look like subtotals
        pairs = [int(rows[run.row]) for run in runs if run.is_whole and run.size < MIN_MEMBERS]
        return verdicts | dict.fromkeys(pairs if len(pairs) > 1 else (), Verdict.LIKE_A_SUM)
    # Where one group has its total, the smaller groups will have theirs.
    for run in summed_runs(figures, 1):
        starts_a_group = run.first == 0 or is_covered[run.first - 1]
        if run.is_whole and starts_a_group and not is_covered[run.first : run.row + 1].any():
            verdicts[int(rows[run.row])] = Verdict.UNNAMED_SUM
            is_covered[run.first : run.row + 1] = True
    return verdicts
