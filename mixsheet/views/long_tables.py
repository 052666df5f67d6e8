"""Puts the rows of long tables straight into the finished workbook: several times faster than cell by cell."""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any
from xml.sax.saxutils import escape

import numpy as np

from mixsheet.i18n import _

BATCH = 5000


@dataclass(frozen=True)
class LongTable:
    sheet: int
    first: int
    columns: list[Any]  # each an array of numbers or a sequence of texts


def _text(text: str) -> str:
    safe = re.sub("(?=_x[0-9A-Fa-f]{4}_)_", "_x005F_", escape(text[:32_000])) if "_x" in text else escape(text[:32_000])
    return f' t="inlineStr"><is><t>{safe}</t></is></c>' if text else "/>"


def _bodies(values: Any) -> list[str]:
    """Each cell's XML from the end of its attributes."""
    if not isinstance(values, np.ndarray):
        bodies = {text: _text(text or "") for text in set(values)}
        return [bodies[text] for text in values]
    bodies_of = [f"><v>{value:.15g}</v></c>" for value in np.where(np.abs(values) <= 1e-9, 0.0, values).tolist()]
    open_end = _text(_("no limit"))
    for row in np.flatnonzero(~np.isfinite(values)).tolist():
        bodies_of[row] = open_end if np.isinf(values[row]) else "/>"
    return bodies_of


def _rows(table: LongTable, cells: list[tuple[str, str]]) -> Iterator[bytes]:
    pattern = (
        '<row r="{0}">'
        + "".join(f'<c r="{letters}{{0}}" s="{style}"{{{at}}}' for at, (letters, style) in enumerate(cells, 1))
        + "</row>"
    )
    for start in range(0, len(table.columns[0]), BATCH):
        bodies = [_bodies(column[start : start + BATCH]) for column in table.columns]
        numbers = map(str, range(table.first + start + 1, table.first + start + BATCH + 1))
        yield "".join(map(pattern.format, numbers, *bodies)).encode()


def _filled(xml: str, tables: list[LongTable]) -> Iterator[bytes]:
    for table in tables:
        start = xml.index(f'<row r="{table.first + 1}"')
        end = xml.index("</row>", xml.index(f'<row r="{table.first + len(table.columns[0])}"')) + len("</row>")
        yield xml[:start].encode()
        yield from _rows(table, re.findall(r'<c r="([A-Z]+)\d+" s="(\d+)"', xml[start : xml.index("</row>", start)]))
        xml = xml[end:]
    yield xml.encode()


def with_long_tables(content: bytes, tables: Sequence[LongTable]) -> bytes:
    if not tables:
        return content
    filled = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(filled, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            own = [table for table in tables if name == f"xl/worksheets/sheet{table.sheet + 1}.xml"]
            with new.open(name, "w") as part:
                part.writelines(_filled(old.read(name).decode(), own) if own else [old.read(name)])
    return filled.getvalue()
