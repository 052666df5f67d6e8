"""Runs `mixsheet solve` as the command does, and prints its profit and the seconds of each stage as JSON."""

import json
import time
from collections import Counter

import mixsheet
from mixsheet import cli
from mixsheet.cli import terminal


class Stopwatch:
    """Stands in for the progress line, and adds up the time of each stage that it is told of."""

    def __init__(self) -> None:
        self.seconds: Counter[str] = Counter()
        self._stage: str | None = None
        self._since = 0.0

    def update(self, stage: str | None, done: float | None = None) -> None:
        """End the stage in hand, and start this one."""
        now = time.perf_counter()
        if self._stage is not None:
            self.seconds[self._stage] += now - self._since
        self._stage = stage
        self._since = now

    def clear(self) -> None:
        """End the last stage."""
        self.update(None)


def main() -> None:
    """The profit is noted on its way past, since --json would add the time of the export."""
    stopwatch = Stopwatch()
    figures = {"stages": stopwatch.seconds}

    def solve_noting_profit(problem: "mixsheet.Problem", **options: object) -> "mixsheet.Result":
        from mixsheet.api import solve  # not before cli.run() has set up the process for NumPy

        result = solve(problem, **options)
        figures["profit"] = result.totals.profit
        return result

    mixsheet.solve = solve_noting_profit
    terminal.ProgressLine = lambda: stopwatch
    try:
        cli.run()
    finally:
        print(json.dumps(figures))


if __name__ == "__main__":
    main()
