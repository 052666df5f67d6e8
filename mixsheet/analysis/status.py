"""How a solve ended."""

from enum import StrEnum

from mixsheet.solvers.matrix import Outcome


class Status(StrEnum):
    """`status` of the JSON."""

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"  # time ran out with a plan in hand
    CVP_ONLY = "cvp_only"  # nothing limits the products, so there is only break-even to work out
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    NO_PLAN = "no_plan"  # time ran out with none

    @classmethod
    def of(cls, outcome: Outcome) -> "Status":
        """The status that goes with a solver's outcome."""
        return cls[outcome.name]

    @property
    def is_optimised(self) -> bool:
        """Whether a solver found a plan."""
        return self in (Status.OPTIMAL, Status.FEASIBLE)

    @property
    def is_success(self) -> bool:
        """Whether the workbook got what it asked for: a plan, or break-even alone."""
        return self.is_optimised or self == Status.CVP_ONLY
