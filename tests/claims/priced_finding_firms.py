"""Seeded firms that draw out findings while they choose prices: those of the other findings, with prices added."""

import finding_firms
import supply_finding_firms
from priced_firms import is_valid, with_prices

# Those whose checks hold for any firm. The checks of trials need a profit that rises with the draw.
FAMILIES = (
    finding_firms.any_firm,
    finding_firms.linear_firm,
    finding_firms.twin_resources,
    finding_firms.just_enough,
    finding_firms.ample_capacity,
    finding_firms.two_bottlenecks,
    finding_firms.lot_out_of_reach,
    finding_firms.required_amount,
    finding_firms.orders_at_a_loss,
    finding_firms.old_stock,
    finding_firms.stock_to_build,
    finding_firms.changing_range,
    finding_firms.with_scenarios,
    supply_finding_firms.outsourcing,
    supply_finding_firms.creamery,
    supply_finding_firms.awkward_batches,
)


def any_priced_firm(seed):
    """The families take turns."""
    turn, place = divmod(seed, len(FAMILIES))
    firm = FAMILIES[place](turn)
    if firm is None:
        return None
    firm = with_prices(firm, seed, share_of_points=(0, 0.35)[(turn + place) % 2])
    return firm if all(is_valid(firm.in_scenario(name)) for name in firm.scenarios) else None
