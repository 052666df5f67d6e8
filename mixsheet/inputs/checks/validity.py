"""Checks that need more than one cell: on the base problem, and again after every change."""

from collections.abc import Iterator

import numpy as np

from mixsheet.common.arrays import Flags, sum_by
from mixsheet.i18n import _, exact, listed
from mixsheet.inputs.values import not_negative
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem import Problem, Products, Resources, schema
from mixsheet.problem.choices import Direction
from mixsheet.problem.schema import Kind

# A code, the cells that could be to blame, and what is wrong.
Flaw = tuple[Code, list[Cell], str]


def check_values(problem: Problem, log: Log) -> None:
    for code, cells, text in flaws(problem):
        log.error(code, cells[0], text)


def flaws(problem: Problem) -> Iterator[Flaw]:
    yield from _setting_flaws(problem)
    yield from _product_flaws(problem)
    yield from _resource_flaws(problem)
    yield from _rule_flaws(problem)
    yield from _tier_flaws(problem)


def where(table: Products | Resources, wrong: Flags, *keys: str) -> Iterator[tuple[int, str, list[Cell]]]:
    for index in np.flatnonzero(wrong)[:1000].tolist():
        yield index, table.names[index], [table.places.cell(key, index) for key in keys]


def _negatives(table: Products | Resources, sheet: schema.Sheet) -> Iterator[Flaw]:
    for column in sheet.columns:
        if column.numeric and not column.signed and column.key != "cost":
            values = getattr(table, column.key)
            for i, name, cells in where(table, values < -1e-9, column.key, "margin"):
                yield (
                    Code.NEGATIVE,
                    cells,
                    _("The {} of “{}” comes to {}, and cannot be negative.", column.label, name, exact(values[i])),
                )


def _setting_flaws(problem: Problem) -> Iterator[Flaw]:
    settings, cells = problem.settings, problem.settings.cells
    for column in schema.SETTING_ROWS:
        value = (getattr(settings, column.key) or 0) if column.numeric else 0
        if value < 0 and not column.signed:
            yield (Code.NEGATIVE, [cells[column.key]], not_negative(column, value))
        elif column.kind == Kind.RATE and value >= 1:
            yield Code.OUT_OF_RANGE, [cells[column.key]], _("{} must be under 100%.", column.label)
    if settings.non_cash_costs > settings.fixed_costs + 1e-9 >= 0:
        blamed = [cells[key] for key in ("non_cash_costs", "fixed_costs") if key in cells]
        text = _(
            "Non-cash costs ({}) are a part of Fixed costs ({}) and cannot be more. Include them in Fixed costs.",
            exact(settings.non_cash_costs),
            exact(settings.fixed_costs),
        )
        yield Code.OUT_OF_RANGE, blamed, text
    if settings.objective == "revenue":
        yield from _unpriced(problem, np.ones(len(problem.products), dtype=bool), cells["objective"])


def _unpriced(problem: Problem, counted: Flags, cell: Cell) -> Iterator[Flaw]:
    products = problem.products
    if names := [
        products.names[i] for i in np.flatnonzero(counted & np.isnan(products.price) & ~np.isnan(products.margin))
    ]:
        yield Code.NEEDS_PRICE, [cell], _("Revenue needs prices. Type a Price for {}.", listed(names))


