"""Whole numbers where rounding each on its own breaks a balance."""

import numpy as np
import pytest
from networks import network_of

from mixsheet.solvers.big_m import complete_model
from mixsheet.solvers.heuristics import rounded_plan
from mixsheet.solvers.highs import solve_from
from mixsheet.solvers.options import Clock


def desks_and_frames(least, multiple):
    """The 31 hours make 7.75 desks, of three frames each; or fewer desks and some stools."""
    return {
        "Products": [
            ["Product", "Price", "Variable cost", "Min sales", "Whole units", "Made in multiples of", "Shop"],
            ["Desk", 100, 20, None, "yes", None, 1],
            ["Frame", None, 10, None, "yes", None, 1],
            ["Stool", 3, 1, least, "yes", multiple, 1],
        ],
        "Resources": [["Resource", "Capacity"], ["Shop", 31]],
        "Components": [["Product", "Component", "Amount"], ["Desk", "Frame", 3]],
    }


@pytest.mark.parametrize(
    ("least", "multiple", "made"),
    [(None, None, [7, 21, 0]), (1, 5, [6, 18, 5])],
    ids=["parts follow their product down", "an order is rounded up to a batch"],
)
def test_a_dive_finds_a_plan_where_rounding_finds_none(least, multiple, made):
    model = complete_model(network_of(desks_and_frames(least, multiple)))
    relaxed = solve_from(model.matrix.relaxed).values
    assert rounded_plan(model.matrix, model.links, relaxed, Clock(), may_dive=False) is None
    x = rounded_plan(model.matrix, model.links, relaxed, Clock(), may_dive=True)
    assert np.array_equal(model.plan(x).made, [made])
