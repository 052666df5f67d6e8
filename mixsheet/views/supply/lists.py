"""What the tables of these sheets have in common: which rows they show, and their figures by period."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints, divided
from mixsheet.common.tolerances import DUST
from mixsheet.i18n import _, number
from mixsheet.network.period_account import PeriodAccount
from mixsheet.views.document import Display, Page, ReportTable
from mixsheet.views.draft import MAIN_ROWS, MAX_IN_FULL, Draft

# The columns of text that say what each row is about, by header.
Labels = Mapping[str, Sequence[str]]


def has_plan(draft: Draft) -> bool:
    """Whether there is a plan to act on: the best one or, where nothing is optimised, today's."""
    return draft.answer.plan is not None and draft.answer.status.is_success


def needs_own_sheet(row_count: int) -> bool:
    """Whether a complete list is so long that nobody would find a table below it."""
    return row_count > MAX_IN_FULL


def main_rows(draft: Draft, page: Page, is_listed: Flags, size: Floats) -> Ints:
    """The listed rows in their own order. Of too many, only the largest, with a remark that says so."""
    rows = np.flatnonzero(is_listed)
    if len(rows) <= MAIN_ROWS or (len(rows) <= MAX_IN_FULL and not draft.is_long):
        return rows
    page.remark(_("The {shown} main rows of {count} are shown here.", shown=MAIN_ROWS, count=number(len(rows))))
    largest_first = np.argsort(-size[rows], kind="stable")
    return rows[largest_first[:MAIN_ROWS]]


def by_period(draft: Draft, values_of: Callable[[PeriodAccount], Floats]) -> Floats:
    """Any array of the plan, one row per period."""
    return np.array([values_of(period) for period in draft.plan.account.periods])


def average(rates: Floats, units: Floats) -> Floats:
    """Each rate over the periods, weighted by their units. Where there are no units, that of the first period."""
    spent = (np.nan_to_num(rates) * units).sum(axis=0)
    is_steady = (rates == rates[0]).all(axis=0)
    return np.where(is_steady, rates[0], divided(spent, units.sum(axis=0), rates[0]))


def zeros_as_blanks(values: Floats) -> Floats:
    """For a table in which most cells do not apply, so that those which do stand out."""
    return np.where(values != 0, values, np.nan)


def is_some(units: Floats) -> Flags:
    """Where there are more units than a solver's dust."""
    return np.abs(units) > DUST


def add_labels(table: ReportTable, labels: Labels) -> None:
    """Adds each of these columns, unless it is empty."""
    for header, names in labels.items():
        if any(names):
            table.add(header, names)


def add_period_columns(draft: Draft, table: ReportTable, values: Floats, kind: Display = Display.NUMBER) -> None:
    """A column for each period. `values` has a row for each."""
    for name, in_period in zip(draft.horizon.names, values):
        table.add(name, in_period, kind)


def write_units_by_period(draft: Draft, page: Page, heading: str, labels: Labels, units: Floats) -> None:
    """A list's units in each period, as a table of their own."""
    if len(draft.horizon.periods) > 1:
        page.heading(heading)
        table = page.table()
        add_labels(table, labels)
        add_period_columns(draft, table, units)


def add_units_by_period(draft: Draft, page: Page, table: ReportTable, units: Floats) -> None:
    """The same at the right of a list that has its own sheet, where one filter serves both."""
    if len(draft.horizon.periods) > 1:
        add_period_columns(draft, table, units)
        page.remark(_("The columns on the right give the units in each period."))


def remark_on_periods(draft: Draft, page: Page) -> None:
    """Says so if the figures span several periods."""
    count = len(draft.horizon.periods)
    if count > 1:
        page.remark(_("Amounts are sums over {count} periods, and figures per unit are averages.", count=count))
