"""What can be wrong where a price is chosen, on a demand line or among price points."""

from collections.abc import Iterator

import numpy as np

from mixsheet.common.arrays import Flags, Floats, blank_as, flags_at
from mixsheet.common.tolerances import CANCELLATION
from mixsheet.i18n import _, exact
from mixsheet.inputs.checks.flaw import Flaw, crossed_bounds, flagged
from mixsheet.inputs.checks.outlet_cells import (
    as_change,
    demand_beside,
    has_points,
    is_share,
    own_cell,
    quoted_outlets,
    source_cell,
)
from mixsheet.messages import Cell, Code
from mixsheet.problem import Problem, Rule, schema
from mixsheet.problem.choices import Direction, Measure
from mixsheet.problem.price_limits import DEMAND_LINE_FIELDS


def price_flaws(problem: Problem, has_gaps: bool) -> Iterator[Flaw]:
    """Everything of the kind, but for orders. The problem `has_gaps` where cells were refused."""
    yield from _margins_alone(problem)
    if not problem.chooses_prices:
        return
    if not has_gaps:
        yield from _points_of_unsold(problem)
    for key in schema.PRICE_LIMITS:
        yield from _negative_limits(problem, key)
    yield from _crossed_limits(problem)
    yield from _both_forms(problem)
    yield from _beside_tiers(problem)
    for rule in problem.rules:
        yield from _lines_under_rule(problem, rule)


def _choice_cells(problem: Problem, outlet: int) -> list[Cell]:
    """The cells that let the plan choose this outlet's price: its first point, or else those of its line."""
    points = np.flatnonzero(problem.price_points.outlet == outlet)
    cells = [problem.price_points.places.cell("price", int(point)) for point in points[:1]]
    return cells + [source_cell(problem, key, outlet) for key in (*DEMAND_LINE_FIELDS, "max_sales")]


def _margins_alone(problem: Problem) -> Iterator[Flaw]:
    products = problem.products
    has_line = ~np.isnan(products.elasticity + products.min_price + products.max_price)
    if not (has_line.any() or len(problem.price_points)):
        return
    has_choice = has_line | has_points(problem)[: len(products)]
    for index in flagged(products.has_only_margin & has_choice):
        text = _(
            "“{product}” has only a Margin, so no price can be chosen for it. Type its Price on Products.",
            product=products.names[index],
        )
        yield Flaw(Code.NEEDS_PRICE, _choice_cells(problem, index), text)


def _points_of_unsold(problem: Problem) -> Iterator[Flaw]:
    products = problem.products
    for index in flagged(has_points(problem)[: len(products)] & ~problem.roles.is_sold):
        text = _(
            "“{product}” has no Price, so it is not sold. Type today's Price on Products, or remove its price points.",
            product=products.names[index],
        )
        yield Flaw(Code.NOT_SOLD, _choice_cells(problem, index), text)


def _negative_limits(problem: Problem, key: str) -> Iterator[Flaw]:
    outlets = problem.outlets
    limit = getattr(outlets, key)
    in_percent = is_share(problem, key)
    for outlet in flagged(outlets.has_demand_line & (limit < 0)):
        if in_percent[outlet]:
            text = _(
                "{column} is {change}, but a price cannot fall by more than 100%. Type a smaller change, such as -10%.",
                column=schema.PRODUCTS[key].label,
                change=as_change(limit[outlet], outlets.price[outlet]),
            )
        else:
            text = _(
                "{column} is {value}, but a price cannot be negative. Type a change from Price with the % sign, such "
                "as -10%, or else the whole price.",
                column=schema.PRODUCTS[key].label,
                value=exact(limit[outlet]),
            )
        yield Flaw(Code.NEGATIVE, [source_cell(problem, key, outlet)], text)


def _has_negative_limit(problem: Problem) -> Flags:
    return (problem.outlets.min_price < 0) | (problem.outlets.max_price < 0)


def _crossed_limits(problem: Problem) -> Iterator[Flaw]:
    outlets = problem.outlets
    for outlet in flagged(outlets.has_demand_line & outlets.has_crossed_limits & ~_has_negative_limit(problem)):
        text = _(
            "For “{name}”, Min price comes to {lowest}, above Max price ({highest}). Correct one of them. A change "
            "from Price needs the % sign, and a cut needs a minus: -10%.",
            name=problem.outlet_names[outlet],
            lowest=exact(outlets.min_price[outlet]),
            highest=exact(outlets.max_price[outlet]),
        )
        cells = [source_cell(problem, key, outlet) for key in (*schema.PRICE_LIMITS, "price")]
        yield Flaw(Code.MIN_ABOVE_MAX, cells, text)


