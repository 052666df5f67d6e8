"""A change to the limits that allows a plan, and whether it is the least.

The size of a change is that of each cell as a share of its old value, added up. Where raising capacities alone can
allow a plan, nothing else is moved, since an order or a rule is a promise. Otherwise any limit may move.
"""

from collections.abc import Sequence

from mixsheet.analysis.conflicts.demand_columns import follows_max_sales
from mixsheet.analysis.conflicts.diagnosis import Least, Repair
from mixsheet.analysis.conflicts.elastic import CAPACITIES, least_rise_in_capacity, least_stretch
from mixsheet.analysis.conflicts.liftable import LiftableLimits
from mixsheet.analysis.conflicts.revisions import Revision
from mixsheet.analysis.conflicts.shares import ShareSearch
from mixsheet.analysis.conflicts.typed_cells import TypedCells, typed_cells
from mixsheet.analysis.conflicts.typing_in import repairs_to_type
from mixsheet.network.limits import LimitKind
from mixsheet.solvers.options import Clock

# Of the time that is left, what one search may take. The rest is for the next, and for checking the values to type.
SEARCH_SHARE = 0.5


def find_repairs(limits: LiftableLimits, clock: Clock) -> tuple[tuple[Repair, ...], Least | None]:
    """The repairs, and what they are proven to be the least of. There are none if time runs out."""
    cells = typed_cells(limits)
    revisions, least = _raising_capacities(cells, clock) or _moving_any_limit(cells, clock)
    repairs = repairs_to_type(limits.horizon, revisions, clock, is_on_curves=limits.floors is not None) or ()
    # A change from 0 is no share of anything, so it cannot be compared with another.
    if any(revision.old == 0 for revision in revisions):
        least = None
    return repairs, least


def _raising_capacities(cells: TypedCells, clock: Clock) -> tuple[Sequence[Revision], Least | None] | None:
    """None if no amount of capacity allows a plan."""
    stretch = least_rise_in_capacity(cells, clock.share(SEARCH_SHARE))
    if stretch is None:
        return None
    # A value that is worked out moves with the cell that it comes from, which the search does not know.
    is_worked_out = cells.is_worked_out[cells.limits.of_kind(*CAPACITIES)]
    if stretch.is_least and not is_worked_out.any():
        return stretch.revisions, Least.RISE_IN_CAPACITY
    return stretch.revisions, None


def _moving_any_limit(cells: TypedCells, clock: Clock) -> tuple[Sequence[Revision], Least | None]:
    stretch = least_stretch(cells, clock.share(SEARCH_SHARE))
    if stretch is None:
        return (), None
    revisions = stretch.revisions
    is_least = stretch.is_least
    if cells.is_share.any():
        shares = ShareSearch(cells, stretch, clock.share(SEARCH_SHARE))
        shares.try_each_alone()
        is_least = shares.try_together() and is_least
        revisions = shares.best
    # Another multiple, Min price or Max price might be a smaller change, and is not tried.
    limits = cells.limits
    has_untried = limits.of_kind(LimitKind.MULTIPLE).any() or limits.horizon.has_demand_lines
    # Nor is the cell of a price point, in a period in which the point follows another.
    has_untried = has_untried or any(follows_max_sales(problem).any() for problem in limits.horizon.periods)
    if is_least and not cells.is_worked_out.any() and not has_untried:
        return revisions, Least.CHANGE
    return revisions, None
