"""Writing to a terminal: progress, messages, wrapped text and columns."""

import codecs
import shutil
import sys
import textwrap
import time
import unicodedata
from collections.abc import Iterable, Sequence

from mixsheet.messages import Message
from mixsheet.messages.progress import Stage

INDENT = "  "
# In characters.
MIN_LINE = 40
MAX_LINE = 110
PIPED_LINE = 10_000  # a script wants each message on one line
MAX_COLUMN = 36  # a longer text pushes the rest of its line along
BAR_WIDTH = 20
# In seconds.
BAR_AFTER = 0.4  # quick work needs no bar
REDRAW_AFTER = 0.1

# The name of the codec error handler for a console that lacks a character.
NEAREST_ASCII = "mixsheet"


def _nearest_ascii(character: str) -> str:
    if character in "“”":
        return '"'
    without_accents = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return without_accents or "?"


def _replace_unencodable(error: UnicodeError) -> tuple[str, int]:
    """What to write instead, and where to go on from."""
    assert isinstance(error, UnicodeEncodeError)
    unencodable = error.object[error.start : error.end]
    return "".join(map(_nearest_ascii, unencodable)), error.end


codecs.register_error(NEAREST_ASCII, _replace_unencodable)


class ProgressLine:
    """One line on a terminal, rewritten as the work goes on. A pipe gets nothing."""

    def __init__(self) -> None:
        self._started_at = time.monotonic()
        self._shown_at = 0.0
        self._stage: Stage | None = None
        self._width = 0

    def update(self, stage: Stage, done: float | None) -> None:
        """Show the stage, with a bar if the share that is done is known."""
        now = time.monotonic()
        is_due = stage != self._stage or now - self._shown_at > REDRAW_AFTER
        if not is_due or not sys.stderr.isatty():
            return
        line = f"{stage.label}..."
        if done is not None and now - self._started_at >= BAR_AFTER:
            bar = "#" * int(done * BAR_WIDTH)
            line += f" [{bar.ljust(BAR_WIDTH)}] {done:.0%}"
        self._show(line)
        self._shown_at = now
        self._stage = stage

    def clear(self) -> None:
        """Blank the line, if anything was shown."""
        if self._width:
            self._show("")

    def _show(self, line: str) -> None:
        # The padding covers what is left of a longer line before it.
        print(f"\r{line.ljust(self._width)}\r", end="", file=sys.stderr, flush=True)
        self._width = len(line)


def show_messages(messages: Iterable[Message]) -> None:
    """Print each to standard error, after its level."""
    for message in messages:
        print(wrapped(f"{message.level_name}: {message}"), file=sys.stderr)


def wrapped(text: str) -> str:
    """The text broken to the terminal's width, with every line but the first indented."""
    width = PIPED_LINE
    if sys.stdout.isatty():
        width = min(shutil.get_terminal_size().columns - 1, MAX_LINE)
    return textwrap.fill(text, max(width, MIN_LINE), subsequent_indent=INDENT, break_on_hyphens=False)


def in_columns(rows: Sequence[tuple[str, ...]]) -> list[str]:
    """One line per row, with each column aligned on the left."""
    widths = [min(_widest(column), MAX_COLUMN) for column in zip(*rows)]
    lines = []
    for row in rows:
        cells = [text.ljust(width) for text, width in zip(row, widths)]
        lines.append(INDENT + "  ".join(cells).rstrip())
    return lines


def labelled_figures(rows: Sequence[tuple[str, str]]) -> list[str]:
    """One line per label and figure, with the figures aligned on the right."""
    label_width = _widest(label for label, _figure in rows)
    figure_width = _widest(figure for _label, figure in rows)
    return [f"{INDENT}{label.ljust(label_width)}  {figure.rjust(figure_width)}" for label, figure in rows]


def _widest(texts: Iterable[str]) -> int:
    return max(len(text) for text in texts)
