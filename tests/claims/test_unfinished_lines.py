"""Elasticity and price limits change nothing where there is no Max sales for a line to pass through."""

from dataclasses import replace

import support
from reported import report_of, seeds
from supply_firms import supply_firm
from tally import Tally, agrees

# Among these are firms whose Current sales and whose mix need a choice of supply.
FIRST_SEED = 19
SEEDS = 23
LINE = {"elasticity": 1.5, "min_price": "-50%", "max_price": "50%"}


def with_unfinished_lines(firm):
    def edited(row):
        return replace(row, **LINE) if row.max_sales is None else row

    def edited_product(product):
        if product.markets:
            return replace(product, markets=tuple(map(edited, product.markets)))
        return edited(product) if product.price and not product.tiers else product

    return firm.but(products=tuple(map(edited_product, firm.products)))


def differences(found, expected, path=""):
    """The path of each figure or text that differs between two JSON values."""
    if isinstance(expected, dict) and isinstance(found, dict):
        for key in expected.keys() - {"messages", "cell"}:
            yield from differences(found[key], expected[key], f"{path}/{key}")
    elif isinstance(expected, list) and len(found) == len(expected):
        for index, pair in enumerate(zip(found, expected)):
            yield from differences(*pair, f"{path}/{index}")
    elif not (agrees(found, expected) if isinstance(expected, float) else found == expected):
        yield f"{path} is {found}, not {expected}"


def test_an_unfinished_line_changes_no_figure():
    tally = Tally()
    for seed in seeds(SEEDS)[FIRST_SEED:]:
        firm = with_unfinished_lines(supply_firm(seed))
        if firm == supply_firm(seed):
            continue
        report = report_of(supply_firm, seed)
        found = list(differences(support.answer(firm.sheets()), report.answer))
        tally.check(report, not found, "; ".join(found))
        tally.saw("compared")
    tally.conclude(compared=2)
