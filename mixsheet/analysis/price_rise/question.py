"""The question about one product, as a model: its price is raised, and its sales are tied to one scale."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from mixsheet.analysis.price_rise.figures import RISE
from mixsheet.analysis.price_rise.unsold import with_unsold_units
from mixsheet.common.arrays import Floats, Ints
from mixsheet.network.activities import Activity
from mixsheet.network.compile import compile_network
from mixsheet.problem import Change, Edit, Horizon, Problem, Target
from mixsheet.problem.changes import apply
from mixsheet.problem.choices import How, Measure
from mixsheet.solvers.big_m import complete_model
from mixsheet.solvers.matrix import Matrix
from mixsheet.solvers.model import Model


@dataclass(frozen=True, eq=False)
class Question:
    """How far can these sales be scaled down, with this profit still in reach?"""

    matrix: Matrix  # it maximises profit at the raised price
    sales: Ints  # the product's column in each market and period
    planned: Floats  # the plan's level of each
    unsold: Ints  # the column of each period's units that are made and not sold
    has_markets: bool  # without them the columns of `sales` count the unsold units too
    profit: float
    revenue: float  # the product's; it weighs the scale, or a unit's effect on it would be under a solver's tolerance

    def least_scale_model(self) -> Matrix:
        """The scale is a new last column, and profit a new last row.

        minimise scale, subject to  sales − planned × scale ≤ 0  and  profit ≥ the plan's
        """
        capped = self.profit_model()
        least_scale = np.append(np.zeros(self.matrix.width), -self.revenue)
        return capped.maximising(least_scale).with_row(capped.cost, self.profit - capped.offset, np.inf)

    def profit_model(self) -> Matrix:
        """The model that maximises profit under  sales − planned × scale ≤ 0. The scale is a new last column."""
        matrix = self.matrix
        count = len(self.sales)
        caps = matrix.height + np.arange(count)
        is_sold = self.planned > 0
        capped = Matrix(
            cost=np.append(matrix.cost, 0.0),
            lower=np.append(matrix.lower, 0.0),
            upper=np.append(matrix.upper, 1.0),
            integer=np.append(matrix.integer, False),
            row_lower=np.append(matrix.row_lower, np.full(count, -np.inf)),
            row_upper=np.append(matrix.row_upper, np.zeros(count)),
            row=np.concatenate([matrix.row, caps, caps[is_sold]]),
            column=np.concatenate([matrix.column, self.sales, np.full(is_sold.sum(), matrix.width)]),
            value=np.concatenate([matrix.value, np.ones(count), -self.planned[is_sold]]),
            offset=matrix.offset,
        )
        if self.has_markets:
            return capped
        return self._net_of_unsold(capped, caps)

    def _net_of_unsold(self, capped: Matrix, caps: Ints) -> Matrix:
        """Takes the unsold units off the sales in each cap, and adds the rows  sales − unsold ≥ 0."""
        count = len(caps)
        floors = capped.height + np.arange(count)
        return replace(
            capped,
            row_lower=np.append(capped.row_lower, np.zeros(count)),
            row_upper=np.append(capped.row_upper, np.full(count, np.inf)),
            row=np.concatenate([capped.row, caps, floors, floors]),
            column=np.concatenate([capped.column, self.unsold, self.unsold, self.sales]),
            value=np.concatenate([capped.value, np.repeat([-1.0, -1.0, 1.0], count)]),
        )

    def with_all_sold(self) -> "Question":
        """The same question, if nothing may be left unsold."""
        return replace(self, matrix=self.matrix.with_bounds(self.unsold, 0.0, 0.0))

    def start_from(self, x: Floats) -> Floats:
        """A plan's values, with none unsold."""
        return np.append(x, np.zeros(len(self.unsold)))


class Baseline(NamedTuple):
    """The plan that a question is to match."""

    model: Model
    x: Floats
    profit: float
    revenue: Floats  # by product


def question_about(product: int, plan: Baseline, raised: Model, matrix: Matrix) -> Question:
    """`matrix` is that of the raised model, or its linear form."""
    with_unsold = with_unsold_units(raised, matrix, product, plan.x[plan.model.sold[:, product]])
    return Question(
        matrix=with_unsold,
        sales=sales_columns(raised, product),
        planned=plan.x[sales_columns(plan.model, product)],
        unsold=np.arange(matrix.width, with_unsold.width),
        has_markets=bool(raised.horizon.base.roles.has_markets[product]),
        profit=plan.profit,
        revenue=plan.revenue[product],
    )


def sales_columns(model: Model, product: int) -> Ints:
    """Where the product is sold: in each of its markets if it has any, in each period."""
    in_markets = model.horizon.base.markets.product == product
    if in_markets.any():
        return model.in_markets[:, in_markets].ravel()
    return model.sold[:, product]


def own_columns(model: Model, product: int) -> Ints:
    """Those of everything that is done with the product."""
    own = [
        activities.index[activities.owner == product]
        for activities in model.network.all_activities.values()
        if activities.kind != Activity.BUY_EXTRA
    ]
    return model.layout.column_of[np.concatenate(own)]


def raised_model(horizon: Horizon, product: int) -> Model:
    """The model with the product's price raised and its orders lifted. Raises InputError as `complete_model` does."""
    periods = tuple(_raised(problem, product) for problem in horizon.periods)
    return complete_model(compile_network(replace(horizon, periods=periods)))


def _raised(problem: Problem, product: int) -> Problem:
    row = np.array([product])
    markets = np.flatnonzero(problem.markets.product == product)
    edits = [
        Edit(Change("", Target.PRODUCTS, "price", row, How.MULTIPLY), 1 + RISE),
        Edit(Change("", Target.PRODUCTS, "min_sales", row, How.SET), 0.0),
    ]
    if len(markets):
        edits.append(Edit(Change("", Target.MARKETS, "min_sales", markets, How.SET), 0.0))
    return apply(problem, edits)


def price_is_in_limits(horizon: Horizon, product: int) -> bool:
    """Whether the product's price shapes a constraint: the order of its tiers, or a rule on money."""
    for problem in horizon.periods:
        if any(tier.product == product for tier in problem.tiers):
            return True
        for rule in problem.rules:
            if rule.measure in (Measure.REVENUE, Measure.CONTRIBUTION) and problem.products_in(rule.weights)[product]:
                return True
    return False


def quickly_raised_model(model: Model, product: int) -> Model:
    """As `raised_model`, without compiling, for a product whose price is in no limit. Its gates keep their sizes."""
    cost = model.matrix.cost.copy()
    for period, problem in enumerate(model.horizon.periods):
        commissions = {
            Activity.SELL: problem.products.commission,
            Activity.SELL_IN_MARKET: problem.markets.commission_with(problem.products),
        }
        for kind, commission in commissions.items():
            selling = model.network.activities(kind, period)
            own = selling.owner == product
            columns = model.layout.column_of[selling.index[own]]
            cost[columns] += RISE * np.nan_to_num(selling.revenue[own]) * (1 - commission[own])

    ordered = np.union1d(model.sold[:, product], sales_columns(model, product))
    matrix = model.matrix.with_bounds(ordered, 0.0, model.matrix.upper[ordered])
    return replace(model, matrix=replace(matrix, cost=cost))
