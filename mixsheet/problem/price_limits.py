"""Min price and Max price under a change. Each is an amount or a share, and a share goes on following the price."""

from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags, Floats, blank_as, divided
from mixsheet.problem.choices import How
from mixsheet.problem.problem import Problem
from mixsheet.problem.schema import DEMAND_LINE_COLUMNS
from mixsheet.problem.variants import Change, Edit, Target

DEMAND_LINE_FIELDS = tuple(column.key for column in DEMAND_LINE_COLUMNS)


class PriceLimits(NamedTuple):
    """One of the two limits, for each target of a change."""

    figure: Floats  # an amount or, where `is_share`, a change from the price: -0.1 for -10%
    is_share: Flags
    price: Floats  # NaN for a product that is priced only in its markets

    @property
    def amounts(self) -> Floats:
        """Each as money."""
        return np.where(self.is_share, self.price + self.price * self.figure, self.figure)

    @property
    def shares(self) -> Floats:
        """Each as a change from the price."""
        return np.where(self.is_share, self.figure, divided(self.figure - self.price, self.price, np.nan))


def share_column(field: str) -> str:
    """The column that tells which values of this limit are shares."""
    return f"{field}_is_share"


def limits_in_force(problem: Problem, change: Change) -> PriceLimits:
    """What the change's targets hold. A market that has none of its own holds its product's."""
    products = problem.products
    figure = getattr(products, change.field)
    is_share = getattr(products, share_column(change.field))
    price = products.price
    if change.table == Target.MARKETS:
        markets = problem.markets
        own_figure = getattr(markets, change.field)
        own_is_share = getattr(markets, share_column(change.field))
        figure = blank_as(own_figure, figure[markets.product])
        is_share = np.where(np.isnan(own_figure), is_share[markets.product], own_is_share)
        price = markets.price_with(products)
    return PriceLimits(figure[change.targets], is_share[change.targets], price[change.targets])


def limits_after(problem: Problem, edit: Edit) -> PriceLimits:
    """What the edit's targets hold after it. It acts on the money: 10% over the price, times 1.1, is 21% over."""
    old = limits_in_force(problem, edit.change)
    count = len(old.figure)
    if edit.change.how == How.SET:
        return PriceLimits(np.zeros(count) + edit.value, np.full(count, edit.is_share), old.price)
    if edit.change.how == How.MULTIPLY:
        # Written so that a factor of 1 leaves a share as it is, to the last digit.
        new_share = old.figure * edit.value + (edit.value - 1)
        new_amount = old.figure * edit.value
    else:
        share_added = blank_as(divided(np.zeros(count) + edit.value, old.price, 0.0), 0.0)
        new_share = old.figure + share_added
        new_amount = old.figure + edit.value
    return old._replace(figure=np.where(old.is_share, new_share, new_amount))
