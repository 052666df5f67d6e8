"""A checked input, as columns of numbers. NaN is a blank that has no default."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from mixsheet.common.arrays import Flags, Floats, Ints, blank_as, sum_by
from mixsheet.messages import NOWHERE, Cell, Message, address
from mixsheet.problem.record import Inputs
from mixsheet.problem.schema import AT_LEAST, AT_MOST


@dataclass(frozen=True, eq=False)
class Places:
    """Where each value of a table was typed, so that a limit can be traced to its cell."""

    sheet: str | None = None
    lines: tuple[int, ...] = ()
    columns: dict[str, int] = field(default_factory=dict)
    across: bool = False
    changed: tuple[tuple[str, Ints, Cell], ...] = ()

    def cell(self, key: str, index: int) -> Cell:
        for changed_key, targets, cell in reversed(self.changed):
            if changed_key == key and index in targets:
                return cell
        line, column = self.lines[index], self.columns.get(key, self.columns.get("name", 0))
        return Cell(self.sheet, address(column, line) if self.across else address(line, column))

    def with_change(self, key: str, targets: Ints, cell: Cell) -> Self:
        return replace(self, changed=(*self.changed, (key, targets, cell)))


@dataclass(frozen=True, eq=False)
class Settings:
    title: str = ""
    currency: str = ""
    language: str = "en"
    fixed_costs: float = 0.0
    non_cash_costs: float = 0.0
    tax_rate: float = 0.0
    target_profit: float | None = None
    objective: str = "profit"
    minimum_profit: float | None = None
    cells: dict[str, Cell] = field(default_factory=dict)

    @property
    def profit_floor(self) -> float | None:
        return None if self.objective == "profit" else self.minimum_profit


@dataclass(frozen=True, eq=False)
class Products:
    names: tuple[str, ...]
    groups: tuple[str, ...]
    price: Floats  # price and cost are NaN for a product that has only a margin
    cost: Floats
    margin: Floats
    commission: Floats
    min_sales: Floats
    max_sales: Floats
    current: Floats
    whole: Flags
    fixed_cost: Floats
    min_lot: Floats
    launch_cost: Floats
    drop_cost: Floats
    opening_stock: Floats
    closing_stock: Floats
    max_stock: Floats
    holding_cost: Floats
    stocked: Flags
    places: Places

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def making_cost(self) -> Floats:
        """Paid when a unit is made. A product with only a margin earns all of it when sold."""
        return blank_as(self.cost, 0.0)

    @property
    def has_current(self) -> bool:
        return not np.isnan(self.current).all()


@dataclass(frozen=True, eq=False)
class Resources:
    names: tuple[str, ...]
    units: tuple[str, ...]
    capacity: Floats  # NaN is "unlimited"
    multiplier: Floats
    direction: tuple[str, ...]
    extra_cost: Floats
    extra_capacity: Floats
    extra_block: Floats
    places: Places

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def available(self) -> Floats:
        return np.where(self.multiplier == 0, 0.0, self.capacity * self.multiplier)

    @cached_property
    def most(self) -> Floats:
        """The ceiling on use, without extra."""
        floors = np.array([direction == AT_LEAST for direction in self.direction], dtype=bool)
        return np.where(floors, np.inf, blank_as(self.available, np.inf))

    @cached_property
    def least(self) -> Floats:
        ceilings = np.array([direction == AT_MOST for direction in self.direction], dtype=bool)
        return np.where(ceilings, -np.inf, blank_as(self.available, -np.inf))

    @cached_property
    def most_extra(self) -> Floats:
        """What can be bought in all, in whole blocks where it comes in blocks."""
        most = np.where(np.isnan(self.extra_cost), 0.0, blank_as(self.extra_capacity, np.inf))
        return blank_as(np.floor(most / self.extra_block + 1e-9) * self.extra_block, most)


@dataclass(frozen=True, eq=False)
class Usage:
    """What one unit takes: one entry per pair of product and resource."""

    product: Ints
    resource: Ints
    amount: Floats

    def without_zeros(self) -> "Usage":
        kept = self.amount != 0
        return Usage(self.product[kept], self.resource[kept], self.amount[kept])


@dataclass(frozen=True, eq=False)
class Rule:
    name: str
    members: Flags
    measure: str
    direction: str
    value: float
    of: Flags | None
    cell: Cell

    @cached_property
    def weights(self) -> Floats:
        """Each product's part in the rule once Of is brought to the left side."""
        return self.members - (0.0 if self.of is None else self.value * self.of)

    @property
    def limit(self) -> float:
        return self.value if self.of is None else 0.0

    @property
    def least(self) -> float:
        return -np.inf if self.direction == AT_MOST else self.limit

    @property
    def most(self) -> float:
        return np.inf if self.direction == AT_LEAST else self.limit

    @property
    def forces(self) -> Flags:
        """The products that this rule can push into the range."""
        pushed = (self.weights > 0) & (self.direction != AT_MOST) | (self.weights < 0) & (self.direction != AT_LEAST)
        return pushed & (self.measure == "products")


@dataclass(frozen=True)
class Tier:
    """A row of Tiers as typed: its blanks follow the values on Products, which a change may move."""

    product: int
    start: float
    price: float
    cost: float
    margin: float
    margin_is_share: bool
    cell: Cell


@dataclass(frozen=True, eq=False)
class Steps:
    """Every stretch of volume of the tiered products, in order, the first units included."""

    product: Ints
    start: Floats
    end: Floats
    price: Floats
    margin: Floats

    def filled(self, sold: Floats) -> Floats:
        return np.clip(sold[self.product], self.start, self.end) - self.start


