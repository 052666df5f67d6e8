"""Every feature mixed at random: each workbook gets a plan that adds up, or is told why there is none."""

import json
import random

import pytest
from oracle import sheets_of, tiny_problem
from support import problem_of

import mixsheet


def any_workbook(seed):
    draw, spec = random.Random(seed), tiny_problem(seed)
    scale = draw.choice([1, 1, 37.5, 1e4])
    for product in spec["products"]:
        product["Whole units"] = draw.choice(["yes", None, None]) if scale < 100 else None
        for key in ("Min sales", "Max sales", "Min lot", "Current sales", "Product fixed cost"):
            product[key] = product[key] and product[key] * scale
        if draw.random() < 0.25:
            product |= {"Opening stock": draw.randint(0, 3), "Closing stock": draw.randint(0, 1), "Holding cost": 0.3}
    for resource in spec["resources"]:
        resource["Capacity"] = draw.choice([resource["Capacity"] * scale] * 8 + [0, "unlimited"])
    for tier in spec["tiers"]:
        tier["Variable cost"] = None
    sheets, change = sheets_of(spec), ["Applies to", "Field", "How"]
    more = {
        "Mixes": [["Mix", "P0", "P1"], ["One", 1, 2], ["Other", 3, None]],
        "Periods": [
            [*change, "T1", "T2", "T3"],
            ["Line", "Capacity", "set", 3 * scale, None, 12 * scale],
            ["A", "Price", "add", None, 2, 5],
        ],
        "Scenarios": [
            [*change, "Up", "Shut"],
            ["All", "Price", "multiply", 1.2, None],
            ["Line", "Multiplier", "set", None, 0],
        ],
        "Uncertainty": [[*change, "Low", "High"], ["All", "Price", "multiply", 0.9, 1.2]],
    }
    return sheets | {name: rows for name, rows in more.items() if draw.random() < 0.3}


@pytest.mark.parametrize("seed", range(80))
def test_both_solvers_agree_and_the_report_is_written(seed, tmp_path):
    try:
        problem = problem_of(any_workbook(seed), lang=("en", "pt")[seed % 2])
        result, second = (mixsheet.solve(problem, gap=0, trials=3, solver=solver) for solver in ("cbc", "highs"))
    except mixsheet.InputError as error:
        assert {message.code for message in error.messages if message.level == "error"} <= {"needs_lot", "no_bound"}
        return
    json.dumps(result.to_dict(), allow_nan=False)
    assert result.status == second.status
    assert result.findings or result.totals
    if result.status == "optimal":
        assert result.totals.profit == pytest.approx(second.totals.profit, rel=1e-7, abs=1e-5)
    assert mixsheet.write_report(result, tmp_path / "results.xlsx").exists()
