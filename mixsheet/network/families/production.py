"""Making: how a product comes to be."""

import numpy as np

from mixsheet.network.activities import Activity
from mixsheet.network.builder import Builder


def add_production(builder: Builder) -> None:
    """made ≥ 0. Each product has one way to be made, and its variable cost is paid then."""
    products = builder.problem.products
    builder.add_activities(
        Activity.MAKE,
        owner=np.arange(len(products)),
        whole=products.whole,
        stock_cost=products.making_cost,
    )
