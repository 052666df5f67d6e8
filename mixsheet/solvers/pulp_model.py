"""States a Matrix as a PuLP model, which is the form in which the main solve reaches CBC."""

from typing import NamedTuple

import numpy as np
import pulp

from mixsheet.common.arrays import Floats, Ints
from mixsheet.solvers.matrix import Matrix


class PulpConstraints(NamedTuple):
    """The PuLP constraints of a matrix, in the order in which the solver sees them."""

    row: Ints  # the row of the matrix that each one states
    sense: Ints  # pulp.LpConstraintLE, GE or EQ
    limit: Floats


def bundled_cbc() -> str:
    """The path of the CBC program that comes with PuLP."""
    return str(pulp.PULP_CBC_CMD.pulp_cbc_path)


def build(matrix: Matrix) -> pulp.LpProblem:
    """The matrix as a PuLP model.

    The objective lists every variable in the order of the columns, even those that cost nothing. That is the
    model's only record of the order: `LpProblem.variables()` sorts by name, which puts x10 before x2.
    """
    model = pulp.LpProblem("mix", pulp.LpMaximize)
    variables = _add_variables(model, matrix)
    # An expression made from pairs takes one pass. PuLP's `+` and `*` would make an expression for each term.
    terms = zip(variables, matrix.cost.tolist())
    model.setObjective(pulp.LpAffineExpression(terms, constant=matrix.offset))
    _add_constraints(model, matrix, variables)
    return model


def variable_name(column: int) -> str:
    """Names are generated, because PuLP would make one name of the products "A-1" and "A 1"."""
    return f"x{column}"


def constraints_of(matrix: Matrix) -> PulpConstraints:
    """Turn rows, which have two limits, into PuLP constraints, which have one.

    lower = upper     one constraint, =
    one is finite     one constraint, ≤ or ≥
    both are finite   ≤ in the row's place, and ≥ after all the rows
    neither is        none
    """
    has_upper = np.isfinite(matrix.row_upper)
    has_lower = np.isfinite(matrix.row_lower)
    is_equation = matrix.row_lower == matrix.row_upper

    sense = np.where(has_upper, pulp.LpConstraintLE, pulp.LpConstraintGE)
    sense[is_equation] = pulp.LpConstraintEQ
    limit = np.where(has_upper, matrix.row_upper, matrix.row_lower)

    live = np.flatnonzero(matrix.live)
    ranged = np.flatnonzero(has_lower & has_upper & ~is_equation)
    return PulpConstraints(
        row=np.append(live, ranged),
        sense=np.append(sense[live], np.full(len(ranged), pulp.LpConstraintGE)),
        limit=np.append(limit[live], matrix.row_lower[ranged]),
    )


def _add_variables(model: pulp.LpProblem, matrix: Matrix) -> list[pulp.LpVariable]:
    lowers = _none_if_infinite(matrix.lower)
    uppers = _none_if_infinite(matrix.upper)
    variables = []
    for column, is_integer in enumerate(matrix.integer.tolist()):
        category = pulp.LpInteger if is_integer else pulp.LpContinuous
        variables.append(model.add_variable(variable_name(column), lowers[column], uppers[column], category))
    return variables


def _none_if_infinite(bounds: Floats) -> list[float | None]:
    """PuLP refuses an infinite bound. Its word for "no bound" is None."""
    stated = bounds.astype(object)
    stated[np.isinf(bounds)] = None
    return stated.tolist()


def _add_constraints(model: pulp.LpProblem, matrix: Matrix, variables: list[pulp.LpVariable]) -> None:
    by_row = matrix.entries_by_row()
    starts = by_row.starts.tolist()
    entry_variables = [variables[column] for column in by_row.column.tolist()]
    entry_values = by_row.value.tolist()

    constraints = constraints_of(matrix)
    listed = zip(constraints.row.tolist(), constraints.sense.tolist(), constraints.limit.tolist())
    for index, (row, sense, limit) in enumerate(listed):
        entries = slice(starts[row], starts[row + 1])
        total = pulp.LpAffineExpression(zip(entry_variables[entries], entry_values[entries]))
        model.addConstraint(pulp.LpConstraint(total, sense, f"r{index}", limit))
