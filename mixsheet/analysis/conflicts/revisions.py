"""New values for typed cells: how large a change they are, and the problem once they are typed in."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mixsheet.analysis.conflicts.demand_columns import has_changed_max_sales, outlets_of
from mixsheet.common.arrays import Floats, Ints
from mixsheet.network.limits import DEMANDS, Limit, LimitKind
from mixsheet.problem import Horizon, Problem, schema
from mixsheet.problem.changes import with_settings

SCALE_OF_ZERO = 0.01  # a limit of 0 has no relative change; make it the last to move


class Revision(NamedTuple):
    """A new value for one cell."""

    limits: tuple[Limit, ...]  # one for each product, resource or rule that the cell reaches
    periods: Ints  # with `owners`, every place in which the cell acts
    owners: Ints
    needed: float
    is_exact: bool  # its limit must be met exactly, so going further than `needed` may not do
    is_share: bool  # the Value of a rule with Of
    is_worked_out: bool  # the cell multiplies or adds, and `needed` is what the value must come to
    is_of_point: bool  # the Max sales of a price point, whose row is the owner

    @property
    def old(self) -> float:
        """The value as it stands."""
        return self.limits[0].value


def scale_of(values: Floats | float) -> Floats:
    """What a change to each of these values is a share of."""
    return np.where(values == 0, SCALE_OF_ZERO, np.abs(values))


def relative_change(revisions: Iterable[Revision]) -> float:
    """The size of a repair: each cell's change as a share of its old value, added up."""
    return sum(float(abs(revision.needed - revision.old) / scale_of(revision.old)) for revision in revisions)


def revised(horizon: Horizon, revisions: Iterable[Revision]) -> Horizon:
    """The horizon with the needed values typed in."""
    base = horizon.base
    periods = list(horizon.periods)
    for revision in revisions:
        if revision.limits[0].kind.sheet is schema.SETTINGS:
            base = with_settings(base, minimum_profit=revision.needed)
            continue
        for period in np.unique(revision.periods).tolist():
            periods[period] = _with_value(periods[period], revision, revision.owners[revision.periods == period])
    return Horizon(base, tuple(periods), horizon.names)


def _with_value(problem: Problem, revision: Revision, owners: Ints) -> Problem:
    kind = revision.limits[0].kind
    if kind.sheet is schema.RULES:
        rules = list(problem.rules)
        for owner in owners:
            rules[owner] = replace(rules[owner], value=revision.needed)
        return replace(problem, rules=tuple(rules))
    sheet = schema.PRICE_POINTS if revision.is_of_point else kind.sheet
    if kind in DEMANDS and len(problem.price_points) and not revision.is_of_point:
        problem = _with_typed_max_sales(problem, outlets_of(problem, kind, owners), revision.needed)
    table = getattr(problem, sheet.key)
    column = getattr(table, kind.key).copy()
    column[owners] = revision.needed
    changed = {kind.key: column}
    if kind == LimitKind.CAPACITY:
        multiplier = table.multiplier.copy()
        multiplier[owners] = table.multiplier_when_open[owners]
        changed["multiplier"] = multiplier
    return replace(problem, **{sheet.key: replace(table, **changed)})


def _with_typed_max_sales(problem: Problem, outlets: Ints, max_sales: float) -> Problem:
    """A new Max sales on Products or Markets does not move the price points, as one on Periods does."""
    points = problem.price_points
    is_retyped = np.isin(points.outlet, outlets) & ~has_changed_max_sales(problem)[points.outlet]
    typed = np.where(is_retyped, max_sales, points.typed_max_sales)
    return replace(problem, price_points=replace(points, typed_max_sales=typed))
