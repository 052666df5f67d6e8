"""The dairy and the machine shop, each against a model of it that is written out here and solved with SciPy."""

import pytest
from pytest import approx
from small_model import Model
from support import SAMPLES, named, quantities

import mixsheet


def solved_sample(name):
    return mixsheet.solve(mixsheet.read(SAMPLES / f"{name}.xlsx"), gap=0).to_dict()


@pytest.fixture(scope="module")
def dairy():
    return solved_sample("dairy")


@pytest.fixture(scope="module")
def shop():
    return solved_sample("machine-shop")


# By product: the price, Cost to serve, Max sales and Current sales.
SUPERMARKETS = {
    "Whole milk": (0.98, 0.05, 170_000, 160_000),
    "Low-fat milk": (0.92, 0.05, 130_000, 115_000),
    "Yoghurt": (2.10, 0.12, 50_000, 30_000),
    "Butter": (6.90, 0.15, 12_000, 7_000),
    "Cheese": (7.40, 0.20, 24_000, 19_000),
    "Ricotta": (4.20, 0.20, 3_000, 0),
}
SHOPS = {
    "Whole milk": (1.20, 0.16, 40_000, 32_000),
    "Low-fat milk": (1.15, 0.16, 25_000, 20_000),
    "Yoghurt": (2.70, 0.30, 12_000, 9_000),
    "Butter": (8.90, 0.45, 3_000, 2_500),
    "Cheese": (10.50, 0.60, 5_000, 4_000),
    "Ricotta": (5.80, 0.60, 2_500, 2_000),
}
BULK = {"Cream": (2.60, 0, 20_000, 6_000), "Skim milk": (0.24, 0, 120_000, 98_000), "Whey": (0.02, 0, 90_000, 90_000)}


def dairy_plan(milk_price=0.48, milk_supply=780_000, supermarket_prices=1, school_order=45_000, as_today=False):
    """The best profit, and the units sold of each product."""
    model = Model()
    schools = model.amount(45_000, least=school_order)
    sold = dict.fromkeys([*SHOPS, *BULK], 0) | {"Whole milk": schools}
    income = (0.72 - 0.11) * schools
    for channel, share_kept in ((SUPERMARKETS, 0.95 * supermarket_prices), (SHOPS, 1), (BULK, 1)):
        for name, (price, to_serve, demand, today) in channel.items():
            units = model.amount(demand)
            if as_today:
                model.exactly(units, today)
            sold[name] = sold[name] + units
            income = income + (share_kept * price - to_serve) * units

    whole, low_fat, yoghurt, butter, cheese, ricotta, cream, skim, whey = sold.values()
    separated = model.amount()
    model.at_least(0.9 * separated - 0.99 * low_fat - 1.05 * yoghurt - skim, 0)
    model.at_least(0.1 * separated - 0.025 * low_fat - 0.04 * yoghurt - 2.05 * butter - 0.1 * ricotta - cream, 0)
    model.at_least(8.7 * cheese - 18 * ricotta - whey, 0)

    milk = 1.02 * whole + 9.8 * cheese + separated
    model.at_most(milk, milk_supply)
    model.at_most(separated / 5000, 90)
    model.at_most((whole + low_fat) / 2400 + yoghurt / 600, 230)
    model.at_most(butter / 150, 80)
    model.at_most(cheese / 80 + ricotta / 60, 380)

    making = 0.17 * (whole + low_fat) + 0.85 * yoghurt + 0.6 * butter + 1.1 * cheese + 1.3 * ricotta + 0.01 * separated
    profit = model.largest(income - making - milk_price * milk) - 156_000
    return profit, {name: model.value(units) for name, units in sold.items()}


def test_the_dairys_plan(dairy):
    profit, sold = dairy_plan()
    assert dairy["totals"]["profit"] == approx(profit)
    assert quantities(dairy) == approx(sold | {"Separation": 0}, abs=1e-4)


