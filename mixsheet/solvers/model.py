"""The product-mix model in PuLP: one method per family of constraints."""

from collections.abc import Iterable
from itertools import chain, pairwise

import numpy as np
import pulp

from mixsheet.common.arrays import Flags, Floats, Ints, blank_as
from mixsheet.network.evaluate import Plan
from mixsheet.problem import Horizon, Problem
from mixsheet.problem.choices import Direction
from mixsheet.solvers.matrix import NO_LINKS, Links, Matrix

NONE = -1


class Model:
    """The model of a horizon. Its arrays give the column or row of each period and product, resource or rule.

    It is built without the links between quantities and yes/no choices: their sizes are derived from
    the model so far, then `define_links` completes it.
    """

    def __init__(self, horizon: Horizon) -> None:
        self.horizon = horizon
        self.model = pulp.LpProblem("mix", pulp.LpMaximize)
        self._variables: list[pulp.LpVariable] = []
        self._constraints: list[pulp.LpConstraint] = []
        self._profit: list[tuple[Ints, Floats]] = []
        self._pending: list[tuple[Ints, Ints, Floats, bool]] = []
        self._entries: list[tuple[Ints, Ints, Floats]] = []
        self._converted = 0
        self.links = NO_LINKS

        base, count = horizon.base, len(horizon.periods)
        self.sold, self.made, self.stock, self.carried, self.making = np.full((5, count, len(base.products)), NONE)
        self.extra, self.capacity_rows = np.full((2, count, len(base.resources)), NONE)
        self.rule_rows = np.full((count, len(base.rules)), NONE)
        self.steps: list[Ints] = []
        self.floor_row = NONE
        self._chosen = _chosen(horizon)
        for period, problem in enumerate(horizon.periods):
            self._define_quantities(period, problem)
            self._define_stock(period, problem)
            self._define_tiers(period, problem)
            self._define_range(period, problem)
            self._define_capacities(period, problem)
            self._define_rules(period, problem)
        self._define_objective()

    def _add(self, lower: Floats | float, upper: Floats, whole: Flags | bool = False) -> Ints:
        first, add = len(self._variables), self.model.add_variable
        if not len(upper):
            return np.arange(0)
        lowers, wholes = (np.zeros(len(upper)) + lower).tolist(), (np.zeros(len(upper), dtype=bool) | whole).tolist()
        # Generated names: PuLP would make one name of "A-1" and "A 1".
        self._variables += [
            add(f"x{index}", low, up if up < np.inf else None, pulp.LpInteger if is_whole else pulp.LpContinuous)
            for index, (low, up, is_whole) in enumerate(zip(lowers, upper.tolist(), wholes), first)
        ]
        return np.arange(first, len(self._variables))

    def _sum(self, columns: Iterable[int], weights: Iterable[float]) -> pulp.LpAffineExpression:
        return pulp.LpAffineExpression(zip(map(self._variables.__getitem__, columns), weights))

    def _require(self, columns: Iterable[int], weights: Iterable[float], direction: Direction, limit: float) -> int:
        sense = {Direction.AT_MOST: pulp.LpConstraintLE, Direction.AT_LEAST: pulp.LpConstraintGE}.get(
            direction, pulp.LpConstraintEQ
        )
        constraint = pulp.LpConstraint(self._sum(columns, weights), sense, f"r{len(self._constraints)}", limit)
        self.model.addConstraint(constraint)
        self._constraints.append(constraint)
        return len(self._constraints) - 1

    def _link(self, quantities: Ints, choices: Ints, sizes: Floats, floor: bool) -> None:
        self._pending.append((quantities, choices, sizes, floor))

    def _define_quantities(self, period: int, problem: Problem) -> None:
        products = problem.products
        sold = self._add(products.min_sales, blank_as(products.max_sales, np.inf), products.whole)
        self.sold[period] = self.made[period] = sold
        self._profit.append((sold, problem.rates("contribution")[0]))

    def _define_stock(self, period: int, problem: Problem) -> None:
        products, stocked = problem.products, np.flatnonzero(self.horizon.stocked)
        if not len(stocked):
            return
        least = products.closing_stock[stocked] * (period == len(self.horizon.periods) - 1)
        made = self.made[period, stocked] = self._add(0.0, np.full(len(stocked), np.inf), products.whole[stocked])
        stock = self.stock[period, stocked] = self._add(least, blank_as(products.max_stock[stocked], np.inf))
        sold, cost = self.sold[period, stocked], products.making_cost[stocked]
        self._profit += [(sold, cost), (made, -cost), (stock, -products.holding_cost[stocked])]
        for product, *columns in zip(stocked.tolist(), stock.tolist(), sold.tolist(), made.tolist()):
            if period:
                self._require([*columns, self.stock[period - 1, product]], (1, 1, -1, -1), Direction.EXACTLY, 0.0)
            else:
                self._require(columns, (1, 1, -1), Direction.EXACTLY, products.opening_stock[product])

    def _define_tiers(self, period: int, problem: Problem) -> None:
        steps = problem.steps
        widths = steps.end - steps.start
        columns = self._add(0.0, widths)
        self.steps.append(columns)
        if not len(columns):
            return
        self._profit.append((columns, steps.margin))
        jumps = ~_fills_in_order(problem)
        for own in np.split(np.arange(len(columns)), np.flatnonzero(steps.start == 0)[1:]):
            self._require(
                [self.sold[period, steps.product[own[0]]], *columns[own]], [-1] + [1] * len(own), Direction.EXACTLY, 0.0
            )
            runs = np.split(own, np.flatnonzero(jumps[own[1:]]) + 1)
            for before, after in pairwise(runs):
                reached = self._add(0.0, np.ones(1), True)
                self._link(columns[before], reached.repeat(len(before)), widths[before], floor=True)
                self._link(columns[after], reached.repeat(len(after)), widths[after], floor=False)

    def _define_range(self, period: int, problem: Problem) -> None:
        horizon, products, chosen = self.horizon, problem.products, np.flatnonzero(self._chosen)
        if not len(chosen):
            return
        carried = self._add(0.0, np.ones(len(chosen)), True)
        self.carried[period, chosen] = self.making[period, chosen] = carried
        self._profit.append((carried, -products.fixed_cost[chosen]))
        # A product that may idle in the range owes its lot only when it is made: a choice of its own.
        for product in np.flatnonzero(horizon.may_idle & (products.min_lot > 0)):
            self.making[period, product] = self._add(0.0, np.ones(1), True)[0]
            self._require(
                [self.making[period, product], self.carried[period, product]], (1, -1), Direction.AT_MOST, 0.0
            )
        lots = np.maximum(products.min_lot, horizon.forced & products.whole)
        self._link(self.made[period, chosen], self.making[period, chosen], np.full(len(chosen), np.inf), floor=False)
        self._link(self.made[period, lots > 0], self.making[period, lots > 0], lots[lots > 0], floor=True)
        self._define_launches_and_drops(period, problem)

    def _define_launches_and_drops(self, period: int, problem: Problem) -> None:
        moving = np.flatnonzero(self.horizon.has_range_cost)
        launches, drops = self._add(0.0, np.ones(len(moving))), self._add(0.0, np.ones(len(moving)))
        self._profit += [
            (launches, -problem.products.launch_cost[moving]),
            (drops, -problem.products.drop_cost[moving]),
        ]
        for product, launch, drop in zip(moving, launches, drops):
            columns = [self.carried[period, product], launch, drop]
            if period:
                self._require([*columns, self.carried[period - 1, product]], (1, -1, 1, -1), Direction.EXACTLY, 0.0)
            else:
                self._require(columns, (1, -1, 1), Direction.EXACTLY, float(self.horizon.starts_carried[product]))

    def _define_capacities(self, period: int, problem: Problem) -> None:
        resources, usage = problem.resources, problem.usage
        buys = np.flatnonzero(~np.isnan(resources.extra_cost))
        block = blank_as(resources.extra_block, 1.0)
        in_blocks, most = ~np.isnan(resources.extra_block[buys]), (resources.max_extra / block)[buys]
        self.extra[period, buys] = self._add(0.0, np.where(in_blocks, np.round(most), most), in_blocks)
        self._profit.append((self.extra[period, buys], -resources.extra_cost[buys]))
        order = np.argsort(usage.resource, kind="stable")
        starts = np.searchsorted(usage.resource[order], np.arange(len(resources) + 1)).tolist()
        columns, amounts = self.made[period][usage.product[order]].tolist(), usage.amount[order].tolist()
        for resource in np.flatnonzero(~np.isnan(resources.available)).tolist():
            own = slice(starts[resource], starts[resource + 1])
            users, takes = columns[own], amounts[own]
            if self.extra[period, resource] != NONE:
                users.append(self.extra[period, resource])
                takes.append(-block[resource])
            direction, capacity = resources.direction[resource], resources.available[resource]
            self.capacity_rows[period, resource] = self._require(users, takes, direction, capacity)

    def measure(self, period: int, measure: str, weights: Floats) -> tuple[Ints, Floats]:
        """The terms of a weighted sum of the products' units, revenue or contribution, or of those carried."""
        if measure == "products":
            columns, terms = self.carried[period], weights
        else:
            problem = self.horizon.periods[period]
            flat, stepped = problem.rates(measure)
            columns = np.concatenate([self.sold[period], self.steps[period]])
            terms = blank_as(np.concatenate([flat * weights, stepped * weights[problem.steps.product]]), 0.0)
        return columns[terms != 0], terms[terms != 0]

    def _define_rules(self, period: int, problem: Problem) -> None:
        for index, rule in enumerate(problem.rules):
            columns, terms = self.measure(period, rule.measure, rule.weights)
            self.rule_rows[period, index] = self._require(columns.tolist(), terms.tolist(), rule.direction, rule.limit)

    def _define_objective(self) -> None:
        settings, periods = self.horizon.base.settings, self.horizon.periods
        self.fixed_costs = sum(period.settings.fixed_costs for period in periods)
        self.profit = aim = self._dense(self._profit)
        constant = -self.fixed_costs
        if settings.objective != "profit":
            everyone = np.ones(self.sold.shape[1])
            aim = self._dense([self.measure(period, settings.objective, everyone) for period in range(len(periods))])
            constant = 0.0
        if settings.profit_floor is not None:
            columns, floor = np.flatnonzero(self.profit), settings.profit_floor + self.fixed_costs
            self.floor_row = self._require(columns.tolist(), self.profit[columns].tolist(), Direction.AT_LEAST, floor)
        objective = self._sum(range(len(aim)), aim.tolist())
        objective.constant = constant
        self.model.setObjective(objective)

    def _dense(self, terms: list[tuple[Ints, Floats]]) -> Floats:
        dense = np.zeros(len(self._variables))
        for columns, weights in terms:
            dense[columns] += weights
        return dense

    @property
    def needs_bounds(self) -> Ints:
        """The columns whose links cannot be written without an upper bound."""
        wanting = [quantities[np.isinf(sizes)] for quantities, _choices, sizes, _floor in self._pending]
        return np.concatenate([NO_LINKS.row, *wanting])

    def define_links(self, bounds: Floats) -> None:
        if not self._pending:
            return
        quantities = np.concatenate([link[0] for link in self._pending])
        choices = np.concatenate([link[1] for link in self._pending])
        sizes = np.concatenate([link[2] for link in self._pending])
        floors = np.concatenate([np.full(len(link[0]), link[3]) for link in self._pending])
        sizes = np.where(np.isinf(sizes), bounds[quantities], sizes)
        rows = [
            self._require((quantity, choice), (1, -size), Direction.AT_LEAST if floor else Direction.AT_MOST, 0.0)
            for quantity, choice, size, floor in zip(quantities.tolist(), choices.tolist(), sizes.tolist(), floors)
        ]
        self.links, self._pending = Links(np.array(rows, dtype=np.intp), quantities, choices, sizes, floors), []

    def matrix(self) -> Matrix:
        """The PuLP model as it stands, in arrays."""
        variables, fresh = self._variables, self._constraints[self._converted :]
        position = dict(zip(map(id, variables), range(len(variables))))
        sums = [constraint.expr for constraint in fresh]
        rows = np.repeat(np.arange(self._converted, len(self._constraints)), [len(terms) for terms in sums])
        columns = np.fromiter(map(position.__getitem__, map(id, chain.from_iterable(sums))), np.intp, len(rows))
        values = np.fromiter(chain.from_iterable(terms.values() for terms in sums), float, len(rows))
        self._entries.append((rows[values != 0], columns[values != 0], values[values != 0]))
        self._converted = len(self._constraints)
        limits = np.array([-constraint.constant for constraint in self._constraints], dtype=float)
        senses = np.array([constraint.sense for constraint in self._constraints])
        return Matrix(
            cost=np.fromiter(self.model.objective.values(), float, len(variables)),
            lower=np.array([variable.lowBound for variable in variables], dtype=float),
            upper=blank_as(np.array([variable.upBound for variable in variables], dtype=float), np.inf),
            integer=np.array([variable.cat == pulp.LpInteger for variable in variables], dtype=bool),
            row_lower=np.where(senses == pulp.LpConstraintLE, -np.inf, limits),
            row_upper=np.where(senses == pulp.LpConstraintGE, np.inf, limits),
            row=np.concatenate([entries[0] for entries in self._entries]),
            column=np.concatenate([entries[1] for entries in self._entries]),
            value=np.concatenate([entries[2] for entries in self._entries]),
            offset=self.model.objective.constant,
        )

    def plan(self, x: Floats) -> Plan:
        nearest = np.round(x)
        x = np.where(np.abs(x - nearest) <= 1e-11 + 1e-14 * np.abs(x), nearest, x) + 0.0
        carried = (self.carried != NONE) & (x[self.carried] > 0.5)
        return Plan(x[self.made], x[self.sold], carried)


def _chosen(horizon: Horizon) -> Flags:
    """The products for which being carried is a yes/no choice."""
    chosen = (horizon.column("fixed_cost") + horizon.column("min_lot") > 0).any(axis=0) | horizon.has_range_cost
    for problem in horizon.periods:
        for rule in problem.rules:
            if rule.measure == "products":
                chosen |= rule.weights != 0
    return np.asarray(chosen)


def _fills_in_order(problem: Problem) -> Flags:
    """For each step: would the solver fill the one before it first, unasked?"""
    steps = problem.steps
    rises = {
        "contribution": np.diff(steps.margin, prepend=0.0),
        "revenue": blank_as(np.diff(steps.price, prepend=0.0), 0.0),
    }
    in_order = rises["contribution"] <= 0
    if problem.settings.objective == "revenue":
        in_order &= rises["revenue"] <= 0
    for rule in problem.rules:
        if rule.measure in rises:
            # Skipping ahead must not be a way to satisfy a rule.
            shift = rises[rule.measure] * rule.weights[steps.product]
            in_order &= ((shift >= 0) | (rule.direction == Direction.AT_LEAST)) & (
                (shift <= 0) | (rule.direction == Direction.AT_MOST)
            )
    return in_order
