"""What mixsheet tells the user about their input, and the errors it raises."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from mixsheet.i18n import _, language, number
from mixsheet.messages.codes import Code as Code

MAX_ALIKE = 10
MAX_MESSAGES = 100
# Warnings about the run. Any other is about the input, and so could change the plan.
ABOUT_THE_RUN = ("solver_changed", "partly_explained", "fewer_trials", "no_simulation", "output_locked", "not_opened")


class Cell(NamedTuple):
    sheet: str | None = None
    address: str | None = None

    def __str__(self) -> str:
        return "!".join(part for part in self if part)


NOWHERE = Cell()


def column_letters(column: int) -> str:
    letters = ""
    while column >= 0:
        column, last = divmod(column, 26)
        letters, column = chr(65 + last) + letters, column - 1
    return letters


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


@dataclass(frozen=True)
class Message:
    level: str
    code: str
    sheet: str | None
    cell: str | None
    text: str

    @property
    def could_change_plan(self) -> bool:
        return self.level == "warning" and self.code not in ABOUT_THE_RUN

    @property
    def level_name(self) -> str:
        return {"error": _("Error"), "warning": _("Warning"), "note": _("Note")}[self.level]

    def __str__(self) -> str:
        place = str(Cell(self.sheet, self.cell))
        return f"{place}: {self.text}" if place else self.text


class InputError(ValueError):
    """The input is wrong. `messages` lists every fault, with the warnings and notes found beside them."""

    def __init__(self, messages: Iterable[Message]) -> None:
        self.messages, self.language = list(messages), language()
        super().__init__(self.messages)

    def __str__(self) -> str:
        return "\n".join(str(message) for message in self.messages if message.level == "error")


class OutputError(OSError):
    """A file could not be written. What stood there before is untouched."""


class SolverError(RuntimeError):
    """The solver failed, or its plan did not pass the audit."""


def refusal(code: Code, cell: Cell, text: str) -> InputError:
    return InputError([Message("error", code, *cell, text)])


class Log:
    """Collects the messages of one pass, keeping the first few of each kind and counting the rest."""

    def __init__(self) -> None:
        self._kept: dict[Message, None] = {}
        self._counts: Counter[tuple[str, str, str | None]] = Counter()
        self.errors = 0

    def add(self, message: Message) -> None:
        self.errors += message.level == "error"
        if message in self._kept:
            return
        kind = (message.level, message.code, message.sheet)
        self._counts[kind] += 1
        if self._counts[kind] <= MAX_ALIKE and (self._counts[kind] == 1 or len(self._kept) < MAX_MESSAGES):
            self._kept[message] = None

    def error(self, code: Code, cell: Cell, text: str) -> None:
        self.add(Message("error", code, *cell, text))

    def warning(self, code: Code, cell: Cell, text: str) -> None:
        self.add(Message("warning", code, *cell, text))

    def note(self, code: Code, cell: Cell, text: str) -> None:
        self.add(Message("note", code, *cell, text))

    def messages(self) -> list[Message]:
        """Errors first, each kind together."""
        messages = []
        for kind in sorted(self._counts, key=lambda kind: ("error", "warning", "note").index(kind[0])):
            alike = [message for message in self._kept if (message.level, message.code, message.sheet) == kind]
            messages += alike
            if rest := self._counts[kind] - len(alike):
                messages.append(Message(*kind, None, _("… and {} more of the same kind.", number(rest))))
        return messages

    def raise_errors(self) -> None:
        if self.errors:
            raise InputError(self.messages())
