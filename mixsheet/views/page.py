"""Lays a sheet out from top to bottom: headings, paragraphs, tables and charts. Text is only ever written as text."""

import math
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np
from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from mixsheet.common.arrays import Floats
from mixsheet.common.theme import as_text
from mixsheet.i18n import _
from mixsheet.views.long_tables import LongTable
from mixsheet.views.styles import As, Styles

LONG = 1000  # rows; beyond this a table holds plain values and is written in bulk
LAST_ROW = 1_048_000
LINE, WIDEST_NAME, PROSE_WIDTH = 15.0, 44, 36


@dataclass(frozen=True)
class Formula:
    """Stored with its value, so that previews and Protected View show it."""

    text: str
    value: float | str


Value = str | float | Formula | None


@dataclass
class Col:
    """A table's column. In `formula`, {key} is the same row's cell of another column, and {key_total} its total."""

    header: str
    values: Sequence[Value] | Floats
    kind: As = As.TEXT
    key: str = ""
    formula: str = ""
    where: Sequence[bool] | Any = None  # the rows for which the formula holds, if not all
    total: bool = False
    look: str = "cell"
    width: float = 0
    kinds: Sequence[As] = ()  # row by row, for a column of mixed figures


@dataclass(frozen=True)
class Block:
    """Where a table stands."""

    sheet: str
    first: int
    count: int
    columns: dict[str, int]
    total_row: int  # -1 without one

    def at(self, key: str, row: int, far: bool = False) -> str:
        return self._address(self.first + row, key, far)

    def total(self, key: str, far: bool = False) -> str:
        return self._address(self.total_row, key, far)

    def span(self, key: str, far: bool = False) -> str:
        return f"{self.at(key, 0, far)}:{self.at(key, self.count - 1)}"

    def area(self, key: str) -> tuple[int, int, int, int]:
        return self.first, self.columns[key], self.first + self.count - 1, self.columns[key]

    def _address(self, row: int, key: str, far: bool) -> str:
        return (f"{quote_sheetname(self.sheet)}!" if far else "") + xl_rowcol_to_cell(
            row, self.columns[key], True, True
        )


def lines_of(text: str, width: float) -> int:
    return sum(max(len(textwrap.wrap(part, max(int(width), 4))), 1) for part in text.split("\n"))


def numbers_in(values: Sequence[Value] | Floats) -> Floats:
    if isinstance(values, np.ndarray):
        return values
    plain = (value.value if isinstance(value, Formula) else value for value in values)
    return np.array([np.nan if value is None or isinstance(value, str) else value for value in plain], dtype=float)


