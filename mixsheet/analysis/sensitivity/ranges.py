"""Over which margins and prices the plan's quantities stay the best, and above which a product would enter."""

from typing import NamedTuple

import numpy as np

from mixsheet.analysis.sensitivity.slopes import FALL, RISE, Slopes
from mixsheet.common.arrays import Floats
from mixsheet.common.tolerances import ROUNDING
from mixsheet.network.account import Account
from mixsheet.problem.choices import Measure, Objective
from mixsheet.solvers.model import Model
from mixsheet.solvers.optimise import Optimum


class Ranges(NamedTuple):
    """By period and product: margins or prices, or changes to them."""

    low: Floats
    high: Floats
    entry: Floats  # NaN for a product that is in the plan

    def divided_by(self, divisor: Floats) -> "Ranges":
        return Ranges(self.low / divisor, self.high / divisor, self.entry / divisor)

    def added_to(self, base: Floats) -> "Ranges":
        return Ranges(base + self.low, base + self.high, base + self.entry)


def product_ranges(optimum: Optimum, slopes: Slopes, sales_slopes: Floats) -> tuple[Ranges, Ranges]:
    """The ranges of the margins, then those of the prices."""
    assert optimum.account is not None
    horizon = optimum.model.horizon
    changes = _margin_changes(optimum.model, optimum.account, slopes, sales_slopes)
    margin_changes = _within_rules(optimum.account, changes, of_price=False)
    # Only this share of a change in price reaches the margin.
    kept_share = 1 - horizon.column("commission")
    price_changes = _within_rules(optimum.account, changes.divided_by(kept_share), of_price=True)
    return margin_changes.added_to(horizon.column("margin")), price_changes.added_to(horizon.column("price"))


def _margin_changes(model: Model, account: Account, slopes: Slopes, sales_slopes: Floats) -> Ranges:
    """A margin can rise until selling one more would pay, and fall until selling one less would."""
    horizon = model.horizon
    if horizon.base.settings.objective != Objective.PROFIT:
        unknown = np.full(model.sold.shape, np.nan)
        return Ranges(unknown, unknown, unknown)
    gain_of_one_more = sales_slopes[..., RISE]
    gain_of_one_less = sales_slopes[..., FALL]
    low = np.where(slopes.at_lower[model.sold], -np.inf, gain_of_one_less)
    high = np.where(slopes.at_upper[model.sold], np.inf, -gain_of_one_more)

    is_left_out = (account.sold_by_period == 0) & (horizon.column("max_sales") != 0)
    to_enter = _entry_cost_per_unit(model) - gain_of_one_more
    return Ranges(low, high, np.where(is_left_out & (to_enter >= 0), to_enter, np.nan))


def _entry_cost_per_unit(model: Model) -> Floats:
    """What carrying a product would add to the cost of each unit, at its greatest volume.

    (Product fixed cost + Launch cost or − Drop cost, spread over the periods) ÷ the most that can be made
    """
    horizon = model.horizon
    links = model.links
    greatest = np.full(model.matrix.width, np.inf)
    greatest[links.quantity[~links.is_floor]] = links.size[~links.is_floor]
    # Carrying one of today's products saves its Drop cost. Any other must be launched.
    once = np.where(horizon.starts_carried, -horizon.column("drop_cost"), horizon.column("launch_cost"))
    per_period = horizon.column("fixed_cost") + once / len(horizon.periods)
    return per_period / np.maximum(greatest[model.made], ROUNDING)


def _within_rules(account: Account, changes: Ranges, of_price: bool) -> Ranges:
    """A margin or a price also stands in the rules on contribution or revenue, which cut its range.

    Where such a rule is at its limit, any change moves the plan, and the range is left blank.
    """
    low = changes.low.copy()
    high = changes.high.copy()
    entry = changes.entry.copy()
    measures = (Measure.CONTRIBUTION, Measure.REVENUE) if of_price else (Measure.CONTRIBUTION,)
    for period in account.periods:
        at = period.period
        for rule, slack in zip(period.problem.rules, period.rule_slack):
            if rule.measure not in measures:
                continue
            if slack <= 0:
                for ends in (low, high, entry):
                    ends[at, rule.weights != 0] = np.nan
                continue
            # How much of the rule's slack a rise of 1 takes up.
            pull = rule.weights * period.sold
            if of_price and rule.measure == Measure.CONTRIBUTION:
                pull = pull * (1 - period.problem.products.commission)
            if np.isinf(rule.upper):
                pull = -pull
            high[at, pull > 0] = np.minimum(high[at, pull > 0], slack / pull[pull > 0])
            low[at, pull < 0] = np.maximum(low[at, pull < 0], slack / pull[pull < 0])
    return Ranges(low, high, entry)
