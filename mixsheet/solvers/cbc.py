"""Solves a model with the CBC program that PuLP bundles: Matrix → PuLP model → MPS file → CBC → Solution.

PuLP's own `solve` reads back eight digits, breaks on a space in the temporary folder's path, and cannot be
stopped or watched. So CBC is started here, inside a temporary folder, on files with relative names.
"""

import re
import subprocess
import tempfile
from pathlib import Path
from types import TracebackType
from typing import Self

import numpy as np

from mixsheet.common.arrays import Floats, sum_by
from mixsheet.common.tolerances import SOLVER_ERROR
from mixsheet.solvers import mps, pulp_model
from mixsheet.solvers.highs import BARRIER_FROM
from mixsheet.solvers.matrix import Matrix, Outcome, Solution
from mixsheet.solvers.options import Clock

GRACE = 0.2  # seconds that CBC gets to write its answer once time is up
TIME_SHARE = 0.95  # CBC is told of a little less time than there is, since it stops late
MIN_SECONDS = 0.01  # the shortest limit that two decimals can state

MODEL_FILE = "model.mps"
START_FILE = "start.txt"  # a known plan for the search to start from
LOG_FILE = "log.txt"
STATUS_FILE = "status.txt"  # only its first line is read, since its numbers have eight digits

# This file has every digit. It holds the numbers of constraints and of columns as two 4-byte integers, and then,
# as doubles: the objective, the constraints' levels, their duals, the columns' levels, and their reduced costs.
VALUES_FILE = "values.bin"
VALUES_HEADER_BYTES = 8

# The line of the log with what a search has proven, such as "Lower bound:      -2224.444".
LOWER_BOUND_LINE = re.compile(r"^Lower bound:\s+(?P<bound>-?[\d.]+)\s*$", re.MULTILINE)
LOG_ROUNDING = 5e-4  # that line has three decimals, so it may be off by this much

# The barrier method is chosen where (shared rows)² ≤ MAX_SHARED_ROWS_RATIO × columns. Both figures are rules of thumb.
SHARED_ROW_ABOVE = 4  # entries; a row with no more, such as a stock balance or a link, costs the method little
MAX_SHARED_ROWS_RATIO = 30


class CbcFailed(Exception):
    """CBC would not start, or died."""


def program() -> str:
    """The path of the program to run."""
    return pulp_model.bundled_cbc()


