"""Which column stands for each activity, and which row for each constraint.

A product with one way in, one way out and no stock sells exactly what it makes. So its making and its selling share
one column, and its balance needs no row. That keeps a plain product mix as small as it is in a textbook.
"""

from typing import NamedTuple

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints, flags_at, sum_by
from mixsheet.network.activities import Activity
from mixsheet.network.constraints import Constraint, Flows
from mixsheet.network.network import NONE, Network
from mixsheet.problem import Problem


class Entries(NamedTuple):
    """The numbers of a matrix that are not 0."""

    row: Ints
    column: Ints
    value: Floats


class Layout(NamedTuple):
    """The shape of a network's model, with its flows as the entries of the matrix."""

    column_of: Ints  # by activity
    row_of: Ints  # by constraint; NONE where it needs no row
    has_row: Flags
    width: int
    entries: Entries
    flows: Flows  # with `is_bounded`, all that the layout follows from
    is_bounded: Flags

    def by_column(self, values: Floats | Flags) -> Floats:
        """For each column, the sum of the values of its activities."""
        return sum_by(self.column_of, values, self.width)


def layout_of(
    network: Network, lower: Floats, upper: Floats, like: Layout | None = None, merges: bool = True
) -> Layout:
    """`lower` and `upper` are the bounds of all constraints. `like` is reused if it fits, as it does in most trials."""
    is_bounded = (lower > -np.inf) | (upper < np.inf)
    if like is not None and _fits(like, network, is_bounded):
        return like

    stands_with = np.arange(network.activity_count)
    has_row = is_bounded.copy()
    flow_counts = np.bincount(network.flows.constraint, minlength=network.constraint_count)
    for period in network.periods if merges else ():
        pairs = _pass_through_pairs(network, period, flow_counts)
        stands_with[pairs.make] = pairs.sell
        has_row[pairs.balance] = False

    has_column = stands_with == np.arange(network.activity_count)
    column_of = (np.cumsum(has_column) - 1)[stands_with]
    row_of = np.where(has_row, np.cumsum(has_row) - 1, NONE)
    width = int(has_column.sum())
    entries = _without_repeats(_entries(network.flows, column_of, row_of), width)
    return Layout(column_of, row_of, has_row, width, entries, network.flows, is_bounded)


def _fits(layout: Layout, network: Network, is_bounded: Flags) -> bool:
    if len(layout.column_of) != network.activity_count:
        return False
    return layout.is_bounded.tobytes() == is_bounded.tobytes() and layout.flows.equals(network.flows)


class _PassThrough(NamedTuple):
    """Balances that only say made = sold, with those two activities."""

    balance: Ints
    make: Ints
    sell: Ints


def _pass_through_pairs(network: Network, period: int, flow_counts: Ints) -> _PassThrough:
    make = network.activities(Activity.MAKE, period)
    sell = network.activities(Activity.SELL, period)
    balance = network.constraints(Constraint.BALANCE, period)
    # Stock, or any other way in or out, would be a third flow.
    passes_through = (flow_counts[balance.index] == 2) & (balance.upper == 0)
    problem = network.horizon.periods[period]
    if problem.has_chain:
        passes_through &= problem.roles.is_made & problem.roles.is_sold & ~_has_tied_sales(problem)
    return _PassThrough(balance.index[passes_through], make.index[passes_through], sell.index[passes_through])


def _has_tied_sales(problem: Problem) -> Flags:
    """Sales in markets, tiers or a rule, or at a chosen price. Only a balance can tell what a further order costs."""
    is_tied = problem.roles.has_markets | flags_at(problem.steps.product, len(problem.products))
    if problem.chooses_prices:
        is_tied |= problem.pricing.is_chosen[: len(problem.products)]
    for rule in problem.rules:
        is_tied |= problem.products_in(rule.weights)
    return is_tied


def _entries(flows: Flows, column_of: Ints, row_of: Ints) -> Entries:
    """The flows into the constraints that have a row."""
    counts = (row_of[flows.constraint] != NONE) & (flows.amount != 0)
    return Entries(row_of[flows.constraint[counts]], column_of[flows.activity[counts]], flows.amount[counts])


def _without_repeats(entries: Entries, width: int) -> Entries:
    """A solver wants one entry for each pair of row and column, so those that share one are summed.

    They do where one activity flows twice into a row, or where making and selling share a column and both flow into it.
    """
    places = entries.row * width + entries.column
    ascending = np.sort(places)
    repeated = ascending[1:][ascending[1:] == ascending[:-1]]
    if not len(repeated):
        return entries
    in_row_with_repeats = np.isin(entries.row, repeated // width)
    distinct, place_of = np.unique(places[in_row_with_repeats], return_inverse=True)
    sums = sum_by(place_of, entries.value[in_row_with_repeats], len(distinct))
    rows, columns = np.divmod(distinct[sums != 0], width)
    others = ~in_row_with_repeats
    return Entries(
        row=np.append(entries.row[others], rows),
        column=np.append(entries.column[others], columns),
        value=np.append(entries.value[others], sums[sums != 0]),
    )
