"""The promises of format 2. The workbook may not change, nor may a figure unless it was wrong.

It fills every sheet and column of the full template. `Firm` states the same firm for SciPy. Its pottery, whose prices
are chosen, shares nothing with the rest, and is worked out below.
"""

from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import openpyxl
import pytest
from pytest import approx
from small_model import Model
from support import named, without_explaining

import mixsheet
from mixsheet.problem import schema

WORKBOOK = Path(__file__).with_name("format-2.xlsx")
FORMAT = 2
# Each period's Max sales of exports, Max units of the old route, price of a seal, and most side products on sale.
PERIODS = [(20, 60, 3, 1), (8, 25, 5, 2)]
FIXED_COSTS = 2 * 1500
PLENTY = 100  # more than any amount can reach


class Sale(NamedTuple):
    units: float
    price: float
    cost: float


# In May a vase sells 120 − 2 × price. The best would be 44 at 38, but the kiln fires only 36.
# In June it sells 60 − price, and the best price lies halfway between 60 and the cost of 16.
VASES = [Sale(36, 42, 16), Sale(22, 38, 16)]
# At an Elasticity of 3, May sells 160 − 3 × price. June sells 80 − 1.5 × price, and stops at Min price.
VASES_TO_WARY_BUYERS = [Sale(36, 124 / 3, 16), Sale(26, 36, 16)]
# 20% on the price loses only 10% of the buyers.
JARS_IN_THE_SHOP = [Sale(27, 12, 4)] * 2
# Today's price earns 120, and the two points 144 and 110.
JARS_ON_THE_WEB = [Sale(16, 13, 4)] * 2
# Today's price earns 100, and the two points 120 and 90. June halves all three.
MUGS = [Sale(30, 7, 3), Sale(15, 7, 3)]


def revenue_of(sales):
    return sum(sale.units * sale.price for sale in sales)


def cost_of(sales):
    return sum(sale.units * sale.cost for sale in sales)


