"""The prices are the best ones, at any scale, and each is the highest that sells what the plan sells."""

import functools
import itertools
import math
import random
from dataclasses import replace

import numpy as np
from finding_checks_prices import profits_of
from firm_demand import Line, choices_in, chooses_prices
from firm_held_prices import at_prices_of, at_todays_prices, offers_of
from firm_kept import without_floor
from firm_model import Model, has_whole_numbers
from firm_plans import ON_THE_LIMIT
from firm_responses import with_response
from firm_rows import Product, Resource
from firm_scales import scaled
from firm_solver import best, most, worth
from firms import Firm
from priced_firms import priced_firm, priced_supply_firm
from reported import Report, bare_answer, priced_reports, seeds
from tally import ABSOLUTE_ERROR, Tally, agrees

HALF_A_CENT = 0.005
TENTH_OF_A_CENT = 0.001
# Large figures are right to this share of revenue, or of the price.
SHARE_OF_REVENUE = 1e-8
SHARE_OF_PRICE = 1e-6
# A tenth of a cent would be much of a small price.
SHARE_OF_A_SMALL_PRICE = 1e-4
# With whole numbers, an equally good plan may have prices that differ by this share or more.
ANOTHER_PLAN = 0.002
# Of the seeded firms, prices of 20 to 60 and volumes of 10 to 50.
SCALES = [(0.001, 1e6), (4000, 0.5), (4000, 1e3), (0.001, 1), (1, 1e6), (0.1, 1e3)]
SOLVERS = ("cbc", "highs")


def price_error(price):
    return max(min(TENTH_OF_A_CENT, SHARE_OF_A_SMALL_PRICE * price), SHARE_OF_PRICE * price)


def compare_prices(tally, report, original, expected, money=1):
    """`expected` is the best plan of the original firm, of which the report's may be a scaled copy."""
    for index, offers in enumerate(offers_of(original, expected.plan)):
        for name, offer in offers.items():
            found = report.plan.prices[index][name]
            price = money * offer.price
            if abs(found - price) > ANOTHER_PLAN * price and has_whole_numbers(original):
                continue
            tally.check(report, abs(found - price) <= price_error(price), f"{name} is at {found}, not {price}")
            tally.saw("prices")


def test_the_prices_are_those_of_the_best_plan():
    tally = Tally()
    for report in priced_reports():
        compare_prices(tally, report, report.firm, best(report.firm))
    tally.conclude(prices=30)


def test_each_price_on_a_line_is_the_highest_that_sells_the_units():
    tally = Tally()
    for report in priced_reports():
        for period, prices, sold in zip(report.firm.each_period(), report.plan.prices, report.plan.sold):
            for name, choice in choices_in(period).items():
                if not isinstance(choice, Line) and sold[name] > ON_THE_LIMIT:
                    tally.saw("a_point", prices[name] != choice.price)
                    continue
                tally.compare(report, f"the price of {name}", prices[name], choice.dearest_for(sold[name]).price)
                if isinstance(choice, Line):
                    tally.saw("turns_buyers_away", sold[name] < choice.least - ON_THE_LIMIT)
                    tally.saw(
                        "between_the_limits", choice.least + ON_THE_LIMIT < sold[name] < choice.most - ON_THE_LIMIT
                    )
                    tally.saw("at_the_lowest", choice.least < choice.most < sold[name] + ON_THE_LIMIT)
    tally.conclude(a_point=2, turns_buyers_away=5, between_the_limits=10, at_the_lowest=2)


def other_prices(choice, chosen):
    """Across the whole range, and close on either side."""
    if not isinstance(choice, Line):
        return [offer.price for offer in choice.offers]
    near = [chosen + sign * step for step in (0.01, 0.3) for sign in (-1, 1)]
    return [price for price in [*np.linspace(choice.lowest, choice.highest, 7), *near] if choice.allows(price)]


def test_no_other_price_does_better_whatever_is_made_at_it():
    """No curve is drawn here: each firm that is solved has fixed prices."""
    tally = Tally()
    for report in priced_reports():
        firm = report.firm
        periods = enumerate(map(choices_in, firm.each_period()))
        places = [(index, name, choice) for index, choices in periods for name, choice in choices.items()]
        index, name, choice = random.Random(report.seed).choice(places)
        for price in other_prices(choice, report.plan.prices[index][name]):
            prices = [dict(each) for each in report.plan.prices]
            prices[index][name] = price
            other = most(at_prices_of(firm, replace(report.plan, prices=tuple(prices))))
            is_better = other is not None and other > report.answer["totals"][firm.objective] + ABSOLUTE_ERROR
            tally.check(report, not is_better, f"{name} at {price} in period {index} gives {other}")
            tally.saw("tried", other is not None)
    tally.conclude(tried=80)


def firms_compared(report):
    """By its key under `repricing`, each firm of fixed prices that the plan is set beside."""
    factors = {"more_sensitive": (1.5, 1.5), "less_sensitive": (2 / 3, 2 / 3), "worse_both_ways": (1.5, 2 / 3)}
    firms = {f"profit_if_{name}": with_response(report.firm, report.plan, *times) for name, times in factors.items()}
    firms = {key: firm if best(firm) else without_floor(firm) for key, firm in firms.items()}
    return firms | {"profit_at_todays_prices": at_todays_prices(report.firm)}


def best_with_leftovers(firm):
    """The most that a kept plan could earn, which may leave the rest of a batch or a lot unsold."""
    model = Model(firm, may_lose_units=True)
    return model.totals["profit"].at(model.programme.maximise(model.totals["profit"]))


