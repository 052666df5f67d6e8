"""Findings on the prices that the plan chooses."""

import math
from collections.abc import Iterator

import numpy as np

from mixsheet.analysis.findings import kinds
from mixsheet.analysis.findings.candidate import Candidate, Priority
from mixsheet.analysis.repricing.figures import Earned, Missing, Repricing
from mixsheet.analysis.repricing.price_list import PriceList
from mixsheet.analysis.study import Study
from mixsheet.problem import Horizon

MAX_NAMED = 3  # price changes


def about_prices(study: Study) -> Iterator[Candidate]:
    """Every other figure hangs on the new prices, so they are told first."""
    repricing = study.repricing
    if repricing is None:
        return
    prices = repricing.prices
    if prices.is_changed.any():
        finding = kinds.NewPrices(
            changes=_largest_changes(prices, study.answer.horizon),
            count=int(prices.is_changed.sum()),
            gain=repricing.gain,
            is_only_way=repricing.at_todays_prices == Missing.NO_PLAN,
            rules_out_today=bool(prices.rules_out_today.any()),
        )
        yield Candidate(finding, math.inf, Priority.ALERT)
        yield from _about_wrong_estimate(repricing)
    elif prices.is_sold.any() and study.answer.gap == 0:
        yield Candidate(kinds.PricesStay(), priority=Priority.EXTRA_CAPACITY)


def _largest_changes(prices: PriceList, horizon: Horizon) -> tuple[kinds.PriceChange, ...]:
    """Each outlet once, in the period in which most is at stake."""
    rows = prices.largest_changes()
    _outlets, first_of_each = np.unique(prices.outlet[rows], return_index=True)
    changes = []
    for row in rows[np.sort(first_of_each)][:MAX_NAMED].tolist():
        name = horizon.in_period(horizon.base.outlet_names[prices.outlet[row]], prices.period[row])
        changes.append(kinds.PriceChange(name, float(prices.todays_price[row]), float(prices.new_price[row])))
    return tuple(changes)


def _about_wrong_estimate(repricing: Repricing) -> Iterator[Candidate]:
    """The first response under which a gain from the new prices turns into a loss."""
    if repricing.gain is None or repricing.gain.profit <= 0:
        return
    for response, earned, gain in repricing.what_ifs:
        if isinstance(earned, Earned) and gain is not None and gain.profit < 0:
            finding = kinds.PricesCouldLose(response, earned.profit, -gain.profit, gain.is_estimate)
            yield Candidate(finding, math.inf, Priority.ALERT)
            return
