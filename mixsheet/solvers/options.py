"""How to solve, and the clock that a search runs against."""

import math
import time
from dataclasses import dataclass, field

from mixsheet.common.defaults import GAP, TIME_LIMIT
from mixsheet.messages import Log


@dataclass(frozen=True)
class Options:
    """What the user chose about solving, and the log for anything they should hear about it."""

    solver: str = "cbc"  # or "highs"
    time_limit: float | None = None  # seconds
    gap: float = GAP  # a plan proven to be within this share of the best counts as optimal
    is_repeat: bool = False  # one of many like solves, which is not worth a second opinion
    has_close_costs: bool = False  # the model tells apart costs that differ in their sixth digit
    log: Log = field(default_factory=Log, compare=False)

    def clock(self, whole_numbers: bool) -> "Clock":
        """Start the clock for one solve. Unless the user set a limit, only whole-number problems have one."""
        if self.time_limit:
            return Clock(self.time_limit)
        if whole_numbers:
            return Clock(TIME_LIMIT)
        return Clock()


class Clock:
    """A countdown that starts when it is made."""

    def __init__(self, seconds: float = math.inf) -> None:
        self._end = time.monotonic() + seconds

    @property
    def left(self) -> float:
        """Seconds to go. Never negative, so `not clock.left` means that time is up."""
        return max(self._end - time.monotonic(), 0.0)

    def share(self, part: float = 1.0, at_most: float = math.inf) -> "Clock":
        """A new clock with this part of the time that is left, up to `at_most` seconds. This one runs on."""
        return Clock(min(self.left * part, at_most))
