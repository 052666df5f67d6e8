"""Sensitivity: the margins and prices over which the plan holds, the worth of sales limits, profit against capacity."""

import numpy as np

from mixsheet.analysis.findings.kinds import TiedPlans
from mixsheet.analysis.sensitivity.figures import Range, Sensitivity
from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.i18n import _, number
from mixsheet.problem import schema
from mixsheet.views import capacity_curves, price_rise, unit_figures
from mixsheet.views.cells import names_at, shadow_price_cells
from mixsheet.views.document import Display, Page
from mixsheet.views.draft import MAIN_ROWS, MAX_IN_FULL, Draft, first_products_sentence
from mixsheet.views.ranges import (
    Rows,
    add_entry_columns,
    add_margin_range,
    add_price_range,
    add_turning_margins,
    has_ranges,
)
from mixsheet.wording.findings import finding_sentence
from mixsheet.wording.reasons import reason_phrases

MIN_PRODUCTS_SHOWN = 5


def applies(draft: Draft) -> bool:
    """Whether there are ranges, or a bottleneck or a sales limit that costs."""
    sensitivity = draft.answer.sensitivity
    if sensitivity is None:
        return False
    if _shows_ranges(draft, sensitivity) or sensitivity.curves or draft.answer.headrooms:
        return True
    return bool(_at_stake_in_sales_limits(draft, sensitivity).any())


def _shows_ranges(draft: Draft, sensitivity: Sensitivity) -> bool:
    """With periods, the same table has each product's reasons."""
    if draft.chose_prices:
        return draft.horizon.has_periods or has_ranges(sensitivity)
    return draft.maximises_profit or draft.horizon.has_periods or has_ranges(sensitivity)


def write(draft: Draft, page: Page) -> None:
    """Writes the ranges, the price rise, the sales limits and the curves, as far as there are any."""
    sensitivity = draft.answer.sensitivity
    assert sensitivity is not None
    page.title(_("Sensitivity"))
    if _shows_ranges(draft, sensitivity):
        _write_ranges(draft, page, sensitivity)
    if draft.chose_prices and draft.maximises_profit and not has_ranges(sensitivity):
        page.remark(
            _("With these chosen prices there are no ranges of margins. A scenario will show what a change does.")
        )
    if sensitivity.tied:
        ties = TiedPlans(sensitivity.tied, sensitivity.gains_move_stock)
        page.paragraph(finding_sentence(ties, draft.settings.currency))
    if not draft.chose_prices:
        draft.remark_on_estimates(page)
    price_rise.write(draft, page)
    _write_sales_limits(draft, page, sensitivity)
    if sensitivity.curves:
        capacity_curves.write(draft, page, sensitivity)


def _write_ranges(draft: Draft, page: Page, sensitivity: Sensitivity) -> None:
    """One row for each product in each period."""
    shows_ends = has_ranges(sensitivity) or not (draft.horizon.has_periods or draft.chose_prices)
    if shows_ends:
        page.remark(
            _(
                "The quantities stay best while one product's margin, or its price, stays within its range and "
                "nothing else moves."
            )
        )
    account = draft.plan.account
    horizon = account.horizon
    order = _products_shown(draft, page)
    periods = np.tile(np.arange(len(horizon.periods)), len(order))
    products = order.repeat(len(horizon.periods))

    table = page.table(is_main=True)
    table.add(_("Product"), names_at(draft.products.names, products))
    if horizon.has_periods:
        table.add(_("Period"), names_at(horizon.names, periods))
    figures = unit_figures.by_period(account)
    rows = Rows(horizon, periods, products, figures.margin[periods, products], figures.is_repriced[products])
    has_markets = horizon.base.roles.has_markets[products]
    price = np.where(has_markets, np.nan, rows.typed("price"))
    table.add(_("Quantity"), rows.of(account.sold_by_period), Display.NUMBER)
    table.add(_("Margin"), rows.margins, figures.kind)
    if shows_ends:
        add_margin_range(table, sensitivity, rows)
    shows_prices = draft.has_prices and not has_markets.all()
    if shows_prices:
        table.add(_("Price"), price, Display.RATE if figures.is_repriced.any() else Display.PRICE)
    if shows_prices and shows_ends:
        add_price_range(table, sensitivity, rows)
    add_entry_columns(table, sensitivity, rows)
    add_turning_margins(page, table, sensitivity, rows)
    if horizon.has_periods:
        # With one period, Optimal mix has the reasons.
        why = [reason_phrases(reasons) for reasons in sensitivity.reasons]
        table.add(_("Why"), [why[period][product] for period, product in zip(periods, products)])

    if figures.is_average[products].any():
        page.remark(unit_figures.averages_sentence())
    if shows_ends and horizon.is_sourced[products].any():
        page.remark(
            _(
                "A range is for a margin that moves on each unit sold. It does not hold for a change in the cost of "
                "one route, component or buy-in."
            )
        )
    if shows_ends and has_markets.any():
        page.remark(
            _("A product with markets has no single price. Its range is for a margin that moves alike in all of them.")
        )
    lacks_margin = _lacks_an_end(rows, sensitivity.margins) & ~np.isnan(rows.margins)
    lacks_price = _lacks_an_end(rows, sensitivity.prices) & ~np.isnan(price)
    is_chosen = draft.horizon.is_repriced[periods, products]
    if shows_ends and is_chosen.any():
        page.remark(_("A product whose price is chosen has no range. A scenario will show what a change does."))
    if shows_ends and ((lacks_margin | lacks_price) & ~is_chosen).any():
        page.remark(_("A blank end was not worked out. A scenario will show what a change does."))


