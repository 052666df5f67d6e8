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
from mixsheet.messages import Cell, refusal
from mixsheet.workbook.cells import Grid, Marks, grid_of, too_large

SEPARATORS = "\t;,|"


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
                    raise refusal("duplicate", Cell(name), text)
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
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))
        # Spreadsheets separate with semicolons exactly where the decimal mark is a comma.
        return grid_of(name, rows, Marks(decimal_hint={";": ",", ",": "."}.get(separator), is_text=True))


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
