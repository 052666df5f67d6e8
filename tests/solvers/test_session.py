"""Loading one model after another into a HiGHS session."""

from copy import deepcopy
from dataclasses import replace

import numpy as np
import pytest
from matrices import matrix_of, random_matrix, scipy_optimum
from pytest import approx

from mixsheet.solvers.highs import Session
from mixsheet.solvers.options import Clock

# Maximise 3 x0 + 2 x1 + x2, where 2 x0 + x1 ≤ 7 and x2 ≤ 4, and none is above 5.
BASE = matrix_of([3, 2, 1], [(-np.inf, [2, 1, 0], 7), (-np.inf, [0, 0, 1], 4)], upper=5)


@pytest.mark.parametrize("seed", range(5))
def test_equal_entries_in_other_arrays_are_not_handed_over_again(seed, monkeypatch):
    first = random_matrix(seed, whole=False)
    session = Session(first)
    session.solve()
    second = replace(
        deepcopy(first),
        cost=first.cost[::-1].copy(),
        upper=first.upper + 1,
        row_lower=first.row_lower - 0.5,
        offset=7.0,
    )
    monkeypatch.setattr(Session, "_pass_model", lambda *_: pytest.fail("the whole model was handed over"))
    session.load(second)
    assert session.solve().bound == approx(scipy_optimum(second))


@pytest.mark.parametrize(
    "other",
    [
        replace(BASE, value=np.array([1.0, 1, 1])),
        replace(BASE, row=np.array([0, 1, 1])),
        replace(BASE, column=np.array([2, 1, 0])),
        replace(BASE, cost=np.ones(4), lower=np.zeros(4), upper=np.full(4, 5.0), integer=np.zeros(4, dtype=bool)),
        BASE.with_row(np.zeros(3), -1, 1),
    ],
    ids=["value", "row", "column", "width", "height"],
)
def test_a_model_that_differs_in_more_than_costs_and_bounds_is_loaded_whole(other):
    session = Session(BASE)
    assert session.solve().bound == approx(3 + 10 + 4)
    session.load(other)
    found = session.solve()
    assert (found.bound, len(found.duals)) == (approx(scipy_optimum(other)), other.height)


def test_a_model_that_differs_in_its_whole_numbers_is_loaded_whole():
    halves = matrix_of([1], [(-np.inf, [2], 7)])
    session = Session(halves)
    session.load(replace(halves, integer=np.array([True])))
    assert list(session.search(Clock(), gap=0.0).x) == [3]
