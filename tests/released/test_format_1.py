"""Release 1.0's promises. The workbook may not change, nor may a figure unless it was wrong.

By hand, for each of the two periods:
- A: 20 units fit the Oven and a block adds 5, at the tier's margin of 8.20: 241 − 25 − 15 = 201.
- C: half as many as A, at a margin of 1; its launch costs 10 once.
- B: 15 are made; 10 and 23 are sold, leaving 10 and 2 in stock: 330 − 180 − 12 = 138 in all.

That is a profit of 355. B's stock falls from 5 to 2 at a cost of 6, which leaves 337 to lead with and to tax.

At a share s of that plan, the units sold earn 500s on A (below its tier and block, s ≤ 0.8), 132s on B and 25s on C.
Fixed, product, launch and holding costs are 200 + 30 + 10 + 12 = 252, of which 40 are not cash. Sales are 1,455s.
Above s = 0.8, A is in its tier and the two blocks cost 50: profit is 567s − 230 and sales are 1,355s + 80.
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
         "fixed_costs": 200, "listing_costs": 0, "profit": 355, "stock_change": -18,
         "profit_after_stock_change": 337, "tax": 337 / 4, "profit_after_tax": 337 * 3 / 4}
    )  # fmt: skip


def test_break_even(found):
    points = found["break_even"]
    assert points["sales"] == approx(1455 * 252 / 657)
    assert points["cash_sales"] == approx(1455 * 212 / 657)
    # 300 after tax is 400 before it.
    assert points["target_sales"] == approx(1355 * 630 / 567 + 80)
    assert points["margin_of_safety"] == approx(1435 - 1455 * 252 / 657)
    assert points["operating_leverage"] == approx(567 / 337)


def test_every_other_sheet_counts(found):
    assert [period["added"] for period in found["periods"]] == [["B", "C"], []]
    assert (found["current"]["profit"], named(found["mixes"])["Pair"]["max_bundles"]) == approx((-30, 25))
    assert named(found["scenarios"])["Dear"]["totals"]["profit"] == approx(325)
    # The 33 of B that are sold each cost 1 more.
    assert named(found["scenarios"])["Dear"]["kept_profit"] == approx(337 - 33)
    assert found["current"]["gain"] == approx(337 + 30)
    assert found["simulation"]["kept"]["mean"] == approx(337, abs=5)
    told = [(message["code"], message["sheet"]) for message in found["messages"]]
    assert told == [("no_usage", "Products"), ("no_effect", "Settings")]  # C takes no resource


def test_the_json_has_each_key_that_the_docs_promise(found):
    promised = (ROOT / "docs" / "interface.md").read_text(encoding="utf-8").split("## JSON")[1].split("## Python")[0]
    rows = dict(re.findall(r"(?m)^\| `(\w+)` \| (.*) \|$", promised))
    assert set(rows) == set(found)
    for key, value in found.items():
        if isinstance(record := value[0] if isinstance(value, list) and value else value, dict):
            assert set(re.findall(r"`(\w+)`", rows[key])) == set(record), key
