"""Risk: the spread of profit, what drives it, and how firmly each product stands in the mix."""

import math

import numpy as np

from mixsheet.analysis.risk import Simulation, Spread
from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import HALF_CENT
from mixsheet.i18n import _, number
from mixsheet.views.cells import any_known, names_at
from mixsheet.views.changed_inputs import remark_on_keeping, remark_on_stock
from mixsheet.views.document import BarChart, Display, Page, ReportTable
from mixsheet.views.draft import Draft

BINS = 14  # at most, in the histogram
MAX_BARS = 10


def applies(draft: Draft) -> bool:
    """Whether trials were run."""
    return draft.result.simulation is not None


def write(draft: Draft, page: Page) -> None:
    """Writes each figure twice: with the plan kept, and with each trial planned afresh."""
    simulation = draft.result.simulation
    assert simulation is not None
    page.title(_("Risk"))
    _write_method(draft, page, simulation)
    _write_spreads(page, simulation)
    changes = [uncertain.change for uncertain in draft.result.problem.uncertain_inputs]
    remark_on_stock(draft, page, changes, bool((simulation.kept > simulation.replanned + HALF_CENT).any()))
    if simulation.kept_spread or simulation.replanned_spread:
        page.charts(_histogram(draft, simulation), height=290)
    _write_swings(draft, page, simulation)
    if simulation.replanned_spread:
        _write_shares_of_trials(draft, page, simulation)


def _write_method(draft: Draft, page: Page, simulation: Simulation) -> None:
    trials = number(simulation.trials)
    sentences = [
        _(
            "{trials} trials (seed {seed}), each drawing every doubtful input from its range.",
            trials=trials,
            seed=simulation.seed,
        ),
    ]
    if simulation.allows_fractions:
        sentences.append(_("The trials allow fractions of a unit."))
    if draft.answer.is_optimised and not draft.maximises_profit:
        sentences.append(_("“Planned afresh” seeks the most profit here, with no Minimum profit."))
    page.remark(" ".join(sentences))
    draft.remark_on_given_sales(page, of_current=draft.is_cvp_only)
    remark_on_keeping(draft, page)
    if simulation.trials < simulation.asked:
        page.alert(
            _(
                "Time allowed {trials} of the {asked} trials. Raise --time-limit for more.",
                trials=trials,
                asked=number(simulation.asked),
            )
        )


def _write_spreads(page: Page, simulation: Simulation) -> None:
    labels = [
        _("Average"),
        _("Bad case: 1 trial in 20 is lower"),
        _("Middle"),
        _("Good case: 1 trial in 20 is higher"),
        _("Chance of a loss"),
    ]
    table = page.table()
    table.add(_("Profit"), labels)
    _add_spread(table, _("Plan kept"), simulation.kept_spread)
    _add_spread(table, _("Planned afresh"), simulation.replanned_spread)
    if simulation.infeasible_trials:
        page.alert(
            _(
                "In {count} trials no plan met all the limits. They are left out of these figures.",
                count=number(simulation.infeasible_trials),
            )
        )


def _add_spread(table: ReportTable, header: str, spread: Spread | None) -> None:
    if spread:
        profits = [spread.mean, spread.p5, spread.p50, spread.p95]
        kinds = [Display.MONEY] * len(profits) + [Display.PERCENT]
        table.add(header, [*profits, spread.loss_probability], Display.MONEY, row_kinds=kinds)


def _histogram(draft: Draft, simulation: Simulation) -> BarChart:
    by_trial = {_("Plan kept"): simulation.kept, _("Planned afresh"): simulation.replanned}
    profits = {name: values[~np.isnan(values)] for name, values in by_trial.items() if any_known(values)}
    edges = _bin_edges(np.concatenate(list(profits.values())))
    shares = {}
    for name, values in profits.items():
        counts, _edges = np.histogram(values, edges)
        shares[name] = counts / len(values)
    return BarChart(
        title=_("How profit is spread"),
        names_title=draft.in_money(_("Profit, from")),
        values_title=_("Share of trials"),
        names=[number(edge) for edge in edges[:-1]],
        series=shares,
        is_upright=True,
        in_percent=True,
    )


def _bin_edges(profits: Floats) -> Floats:
    """Round numbers, a round step apart, from below the lowest profit to above the highest."""
    cent = 0.01
    rough_step = max(float(np.ptp(profits)) / BINS, cent)
    round_steps = np.array([1, 2, 2.5, 5, 10]) * 10 ** math.floor(math.log10(rough_step))
    step = round_steps[round_steps >= rough_step][0]
    first = math.floor(profits.min() / step)
    last = math.floor(profits.max() / step) + 1
    return np.arange(first, last + 1) * step


def _write_swings(draft: Draft, page: Page, simulation: Simulation) -> None:
    swings = [swing for swing in simulation.swings if not np.isnan(swing.kept)]
    if not swings:
        return
    page.heading(_("Which inputs matter most"))
    page.remark(
        _(
            "Average profit in the fifth of trials where the input is highest, less that in the fifth where it is "
            "lowest."
        )
    )
    table = page.table()
    table.add(_("Input"), [swing.label for swing in swings])
    table.add(_("Plan kept"), np.array([swing.kept for swing in swings]), Display.MONEY)
    if simulation.replanned_spread:
        table.add(_("Planned afresh"), np.array([swing.replanned for swing in swings]), Display.MONEY)

    if len(swings) > 1:
        largest = swings[:MAX_BARS]
        chart = BarChart(
            title=_("What moves profit if the plan is kept"),
            names_title=_("Input"),
            values_title=draft.in_money(_("Swing in profit")),
            names=[swing.label for swing in largest],
            series={_("Plan kept"): [swing.kept for swing in largest]},
        )
        page.charts(chart, height=120 + 24 * len(largest))


def _write_shares_of_trials(draft: Draft, page: Page, simulation: Simulation) -> None:
    order = np.argsort(-simulation.in_mix, kind="stable")
    order = order[(draft.is_for_sale | (simulation.in_mix > 0))[order]]
    page.heading(_("How often each product is in the mix"))
    table = page.table()
    table.add(_("Product"), names_at(draft.products.names, order))
    table.add(_("Share of trials"), simulation.in_mix[order], Display.PERCENT)
