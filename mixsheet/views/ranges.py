"""The columns that say how far a product's margin or price can move before the plan changes.

Each function takes the period and the product of every row. One period may stand for all rows.
"""

import numpy as np

from mixsheet.analysis.sensitivity.figures import Sensitivity
from mixsheet.common.arrays import Ints
from mixsheet.i18n import _
from mixsheet.views.cells import any_known, finite_or_blank
from mixsheet.views.document import Display, Page, ReportTable


def has_ranges(sensitivity: Sensitivity) -> bool:
    """Whether any range is known to end."""
    return bool(np.isfinite(sensitivity.margins).any() or np.isfinite(sensitivity.prices).any())


def add_margin_range(table: ReportTable, sensitivity: Sensitivity, periods: Ints | int, products: Ints) -> None:
    """An open end reads "no limit", and one that was not worked out is blank."""
    table.add(_("Lowest margin"), sensitivity.margins.low[periods, products], Display.RATE)
    table.add(_("Highest margin"), sensitivity.margins.high[periods, products], Display.RATE)


def add_price_range(table: ReportTable, sensitivity: Sensitivity, periods: Ints | int, products: Ints) -> None:
    """As for margins, but no price is below 0."""
    lowest = np.maximum(sensitivity.prices.low, 0.0)
    table.add(_("Lowest price"), lowest[periods, products], Display.RATE)
    table.add(_("Highest price"), sensitivity.prices.high[periods, products], Display.RATE)


def add_entry_columns(table: ReportTable, sensitivity: Sensitivity, periods: Ints | int, products: Ints) -> None:
    """The price above which a product that is left out would enter; for one without a price, the margin."""
    price = sensitivity.entry_price[periods, products]
    margin = np.where(np.isnan(price), sensitivity.entry_margin[periods, products], np.nan)
    if np.isfinite(price).any():
        table.add(_("Enters above a price of"), finite_or_blank(price), Display.RATE)
    if np.isfinite(margin).any():
        table.add(_("Enters above a margin of"), finite_or_blank(margin), Display.RATE)


def add_turning_margins(page: Page, table: ReportTable, sensitivity: Sensitivity, products: Ints) -> None:
    """The rough figure for a product whose end was not worked out, if any of these has one."""
    if sensitivity.turning_margins is None or not any_known(sensitivity.turning_margins[products]):
        return
    table.add(_("Turns at a margin of, roughly"), sensitivity.turning_margins[products], Display.RATE)
    page.remark(
        _(
            "Where an end is blank, the last column is a rough guide: a product in the plan is cut below that margin, "
            "and one left out enters above it."
        )
    )
