"""Finds the rows of a table that add up or average other rows, by their names and by arithmetic."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, IntEnum, auto

import numpy as np

from mixsheet.problem import Flags, Floats, Ints
from mixsheet.workbook.figures import equal, rounding_of
from mixsheet.workbook.names import contains, fold, readings

MIN_MEMBERS = 3  # for a row whose name gives no hint
MIN_COLUMNS = 3
MAX_NESTING = 3
MAX_WIDE_SEARCHES = 50  # a catalogue may hold thousands of products called "Total something"
NEARBY = 200  # rows searched after that

_PLAIN = re.compile(
    r"\W*(?:(?:grand |sub-? ?)?(?:totals?|totais|sum|soma|somatorio|average)(?: geral| overall)?|sub-? ?tota\w+ .*)\W*"
)
_TOTAL = re.compile(r"^\W*(?:totals?|totais|sum|soma)\b|\b(?:sub-? ?)?(?:totals?|totais)\W*$")
_AVERAGE = re.compile(r"^\W*(?:average|avg|mean|media|medio)\b|\b(?:average|avg|media)\W*$")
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


class _Fit(IntEnum):
    NONE = 0
    PARTLY = 1
    FULLY = 2


def hint_of(name: str) -> Hint:
    lowered = fold(name)
    if not any(part in lowered for part in ("tota", "sum", "soma", "av", "me")):
        return Hint.NONE
    if _PLAIN.fullmatch(lowered) or _PLAIN.fullmatch(re.sub(r" \(.*\d.*\)$", "", lowered)):
        return Hint.PLAIN
    if _TOTAL.search(lowered):
        return Hint.TOTAL
    return Hint.AVERAGE if _AVERAGE.search(lowered) else Hint.NONE


def is_total(heading: str) -> bool:
    return hint_of(readings(heading)[-1][0]) == Hint.PLAIN


@dataclass(frozen=True, eq=False)
class Entries:
    """The rows of a table, with one column of `figures` for each of its columns of numbers."""

    names: Sequence[str]
    groups: Sequence[str]
    figures: Floats


def named_sums(entries: Entries, hints: dict[int, Hint]) -> dict[int, Verdict]:
    """The verdict on each hinted row that is not simply an entry."""
    search = _NamedSearch(entries, hints)
    verdicts: dict[int, Verdict | None] = dict.fromkeys(hints)
    # A row that proves to be a product counts towards the totals around it, which are then judged again.
    for _pass in range(2):
        for row in sorted(hints):
            if verdicts[row] != Verdict.SUM:
                verdict = verdicts[row] = search.judge(row, hints[row])
                search.is_sum[row] = verdict is not None and verdict.is_left_out
    return {row: verdict for row, verdict in verdicts.items() if verdict}


class _NamedSearch:
    def __init__(self, entries: Entries, hints: dict[int, Hint]) -> None:
        self.entries = entries
        self.is_sum = np.zeros(len(entries.names), dtype=bool)
        self.is_sum[list(hints)] = True
        self._has_figures = np.asarray(~np.isnan(entries.figures).all(axis=1))
        self._groups = np.array(entries.groups, dtype=object)
        self._failures = 0

    def judge(self, row: int, hint: Hint) -> Verdict | None:
        if not self._has_figures[row]:
            return {Hint.PLAIN: Verdict.SUM, Hint.TOTAL: Verdict.DOUBTFUL_SUM}.get(hint)
        best = _Fit.NONE
        for members in self._candidates(row):
            best = max(best, _fit(self.entries.figures[row], self.entries.figures[members], hint))
            if best == _Fit.FULLY:
                # A medium size may well lie halfway between the small and the large.
                return Verdict.UNNAMED_SUM if hint == Hint.AVERAGE else Verdict.SUM
        self._failures += 1
        if hint == Hint.PLAIN or (hint == Hint.TOTAL and best == _Fit.PARTLY):
            return Verdict.DOUBTFUL_SUM
        return Verdict.LIKE_A_SUM if hint == Hint.TOTAL and self._looks_like_total(row) else None

    def _candidates(self, row: int) -> Iterator[Ints]:
        """The sets of rows that this one could sum, the likeliest first."""
        reach = NEARBY if self._failures > MAX_WIDE_SEARCHES else len(self.is_sum)
        above = np.arange(row - 1, max(row - reach, 0) - 1, -1)
        below = np.arange(row + 1, min(row + reach, len(self.is_sum)))
        runs = [self._members(self._until_a_sum(side)) for side in (above, below)]
        yield from runs
        yield from (self._members(rows) for rows in (above, below, np.concatenate([above, below])))
        if self._failures <= MAX_WIDE_SEARCHES:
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
        groups = [group for group in dict.fromkeys(self.entries.groups) if group]
        return [group for group in groups if contains(name, group) or group == self.entries.groups[row]]

    def _beginnings(self, row: int, run: Ints) -> Iterator[Ints]:
        """The nearest rows of a run, where they add up to this row in every column."""
        shown = self.entries.figures[row]
        filled = ~np.isnan(shown)
        running = np.nancumsum(self.entries.figures[run][:, filled], axis=0)
        for last in np.flatnonzero(equal(shown[filled], running).all(axis=1))[:1]:
            yield run[: last + 1]

    def _looks_like_total(self, row: int) -> bool:
        """Whether it names a group, or is larger than its neighbours in every column."""
        if self._failures > MAX_WIDE_SEARCHES:
            return False
        if any(contains(self.entries.names[row], group) for group in self._groups_named(row)):
            return True
        shown = self.entries.figures[row]
        for run in list(self._candidates(row))[:2]:
            if len(run) > 1 and not (np.nan_to_num(self.entries.figures[run]) >= np.where(shown, shown, np.nan)).any():
                return True
        return False


def _fit(shown: Floats, members: Floats, hint: Hint) -> _Fit:
    """A total's row holds sums, and may hold averages where a sum makes no sense, as under Price."""
    filled = np.nan_to_num(shown) != 0
    if not len(members) or not filled.any():
        return _Fit.NONE
    shown = shown[filled]
    members = members[:, filled]
    rounding = rounding_of(shown)
    is_sum = equal(shown, np.nansum(members, axis=0), rounding)
    if len(members) == 1:
        is_certain = hint in (Hint.PLAIN, Hint.TOTAL)
        return _Fit.FULLY if is_certain and is_sum.all() else _Fit.NONE
    is_average = _is_average(shown, members, is_sum, rounding)
    if hint == Hint.AVERAGE:
        return _Fit.FULLY if is_average.all() else _Fit.NONE
    if (is_sum | is_average).all() and (is_sum.any() or hint == Hint.PLAIN):
        return _Fit.FULLY
    is_between = (shown >= np.fmin.reduce(members)) & (shown <= np.fmax.reduce(members))
    misfits = (~is_sum & ~is_average & ~is_between).sum()
    return _Fit.PARTLY if is_sum.sum() > misfits else _Fit.NONE