@dataclass
class Page:
    sheet: Any
    styles: Styles
    row: int = 0
    widths: list[float] = field(default_factory=list)
    long_tables: list[LongTable] = field(default_factory=list)
    _later: list[Callable[[], None]] = field(default_factory=list)
    _heights: dict[int, float] = field(default_factory=dict)
    _starts: list[int] = field(default_factory=list)
    _is_open: bool = True

    def write(self, row: int, column: int, value: Value, style: Any) -> None:
        if isinstance(value, Formula):
            if isinstance(value.value, str) or math.isfinite(value.value):
                stored = value.value if isinstance(value.value, str) or abs(value.value) > 1e-9 else 0
                self.sheet.write_formula(
                    row, column, value.text, style, stored if isinstance(stored, str) else float(stored)
                )
                return
            value = value.value
        if isinstance(value, str) and value:
            self.sheet.write_string(row, column, as_text(value), style)
        elif not isinstance(value, int | float | np.number) or math.isnan(value):
            self.sheet.write_blank(row, column, None, style)
        elif math.isinf(value):
            self.sheet.write_string(row, column, _("no limit"), style)
        else:
            self.sheet.write_number(row, column, value if abs(value) > 1e-9 else 0, style)

    def spanning(self, row: int, first: int, last: int, value: Value, style: Any) -> None:
        if last > first:
            self.sheet.merge_range(row, first, row, last, "", style)
        self.write(row, first, value, style)

    def title(self, text: str) -> None:
        self.paragraph(text, "title", line=25, scale=0.58)

    def heading(self, text: str) -> None:
        self._may_break(self.row)
        self._is_open = True
        self.paragraph(text, "heading", line=19, scale=0.85, above=10)

    def remark(self, text: str) -> None:
        self.paragraph(text, "remark", line=13.5, scale=1.25)

    def paragraph(
        self, text: str, look: str = "text", line: float = LINE, scale: float = 1.14, above: float = 0
    ) -> None:
        """Across the page; its height waits until the columns' widths are known."""
        row, self.row = self.row, self.row + 1

        def place() -> None:
            last = min(int(np.searchsorted(np.cumsum(self.widths), 150)), len(self.widths) - 1)
            self.spanning(row, 0, last, text, self.styles.get(look, text_wrap=True))
            self.height(row, line * lines_of(text, sum(self.widths[: last + 1]) * scale) + 4 + above)

        self._later.append(place)

    def gap(self, height: float = 6) -> None:
        self.height(self.row, height)
        self.row += 1

    def height(self, row: int, points: float) -> None:
        self._heights[row] = min(points, 409)
        self.sheet.set_row(row, self._heights[row])

    def charts(self, *charts: Any, height: int = 330) -> None:
        """Side by side in one tall row, which no page break can cut."""
        if not charts:
            return
        row, self.row = self.row, self.row + 1
        self.height(row, (height + 14) * 0.75)
        self._may_break(row)

        def place() -> None:
            pixels = sum(int(width * 7 + 5) for width in self.widths)
            share = min(pixels, 1150 if len(charts) > 1 else 860) // len(charts)
            for index, chart in enumerate(charts):
                chart.set_size({"width": share - 6, "height": height})
                options = {"x_offset": index * share + 1, "y_offset": 10, "object_position": 2}
                self.sheet.insert_chart(row, 0, chart, options | {"description": chart.description})

        self._later.append(place)

    def _may_break(self, row: int) -> None:
        """A printed page may start here, unless a heading is still waiting for what it heads."""
        if not self._is_open:
            self._starts.append(row)
        self._is_open = False

    def fit(self, column: int, width: float) -> None:
        self.widths += [0.0] * (column + 1 - len(self.widths))
        self.widths[column] = max(self.widths[column], width)

    def block(self, columns: Sequence[Col]) -> Block:
        """Where `table` would put these columns now."""
        count, has_total = len(columns[0].values), any(column.total for column in columns)
        on_top = has_total and count > 40  # where it is seen without scrolling, and no filter hides it
        first = self.row + 1 + on_top
        keys = {column.key or str(at): at for at, column in enumerate(columns)}
        return Block(self.sheet.name, first, count, keys, self.row if on_top else first + count if has_total else -1)

    def table(self, *given: Col | None, looks: Sequence[str] = (), main: bool = False) -> Block:
        """`looks` styles whole rows. The `main` table gets the sheet's frozen header and filter."""
        columns = [column for column in given if column is not None][:16_000]
        if (room := LAST_ROW - self.row - 200) < len(columns[0].values):
            self.remark(
                _("Excel has too few rows for this table, so it is cut short. The JSON output holds all of it.")
            )
            for column in columns:
                column.values = column.values[: max(room, 1)]
        self._may_break(self.row)
        block = self.block(columns)
        styles = [self._write_column(block, at, column, looks) for at, column in enumerate(columns)]
        if block.count > LONG:
            self.long_tables.append(LongTable(self.sheet.index, block.first, [column.values for column in columns]))
            for at, style in enumerate(styles):  # the bulk writer takes its styles from these two rows
                self.sheet.write_blank(block.first, at, None, style)
                self.sheet.write_blank(block.first + block.count - 1, at, None, style)
        self._later.append(lambda: self._set_heights(block, columns))
        if main and block.count > 12:
            self.sheet.autofilter(block.first - 1, 0, block.first + block.count - 1, len(columns) - 1)
        if main:
            self._later.append(lambda: self._keep_header_in_view(block))
        self.row = max(block.first + block.count, block.total_row + 1)
        self.gap()
        return block

    def _keep_header_in_view(self, block: Block) -> None:
        """Unless it would then stand over other tables for much of the sheet."""
        below = self.row - block.first - block.count
        if block.first < 8 and below <= max(block.count, 16):
            self.sheet.freeze_panes(block.first, 0)
        if block.count > 40 and below <= max(block.count // 4, 16):
            self.sheet.repeat_rows(block.first - 1)

    def _write_column(self, block: Block, at: int, column: Col, looks: Sequence[str]) -> Any:
        kind, values, styles = column.kind, column.values, self.styles
        numbers = np.zeros(0) if kind.is_text else numbers_in(values)
        total = float(numbers[np.isfinite(numbers)].sum()) if column.total else 0.0
        code, width = styles.number_format(kind, np.append(numbers, total) if kind != As.RATE else numbers)
        if not isinstance(values, np.ndarray):
            texts = [v.value if isinstance(v, Formula) else v for v in (set(values) if block.count > LONG else values)]
            longest = max((len(text) for text in texts if isinstance(text, str)), default=0)
            width = max(width * (not kind.is_text), min(longest, PROSE_WIDTH if kind == As.PROSE else WIDEST_NAME))
            if kind == As.TEXT and longest > WIDEST_NAME:
                kind = As.PROSE
        if np.isinf(numbers).any():
            width = max(width, len(_("no limit")))
        header = column.header
        words = max([len(word) for word in header.split()] + [len(header) / 2.4 if len(header) > 14 else 0])
        self.fit(at, column.width or max(width * 1.04 + 2.5, min(words, 30) * 1.08 + 3.5, 8))
        self.write(block.first - 1, at, header, styles.cell("header", As.TEXT if kind.is_text else As.SIGN, "General"))
        style = styles.cell(column.look, kind, code)
        for row in range(block.count if block.count <= LONG else 0):
            own, value = style, values[row]
            if column.kinds or looks:
                row_kind = column.kinds[row] if column.kinds else kind
                row_code = styles.number_format(row_kind, numbers[row : row + 1])[0] if column.kinds else code
                own = styles.cell(looks[row] if looks and column.look == "cell" else column.look, row_kind, row_code)
            if column.formula and isinstance(value, float | str) and (column.where is None or column.where[row]):
                value = Formula(column.formula.format_map(_Cells(block, row)), value)
            self.write(block.first + row, at, value, own)
        if block.total_row >= 0:
            label = _("Total") if at == 0 else None
            summed = Formula(f"=SUM({block.span(column.key or str(at))})", total) if column.total else label
            self.write(block.total_row, at, summed, styles.cell("total", kind, code))
        return style

    def _set_heights(self, block: Block, columns: Sequence[Col]) -> None:
        lines = max(lines_of(column.header, self.widths[at] - 2.2) for at, column in enumerate(columns))
        self.height(block.first - 1, LINE * lines + 6)
        if block.total_row >= 0:
            self.height(block.total_row, LINE + 3)
        texts = [(at, column) for at, column in enumerate(columns) if column.kind.is_text]
        for row in range(block.count if block.count <= LONG else 0):
            cells = [(text, self.widths[at] - 1) for at, column in texts if isinstance(text := column.values[row], str)]
            lines = max((lines_of(text, width) for text, width in cells if len(text) > width), default=1)
            self.height(block.first + row, LINE * lines + 2)

    def finish(self) -> None:
        if (short := 92 - sum(self.widths)) > 0:  # room for paragraphs and charts beside a narrow table
            self.widths.append(short)
        for column, width in enumerate(self.widths):
            self.sheet.set_column(column, column, width)
        for place in self._later:
            place()
        sheet = self.sheet
        sheet.hide_gridlines(2)
        sheet.set_paper(9)
        sheet.set_margins(0.5, 0.5, 0.55, 0.65)
        sheet.set_footer("&L&8&A&R&8&P / &N")
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576", "two_digit_text_year": "A1:XFD1048576"})
        across, is_wide = math.ceil(sum(self.widths) / 260), sum(self.widths) > 135
        if is_wide:
            sheet.set_landscape()
        sheet.fit_to_pages(across, 0)
        width, height = (770, 500) if is_wide else (523, 745)  # A4 within its margins, in points
        if across == 1 and not self.long_tables:
            sheet.set_h_pagebreaks(
                self._breaks(height * max(sum(self.widths) * 5.25 + 3.75 * len(self.widths), width) / width)
            )

    def _breaks(self, room: float) -> list[int]:
        """Page breaks that keep each table or chart whole and with its heading."""
        breaks, used = [], 0.0
        for start, end in pairwise([0, *sorted(start for start in self._starts if start > 3), self.row]):
            size = sum(self._heights.get(row, LINE) for row in range(start, end))
            if used and used + size > room and (size <= room or used > 0.7 * room):
                breaks.append(start)
                used = 0.0
            used = (used + size) % room
        return breaks


class _Cells(dict[str, str]):
    def __init__(self, block: Block, row: int) -> None:
        self._block, self._row = block, row

    def __missing__(self, key: str) -> str:
        if key.endswith("_total"):
            return self._block.total(key.removesuffix("_total"))
        return self._block.at(key, self._row).replace("$", "")
