"""The sheets of the workbook, each as a table. `schema` says what each column means."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints, blank_as, sum_by
from mixsheet.common.tolerances import ROUNDING
from mixsheet.messages import Cell
from mixsheet.problem.choices import Direction, Objective, Unsold
from mixsheet.problem.places import Places


@dataclass(frozen=True, eq=False)
class Settings:
    """The Settings sheet. `cells` has the place of each setting that was typed."""

    title: str = ""
    currency: str = ""
    language: str = "en"
    fixed_costs: float = 0.0
    non_cash_costs: float = 0.0
    tax_rate: float = 0.0
    target_profit: float | None = None
    objective: Objective = Objective.PROFIT
    minimum_profit: float | None = None
    unsold_units: Unsold = Unsold.LOST
    cells: dict[str, Cell] = field(default_factory=dict)

    @property
    def profit_floor(self) -> float | None:
        """Minimum profit, which is a limit only while something else is maximised."""
        if self.objective == Objective.PROFIT:
            return None
        return self.minimum_profit


@dataclass(frozen=True, eq=False)
class Products:
    """The Products sheet.

    A row that is made has a cost, 0 if it is all built up; one that is sold at one price has a margin, which is
    its price less commission and the cost here. A product with only a margin has no price and no cost.
    """

    names: tuple[str, ...]
    groups: tuple[str, ...]
    price: Floats
    cost: Floats
    margin: Floats
    commission: Floats
    min_sales: Floats
    max_sales: Floats
    current: Floats
    whole: Flags
    fixed_cost: Floats
    listing_cost: Floats
    min_lot: Floats
    launch_cost: Floats
    drop_cost: Floats
    opening_stock: Floats
    closing_stock: Floats
    max_stock: Floats
    holding_cost: Floats
    buy_price: Floats
    max_buy: Floats
    multiple: Floats
    elasticity: Floats
    min_price: Floats  # an amount or, where `min_price_is_share`, a change from the price: -0.1 for -10%
    max_price: Floats
    min_price_is_share: Flags
    max_price_is_share: Flags
    stocked: Flags  # something is typed in one of its four stock columns
    places: Places

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def making_cost(self) -> Floats:
        """Paid when a unit is made. A product with only a margin earns all of it when sold."""
        return blank_as(self.cost, 0.0)

    @cached_property
    def lowest_sales(self) -> Floats:
        """Min sales, rounded up where units are whole."""
        return np.where(self.whole, np.ceil(self.min_sales - ROUNDING), self.min_sales)

    @cached_property
    def highest_sales(self) -> Floats:
        """Max sales, rounded down where units are whole. Infinite where there is none."""
        return blank_as(np.where(self.whole, np.floor(self.max_sales + ROUNDING), self.max_sales), np.inf)

    @property
    def step(self) -> Floats:
        """The least by which a quantity made can change: a batch, a whole unit, or 0."""
        return blank_as(self.multiple, self.whole.astype(float))

    @property
    def has_batch_or_lot(self) -> Flags:
        """The products that have a multiple or a Min lot."""
        return (self.multiple > 0) | (self.min_lot > 0)

    @cached_property
    def has_only_margin(self) -> Flags:
        """The products whose price and cost are unknown."""
        return np.isnan(self.price) & ~np.isnan(self.margin)


@dataclass(frozen=True, eq=False)
class Resources:
    """The Resources sheet."""

    names: tuple[str, ...]
    units: tuple[str, ...]
    capacity: Floats  # NaN is "unlimited"
    multiplier: Floats
    direction: tuple[Direction, ...]
    extra_cost: Floats
    extra_capacity: Floats
    extra_block: Floats
    usage_cost: Floats
    places: Places

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def is_shut(self) -> Flags:
        """A Multiplier of 0 shuts a resource, whatever its Capacity. Even an unlimited one."""
        return np.asarray(self.multiplier == 0)

    @cached_property
    def multiplier_when_open(self) -> Floats:
        """A repair that opens a shut resource gives its whole capacity, as if its Multiplier were 1."""
        return np.where(self.is_shut, 1.0, self.multiplier)

    @cached_property
    def available(self) -> Floats:
        """Capacity times Multiplier."""
        return np.where(self.is_shut, 0.0, self.capacity * self.multiplier)

    @cached_property
    def upper(self) -> Floats:
        """The ceiling on use, without extra. Infinite where there is none."""
        has_none = self._with_direction(Direction.AT_LEAST) | np.isnan(self.available)
        return np.where(has_none, np.inf, self.available)

    @cached_property
    def lower(self) -> Floats:
        """The floor under use. Minus infinity where there is none."""
        has_none = self._with_direction(Direction.AT_MOST) | np.isnan(self.available)
        return np.where(has_none, -np.inf, self.available)

    @cached_property
    def with_extra(self) -> Ints:
        """The resources of which more can be bought."""
        return (~np.isnan(self.extra_cost)).nonzero()[0]

    @cached_property
    def max_extra(self) -> Floats:
        """What can be bought in all, in whole blocks where it comes in blocks."""
        on_offer = np.where(np.isnan(self.extra_cost), 0.0, blank_as(self.extra_capacity, np.inf))
        whole_blocks = np.floor(on_offer / self.extra_block + ROUNDING)
        return blank_as(whole_blocks * self.extra_block, on_offer)

    def _with_direction(self, wanted: Direction) -> Flags:
        return np.array([direction == wanted for direction in self.direction], dtype=bool)


@dataclass(frozen=True, eq=False)
class Usage:
    """What one unit, or one set-up, takes: one entry per pair of owner and resource."""

    owner: Ints  # a product or, in the tables of routes, a route
    resource: Ints
    amount: Floats

    def __len__(self) -> int:
        return len(self.owner)

    def without_zeros(self) -> "Usage":
        """The entries whose amount is not 0."""
        kept = self.amount != 0
        return Usage(self.owner[kept], self.resource[kept], self.amount[kept])

    def of(self, resource: int, owner_count: int) -> Floats:
        """By owner, the amount of this resource."""
        entries = self.resource == resource
        return sum_by(self.owner[entries], self.amount[entries], owner_count)

    def cost(self, usage_cost: Floats, owner_count: int) -> Floats:
        """By owner, what its amounts cost at these prices of the resources."""
        return sum_by(self.owner, self.amount * usage_cost[self.resource], owner_count)


NO_USAGE = Usage(np.zeros(0, dtype=np.intp), np.zeros(0, dtype=np.intp), np.zeros(0))


class Mix(NamedTuple):
    """A mix that the user has in mind: the units of each of its products in one bundle."""

    name: str
    products: Ints
    units: Floats
