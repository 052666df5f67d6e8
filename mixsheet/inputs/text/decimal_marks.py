"""Settles whether the text 1.250 is a thousand and more, or one and a quarter, by the rest of the workbook."""

from collections.abc import Callable
from typing import NamedTuple

from mixsheet.i18n import _
from mixsheet.inputs.cells import Grid, Unreadable
from mixsheet.inputs.text.numbers import Typed
from mixsheet.messages import Cell, Code, Log


class DecimalMark(NamedTuple):
    mark: str
    seen_at: str
    is_from_separator: bool = False  # no number shows it; a CSV file's separator only suggests it


class DecimalMarks:
    def __init__(self, log: Log, known: DecimalMark | None) -> None:
        self._log = log
        self._known = known
        self._shown: dict[str, DecimalMark] = {}
        self._suggested: dict[str, DecimalMark] = {}
        self._met_ambiguity = False
        self._suggested_here: str | None = None  # by the sheet that is being read

    def to_read_again_with(self) -> DecimalMark | None:
        """The mark, if some number needed it and the rest of the workbook agrees on one."""
        evidence = self._shown or self._suggested
        return next(iter(evidence.values())) if self._met_ambiguity and len(evidence) == 1 else None

    def notice_separator(self, grid: Grid) -> None:
        self._suggested_here = grid.marks.decimal_hint
        if mark := grid.marks.decimal_hint:
            self._suggested.setdefault(mark, DecimalMark(mark, grid.name, is_from_separator=True))

    def settled(self, typed: Typed, text: str, where: Callable[[], Cell]) -> float:
        if typed.if_grouped is None:
            if typed.mark and typed.mark not in self._shown:
                self._shown[typed.mark] = DecimalMark(typed.mark, str(where()))
            return typed.value
        self._met_ambiguity = True
        as_whole = f"{typed.if_grouped:.0f}"
        as_decimal = f"{typed.value:g}".replace(".", typed.mark)
        if self._known is None:
            doubt = _("“{}” could be {} or {}. Type it as a number, not as text.", text, as_whole, as_decimal)
            raise Unreadable(Code.AMBIGUOUS_NUMBER, doubt)

        is_decimal = typed.mark == self._known.mark
        taken, other = (as_decimal, as_whole) if is_decimal else (as_whole, as_decimal)
        if self._known.is_from_separator:
            warning = _(
                "“{}” was read as {}, going only by the file's separator. It could be {}. Write it so that it can be "
                "only one of them.",
                text,
                taken,
                other,
            )
            self._log.warning(Code.DECIMAL_MARK, where(), warning)
        else:
            told = _("“{}” was read as {}, going by how {} writes numbers.", text, taken, self._known.seen_at)
            is_elsewhere = not self._known.seen_at.startswith(f"{where().sheet}!")
            if is_elsewhere and self._suggested_here not in (None, self._known.mark):
                self._log.warning(Code.DECIMAL_MARK, where(), told)
            elif not is_decimal:
                self._log.note(Code.DECIMAL_MARK, where(), told)
        return typed.value if is_decimal else typed.if_grouped
