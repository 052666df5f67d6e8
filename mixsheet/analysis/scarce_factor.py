"""The textbook's limiting-factor analysis: rank by contribution per unit of a scarce resource, and fill in order."""

import math
from typing import NamedTuple

import numpy as np

from mixsheet.analysis.mixes import MixRun, alone, run_mix
from mixsheet.analysis.plans import EvaluatedPlan
from mixsheet.common.arrays import Floats, Ints, blank_as
from mixsheet.common.tolerances import ROUNDING
from mixsheet.network.evaluate import evaluate
from mixsheet.network.network import Network
from mixsheet.network.plan import round_down, without_stock
from mixsheet.problem import Problem

MAX_RESOURCES = 5
MAX_ALONE = 20  # products that are also run alone


class ScarceFactor(NamedTuple):
    """The hand method's ranking, and what following it would earn."""

    resources: tuple[int, ...]  # the tightest first
    per_unit: Floats  # contribution per unit of each, by product; NaN where it takes none
    order: Ints
    alone: tuple[MixRun, ...]
    by_hand: EvaluatedPlan


def scarce_factor(network: Network, bottlenecks: list[int]) -> ScarceFactor | None:
    """None where the method does not apply: it needs one period, several plain products and a capacity that binds."""
    problem = network.horizon.base
    products = problem.products
    scarce = [resource for resource in bottlenecks if 0 < problem.resources.upper[resource] < np.inf]
    if not scarce or network.horizon.has_periods or len(products) < 2 or not problem.is_all_plain:
        return None
    scarce = _tightest_first(problem, scarce)[:MAX_RESOURCES]
    usage = np.array([problem.usage_of(resource) for resource in scarce])
    per_unit = problem.standard.margin / np.where(usage > 0, usage, np.nan)

    # A product that takes none of the tightest resource comes first if it earns anything, and otherwise last.
    score = blank_as(per_unit[0], np.where(problem.standard.margin > 0, np.inf, -np.inf))
    order = np.lexsort((-problem.standard.margin, -score))
    shown = order
    if len(products) > MAX_ALONE:
        shown = order[usage[0, order] > 0][:MAX_ALONE]
    runs = tuple(run_mix(network, alone(problem, product)) for product in shown.tolist())
    by_hand = evaluate(network, without_stock(np.array([_fill_in_order(problem, order)])))
    return ScarceFactor(tuple(scarce), per_unit, order, runs, EvaluatedPlan(by_hand))


def _tightest_first(problem: Problem, resources: list[int]) -> list[int]:
    """The tightest is the one that full demand overloads most. Where demand is open, the order stays."""
    products = problem.products
    full_demand = np.where(problem.standard.margin > 0, products.max_sales, products.min_sales)
    overload = problem.used(full_demand)[resources] / problem.resources.upper[resources]
    if np.isnan(overload).any():
        return resources
    tightest = resources[int(overload.argmax())]
    return [tightest, *(resource for resource in resources if resource != tightest)]


def _fill_in_order(problem: Problem, order: Ints) -> Floats:
    """Orders first, then each product in turn for as long as its market and every capacity last."""
    products = problem.products
    made = np.where(products.min_sales > 0, np.maximum(products.min_sales, products.min_lot), 0.0)
    made = np.where(products.whole, np.ceil(made - ROUNDING), made)
    # Lists, since the loop takes one number at a time.
    capacity_left = (problem.resources.upper - problem.used(made)).tolist()
    demand_left = (round_down(blank_as(products.max_sales, np.inf), products.whole) - made).tolist()
    usage = problem.usage
    by_product = np.argsort(usage.owner, kind="stable")
    first_entry = np.searchsorted(usage.owner[by_product], np.arange(len(products) + 1)).tolist()
    entries = list(zip(usage.resource[by_product].tolist(), usage.amount[by_product].tolist()))

    for product in order[problem.standard.margin[order] > 0].tolist():
        takes = entries[first_entry[product] : first_entry[product + 1]]
        capacity_allows = [capacity_left[resource] / amount for resource, amount in takes if amount > 0]
        more = min([demand_left[product], *capacity_allows])
        if more <= ROUNDING or not math.isfinite(more):
            continue
        if products.whole[product]:
            more = math.floor(more + ROUNDING)
        if made[product] + more >= products.min_lot[product]:
            made[product] += more
            for resource, amount in takes:
                capacity_left[resource] -= amount * more
    return made
