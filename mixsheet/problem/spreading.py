"""Which values an edit reaches: those on its products' markets and routes, and none that a row has no use for."""

from dataclasses import replace
from enum import Enum, auto

import numpy as np

from mixsheet.common.arrays import Flags, Ints, flags_at
from mixsheet.problem.choices import How
from mixsheet.problem.price_limits import DEMAND_LINE_FIELDS, share_column
from mixsheet.problem.problem import Problem
from mixsheet.problem.schema import PRICE_LIMITS
from mixsheet.problem.variants import Change, Edit, Target

# The columns of Products that Markets or Routes has too.
ALSO_ON = {
    "price": Target.MARKETS,
    "commission": Target.MARKETS,
    "min_sales": Target.MARKETS,
    "max_sales": Target.MARKETS,
    "current": Target.MARKETS,
    "cost": Target.ROUTES,
    **dict.fromkeys(DEMAND_LINE_FIELDS, Target.MARKETS),
}
# Those of them in which a blank on Markets or Routes keeps the value on Products.
INHERITED = ("price", "commission", "cost", *DEMAND_LINE_FIELDS)
# Those in which a blank on Products is held as 0.
_BLANK_IS_ZERO = ("min_sales", "commission", "cost")
# The tables of usage and set-ups of the products, each with that of the routes.
OF_ROUTES = {Target.USAGE: Target.ROUTE_USAGE, Target.SET_UPS: Target.ROUTE_SET_UPS}


class Role(Enum):
    """What a row of Products must be for a Field to apply to it."""

    SOLD = auto()
    MADE = auto()
    BOUGHT = auto()


_OF_SALES = ("price", "margin", "commission", "min_sales", "max_sales", "current", "listing_cost")
_COLUMNS_OF = {
    Role.SOLD: _OF_SALES + DEMAND_LINE_FIELDS,
    Role.MADE: ("cost", "fixed_cost", "min_lot", "launch_cost", "drop_cost", "multiple"),
    Role.BOUGHT: ("buy_price", "max_buy"),
}


def role_needed(change: Change) -> Role | None:
    """None if the change applies to any row, as one to stock does, or is not about rows of Products."""
    if change.table in OF_ROUTES:
        return Role.MADE
    if change.table != Target.PRODUCTS:
        return None
    return next((role for role, keys in _COLUMNS_OF.items() if change.field in keys), None)


def has_role(problem: Problem, role: Role) -> Flags:
    """The rows of Products that are sold, made or bought."""
    if role == Role.SOLD:
        return problem.roles.is_sold
    if role == Role.MADE:
        return problem.roles.is_made
    return problem.roles.is_bought


def is_reached(problem: Problem, change: Change) -> Flags:
    """By target, whether the change applies to it. That can hang on an earlier edit, which may give a part a Price."""
    role = role_needed(change)
    if change.is_optional is None or role is None:
        return np.ones(len(change.targets), dtype=bool)
    return ~change.is_optional | has_role(problem, role)[change.targets]


def parts_of(problem: Problem, edit: Edit) -> list[Edit]:
    """The edit as one for each table that it reaches.

    A value that is set is the product's alone. A blank on Markets or Routes stays blank.
    """
    if edit.change.is_optional is not None:
        edit = _only(edit, is_reached(problem, edit.change))
    change = edit.change
    if change.how == How.SET or not (len(problem.markets) or len(problem.routes)):
        return [edit]
    if change.table == Target.PRODUCTS and change.field in ALSO_ON:
        return _parts_in_columns(problem, edit)
    if change.table in OF_ROUTES:
        return _parts_in_usage(problem, edit)
    return [edit]


def _parts_in_columns(problem: Problem, edit: Edit) -> list[Edit]:
    change = edit.change
    table = ALSO_ON[change.field]
    rows = getattr(problem, table)
    is_typed = ~np.isnan(getattr(rows, change.field))
    if change.field in PRICE_LIMITS and change.how == How.ADD:
        is_typed |= _takes_share_of_own_price(problem, change.field)
    passed_on = _passed_on(problem, edit, table, rows.product, is_typed)
    if not len(passed_on.change.targets):
        return [edit]
    if change.field in PRICE_LIMITS:
        # The markets go first, or one that inherits its limit would have the amount added twice.
        return [passed_on, edit]
    if change.field not in _BLANK_IS_ZERO:
        return [edit, passed_on]

    # Where the values stand on the other sheet alone, a cut must not take the 0 of a blank on Products below 0.
    is_elsewhere = flags_at(rows.product[is_typed], len(problem.products))
    if change.field in INHERITED:
        is_elsewhere[rows.product[~is_typed]] = False
    is_zero = getattr(problem.products, change.field) == 0
    stays = ~(is_elsewhere & is_zero)[change.targets]
    return [_only(edit, stays), passed_on]


def _takes_share_of_own_price(problem: Problem, field: str) -> Flags:
    """The markets with a Price of their own whose product has this limit as a share.

    An amount that is added is another share of each price, so they cannot go on inheriting the limit.
    """
    markets = problem.markets
    is_share = getattr(problem.products, share_column(field))[markets.product]
    return is_share & ~np.isnan(markets.price)


def _parts_in_usage(problem: Problem, edit: Edit) -> list[Edit]:
    change = edit.change
    table = OF_ROUTES[change.table]
    routes = problem.routes
    is_typed = getattr(problem, table).of(change.resource, len(routes)) != 0
    passed_on = _passed_on(problem, edit, table, routes.product, is_typed)
    if change.how == How.MULTIPLY:
        return [edit, passed_on]
    # What is added to a route's usage must not be added again to what all its routes share.
    stays = ~np.isin(change.targets, routes.product[is_typed])
    return [_only(edit, stays), passed_on]


def _passed_on(problem: Problem, edit: Edit, table: Target, product_of: Ints, is_typed: Flags) -> Edit:
    """The same edit on those rows of another table that belong to its products."""
    value_of = np.full(len(problem.products), np.nan)
    value_of[edit.change.targets] = edit.value
    rows = np.flatnonzero(is_typed & ~np.isnan(value_of[product_of]))
    change = replace(edit.change, table=table, targets=rows, is_optional=None)
    return replace(edit, change=change, value=value_of[product_of[rows]])


def _only(edit: Edit, kept: Flags) -> Edit:
    """The edit on some of its targets."""
    values = np.zeros(len(kept)) + edit.value
    change = replace(edit.change, targets=edit.change.targets[kept], is_optional=None)
    return replace(edit, change=change, value=values[kept])
