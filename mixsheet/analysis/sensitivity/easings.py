"""What easing a rule, a market, a supply, an order or a required amount gains, each found by solving again.

Shadow prices only choose which to try. A linear problem's are exact, so there only the rules need solving again: a
share's Value is not the bound of its row.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from mixsheet.analysis.sensitivity.figures import TENTH, Easing, Sensitivity, ShadowPrices
from mixsheet.analysis.sensitivity.resolver import CellEdit, Resolver
from mixsheet.common.arrays import Floats, Ints
from mixsheet.network.limits import DEMANDS, ORDERS, SUPPLIES, LimitKind, table_of, typed_values
from mixsheet.network.plan import round_down
from mixsheet.problem import Markets, Routes, Rule, Target
from mixsheet.problem.choices import Direction, How, Measure

# How many limits of each kind are tried.
MAX_OF_A_KIND = 2
MAX_OF_A_KIND_IF_AMPLE = 6
DIGITS = 6  # of an eased value, so that the one that is printed is the one that was solved


def solved_easings(resolver: Resolver, sensitivity: Sensitivity) -> tuple[Easing, ...]:
    """Those that prove to gain something, the largest gain first."""
    finders: list[Callable[[Resolver, Sensitivity], Iterator[Easing]]] = [_of_rules]
    if not sensitivity.has_steady_rates:
        finders += [partial(_of_ceilings, kind) for kind in DEMANDS + SUPPLIES]
        finders += [partial(_of_orders, kind) for kind in ORDERS]
        finders += [_of_requirements]
    if sensitivity.is_curved and not sensitivity.bottlenecks:
        finders += [_of_demand_lines]
    count = MAX_OF_A_KIND_IF_AMPLE if resolver.budget.is_ample else MAX_OF_A_KIND
    guesses = [guess for find in finders for guess in _largest(find(resolver, sensitivity), count)]
    solved = []
    for guess in _largest(guesses):
        gain = _solved_gain(resolver, guess)
        if gain > 0:
            solved.append(guess._replace(gain=gain))
    return tuple(_largest(solved))


def with_counts_solved(resolver: Resolver, rules: ShadowPrices) -> ShadowPrices:
    """The rules' prices, with the true worth of one product more or less under each that limits their number.

    Holding the yes/no choices hides that worth. So where it is not solved, it is blank.
    """
    up = rules.up.copy()
    down = rules.down.copy()
    for account in resolver.account.periods:
        for index, rule in enumerate(account.problem.rules):
            if not rule.measure.is_count:
                continue
            at = account.period, index
            up[at] = _gain_of_count(resolver, at, rule, step=1) + 0.0
            down[at] = 0.0 - _gain_of_count(resolver, at, rule, step=-1)
    return replace(rules, up=up, down=down)


def _gain_of_count(resolver: Resolver, at: tuple[int, int], rule: Rule, step: int) -> float:
    period, index = at
    if rule.of is not None or not resolver.is_exact:
        return np.nan
    if resolver.account.periods[period].rule_slack[index] >= 1:
        tightens = (rule.direction == Direction.AT_MOST) == (step < 0)
        if tightens:
            return 0.0
        if not resolver.budget.is_ample:  # loosening it further seldom gains, and the ranges need the solves
            return np.nan
    return resolver.gain(CellEdit(Target.RULES, LimitKind.RULE, index, How.SET, rule.value + step), period)


def _largest(easings: Iterable[Easing], count: int | None = None) -> list[Easing]:
    return sorted(easings, key=lambda easing: -easing.gain)[:count]


def _solved_gain(resolver: Resolver, guess: Easing) -> float:
    if not resolver.can_tell(guess.gain):
        return np.nan
    edit = CellEdit(Target(guess.kind.sheet.key), guess.kind.key, guess.owner, How.SET, guess.new)
    if guess.kind == LimitKind.CAPACITY:
        # The values are after the Multiplier.
        edit = CellEdit(Target.RESOURCES, guess.kind, guess.owner, How.MULTIPLY, guess.new / guess.old)
    return resolver.gain(edit, guess.period)


def _of_rules(resolver: Resolver, sensitivity: Sensitivity) -> Iterator[Easing]:
    """Each rule that may hold the plan back. With whole numbers any may, even with room left under it."""
    prices = sensitivity.rules
    for account in resolver.account.periods:
        for index, rule in enumerate(account.problem.rules):
            gain_upwards = np.nan_to_num(prices.up[account.period, index], neginf=0.0)
            gain_downwards = np.nan_to_num(-prices.down[account.period, index], neginf=0.0)
            rate = max(gain_upwards, gain_downwards)
            is_at_limit = account.rule_slack[index] == 0
            if rule.measure.is_count and is_at_limit:
                # Its shadow price is hidden by the choices. Guess that a product is worth a tenth of an average one.
                rate = TENTH * float(np.abs(account.contribution).mean())
            if rate <= 0 and not (sensitivity.estimated and resolver.budget.is_ample):
                continue
            goes_up = rule.direction == Direction.AT_MOST
            if rule.direction == Direction.EXACTLY:
                goes_up = gain_upwards >= gain_downwards
            new = _eased_value(rule, goes_up)
            if new != rule.value:
                move = 1.0 if rule.measure.is_count else max(TENTH * abs(account.rule_sides(rule).limit), 1.0)
                yield Easing(LimitKind.RULE, account.period, index, rule.value, new, rate * move)


def _eased_value(rule: Rule, goes_up: bool) -> float:
    """A tenth further; a count by one product, and any other plain amount by 1 at least."""
    step = TENTH * abs(rule.value)
    if rule.of is None:
        step = 1.0 if rule.measure.is_count else max(step, 1.0)
    value = rule.value + step if goes_up else rule.value - step
    is_share = rule.of is not None and rule.value <= 1
    if is_share:
        value = min(value, 1.0)
    if rule.measure != Measure.CONTRIBUTION:
        value = max(value, 0.0)
    return _printable(value)


def _of_ceilings(kind: LimitKind, resolver: Resolver, sensitivity: Sensitivity) -> Iterator[Easing]:
    """A tenth more of a market or a supply that the plan fills; whole units of it, if the product comes in those."""
    ceilings = typed_values(resolver.horizon, kind)
    is_whole = resolver.horizon.base.products.whole[_products_of(resolver, kind)]
    more = np.where(is_whole, np.ceil(TENTH * ceilings), TENTH * ceilings)
    is_filled = (ceilings > 0) & (_quantities(resolver, kind) >= round_down(ceilings, is_whole))
    guesses = np.where(is_filled, sensitivity.prices_of(kind).gain_from_raising(ceilings) * more, 0.0)
    for at in _places_of_largest(guesses):
        yield Easing(kind, *at, ceilings[at], ceilings[at] + _printable(more[at]), guesses[at])


def _of_demand_lines(resolver: Resolver, _sensitivity: Sensitivity) -> Iterator[Easing]:
    """A tenth more Max sales, which moves a whole line. It has no shadow price, so contribution is the guess."""
    for account in resolver.account.periods:
        lines = resolver.horizon.periods[account.period].pricing.lines
        contribution = np.append(account.contribution, account.market_contribution)[lines.outlet]
        more = np.where(lines.whole, np.ceil(TENTH * lines.todays_demand), TENTH * lines.todays_demand)
        product_count = len(account.sold)
        for _row, line in _places_of_largest(np.atleast_2d(contribution)):
            kind = LimitKind.MAX_SALES
            row = int(lines.outlet[line])
            if row >= product_count:
                kind = LimitKind.MARKET_MAX_SALES
                row -= product_count
            old = lines.todays_demand[line]
            yield Easing(kind, account.period, row, old, old + _printable(more[line]), TENTH * contribution[line])


def _of_orders(kind: LimitKind, resolver: Resolver, sensitivity: Sensitivity) -> Iterator[Easing]:
    """No orders at all. That would also spare the product's own fixed costs, which its shadow price leaves out."""
    horizon = resolver.horizon
    orders = typed_values(horizon, kind)
    own_costs = horizon.column("fixed_cost") + horizon.column("listing_cost")
    earned = horizon.by_period(lambda problem: problem.standard.margin) * resolver.account.sold_by_period
    spared = np.maximum(own_costs - earned, 0.0)[:, _products_of(resolver, kind)]
    guesses = np.where(orders > 0, sensitivity.prices_of(kind).gain_from_lowering(orders) * orders + spared, 0.0)
    for at in _places_of_largest(guesses):
        yield Easing(kind, *at, orders[at], 0.0, guesses[at])


