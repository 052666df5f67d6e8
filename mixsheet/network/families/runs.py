"""What is owed once in each period in which a product or a route is run: set-ups, and a Route fixed cost."""

import numpy as np

from mixsheet.common.arrays import Flags, Floats, flags_at
from mixsheet.network.activities import Activities, Activity, StatementLine
from mixsheet.network.builder import Builder
from mixsheet.network.constraints import Constraint
from mixsheet.problem import Problem, Usage
from mixsheet.problem.choices import Measure


def add_runs(builder: Builder) -> None:
    """made ≤ big-M × run. A run takes its set-ups from the capacities, and pays their Usage cost."""
    problem = builder.problem
    if len(problem.set_ups):
        make = builder.activities(Activity.MAKE)
        has_set_up = flags_at(problem.set_ups.owner, len(make))
        _add_choices(builder, Activity.SET_UP, make, has_set_up, problem.set_ups, np.zeros(len(make)))
    if len(problem.routes):
        by_route = builder.activities(Activity.MAKE_BY_ROUTE)
        fixed_cost = problem.routes.fixed_cost
        _add_choices(builder, Activity.RUN_ROUTE, by_route, _is_a_choice(problem), problem.route_set_ups, fixed_cost)


def _is_a_choice(problem: Problem) -> Flags:
    """The routes on whose being run a cost, a set-up or a rule hangs."""
    is_a_choice = (problem.routes.fixed_cost > 0) | flags_at(problem.route_set_ups.owner, len(problem.routes))
    for rule in problem.rules:
        if rule.measure == Measure.PRODUCTS:
            is_a_choice |= rule.members.routes
    return is_a_choice


def _add_choices(
    builder: Builder, kind: Activity, making: Activities, is_a_choice: Flags, set_ups: Usage, fixed_cost: Floats
) -> None:
    """`making` is that of every product or of every route, and the other arguments are in step with it."""
    rows = np.flatnonzero(is_a_choice)
    if not len(rows):
        return
    resources = builder.problem.resources
    cost = fixed_cost + set_ups.cost(resources.usage_cost, len(making))
    run = builder.add_activities(
        kind,
        owner=making.owner[rows],
        row=rows,
        upper=1.0,
        whole=True,
        margin=-cost[rows],
        line=StatementLine.PRODUCT_FIXED_COSTS,
    )
    builder.add_gates(making.index[rows], run.index)
    choice_of = np.zeros(len(making), dtype=np.intp)
    choice_of[rows] = run.index
    capacity = builder.constraints(Constraint.CAPACITY)
    builder.add_flows(capacity.index[set_ups.resource], choice_of[set_ups.owner], set_ups.amount)

    # A set-up that makes nothing must not be a way to use the amount that is required of a resource.
    tempted = np.unique(set_ups.owner[np.isfinite(resources.lower[set_ups.resource])])
    # The reader refuses such a set-up for a product that comes in any amount.
    builder.add_floors(making.index[tempted], choice_of[tempted], builder.problem.products.step[making.owner[tempted]])
