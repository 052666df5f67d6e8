"""What becomes of a plan that is kept although the inputs have moved."""

import numpy as np

from mixsheet.analysis.mixes import round_down
from mixsheet.network.evaluate import Plan, tolerance
from mixsheet.problem import Horizon


def kept_plan(horizon: Horizon, plan: Plan) -> Plan:
    """Scaled down evenly where it no longer fits a capacity. What the market no longer takes is made and not sold."""
    made, sold = plan.made.copy(), plan.sold.copy()
    stock = horizon.periods[0].products.opening_stock * plan.uses_stock
    for index, problem in enumerate(horizon.periods):
        most, used = problem.resources.upper + problem.resources.max_extra, problem.used(made[index])
        if (used > most).any() and (over := (used > most + tolerance(most)) & (used > 0)).any():
            made[index] = round_down(problem, made[index] * max((most[over] / used[over]).min(), 0.0))
        at_hand = made[index] + stock * horizon.stocked
        can_sell = round_down(problem, np.fmin(at_hand, problem.products.max_sales))
        sold[index] = np.where(sold[index] <= can_sell + tolerance(can_sell) / 10, sold[index], can_sell)
        stock = (at_hand - sold[index]) * plan.uses_stock
    return Plan(made, sold, plan.carried, plan.uses_stock)
