"""The same firm in another currency and at another size. Its best plan follows from that of the original."""

from dataclasses import replace

# The cells of any row, by what they hold.
MONEY_FOR_A_UNIT = {"price", "cost", "margin", "holding_cost", "buy_in_price", "cost_to_serve", "usage_cost"}
MONEY_FOR_A_UNIT |= {"min_price", "max_price", "beside_price"}
VOLUMES = {"min_sales", "max_sales", "current_sales", "min_lot", "opening_stock", "closing_stock", "max_stock", "start"}
VOLUMES |= {"max_buy_in", "multiple", "max_units", "capacity", "extra_capacity", "extra_block", "beside_max_sales"}
SUMS = {"fixed_cost", "listing_cost", "launch_cost", "drop_cost"}
SUMS |= {"fixed_costs", "non_cash_costs", "target_profit", "minimum_profit"}
ROWS = {"products", "tiers", "routes", "markets", "points", "resources", "rules"}
# Of the Fields that the seeded firms set or add to, these hold money for a unit.
PRICES_AND_COSTS = {"Price", "Variable cost", "Buy-in price", "Cost to serve", "Usage cost"}


def scaled(firm, money, volume):
    """Every price is `money` times as high, and every quantity `volume` times as large. Whole units do not scale."""
    periods = {
        name: tuple(_scaled_change(change, money, volume) for change in changes)
        for name, changes in firm.periods.items()
    }
    return replace(_scaled_row(firm, money, volume), periods=periods)


def _scaled_row(row, money, volume):
    cells = {}
    for key in row.__dataclass_fields__:
        cell = getattr(row, key)
        if key in ROWS:
            cells[key] = tuple(_scaled_row(each, money, volume) for each in cell)
        elif key == "set_ups":
            cells[key] = {name: amount * volume for name, amount in cell.items()}
        elif isinstance(cell, int | float) and (factor := _factor(row, key, money, volume)):
            cells[key] = _rounded(cell * factor)
    return replace(row, **cells)


def _factor(row, key, money, volume):
    """None for a cell that stays as it is."""
    if key == "extra_cost":
        return money * volume if row.extra_block else money
    if key == "value" and not row.of:
        return {"units": volume, "revenue": money * volume, "contribution": money * volume}.get(row.measure)
    factors = [(MONEY_FOR_A_UNIT, money), (VOLUMES, volume), (SUMS, money * volume)]
    return next((factor for keys, factor in factors if key in keys), None)


def _scaled_change(change, money, volume):
    if change.how == "multiply":
        return change
    factor = {"Route fixed cost": money * volume} | dict.fromkeys(PRICES_AND_COSTS, money)
    return replace(change, value=_rounded(change.value * factor.get(change.column, 1)))


def _rounded(number):
    """As a user would type it."""
    return float(f"{number:.12g}")
