"""What solvers are known to get wrong. Each answer is plain arithmetic."""

import random
import sys
import tempfile

import numpy as np
import pytest
from oracle import catalogue
from pytest import approx
from scipy.optimize import linprog
from support import MOTTA, answer, plan_only, problem_of, quantities, solved

import mixsheet
from mixsheet.network.compile import compile_network
from mixsheet.problem.changes import horizon_of
from mixsheet.solvers import big_m, cbc, model, search
from mixsheet.solvers.matrix import Outcome, Solution
from mixsheet.solvers.options import Clock


def line(capacity):
    return [["Resource", "Capacity"], ["Line", capacity]]


@pytest.mark.parametrize("whole", ["yes", "no"])
def test_a_quantity_keeps_more_than_eight_digits(whole):
    products = [["Product", "Margin", "Whole units", "Line"], ["Cap", 0.03, whole, 1]]
    assert quantities(answer({"Products": products, "Resources": line(1_234_567_891)})) == {"Cap": 1_234_567_891}


def test_names_that_pulp_would_merge_stay_apart():
    products = [["Product", "Margin", "Max sales"], ["A-1", 1, 10], ["A 1", 1, 20], ["A_1", 1, 30]]
    assert quantities(answer({"Products": products})) == {"A-1": 10, "A 1": 20, "A_1": 30}


def test_a_vast_volume_does_not_skip_a_fixed_cost():
    products = [
        ["Product", "Margin", "Max sales", "Product fixed cost", "Line"],
        ["Bulk", 0.02, None, 50_000, 0.001],
        ["Niche", 40, 100, 5000, 0.001],
    ]
    assert answer({"Products": products, "Resources": line(900_000)})["totals"]["profit"] == approx(
        18e6 - 50_000, abs=0.005
    )


def test_a_choice_with_no_bound_asks_for_max_sales():
    with pytest.raises(mixsheet.InputError, match=r"“Service”.*Max sales") as caught:
        answer(
            {
                "Products": [
                    ["Product", "Margin", "Product fixed cost", "Max sales"],
                    ["Service", 2, 10, None],
                    ["Widget", 1, None, 5],
                ]
            }
        )
    assert [(message.code, message.cell) for message in caught.value.messages] == [("no_bound", "D2")]


def test_an_unbounded_problem_names_the_products_that_nothing_limits():
    products = [["Product", "Margin", "Line"], ["Widget", 4, 1], ["Service", 2, None], ["Gift", -1, None]]
    found = answer({"Products": products, "Resources": line(100)})
    assert (found["status"], found["unlimited"]) == ("unbounded", ["Service"])


def test_a_space_in_the_temporary_folder_does_not_stop_cbc_and_nothing_is_left_there(tmp_path, monkeypatch):
    (folder := tmp_path / "Área de João").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    result = solved(MOTTA)
    assert (result.solver, result.totals.profit, list(folder.iterdir())) == ("cbc", approx(20020 / 9), [])


@pytest.mark.parametrize("program", ["no-such-program", sys.executable])
def test_highs_steps_in_with_a_note_where_cbc_will_not_run(program, monkeypatch):
    monkeypatch.setattr(cbc, "program", lambda: program)
    result = solved(MOTTA)
    assert (result.totals.profit, [message.code for message in result.messages]) == (
        approx(20020 / 9),
        ["solver_changed"],
    )


@pytest.mark.parametrize(("whole", "profit"), [("no", 20020 / 9), ("yes", 2223)])
def test_cbcs_word_infeasible_is_checked(whole, profit, monkeypatch):
    monkeypatch.setattr(cbc.Run, "result", lambda run, clock: Solution(Outcome.INFEASIBLE))
    products = [[*row, whole if at else "Whole units"] for at, row in enumerate(MOTTA["Products"])]
    assert solved(MOTTA | {"Products": products}).totals.profit == approx(profit)


@pytest.mark.parametrize("whole", ["yes", "no"])
def test_cbc_alone_reads_our_model_and_we_read_its_answer(whole):
    products = [[*row, whole if at else "Whole units"] for at, row in enumerate(MOTTA["Products"])]
    matrix = big_m.complete_model(compile_network(horizon_of(problem_of(MOTTA | {"Products": products})))).matrix
    with cbc.Run(matrix, Clock(30), start=np.array([1.0, 1, 1])) as run:
        found = run.result(Clock(30))
    assert (found.outcome, matrix.objective(found.x)) == (
        Outcome.OPTIMAL,
        approx(2223 if whole == "yes" else 20020 / 9),
    )


def test_a_plan_that_fails_the_audit_is_a_fault_not_a_result(monkeypatch):
    plan = model.Model.plan
    monkeypatch.setattr(model.Model, "plan", lambda self, x: plan(self, x * 1.001))
    with pytest.raises(mixsheet.SolverError, match="Machine I needs"):
        solved(MOTTA)


@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_a_search_cut_short_is_feasible_not_optimal_and_its_gap_is_true(solver):
    sheets, margin, most, usage, capacity = catalogue(1500, 60)
    fixed = margin * most * np.random.default_rng(1).uniform(0.1, 0.6, len(most))
    sheets["Products"] = [[*row, cost] for row, cost in zip(sheets["Products"], ["Product fixed cost", *fixed])]
    result = solved(sheets, solver=solver, time_limit=2)
    relaxed = -linprog(fixed / most - margin, usage, capacity, bounds=np.c_[0 * most, most]).fun
    assert result.status == "feasible"
    assert 0.98 * relaxed < result.totals.profit < result.totals.profit * (1 + result.gap) <= relaxed + 0.01


@pytest.mark.parametrize("solver", ["cbc", "highs"])
@pytest.mark.parametrize("seed", range(4))
def test_the_search_for_large_problems_proves_the_same_optimum(seed, solver, monkeypatch):
    sheets, draw = catalogue(25, 4, seed)[0], random.Random(seed)
    sheets["Products"] = [
        [*row, draw.randint(50, 900) if at else "Product fixed cost"] for at, row in enumerate(sheets["Products"])
    ]
    small = plan_only(sheets)
    monkeypatch.setattr(search, "SMALL", 0)
    large = plan_only(sheets, solver=solver)
    assert (large["status"], large["totals"]["profit"]) == ("optimal", approx(small["totals"]["profit"], rel=1e-9))


@pytest.mark.parametrize(
    ("rule", "status"),
    [(["P0", "at most", 5], "unbounded"), (["Free", "at most", 5], "optimal"), (["P0", "at least", 500], "infeasible")],
)
def test_a_large_problem_with_a_product_that_no_resource_limits(rule, status):
    sheets = catalogue(6000, 10)[0] | {"Rules": [["Applies to", "Direction", "Value"], rule]}
    sheets["Products"].append(["Free", "G0", 25, 1, None])
    assert solved(sheets).status == status


def test_a_wide_problem_and_its_capacity_curves_agree_with_scipy():
    sheets, margin, most, usage, capacity = catalogue(8000, 20)
    result = solved(sheets)

    def best(resource, level):
        limits = np.where(np.arange(len(capacity)) == resource, level, capacity)
        return -linprog(-margin, usage, limits, bounds=np.c_[0 * most, most]).fun

    curve = result.answer.sensitivity.curves[0]
    assert result.totals.profit == approx(best(0, capacity[0]), rel=1e-10)
    with_tenth_more = best(curve.resource, 1.1 * capacity[curve.resource])
    assert result.resources["gain_from_tenth_more"][curve.resource] == approx(with_tenth_more - result.totals.profit)
    assert curve.segments[-1].at_end == approx(best(curve.resource, curve.segments[-1].end), rel=1e-10)