def _is_average(shown: Floats, members: Floats, is_sum: Flags, rounding: Floats) -> Flags:
    """Plain, or weighted by one of the columns that are summed."""
    amounts = np.nan_to_num(members)
    counted = np.maximum((~np.isnan(members)).sum(axis=0), 1)
    is_average = equal(shown, amounts.sum(axis=0) / counted, rounding) | equal(shown, amounts.mean(axis=0), rounding)
    for weights in amounts[:, is_sum].T:
        is_average |= equal(shown, weights @ amounts / weights.sum(), rounding)
    return is_average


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
    """The verdicts on rows that add up those just before them in this order."""
    verdicts = {}
    is_covered = np.zeros(len(rows), dtype=bool)
    for first, at, is_whole in _runs(entries.figures[rows], MIN_MEMBERS):
        is_total_row = is_whole and not _BUNDLE.search(fold(entries.names[rows[at]]))
        verdicts[int(rows[at])] = Verdict.UNNAMED_SUM if is_total_row else Verdict.LIKE_A_SUM
        is_covered[first : at + 1] |= is_total_row
    if is_covered.any():  # where one group has its total, the smaller groups will have theirs
        for first, at, is_whole in _runs(entries.figures[rows], 1):
            starts_a_group = first == 0 or is_covered[first - 1]
            if is_whole and starts_a_group and not is_covered[first : at + 1].any():
                verdicts[int(rows[at])] = Verdict.UNNAMED_SUM
                is_covered[first : at + 1] = True
    return verdicts


def _runs(figures: Floats, min_members: int) -> Iterator[tuple[int, int, bool]]:
    """Each row that sums the rows before it in enough columns: the first of them, the row, and whether all fit."""
    amounts = np.nan_to_num(figures)
    before = np.vstack([np.zeros(amounts.shape[1]), np.cumsum(amounts, axis=0)])
    noise = 1e-13 * np.abs(before).max(axis=0)
    rows = np.arange(len(amounts))
    found: dict[int, int] = {}
    for column in np.flatnonzero((amounts >= 0).all(axis=0)):
        sought = before[:-1, column] - amounts[:, column]
        firsts = np.searchsorted(before[:, column], sought + noise[column] + 1e-9, side="right") - 1
        is_hit = (firsts >= 0) & (rows - firsts >= min_members) & (amounts[:, column] > 0)
        is_hit &= equal(amounts[:, column], before[:-1, column] - before[firsts, column], noise[column])
        hits = rows[is_hit]
        agreeing = equal(amounts[hits], before[hits] - before[firsts[hits]], noise) & (amounts[hits] != 0)
        for row in hits[agreeing.sum(axis=1) >= MIN_COLUMNS].tolist():
            found[row] = min(found.get(row, row), int(firsts[row]))
    for row, first in sorted(found.items()):
        if fit := _unnamed_fit(figures[row], figures[first:row]):
            yield first, row, fit == _Fit.FULLY


def _unnamed_fit(shown: Floats, members: Floats) -> _Fit:
    """Small whole numbers often add up by chance, so the leading columns, which hold the money, must too."""
    filled = np.nan_to_num(shown) != 0
    shown = shown[filled]
    members = members[:, filled]
    is_sum = equal(shown, np.nansum(members, axis=0))
    has_several = (np.nan_to_num(members) != 0).sum(axis=0) >= min(len(members), 2)
    if (is_sum & has_several).sum() < MIN_COLUMNS:
        return _Fit.NONE
    if (is_sum | _is_average(shown, members, is_sum, rounding_of(shown))).all():
        return _Fit.FULLY
    return _Fit.PARTLY if is_sum[:2].any() and is_sum.sum() > len(shown) / 2 else _Fit.NONE
