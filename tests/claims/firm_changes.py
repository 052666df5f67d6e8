"""What one row of Scenarios, Periods or Uncertainty does to a firm."""

from dataclasses import replace

from firm_rows import first_given
from firm_sheets import MARKET_COLUMNS, PRODUCT_COLUMNS, RESOURCE_COLUMNS, ROUTE_COLUMNS, SET_UP


def after_change(firm, change):
    if change.column in RESOURCE_COLUMNS:
        return firm.but(resources=tuple(_changed_resource(resource, change) for resource in firm.resources))
    if change.column == "Value":
        rule = next(rule for rule in firm.rules if rule.name == change.applies_to)
        return firm.with_rule(rule.name, value=change.applied_to(rule.value))
    return firm.but(products=tuple(_changed_product(firm, product, change) for product in firm.products))


def _changed_field(record, key, change, inherited=None):
    return replace(record, **{key: change.applied_to(first_given(getattr(record, key), inherited))})


def _changed_resource(resource, change):
    if change.applies_to not in ("All", resource.name):
        return resource
    return _changed_field(resource, RESOURCE_COLUMNS[change.column], change)


def _changed_product(firm, product, change):
    if change.column == "Amount":
        owner, _, component = change.applies_to.partition(" / ")
        return _changed_product(firm, product, replace(change, applies_to=owner, column=component))
    if change.applies_to == product.name:
        return _changed_whole(firm, product, change)
    if change.applies_to in ("All", product.group):
        return _changed_whole(firm, product, change) if _has_field(firm, product, change.column) else product
    markets = [market for market in product.markets if change.applies_to in (market.name, product.name_of(market))]
    routes = [route for route in product.routes if change.applies_to in (route.name, product.name_of(route))]
    if _is_component(firm, change.column):
        return _changed_amounts(product, change, [route.name for route in routes])
    return _changed_routes(_changed_markets(product, change, markets), change, routes)


def _is_component(firm, column):
    return any(product.name == column for product in firm.products)


def _is_of_a_resource(firm, column):
    return any(resource.name == column.removesuffix(SET_UP) for resource in firm.resources)


def _has_field(firm, product, column):
    """All and a group skip the rows that do not."""
    if column in MARKET_COLUMNS:
        return product.is_sold
    if column == "Variable cost" or _is_of_a_resource(firm, column):
        return product.is_made
    if column in ("Buy-in price", "Max buy-in"):
        return product.is_bought
    return True


def _changed_whole(firm, product, change):
    """The change applies to the product itself."""
    if _is_component(firm, change.column):
        return _changed_amounts(product, change, [None, *(route.name for route in product.routes)])
    if _is_of_a_resource(firm, change.column):
        return _changed_usage_everywhere(product, change)
    if change.column not in PRODUCT_COLUMNS and change.column in MARKET_COLUMNS:
        return _changed_markets(product, change, product.markets)
    if change.column not in PRODUCT_COLUMNS:
        return _changed_routes(product, change, product.routes)
    key = PRODUCT_COLUMNS[change.column]
    if change.how != "set":
        product = _with_typed_values_changed(product, key, change)
    blank_cost = 0 if key == "cost" and product.is_made and not product.margin_only else None
    return _changed_field(product, key, change, blank_cost)


def _with_typed_values_changed(product, key, change):
    """Blanks on its tiers, markets and routes stay blank."""
    if key in ("price", "cost"):
        product = replace(product, tiers=tuple(_changed_field(tier, key, change) for tier in product.tiers))
    if change.column in MARKET_COLUMNS:
        product = replace(product, markets=tuple(_changed_field(market, key, change) for market in product.markets))
    if change.column in ROUTE_COLUMNS:
        product = replace(product, routes=tuple(_changed_field(route, key, change) for route in product.routes))
    return product


def _changed_markets(product, change, chosen):
    """From the value in force."""
    on_products = {"Price": product.price, "Cost % of price": product.commission, "Elasticity": product.elasticity}
    inherited = (on_products | {"Min sales": 0}).get(change.column)
    markets = [
        _changed_field(market, MARKET_COLUMNS[change.column], change, inherited) if market in chosen else market
        for market in product.markets
    ]
    return replace(product, markets=tuple(markets))


def _changed_routes(product, change, chosen):
    """From the value in force."""

    def changed(route):
        if change.column not in ROUTE_COLUMNS:
            return _changed_usage(route, change)
        inherited = (product.cost or 0) if change.column == "Variable cost" else None
        return _changed_field(route, ROUTE_COLUMNS[change.column], change, inherited)

    return replace(product, routes=tuple(changed(route) if route in chosen else route for route in product.routes))


def _usage_key(column):
    return "set_ups" if column.endswith(SET_UP) else "usage"


def _changed_usage(row, change):
    key = _usage_key(change.column)
    amounts = getattr(row, key)
    resource = change.column.removesuffix(SET_UP)
    return replace(row, **{key: amounts | {resource: change.applied_to(amounts.get(resource, 0))}})


def _changed_usage_everywhere(product, change):
    resource = change.column.removesuffix(SET_UP)
    users = [route for route in product.routes if getattr(route, _usage_key(change.column)).get(resource)]
    if change.how == "set" or not users:
        return _changed_usage(product, change)
    product = _changed_routes(product, change, users)
    return _changed_usage(product, change) if change.how == "multiply" else product


def _changed_amounts(product, change, routes):
    """The lines of the component that is the Field, on these routes. None stands for a line without a route."""
    lines = [
        _changed_field(line, "amount", change) if line.name == change.column and line.route in routes else line
        for line in product.components
    ]
    return replace(product, components=tuple(lines))
