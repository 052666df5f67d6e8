"""Why there is no plan: a smallest set of limits that cannot all hold, or the products that nothing limits."""

from dataclasses import replace

import numpy as np

from mixsheet.analysis.conflicts.limits import LOWER, ROW, UPPER, Limits, limits_of
from mixsheet.analysis.conflicts.repairs import repairs
from mixsheet.analysis.explanation import Diagnosis, Limit
from mixsheet.common.arrays import Flags, sum_by
from mixsheet.problem import Horizon, schema
from mixsheet.solvers import search
from mixsheet.solvers.big_m import roomy
from mixsheet.solvers.highs import solve_from
from mixsheet.solvers.matrix import Matrix, Outcome
from mixsheet.solvers.model import Model
from mixsheet.solvers.optimise import Optimum
from mixsheet.solvers.options import Clock, Options

SECONDS = 20.0


def diagnose(optimum: Optimum, options: Options) -> Diagnosis | None:
    if optimum.solution.outcome == Outcome.UNBOUNDED:
        return Diagnosis(unlimited=_unlimited(optimum.model, optimum.matrix))
    if optimum.solution.outcome != Outcome.INFEASIBLE:
        return None
    limits, seconds = _liftable(optimum.model.horizon), min(options.time_limit or SECONDS, SECONDS)
    mended = repairs(limits, Clock(seconds))
    if overrun := _overrun(limits):
        kept, smallest, shortfall = overrun[0], True, overrun[1]
    else:
        (kept, smallest), shortfall = _filtered(limits, Clock(seconds)), None
    return Diagnosis(tuple(limits.describe(int(i)) for i in np.flatnonzero(kept)), smallest, shortfall, mended)


def _liftable(horizon: Horizon) -> Limits:
    """The model again, with link sizes that owe nothing to the limits about to be lifted."""
    model = Model(horizon)
    matrix = model.matrix()
    model.define_links(np.full(matrix.width, roomy(horizon, matrix)))
    return limits_of(model, model.matrix().maximising(np.zeros(matrix.width)))


def _overrun(limits: Limits) -> tuple[Flags, float] | None:
    """The usual conflict needs no solver: orders alone overrun one capacity. Take the fewest that do."""
    matrix, orders = limits.matrix, limits.of("min_sales")
    least = np.zeros(matrix.width)
    least[limits.place[orders]] = matrix.lower[limits.place[orders]]
    least = np.where(matrix.integer, np.ceil(least - 1e-9), least)
    needs = matrix.value * least[matrix.column]
    plain = (sum_by(matrix.row, np.minimum(matrix.value, 0.0), matrix.height) == 0) & np.isinf(matrix.row_lower)
    over = plain & (sum_by(matrix.row, needs, matrix.height) > matrix.row_upper * (1 + 1e-9) + 1e-6)
    best = None
    for index in np.flatnonzero(limits.of("capacity"))[over[limits.place[limits.of("capacity")]]]:
        entries = np.flatnonzero(matrix.row == limits.place[index])
        entries = entries[np.argsort(-needs[entries], kind="stable")]
        running = np.cumsum(needs[entries])
        count = int(np.searchsorted(running, matrix.row_upper[limits.place[index]] * (1 + 1e-9) + 1e-6, "right")) + 1
        if best is None or count < best[0].sum() - 1:
            kept = orders & np.isin(limits.place, matrix.column[entries[:count]])
            kept[index] = True
            best = kept, float(running[count - 1])
    return best


def _suspects(limits: Limits, clock: Clock) -> Flags:
    """The limits that carry a price when total violation is minimised. They conflict, and usually none is spare."""
    matrix, everything = limits.matrix.relaxed, np.ones(len(limits), dtype=bool)
    rows = np.tile(np.arange(matrix.height), 2)
    elastic = matrix.with_columns(rows, np.repeat([1.0, -1.0], matrix.height), np.full(len(rows), np.inf))
    elastic = elastic.maximising(np.where(np.arange(elastic.width) < matrix.width, 0.0, -1.0))
    found = solve_from(elastic, clock=clock)
    if found.duals is None or found.bound > -1e-7:
        return everything
    reduced, suspects = elastic.reduced_costs(found.duals), ~everything
    for kind, priced in ((ROW, np.abs(found.duals)), (LOWER, -reduced), (UPPER, reduced)):
        suspects[limits.kind == kind] = priced[limits.place[limits.kind == kind]] > 1e-11
    return suspects if _conflicts(limits, suspects, clock) else everything


def _conflicts(limits: Limits, kept: Flags, clock: Clock) -> bool:
    links = limits.model.links
    lifted = np.isin(links.row, limits.place[~kept & (limits.kind == ROW)])
    found = search.solve(
        limits.only(kept), Options("highs"), clock, replace(links, size=np.where(lifted, 0.0, links.size))
    )
    return found.outcome == Outcome.INFEASIBLE


def _filtered(limits: Limits, clock: Clock) -> tuple[Flags, bool]:
    """Lift limits, many at a time, for as long as the rest still conflict."""
    kept = _suspects(limits, clock)
    batches = [np.flatnonzero(kept)]
    while batches and clock.left:
        batch = batches.pop()
        fewer = kept.copy()
        fewer[batch] = False
        if _conflicts(limits, fewer, clock):
            kept = fewer
        elif len(batch) > 1:
            batches += np.array_split(batch, 2)
    return kept, bool(clock.left)


def _unlimited(model: Model, matrix: Matrix) -> tuple[Limit, ...]:
    """The products that grow along a direction in which the objective grows without end."""
    rays = matrix.rays()
    upper = rays.upper.copy()
    upper[model.sold] = np.minimum(upper[model.sold], 1.0)
    found = solve_from(replace(rays, upper=upper))
    growing = (upper if found.x is None else found.x)[model.sold] > 1e-9
    products, column = model.horizon.base.products, schema.PRODUCTS["max_sales"]
    return tuple(
        Limit(products.names[i], column, products.places.cell("max_sales", int(i)), np.inf)
        for i in np.flatnonzero(growing.any(axis=0))
    )
