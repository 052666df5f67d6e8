"""What mixsheet says of the seeded firms, each solved once.

MIXSHEET_SEEDS=500 runs every test here on that many firms, and MIXSHEET_SEEDS=120-121 on seed 120 alone.
"""

import functools
import os
from dataclasses import dataclass

import support
from firm_plans import Plan
from firms import Firm
from random_firms import random_firm

USUAL_SEEDS = 60
# A test that must solve firms of its own takes only those with this many products or fewer.
FEW_PRODUCTS = 4


def seeds(usual=USUAL_SEEDS):
    first, _, end = os.environ.get("MIXSHEET_SEEDS", str(usual)).rpartition("-")
    return range(int(first or 0), int(end))


def small_firms(usual):
    """Each seed and its firm, leaving out those that are slow to solve."""
    firms = {seed: random_firm(seed) for seed in seeds(usual)}
    return [(seed, firm) for seed, firm in firms.items() if len(firm.products) <= FEW_PRODUCTS]


@dataclass(frozen=True)
class Report:
    """A firm and the JSON of its result."""

    seed: int
    firm: Firm
    answer: dict

    @property
    def has_plan(self):
        return self.answer["status"] == "optimal"

    @property
    def plan(self):
        return plan_in(self.answer)

    def product(self, name):
        return support.named(self.answer["products"])[name]

    def resource(self, name):
        return support.named(self.answer["resources"])[name]


def plan_in(answer):
    periods = answer.get("periods") or [answer]
    made = tuple({product["name"]: product["made"] for product in period["products"]} for period in periods)
    return Plan(made, tuple(support.quantities(period) for period in periods))


@functools.cache
def report_of(seed):
    firm = random_firm(seed)
    return Report(seed, firm, support.answer(firm.sheets()))


def reports_with_a_plan(usual=USUAL_SEEDS):
    return [report for report in map(report_of, seeds(usual)) if report.has_plan]
