"""The rows of Scenarios, Periods and Uncertainty. `changes` applies them."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.messages import NOWHERE, Cell
from mixsheet.problem.choices import How


class Target(StrEnum):
    """The table that a change reaches. Each value is also that table's name in Problem."""

    PRODUCTS = "products"
    RESOURCES = "resources"
    RULES = "rules"
    SETTINGS = "settings"
    ROUTES = "routes"
    COMPONENTS = "components"
    MARKETS = "markets"
    USAGE = "usage"
    SET_UPS = "set_ups"
    ROUTE_USAGE = "route_usage"
    ROUTE_SET_UPS = "route_set_ups"


@dataclass(frozen=True, eq=False)
class Change:
    """What a row changes, and how."""

    label: str  # its name in the report
    table: Target
    field: str  # the key of a column
    targets: Ints  # the entries of the table; for usage and set-ups, the products or the routes
    how: How
    resource: int = -1  # only for usage and set-ups
    # By target: reached through All or a group, and so skipped while the Field does not apply to it. None skips none.
    is_optional: Flags | None = None


@dataclass(frozen=True, eq=False)
class Edit:
    """A change with the value that it has in one scenario, period or trial."""

    change: Change
    value: float | Floats  # one for all the targets, or one for each
    cell: Cell = NOWHERE  # a trial's value was typed nowhere
    is_share: bool = False  # a Margin, a Min price or a Max price set as a percentage


class Variant(NamedTuple):
    """A scenario or a period."""

    name: str
    edits: tuple[Edit, ...]


class UncertainInput(NamedTuple):
    """A row of Uncertainty. A blank Likely under `set` is each target's own value."""

    change: Change
    low: float
    likely: float
    high: float
    cell: Cell
    high_cell: Cell
    is_share: bool = False  # as for an Edit
