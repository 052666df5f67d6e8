"""The volume that a product could lose after a price rise, solved again by the oracle just inside and just outside."""

from firm_held_prices import at_prices_of
from firm_model import Model
from firm_rows import Change
from priced_firms import priced_firm, priced_supply_firm
from random_firms import random_firm
from reported import report_of, seeds
from supply_firms import supply_firm

STEP = 0.002  # of the product's volume
CENT = 0.01
WITH_TIED_MARKETS = 122  # a seed; the share must be that of the plan which is shown


def has_endless_stock(firm, name):
    rows = [period.product(name) for period in firm.each_period()]
    return any(row.stocked for row in rows) and all(row.max_stock is None for row in rows)


def best_profit(report, name, lost):
    """With the price 5% higher, no orders, and this share less than the plan's sales in each market and period.

    What the product loses may still be made, and left unsold, unless stock can take any amount.
    """

    def raised(period):
        period = period.changed(Change(name, "Price", "multiply", 1.05)).with_product(name, min_sales=None)
        for market in period.product(name).markets:
            period = period.with_row(f"{name} / {market.name}", min_sales=None)
        return period

    firm = at_prices_of(report.firm, report.plan)
    model = Model(firm.edited_in(range(len(firm.each_period())), raised), may_lose_units=True)
    for variables, unsold, planned in zip(model.sold, model.lost, report.plan.sold):
        for product, units in unsold.items():
            if product == name and not has_endless_stock(firm, name):
                model.programme.require(variables[name] + units, "at most", planned[name] + 1e-7)
            else:
                model.programme.require(units, "at most", 0)
        for outlet, units in planned.items():
            if outlet.partition(" / ")[0] == name:
                model.programme.require(variables[outlet], "at most", units * (1 - lost) + 1e-7)
    values = model.programme.maximise(model.totals["profit"])
    if values is None:
        return float("-inf")
    return model.totals["profit"].at(values)


def least_share(report, product):
    """Making just the same, and selling less of it for the same money, is open without rules, tiers or stock."""
    row = report.firm.product(product["name"])
    if report.firm.rules or row.tiers or row.whole or row.stocked:
        return 0
    return 0.05 / 1.05


def test_the_rise_pays_up_to_the_share_and_not_beyond():
    checked = 0
    families = (random_firm, supply_firm, priced_firm, priced_supply_firm)
    reports = [report_of(family, seed) for family in families for seed in seeds(4)]
    reports.append(report_of(priced_supply_firm, WITH_TIED_MARKETS))
    for report in (report for report in reports if report.has_plan):
        profit = report.answer["totals"]["profit"]
        worked_out = [each for each in report.answer["products"] if each["volume_to_lose"] is not None]
        for product in worked_out[:2]:
            share = product["volume_to_lose"]
            place = (report.seed, product["name"], share)
            assert best_profit(report, product["name"], share) >= profit - CENT, place
            assert share >= least_share(report, product) - 1e-6, place
            if share < 1:
                assert best_profit(report, product["name"], min(share + STEP, 1)) < profit, place
            checked += 1
    assert checked
