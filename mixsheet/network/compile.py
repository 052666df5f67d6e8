"""From the problem of each period to one network."""

from mixsheet.network.builder import Builder
from mixsheet.network.families import (
    batches,
    capacity,
    listing,
    markets,
    product_range,
    production,
    profit_floor,
    rules,
    runs,
    sales,
    stock,
    tiers,
)
from mixsheet.network.network import Network
from mixsheet.problem import Horizon

# A family may use the activities of those before it.
FAMILIES = (
    sales.add_sales,
    markets.add_markets,
    production.add_production,
    production.add_routes,
    production.add_buying,
    batches.add_batches,
    stock.add_stock,
    tiers.add_tiers,
    product_range.add_range,
    listing.add_listing,
    capacity.add_capacities,
    runs.add_runs,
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
