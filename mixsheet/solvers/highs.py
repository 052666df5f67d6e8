"""HiGHS: exact values for CBC's answer, warm re-solves, ranging, and the second solver."""

import threading
from collections.abc import Callable
from dataclasses import dataclass

import highspy
import numpy as np

from mixsheet.common.arrays import Floats, Ints
from mixsheet.i18n import _
from mixsheet.messages import SolverError
from mixsheet.solvers.matrix import Matrix, Outcome, Solution
from mixsheet.solvers.options import Clock

Status = highspy.HighsModelStatus
BARRIER_FROM = 30_000  # columns and entries; below this the simplex method is as quick
QUICK_BELOW = 20_000
_PLACES = [highspy.HighsBasisStatus.kLower, highspy.HighsBasisStatus.kBasic, highspy.HighsBasisStatus.kUpper]


@dataclass(frozen=True, eq=False)
class Ranging:
    """How far each cost and each binding bound can move before the basis changes."""

    cost_low: Floats
    cost_high: Floats
    column_low: Floats
    column_high: Floats
    row_low: Floats
    row_high: Floats


class Session:
    """One model inside HiGHS. Each solve starts from the basis of the one before."""

    def __init__(self, matrix: Matrix) -> None:
        self._highs = highspy.Highs()
        self._set(output_flag=False, small_matrix_value=1e-12, large_matrix_value=1e20, infinite_bound=1e25)
        self._warm = False
        self._pass(matrix)

    def _set(self, **options: object) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)

    def _pass(self, matrix: Matrix) -> None:
        self.matrix = matrix
        order = np.argsort(matrix.row, kind="stable")
        status = self._highs.passModel(
            matrix.width, matrix.height, len(order), int(highspy.MatrixFormat.kRowwise),
            int(highspy.ObjSense.kMaximize), matrix.offset, matrix.cost, matrix.lower, matrix.upper,
            matrix.row_lower, matrix.row_upper,
            np.searchsorted(matrix.row[order], np.arange(matrix.height + 1)).astype(np.int32),
            matrix.column[order].astype(np.int32), matrix.value[order], matrix.integer.astype(np.int32),
        )  # fmt: skip
        if status == highspy.HighsStatus.kError:
            raise SolverError(_("The solver refused the model. Its numbers may be too large or too far apart."))

    def load(self, matrix: Matrix) -> None:
        """Switch to another model, keeping the basis if it has the same shape."""
        old = self.matrix
        if matrix.value is old.value and matrix.row is old.row and matrix.height == old.height:
            self.matrix, columns = matrix, np.arange(matrix.width, dtype=np.int32)
            self.set_cost(matrix.cost)
            self._highs.changeColsBounds(matrix.width, columns, matrix.lower, matrix.upper)
            self._highs.changeObjectiveOffset(matrix.offset)
            moved = (matrix.row_lower != old.row_lower) | (matrix.row_upper != old.row_upper)
            for row in np.flatnonzero(moved).tolist():
                self.set_row(row, matrix.row_lower[row], matrix.row_upper[row])
            return
        same = (matrix.width, matrix.height) == (self.matrix.width, self.matrix.height)
        basis = self._highs.getBasis()
        self._pass(matrix)
        self._warm = self._warm and same and basis.valid
        if self._warm:
            self._highs.setBasis(basis)

    def set_column(self, column: int, lower: float, upper: float) -> None:
        self._highs.changeColBounds(column, lower, upper)

    def set_row(self, row: int, lower: float, upper: float) -> None:
        self._highs.changeRowBounds(row, lower, upper)

    def set_cost(self, cost: Floats) -> None:
        self._highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)

    def start_at(self, x: Floats, duals: Floats | None = None) -> None:
        """Start from the corner that x is at or very near. Its duals tell which of its bases is the optimal one."""
        matrix, basis = self.matrix, highspy.HighsBasis()
        level, room = np.append(x, matrix.activity(x)), 1e-7 + 1e-9 * np.append(np.abs(x), matrix.magnitude(x))
        lower, upper = np.append(matrix.lower, matrix.row_lower), np.append(matrix.upper, matrix.row_upper)
        places = np.where(level <= lower + room, 0, 1 + (level >= upper - room))
        if duals is not None:
            unpriced = np.abs(np.append(matrix.reduced_costs(duals), duals)) <= 1e-10 * np.abs(matrix.cost).max()
            lacking = max(matrix.height - int(np.count_nonzero(places == 1)), 0)
            places[np.flatnonzero(unpriced & (places != 1))[::-1][:lacking]] = 1
        statuses = [_PLACES[at] for at in places.tolist()]
        basis.col_status, basis.row_status = statuses[: matrix.width], statuses[matrix.width :]
        basis.alien = True
        self._warm = self._highs.setBasis(basis) != highspy.HighsStatus.kError

    def _run(self, clock: Clock | None, long: bool, until: Callable[[], bool] = bool) -> object:
        # HiGHS counts its time limit from the first solve of a session.
        self._set(time_limit=self._highs.getRunTime() + clock.left if clock else np.inf)
        if not long:
            self._highs.run()
            return self._highs.getModelStatus()
        # In a thread of its own, so that Ctrl-C is heard.
        self._highs.HandleUserInterrupt = self.matrix.integer.any()
        done = threading.Event()

        def work() -> None:
            try:
                self._highs.run()
            finally:
                done.set()

        threading.Thread(target=work, daemon=True).start()
        try:
            while not done.wait(0.05):
                if until():
                    self._highs.cancelSolve()
        except BaseException:
            self._highs.cancelSolve()
            done.wait(2)
            raise
        return self._highs.getModelStatus()

    def run(self, clock: Clock | None = None) -> Outcome:
        """Solve the model as a linear one."""
        size = self.matrix.size
        self._set(solver="ipm" if size >= BARRIER_FROM and not self._warm else "simplex")
        status = self._run(clock, long=size >= QUICK_BELOW and not self._warm)
        if status not in (Status.kOptimal, Status.kTimeLimit) and not (self._warm and status == Status.kInfeasible):
            # Presolve cannot tell infeasible from unbounded, and a stale basis can fail: start afresh.
            self._highs.clearSolver()
            self._set(presolve="off", solver="simplex")
            status = self._run(clock, long=size >= QUICK_BELOW)
            if status not in (Status.kOptimal, Status.kInfeasible, Status.kUnbounded, Status.kTimeLimit):
                self._highs.clearSolver()
                self._set(simplex_strategy=4)
                status = self._run(clock, long=size >= QUICK_BELOW)
                self._set(simplex_strategy=1)
        self._warm = True
        outcomes = {
            Status.kOptimal: Outcome.OPTIMAL,
            Status.kInfeasible: Outcome.INFEASIBLE,
            Status.kUnbounded: Outcome.UNBOUNDED,
            Status.kTimeLimit: Outcome.NO_PLAN,
        }
        if status not in outcomes:
            raise SolverError(_("The solver stopped without an answer ({}).", self._highs.modelStatusToString(status)))
        return outcomes[status]

    @property
    def objective(self) -> float:
        return self._highs.getObjectiveValue()

    @property
    def duals(self) -> Floats:
        return np.array(self._highs.getSolution().row_dual)

    def solve(self, clock: Clock | None = None) -> Solution:
        outcome = self.run(clock)
        if outcome != Outcome.OPTIMAL:
            return Solution(outcome)
        found = self._highs.getSolution()
        return Solution(outcome, np.array(found.col_value), self.objective, np.array(found.row_dual))

    def search(
        self, clock: Clock, gap: float, start: Floats | None = None, until: Callable[[], bool] = bool
    ) -> Solution:
        """Solve the model with its whole numbers, giving up early once `until` is true."""
        self._set(mip_rel_gap=gap, mip_abs_gap=1e-7, mip_feasibility_tolerance=1e-7)
        if start is not None:
            self._highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
        status = self._run(clock, True, until)
        if status not in (Status.kOptimal, Status.kTimeLimit, Status.kInterrupt):
            self._highs.clearSolver()
            self._set(presolve="off")
            status = self._run(clock, True, until)
        info = self._highs.getInfo()
        if status == Status.kInfeasible:
            return Solution(Outcome.INFEASIBLE)
        if info.primal_solution_status != int(highspy.SolutionStatus.kSolutionStatusFeasible):
            return Solution(Outcome.NO_PLAN)
        outcome = Outcome.OPTIMAL if status == Status.kOptimal else Outcome.FEASIBLE
        return Solution(outcome, np.array(self._highs.getSolution().col_value), info.mip_dual_bound)

    def ranging(self) -> Ranging | None:
        status, found = self._highs.getRanging()
        if status == highspy.HighsStatus.kError or not found.valid:
            return None
        width = self.matrix.width
        by_column = (found.col_cost_dn, found.col_cost_up, found.col_bound_dn, found.col_bound_up)
        return Ranging(
            *(np.array(ends.value_)[:width] for ends in by_column),
            *(np.array(ends.value_) for ends in (found.row_bound_dn, found.row_bound_up)),
        )

    def basic(self) -> Ints:
        """The basic columns, and the basic rows as -1 - row."""
        return np.array(self._highs.getBasicVariables()[1], dtype=np.intp)


def solve_from(
    matrix: Matrix, x: Floats | None = None, clock: Clock | None = None, duals: Floats | None = None
) -> Solution:
    session = Session(matrix)
    if x is not None:
        session.start_at(x, duals)
    return session.solve(clock)
