"""Reads a sheet's XML in chunks of whole rows, each in the plain form that Excel writes.

XML allows several spellings of one cell, and other programs use them. `xlsx_scan` searches with regular expressions,
so it needs just one: UTF-8, no namespace prefixes, double quotes, and an address on every cell.

    <x:row><x:c t='e'>    becomes    <row r="1"><c r="A1" t="e">
"""

import codecs
import re
from collections.abc import Iterator
from functools import cache
from typing import IO

from mixsheet.inputs.cells import damaged
from mixsheet.messages import address

CHUNK_BYTES = 8 * 1024**2
# No real row is longer than this many chunks.
MAX_CHUNKS_IN_A_ROW = 4

# The end of a prefix in <x:c> or <x:mergeCell>.
_PREFIXED_CELL = re.compile(rb":(?:c[ >]|mergeCell )")
# The "<x:" or "</x:" that opens any prefixed tag.
_PREFIX = re.compile(rb"<(?P<slash>/?)\w+:")
# An attribute such as t='e'.
_SINGLE_QUOTED = re.compile(rb"""(?P<name> \w+)='(?P<value>[^'"<>]*)'""")
# The opening tag of a row or a cell, such as <row>, <c s="1"> or <c/>.
_ROW_OR_CELL = re.compile(rb"<(?P<name>row|c)(?P<attributes>(?:[\s/][^>]*)?)>")
# A row's r="7" or a cell's r="B7".
_REFERENCE = re.compile(rb' r="(?P<letters>[A-Z]*)(?P<row>\d+)"')


@cache
def column_index(letters: bytes) -> int:
    """The number of a column, from 0: A is 0, Z is 25 and AA is 26."""
    column = 0
    for letter in letters:
        column = column * 26 + (letter - ord("A") + 1)
    return column - 1


def plain_chunks(file: IO[bytes]) -> Iterator[bytes]:
    """The whole of a sheet's XML, cut between rows so that a search never meets half a cell."""
    addresser = _Addresser()
    leftover = b""
    while True:
        block = file.read(CHUNK_BYTES)
        if not leftover and block.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            block += file.read()
            block = block.decode("utf-16").encode()
        xml = leftover + block

        cut = len(xml)
        more_may_follow = len(block) >= CHUNK_BYTES
        if more_may_follow:
            cut = _end_of_whole_rows(xml)
        leftover = xml[cut:]
        if len(leftover) > MAX_CHUNKS_IN_A_ROW * CHUNK_BYTES:
            raise damaged()

        chunk = _without_prefixes(xml[:cut])
        chunk = _with_double_quotes(chunk)
        yield addresser.with_addresses(chunk)
        if not block:
            return


def _end_of_whole_rows(xml: bytes) -> int:
    """Where the last whole row ends, or 0 if there is none."""
    closing_tags = [b"</row>"]
    if b":row" in xml[:CHUNK_BYTES]:
        closing_tags.append(b":row>")
    end = 0
    for tag in closing_tags:
        start = xml.rfind(tag)
        if start >= 0:
            end = max(end, start + len(tag))
    if end:
        return end
    # An empty row, <row r="7"/>, has no closing tag. A run of them is cut before the last.
    return max(xml.rfind(b"<row "), 0)


def _without_prefixes(chunk: bytes) -> bytes:
    if not _PREFIXED_CELL.search(chunk):
        return chunk
    return _PREFIX.sub(rb"<\g<slash>", chunk)


def _with_double_quotes(chunk: bytes) -> bytes:
    # A search for one byte is many times faster than for two, so it goes first.
    if b"'" not in chunk or b"='" not in chunk:
        return chunk
    return _SINGLE_QUOTED.sub(rb'\g<name>="\g<value>"', chunk)


class _Addresser:
    """Adds the addresses that a file leaves out. A row or a cell without one follows the one before it."""

    def __init__(self) -> None:
        self._row_number = 0  # from 1, as the file counts
        self._next_column = 0

    def with_addresses(self, chunk: bytes) -> bytes:
        """The next chunk of the sheet, with an address on every cell."""
        all_have_addresses = b"<c>" not in chunk and chunk.count(b"<c ") == chunk.count(b'<c r="')
        if all_have_addresses:
            return chunk
        self._next_column = 0
        return _ROW_OR_CELL.sub(self._addressed_tag, chunk)

    def _addressed_tag(self, tag: re.Match[bytes]) -> bytes:
        attributes = b" " + tag["attributes"].strip()
        given = _REFERENCE.search(attributes)

        if tag["name"] == b"row":
            self._next_column = 0
            if given:
                self._row_number = int(given["row"])
                return b"<row%b>" % attributes
            self._row_number += 1
            return b'<row r="%d"%b>' % (self._row_number, attributes)

        if given:
            self._next_column = column_index(given["letters"]) + 1
            return b"<c%b>" % attributes
        cell_address = address(self._row_number - 1, self._next_column)
        self._next_column += 1
        return b'<c r="%b"%b>' % (cell_address.encode(), attributes)
