"""Warnings and notes on a problem that is valid but may not be what was meant."""

from dataclasses import replace

import numpy as np

from mixsheet.common.arrays import Floats, sum_by
from mixsheet.common.tolerances import CANCELLATION, ROUNDING
from mixsheet.i18n import _, listed
from mixsheet.inputs.checks import seasons, stock
from mixsheet.inputs.checks.flaw import flagged
from mixsheet.inputs.checks.loose_ends import warn_of_loose_ends
from mixsheet.inputs.checks.price_flaws import most_in_markets
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem import Edit, Problem, Products, Settings, Target
from mixsheet.problem.changes import horizon_of, reaches_tiers
from mixsheet.problem.choices import Objective

# Past these, a solver's tolerances are as large as the smallest numbers.
MAX_SPREAD = 1e9  # of the largest margin over the smallest, and the same for one resource's usage
MAX_CAPACITY_RATIO = 1e13  # of a capacity over the smallest usage of it
MIN_USAGE = ROUNDING


def with_remarks(problem: Problem, log: Log) -> Problem:
    """The problem with its messages: those that the log has, and those found here."""
    edits: list[Edit] = []
    for variant in problem.periods + problem.scenarios:
        edits += variant.edits

    _warn_of_unused_resources(problem, edits, log)
    _report_missing_prices(problem.products, log)
    if not problem.periods:  # a period may raise Max sales
        _warn_of_large_lots(problem, log)
    _warn_of_unused_minimum_profit(problem.settings, log)
    _note_unchanged_tiers(problem, edits, log)
    _warn_of_usage_magnitudes(problem, log)
    _warn_of_margin_magnitudes(problem, log)

    horizon = horizon_of(problem)
    warn_of_loose_ends(horizon, log)
    stock.warn_of_uncosted_stock(horizon, log)
    stock.warn_of_rules_on_making(horizon, log)
    stock.warn_of_uncosted_losses(horizon, log)
    seasons.report_levelled_periods(horizon, log)
    return replace(problem, messages=tuple(log.messages()))


def _warn_of_unused_resources(problem: Problem, edits: list[Edit], log: Log) -> None:
    """A resource counts as used even if only a period or a scenario gives it usage."""
    resources = problem.resources
    usages = (problem.usage, problem.route_usage, problem.set_ups, problem.route_set_ups)
    used = [*np.unique(np.concatenate([usage.resource for usage in usages]))]
    used += [edit.change.resource for edit in edits]
    is_used = np.isin(np.arange(len(resources)), used)
    component_names = {problem.products.names[index] for index in np.flatnonzero(problem.roles.is_component)}
    for index in flagged(~is_used):
        text = _(
            "No product uses “{resource}”. Head a column on Products with this name, or remove it.",
            resource=resources.names[index],
        )
        if resources.names[index] in component_names:
            text += " " + _("It does not limit the component of that name: use Max buy-in for that.")
        log.warning(Code.UNUSED_RESOURCE, resources.places.cell("name", index), text)


def _report_missing_prices(products: Products, log: Log) -> None:
    """A product with only a margin has no revenue, and no price for a commission to come off."""
    is_unpriced = products.has_only_margin
    unpriced = np.flatnonzero(is_unpriced)
    if not len(unpriced):
        return
    text = _(
        "There is only a Margin for {products}, so figures that need revenue are left out. Adding prices will give "
        "them.",
        products=listed([products.names[index] for index in unpriced]),
    )
    log.note(Code.MARGIN_ONLY, products.places.cell("margin", int(unpriced[0])), text)

    for index in flagged(is_unpriced & (products.commission > 0)):
        text = _(
            "“{product}” has no Price, so its Margin is taken as already net of this cost.",
            product=products.names[index],
        )
        log.warning(Code.NO_EFFECT, products.places.cell("commission", index), text)


