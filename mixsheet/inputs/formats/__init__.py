"""Opens a file by what it holds, not by what it is called."""

import hashlib
import io
import zipfile
from pathlib import Path
from typing import Protocol

from mixsheet.i18n import _
from mixsheet.inputs.cells import MAX_BYTES, Grid, damaged, protected, too_large
from mixsheet.messages import NOWHERE, Code, InputError, refusal

OLE = bytes.fromhex("d0cf11e0a1b11ae1")
NOT_DAMAGE = (InputError, MemoryError, ImportError)


class Book(Protocol):
    @property
    def sheet_names(self) -> list[str]: ...

    @property
    def has_solver_model(self) -> bool: ...

    def grid(self, name: str, most_rows: int) -> Grid: ...


class _Guarded:
    """Whatever a library raises on a broken file becomes one plain error."""

    def __init__(self, book: Book) -> None:
        self._book, self.sheet_names, self.has_solver_model = book, book.sheet_names, book.has_solver_model

    def grid(self, name: str, most_rows: int) -> Grid:
        try:
            return self._book.grid(name, most_rows)
        except NOT_DAMAGE:
            raise
        except Exception as error:
            raise damaged() from error


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise too_large(None, MAX_BYTES // 1024**3, "GB")
        return path.read_bytes()
    except FileNotFoundError:
        text = _("There is no file “{}”. Check the name, or make one with: mixsheet template", path)
        raise refusal(Code.NO_FILE, NOWHERE, text) from None
    except OSError as error:
        text = _("“{}” cannot be read ({}). Close any program that holds it, or use a copy.", path, error.strerror)
        raise refusal(Code.NO_FILE, NOWHERE, text) from error


def open_book(path: Path) -> tuple[Book, str]:
    """The workbook, and the SHA-256 of the very bytes that are read."""
    if path.is_dir():
        from mixsheet.inputs.formats.csv_folder import CsvFolder

        folder = CsvFolder(path, read_bytes)
        return _Guarded(folder), folder.digest
    content = read_bytes(path)
    try:
        return _Guarded(book_in(content, path.suffix.lower())), hashlib.sha256(content).hexdigest()
    except NOT_DAMAGE:
        raise
    except Exception as error:
        raise damaged() from error


def _with_forward_slashes(archive: zipfile.ZipFile) -> bytes:
    """Some Windows programs write xl\\workbook.xml. Excel opens that, and our libraries do not."""
    mended = io.BytesIO()
    with zipfile.ZipFile(mended, "w") as copy:
        for entry in archive.infolist():
            copy.writestr(entry.filename.replace("\\", "/"), archive.read(entry))
    return mended.getvalue()


def book_in(content: bytes, suffix: str) -> Book:
    if not content:
        raise refusal(Code.EMPTY_FILE, NOWHERE, _("The file is empty. Save the workbook again, or copy it anew."))
    if content.startswith(OLE):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise protected()
        from mixsheet.inputs.formats.xls import Xls

        return Xls(content)
    if content.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES:
            raise too_large(None, MAX_BYTES // 1024**3, "GB")
        if any(entry.flag_bits & 1 for entry in archive.infolist()):
            raise protected()
        if any("\\" in entry.orig_filename for entry in archive.infolist()):
            return book_in(_with_forward_slashes(archive), suffix)
        names = [name.lower() for name in archive.namelist()]
        if "content.xml" in names and b"spreadsheet" in archive.read("META-INF/manifest.xml"):
            from mixsheet.inputs.formats.ods import Ods

            return Ods(archive)
        if any(name.endswith("workbook.bin") for name in names):
            from mixsheet.inputs.formats.xlsb import Xlsb

            return Xlsb(content, archive)
        if any(name.startswith("xl/") or name.endswith("workbook.xml") for name in names):
            from mixsheet.inputs.formats.xlsx import Xlsx

            return Xlsx(content, archive)
    if suffix in (".csv", ".tsv", ".txt"):
        text = _(
            "Put the CSV files in a folder, each named after its sheet (Products.csv), and give the folder's name."
        )
    else:
        text = _("This file is not a spreadsheet that mixsheet can read. Open it in Excel and save it as .xlsx.")
    raise refusal(Code.NOT_A_WORKBOOK, NOWHERE, text)
