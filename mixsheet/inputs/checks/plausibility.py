"""Warnings about figures that are valid, but unlikely to be what was meant."""

import numpy as np

from mixsheet.common.arrays import blank_as
from mixsheet.i18n import _, amount, listed, number, percent
from mixsheet.messages import Code, Log
from mixsheet.problem import Problem, Usage

FAR_OVER = 3.0  # times a capacity
NEXT_TO_NONE = 0.05  # of every capacity


def warn_of_implausible(problem: Problem, typed_usage: Usage, log: Log) -> None:
    """`typed_usage` includes the entries of 0."""
    _warn_of_current_sales(problem, log)
    _warn_of_no_usage(problem, typed_usage, log)


def _warn_of_current_sales(problem: Problem, log: Log) -> None:
    """Today's sales are being made, so they must roughly fit today's capacities."""
    resources = problem.resources
    needed = problem.used(blank_as(problem.products.current, 0.0))
    limited = np.flatnonzero(np.isfinite(resources.upper) & (resources.upper > 0) & (needed > 0))
    if not len(limited):
        return
    extra = np.where(np.isfinite(resources.max_extra), resources.max_extra, 0.0)
    advice = _("Check that sales, usage and capacity are in the same units, and for the same span of time.")
    for at in limited[needed[limited] >= FAR_OVER * (resources.upper + extra)[limited]].tolist():
        text = _(
            "Current sales would need {} of “{}”, which is {} times its capacity.",
            amount(needed[at], resources.units[at]),
            resources.names[at],
            number(needed[at] / resources.upper[at], 1),
        )
        log.warning(Code.IMPLAUSIBLE, resources.places.cell("capacity", at), f"{text} {advice}")
    shares = needed[limited] / resources.upper[limited]
    if shares.max() < NEXT_TO_NONE:
        fullest = int(limited[shares.argmax()])
        text = _(
            "Current sales would use next to none of any capacity: at most {}, of “{}”.",
            percent(shares.max()),
            resources.names[fullest],
        )
        log.warning(Code.IMPLAUSIBLE, resources.places.cell("capacity", fullest), f"{text} {advice}")


def _warn_of_no_usage(problem: Problem, typed_usage: Usage, log: Log) -> None:
    products = problem.products
    has_usage = np.zeros(len(products), dtype=bool)
    has_usage[typed_usage.product] = True
    for period in problem.periods:
        for edit in period.edits:
            if edit.change.table == "usage":
                has_usage[edit.change.targets] = True
    forgotten = np.flatnonzero(~has_usage & (products.max_sales != 0))
    if has_usage.any() and len(forgotten):
        text = _(
            "No usage is given for {}, though it is for other products, so no resource holds it back. Fill in what it "
            "takes; type 0 if it takes nothing.",
            listed([f"“{products.names[at]}”" for at in forgotten]),
        )
        log.warning(Code.NO_USAGE, products.places.cell("name", int(forgotten[0])), text)
