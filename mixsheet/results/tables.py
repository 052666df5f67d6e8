"""An answer's figures by product, route, market, resource and rule: the columns of the JSON and of the DataFrames.

Each table is of one period or, where `period` is None, of all periods together. With no plan it has no rows.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from mixsheet.analysis.plans import EvaluatedPlan
from mixsheet.analysis.sensitivity.figures import Sensitivity
from mixsheet.analysis.study import Answer
from mixsheet.common.arrays import Floats, Ints
from mixsheet.network.account import Account
from mixsheet.network.period_account import PeriodAccount
from mixsheet.wording.reasons import reason_phrases

_TEXT_COLUMNS = ("name", "reason", "product", "route", "market")


class ProductTable(NamedTuple):
    """`products` of the JSON."""

    name: tuple[str, ...]
    quantity: Floats
    revenue: Floats
    contribution: Floats
    break_even_units: Floats
    reduced_cost: Floats
    margin_low: Floats
    margin_high: Floats
    made: Floats
    stock: Floats
    price_low: Floats
    price_high: Floats
    entry_price: Floats
    reason: Sequence[str | None]
    bought: Floats
    used: Floats
    waste: Floats
    price: Floats
    unit_cost: Floats
    highest_buy_in_price: Floats
    inside_worth: Floats
    lowest_order_price: Floats
    volume_to_lose: Floats


class RouteTable(NamedTuple):
    """`routes` of the JSON."""

    name: tuple[str, ...]
    product: tuple[str, ...]
    route: tuple[str, ...]
    made: Floats


class MarketTable(NamedTuple):
    """`markets` of the JSON."""

    name: tuple[str, ...]
    product: tuple[str, ...]
    market: tuple[str, ...]
    quantity: Floats
    price: Floats
    revenue: Floats
    contribution: Floats


class ResourceTable(NamedTuple):
    """`resources` of the JSON."""

    name: tuple[str, ...]
    capacity: Floats
    used: Floats
    extra: Floats
    slack: Floats
    shadow_price: Floats
    shadow_price_down: Floats
    capacity_low: Floats
    capacity_high: Floats
    gain_from_tenth_more: Floats


class RuleTable(NamedTuple):
    """`rules` of the JSON."""

    name: tuple[str, ...]
    slack: Floats
    shadow_price: Floats
    shadow_price_down: Floats


ResultTable = ProductTable | RouteTable | MarketTable | ResourceTable | RuleTable
OneTable = TypeVar("OneTable", ProductTable, RouteTable, MarketTable, ResourceTable, RuleTable)


def product_table(answer: Answer, period: int | None = None) -> ProductTable:
    """What the plan makes, sells and earns of each product."""
    if answer.plan is None:
        return _without_rows(ProductTable)
    products = answer.horizon.base.products
    account = _account(answer.plan, period)
    blank = np.full(len(products), np.nan)
    table = ProductTable(
        name=products.names,
        quantity=account.sold,
        revenue=np.where(products.has_only_margin, np.nan, account.revenue),
        contribution=account.contribution,
        break_even_units=answer.plan.break_even_units if period is None else blank,
        reduced_cost=blank,
        margin_low=blank,
        margin_high=blank,
        made=account.made,
        stock=account.stock,
        price_low=blank,
        price_high=blank,
        entry_price=blank,
        reason=[None] * len(products),
        bought=account.moved.bought,
        used=account.moved.used,
        waste=account.moved.waste,
        price=account.price,
        unit_cost=account.unit_cost,
        highest_buy_in_price=blank,
        inside_worth=blank,
        lowest_order_price=blank,
        volume_to_lose=_volume_to_lose(answer) if period is None else blank,
    )
    sensitivity = _sensitivity(answer, period)
    if sensitivity is None:
        return table
    row = period or 0
    if sensitivity.supply is not None:
        table = table._replace(
            highest_buy_in_price=sensitivity.supply.highest_buy_in_price[row],
            inside_worth=sensitivity.supply.inside_worth[row],
            lowest_order_price=sensitivity.supply.lowest_order_price[row],
        )
    # The ranges are worked out around the standard cost, and reported around the plan's.
    in_period = answer.plan.account.periods[row]
    off_standard = np.nan_to_num(in_period.problem.standard.unit_cost - in_period.unit_cost)
    lowest_price = sensitivity.prices.low[row]
    return table._replace(
        reduced_cost=sensitivity.sales.up[row],
        margin_low=sensitivity.margins.low[row] + off_standard,
        margin_high=sensitivity.margins.high[row] + off_standard,
        # A range that reaches below 0 holds at every lower price.
        price_low=np.where(lowest_price < 0, -np.inf, lowest_price),
        price_high=sensitivity.prices.high[row],
        entry_price=sensitivity.entry_price[row],
        reason=reason_phrases(sensitivity.reasons[row]),
    )


def _volume_to_lose(answer: Answer) -> Floats:
    shares = np.full(len(answer.horizon.base.products), np.nan)
    for headroom in answer.headrooms:
        shares[headroom.product] = headroom.share
    return shares


def route_table(answer: Answer, period: int | None = None) -> RouteTable:
    """What the plan makes by each route."""
    if answer.plan is None:
        return _without_rows(RouteTable)
    routes = answer.horizon.base.routes
    made = _account(answer.plan, period).moved.by_route
    return RouteTable(routes.names, _product_names(answer, routes.product), routes.labels, made)


def market_table(answer: Answer, period: int | None = None) -> MarketTable:
    """What the plan sells and earns in each market."""
    if answer.plan is None:
        return _without_rows(MarketTable)
    markets = answer.horizon.base.markets
    account = _account(answer.plan, period)
    return MarketTable(
        name=markets.names,
        product=_product_names(answer, markets.product),
        market=markets.labels,
        quantity=account.moved.by_market,
        price=account.market_price,
        revenue=account.market_revenue,
        contribution=account.market_contribution,
    )


def _product_names(answer: Answer, products: Ints) -> tuple[str, ...]:
    names = answer.horizon.base.products.names
    return tuple(names[product] for product in products.tolist())


def resource_table(answer: Answer, period: int | None = None) -> ResourceTable:
    """What the plan uses of each resource, and what more or less of it is worth."""
    if answer.plan is None:
        return _without_rows(ResourceTable)
    resources = answer.horizon.base.resources
    account = _account(answer.plan, period)
    capacity = answer.plan.account.available
    if period is not None:
        capacity = answer.horizon.periods[period].resources.available
    blank = np.full(len(resources), np.nan)
    table = ResourceTable(
        name=resources.names,
        capacity=capacity,
        used=account.used,
        extra=account.extra,
        slack=account.slack,
        shadow_price=blank,
        shadow_price_down=blank,
        capacity_low=blank,
        capacity_high=blank,
        gain_from_tenth_more=blank,
    )
    if answer.sensitivity is not None and period is None:
        table = table._replace(gain_from_tenth_more=answer.sensitivity.tenth_more)
    sensitivity = _sensitivity(answer, period)
    if sensitivity is None:
        return table
    row = period or 0
    return table._replace(
        shadow_price=sensitivity.resources.up[row],
        shadow_price_down=sensitivity.resources.down[row],
        capacity_low=sensitivity.resources.low[row],
        capacity_high=sensitivity.resources.high[row],
    )


def rule_table(answer: Answer, period: int | None = None) -> RuleTable:
    """The room left under each rule, and what easing or tightening it is worth."""
    if answer.plan is None:
        return _without_rows(RuleTable)
    names = tuple(rule.name for rule in answer.horizon.base.rules)
    slack = _account(answer.plan, period).rule_slack
    sensitivity = _sensitivity(answer, period)
    if sensitivity is None:
        blank = np.full(len(names), np.nan)
        return RuleTable(names, slack, shadow_price=blank, shadow_price_down=blank)
    row = period or 0
    return RuleTable(names, slack, sensitivity.rules.up[row], sensitivity.rules.down[row])


def columns_of(table: ResultTable) -> dict[str, Floats | Sequence[str | None]]:
    """Every column as it is reported: NaN for the open end of a range, and never -0."""
    columns = table._asdict()
    for key, values in columns.items():
        if key not in _TEXT_COLUMNS:
            columns[key] = np.where(np.isfinite(values), values + 0.0, np.nan)
    return columns


def _without_rows(kind: type[OneTable]) -> OneTable:
    columns: list[Any] = [() if key in _TEXT_COLUMNS else np.zeros(0) for key in kind._fields]
    return kind(*columns)


def _account(plan: EvaluatedPlan, period: int | None) -> Account | PeriodAccount:
    if period is None:
        return plan.account
    return plan.account.periods[period]


def _sensitivity(answer: Answer, period: int | None) -> Sensitivity | None:
    """Ranges and shadow prices stand per period only, so a sum over periods has none."""
    if period is None and answer.horizon.has_periods:
        return None
    return answer.sensitivity