def _products_of(resolver: Resolver, kind: LimitKind) -> Ints:
    """The product of each row on the sheet of such a limit."""
    table = table_of(resolver.horizon.base, kind)
    if isinstance(table, Markets | Routes):
        return table.product
    return np.arange(len(table))


def _quantities(resolver: Resolver, kind: LimitKind) -> Floats:
    """What the plan has under each ceiling of this kind, one row per period."""
    plan = resolver.account.plan
    if kind == LimitKind.MAX_SALES:
        return plan.sold
    field = {LimitKind.MARKET_MAX_SALES: "by_market", LimitKind.MAX_UNITS: "by_route", LimitKind.MAX_BUY: "bought"}[
        kind
    ]
    return np.array([getattr(period.moved, field) for period in resolver.account.periods])


def _of_requirements(resolver: Resolver, sensitivity: Sensitivity) -> Iterator[Easing]:
    """A tenth less of an amount that must be used."""
    required = np.array([problem.resources.lower for problem in resolver.horizon.periods])
    rate = np.nan_to_num(-sensitivity.resources.down, posinf=0.0, neginf=0.0)
    for period, resource in np.argwhere(required > 0).tolist():
        old = required[period, resource]
        yield Easing(LimitKind.CAPACITY, period, resource, old, old * (1 - TENTH), rate[period, resource] * old * TENTH)


def _places_of_largest(guesses: Floats) -> list[tuple[int, int]]:
    """The period and the row of the few largest that are above 0."""
    guesses = np.where(np.isfinite(guesses), guesses, 0.0)
    largest = np.argsort(-guesses, axis=None, kind="stable")[:MAX_OF_A_KIND_IF_AMPLE]
    return [divmod(index, guesses.shape[1]) for index in largest.tolist() if guesses.flat[index] > 0]


def _printable(value: float) -> float:
    return float(f"{value:.{DIGITS}g}")
