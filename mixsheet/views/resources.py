"""Resources: how much of each is used and what one more is worth. The rules likewise."""

import numpy as np

from mixsheet.analysis.sensitivity.figures import ShadowPrices
from mixsheet.common.arrays import Floats
from mixsheet.i18n import _
from mixsheet.network.account import Account
from mixsheet.problem import schema
from mixsheet.problem.choices import Direction
from mixsheet.views.book import Book, yes_no
from mixsheet.views.page import LONG, Col, Page, Value
from mixsheet.views.styles import As


def write(book: Book, page: Page) -> None:
    assert book.answer.plan is not None
    account, base = book.answer.plan.account, book.horizon.base
    page.title(_("Resources"))
    if len(base.resources):
        page.remark(
            _(
                "What one more unit adds (its shadow price) is on top of what a unit already costs: it is the most "
                "you could pay extra for it. It holds while the capacity stays between “from” and “to”, and nothing "
                "else moves."
            )
        )
        _resources(book, page, account)
    if base.rules:
        page.heading(_("Rules"))
        _rules(book, page, account)
    book.note_estimates(page)


def _period_column(book: Book, count: int) -> Col | None:
    return (
        Col(_("Period"), [name for name in book.horizon.names for _i in range(count)])
        if book.horizon.has_periods
        else None
    )


def worth_values(worths: Floats) -> list[Value] | Floats:
    """An endless loss means that no plan is left."""
    if worths.size > LONG:
        return np.where(np.isinf(worths), np.nan, worths).ravel()
    return [_("no plan") if np.isinf(value) else value for value in worths.ravel().tolist()]


def _worth_columns(book: Book, worths: ShadowPrices, with_range: bool) -> list[Col]:
    kind = As.NUMBER if book.settings.objective == "units" else As.RATE
    columns = [
        Col(book.in_objective(_("One more adds")), worth_values(worths.up), kind),
        Col(book.in_objective(_("One less costs")), worth_values(worths.down), kind),
    ]
    return (
        columns
        + [Col(_("Holds from"), worths.low.ravel(), As.NUMBER), Col(_("Holds to"), worths.high.ravel(), As.NUMBER)]
        * with_range
    )


def _resources(book: Book, page: Page, account: Account) -> None:
    resources, count, sensitivity = book.horizon.base.resources, len(account.periods), book.answer.sensitivity
    used, extra, cost, spare = (
        np.concatenate([getattr(p, name) for p in account.periods]) for name in ("used", "extra", "extra_cost", "slack")
    )
    capacity = np.concatenate([period.problem.resources.available for period in account.periods])
    buys = any(not np.isnan(period.problem.resources.extra_cost).all() for period in account.periods)
    directions = [schema.label_of(schema.DIRECTIONS, direction) for direction in resources.direction]
    total, whole = capacity + extra, "({capacity}+{extra})" if buys else "{capacity}"
    block = page.table(
        Col(_("Resource"), resources.names * count),
        _period_column(book, len(resources)),
        Col(_("Unit"), resources.units * count) if any(resources.units) else None,
        Col(_("Direction"), directions * count) if set(resources.direction) != {Direction.AT_MOST} else None,
        Col(_("Capacity"), np.nan_to_num(capacity, nan=np.inf), As.NUMBER, "capacity"),
        Col(_("Extra to buy"), extra, As.NUMBER, "extra") if buys else None,
        Col(_("Cost of extra"), cost, As.MONEY) if buys else None,
        Col(_("Used"), used, As.NUMBER, "used"),
        Col(_("Spare"), np.round(spare, 6), As.NUMBER, formula=f"=ROUND({whole}-{{used}},6)"),
        Col(
            _("% used"), used / np.where(total > 0, total, np.nan), As.PERCENT, "share", f"={{used}}/{whole}", width=14
        ),
        *(_worth_columns(book, sensitivity.resources, with_range=True) if sensitivity else ()),
        main=True,
    )
    bar = {
        "type": "data_bar",
        "bar_color": "#9DC3E0",
        "bar_solid": True,
        "min_type": "num",
        "min_value": 0,
        "max_type": "num",
        "max_value": 1,
    }
    page.sheet.conditional_format(*block.area("share"), bar)


def _rules(book: Book, page: Page, account: Account) -> None:
    entries = [(period, rule) for period in account.periods for rule in period.problem.rules]
    sides = np.array([period.rule_sides(rule) for period, rule in entries])
    room, sensitivity = np.concatenate([period.rule_slack for period in account.periods]), book.answer.sensitivity
    holds = room == 0
    if sensitivity:
        holds |= np.nan_to_num(sensitivity.rules.up.ravel()) != 0
    page.remark(_("One more means one more unit, product or unit of money on the rule's limit."))
    page.table(
        Col(_("Rule"), [rule.name for _period, rule in entries]),
        _period_column(book, len(book.horizon.base.rules)),
        Col(_("Measure"), [schema.label_of(schema.MEASURES, rule.measure) for _period, rule in entries]),
        Col(_("Direction"), [schema.label_of(schema.DIRECTIONS, rule.direction) for _period, rule in entries]),
        Col(_("Limit"), sides[:, 1], As.NUMBER),
        Col(_("In the plan"), sides[:, 0], As.NUMBER),
        Col(_("Room left"), room, As.NUMBER),
        Col(_("At its limit"), [yes_no(flag) for flag in holds]),
        *(_worth_columns(book, sensitivity.rules, with_range=False) if sensitivity else ()),
    )
