"""What CBC's status line and log are taken to mean: first from CBC itself, then from files as it writes them."""

import sys

import numpy as np
import pytest
from matrices import matrix_of, scipy_optimum
from pytest import approx

from mixsheet.solvers import cbc
from mixsheet.solvers.matrix import Outcome
from mixsheet.solvers.options import Clock

INF = np.inf


def solved(matrix, gap=0.0, start=None):
    with cbc.Run(matrix, Clock(), gap, start) as run:
        return run.result(Clock())


def knapsack(offset):
    """Yes/no choices whose best plan CBC cannot prove without branching."""
    draw = np.random.default_rng(1)
    weights = draw.integers(100, 1000, (4, 24))
    cost = weights.mean(axis=0) + draw.integers(0, 50, 24)
    rows = [(-INF, row, row.sum() // 2) for row in weights]
    return matrix_of(cost, rows, upper=1, integer=True, offset=offset)


@pytest.mark.parametrize(
    ("rows", "whole", "outcome"),
    [
        ([(-INF, [1, 1], 3), (5, [1, 1], INF)], False, Outcome.INFEASIBLE),
        ([(-INF, [1, 1], 3), (5, [1, 1], INF)], True, Outcome.INFEASIBLE),
        ([(3, [2, 2], 3)], True, Outcome.INFEASIBLE),
        ([(-INF, [1, -1], 3)], False, Outcome.UNBOUNDED),
    ],
)
def test_cbcs_verdicts_without_a_plan(rows, whole, outcome):
    found = solved(matrix_of([1, 2], rows, integer=whole))
    assert (found.outcome, found.x) == (outcome, None)


def test_a_search_that_cbc_stops_early_has_a_true_bound(monkeypatch):
    command = cbc.Run._command

    def without_branching(run):
        program, model, *options = command(run)
        return [program, model, "-maxNodes", "0", *options]

    monkeypatch.setattr(cbc.Run, "_command", without_branching)
    matrix = knapsack(offset=-3000)
    found = solved(matrix)
    assert found.outcome == Outcome.FEASIBLE
    assert matrix.holds(found.x)
    assert scipy_optimum(matrix) <= found.bound <= scipy_optimum(matrix.relaxed) + 0.001


def test_a_search_that_ends_within_the_gap_has_a_true_bound(monkeypatch):
    command = cbc.Run._command

    def without_increment(run):
        """That option would overwrite the gap, and CBC would search to the end."""
        words = command(run)
        at = words.index("-increment")
        return words[:at] + words[at + 2 :]

    monkeypatch.setattr(cbc.Run, "_command", without_increment)
    matrix = knapsack(offset=np.float64(10_000))
    found = solved(matrix, gap=0.1, start=np.zeros(matrix.width))
    assert found.outcome == Outcome.OPTIMAL
    assert matrix.objective(found.x) < found.bound <= matrix.objective(found.x) + 0.1 * 10_000
    assert found.bound >= scipy_optimum(matrix)


# Maximise 3 x0 + 2 x1 − 10, where x0 + x1 ≤ 9. The plan (4, 5) earns 12, which CBC sees as −22.
PLAN = [4, 5]
VALUES = [-22, 9, -2, *PLAN, -1, 0]  # the objective, the row's level and dual, the plan, its reduced costs
LOG = "Result - Stopped on time limit\n\nObjective value:    -22.00000000\nLower bound:        -25.125\nGap:   0.12\n"
LOGGED_BOUND = 25.125 - 10 + 0.0005


@pytest.fixture
def answer_to(monkeypatch):
    """Solve with a stand-in for CBC, which leaves the given status line, log and values."""

    def answer(status, log="", whole=True, values=VALUES, **options):
        def command(run):
            (run._folder / cbc.STATUS_FILE).write_text(f"{status} - objective value -22.00000000\n")
            header = np.array([1, 2], dtype=np.int32).tobytes()
            (run._folder / cbc.VALUES_FILE).write_bytes(header + np.array(values, dtype=float).tobytes())
            return [sys.executable, "-S", "-c", f"print({log!r})"]

        monkeypatch.setattr(cbc.Run, "_command", command)
        return solved(matrix_of([3, 2], [(-INF, [1, 1], 9)], upper=[4, 9], integer=whole, offset=-10), **options)

    return answer


@pytest.mark.parametrize(
    ("status", "log", "outcome", "bound"),
    [
        ("Optimal", LOG, Outcome.OPTIMAL, 12),
        ("Stopped on time", LOG, Outcome.FEASIBLE, LOGGED_BOUND),
        ("Stopped on iterations", LOG, Outcome.FEASIBLE, LOGGED_BOUND),
        ("Stopped on time", "Lower bound:   3.500\n", Outcome.FEASIBLE, -3.5 - 10 + 0.0005),
        ("Stopped on time", "", Outcome.FEASIBLE, INF),
        ("Stopped on time", "Lower bound:   -1e+50\n", Outcome.FEASIBLE, INF),
        # With no start, no gap was allowed, so this is no proof.
        ("Optimal (within gap tolerance)", LOG, Outcome.FEASIBLE, LOGGED_BOUND),
    ],
)
def test_a_plan_comes_with_the_bound_that_was_proven(status, log, outcome, bound, answer_to):
    found = answer_to(status, log)
    assert (found.outcome, list(found.x), found.duals) == (outcome, PLAN, None)
    assert found.bound == approx(bound, abs=1e-9)


@pytest.mark.parametrize(("gap", "log", "bound"), [(0.25, LOG, 12 + 2), (0.5, LOG, LOGGED_BOUND), (0.5, "", 12 + 4)])
def test_within_the_gap_the_bound_is_the_tighter_of_the_log_and_the_allowance(gap, log, bound, answer_to):
    start = np.array([4.0, 3.0])  # earns 8
    found = answer_to("Optimal (within gap tolerance)", log, gap=gap, start=start)
    assert (found.outcome, found.bound) == (Outcome.OPTIMAL, approx(bound, abs=1e-9))


@pytest.mark.parametrize(
    ("status", "whole", "outcome"),
    [
        ("Integer infeasible", True, Outcome.INFEASIBLE),
        ("Stopped on time (no integer solution - continuous used)", True, Outcome.NO_PLAN),
        ("Stopped on iterations", False, Outcome.NO_PLAN),
    ],
)
def test_values_that_are_no_plan_are_not_passed_on(status, whole, outcome, answer_to):
    found = answer_to(status, LOG, whole)
    assert (found.outcome, found.x) == (outcome, None)


def test_duals_are_read_only_from_a_file_of_the_right_length(answer_to):
    assert list(answer_to("Optimal", whole=False).duals) == [2]
    found = answer_to("Optimal", whole=False, values=[-22, *PLAN, -1, 0])
    assert (list(found.x), found.duals) == (PLAN, None)


def test_a_values_file_that_is_cut_short_is_a_failure(answer_to):
    with pytest.raises(cbc.CbcFailed, match="exit 0"):
        answer_to("Optimal", values=VALUES[:4])
