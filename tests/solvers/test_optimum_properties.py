import itertools
import random

import pytest
from oracle import Linear, by_enumeration, sheets_of, tiny_problem
from support import plan_only, quantities, rows_of


@pytest.mark.parametrize("seed", range(60))
def test_a_linear_optimum_agrees_with_scipy_and_no_feasible_mix_beats_it(seed):
    problem, draw = Linear(seed, round_numbers=seed % 2), random.Random(seed)
    sheets = problem.sheets()
    sheets["Mixes"] = [
        ["Mix", *problem.products],
        *([f"M{m}", *(draw.randint(1, 5) for _ in problem.products)] for m in range(4)),
    ]
    sheets["Products"] = [
        [*row, draw.randint(0, 2) if at else "Current sales"] for at, row in enumerate(sheets["Products"])
    ]
    found, best = plan_only(sheets), problem.best()
    if best is None:
        assert found["status"] == "infeasible"
        assert not any(plan["feasible"] for plan in [*found["mixes"], found["current"]])
        return
    assert found["totals"]["profit"] == pytest.approx(best, abs=1e-7)
    assert all(plan["profit"] <= best + 1e-7 for plan in [*found["mixes"], found["current"]] if plan["feasible"])


@pytest.mark.parametrize("seed", range(200))
def test_features_mixed_at_random_match_enumeration(seed):
    spec = tiny_problem(seed)
    found, best = plan_only(sheets_of(spec), solver=("cbc", "highs")[seed % 2]), by_enumeration(spec)
    assert found["status"] == ("optimal" if best else "infeasible")
    if best:
        assert found["totals"][spec["objective"]] == pytest.approx(best[spec["objective"]], abs=1e-6)
        assert found["totals"]["profit"] == pytest.approx(best["profit"], abs=1e-6)
        assert all(units == int(units) for units in quantities(found).values())
    else:
        assert found["conflict"]


@pytest.mark.parametrize("seed", range(25))
def test_set_ups_stock_and_launches_over_periods_match_enumeration(seed):
    draw = random.Random(seed)
    demand, price = ([draw.randint(low, high) for _ in range(3)] for low, high in ((0, 4), (4, 14)))
    fixed, launch, drop, lot, opening, capacity = (draw.randint(0, most) for most in (12, 9, 9, 3, 2, 4))
    was, best = draw.random() < 0.5, None
    for made, idle in itertools.product(
        itertools.product(range(capacity + 1), repeat=3), itertools.product([False, True], repeat=3)
    ):
        carried = [was] + [m > 0 or (i and launch + drop > 0) for m, i in zip(made, idle)]
        costs = 5 * sum(made) + sum(
            fixed * now + launch * (now > old) + drop * (now < old) for old, now in itertools.pairwise(carried)
        )
        for sold in itertools.product(*(range(most + 1) for most in demand)):
            stock = list(itertools.accumulate((m - s for m, s in zip(made, sold)), initial=opening))[1:]
            if min(stock) >= 0 and max(stock) <= 3 and not any(0 < m < lot for m in made):
                profit = sum(p * s for p, s in zip(price, sold)) - costs - sum(stock)
                best = profit if best is None else max(best, profit)
    product = {
        "Product": "A",
        "Price": 9,
        "Variable cost": 5,
        "Current sales": int(was),
        "Whole units": "yes",
        "Line": 1,
    }
    product |= {"Product fixed cost": fixed, "Launch cost": launch, "Drop cost": drop, "Min lot": lot}
    product |= {"Opening stock": opening, "Max stock": 3, "Holding cost": 1}
    periods = [["Applies to", "Field", "T1", "T2", "T3"], ["A", "Max sales", *demand], ["A", "Price", *price]]
    found = plan_only(
        {
            "Products": rows_of([product]),
            "Resources": [["Resource", "Capacity"], ["Line", capacity]],
            "Periods": periods,
        }
    )
    assert found["totals"]["profit"] == pytest.approx(best)
