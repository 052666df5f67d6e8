"""Finds the parts of an .xlsx or .xlsb file.

Such a file is a zip archive of parts. Beside a part, a .rels file lists the other parts that it refers to.
"""

import posixpath
import zipfile
from typing import NamedTuple
from xml.etree import ElementTree


class ArchivePart(NamedTuple):
    """A file inside the archive."""

    kind: str  # the last word of the relationship's type, such as "worksheet" or "styles"
    path: str


class SheetPart(NamedTuple):
    """Where a sheet's cells are stored, and whether the workbook hides its tab."""

    path: str
    is_hidden: bool


def descendants(parent: ElementTree.Element, name: str) -> list[ElementTree.Element]:
    """The elements with this name at any depth. The namespace is ignored, since Strict OOXML has its own."""
    return parent.findall(f".//{{*}}{name}")


def related_parts(archive: zipfile.ZipFile, path: str) -> dict[str, ArchivePart]:
    """The parts that the one at `path` refers to, by the id of each relationship."""
    # Paths are matched without case, as Excel matches them.
    stored_paths = {stored.lower(): stored for stored in archive.namelist()}
    folder, name = posixpath.split(path)
    list_path = posixpath.join(folder, "_rels", f"{name}.rels")
    relationships = ElementTree.fromstring(archive.read(stored_paths[list_path.lower()]))

    parts = {}
    for relationship in relationships:
        target = posixpath.join(folder, relationship.attrib["Target"])
        target = posixpath.normpath(target).lstrip("/")
        kind = relationship.attrib["Type"].rsplit("/", 1)[-1]
        parts[relationship.attrib["Id"]] = ArchivePart(kind, stored_paths.get(target.lower(), target))
    return parts


def workbook_path(archive: zipfile.ZipFile) -> str:
    """The path of the part that lists the sheets, which is usually xl/workbook.xml."""
    top_parts = related_parts(archive, "")
    return next(part.path for part in top_parts.values() if part.kind == "officeDocument")


def styles_path(parts: dict[str, ArchivePart]) -> str | None:
    """The path of the styles among the workbook's parts, if it has any."""
    path_by_kind = {part.kind: part.path for part in parts.values()}
    return path_by_kind.get("styles")
