"""Over which margins and prices the plan's quantities stay the best, as far as a linear problem's slopes tell.

A price moves with the variable cost held, and a margin with the price held. A product in a chain has no one cost to
move, so its margin moves on each unit sold, in all its markets alike.
"""

import numpy as np

from mixsheet.analysis.sensitivity.figures import Range
from mixsheet.analysis.sensitivity.slopes import FALL, RISE, Slopes
from mixsheet.common.arrays import Floats, Ints, sum_by
from mixsheet.network.account import Account
from mixsheet.problem import Problem
from mixsheet.problem.choices import Measure, Objective
from mixsheet.solvers.optimise import Optimum


def ranges_from_slopes(optimum: Optimum, slopes: Slopes, sales_slopes: Floats) -> tuple[Range, Range]:
    """The ranges of the margins, then those of the prices. NaN where only solving again can tell."""
    assert optimum.account is not None
    model = optimum.model
    horizon = model.horizon
    if optimum.has_whole_numbers or horizon.base.settings.objective != Objective.PROFIT:
        return Range.unknown(model.sold.shape), Range.unknown(model.sold.shape)

    of_selling = _earning_changes(slopes, model.sold, sales_slopes)
    # Only this share of a change in price reaches the margin.
    kept_share = 1 - horizon.column("commission")
    prices = Range(of_selling.low / kept_share, of_selling.high / kept_share)

    # A variable cost is paid on what is made, which stock sets apart from what is sold.
    margins = Range(of_selling.low.copy(), of_selling.high.copy())
    is_direct = np.array([problem.roles.is_direct for problem in horizon.periods])
    is_apart = (model.made != model.sold) & ~np.isnan(horizon.column("cost")) & is_direct
    if is_apart.any():
        made = model.made[is_apart]
        margins.low[is_apart], margins.high[is_apart] = _earning_changes(slopes, made, slopes.of_columns(made))

    _cut_by_rules(optimum.account, margins, of_price=False)
    _cut_by_rules(optimum.account, prices, of_price=True)
    # On Products stand the first tier's values alone, and a column's slope is that of all its tiers.
    tiered = horizon.base.steps.product
    for ends in (*margins, *prices):
        ends[:, tiered] = np.nan
    return _around(horizon.by_period(margins_today), margins), _around(horizon.by_period(prices_today), prices)


def margins_today(problem: Problem) -> Floats:
    """The margins that have a range. NaN for a row that is not sold."""
    return np.where(problem.roles.is_sold, problem.standard.margin, np.nan)


def prices_today(problem: Problem) -> Floats:
    """The prices that have a range. NaN for a product with markets, each of which has its own."""
    return np.where(problem.roles.has_markets, np.nan, problem.products.price)


def _around(today: Floats, changes: Range) -> Range:
    return Range(today + changes.low, today + changes.high)


def _earning_changes(slopes: Slopes, columns: Ints, table: Floats) -> Range:
    """What a column earns can rise until one more would pay, and fall until one less would. `table` has its slopes."""
    low = np.where(slopes.at_lower[columns], -np.inf, table[..., FALL])
    high = np.where(slopes.at_upper[columns], np.inf, -table[..., RISE])
    return Range(low, high)


def _cut_by_rules(account: Account, changes: Range, of_price: bool) -> None:
    """A margin or a price also stands in the rules on contribution or revenue, which cut its range.

    Where such a rule is at its limit, the slopes say nothing.
    """
    low, high = changes
    measures = (Measure.CONTRIBUTION, Measure.REVENUE) if of_price else (Measure.CONTRIBUTION,)
    for period in account.periods:
        at = period.period
        for rule, slack in zip(period.problem.rules, period.rule_slack):
            if rule.measure not in measures:
                continue
            if slack <= 0:
                is_counted = period.problem.products_in(rule.weights)
                low[at, is_counted] = np.nan
                high[at, is_counted] = np.nan
                continue
            # How much of the rule's slack a rise of 1 takes up.
            in_markets = rule.weights.markets * period.moved.by_market
            pull = rule.weights.products * period.sold + sum_by(
                period.problem.markets.product, in_markets, len(period.sold)
            )
            if of_price and rule.measure == Measure.CONTRIBUTION:
                pull = pull * (1 - period.problem.products.commission)
            if np.isinf(rule.upper):
                pull = -pull
            high[at, pull > 0] = np.minimum(high[at, pull > 0], slack / pull[pull > 0])
            low[at, pull < 0] = np.maximum(low[at, pull < 0], slack / pull[pull < 0])
