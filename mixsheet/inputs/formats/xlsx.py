""".xlsx and .xlsm. Values come from openpyxl or, for large and unusual files, from calamine.

Neither tells all that matters: calamine reads an error as a blank, and both take the 0 of a formula that
was never calculated for a value. So one scan of the sheet's XML marks such cells for both.
"""

import io
import posixpath
import re
import warnings
import zipfile
from collections.abc import Collection, Iterator
from functools import cache, cached_property
from itertools import count
from typing import Any
from xml.etree import ElementTree

from mixsheet.i18n import _
from mixsheet.inputs.cells import MAX_AREA, MAX_CELLS, Fault, Grid, Marks, NumberType, damaged, grid_of, too_large
from mixsheet.inputs.formats.number_formats import BUILT_IN, number_type
from mixsheet.messages import InputError, address

FAST_FROM = 400_000  # bytes of sheet XML
CHUNK = 8 * 1024**2
_PREFIXED = re.compile(rb":(?:c[ >]|mergeCell )")
_VALUE = re.compile(rb"<v(?: [^>]*)?>([^<]*)")
_ADDRESS = re.compile(rb' r="([A-Z]+)(\d+)"')


def children(parent: ElementTree.Element, name: str) -> list[ElementTree.Element]:
    """By local name, since Strict OOXML has other namespaces."""
    return parent.findall(f".//{{*}}{name}")


