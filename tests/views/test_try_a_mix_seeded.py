"""Try a mix on seeded firms with a supply chain: the oracle prices the quantities that the sheet ends up with."""

import random

import pytest
from firm_plans import ON_THE_LIMIT, Plan, come_in
from firm_pricing import Breach, price
from pytest import approx
from reported import seeds
from results_reader import report_of
from supply_firms import supply_firm
from support import needs_libreoffice, without_explaining
from tried_mixes import checks_of, quantities_of, recalculated, result_of, tables_under

pytestmark = needs_libreoffice

USUAL_SEEDS = 12
TRIES_PER_FIRM = 2


def typed_at_random(sheet, draw):
    """Other quantities for a few of the yellow cells."""
    tables = tables_under(sheet, ["What you sell", "What you make or buy"])
    lines = [line for table in tables for line in table["Your quantity"].items()]
    chosen = draw.sample(lines, min(draw.randint(1, 3), len(lines)))
    return {name: draw.choice([0, units / 2, max(round(units) - 5, 0), round(units) + 5]) for name, units in chosen}


@pytest.fixture(scope="module")
def tries(tmp_path_factory):
    """(seed, firm, what was typed, the sheet then). The first try of each firm types nothing."""
    cases = []
    for seed in seeds(USUAL_SEEDS):
        firm = supply_firm(seed).but(periods={})
        with without_explaining():
            book = report_of(firm.sheets())
        if "Try a mix" in book.sheet_names and "In and out" in book["Try a mix"].paragraphs:
            draw = random.Random(seed)
            typings = [{}] + [typed_at_random(book["Try a mix"], draw) for _ in range(TRIES_PER_FIRM)]
            cases += [(seed, firm, book, typed) for typed in typings]
    sheets = recalculated([(book, typed) for *_, book, typed in cases], tmp_path_factory.mktemp("tries"))
    return [(seed, firm, typed, sheet) for (seed, firm, _, typed), sheet in zip(cases, sheets)]


def plan_on(sheet, firm):
    """The lines are the sheet's. So is the waste, which the oracle holds against the balance."""
    units = quantities_of(sheet)
    left_over = sheet.table(under="In and out")["Left over"]
    made = {}
    sold = {}
    bought = {}
    for product in firm.products:
        name = product.name
        by_route = {product.name_of(route): units[product.name_of(route)] for route in product.routes}
        by_market = {product.name_of(market): units[product.name_of(market)] for market in product.markets}
        in_one_way = units.get(f"{name} (made)", 0) + units.get(f"{name} (process)", 0)
        made |= by_route | {name: sum(by_route.values()) + in_one_way}
        sold |= by_market | {name: sum(by_market.values()) + units.get(name, 0)}
        bought[name] = units.get(f"{name} (bought in)", 0)
    wasted = {}
    for product in filter(firm.may_waste, firm.products):
        left = left_over[product.name]
        wasted[product.name] = come_in(firm, product.name, made, bought) if left is None else max(left, 0)
    return Plan((made,), (sold,), (bought,), (wasted,))


def owner_of(name):
    """The product of a line; a resource or a rule is its own."""
    return name.partition(" / ")[0].partition(" (")[0]


def has_more_than_there_is(firm, account):
    """The oracle puts a price on stock below 0 and on extra capacity that is not on offer. The sheet does not."""
    is_short = any(account.stock[product.name][0] < -ON_THE_LIMIT for product in firm.products if product.stocked)
    with_extra = [resource for resource in firm.resources if resource.extra_cost is not None]
    return is_short or any(Breach("Capacity", resource.name) in account.breaches for resource in with_extra)


def test_recalculated_as_it_opens_the_sheet_has_the_best_profit_and_breaks_nothing(tries):
    untouched = [(seed, result_of(sheet)) for seed, _firm, typed, sheet in tries if not typed]
    assert len(untouched) > len(seeds(USUAL_SEEDS)) / 2
    for seed, result in untouched:
        assert (result["Against the best plan"], result["Limits broken"]) == (0, 0), seed


def test_the_profit_is_the_oracles(tries):
    for seed, firm, typed, sheet in tries:
        account = price(firm, plan_on(sheet, firm))
        if not has_more_than_there_is(firm, account):
            assert result_of(sheet)["Profit"] == approx(account.profit_after_stock_change, abs=1e-4), (seed, typed)


def test_the_sheet_names_the_rows_whose_limits_the_oracle_finds_broken(tries):
    fitting = 0
    for seed, firm, typed, sheet in tries:
        breaches = price(firm, plan_on(sheet, firm)).breaches
        checks = checks_of(sheet)
        assert set(map(owner_of, checks)) == {owner_of(breach.name) for breach in breaches if breach.name}, (
            seed,
            typed,
        )
        assert (result_of(sheet)["Limits broken"] > 0) == bool(breaches), (seed, typed)
        fitting += bool(typed) and not breaches
    assert fitting > len(tries) / 20


def test_no_row_with_a_line_that_follows_is_ever_short(tries):
    for seed, _firm, typed, sheet in tries:
        supplied = {owner_of(name) for table in tables_under(sheet, ["What follows"]) for name in table.names}
        short = {name for name, verdict in checks_of(sheet).items() if verdict == "Not enough supply"}
        assert not supplied & short, (seed, typed)
