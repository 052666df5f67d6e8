"""Risk: the spread of profit, what drives it, and how firmly each product stands in the mix."""

import math
from dataclasses import astuple
from typing import Any

import numpy as np

from mixsheet.analysis.risk import Simulation
from mixsheet.common.arrays import Floats
from mixsheet.i18n import _, number
from mixsheet.views.book import Book, picked
from mixsheet.views.page import Col, Page
from mixsheet.views.styles import As

BINS, INPUTS = 14, 10


def write(book: Book, page: Page) -> None:
    simulation = book.result.simulation
    assert simulation is not None
    page.title(_("Risk"))
    page.remark(
        _(
            "{} trials (seed {}), each drawing every doubtful input from its range. A kept plan is scaled down evenly "
            "if it no longer fits; what the market no longer takes is made and not sold.",
            number(simulation.trials),
            simulation.seed,
        )
    )
    if simulation.trials < simulation.asked:
        page.paragraph(
            _(
                "Time allowed {} of the {} trials. Raise --time-limit for more.",
                number(simulation.trials),
                number(simulation.asked),
            ),
            "alert",
        )
    spreads = {_("Plan kept"): simulation.kept_spread, _("Planned afresh"): simulation.replanned_spread}
    labels = [
        _("Average"),
        _("Bad case: 1 trial in 20 is lower"),
        _("Middle"),
        _("Good case: 1 trial in 20 is higher"),
        _("Chance of a loss"),
    ]
    kinds = [As.MONEY] * 4 + [As.PERCENT]
    page.table(
        Col(_("Profit"), labels),
        *(Col(name, astuple(spread), As.MONEY, kinds=kinds) for name, spread in spreads.items() if spread),
    )
    if simulation.infeasible_trials:
        page.paragraph(
            _(
                "In {} trials no plan met all the limits. They are left out of “Planned afresh”.",
                number(simulation.infeasible_trials),
            ),
            "alert",
        )
    page.charts(
        _histogram(book, {_("Plan kept"): simulation.kept, _("Planned afresh"): simulation.replanned}), height=290
    )
    _inputs(book, page, simulation)
    if simulation.replanned_spread:
        page.heading(_("How often each product is in the mix"))
        order = np.argsort(-simulation.in_mix, kind="stable")
        page.table(
            Col(_("Product"), picked(book.products.names, order)),
            Col(_("Share of trials"), simulation.in_mix[order], As.PERCENT),
        )


def _histogram(book: Book, profits: dict[str, Floats]) -> Any:
    profits = {name: values[~np.isnan(values)] for name, values in profits.items() if not np.isnan(values).all()}
    everything = np.concatenate(list(profits.values()))
    rough = max(float(np.ptp(everything)) / BINS, 0.01)
    step = next(size for size in np.array([1, 2, 2.5, 5, 10]) * 10 ** math.floor(math.log10(rough)) if size >= rough)
    edges = np.arange(math.floor(everything.min() / step), math.floor(everything.max() / step) + 2) * step
    series = {name: np.histogram(values, edges)[0] / len(values) for name, values in profits.items()}
    axes = book.in_money(_("Profit, from")), _("Share of trials")
    return book.charts.bars(
        _("How profit is spread"), axes, [number(edge) for edge in edges[:-1]], series, upright=True, code="0%"
    )


def _inputs(book: Book, page: Page, simulation: Simulation) -> None:
    if not (swings := [swing for swing in simulation.swings if not np.isnan(swing[1])]):
        return
    page.heading(_("Which inputs matter most"))
    page.remark(
        _(
            "Average profit in the fifth of trials where the input is highest, less that in the fifth where it is "
            "lowest."
        )
    )
    names, kept, replanned = (
        [swing[0] for swing in swings],
        np.array([swing[1] for swing in swings]),
        np.array([swing[2] for swing in swings]),
    )
    page.table(
        Col(_("Input"), names),
        Col(_("Plan kept"), kept, As.MONEY),
        Col(_("Planned afresh"), replanned, As.MONEY) if simulation.replanned_spread else None,
    )
    if len(swings) > 1:
        axes = _("Input"), book.in_money(_("Swing in profit"))
        page.charts(
            book.charts.bars(
                _("What moves profit if the plan is kept"), axes, names[:INPUTS], {_("Plan kept"): kept[:INPUTS]}
            ),
            height=120 + 24 * len(names[:INPUTS]),
        )
