"""Break-even: hold a mix constant, scale its volume, and find where profit first reaches a level."""

from dataclasses import dataclass, replace

from mixsheet.analysis.volume import VolumeLine
from mixsheet.network.totals import Figures, Totals, finite_or_none
from mixsheet.problem import Horizon


@dataclass(frozen=True)
class BreakEven(Figures):
    """`break_even` of the JSON. A point that the mix never reaches is None."""

    sales: float | None = None
    units: float | None = None
    cash_sales: float | None = None
    cash_units: float | None = None
    target_sales: float | None = None
    target_units: float | None = None
    margin_of_safety: float | None = None
    margin_of_safety_ratio: float | None = None
    operating_leverage: float | None = None


def non_cash_costs(horizon: Horizon) -> float:
    """The Non-cash costs of all periods together."""
    return sum(period.settings.non_cash_costs for period in horizon.periods)


def break_even(horizon: Horizon, line: VolumeLine) -> BreakEven:
    """The accounting, cash and target points of a line."""
    settings = horizon.base.settings
    accounting = line.scale_for(0.0)
    cash = line.scale_for(-non_cash_costs(horizon))
    if line.units <= 0 or (accounting is None and cash is None):
        return BreakEven()
    target = None
    if settings.target_profit is not None:
        target = line.scale_for(settings.target_profit / (1 - settings.tax_rate))

    return BreakEven(
        sales=finite_or_none(line.sales(accounting)),
        units=_units_at(line, accounting),
        cash_sales=finite_or_none(line.sales(cash)),
        cash_units=_units_at(line, cash),
        target_sales=finite_or_none(line.sales(target)),
        target_units=_units_at(line, target),
    )


def with_safety(points: BreakEven, line: VolumeLine, totals: Totals) -> BreakEven:
    """These points, with how safe a plan is. The line must be the plan's own, so that scale 1 is the plan."""
    profit = totals.profit_after_stock_change
    if line.units <= 0:
        return points
    if profit > 0:
        points = replace(points, operating_leverage=line.earnings.slope_below(1.0) / profit)
    sales = line.sales(turning_point(line, profit))
    if sales is None or totals.revenue is None:
        return points
    margin_of_safety = totals.revenue - sales
    if profit < 0:
        margin_of_safety = min(margin_of_safety, 0.0)
    points = replace(points, margin_of_safety=finite_or_none(margin_of_safety))
    if not totals.revenue:
        return points
    return replace(points, margin_of_safety_ratio=finite_or_none(margin_of_safety / totals.revenue))


def turning_point(line: VolumeLine, profit: float) -> float | None:
    """The scale at which a plan with this profit would start to lose going down; or, in a loss, stop going up.

    Blocks of capacity and tiers can make a line cross zero several times, so this need not be the lowest crossing.
    """
    if profit >= 0:
        return line.first_loss_below(1.0)
    return line.scale_for(0.0, start=1.0)


def _units_at(line: VolumeLine, scale: float | None) -> float | None:
    if scale is None:
        return None
    return scale * line.units
