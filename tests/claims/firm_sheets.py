"""Writes a firm as the sheets of its workbook."""

from sheet_rows import rows_of

SET_UP = " set-up"
LINE_COLUMNS = {"Elasticity": "elasticity", "Min price": "min_price", "Max price": "max_price"}
PRODUCT_COLUMNS = {
    "Product": "name",
    "Group": "group",
    "Price": "price",
    "Variable cost": "cost",
    "Margin": "margin",
    "Cost % of price": "commission",
    "Min sales": "min_sales",
    "Max sales": "max_sales",
    "Current sales": "current_sales",
    "Whole units": "whole",
    "Product fixed cost": "fixed_cost",
    "Listing cost": "listing_cost",
    "Min lot": "min_lot",
    "Launch cost": "launch_cost",
    "Drop cost": "drop_cost",
    "Opening stock": "opening_stock",
    "Closing stock": "closing_stock",
    "Max stock": "max_stock",
    "Holding cost": "holding_cost",
    "Buy-in price": "buy_in_price",
    "Max buy-in": "max_buy_in",
    "Made in multiples of": "multiple",
    **LINE_COLUMNS,
}
ROUTE_COLUMNS = {"Route": "name", "Variable cost": "cost", "Max units": "max_units", "Route fixed cost": "fixed_cost"}
COMPONENT_COLUMNS = {"Component": "name", "Amount": "amount", "Route": "route"}
MARKET_COLUMNS = {
    "Market": "name",
    "Price": "price",
    "Cost % of price": "commission",
    "Cost to serve": "cost_to_serve",
    "Min sales": "min_sales",
    "Max sales": "max_sales",
    "Current sales": "current_sales",
    **LINE_COLUMNS,
}
RESOURCE_COLUMNS = {
    "Resource": "name",
    "Capacity": "capacity",
    "Multiplier": "multiplier",
    "Direction": "direction",
    "Extra cost": "extra_cost",
    "Extra capacity": "extra_capacity",
    "Extra block": "extra_block",
    "Usage cost": "usage_cost",
}
RULE_COLUMNS = {
    "Rule": "name",
    "Applies to": "applies_to",
    "Measure": "measure",
    "Direction": "direction",
    "Value": "value",
    "Of": "of",
}
TIER_COLUMNS = {"From": "start", "Price": "price", "Variable cost": "cost"}
CHANGE_COLUMNS = {"Applies to": "applies_to", "Field": "column", "How": "how"}
SETTINGS = {
    "Fixed costs": "fixed_costs",
    "Non-cash costs": "non_cash_costs",
    "Tax rate": "tax_rate",
    "Target profit": "target_profit",
    "Objective": "objective",
    "Minimum profit": "minimum_profit",
    "Unsold units": "unsold_units",
}


def sheets_of(firm):
    """The workbook, as support.answer takes it."""
    entries = {
        "Products": [_cells(product, PRODUCT_COLUMNS) | _resource_cells(product) for product in firm.products],
        "Resources": [_cells(resource, RESOURCE_COLUMNS) for resource in firm.resources],
        "Rules": [_cells(rule, RULE_COLUMNS) for rule in firm.rules],
        "Tiers": _rows_under_products(firm, "tiers", TIER_COLUMNS),
        "Routes": [
            {"Product": product.name} | _cells(route, ROUTE_COLUMNS) | _resource_cells(route)
            for product in firm.products
            for route in product.routes
        ],
        "Components": _rows_under_products(firm, "components", COMPONENT_COLUMNS),
        "Markets": _rows_under_products(firm, "markets", MARKET_COLUMNS),
        "Price points": [row for product in firm.products for row in _rows_of_points(product)],
        "Settings": [{"Setting": name, "Value": value} for name, value in _cells(firm, SETTINGS).items()],
        "Mixes": [
            {"Mix": mix, "Product": name, "Units": units}
            for mix, bundle in firm.mixes.items()
            for name, units in bundle.items()
        ],
        "Periods": _rows_of_changes(firm.periods),
        "Scenarios": _rows_of_changes(firm.scenarios),
        "Uncertainty": [
            _cells(change, CHANGE_COLUMNS) | {"Low": low, "Likely": change.value, "High": high}
            for change, low, high in firm.uncertainty
        ],
    }
    return {sheet: rows_of(rows) for sheet, rows in entries.items() if rows}


def _rows_under_products(firm, key, columns):
    return [
        {"Product": product.name} | _cells(row, columns) for product in firm.products for row in getattr(product, key)
    ]


def _rows_of_points(product):
    owners = [({}, product), *(({"Market": market.name}, market) for market in product.markets)]
    return [
        {"Product": product.name} | market | {"Price": point.price, "Max sales": point.max_sales}
        for market, row in owners
        for point in row.points
    ]


def _resource_cells(row):
    return row.usage | {name + SET_UP: amount for name, amount in row.set_ups.items()}


def _cells(record, columns):
    """The cells that a user would type: those that differ from a blank."""
    cells = {}
    for heading, key in columns.items():
        value = getattr(record, key)
        if value != record.__dataclass_fields__[key].default:
            cells[heading] = "yes" if value is True else value
    return cells


def _rows_of_changes(columns):
    """One row for each change, with its value under the name of its period or scenario."""
    blanks = dict.fromkeys(columns)
    return [
        _cells(change, CHANGE_COLUMNS) | blanks | {name: change.value}
        for name, changes in columns.items()
        for change in changes
    ]
