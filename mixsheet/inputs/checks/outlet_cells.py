"""What was typed for an outlet, and where. A market takes from Products what it leaves blank."""

import numpy as np

from mixsheet.common.arrays import Flags, flags_at
from mixsheet.i18n import exact, listed, number
from mixsheet.i18n.numbers import decimals_apart, decimals_for
from mixsheet.messages import Cell
from mixsheet.problem import Problem
from mixsheet.problem.price_limits import share_column

# The figures on Products for these are of all the markets together, so no market takes them over.
_TOTALS = ("min_sales", "max_sales")
WHOLE_UNITS_FROM = 100  # a demand of this size is told without decimals


def is_own(problem: Problem, key: str) -> Flags:
    """By outlet: whether its own row has a value in this column."""
    return ~np.isnan(np.append(getattr(problem.products, key), getattr(problem.markets, key)))


def is_given(problem: Problem, key: str) -> Flags:
    """By outlet: whether it has a value in this column, of its own or from Products."""
    own = is_own(problem, key)
    if key in _TOTALS:
        return own
    return own | own[problem.outlets.product]


def is_share(problem: Problem, key: str) -> Flags:
    """By outlet: whether this price limit is a percentage."""
    flag = share_column(key)
    by_row = np.append(getattr(problem.products, flag), getattr(problem.markets, flag))
    return np.where(is_own(problem, key), by_row, by_row[problem.outlets.product])


def own_cell(problem: Problem, key: str, outlet: int) -> Cell:
    """The cell on the outlet's own row, even if it is blank."""
    market = outlet - len(problem.products)
    if market < 0:
        return problem.products.places.cell(key, outlet)
    return problem.markets.places.cell(key, market)


def source_cell(problem: Problem, key: str, outlet: int) -> Cell:
    """The cell that gives the outlet its value."""
    market = outlet - len(problem.products)
    if market >= 0 and key not in _TOTALS and np.isnan(getattr(problem.markets, key)[market]):
        return problem.products.places.cell(key, int(problem.markets.product[market]))
    return own_cell(problem, key, outlet)


def quoted_outlets(problem: Problem, is_named: Flags) -> str:
    """The first few of these outlets, and how many more there are."""
    names = problem.outlet_names
    return listed([f"“{names[outlet]}”" for outlet in np.flatnonzero(is_named)])


def has_points(problem: Problem) -> Flags:
    """By outlet: whether Price points lists it."""
    return flags_at(problem.price_points.outlet, len(problem.products) + len(problem.markets))


def demand_beside(demand: float, typed: float) -> str:
    """A demand that was worked out, with no more decimals than tell it from a typed figure."""
    at_least = 0 if demand >= WHOLE_UNITS_FROM else decimals_for(demand)
    return number(demand, decimals_apart([demand, typed], at_least))


def as_change(limit: float, price: float) -> str:
    """A price limit as a percentage of change: 180 from 200 is "-10%"."""
    return f"{exact((limit - price) / price * 100)}%"