def _lacks_an_end(rows: Rows, ends: Range) -> Flags:
    return np.isnan(rows.of(ends.low)) | np.isnan(rows.of(ends.high))


def _products_shown(draft: Draft, page: Page) -> Ints:
    """All of them, unless that makes too many rows. A remark then says where the rest are."""
    order = draft.for_sale_by_contribution()
    period_count = len(draft.horizon.periods)
    shown = max(MAIN_ROWS // period_count, MIN_PRODUCTS_SHOWN)
    if len(order) * period_count <= MAX_IN_FULL or len(order) <= shown:
        return order
    where = _("Optimal mix has the rest.")
    if draft.horizon.has_periods:
        where = _("The JSON output has the rest.")
    page.remark(f"{first_products_sentence(shown, len(order))} {where}")
    return order[:shown]


def _at_stake_in_sales_limits(draft: Draft, sensitivity: Sensitivity) -> Floats:
    """By period and product: what easing its Min or Max sales by one unit gains, times the limit. It ranks them."""
    more_demand = sensitivity.sales.gain_from_raising(draft.horizon.column("max_sales"))
    fewer_orders = sensitivity.sales.gain_from_lowering(draft.horizon.column("min_sales"))
    # A rough figure sells a part of a batch, even where not one batch fits the market.
    has_no_batch = (draft.horizon.column("multiple") > 0) & (draft.plan.account.sold_by_period == 0)
    more_demand = np.where(has_no_batch, 0.0, more_demand)
    per_unit = np.where(more_demand > 0, more_demand, fewer_orders)
    return np.nan_to_num(per_unit * sensitivity.sales.limit, posinf=0.0)


def _write_sales_limits(draft: Draft, page: Page, sensitivity: Sensitivity) -> None:
    at_stake = _at_stake_in_sales_limits(draft, sensitivity)
    count = int(np.count_nonzero(at_stake))
    if not count:
        return
    page.heading(_("What the sales limits cost"))
    page.remark(
        _(
            "What one unit more or less of a Min or Max sales would do (the reduced cost), and between which limits "
            "that holds."
        )
    )
    if len(draft.horizon.base.markets):
        page.remark(_("These are the limits on Products. The Markets sheet has those of each market."))
    if count > MAIN_ROWS:
        page.remark(_("The first {shown} of {count} limits are shown here.", shown=MAIN_ROWS, count=number(count)))

    costliest = np.argsort(-at_stake, axis=None, kind="stable")[: min(count, MAIN_ROWS)]
    periods, products = np.unravel_index(costliest, at_stake.shape)
    names = [
        draft.horizon.in_period(draft.products.names[product], period) for period, product in zip(periods, products)
    ]
    sales = sensitivity.sales
    gains = sales.up[periods, products]
    losses = sales.down[periods, products]

    table = page.table()
    table.add(_("Product"), names)
    table.add(_("Limit"), [schema.PRODUCTS["max_sales" if gain > 0 else "min_sales"].label for gain in gains])
    table.add(_("Units"), sales.limit[periods, products], Display.NUMBER)
    table.add(draft.worth_header(_("One more adds")), shadow_price_cells(gains), draft.shadow_price_kind)
    up_to = sales.up_to[periods, products]
    down_to = sales.down_to[periods, products]
    draft.add_range_end(table, _("Holds up to"), up_to)
    table.add(draft.worth_header(_("One less costs")), shadow_price_cells(losses), draft.shadow_price_kind)
    draft.add_range_end(table, _("Holds down to"), down_to)
    draft.remark_on_curves(page, np.append(up_to, down_to))
    if draft.chose_prices:
        draft.remark_on_estimates(page)
