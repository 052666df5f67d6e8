"""The solver behind the trials of a simulation."""

from copy import copy
from dataclasses import replace

import numpy as np

from mixsheet.common.arrays import blank_as
from mixsheet.problem import Horizon
from mixsheet.solvers import search
from mixsheet.solvers.big_m import complete
from mixsheet.solvers.highs import Session
from mixsheet.solvers.matrix import Matrix
from mixsheet.solvers.model import Model
from mixsheet.solvers.optimise import Optimum, audited
from mixsheet.solvers.options import Options


def _restated(model: Model, matrix: Matrix, horizon: Horizon) -> tuple[Model, Matrix] | None:
    """A plain mix of products and capacities with other margins and limits: far quicker than building it again."""
    old, new = model.horizon.base, horizon.base
    products, resources = new.products, new.resources
    is_plain = (matrix.width, matrix.height) == (len(products), len(resources)) and not (new.periods or new.rules)
    has_more = products.stocked | (
        products.fixed_cost + products.min_lot + products.launch_cost + products.drop_cost > 0
    )
    if not is_plain or new.usage is not old.usage or has_more.any() or not np.isnan(resources.extra_cost).all():
        return None
    model = copy(model)
    model.horizon = horizon
    return model, replace(
        matrix,
        cost=products.margin,
        lower=products.min_sales,
        upper=blank_as(products.max_sales, np.inf),
        row_lower=resources.lower,
        row_upper=resources.upper,
        offset=-new.settings.fixed_costs,
    )


class Replanner:
    """Finds the most profit for one like problem after another, each linear one from the basis of the last."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._session: Session | None = None
        self._last: tuple[Model, Matrix] | None = None

    def solve(self, horizon: Horizon) -> Optimum:
        model, matrix = self._last = (self._last and _restated(*self._last, horizon)) or complete(horizon)
        if matrix.integer.any() or (matrix.lower > matrix.upper).any():
            clock = self._options.clock(whole_numbers=True).share(0.05)
            solution = search.solve(matrix, self._options, clock, model.links)
        else:
            self._session = self._session or Session(matrix)
            self._session.load(matrix)
            solution = self._session.solve()
        return Optimum(model, matrix, solution, audited(model, matrix, solution))
