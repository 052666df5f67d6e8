"""A folder of CSV files, each named after its sheet."""

import codecs
import csv
import hashlib
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from mixsheet.i18n import _
from mixsheet.inputs.cells import Grid, Marks, grid_of, too_large
from mixsheet.messages import Cell, Code, InputError, address, refusal

SEPARATORS = "\t;,|"  # where several fit a file equally well, the first is taken
HEADINGS_WITHIN = 60  # rows

# Spreadsheets separate with semicolons exactly where the decimal mark is a comma.
_DECIMAL_MARK_BY_SEPARATOR = {";": ",", ",": "."}
# Added to a file as a last line. If it comes out inside a cell, a quotation mark was still open.
_END_MARKER = "\ue000"
# How much of a file is looked at to guess its separator, and to tell UTF-16 that has no byte order mark.
_SAMPLE_CHARACTERS = 100_000
_SAMPLE_ROWS = 200
_SAMPLE_BYTES = 200
# Of Windows, of old Macs and of DOS.
_LEGACY_ENCODINGS = ("cp1252", "mac_roman", "cp850")

# Excel's way to name the separator: a first line such as sep=;
_DECLARED_SEPARATOR = re.compile(r'"?sep=(?P<separator>.)"?\r?\n')
# The start of a line that holds more than separators.
_FILLED_LINE = re.compile(r"^\W*\w", re.MULTILINE)
# 1,250.5 or "12"
_BARE_NUMBER = re.compile(r'"?\d[\d.,]*"?')
_LETTER = re.compile(r"[^\W\d]")
# The characters beyond ASCII that a product list is likely to hold.
_LIKELY_CHARACTER = re.compile("[áàâãçéèêíñóôõöúüä€£²]")


class CsvFolder:
    """An InputBook with a sheet for each CSV file. `digest` is the SHA-256 of all the files, one after another."""

    has_solver_model = False

    def __init__(self, paths: Iterable[Path], read: Callable[[Path], bytes]) -> None:
        self._files: dict[str, bytes] = {}
        digest = hashlib.sha256()
        for path in paths:
            # Google Sheets and Numbers export "Workbook - Sheet.csv".
            name = path.stem.rsplit(" - ", 1)[-1]
            if name in self._files:
                text = _("Two files in the folder stand for this sheet. Remove one.")
                raise refusal(Code.DUPLICATE, Cell(name), text)
            self._files[name] = read(path)
            digest.update(self._files[name])
        self.sheet_names = list(self._files)
        self.digest = digest.hexdigest()

    def grid(self, name: str, max_rows: int) -> Grid:
        """The cells of one file, all as text. Its encoding and its separator are worked out from its content."""
        text = _decoded(self._files[name])
        declared = _DECLARED_SEPARATOR.match(text)
        if declared:
            separator = declared["separator"]
            text = text[declared.end() :]
        else:
            separator = _guess_separator(text)

        # Counting line breaks is fast, and nearly always enough.
        if text.count("\n") > max_rows and len(_FILLED_LINE.findall(text)) > max_rows:
            raise too_large(name, max_rows, _("rows"))
        rows = _rows(name, text, separator)
        _refuse_shifted_row(name, rows)
        marks = Marks(decimal_hint=_DECIMAL_MARK_BY_SEPARATOR.get(separator), is_text=True)
        return grid_of(name, rows, marks)


def _decoded(content: bytes) -> str:
    """The text of a file, in whichever encoding it was saved."""
    # The little-endian mark of UTF-32 starts with that of UTF-16, so it is tried first.
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return content.decode("utf-32")
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16")

    sample = content[:_SAMPLE_BYTES]
    if b"\0" in sample:
        # In UTF-16, one of the two bytes of a Latin letter is zero. Which one it is tells the byte order.
        first_bytes = sample[0::2]
        second_bytes = sample[1::2]
        if second_bytes.count(0) > first_bytes.count(0):
            return content.decode("utf-16-le")
        return content.decode("utf-16-be")

    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        # These encodings place accents differently. The one that looks most like words is taken.
        candidates = [content.decode(encoding, "replace") for encoding in _LEGACY_ENCODINGS]
        return max(candidates, key=lambda text: len(_LIKELY_CHARACTER.findall(text)))


