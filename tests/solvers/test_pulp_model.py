"""The way from a Matrix to CBC: the PuLP model, its MPS text, and the answer that comes back."""

import gc
import subprocess
import weakref
from dataclasses import replace

import highspy
import numpy as np
import pulp
import pytest
from matrices import dense, matrix_of, random_matrix, scipy_optimum
from pytest import approx

from mixsheet.solvers import cbc, mps, pulp_model
from mixsheet.solvers.matrix import Outcome
from mixsheet.solvers.options import Clock

INF = np.inf


def mps_file(matrix, folder):
    path = folder / "model.mps"
    mps.write(pulp_model.build(matrix), path)
    return path


def cbc_solution(matrix):
    with cbc.Run(matrix, Clock()) as run:
        return run.result(Clock())


@pytest.mark.filterwarnings("ignore:PULP_CBC_CMD is deprecated")
@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_pulp_itself_solves_the_model_to_scipys_optimum(seed, whole):
    matrix = random_matrix(seed, whole)
    model = pulp_model.build(matrix)
    assert model.solve(pulp.PULP_CBC_CMD(msg=False)) == pulp.LpStatusOptimal
    # PuLP reads back only eight digits.
    assert model.objective.value() == approx(scipy_optimum(matrix), abs=1e-4)


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_cbc_solves_our_file_to_scipys_optimum_with_the_columns_in_order(seed, whole):
    matrix = random_matrix(seed, whole)
    found = cbc_solution(matrix)
    assert found.outcome == Outcome.OPTIMAL
    assert matrix.holds(found.x)
    assert matrix.objective(found.x) == approx(scipy_optimum(matrix), abs=1e-7)


@pytest.mark.parametrize("seed", range(12))
def test_each_dual_is_the_gain_from_moving_its_rows_limits(seed):
    matrix = random_matrix(seed, whole=False)
    step = 1e-4
    before = scipy_optimum(matrix)
    gains = []
    for shift in step * np.eye(matrix.height):
        moved = replace(matrix, row_lower=matrix.row_lower + shift, row_upper=matrix.row_upper + shift)
        gains.append((scipy_optimum(moved) - before) / step)
    assert cbc_solution(matrix).duals == approx(gains, abs=1e-5)


@pytest.mark.parametrize(("cost", "level", "dual"), [(3, 5, 1.5), (-3, 2, -1.5)])
def test_a_row_with_two_limits_binds_at_either_and_one_with_none_never(cost, level, dual):
    matrix = matrix_of([cost], rows=[(-INF, [1], INF), (4, [2], 10)])
    found = cbc_solution(matrix)
    assert found.x == approx([level])
    assert found.duals == approx([0, dual])


def test_the_text_of_every_kind_of_row_and_bound(tmp_path):
    matrix = matrix_of(
        cost=[3, -2, 0.5, 1],
        lower=[0, 1, -INF, 0],
        upper=[4, INF, INF, 7],
        integer=[False, True, False, True],
        rows=[
            (2, [1, 0, 1, 0], 9),
            (-INF, [5, 5, 5, 0], INF),
            (-INF, [1, 1.5, 0, 0], 10),
            (1, [0, 1, 0, 0], INF),
            (6, [0, 0, -2, 0], 6),
        ],
        offset=-100,
    )
    assert mps_file(matrix, tmp_path).read_text().splitlines() == [
        "NAME mix FREE",
        *("ROWS", " N aim", " L r0", " L r1", " G r2", " E r3", " G r4"),
        "COLUMNS",
        *(" x0 aim -3.0", " x0 r0 1.0", " x0 r1 1.0", " x0 r4 1.0"),
        *(" x1 aim 2.0", " x1 r1 1.5", " x1 r2 1.0"),
        *(" x2 aim -0.5", " x2 r0 1.0", " x2 r3 -2.0", " x2 r4 1.0"),
        " x3 aim -1.0",
        *("RHS", " rhs r0 9.0", " rhs r1 10.0", " rhs r2 1.0", " rhs r3 6.0", " rhs r4 2.0"),
        "BOUNDS",
        " UP bound x0 4.0",
        *(" UI bound x1 1e+30", " LO bound x1 1.0"),
        " LO bound x2 -1e+30",
        " UI bound x3 7.0",
        "ENDATA",
    ]


def test_another_reader_gets_back_every_bit_in_the_same_order(tmp_path):
    draw = np.random.default_rng(0)
    width = 25  # beyond ten, the order of the names is not that of the columns
    cost = draw.random(width)
    cost[3] = 0.0
    rows = [(-INF, draw.random(width), 1e9 * draw.random()) for _ in range(12)]
    matrix = matrix_of(cost, rows, lower=draw.random(width), upper=1 + 1e7 * draw.random(width))

    reader = highspy.Highs()
    reader.setOptionValue("output_flag", False)
    reader.readModel(str(mps_file(matrix, tmp_path)))
    read = reader.getLp()

    assert list(read.col_cost_) == list(-matrix.cost)
    assert list(read.col_lower_) == list(matrix.lower)
    assert list(read.col_upper_) == list(matrix.upper)
    assert list(read.row_upper_) == list(matrix.row_upper)
    assert list(read.a_matrix_.value_) == list(dense(matrix).T.ravel())


def test_the_pulp_model_is_freed_before_cbc_starts(monkeypatch):
    build = pulp_model.build
    start_process = subprocess.Popen
    parts = []
    alive_at_start = []

    def watched_build(matrix):
        model = build(matrix)
        parts.extend(weakref.ref(part) for part in (model, *model.variables(), *model.constraints()))
        return model

    def watched_start(*arguments, **options):
        alive_at_start.extend(part() is not None for part in parts)
        return start_process(*arguments, **options)

    monkeypatch.setattr(pulp_model, "build", watched_build)
    monkeypatch.setattr(subprocess, "Popen", watched_start)
    gc.disable()  # as it is during a solve, so a cycle of references would stay
    try:
        cbc_solution(random_matrix(0, whole=False))
    finally:
        gc.enable()
    assert alive_at_start and not any(alive_at_start)
