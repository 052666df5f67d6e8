"""Times mixsheet, workbook to workbook, in turn with the baseline script. Prints a Markdown table."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from catalogue import Shape, write

HERE = Path(__file__).parent
# By name: the input, its time limit, and whether the baseline can solve it within a couple of minutes.
CASES: dict[str, tuple[Shape | Path, int | None, bool]] = {
    "3": (Shape(3, 3, takes=3), None, True),
    "20k": (Shape(20_000, 200), None, True),
    "200k": (Shape(200_000, 500), None, False),
    "20k-whole": (Shape(20_000, 200, whole_units=True), None, True),
    "2k-fixed": (Shape(2_000, 50, fixed_costs=True), 10, True),
    "20k-fixed": (Shape(20_000, 200, fixed_costs=True), 30, True),
    "resource-heavy": (Shape(5_000, 2_500), None, True),
    "usage-grid": (Shape(5_000, 100, takes=50, usage_grid=True), None, False),
    "periods": (Shape(2_000, 50, periods=12), None, False),
    "scenarios": (Shape(20_000, 200, scenarios=5), None, False),
    "trials": (HERE.parent / "samples" / "bakery.xlsx", None, False),
}


def measure(script: str, *arguments: object) -> dict:
    """Seconds, peak megabytes of the largest process (not on Windows), and what the script printed last."""
    started, megabytes = time.perf_counter(), float("nan")
    with subprocess.Popen([sys.executable, HERE / script, *map(str, arguments)], stdout=subprocess.PIPE) as process:
        printed = process.stdout.read()
        if hasattr(os, "wait4"):
            megabytes = os.wait4(process.pid, 0)[2].ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
    return json.loads(printed.splitlines()[-1]) | {"seconds": time.perf_counter() - started, "MB": megabytes}


def middle(runs: list[dict], key: str, style: str) -> str:
    return format(median(run[key] for run in runs), style) if runs else ""


def row(name: str, folder: Path, repeats: int) -> list[str]:
    (source, limit, has_baseline), results = CASES[name], folder / "results.xlsx"
    if isinstance(source, Shape):
        # In a process of its own, since a child inherits its parent's peak memory.
        subprocess.run([sys.executable, __file__, name, "--write", folder / "input.xlsx"], check=True)
        source = folder / "input.xlsx"
    ours, theirs = [], []
    for _repeat in range(repeats):
        ours.append(measure("staged.py", "solve", source, "-o", results, *["--time-limit", limit] * bool(limit)))
        if has_baseline:
            theirs.append(measure("baseline.py", source, results, *[limit] * bool(limit)))
    ratios = [{"ratio": own["seconds"] / other["seconds"]} for own, other in zip(ours, theirs)]
    stages = [run["stages"] for run in ours]
    return [
        name,
        *(middle(runs, "seconds", ".1f") for runs in (ours, theirs)),
        middle(ratios, "ratio", ".2f"),
        *(middle(runs, key, ",.0f") for key in ("MB", "profit") for runs in (ours, theirs)),
        ", ".join(f"{stage} {middle(stages, stage, '.1f')}" for stage in stages[0] if stage != "start"),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"of {', '.join(CASES)}; default all")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--write", type=Path, metavar="FILE", help="only write the first case's input here")
    options = parser.parse_args()
    if unknown := set(options.cases) - set(CASES):
        parser.error(f"no such case: {', '.join(unknown)}")
    if options.write:
        write(CASES[options.cases[0]][0], options.write)
        return
    headers = ["Case", "Seconds", "Baseline", "Ratio", "MB", "Baseline", "Profit", "Baseline", "Seconds by stage"]
    print(f"| {' | '.join(headers)} |\n|---|{'--:|' * 7}---|")
    with tempfile.TemporaryDirectory() as folder:
        for name in options.cases or CASES:
            print(f"| {' | '.join(row(name, Path(folder), options.repeats))} |", flush=True)


if __name__ == "__main__":
    main()
