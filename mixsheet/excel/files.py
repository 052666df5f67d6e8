"""Writing a file so that nothing is ever lost: whole or not at all, and never over the input."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from mixsheet.i18n import _
from mixsheet.messages import NOWHERE, Code, OutputError, refusal

MAX_COPIES = 99


def beside(path: Path, ending: str) -> Path:
    """The path of a workbook next to this file or folder, named after it with this ending."""
    if path.name in ("", ".."):
        path = path.resolve()
    name = path.stem
    if path.is_dir():
        name = path.name
    return path.with_name(f"{name}{ending}.xlsx")


def check_target(target: Path, source: str | Path | None = None) -> None:
    """Refuses an output that is no .xlsx file, or that is the input under any name."""
    if target.suffix.lower() != ".xlsx":
        text = _("The output “{path}” must have a name that ends in .xlsx.", path=target)
        raise refusal(Code.BAD_COMMAND, NOWHERE, text)
    if source is not None and _is_same_file(target, source):
        text = _("“{path}” is the input, which is never written over. Choose another output.", path=target)
        raise refusal(Code.BAD_COMMAND, NOWHERE, text)


def replace_file(target: Path, content: bytes) -> Path:
    """Puts the content in place of the target or, while a spreadsheet program holds that, in a numbered copy."""
    if target.is_dir():
        raise _failure(target, OSError(errno.EISDIR, os.strerror(errno.EISDIR)))
    with _staged(target, content) as staged:
        for path in _target_then_copies(target):
            if _move_unless_open(staged, path):
                return path
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))


def create_file(target: Path, content: bytes) -> Path:
    """For a workbook that the user goes on to fill in: it must never replace one."""
    check_target(target)
    if os.path.lexists(target):
        text = _("“{path}” already exists and was left as it is. Give another name, or delete it first.", path=target)
        raise refusal(Code.FILE_EXISTS, NOWHERE, text)
    with _staged(target, content) as staged:
        os.rename(staged, target)
    return target


def _is_same_file(target: Path, source: str | Path) -> bool:
    try:
        return target.samefile(source)
    except OSError:
        return False


@contextmanager
def _staged(target: Path, content: bytes) -> Iterator[Path]:
    """A hidden file beside the target, with all the content safely on disk. It is gone afterwards."""
    staged = target.with_name(f".mixsheet-{os.urandom(4).hex()}.tmp")
    try:
        with staged.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        yield staged
    except OSError as error:
        raise _failure(target, error) from error
    finally:
        with suppress(OSError):
            staged.unlink()


def _target_then_copies(target: Path) -> Iterator[Path]:
    """results.xlsx, then whichever of results-2.xlsx, results-3.xlsx and so on do not exist."""
    yield target
    for count in range(2, MAX_COPIES):
        copy = target.with_stem(f"{target.stem}-{count}")
        if not copy.exists():
            yield copy


def _move_unless_open(staged: Path, path: Path) -> bool:
    """Returns whether it moved. Only Windows refuses to replace an open file; elsewhere a lock file is the sign."""
    if _has_lock_file(path):
        return False
    try:
        os.replace(staged, path)
    except PermissionError:
        if path.exists():
            return False
        raise
    return True


def _has_lock_file(path: Path) -> bool:
    excel_locks = (f"~${path.name}", f"~${path.name[2:]}")
    libreoffice_lock = f".~lock.{path.name}#"
    return path.exists() and any(path.with_name(lock).exists() for lock in (*excel_locks, libreoffice_lock))


def _failure(target: Path, error: OSError) -> OutputError:
    what = _("“{path}” could not be written ({reason}).", path=target, reason=error.strerror or error)
    if error.errno == errno.ENOSPC:
        fix = _("Free some disk space and try again.")
    else:
        fix = _("Check that the folder exists and that you may write there, or choose another with -o.")
    return OutputError(f"{what} {fix}")