class Run:
    """One CBC process. It starts with the `with` block, and is dead and has left no file once the block ends.

        with Run(matrix, clock) as run:
            ...  # other work, while CBC solves
            solution = run.result(clock)

    With whole numbers, `start` is a plan to improve on, and `gap` is a share of that plan's objective. A plain
    search only branches, which is quickest on a small model that has little but the proof left to do.
    """

    def __init__(
        self, matrix: Matrix, clock: Clock, gap: float = 0.0, start: Floats | None = None, is_plain: bool = False
    ) -> None:
        self._matrix = matrix
        self._is_plain = is_plain
        self._clock = clock
        self._gap = gap
        self._start = start
        self._has_whole_numbers = bool(matrix.integer.any())

    def __enter__(self) -> Self:
        try:
            self._temporary = tempfile.TemporaryDirectory(prefix="mixsheet-", ignore_cleanup_errors=True)
            self._folder = Path(self._temporary.name)
            self._write_model()
            self._write_start()
            with (self._folder / LOG_FILE).open("wb") as log:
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

    @property
    def finished(self) -> bool:
        """Whether CBC has ended. This does not wait."""
        return self._process.poll() is not None

    def result(self, clock: Clock) -> Solution:
        """Wait for the answer. CBC can overshoot its own limit by far, so the clock is kept here."""
        timeout = None
        if clock.left < np.inf:
            timeout = clock.left + GRACE
        try:
            self._process.wait(timeout)
        except subprocess.TimeoutExpired:
            return Solution(Outcome.NO_PLAN)

        try:
            with (self._folder / STATUS_FILE).open(errors="replace") as file:
                status = file.readline().lower()
            numbers = np.fromfile(self._folder / VALUES_FILE, offset=VALUES_HEADER_BYTES)
        except OSError as error:
            raise self._failure() from error
        return self._solution(status, numbers)

    def _write_model(self) -> None:
        """The PuLP model is far larger than the matrix. It lives only in here, so it is freed before CBC starts."""
        model = pulp_model.build(self._matrix)
        mps.write(model, self._folder / MODEL_FILE)

    def _write_start(self) -> None:
        """Write the start's whole numbers in the form of a CBC solution. CBC works out the other columns."""
        if self._start is None or not self._has_whole_numbers:
            return
        lines = ["Stopped - objective value 0\n"]
        for column in np.flatnonzero(self._matrix.integer).tolist():
            lines.append(f"{column} {pulp_model.variable_name(column)} {self._start[column]:.0f}\n")
        (self._folder / START_FILE).write_text("".join(lines))

    def _command(self) -> list[str]:
        """CBC carries out its arguments in order: read, set options, solve, write."""
        command = [program(), MODEL_FILE]
        if self._clock.left < np.inf:
            seconds = max(self._clock.left * TIME_SHARE, MIN_SECONDS)
            command += ["-timeMode", "elapsed", "-seconds", f"{seconds:.2f}"]

        if self._has_whole_numbers:
            command += ["-ratioGap", "0", "-allowableGap", str(self._allowed_gap())]
            # Left to itself, CBC passes over plans that are only a little better than the one it has.
            # CBC 2.10.3 also takes this figure for the allowable gap, in place of the one above. It then searches
            # on longer than it need, and the gap that `_solution` allows for is on the safe side.
            command += ["-increment", str(SOLVER_ERROR)]
            if self._is_plain:
                command += ["-preprocess", "off", "-heuristics", "off", "-cuts", "off"]
            if self._start is not None:
                command += ["-mipStart", START_FILE]
            command.append("-solve")
        elif _suits_barrier(self._matrix):
            command.append("-barrier")
        else:
            command.append("-dualSimplex")

        command += ["-saveSolution", VALUES_FILE]
        command += ["-printingOptions", "rows", "-solution", STATUS_FILE]
        return command

    def _allowed_gap(self) -> float:
        """The gap as an amount. CBC sees no constant in the objective, so it cannot take a share of profit itself."""
        if self._start is None:
            return 0.0
        return self._gap * abs(self._matrix.objective(self._start))

    def _solution(self, status: str, numbers: Floats) -> Solution:
        """Make sense of the status line, in lower case, and of the numbers of the values file.

        The line starts with one of these, and ends with the objective:
            optimal
            optimal (within gap tolerance)
            infeasible
            integer infeasible
            unbounded
            stopped on time
            stopped on time (no integer solution - continuous used)
            stopped on iterations
        """
        if "infeasible" in status:
            return Solution(Outcome.INFEASIBLE)
        if "unbounded" in status:
            return Solution(Outcome.UNBOUNDED)

        x = self._column_levels(numbers)
        is_optimal = status.startswith("optimal")
        if "no integer solution" in status:
            return Solution(Outcome.NO_PLAN)
        if not is_optimal and not self._has_whole_numbers:
            # A linear solve that is cut short stands at a point that may break the constraints.
            return Solution(Outcome.NO_PLAN)

        if is_optimal and "gap" not in status:
            return Solution(Outcome.OPTIMAL, x, self._matrix.objective(x), self._duals(numbers))
        if is_optimal and self._start is not None:
            within_gap = self._matrix.objective(x) + self._allowed_gap()
            return Solution(Outcome.OPTIMAL, x, min(self._logged_bound(), within_gap))
        return Solution(Outcome.FEASIBLE, x, self._logged_bound())

    def _column_levels(self, numbers: Floats) -> Floats:
        """The plan, which is the last block but one of the values file."""
        width = self._matrix.width
        if len(numbers) <= 2 * width:
            raise self._failure()
        return numbers[-2 * width : -width]

    def _duals(self, numbers: Floats) -> Floats | None:
        """The dual of each row of a linear model, or None if the values file is not as long as it should be."""
        if self._has_whole_numbers:
            return None
        rows = pulp_model.constraints_of(self._matrix).row
        count = len(rows)
        if len(numbers) != 1 + 2 * count + 2 * self._matrix.width:
            return None
        first = 1 + count  # after the objective and the constraints' levels
        # CBC minimised the negated objective, so the signs turn back.
        duals = -numbers[first : first + count]
        # A row with two limits was two constraints, and one with none has a dual of zero.
        return sum_by(rows, duals, self._matrix.height)

    def _logged_bound(self) -> float:
        """What no plan can beat, by CBC's log. Its lower bound on the negated objective is an upper bound here."""
        log = (self._folder / LOG_FILE).read_text(errors="replace")
        line = LOWER_BOUND_LINE.search(log)
        if line is None:
            return np.inf
        return self._matrix.offset - float(line["bound"]) + LOG_ROUNDING

    def _failure(self) -> CbcFailed:
        return CbcFailed(f"exit {self._process.returncode}")


def _suits_barrier(matrix: Matrix) -> bool:
    """CBC's barrier wins on wide models, but its work grows with the cube of the rows that many columns share."""
    if matrix.size < BARRIER_FROM:
        return False
    entries_per_row = np.bincount(matrix.row)
    shared_rows = int(np.count_nonzero(entries_per_row > SHARED_ROW_ABOVE))
    return shared_rows**2 <= MAX_SHARED_ROWS_RATIO * matrix.width
