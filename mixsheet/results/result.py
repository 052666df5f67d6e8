"""Everything that `solve` found."""

from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING, Any

from mixsheet.analysis.break_even import BreakEven
from mixsheet.analysis.conflicts.diagnosis import Diagnosis
from mixsheet.analysis.mixes import MixRun
from mixsheet.analysis.plans import EvaluatedPlan
from mixsheet.analysis.risk import Simulation
from mixsheet.analysis.scarce_factor import ScarceFactor
from mixsheet.analysis.sensitivity.figures import Sensitivity
from mixsheet.analysis.simplex.programme import Programme
from mixsheet.analysis.simplex.tableaus import Tableau
from mixsheet.analysis.status import Status
from mixsheet.i18n import use_language
from mixsheet.messages import Message
from mixsheet.network.totals import Totals
from mixsheet.problem import Horizon, Problem
from mixsheet.results import export

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Answer:
    """The outcome for one set of inputs: the base or a scenario."""

    horizon: Horizon
    status: Status
    gap: float | None = None
    plan: EvaluatedPlan | None = None  # under cvp_only, the current plan
    sensitivity: Sensitivity | None = None
    diagnosis: Diagnosis | None = None

    @property
    def is_optimised(self) -> bool:
        return self.status.is_optimised


@dataclass(frozen=True, eq=False)
class Scenario:
    name: str
    answer: Answer
    kept: EvaluatedPlan | None  # the base plan under this scenario


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """Public: status, gap, totals, break_even, products, resources, findings, messages and to_dict()."""

    problem: Problem
    answer: Answer
    language: str
    solver: str
    solved_at: datetime
    messages: tuple[Message, ...] = ()
    findings: tuple[str, ...] = ()
    current: EvaluatedPlan | None = None
    mixes: tuple[MixRun, ...] = ()
    most_profitable: EvaluatedPlan | None = None
    frontier: tuple[Totals, ...] = ()
    scarce_factor: ScarceFactor | None = None
    programme: Programme | None = None
    simplex: tuple[Tableau, ...] = ()
    scenarios: tuple[Scenario, ...] = ()
    simulation: Simulation | None = None

    def __repr__(self) -> str:
        return f"<Result {self.status}, profit {self.totals.profit if self.totals else None}>"

    @property
    def status(self) -> str:
        return self.answer.status.value

    @property
    def gap(self) -> float | None:
        return self.answer.gap

    @property
    def totals(self) -> Totals | None:
        return self.answer.plan.totals if self.answer.plan else None

    @property
    def break_even(self) -> BreakEven | None:
        return self.answer.plan.break_even if self.answer.plan else None

    @property
    def gain(self) -> float | None:
        """The best plan's profit less the current plan's."""
        if self.current is None or self.totals is None or not self.answer.is_optimised:
            return None
        return self.totals.profit - self.current.totals.profit

    @property
    def products(self) -> "pd.DataFrame":
        return export.frame(export.product_columns(self.answer))

    @property
    def resources(self) -> "pd.DataFrame":
        return export.frame(export.resource_columns(self.answer))

    def to_dict(self) -> dict[str, Any]:
        """What `mixsheet solve --json` prints."""
        with use_language(self.language):
            return export.to_dict(self)
