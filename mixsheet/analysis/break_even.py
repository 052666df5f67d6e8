"""Break-even: hold a mix constant, scale its volume, and find where profit first reaches a level."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mixsheet.common.arrays import Floats, blank_as
from mixsheet.network.evaluate import Account, Figures, Totals, extra_cost, extra_needed, known
from mixsheet.problem import Horizon, Problem

MAX_BLOCK_ROUNDS = 20_000


@dataclass(frozen=True)
class BreakEven(Figures):
    sales: float | None = None
    units: float | None = None
    cash_sales: float | None = None
    cash_units: float | None = None
    target_sales: float | None = None
    target_units: float | None = None
    margin_of_safety: float | None = None
    margin_of_safety_ratio: float | None = None
    operating_leverage: float | None = None


@dataclass(frozen=True, eq=False)
class BentLine:
    """A line from the origin whose slope changes at given scales."""

    kinks: Floats  # ascending, from 0
    slopes: Floats  # from each kink on

    @cached_property
    def levels(self) -> Floats:
        return np.concatenate([[0.0], np.cumsum(np.diff(self.kinks) * self.slopes[:-1])])

    def at(self, scale: float) -> float:
        last = np.searchsorted(self.kinks, scale, side="right") - 1
        return float(self.levels[last] + (scale - self.kinks[last]) * self.slopes[last])

    def reaches(self, level: float, start: float = 0.0) -> float | None:
        """The lowest scale, from `start` on, at which the line rises to the level."""
        rising = self.slopes > 0
        kinks, ends = self.kinks[rising], np.append(self.kinks[1:], np.inf)[rising]
        scales = np.maximum(kinks + (level - self.levels[rising]) / self.slopes[rising], np.maximum(kinks, start))
        found = scales[scales <= ends * (1 + 1e-12)]
        return float(found[0]) if len(found) else None

    def bent(self, scales: Floats, bends: Floats) -> "BentLine":
        kinks = np.concatenate([self.kinks, scales])
        order = np.argsort(kinks, kind="stable")
        changes = np.concatenate([np.diff(self.slopes, prepend=0.0), bends])[order]
        slopes = np.cumsum(changes)
        return BentLine(kinks[order], np.where(np.abs(slopes) <= 1e-12 * np.abs(changes).max(), 0.0, slopes))


def straight(slope: float) -> BentLine:
    return BentLine(np.zeros(1), np.array([slope]))


def measure_line(problem: Problem, measure: str, sold: Floats, weights: Floats | None = None) -> BentLine:
    """Units, revenue or contribution as these sales are scaled, tiers honoured."""
    flat, stepped = problem.rates(measure)
    steps, weighted = problem.steps, sold if weights is None else sold * weights
    counted, live = weighted != 0, weighted[steps.product] != 0
    terms = flat[counted] * weighted[counted]
    slope = float(terms.sum())
    line = straight(0.0 if abs(slope) <= 1e-12 * np.abs(terms).sum() else slope)
    if not live.any():
        return line
    bends = np.where(steps.start == 0, stepped, np.diff(stepped, prepend=0.0)) * weighted[steps.product]
    return line.bent(steps.start[live] / sold[steps.product[live]], bends[live])


@dataclass(frozen=True, eq=False)
class VolumeLine:
    """Revenue and profit of one mix at any volume. Scale 1 is the quantities that it was drawn from."""

    units: float
    revenue: BentLine | None
    earnings: BentLine  # contribution less extra capacity bought by the unit
    fixed: float
    problem: Problem | None = None  # given where extra capacity comes in blocks
    used: Floats | None = None

    def block_cost(self, scale: float) -> float:
        if self.problem is None or self.used is None:
            return 0.0
        resources = self.problem.resources
        costs = extra_cost(resources, extra_needed(resources, self.used * scale))
        return float(costs[~np.isnan(resources.extra_block)].sum())

    def profit(self, scale: float) -> float:
        return self.earnings.at(scale) - self.block_cost(scale) - self.fixed

    def sales(self, scale: float | None) -> float | None:
        return None if scale is None or self.revenue is None else self.revenue.at(scale)

    def scale_for(self, profit: float) -> float | None:
        scale, blocks = 0.0, 0.0
        # Each round pays for the blocks that the last answer needs, so it passes no crossing.
        for _round in range(MAX_BLOCK_ROUNDS):
            found = self.earnings.reaches(self.fixed + profit + blocks, scale)
            if found is None or found > 1e15 or self.block_cost(found) <= blocks:
                return None if found is None or found > 1e15 else found
            scale, blocks = found, self.block_cost(found)
        return None

    def corners(self, end: float) -> list[float]:
        """The scales that draw the line from 0 to `end`."""
        kinks = {float(kink) for kink in self.earnings.kinks if kink < end}
        if self.problem is not None or len(kinks) > 40:
            kinks = set(np.linspace(0, end, 81).tolist())
        return sorted({0.0, end, *kinks})


def volume_line(account: Account) -> VolumeLine:
    totals = account.totals
    fixed = totals.contribution - totals.profit
    if account.horizon.has_periods:
        return _from_sums(totals, fixed)
    period = account.periods[0]
    problem, resources, used = period.problem, period.problem.resources, period.used
    restocking = float((problem.products.making_cost * (period.sold - period.made)).sum())
    buys = ~np.isnan(resources.extra_cost) & (used > 0) & np.isfinite(resources.upper)
    by_unit = buys & np.isnan(resources.extra_block)
    capped = by_unit & np.isfinite(resources.max_extra)
    rate = blank_as(resources.extra_cost, 0.0) * used
    starts = np.maximum(resources.upper[by_unit] / used[by_unit], 0.0)
    ends = np.maximum((resources.upper + resources.max_extra)[capped] / used[capped], 0.0)
    earnings = measure_line(problem, "contribution", period.sold).bent(
        np.concatenate([[0.0], starts, ends]), np.concatenate([[restocking], -rate[by_unit], rate[capped]])
    )
    revenue = None if totals.revenue is None else measure_line(problem, "revenue", period.sold)
    fixed = totals.fixed_costs + totals.product_fixed_costs + totals.launch_and_drop_costs + totals.holding_cost
    return VolumeLine(totals.units, revenue, earnings, fixed, problem if (buys & ~by_unit).any() else None, used)


def _from_sums(totals: Totals, fixed: float) -> VolumeLine:
    revenue = None if totals.revenue is None else straight(totals.revenue)
    return VolumeLine(totals.units, revenue, straight(totals.contribution), fixed)


def non_cash_costs(horizon: Horizon) -> float:
    return sum(period.settings.non_cash_costs for period in horizon.periods)


def break_even(horizon: Horizon, line: VolumeLine, totals: Totals | None) -> BreakEven:
    """`totals` are those at the volume that is run, if there is one."""
    settings = horizon.base.settings
    scale, cash, target = line.scale_for(0.0), line.scale_for(-non_cash_costs(horizon)), None
    if line.units <= 0 or (scale is None and cash is None):
        return BreakEven()
    if settings.target_profit is not None:
        target = line.scale_for(settings.target_profit / (1 - settings.tax_rate))
    sales, revenue = line.sales(scale), totals.revenue if totals else None
    safety = None if sales is None or revenue is None else revenue - sales
    units, cash_units, target_units = (None if at is None else at * line.units for at in (scale, cash, target))
    return BreakEven(
        sales=known(sales),
        units=units,
        cash_sales=known(line.sales(cash)),
        cash_units=cash_units,
        target_sales=known(line.sales(target)),
        target_units=target_units,
        margin_of_safety=known(safety),
        margin_of_safety_ratio=known(safety / revenue) if safety is not None and revenue else None,
        operating_leverage=totals.contribution / totals.profit if totals and totals.profit > 0 else None,
    )
