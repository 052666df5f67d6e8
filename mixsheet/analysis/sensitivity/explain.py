"""What each limit is worth, and over which margins and prices the plan holds."""

from dataclasses import replace

import numpy as np

from mixsheet.analysis.explanation import Sensitivity, ShadowPrices
from mixsheet.analysis.sensitivity.curves import capacity_curves
from mixsheet.analysis.sensitivity.slopes import FALL, FALL_TO, RISE, RISE_TO, Slopes
from mixsheet.analysis.sensitivity.what_if import TenthMore, with_counts_solved
from mixsheet.common.arrays import Flags, Floats, Ints
from mixsheet.network.evaluate import Account
from mixsheet.solvers import search
from mixsheet.solvers.highs import Session, solve_from
from mixsheet.solvers.matrix import Matrix, Solution
from mixsheet.solvers.model import NONE, Model
from mixsheet.solvers.optimise import Optimum, at_least_as_good, optimal_face
from mixsheet.solvers.options import Clock, Options

SMALL_ENOUGH_FOR_TIES = 60  # whole-number decisions


def explain(optimum: Optimum, in_full: bool = True) -> Sensitivity | None:
    """`in_full` adds the capacity curves and the search for ties."""
    assert optimum.plan is not None
    model, account = optimum.model, optimum.plan.account
    estimated, horizon = optimum.has_whole_numbers, model.horizon
    held = _choices_held(optimum) if estimated else optimum.matrix
    slopes = _solved(held, optimum.solution, keep=not estimated)
    if slopes is None:
        return None
    resources = _row_worths(slopes, model.capacity_rows)
    rules = _row_worths(slopes, model.rule_rows)
    counts = np.array([rule.measure == "products" for rule in horizon.base.rules], dtype=bool)
    # Held choices can leave nothing free to move: then the relaxation is the only estimate there is.
    all_zero = resources.up.size > 0 and not np.nan_to_num(resources.up).any()
    if estimated and (all_zero or counts.any()) and (relaxed := _relaxed(optimum)):
        rules = _merged(counts, _row_worths(relaxed, model.rule_rows), rules)
        pinned = (held.lower == held.upper)[model.made].all()
        if all_zero and pinned:
            resources = _row_worths(relaxed, model.capacity_rows)
    # A capacity cannot go below nothing, whatever the algebra allows.
    resources = replace(
        resources, down_to=np.where(_only_taken(model), np.maximum(resources.down_to, 0), resources.down_to)
    )

    sensitivity = _with_products(optimum, account, slopes, resources, rules)
    if not in_full:
        return sensitivity
    main = [(t, r) for t, r in sensitivity.bottlenecks() if np.isinf(horizon.periods[t].resources.lower[r])]
    curves = capacity_curves(model, held, slopes.optimum, resources, main)
    if len(model.links.row):
        afresh = TenthMore(optimum)
        for rank, curve in enumerate(curves):
            place = curve.period, curve.resource
            is_wanted = rank < 2 and resources.is_brief(*place)
            curves[rank] = replace(curve, tenth_more=afresh.of(*place) if is_wanted else None)
    return replace(
        sensitivity, rules=with_counts_solved(optimum, rules), tied=_tied(optimum, slopes), curves=tuple(curves)
    )


def _choices_held(optimum: Optimum) -> Matrix:
    model, x = optimum.model, optimum.solution.values
    held = optimum.matrix.integer.copy()
    held[model.sold] = held[model.made] = False
    return model.links.as_bounds(optimum.matrix.relaxed, x).with_bounds(held, x[held], x[held])


def _relaxed(optimum: Optimum) -> Slopes | None:
    return _solved(optimum.matrix.relaxed, optimum.solution.relaxed or optimum.solution, keep=False)


def _solved(matrix: Matrix, start: Solution, keep: bool) -> Slopes | None:
    session, x = Session(matrix), start.values
    session.start_at(x, start.duals)
    solution = session.solve()
    if solution.x is None:
        return None
    slopes = Slopes(matrix, session, replace(solution, x=x) if keep else solution)
    if keep and not np.allclose(solution.x, x, rtol=1e-9, atol=1e-9):
        slopes.distrust_basis()
    return slopes


def _only_taken(model: Model) -> Flags:
    taken = np.ones(model.capacity_rows.shape, dtype=bool)
    for period, problem in enumerate(model.horizon.periods):
        taken[period, problem.usage.resource[problem.usage.amount < 0]] = False
        taken[period, np.isinf(problem.resources.upper)] = False
    return taken


def _worths(table: Floats, limit: Floats) -> ShadowPrices:
    ends = (
        np.where(np.isclose(table[..., end], limit, rtol=1e-12), limit, table[..., end]) for end in (RISE_TO, FALL_TO)
    )
    return ShadowPrices(table[..., RISE] + 0.0, 0.0 - table[..., FALL], next(ends), next(ends), limit)


def _row_worths(slopes: Slopes, rows: Ints) -> ShadowPrices:
    matrix, present = slopes.matrix, rows != NONE
    table = np.zeros((*rows.shape, 4)) + np.array([0.0, 0.0, np.inf, np.nan])
    table[present] = slopes.of_rows(rows[present])
    limit = np.full(rows.shape, np.nan)
    limit[present] = np.where(np.isinf(matrix.row_upper), matrix.row_lower, matrix.row_upper)[rows[present]]
    return _worths(table, limit)


def _merged(mask: Flags, chosen: ShadowPrices, others: ShadowPrices) -> ShadowPrices:
    return ShadowPrices(*(np.where(mask, value, vars(others)[name]) for name, value in vars(chosen).items()))


