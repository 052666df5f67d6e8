"""From the problem of each period to one network."""

from mixsheet.network.builder import Builder
from mixsheet.network.families import (
    capacity,
    listing,
    product_range,
    production,
    profit_floor,
    rules,
    sales,
    stock,
    tiers,
)
from mixsheet.network.network import Network
from mixsheet.problem import Horizon

# A family may use the activities of those before it.
FAMILIES = (
    sales.add_sales,
    production.add_production,
    stock.add_stock,
    tiers.add_tiers,
    product_range.add_range,
    listing.add_listing,
    capacity.add_capacities,
    rules.add_rules,
)


def compile_network(horizon: Horizon) -> Network:
    """The model of these periods."""
    builder = Builder(horizon)
    for period in range(len(horizon.periods)):
        builder.period = period
        for add_family in FAMILIES:
            add_family(builder)
    profit_floor.add_profit_floor(builder)
    return builder.finish()
