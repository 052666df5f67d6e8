"""Opens a file by what it holds, not by what it is called.

Each format's reader is imported only when a file needs it, because their libraries are slow to load.
"""

import hashlib
import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol

from mixsheet.common.defaults import CSV_SUFFIXES
from mixsheet.i18n import _
from mixsheet.inputs.cells import GIGABYTE, MAX_BYTES, Grid, damaged, protected, too_large
from mixsheet.messages import NOWHERE, Code, InputError, refusal

# The first bytes of an .xls file, and of any workbook that Excel has encrypted.
OLE_SIGNATURE = bytes.fromhex("d0cf11e0a1b11ae1")
# The first bytes of the other formats, which are all zip archives.
ZIP_SIGNATURE = b"PK"

_ENCRYPTED_STREAM_NAME = "EncryptedPackage".encode("utf-16-le")
_ENCRYPTED_ZIP_FLAG = 0x01


class InputBook(Protocol):
    """An input workbook, in any format."""

    @property
    def sheet_names(self) -> list[str]:
        """In the workbook's own order, hidden sheets included."""

    @property
    def has_solver_model(self) -> bool:
        """Whether Excel's Solver has stored a model in it."""

    def grid(self, name: str, max_rows: int) -> Grid:
        """The cells of a sheet. A reader that can count the rows before it loads them refuses more than `max_rows`."""


@contextmanager
def _reporting_damage() -> Iterator[None]:
    """Turn whatever a library raises on a broken file into one plain error."""
    try:
        yield
    except (InputError, MemoryError, ImportError):  # these are not signs of damage
        raise
    except Exception as error:
        raise damaged() from error


class _GuardedBook:
    """An InputBook that reports a broken sheet as a damaged file."""

    def __init__(self, book: InputBook) -> None:
        self._book = book
        self.sheet_names = book.sheet_names
        self.has_solver_model = book.has_solver_model

    def grid(self, name: str, max_rows: int) -> Grid:
        """The cells of a sheet, as `InputBook.grid` gives them."""
        with _reporting_damage():
            return self._book.grid(name, max_rows)


def open_book(path: Path) -> tuple[InputBook, str]:
    """The workbook in a file or in a folder of CSV files, and the SHA-256 of the very bytes that are read."""
    if path.is_dir():
        from mixsheet.inputs.formats.csv_folder import CsvFolder

        paths = [file for file in sorted(path.glob("*")) if _is_csv_file(file)]
        folder = CsvFolder(paths, read_bytes)
        return _GuardedBook(folder), folder.digest

    content = read_bytes(path)
    with _reporting_damage():
        book = book_in(content, path.suffix.lower())
    return _GuardedBook(book), hashlib.sha256(content).hexdigest()


def _is_csv_file(path: Path) -> bool:
    is_hidden_or_temporary = path.name.startswith((".", "~"))
    return path.suffix.lower() in CSV_SUFFIXES and not is_hidden_or_temporary


def read_bytes(path: Path) -> bytes:
    """The content of a file. One that is missing, locked or too large raises an InputError."""
    try:
        _check_size(path.stat().st_size)
        return path.read_bytes()
    except FileNotFoundError:
        text = _("There is no file “{path}”. Check the name, or make one with: mixsheet template", path=path)
        raise refusal(Code.NO_FILE, NOWHERE, text) from None
    except OSError as error:
        text = _(
            "“{path}” cannot be read ({reason}). Close any program that holds it, or use a copy.",
            path=path,
            reason=error.strerror,
        )
        raise refusal(Code.NO_FILE, NOWHERE, text) from error


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise too_large(None, MAX_BYTES // GIGABYTE, "GB")


def book_in(content: bytes, suffix: str) -> InputBook:
    """The workbook in these bytes. The file's suffix only chooses the advice for a file that is no workbook."""
    if not content:
        raise refusal(Code.EMPTY_FILE, NOWHERE, _("The file is empty. Save the workbook again, or copy it anew."))

    if content.startswith(OLE_SIGNATURE):
        if _ENCRYPTED_STREAM_NAME in content:
            raise protected()
        from mixsheet.inputs.formats.xls import Xls

        return Xls(content)

    if content.startswith(ZIP_SIGNATURE):
        archive = zipfile.ZipFile(io.BytesIO(content))
        _check_archive(archive)
        if any("\\" in entry.orig_filename for entry in archive.infolist()):
            return book_in(_with_forward_slashes(archive), suffix)
        book = _book_in_archive(content, archive)
        if book is not None:
            return book

    if suffix in CSV_SUFFIXES:
        text = _(
            "Put the CSV files in a folder, each named after its sheet (Products.csv), and give the folder's name."
        )
    else:
        text = _("This file is not a spreadsheet that mixsheet can read. Open it in Excel and save it as .xlsx.")
    raise refusal(Code.NOT_A_WORKBOOK, NOWHERE, text)


def _check_archive(archive: zipfile.ZipFile) -> None:
    """Refuse an archive that is too large once unpacked, or that needs a password."""
    entries = archive.infolist()
    _check_size(sum(entry.file_size for entry in entries))
    if any(entry.flag_bits & _ENCRYPTED_ZIP_FLAG for entry in entries):
        raise protected()


def _with_forward_slashes(archive: zipfile.ZipFile) -> bytes:
    """Some Windows programs write xl\\workbook.xml. Excel opens that, and our libraries do not."""
    mended = io.BytesIO()
    with zipfile.ZipFile(mended, "w") as copy:
        for entry in archive.infolist():
            copy.writestr(entry.filename.replace("\\", "/"), archive.read(entry))
    return mended.getvalue()


def _book_in_archive(content: bytes, archive: zipfile.ZipFile) -> InputBook | None:
    """Tell the format by the names of the files inside. None if the archive is no spreadsheet."""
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
    return None
