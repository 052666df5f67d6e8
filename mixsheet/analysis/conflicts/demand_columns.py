"""Max sales, where a price is chosen, as a limit that can be lifted or moved like any other.

It is not a ceiling on sales there: it gives the size of a whole demand line. So it becomes a column of its own,

    size ≤ Max sales    and    sold ≤ size × the demand at Min price for a Max sales of 1

Each price point has a cell of its own, and a new Max sales on Products or Markets leaves that as it is. Only where a
period or a scenario gives the Max sales do the points follow it, and then they hang on its column too.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from mixsheet.analysis.conflicts.extension import with_ceilings, with_empty_columns
from mixsheet.common.arrays import Flags, Floats, Ints, divided
from mixsheet.network.activities import Activity
from mixsheet.network.compile import compile_network
from mixsheet.network.limits import DEMANDS, LimitKind, Limits, Side
from mixsheet.network.network import NONE, Network
from mixsheet.problem import Horizon, Problem
from mixsheet.problem.demand_lines import DemandLines
from mixsheet.problem.pricing import TODAYS_OFFER
from mixsheet.solvers.model import Model


class PlacedLimits(NamedTuple):
    """A table of limits, with the row or column of each. That is NONE for one which the model leaves out."""

    table: Limits
    place: Ints
    bound: Floats  # what it puts on its column; NaN if it is a row


class LineColumns(NamedTuple):
    """The demand lines of one period, each for a Max sales of 1, with their columns."""

    period: int
    lines: DemandLines
    sold: Ints
    size: Ints


@dataclass(eq=False)
class DemandColumns:
    """A model that is being given these columns, with what has been added to it so far."""

    horizon: Horizon
    model: Model
    limits: list[PlacedLimits]
    lines: list[LineColumns]

    def add_period(self, period: int) -> None:
        """Frees the sales of each outlet whose price is chosen, and ties them to its size."""
        problem = self.horizon.periods[period]
        pricing = problem.pricing
        selling = np.append(self.model.sold[period], self.model.in_markets[period]).astype(np.intp)
        self._free(selling[pricing.is_chosen])
        size = self._add_sizes(problem, period)

        outlet = pricing.lines.outlet
        ones = np.ones(len(outlet))
        lines = replace(pricing.lines, todays_demand=ones, whole=np.zeros(len(outlet), dtype=bool))
        self._tie(selling[outlet], size[outlet], lines.most_demand)
        self.lines.append(LineColumns(period, lines, selling[outlet], size[outlet]))
        if len(pricing.offers):
            self._add_offers(problem, period, size)

    def _add_sizes(self, problem: Problem, period: int) -> Ints:
        """The column of each outlet's size; NONE where it has no Max sales, or no choice of price."""
        max_sales = problem.outlets.max_sales
        outlets = np.flatnonzero(problem.pricing.is_chosen & ~np.isnan(max_sales))
        matrix, columns = with_empty_columns(self.model.matrix, max_sales[outlets])
        self.model = replace(self.model, matrix=matrix)
        size = np.full(len(max_sales), NONE)
        size[outlets] = columns

        count = len(problem.products)
        on_products = outlets[outlets < count]
        in_markets = outlets[outlets >= count]
        self._record(LimitKind.MAX_SALES, Activity.SELL, period, on_products, size[on_products])
        self._record(LimitKind.MARKET_MAX_SALES, Activity.SELL_IN_MARKET, period, in_markets - count, size[in_markets])
        return size

    def _add_offers(self, problem: Problem, period: int, size: Ints) -> None:
        offers = problem.pricing.offers
        points = problem.price_points
        at_offer = self.model.columns(Activity.SELL_AT_OFFER, period)
        self._free(at_offer)
        is_todays = offers.point == TODAYS_OFFER
        self._tie(at_offer[is_todays], size[offers.outlet[is_todays]], np.ones(is_todays.sum()))

        at_point = at_offer[~is_todays]
        is_limited = ~np.isnan(points.max_sales)
        follows = follows_max_sales(problem)
        in_proportion = follows & is_limited
        proportion = divided(points.max_sales, points.typed_max_sales, 1.0)
        self._tie(at_point[in_proportion], size[points.outlet[in_proportion]], proportion[in_proportion])

        # A Max sales of 0 shuts even the points that do not follow it. Any other figure opens them.
        is_shut = (problem.outlets.max_sales[points.outlet] == 0) & (points.typed_max_sales != 0) & ~in_proportion
        self._tie(at_point[is_shut], size[points.outlet[is_shut]], np.ones(is_shut.sum()))

        own = np.flatnonzero(is_limited & ~follows)
        self.model = replace(
            self.model, matrix=self.model.matrix.with_bounds(at_point[own], 0.0, points.max_sales[own])
        )
        self._record(LimitKind.MAX_SALES, Activity.SELL_AT_OFFER, period, own, at_point[own])

    def _free(self, columns: Ints) -> None:
        matrix = self.model.matrix
        self.model = replace(self.model, matrix=matrix.with_bounds(columns, matrix.lower[columns], np.inf))

    def _tie(self, sold: Ints, size: Ints, proportion: Floats) -> None:
        """sold ≤ proportion × size, for those that have a size"""
        has_size = size != NONE
        matrix = with_ceilings(self.model.matrix, (sold[has_size], 1.0), (size[has_size], -proportion[has_size]))
        self.model = replace(self.model, matrix=matrix)

    def _record(self, kind: LimitKind, target: Activity, period: int, owners: Ints, columns: Ints) -> None:
        """The upper bounds of these columns are typed limits."""
        if len(owners):
            typed = self.model.matrix.upper[columns]
            table = Limits(kind, Side.UPPER, period, target, columns, owners, typed)
            self.limits.append(PlacedLimits(table, columns, typed))


