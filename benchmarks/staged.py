"""Runs `mixsheet solve` as the command does, and prints its profit and the seconds of each stage as JSON."""

import json
import time
from collections import Counter

from mixsheet import cli
from mixsheet.cli import terminal

seconds: Counter[str] = Counter()
now = ["start", time.perf_counter()]


def enter(stage: str) -> None:
    seconds[now[0]] += time.perf_counter() - now[1]
    now[:] = stage, time.perf_counter()


def main() -> None:
    found, summary = {}, terminal.summary

    def noting_profit(result):
        found["profit"] = result.totals.profit
        return summary(result)

    terminal.summary = noting_profit
    terminal.ProgressLine.__call__ = lambda _line, stage, _done: enter(stage)
    try:
        cli.run()
    finally:
        enter("end")
        print(json.dumps(found | {"stages": seconds}))


if __name__ == "__main__":
    main()
