"""A made-up price list, in which every product has a demand line and capacity is short of today's demand."""

from dataclasses import dataclass

import numpy as np
from catalogue import GROUPS, SEED, Rows, rows_of, usage_list

RESOURCES_EACH = 5
# Each pair is the range that a figure is drawn from.
ELASTICITY = (1.5, 4.0)
LARGEST_CUT = (0.02, 0.20)  # as a share of Price
LARGEST_RISE = (0.05, 0.30)
COST_DRIFT = (-0.25, 0.15)  # as a share of Price, from the cost at which Price would be the best with room to spare
HOURS_PER_PRICE = (0.005, 0.05)  # a dearer product takes longer, so that the cheap ones are not crowded out
CAPACITY_SHARE = (0.8, 0.92)  # of what today's demand would need
CURRENT_SHARE = 0.75  # of Max sales


@dataclass(frozen=True)
class PriceList:
    """The size of a price list."""

    products: int
    resources: int


def sheets_of(price_list: PriceList) -> dict[str, Rows]:
    """The rows of each sheet. One size always gives the same figures."""
    random = np.random.default_rng(SEED)
    products = _product_columns(price_list.products, random)
    names = products["Product"]
    resources = [f"Line {resource}" for resource in range(price_list.resources)]

    # One row per product: the resources that it takes, and how much of each.
    taken = np.array([random.choice(len(resources), RESOURCES_EACH, replace=False) for _name in names])
    price = np.array(products["Price"])[:, np.newaxis]
    hours = (price * random.uniform(*HOURS_PER_PRICE, taken.shape)).round(3)
    at_todays_demand = hours * np.array(products["Max sales"])[:, np.newaxis]
    needed = np.bincount(taken.ravel(), at_todays_demand.ravel(), len(resources))
    capacity = (needed * random.uniform(*CAPACITY_SHARE, len(resources))).round()
    return {
        "Products": rows_of(products),
        "Resources": rows_of({"Resource": resources, "Capacity": capacity.tolist()}),
        "Usage": usage_list(names, resources, taken, hours),
    }


def _product_columns(count: int, random: np.random.Generator) -> dict[str, list]:
    price = random.lognormal(3, 0.8, count).round(2)
    demand = random.integers(20, 2001, count)
    elasticity = random.uniform(*ELASTICITY, count).round(2)
    # With room to spare, a price is the best one where the margin is 1 ÷ Elasticity of it.
    cost_share = 1 - 1 / elasticity + random.uniform(*COST_DRIFT, count)
    return {
        "Product": [f"Item {product}" for product in range(count)],
        "Group": [f"Range {product % GROUPS}" for product in range(count)],
        "Price": price.tolist(),
        "Variable cost": (price * cost_share).round(2).tolist(),
        "Max sales": demand.tolist(),
        "Current sales": (demand * CURRENT_SHARE).round().tolist(),
        "Elasticity": elasticity.tolist(),
        "Min price": (price * (1 - random.uniform(*LARGEST_CUT, count))).round(2).tolist(),
        "Max price": (price * (1 + random.uniform(*LARGEST_RISE, count))).round(2).tolist(),
    }
