"""What every finding needs: the result, and amounts in the user's own words."""

import numpy as np

from mixsheet.i18n import _, money, number
from mixsheet.results.result import Result

ALWAYS = np.inf
FIRST = 1e300  # the stake of the main bottleneck: next after what must always be said
Finding = tuple[float, str]  # the money at stake, and the sentence


class Finder:
    def __init__(self, result: Result) -> None:
        self.result, self.horizon = result, result.answer.horizon
        self.settings, self.products = self.horizon.base.settings, self.horizon.base.products
        # What one unit of the objective is worth in money, so that all stakes compare.
        totals, objective = result.totals, self.settings.objective
        self.rate = abs(totals.contribution / (totals[objective] or 1)) if totals and objective != "profit" else 1.0

    def money(self, value: float) -> str:
        return money(value, self.settings.currency)

    def gain(self, value: float) -> str:
        """An amount of the objective."""
        objective, sensitivity = self.settings.objective, self.result.answer.sensitivity
        if objective == "units":
            text = _("{} in units sold", number(value))
        else:
            text = (
                _("{} in profit", self.money(value)) if objective == "profit" else _("{} in revenue", self.money(value))
            )
        return _("about {}", text) if sensitivity and sensitivity.estimated else text
