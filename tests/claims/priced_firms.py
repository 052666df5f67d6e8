"""Seeded firms that choose prices: the plain and the supplied firms, with demand lines and price points added."""

import random
from dataclasses import replace

from firm_demand import Line, choices_in
from firm_rows import Change, Product, Resource, first_given
from firms import Firm
from random_firms import random_firm
from supply_firms import supply_firm

# Plain firms with more products are cut to so many, as whole numbers on curves are slow to prove.
MOST_PRODUCTS = 4
ELASTICITIES = (0, 0.5, 1, 1.5, 2, 2, 3, 3, 4, -2.5, 8)
SHARES = (("-10%", "10%"), ("-30%", "+50%"), ("-50%", "100%"), ("-50%", "100%"), ("0%", "25%"), ("-20%", "0%"))
# As multiples of Price. Today's need not lie between them.
AMOUNTS = ((0.5, 2), (0.8, 1.3), (0, 3), (1.05, 1.4), (0.6, 0.95), (1.1, 1.1))


def priced_firm(seed):
    """Every third is linear but for its curves."""
    return with_prices(_small_firm(seed), seed, share_of_points=0 if seed % 3 == 0 else 0.35)


def priced_supply_firm(seed):
    """Every other is linear but for its curves."""
    return with_prices(supply_firm(seed), seed, share_of_points=0 if seed % 2 == 0 else 0.35)


def hardly_priced_firm(seed):
    """The highest price with a buyer is 45. One product costs that or more, and the other a little less."""
    draw = random.Random(seed)
    desk = Product("Desk", 30, 45 + draw.choice([0, 0.5]), usage={"Saw": 1}, max_sales=draw.randint(20, 40))
    chair = replace(desk, name="Chair", cost=45 - draw.choice([0.5, 2]))
    firm = Firm((desk, chair), (Resource("Saw", 100),))
    for name in ("Desk", "Chair"):
        if seed % 2:
            firm = firm.with_points(name, (45, 5))
        else:
            firm = firm.with_product(name, elasticity=2, min_price="-20%", max_price="100%")
    return firm


def _small_firm(seed):
    """The step keeps whether the firm is linear and whether it has Periods."""
    firms = (random_firm(seed + 15_000 * step) for step in range(1, 100))
    return next(firm for firm in firms if len(firm.products) <= MOST_PRODUCTS)


def with_prices(firm, seed, share_of_points):
    """Most of its products and markets get a choice, wherever that leaves a valid workbook."""
    draw = random.Random(f"prices {seed}")
    for product in firm.products:
        if product.margin_only or not product.is_sold or draw.random() < 0.2:
            continue
        firm = firm.with_product(product.name, tiers=())
        if product.markets and draw.random() < 0.5:
            firm = _if_valid(_with_inherited_line(firm, product, draw), firm)
            continue
        for name in [outlet.name for outlet in product.outlets] or [product.name]:
            add = _with_points if draw.random() < share_of_points else _with_line
            firm = _if_valid(add(firm, name, draw), firm)
            firm = _if_valid(_with_more_orders(firm, name, draw), firm)
    return _with_seasonal_elasticity(firm, draw)


def _price_of(firm, name):
    return first_given(firm.row(name).price, firm.product(name.partition(" / ")[0]).price)


def _with_line(firm, name, draw):
    lowest, highest = draw.choice(SHARES)
    if draw.random() < 0.35:
        lowest, highest = (round(times * _price_of(firm, name), 2) for times in draw.choice(AMOUNTS))
    return firm.with_row(name, elasticity=draw.choice(ELASTICITIES), min_price=lowest, max_price=highest)


def _with_inherited_line(firm, product, draw):
    """The line is typed on Products, and each market may have a cell of its own."""
    lowest, highest = draw.choice(SHARES)
    firm = firm.with_product(product.name, elasticity=draw.choice(ELASTICITIES), min_price=lowest, max_price=highest)
    own_cells = [{}, {}, {"elasticity": 3}, {"max_price": "30%"}, {"min_price": "0%", "max_price": "0%"}]
    for outlet in product.outlets:
        firm = firm.with_row(outlet.name, **draw.choice(own_cells))
    return firm


def _with_points(firm, name, draw):
    demand = firm.row(name).max_sales or 30
    offers = [
        (round(times * _price_of(firm, name), 2), round(demand * times ** -draw.uniform(0.5, 4)))
        for times in draw.sample([0.8, 0.9, 1.1, 1.25, 1.5], draw.randint(1, 3))
    ]
    return firm.with_points(name, *offers)


def _with_more_orders(firm, name, draw):
    """Now and then they exceed Max sales, so that only a lower price meets them."""
    demand = firm.row(name).max_sales
    if not demand or draw.random() > 0.1 or name not in choices_in(firm):
        return firm
    return firm.with_row(name, min_sales=demand + 1)


def _with_seasonal_elasticity(firm, draw):
    names = [product.name for product in firm.products if product.elasticity]
    if not (firm.periods and names) or draw.random() < 0.5:
        return firm
    last = list(firm.periods)[-1]
    changes = (*firm.periods[last], Change(draw.choice(names), "Elasticity", "multiply", 1.5))
    return _if_valid(firm.but(periods=firm.periods | {last: changes}), firm)


def _if_valid(firm, otherwise):
    return firm if is_valid(firm) else otherwise


def is_valid(firm):
    return all(_is_valid_period(period) for period in [firm, *firm.each_period()])


def _is_valid_period(period):
    choices = choices_in(period)
    lines = {name: choice for name, choice in choices.items() if isinstance(choice, Line)}
    if any(line.lowest > line.highest or _is_under_a_ceiling(period, name) for name, line in lines.items()):
        return False
    return all(_can_meet_orders(product, choices) for product in period.products)


def _can_meet_orders(product, choices):
    rows = {product.name: product} | {outlet.name: outlet.market for outlet in product.outlets}
    most = {name: choices[name].most if name in choices else row.max_sales for name, row in rows.items()}
    orders = {name: row.min_sales or 0 for name, row in rows.items()}
    in_markets = sum(orders.values()) - orders[product.name]
    orders[product.name] = max(orders[product.name], in_markets)
    if product.markets and sum(first_given(most[each.name], 1e9) for each in product.outlets) < product.min_sales:
        return False
    return all(most[name] is None or orders[name] <= most[name] for name in rows)


def _is_under_a_ceiling(period, name):
    """A rule on its revenue or contribution is other than a plain floor."""
    names = {name, name.partition(" / ")[0]}
    return any(
        rule.measure in ("revenue", "contribution") and (rule.direction != "at least" or rule.of)
        for rule in period.rules
        if names & set(period.weights(rule))
    )
