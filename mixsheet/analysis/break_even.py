"""Break-even: hold a mix constant, scale its volume, and find where profit first reaches a level."""

from dataclasses import dataclass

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


def break_even(horizon: Horizon, line: VolumeLine, totals: Totals | None) -> BreakEven:
    """The accounting, cash and target points of a line. `totals` are those at the volume that is run, if any is."""
    settings = horizon.base.settings
    accounting = line.scale_for(0.0)
    cash = line.scale_for(-non_cash_costs(horizon))
    if line.units <= 0 or (accounting is None and cash is None):
        return BreakEven()
    target = None
    if settings.target_profit is not None:
        target = line.scale_for(settings.target_profit / (1 - settings.tax_rate))

    sales = line.sales(accounting)
    margin_of_safety = None
    margin_of_safety_ratio = None
    if sales is not None and totals is not None and totals.revenue is not None:
        margin_of_safety = totals.revenue - sales
        if totals.revenue:
            margin_of_safety_ratio = margin_of_safety / totals.revenue
    operating_leverage = None
    if totals is not None and totals.profit > 0:
        operating_leverage = totals.contribution / totals.profit

    return BreakEven(
        sales=finite_or_none(sales),
        units=_units_at(line, accounting),
        cash_sales=finite_or_none(line.sales(cash)),
        cash_units=_units_at(line, cash),
        target_sales=finite_or_none(line.sales(target)),
        target_units=_units_at(line, target),
        margin_of_safety=finite_or_none(margin_of_safety),
        margin_of_safety_ratio=finite_or_none(margin_of_safety_ratio),
        operating_leverage=operating_leverage,
    )


def _units_at(line: VolumeLine, scale: float | None) -> float | None:
    if scale is None:
        return None
    return scale * line.units
