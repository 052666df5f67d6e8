"""A network as a linear model: a column for each activity, and a row for each constraint and switch."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.common.tolerances import CORNER_ERROR, LAST_DIGITS, ROUNDING
from mixsheet.network.activities import QUANTITIES, Activity
from mixsheet.network.constraints import Constraint
from mixsheet.network.families.prices import prices_of
from mixsheet.network.measures import COUNTED_IN, rates
from mixsheet.network.network import Network
from mixsheet.network.plan import Plan, chain_of
from mixsheet.problem import Horizon
from mixsheet.problem.choices import Measure, Objective
from mixsheet.solvers.layout import Layout, layout_of
from mixsheet.solvers.matrix import NO_LINKS, YES_ABOVE, Links, Matrix


@dataclass(eq=False)
class Model:
    """The matrix that a solver is handed, and the way back from it to the network."""

    network: Network
    layout: Layout
    matrix: Matrix
    profit: Floats  # of one unit of each column, whatever the objective is
    links: Links = NO_LINKS  # the switches, once they have their sizes

    @property
    def horizon(self) -> Horizon:
        return self.network.horizon

    def columns(self, kind: Activity, period: int) -> Ints:
        """The column of each activity of this kind in this period."""
        return self.layout.column_of[self.network.activities(kind, period).index]

    def rows(self, kind: Constraint, period: int) -> Ints:
        """The row of each constraint of this kind in this period; NONE for one that limits nothing."""
        return self.layout.row_of[self.network.constraints(kind, period).index]

    @cached_property
    def sold(self) -> Ints:
        """The columns of selling, one row per period."""
        return np.array([self.columns(Activity.SELL, period) for period in self.network.periods])

    @cached_property
    def made(self) -> Ints:
        """The columns of making, one row per period."""
        return np.array([self.columns(Activity.MAKE, period) for period in self.network.periods])

    @cached_property
    def in_markets(self) -> Ints:
        """The columns of selling in each market, one row per period."""
        return np.array([self.columns(Activity.SELL_IN_MARKET, period) for period in self.network.periods])

    def of_kinds(self, *kinds: Activity) -> Flags:
        """Which columns stand for activities of these kinds, in any period."""
        is_of_kind = np.zeros(self.layout.width, dtype=bool)
        for activities in self.network.all_activities.values():
            if activities.kind in kinds:
                is_of_kind[self.layout.column_of[activities.index]] = True
        return is_of_kind

    def products_with(self, columns: Flags, *kinds: Activity) -> Flags:
        """The products that have an activity of these kinds in one of these columns."""
        has_one = np.zeros(len(self.horizon.base.products), dtype=bool)
        for activities in self.network.all_activities.values():
            if activities.kind in kinds:
                has_one[activities.owner[columns[self.layout.column_of[activities.index]]]] = True
        return has_one

    @cached_property
    def capacity_rows(self) -> Ints:
        """The row of each period and resource; NONE where its capacity is unlimited."""
        return np.array([self.rows(Constraint.CAPACITY, period) for period in self.network.periods])

    @cached_property
    def rule_rows(self) -> Ints:
        """The row of each period and rule."""
        return np.array([self.rows(Constraint.RULE, period) for period in self.network.periods])

    def plan(self, x: Floats) -> Plan:
        """The plan that these values of the columns stand for. 2.999999999999 is taken for 3."""
        nearest = x.round()
        is_whole = np.abs(x - nearest) <= CORNER_ERROR + LAST_DIGITS / 10 * np.abs(x)
        is_whole |= np.abs(x) <= ROUNDING  # or a speck would count as a product in the plan
        # Adding 0.0 turns a -0.0 into 0.0.
        x = np.where(is_whole, nearest, x) + 0.0
        plan = Plan(x[self.made], x[self.sold], self._carried(x))
        if not (self.horizon.has_chain or self.horizon.chooses_prices):
            return plan
        levels = x[self.layout.column_of]
        return replace(plan, chain=chain_of(self.network, levels), prices=prices_of(self.network, levels))

    def values(self, levels: Floats) -> Floats:
        """The columns' values for these levels of the activities. Where two share a column, the higher counts."""
        x = np.zeros(self.layout.width)
        np.maximum.at(x, self.layout.column_of, levels)
        return x

    def _carried(self, x: Floats) -> Flags | None:
        """By period and product, the solver's choices to carry. None if the model has no yes/no choices."""
        if not len(self.network.switches):
            return None
        carried = np.zeros((len(self.network.periods), len(self.horizon.base.products)), dtype=bool)
        for period in self.network.periods:
            carry = self.network.activities(Activity.CARRY, period)
            carried[period, carry.owner] = x[self.columns(Activity.CARRY, period)] > YES_ABOVE
        return self._without_needless_idling(carried, is_made=x[self.made] > 0)

    def _without_needless_idling(self, carried: Flags, is_made: Flags) -> Flags:
        """Idling that saves nothing is the solver's whim. It would hide a drop, or show a launch with nothing made."""
        horizon = self.horizon
        is_made_later = np.logical_or.accumulate(is_made[::-1])[::-1]
        carried = carried & (is_made_later | horizon.column("drop_cost").any(axis=0))

        early_launch_may_pay = np.ptp(horizon.column("launch_cost"), axis=0) > 0
        was_carried = horizon.starts_carried
        for period in self.network.periods:
            carried[period] &= is_made[period] | was_carried | early_launch_may_pay
            was_carried = carried[period]
        return carried

    def priced_as(self, network: Network) -> Matrix:
        """This model's limits under the objective of a network that differs from its own only in prices and costs."""
        other = model_without_switches(network)
        cost = np.zeros(self.layout.width)
        for (kind, period), activities in self.network.all_activities.items():
            # Prices decide which tiers need a yes/no choice. Those earn nothing.
            if kind != Activity.REACH_TIER:
                cost[self.layout.column_of[activities.index]] = other.matrix.cost[other.columns(kind, period)]
        return self.matrix.maximising(cost, other.matrix.offset)

    def with_choices_held(self, x: Floats) -> Matrix:
        """The linear model in which the yes/no choices stay as in x, and fractions of a unit are allowed."""
        matrix = self.matrix
        if not matrix.integer.any():
            return matrix
        return self.links.held(matrix, matrix.integer & ~self.of_kinds(*QUANTITIES, Activity.BATCH), x)

    def with_switches(self, big_m: Floats) -> "Model":
        """This model with a row for each switch: level − size × choice ≤ 0, or ≥ 0 for a floor.

        `big_m` has an upper bound for each column, which becomes the size of a gate that has none.
        """
        switches = self.network.switches
        matrix = self.matrix
        quantity = self.layout.column_of[switches.activity]
        choice = self.layout.column_of[switches.choice]
        size = np.where(np.isinf(switches.size), big_m[quantity], switches.size)
        rows = matrix.height + np.arange(len(switches))

        # Two entries for each row, one after the other.
        columns = np.column_stack([quantity, choice]).ravel()
        values = np.column_stack([np.ones(len(size)), -size]).ravel()
        counts = values != 0
        matrix = replace(
            matrix,
            row_lower=np.append(matrix.row_lower, np.where(switches.is_floor, 0.0, -np.inf)),
            row_upper=np.append(matrix.row_upper, np.where(switches.is_floor, np.inf, 0.0)),
            row=np.append(matrix.row, rows.repeat(2)[counts]),
            column=np.append(matrix.column, columns[counts]),
            value=np.append(matrix.value, values[counts]),
        )
        return replace(self, matrix=matrix, links=Links(rows, quantity, choice, size, switches.is_floor))


