"""Scenarios and trials on firms that choose prices: the plan made afresh, and the base plan kept at its prices."""

import functools
import itertools
import math
import random
from dataclasses import replace

from firm_demand import choices_in, chooses_prices
from firm_held_prices import keeping_prices
from firm_kept import without_floor
from firm_pricing import price
from firm_rows import Change
from firm_solver import best
from priced_firms import is_valid, priced_firm, priced_supply_firm
from reported import Report, bare_answer, seeds
from tally import ABSOLUTE_ERROR, Tally
from test_kept_plan import range_of_kept_profit

SEEDS = {priced_firm: 9, priced_supply_firm: 3}
TRIALS = 2
SCENARIOS_EACH = 3


def possible_changes(firm, draw):
    """By the name of the scenario."""
    name = draw.choice([name for period in firm.each_period() for name in choices_in(period)])
    row = firm.row(name)
    changes = {
        "Slump": Change(name, "Max sales", "multiply", 0.6),
        "Boom": Change(name, "Max sales", "multiply", 1.5),
        "Price war": Change(name, "Price", "multiply", draw.choice([0.7, 0.9])),
        "Inflation": Change(name, "Price", "multiply", 1.3),
        "Shortage": Change("Saw", "Capacity", "multiply", 0.6),
        "Orders": Change(name, "Min sales", "set", math.floor(0.9 * (row.max_sales or 20))),
    }
    if row.elasticity:
        changes["Sensitive"] = Change(name, "Elasticity", "multiply", 1.5)
    if row.max_price and not isinstance(row.max_price, str):
        changes["Price cap"] = Change(name, "Max price", "set", round((row.min_price + row.max_price) / 2, 2))
    return changes


def _differ(firm, other):
    return any(
        (one.products, one.resources) != (two.products, two.resources)
        for one, two in zip(firm.each_period(), other.each_period())
    )


def with_scenarios(firm, draw):
    """Each has one change. All trials draw the first."""
    scenarios = {name: (change,) for name, change in possible_changes(firm, draw).items()}
    changed = {name: firm.but(scenarios=scenarios).in_scenario(name) for name in scenarios}
    valid = [name for name, other in changed.items() if is_valid(other) and _differ(firm, other)]
    names = draw.sample(valid, min(SCENARIOS_EACH, len(valid)))
    (drawn,) = scenarios[names[0]]
    chosen = {name: scenarios[name] for name in names}
    return firm.but(scenarios=chosen, uncertainty=((drawn, drawn.value, drawn.value),), mixes={})


@functools.cache
def reports():
    found = []
    for family, usual in SEEDS.items():
        for seed in seeds(usual):
            if chooses_prices(family(seed)):
                firm = with_scenarios(family(seed), random.Random(seed))
                answer = bare_answer(firm, trials=TRIALS)
                found.append(Report(f"{seed} of {family.__name__}", firm, answer))
    return [report for report in found if report.has_plan]


def scenarios():
    """Each scenario's report, its firm and its part of the JSON."""
    for report in reports():
        for found in report.answer["scenarios"]:
            yield report, report.firm.in_scenario(found["name"]), found


def has_stock(firm):
    return any(product.stocked for product in firm.products)


def test_each_scenario_is_priced_afresh():
    tally = Tally()
    for report, firm, found in scenarios():
        expected = best(firm)
        status = "infeasible" if expected is None else "optimal"
        tally.check(report, found["status"] == status, f"{found['name']} is {found['status']}")
        if expected is not None and found["totals"]:
            for figure in dict.fromkeys([firm.objective, "profit"]):
                told = found["totals"][figure]
                tally.compare(report, f"{figure} in {found['name']}", told, getattr(expected, figure))
            tally.saw("solved")
    tally.conclude(solved=20)


def test_a_kept_plan_holds_its_prices_and_follows_the_demand_at_them():
    tally = Tally()
    for report, scenario, found in scenarios():
        firm = without_floor(keeping_prices(scenario, report.firm, report.plan))
        plan = replace(report.plan, prices=())
        kept = found["kept_profit"]
        if found["status"] != "optimal" or best(firm) is None:
            continue
        if not firm.has_supply:
            how, least, most = range_of_kept_profit(firm, plan)
        elif (account := price(firm, plan)).feasible:
            how, least, most = "fits", account.profit_after_stock_change, account.profit_after_stock_change
        else:
            continue
        is_within = kept is not None and least - ABSOLUTE_ERROR <= kept <= most + ABSOLUTE_ERROR
        tally.check(report, is_within, f"kept in {found['name']} is {kept}, not from {least} to {most} ({how})")
        tally.saw(how)
    tally.conclude(fits=10, cut_back=3)


def test_a_kept_plan_never_beats_the_most_profitable():
    tally = Tally()
    for report, firm, found in scenarios():
        kept = found["kept_profit"]
        # Stock is valued after the plan is chosen. Units thrown away can make up a lot or a required amount.
        may_gain_by_loss = firm.unsold_units != "not made" and found["name"] not in ("Boom", "Shortage")
        if kept is None or has_stock(firm) or (may_gain_by_loss and must_make_more_than_it_sells(firm)):
            continue
        ceiling = best(without_floor(firm)).profit
        tally.check(report, kept <= ceiling + ABSOLUTE_ERROR, f"kept in {found['name']} is {kept}, above {ceiling}")
        tally.saw("falls_short", kept < ceiling - ABSOLUTE_ERROR)
    tally.conclude(falls_short=3)


def must_make_more_than_it_sells(firm):
    """It might, for a lot, a batch, what is given off, or an amount that a resource or a rule requires."""
    of_products = (each.min_lot or each.multiple or each.components for each in firm.products)
    of_resources = (each.direction != "at most" for each in firm.resources)
    return any(itertools.chain(of_products, of_resources, firm.rules))


def test_trials_that_all_draw_a_scenario_agree_with_it():
    tally = Tally()
    for report, firm, found in scenarios():
        if found["name"] != next(iter(report.firm.scenarios)) or found["status"] != "optimal":
            continue
        means = {plan: (report.answer["simulation"][plan] or {}).get("mean") for plan in ("kept", "replanned")}
        tally.compare(report, f"kept in trials of {found['name']}", means["kept"], found["kept_profit"])
        # Equally profitable plans can leave different stock.
        if not has_stock(firm):
            expected = best(without_floor(firm)).profit
            tally.compare(report, f"replanned in trials of {found['name']}", means["replanned"], expected)
            tally.saw("replanned")
    tally.conclude(replanned=3)
