"""Summary's tables for a best plan: what to make, what to buy in, and what holds it back."""

import numpy as np

from mixsheet.analysis.sensitivity.figures import Sensitivity, ShadowPrices
from mixsheet.common.arrays import Flags, Floats, Ints, blank_as
from mixsheet.common.tolerances import DUST, HALF_CENT, tolerance
from mixsheet.i18n import _, listed, number
from mixsheet.views.bought_in import bought_in_order
from mixsheet.views.cells import add_share_of_contribution, any_known, finite_or_blank, names_at
from mixsheet.views.document import Display, Page, ReportTable
from mixsheet.views.draft import Draft
from mixsheet.views.summary.new_prices import add_new_prices
from mixsheet.views.summary.rows import COLUMN_WIDTHS, MAX_ROWS, add_names, top_names, top_values

MAX_BOTTLENECKS = 4
MAX_COST_BEARERS = 3
MAX_BOUGHT = 5
MAX_PERIODS_NAMED = 3
MAX_ROUTES = 6
MAX_TABLE_ROWS = 20  # above the bottlenecks; with more, the page would shrink until it is hard to read


def write_products(draft: Draft, page: Page) -> None:
    """The products for sale that the plan makes or sells, and those sold today. Joint costs stand below them."""
    plan = draft.plan
    current = draft.result.current
    today = np.zeros(len(draft.products))
    if current:
        today = current.sold
    matters = (plan.sold > 0) | (today > 0) | (plan.account.made > 0)
    order = draft.for_sale_by_contribution()
    order = order[matters[order]]
    bearers = draft.cost_bearers()
    bearers = bearers[draft.contribution_on_sales[bearers] != 0]

    if draft.is_cvp_only and not len(order):
        return
    if draft.is_cvp_only:
        page.heading(_("What today's sales earn"))
    elif draft.horizon.is_sourced.any():
        page.heading(_("What to sell"))
    else:
        page.heading(_("What to make"))
    if not len(order):
        page.paragraph(_("Nothing: no product earns more than it costs within these limits."))
        return
    bearer_names = top_names(draft.cost_bearer_names(bearers), MAX_COST_BEARERS)

    def rows_of(by_product: Floats) -> Floats:
        return np.append(top_values(by_product[order], MAX_ROWS), np.full(len(bearer_names), np.nan))

    table = page.table()
    add_names(table, _("Product"), top_names(names_at(draft.products.names, order), MAX_ROWS) + bearer_names)
    if _changes_stock_for_sale(draft):
        table.add(_("To make"), rows_of(plan.account.made), Display.NUMBER, total=True)
        table.add(_("To sell"), rows_of(plan.sold), Display.NUMBER, total=True)
    else:
        table.add(_("Quantity"), rows_of(plan.sold), Display.NUMBER, total=True)
    last_columns = 1 + draft.result.has_new_prices  # any new prices, and contribution
    if current and not draft.is_cvp_only and len(table.columns) + last_columns < len(COLUMN_WIDTHS):
        table.add(_("Change from today"), rows_of(plan.sold - today), Display.CHANGE, total=True)
    if draft.result.has_new_prices:
        add_new_prices(draft, table, order)
    has_room_for_revenue = len(table.columns) < len(COLUMN_WIDTHS) - 1
    if plan.totals.revenue is not None and has_room_for_revenue:
        table.add(_("Revenue"), rows_of(plan.account.revenue), Display.MONEY, total=True)
    on_sales = draft.contribution_on_sales
    contribution = np.append(top_values(on_sales[order], MAX_ROWS), top_values(on_sales[bearers], MAX_COST_BEARERS))
    table.add(draft.on_sales_name, contribution, Display.MONEY, key="contribution", total=True)
    if len(table.columns) < len(COLUMN_WIDTHS):
        add_share_of_contribution(table, contribution, float(contribution.sum()))


def _changes_stock_for_sale(draft: Draft) -> bool:
    account = draft.plan.account
    if account.makes_what_it_sells:
        return False
    has_moved = np.abs(account.stock - account.periods[0].opening) > tolerance(account.sold)
    return bool(draft.is_for_sale.all() or has_moved[draft.is_for_sale].any())


def write_buying(draft: Draft, page: Page) -> None:
    """What the plan buys in, beside what it makes of the same."""
    account = draft.plan.account
    order = bought_in_order(account)
    if not len(order):
        return
    page.heading(_("What to buy in"))
    table = page.table()
    add_names(table, _("Product"), top_names(names_at(draft.products.names, order), MAX_BOUGHT))
    table.add(_("To buy"), top_values(account.moved.bought[order], MAX_BOUGHT), Display.NUMBER)
    if account.made[order].any():
        table.add(_("To make"), top_values(account.made[order], MAX_BOUGHT), Display.NUMBER)
    cost = top_values(account.build_up.bought_in[order], MAX_BOUGHT)
    table.add(_("Cost of buying in"), cost, Display.MONEY, total=len(order) > 1)
    if len(account.periods) > 1:
        bought = np.array([top_values(period.moved.bought[order], MAX_BOUGHT) for period in account.periods])
        _add_periods(draft, table, _("When"), bought > DUST)


