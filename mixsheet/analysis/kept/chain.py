"""The kept plan where products have routes, components, markets, buy-ins, set-ups or batches.

Its sales are held to the new demand and orders. If the base's supply does not then fit, a solver finds the part of it
that does: no more is made by any route, or bought, unless the orders or the rules leave no other way.
"""

from dataclasses import replace

import numpy as np

from mixsheet.analysis.kept.chain_cutter import ChainCutter
from mixsheet.common.arrays import Floats, blank_as, sum_by
from mixsheet.common.tolerances import DUST
from mixsheet.network.account import Account
from mixsheet.network.audit import Quantities, audit, passes
from mixsheet.network.evaluate import evaluate
from mixsheet.network.network import Network
from mixsheet.network.plan import Plan
from mixsheet.problem import Horizon
from mixsheet.problem.choices import Unsold
from mixsheet.solvers.replanner import Replanner
from mixsheet.solvers.sourcing import Sales, supply_for


def kept_in_chain(network: Network, base: Plan, replanner: Replanner | None) -> Account | None:
    """As `kept_plan`."""
    horizon = network.horizon
    loses_unsold = horizon.base.settings.unsold_units == Unsold.LOST
    as_planned = _held_to_demand(horizon, base)
    assert as_planned.lost is not None
    wanted = _with_unsold_in_stock(network, as_planned)
    checks = audit(wanted)
    if passes(checks) and (loses_unsold or not as_planned.lost.any()):
        return wanted
    if replanner is None:
        # Nothing is optimised, so only the sales were ever given.
        is_balanced = not any(check.broken for check in checks if check.requirement == Quantities.BALANCED)
        if is_balanced or as_planned.chain is None:
            return wanted
        return evaluate(network, supply_for(horizon, Sales(as_planned.sold, as_planned.chain.by_market)))

    cutter = ChainCutter(evaluate(network, as_planned), replanner)
    plan = cutter.best_plan(loses_unsold)
    if plan is None:
        return None
    return _with_unsold_in_stock(network, plan)


def _held_to_demand(horizon: Horizon, base: Plan) -> Plan:
    """The base's supply, with the sales that the market now takes or orders. What finds no buyer is lost."""
    sold = base.sold
    chain = base.chain
    if chain is not None:
        lowest = horizon.by_period(lambda problem: problem.demand.market_lowest)
        highest = horizon.by_period(lambda problem: problem.demand.market_highest)
        moves = np.clip(chain.by_market, lowest, highest) - chain.by_market
        chain = chain._replace(by_market=chain.by_market + moves)
        sold = sold + [sum_by(horizon.base.markets.product, move, sold.shape[1]) for move in moves]
    lowest = horizon.by_period(lambda problem: problem.demand.lowest)
    sold = np.clip(sold, lowest, horizon.by_period(lambda problem: problem.demand.highest))
    unsold = np.where(base.sold - sold > DUST, base.sold - sold, 0.0)
    return replace(base, sold=sold, lost=unsold, chain=chain)


def _with_unsold_in_stock(network: Network, plan: Plan) -> Account:
    """Unsold units go into stock as far as there is room. The rest stay lost."""
    account = evaluate(network, plan)
    horizon = network.horizon
    if plan.lost is None or not plan.uses_stock or not plan.lost[:, horizon.stocked].any():
        return account
    lost = plan.lost.copy()
    stocked_so_far: Floats = np.zeros(len(horizon.stocked))
    for period in account.periods:
        room = np.where(horizon.stocked, blank_as(period.problem.products.max_stock, np.inf) - period.stock, 0.0)
        unsold = stocked_so_far + plan.lost[period.period]
        stocked_so_far = np.clip(room, 0.0, unsold)
        lost[period.period] = unsold - stocked_so_far
    return evaluate(network, replace(plan, lost=lost))
