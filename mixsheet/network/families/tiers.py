"""Tiers: a product's sales, cut into steps of volume that each have a price and a margin."""

from itertools import pairwise

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints, blank_as
from mixsheet.network.activities import Activities, Activity
from mixsheet.network.builder import Builder
from mixsheet.network.constraints import Constraint
from mixsheet.network.network import Network
from mixsheet.problem import Problem
from mixsheet.problem.choices import Direction, Measure, Objective


def add_tiers(builder: Builder) -> None:
    """sold = the sum of its steps, and 0 ≤ step ≤ its width"""
    if not builder.problem.tiers:
        return
    steps = builder.problem.steps
    in_tier = builder.add_activities(
        Activity.SELL_IN_TIER,
        owner=steps.product,
        upper=steps.end - steps.start,
        revenue=steps.price,
        margin=steps.margin,
    )
    builder.add_total(Constraint.TIER_TOTAL, builder.activities(Activity.SELL), in_tier)
    _keep_steps_in_order(builder, in_tier)


def _keep_steps_in_order(builder: Builder, in_tier: Activities) -> None:
    """Puts a yes/no choice before each step that a solver would gain by skipping to.

    each step before it ≥ its width × reached
    each step from it on ≤ its width × reached
    """
    problem = builder.problem
    is_first = problem.steps.start == 0
    starts_a_run = is_first | ~_fills_in_order(problem)
    runs = np.split(np.arange(len(in_tier)), np.flatnonzero(starts_a_run)[1:])
    jumps = [(before, after) for before, after in pairwise(runs) if not is_first[after[0]]]
    if not jumps:
        return
    owners: Ints = np.array([in_tier.owner[after[0]] for _before, after in jumps])
    reached = builder.add_activities(Activity.REACH_TIER, owners, upper=1.0, whole=True)
    for choice, (before, after) in zip(reached.index.tolist(), jumps):
        builder.add_floors(in_tier.index[before], choice, in_tier.upper[before])
        builder.add_gates(in_tier.index[after], choice, in_tier.upper[after])


def _fills_in_order(problem: Problem) -> Flags:
    """For each step: would the solver fill the one before it first, unasked?"""
    steps = problem.steps
    rise_of = {
        Measure.CONTRIBUTION: np.diff(steps.margin, prepend=0.0),
        Measure.REVENUE: blank_as(np.diff(steps.price, prepend=0.0), 0.0),
    }
    in_order = rise_of[Measure.CONTRIBUTION] <= 0
    if problem.settings.objective == Objective.REVENUE:
        in_order &= rise_of[Measure.REVENUE] <= 0
    for rule in problem.rules:
        if rule.measure not in rise_of:
            continue
        # Skipping ahead must not be a way to satisfy a rule.
        shift = rise_of[rule.measure] * rule.weights.products[steps.product]
        if rule.direction != Direction.AT_LEAST:
            in_order &= shift >= 0
        if rule.direction != Direction.AT_MOST:
            in_order &= shift <= 0
    return in_order


def settle_tiers(network: Network, period: int, levels: Floats, sold: Floats) -> None:
    """Fills each product's steps in order, up to what it sells."""
    in_tier = network.activities(Activity.SELL_IN_TIER, period)
    if len(in_tier):
        steps = network.horizon.periods[period].steps
        levels[in_tier.index] = np.clip(sold[in_tier.owner], steps.start, steps.end) - steps.start
