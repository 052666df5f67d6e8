"""The limits that the user typed: where each acts in the network, and the cell that it came from."""

from dataclasses import dataclass
from enum import IntEnum, StrEnum, auto
from functools import cached_property

from mixsheet.common.arrays import Floats, Ints
from mixsheet.messages import Cell
from mixsheet.network.activities import Activity
from mixsheet.network.constraints import Constraint
from mixsheet.problem import Horizon, Markets, Problem, Products, Resources, Routes, schema
from mixsheet.problem.schema import Column, Sheet


class LimitKind(StrEnum):
    """A conflict lists its limits in this order. Each value is the column's key, after its sheet's where in doubt."""

    CAPACITY = "capacity"
    EXTRA_CAPACITY = "extra_capacity"
    RULE = "value"
    MINIMUM_PROFIT = "minimum_profit"
    MIN_SALES = "min_sales"
    MAX_SALES = "max_sales"
    MARKET_MIN_SALES = "markets.min_sales"
    MARKET_MAX_SALES = "markets.max_sales"
    MAX_UNITS = "max_units"
    MAX_BUY = "max_buy"
    MIN_LOT = "min_lot"
    MULTIPLE = "multiple"
    CLOSING_STOCK = "closing_stock"
    MAX_STOCK = "max_stock"

    @cached_property
    def key(self) -> str:
        """The schema's key for its column or setting."""
        return self.value.rpartition(".")[-1]

    @cached_property
    def sheet(self) -> Sheet:
        """The sheet on which such a limit is typed."""
        for sheet in (schema.PRODUCTS, schema.RESOURCES, schema.RULES, schema.ROUTES, schema.MARKETS):
            if any(self in (column.key, f"{sheet.key}.{column.key}") for column in sheet.columns):
                return sheet
        return schema.SETTINGS

    @property
    def column(self) -> Column:
        """Its column on that sheet, or its row of Settings."""
        if self.sheet is schema.SETTINGS:
            return schema.SETTING[self.key]
        return self.sheet[self.key]


# The limits on one quantity that a firm could ask to have moved.
DEMANDS = (LimitKind.MAX_SALES, LimitKind.MARKET_MAX_SALES)
ORDERS = (LimitKind.MIN_SALES, LimitKind.MARKET_MIN_SALES)
SUPPLIES = (LimitKind.MAX_BUY, LimitKind.MAX_UNITS)


class Side(IntEnum):
    """How a limit acts."""

    CONSTRAINT = auto()  # it is the bound of a constraint
    LOWER = auto()  # it is the lower bound of an activity
    UPPER = auto()
    LOT = auto()  # it is a floor under an activity that runs at all


@dataclass(eq=False, slots=True)
class Limits:
    """The limits of one kind in one period."""

    kind: LimitKind
    side: Side
    period: int
    target: Activity | Constraint  # the kind of thing that they bound
    place: Ints  # the index of the one that each bounds
    owner: Ints  # its row on the sheet of the limit
    value: Floats  # as typed; a capacity after its Multiplier

    def __len__(self) -> int:
        return len(self.place)


@dataclass(frozen=True)
class Limit:
    """One limit, as the user knows it."""

    kind: LimitKind
    name: str
    cell: Cell
    value: float
    period: str | None = None
    unit: str = ""

    @property
    def column(self) -> Column:
        """The column, or the setting, in which it was typed."""
        return self.kind.column

    @property
    def title(self) -> str:
        """The name, with the period in brackets if there is one."""
        if self.period:
            return f"{self.name} ({self.period})"
        return self.name


def describe(horizon: Horizon, limits: Limits, position: int) -> Limit:
    """Names one of these limits and finds its cell."""
    kind = limits.kind
    value = float(limits.value[position])
    if kind == LimitKind.MINIMUM_PROFIT:
        # It spans all periods, so it is named with none.
        return Limit(kind, kind.column.label, horizon.base.settings.cells[kind], value)

    problem = horizon.periods[limits.period]
    period = horizon.names[limits.period] or None
    owner = int(limits.owner[position])
    if kind.sheet is schema.SETTINGS:
        return Limit(kind, kind.column.label, problem.settings.cells[kind], value, period)
    if kind.sheet is schema.RULES:
        rule = problem.rules[owner]
        return Limit(kind, rule.name, rule.cell, value, period)
    if kind.sheet is schema.RESOURCES:
        resources = problem.resources
        is_shut = kind == LimitKind.CAPACITY and resources.is_shut[owner]
        cell = resources.places.cell("multiplier" if is_shut else kind, owner)
        return Limit(kind, resources.names[owner], cell, value, period, resources.units[owner])
    table = table_of(problem, kind)
    return Limit(kind, table.names[owner], table.places.cell(kind.key, owner), value, period)


def typed_values(horizon: Horizon, kind: LimitKind) -> Floats:
    """The column of such a limit, one row per period."""
    return horizon.by_period(lambda problem: getattr(table_of(problem, kind), kind.key))


def table_of(problem: Problem, kind: LimitKind) -> Products | Resources | Routes | Markets:
    """The table in which a limit stands, unless it is a rule or a setting."""
    return getattr(problem, kind.sheet.key)