class Firm:
    """The best plan, or with `as_today` the best supply for today's sales. `firm["name"]` sums both periods."""

    def __init__(self, export_price=120, new_route_cost=3, tray_demand=30, vases=VASES, as_today=False):
        self.model = Model()
        self.sums = defaultdict(int)
        self.as_today = as_today
        self.seals = 0  # the stock, less the opening 10
        self.seals_by_period = []  # that stock at the end, and those bought
        self.bowls_launched = self.model.amount(1, whole=True)
        for export_demand, old_route_limit, seal_price, most_on_sale in PERIODS:
            pumps = self.add_pumps(export_price, export_demand)
            self.add_shafts(pumps, new_route_cost, old_route_limit)
            self.add_seals(pumps, seal_price)
            self.add_side_products(tray_demand, most_on_sale)
        self.model.at_least(self.seals, 4 - 10)
        self.add(launch_and_drop_costs=10 * self.bowls_launched)

        # Holding cost on the opening 10 is a constant, and today's sales use no stock.
        self.held_at_opening = 0 if as_today else 2 * 0.1 * 10
        if not as_today:
            self.add_pottery([*vases, *JARS_IN_THE_SHOP, *JARS_ON_THE_WEB, *MUGS])
        costs = [
            "variable_cost",
            "extra_capacity_cost",
            "product_fixed_costs",
            "listing_costs",
            "launch_and_drop_costs",
        ]
        earned = self.sums["revenue"] - self.sums["holding"] - sum(self.sums[cost] for cost in costs)
        self.profit = self.model.largest(earned) - self.held_at_opening - FIXED_COSTS

    def __getitem__(self, name):
        return self.model.value(self.sums[name])

    def add(self, **amounts):
        for name, amount in amounts.items():
            self.sums[name] = self.sums[name] + amount

    def sales(self, today, most, least=0, whole=False):
        if self.as_today:
            return self.model.amount(today, least=today)
        return self.model.amount(most, least, whole)

    def add_pumps(self, export_price, export_demand):
        home = self.sales(today=15, most=25, whole=True)
        export = self.sales(today=5, most=export_demand, least=2, whole=True)
        pumps = home + export
        self.model.at_least(pumps, 5)
        self.model.at_most(pumps, 40)
        self.model.at_most(export - 0.4 * pumps, 0)
        run = self.model.amount(1, least=1)  # there are orders to meet
        self.add(home=home, export=export, revenue=100 * home + export_price * export)
        self.add(variable_cost=10 * pumps + 0.05 * 100 * home + (0.1 * export_price + 6) * export)
        self.add(product_fixed_costs=30 * run, listing_costs=15 * run)
        return pumps

    def add_shafts(self, pumps, new_route_cost, old_route_limit):
        model = self.model
        old = 5 * model.amount(old_route_limit / 5, whole=True)
        new = 5 * model.amount(50 / 5, whole=True)
        bought = model.amount(12)
        model.exactly(old + new + bought - 2 * pumps, 0)
        model.at_most(new, 32)
        new_run = model.any_of(new, PLENTY)
        blocks = model.amount(2, whole=True)
        model.at_most(0.5 * old + model.any_of(old, PLENTY), 21)
        model.at_most(pumps + 0.25 * new + 3 * new_run - 5 * blocks, 2 * 21 - 2)  # less the pumps' set-up
        scrap = self.sales(today=0, most=10)
        model.at_most(scrap - 0.5 * old, 0)
        self.add(old=old, new=new, bought_shafts=bought, scrap=scrap, revenue=scrap)
        self.add(variable_cost=4 * old + new_route_cost * new + 2 * (old + new) + 14 * bought)
        self.add(product_fixed_costs=25 * new_run, extra_capacity_cost=40 * blocks)

    def add_seals(self, pumps, price):
        bought = self.model.amount()
        self.seals = self.seals + bought - pumps
        self.seals_by_period.append((self.seals, bought))
        self.model.at_least(self.seals, -10)
        self.model.at_most(self.seals, 30 - 10)
        if self.as_today:
            self.model.exactly(self.seals, 0)
        self.add(bought_seals=bought, variable_cost=price * bought)
        self.add(holding=0.1 * self.seals)

    def add_side_products(self, tray_demand, most_on_sale):
        model = self.model
        trays = self.sales(today=10, most=tray_demand)
        bowls = self.sales(today=0, most=12)
        trays_run = model.any_of(trays, PLENTY)
        bowls_run = model.any_of(bowls, PLENTY)
        model.at_least(trays - 8 * trays_run, 0)
        model.at_most(trays + 3 * trays_run + 0.5 * bowls, 25)
        model.at_most(trays_run + bowls_run, most_on_sale)
        model.at_most(bowls_run - self.bowls_launched, 0)
        # The tier earns less, so it holds no more than it must.
        in_tier = model.amount()
        model.at_most(trays - in_tier, 15)
        self.add(trays=trays, bowls=bowls, in_tier=in_tier, listing_costs=5 * bowls_run)
        self.add(revenue=20 * trays - 2 * in_tier + 15 * bowls, variable_cost=12 * trays - in_tier + 9 * bowls)

    def add_pottery(self, sales):
        once = self.model.amount(1, least=1)
        self.add(revenue=revenue_of(sales) * once, variable_cost=cost_of(sales) * once)

    @property
    def stock_change(self):
        """The 10 seals at 3 become 4, at the average of those carried over at 3 and those then bought at 5."""
        (first_stock, _), (_, bought_later) = self.seals_by_period
        carried = self.model.value(first_stock) + 10
        bought = self.model.value(bought_later)
        return 4 * (3 * carried + 5 * bought) / (carried + bought) - 10 * 3


@pytest.fixture(scope="module")
def found():
    problem = mixsheet.read(WORKBOOK)
    with without_explaining():
        return mixsheet.solve(problem, solver="cbc", time_limit=60, gap=0, trials=10, seed=0).to_dict()


@pytest.fixture(scope="module")
def firm():
    return Firm()


def test_the_totals(found, firm):
    totals = found["totals"]
    assert totals["profit"] == approx(firm.profit)
    for key in ("revenue", "variable_cost", "extra_capacity_cost", "product_fixed_costs", "listing_costs"):
        assert totals[key] == approx(firm[key]), key
    assert totals["launch_and_drop_costs"] == approx(firm["launch_and_drop_costs"])
    assert totals["holding_cost"] == approx(firm["holding"] + firm.held_at_opening)
    assert totals["stock_change"] == approx(firm.stock_change)
    assert totals["tax"] == approx((firm.profit + firm.stock_change) / 4)


def test_what_is_made_bought_and_sold(found, firm):
    assert {route["name"]: route["made"] for route in found["routes"]} == approx(
        {"Shaft / Old": firm["old"], "Shaft / New": firm["new"]}
    )
    assert {market["name"]: market["quantity"] for market in found["markets"]} == approx(
        {"Pump / Home": firm["home"], "Pump / Export": firm["export"], "Jar / Shop": 2 * 27, "Jar / Web": 2 * 16}
    )
    products = named(found["products"])
    assert products["Shaft"]["bought"] == approx(firm["bought_shafts"])
    assert products["Shaft"]["used"] == approx(2 * (firm["home"] + firm["export"]))
    assert products["Seal"]["bought"] == approx(firm["bought_seals"])
    assert products["Scrap"]["waste"] == approx(firm["old"] / 2 - firm["scrap"])
    assert products["Tray"]["quantity"] == approx(firm["trays"])
    assert products["Bowl"]["quantity"] == approx(firm["bowls"])


