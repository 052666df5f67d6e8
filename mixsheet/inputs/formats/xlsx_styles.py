"""What the styles of an .xlsx file say: number formats and struck-through fonts."""

import zipfile
from functools import cached_property
from xml.etree.ElementTree import Element, ParseError, fromstring

from mixsheet.inputs.cells import NumberType
from mixsheet.inputs.formats.number_formats import BUILT_IN, number_type
from mixsheet.inputs.formats.ooxml import descendants


class XlsxStyles:
    """The styles that matter, read when they are first needed.

    A cell names its style by an index, as in <c s="3">. Indexes are given here as bytes, as the scan finds them.
    """

    def __init__(self, archive: zipfile.ZipFile, path: str | None) -> None:
        self._archive = archive
        self._path = path

    @cached_property
    def number_types(self) -> dict[bytes, NumberType]:
        """By style index, the formats that give a number a meaning."""
        by_format_id: dict[str | None, NumberType | None] = {}
        for format_id, built_in in BUILT_IN.items():
            by_format_id[str(format_id)] = built_in
        for custom in self._entries("numFmts"):
            by_format_id[custom.get("numFmtId")] = number_type(custom.get("formatCode", ""))

        by_style = {}
        for index, style in enumerate(self._entries("cellXfs")):
            found = by_format_id.get(style.get("numFmtId"))
            if found is not None:
                by_style[str(index).encode()] = found
        return by_style

    @cached_property
    def struck(self) -> list[bytes]:
        """The indexes of the styles whose font is struck through."""
        fonts = self._entries("fonts")
        struck_fonts = {str(index) for index, font in enumerate(fonts) if _is_struck(font)}
        styles = self._entries("cellXfs")
        return [str(index).encode() for index, style in enumerate(styles) if style.get("fontId") in struck_fonts]

    def _entries(self, table_name: str) -> list[Element]:
        """The entries of one of the style sheet's tables, such as its fonts."""
        entries: list[Element] = []
        for table in descendants(self._style_sheet, table_name):
            entries.extend(table)
        return entries

    @cached_property
    def _style_sheet(self) -> Element:
        """Styles that are missing or broken count as none, since the values can be read without them."""
        if self._path is None:
            return Element("styleSheet")
        try:
            return fromstring(self._archive.read(self._path))
        except (KeyError, ParseError):
            return Element("styleSheet")


def _is_struck(font: Element) -> bool:
    """A bare <strike/> means yes, and <strike val="0"/> means no."""
    return any(strike.get("val") not in ("0", "false") for strike in descendants(font, "strike"))
