"""Random rows of Periods and Scenarios, in every form that Applies to and Field can take."""

from firm_rows import Change
from firm_sheets import SET_UP


def _markets(firm):
    """Each market under its own name and with its product's, and its product."""
    pairs = [(product, market) for product in firm.products for market in product.markets]
    return [(label, product) for product, market in pairs for label in (market.name, product.name_of(market))]


def _routes(firm):
    pairs = [(product, route) for product in firm.products for route in product.routes]
    return [label for product, route in pairs for label in (route.name, product.name_of(route))]


def _wholes(firm, has_field):
    """Each product that has the Field, its group, and All."""
    products = [product for product in firm.products if has_field(product) and not product.margin_only]
    labels = [label for product in products for label in (product.name, product.group) if label]
    return labels + ["All"] * (bool(products) and firm.has_revenue)


def changes_of_money(firm, draw):
    """One change for each Field that holds a price or a cost."""
    markets = [label for label, _ in _markets(firm)]
    subjects = {
        "Price": _wholes(firm, lambda product: product.is_sold) + markets,
        "Variable cost": _wholes(firm, lambda product: product.cost is not None) + _routes(firm),
        "Buy-in price": _wholes(firm, lambda product: product.is_bought),
        "Cost to serve": _wholes(firm, lambda product: product.markets) + markets,
        "Route fixed cost": [
            each.name_of(route) for each in firm.products for route in each.routes if route.fixed_cost
        ],
        "Usage cost": [resource.name for resource in firm.resources if resource.usage_cost],
    }
    moves = [("multiply", 0.8), ("multiply", 1.25), ("add", 2)]
    changes = [
        Change(draw.choice(labels), column, *draw.choice(moves)) for column, labels in subjects.items() if labels
    ]
    priced = [each.name for each in firm.products if any(market.price is None for market in each.markets)] + markets
    if priced:
        changes.append(Change(draw.choice(priced), "Price", "set", draw.choice([25, 40])))
    return changes


def changes_of_limits(firm, draw):
    """One change for each Field that holds a limit, or an amount that a unit takes."""
    saw = firm.resources[0].name
    sawn = _wholes(firm, lambda product: any(way.usage.get(saw) for way in product.ways))
    subjects = {
        "Capacity": [saw],
        "Max sales": _wholes(firm, lambda product: product.is_sold) + [label for label, _ in _markets(firm)],
        "Max buy-in": _wholes(firm, lambda product: product.max_buy_in),
        "Max units": _wholes(firm, lambda product: product.routes) + _routes(firm),
        saw: sawn + _routes(firm),
        saw + SET_UP: [each.name for each in firm.products if any(row.set_ups for row in (each, *each.routes))],
    }
    changes = [
        Change(draw.choice(labels), column, "multiply", draw.choice([0.5, 0.6, 1.5, 2]))
        for column, labels in subjects.items()
        if labels
    ]
    if sawn:
        changes.append(Change(draw.choice(sawn), saw, "add", 1))
    lines = [(product, line) for product in firm.products for line in product.components]
    if lines:
        product, line = draw.choice(lines)
        owner = f"{product.name} / {line.route}" if line.route else product.name
        subject = draw.choice([(owner, line.name), (f"{product.name} / {line.name}", "Amount")])
        changes.append(Change(*subject, "multiply", 2))
    return changes


def _has_orders_within_demand(product):
    rows = [product, *product.markets]
    if any(row.max_sales is not None and (row.min_sales or 0) > row.max_sales for row in rows):
        return False
    return product.max_sales is None or sum(market.min_sales or 0 for market in product.markets) <= product.max_sales


def some_valid(firm, changes, draw, count):
    """So many of those that change something and leave a valid workbook."""
    valid = [
        change
        for change in changes
        if (changed := firm.changed(change)) != firm and all(map(_has_orders_within_demand, changed.products))
    ]
    return tuple(draw.sample(valid, min(count, len(valid))))