def test_the_dairys_current_sales_fit(dairy):
    profit, _sold = dairy_plan(as_today=True)
    assert dairy["current"]["feasible"]
    assert dairy["current"]["profit"] == approx(profit)


def test_the_dairy_serves_the_schools_at_a_loss(dairy):
    margin = 0.72 - 0.11 - 0.17 - 1.02 * 0.48
    assert named(dairy["markets"])["Whole milk / Schools"]["contribution"] == approx(45_000 * margin)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("Dearer milk", {"milk_price": 0.53}),
        ("Dry summer", {"milk_supply": 0.85 * 780_000}),
        ("Supermarket squeeze", {"supermarket_prices": 0.95}),
        ("No school contract", {"school_order": 0}),
    ],
)
def test_the_dairys_scenarios(dairy, name, change):
    profit, _sold = dairy_plan(**change)
    assert named(dairy["scenarios"])[name]["totals"]["profit"] == approx(profit)


# By part: the size of a batch; then the cost, pieces an hour and set-up hours, on the old line and on the new.
TURNING = {
    "Flange": (200, (9.2, 12, 3), (8.5, 30, 5)),
    "Bushing": (500, (2.6, 40, 2), (2.3, 80, 4)),
    "Shaft": (1, (12.5, 4, 3), (11, 8, 6)),
    "Gear": (1, (8, 4, 5), (7, 10, 8)),
}
# By product: the price, Min sales, Max sales and Current sales.
SHOP_SALES = {
    "Oil pump": (185, 100, 520, 420),
    "Gearbox": (340, 0, 280, 190),
    "Flange": (19, 0, 3000, 2400),
    "Bushing": (6.4, 0, 6000, 5000),
    "Shaft": (38, 0, 200, 150),
}


def shop_profit(as_today=False):
    model = Model()
    sold = []
    profit = 0
    for price, orders, demand, today in SHOP_SALES.values():
        units = model.amount(demand, least=orders, whole=True)
        if as_today:
            model.exactly(units, today)
        sold.append(units)
        profit = profit + price * units
    pumps, gearboxes, flanges, bushings, spare_shafts = sold

    turned = dict.fromkeys(TURNING, 0)
    for line, capacity in enumerate((300, 320)):
        hours = 0
        for name, (batch, *routes) in TURNING.items():
            cost, speed, set_up = routes[line]
            made = batch * model.amount(whole=True)
            hours = hours + made / speed + set_up * model.any_of(made, capacity * speed)
            turned[name] = turned[name] + made
            profit = profit - cost * made
        model.at_most(hours, capacity)

    housings = model.amount(whole=True)
    bought_housings = model.amount(whole=True)
    bought_shafts = model.amount(whole=True)
    bought_gears = model.amount(1200, whole=True)
    model.exactly(turned["Flange"] - flanges, 0)
    model.exactly(turned["Bushing"] - bushings, 0)
    model.exactly(turned["Shaft"] + bought_shafts - spare_shafts - pumps - 2 * gearboxes, 0)
    model.exactly(turned["Gear"] + bought_gears - 2 * pumps - 4 * gearboxes, 0)
    model.exactly(housings + bought_housings - pumps, 0)

    milling_set_ups = 4 * model.any_of(gearboxes, 280) + 6 * model.any_of(housings, 520)
    model.at_most((gearboxes + housings) / 4 + milling_set_ups, 150)
    model.at_most(pumps / 2.5 + gearboxes / 1.25, 400)

    making = 14 * pumps + 92 * gearboxes + 26 * housings
    buying = 27 * bought_shafts + 16 * bought_gears + 47 * bought_housings + 6.5 * (pumps + gearboxes)
    return model.largest(profit - making - buying) - 122_000


def test_the_machine_shops_profit(shop):
    assert shop["totals"]["profit"] == approx(shop_profit())


def test_the_machine_shops_current_sales_fit(shop):
    assert shop["current"]["feasible"]
    assert shop["current"]["profit"] == approx(shop_profit(as_today=True))
