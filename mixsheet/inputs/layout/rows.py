"""Sorts a table's rows into entries and the rest: totals, notes and headings that come again."""

import re
from collections.abc import Callable, Collection
from dataclasses import replace
from enum import Enum, auto

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.i18n import N_, _
from mixsheet.inputs.cells import Fault, is_filled
from mixsheet.inputs.layout.figures import figures_of
from mixsheet.inputs.layout.sum_rows import Entries, Hint, Verdict, hint_of, hints_among, sum_rows
from mixsheet.inputs.layout.tables import Header, Table, is_number
from mixsheet.inputs.text.names import contains, fold, is_marked_own, normalise, text_of, texts_of
from mixsheet.messages import Code, Log
from mixsheet.problem.record import Inputs

MAX_SUMMED_COLUMNS = 12  # the fullest columns stand for all
_REMARK = re.compile(r"^(?:[*†#¹²³]|\(\d\)|(?:notes?|notas?|source|fonte|obs|observac\w+|nb)\b)|[.:!]$|: |(?:\S+ ){8}")
_SIGN_OFF = re.compile(
    r"^(?:all |todos os |todas as )?(?:prepared|printed|generated|exported|updated|approved|checked|page|prices|"
    r"figures|amounts|values|elaborado|gerado|emitido|impresso|atualizado|aprovado|pagina|precos|valores)\b"
    r"|^\d+ (?:records|rows|items|registros|linhas|itens)\b"
)
_SECTION_WORD = re.compile(
    r"\b(?:range|line|family|group|section|products|linha|familia|grupo|secao|produtos)\b(?: de)?"
)
DOUBTFUL_TOTAL = N_(
    "The row “{}” was left out as a total, but its figures are not those of the other rows. Check that no row is "
    "missing or mistyped. If it is an entry of its own, rename it."
)
_SUM_WARNINGS = {
    Verdict.DOUBTFUL_SUM: DOUBTFUL_TOTAL,
    Verdict.UNNAMED_SUM: N_(
        "The row “{}” adds up or averages the rows beside it, so it was left out. If it is a total, name it Total. "
        "If it is a real entry, such as a bundle, move it away from those rows, or put “bundle” in its name."
    ),
    Verdict.LIKE_A_SUM: N_(
        "The row “{}” looks like a total of other rows, but was read as an entry of its own. If it is a total, "
        "delete it. If it is a bundle, move it away from its parts."
    ),
}


class Sums(Enum):
    """How a sheet's sum rows are told."""

    PLAIN_NAME = auto()  # rows of rules and changes do not add up
    NAME = auto()
    NAME_OR_ARITHMETIC = auto()