def _add_periods(draft: Draft, table: ReportTable, header: str, is_named: Flags) -> None:
    """A column that names some periods for each row. `is_named` is by period and row."""
    cells = []
    for in_period in is_named.T:
        if in_period.all():
            cells.append(_("every period"))
        else:
            cells.append(listed(names_at(draft.horizon.names, np.flatnonzero(in_period)), MAX_PERIODS_NAMED))
    table.add(header, cells, Display.PROSE, width=COLUMN_WIDTHS[-1])


def write_routes(draft: Draft, page: Page) -> None:
    """What is made by each route that is run, for the products that have several. Only if the page has room."""
    routes = draft.horizon.base.routes
    if not len(routes):
        return
    account = draft.plan.account
    units = account.moved.by_route
    has_choice = np.bincount(routes.product)[routes.product] > 1
    made = account.made[routes.product]
    order = np.lexsort((-units, routes.product, -account.build_up.total[routes.product]))
    order = order[(has_choice & (units > DUST))[order]]
    rows_above = sum(block.row_count for block in page.blocks if isinstance(block, ReportTable))
    shown = order[:MAX_ROUTES]
    if not len(shown) or rows_above + len(shown) > MAX_TABLE_ROWS:
        return

    if len(shown) == len(order):
        page.heading(_("What to make where"))
    else:
        page.heading(_("What to make where: {shown} of {count} routes", shown=len(shown), count=number(len(order))))
    table = page.table()
    add_names(table, _("Product and route"), names_at(routes.names, shown))
    table.add(_("To make"), units[shown], Display.NUMBER)
    table.add(_("Share of its output"), units[shown] / made[shown], Display.PERCENT)


def holding_back(sensitivity: Sensitivity) -> list[int]:
    """The bottlenecks, and any resource of which 10% more gains though some is spare. The largest gain comes first."""
    gains = np.where(sensitivity.tenth_more > 0, sensitivity.tenth_more, 0.0)
    resources = [bottleneck.resource for bottleneck in sensitivity.bottlenecks] + np.flatnonzero(gains).tolist()
    return sorted(dict.fromkeys(resources), key=lambda resource: -gains[resource])


def write_bottlenecks(draft: Draft, page: Page) -> None:
    """The costliest bottlenecks, with what more of each adds. Every figure here is exact, or was solved for."""
    sensitivity = draft.answer.sensitivity
    if sensitivity is None:
        return
    resources = holding_back(sensitivity)
    if draft.horizon.has_chain and (sensitivity.tenth_more > HALF_CENT).any():
        # Beside one that gains, a resource of which more adds nothing holds nothing back.
        adds_nothing = sensitivity.tenth_more <= HALF_CENT
        resources = [resource for resource in resources if not adds_nothing[resource]]
    if not resources:
        return
    shown = np.array(resources[:MAX_BOTTLENECKS])
    if len(shown) == len(resources):
        page.heading(_("What holds the plan back"))
    else:
        page.heading(_("What holds the plan back: {shown} of {count}", shown=len(shown), count=number(len(resources))))

    table = page.table()
    add_names(table, _("Resource"), names_at(draft.resources.names, shown))
    table.add(_("Capacity"), blank_as(draft.plan.account.available[shown], np.inf), Display.NUMBER)
    if any(draft.resources.units):
        table.add(_("Unit"), names_at(draft.resources.units, shown))
    tenth_more = finite_or_blank(sensitivity.tenth_more[shown])
    if any_known(tenth_more):
        table.add(draft.in_objective(_("10% more adds")), tenth_more, draft.objective_kind)
    if not sensitivity.estimated and not draft.horizon.has_periods:
        _add_worth_of_one_more(draft, table, sensitivity.resources, shown)
    if draft.horizon.has_chain and len(draft.horizon.periods) > 1:
        is_bottleneck = np.zeros(sensitivity.resources.limit.shape, dtype=bool)
        for bottleneck in sensitivity.bottlenecks:
            is_bottleneck[bottleneck] = True
        _add_periods(draft, table, _("Bottleneck in"), is_bottleneck[:, shown])
    if draft.has_usage_costs:
        page.remark(_("Gains from more capacity are after its Usage cost, and before any further cost of it."))
    else:
        page.remark(_("Gains from more capacity are before any cost of it that is not already in Variable cost."))
    draft.remark_on_gains(page)


def _add_worth_of_one_more(draft: Draft, table: ReportTable, prices: ShadowPrices, shown: Ints) -> None:
    """Only where the shadow price holds for a whole unit."""
    holds = prices.up_to[0, shown] >= prices.limit[0, shown] + 1 - DUST
    gains = np.where(holds, finite_or_blank(prices.up[0, shown]), np.nan)
    if any_known(gains):
        table.add(draft.in_objective(_("One more adds")), gains, draft.shadow_price_kind)
