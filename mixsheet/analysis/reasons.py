"""Why each product stands where it does."""

import numpy as np

from mixsheet.analysis.explanation import Sensitivity
from mixsheet.common.arrays import Flags, sum_by
from mixsheet.i18n import _
from mixsheet.network.evaluate import PeriodAccount, tolerance


def binding_resources(period: PeriodAccount, index: int, sensitivity: Sensitivity | None) -> Flags:
    """Used up, or with too little left for another whole unit."""
    binding = (period.slack == 0) & (period.used != 0)
    if sensitivity is not None and sensitivity.estimated:
        binding |= np.nan_to_num(sensitivity.resources.up[index]) > 0
    return binding


def reasons(period: PeriodAccount, index: int, sensitivity: Sensitivity | None) -> list[str]:
    problem, sold = period.problem, period.sold
    products, usage, steps, room = problem.products, problem.usage, problem.steps, tolerance(sold)
    count = len(products)
    binding = binding_resources(period, index, sensitivity)
    on_bottleneck = sum_by(usage.product, binding[usage.resource] & (usage.amount != 0), count) > 0
    ruled, counted = np.zeros((2, count), dtype=bool)
    for at, rule in enumerate(problem.rules):
        if period.rule_slack(rule) == 0 or (sensitivity is not None and sensitivity.rules.up[index, at] != 0):
            (counted if rule.measure == "products" else ruled)[rule.weights != 0] = True
    at_tier = sum_by(steps.product, np.abs(sold[steps.product] - steps.end) <= room[steps.product], count) > 0
    # True where, unit by unit, a left-out product would pay for the capacity that it takes.
    pays = ~on_bottleneck if sensitivity is None else sensitivity.reduced_cost[index] > 0
    most = np.where(products.whole, np.floor(products.max_sales + 1e-9), products.max_sales)
    least = np.where(products.whole, np.ceil(products.min_sales - 1e-9), products.min_sales)
    out, by_profit = (sold == 0) & (period.made == 0), problem.settings.objective == "profit"
    entry_cost = products.fixed_cost + np.where(period.was_carried, -products.drop_cost, products.launch_cost)
    never_covers = products.margin * products.max_sales <= entry_cost
    cases = [
        ((sold == 0) & ~out, _("Made for stock")),
        (out & (most == 0), _("No demand")),
        (out & (products.margin < 0) & by_profit, _("Loses money on each unit")),
        (out & (products.margin == 0) & by_profit, _("Earns nothing")),
        (
            out & (entry_cost > 0) & (never_covers | pays & ~counted) & by_profit,
            _("Does not cover its own fixed costs"),
        ),
        (out & pays & counted, _("Left out by a rule")),
        (out & pays & (products.min_lot > 0), _("Its minimum lot does not pay")),
        (out & on_bottleneck, _("Not worth its capacity")),
        (out & (ruled | counted), _("Left out by a rule")),
        (out, _("Others earn more")),
        (least == most, _("Fixed by orders")),
        (sold >= most - room, _("At market limit")),
        (sold <= least + room, _("At its minimum")),
        ((period.made == 0), _("Sold from stock")),
        (np.abs(period.made - products.min_lot) <= room, _("At its minimum lot")),
        (at_tier, _("At the end of a tier")),
        (on_bottleneck & ruled, _("Set by a bottleneck and a rule")),
        (on_bottleneck, _("Shares the bottleneck")),
        (ruled, _("Set by a rule")),
        (np.ones(count, dtype=bool), _("More would not pay")),
    ]
    return [cases[first][1] for first in np.argmax([applies for applies, _text in cases], axis=0).tolist()]
