"""Checks that need more than one cell: on the base problem, and again after every change."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags, sum_by
from mixsheet.common.tolerances import CANCELLATION, ROUNDING
from mixsheet.i18n import _, exact, listed
from mixsheet.inputs.values import not_negative
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem import Problem, Products, Resources, Rule, schema
from mixsheet.problem.choices import Direction, Measure, Objective
from mixsheet.problem.schema import Column, Kind

MAX_FLAGGED = 1000  # entries reported by one check; the log shows only the first few anyway


class Flaw(NamedTuple):
    """Something that makes a problem invalid."""

    code: Code
    cells: list[Cell]  # that could be to blame, the likeliest first
    text: str


def check_values(problem: Problem, log: Log) -> None:
    """Log each flaw as an error, at its likeliest cell."""
    for flaw in flaws(problem):
        log.error(flaw.code, flaw.cells[0], flaw.text)


def flaws(problem: Problem) -> Iterator[Flaw]:
    """Everything that is wrong with the problem, sheet by sheet."""
    yield from _setting_flaws(problem)
    yield from _product_flaws(problem.products)
    yield from _resource_flaws(problem)
    for rule in problem.rules:
        yield from _rule_flaws(rule, problem.products)
    yield from _tier_flaws(problem)


def flagged(flags: Flags) -> list[int]:
    """The indexes of the entries that are flagged, up to MAX_FLAGGED."""
    return np.flatnonzero(flags)[:MAX_FLAGGED].tolist()


def _cells(table: Products | Resources, index: int, *keys: str) -> list[Cell]:
    """The cells of one entry in these columns."""
    return [table.places.cell(key, index) for key in keys]


def _setting_flaws(problem: Problem) -> Iterator[Flaw]:
    settings = problem.settings
    for column in schema.SETTING_ROWS:
        if not column.numeric:
            continue
        value = getattr(settings, column.key) or 0
        if value < 0 and not column.signed:
            yield Flaw(Code.NEGATIVE, [settings.cells[column.key]], not_negative(column, value))
        elif column.kind == Kind.RATE and value >= 1:
            yield Flaw(Code.OUT_OF_RANGE, [settings.cells[column.key]], _must_be_under_100(column))

    # Negative fixed costs are a flaw of their own.
    max_non_cash = settings.fixed_costs + ROUNDING
    if max_non_cash >= 0 and settings.non_cash_costs > max_non_cash:
        cells = [settings.cells[key] for key in ("non_cash_costs", "fixed_costs") if key in settings.cells]
        text = _(
            "Non-cash costs ({non_cash}) are a part of Fixed costs ({fixed}) and cannot be more. Include them in Fixed "
            "costs.",
            non_cash=exact(settings.non_cash_costs),
            fixed=exact(settings.fixed_costs),
        )
        yield Flaw(Code.OUT_OF_RANGE, cells, text)

    if settings.objective == Objective.REVENUE:
        every_product = np.ones(len(problem.products), dtype=bool)
        yield from _missing_prices(problem.products, every_product, settings.cells["objective"])


def _must_be_under_100(column: Column) -> str:
    return _("{column} must be under 100%.", column=column.label)


def _missing_prices(products: Products, is_counted: Flags, cell: Cell) -> Iterator[Flaw]:
    """The objective or rule in `cell` counts the revenue of these products, so a margin alone will not do."""
    has_only_margin = np.isnan(products.price) & ~np.isnan(products.margin)
    names = [products.names[index] for index in np.flatnonzero(is_counted & has_only_margin)]
    if names:
        text = _("Revenue needs prices. Type a Price for {products}.", products=listed(names))
        yield Flaw(Code.NEEDS_PRICE, [cell], text)


def _negative_values(table: Products | Resources, sheet: schema.Sheet) -> Iterator[Flaw]:
    """In every column that must not be negative, except Variable cost, which has a message of its own."""
    for column in sheet.columns:
        if not column.numeric or column.signed or column.key == "cost":
            continue
        values = getattr(table, column.key)
        for index in flagged(values < -ROUNDING):
            text = _comes_to_negative(column, table.names[index], values[index])
            # A change to Margin may be what made it so.
            yield Flaw(Code.NEGATIVE, _cells(table, index, column.key, "margin"), text)


def _comes_to_negative(column: Column, name: str, value: float) -> str:
    return _(
        "The {column} of “{name}” comes to {value}, and cannot be negative.",
        column=column.label,
        name=name,
        value=exact(value),
    )


def _product_flaws(products: Products) -> Iterator[Flaw]:
    yield from _negative_values(products, schema.PRODUCTS)
    for index in flagged(products.cost < -ROUNDING):
        text = _(
            "The Variable cost of “{product}” comes to {cost}: a margin cannot be more than the price. For a "
            "percentage, type the % sign.",
            product=products.names[index],
            cost=exact(products.cost[index]),
        )
        yield Flaw(Code.NEGATIVE, _cells(products, index, "margin", "cost"), text)
    for index in flagged(products.commission >= 1):
        text = _must_be_under_100(schema.PRODUCTS["commission"])
        yield Flaw(Code.OUT_OF_RANGE, _cells(products, index, "commission"), text)
    yield from _crossed_bounds(products, "min_sales", "max_sales")
    yield from _crossed_bounds(products, "closing_stock", "max_stock")


def _crossed_bounds(products: Products, lower_key: str, upper_key: str) -> Iterator[Flaw]:
    """The products whose lower bound, in one column, is above their upper bound in another."""
    lower = getattr(products, lower_key)
    upper = getattr(products, upper_key)
    for index in flagged(lower > upper * (1 + CANCELLATION)):
        text = _(
            "For “{product}”, {lower_column} ({lower}) is above {upper_column} ({upper}). Lower the first or raise the "
            "second.",
            product=products.names[index],
            lower_column=schema.PRODUCTS[lower_key].label,
            lower=exact(lower[index]),
            upper_column=schema.PRODUCTS[upper_key].label,
            upper=exact(upper[index]),
        )
        yield Flaw(Code.MIN_ABOVE_MAX, _cells(products, index, lower_key, upper_key), text)


def _resource_flaws(problem: Problem) -> Iterator[Flaw]:
    resources = problem.resources
    usage = problem.usage
    yield from _negative_values(resources, schema.RESOURCES)

    # A negative capacity can be met only where some product gives the resource back.
    is_given_back = sum_by(usage.resource, usage.amount < 0, len(resources)) > 0
    for index in flagged((resources.capacity < 0) & ~is_given_back):
        text = _comes_to_negative(schema.RESOURCES["capacity"], resources.names[index], resources.capacity[index])
        yield Flaw(Code.NEGATIVE, _cells(resources, index, "capacity"), text)

    yield from _extra_capacity_flaws(resources)


def _extra_capacity_flaws(resources: Resources) -> Iterator[Flaw]:
    has_price = ~np.isnan(resources.extra_cost)
    offers = {"extra_capacity": resources.extra_capacity, "extra_block": resources.extra_block}
    for key, amounts in offers.items():
        for index in flagged((amounts > 0) & ~has_price):
            text = _(
                "Extra “{resource}” has no price. Fill in Extra cost; 0 if it is free.", resource=resources.names[index]
            )
            yield Flaw(Code.MISSING, _cells(resources, index, key), text)

    is_at_most = np.array([direction == Direction.AT_MOST for direction in resources.direction], dtype=bool)
    for index in flagged(has_price & ~is_at_most):
        text = _(
            "Extra can be bought only where Direction is “at most”. Clear it for “{resource}”.",
            resource=resources.names[index],
        )
        yield Flaw(Code.OUT_OF_RANGE, _cells(resources, index, "extra_cost"), text)

    for index in flagged(resources.extra_block == 0):
        text = _(
            "A block of “{resource}” must hold more than 0. Type its size, or clear the cell.",
            resource=resources.names[index],
        )
        yield Flaw(Code.OUT_OF_RANGE, _cells(resources, index, "extra_block"), text)


def _rule_flaws(rule: Rule, products: Products) -> Iterator[Flaw]:
    if rule.measure == Measure.REVENUE:
        is_counted = rule.members.products
        if rule.of is not None:
            is_counted = rule.members.products | rule.of.products
        yield from _missing_prices(products, is_counted, rule.cell)

    if rule.value < 0 and rule.measure != Measure.CONTRIBUTION:
        yield Flaw(Code.NEGATIVE, [rule.cell], not_negative(schema.RULES["value"], rule.value))

    has_smallest_batch = products.whole | (products.min_lot > 0)
    for index in flagged(rule.forces & ~has_smallest_batch):
        text = _(
            "The rule “{rule}” can force “{product}” into the range, and a speck of it would do. Give it a Min lot, or "
            "Whole units.",
            rule=rule.name,
            product=products.names[index],
        )
        yield Flaw(Code.NEEDS_LOT, [products.places.cell("min_lot", index), rule.cell], text)


def _tier_flaws(problem: Problem) -> Iterator[Flaw]:
    if not problem.tiers:
        return
    products = problem.products
    with_negative_cost = _steps_with_negative_cost(problem)
    for tier in problem.tiers:
        name = products.names[tier.product]
        if products.stocked[tier.product]:
            changes_only_price = np.isnan(tier.cost) and np.isnan(tier.margin)
            if not changes_only_price:
                text = _(
                    "“{product}” can be stocked, so its tiers may change Price only. Clear the cost or margin.",
                    product=name,
                )
                yield Flaw(Code.STOCKED_TIER, [tier.cell], text)
        if (tier.product, tier.start) in with_negative_cost:
            text = _("In this tier the margin of “{product}” is more than its price. Correct it.", product=name)
            yield Flaw(Code.NEGATIVE, [tier.cell], text)


def _steps_with_negative_cost(problem: Problem) -> set[tuple[int, float]]:
    """The product and the start of each such step, where cost = price × (1 − commission) − margin."""
    steps = problem.steps
    commission = problem.products.commission[steps.product]
    cost = steps.price * (1 - commission) - steps.margin
    is_negative = cost < -ROUNDING
    return set(zip(steps.product[is_negative].tolist(), steps.start[is_negative].tolist()))
