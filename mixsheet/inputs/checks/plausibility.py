"""Warnings about figures that are valid, but unlikely to be what was meant."""

import numpy as np

from mixsheet.common.arrays import Flags, blank_as
from mixsheet.i18n import _, amount, listed, number, percent
from mixsheet.messages import Code, Log
from mixsheet.problem import Problem, Target

# Current sales that fit the capacities as badly as this suggest a slip in the units.
FAR_OVER = 3.0  # times one capacity, with its extra
NEXT_TO_NONE = 0.05  # of every capacity


def warn_of_implausible(problem: Problem, has_typed_usage: Flags, log: Log) -> None:
    """Warn of current sales that do not fit the capacities, and of forgotten usage. A 0 counts as typed."""
    _warn_of_current_sales(problem, log)
    _warn_of_no_usage(problem, has_typed_usage, log)


def _warn_of_current_sales(problem: Problem, log: Log) -> None:
    """Today's sales are being made, so they must roughly fit today's capacities."""
    resources = problem.resources
    capacity = resources.upper
    needed = problem.used(blank_as(problem.products.current, 0.0))
    is_comparable = np.isfinite(capacity) & (capacity > 0) & (needed > 0)
    comparable = np.flatnonzero(is_comparable)
    if not len(comparable):
        return
    advice = _("Check that sales, usage and capacity are in the same units, and for the same span of time.")

    limited_extra = np.where(np.isfinite(resources.max_extra), resources.max_extra, 0.0)
    is_far_over = needed >= FAR_OVER * (capacity + limited_extra)
    for index in np.flatnonzero(is_comparable & is_far_over).tolist():
        text = _(
            "Current sales would need {amount} of “{resource}”, which is {times} times its capacity.",
            amount=amount(needed[index], resources.units[index]),
            resource=resources.names[index],
            times=number(needed[index] / capacity[index], 1),
        )
        log.warning(Code.IMPLAUSIBLE, resources.places.cell("capacity", index), f"{text} {advice}")

    shares_used = needed[comparable] / capacity[comparable]
    if shares_used.max() < NEXT_TO_NONE:
        fullest = int(comparable[shares_used.argmax()])
        text = _(
            "Current sales would use next to none of any capacity: at most {share}, of “{resource}”.",
            share=percent(shares_used.max()),
            resource=resources.names[fullest],
        )
        log.warning(Code.IMPLAUSIBLE, resources.places.cell("capacity", fullest), f"{text} {advice}")


def _warn_of_no_usage(problem: Problem, has_typed_usage: Flags, log: Log) -> None:
    """Where other products have usage, one without any was most likely forgotten."""
    products = problem.products
    has_usage = has_typed_usage.copy()
    for period in problem.periods:
        for edit in period.edits:
            if edit.change.table == Target.USAGE:
                has_usage[edit.change.targets] = True

    can_be_sold = products.max_sales != 0
    forgotten = np.flatnonzero(can_be_sold & ~has_usage)
    if has_usage.any() and len(forgotten):
        text = _(
            "No usage is given for {products}, though it is for other products, so no resource holds it back. Fill in "
            "what it takes; type 0 if it takes nothing.",
            products=listed([f"“{products.names[index]}”" for index in forgotten]),
        )
        log.warning(Code.NO_USAGE, products.places.cell("name", int(forgotten[0])), text)