def model_without_switches(network: Network, like: Model | None = None, merges: bool = True) -> Model:
    """The model so far as it can be written before its gates have sizes. `big_m.complete_model` adds those.

    `like` is the model of a similar network, whose layout is taken over if it fits. Unless it `merges`, making
    and selling never share a column.
    """
    activities = network.all_activities.values()
    constraints = network.all_constraints.values()
    row_lower = np.concatenate([table.lower for table in constraints])
    row_upper = np.concatenate([table.upper for table in constraints])
    layout = layout_of(network, row_lower, row_upper, like.layout if like else None, merges)

    margin = layout.by_column(np.concatenate([table.margin for table in activities]))
    stock_cost = layout.by_column(np.concatenate([table.stock_cost for table in activities]))
    profit = margin - stock_cost
    objective = network.horizon.base.settings.objective
    if objective == Objective.PROFIT:
        cost = profit
        offset = -network.fixed_costs
    else:
        cost = layout.by_column(_rates_of_all(network, Measure(objective)))
        offset = 0.0

    # A column that stands for two activities has the tighter bounds of the two.
    lower = np.zeros(layout.width)
    upper = np.full(layout.width, np.inf)
    np.maximum.at(lower, layout.column_of, np.concatenate([table.lower for table in activities]))
    np.minimum.at(upper, layout.column_of, np.concatenate([table.upper for table in activities]))
    integer = layout.by_column(np.concatenate([table.whole for table in activities])) > 0

    matrix = Matrix(
        cost=cost,
        lower=lower,
        upper=upper,
        integer=integer,
        row_lower=row_lower[layout.has_row],
        row_upper=row_upper[layout.has_row],
        row=layout.entries.row,
        column=layout.entries.column,
        value=layout.entries.value,
        offset=offset,
    )
    return Model(network, layout, matrix, profit)


def _rates_of_all(network: Network, measure: Measure) -> Floats:
    """What one unit of each activity in the network adds to a measure."""
    all_rates = np.zeros(network.activity_count)
    for activities in network.all_activities.values():
        if activities.kind in COUNTED_IN[measure]:
            all_rates[activities.index] = rates(activities, measure)
    return all_rates
