"""Warnings for a way to make or buy something that is most likely cheaper than the user meant."""

from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags, flags_at
from mixsheet.i18n import _
from mixsheet.inputs.checks.flaw import flagged
from mixsheet.inputs.checks.margins import has_built_up_cost
from mixsheet.messages import Code, Log
from mixsheet.problem import Problem


class Typed(NamedTuple):
    """Where a figure was typed, if only a 0. A Problem does not tell that from a blank."""

    cost: Flags  # by product
    usage: Flags  # by product
    route_usage: Flags  # by route


def warn_of_free_lunches(problem: Problem, typed: Typed, log: Log) -> None:
    """Everything of the kind."""
    if not problem.has_chain:
        return
    _warn_of_by_products_from_nothing(problem, log)
    _warn_of_free_making(problem, typed, log)
    _warn_of_free_routes(problem, typed, log)
    _warn_of_cost_beside_buy_in(problem, typed, log)
    _warn_of_free_buying(problem, log)


def route_takes_components(problem: Problem) -> Flags:
    """By route: whether it takes any component, by a line of its own or by one of its product."""
    lines = problem.components
    takes = lines.amount > 0
    by_product = flags_at(lines.product[takes & lines.is_shared], len(problem.products))
    by_route = flags_at(lines.route[takes & ~lines.is_shared], len(problem.routes))
    return by_route | by_product[problem.routes.product]


def _warn_of_by_products_from_nothing(problem: Problem, log: Log) -> None:
    """A cost of working it up, typed on a joint product's own row, makes a way to have it without the process."""
    products = problem.products
    roles = problem.roles
    has_bare_route = flags_at(problem.routes.product[~route_takes_components(problem)], len(products))
    needs_no_input = ~roles.has_components | has_bare_route
    for index in flagged(roles.is_given_off & roles.is_made & needs_no_input):
        text = _(
            "“{product}” is given off, but its own cost, usage or routes also let it be made from nothing. If it "
            "cannot be, clear them. For work done on it afterwards, add a row that takes it as a component.",
            product=products.names[index],
        )
        log.warning(Code.FROM_NOTHING, products.places.cell("cost", index), text)


def _warn_of_free_making(problem: Problem, typed: Typed, log: Log) -> None:
    """Usage alone shows that a row is made, even if it was meant for the units that are bought."""
    products = problem.products
    roles = problem.roles
    has_no_cost = ~typed.cost & ~products.has_only_margin & ~has_built_up_cost(problem)
    for index in flagged(roles.is_made & has_no_cost & (roles.is_bought | roles.is_sold) & ~roles.is_given_off):
        text = _(
            "“{product}” has no Variable cost, so it can be made for nothing. Type its cost; 0 if there is none.",
            product=products.names[index],
        )
        if roles.is_bought[index]:
            text += " " + _(
                "If it is only bought and takes these resources, move its Buy-in price to Variable cost: bought-in "
                "units take none."
            )
        log.warning(Code.FROM_NOTHING, products.places.cell("cost", index), text)


def _warn_of_free_routes(problem: Problem, typed: Typed, log: Log) -> None:
    routes = problem.routes
    roles = problem.roles
    own = problem.standard.own
    is_blank = np.isnan(routes.cost) & ~typed.cost[routes.product]
    is_free = is_blank & (own.by_route + own.by_product[routes.product] == 0) & ~route_takes_components(problem)
    # A part that only takes time on a machine may well cost nothing by any route.
    has_costly_route = flags_at(routes.product[~is_free], len(problem.products))
    should_cost = roles.is_sold | roles.is_bought | has_costly_route
    for index in flagged(is_free & should_cost[routes.product]):
        text = _(
            "“{route}” has no Variable cost, here or on Products, so it makes units for nothing. Type its cost; 0 if "
            "there is none.",
            route=routes.names[index],
        )
        log.warning(Code.FROM_NOTHING, routes.places.cell("cost", index), text)


def is_never_worth_buying(problem: Problem, typed: Typed) -> Flags:
    """The rows that can be bought, but can also be made for no more, with nothing to hold that back."""
    products = problem.products
    roles = problem.roles
    has_set_up = flags_at(problem.set_ups.owner, len(products))
    has_own_limit = (products.fixed_cost > 0) | (products.min_lot > 0) | (products.multiple > 0) | has_set_up
    takes_something = flags_at(problem.usage.owner, len(products)) | roles.has_components | roles.has_routes
    return typed.cost & (products.cost <= products.buy_price) & ~takes_something & ~has_own_limit


def _warn_of_cost_beside_buy_in(problem: Problem, typed: Typed, log: Log) -> None:
    products = problem.products
    for index in flagged(is_never_worth_buying(problem, typed) & ~problem.roles.is_given_off):
        text = _(
            "With a Variable cost and no usage, “{product}” can be made without limit, for no more than its Buy-in "
            "price. If it is only bought, clear its Variable cost. If you make it, fill in what it takes.",
            product=products.names[index],
        )
        log.warning(Code.FROM_NOTHING, products.places.cell("cost", index), text)


def _warn_of_free_buying(problem: Problem, log: Log) -> None:
    """A 0 that was filled down the column means "not bought" to the user."""
    products = problem.products
    has_other_way = problem.roles.ways_in > 1
    for index in flagged((products.buy_price == 0) & has_other_way & np.isnan(products.max_buy)):
        text = _(
            "The Buy-in price of “{product}” is 0, so any amount of it can be had for nothing. If it cannot be bought, "
            "clear the cell.",
            product=products.names[index],
        )
        log.warning(Code.FROM_NOTHING, products.places.cell("buy_price", index), text)