@dataclass(frozen=True, eq=False)
class Mix:
    name: str
    products: Ints
    units: Floats


@dataclass(frozen=True, eq=False)
class Change:
    """A row of Scenarios, Periods or Uncertainty: what it changes and how."""

    label: str
    table: str  # products, resources, rules, settings or usage
    field: str
    targets: Ints
    how: str
    resource: int = -1


@dataclass(frozen=True, eq=False)
class Edit:
    change: Change
    value: float | Floats
    cell: Cell = NOWHERE
    is_share: bool = False  # a Margin set as a percentage


@dataclass(frozen=True, eq=False)
class Variant:
    """A scenario or a period."""

    name: str
    edits: tuple[Edit, ...]


@dataclass(frozen=True, eq=False)
class UncertainInput:
    """A row of Uncertainty. A blank Likely under `set` is each target's own value."""

    change: Change
    low: float
    likely: float
    high: float
    cell: Cell
    high_cell: Cell
    is_share: bool = False


@dataclass(frozen=True, eq=False)
class Source:
    path: str | None = None
    digest: str | None = None


@dataclass(frozen=True, eq=False)
class Problem:
    """What `read` and `from_frames` return and `solve` takes. `messages` holds the input's warnings and notes."""

    settings: Settings
    products: Products
    resources: Resources
    usage: Usage
    rules: tuple[Rule, ...] = ()
    tiers: tuple[Tier, ...] = ()
    mixes: tuple[Mix, ...] = ()
    scenarios: tuple[Variant, ...] = ()
    periods: tuple[Variant, ...] = ()
    uncertain_inputs: tuple[UncertainInput, ...] = ()
    source: Source = field(default_factory=Source)
    messages: tuple[Message, ...] = ()
    inputs: Inputs = field(default_factory=Inputs)

    def __repr__(self) -> str:
        return f"<Problem {self.settings.title!r}: {len(self.products)} products, {len(self.resources)} resources>"

    def used(self, made: Floats) -> Floats:
        usage = self.usage
        return sum_by(usage.resource, usage.amount * made[usage.product], len(self.resources))

    def usage_of(self, resource: int) -> Floats:
        entries = self.usage.resource == resource
        return sum_by(self.usage.product[entries], self.usage.amount[entries], len(self.products))

    @cached_property
    def steps(self) -> Steps:
        products, rows = self.products, list[list[float]]()
        for tier in self.tiers:
            index, kept = tier.product, 1 - products.commission[tier.product]
            if not rows or rows[-1][0] != index:
                rows.append([index, 0.0, np.inf, products.price[index], products.margin[index]])
            price, margin = rows[-1][3:]
            cost = price * kept - margin if np.isnan(tier.cost) else tier.cost
            if not np.isnan(tier.price):
                price = tier.price
            elif not np.isnan(tier.cost + tier.margin) and not tier.margin_is_share:
                price = (tier.cost + tier.margin) / kept
            margin = price * kept - cost if np.isnan(tier.margin) else tier.margin
            rows[-1][2] = tier.start
            rows.append([index, tier.start, np.inf, price, margin * price if tier.margin_is_share else margin])
        table = np.array([row for row in rows if row[2] > row[1]], dtype=float).reshape(-1, 5)
        return Steps(table[:, 0].astype(np.intp), table[:, 1], table[:, 2], table[:, 3], table[:, 4])

    def rates(self, measure: str) -> tuple[Floats, Floats]:
        """What one unit sold adds to a measure: by product (0 for a tiered one), and by step."""
        if measure == "units":
            return np.ones(len(self.products)), np.zeros(len(self.steps.product))
        flat, stepped = (
            (self.products.price, self.steps.price)
            if measure == "revenue"
            else (self.products.margin, self.steps.margin)
        )
        flat = flat.copy()
        flat[self.steps.product] = 0.0
        return flat, stepped

    def measured(self, measure: str, sold: Floats) -> Floats:
        """Units, revenue or contribution of what each product sells. Revenue is NaN where a price is missing."""
        flat, stepped = self.rates(measure)
        amounts = flat * sold
        if self.tiers:
            amounts += sum_by(self.steps.product, stepped * self.steps.filled(sold), len(sold))
        return np.where(sold == 0, 0.0, amounts)


@dataclass(frozen=True, eq=False)
class Horizon:
    """The problem of each period. A workbook without Periods is a horizon of one nameless period."""

    base: Problem
    periods: tuple[Problem, ...]
    names: tuple[str, ...]

    @property
    def has_periods(self) -> bool:
        return bool(self.base.periods)

    def column(self, key: str) -> Floats:
        """A column of Products, one row per period."""
        return np.array([getattr(period.products, key) for period in self.periods])

    @cached_property
    def stocked(self) -> Flags:
        return np.asarray(self.column("stocked").any(axis=0))

    @cached_property
    def starts_carried(self) -> Flags:
        return self.base.products.current > 0

    @cached_property
    def forced(self) -> Flags:
        forced = np.zeros(len(self.base.products), dtype=bool)
        for period in self.periods:
            for rule in period.rules:
                forced |= rule.forces
        return forced

    @cached_property
    def has_range_cost(self) -> Flags:
        return np.asarray((self.column("launch_cost") + self.column("drop_cost") > 0).any(axis=0))

    @cached_property
    def may_idle(self) -> Flags:
        """Products that can stay in the range unmade, to put off a drop or a new launch."""
        return self.has_range_cost & ~self.forced

    def in_period(self, name: str, period: int) -> str:
        return f"{name} ({self.names[period]})" if self.has_periods else name
