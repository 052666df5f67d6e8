"""What it costs that the rest of a batch can be neither kept nor thrown away."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from mixsheet.analysis.sensitivity.budget import Unproven
from mixsheet.analysis.sensitivity.figures import Leftovers
from mixsheet.analysis.sensitivity.resolver import Resolver
from mixsheet.common.arrays import Flags
from mixsheet.common.tolerances import HALF_CENT
from mixsheet.network.compile import compile_network
from mixsheet.problem import Problem


def leftovers(resolver: Resolver) -> Leftovers | None:
    """What the objective would gain if such rows could be stocked, free. None if nothing, or if that is not known."""
    horizon = resolver.horizon
    if horizon.is_plain.all() or not resolver.is_exact:
        return None
    has_no_outlet = horizon.by_period(_comes_in_steps).any(axis=0) & ~horizon.stocked
    if not has_no_outlet.any():
        return None
    periods = tuple(
        replace(problem, products=replace(problem.products, stocked=problem.products.stocked | has_no_outlet))
        for problem in horizon.periods
    )
    with suppress(Unproven):
        best = resolver.solve(compile_network(replace(horizon, periods=periods))).account
        if best is not None and best.objective > resolver.account.objective + HALF_CENT:
            is_kept = np.any([period.stock > 0 for period in best.periods], axis=0) & has_no_outlet
            names = tuple(horizon.base.products.names[row] for row in np.flatnonzero(is_kept))
            return Leftovers(names, best.objective - resolver.account.objective)
    return None


def _comes_in_steps(problem: Problem) -> Flags:
    """The rows that come in batches, and the parts that come in lots or whole units, unless they may be wasted."""
    products = problem.products
    roles = problem.roles
    is_stepped_part = roles.is_component & (products.whole | (products.min_lot > 0))
    return ((products.multiple > 0) | is_stepped_part) & ~roles.may_waste
