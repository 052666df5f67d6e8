"""Writing a file so that nothing is ever lost: whole or not at all, and never over the input."""

import errno
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from mixsheet.i18n import _
from mixsheet.messages import NOWHERE, Code, OutputError, refusal

MAX_COPIES = 99


def beside(path: Path, ending: str) -> Path:
    path = path.resolve() if path.name in ("", "..") else path
    return path.with_name(f"{path.name if path.is_dir() else path.stem}{ending}.xlsx")


def check_target(target: Path, source: str | Path | None = None) -> None:
    if target.suffix.lower() != ".xlsx":
        raise refusal(Code.BAD_COMMAND, NOWHERE, _("The output “{}” must have a name that ends in .xlsx.", target))
    with suppress(OSError):
        if source is not None and target.samefile(source):
            raise refusal(
                Code.BAD_COMMAND,
                NOWHERE,
                _("“{}” is the input, which is never written over. Choose another output.", target),
            )


def _failure(target: Path, error: OSError) -> OutputError:
    if error.errno == errno.ENOSPC:
        fix = _("Free some disk space and try again.")
    else:
        fix = _("Check that the folder exists and that you may write there, or choose another with -o.")
    return OutputError(_("“{}” could not be written ({}).", target, error.strerror or error) + " " + fix)


@contextmanager
def _staged(target: Path, content: bytes) -> Iterator[Path]:
    draft = target.with_name(f".mixsheet-{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        yield draft
    except OSError as error:
        raise _failure(target, error) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _is_open(path: Path) -> bool:
    """Only Windows refuses to replace an open file. Elsewhere the lock file beside it is the sign."""
    locks = (f"~${path.name}", f"~${path.name[2:]}", f".~lock.{path.name}#")
    return path.exists() and any(path.with_name(lock).exists() for lock in locks)


def replace_file(target: Path, content: bytes) -> Path:
    """Put the content in place of the target or, while a spreadsheet program holds that, in a numbered copy."""
    if target.is_dir():
        raise _failure(target, OSError(errno.EISDIR, os.strerror(errno.EISDIR)))
    with _staged(target, content) as draft:
        copies = (target.with_stem(f"{target.stem}-{count}") for count in range(2, MAX_COPIES))
        for path in (target, *(copy for copy in copies if not copy.exists())):
            if not _is_open(path):
                try:
                    os.replace(draft, path)
                    return path
                except PermissionError:
                    if not path.exists():
                        raise
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))


def create_file(target: Path, content: bytes) -> Path:
    """For a workbook that the user goes on to fill in: it must never replace one."""
    check_target(target)
    if os.path.lexists(target):
        text = _("“{}” already exists and was left as it is. Give another name, or delete it first.", target)
        raise refusal(Code.FILE_EXISTS, NOWHERE, text)
    with _staged(target, content) as draft:
        os.rename(draft, target)
    return target
