"""Where a typed Margin will not do, since it does not say which costs have already been taken off."""

import numpy as np

from mixsheet.common.arrays import Flags, flags_at
from mixsheet.i18n import _
from mixsheet.problem import Problem


def has_built_up_cost(problem: Problem) -> Flags:
    """The products whose cost comes, in whole or in part, from a Usage cost, from components or from routes."""
    usage = problem.usage
    is_priced = problem.resources.usage_cost[usage.resource] > 0
    takes_priced_resource = flags_at(usage.owner[is_priced], len(problem.products))
    return takes_priced_resource | problem.roles.has_components | problem.roles.has_routes


def refuses_margin(problem: Problem) -> Flags:
    """The products that can have no Margin typed. A part or a by-product can have one, but only beside a Price."""
    roles = problem.roles
    lacks_cost = problem.products.has_only_margin & (roles.is_component | roles.is_given_off)
    return np.asarray(has_built_up_cost(problem) | roles.has_markets | roles.is_bought | lacks_cost)


def margin_refusal(product: str) -> str:
    """The message for a Margin on such a product."""
    return _(
        "A Margin will not do for “{product}”: with Usage cost, components, routes, markets or a Buy-in price, its "
        "margin has to be worked out. Clear Margin, and type its Price and Variable cost.",
        product=product,
    )
