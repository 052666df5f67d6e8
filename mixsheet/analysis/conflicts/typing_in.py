"""From the values that a plan needs to the round ones that the user types, checked by solving with them."""

import math
from collections.abc import Sequence

from mixsheet.analysis.conflicts.diagnosis import Repair
from mixsheet.analysis.conflicts.liftable import liftable_limits
from mixsheet.analysis.conflicts.revisions import Revision, revised
from mixsheet.messages import InputError
from mixsheet.network.account import Account
from mixsheet.network.compile import compile_network
from mixsheet.network.evaluate import evaluate
from mixsheet.problem import Horizon
from mixsheet.solvers.matrix import Outcome
from mixsheet.solvers.optimise import optimise
from mixsheet.solvers.options import Clock, Options

# A value to type has two decimals from this size up, and six below it.
TWO_DECIMALS_FROM = 10
# What lies this many digits past the last decimal is the solver's error, and no reason to round outwards.
NOISE_DIGITS = 5
# The shares by which the values go further, in turn, until solving with them gives a plan.
ROOM_TO_SOLVE = (0.0, 1e-6, 1e-5, 1e-4)
ANY_PLAN_GAP = 0.5


def repairs_to_type(
    horizon: Horizon, revisions: Sequence[Revision], clock: Clock, is_on_curves: bool = False
) -> tuple[Repair, ...] | None:
    """None if no plan is found with a new share. That Value also decides which products the rule asks for.

    The revisions are `is_on_curves` where a floor counts what a demand line earns.
    """
    typed = [revision._replace(needed=_rounded_outwards(revision)) for revision in revisions]
    # Going further than is needed does no harm to a floor or a ceiling.
    if any(revision.is_exact for revision in revisions) and any_plan(revised(horizon, typed), clock) is None:
        typed = [unrounded if unrounded.is_exact else rounded for unrounded, rounded in zip(revisions, typed)]
    if any(revision.is_share for revision in revisions) and any_plan(revised(horizon, typed), clock) is None:
        return None
    if is_on_curves and revisions:
        with_room = _with_room_to_solve(horizon, typed, clock)
        if with_room is None:
            return None
        typed = with_room
    return tuple(
        Repair(limit, revision.needed, to_type.needed, revision.is_worked_out)
        for revision, to_type in zip(revisions, typed)
        for limit in revision.limits
    )


def any_plan(horizon: Horizon, clock: Clock) -> Account | None:
    """None if there is none, if time runs out, or if these values would be refused as input.

    Its demand lines are priced at today's prices, which no share rule can tell: none may count their money.
    """
    has_smallest_batch = (horizon.column("step") + horizon.column("min_lot") > 0).all(axis=0)
    if (horizon.forced & ~has_smallest_batch).any():
        return None
    limits = liftable_limits(compile_network(horizon))
    found = limits.any_plan(limits.matrix, clock, limits.model.links)
    if found.x is None:
        return None
    return evaluate(limits.model.network, limits.model.plan(found.x))


def _with_room_to_solve(horizon: Horizon, typed: list[Revision], clock: Clock) -> list[Revision] | None:
    """The values, taken further if a plan that only just meets a floor on a curve escapes the solve itself."""
    for room in ROOM_TO_SOLVE:
        further = [_taken_further(revision, room) for revision in typed]
        if not _is_found_infeasible(revised(horizon, further), clock):
            return further
    return None


def _taken_further(revision: Revision, room: float) -> Revision:
    """By this share of its value. A floor stops at 0, and a limit that must be met exactly stays."""
    if room == 0 or revision.is_exact or revision.is_share:
        return revision
    step = math.copysign(room * abs(revision.needed), revision.needed - revision.old)
    further = revision._replace(needed=revision.needed + step)
    return further._replace(needed=_rounded_outwards(further))


def _is_found_infeasible(horizon: Horizon, clock: Clock) -> bool:
    """Arithmetic has shown a plan, so running out of time here casts no doubt on it."""
    if not clock.left:
        return False
    options = Options("highs", time_limit=clock.left, gap=ANY_PLAN_GAP, is_repeat=True)
    try:
        return optimise(compile_network(horizon), options).outcome == Outcome.INFEASIBLE
    except InputError:  # a choice has no bound, which the run with the new values will say
        return False


def _rounded_outwards(revision: Revision) -> float:
    """Away from the old value, so that it is enough."""
    decimals = 2 if abs(revision.needed) >= TWO_DECIMALS_FROM else 6
    scale = 10**decimals
    scaled = round(revision.needed * scale, NOISE_DIGITS)
    if revision.needed > revision.old:
        return float(math.ceil(scaled) / scale)
    return float(math.floor(scaled) / scale)
