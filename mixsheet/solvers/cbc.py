"""Runs the CBC program that PuLP bundles.

PuLP's own call keeps eight digits, breaks on a space in the temporary folder's path, and cannot be
stopped or watched. So the model goes out as an MPS file here, under relative names.
"""

import re
import subprocess
import tempfile
from pathlib import Path
from types import TracebackType
from typing import Self

import numpy as np
import pulp

from mixsheet.common.arrays import Floats
from mixsheet.solvers.highs import BARRIER_FROM
from mixsheet.solvers.matrix import Matrix, Outcome, Solution
from mixsheet.solvers.options import Clock

GRACE = 0.2  # seconds that CBC gets to write its answer once time is up


class CbcFailed(Exception):
    """CBC would not start, or died."""


def program() -> str:
    return str(pulp.PULP_CBC_CMD.pulp_cbc_path)


class Run:
    """One CBC process, which is dead and has left no file once the `with` block ends."""

    def __init__(self, matrix: Matrix, clock: Clock, gap: float = 0.0, start: Floats | None = None) -> None:
        self._matrix, self._clock, self._gap, self._start = matrix, clock, gap, start

    def __enter__(self) -> Self:
        try:
            self._temporary = tempfile.TemporaryDirectory(prefix="mixsheet-", ignore_cleanup_errors=True)
            self._folder = Path(self._temporary.name)
            (self._folder / "model.mps").write_text(mps(self._matrix), encoding="ascii")
            with (self._folder / "log.txt").open("wb") as log:
                self._process = subprocess.Popen(
                    self._command(), cwd=self._folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log
                )
        except OSError as error:
            raise CbcFailed(error.strerror or str(error)) from error
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._process.kill()
        self._process.wait()
        self._temporary.cleanup()

    def _command(self) -> list[str]:
        matrix, command = self._matrix, [program(), "model.mps"]
        if self._clock.left < np.inf:
            command += ["-timeMode", "elapsed", "-seconds", f"{max(self._clock.left * 0.95, 0.01):.2f}"]
        if matrix.integer.any():
            # CBC sees no constant in the objective, so a gap relative to profit goes in as an amount.
            size = abs(matrix.objective(self._start)) if self._start is not None else 0.0
            command += ["-ratioGap", "0", "-allowableGap", repr(self._gap * size), "-increment", "1e-7"]
            if self._start is not None:
                lines = (f"{j} x{j} {self._start[j]:.0f}\n" for j in np.flatnonzero(matrix.integer))
                (self._folder / "start.txt").write_text("Stopped - objective value 0\n" + "".join(lines))
                command += ["-mipStart", "start.txt"]
            command.append("-solve")
        else:
            command.append("-barrier" if _suits_barrier(matrix) else "-dualSimplex")
        return [*command, "-saveSolution", "values.bin", "-printingOptions", "rows", "-solution", "status.txt"]

    @property
    def finished(self) -> bool:
        return self._process.poll() is not None

    def result(self, clock: Clock) -> Solution:
        """Wait for the answer. CBC can overshoot its own limit by far, so the clock is kept here."""
        try:
            self._process.wait(clock.left + GRACE if clock.left < np.inf else None)
        except subprocess.TimeoutExpired:
            return Solution(Outcome.NO_PLAN)
        try:
            with (self._folder / "status.txt").open(errors="replace") as file:
                status = file.readline().lower()
            numbers = np.fromfile(self._folder / "values.bin", offset=8)
        except OSError as error:
            raise CbcFailed(f"exit {self._process.returncode}") from error
        if "infeasible" in status:
            return Solution(Outcome.INFEASIBLE)
        if "unbounded" in status:
            return Solution(Outcome.UNBOUNDED)
        matrix = self._matrix
        if len(numbers) <= 2 * matrix.width:
            raise CbcFailed(f"exit {self._process.returncode}")
        x = numbers[-2 * matrix.width : -matrix.width]
        if "no integer solution" in status or not (status.startswith("optimal") or matrix.integer.any()):
            return Solution(Outcome.NO_PLAN)
        if status.startswith("optimal") and "gap" not in status:
            return Solution(
                Outcome.OPTIMAL, x, matrix.objective(x), None if matrix.integer.any() else self._duals(numbers)
            )
        if status.startswith("optimal") and self._start is not None:
            return Solution(Outcome.OPTIMAL, x, min(self._bound(), matrix.objective(x) + self._allowed(self._start)))
        return Solution(Outcome.FEASIBLE, x, self._bound())

    def _duals(self, numbers: Floats) -> Floats | None:
        """The file holds the objective, then levels and duals of the rows, then those of the columns."""
        live, duals = self._matrix.live, np.zeros(self._matrix.height)
        count = int(live.sum())
        if len(numbers) != 1 + 2 * (count + self._matrix.width):
            return None
        duals[live] = -numbers[1 + count : 1 + 2 * count]
        return duals

    def _allowed(self, start: Floats) -> float:
        return self._gap * abs(self._matrix.objective(start))

    def _bound(self) -> float:
        log = (self._folder / "log.txt").read_text(errors="replace")
        found = re.search(r"^Lower bound:\s+(-?[\d.]+)\s*$", log, re.MULTILINE)
        # The log rounds to three decimals.
        return self._matrix.offset - float(found[1]) + 5e-4 if found else np.inf


def _suits_barrier(matrix: Matrix) -> bool:
    """CBC's barrier wins on wide models, but its work grows with the cube of the rows that many columns share."""
    shared = int(np.count_nonzero(np.bincount(matrix.row) > 4))
    return matrix.size >= BARRIER_FROM and shared**2 <= 30 * matrix.width


def mps(matrix: Matrix) -> str:
    """The model in free MPS with every digit, turned into a minimisation."""
    lower, upper = matrix.row_lower, matrix.row_upper
    live = matrix.live
    kinds = np.where(lower == upper, "E", np.where(np.isfinite(upper), "L", "G"))
    limits = np.where(np.isfinite(upper), upper, lower)
    rows = np.flatnonzero(live).tolist()
    lines = ["NAME mix FREE", "ROWS", " N aim", *(f" {kinds[i]} r{i}" for i in rows), "COLUMNS"]

    kept = live[matrix.row]
    columns = np.concatenate([np.arange(matrix.width), matrix.column[kept]])
    order = np.argsort(columns, kind="stable")
    names = [f"r{i}" for i in range(matrix.height)] + ["aim"]
    entries = zip(
        columns[order].tolist(),
        np.concatenate([np.full(matrix.width, -1), matrix.row[kept]])[order].tolist(),
        np.concatenate([-matrix.cost, matrix.value[kept]])[order].tolist(),
    )
    lines += [f" x{j} {names[i]} {value!r}" for j, i, value in entries]
    lines += ["RHS", *(f" rhs r{i} {limit!r}" for i, limit in zip(rows, limits[live].tolist())), "BOUNDS"]
    for j, (low, up, whole) in enumerate(zip(matrix.lower.tolist(), matrix.upper.tolist(), matrix.integer.tolist())):
        if whole:
            lines.append(f" UI bound x{j} {min(up, 1e30)!r}")
        elif up < np.inf:
            lines.append(f" UP bound x{j} {up!r}")
        if low:
            lines.append(f" LO bound x{j} {low!r}")
    return "\n".join([*lines, "ENDATA", ""])
