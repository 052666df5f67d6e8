"""The sheets of the results, in order, and when each is shown."""

from collections.abc import Callable
from typing import NamedTuple

from mixsheet.i18n import N_, _
from mixsheet.results.result import Result
from mixsheet.views import (
    about,
    break_even,
    comparison,
    groups,
    inputs,
    method,
    optimal_mix,
    periods,
    prices,
    resources,
    risk,
    scarce_factor,
    scenarios,
    sensitivity,
    summary,
    try_a_mix,
)
from mixsheet.views.document import Page, Report
from mixsheet.views.draft import Draft
from mixsheet.views.supply import decisions, make_and_buy, markets, production, purchases, sales, unit_costs


class View(NamedTuple):
    """One sheet: its name, what fills its page, and whether this result has anything to put on it."""

    name: str
    write: Callable[[Draft, Page], None]
    applies: Callable[[Draft], bool] = lambda _draft: True


VIEWS = (
    View(N_("Optimal mix"), optimal_mix.write, optimal_mix.applies),
    View(N_("Prices"), prices.write, prices.applies),
    View(N_("Groups"), groups.write, groups.applies),
    View(N_("Make and buy"), make_and_buy.write, make_and_buy.applies),
    View(N_("Production"), production.write, production.applies),
    View(N_("Purchases"), purchases.write, purchases.applies),
    View(N_("Markets"), markets.write, markets.applies),
    View(N_("Sales by market"), sales.write, sales.applies),
    View(N_("Unit costs"), unit_costs.write, unit_costs.applies),
    View(N_("Decisions"), decisions.write, decisions.applies),
    View(N_("Resources"), resources.write, resources.applies),
    View(N_("Comparison"), comparison.write, comparison.applies),
    View(N_("Break-even"), break_even.write, break_even.applies),
    View(N_("Scarce factor"), scarce_factor.write, scarce_factor.applies),
    View(N_("Sensitivity"), sensitivity.write, sensitivity.applies),
    View(N_("Try a mix"), try_a_mix.write, try_a_mix.applies),
    View(N_("Method"), method.write, method.applies),
    View(N_("Scenarios"), scenarios.write, scenarios.applies),
    View(N_("Periods"), periods.write, periods.applies),
    View(N_("Risk"), risk.write, risk.applies),
    View(N_("Inputs"), inputs.write),
    View(N_("About"), about.write),
)


def report_of(result: Result) -> Report:
    """All that the results workbook says, in the current language."""
    draft = Draft(result)
    for view in VIEWS:
        if view.applies(draft):
            page = Page(_(view.name))
            view.write(draft, page)
            draft.report.pages.append(page)
    # Summary points at the other sheets, so it is written last.
    summary.write(draft, draft.report.cover)
    return draft.report
