"""The model that Solver keeps in a sheet's hidden names, with its formulas followed."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from mixsheet.i18n import _, exact
from mixsheet.inputs.cells import Objects
from mixsheet.inputs.solver_import.formulas import Place, Tracer, cannot_import
from mixsheet.inputs.solver_import.linear import Linear, UnsupportedFormula, linear
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem.choices import Direction

DIRECTIONS = {1: Direction.AT_MOST, 2: Direction.EXACTLY, 3: Direction.AT_LEAST}
WHOLE, BINARY = 4, 5


@dataclass
class Decision:
    place: Place
    saved: float
    least: float | None = None
    most: float | None = None
    whole: bool = False
    limits_from: list[Place] = field(default_factory=list)


@dataclass(frozen=True)
class Constraint:
    place: Place
    across: bool  # one of a row of constraints
    terms: dict[int, float]
    direction: Direction
    limit: float


@dataclass
class Model:
    areas: list[Objects]
    decisions: list[Decision]
    objective_place: Place
    objective: Linear
    behind_objective: set[Place]
    constraints: list[Constraint] = field(default_factory=list)


def solver_names(sheet: Any) -> dict[str, str]:
    own = {name.lower(): str(defined.attr_text).removeprefix("=") for name, defined in sheet.defined_names.items()}
    return {name.removeprefix("solver_"): text for name, text in own.items() if name.startswith("solver_")}


def read_model(tracer: Tracer, sheet: str, names: dict[str, str], log: Log) -> Model:
    try:
        model = _decisions_and_objective(tracer, sheet, names)
        for number in range(1, int(float(names.get("num", 0))) + 1):  # any beyond the count are leftovers
            _add_constraints(tracer, model, names, number, log)
    except UnsupportedFormula as reason:
        raise cannot_import(Cell(sheet), str(reason)) from None
    for decision in model.decisions:
        decision.whole = (decision.whole or names.get("int") == "1") and names.get("rlx") != "1"
        is_free = decision.least is None and names.get("neg", "1") not in ("1", "TRUE")
        if is_free or min(decision.least or 0, decision.most or 0) < 0:
            raise cannot_import(
                decision.place.cell,
                _("this decision cell may be negative, and a quantity cannot; give it a lower limit of 0"),
            )
    return model


def _decisions_and_objective(tracer: Tracer, sheet: str, names: dict[str, str]) -> Model:
    if not names.get("opt"):
        raise UnsupportedFormula(_("it has no objective cell; complete the model in Solver and save it"))
    goal = tracer.areas(names["opt"], sheet)[0][0, 0]
    if not names.get("adj"):
        raise cannot_import(goal.cell, _("it has no decision cells; complete the model in Solver and save it"))
    if names.get("typ", "1") != "1":
        reason = _("it minimises this cell") if names["typ"] == "2" else _("it aims this cell at a set value")
        raise cannot_import(goal.cell, _("{}, and mixsheet finds the most profit", reason))
    areas = tracer.areas(names["adj"], sheet)
    places = list(dict.fromkeys(place for area in areas for place in area.ravel()))
    tracer.decisions = {place: index for index, place in enumerate(places)}
    saved = [tracer.saved.get(place) for place in places]
    decisions = [
        Decision(place, float(value) if isinstance(value, int | float) else 0.0) for place, value in zip(places, saved)
    ]
    objective = _followed(tracer, goal)
    if not objective.terms:
        raise cannot_import(goal.cell, _("the objective does not depend on the decision cells"))
    model = Model(areas, decisions, goal, objective, tracer.visited)
    _check_saved(tracer, model, goal, objective)
    return model


def _followed(tracer: Tracer, place: Place) -> Linear:
    try:
        return linear(tracer.value(place))
    except UnsupportedFormula as reason:
        raise cannot_import(place.cell, str(reason)) from None


def _check_saved(tracer: Tracer, model: Model, place: Place, expression: Linear) -> None:
    """At the saved quantities, a followed formula must give the value that Excel saved."""
    saved, quantities = tracer.saved.get(place), [decision.saved for decision in model.decisions]
    if tracer.trust_saved and isinstance(saved, int | float):
        size = sum(abs(weight * quantities[decision]) for decision, weight in expression.terms.items())
        if abs(expression.at(quantities) - saved) > 1e-6 + 1e-9 * (size + abs(saved)):
            reason = _(
                "its formula gives {} where {} is saved; recalculate the workbook and save it",
                exact(expression.at(quantities)),
                exact(saved),
            )
            raise cannot_import(place.cell, reason)


def _add_constraints(tracer: Tracer, model: Model, names: dict[str, str], number: int, log: Log) -> None:
    sheet, (left, relation, right) = (
        model.objective_place.sheet,
        (names.get(f"{part}{number}") for part in ("lhs", "rel", "rhs")),
    )
    if not left or not relation or (int(relation) in DIRECTIONS and not right):
        raise UnsupportedFormula(_("constraint {} is incomplete; complete the model in Solver and save it", number))
    areas = tracer.areas(left, sheet)
    places = [place for area in areas for place in area.ravel()]
    if int(relation) not in DIRECTIONS:
        for place in places:
            if int(relation) not in (WHOLE, BINARY) or place not in tracer.decisions:
                raise cannot_import(
                    place.cell,
                    _("only decision cells can be whole or binary, and “all different” is beyond the template"),
                )
            decision = model.decisions[tracer.decisions[place]]
            decision.whole = True
            if int(relation) == BINARY:
                _bound(decision, Direction.AT_LEAST, 0.0, place)
                _bound(decision, Direction.AT_MOST, 1.0, place)
        return
    limits = tracer.evaluate((right or "").strip('"'), sheet).ravel()
    if len(limits) not in (1, len(places)):
        raise cannot_import(places[0].cell, _("its ranges differ in shape"))
    sides = [_followed(tracer, place) for place in places]
    # In a table of resources, one that a single product takes is still a resource.
    may_bound = all(len(side.terms) <= 1 for side in sides)
    for place, side, limit in zip(places, sides, np.resize(limits, len(places))):
        _check_saved(tracer, model, place, side)
        both = side - linear(limit)
        _add(
            model,
            Constraint(place, areas[0].shape[1] > 1, both.terms, DIRECTIONS[int(relation)], -both.constant + 0.0),
            may_bound,
            log,
        )


def _add(model: Model, constraint: Constraint, may_bound: bool, log: Log) -> None:
    terms, direction, limit = constraint.terms, constraint.direction, constraint.limit
    if not terms:
        if (limit < -1e-9 and direction != Direction.AT_LEAST) or (limit > 1e-9 and direction != Direction.AT_MOST):
            raise cannot_import(
                constraint.place.cell, _("this constraint is broken, and no decision cell can change that")
            )
        log.note(
            Code.CONSTANT_CONSTRAINT,
            constraint.place.cell,
            _("No decision cell can change this constraint, so it was left out."),
        )
        return
    if may_bound and list(terms.values()) == [1.0]:
        decision = model.decisions[next(iter(terms))]
        # A negative floor frees a decision cell only when Solver sees it on the cell itself.
        is_own = constraint.place == decision.place or limit >= 0
        fits = (direction == Direction.AT_MOST or limit <= (np.inf if decision.most is None else decision.most)) and (
            direction == Direction.AT_LEAST or limit >= (decision.least or 0)
        )
        if is_own and (fits or limit < 0):
            _bound(decision, direction, limit, constraint.place)
            return
    model.constraints.append(constraint)


def _bound(decision: Decision, direction: Direction, limit: float, place: Place) -> None:
    if direction != Direction.AT_MOST:
        decision.least = limit if decision.least is None else max(decision.least, limit)
    if direction != Direction.AT_LEAST:
        decision.most = limit if decision.most is None else min(decision.most, limit)
    decision.limits_from.append(place)
