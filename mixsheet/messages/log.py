"""Gathers messages, so that one pass can report every fault without burying the user."""

from collections import Counter
from typing import NamedTuple

from mixsheet.i18n import _, number
from mixsheet.messages.cells import Cell
from mixsheet.messages.codes import Code, Level
from mixsheet.messages.errors import InputError
from mixsheet.messages.message import Message

MAX_ALIKE = 10
MAX_MESSAGES = 100  # beyond this, only the first of each kind is kept


class _Kind(NamedTuple):
    """What messages that are alike share."""

    level: str
    code: str
    sheet: str | None


def _kind_of(message: Message) -> _Kind:
    return _Kind(message.level, message.code, message.sheet)


class Log:
    """Collects the messages of one pass, keeping the first few of each kind and counting the rest."""

    def __init__(self) -> None:
        self._kept: dict[Message, None] = {}  # a set that keeps its order
        self._counts: Counter[_Kind] = Counter()
        self.errors = 0  # repeats count, so that a reader can tell whether a step added one

    def add(self, message: Message) -> None:
        """A message that is already kept is not told again."""
        if message.level == Level.ERROR:
            self.errors += 1
        if message in self._kept:
            return
        kind = _kind_of(message)
        self._counts[kind] += 1
        count = self._counts[kind]
        has_room = count <= MAX_ALIKE and len(self._kept) < MAX_MESSAGES
        if count == 1 or has_room:
            self._kept[message] = None

    def error(self, code: Code, cell: Cell, text: str) -> None:
        """Add a fault that stops the run once the pass is over."""
        self.add(Message(Level.ERROR, code, cell.sheet, cell.address, text))

    def warning(self, code: Code, cell: Cell, text: str) -> None:
        """Add something that the user should check."""
        self.add(Message(Level.WARNING, code, cell.sheet, cell.address, text))

    def note(self, code: Code, cell: Cell, text: str) -> None:
        """Add something that asks for no action."""
        self.add(Message(Level.NOTE, code, cell.sheet, cell.address, text))

    def messages(self) -> list[Message]:
        """Errors first, each kind together."""
        gravest_first = list(Level)
        messages = []
        for kind in sorted(self._counts, key=lambda kind: gravest_first.index(Level(kind.level))):
            alike = [message for message in self._kept if _kind_of(message) == kind]
            messages += alike
            untold = self._counts[kind] - len(alike)
            if untold:
                text = _("… and {count} more of the same kind.", count=number(untold))
                messages.append(Message(kind.level, kind.code, kind.sheet, cell=None, text=text))
        return messages

    def raise_errors(self) -> None:
        """Raise InputError, with every message, if there was an error."""
        if self.errors:
            raise InputError(self.messages())
