"""Each claim about a plan is checked by solving again, with SciPy."""

import math

import numpy as np
import pytest
from oracle import Linear
from support import answer, quantities, solved

from mixsheet.analysis.sensitivity import slopes
from mixsheet.analysis.simplex.tableaus import Role

STEP = 1e-4
PROBLEMS = [Linear(seed, round_numbers=seed % 3 > 0) for seed in range(130)]
SOLVABLE = [pytest.param(problem, id=str(seed)) for seed, problem in enumerate(PROBLEMS) if problem.best() is not None]


def slope(problem, step, **change):
    moved = problem.best(**change)
    return None if moved is None else (moved - problem.best()) / step


def close(got, wanted):
    return got is None if wanted is None else got == pytest.approx(wanted, abs=1e-4)


@pytest.mark.parametrize("problem", SOLVABLE)
def test_a_shadow_price_is_the_worth_of_one_unit_each_way_and_holds_exactly_over_its_range(problem):
    best = problem.best()
    for at, resource in enumerate(answer(problem.sheets())["resources"]):
        capacity, price = resource["capacity"], resource["shadow_price"]
        assert close(price, slope(problem, STEP, capacity=(at, capacity + STEP)))
        assert close(resource["shadow_price_down"], slope(problem, -STEP, capacity=(at, capacity - STEP)))
        for end, sign in ((resource["capacity_low"], -1), (resource["capacity_high"], 1)) if price is not None else ():
            inside = capacity + sign * 1000 if end is None else end - sign * 1e-5 * (end != capacity)
            assert problem.best(capacity=(at, inside)) == pytest.approx(best + price * (inside - capacity), abs=1e-5)
            if end is not None and price:
                beyond = problem.best(capacity=(at, end + sign * 0.01))
                assert beyond is None or beyond < best + price * (end + sign * 0.01 - capacity) - 1e-9


@pytest.mark.parametrize("problem", SOLVABLE)
def test_the_plan_stays_best_exactly_over_each_margin_range(problem):
    found = answer(problem.sheets())
    plan = np.array(list(quantities(found).values()))

    def shortfall(at, margin):
        return problem.best(margin=(at, margin)) - (problem.margin @ plan + (margin - problem.margin[at]) * plan[at])

    for at, product in enumerate(found["products"]):
        for end, sign in ((product["margin_low"], -1), (product["margin_high"], 1)):
            assert shortfall(at, sign * 1000 if end is None else end - sign * 1e-9) == pytest.approx(0, abs=1e-5)
            assert end is None or shortfall(at, end + sign * 0.05) > 1e-7


@pytest.mark.parametrize("problem", SOLVABLE)
def test_a_reduced_cost_is_what_one_more_unit_forced_in_or_allowed_does(problem):
    for at, product in enumerate(answer(problem.sheets())["products"]):
        units, change = product["quantity"], {}
        if math.isclose(units, problem.least[at], abs_tol=1e-9):
            change["least"] = at, units + STEP
        if math.isclose(units, problem.most[at], abs_tol=1e-9):
            change["most"] = at, units + STEP
        assert close(product["reduced_cost"], slope(problem, STEP, **change))


@pytest.mark.parametrize("problem", SOLVABLE[:50])
def test_with_no_time_for_proofs_a_figure_is_right_or_blank(problem, monkeypatch):
    exact = answer(problem.sheets())
    monkeypatch.setattr(slopes, "WORK", 0)
    hurried = answer(problem.sheets())
    for table, keys in (("resources", ("shadow_price", "shadow_price_down")), ("products", ("reduced_cost",))):
        for full, quick in zip(exact[table], hurried[table]):
            for key in keys:
                if quick[key] is None and full[key] is not None:
                    assert "partly_explained" in [message["code"] for message in hurried["messages"]]
                else:
                    assert close(quick[key], full[key])


@pytest.mark.parametrize("problem", SOLVABLE[:60])
def test_a_capacity_curve_is_exact_at_its_kinks_and_straight_between_them(problem):
    sensitivity = solved(problem.sheets()).answer.sensitivity
    ceilings = [at for _, at in sensitivity.bottlenecks if problem.direction[at] == "at most"]
    assert {curve.resource for curve in sensitivity.curves} == set(ceilings[:3])
    for curve in sensitivity.curves:
        for segment in curve.segments:
            for share in (1e-9, 0.5, 1):
                capacity = segment.start + share * (segment.end - segment.start)
                expected = segment.at_start + share * (segment.at_end - segment.at_start)
                assert problem.best(capacity=(curve.resource, capacity)) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("problem", SOLVABLE)
def test_a_tie_is_reported_exactly_when_a_nudge_to_a_margin_moves_the_plan(problem):
    result, nudge = solved(problem.sheets()), 1e-5
    plan, best = result.products["quantity"], problem.best()
    moves = any(
        problem.best(margin=(at, margin + sign * nudge)) > best + sign * nudge * plan[at] + 1e-8
        for at, margin in enumerate(problem.margin)
        for sign in (1, -1)
    )
    assert bool(result.answer.sensitivity.tied) == moves


@pytest.mark.parametrize("problem", SOLVABLE)
def test_the_tableaus_end_on_the_solvers_plan(problem):
    result = solved(problem.sheets())
    last = result.simplex[-1]
    basic = [(last.columns[column], float(row[-1])) for column, row in zip(last.basis, last.rows)]
    reached = {column.subject.name: value for column, value in basic if column.role == Role.VARIABLE}
    assert float(last.objective) == pytest.approx(problem.best(), abs=1e-7)
    assert [reached.get(name, 0) for name in problem.products] == pytest.approx(
        list(result.products["quantity"]), abs=1e-7
    )
