"""Reads the model that Solver keeps in a sheet's hidden names.

Each name starts with solver_, and goes on with one of these:

    opt    the objective cell
    typ    1 to maximise it, 2 to minimise it, 3 to reach a set value
    adj    the decision cells
    num    how many constraints there are; any with a higher number are leftovers
    lhs1   the left side of the first constraint, with its Relation in rel1 and its right side in rhs1
    neg    1 if a decision with no lower bound is at least 0
    rlx    1 if whole-number constraints are to be ignored
    int    1 if every decision is whole; only LibreOffice writes it
"""

from enum import IntEnum
from typing import Any

import numpy as np

from mixsheet.common.tolerances import DUST, ROUNDING
from mixsheet.i18n import _, exact
from mixsheet.inputs.cells import Objects
from mixsheet.inputs.solver_import.errors import cannot_import, refusing_at
from mixsheet.inputs.solver_import.linear import Linear, as_linear
from mixsheet.inputs.solver_import.model import Decision, ImportedConstraint, ImportedModel
from mixsheet.inputs.solver_import.references import FormulaText, Place
from mixsheet.inputs.solver_import.tracer import FormulaTracer
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem.choices import Direction

# The text of each of Solver's names, by the name without its solver_.
SolverNames = dict[str, str]

_MAXIMISE = "1"
_MINIMISE = "2"
_YES = "1"


class Relation(IntEnum):
    """The kinds of constraint that can be imported. Solver also has 6, for "all different"."""

    AT_MOST = 1
    EXACTLY = 2
    AT_LEAST = 3
    WHOLE = 4
    BINARY = 5


_DIRECTIONS: dict[int, Direction] = {
    Relation.AT_MOST: Direction.AT_MOST,
    Relation.EXACTLY: Direction.EXACTLY,
    Relation.AT_LEAST: Direction.AT_LEAST,
}


def solver_names(sheet: Any) -> SolverNames:
    """Solver's names on an openpyxl sheet, such as {"opt": "Plan!$B$9", "typ": "1"}."""
    names = {}
    for name, definition in sheet.defined_names.items():
        if name.lower().startswith("solver_"):
            key = name.lower().removeprefix("solver_")
            names[key] = str(definition.attr_text).removeprefix("=")
    return names


def read_model(tracer: FormulaTracer, sheet: str, names: SolverNames, log: Log) -> ImportedModel:
    """The model on a sheet. One that is not a linear product mix raises an InputError."""
    with refusing_at(Cell(sheet)):
        model = _model_without_constraints(tracer, sheet, names)
        constraint_count = int(float(names.get("num", 0)))
        for number in range(1, constraint_count + 1):
            _read_constraint(tracer, model, names, number, log)
    _apply_options(model, names)
    return model


def _model_without_constraints(tracer: FormulaTracer, sheet: str, names: SolverNames) -> ImportedModel:
    if not names.get("opt"):
        raise cannot_import(Cell(sheet), _("it has no objective cell; complete the model in Solver and save it"))
    objective_area = tracer.references.areas(names["opt"], sheet)[0]
    objective_place = objective_area[0, 0]
    if not names.get("adj"):
        reason = _("it has no decision cells; complete the model in Solver and save it")
        raise cannot_import(objective_place.cell, reason)
    _require_maximum(names, objective_place)

    areas = tracer.references.areas(names["adj"], sheet)
    places = list(dict.fromkeys(_places_in(areas)))  # areas may overlap
    tracer.decisions = {place: index for index, place in enumerate(places)}
    decisions = [Decision(place, _saved_quantity(tracer, place)) for place in places]

    objective = _expression_in(tracer, objective_place)
    if not objective.terms:
        raise cannot_import(objective_place.cell, _("the objective does not depend on the decision cells"))
    model = ImportedModel(areas, decisions, objective_place, objective, behind_objective=tracer.visited)
    _check_against_saved(tracer, model, objective_place, objective)
    return model


def _require_maximum(names: SolverNames, objective_place: Place) -> None:
    sense = names.get("typ", _MAXIMISE)
    if sense == _MAXIMISE:
        return
    aim = _("it aims this cell at a set value")
    if sense == _MINIMISE:
        aim = _("it minimises this cell")
    raise cannot_import(objective_place.cell, _("{aim}, and mixsheet finds the most profit", aim=aim))


def _places_in(areas: list[Objects]) -> list[Place]:
    places: list[Place] = []
    for area in areas:
        places.extend(area.ravel())
    return places


def _saved_quantity(tracer: FormulaTracer, place: Place) -> float:
    saved = tracer.saved.get(place)
    if isinstance(saved, int | float):
        return float(saved)
    return 0.0


def _expression_in(tracer: FormulaTracer, place: Place) -> Linear:
    with refusing_at(place.cell):
        return as_linear(tracer.value(place))


def _check_against_saved(tracer: FormulaTracer, model: ImportedModel, place: Place, expression: Linear) -> None:
    """At the saved quantities, a followed formula must give the value that Excel saved."""
    saved = tracer.saved.get(place)
    if not (tracer.trust_saved and isinstance(saved, int | float)):
        return
    quantities = [decision.saved for decision in model.decisions]
    calculated = expression.value_at(quantities)
    # Rounding grows with the size of the terms, even where they cancel.
    size = sum(abs(coefficient * quantities[decision]) for decision, coefficient in expression.terms.items())
    if abs(calculated - saved) > DUST + ROUNDING * (size + abs(saved)):
        reason = _(
            "its formula gives {calculated} where {saved} is saved; recalculate the workbook and save it",
            calculated=exact(calculated),
            saved=exact(saved),
        )
        raise cannot_import(place.cell, reason)


