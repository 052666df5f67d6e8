"""The question about one product, as a model: its price is raised, and its sales are tied to one scale."""

from dataclasses import dataclass, replace

import numpy as np

from mixsheet.analysis.price_rise.figures import RISE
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
    profit: float
    revenue: float  # the product's; it weighs the scale, or a unit's effect on it would be under a solver's tolerance

    def least_scale_model(self) -> Matrix:
        """The scale is a new last column, and profit a new last row.

        minimise scale, subject to  sales − planned × scale ≤ 0  and  profit ≥ the plan's
        """
        matrix = self.matrix
        count = len(self.sales)
        caps = matrix.height + np.arange(count)
        is_sold = self.planned > 0
        capped = Matrix(
            cost=np.append(np.zeros(matrix.width), -self.revenue),
            lower=np.append(matrix.lower, 0.0),
            upper=np.append(matrix.upper, 1.0),
            integer=np.append(matrix.integer, False),
            row_lower=np.append(matrix.row_lower, np.full(count, -np.inf)),
            row_upper=np.append(matrix.row_upper, np.zeros(count)),
            row=np.concatenate([matrix.row, caps, caps[is_sold]]),
            column=np.concatenate([matrix.column, self.sales, np.full(is_sold.sum(), matrix.width)]),
            value=np.concatenate([matrix.value, np.ones(count), -self.planned[is_sold]]),
        )
        return capped.with_row(np.append(matrix.cost, 0.0), self.profit - matrix.offset, np.inf)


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
