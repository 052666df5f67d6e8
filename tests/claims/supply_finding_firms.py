"""Seeded firms that draw out the findings about buying, routes, further processing and markets."""

import random

from firm_rows import Change, Component, Market, Product, Resource, Route
from firms import Firm
from random_firms import MONTHS


def outsourcing(seed):
    """What is made today can be bought, which spares its fixed cost. In every other firm that pays only later."""
    draw = random.Random(seed)
    products = tuple(
        Product(
            name,
            price=40,
            cost=draw.randint(10, 15),
            usage={"Saw": 1},
            max_sales=20,
            current_sales=10,
            fixed_cost=draw.choice([120, 200]),
            drop_cost=draw.choice([10, 30]),
            buy_in_price=draw.randint(14, 19),
        )
        for name in ("Desk", "Chair")
    )
    firm = Firm(products, (Resource("Saw", 50),))
    if seed % 2:
        return firm
    return firm.but(periods={MONTHS[0]: (Change("All", "Buy-in price", "multiply", 2),), MONTHS[1]: ()})


def creamery(seed):
    """Milk is short, the better churn is small, and a contract is priced below cost. Every other firm is linear."""
    draw = random.Random(seed)
    parts = (Component("Milk", 4), Component("Cream", -1), Component("Skim", -3))
    churns = (Route("Old churn", cost=draw.randint(5, 6)), Route("New churn", cost=2, max_units=draw.randint(10, 14)))
    markets = (Market("Shop", max_sales=300), Market("Contract", cost_to_serve=draw.randint(3, 5), min_sales=5))
    products = (
        Product("Milk", buy_in_price=1, max_buy_in=draw.randint(240, 300)),
        Product("Separating", usage={"Dairy": 1}, components=parts),
        Product("Cream", price=draw.randint(4, 6), max_sales=40),
        Product("Skim", price=2, markets=markets),
        Product("Butter", 25, routes=churns, max_sales=30, components=(Component("Cream", 1),), whole=seed % 2 == 1),
    )
    return Firm(products, (Resource("Dairy", 200),), fixed_costs=100)


def awkward_batches(seed):
    """Frames come in batches that the demand for desks does not use up."""
    draw = random.Random(seed)
    demand = 10 * draw.randint(1, 3) + draw.randint(6, 9)
    desk = Product(
        "Desk", draw.randint(80, 100), 20, usage={"Saw": 1}, max_sales=demand, components=(Component("Frame", 1),)
    )
    frame = Product("Frame", cost=draw.randint(3, 8), multiple=10)
    return Firm((desk, frame), (Resource("Saw", 100),))
