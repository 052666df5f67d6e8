"""A Solver model, once its formulas have been followed: maximise the objective, subject to the constraints."""

import math
from dataclasses import dataclass, field

from mixsheet.inputs.cells import Objects
from mixsheet.inputs.solver_import.linear import Linear
from mixsheet.inputs.solver_import.references import Place
from mixsheet.problem.choices import Direction


@dataclass
class Decision:
    """A cell that Solver changes. A bound is None if no constraint sets it."""

    place: Place
    saved: float  # its quantity when the workbook was saved
    lower: float | None = None
    upper: float | None = None
    whole: bool = False
    bounds_from: list[Place] = field(default_factory=list)  # the constrained cells that set the bounds

    def add_bound(self, direction: Direction, limit: float, source: Place) -> None:
        """Narrow the bounds to this limit, unless they are narrower already. "Exactly" narrows both."""
        if direction != Direction.AT_MOST and (self.lower is None or limit > self.lower):
            self.lower = limit
        if direction != Direction.AT_LEAST and (self.upper is None or limit < self.upper):
            self.upper = limit
        self.bounds_from.append(source)

    def allows_bound(self, direction: Direction, limit: float) -> bool:
        """Whether this limit would leave the lower bound at or below the upper one."""
        lower = self.lower or 0
        upper = math.inf if self.upper is None else self.upper
        fits_as_lower = direction == Direction.AT_MOST or limit <= upper
        fits_as_upper = direction == Direction.AT_LEAST or limit >= lower
        return fits_as_lower and fits_as_upper


@dataclass(frozen=True)
class ImportedConstraint:
    """The sum of coefficient × decision is at most, at least or exactly `limit`."""

    place: Place  # the cell on its left side
    across: bool  # one of a row of constraints
    terms: dict[int, float]  # the coefficients, by the index of their decision
    direction: Direction
    limit: float


@dataclass
class ImportedModel:
    """A decision is known by its index in `decisions`."""

    decision_areas: list[Objects]  # the places of the decisions, in the ranges that Solver was given
    decisions: list[Decision]
    objective_place: Place
    objective: Linear
    behind_objective: set[Place]  # every cell that the objective's formula reads, at any remove
    constraints: list[ImportedConstraint] = field(default_factory=list)

    def margin(self, decision: int) -> float:
        """What one unit of a decision adds to the objective."""
        return self.objective.terms.get(decision, 0.0)
