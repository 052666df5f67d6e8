"""The rows of a firm's sheets, as plain data. A blank cell is None, unless a blank means the same as 0."""

import functools
import math
from dataclasses import dataclass, field
from typing import NamedTuple


def first_given(*cells):
    """The first that is not blank."""
    return next((cell for cell in cells if cell is not None), None)


@dataclass(frozen=True)
class Tier:
    """Units sold beyond `start` have this price and cost. A blank keeps the one before."""

    start: float
    price: float | None = None
    cost: float | None = None


@dataclass(frozen=True)
class Route:
    """`usage` and `set_ups` are by resource name."""

    name: str
    cost: float | None = None
    usage: dict = field(default_factory=dict)
    set_ups: dict = field(default_factory=dict)
    max_units: float | None = None
    fixed_cost: float = 0


@dataclass(frozen=True)
class Point:
    """A row of Price points, with the Price and Max sales of its product or market as they were typed."""

    price: float
    max_sales: float | None
    beside_price: float
    beside_max_sales: float | None


@dataclass(frozen=True)
class Market:
    name: str
    price: float | None = None
    commission: float | None = None
    cost_to_serve: float = 0
    min_sales: float | None = None
    max_sales: float | None = None
    current_sales: float | None = None
    elasticity: float | None = None
    min_price: float | str | None = None
    max_price: float | str | None = None
    points: tuple = ()


@dataclass(frozen=True)
class Component:
    """One unit takes this amount of the row named, on one route or on all. A negative amount is given off."""

    name: str
    amount: float
    route: str | None = None


class Way(NamedTuple):
    """One way to make a product, with all that it has from Products. Without routes it has the product's name."""

    name: str
    cost: float
    usage: dict
    components: tuple


class Outlet(NamedTuple):
    """A product in one market, with all that it has from Products."""

    name: str
    market: Market
    price: float
    commission: float

    @property
    def takings(self):
        """What a unit brings in, after commission and Cost to serve."""
        return self.price * (1 - self.commission) - self.market.cost_to_serve


@dataclass(frozen=True)
class Product:
    """A row of Products, with its rows of other sheets. `usage` and `set_ups` are by resource name."""

    name: str
    price: float | None = None
    cost: float | None = None
    margin: float | None = None
    usage: dict = field(default_factory=dict)
    group: str | None = None
    commission: float = 0
    min_sales: float = 0
    max_sales: float | None = None
    current_sales: float | None = None
    whole: bool = False
    fixed_cost: float = 0
    listing_cost: float = 0
    min_lot: float = 0
    launch_cost: float = 0
    drop_cost: float = 0
    opening_stock: float | None = None
    closing_stock: float | None = None
    max_stock: float | None = None
    holding_cost: float | None = None
    buy_in_price: float | None = None
    max_buy_in: float | None = None
    multiple: float | None = None
    set_ups: dict = field(default_factory=dict)
    tiers: tuple = ()
    routes: tuple = ()
    components: tuple = ()
    markets: tuple = ()
    elasticity: float | None = None
    min_price: float | str | None = None
    max_price: float | str | None = None
    points: tuple = ()
    # No workbook has this cell: units that arrive free or, if negative, must be handed over for nothing.
    windfall: float = 0

    @property
    def margin_only(self):
        return self.price is None and self.margin is not None

    @property
    def is_sold(self):
        return self.price is not None or self.margin is not None or bool(self.markets)

    @property
    def is_made(self):
        has_a_cost = self.cost is not None or self.margin is not None
        return has_a_cost or any(self.usage.values()) or bool(self.components or self.routes)

    @property
    def is_bought(self):
        return self.buy_in_price is not None

    @property
    def unit_margin(self):
        """The margin on Products, before any tier, Usage cost or component."""
        if self.margin_only:
            return self.margin
        return self.price * (1 - self.commission) - (self.cost or 0)

    @property
    def stocked(self):
        cells = (self.opening_stock, self.closing_stock, self.max_stock, self.holding_cost)
        return any(cell is not None for cell in cells)

    @property
    def batch(self):
        """The step in which it is made, or 0 if any amount can be."""
        if self.whole and self.multiple:
            return next(
                count * self.multiple
                for count in range(1, 101)
                if math.isclose(count * self.multiple, round(count * self.multiple))
            )
        return self.multiple or int(self.whole)

    @property
    def sold_today(self):
        """Its Current sales, or else those of its markets."""
        return first_given(self.current_sales, sum(market.current_sales or 0 for market in self.markets))

    def name_of(self, row):
        """The full name of one of its routes or markets."""
        return f"{self.name} / {row.name}"

    @functools.cached_property
    def ways(self):
        if self.routes:
            return [self._way_by(route) for route in self.routes]
        if self.is_made:
            return [Way(self.name, self.cost or 0, self.usage, self.components)]
        return []

    @functools.cached_property
    def outlets(self):
        return [self._outlet_in(market) for market in self.markets]

    def _way_by(self, route):
        usage = {name: self.usage.get(name, 0) + route.usage.get(name, 0) for name in self.usage | route.usage}
        components = tuple(line for line in self.components if line.route in (None, route.name))
        return Way(self.name_of(route), first_given(route.cost, self.cost, 0), usage, components)

    def _outlet_in(self, market):
        price = first_given(market.price, self.price)
        commission = first_given(market.commission, self.commission)
        return Outlet(self.name_of(market), market, price, commission)


@dataclass(frozen=True)
class Resource:
    name: str
    capacity: float | None = None
    multiplier: float | None = None
    direction: str = "at most"
    extra_cost: float | None = None
    extra_capacity: float | None = None
    extra_block: float | None = None
    usage_cost: float = 0

    @property
    def available(self):
        """The capacity after its Multiplier, before any extra."""
        if self.multiplier is None or self.capacity is None:
            return self.capacity
        return self.capacity * self.multiplier

    @property
    def has_ceiling(self):
        return self.direction != "at least" and self.capacity is not None


@dataclass(frozen=True)
class Rule:
    name: str
    applies_to: str
    measure: str
    direction: str
    value: float
    of: str | None = None

    @property
    def limit(self):
        """The bound on the weighted sum."""
        return 0 if self.of else self.value


@dataclass(frozen=True)
class Change:
    """One cell of Scenarios, Periods or Uncertainty. `column` is its Field."""

    applies_to: str
    column: str
    how: str
    value: float

    def applied_to(self, number):
        if self.how == "set":
            return self.value
        if number is None:
            return None
        if self.how == "multiply":
            return number * self.value
        return number + self.value
