"""Conflicts and their repairs, checked by editing the input and solving again without mixsheet."""

import math

import pytest
from oracle import Linear, by_enumeration, sheets_of, tiny_problem
from support import answer

IMPOSSIBLE = [p for seed in range(90) if (p := Linear(seed, round_numbers=seed % 2, hard=True)).best() is None]


@pytest.mark.parametrize("problem", IMPOSSIBLE)
def test_a_conflict_is_infeasible_as_a_whole_and_feasible_without_any_member(problem):
    conflict = {(limit["field"], int(limit["name"][1:])) for limit in answer(problem.sheets())["conflict"]}

    def has_plan(kept):
        lifted = {"Capacity": ("capacity", math.nan), "Min sales": ("least", 0), "Max sales": ("most", math.inf)}
        changes = {
            key: ([i for i in range(len(getattr(problem, key))) if (field, i) not in kept], value)
            for field, (key, value) in lifted.items()
        }
        return problem.best(margin=(slice(None), 0), **changes) is not None

    assert not has_plan(conflict)
    assert all(has_plan(conflict - {member}) for member in conflict)


@pytest.mark.parametrize("problem", IMPOSSIBLE)
def test_the_repairs_allow_a_plan_and_each_is_needed(problem):
    repairs = answer(problem.sheets())["repairs"]

    def has_plan(made):
        fields = {"Capacity": "capacity", "Min sales": "least", "Max sales": "most"}
        own = {key: [repair for repair in made if repair["field"] == field] for field, key in fields.items()}
        return (
            problem.best(
                **{key: ([int(r["name"][1:]) for r in some], [r["needed"] for r in some]) for key, some in own.items()}
            )
            is not None
        )

    assert has_plan(repairs)
    assert not any(has_plan([other for other in repairs if other is not repair]) for repair in repairs)


@pytest.mark.parametrize("spec", [spec for seed in range(150) if by_enumeration(spec := tiny_problem(seed)) is None])
def test_with_whole_units_and_rules_the_repaired_workbook_has_a_plan(spec):
    sheets = sheets_of(spec)
    repairs = answer(sheets)["repairs"]
    assert repairs
    for repair in repairs:
        row = sheets[repair["sheet"]][int(repair["cell"][1:]) - 1]
        if repair["needed"] is None and repair["sheet"] == "Rules":
            row[:] = [None] * len(row)
        else:
            row[ord(repair["cell"][0]) - ord("A")] = repair["needed"]
    assert answer(sheets)["status"] == "optimal"
