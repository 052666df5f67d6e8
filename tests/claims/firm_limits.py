"""The limits that a user can type, and the firm with any of them changed or lifted."""

from typing import NamedTuple

from firm_demand import choices_in
from firm_model import Model
from firm_programme import Sum
from firm_sheets import PRODUCT_COLUMNS, ROUTE_COLUMNS

# Each limit on a product, market or route, with the value that lifts it.
LIFTED = {
    "Min sales": 0,
    "Max sales": None,
    "Min lot": 0,
    "Closing stock": 0,
    "Max stock": 1e6,
    "Max buy-in": None,
    "Max units": None,
    "Made in multiples of": None,
}
KEYS = PRODUCT_COLUMNS | ROUTE_COLUMNS
MINIMUM_PROFIT = "Minimum profit"
A_SPECK = 1e-5


class Limit(NamedTuple):
    """A cell as it acts in the period at this position. Without a position it acts in all."""

    name: str
    column: str
    index: int | None


def limits_of(firm):
    limits = [Limit(MINIMUM_PROFIT, MINIMUM_PROFIT, None)] * (firm.minimum_profit is not None)
    for index, period in enumerate(firm.each_period()):
        names = [each.name for each in period.products]
        names += [product.name_of(row) for product in period.products for row in product.markets + product.routes]
        limits += [
            Limit(name, column, index)
            for name in names
            for column, lifted in LIFTED.items()
            if getattr(period.row(name), KEYS[column], None) not in (None, lifted)
        ]
        limits += [Limit(each.name, "Capacity", index) for each in period.resources if each.capacity is not None]
        limits += [Limit(each.name, "Extra capacity", index) for each in period.resources if each.extra_capacity]
        limits += [Limit(rule.name, "Value", index) for rule in period.rules]
    return limits


def _with_value(firm, limit, value):
    if limit.column == MINIMUM_PROFIT:
        return firm.but(minimum_profit=value)
    if limit.column == "Capacity":
        return firm.with_resource(limit.name, capacity=value, multiplier=None)
    if limit.column == "Extra capacity":
        return firm.with_resource(limit.name, extra_capacity=value)
    if limit.column == "Value":
        return firm.without_rule(limit.name) if value is None else firm.with_rule(limit.name, value=value)
    if limit.column == "Max sales" and value is None and limit.name in choices_in(firm):
        return _selling_any_amount(firm, limit.name)
    return firm.with_row(limit.name, **{KEYS[limit.column]: value})


def _selling_any_amount(firm, name):
    """As Max sales grows without end, any amount sells at the highest price that has a buyer."""
    price = choices_in(firm)[name].dearest_for(A_SPECK).price
    return firm.with_row(name, price=price, max_sales=None, points=())


def with_values(firm, values):
    """`values` maps each Limit to its new value."""
    for limit in (limit for limit in values if limit.index is None):
        firm = _with_value(firm, limit, values[limit])
    for limit in (limit for limit in values if limit.index is not None):
        firm = firm.edited_in([limit.index], lambda period, limit=limit: _with_value(period, limit, values[limit]))
    return firm


def with_only(firm, kept):
    """Every other limit is lifted."""
    everywhere = {limit._replace(index=None) for limit in limits_of(firm)} & set(kept)
    others = [each for each in limits_of(firm) if each not in kept and each._replace(index=None) not in everywhere]
    return with_values(firm, {limit: LIFTED.get(limit.column) for limit in others})


def has_a_plan(firm):
    return Model(firm).programme.maximise(Sum()) is not None