def with_demand_columns(horizon: Horizon, model: Model, limits: list[PlacedLimits]) -> DemandColumns:
    """`model` and `limits` are those of `network_without_lines`."""
    others = [_without_repriced(horizon.periods[placed.table.period], placed) for placed in limits]
    columns = DemandColumns(horizon, model, others, lines=[])
    for period, problem in enumerate(horizon.periods):
        if problem.chooses_prices:
            columns.add_period(period)
    return columns


def network_without_lines(horizon: Horizon) -> Network:
    """The network in which demand lines sell at today's price, and the gate of an offer has no size yet."""
    periods = tuple(map(_without_lines, horizon.periods))
    network = compile_network(replace(horizon, periods=periods))
    at_offer = np.concatenate([network.activities(Activity.SELL_AT_OFFER, period).index for period in network.periods])
    switches = network.switches
    size = np.where(np.isin(switches.activity, at_offer), np.inf, switches.size)
    return replace(network, switches=replace(switches, size=size))


def is_of_points(table: Limits) -> bool:
    """Whether these are the Max sales of price points. The owner of each is then its row on that sheet."""
    return table.target == Activity.SELL_AT_OFFER


def follows_max_sales(problem: Problem) -> Flags:
    """The price points that move in proportion to a Max sales which a period or a scenario gives."""
    points = problem.price_points
    has_proportion = (points.typed_max_sales > 0) & ~np.isnan(problem.outlets.max_sales[points.outlet])
    return has_proportion & has_changed_max_sales(problem)[points.outlet]


def has_changed_max_sales(problem: Problem) -> Flags:
    """The outlets whose Max sales comes from a period or a scenario."""
    is_changed = np.zeros(len(problem.outlets), dtype=bool)
    for first, table in ((0, problem.products), (len(problem.products), problem.markets)):
        for override in table.places.changed:
            if override.key == LimitKind.MAX_SALES.key:
                is_changed[first + override.entries] = True
    return is_changed


def outlets_of(problem: Problem, kind: LimitKind, owners: Ints) -> Ints:
    """The outlets of these rows of Products or Markets, as the kind of their Max sales says."""
    if kind == LimitKind.MARKET_MAX_SALES:
        return len(problem.products) + owners
    return owners


def _without_lines(problem: Problem) -> Problem:
    products = replace(problem.products, elasticity=np.full(len(problem.products), np.nan))
    markets = replace(problem.markets, elasticity=np.full(len(problem.markets), np.nan))
    return replace(problem, products=products, markets=markets)


def _without_repriced(problem: Problem, placed: PlacedLimits) -> PlacedLimits:
    table = placed.table
    if table.kind not in DEMANDS:
        return placed
    is_repriced = problem.pricing.is_chosen[outlets_of(problem, table.kind, table.owner)]
    return placed._replace(place=np.where(is_repriced, NONE, placed.place))
