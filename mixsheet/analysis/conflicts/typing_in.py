"""From the values that a plan needs to the round ones that the user types, checked by solving with them."""

import math
from collections.abc import Sequence

from mixsheet.analysis.conflicts.diagnosis import Repair
from mixsheet.analysis.conflicts.liftable import liftable_limits
from mixsheet.analysis.conflicts.revisions import Revision, revised
from mixsheet.network.account import Account
from mixsheet.network.compile import compile_network
from mixsheet.network.evaluate import evaluate
from mixsheet.problem import Horizon
from mixsheet.solvers import search
from mixsheet.solvers.options import Clock, Options

# A value to type has two decimals from this size up, and six below it.
TWO_DECIMALS_FROM = 10
# What lies this many digits past the last decimal is the solver's error, and no reason to round outwards.
NOISE_DIGITS = 5


def repairs_to_type(horizon: Horizon, revisions: Sequence[Revision], clock: Clock) -> tuple[Repair, ...] | None:
    """None if no plan is found with a new share. That Value also decides which products the rule asks for."""
    typed = [revision._replace(needed=_rounded_outwards(revision)) for revision in revisions]
    # Going further than is needed does no harm to a floor or a ceiling.
    if any(revision.is_exact for revision in revisions) and any_plan(revised(horizon, typed), clock) is None:
        typed = [unrounded if unrounded.is_exact else rounded for unrounded, rounded in zip(revisions, typed)]
    if any(revision.is_share for revision in revisions) and any_plan(revised(horizon, typed), clock) is None:
        return None
    return tuple(
        Repair(limit, revision.needed, to_type.needed, revision.is_worked_out)
        for revision, to_type in zip(revisions, typed)
        for limit in revision.limits
    )


def any_plan(horizon: Horizon, clock: Clock) -> Account | None:
    """None if there is none, if time runs out, or if these values would be refused as input."""
    has_smallest_batch = (horizon.column("step") + horizon.column("min_lot") > 0).all(axis=0)
    if (horizon.forced & ~has_smallest_batch).any():
        return None
    model = liftable_limits(compile_network(horizon)).model
    found = search.solve(model.matrix, Options("highs"), clock, model.links)
    if found.x is None:
        return None
    return evaluate(model.network, model.plan(found.x))


def _rounded_outwards(revision: Revision) -> float:
    """Away from the old value, so that it is enough."""
    decimals = 2 if abs(revision.needed) >= TWO_DECIMALS_FROM else 6
    scale = 10**decimals
    scaled = round(revision.needed * scale, NOISE_DIGITS)
    if revision.needed > revision.old:
        return float(math.ceil(scaled) / scale)
    return float(math.floor(scaled) / scale)
