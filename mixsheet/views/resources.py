"""Resources: how much of each is used and what one more is worth. The rules likewise."""

import numpy as np

from mixsheet.analysis.sensitivity.figures import ShadowPrices
from mixsheet.common.arrays import blank_as
from mixsheet.i18n import _
from mixsheet.problem import schema
from mixsheet.problem.choices import Direction
from mixsheet.views.cells import add_difference, any_known, shadow_price_cells, yes_no
from mixsheet.views.document import Display, Marking, Page, ReportTable
from mixsheet.views.draft import Draft


def applies(draft: Draft) -> bool:
    """Whether there is a best plan, and resources or rules that it is made under."""
    has_limits = len(draft.resources) > 0 or len(draft.horizon.base.rules) > 0
    return draft.answer.is_optimised and has_limits


def write(draft: Draft, page: Page) -> None:
    """Writes the resources and then the rules, with one row for each in each period."""
    page.title(_("Resources"))
    if len(draft.resources):
        _write_resources(draft, page)
    if draft.horizon.base.rules:
        _write_rules(draft, page)
    draft.remark_on_estimates(page)
    if _has_worth_out_of_reach(draft):
        page.remark(
            _(
                "So a resource can show a worth while some of it is spare, or extra is left unbought: a little more "
                "may be too little for a whole unit or batch. Go by what 10% more adds."
            )
        )
    draft.remark_on_gains(page)


def _has_worth_out_of_reach(draft: Draft) -> bool:
    """Whether a chain has a rough worth on a resource that is not quite full."""
    sensitivity = draft.answer.sensitivity
    if sensitivity is None or not sensitivity.estimated or not draft.horizon.has_chain:
        return False
    spare = np.array([period.slack for period in draft.plan.account.periods])
    return bool(((spare > 0) & (sensitivity.resources.up > 0)).any())


def _write_resources(draft: Draft, page: Page) -> None:
    page.remark(_shadow_price_sentences(draft))
    if draft.has_usage_costs:
        page.remark(_("For a resource with a Usage cost, the most you could pay is that cost plus what one more adds."))
    resources = draft.resources
    period_count = len(draft.horizon.periods)
    table = page.table(is_main=True)
    table.add(_("Resource"), resources.names * period_count)
    _add_periods(draft, table, rows_each=len(resources))
    if any(resources.units):
        table.add(_("Unit"), resources.units * period_count)
    if any(direction != Direction.AT_MOST for direction in resources.direction):
        directions = [schema.label_of(schema.DIRECTIONS, direction) for direction in resources.direction]
        table.add(_("Direction"), directions * period_count)
    _add_use(draft, table)
    if draft.has_usage_costs:
        _add_usage_costs(draft, table)

    if draft.answer.sensitivity:
        prices = draft.answer.sensitivity.resources
        tenth_more = draft.answer.sensitivity.tenth_more
        if any_known(tenth_more) and not draft.horizon.has_periods:
            table.add(draft.in_objective(_("10% more adds")), shadow_price_cells(tenth_more), draft.objective_kind)
        _add_shadow_prices(draft, table, prices)
        _add_ranges(draft, page, table, prices)
        if any_known(tenth_more) and draft.horizon.has_periods:
            page.heading(_("10% more in every period"))
            table = page.table()
            table.add(_("Resource"), resources.names)
            table.add(draft.in_objective(_("10% more adds")), shadow_price_cells(tenth_more), draft.objective_kind)


def _shadow_price_sentences(draft: Draft) -> str:
    if draft.is_curved:
        return _(
            "What one more unit adds (its shadow price) is on top of what a unit already costs: it is the most "
            "you could pay extra for it. It assumes that the prices are chosen again, and that nothing else moves."
        )
    return _(
        "What one more unit adds (its shadow price) is on top of what a unit already costs: it is the most "
        "you could pay extra for it. It holds while the capacity stays between “from” and “to”, and nothing "
        "else moves."
    )


def _add_ranges(draft: Draft, page: Page, table: ReportTable, prices: ShadowPrices) -> None:
    low = prices.low
    if draft.is_curved:
        # A worth that holds for no stretch has no start either.
        low = np.where(np.isnan(prices.high), np.nan, low)
    draft.add_range_end(table, _("Holds from"), low.ravel())
    draft.add_range_end(table, _("Holds to"), prices.high.ravel())
    draft.remark_on_curves(page, prices.high[np.isfinite(prices.up) & (prices.up != 0)])


