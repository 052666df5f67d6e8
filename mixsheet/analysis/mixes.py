"""The user's own mixes, each run as far as the limits allow."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from mixsheet.analysis.break_even import BreakEven, break_even, with_safety
from mixsheet.analysis.reach import largest_scale
from mixsheet.analysis.volume import VolumeLine, volume_line
from mixsheet.network.activities import Activity
from mixsheet.network.audit import Check, audit, passes
from mixsheet.network.evaluate import evaluate
from mixsheet.network.network import Network
from mixsheet.network.plan import round_down, without_stock
from mixsheet.network.totals import Totals, finite_or_none
from mixsheet.problem import Mix, Problem

# A mix that nothing stops meets every floor in the end, so its proportions are judged at this many bundles.
VAST = 1e12


@dataclass(frozen=True, eq=False)
class MixRun:
    """A mix at its largest volume. `max_bundles`, `limited_by` and `totals` are None where nothing limits it."""

    mix: Mix
    bundle_price: float | None
    bundle_margin: float
    line: VolumeLine
    break_even: BreakEven
    max_bundles: float | None
    limited_by: str | None
    totals: Totals | None
    checks: list[Check]

    @property
    def name(self) -> str:
        return self.mix.name

    @property
    def feasible(self) -> bool:
        return passes(self.checks)

    @property
    def bundle_cost(self) -> float | None:
        """The variable cost of one bundle."""
        if self.bundle_price is None:
            return None
        return self.bundle_price - self.bundle_margin

    @property
    def margin_ratio(self) -> float | None:
        """A bundle's margin as a share of its price."""
        if not self.bundle_price:
            return None
        return self.bundle_margin / self.bundle_price

    @property
    def break_even_bundles(self) -> float | None:
        """How many bundles must be sold to break even; None if no number will do."""
        if self.break_even.units is None:
            return None
        return self.break_even.units / float(self.mix.units.sum())


def run_mix(network: Network, mix: Mix) -> MixRun:
    """Sells as many bundles in each period as fit, with no stock and nothing extra bought."""
    horizon = network.horizon
    products = horizon.base.products
    bundle = np.zeros(len(products))
    bundle[mix.products] = mix.units
    one_bundle = evaluate(network, without_stock(np.tile(bundle, (len(horizon.periods), 1))))

    stops = [largest_scale(period) for period in one_bundle.periods]
    bundles = np.array([stop.scale for stop in stops])
    is_limited = bool(np.isfinite(bundles).all())
    if not is_limited:
        bundles = np.minimum(bundles, VAST)
    quantities = round_down(np.outer(bundles, bundle), network.activities(Activity.SELL, 0).whole)
    at_largest = evaluate(network, without_stock(quantities))

    # If May can sell 10 bundles and June 30, the line sells them 1 to 3, each at its own period's prices.
    weighs_periods = horizon.has_periods and is_limited and bundles.any()
    line = volume_line(at_largest if weighs_periods else one_bundle)
    points = break_even(horizon, line)
    totals = None
    max_bundles = None
    limited_by = None
    if is_limited:
        totals = at_largest.totals
        points = with_safety(points, volume_line(at_largest), totals)
        max_bundles = float(bundles.sum())
        limited_by, _periods = Counter(stop.name for stop in stops).most_common(1)[0]
    return MixRun(
        mix=mix,
        bundle_price=finite_or_none(float(products.price[mix.products] @ mix.units)),
        bundle_margin=float(products.margin[mix.products] @ mix.units),
        line=line,
        break_even=points,
        max_bundles=max_bundles,
        limited_by=limited_by,
        totals=totals,
        checks=audit(at_largest),
    )


def alone(problem: Problem, product: int) -> Mix:
    """The mix of one unit of this product."""
    return Mix(problem.products.names[product], np.array([product]), np.ones(1))


def candidate_mixes(problem: Problem) -> tuple[Mix, ...]:
    """The workbook's mixes. A lone product counts as a mix of one unit."""
    if not problem.mixes and len(problem.products) == 1:
        return (alone(problem, 0),)
    return problem.mixes
