"""The exceptions that a caller may catch."""

from collections.abc import Iterable

from mixsheet.i18n import language
from mixsheet.messages.cells import Cell
from mixsheet.messages.codes import Code, Level
from mixsheet.messages.message import Message


class InputError(ValueError):
    """The input is wrong. `messages` lists every fault, with the warnings and notes found beside them."""

    def __init__(self, messages: Iterable[Message]) -> None:
        self.messages = list(messages)
        self.language = language()  # that of the messages, so that what is said around them can match
        super().__init__(self.messages)

    def __str__(self) -> str:
        return "\n".join(str(message) for message in self.messages if message.level == Level.ERROR)


class OutputError(OSError):
    """A file could not be written. What stood there before is untouched."""


class SolverError(RuntimeError):
    """The solver failed, or its plan did not pass the audit."""


def refusal(code: Code, cell: Cell, text: str) -> InputError:
    """The error for a single fault, after which there is no point in going on."""
    return InputError([Message(Level.ERROR, code, cell.sheet, cell.address, text)])
