"""What the solver can tell about a plan, or about the lack of one. In the arrays NaN is unknown and inf is open."""

from dataclasses import dataclass

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.messages import Cell
from mixsheet.problem.schema import Column


@dataclass(frozen=True, eq=False)
class ShadowPrices:
    """What limits are worth, by period and limit."""

    up: Floats  # gained per unit more
    down: Floats  # lost per unit less
    up_to: Floats  # the limit's value up to which `up` holds
    down_to: Floats
    limit: Floats

    @property
    def low(self) -> Floats:
        """Where `up` starts to hold: at the limit itself, if a unit less costs more than a unit more gains."""
        alike = np.isclose(self.up, self.down, rtol=1e-7, atol=1e-9)
        return np.where(np.isfinite(self.up), np.where(alike, self.down_to, self.limit), np.nan)

    @property
    def high(self) -> Floats:
        return np.where(np.isfinite(self.up), self.up_to, np.nan)

    def is_brief(self, period: int, index: int) -> bool:
        """Whether the worth of one more holds over too short a range to act on."""
        return bool(self.up_to[period, index] < 1.05 * self.limit[period, index])


@dataclass(frozen=True)
class Segment:
    """A straight piece of the line of profit against capacity."""

    start: float
    end: float
    at_start: float
    at_end: float
    other_limits: tuple[str, ...]

    @property
    def slope(self) -> float:
        return (self.at_end - self.at_start) / (self.end - self.start)


@dataclass(frozen=True)
class Curve:
    period: int
    resource: int
    stretches: tuple[Segment, ...]
    has_every_kink: bool
    next_limits: tuple[str, ...]
    tenth_more: float | None  # what 10% more capacity gains


@dataclass(frozen=True, eq=False)
class Sensitivity:
    estimated: bool  # choices were held and whole units relaxed
    resources: ShadowPrices
    rules: ShadowPrices
    sales: ShadowPrices  # of the Min or Max sales at which a product stands
    reduced_cost: Floats
    margin_low: Floats
    margin_high: Floats
    price_low: Floats
    price_high: Floats
    entry_margin: Floats
    entry_price: Floats
    curves: tuple[Curve, ...]
    tied: tuple[str, ...]  # products that can change without changing the objective
    unchecked: int  # figures left blank because proving them would take too long

    def bottlenecks(self) -> list[tuple[int, int]]:
        """Period and resource of each capacity that holds the plan back, the most money first."""
        worths = self.resources
        rate = np.where(np.isfinite(worths.up), np.abs(worths.up), 0.0)
        loss = np.where(np.isfinite(worths.down), np.abs(worths.down), 0.0)
        stake = np.where(rate > 0, rate, loss * 1e-12) * np.maximum(np.nan_to_num(np.abs(worths.limit)), 1e-9)
        order = np.argsort(-stake, axis=None, kind="stable")[: np.count_nonzero(stake)]
        places = [divmod(int(index), stake.shape[1]) for index in order]
        if len(places) > 1 and 0 < (self.tenth_more(*places[0]) or 0) < (self.tenth_more(*places[1]) or 0):
            places[:2] = places[1], places[0]
        return places

    def tenth_more(self, period: int, resource: int) -> float | None:
        """What 10% more gains, where that says more than the worth of one unit does."""
        gains = (curve.tenth_more for curve in self.curves if (curve.period, curve.resource) == (period, resource))
        return next(gains, None) if self.resources.is_brief(period, resource) else None


@dataclass(frozen=True)
class Limit:
    name: str
    column: Column
    cell: Cell
    value: float
    period: str | None = None
    unit: str = ""

    @property
    def title(self) -> str:
        return f"{self.name} ({self.period})" if self.period else self.name


@dataclass(frozen=True)
class Repair:
    limit: Limit
    needed: float | None  # None where no value would do, and the limit must go


@dataclass(frozen=True)
class Diagnosis:
    """Why there is no plan."""

    conflict: tuple[Limit, ...] = ()
    is_smallest: bool = True
    shortfall: float | None = None  # where orders alone overrun the first limit: what they need of it
    repairs: tuple[Repair, ...] = ()
    unlimited: tuple[Limit, ...] = ()  # the Max sales that are missing