def related(archive: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and path of each part that this one refers to, by its id."""
    folder, name = posixpath.split(part)
    actual = {name.lower(): name for name in archive.namelist()}
    links = ElementTree.fromstring(archive.read(actual[posixpath.join(folder, "_rels", f"{name}.rels").lower()]))
    found = {}
    for link in links:
        path = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
        found[link.attrib["Id"]] = link.attrib["Type"].rsplit("/", 1)[-1], actual.get(path.lower(), path)
    return found


def main_part(archive: zipfile.ZipFile) -> str:
    return next(path for kind, path in related(archive, "").values() if kind == "officeDocument")


def calamine_rows(content: bytes, name: str, cache: dict[str, Any]) -> list[list[Any]]:
    from python_calamine import CalamineWorkbook

    try:
        if "book" not in cache:
            cache["book"] = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return cache["book"].get_sheet_by_name(name).to_python(skip_empty_area=False)
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # Rust's panics are no Exception
            raise ValueError(str(error)) from error
        raise


@cache
def _column(letters: bytes) -> int:
    column = 0
    for letter in letters:
        column = column * 26 + letter - 64
    return column - 1


def _place(attributes: bytes) -> tuple[int, int]:
    letters, row = _ADDRESS.findall(attributes)[0]
    return int(row) - 1, _column(letters)


class Xlsx:
    def __init__(self, content: bytes, archive: zipfile.ZipFile) -> None:
        self._content, self._archive, self._calamine = content, archive, dict[str, Any]()
        main = main_part(archive)
        book, self._parts = ElementTree.fromstring(archive.read(main)), related(archive, main)
        self._sheets = {}
        for sheet in children(book, "sheet"):
            kind, path = self._parts.get(next(value for key, value in sheet.items() if key.endswith("}id")), ("", ""))
            if kind == "worksheet":
                self._sheets[sheet.attrib["name"]] = path, sheet.get("state", "visible") != "visible"
        self.sheet_names = list(self._sheets)
        self.has_solver_model = any(
            name.get("name", "").lower() == "solver_adj" for name in children(book, "definedName")
        )
        self.never_calculated = any(mode.get("fullCalcOnLoad") in ("1", "true") for mode in children(book, "calcPr"))
        size = sum(archive.getinfo(path).file_size for path, _hidden in self._sheets.values())
        self._fast = size >= FAST_FROM or "purl.oclc.org" in book.tag

    @cached_property
    def _styles(self) -> ElementTree.Element:
        try:
            return ElementTree.fromstring(self._archive.read(dict(self._parts.values())["styles"]))
        except (KeyError, ElementTree.ParseError):
            return ElementTree.Element("styleSheet")

    def _style_list(self, name: str) -> list[ElementTree.Element]:
        return [entry for table in children(self._styles, name) for entry in table]

    @cached_property
    def _number_types(self) -> dict[bytes, NumberType]:
        """By style index, the formats that give a number a meaning."""
        formats: dict[str | None, NumberType | None] = {str(key): kind for key, kind in BUILT_IN.items()}
        for own in self._style_list("numFmts"):
            formats[own.get("numFmtId")] = number_type(own.get("formatCode", ""))
        used = [formats.get(style.get("numFmtId")) for style in self._style_list("cellXfs")]
        return {str(index).encode(): kind for index, kind in enumerate(used) if kind}

    @cached_property
    def _struck_styles(self) -> list[bytes]:
        fonts = [
            str(index)
            for index, font in enumerate(self._style_list("fonts"))
            if any(strike.get("val") not in ("0", "false") for strike in children(font, "strike"))
        ]
        styles = self._style_list("cellXfs")
        return [str(index).encode() for index, style in enumerate(styles) if style.get("fontId") in fonts]

    @cached_property
    def _openpyxl(self) -> Any:
        import openpyxl

        return openpyxl.load_workbook(io.BytesIO(self._content), read_only=True, data_only=True, keep_links=False)

    def grid(self, name: str, most_rows: int) -> Grid:
        marks, area = self.scan(name, most_rows)

        def ordinary() -> Grid:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                sheet = self._openpyxl[name]
                sheet.reset_dimensions()  # a wrong stored size would drop rows in silence
                return grid_of(name, sheet.iter_rows(values_only=True), marks)

        def fast() -> Grid:
            return grid_of(name, calamine_rows(self._content, name, self._calamine), marks)

        # calamine fills the whole rectangle, which one stray cell can make vast.
        if area > MAX_AREA:
            return ordinary()
        first, second = (fast, ordinary) if self._fast else (ordinary, fast)
        try:
            return first()
        except InputError:
            raise
        except Exception:
            return second()

    def scan(self, name: str, most_rows: int) -> tuple[Marks, int]:
        """The sheet's marks, and the area from A1 to its furthest value."""
        path, hidden = self._sheets[name]
        marks, rows, cells, width, height = Marks(hidden=hidden), 0, 0, 26, 0
        for chunk in self._chunks(path):
            filled = [row for row in chunk.split(b"</row>") if b"</v>" in row or b"</is>" in row]
            rows, cells = rows + len(filled), cells + chunk.count(b"</v>") + chunk.count(b"</is>")
            if rows > most_rows or cells > MAX_CELLS:
                raise too_large(name, *((most_rows, _("rows")) if rows > most_rows else (MAX_CELLS, _("cells"))))
            if filled:
                height = _place(filled[-1][filled[-1].rindex(b"<c ") :])[0] + 1
                wide = set(re.findall(rb'r="([A-Z]{2,3})\d[^>/]*>', chunk))
                width = max([width, *(_column(letters) + 1 for letters in wide)])
            self._mark_cells(chunk, marks)
            _mark_layout(chunk, marks)
        return marks, width * height

    def _chunks(self, path: str) -> Iterator[bytes]:
        """The sheet's XML in runs of whole rows, in the plain form that Excel writes."""
        rest, last_row = b"", [0]
        with self._archive.open(path) as file:
            while True:
                block = file.read(CHUNK)
                if block[:2] in (b"\xff\xfe", b"\xfe\xff") and not rest:
                    block = (block + file.read()).decode("utf-16").encode()
                text = rest + block
                ends = [text.rfind(b"</row>") + 6, text.rfind(b":row>") + 5 if b":row" in text[:CHUNK] else 0]
                cut = len(text) if len(block) < CHUNK else max(ends) if max(ends) > 5 else max(text.rfind(b"<row "), 0)
                chunk, rest = text[:cut], text[cut:]
                if len(rest) > 4 * CHUNK:  # no real row is this long
                    raise damaged()
                yield _plain(chunk, last_row)
                if not block:
                    return

    def _mark_cells(self, chunk: bytes, marks: Marks) -> None:
        if b' t="e"' in chunk:
            for attributes, body in re.findall(rb'(?s)<c( [^>]*?t="e"[^>/]*)>(.*?)</c>', chunk):
                marks.faults[_place(attributes)] = Fault(b"".join(_VALUE.findall(body)).decode() or "#VALUE!")
        if b"<f" in chunk:
            for attributes, body in re.findall(rb"(?s)<c( [^>/]*)>\s*(<f[ >/].*?)</c>", chunk):
                value = _VALUE.search(body)
                has_text = b"<is>" in body or (b't="str"' in attributes and b"<v" in body)
                stored = value[1].strip() if value else b""
                if not has_text and (not stored or (self.never_calculated and stored in (b"0", b"0.0"))):
                    marks.faults[_place(attributes)] = Fault()
        for attributes, style in _styled_cells(chunk, self._number_types):
            marks.number_types[_place(attributes)] = self._number_types[style]
        for attributes, _style in _styled_cells(chunk, self._struck_styles):
            marks.struck.add(_place(attributes))


def _styled_cells(chunk: bytes, styles: Collection[bytes]) -> list[tuple[bytes, bytes]]:
    """The attributes and the style of each filled cell in one of these styles."""
    if not styles:
        return []
    return re.findall(rb'<c( [^>]*?\bs="(%b)"[^>/]*)>' % b"|".join(styles), chunk)


def _mark_layout(chunk: bytes, marks: Marks) -> None:
    if b"hidden=" in chunk:
        for tag, attributes in re.findall(rb'<(row|col)( [^>]*?hidden="(?:1|true)"[^>]*)>', chunk):
            numbers = {key: int(value) for key, value in re.findall(rb' (r|min|max)="(\d+)"', attributes)}
            if tag == b"col":
                marks.hidden_columns.update(range(numbers[b"min"] - 1, min(numbers[b"max"], 16384)))
            elif b"r" in numbers:
                marks.hidden_rows.add(numbers[b"r"] - 1)
    for left, top, right, bottom in re.findall(rb'<mergeCell ref="([A-Z]+)(\d+):([A-Z]+)(\d+)"', chunk):
        marks.merges.append((int(top) - 1, _column(left), int(bottom) - 1, _column(right)))


def _plain(chunk: bytes, last_row: list[int]) -> bytes:
    """Without prefixes or single quotes, and with an address on every cell."""
    if _PREFIXED.search(chunk):
        chunk = re.sub(rb"<(/?)\w+:", rb"<\1", chunk)
    if b"'" in chunk and b"='" in chunk:  # a search for one byte is many times faster than for two
        chunk = re.sub(rb"""( \w+)='([^'"<>]*)'""", rb'\1="\2"', chunk)
    if b"<c>" not in chunk and chunk.count(b"<c ") == chunk.count(b'<c r="'):
        return chunk
    columns = count()

    def addressed(tag: re.Match[bytes]) -> bytes:
        nonlocal columns
        attributes = b" " + tag[2].strip()
        given = re.search(rb' r="([A-Z]*)(\d+)"', attributes)
        if tag[1] == b"row":
            last_row[0], columns = int(given[2]) if given else last_row[0] + 1, count()
            return b"<row%b>" % (attributes if given else b' r="%d"%b' % (last_row[0], attributes))
        if given:
            columns = count(_column(given[1]) + 1)
            return b"<c%b>" % attributes
        return b'<c r="%b"%b>' % (address(last_row[0] - 1, next(columns)).encode(), attributes)

    return re.sub(rb"<(row|c)((?:[\s/][^>]*)?)>", addressed, chunk)
