"""The café, against a model of it that is written out here and solved with SciPy."""

from typing import NamedTuple

import numpy as np
import pytest
from pytest import approx
from small_model import Model
from support import SAMPLES, named, quantities

import mixsheet

CARD_FEE = 0.02
FIXED_COSTS = 33_000
CENT = 0.01
ROUNDING = 1e-9
NEARBY = (-100, -30, -10, -3, -1, 0, 1, 3, 10, 30, 100)  # units from a plan
DRINKS = ("Espresso", "Cappuccino", "Iced latte", "Filter coffee")
BRUNCH_OFFERS = {12.90: 1020, 13.90: 900, 14.90: 790, 15.90: 620}


class Item(NamedTuple):
    price: float
    cost: float
    demand: int
    current: int
    minutes: tuple  # of the baristas, the oven and a seat
    elasticity: float = 0
    limits: tuple = ()  # of the price

    def margin_at(self, price):
        return (1 - CARD_FEE) * price - self.cost

    def menu(self):
        """The highest price that sells each number of units, from 0 up to the most that any allowed price sells."""
        if not self.limits:
            return np.full(self.demand + 1, self.price)
        lowest, highest = self.limits
        most = int(self.demand * (1 - self.elasticity * (lowest / self.price - 1)) + ROUNDING)
        on_line = self.price * (1 + (1 - np.arange(most + 1) / self.demand) / self.elasticity)
        return np.minimum(on_line, highest)

    def contributions(self):
        """What each of those numbers of units earns."""
        menu = self.menu()
        return np.arange(len(menu)) * self.margin_at(menu)


ITEMS = {
    "Espresso": Item(3.00, 0.55, 1800, 1600, (1.5, 0, 4), 1.1, (2.55, 3.60)),
    "Cappuccino": Item(4.20, 0.95, 3600, 3100, (3, 0, 10), 1.2, (3.57, 5.04)),
    "Iced latte": Item(4.90, 1.30, 1400, 1100, (4, 0, 8), 1.5, (4.165, 5.88)),
    "Filter coffee": Item(2.50, 0.40, 1500, 1500, (0.5, 0, 10)),
    "Croissant": Item(3.20, 1.05, 2000, 1800, (0.5, 0.6, 5), 0.6, (2.90, 3.60)),
    "Slice of cake": Item(5.20, 1.30, 600, 600, (0.5, 0.8, 10), 2.2, (4.42, 6.24)),
    "Toasted sandwich": Item(7.50, 2.60, 1200, 950, (1, 3, 15), 1.6, (6.375, 9.00)),
}
BRUNCH = Item(13.90, 4.80, 900, 750, (2, 4, 40))


class Plan(NamedTuple):
    profit: float
    sold: dict
    prices: dict


def add_brunch(model):
    """The plates sold at each price, of which only one is asked."""
    plates = {price: model.amount(demand, whole=True) for price, demand in BRUNCH_OFFERS.items()}
    model.at_most(sum(model.any_of(plates[price], demand) for price, demand in BRUNCH_OFFERS.items()), 1)
    return plates


def best_plan(cost_of_drinks=1, barista_hours=345):
    """The most profitable plan in whole units.

    Each further unit adds less, so no contribution lies above the straight line through two neighbouring ones. Such
    lines are added around each plan found, until the model expects of its plan just what that plan earns.
    """
    items = ITEMS | {name: ITEMS[name]._replace(cost=ITEMS[name].cost * cost_of_drinks) for name in DRINKS}
    model = Model()
    plates = add_brunch(model)
    all_plates = sum(plates.values())
    brunch_earns = sum(BRUNCH.margin_at(price) * plates[price] for price in plates)
    earns = {name: item.contributions() for name, item in items.items()}
    units = {name: model.amount(len(earns[name]) - 1, whole=True) for name in items}
    expected = {name: model.amount() for name in items}
    for resource, hours in enumerate((barista_hours, 125, 2600)):
        minutes = sum(item.minutes[resource] * units[name] for name, item in items.items())
        model.at_most(minutes + BRUNCH.minutes[resource] * all_plates, 60 * hours)

    sold = {name: item.current for name, item in items.items()}
    while True:
        for name, earned in earns.items():
            for at in np.unique(np.clip(np.add(sold[name], NEARBY), 0, len(earned) - 2)):
                slope = earned[at + 1] - earned[at]
                model.at_most(expected[name] - slope * units[name], earned[at] - slope * at)
        ceiling = model.largest(brunch_earns + sum(expected.values()))
        sold = {name: round(model.value(units[name])) for name in items}
        contribution = model.value(brunch_earns) + sum(earns[name][sold[name]] for name in items)
        if ceiling - contribution < CENT / 100:
            break

    prices = {name: item.menu()[sold[name]] for name, item in items.items()}
    prices["Brunch plate"] = max(plates, key=lambda price: model.value(plates[price]))
    sold["Brunch plate"] = round(model.value(all_plates))
    return Plan(contribution - FIXED_COSTS, sold, prices)


@pytest.fixture(scope="module")
def cafe():
    return mixsheet.solve(mixsheet.read(SAMPLES / "cafe.xlsx"), gap=0).to_dict()


def prices_of(found):
    return {product["name"]: product["price"] for product in found["products"]}


def test_the_plan_and_its_prices(cafe):
    best = best_plan()
    assert cafe["totals"]["profit"] == approx(best.profit, abs=CENT)
    assert quantities(cafe) == best.sold
    assert prices_of(cafe) == approx(best.prices)


def test_the_sample_shows_each_way_that_a_price_can_go(cafe):
    prices = prices_of(cafe)
    for name in ("Espresso", "Cappuccino", "Iced latte", "Toasted sandwich"):
        assert ITEMS[name].price < prices[name] < max(ITEMS[name].limits), name
    assert 4.42 < prices["Slice of cake"] < 5.20
    assert prices["Croissant"] == approx(3.60)
    assert prices["Filter coffee"] == approx(2.50)
    assert prices["Brunch plate"] == approx(14.90)


@pytest.mark.parametrize(
    ("name", "change", "wages"),
    [("Dearer coffee", {"cost_of_drinks": 1.3}, 0), ("Weekend barista", {"barista_hours": 385}, 720)],
)
def test_the_scenarios(cafe, name, change, wages):
    profit = named(cafe["scenarios"])[name]["totals"]["profit"]
    assert profit == approx(best_plan(**change).profit - wages, abs=CENT)


def test_current_sales_fit_and_are_at_todays_prices(cafe):
    contribution = sum(item.current * item.margin_at(item.price) for item in [*ITEMS.values(), BRUNCH])
    assert cafe["current"]["profit"] == approx(contribution - FIXED_COSTS)
    assert cafe["current"]["feasible"]
