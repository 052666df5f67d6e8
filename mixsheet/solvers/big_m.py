"""Upper bounds for the links to yes/no choices, each derived from demand, capacity or cost. No arbitrary big-M."""

from dataclasses import replace

import numpy as np

from mixsheet.common.arrays import Floats, Ints, blank_as, sum_by
from mixsheet.i18n import _
from mixsheet.messages import Code, Log
from mixsheet.problem import Horizon, schema
from mixsheet.solvers import highs, search
from mixsheet.solvers.matrix import Matrix, Outcome
from mixsheet.solvers.model import Model
from mixsheet.solvers.options import Clock, Options

PASSES = 4


def complete(horizon: Horizon) -> tuple[Model, Matrix]:
    """The whole model of a horizon. Raises InputError where a choice has no bound."""
    model = Model(horizon)
    matrix = model.matrix()
    wanted = model.needs_bounds
    if len(wanted):
        upper = propagated(model, matrix)
        if np.isinf(upper[wanted]).any():
            _solve_for_bounds(model, matrix, upper)
        # Rounding must not cut off a quantity that stands exactly at its bound.
        model.define_links(np.where(upper == np.round(upper), upper, upper * (1 + 1e-12)))
        matrix = model.matrix()
    return model, matrix


def propagated(model: Model, matrix: Matrix) -> Floats:
    """What each row leaves for a column when every other takes as little as it can."""
    upper = matrix.upper.copy()
    for _pass in range(PASSES):
        _cap_by_demand(model, upper)
        for values, limits in ((matrix.value, matrix.row_upper), (-matrix.value, -matrix.row_lower)):
            least = values * np.where(values > 0, matrix.lower[matrix.column], upper[matrix.column])
            room = (limits - sum_by(matrix.row, least, matrix.height))[matrix.row]
            takes = (values > 0) & np.isfinite(room)
            columns = matrix.column[takes]
            np.minimum.at(upper, columns, matrix.lower[columns] + np.maximum(room[takes], 0.0) / values[takes])
    return np.where(matrix.integer, np.floor(upper + 1e-6), upper)


def _cap_by_demand(model: Model, upper: Floats) -> None:
    """Making more than can still be sold or must be kept gains nothing, unless making itself helps a limit."""
    horizon = model.horizon
    plain = horizon.stocked.copy()
    for period in horizon.periods:
        usage = period.usage
        helps = np.where(
            usage.amount < 0, period.resources.upper[usage.resource], -period.resources.lower[usage.resource]
        )
        plain[usage.product[np.isfinite(helps)]] = False
    to_sell = np.cumsum(upper[model.sold][::-1], axis=0)[::-1] + horizon.periods[-1].products.closing_stock
    useful = np.ceil(np.maximum(to_sell, np.maximum(horizon.column("min_lot"), 1.0)))
    made = model.made[:, plain]
    upper[made] = np.minimum(upper[made], useful[:, plain])


def roomy(horizon: Horizon, matrix: Matrix, x: Floats | None = None) -> float:
    """Far more than any limit asks for. Used to find some plan, never to claim the best one."""
    entries = np.maximum(np.maximum(matrix.row_lower, -matrix.row_upper), 0.0)[matrix.row]
    asked = [matrix.lower, horizon.column("min_lot"), entries / np.abs(matrix.value), np.ones(1) if x is None else x]
    asked += [period.steps.start for period in horizon.periods]
    return 100 * len(horizon.periods) * max(float(np.max(a[np.isfinite(a)], initial=1.0)) for a in asked)


def _largest(matrix: Matrix, columns: Ints, upper: Floats) -> None:
    session = highs.Session(matrix.relaxed.maximising(np.zeros(matrix.width)))
    for column in columns[np.isinf(upper[columns])]:
        session.set_cost(np.eye(1, matrix.width, column)[0])
        outcome = session.run()
        if outcome != Outcome.UNBOUNDED:
            upper[column] = session.objective * (1 + 1e-9) + 1e-6 if outcome == Outcome.OPTIMAL else 0.0


def _solve_for_bounds(model: Model, matrix: Matrix, upper: Floats) -> None:
    horizon, wanted = model.horizon, model.needs_bounds
    matrix = replace(matrix, upper=np.maximum(upper, matrix.lower))
    _largest(matrix, wanted, upper)
    if np.isinf(upper[wanted]).any() and (relaxed := highs.solve_from(matrix.relaxed)).x is not None:
        # No limit stops these products, but cost may: the best plan earns at least what a known one does.
        trial = Model(horizon)
        trial.define_links(np.minimum(upper, roomy(horizon, matrix, relaxed.x)))
        some = search.solve(trial.matrix(), Options("highs", gap=0.05), Clock(20), trial.links)
        if some.outcome == Outcome.INFEASIBLE:
            np.minimum(upper, roomy(horizon, matrix, relaxed.x), out=upper)
        elif some.x is not None:
            earned = float(matrix.cost @ some.x)
            _largest(matrix.with_row(matrix.cost, earned - 1e-6 - 1e-9 * abs(earned), np.inf), wanted, upper)
    _refuse_unbounded(model, wanted[np.isinf(upper[wanted])])


def _refuse_unbounded(model: Model, columns: Ints) -> None:
    log = Log()
    for period, problem in enumerate(model.horizon.periods):
        endless = np.isin(model.made[period], columns)
        endless[problem.steps.product[np.isin(model.steps[period], columns)]] = True
        for product in np.flatnonzero(endless):
            has_maximum = blank_as(problem.products.max_sales, np.inf)[product] < np.inf
            key = "max_stock" if has_maximum else "max_sales"
            text = _(
                "Nothing limits how much of “{}” can be made, so its fixed cost, lot, tiers or rule cannot be "
                "weighed. Give it a {}.",
                problem.products.names[product],
                schema.PRODUCTS[key].label,
            )
            log.error(Code.NO_BOUND, problem.products.places.cell(key, int(product)), text)
    log.raise_errors()
