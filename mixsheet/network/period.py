"""One period of a network, whether it is still being built or already holds a plan."""

from typing import Protocol

from mixsheet.common.arrays import Ints
from mixsheet.network.activities import Activities, Activity
from mixsheet.problem import Problem


class Period(Protocol):
    """What the Builder and a PeriodAccount have in common."""

    @property
    def problem(self) -> Problem:
        """The figures that were typed for it."""

    def activities(self, kind: Activity) -> Activities:
        """Its activities of this kind, which may be none."""


def makers(period: Period) -> Ints:
    """For each line of Components, the activity that takes its amount: making the product, or one route of it."""
    components = period.problem.components
    is_shared = components.is_shared
    index = period.activities(Activity.MAKE).index[components.product]
    index[~is_shared] = period.activities(Activity.MAKE_BY_ROUTE).index[components.route[~is_shared]]
    return index
