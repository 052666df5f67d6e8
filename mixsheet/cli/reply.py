"""What a command has to tell when it ends."""

from dataclasses import dataclass, field
from enum import IntEnum, StrEnum
from pathlib import Path
from typing import Any

from mixsheet.messages import Code, Level, Message


class ExitCode(IntEnum):
    """Scripts rely on these numbers. docs/interface.md lists them."""

    OK = 0
    FAULT = 1
    BAD_INPUT = 2
    NO_PLAN = 3
    NOT_WRITTEN = 4
    INTERRUPTED = 130  # as a shell reports Ctrl-C


class CommandStatus(StrEnum):
    """`status` of the JSON where there is no Result to give one."""

    VALID = "valid"
    WRITTEN = "written"
    INVALID_INPUT = "invalid_input"
    ERROR = "error"


@dataclass
class Reply:
    """A person is shown `text`, and a script that gave --json is shown `to_dict()`. Both get the messages."""

    exit_code: ExitCode
    status: str  # a CommandStatus, or the status of a Result
    text: str = ""
    messages: list[Message] = field(default_factory=list)
    output: Path | None = None  # the workbook that was written
    data: dict[str, Any] = field(default_factory=dict)  # the command's own keys of the JSON

    def add_error(self, code: Code, text: str) -> None:
        """Add an error that belongs to no cell."""
        self.messages.append(Message(Level.ERROR, code, sheet=None, cell=None, text=text))

    def add_warning(self, code: Code, text: str) -> None:
        """Add a warning that belongs to no cell."""
        self.messages.append(Message(Level.WARNING, code, sheet=None, cell=None, text=text))

    def to_dict(self) -> dict[str, Any]:
        """The JSON object."""
        return {
            "status": self.status,
            **self.data,
            "output": str(self.output) if self.output else None,
            "messages": [message.to_dict() for message in self.messages],
        }
