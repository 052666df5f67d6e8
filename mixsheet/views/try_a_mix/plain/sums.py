"""The sums over plain products that the tables of resources and rules show."""

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.network.activities import Activity
from mixsheet.network.constraints import Constraint
from mixsheet.problem import Members
from mixsheet.problem.choices import Measure
from mixsheet.views.document import Formula
from mixsheet.views.try_a_mix.formulas import MAX_SPELLED_OUT, literal
from mixsheet.views.try_a_mix.plain.trial_mix import TrialMix, column_of
from mixsheet.views.try_a_mix.trial import PERIOD


def used(mix: TrialMix) -> list[Formula]:
    """used = Σ made × usage over the products on the sheet, plus what the others use in the best plan"""
    flows = mix.flows
    by_others = _used_by_others(mix)
    shown = np.flatnonzero(mix.is_shown[flows.product])
    cells = []
    for resource in mix.resources.tolist():
        own = shown[flows.resource[shown] == resource]
        terms = [
            Formula(f"={mix.made(product)}*{literal(amount)}", mix.best.made[product] * amount)
            for product, amount in zip(flows.product[own], flows.amount[own])
        ]
        text = f"=SUM({mix.report.add_terms(terms)})"
        if by_others[resource]:
            text += f"+{literal(by_others[resource])}"
        cells.append(Formula(text, mix.best.used[resource]))
    return cells


def _used_by_others(mix: TrialMix) -> Floats:
    """By resource, what the products that have no row on the sheet use."""
    make = mix.activities(Activity.MAKE)
    others = make.index[~mix.is_shown[make.owner]]
    levels = np.zeros(mix.network.activity_count)
    levels[others] = mix.best.levels[others]
    return mix.network.taken(levels)[mix.network.constraints(Constraint.CAPACITY, PERIOD).index]


def measure_of(mix: TrialMix, members: Members, measure: Measure) -> str:
    """The sum of these products' cells, plus the best plan's amount for those that have no row."""
    products = members.products
    key = column_of(measure)
    is_counted = products[mix.products]
    rows = np.flatnonzero(is_counted).tolist()
    if len(rows) <= MAX_SPELLED_OUT:
        text = "+".join(mix.table.cell(key, row) for row in rows) or "0"
    else:
        ones_and_zeros = mix.report.add_terms(is_counted.astype(float).tolist())
        text = f"SUMPRODUCT({mix.table.column(key)},{ones_and_zeros})"
    of_others = mix.best.measured(measure)[products & ~mix.is_shown].sum()
    if of_others:
        text += f"+{literal(of_others)}"
    return text
