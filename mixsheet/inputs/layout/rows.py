"""Sorts a table's rows into entries and the rest: totals, notes and headings that come again."""

from collections.abc import Callable, Collection
from dataclasses import replace
from enum import Enum, auto
from itertools import islice

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.i18n import N_, _
from mixsheet.inputs.cells import Fault, is_filled
from mixsheet.inputs.layout.figures import figures_of, is_number
from mixsheet.inputs.layout.filling import fill_merges_across
from mixsheet.inputs.layout.headers import Header
from mixsheet.inputs.layout.row_notes import is_remark, section_subject
from mixsheet.inputs.layout.sum_rows import Hint, TableEntries, Verdict, hint_of, hints_among, sum_rows
from mixsheet.inputs.layout.surroundings import MAX_QUOTED
from mixsheet.inputs.layout.tables import Table
from mixsheet.inputs.text.names import contains, fold, is_marked_own, normalise, text_of, texts_of
from mixsheet.messages import Code, Log
from mixsheet.problem.record import Inputs

MAX_SUMMED_COLUMNS = 12  # the fullest columns stand for all
MAX_SUBTOTALS_SEARCHED = 1000  # for the name of a section, since each row without values searches them anew
MAX_NAME_WORDS = 5  # a longer text without values is a note
MAX_NAME_WORDS_BELOW = 3  # the same below the last figures, where notes are usual

# The columns whose numbers are no amounts.
_LABEL_KEYS = ("name", "group", "whole", "resource", "route", "component", "market")
_DIVISION_BY_ZERO = Fault("#DIV/0!")

DOUBTFUL_TOTAL = N_(
    "The row “{name}” was left out as a total, but its figures are not those of the other rows. Check that no row is "
    "missing or mistyped. If it is an entry of its own, rename it."
)
_SUM_WARNINGS = {
    Verdict.UNNAMED_SUM: N_(
        "The row “{name}” adds up or averages the rows beside it, so it was left out. If it is a total, name it Total. "
        "If it is a real entry, such as a bundle, move it away from those rows, or put “bundle” in its name."
    ),
    Verdict.LIKE_A_SUM: N_(
        "The row “{name}” looks like a total of other rows, but was read as an entry of its own. If it is a total, "
        "delete it. If it is a bundle, move it away from its parts."
    ),
}


class SumDetection(Enum):
    """How a sheet's sum rows are told from its entries."""

    PLAIN_NAME = auto()  # only by a name such as "Total": rows of rules and changes do not add up
    NAME = auto()  # also by a name such as "Total cakes", where the figures agree
    NAME_OR_ARITHMETIC = auto()  # also by the figures alone


