"""Writes a PuLP model as a free-format MPS file, with every digit.

For example, "maximise 3 x0 + 2 x1, where x0 + 1.5 x1 ≤ 10, x0 ≤ 4 and x1 is whole" becomes

    NAME mix FREE
    ROWS
     N aim
     L r0
    COLUMNS
     x0 aim -3.0
     x0 r0 1.0
     x1 aim -2.0
     x1 r0 1.5
    RHS
     rhs r0 10.0
    BOUNDS
     UP bound x0 4.0
     UI bound x1 1e+30
    ENDATA

MPS minimises, so the costs change sign. The objective's constant is left out, since it moves no plan.

Why not a library's writer:
- PuLP's `writeMPS` keeps 13 digits of a float's 17 and sorts the columns by name. It is also two or three times
  slower than this one, and takes half as much memory again.
- HiGHS's `writeModel` keeps every digit (in 1.16) and is twice as quick, but it writes only a model that HiGHS
  holds. Turning the PuLP model back into arrays for it takes most of the time that it would save.
"""

from collections.abc import Iterator
from pathlib import Path

import pulp

OBJECTIVE_ROW = "aim"
ROW_TYPES = {pulp.LpConstraintLE: "L", pulp.LpConstraintGE: "G", pulp.LpConstraintEQ: "E"}
MPS_INFINITY = 1e30  # CBC reads a bound of this size as no bound


def write(model: pulp.LpProblem, path: Path) -> None:
    """Write a model made by `pulp_model.build`: it is maximised, and its objective lists every variable in order."""
    constraints = model.constraints()
    with path.open("w", encoding="ascii") as file:
        file.write(f"NAME {model.name} FREE\n")
        file.writelines(_rows_section(constraints))
        file.writelines(_columns_section(model.objective, constraints))
        file.writelines(_limits_section(constraints))
        file.writelines(_bounds_section(model.objective))
        file.write("ENDATA\n")


def _rows_section(constraints: list[pulp.LpConstraint]) -> Iterator[str]:
    yield "ROWS\n"
    yield f" N {OBJECTIVE_ROW}\n"
    for constraint in constraints:
        yield f" {ROW_TYPES[constraint.sense]} {constraint.name}\n"


def _columns_section(objective: pulp.LpAffineExpression, constraints: list[pulp.LpConstraint]) -> Iterator[str]:
    """PuLP holds the coefficients row by row, and MPS wants them column by column."""
    # Keyed by id(), because PuLP hashes a variable in Python, which is slow.
    entries = {id(variable): [f"{OBJECTIVE_ROW} {-cost!r}\n"] for variable, cost in objective.items()}
    for constraint in constraints:
        row_name = constraint.name
        for variable, coefficient in constraint.items():
            entries[id(variable)].append(f"{row_name} {coefficient!r}\n")

    yield "COLUMNS\n"
    for variable in objective:
        # Each entry is a line that starts with the column's name. They go out together, since a write is slow.
        prefix = f" {variable.name} "
        yield prefix + prefix.join(entries[id(variable)])


def _limits_section(constraints: list[pulp.LpConstraint]) -> Iterator[str]:
    yield "RHS\n"
    for constraint in constraints:
        # PuLP keeps "sum ≤ limit" as "sum + constant ≤ 0".
        limit = -constraint.constant
        yield f" rhs {constraint.name} {limit!r}\n"


def _bounds_section(objective: pulp.LpAffineExpression) -> Iterator[str]:
    """A variable with no line here runs from zero to infinity."""
    yield "BOUNDS\n"
    for variable in objective:
        name = variable.name
        upper = variable.upBound
        if variable.cat == pulp.LpInteger:
            # UI, "upper, integer", is what marks a whole number, so it is written even where there is no bound.
            if upper is None or upper > MPS_INFINITY:
                upper = MPS_INFINITY
            yield f" UI bound {name} {upper!r}\n"
        elif upper is not None:
            yield f" UP bound {name} {upper!r}\n"

        if variable.lowBound is None:
            yield f" LO bound {name} {-MPS_INFINITY!r}\n"
        elif variable.lowBound != 0:
            yield f" LO bound {name} {variable.lowBound!r}\n"
