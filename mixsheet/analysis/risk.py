"""What the trials of a simulation showed."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import DUST


@dataclass(frozen=True)
class Spread:
    """Profit over the trials: its mean, its 5th, 50th and 95th percentiles, and the share of trials with a loss."""

    mean: float
    p5: float
    p50: float
    p95: float
    loss_probability: float


class Swing(NamedTuple):
    """Mean profit in the fifth of trials that drew an input highest, less that in the lowest fifth."""

    label: str
    kept: float  # NaN with fewer than five trials
    replanned: float


@dataclass(frozen=True, eq=False)
class Simulation:
    """The profit of each trial after the change in stock, if the base plan is kept and if the plan is made afresh."""

    asked: int  # trials; time may have allowed fewer
    seed: int
    replanned: Floats  # NaN where there was no plan
    kept: Floats  # likewise
    infeasible_trials: int
    in_mix: Floats  # by product, the share of plans that sell it
    swings: tuple[Swing, ...]
    allows_fractions: bool  # whole units were relaxed

    @property
    def trials(self) -> int:
        """How many were run."""
        return len(self.kept)

    @property
    def replanned_spread(self) -> Spread | None:
        """None if no trial had a plan."""
        return _spread(self.replanned)

    @property
    def kept_spread(self) -> Spread | None:
        """Likewise."""
        return _spread(self.kept)


def _spread(profits: Floats) -> Spread | None:
    profits = profits[~np.isnan(profits)]
    if not len(profits):
        return None
    p5, p50, p95 = np.percentile(profits, [5, 50, 95]).tolist()
    return Spread(float(profits.mean()), p5, p50, p95, loss_probability=float((profits < -DUST).mean()))
