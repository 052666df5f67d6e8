"""The textbook's limiting-factor analysis: rank by contribution per unit of a scarce resource, and fill in order."""

from dataclasses import dataclass

import numpy as np

from mixsheet.analysis.mixes import EvaluatedPlan, MixRun, alone, appraise, round_down, run_mix
from mixsheet.common.arrays import Floats, Ints, blank_as
from mixsheet.network.evaluate import without_stock
from mixsheet.problem import Horizon, Problem

MAX_RESOURCES = 5
MAX_ALONE = 20


@dataclass(frozen=True, eq=False)
class ScarceFactor:
    resources: tuple[int, ...]  # the tightest first
    per_unit: Floats  # contribution per unit of each, by product; NaN where it takes none
    order: Ints
    alone: tuple[MixRun, ...]
    by_hand: EvaluatedPlan


def scarce_factor(horizon: Horizon, bottlenecks: list[int]) -> ScarceFactor | None:
    problem = horizon.base
    products, most = problem.products, problem.resources.upper
    binding = [resource for resource in bottlenecks if 0 < most[resource] < np.inf]
    if not binding or horizon.has_periods or len(products) < 2:
        return None
    # The tightest is the one that full demand overloads most; where demand is open, the costliest.
    overload = (
        problem.used(np.where(products.margin > 0, products.max_sales, products.min_sales))[binding] / most[binding]
    )
    if not np.isnan(overload).any():
        binding.insert(0, binding.pop(int(overload.argmax())))
    takes = np.array([problem.usage_of(resource) for resource in binding[:MAX_RESOURCES]])
    per_unit = products.margin / np.where(takes > 0, takes, np.nan)
    order = np.lexsort((-products.margin, -blank_as(per_unit[0], np.where(products.margin > 0, np.inf, -np.inf))))
    users = order[takes[0, order] > 0] if len(products) > MAX_ALONE else order
    runs = tuple(run_mix(horizon, alone(problem, int(product))) for product in users[:MAX_ALONE])
    by_hand = appraise(horizon, without_stock(_fill_in_order(problem, order)[None]))
    return ScarceFactor(tuple(binding[:MAX_RESOURCES]), per_unit, order, runs, by_hand)


def _fill_in_order(problem: Problem, order: Ints) -> Floats:
    """Orders first, then each product in turn for as long as its market and every capacity last."""
    products, usage = problem.products, problem.usage
    made = np.where(products.min_sales > 0, np.maximum(products.min_sales, products.min_lot), 0.0)
    made = np.where(products.whole, np.ceil(made - 1e-9), made)
    left = (problem.resources.upper - problem.used(made)).tolist()
    by_product = np.argsort(usage.product, kind="stable")
    starts = np.searchsorted(usage.product[by_product], np.arange(len(products) + 1)).tolist()
    entries = list(zip(usage.resource[by_product].tolist(), usage.amount[by_product].tolist()))
    wanted = (round_down(problem, blank_as(products.max_sales, np.inf)) - made).tolist()
    for product in order[products.margin[order] > 0].tolist():
        own = entries[starts[product] : starts[product + 1]]
        more = min([wanted[product], *(left[resource] / amount for resource, amount in own if amount > 0)])
        if not 1e-9 < more < np.inf:
            continue
        more = np.floor(more + 1e-9) if products.whole[product] else more
        if made[product] + more >= products.min_lot[product]:
            made[product] += more
            for resource, amount in own:
                left[resource] -= amount * more
    return made
