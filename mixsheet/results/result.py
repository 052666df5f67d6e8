"""Everything that `solve` found."""

from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING, Any

import numpy as np

from mixsheet.analysis.break_even import BreakEven
from mixsheet.analysis.explanation import Diagnosis, Sensitivity
from mixsheet.analysis.mixes import EvaluatedPlan, MixRun
from mixsheet.analysis.scarce_factor import ScarceFactor
from mixsheet.analysis.simplex import Programme, Tableau
from mixsheet.common.arrays import Floats
from mixsheet.messages import Message
from mixsheet.network.evaluate import Totals
from mixsheet.problem import Horizon, Problem
from mixsheet.results import export

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Answer:
    """The outcome for one set of inputs: the base or a scenario."""

    horizon: Horizon
    status: str
    gap: float | None = None
    plan: EvaluatedPlan | None = None  # under cvp_only, the current plan
    sensitivity: Sensitivity | None = None
    diagnosis: Diagnosis | None = None

    @property
    def is_optimised(self) -> bool:
        return self.status in ("optimal", "feasible")


@dataclass(frozen=True, eq=False)
class Scenario:
    name: str
    answer: Answer
    kept: EvaluatedPlan | None  # the base plan under this scenario


@dataclass(frozen=True)
class Spread:
    mean: float
    p5: float
    p50: float
    p95: float
    loss_probability: float


def _spread(profits: Floats) -> Spread | None:
    profits = profits[~np.isnan(profits)]
    if not len(profits):
        return None
    p5, p50, p95 = np.percentile(profits, [5, 50, 95]).tolist()
    return Spread(float(profits.mean()), p5, p50, p95, float((profits < -1e-6).mean()))


@dataclass(frozen=True, eq=False)
class Simulation:
    asked: int
    seed: int
    replanned: Floats  # profit by trial; NaN where there was no plan
    kept: Floats
    infeasible_trials: int
    in_mix: Floats  # by product, the share of plans that sell it
    swings: tuple[tuple[str, float, float], ...]  # by input: profit's swing if kept, and if replanned

    @property
    def trials(self) -> int:
        return len(self.kept)

    @property
    def replanned_spread(self) -> Spread | None:
        return _spread(self.replanned)

    @property
    def kept_spread(self) -> Spread | None:
        return _spread(self.kept)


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
        return self.answer.status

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
        return export.to_dict(self)
