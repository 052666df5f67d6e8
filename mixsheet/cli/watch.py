"""Working beside Excel: showing a workbook, and noticing when one is saved."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

POLL = 0.25  # seconds


def show(path: Path) -> None:
    """Open a file in its usual program. Raises OSError if there is none."""
    if sys.platform == "win32":
        os.startfile(path.resolve())
    else:
        command = ["open" if sys.platform == "darwin" else "xdg-open", str(path.resolve())]
        subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, start_new_session=True)


def _stamp(path: Path) -> list[tuple[str, int, int]] | None:
    try:
        files = (
            [file for file in path.iterdir() if file.suffix.lower() in (".csv", ".tsv", ".txt")]
            if path.is_dir()
            else [path]
        )
        return [(file.name, (found := file.stat()).st_mtime_ns, found.st_size) for file in sorted(files)]
    except OSError:
        return None


def saves(path: Path) -> Iterator[None]:
    """Yields at once, then after each save.

    Excel writes a temporary file and renames it, so for a moment the input is missing or half written:
    a save counts once the file has stood still for a while.
    """
    done = last = _stamp(path)
    yield
    while True:
        time.sleep(POLL)
        before, last = last, _stamp(path)
        if last is not None and last == before != done:
            done = last
            yield
