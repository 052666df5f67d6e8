"""What the user typed, checked, as columns of numbers. NaN is a blank that has no default."""

from mixsheet.problem.horizon import Horizon
from mixsheet.problem.places import Places
from mixsheet.problem.price_points import PricePoints
from mixsheet.problem.problem import Problem, Source
from mixsheet.problem.rules import Members, Rule, Weights
from mixsheet.problem.supply_tables import Components, Markets, Routes
from mixsheet.problem.tables import Mix, Products, Resources, Settings, Usage
from mixsheet.problem.tiers import Steps, Tier
from mixsheet.problem.variants import Change, Edit, Target, UncertainInput, Variant

__all__ = [
    "Change",
    "Components",
    "Edit",
    "Horizon",
    "Markets",
    "Members",
    "Mix",
    "Places",
    "PricePoints",
    "Problem",
    "Products",
    "Resources",
    "Routes",
    "Rule",
    "Settings",
    "Source",
    "Steps",
    "Target",
    "Tier",
    "UncertainInput",
    "Usage",
    "Variant",
    "Weights",
]