class RowSorter:
    def __init__(
        self, table: Table, anchor: str, used: list[Header], is_known: Callable[[str], bool], log: Log, inputs: Inputs
    ) -> None:
        """The headers in `used` hold the entries' values. A name that `is_known` from another sheet is an entry."""
        self.log = log
        self.inputs = inputs
        self.is_known = is_known
        self.named = table.known[anchor]
        self.table = table
        self.captions = _fill_across(table, self.named, used)
        self.columns = [header for header in used if header is not self.named]
        places = np.array([header.column for header in self.columns], dtype=np.intp)
        self.block = table.grid.cells[np.ix_(table.rows, places)]
        self.names = texts_of(table.values(self.named).tolist())
        self.distinct = set(self.names)
        self.is_filled = is_filled(self.block)
        self.has_values = np.asarray(self.is_filled.any(axis=1))
        self.keep = is_filled(table.values(self.named)) | self.has_values
        self.last = next((row for row in np.flatnonzero(self.has_values)[::-1].tolist() if self._has_numbers(row)), -1)
        self.notes: list[int] = []
        self.sum_names: list[str] = []

    def entries(self, sums: Sums) -> Table:
        self._drop_repeated_headings()
        self._drop_marked()
        self._drop_spare_rows()
        self._drop_sums(sums)
        self._drop_notes()
        return replace(self.table, rows=self.table.rows[self.keep])

    def _rows_named(self, names: Collection[str]) -> list[int]:
        if self.distinct.isdisjoint(names):
            return []
        return [row for row, name in enumerate(self.names) if name in names]

    def _has_numbers(self, row: int) -> bool:
        return any(map(is_number, self.block[row]))

    def _label(self, row: int) -> str:
        cells = (text_of(value) for value in self.block[row] if value is not None)
        return (self.names[row] or next(cells, ""))[:60]

    def _leave_out(self, row: int, reason: str) -> None:
        self.keep[row] = False
        self.inputs.leave_out(self.table.cell(self.named, row), self._label(row), reason)

    def _drop_repeated_headings(self) -> None:
        """A printed page repeats the headings. A second table may have others, or the same in another order."""
        heading = self.named.text
        for row in self._rows_named({heading, heading.upper(), heading.capitalize()} - {""}):
            if self._has_numbers(row):
                continue
            self.keep[row] = False
            for header in self.table.headers if row < self.last else ():
                again = text_of(self.table.grid.cells[self.table.rows[row], header.column])
                if again and normalise(again) not in normalise(header.text + header.unit):
                    text = _(
                        "The headings start again here, but “{}” stands under “{}” ({}). Join the tables into one, "
                        "with the same columns in the same order.",
                        again,
                        header.text,
                        header.cell.address,
                    )
                    self.log.error(Code.SECOND_TABLE, self.table.cell(header, row), text)
                    break

    def _drop_marked(self) -> None:
        """Rows that start with "Note:". One with a whole entry's figures may be a product of that name."""
        for row in self._rows_named({name for name in self.distinct if ":" in name and is_marked_own(name)}):
            if self.has_values[row] and not self.is_known(self.names[row]):
                cell = self.table.cell(self.named, row)
                text = _("The row “{}” looks like a note and was left out.", self._label(row))
                is_like_an_entry = sum(map(is_number, self.block[row])) > 1
                (self.log.warning if is_like_an_entry else self.log.note)(Code.FOOTNOTE, cell, text)
                self._leave_out(row, _("Marked as your own"))

    def _drop_spare_rows(self) -> None:
        """Formulas that are filled down past the last entry show 0, or an error, beside no name."""
        for row in self._rows_named({""}):
            if all(cell is None or cell == 0 or cell == Fault("#DIV/0!") for cell in self.block[row]):
                self.keep[row] &= self.table.grid.cells[self.table.rows[row], self.named.column] is not None

    def _drop_sums(self, sums: Sums) -> None:
        group = self.table.known.get("group")
        groups = texts_of(self.table.values(group).tolist()) if group else [""] * len(self.names)
        hints = self._named_as_groups(groups) | self._hints(sums)
        by_arithmetic = sums == Sums.NAME_OR_ARITHMETIC and not all(map(self.is_known, self.distinct))
        if not hints and not by_arithmetic:
            return
        entries = Entries(self.names, groups, self._figures())
        for row, verdict in sum_rows(entries, hints, self.keep & by_arithmetic).items():
            if row in hints or not self.is_known(self.names[row]):
                self._report_sum(row, verdict)
                self.sum_names.append(self.names[row])

    def _named_as_groups(self, groups: list[str]) -> dict[int, Hint]:
        """A row that bears a group's name, and is in no group, may be its total."""
        rows = self._rows_named(set(groups) - {""})
        return {row: Hint.TOTAL for row in rows if not groups[row] and self.keep[row] and self._has_numbers(row)}

    def _hints(self, sums: Sums) -> dict[int, Hint]:
        by_name = hints_among(self.distinct)
        hints: dict[int, Hint] = {}
        for row in self._rows_named({"", *by_name}):
            name = self.names[row]
            hint = by_name[name] if name else self._hint_without_name(row)
            if hint == Hint.NONE or not self.keep[row]:
                continue
            if hint == Hint.PLAIN or (sums != Sums.PLAIN_NAME and not (name and self.is_known(name))):
                hints[row] = hint
        return hints

    def _hint_without_name(self, row: int) -> Hint:
        """A pivot table puts "Total" in its first column, whichever that is."""
        words = [text_of(cell) for cell in self.block[row] if isinstance(cell, str) and not is_number(cell)]
        if not words:
            return Hint.NAMELESS
        return Hint.NONE if self.is_known(words[0]) or len(words) > 1 else hint_of(words[0])

    def _figures(self) -> Floats:
        fullest = np.argsort(-self.is_filled.sum(axis=0), kind="stable")
        numeric = (at for at in fullest.tolist() if self._is_summable(self.columns[at]))
        chosen = sorted(at for at, _count in zip(numeric, range(MAX_SUMMED_COLUMNS)))
        figures = np.full((len(self.names), max(len(chosen), 1)), np.nan)
        for place, at in enumerate(chosen):
            figures[:, place] = figures_of(self.block[:, at])
        return figures

    def _is_summable(self, header: Header) -> bool:
        is_label = header.meaning is not None and header.meaning.key in ("name", "group", "whole", "resource")
        return not is_label and self.table.has_numbers(header)

    def _report_sum(self, row: int, verdict: Verdict) -> None:
        cell = self.table.cell(self.named, row)
        if verdict == Verdict.SUM:
            self.log.note(
                Code.TOTAL_ROW, cell, _("The row “{}” looks like a total and was left out.", self._label(row))
            )
        else:
            self.log.warning(Code.TOTAL_ROW, cell, _(_SUM_WARNINGS[verdict], self._label(row)))
        if verdict.is_left_out:
            self._leave_out(row, _("A total or an average of other rows"))

    def _drop_notes(self) -> None:
        lines = self.table.grid.row_at[self.table.rows]
        is_set_apart = False
        for row in np.flatnonzero(~self.has_values | (np.arange(len(self.keep)) > self.last)).tolist():
            is_below = row > self.last >= 0
            is_set_apart |= is_below and (not self.keep[row - 1] or lines[row] - lines[row - 1] > 1)
            name = self.names[row]
            if not self.keep[row] or self.is_known(name):
                continue
            is_bare = not self.has_values[row]
            is_remark = row in self.captions or not name or _is_remark(name) or (is_bare and self._heads_a_section(row))
            is_long = name.count(" ") >= (3 if is_below else 5)
            if (is_below and is_set_apart) or (is_bare and (is_remark or is_long)):
                self._report_note(row, is_remark)

    def _heads_a_section(self, row: int) -> bool:
        """ "CAKES" above its products, where a subtotal or the Group column has that name too."""
        name = self.names[row]
        if row >= self.last or not self.has_values[row + 1]:
            return False
        group = self.table.known.get("group")
        below = self.table.grid.cells[self.table.rows[row + 1], group.column] if group else None
        section = _SECTION_WORD.sub("", fold(name))
        return fold(text_of(below)) == fold(name) or any(contains(total, section) for total in self.sum_names[:1000])

    def _report_note(self, row: int, is_remark: bool) -> None:
        cell = self.table.cell(self.named, row)
        if is_remark:
            self.log.note(Code.FOOTNOTE, cell, _("The row “{}” looks like a note and was left out.", self._label(row)))
        else:
            text = _(
                "The row “{}” has no figures, so it was left out. If it is an entry, fill it in. If it is a note, "
                "start it with “Note:”.",
                self._label(row),
            )
            self.log.warning(Code.FOOTNOTE, cell, text)
        self._leave_out(row, _("A row without figures"))
        self.notes.append(int(self.table.rows[row]))