def _product_flaws(problem: Problem) -> Iterator[Flaw]:
    products = problem.products
    yield from _negatives(products, schema.PRODUCTS)
    for i, name, cells in where(products, products.cost < -1e-9, "margin", "cost"):
        text = _(
            "The Variable cost of “{}” comes to {}: a margin cannot be more than the price. For a percentage, type "
            "the % sign.",
            name,
            exact(products.cost[i]),
        )
        yield Code.NEGATIVE, cells, text
    for _i, _name, cells in where(products, products.commission >= 1, "commission"):
        yield Code.OUT_OF_RANGE, cells, _("{} must be under 100%.", schema.PRODUCTS["commission"].label)
    for floor, ceiling in (("min_sales", "max_sales"), ("closing_stock", "max_stock")):
        least, most = getattr(products, floor), getattr(products, ceiling)
        for i, name, cells in where(products, least > most * (1 + 1e-12), floor, ceiling):
            labels = schema.PRODUCTS[floor].label, exact(least[i]), schema.PRODUCTS[ceiling].label, exact(most[i])
            yield (
                Code.MIN_ABOVE_MAX,
                cells,
                _("For “{}”, {} ({}) is above {} ({}). Lower the first or raise the second.", name, *labels),
            )


def _resource_flaws(problem: Problem) -> Iterator[Flaw]:
    resources, usage = problem.resources, problem.usage
    yield from _negatives(resources, schema.RESOURCES)
    returns = sum_by(usage.resource, usage.amount < 0, len(resources)) > 0
    for i, name, cells in where(resources, (resources.capacity < 0) & ~returns, "capacity"):
        yield (
            Code.NEGATIVE,
            cells,
            _(
                "The {} of “{}” comes to {}, and cannot be negative.",
                schema.RESOURCES["capacity"].label,
                name,
                exact(resources.capacity[i]),
            ),
        )
    priced = ~np.isnan(resources.extra_cost)
    for key in ("extra_capacity", "extra_block"):
        for _i, name, cells in where(resources, (getattr(resources, key) > 0) & ~priced, key):
            yield Code.MISSING, cells, _("Extra “{}” has no price. Fill in Extra cost; 0 if it is free.", name)
    other_way = np.array([direction != Direction.AT_MOST for direction in resources.direction], dtype=bool)
    for _i, name, cells in where(resources, priced & other_way, "extra_cost"):
        yield (
            Code.OUT_OF_RANGE,
            cells,
            _("Extra can be bought only where Direction is “at most”. Clear it for “{}”.", name),
        )
    for _i, name, cells in where(resources, resources.extra_block == 0, "extra_block"):
        yield (
            Code.OUT_OF_RANGE,
            cells,
            _("A block of “{}” must hold more than 0. Type its size, or clear the cell.", name),
        )


def _rule_flaws(problem: Problem) -> Iterator[Flaw]:
    products = problem.products
    for rule in problem.rules:
        if rule.measure == "revenue":
            yield from _unpriced(problem, rule.members if rule.of is None else rule.members | rule.of, rule.cell)
        if rule.value < 0 and rule.measure != "contribution":
            yield (Code.NEGATIVE, [rule.cell], not_negative(schema.RULES["value"], rule.value))
        for _i, name, cells in where(products, rule.forces & ~products.whole & ~(products.min_lot > 0), "min_lot"):
            text = _(
                "The rule “{}” can force “{}” into the range, and a speck of it would do. Give it a Min lot, or Whole "
                "units.",
                rule.name,
                name,
            )
            yield Code.NEEDS_LOT, [*cells, rule.cell], text


def _tier_flaws(problem: Problem) -> Iterator[Flaw]:
    if not problem.tiers:
        return
    products, steps = problem.products, problem.steps
    costs = steps.price * (1 - products.commission[steps.product]) - steps.margin
    negative = set(zip(steps.product[costs < -1e-9].tolist(), steps.start[costs < -1e-9].tolist()))
    for tier in problem.tiers:
        name = products.names[tier.product]
        if products.stocked[tier.product] and not np.isnan([tier.cost, tier.margin]).all():
            yield (
                Code.STOCKED_TIER,
                [tier.cell],
                _("“{}” can be stocked, so its tiers may change Price only. Clear the cost or margin.", name),
            )
        if (tier.product, tier.start) in negative:
            yield (
                Code.NEGATIVE,
                [tier.cell],
                _("In this tier the margin of “{}” is more than its price. Correct it.", name),
            )
