"""What a manager asks of make or buy: what buying in and a part are worth, and what one more order costs.

A unit that arrives free, and one that must be handed over, both move a row's balance. So a linear problem's slopes
tell what they are worth. With whole numbers they are solved for, where the problem is small enough.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from mixsheet.analysis.sensitivity.budget import Unproven
from mixsheet.analysis.sensitivity.buy_in_price import buy_in_prices
from mixsheet.analysis.sensitivity.figures import ShadowPrices, SupplyWorths
from mixsheet.analysis.sensitivity.processing import processing_choices
from mixsheet.analysis.sensitivity.resolver import DECIMALS, Resolver
from mixsheet.analysis.sensitivity.slopes import FALL, RISE, Slopes
from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.network.account import Account
from mixsheet.network.compile import compile_network
from mixsheet.network.constraints import Constraint
from mixsheet.network.network import NONE
from mixsheet.problem import Horizon
from mixsheet.problem.choices import Objective
from mixsheet.problem.roles import Roles
from mixsheet.solvers.matrix import Outcome

MAX_SOLVES = 120  # one for each part and each product that is sold, in each period


def supply_worths(resolver: Resolver, slopes: Slopes, buying: ShadowPrices, may_solve: bool) -> SupplyWorths | None:
    """None without a chain, where profit is not what is sought, or where only solving again could tell."""
    horizon = resolver.horizon
    has_whole_numbers = resolver.optimum.has_whole_numbers
    if not horizon.has_chain or horizon.base.settings.objective != Objective.PROFIT:
        return None
    if has_whole_numbers and not may_solve:
        return None
    prices = buy_in_prices(resolver, buying, may_solve)
    processing = processing_choices(resolver) if may_solve else ()

    is_part = _with_role(horizon, lambda roles: roles.is_component | roles.is_given_off)
    is_priced = _with_role(horizon, lambda roles: roles.is_sold) & ~horizon.base.products.has_only_margin
    is_solved = has_whole_numbers and resolver.budget.is_ample and is_part.sum() + is_priced.sum() <= MAX_SOLVES
    if is_solved:
        gain_from_one = _solved_gains(resolver, is_part, units=1.0)
        cost_of_one = -_solved_gains(resolver, is_priced, units=-1.0)
    else:
        gain_from_one, cost_of_one = _from_slopes(resolver, slopes, is_part | is_priced)
    if has_whole_numbers and not is_solved:
        cost_of_one[np.isinf(cost_of_one)] = np.nan  # only the choices that were held stand in its way
        gain_from_one, cost_of_one = _within_buy_in_price(resolver.account, gain_from_one, cost_of_one)
    is_blank = (is_part & np.isnan(gain_from_one)) | (is_priced & np.isnan(cost_of_one))
    if may_solve:
        is_blank |= (horizon.column("max_buy") != 0) & ~np.isnan(horizon.column("buy_price")) & np.isnan(prices.highest)
    return SupplyWorths(
        highest_buy_in_price=prices.highest,
        purchase_holds_to=prices.holds_to,
        # A unit that does harm can be turned away.
        inside_worth=np.where(is_part, np.maximum(gain_from_one, 0.0), np.nan),
        lowest_order_price=np.where(is_priced, np.maximum(cost_of_one, 0.0), np.nan) / _kept_share(horizon),
        is_rough=has_whole_numbers and not is_solved,
        processing=processing,
        unchecked=int(is_blank.any(axis=0).sum()),
    )


def _with_role(horizon: Horizon, role: Callable[[Roles], Flags]) -> Flags:
    return np.array([role(problem.roles) for problem in horizon.periods])


def _kept_share(horizon: Horizon) -> Floats:
    return 1 - horizon.column("commission")


def _from_slopes(resolver: Resolver, slopes: Slopes, is_wanted: Flags) -> tuple[Floats, Floats]:
    """By period and product: what a unit more on its balance gains, and what a unit less costs."""
    model = resolver.optimum.model
    rows = np.array([model.rows(Constraint.BALANCE, period) for period in model.network.periods])
    has_row = is_wanted & (rows != NONE)
    table = np.full((*rows.shape, 4), np.nan)
    table[has_row] = slopes.of_rows(rows[has_row])
    cost_of_one = 0.0 - table[..., FALL]

    is_one_column = is_wanted & (rows == NONE)
    net_price = (model.horizon.column("price") * _kept_share(model.horizon))[is_one_column]
    cost_of_one[is_one_column] = _made_or_diverted(slopes, model.sold[is_one_column], net_price)
    return table[..., RISE] + 0.0, cost_of_one


def _made_or_diverted(slopes: Slopes, columns: Ints, net_price: Floats) -> Floats:
    """Where one column makes and sells, a further order is either made, or taken from another buyer."""
    if_made = net_price - slopes.of_columns(columns)[:, RISE]
    return np.where(slopes.at_lower[columns], if_made, np.minimum(if_made, net_price))


def _within_buy_in_price(account: Account, gain_from_one: Floats, cost_of_one: Floats) -> tuple[Floats, Floats]:
    """Rough figures, held to what is sure: a free unit can replace one that is bought, and an order can be bought."""
    price = account.horizon.column("buy_price")
    bought = np.array([period.moved.bought for period in account.periods])
    can_buy_more = ~np.isnan(price) & ~(bought + 1 > account.horizon.column("max_buy"))
    gain_from_one = np.where(bought >= 1, np.fmax(gain_from_one, price), gain_from_one)
    gain_from_one = np.where(can_buy_more, np.minimum(gain_from_one, price), gain_from_one)
    return gain_from_one, np.where(can_buy_more, np.fmin(cost_of_one, price), cost_of_one)


def _solved_gains(resolver: Resolver, is_wanted: Flags, units: float) -> Floats:
    """By period and product, what profit gains if these units arrive on its balance."""
    horizon = resolver.horizon
    gains = np.full(is_wanted.shape, np.nan)
    for period, product in np.argwhere(is_wanted).tolist():
        arrivals = np.zeros(is_wanted.shape[1])
        arrivals[product] = units
        periods = list(horizon.periods)
        periods[period] = replace(periods[period], arrivals=arrivals)
        with suppress(Unproven):
            found = resolver.solve(compile_network(replace(horizon, periods=tuple(periods))))
            if found.outcome == Outcome.INFEASIBLE:
                gains[period, product] = -np.inf
            elif found.account is not None:
                gains[period, product] = round(found.account.profit - resolver.account.profit, DECIMALS)
    return gains
