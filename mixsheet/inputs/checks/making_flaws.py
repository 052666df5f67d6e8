"""What can be wrong with the way that products are made: by route, in batches, or after a set-up."""

from collections.abc import Callable, Iterator

import numpy as np

from mixsheet.common.arrays import Flags
from mixsheet.common.tolerances import ROUNDING
from mixsheet.i18n import _, exact
from mixsheet.inputs.checks.flaw import Flaw, cells_of, comes_to_negative, flagged, negative_values
from mixsheet.inputs.layout.column_keys import indexed_key, set_up_key
from mixsheet.messages import Code
from mixsheet.problem import Problem, Products, Routes, Usage, schema


def making_flaws(problem: Problem) -> Iterator[Flaw]:
    """Everything of the kind."""
    products = problem.products
    routes = problem.routes
    yield from _multiple_flaws(products)
    has_smallest_run = products.whole | (products.multiple > 0)
    if len(problem.set_ups):
        may_run_empty = problem.roles.is_made & ~has_smallest_run
        yield from _set_up_flaws(problem, problem.set_ups, products, may_run_empty)
    if not len(routes):
        return
    yield from negative_values(routes, schema.ROUTES)
    yield from _set_up_flaws(problem, problem.route_set_ups, routes, ~has_smallest_run[routes.product])
    yield from _given_twice(problem, problem.usage, problem.route_usage, indexed_key)
    yield from _given_twice(problem, problem.set_ups, problem.route_set_ups, set_up_key)


def _multiple_flaws(products: Products) -> Iterator[Flaw]:
    for index in flagged(products.multiple == 0):
        text = _(
            "A batch of “{product}” must hold more than 0. Type its size, or clear the cell.",
            product=products.names[index],
        )
        yield Flaw(Code.OUT_OF_RANGE, cells_of(products, index, "multiple"), text)

    has_fraction = np.abs(products.multiple - np.round(products.multiple)) > ROUNDING
    for index in flagged(products.whole & has_fraction):
        text = _(
            "“{product}” has Whole units, so a batch cannot be {size}. Type a whole number, or clear Whole units.",
            product=products.names[index],
            size=exact(products.multiple[index]),
        )
        yield Flaw(Code.OUT_OF_RANGE, cells_of(products, index, "multiple"), text)


def _set_up_flaws(problem: Problem, set_ups: Usage, owners: Products | Routes, may_run_empty: Flags) -> Iterator[Flaw]:
    """`may_run_empty` flags the owners of which a run may make next to nothing."""
    for entry in flagged(set_ups.amount < -ROUNDING):
        owner = int(set_ups.owner[entry])
        text = comes_to_negative(schema.SET_UP, owners.names[owner], set_ups.amount[entry])
        yield Flaw(Code.NEGATIVE, cells_of(owners, owner, set_up_key(set_ups.resource[entry])), text)

    has_floor = np.isfinite(problem.resources.lower)
    for entry in flagged(has_floor[set_ups.resource] & may_run_empty[set_ups.owner]):
        owner = int(set_ups.owner[entry])
        resource = int(set_ups.resource[entry])
        text = _(
            "“{resource}” has a floor, which the set-up of “{name}” would help to meet even if only a speck were made. "
            "Give the product Whole units or Made in multiples of, or set the Direction to “at most”.",
            resource=problem.resources.names[resource],
            name=owners.names[owner],
        )
        yield Flaw(Code.NEEDS_LOT, cells_of(owners, owner, set_up_key(resource)), text)


def _given_twice(problem: Problem, shared: Usage, by_route: Usage, key_of: Callable[[int], str]) -> Iterator[Flaw]:
    """A route's amount could be meant to add to its product's, or to replace it. `key_of` names a resource's column."""
    routes = problem.routes
    resource_count = len(problem.resources)
    product = routes.product[by_route.owner]
    on_both = np.isin(product * resource_count + by_route.resource, shared.owner * resource_count + shared.resource)
    for entry in flagged(on_both):
        route = int(by_route.owner[entry])
        resource = int(by_route.resource[entry])
        text = _(
            "“{resource}” is given both for “{product}” and for its route “{route}”. Keep it with the product if it is "
            "the same on every route, or else only on Routes.",
            resource=problem.resources.names[resource],
            product=problem.products.names[product[entry]],
            route=routes.labels[route],
        )
        key = key_of(resource)
        yield Flaw(Code.DUPLICATE, cells_of(routes, route, key) + cells_of(problem.products, product[entry], key), text)
