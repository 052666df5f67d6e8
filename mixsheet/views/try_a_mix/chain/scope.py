"""Which rows of Products are live on the sheet.

A live product brings along all that it draws or gives off, down to the raw materials. So nothing that is typed can
upset the balance of a row that is out of sight.
"""

from collections import defaultdict

import numpy as np

from mixsheet.common.arrays import Floats, Ints, sum_by
from mixsheet.problem import Problem
from mixsheet.views.document import LONG_TABLE
from mixsheet.views.draft import Draft
from mixsheet.views.try_a_mix.trial import MAX_PRODUCTS, MAX_TERMS

# For each row of Products, the rows that come on the sheet with it.
Links = dict[int, list[int]]


def rows_shown(draft: Draft) -> Ints:
    """The largest products with their chains, as many as the sheet has room for. There may be none."""
    problem = draft.plan.account.periods[0].problem
    order = draft.by_contribution()
    candidates = order
    if draft.is_long:
        candidates = order[problem.roles.is_sold[order]][:MAX_PRODUCTS]

    sizes = _sizes(problem)
    room = np.array([LONG_TABLE, LONG_TABLE, MAX_TERMS], dtype=float)
    # A product comes with the processes that supply it if they fit, and else without them.
    choices = (_links(problem, with_processes=True), _links(problem, with_processes=False))
    shown: set[int] = set()
    for product in candidates.tolist():
        for links in choices:
            newcomers = _reached(product, links, shown)
            size = sizes[list(newcomers)].sum(axis=0)
            if (size <= room).all():
                shown |= newcomers
                room -= size
                break
    return order[np.isin(order, list(shown))]


def _sizes(problem: Problem) -> Floats:
    """By product, what it takes up: lines of sales, lines of supply, and terms in the sums of what is used."""
    roles = problem.roles
    routes = problem.routes

    def count(products: Ints) -> Floats:
        return sum_by(products, np.ones(len(products)), len(problem.products))

    sales = np.maximum(count(problem.markets.product), roles.is_sold)
    # A row that has no way in still has a line for its balance.
    supply = np.maximum(roles.ways_in, 1)
    terms = count(problem.components.product)
    terms += count(problem.usage.owner) + count(problem.set_ups.owner)
    terms += count(routes.product[problem.route_usage.owner]) + count(routes.product[problem.route_set_ups.owner])
    return np.column_stack([sales, supply, terms])


def _links(problem: Problem, with_processes: bool) -> Links:
    """From each row to its components and by-products; if asked, also to the processes that give it off."""
    components = problem.components
    is_process = problem.roles.is_process
    links: Links = defaultdict(list)
    for product, component, amount in zip(
        components.product.tolist(), components.component.tolist(), components.amount.tolist()
    ):
        links[product].append(component)
        if with_processes and amount < 0 and is_process[product]:
            links[component].append(product)
    return links


def _reached(start: int, links: Links, shown: set[int]) -> set[int]:
    """The rows that this one brings along, itself included, less those that are shown already."""
    reached: set[int] = set()
    waiting = [start]
    while waiting:
        product = waiting.pop()
        if product not in reached and product not in shown:
            reached.add(product)
            waiting.extend(links[product])
    return reached