def _add_use(draft: Draft, table: ReportTable) -> None:
    """spare = capacity + extra − used"""
    periods = draft.plan.account.periods
    capacity = np.concatenate([period.problem.resources.available for period in periods])
    extra = np.concatenate([period.extra for period in periods])
    used = np.concatenate([period.used for period in periods])
    spare = np.concatenate([period.slack for period in periods])

    table.add(_("Capacity"), blank_as(capacity, np.inf), Display.NUMBER, key="capacity")
    in_all = "[@capacity]"
    if any(len(period.problem.resources.with_extra) for period in periods):
        table.add(_("Extra to buy"), extra, Display.NUMBER, key="extra")
        table.add(_("Cost of extra"), np.concatenate([period.extra_cost for period in periods]), Display.MONEY)
        in_all = "([@capacity]+[@extra])"
    table.add(_("Used"), used, Display.NUMBER, key="used")
    if draft.has_set_ups:
        set_ups = np.concatenate([period.used_by_set_ups for period in periods])
        table.add(_("Of which set-ups"), set_ups, Display.NUMBER)
    add_difference(table, _("Spare"), spare, Display.NUMBER, f"{in_all}-[@used]")

    total = capacity + extra
    share = used / np.where(total > 0, total, np.nan)
    table.add(_("% used"), share, Display.PERCENT, formula=f"=[@used]/{in_all}", width=14, marking=Marking.BAR)


def _add_usage_costs(draft: Draft, table: ReportTable) -> None:
    """Blank for a resource that has none. Set-ups pay it too."""
    periods = draft.plan.account.periods
    rate = np.concatenate([period.problem.resources.usage_cost for period in periods])
    rate = np.where(rate != 0, rate, np.nan)
    paid = rate * np.concatenate([period.used for period in periods])
    table.add(_("Usage cost"), rate, Display.PRICE, key="rate")
    table.add(_("Cost of use"), paid, Display.MONEY, formula="=[@used]*[@rate]")


def _write_rules(draft: Draft, page: Page) -> None:
    periods = draft.plan.account.periods
    sensitivity = draft.answer.sensitivity
    rules = [rule for period in periods for rule in period.problem.rules]
    sides = [period.rule_sides(rule) for period in periods for rule in period.problem.rules]
    room = np.concatenate([period.rule_slack for period in periods])
    is_at_limit = room == 0
    if sensitivity:
        # With whole units, a rule can hold the plan back while a fraction of a unit is left under it.
        is_at_limit |= (room < 1) & (np.nan_to_num(sensitivity.rules.up.ravel()) != 0)

    page.heading(_("Rules"))
    page.remark(_("One more means one more unit, product or unit of money on the rule's limit."))
    if draft.is_curved:
        page.remark(_("With demand lines, a rule's worth may hold only for a small change."))
    table = page.table()
    table.add(_("Rule"), [rule.name for rule in rules])
    _add_periods(draft, table, rows_each=len(draft.horizon.base.rules))
    table.add(_("Measure"), [schema.label_of(schema.MEASURES, rule.measure) for rule in rules])
    table.add(_("Direction"), [schema.label_of(schema.DIRECTIONS, rule.direction) for rule in rules])
    table.add(_("Limit"), np.array([side.limit for side in sides]), Display.NUMBER)
    table.add(_("In the plan"), np.array([side.level for side in sides]), Display.NUMBER)
    table.add(_("Room left"), room, Display.NUMBER)
    table.add(_("At its limit"), [yes_no(flag) for flag in is_at_limit])
    if sensitivity:
        _add_shadow_prices(draft, table, sensitivity.rules)


def _add_periods(draft: Draft, table: ReportTable, rows_each: int) -> None:
    if draft.horizon.has_periods:
        table.add(_("Period"), [name for name in draft.horizon.names for _row in range(rows_each)])


def _add_shadow_prices(draft: Draft, table: ReportTable, prices: ShadowPrices) -> None:
    table.add(draft.worth_header(_("One more adds")), shadow_price_cells(prices.up), draft.shadow_price_kind)
    table.add(draft.worth_header(_("One less costs")), shadow_price_cells(prices.down), draft.shadow_price_kind)
