"""A firm as plain data: what its workbook holds, and the edits that a user could make to it.

No module with "firm" in its name may import mixsheet: they state the economics a second time.
"""

import functools
from dataclasses import dataclass, field, fields, replace

from firm_changes import after_change
from firm_rows import Market, Point, Resource, first_given
from firm_sheets import sheets_of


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

    def row(self, name):
        """The product, market or route of this full name."""
        product = self.product(name.partition(" / ")[0])
        return next((row for row in product.markets + product.routes if product.name_of(row) == name), product)

    def resource(self, name):
        return next(resource for resource in self.resources if resource.name == name)

    @property
    def has_revenue(self):
        return not any(product.margin_only for product in self.products)

    @property
    def has_supply(self):
        """It uses a Usage cost, or something beyond one way to make and one way to sell each product."""
        if any(resource.usage_cost for resource in self.resources):
            return True
        return any(
            each.is_bought or each.multiple or each.set_ups or each.routes or each.components or each.markets
            for each in self.products
        )

    @functools.cached_property
    def ways(self):
        """Every way of making anything."""
        return [way for product in self.products for way in product.ways]

    def is_given_off(self, name):
        return any(line.name == name and line.amount < 0 for each in self.products for line in each.components)

    def is_drawn(self, name):
        return any(line.name == name and line.amount > 0 for each in self.products for line in each.components)

    def sells_what_it_makes(self, product):
        """Stock aside, it has no other way in or out."""
        is_a_component = self.is_drawn(product.name) or self.is_given_off(product.name)
        return product.is_made and product.is_sold and not (product.is_bought or is_a_component)

    def may_waste(self, product):
        """It is a by-product or a process."""
        is_process = not product.is_sold and any(line.amount < 0 for line in product.components)
        return is_process or self.is_given_off(product.name)

    def members(self, label):
        """The names of the products, markets or routes that a cell of a rule stands for."""
        if label is None:
            return set()
        if ";" in label:
            names = {name for part in label.split(";") for name in self.members(part.strip())}
            return {name for name in names if " / " not in name or name.partition(" / ")[0] not in names}
        rows = [product for product in self.products if label in ("All", product.name, product.group)]
        if rows:
            return {product.name for product in rows if product.is_sold} or {product.name for product in rows}
        return {
            product.name_of(row)
            for product in self.products
            for row in product.markets + product.routes
            if label in (row.name, product.name_of(row))
        }

    def weights(self, rule):
        """What one of each member's measure adds to the rule, with the side of Of taken across."""
        subjects = self.members(rule.applies_to)
        others = self.members(rule.of)
        return {name: (name in subjects) - rule.value * (name in others) for name in sorted(subjects | others)}

    def each_period(self):
        """The firm as it stands in each period. Without Periods there is one."""
        return list(self._each_period)

    @functools.cached_property
    def _each_period(self):
        if not self.periods:
            return [self]
        return [self.but(periods={}).changed(*changes) for changes in self.periods.values()]

    def but(self, **cells):
        return replace(self, **cells)

    def with_product(self, name, **cells):
        return self.but(products=_edited(self.products, name, cells))

    def with_row(self, name, **cells):
        """The name is a product's, `Product / Market` or `Product / Route`."""
        owner, _, own_name = name.partition(" / ")
        if not own_name:
            return self.with_product(name, **cells)
        key = "markets" if isinstance(self.row(name), Market) else "routes"
        return self.with_product(owner, **{key: _edited(getattr(self.product(owner), key), own_name, cells)})

    def with_points(self, name, *offers):
        """Each offer is a price and its Max sales."""
        row = self.row(name)
        price = first_given(row.price, self.product(name.partition(" / ")[0]).price)
        return self.with_row(name, points=tuple(Point(*offer, price, row.max_sales) for offer in offers))

    def with_resource(self, name, **cells):
        return self.but(resources=_edited(self.resources, name, cells))

    def with_rule(self, name, **cells):
        return self.but(rules=_edited(self.rules, name, cells))

    def without_rule(self, name):
        return self.but(rules=tuple(rule for rule in self.rules if rule.name != name))

    def without_ceilings(self):
        """Capacity is free and has no end. What is required of a resource stays, and so does its Usage cost."""
        return self.but(resources=tuple(map(_without_ceiling, self.resources)))

    def edited_in(self, indexes, edit):
        """The firm after `edit(period)` in the periods at these positions. Make any other edit before this one."""
        periods = [edit(period) if index in indexes else period for index, period in enumerate(self.each_period())]
        return self.with_periods(periods)

    def with_periods(self, periods):
        """The firm that stands as these do, one in each period."""
        cells = {cell.name: getattr(self, cell.name) for cell in fields(Firm)}
        return EditedByPeriod(**cells, spelled_out=tuple(periods))

    def changed(self, *changes):
        return functools.reduce(after_change, changes, self)

    def in_scenario(self, name):
        """A scenario's changes come on top of every period's."""
        changes = self.scenarios[name]
        if self.periods:
            return self.but(periods={period: (*own, *changes) for period, own in self.periods.items()})
        return self.changed(*changes)

    def sheets(self):
        """The workbook, as support.answer takes it."""
        return sheets_of(self)


@dataclass(frozen=True)
class EditedByPeriod(Firm):
    """A firm whose periods are spelled out, so that any cell can differ in one of them."""

    spelled_out: tuple = ()

    def each_period(self):
        return list(self.spelled_out)


def _without_ceiling(resource):
    if resource.direction == "at most":
        return Resource(resource.name, usage_cost=resource.usage_cost)
    return replace(resource, direction="at least")


def _edited(records, name, cells):
    assert any(record.name == name for record in records), f"nothing is named {name}"
    return tuple(replace(record, **cells) if record.name == name else record for record in records)
