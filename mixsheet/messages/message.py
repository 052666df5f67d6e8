"""One thing that the user is told."""

from dataclasses import dataclass

from mixsheet.messages.cells import Cell
from mixsheet.messages.codes import ABOUT_THE_RUN, Level


@dataclass(frozen=True)
class Message:
    """An error, a warning or a note, with its place if it has one."""

    level: str  # a Level
    code: str  # a Code
    sheet: str | None
    cell: str | None
    text: str

    def __post_init__(self) -> None:
        # Callers are promised plain strings. Some libraries, such as YAML writers, refuse an enum.
        object.__setattr__(self, "level", str(self.level))
        object.__setattr__(self, "code", str(self.code))

    def __str__(self) -> str:
        place = str(Cell(self.sheet, self.cell))
        if place:
            return f"{place}: {self.text}"
        return self.text

    @property
    def could_change_plan(self) -> bool:
        """Whether it warns of the input, which the user might then correct."""
        return self.level == Level.WARNING and self.code not in ABOUT_THE_RUN

    @property
    def level_name(self) -> str:
        """The level in the reader's language."""
        return Level(self.level).label

    def to_dict(self) -> dict[str, str | None]:
        """An entry of `messages` in the JSON."""
        return {
            "level": self.level,
            "code": self.code,
            "sheet": self.sheet,
            "cell": self.cell,
            "text": self.text,
        }