def _is_remark(text: str) -> bool:
    return bool(_REMARK.search(fold(text)) or _SIGN_OFF.search(fold(text)))


def _fill_across(table: Table, named: Header, used: list[Header]) -> set[int]:
    """A value merged over several columns holds in each. Gives the captions: rows merged from the name's column."""
    captions = set()
    if table.grid.marks.merges and len(table):
        columns = {header.column for header in used}
        for rows, span in table.grid.merges():
            covered = [column for column in range(span.start + 1, span.stop) if column in columns]
            if rows.start < table.rows[0] or not covered:
                continue
            if span.start <= named.column < span.stop:
                captions |= set(range(rows.start - table.rows[0], rows.stop - table.rows[0]))
            elif span.start in columns:
                table.grid.cells[rows, covered] = table.grid.cells[rows.start, span.start]
    return captions


def named_from_above(table: Table, key: str) -> Table:
    """In a list, a blank name is the one above it, as a bill of materials or a pivot table is printed."""
    header = table.known[key]
    has_name = is_filled(table.values(header))
    if has_name.all():
        return table
    nearest = np.maximum.accumulate(np.where(has_name, np.arange(len(table)), 0))
    cells = table.grid.cells.copy()
    cells[table.rows, header.column] = table.values(header)[nearest]
    # A name may stand on a row of its own, above its entries.
    others = [other.column for other in table.known.values() if other is not header]
    is_caption = ~is_filled(cells[table.rows][:, others]).any(axis=1) & np.append(~has_name[1:], False)
    return replace(table, grid=replace(table.grid, cells=cells), rows=table.rows[~is_caption])
