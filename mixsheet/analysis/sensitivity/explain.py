"""Works out the Sensitivity of an optimum."""

from dataclasses import replace

import numpy as np

from mixsheet.analysis.sensitivity.curves import capacity_curves
from mixsheet.analysis.sensitivity.figures import Curve, Sensitivity, ShadowPrices
from mixsheet.analysis.sensitivity.ranges import product_ranges
from mixsheet.analysis.sensitivity.shadow_prices import of_capacities, of_rows, of_sales, prices_where
from mixsheet.analysis.sensitivity.slopes import Slopes
from mixsheet.analysis.sensitivity.tied import tied_products
from mixsheet.analysis.sensitivity.what_if import TenthMore, with_counts_solved
from mixsheet.common.tolerances import ROUNDING
from mixsheet.problem.choices import Measure
from mixsheet.solvers.highs import Session
from mixsheet.solvers.matrix import Matrix, Solution
from mixsheet.solvers.optimise import Optimum

MAX_SOLVED_AFRESH = 2  # bottlenecks whose 10% more is found with every choice free


def explain(optimum: Optimum, in_full: bool = True) -> Sensitivity | None:
    """`in_full` adds the capacity curves and the search for ties. None if the solver cannot find the corner again.

    Only a linear model has shadow prices. With whole numbers they are estimates, from the linear model that holds
    the plan's yes/no choices and allows fractions of a unit.
    """
    model = optimum.model
    if optimum.has_whole_numbers:
        slopes = _slopes_of(_with_choices_held(optimum), optimum.solution, keep_plan=False)
    else:
        slopes = _slopes_of(optimum.matrix, optimum.solution, keep_plan=True)
    if slopes is None:
        return None
    resources = of_capacities(slopes, model)
    rules = of_rows(slopes, model.rule_rows)
    if optimum.has_whole_numbers:
        resources, rules = _with_prices_of_relaxation(optimum, slopes.matrix, resources, rules)

    sales_slopes = slopes.of_columns(model.sold.ravel()).reshape(*model.sold.shape, -1)
    sales = of_sales(slopes, sales_slopes, model.sold)
    margins, prices = product_ranges(optimum, slopes, sales_slopes)
    sensitivity = Sensitivity(
        estimated=optimum.has_whole_numbers,
        resources=resources,
        rules=rules,
        sales=sales,
        reduced_cost=sales.up,
        margin_low=margins.low,
        margin_high=margins.high,
        price_low=prices.low,
        price_high=prices.high,
        entry_margin=margins.entry,
        entry_price=prices.entry,
        unchecked=slopes.unchecked,
    )
    if not in_full:
        return sensitivity
    curves = _curves(optimum, slopes, sensitivity)
    rules = with_counts_solved(optimum, rules)
    return replace(sensitivity, curves=curves, rules=rules, tied=tied_products(optimum, slopes.may_tie))


def _with_choices_held(optimum: Optimum) -> Matrix:
    """The linear model in which every whole number but the units made and sold stays as in the plan."""
    model = optimum.model
    x = optimum.solution.values
    is_held = optimum.matrix.integer.copy()
    is_held[model.sold] = False
    is_held[model.made] = False
    return model.links.as_bounds(optimum.matrix.relaxed, x).with_bounds(is_held, x[is_held], x[is_held])


def _slopes_of(matrix: Matrix, start: Solution, keep_plan: bool) -> Slopes | None:
    """Solves a linear model from `start`. With `keep_plan`, the slopes are at `start` even if another plan ties."""
    session = Session(matrix)
    session.start_at(start.values, start.duals)
    solution = session.solve()
    if solution.x is None:
        return None
    if not keep_plan:
        return Slopes(matrix, session, solution)
    slopes = Slopes(matrix, session, replace(solution, x=start.values))
    if not np.allclose(solution.x, start.values, rtol=ROUNDING, atol=ROUNDING):
        slopes.distrust_basis()
    return slopes


def _with_prices_of_relaxation(
    optimum: Optimum, held: Matrix, resources: ShadowPrices, rules: ShadowPrices
) -> tuple[ShadowPrices, ShadowPrices]:
    """The prices of resources and rules, with those of the relaxation where holding the choices hides them.

    That is so for a rule that counts products, and for every resource if the choices leave nothing free to move.
    """
    model = optimum.model
    counts_products = np.array([rule.measure == Measure.PRODUCTS for rule in model.horizon.base.rules], dtype=bool)
    all_worthless = resources.up.size > 0 and not np.nan_to_num(resources.up).any()
    if not all_worthless and not counts_products.any():
        return resources, rules
    relaxed = _slopes_of(optimum.matrix.relaxed, optimum.solution.relaxed or optimum.solution, keep_plan=False)
    if relaxed is None:
        return resources, rules
    rules = prices_where(counts_products, of_rows(relaxed, model.rule_rows), rules)
    nothing_can_move = (held.lower == held.upper)[model.made].all()
    if all_worthless and nothing_can_move:
        resources = of_capacities(relaxed, model)
    return resources, rules


def _curves(optimum: Optimum, slopes: Slopes, sensitivity: Sensitivity) -> tuple[Curve, ...]:
    """The curves of the main bottlenecks that are plain ceilings."""
    model = optimum.model
    prices = sensitivity.resources
    periods = model.horizon.periods
    ceilings = [at for at in sensitivity.bottlenecks() if np.isinf(periods[at.period].resources.lower[at.resource])]
    curves = capacity_curves(model, slopes.matrix, slopes.optimum, prices, ceilings)
    if not len(model.links.row):
        return tuple(curves)

    # A curve holds the yes/no choices, so its own gain from 10% more would be too low.
    afresh = TenthMore(optimum)
    for rank, curve in enumerate(curves):
        gain = None
        if rank < MAX_SOLVED_AFRESH and prices.is_brief(curve.period, curve.resource):
            gain = afresh.of(curve.period, curve.resource)
        curves[rank] = replace(curve, tenth_more=gain)
    return tuple(curves)