def _with_products(
    optimum: Optimum, account: Account, slopes: Slopes, resources: ShadowPrices, rules: ShadowPrices
) -> Sensitivity:
    model = optimum.model
    horizon, sold = model.horizon, model.sold
    table = slopes.of_columns(sold.ravel()).reshape(*sold.shape, 4)
    rise, fall, at_lower, at_upper = table[..., RISE], table[..., FALL], slopes.at_lower[sold], slopes.at_upper[sold]
    reduced = np.where(at_lower, rise, np.where(at_upper, np.maximum(rise, 0.0), 0.0))
    sales = _worths(table, slopes.x[sold])
    sales = replace(
        sales,
        up=reduced + 0.0,
        down=np.where(at_upper, sales.down, np.where(at_lower, np.minimum(sales.down, 0.0), 0.0)),
        up_to=np.where(at_upper & ~at_lower & (reduced == 0), np.inf, sales.up_to),
        down_to=np.maximum(sales.down_to, 0.0),
    )
    less, more = np.where(at_lower, -np.inf, fall), np.where(at_upper, np.inf, -rise)
    left_out = (account.plan.sold == 0) & (horizon.column("max_sales") != 0)
    entry = np.where(left_out, _fixed_cost_per_unit(optimum) - rise, np.nan)
    entry[~(entry >= 0)] = np.nan
    if horizon.base.settings.objective != "profit":
        less = more = entry = np.full(sold.shape, np.nan)
    margin, price, kept = horizon.column("margin"), horizon.column("price"), 1 - horizon.column("commission")
    margin_low, margin_high, entry_margin = _within_rules(account, less, more, entry, by_price=False)
    price_low, price_high, entry_price = _within_rules(account, less / kept, more / kept, entry / kept, by_price=True)
    return Sensitivity(
        estimated=optimum.has_whole_numbers,
        resources=resources,
        rules=rules,
        sales=sales,
        reduced_cost=reduced + 0.0,
        margin_low=margin + margin_low,
        margin_high=margin + margin_high,
        price_low=price + price_low,
        price_high=price + price_high,
        entry_margin=margin + entry_margin,
        entry_price=price + entry_price,
        curves=(),
        tied=(),
        unchecked=slopes.unchecked,
    )


def _fixed_cost_per_unit(optimum: Optimum) -> Floats:
    """What carrying a product that is out of the range would add to each unit, at its greatest volume."""
    model, links = optimum.model, optimum.model.links
    horizon, most = model.horizon, np.full(optimum.matrix.width, np.inf)
    most[links.quantity[~links.floor]] = links.size[~links.floor]
    moving = np.where(horizon.starts_carried, -horizon.column("drop_cost"), horizon.column("launch_cost"))
    cost = horizon.column("fixed_cost") + moving / len(horizon.periods)
    return cost / np.maximum(most[model.made], 1e-9)


def _within_rules(account: Account, less: Floats, more: Floats, entry: Floats, by_price: bool) -> tuple[Floats, ...]:
    """A margin or price also stands in the rules on contribution or revenue, which cut its range."""
    less, more, entry = less.copy(), more.copy(), entry.copy()
    for index, period in enumerate(account.periods):
        for rule in period.problem.rules:
            if rule.measure != "contribution" and not (by_price and rule.measure == "revenue"):
                continue
            slack, touched = period.rule_slack(rule), rule.weights != 0
            if slack <= 0:
                less[index, touched] = more[index, touched] = entry[index, touched] = np.nan
                continue
            kept = 1 - period.problem.products.commission if by_price and rule.measure == "contribution" else 1.0
            pull = rule.weights * period.sold * kept * (1 if np.isfinite(rule.upper) else -1)
            more[index, pull > 0] = np.minimum(more[index, pull > 0], slack / pull[pull > 0])
            less[index, pull < 0] = np.maximum(less[index, pull < 0], slack / pull[pull < 0])
    return less, more, entry


def _tied(optimum: Optimum, slopes: Slopes) -> tuple[str, ...]:
    """The products whose quantity differs in some other plan that is exactly as good."""
    model, matrix, solution = optimum.model, optimum.matrix, optimum.solution
    x, by_profit = solution.values, model.horizon.base.settings.objective == "profit"
    if optimum.has_whole_numbers:
        if matrix.integer.sum() > SMALL_ENOUGH_FOR_TIES or optimum.gap:
            return ()
        equals = at_least_as_good(matrix, x)
    elif slopes.may_tie and solution.duals is not None:
        equals = optimal_face(matrix, x, solution.duals)
    else:
        return ()
    if not by_profit:
        equals = at_least_as_good(equals.maximising(model.profit), x)
    direction = np.zeros(matrix.width)
    for columns in (model.sold, model.made):
        direction[columns] = np.random.default_rng(0).uniform(1, 2, columns.shape)
    # Within a step of the plan, so that an endless tie is found too.
    equals = replace(equals, upper=np.minimum(equals.upper, 2 * x + 1e3))
    moved = np.zeros(matrix.width, dtype=bool)
    for sign in (1, -1):
        other: Solution
        if optimum.has_whole_numbers:
            other = search.solve(equals.maximising(sign * direction), Options("highs"), Clock(0.5), model.links, x)
        else:
            other = solve_from(equals.maximising(sign * direction), x, Clock(1.0))
        if other.x is not None:
            moved |= np.abs(other.x - x) > 1e-3 + 1e-6 * np.abs(x)
    names = model.horizon.base.products.names
    return tuple(names[i] for i in np.flatnonzero((moved[model.sold] | moved[model.made]).any(axis=0)))