def _warn_of_large_lots(problem: Problem, log: Log) -> None:
    """A lot that cannot all be sold cannot be made, unless the rest can go into stock, into products or to waste."""
    products = problem.products
    roles = problem.roles
    max_sales = np.where(roles.has_markets, problem.demand.highest, products.max_sales)
    if problem.chooses_prices:
        max_sales = np.maximum(max_sales, _most_at_any_price(problem))
    has_other_outlet = products.stocked | roles.is_component | roles.may_waste
    must_sell_all = roles.is_made & roles.is_sold & (max_sales > 0) & ~has_other_outlet
    for index in flagged(must_sell_all & (products.multiple > max_sales)):
        text = _(
            "One batch of “{product}” is above its Max sales, so it cannot be made.", product=products.names[index]
        )
        log.warning(Code.LOT_TOO_LARGE, products.places.cell("multiple", index), text)
    for index in flagged(must_sell_all & (products.min_lot > max_sales)):
        text = _(
            "The Min lot of “{product}” is above its Max sales, so it cannot be made.", product=products.names[index]
        )
        log.warning(Code.LOT_TOO_LARGE, products.places.cell("min_lot", index), text)


def _most_at_any_price(problem: Problem) -> Floats:
    """By product, the most that can be sold at the prices that are allowed."""
    count = len(problem.products)
    on_products = problem.pricing.most_demand[:count]
    in_markets = sum_by(problem.markets.product, most_in_markets(problem), count)
    return np.where(problem.roles.has_markets, np.minimum(on_products, in_markets), on_products)


def _warn_of_unused_minimum_profit(settings: Settings, log: Log) -> None:
    if settings.minimum_profit is not None and settings.objective == Objective.PROFIT:
        text = _("Minimum profit is not used while the objective is profit.")
        log.warning(Code.NO_EFFECT, settings.cells["minimum_profit"], text)


def _note_unchanged_tiers(problem: Problem, edits: list[Edit], log: Log) -> None:
    """One note, at the first edit that changes a tiered product's money but not that of its tiers."""
    tiered_products = np.unique(problem.steps.product)
    for edit in edits:
        change = edit.change
        is_money = change.table == Target.PRODUCTS and change.field in ("price", "cost", "margin")
        if is_money and not reaches_tiers(change) and np.isin(change.targets, tiered_products).any():
            text = _("This changes the values on Products. Those typed on Tiers stay as they are.")
            log.note(Code.TIERS_KEPT, edit.cell, text)
            return


def _warn_of_usage_magnitudes(problem: Problem, log: Log) -> None:
    resources = problem.resources
    resource = np.concatenate([problem.usage.resource, problem.route_usage.resource])
    sizes = np.abs(np.concatenate([problem.usage.amount, problem.route_usage.amount]))
    # The largest and the smallest usage of each resource.
    largest = np.zeros(len(resources))
    np.maximum.at(largest, resource, sizes)
    smallest = np.full(len(resources), np.inf)
    np.minimum.at(smallest, resource, sizes)

    is_spread_wide = largest > smallest * MAX_SPREAD
    has_tiny_usage = smallest < MIN_USAGE
    has_huge_capacity = np.abs(resources.available) > smallest * MAX_CAPACITY_RATIO
    for index in flagged(is_spread_wide | has_tiny_usage | has_huge_capacity):
        _warn_of_magnitude(resources.names[index], resources.places.cell("capacity", index), log)


def _warn_of_margin_magnitudes(problem: Problem, log: Log) -> None:
    products = problem.products
    margins = np.abs(problem.standard.margin)
    # A price less an equal cost may leave a trace, which is a margin of 0 and not a tiny one.
    trace = CANCELLATION * np.fmax(np.fmax(products.price, problem.standard.unit_cost), ROUNDING)
    is_dwarfed = margins * MAX_SPREAD < margins.max()
    for index in flagged((margins > trace) & is_dwarfed):
        _warn_of_magnitude(products.names[index], products.places.cell("margin", index), log)


def _warn_of_magnitude(name: str, cell: Cell, log: Log) -> None:
    text = _(
        "The numbers for “{name}” are very large or very far apart, which can make the answer unreliable. Choose units "
        "that bring them closer.",
        name=name,
    )
    log.warning(Code.MAGNITUDE, cell, text)
