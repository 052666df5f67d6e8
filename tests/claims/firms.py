"""A firm as plain data: what its workbook holds, and the edits that a user could make to it.

Nothing here, in random_firms or in the firm_* modules may import mixsheet: they state the economics a second time.
A blank cell is None, unless a blank means the same as 0.
"""

from dataclasses import dataclass, field, replace

from sheet_rows import rows_of

PRODUCT_COLUMNS = {
    "Product": "name",
    "Group": "group",
    "Price": "price",
    "Variable cost": "cost",
    "Margin": "margin",
    "Cost % of price": "commission",
    "Min sales": "min_sales",
    "Max sales": "max_sales",
    "Current sales": "current_sales",
    "Whole units": "whole",
    "Product fixed cost": "fixed_cost",
    "Listing cost": "listing_cost",
    "Min lot": "min_lot",
    "Launch cost": "launch_cost",
    "Drop cost": "drop_cost",
    "Opening stock": "opening_stock",
    "Closing stock": "closing_stock",
    "Max stock": "max_stock",
    "Holding cost": "holding_cost",
}
RESOURCE_COLUMNS = {
    "Resource": "name",
    "Capacity": "capacity",
    "Multiplier": "multiplier",
    "Direction": "direction",
    "Extra cost": "extra_cost",
    "Extra capacity": "extra_capacity",
    "Extra block": "extra_block",
}
RULE_COLUMNS = {
    "Rule": "name",
    "Applies to": "applies_to",
    "Measure": "measure",
    "Direction": "direction",
    "Value": "value",
    "Of": "of",
}
TIER_COLUMNS = {"From": "start", "Price": "price", "Variable cost": "cost"}
CHANGE_COLUMNS = {"Applies to": "applies_to", "Field": "column", "How": "how"}
SETTINGS = {
    "Fixed costs": "fixed_costs",
    "Non-cash costs": "non_cash_costs",
    "Tax rate": "tax_rate",
    "Target profit": "target_profit",
    "Objective": "objective",
    "Minimum profit": "minimum_profit",
    "Unsold units": "unsold_units",
}


@dataclass(frozen=True)
class Tier:
    """Units sold beyond `start` have this price and cost. A blank keeps the one before."""

    start: float
    price: float | None = None
    cost: float | None = None


@dataclass(frozen=True)
class Product:
    """It has a price and a cost, or else only a margin. `usage` is by resource name."""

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
    tiers: tuple = ()

    @property
    def margin_only(self):
        return self.price is None

    @property
    def unit_margin(self):
        """The margin before any tier."""
        if self.margin_only:
            return self.margin
        return self.price * (1 - self.commission) - self.cost

    @property
    def stocked(self):
        cells = (self.opening_stock, self.closing_stock, self.max_stock, self.holding_cost)
        return any(cell is not None for cell in cells)

    def is_among(self, name):
        return name is not None and name in ("All", self.name, self.group)


@dataclass(frozen=True)
class Resource:
    name: str
    capacity: float
    multiplier: float | None = None
    direction: str = "at most"
    extra_cost: float | None = None
    extra_capacity: float | None = None
    extra_block: float | None = None

    @property
    def available(self):
        """The capacity after its Multiplier, before any extra."""
        if self.multiplier is None:
            return self.capacity
        return self.capacity * self.multiplier

    @property
    def has_ceiling(self):
        return self.direction != "at least"


@dataclass(frozen=True)
class Rule:
    name: str
    applies_to: str
    measure: str
    direction: str
    value: float
    of: str | None = None

    def weight(self, product):
        """What one of the product's measure adds to the rule, with the side of Of taken across."""
        return product.is_among(self.applies_to) - self.value * product.is_among(self.of)

    @property
    def limit(self):
        """The bound on the weighted sum."""
        return 0 if self.of else self.value

    def names(self, product):
        return product.is_among(self.applies_to) or product.is_among(self.of)


@dataclass(frozen=True)
class Change:
    """One cell of Scenarios, Periods or Uncertainty: a column of a product, group or resource."""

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