def _both_forms(problem: Problem) -> Iterator[Flaw]:
    for outlet in flagged(problem.outlets.has_demand_line & has_points(problem)):
        text = _(
            "“{name}” has price points, and also an Elasticity with Min price and Max price. Keep one way to choose "
            "its price: remove the points, or type 0% as both its Min price and its Max price.",
            name=problem.outlet_names[outlet],
        )
        yield Flaw(Code.CHOSEN_PRICE, _choice_cells(problem, outlet), text)


def _beside_tiers(problem: Problem) -> Iterator[Flaw]:
    first_tiers = {tier.product: tier for tier in reversed(problem.tiers)}
    has_tiers = flags_at(np.array(list(first_tiers), dtype=np.intp), len(problem.outlets))
    for index in flagged(has_tiers & problem.pricing.is_chosen):
        tier_cell = first_tiers[index].cell
        text = _(
            "A chosen price holds for every unit, so “{product}” cannot also have tiers ({cell}). Remove its tiers, or "
            "else its Elasticity or price points.",
            product=problem.products.names[index],
            cell=tier_cell,
        )
        yield Flaw(Code.CHOSEN_PRICE, [*_choice_cells(problem, index), tier_cell], text)


def _lines_under_rule(problem: Problem, rule: Rule) -> Iterator[Flaw]:
    """Revenue on a line is curved. A solver can hold it above a floor, but not under a ceiling or to a share."""
    is_plain_floor = rule.direction == Direction.AT_LEAST and rule.of is None
    if rule.measure not in (Measure.REVENUE, Measure.CONTRIBUTION) or is_plain_floor:
        return
    outlets = problem.outlets
    is_counted = np.zeros(len(outlets), dtype=bool)
    for side in (rule.members, rule.of):
        if side is not None:
            is_counted |= side.products[outlets.product]
            is_counted[len(problem.products) :] |= side.markets
    is_refused = is_counted & outlets.has_demand_line
    if is_refused.any():
        text = _(
            "The rule “{rule}” counts the {measure} of {names}, whose price is chosen by its Elasticity. Such a rule "
            "can only be “at least”, with no Of. Use the Measure “units”, or list a few prices on Price points.",
            rule=rule.name,
            measure=schema.label_of(schema.MEASURES, rule.measure),
            names=quoted_outlets(problem, is_refused),
        )
        yield Flaw(Code.CHOSEN_PRICE, [rule.cell, *_choice_cells(problem, int(is_refused.argmax()))], text)


def most_in_markets(problem: Problem) -> Floats:
    """What each market takes at the allowed price that sells most. Infinite where there is no limit."""
    if not problem.chooses_prices:
        return blank_as(problem.markets.max_sales, np.inf)
    return problem.pricing.most_demand[len(problem.products) :]


def orders_above_demand(problem: Problem) -> Iterator[Flaw]:
    """Min sales above Max sales. Where the price is chosen, it is enough that some allowed price sells that many."""
    count = len(problem.products)
    is_chosen = np.zeros(count + len(problem.markets), dtype=bool)
    if problem.chooses_prices:
        is_chosen = problem.pricing.is_chosen
        yield from _orders_at_no_price(problem)
    yield from crossed_bounds(problem.products, "min_sales", "max_sales", exempt=is_chosen[:count])
    yield from crossed_bounds(problem.markets, "min_sales", "max_sales", exempt=is_chosen[count:])


def _orders_at_no_price(problem: Problem) -> Iterator[Flaw]:
    outlets = problem.outlets
    most_demand = problem.pricing.most_demand
    is_short = problem.pricing.is_chosen & (outlets.min_sales > most_demand * (1 + CANCELLATION))
    has_other_flaw = outlets.has_demand_line & (_has_negative_limit(problem) | outlets.has_crossed_limits)
    for outlet in flagged(is_short & ~has_other_flaw):
        text = _(
            "For “{name}”, Min sales ({orders}) is above the most that any allowed price sells ({demand}). Lower it, "
            "raise Max sales, or allow a lower price.",
            name=problem.outlet_names[outlet],
            orders=exact(outlets.min_sales[outlet]),
            demand=demand_beside(most_demand[outlet], outlets.min_sales[outlet]),
        )
        cells = [own_cell(problem, key, outlet) for key in ("min_sales", "max_sales")]
        yield Flaw(Code.MIN_ABOVE_MAX, cells + _choice_cells(problem, outlet), text)