class RowSorter:
    """Drops the rows of one table that are no entries, and tells the user of them.

    `anchor` is the key of the column of names, and the headers in `used` hold the entries' values. A name that
    `is_known` from another sheet is taken for an entry.
    """

    def __init__(
        self, table: Table, anchor: str, used: list[Header], is_known: Callable[[str], bool], log: Log, inputs: Inputs
    ) -> None:
        self.table = table
        self.is_known = is_known
        self.log = log
        self.inputs = inputs
        self.name_header = table.known[anchor]
        self.group_header = table.known.get("group")
        self.captions = fill_merges_across(table, self.name_header, used)

        self.names = texts_of(table.values(self.name_header).tolist())
        self.distinct_names = set(self.names)

        self.value_headers = [header for header in used if header is not self.name_header]
        value_columns = np.array([header.column for header in self.value_headers], dtype=np.intp)
        self.values = table.grid.cells[np.ix_(table.rows, value_columns)]  # a column for each of `value_headers`
        self.is_filled = is_filled(self.values)
        self.has_values = np.asarray(self.is_filled.any(axis=1))
        self.last_with_numbers = self._last_row_with_numbers()

        self.is_kept = is_filled(table.values(self.name_header)) | self.has_values
        self.note_rows: list[int] = []  # of the grid
        self.sum_names: list[str] = []
        self.has_label = np.zeros(len(table), dtype=bool)

    def entries(self, sums: SumDetection, label: str | None = None) -> Table:
        """The table with its entries alone. Afterwards, `note_rows` has the notes that were dropped.

        `label` is the key of a second column of names, in a list such as that of products and their markets.
        """
        if label is not None:
            self._sort_by_label(self.table.known[label])
        self._drop_repeated_headings()
        self._drop_marked_rows()
        self._drop_spare_rows()
        self._drop_sums(sums)
        self._drop_notes()
        return replace(self.table, rows=self.table.rows[self.is_kept])

    def _sort_by_label(self, header: Header) -> None:
        """A row with a label is an entry, even without figures or a name, unless the label is like "Total"."""
        labels = texts_of(self.table.values(header).tolist())
        self.has_label = np.array([bool(label) for label in labels], dtype=bool)
        hints = hints_among(set(labels))
        for row, label in enumerate(labels):
            if label not in hints or self.is_known(label):
                continue
            # "Desk total" is one, but "Total Wine" is a customer.
            is_total_of_product = hints[label] == Hint.TOTAL and contains(label, self.names[row])
            if hints[label] == Hint.PLAIN or is_total_of_product:
                self._report_sum(row, Verdict.SUM)
                self._pass_name_down(row)

    def _pass_name_down(self, row: int) -> None:
        """A pivot table may name a product only on its total, above its entries."""
        below = row + 1
        if below < len(self.names) and not self.names[below] and self.is_known(self.names[row]):
            self.table.grid.cells[self.table.rows[below], self.name_header.column] = self.names[row]

    def _last_row_with_numbers(self) -> int:
        """-1 if there is none."""
        for row in reversed(np.flatnonzero(self.has_values).tolist()):
            if self._has_numbers(row):
                return row
        return -1

    def _rows_named(self, names: Collection[str]) -> list[int]:
        if self.distinct_names.isdisjoint(names):  # spares a pass over a long table
            return []
        return [row for row, name in enumerate(self.names) if name in names]

    def _has_numbers(self, row: int) -> bool:
        return any(map(is_number, self.values[row]))

    def _label(self, row: int) -> str:
        """What a message calls the row: its name, or else its first value."""
        texts = (text_of(value) for value in self.values[row] if value is not None)
        label = self.names[row] or next(texts, "")
        return label[:MAX_QUOTED]

    def _leave_out(self, row: int, reason: str) -> None:
        self.is_kept[row] = False
        self.inputs.leave_out(self.table.cell(self.name_header, row), self._label(row), reason)

    def _drop_repeated_headings(self) -> None:
        """A printed report repeats the headings on each page."""
        heading = self.name_header.text
        spellings = {heading, heading.upper(), heading.capitalize()} - {""}
        for row in self._rows_named(spellings):
            if self._has_numbers(row):
                continue
            self.is_kept[row] = False
            if row < self.last_with_numbers:
                self._refuse_other_headings(row)

    def _refuse_other_headings(self, row: int) -> None:
        """Other headings, or the same in another order, start a second table, whose figures would be misread."""
        for header in self.table.headers:
            repeated = text_of(self.table.value(header, row))
            if repeated and normalise(repeated) not in normalise(header.text + header.unit):
                text = _(
                    "The headings start again here, but “{repeated}” stands under “{heading}” ({cell}). Join the "
                    "tables into one, with the same columns in the same order.",
                    repeated=repeated,
                    heading=header.text,
                    cell=header.cell.address,
                )
                self.log.error(Code.SECOND_TABLE, self.table.cell(header, row), text)
                return

    def _drop_marked_rows(self) -> None:
        """Rows that start with "Note:". One with several figures may be a product of that name, so it is a warning."""
        # The test for a colon spares most names the slower one.
        marked = {name for name in self.distinct_names if ":" in name and is_marked_own(name)}
        for row in self._rows_named(marked):
            if not self.has_values[row] or self.is_known(self.names[row]):
                continue
            cell = self.table.cell(self.name_header, row)
            text = _("The row “{name}” looks like a note and was left out.", name=self._label(row))
            number_count = sum(map(is_number, self.values[row]))
            if number_count > 1:
                self.log.warning(Code.FOOTNOTE, cell, text)
            else:
                self.log.note(Code.FOOTNOTE, cell, text)
            self._leave_out(row, _("Marked as your own"))

    def _drop_spare_rows(self) -> None:
        """Formulas that are filled down past the last entry show 0, or an error, beside no name."""
        for row in self._rows_named({""}):
            shows_nothing = all(cell is None or cell == 0 or cell == _DIVISION_BY_ZERO for cell in self.values[row])
            if shows_nothing and self.table.value(self.name_header, row) is None:
                self.is_kept[row] = False

    def _drop_sums(self, sums: SumDetection) -> None:
        groups = self._groups()
        hints = self._hints_from_groups(groups) | self._hints_from_names(sums)
        by_arithmetic = sums == SumDetection.NAME_OR_ARITHMETIC and not all(map(self.is_known, self.distinct_names))
        if not hints and not by_arithmetic:
            return

        may_be_unnamed_sum = np.zeros(len(self.names), dtype=bool)
        if by_arithmetic:
            may_be_unnamed_sum = self.is_kept
        entries = TableEntries(self.names, groups, self._figures())
        for row, verdict in sum_rows(entries, hints, may_be_unnamed_sum).items():
            if row in hints or not self.is_known(self.names[row]):
                self._report_sum(row, verdict)
                self.sum_names.append(self.names[row])

    def _groups(self) -> list[str]:
        """Each row's group, or ""."""
        if self.group_header is None:
            return [""] * len(self.names)
        return texts_of(self.table.values(self.group_header).tolist())

    def _hints_from_groups(self, groups: list[str]) -> dict[int, Hint]:
        """A row that bears a group's name, and is in no group, may be its total."""
        hints = {}
        for row in self._rows_named(set(groups) - {""}):
            if not groups[row] and self.is_kept[row] and self._has_numbers(row) and not self.is_known(self.names[row]):
                hints[row] = Hint.TOTAL
        return hints

    def _hints_from_names(self, sums: SumDetection) -> dict[int, Hint]:
        """The rows whose name, or lack of one, suggests a sum."""
        hint_by_name = hints_among(self.distinct_names)
        hints: dict[int, Hint] = {}
        for row in self._rows_named({"", *hint_by_name}):
            name = self.names[row]
            hint = hint_by_name[name] if name else self._hint_without_name(row)
            if hint == Hint.NONE or not self.is_kept[row]:
                continue
            if hint == Hint.PLAIN:
                hints[row] = hint
            elif sums != SumDetection.PLAIN_NAME:
                is_known_entry = bool(name) and self.is_known(name)
                if not is_known_entry:
                    hints[row] = hint
        return hints

    def _hint_without_name(self, row: int) -> Hint:
        """A pivot table puts "Total" in its first column, whichever that is."""
        labels = [text_of(cell) for cell in self.values[row] if isinstance(cell, str) and not is_number(cell)]
        if not labels:
            return Hint.NONE if self.has_label[row] else Hint.NAMELESS
        if self.is_known(labels[0]) or len(labels) > 1:
            return Hint.NONE
        return hint_of(labels[0])

    def _figures(self) -> Floats:
        """The fullest columns of amounts, in their order on the sheet. Without any, one blank column."""
        filled_counts = self.is_filled.sum(axis=0)
        fullest_first = np.argsort(-filled_counts, kind="stable").tolist()
        with_amounts = (column for column in fullest_first if self._holds_amounts(self.value_headers[column]))
        chosen = sorted(islice(with_amounts, MAX_SUMMED_COLUMNS))
        figures = np.full((len(self.names), max(len(chosen), 1)), np.nan)
        for place, column in enumerate(chosen):
            figures[:, place] = figures_of(self.values[:, column])
        return figures

    def _holds_amounts(self, header: Header) -> bool:
        return header.key not in _LABEL_KEYS and self.table.has_numbers(header)

    def _report_sum(self, row: int, verdict: Verdict) -> None:
        cell = self.table.cell(self.name_header, row)
        if verdict == Verdict.SUM:
            text = _("The row “{name}” looks like a total and was left out.", name=self._label(row))
            self.log.note(Code.TOTAL_ROW, cell, text)
        elif verdict == Verdict.DOUBTFUL_SUM:
            self.log.warning(Code.TOTAL_ROW, cell, _(DOUBTFUL_TOTAL, name=self._label(row)))
        else:
            text = _(_SUM_WARNINGS[verdict], name=self._label(row))
            self.log.warning(Code.TOTAL_ROW, cell, text)
        if verdict.is_left_out:
            self._leave_out(row, _("A total or an average of other rows"))

    def _drop_notes(self) -> None:
        """Rows without values that read as notes, and the footer: all that follows a gap below the last figures."""
        sheet_rows = self.table.grid.row_at[self.table.rows]
        has_figures = self.last_with_numbers >= 0
        is_after_figures = np.arange(len(self.names)) > self.last_with_numbers
        is_in_footer = False
        for row in np.flatnonzero(~self.has_values | is_after_figures).tolist():
            is_below = has_figures and row > self.last_with_numbers
            if is_below:
                follows_blank_row = sheet_rows[row] - sheet_rows[row - 1] > 1
                if follows_blank_row or not self.is_kept[row - 1]:
                    is_in_footer = True
            if self.is_kept[row] and not self.has_label[row] and not self.is_known(self.names[row]):
                self._drop_if_note(row, is_below, is_in_footer)

    def _drop_if_note(self, row: int, is_below: bool, is_in_footer: bool) -> None:
        """Drop a plain note quietly. A row that could be an entry without its figures is dropped with a warning."""
        if self.has_values[row] and not is_in_footer:
            return
        name = self.names[row]
        cell = self.table.cell(self.name_header, row)
        word_count = name.count(" ") + 1
        max_words = MAX_NAME_WORDS_BELOW if is_below else MAX_NAME_WORDS

        if row in self.captions or not name or is_remark(name) or self._heads_a_section(row):
            text = _("The row “{name}” looks like a note and was left out.", name=self._label(row))
            self.log.note(Code.FOOTNOTE, cell, text)
        elif is_in_footer or word_count > max_words:
            text = _(
                "The row “{name}” has no figures, so it was left out. If it is an entry, fill it in. If it is a note, "
                "start it with “Note:”.",
                name=self._label(row),
            )
            self.log.warning(Code.FOOTNOTE, cell, text)
        else:
            return
        self._leave_out(row, _("A row without figures"))
        self.note_rows.append(int(self.table.rows[row]))

    def _heads_a_section(self, row: int) -> bool:
        """Whether the row is like "CAKES" above its products, where the Group column or a subtotal has that name."""
        if row >= self.last_with_numbers or self.has_values[row] or not self.has_values[row + 1]:
            return False
        name = self.names[row]
        group_below = ""
        if self.group_header is not None:
            group_below = text_of(self.table.value(self.group_header, row + 1))
        if fold(group_below) == fold(name):
            return True
        subject = section_subject(name)
        return any(contains(sum_name, subject) for sum_name in self.sum_names[:MAX_SUBTOTALS_SEARCHED])
