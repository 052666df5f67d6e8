"""The column of new prices in Summary's table of the plan."""

import numpy as np

from mixsheet.analysis.repricing.price_list import SAME_PRICE, PriceList
from mixsheet.common.arrays import Ints
from mixsheet.i18n import _
from mixsheet.views.document import Display, ReportTable, Value
from mixsheet.views.document.values import numbers_in
from mixsheet.views.draft import Draft
from mixsheet.views.summary.rows import MAX_ROWS
from mixsheet.wording.unit_prices import decimals_to_act_on


def add_new_prices(draft: Draft, table: ReportTable, order: Ints) -> None:
    """`order` has the table's products, of which the last may share a row. A price that stays is left blank."""
    assert draft.result.repricing is not None
    prices = draft.result.repricing.prices
    named = order
    if len(order) > MAX_ROWS:
        named = order[: MAX_ROWS - 1]
    cells = [_new_price(draft, prices, product) for product in named.tolist()]
    if np.isin(order[len(named) :], prices.product[prices.is_changed]).any():
        cells.append(_("see Prices"))
    blanks = table.row_count - len(cells)
    today = np.append(draft.products.price[named], np.full(table.row_count - len(named), np.nan))
    decimals = decimals_to_act_on(numbers_in(cells), draft.price_conversion)
    table.add(_("New price"), [*cells, *[None] * blanks], Display.RATE, beside=today, decimals=decimals)


def _new_price(draft: Draft, prices: PriceList, product: int) -> Value:
    """A figure only where one price holds for all that the product sells."""
    is_changed = prices.is_changed & (prices.product == product)
    if not is_changed.any():
        return None
    if draft.horizon.base.roles.has_markets[product]:
        return _("by market")
    new_price = float(prices.new_price[is_changed][0])
    for period in draft.plan.account.periods:
        is_another = not np.isclose(period.problem.products.price[product], new_price, rtol=SAME_PRICE, atol=0)
        if is_another and period.sold[product] > 0:
            return _("by period")
    return new_price
