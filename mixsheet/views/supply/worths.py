"""What easing a limit of a market, a route or a buy-in would add."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mixsheet.analysis.sensitivity.figures import ShadowPrices
from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.common.tolerances import SOLVER_ERROR, tolerance
from mixsheet.i18n import _
from mixsheet.views.cells import names_at
from mixsheet.views.document import Display, Page
from mixsheet.views.draft import Draft
from mixsheet.views.supply import lists


class Worths(NamedTuple):
    """The limits of one column. The arrays are by period and row."""

    limit: Floats
    gain: Floats  # from easing it by one unit; 0 where the plan does not stand at it, and NaN where not known
    holds_until: Floats

    @property
    def is_worth_easing(self) -> Flags:
        """Where the gain is known, and more than nothing."""
        return np.isfinite(self.gain) & (self.gain > SOLVER_ERROR)


class Headers(NamedTuple):
    """The words of a table of worths."""

    heading: str
    labels: Callable[[Ints], lists.Labels]  # of these rows
    limit: str
    gain: str


def is_at(units: Floats, limit: Floats) -> Flags:
    """Where the units stand at their limit. They never do at a blank or infinite one."""
    return np.abs(units - limit) <= tolerance(limit)


def of_ceilings(units: Floats, ceiling: Floats, prices: ShadowPrices) -> Worths:
    """What one more is worth where the plan has all that it may."""
    holds = is_at(units, ceiling) & is_at(prices.limit, ceiling)
    return Worths(ceiling, np.where(holds, prices.up, 0.0), prices.up_to)


def of_floors(units: Floats, floor: Floats, prices: ShadowPrices) -> Worths:
    """What one fewer is worth where the plan has no more than it must."""
    holds = (floor > 0) & is_at(units, floor) & is_at(prices.limit, floor)
    return Worths(floor, np.where(holds, -prices.down, 0.0), prices.down_to)


def write(draft: Draft, page: Page, worths: Worths, headers: Headers) -> None:
    """Writes the limits that are worth easing, if there are any, the largest gain first."""
    periods, rows = np.nonzero(worths.is_worth_easing)
    if not len(rows):
        return
    gain = worths.gain[periods, rows]
    limit = worths.limit[periods, rows]
    page.heading(headers.heading)
    if np.isnan(worths.gain).any():
        page.remark(_("Some limits are missing here, since there was no time to work out their worth."))
    shown = lists.main_rows(draft, page, np.ones(len(rows), dtype=bool), gain * limit)
    shown = shown[np.argsort(-gain[shown], kind="stable")]

    table = page.table()
    lists.add_labels(table, headers.labels(rows[shown]))
    if draft.horizon.has_periods:
        table.add(_("Period"), names_at(draft.horizon.names, periods[shown]))
    table.add(headers.limit, limit[shown], Display.NUMBER)
    table.add(draft.worth_header(headers.gain), gain[shown], draft.shadow_price_kind)
    sensitivity = draft.answer.sensitivity
    if sensitivity and not sensitivity.estimated:
        holds_until = worths.holds_until[periods, rows][shown]
        draft.add_range_end(table, _("Holds until the limit is"), holds_until)
        draft.remark_on_curves(page, holds_until)


def remark_on_rough_figures(page: Page) -> None:
    """Says what "roughly" means in a header."""
    page.remark(_("A rough figure keeps the plan's yes/no choices, and allows fractions of a unit or a batch."))
