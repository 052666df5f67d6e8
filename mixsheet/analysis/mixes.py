"""Cost-volume-profit figures of a plan, and candidate mixes run as far as the limits allow."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mixsheet.analysis.break_even import BreakEven, VolumeLine, break_even, measure_line, volume_line
from mixsheet.common.arrays import Floats, blank_as
from mixsheet.network.audit import Check, audit, breaches
from mixsheet.network.evaluate import Account, Plan, Totals, known, price, without_stock
from mixsheet.problem import Horizon, Mix, Problem
from mixsheet.problem.choices import Direction


@dataclass(frozen=True, eq=False)
class EvaluatedPlan:
    """A plan with its money, its break-even and its audit."""

    account: Account

    @property
    def totals(self) -> Totals:
        return self.account.totals

    @cached_property
    def line(self) -> VolumeLine:
        return volume_line(self.account)

    @cached_property
    def break_even(self) -> BreakEven:
        return break_even(self.account.horizon, self.line, self.totals)

    @cached_property
    def checks(self) -> list[Check]:
        return audit(self.account)

    @property
    def feasible(self) -> bool:
        return not any(check.broken for check in self.checks)

    @property
    def breaches(self) -> str:
        return breaches(self.checks)

    @cached_property
    def sold(self) -> Floats:
        return self.account.summed("sold")

    @property
    def break_even_units(self) -> Floats:
        units = self.break_even.units
        return self.sold * (np.nan if units is None else units / self.totals.units)

    @cached_property
    def reach(self) -> float:
        """How many times its present volume this mix can be run, buying all the extra capacity on offer."""
        return min(largest_run(p.problem, p.made, p.sold, with_extra=True)[0] for p in self.account.periods)


def appraise(horizon: Horizon, plan: Plan) -> EvaluatedPlan:
    return EvaluatedPlan(price(horizon, plan))


def current_plan(horizon: Horizon) -> EvaluatedPlan | None:
    if not any(period.products.has_current for period in horizon.periods):
        return None
    return appraise(horizon, without_stock(blank_as(horizon.column("current"), 0.0)))


@dataclass(frozen=True, eq=False)
class MixRun:
    mix: Mix
    bundle_price: float | None
    bundle_margin: float
    line: VolumeLine
    break_even: BreakEven
    max_bundles: float | None  # None where nothing limits the mix
    limited_by: str | None
    totals: Totals | None
    breaches: str

    @property
    def name(self) -> str:
        return self.mix.name

    @property
    def feasible(self) -> bool:
        return not self.breaches

    @property
    def bundle_cost(self) -> float | None:
        return None if self.bundle_price is None else self.bundle_price - self.bundle_margin

    @property
    def margin_ratio(self) -> float | None:
        return self.bundle_margin / self.bundle_price if self.bundle_price else None

    @property
    def break_even_bundles(self) -> float | None:
        return None if self.break_even.units is None else self.break_even.units / float(self.mix.units.sum())


def largest_run(problem: Problem, made: Floats, sold: Floats, with_extra: bool = False) -> tuple[float, str | None]:
    """The largest multiple of these quantities that fits every ceiling, and the ceiling that stops it."""
    resources, products, load = problem.resources, problem.products, problem.used(made)
    most = resources.upper + (resources.max_extra if with_extra else 0.0)
    room = np.where(load > 0, most, np.where(resources.lower < 0, resources.lower, -np.inf))
    with np.errstate(divide="ignore", invalid="ignore"):
        by_resource = np.where(np.abs(load) > 1e-12, room / load, np.inf)
        by_market = np.where(sold > 0, blank_as(products.max_sales, np.inf) / sold, np.inf)
    stops: list[tuple[float, str | None]] = [(np.inf, None)]
    for runs, names in ((by_resource, resources.names), (by_market, products.names)):
        if len(runs):
            stops.append((float(runs.min()), names[int(runs.argmin())]))
    for rule in problem.rules:
        if rule.of is None and rule.measure != "products" and rule.direction != Direction.AT_LEAST:
            run = measure_line(problem, rule.measure, sold, rule.weights).reaches(rule.value)
            stops.append((np.inf if run is None else run, rule.name))
    run, name = min(stops, key=lambda stop: stop[0])
    return max(run, 0.0), name


def round_down(problem: Problem, quantities: Floats) -> Floats:
    return np.where(problem.products.whole, np.floor(quantities * (1 + 1e-12) + 1e-9), quantities)


def run_mix(horizon: Horizon, mix: Mix) -> MixRun:
    products = horizon.base.products
    bundle = np.zeros(len(products))
    bundle[mix.products] = mix.units
    stops = [largest_run(period, bundle, bundle) for period in horizon.periods]
    runs = np.array([run for run, _name in stops])
    limited = bool(np.isfinite(runs).all())
    if limited:
        plan = appraise(horizon, without_stock(round_down(horizon.base, np.outer(runs, bundle))))
    else:
        # Nothing stops the mix, so floors are met in the end: judge its proportions at a vast volume.
        plan = appraise(horizon, without_stock(round_down(horizon.base, np.outer(np.minimum(runs, 1e12), bundle))))
    if horizon.has_periods and limited and runs.any():
        line = plan.line
    else:
        line = volume_line(price(horizon, without_stock(np.tile(bundle, (len(runs), 1)))))
    totals = plan.totals if limited else None
    return MixRun(
        mix=mix,
        bundle_price=known(float(products.price[mix.products] @ mix.units)),
        bundle_margin=float(products.margin[mix.products] @ mix.units),
        line=line,
        break_even=break_even(horizon, line, totals),
        max_bundles=float(runs.sum()) if limited else None,
        limited_by=Counter(name for _run, name in stops).most_common(1)[0][0] if limited else None,
        totals=totals,
        breaches=plan.breaches,
    )


def alone(problem: Problem, product: int) -> Mix:
    return Mix(problem.products.names[product], np.array([product]), np.ones(1))


def candidate_mixes(problem: Problem) -> tuple[Mix, ...]:
    """The workbook's mixes. A lone product counts as a mix of one unit."""
    return problem.mixes or ((alone(problem, 0),) if len(problem.products) == 1 else ())
