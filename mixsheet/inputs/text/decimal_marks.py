"""Settles whether the text 1.250 is a thousand and more, or one and a quarter, by the rest of the workbook.

The first reading of a workbook refuses each ambiguous number, and notes which decimal mark the other numbers show.
If they agree on one, the workbook is read again with that mark known.
"""

from collections.abc import Callable
from typing import NamedTuple

from mixsheet.i18n import _
from mixsheet.inputs.cells import Grid, Unreadable
from mixsheet.inputs.text.numbers import Typed
from mixsheet.messages import Cell, Code, Log


class DecimalMark(NamedTuple):
    """A decimal point or a decimal comma, with the evidence for it."""

    mark: str
    seen_at: str  # the cell that shows it, or the CSV file that suggests it
    is_from_separator: bool = False  # no number shows it; a CSV file's separator only suggests it


class DecimalMarks:
    """The evidence that one reading of a workbook gathers. `known` is what an earlier reading found."""

    def __init__(self, log: Log, known: DecimalMark | None) -> None:
        self._log = log
        self._known = known
        self._shown_by_numbers: dict[str, DecimalMark] = {}
        self._suggested_by_separators: dict[str, DecimalMark] = {}
        self._suggested_by_this_sheet: str | None = None
        self._met_ambiguity = False

    def to_read_again_with(self) -> DecimalMark | None:
        """The mark, if some number needed it and the rest of the workbook agrees on one."""
        evidence = self._shown_by_numbers or self._suggested_by_separators
        if not self._met_ambiguity or len(evidence) != 1:
            return None
        return next(iter(evidence.values()))

    def notice_separator(self, grid: Grid) -> None:
        """Note what the separator suggests, if the sheet that is about to be read is a CSV file."""
        mark = grid.marks.decimal_hint
        self._suggested_by_this_sheet = mark
        if mark and mark not in self._suggested_by_separators:
            self._suggested_by_separators[mark] = DecimalMark(mark, grid.name, is_from_separator=True)

    def settled(self, typed: Typed, text: str, where: Callable[[], Cell]) -> float:
        """The value of a number that was typed as `text`. Raises Unreadable if it is ambiguous and no mark is known.

        `where` gives its cell. It is a function because an address is slow to make and seldom needed.
        """
        if typed.if_grouped is None:
            if typed.mark and typed.mark not in self._shown_by_numbers:
                self._shown_by_numbers[typed.mark] = DecimalMark(typed.mark, str(where()))
            return typed.value

        self._met_ambiguity = True
        as_whole = f"{typed.if_grouped:.0f}"
        as_decimal = f"{typed.value:g}".replace(".", typed.mark)
        if self._known is None:
            doubt = _(
                "“{text}” could be {whole_number} or {decimal_number}. Type it as a number, not as text.",
                text=text,
                whole_number=as_whole,
                decimal_number=as_decimal,
            )
            raise Unreadable(Code.AMBIGUOUS_NUMBER, doubt)

        if typed.mark == self._known.mark:
            self._report(self._known, text, where(), taken=as_decimal, other=as_whole, is_grouped=False)
            return typed.value
        self._report(self._known, text, where(), taken=as_whole, other=as_decimal, is_grouped=True)
        return typed.if_grouped

    def _report(self, known: DecimalMark, text: str, cell: Cell, taken: str, other: str, is_grouped: bool) -> None:
        """Say how an ambiguous number was read. Weak or conflicting evidence makes that a warning."""
        if known.is_from_separator:
            warning = _(
                "“{text}” was read as {number}, going only by the file's separator. It could be {other_number}. "
                "Write it so that it can be only one of them.",
                text=text,
                number=taken,
                other_number=other,
            )
            self._log.warning(Code.DECIMAL_MARK, cell, warning)
            return

        explanation = _(
            "“{text}” was read as {number}, going by how {cell} writes numbers.",
            text=text,
            number=taken,
            cell=known.seen_at,
        )
        is_from_another_sheet = not known.seen_at.startswith(f"{cell.sheet}!")
        separator_disagrees = self._suggested_by_this_sheet not in (None, known.mark)
        if is_from_another_sheet and separator_disagrees:
            self._log.warning(Code.DECIMAL_MARK, cell, explanation)
        elif is_grouped:
            self._log.note(Code.DECIMAL_MARK, cell, explanation)