class _SeparatorFit(NamedTuple):
    """How well a separator suits a file. The greater fit is the better, and the first field counts most."""

    gives_headings: bool  # some row is cut into two or more cells with letters in them
    rows_of_one_width: int


def _guess_separator(text: str) -> str:
    sample = text[:_SAMPLE_CHARACTERS]
    return max(SEPARATORS, key=lambda separator: _fit(sample, separator))


def _fit(sample: str, separator: str) -> _SeparatorFit:
    reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator)
    try:
        rows = list(islice(reader, _SAMPLE_ROWS))
    except csv.Error:
        return _SeparatorFit(gives_headings=False, rows_of_one_width=0)
    gives_headings = any(_could_be_headings(row) for row in rows)
    rows_by_width = Counter(len(row) for row in rows if len(row) > 1)
    return _SeparatorFit(gives_headings, max(rows_by_width.values(), default=0))


def _could_be_headings(row: list[str]) -> bool:
    worded_cells = [cell for cell in row if _LETTER.search(cell)]
    return len(worded_cells) > 1


def _rows(name: str, text: str, separator: str) -> list[list[str]]:
    """The rows of a file. A stray quotation mark would join several into one cell, so that is refused."""
    rows: list[list[str]] = []
    try:
        # If this fails, `rows` keeps those before the fault, which tells where it is.
        rows.extend(csv.reader(io.StringIO(f"{text}\n{_END_MARKER}", newline=""), delimiter=separator))
    except csv.Error as error:  # a cell is longer than the csv module allows
        raise _broken_quotes(name, row=len(rows), column=0) from error
    if '"' in text:
        _refuse_swallowed_rows(name, rows, separator)
    last_row = rows.pop()
    if last_row != [_END_MARKER]:
        raise _broken_quotes(name, row=len(rows), column=len(last_row) - 1)
    return rows


def _refuse_swallowed_rows(name: str, rows: list[list[str]], separator: str) -> None:
    """Refuse a cell that holds other cells, because its quotation mark was only closed by a later one."""
    width = max(map(len, rows[:HEADINGS_WITHIN]))
    for row_at, row in enumerate(rows):
        is_short = len(row) < width
        for column, cell in enumerate(row):
            may_hold_row = "\n" in cell or "\r" in cell or (is_short and '"' in cell)
            if may_hold_row and _looks_like_row(cell, separator, width):
                raise _broken_quotes(name, row_at, column)


def _looks_like_row(cell: str, separator: str, width: int) -> bool:
    """Whether a cell holds at least half a row's worth of separators, with a bare number among the pieces."""
    pieces = re.split(f"[{re.escape(separator)}\r\n]", cell)
    has_number = any(_BARE_NUMBER.fullmatch(piece) for piece in pieces)
    return has_number and cell.count(separator) >= max(width // 2, 1)


def _broken_quotes(name: str, row: int, column: int) -> InputError:
    text = _(
        "A quotation mark here is not closed, so the values after it run into one cell. Close it, or remove it. "
        'Inside quotation marks, an inch sign is written twice: "Desk 60""".'
    )
    return refusal(Code.BROKEN_QUOTES, Cell(name, address(row, column)), text)


def _refuse_shifted_row(name: str, rows: list[list[str]]) -> None:
    """An unquoted 1,250 gives a row one field too many. If its last field is blank, nothing else would show it."""
    width = _width_of_headings(rows)
    widths = [len(row) for row in rows if any(row)]
    # If only the headings have this width, every other row ends in a separator, and that is no shift.
    if widths.count(width) < 2:
        return
    for row_at, row in enumerate(rows):
        has_blank_surplus = len(row) > width and not any(row[width:])
        if has_blank_surplus and row[width - 1]:
            text = _("This row has more fields than the headings. Look for a separator inside a number or a name.")
            raise refusal(Code.NO_HEADER, Cell(name, address(row_at, 0)), text)


def _width_of_headings(rows: list[list[str]]) -> int:
    """The number of fields in the first row that has two or more filled, or 0 if there is no such row."""
    for row in rows:
        filled_fields = len(row) - row.count("")
        if filled_fields > 1:
            return len(row)
    return 0
