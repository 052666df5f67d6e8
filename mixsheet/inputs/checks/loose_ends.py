"""Warnings for rows that nothing supplies or takes, and for figures that their row has no use for."""

from collections.abc import Iterable

import numpy as np

from mixsheet.common.arrays import Flags, flags_at
from mixsheet.i18n import _, listed
from mixsheet.inputs.checks.flaw import flagged
from mixsheet.inputs.layout.column_keys import set_up_key
from mixsheet.messages import Code, Log
from mixsheet.problem import Horizon, Problem, Products, schema
from mixsheet.problem.changes import apply

_OF_MAKING = ("fixed_cost", "min_lot", "launch_cost", "drop_cost", "multiple")
_OF_SELLING = ("max_sales", "listing_cost")


def warn_of_loose_ends(horizon: Horizon, log: Log) -> None:
    """A row counts as made, bought, sold or taken if it is so in any period or scenario."""
    problem = horizon.base
    products = problem.products
    if not problem.has_chain and not (products.max_buy > 0).any():
        return
    cases = [problem, *horizon.periods, *(apply(problem, scenario.edits) for scenario in problem.scenarios)]
    is_made = _in_any(case.roles.is_made for case in cases)
    is_bought = _in_any(case.roles.is_bought for case in cases)
    is_sold = _in_any(case.roles.is_sold for case in cases)

    _warn_of_unsupplied(products, ~_in_any(map(_is_supplied, cases)), log)
    _warn_of_untaken(problem, ~_in_any(map(_is_taken, cases)), log)
    _warn_of_making_figures(problem, ~is_made, log)
    _warn_of_selling_figures(products, ~is_sold, log)
    _warn_of_max_buy_in(problem, ~is_bought, log)


def _in_any(flags: Iterable[Flags]) -> Flags:
    return np.asarray(np.any(list(flags), axis=0))


def _is_supplied(problem: Problem) -> Flags:
    return (problem.roles.ways_in > 0) | (problem.products.opening_stock > 0)


def _is_taken(problem: Problem) -> Flags:
    roles = problem.roles
    return roles.is_sold | roles.is_component | roles.is_process


def _warn_of_unsupplied(products: Products, is_unsupplied: Flags, log: Log) -> None:
    for index in flagged(is_unsupplied):
        text = _(
            "Nothing supplies “{product}”, so none can be sold, and nothing that takes it can be made. Type a Variable "
            "cost if you make it, or a Buy-in price if you buy it; 0 if it is free.",
            product=products.names[index],
        )
        log.warning(Code.NOT_SUPPLIED, products.places.cell("name", index), text)


def _warn_of_untaken(problem: Problem, is_untaken: Flags, log: Log) -> None:
    products = problem.products
    for index in flagged(is_untaken):
        if problem.roles.is_given_off[index]:
            text = _(
                "Nothing takes “{product}”, so all that is given off is waste. Type its Price; 0 if it is thrown away.",
                product=products.names[index],
            )
        else:
            text = _(
                "Nothing takes “{product}”: it is not sold, and goes into no product. Type its Price, or name it as a "
                "Component on Components.",
                product=products.names[index],
            )
        log.warning(Code.NOT_TAKEN, products.places.cell("price", index), text)


def _warn_of_making_figures(problem: Problem, is_never_made: Flags, log: Log) -> None:
    products = problem.products
    for key in _OF_MAKING:
        is_unused = is_never_made & (getattr(products, key) > 0)
        _warn_of_unmade(products, is_unused, key, schema.PRODUCTS[key].label, log)
    set_ups = problem.set_ups
    for resource in np.unique(set_ups.resource[is_never_made[set_ups.owner]]).tolist():
        is_unused = is_never_made & (set_ups.of(resource, len(products)) > 0)
        _warn_of_unmade(products, is_unused, set_up_key(resource), schema.SET_UP.label, log)


def _warn_of_unmade(products: Products, is_unused: Flags, key: str, label: str, log: Log) -> None:
    if not is_unused.any():
        return
    text = _(
        "{column} is not used for {products}: it holds only for what is made, not for what is bought or given off. "
        "Clear it. To have it hold for what you buy, move the Buy-in price to Variable cost.",
        column=label,
        products=_quoted(products, is_unused),
    )
    log.warning(Code.NO_EFFECT, products.places.cell(key, int(is_unused.argmax())), text)


def _warn_of_selling_figures(products: Products, is_never_sold: Flags, log: Log) -> None:
    for key in _OF_SELLING:
        is_unused = is_never_sold & (getattr(products, key) > 0)
        if not is_unused.any():
            continue
        text = _(
            "{column} is not used for {products}: it holds only for what is sold. Clear it, or type a Price.",
            column=schema.PRODUCTS[key].label,
            products=_quoted(products, is_unused),
        )
        if key == "max_sales":
            text += " " + _("To limit what comes in, use Max buy-in or a rule.")
        log.warning(Code.NO_EFFECT, products.places.cell(key, int(is_unused.argmax())), text)


def _warn_of_max_buy_in(problem: Problem, is_never_bought: Flags, log: Log) -> None:
    products = problem.products
    has_usage = flags_at(problem.usage.owner, len(products))
    takes_nothing = ~has_usage & ~problem.roles.has_components & ~problem.roles.has_routes
    for index in flagged((products.max_buy > 0) & is_never_bought):
        text = _(
            "“{product}” has a Max buy-in but no Buy-in price, so none is bought. Type the price, or clear this cell.",
            product=products.names[index],
        )
        if products.cost[index] > 0 and takes_nothing[index]:
            text += " " + _("If it is only bought, move its Variable cost to Buy-in price.")
        log.warning(Code.NO_EFFECT, products.places.cell("max_buy", index), text)


def _quoted(products: Products, is_chosen: Flags) -> str:
    return listed([f"“{products.names[index]}”" for index in np.flatnonzero(is_chosen)])
