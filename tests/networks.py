"""Compiles input sheets, and reads the network's tables by name, so that a test can write them out by hand."""

from collections import Counter

import numpy as np
from support import problem_of

from mixsheet.network.activities import Activity
from mixsheet.network.compile import compile_network
from mixsheet.network.evaluate import evaluate
from mixsheet.network.limits import describe
from mixsheet.network.plan import Plan
from mixsheet.problem.changes import horizon_of


def network_of(sheets):
    return compile_network(horizon_of(problem_of(sheets)))


def account_of(sheets, sold, made=None, carried=None):
    """Price a plan, given as a quantity for each product, or as a row of them for each period."""
    if made is None:
        made = sold
    if carried is not None:
        carried = np.atleast_2d(carried)
    plan = Plan(np.array(made, dtype=float, ndmin=2), np.array(sold, dtype=float, ndmin=2), carried)
    return evaluate(network_of(sheets), plan)


def activity_names(network):
    """By index, a name such as "make Chair", "hold Chair (May)" or "sell in tier 2 Chair"."""
    base = network.horizon.base
    names = {}
    for (kind, period), activities in network.all_activities.items():
        owners = base.resources.names if kind == Activity.BUY_EXTRA else base.products.names
        seen = Counter()
        for index, owner in zip(activities.index, activities.owner):
            verb = kind.name.lower().replace("_", " ")
            if kind in (Activity.SELL_IN_TIER, Activity.REACH_TIER):
                seen[owner] += 1
                verb += f" {seen[owner]}"
            names[index] = network.horizon.in_period(f"{verb} {owners[owner]}", period)
    return [names[index] for index in range(network.activity_count)]


def levels_by_name(account, *kinds):
    """The activities of these kinds that the plan runs."""
    names = activity_names(account.network)
    tables = [table for table in account.network.all_activities.values() if table.kind in kinds]
    return {names[index]: account.levels[index] for table in tables for index in table.index if account.levels[index]}


class Tables:
    """The network of these sheets."""

    def __init__(self, sheets):
        self.network = network_of(sheets)
        self.names = activity_names(self.network)

    def activities(self, kind, *columns, period=0):
        """By name, the values of each activity in these columns."""
        table = self.network.activities(kind, period)
        rows = zip(*(getattr(table, column).tolist() for column in columns))
        return {self.names[index]: row for index, row in zip(table.index, rows)}

    def constraints(self, kind, period=0):
        """Each as it is read: (lower, the amount taken by each activity, upper)."""
        table = self.network.constraints(kind, period)
        return [
            (lower, self._terms(index), upper) for index, lower, upper in zip(table.index, table.lower, table.upper)
        ]

    def _terms(self, constraint):
        flows = self.network.flows
        terms = Counter()
        for at in np.flatnonzero(flows.constraint == constraint):
            terms[self.names[flows.activity[at]]] += flows.amount[at]
        return {name: amount for name, amount in terms.items() if amount}

    @property
    def switches(self):
        """Each as an inequality, such as "make Chair ≥ 5 × carry Chair"."""
        table = self.network.switches
        return {
            f"{self.names[activity]} {'≥' if is_floor else '≤'} {size:g} × {self.names[choice]}"
            for activity, choice, size, is_floor in zip(table.activity, table.choice, table.size, table.is_floor)
        }

    def limits(self, kind, period=0):
        """The typed limits of a kind: (title, value, cell)."""
        table = self.network.all_limits.get((kind, period), ())
        described = [describe(self.network.horizon, table, position) for position in range(len(table))]
        return [(limit.title, limit.value, str(limit.cell)) for limit in described]
