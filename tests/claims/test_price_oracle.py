"""The oracle's demand lines and price points, against hand arithmetic and against SLSQP."""

import random

import numpy as np
import pytest
from firm_held_prices import keeping_prices, offers_of
from firm_plans import Plan
from firm_pricing import Breach, price
from firm_rows import Change, Product, Resource
from firm_solver import best
from firms import Firm
from scipy.optimize import minimize

# The demand is 200 − 2 × price.
LAMP = Product("Lamp", 50, 20, max_sales=100, usage={"Shop": 1}, elasticity=1, min_price=10, max_price="80%")
LINE = Firm((LAMP,), (Resource("Shop", 1000),))
POINTS = LINE.with_product("Lamp", elasticity=None).with_points("Lamp", (60, 80), (40, 140))

# The firm, and the units, the price and the profit.
BY_HAND = {
    "halfway to the end of demand": (LINE.with_product("Lamp", cost=20.123), 79.877, 60.0615, 79.877**2 / 2),
    "commission": (LINE.with_product("Lamp", commission=0.2), 75, 62.5, 75 * 30),
    "turning buyers away": (LINE.with_resource("Shop", capacity=10), 10, 90, 10 * 70),
    "orders": (LINE.with_product("Lamp", min_sales=130), 130, 35, 130 * 15),
    "whole": (LINE.with_product("Lamp", cost=20.7, whole=True), 79, 60.5, 79 * 39.8),
    "a floor on profit": (LINE.but(objective="units", minimum_profit=3199), 80 + 2**0.5, 60 - 0.5**0.5, 3199),
    "revenue": (LINE.but(objective="revenue"), 100, 50, 3000),
    "a point": (POINTS, 80, 60, 80 * 40),
    "a point that moves": (POINTS.changed(Change("Lamp", "Max sales", "set", 50)), 40, 60, 40 * 40),
}


@pytest.mark.parametrize(("firm", "units", "asked", "profit"), BY_HAND.values(), ids=BY_HAND)
def test_the_oracle_finds_the_price_worked_out_by_hand(firm, units, asked, profit):
    account = best(firm)
    (offers,) = offers_of(firm, account.plan)
    assert [account.units, offers["Lamp"].price, account.profit] == pytest.approx([units, asked, profit], abs=1e-5)


@pytest.mark.parametrize(
    ("firm", "asked", "broken"), [(LINE, 61, "Max sales"), (LINE, 9, "Price"), (POINTS, 55, "Price")]
)
def test_pricing_names_a_price_that_is_not_allowed_or_does_not_sell_the_units(firm, asked, broken):
    plan = Plan(({"Lamp": 80},), ({"Lamp": 80},), prices=({"Lamp": asked},))
    assert price(firm, plan).breaches == [Breach(broken, "Lamp")]


@pytest.mark.parametrize(
    ("firm", "change", "offer"),
    [
        (LINE, Change("Lamp", "Price", "set", 40), (60, 50)),
        (LINE, Change("Lamp", "Price", "set", 30), (54, 20)),
        (LINE, Change("Lamp", "Min sales", "set", 90), (55, 90)),
        (POINTS, Change("Lamp", "Price", "set", 25), (30, 80)),
        (POINTS, Change("Lamp", "Min sales", "set", 90), (50, 100)),
    ],
)
def test_the_oracle_keeps_a_price_as_far_as_it_can(firm, change, offer):
    lamp = keeping_prices(firm.changed(change), firm, best(firm).plan).product("Lamp")
    assert (lamp.price, lamp.max_sales) == pytest.approx(offer, abs=1e-5)


def crowded_firm(seed):
    """Four products on two resources."""
    draw = random.Random(seed)
    products = [
        Product(
            f"Item {number}",
            price=draw.uniform(20, 60),
            cost=draw.uniform(5, 18),
            usage={"Saw": draw.uniform(0.5, 3), "Paint": draw.uniform(0.5, 3)},
            max_sales=draw.uniform(10, 50),
            elasticity=draw.uniform(0.8, 3),
            min_price="-20%",
            max_price="30%",
        )
        for number in range(4)
    ]
    return Firm(tuple(products), (Resource("Saw", draw.uniform(100, 200)), Resource("Paint", draw.uniform(100, 200))))


def by_slsqp(firm):
    """The units and the profit. Its variables are the units and the prices themselves, with no curve of revenue."""
    today, cost, demand, elasticity = (
        np.array([getattr(product, key) for product in firm.products])
        for key in ("price", "cost", "max_sales", "elasticity")
    )
    usage = np.array([[product.usage[each.name] for product in firm.products] for each in firm.resources])
    capacity = np.array([each.capacity for each in firm.resources])

    def loss(values):
        share_sold, share_asked = np.split(values, 2)
        return -(share_sold * demand) @ (share_asked * today - cost) / (demand @ today)

    def room(values):
        share_sold, share_asked = np.split(values, 2)
        return np.append(1 - elasticity * (share_asked - 1) - share_sold, 1 - usage @ (share_sold * demand) / capacity)

    bounds = [(0, None)] * len(today) + [(0.8, 1.3)] * len(today)
    start = np.repeat([0.2, 1.0], len(today))
    constraints = {"type": "ineq", "fun": room}
    found = minimize(loss, start, method="SLSQP", bounds=bounds, constraints=constraints, tol=1e-14)
    return np.split(found.x, 2)[0] * demand, -found.fun * (demand @ today)


@pytest.mark.parametrize("seed", range(6))
def test_chords_and_slsqp_agree(seed):
    firm = crowded_firm(seed)
    units, profit = by_slsqp(firm)
    account = best(firm)
    assert account.profit == pytest.approx(profit, abs=1e-5)
    assert list(account.plan.sold[0].values()) == pytest.approx(units, abs=1e-4)
