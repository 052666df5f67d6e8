"""Checks that need more than one cell: on the base problem, and again after every change."""

from collections.abc import Iterator

import numpy as np

from mixsheet.common.arrays import Flags, flags_at
from mixsheet.common.tolerances import ROUNDING
from mixsheet.i18n import _, exact, listed
from mixsheet.inputs.checks.flaw import (
    Flaw,
    cells_of,
    comes_to_negative,
    crossed_bounds,
    flagged,
    must_be_under_100,
    negative_values,
)
from mixsheet.inputs.checks.making_flaws import making_flaws
from mixsheet.inputs.checks.margins import margin_refusal, refuses_margin
from mixsheet.inputs.checks.market_flaws import market_flaws, sales_gaps
from mixsheet.inputs.checks.price_flaws import orders_above_demand, price_flaws
from mixsheet.inputs.values import not_negative
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem import Problem, Products, Resources, Rule, schema
from mixsheet.problem.choices import Direction, Measure, Objective
from mixsheet.problem.schema import Kind
from mixsheet.problem.tiers import steps_of


def check_values(problem: Problem, log: Log) -> None:
    """Log each flaw as an error, at its likeliest cell."""
    for flaw in flaws(problem, has_gaps=bool(log.errors)):
        log.error(flaw.code, flaw.cells[0], flaw.text)


def flaws(problem: Problem, has_gaps: bool = False) -> Iterator[Flaw]:
    """Everything that is wrong with the problem, sheet by sheet. It `has_gaps` where cells were refused."""
    yield from _setting_flaws(problem)
    yield from _product_flaws(problem.products)
    yield from orders_above_demand(problem)
    yield from _resource_flaws(problem)
    yield from _margin_flaws(problem)
    yield from making_flaws(problem)
    yield from market_flaws(problem)
    if not has_gaps:
        yield from sales_gaps(problem)
    for rule in problem.rules:
        yield from _rule_flaws(rule, problem)
    yield from _tier_flaws(problem)
    yield from price_flaws(problem, has_gaps)


def _setting_flaws(problem: Problem) -> Iterator[Flaw]:
    settings = problem.settings
    for column in schema.SETTING_ROWS:
        if not column.numeric:
            continue
        value = getattr(settings, column.key) or 0
        if value < 0 and not column.signed:
            yield Flaw(Code.NEGATIVE, [settings.cells[column.key]], not_negative(column, value))
        elif column.kind == Kind.RATE and value >= 1:
            yield Flaw(Code.OUT_OF_RANGE, [settings.cells[column.key]], must_be_under_100(column))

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


def _missing_prices(products: Products, is_counted: Flags, cell: Cell) -> Iterator[Flaw]:
    """The objective or rule in `cell` counts the revenue of these products, so a margin alone will not do."""
    names = [products.names[index] for index in np.flatnonzero(is_counted & products.has_only_margin)]
    if names:
        text = _("Revenue needs prices. Type a Price for {products}.", products=listed(names))
        yield Flaw(Code.NEEDS_PRICE, [cell], text)


def _product_flaws(products: Products) -> Iterator[Flaw]:
    yield from negative_values(products, schema.PRODUCTS)
    is_negative = products.cost < -ROUNDING
    has_margin = ~np.isnan(products.margin)
    for index in flagged(is_negative & ~has_margin):
        text = comes_to_negative(schema.PRODUCTS["cost"], products.names[index], products.cost[index])
        yield Flaw(Code.NEGATIVE, cells_of(products, index, "cost"), text)
    for index in flagged(is_negative & has_margin):
        text = _(
            "The Variable cost of “{product}” comes to {cost}: a margin cannot be more than the price. For a "
            "percentage, type the % sign.",
            product=products.names[index],
            cost=exact(products.cost[index]),
        )
        yield Flaw(Code.NEGATIVE, cells_of(products, index, "margin", "cost"), text)
    for index in flagged(products.commission >= 1):
        text = must_be_under_100(schema.PRODUCTS["commission"])
        yield Flaw(Code.OUT_OF_RANGE, cells_of(products, index, "commission"), text)
    yield from crossed_bounds(products, "closing_stock", "max_stock")


def _margin_flaws(problem: Problem) -> Iterator[Flaw]:
    products = problem.products
    if not products.has_only_margin.any():
        return
    for index in flagged(products.has_only_margin & refuses_margin(problem)):
        yield Flaw(Code.TYPED_MARGIN, cells_of(products, index, "margin"), margin_refusal(products.names[index]))


