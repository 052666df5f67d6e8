"""A folder of CSV files, each named after its sheet."""

import codecs
import csv
import hashlib
import io
import re
from collections import Counter
from collections.abc import Callable
from itertools import islice
from pathlib import Path

from mixsheet.i18n import _
from mixsheet.inputs.cells import Grid, Marks, grid_of, too_large
from mixsheet.messages import Cell, Code, InputError, address, refusal

SEPARATORS = "\t;,|"
HEADINGS_WITHIN = 60  # rows
LAST_LINE = "\ue000"  # added to a file, to tell whether a quotation mark is still open at its end


class CsvFolder:
    has_solver_model = False

    def __init__(self, folder: Path, read: Callable[[Path], bytes]) -> None:
        self._files: dict[str, bytes] = {}
        digest = hashlib.sha256()
        for path in sorted(folder.glob("*")):
            if path.suffix.lower() in (".csv", ".tsv", ".txt") and not path.name.startswith((".", "~")):
                # Google Sheets and Numbers export "Workbook - Sheet.csv".
                name = path.stem.rsplit(" - ", 1)[-1]
                if name in self._files:
                    text = _("Two files in the folder stand for this sheet. Remove one.")
                    raise refusal(Code.DUPLICATE, Cell(name), text)
                self._files[name] = read(path)
                digest.update(self._files[name])
        self.sheet_names, self.digest = list(self._files), digest.hexdigest()

    def grid(self, name: str, most_rows: int) -> Grid:
        text = _decoded(self._files[name])
        if declared := re.match(r'"?sep=(.)"?\r?\n', text):
            text = text[declared.end() :]
        separator = declared[1] if declared else max(SEPARATORS, key=lambda mark: _evenness(text, mark))
        if text.count("\n") > most_rows and len(re.findall(r"(?m)^\W*\w", text)) > most_rows:
            raise too_large(name, most_rows, _("rows"))
        rows = _rows(name, text, separator)
        _refuse_shifted_row(name, rows)
        # Spreadsheets separate with semicolons exactly where the decimal mark is a comma.
        return grid_of(name, rows, Marks(decimal_hint={";": ",", ",": "."}.get(separator), is_text=True))


def _rows(name: str, text: str, separator: str) -> list[list[str]]:
    """The rows of a file. A stray quotation mark would join several into one cell, so that is refused."""
    rows: list[list[str]] = []
    try:
        rows.extend(csv.reader(io.StringIO(f"{text}\n{LAST_LINE}", newline=""), delimiter=separator))
    except csv.Error as error:  # a cell that runs on and on
        raise _broken_quotes(name, len(rows), 0) from error
    if '"' in text:
        _refuse_swallowed_rows(name, rows, separator)
    if rows[-1] != [LAST_LINE]:
        raise _broken_quotes(name, len(rows) - 1, len(rows[-1]) - 1)
    return rows[:-1]


def _refuse_shifted_row(name: str, rows: list[list[str]]) -> None:
    """An unquoted 1,250 gives a row one field too many. If its last field is blank, nothing else would show it."""
    headings = next((row for row in rows if sum(map(bool, row)) > 1), [])
    filled = [len(row) for row in rows if any(row)]
    if filled.count(len(headings)) < 2:  # every row ends in a separator
        return
    for at, row in enumerate(rows):
        if len(row) > len(headings) and not any(row[len(headings) :]) and row[len(headings) - 1]:
            text = _("This row has more fields than the headings. Look for a separator inside a number or a name.")
            raise refusal(Code.NO_HEADER, Cell(name, address(at, 0)), text)


def _refuse_swallowed_rows(name: str, rows: list[list[str]], separator: str) -> None:
    width = max(map(len, rows[:HEADINGS_WITHIN]))
    for at, row in enumerate(rows):
        is_short = len(row) < width
        for column, cell in enumerate(row):
            may_hold_row = "\n" in cell or "\r" in cell or (is_short and '"' in cell)
            if may_hold_row and _looks_like_row(cell, separator, width):
                raise _broken_quotes(name, at, column)


def _looks_like_row(cell: str, separator: str, width: int) -> bool:
    """Whether a cell holds about a row's worth of separators, with a bare number between two of them."""
    pieces = re.split(f"[{re.escape(separator)}\r\n]", cell)
    has_number = any(re.fullmatch(r'"?\d[\d.,]*"?', piece) for piece in pieces)
    return has_number and cell.count(separator) >= max(width // 2, 1)


def _broken_quotes(name: str, row: int, column: int) -> InputError:
    text = _(
        "A quotation mark here is not closed, so the values after it run into one cell. Close it, or remove it. "
        'Inside quotation marks, an inch sign is written twice: "Desk 60""".'
    )
    return refusal(Code.BROKEN_QUOTES, Cell(name, address(row, column)), text)


def _decoded(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return content.decode("utf-32")
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16")
    if b"\0" in content[:200]:
        return content.decode("utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        # Windows, old Macs and DOS place accents differently: take the reading that looks most like words.
        readings = [content.decode(encoding, "replace") for encoding in ("cp1252", "mac_roman", "cp850")]
        return max(readings, key=lambda text: len(re.findall("[áàâãçéèêíñóôõöúüä€£²]", text)))


def _evenness(text: str, separator: str) -> tuple[bool, int]:
    """Whether the separator parts the first row with letters in it, and how many rows it cuts to a like width."""
    try:
        rows = list(islice(csv.reader(io.StringIO(text[:100_000], newline=""), delimiter=separator), 200))
    except csv.Error:
        return False, 0
    widths = Counter(len(row) for row in rows if len(row) > 1)
    headed = any(sum(bool(re.search(r"[^\W\d]", cell)) for cell in row) > 1 for row in rows)
    return headed, max(widths.values(), default=0)
