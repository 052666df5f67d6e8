"""Warnings and notes on a problem that is valid but may not be what was meant."""

from dataclasses import replace

import numpy as np

from mixsheet.i18n import _, listed
from mixsheet.inputs.checks.validity import where
from mixsheet.messages import Code, Log
from mixsheet.problem import Problem
from mixsheet.problem.changes import reaches_tiers

WIDEST_SPREAD = 1e9
LARGEST_SAFE = 1e13


def with_remarks(problem: Problem, log: Log) -> Problem:
    """The problem with its warnings and notes."""
    products, resources, settings, usage = problem.products, problem.resources, problem.settings, problem.usage
    edits = [edit for variant in problem.periods + problem.scenarios for edit in variant.edits]
    used = np.isin(np.arange(len(resources)), [*np.unique(usage.resource), *(edit.change.resource for edit in edits)])
    for _i, name, cells in where(resources, ~used, "name"):
        log.warning(
            Code.UNUSED_RESOURCE,
            cells[0],
            _("No product uses “{}”. Head a column on Products with this name, or remove it.", name),
        )
    unpriced = np.isnan(products.price)
    if unpriced.any():
        names = listed([products.names[i] for i in np.flatnonzero(unpriced)])
        text = _(
            "There is only a Margin for {}, so figures that need revenue are left out. Adding prices will give them.",
            names,
        )
        log.note(Code.MARGIN_ONLY, products.places.cell("margin", int(unpriced.argmax())), text)
    for _i, name, cells in where(products, unpriced & (products.commission > 0), "commission"):
        log.warning(
            Code.NO_EFFECT, cells[0], _("“{}” has no Price, so its Margin is taken as already net of this cost.", name)
        )
    if not problem.periods:
        for _i, name, cells in where(
            products, (products.min_lot > products.max_sales) & (products.max_sales > 0) & ~products.stocked, "min_lot"
        ):
            log.warning(
                Code.LOT_TOO_LARGE,
                cells[0],
                _("The Min lot of “{}” is above its Max sales, so it cannot be made.", name),
            )
    if settings.minimum_profit is not None and settings.objective == "profit":
        log.warning(
            Code.NO_EFFECT,
            settings.cells["minimum_profit"],
            _("Minimum profit is not used while the objective is profit."),
        )
    tiered = np.unique(problem.steps.product)
    for edit in edits:
        is_money = edit.change.field in ("price", "cost", "margin")
        if is_money and not reaches_tiers(edit.change) and np.isin(edit.change.targets, tiered).any():
            log.note(
                Code.TIERS_KEPT,
                edit.cell,
                _("This changes the values on Products. Those typed on Tiers stay as they are."),
            )
            break
    _warn_of_magnitudes(problem, log)
    return replace(problem, messages=tuple(log.messages()))


def _warn_of_magnitudes(problem: Problem, log: Log) -> None:
    products, resources, usage = problem.products, problem.resources, problem.usage
    text = _(
        "The numbers for “{}” are very large or very far apart, which can make the answer unreliable. Choose units "
        "that bring them closer."
    )
    largest, smallest = np.zeros(len(resources)), np.full(len(resources), np.inf)
    np.maximum.at(largest, usage.resource, np.abs(usage.amount))
    np.minimum.at(smallest, usage.resource, np.abs(usage.amount))
    wild = (
        (largest > smallest * WIDEST_SPREAD)
        | (smallest < 1e-9)
        | (np.abs(resources.available) > smallest * LARGEST_SAFE)
    )
    for _i, name, cells in where(resources, wild, "capacity"):
        log.warning(Code.MAGNITUDE, cells[0], text.format(name))
    margins = np.abs(products.margin)
    for _i, name, cells in where(
        products,
        (margins > 1e-12 * np.fmax(products.price, 1e-9)) & (margins * WIDEST_SPREAD < margins.max()),
        "margin",
    ):
        log.warning(Code.MAGNITUDE, cells[0], text.format(name))
