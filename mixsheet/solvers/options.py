"""How to solve, and the clock that a search runs against."""

import time
from dataclasses import dataclass, field

from mixsheet.common.defaults import GAP, TIME_LIMIT
from mixsheet.messages import Log


@dataclass(frozen=True)
class Options:
    solver: str = "cbc"
    time_limit: float | None = None
    gap: float = GAP
    log: Log = field(default_factory=Log, compare=False)

    def clock(self, whole_numbers: bool) -> "Clock":
        return Clock(self.time_limit or (TIME_LIMIT if whole_numbers else float("inf")))


class Clock:
    def __init__(self, seconds: float = float("inf")) -> None:
        self._end = time.monotonic() + seconds

    @property
    def left(self) -> float:
        return max(self._end - time.monotonic(), 0.0)

    def share(self, part: float = 1.0, at_most: float = float("inf")) -> "Clock":
        return Clock(min(self.left * part, at_most))
