"""Sets a plan that chooses prices beside the best one at today's, and beside itself with other buyers."""

from dataclasses import replace

import numpy as np

from mixsheet.analysis.kept.keeper import kept_plan
from mixsheet.analysis.repricing.curves import CurveTracer
from mixsheet.analysis.repricing.figures import Earned, Missing, PriceGain, Repricing, Response, WhatIf
from mixsheet.analysis.repricing.fixed_prices import FixedPriceSolver, account_of
from mixsheet.analysis.repricing.price_list import PriceList, price_list_of
from mixsheet.analysis.repricing.responses import orders_lost, responses_to_try, with_response
from mixsheet.analysis.sensitivity.resolver import rounding_of
from mixsheet.common.tolerances import HALF_CENT
from mixsheet.network.account import Account
from mixsheet.problem import Horizon
from mixsheet.problem.changes import with_settings
from mixsheet.problem.choices import Objective
from mixsheet.problem.held_prices import at_todays_prices
from mixsheet.solvers.matrix import Outcome
from mixsheet.solvers.optimise import Optimum
from mixsheet.solvers.options import Options
from mixsheet.solvers.replanner import Replanner

ROUGH_DOUBT = 0.25  # the share by which a gain that is told with "about" may be off
KEPT_SECONDS = 2.0  # for each search that cuts the kept plan back


def appraise_prices(optimum: Optimum, options: Options) -> Repricing | None:
    """None unless there is a plan, and it chooses prices."""
    horizon = optimum.model.horizon
    account = optimum.account
    if account is None or not horizon.chooses_prices:
        return None
    prices = price_list_of(horizon, account)
    solver = FixedPriceSolver(optimum, options)

    today = _best_at_todays_prices(optimum, prices, solver)
    gain = None
    sold_today = np.full(len(prices), np.nan)
    if isinstance(today, Optimum):
        gain = _gain(optimum, today, could_choose_today=not prices.rules_out_today.any())
        sold_today = account_of(today).sold_by_outlet[prices.period, prices.outlet]
    what_ifs = tuple(_what_if(optimum, today, response, solver) for response in responses_to_try(prices))
    curves, lacks_curves = CurveTracer(horizon, account, prices, solver).trace()
    objective = horizon.base.settings.objective
    return Repricing(prices, objective, _earned(today), sold_today, gain, what_ifs, curves, lacks_curves)


def _best_at_todays_prices(optimum: Optimum, prices: PriceList, solver: FixedPriceSolver) -> Optimum | Missing:
    """A plan that changes no price is that plan itself. Solving again could only find another that ties with it."""
    if not prices.is_changed.any() and not prices.rules_out_today.any():
        return optimum
    return _if_telling(solver.solve(at_todays_prices(optimum.model.horizon)), optimum)


def _what_if(optimum: Optimum, today: Optimum | Missing, response: Response, solver: FixedPriceSolver) -> WhatIf:
    held = account_of(optimum).horizon
    horizon = with_response(optimum.model.horizon, held, response)
    found = solver.solve(horizon)
    misses_floor = found == Missing.NO_PLAN and horizon.base.settings.profit_floor is not None
    if misses_floor:
        found = solver.solve(_aiming_for_profit(horizon))
    found = _if_telling(found, today if isinstance(today, Optimum) else optimum)
    if isinstance(found, Missing):
        return WhatIf(response, found, None)

    kept = _kept_if_better(account_of(optimum), found)
    if kept is not None:
        found = replace(found, account=kept)
    objective = horizon.base.settings.objective
    earned = Earned(account_of(found).profit_after_stock_change, _reached(found, objective), _is_estimate(found))
    gain = None
    if isinstance(today, Optimum):
        gain = _gain(found, today)
    return WhatIf(response, earned, gain, misses_floor, orders_lost(held, horizon), kept is not None)


def _kept_if_better(plan: Account, afresh: Optimum) -> Account | None:
    """A fresh plan may leave no part of a batch or a lot unsold, and so can earn less than the kept plan, which may."""
    horizon = afresh.model.horizon
    is_stepped = horizon.column("has_batch_or_lot")
    if horizon.base.settings.objective != Objective.PROFIT or not is_stepped.any():
        return None
    replanner = Replanner(Options(time_limit=KEPT_SECONDS))
    kept = kept_plan(afresh.model.network, plan.plan, replanner)
    if kept is None or kept.profit <= account_of(afresh).profit + afresh.doubt + HALF_CENT:
        return None
    return kept


def _aiming_for_profit(horizon: Horizon) -> Horizon:
    """Where Minimum profit is out of reach, the most profitable plan comes nearest to it."""
    base, *periods = (with_settings(each, objective=Objective.PROFIT) for each in (horizon.base, *horizon.periods))
    return Horizon(base, tuple(periods), horizon.names)


def _if_telling(found: Optimum | Missing, other: Optimum) -> Optimum | Missing:
    """A plan that was cut short by the clock counts only if its gap is small beside its distance from the other."""
    if isinstance(found, Missing) or found.outcome == Outcome.OPTIMAL:
        return found
    distance = abs(account_of(found).objective - account_of(other).objective)
    if found.doubt > ROUGH_DOUBT * distance:
        return Missing.UNPROVEN
    return found


def _earned(found: Optimum | Missing) -> Earned | Missing:
    if isinstance(found, Missing):
        return found
    account = account_of(found)
    return Earned(account.profit_after_stock_change, account.objective, _is_estimate(found))


def _gain(found: Optimum, today: Optimum, could_choose_today: bool = False) -> PriceGain:
    """A shortfall that is only the gap counts as none. Any is, for a plan that was free to keep today's prices."""
    account = account_of(found)
    todays_account = account_of(today)
    objective = todays_account.horizon.base.settings.objective
    on_objective = _reached(found, objective) - todays_account.objective
    profit = account.profit_after_stock_change - todays_account.profit_after_stock_change

    if on_objective < 0 and (could_choose_today or -on_objective <= found.doubt):
        if objective == Objective.PROFIT:
            profit -= on_objective
        on_objective = 0.0
    rounding = HALF_CENT + rounding_of(account)
    return PriceGain(
        profit=_without_rounding(profit, rounding),
        on_objective=_without_rounding(on_objective, rounding),
        objective=objective,
        is_estimate=_is_estimate(found) or _is_estimate(today),
    )


def _reached(found: Optimum, objective: Objective) -> float:
    """The plan's profit, revenue or units, whatever it aimed for itself."""
    return account_of(found).totals[objective] or 0.0


def _is_estimate(found: Optimum) -> bool:
    return bool(found.doubt > HALF_CENT)


def _without_rounding(amount: float, rounding: float) -> float:
    if abs(amount) <= rounding:
        return 0.0
    return amount