@dataclass(frozen=True)
class Firm:
    """`periods` and `scenarios` map a name to its Changes, and `mixes` a name to the units of each product.

    `uncertainty` holds (Change, low, high); the value of the Change is the likely one.
    """

    products: tuple
    resources: tuple = ()
    rules: tuple = ()
    fixed_costs: float = 0
    non_cash_costs: float = 0
    tax_rate: float = 0
    target_profit: float | None = None
    objective: str = "profit"
    minimum_profit: float | None = None
    unsold_units: str | None = None
    mixes: dict = field(default_factory=dict)
    periods: dict = field(default_factory=dict)
    scenarios: dict = field(default_factory=dict)
    uncertainty: tuple = ()

    def product(self, name):
        return next(product for product in self.products if product.name == name)

    def resource(self, name):
        return next(resource for resource in self.resources if resource.name == name)

    @property
    def has_revenue(self):
        return not any(product.margin_only for product in self.products)

    def each_period(self):
        """The firm as it stands in each period. Without Periods there is one."""
        if not self.periods:
            return [self]
        return [self.but(periods={}).changed(*changes) for changes in self.periods.values()]

    def but(self, **fields):
        return replace(self, **fields)

    def with_product(self, name, **fields):
        return self.but(products=_edited(self.products, name, fields))

    def with_resource(self, name, **fields):
        return self.but(resources=_edited(self.resources, name, fields))

    def with_rule(self, name, **fields):
        return self.but(rules=_edited(self.rules, name, fields))

    def with_margin(self, name, margin):
        """Move a product's margin by its Variable cost, or by its Margin if it has only that."""
        product = self.product(name)
        if product.margin_only:
            return self.with_product(name, margin=margin)
        return self.with_product(name, cost=product.cost + product.unit_margin - margin)

    def without_rule(self, name):
        return self.but(rules=tuple(rule for rule in self.rules if rule.name != name))

    def without_ceilings(self):
        """Capacity is free and has no end. What is required of a resource stays."""
        floors = [resource for resource in self.resources if resource.direction != "at most"]
        return self.but(resources=tuple(replace(resource, direction="at least") for resource in floors))

    def changed(self, *changes):
        firm = self
        for change in changes:
            if change.column in RESOURCE_COLUMNS:
                firm = firm.but(resources=tuple(_changed_resource(each, change) for each in firm.resources))
            else:
                firm = firm.but(products=tuple(_changed_product(each, change) for each in firm.products))
        return firm

    def in_scenario(self, name):
        """A scenario's changes come on top of every period's."""
        changes = self.scenarios[name]
        if self.periods:
            return self.but(periods={period: (*own, *changes) for period, own in self.periods.items()})
        return self.changed(*changes)

    def sheets(self):
        """The workbook, as support.answer takes it."""
        entries = {
            "Products": [_cells(product, PRODUCT_COLUMNS) | product.usage for product in self.products],
            "Resources": [_cells(resource, RESOURCE_COLUMNS) for resource in self.resources],
            "Rules": [_cells(rule, RULE_COLUMNS) for rule in self.rules],
            "Tiers": [
                {"Product": product.name} | _cells(tier, TIER_COLUMNS)
                for product in self.products
                for tier in product.tiers
            ],
            "Settings": [{"Setting": name, "Value": value} for name, value in _cells(self, SETTINGS).items()],
            "Mixes": [
                {"Mix": mix, "Product": name, "Units": units}
                for mix, bundle in self.mixes.items()
                for name, units in bundle.items()
            ],
            "Periods": _rows_of_changes(self.periods),
            "Scenarios": _rows_of_changes(self.scenarios),
            "Uncertainty": [
                _cells(change, CHANGE_COLUMNS) | {"Low": low, "Likely": change.value, "High": high}
                for change, low, high in self.uncertainty
            ],
        }
        return {sheet: rows_of(rows) for sheet, rows in entries.items() if rows}


def _edited(records, name, fields):
    assert any(record.name == name for record in records), f"nothing is named {name}"
    return tuple(replace(record, **fields) if record.name == name else record for record in records)


def _changed_field(record, key, change):
    return replace(record, **{key: change.applied_to(getattr(record, key))})


def _changed_resource(resource, change):
    if change.applies_to not in ("All", resource.name):
        return resource
    return _changed_field(resource, RESOURCE_COLUMNS[change.column], change)


def _changed_product(product, change):
    if not product.is_among(change.applies_to):
        return product
    key = PRODUCT_COLUMNS[change.column]
    if key in ("price", "cost") and change.how != "set":
        product = replace(product, tiers=tuple(_changed_field(tier, key, change) for tier in product.tiers))
    return _changed_field(product, key, change)


def _cells(record, columns):
    """The cells that a user would type: those that differ from a blank."""
    cells = {}
    for heading, key in columns.items():
        value = getattr(record, key)
        if value != record.__dataclass_fields__[key].default:
            cells[heading] = "yes" if value is True else value
    return cells


def _rows_of_changes(columns):
    """One row for each change, with its value under the name of its period or scenario."""
    blanks = dict.fromkeys(columns)
    return [
        _cells(change, CHANGE_COLUMNS) | blanks | {name: change.value}
        for name, changes in columns.items()
        for change in changes
    ]