@pytest.mark.parametrize(
    ("table", "name", "sales"),
    [
        ("products", "Vase", VASES),
        ("products", "Mug", MUGS),
        ("markets", "Jar / Shop", JARS_IN_THE_SHOP),
        ("markets", "Jar / Web", JARS_ON_THE_WEB),
    ],
)
def test_the_prices_chosen_in_each_period(found, table, name, sales):
    for period, sale in zip(found["periods"], sales, strict=True):
        row = named(period[table])[name]
        assert row["price"] == approx(sale.price, abs=0.001)
        assert row["quantity"] == approx(sale.units, abs=0.001)


def test_a_parts_unit_cost_is_its_average_over_the_plan(found, firm):
    paid = (4 + 2) * firm["old"] + (3 + 2) * firm["new"] + 14 * firm["bought_shafts"]
    shafts = firm["old"] + firm["new"] + firm["bought_shafts"]
    assert named(found["products"])["Shaft"]["unit_cost"] == approx(paid / shafts)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("Weak export", {"export_price": 96}),
        ("Dear line", {"new_route_cost": 5}),
        ("Slump", {"tray_demand": 10}),
        ("Wary buyers", {"vases": VASES_TO_WARY_BUYERS}),
    ],
)
def test_the_scenarios(found, name, change):
    assert named(found["scenarios"])[name]["totals"]["profit"] == approx(Firm(**change).profit)


def test_the_kept_plan(found, firm):
    base = firm.profit + firm.stock_change
    scenarios = named(found["scenarios"])
    assert scenarios["Weak export"]["kept_profit"] == approx(base - 0.9 * 24 * firm["export"])
    assert scenarios["Dear line"]["kept_profit"] == approx(base - 2 * firm["new"])
    # Unsold trays are not made, so only their margin is lost: 8, or 7 in the tier.
    assert scenarios["Slump"]["kept_profit"] == approx(base - 8 * (firm["trays"] - 2 * 10) + firm["in_tier"])
    # At May's price of 42, wary buyers take 34 vases of the 36. In June they would take more than are made.
    assert scenarios["Wary buyers"]["kept_profit"] == approx(base - 2 * (42 - 16))
    # Each trial adds about 10 to the price at home, and 1 to the new route's cost.
    expected = base + 0.95 * 10 * firm["home"] - firm["new"]
    assert found["simulation"]["kept"]["mean"] == approx(expected, abs=10)


def test_current_sales_and_the_mix(found):
    assert found["current"]["profit"] == approx(Firm(as_today=True).profit)
    # After their set-up the oven fits 22 trays a period, and a bundle has two.
    assert named(found["mixes"])["Pair"]["max_bundles"] == approx(22)


def test_nothing_is_left_out_or_in_doubt(found):
    assert [(message["code"], message["sheet"]) for message in found["messages"]] == [("no_effect", "Settings")]


def test_the_json_keeps_the_keys_that_came_with_this_format(found):
    assert {"bought", "used", "waste", "price", "unit_cost"} <= set(found["products"][0])
    assert {"name", "product", "route", "made"} <= set(found["routes"][0])
    assert {"name", "product", "market", "quantity", "price", "revenue", "contribution"} <= set(found["markets"][0])
    assert {"gain", "profit_at_todays_prices", "profit_if_more_sensitive", "prices"} <= set(found["repricing"])
    assert {"name", "period", "todays_price", "new_price", "quantity"} <= set(found["repricing"]["prices"][0])


def filled_headings(sheet):
    """Those with something below them, without their units."""
    columns = sheet.iter_cols(values_only=True)
    return {heading.split(" (")[0] for heading, *values in columns if any(value is not None for value in values)}


def test_the_workbook_fills_every_column_and_setting_of_its_format():
    book = openpyxl.load_workbook(WORKBOOK)
    for sheet in schema.SHEETS:
        if sheet.since <= FORMAT:
            wanted = {column.en for column in sheet.columns if column.since <= FORMAT}
            assert wanted <= filled_headings(book[sheet.en]), sheet.en
    given = {name for name, value, _meaning in book["Settings"].values if value is not None}
    assert {setting.en for setting in schema.SETTING_ROWS if setting.since <= FORMAT} <= given
    assert "Press set-up" in filled_headings(book["Products"])
    assert "Press set-up" in filled_headings(book["Routes"])