def _resource_flaws(problem: Problem) -> Iterator[Flaw]:
    resources = problem.resources
    yield from negative_values(resources, schema.RESOURCES)

    # A negative capacity can be met only where some product gives the resource back.
    given_back = [usage.resource[usage.amount < 0] for usage in (problem.usage, problem.route_usage)]
    is_given_back = flags_at(np.concatenate(given_back), len(resources))
    for index in flagged((resources.capacity < 0) & ~is_given_back):
        text = comes_to_negative(schema.RESOURCES["capacity"], resources.names[index], resources.capacity[index])
        yield Flaw(Code.NEGATIVE, cells_of(resources, index, "capacity"), text)

    yield from _extra_capacity_flaws(resources)


def _extra_capacity_flaws(resources: Resources) -> Iterator[Flaw]:
    has_price = ~np.isnan(resources.extra_cost)
    offers = {"extra_capacity": resources.extra_capacity, "extra_block": resources.extra_block}
    for key, amounts in offers.items():
        for index in flagged((amounts > 0) & ~has_price):
            text = _(
                "Extra “{resource}” has no price. Fill in Extra cost; 0 if it is free.", resource=resources.names[index]
            )
            yield Flaw(Code.MISSING, cells_of(resources, index, key), text)

    is_at_most = np.array([direction == Direction.AT_MOST for direction in resources.direction], dtype=bool)
    for index in flagged(has_price & ~is_at_most):
        text = _(
            "Extra can be bought only where Direction is “at most”. Clear it for “{resource}”.",
            resource=resources.names[index],
        )
        yield Flaw(Code.OUT_OF_RANGE, cells_of(resources, index, "extra_cost"), text)

    for index in flagged(resources.extra_block == 0):
        text = _(
            "A block of “{resource}” must hold more than 0. Type its size, or clear the cell.",
            resource=resources.names[index],
        )
        yield Flaw(Code.OUT_OF_RANGE, cells_of(resources, index, "extra_block"), text)


def _rule_flaws(rule: Rule, problem: Problem) -> Iterator[Flaw]:
    products = problem.products
    if rule.measure == Measure.REVENUE:
        yield from _missing_prices(products, _counted_in(rule, problem), rule.cell)
    if rule.measure == Measure.CONTRIBUTION:
        yield from _unknown_contributions(rule, problem)

    if rule.value < 0 and rule.measure != Measure.CONTRIBUTION:
        yield Flaw(Code.NEGATIVE, [rule.cell], not_negative(schema.RULES["value"], rule.value))

    has_smallest_batch = (products.step > 0) | (products.min_lot > 0)
    for index in flagged(rule.forces & problem.roles.is_made & ~has_smallest_batch):
        text = _(
            "The rule “{rule}” can force “{product}” into the range, and a speck of it would do. Give it a Min lot, or "
            "Whole units.",
            rule=rule.name,
            product=products.names[index],
        )
        yield Flaw(Code.NEEDS_LOT, [products.places.cell("min_lot", index), rule.cell], text)


def _counted_in(rule: Rule, problem: Problem) -> Flags:
    """The products on either side of the rule, themselves or by a market."""
    is_counted = problem.products_in(rule.members.weights)
    if rule.of is None:
        return is_counted
    return is_counted | problem.products_in(rule.of.weights)


def _unknown_contributions(rule: Rule, problem: Problem) -> Iterator[Flaw]:
    is_unknown = _counted_in(rule, problem) & problem.standard.depends_on_plan
    if is_unknown.any():
        text = _(
            "The rule “{rule}” counts contribution, but the unit cost of {products} depends on the plan, since it or a "
            "component can be had in more than one way. Use the Measure “revenue” or “units”, or leave it out of the "
            "rule.",
            rule=rule.name,
            products=listed([f"“{problem.products.names[index]}”" for index in np.flatnonzero(is_unknown)]),
        )
        yield Flaw(Code.COST_VARIES, [rule.cell], text)


def _tier_flaws(problem: Problem) -> Iterator[Flaw]:
    if not problem.tiers:
        return
    products = problem.products
    with_negative_cost = _steps_with_negative_cost(problem)
    has_no_one_margin = refuses_margin(problem)
    for tier in problem.tiers:
        name = products.names[tier.product]
        if has_no_one_margin[tier.product] and not np.isnan(tier.margin):
            yield Flaw(Code.TYPED_MARGIN, [tier.cell], margin_refusal(name))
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
    steps = steps_of(problem.products, problem.tiers)
    commission = problem.products.commission[steps.product]
    cost = steps.price * (1 - commission) - steps.margin
    is_negative = cost < -ROUNDING
    return set(zip(steps.product[is_negative].tolist(), steps.start[is_negative].tolist()))
