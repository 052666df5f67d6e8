"""Release 1.0's promises. Neither the workbook nor these figures may change.

By hand, for each of the two periods:
- A: 20 units fit the Oven and a block adds 5, at the tier's margin of 8.20: 241 − 25 − 15 = 201.
- C: half as many as A, at a margin of 1; its launch costs 10 once.
- B: 15 are made; 10 and 23 are sold, leaving 10 and 2 in stock: 330 − 180 − 12 = 138 in all.
"""

import re
from pathlib import Path

import pytest
from pytest import approx
from support import ROOT, named, quantities

import mixsheet


@pytest.fixture(scope="module")
def found():
    problem = mixsheet.read(Path(__file__).with_name("format-1.xlsx"))
    return mixsheet.solve(problem, solver="cbc", time_limit=60, gap=0, trials=40, seed=0).to_dict()


def test_the_plan(found):
    assert quantities(found) == approx({"A": 50, "B": 33, "C": 25})
    assert found["totals"] == approx(
        {"units": 108, "revenue": 1435, "variable_cost": 778, "contribution": 657, "margin_ratio": 657 / 1435,
         "extra_capacity_cost": 50, "product_fixed_costs": 30, "launch_and_drop_costs": 10, "holding_cost": 12,
         "fixed_costs": 200, "profit": 355, "tax": 88.75, "profit_after_tax": 266.25, "stock_change": -18}
    )  # fmt: skip
    assert [found["break_even"][key] * 657 / 1435 for key in ("sales", "cash_sales", "target_sales")] == approx(
        [302, 262, 702]
    )


def test_every_other_sheet_counts(found):
    assert [period["added"] for period in found["periods"]] == [["B", "C"], []]
    assert (found["current"]["profit"], named(found["mixes"])["Pair"]["max_bundles"]) == approx((-30, 25))
    assert named(found["scenarios"])["Dear"]["totals"]["profit"] == approx(325)
    assert found["simulation"]["kept"]["mean"] == approx(355, abs=5)
    told = [(message["code"], message["sheet"]) for message in found["messages"]]
    assert told == [("no_usage", "Products"), ("no_effect", "Settings")]  # C takes no resource


def test_the_json_has_each_key_that_the_docs_promise(found):
    promised = (ROOT / "docs" / "interface.md").read_text(encoding="utf-8").split("## JSON")[1].split("## Python")[0]
    rows = dict(re.findall(r"(?m)^\| `(\w+)` \| (.*) \|$", promised))
    assert set(rows) == set(found)
    for key, value in found.items():
        if isinstance(record := value[0] if isinstance(value, list) and value else value, dict):
            assert set(re.findall(r"`(\w+)`", rows[key])) == set(record), key