def test_what_other_prices_or_other_buyers_would_earn_is_what_solving_again_shows():
    tally = Tally()
    for report in priced_reports():
        # Equally good plans may sell in different periods, and so value their stock at different averages.
        if report.firm.periods and any(product.stocked for product in report.firm.products):
            continue
        for key, firm in firms_compared(report).items():
            told = report.answer["repricing"][key]
            if told is None:
                tally.check(report, key.startswith("profit_if") or best(firm) is None, f"{key} is blank")
                continue
            profits = [best(firm).profit_after_stock_change]
            if not agrees(told, profits[0]):
                profits = list(profits_of(firm))
                if key.startswith("profit_if") and any(each.multiple or each.min_lot for each in firm.products):
                    profits.append(best_with_leftovers(firm))
            is_within = min(profits) - HALF_A_CENT < told < max(profits) + HALF_A_CENT
            tally.check(report, is_within, f"{key} is {told}, not among {profits}")
            tally.saw(key)
    tally.conclude(profit_at_todays_prices=6, profit_if_more_sensitive=6, profit_if_less_sensitive=2)


@functools.cache
def scalable_firms():
    """Each seed, its firm in fractions of a unit, and that firm's best plan."""
    found = []
    for seed, family in itertools.product(seeds(4), (priced_firm, priced_supply_firm)):
        firm = family(seed).but(mixes={})
        products = [replace(each, whole=False, min_lot=each.min_lot or int(each.whole)) for each in firm.products]
        firm = firm.but(products=tuple(products))
        if chooses_prices(firm) and (expected := best(firm)):
            found.append((seed, family, firm, expected))
    return found


def test_a_firm_has_the_same_answer_in_any_currency_and_at_any_size():
    tally = Tally()
    for seed, family, firm, expected in scalable_firms():
        for solver, (money, volume) in zip(SOLVERS, random.Random(seed).sample(SCALES, 2)):
            copy = scaled(firm, money, volume)
            label = f"{seed} of {family.__name__} at {money} and {volume} with {solver}"
            report = Report(label, copy, bare_answer(copy, solver=solver))
            tally.check(report, report.has_plan, f"the status is {report.answer['status']}")
            if not report.has_plan:
                continue
            found = report.answer["totals"]["profit"]
            profit = money * volume * expected.profit
            error = max(HALF_A_CENT, SHARE_OF_REVENUE * money * volume * expected.revenue)
            tally.check(report, abs(found - profit) <= error, f"profit is {found}, not {profit}")
            compare_prices(tally, report, firm, expected, money)
    tally.conclude(prices=30)


def on_one_machine(seed):
    """Products in whole units that take an hour each, at a scale of its own."""
    draw = random.Random(seed)
    money, volume = draw.choice(SCALES)
    products = [
        Product(
            f"Item {number}",
            price=money * draw.randint(20, 60),
            cost=money * draw.randint(5, 18),
            usage={"Press": 1},
            max_sales=round(volume * draw.uniform(10, 50)),
            whole=True,
            elasticity=draw.choice([0.7, 1.5, 3]),
            min_price="-40%",
            max_price="60%",
        )
        for number in range(draw.randint(2, 6))
    ]
    hours = round(draw.uniform(0.3, 1.1) * sum(product.max_sales for product in products))
    return Firm(tuple(products), (Resource("Press", hours),))


def most_from_one_machine(firm):
    """Each hour goes to the unit that adds most, which is exact where each adds less than the one before."""
    lines = choices_in(firm)

    def earned(product, units):
        return units * (lines[product.name].dearest_for(units).price - product.cost)

    def units_that_add(product, rate):
        low = 0
        high = math.floor(lines[product.name].most + ON_THE_LIMIT)
        while low < high:
            middle = (low + high + 1) // 2
            if earned(product, middle) - earned(product, middle - 1) > rate:
                low = middle
            else:
                high = middle - 1
        return low

    def bound_at(rate):
        """No plan earns more, and at the rate of the last hour the best one earns as much."""
        plan = [(product, units_that_add(product, rate)) for product in firm.products]
        spare = firm.resources[0].capacity - sum(units for _, units in plan)
        return spare, sum(earned(*each) for each in plan) + rate * spare

    low = 0
    high = max(line.highest for line in lines.values())
    for _ in range(60):
        middle = (low + high) / 2
        if bound_at(middle)[0] < 0:
            low = middle
        else:
            high = middle
    return bound_at(high)[1]


def test_whole_units_are_priced_at_any_scale():
    tally = Tally()
    for seed in seeds(8):
        firm = on_one_machine(seed)
        report = Report(seed, firm, bare_answer(firm, solver=SOLVERS[seed % 2]))
        found = report.answer["totals"]
        expected = most_from_one_machine(firm)
        error = max(HALF_A_CENT, SHARE_OF_REVENUE * found["revenue"])
        tally.check(report, report.has_plan, f"the status is {report.answer['status']}")
        tally.check(report, abs(found["profit"] - expected) <= error, f"profit is {found['profit']}, not {expected}")
        tally.check(report, all(units == round(units) for units in report.plan.sold[0].values()), "units are split")
        tally.saw("solved")
    tally.conclude(solved=8)


def test_the_best_plan_is_within_the_gap_that_is_stated():
    tally = Tally()
    for exact in priced_reports():
        firm = exact.firm
        report = replace(exact, answer=bare_answer(firm, gap=0.05, solver="highs"))
        found = report.answer["totals"][firm.objective]
        missed = worth(firm, best(firm)) - found
        stated = report.answer["gap"] * abs(found)
        tally.check(report, missed <= stated + HALF_A_CENT, f"{found} misses {missed}, but the gap is {stated}")
        tally.saw("solved")
    tally.conclude(solved=10)