def _read_constraint(tracer: FormulaTracer, model: ImportedModel, names: SolverNames, number: int, log: Log) -> None:
    """Add one line of Solver's list of constraints to the model. It holds for each cell of its left side."""
    sheet = model.objective_place.sheet
    left = names.get(f"lhs{number}", "")
    relation = names.get(f"rel{number}", "")
    right = names.get(f"rhs{number}", "")
    if not left or not relation or (int(relation) in _DIRECTIONS and not right):
        reason = _("constraint {number} is incomplete; complete the model in Solver and save it", number=number)
        raise cannot_import(Cell(sheet), reason)

    areas = tracer.references.areas(left, sheet)
    direction = _DIRECTIONS.get(int(relation))
    if direction is None:
        for place in _places_in(areas):
            _make_whole(tracer, model, place, int(relation))
    else:
        limits = tracer.evaluate(FormulaText(right.strip('"'), sheet)).ravel()
        _add_limits(tracer, model, areas, direction, limits, log)


def _make_whole(tracer: FormulaTracer, model: ImportedModel, place: Place, relation: int) -> None:
    if relation not in (Relation.WHOLE, Relation.BINARY) or place not in tracer.decisions:
        reason = _("only decision cells can be whole or binary, and “all different” is beyond the template")
        raise cannot_import(place.cell, reason)
    decision = model.decisions[tracer.decisions[place]]
    decision.whole = True
    if relation == Relation.BINARY:
        decision.add_bound(Direction.AT_LEAST, 0.0, place)
        decision.add_bound(Direction.AT_MOST, 1.0, place)


def _add_limits(
    tracer: FormulaTracer, model: ImportedModel, areas: list[Objects], direction: Direction, limits: Objects, log: Log
) -> None:
    """Limit each cell of the areas. There is a limit for each cell, or one for them all."""
    places = _places_in(areas)
    if len(limits) not in (1, len(places)):
        raise cannot_import(places[0].cell, _("its ranges differ in shape"))
    limits = np.resize(limits, len(places))
    left_sides = [_expression_in(tracer, place) for place in places]
    # In a table of resources, one that a single product takes is still a resource.
    may_be_bounds = all(len(side.terms) <= 1 for side in left_sides)

    for place, left_side, right_side in zip(places, left_sides, limits):
        _check_against_saved(tracer, model, place, left_side)
        # The right side may hold decisions too. They all move to the left, and the constants to the right.
        difference = left_side - as_linear(right_side)
        limit = 0.0 - difference.constant  # a plain minus sign would turn 0 into -0
        across = areas[0].shape[1] > 1
        constraint = ImportedConstraint(place, across, difference.terms, direction, limit)
        if not constraint.terms:
            _leave_out_constant(constraint, log)
        elif may_be_bounds and _is_bound(model, constraint):
            _only_decision(model, constraint).add_bound(direction, limit, place)
        else:
            model.constraints.append(constraint)


def _leave_out_constant(constraint: ImportedConstraint, log: Log) -> None:
    """A constraint without decisions compares 0 with its limit, so it holds for every plan or for none."""
    is_over = constraint.direction != Direction.AT_LEAST and constraint.limit < -ROUNDING
    is_under = constraint.direction != Direction.AT_MOST and constraint.limit > ROUNDING
    cell = constraint.place.cell
    if is_over or is_under:
        raise cannot_import(cell, _("this constraint is broken, and no decision cell can change that"))
    log.note(Code.CONSTANT_CONSTRAINT, cell, _("No decision cell can change this constraint, so it was left out."))


def _only_decision(model: ImportedModel, constraint: ImportedConstraint) -> Decision:
    (index,) = constraint.terms
    return model.decisions[index]


def _is_bound(model: ImportedModel, constraint: ImportedConstraint) -> bool:
    """Whether a constraint limits one decision alone, and can become its Min sales or its Max sales."""
    coefficients = list(constraint.terms.values())
    if coefficients != [1.0]:
        return False
    decision = _only_decision(model, constraint)
    if constraint.limit < 0:
        # A negative floor frees a decision cell only when Solver sees it on the cell itself.
        return constraint.place == decision.place
    # The template refuses bounds that cross. As a resource, the same limit makes the model infeasible, as it was.
    return decision.allows_bound(constraint.direction, constraint.limit)


def _apply_options(model: ImportedModel, names: SolverNames) -> None:
    """Apply the options that hold for every decision, and refuse a decision that they leave free to be negative."""
    are_all_whole = names.get("int") == _YES
    is_wholeness_ignored = names.get("rlx") == _YES
    assumes_non_negative = names.get("neg", _YES) in (_YES, "TRUE")
    for decision in model.decisions:
        decision.whole = (decision.whole or are_all_whole) and not is_wholeness_ignored
        is_free = decision.lower is None and not assumes_non_negative
        has_negative_bound = min(decision.lower or 0, decision.upper or 0) < 0
        if is_free or has_negative_bound:
            reason = _("this decision cell may be negative, and a quantity cannot; give it a lower limit of 0")
            raise cannot_import(decision.place.cell, reason)
