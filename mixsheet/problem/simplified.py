"""A problem with some of its parts taken away, to ask a narrower question of it."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from mixsheet.problem.changes import with_settings
from mixsheet.problem.choices import Measure, Objective
from mixsheet.problem.horizon import Horizon
from mixsheet.problem.problem import Problem
from mixsheet.problem.rules import Members, Rule


def without_stock_or_rules(horizon: Horizon, keeps: Callable[[Problem, Rule], bool]) -> Horizon:
    """The problem that seeks profit, with no stock, and with only the rules that it `keeps`.

    A rule that is left out in one period stays as one that counts nothing, so that every period has the same rules.
    """
    periods = []
    for problem in horizon.periods:
        nothing = np.zeros(len(problem.products))
        products = replace(problem.products, opening_stock=nothing, stocked=nothing.astype(bool))
        rules = tuple(rule if keeps(problem, rule) else _counting_nothing(rule) for rule in problem.rules)
        periods.append(replace(problem, products=products, rules=rules))
    return Horizon(with_settings(horizon.base, objective=Objective.PROFIT), tuple(periods), horizon.names)


def _counting_nothing(rule: Rule) -> Rule:
    nobody = Members(*map(np.zeros_like, rule.members))
    return replace(rule, members=nobody, of=None, value=0.0)


def bears_on_supply(problem: Problem, rule: Rule) -> bool:
    """Whether a rule can be met or broken by how given sales are supplied, or by the markets that they go to."""
    if rule.weights.markets.any() or rule.weights.routes.any():
        return True
    roles = problem.roles
    is_open = ~roles.is_sold
    if rule.measure == Measure.PRODUCTS:
        is_open = roles.is_sourced
    elif rule.measure in (Measure.REVENUE, Measure.CONTRIBUTION):
        is_open = roles.has_markets
    return bool(rule.weights.products[is_open].any())


def in_any_amounts(horizon: Horizon) -> Horizon:
    """The problem without whole units, lots and multiples."""
    periods = []
    for problem in horizon.periods:
        nothing = np.zeros(len(problem.products))
        products = replace(problem.products, whole=nothing.astype(bool), min_lot=nothing, multiple=nothing + np.nan)
        periods.append(replace(problem, products=products))
    return replace(horizon, periods=tuple(periods))
