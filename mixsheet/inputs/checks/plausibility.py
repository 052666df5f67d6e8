"""Warnings about figures that are valid, but unlikely to be what was meant."""

import numpy as np

from mixsheet.common.arrays import Flags, Floats, blank_as, flags_at, sum_by
from mixsheet.i18n import _, amount, listed, number, percent
from mixsheet.inputs.checks.free_lunches import (
    Typed,
    is_never_worth_buying,
    route_takes_components,
    warn_of_free_lunches,
)
from mixsheet.inputs.checks.usual_ways import warn_of_usual_ways
from mixsheet.messages import Code, Log
from mixsheet.problem import Problem, Target

# Current sales that fit the capacities as badly as this suggest a slip in the units.
FAR_OVER = 3.0  # times one capacity, with its extra
NEXT_TO_NONE = 0.05  # of every capacity


def warn_of_implausible(problem: Problem, typed: Typed, log: Log) -> None:
    """Warn of current sales that do not fit the capacities, and of forgotten usage, costs and markets."""
    _warn_of_current_sales(problem, log)
    _warn_of_no_usage(problem, typed, log)
    warn_of_free_lunches(problem, typed, log)
    warn_of_usual_ways(problem, typed, log)


def _warn_of_current_sales(problem: Problem, log: Log) -> None:
    """Today's sales are being made, so they must roughly fit today's capacities."""
    resources = problem.resources
    capacity = resources.upper
    needed = problem.used(_surely_made_today(problem))
    is_comparable = np.isfinite(capacity) & (capacity > 0) & (needed > 0)
    comparable = np.flatnonzero(is_comparable)
    if not len(comparable):
        return
    advice = _("Check that sales, usage and capacity are in the same units, and for the same span of time.")

    limited_extra = np.where(np.isfinite(resources.max_extra), resources.max_extra, 0.0)
    is_far_over = needed >= FAR_OVER * (capacity + limited_extra)
    for index in np.flatnonzero(is_comparable & is_far_over).tolist():
        text = _(
            "Current sales would need {amount} of “{resource}”, which is {times} times its capacity.",
            amount=amount(needed[index], resources.units[index]),
            resource=resources.names[index],
            times=number(needed[index] / capacity[index], 1),
        )
        log.warning(Code.IMPLAUSIBLE, resources.places.cell("capacity", index), f"{text} {advice}")

    shares_used = needed[comparable] / capacity[comparable]
    # With other ways to supply them, today's sales may take more than they surely do.
    roles = problem.roles
    is_all_known = not (roles.has_routes | roles.is_given_off | (roles.ways_in > 1)).any()
    if is_all_known and shares_used.max() < NEXT_TO_NONE:
        fullest = int(comparable[shares_used.argmax()])
        text = _(
            "Current sales would use next to none of any capacity: at most {share}, of “{resource}”.",
            share=percent(shares_used.max()),
            resource=resources.names[fullest],
        )
        log.warning(Code.IMPLAUSIBLE, resources.places.cell("capacity", fullest), f"{text} {advice}")


def _surely_made_today(problem: Problem) -> Floats:
    """The Current sales of what can only be made, and the parts that go into them by any route."""
    roles = problem.roles
    lines = problem.components
    is_only_made = ~roles.is_bought & ~roles.is_given_off
    sold = blank_as(problem.demand.current, 0.0)
    amount = np.where(lines.is_shared, np.maximum(lines.amount, 0.0), 0.0)
    made = sold * is_only_made
    for _level in range(lines.depth):
        used = sum_by(lines.component, amount * made[lines.product], len(sold))
        made = (sold + used) * is_only_made
    return made


def _warn_of_no_usage(problem: Problem, typed: Typed, log: Log) -> None:
    """Where other products have usage, one without any was most likely forgotten. Components hold it back too."""
    products = problem.products
    routes = problem.routes
    roles = problem.roles
    has_usage = typed.usage | _set_by_periods(problem, Target.USAGE, len(products))
    route_has_usage = typed.route_usage | _set_by_periods(problem, Target.ROUTE_USAGE, len(routes))
    _warn_of_routes_without_usage(problem, has_usage, route_has_usage, log)
    has_usage |= flags_at(routes.product[route_has_usage], len(products))

    can_be_sold = roles.is_sold & (products.max_sales != 0) & has_usage.any()
    # A part with only a Variable cost may be one that is bought, unless other parts show their usage.
    is_like_other_parts = ~roles.is_sold & roles.is_component & has_usage[~roles.is_sold].any()
    has_limited_route = flags_at(routes.product[~np.isnan(routes.max_units)], len(products))
    has_other_warning = roles.is_given_off | is_never_worth_buying(problem, typed)
    is_held_back = has_usage | roles.has_components | has_limited_route
    forgotten = np.flatnonzero(roles.is_made & (can_be_sold | is_like_other_parts) & ~is_held_back & ~has_other_warning)
    if len(forgotten):
        text = _(
            "No usage is given for {products}, though it is for other products, so no resource holds it back. Fill in "
            "what it takes; type 0 if it takes nothing.",
            products=listed([f"“{products.names[index]}”" for index in forgotten]),
        )
        log.warning(Code.NO_USAGE, products.places.cell("name", int(forgotten[0])), text)


def _set_by_periods(problem: Problem, table: Target, owner_count: int) -> Flags:
    """The products, or the routes, to which some period gives usage."""
    is_set = np.zeros(owner_count, dtype=bool)
    for period in problem.periods:
        for edit in period.edits:
            if edit.change.table == table:
                is_set[edit.change.targets] = True
    return is_set


def _warn_of_routes_without_usage(problem: Problem, has_usage: Flags, route_has_usage: Flags, log: Log) -> None:
    """A blank on Routes keeps what Products says, so with no usage there either the route takes nothing."""
    routes = problem.routes
    others_have_usage = flags_at(routes.product[route_has_usage], len(has_usage))[routes.product]
    has_limit = ~np.isnan(routes.max_units) | route_takes_components(problem)
    forgotten = np.flatnonzero(others_have_usage & ~route_has_usage & ~has_usage[routes.product] & ~has_limit)
    if len(forgotten):
        text = _(
            "No usage is given for {routes}, though it is for other routes, so no resource holds it back. Fill in what "
            "it takes; type 0 if it takes nothing.",
            routes=listed([f"“{routes.names[index]}”" for index in forgotten]),
        )
        log.warning(Code.NO_USAGE, routes.places.cell("route", int(forgotten[0])), text)
