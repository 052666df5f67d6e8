"""What can be said of a problem that has no plan."""

from typing import NamedTuple

from mixsheet.network.limits import Limit


class Repair(NamedTuple):
    """The value that a limit needs for there to be a plan."""

    limit: Limit
    needed: float | None  # None where no value would do, and the limit must go


class Diagnosis(NamedTuple):
    """Why there is no plan."""

    conflict: tuple[Limit, ...] = ()  # limits that cannot all hold
    is_irreducible: bool = True  # lifting any one of them ends the conflict
    orders_need: float | None = None  # where orders alone overrun the first limit: what they need of it
    repairs: tuple[Repair, ...] = ()
    unlimited: tuple[Limit, ...] = ()  # the Max sales that are missing
