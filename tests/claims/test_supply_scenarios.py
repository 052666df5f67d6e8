"""Scenarios on firms with supply: the plan made afresh, and the base plan kept."""

import functools
import random

import support
from firm_kept import loses_unsold_units, without_floor
from firm_model import Model
from firm_pricing import Breach, price
from firm_rows import Change
from firm_solver import best
from reported import Report, seeds
from supply_firm_changes import changes_of_limits, changes_of_money, some_valid
from supply_firms import supply_firm
from tally import ABSOLUTE_ERROR, Tally

SEEDS = 14
TRIALS = 2
# The JSON has a plan to about this many units.
SLACK = 1e-8


def new_openings(firm):
    """Changes that let what is only made be bought, and that put a part on sale where no rule could count it."""
    parts = [each.name for each in firm.products if firm.is_drawn(each.name) and not (each.is_sold or firm.rules)]
    unbought = [each.name for each in firm.products if each.cost and not each.is_bought]
    cells = [(name, column, 9) for name in parts[:1] for column in ("Price", "Max sales")]
    cells += [(name, column, 12) for name in unbought[-1:] for column in ("Buy-in price", "Max buy-in")]
    return tuple(Change(name, column, "set", value) for name, column, value in cells)


def with_scenarios(seed):
    """One scenario moves only prices and costs, and another only limits and amounts. All trials draw one of these."""
    draw = random.Random(seed)
    firm = supply_firm(seed).but(mixes={})
    scenarios = {
        "Money": some_valid(firm, changes_of_money(firm, draw), draw, count=3),
        "Limits": some_valid(firm, changes_of_limits(firm, draw), draw, count=draw.randint(1, 2)),
    }
    drawn = draw.choice(list(scenarios.values()))
    # A second way in would leave a contribution rule without a unit cost.
    if new_openings(firm) and all(rule.measure != "contribution" for rule in firm.rules):
        scenarios["Openings"] = new_openings(firm)
    return firm.but(scenarios=scenarios, uncertainty=tuple((change, change.value, change.value) for change in drawn))


@functools.cache
def reports():
    firms = {seed: with_scenarios(seed) for seed in seeds(SEEDS)}
    found = [Report(seed, firm, support.plan_only(firm.sheets(), trials=TRIALS)) for seed, firm in firms.items()]
    return [report for report in found if report.has_plan]


def scenarios():
    """Each scenario's report, its firm and its part of the JSON."""
    for report in reports():
        for found in report.answer["scenarios"]:
            yield report, report.firm.in_scenario(found["name"]), found


def test_each_scenario_is_planned_afresh():
    tally = Tally()
    for report, firm, found in scenarios():
        expected = best(firm)
        status = "infeasible" if expected is None else "optimal"
        tally.check(report, found["status"] == status, f"{found['name']} is {found['status']}")
        if expected is not None and found["totals"]:
            for figure in dict.fromkeys([firm.objective, "profit"]):
                tally.compare(
                    report, f"{figure} in {found['name']}", found["totals"][figure], getattr(expected, figure)
                )
            tally.saw("moves", abs(expected.profit - report.answer["totals"]["profit"]) > ABSOLUTE_ERROR)
    tally.conclude(moves=12)


def as_it_is(firm, plan):
    """The plan's Account if it still fits, or None. A surplus of a by-product that cannot be stocked is wasted."""
    firm = without_floor(firm)
    surpluses = {Breach("Max stock", each.name) for each in firm.products if firm.may_waste(each) and not each.stocked}
    if set(price(firm, plan).breaches) <= surpluses:
        return price(firm, plan, may_lose_units=True)
    return None


def test_a_plan_that_still_fits_is_kept_as_it_is():
    tally = Tally()
    for report, firm, found in scenarios():
        kept = as_it_is(firm, report.plan)
        if kept is not None and found["status"] == "optimal":
            tally.compare(report, f"kept in {found['name']}", found["kept_profit"], kept.profit_after_stock_change)
            tally.saw(found["name"])
    tally.conclude(Money=8, Limits=2)


def has_stock(firm):
    return any(product.stocked for product in firm.products)


def best_within(firm, plan):
    """The most profitable plan that fits, and makes, buys and sells no more than this one. None if there is none."""
    model = Model(firm)
    for variables, amounts in [(model.made, plan.made), (model.bought, plan.bought), (model.sold, plan.sold)]:
        for period, units in zip(variables, amounts):
            for name in period:
                model.programme.require(period[name], "at most", units[name] + SLACK)
    return model.solve(model.totals["profit"])


def test_a_plan_that_no_longer_fits_is_cut_back_to_the_most_profitable_that_does():
    tally = Tally()
    for report, scenario, found in scenarios():
        if as_it_is(scenario, report.plan) or found["status"] != "optimal":
            continue
        firm = without_floor(scenario)
        kept = found["kept_profit"]
        tally.check(report, kept is not None, f"{found['name']} has a plan, but none is kept")
        lost_sales = any(breach.kind == "Max sales" for breach in price(firm, report.plan).breaches)
        # Where units are lost or stocked, the cash of a plan that balances is no measure.
        if kept is None or has_stock(firm) or (lost_sales and loses_unsold_units(firm)):
            continue
        cut_back = best_within(firm, report.plan)
        ceiling = (cut_back or best(firm)).profit
        tally.check(report, kept <= ceiling + ABSOLUTE_ERROR, f"kept in {found['name']} is {kept}, above {ceiling}")
        # Under another objective the base may have sales at a loss, which stay if no broken limit touches them.
        if cut_back and scenario.objective == "profit":
            tally.compare(report, f"kept in {found['name']}", kept, cut_back.profit)
            tally.saw("cut_back")
    tally.conclude(cut_back=2)


def is_drawn(firm, name):
    return firm.scenarios[name] == tuple(change for change, _, _ in firm.uncertainty)


def test_trials_that_all_draw_a_scenario_agree_with_it():
    tally = Tally()
    for report, firm, found in scenarios():
        if not is_drawn(report.firm, found["name"]) or found["status"] != "optimal":
            continue
        means = {plan: (report.answer["simulation"][plan] or {}).get("mean") for plan in ("kept", "replanned")}
        tally.compare(report, "kept in the trials", means["kept"], found["kept_profit"])
        tally.saw(found["name"])
        # Equally profitable plans can leave different stock.
        if not has_stock(firm):
            tally.compare(report, "replanned in the trials", means["replanned"], best(without_floor(firm)).profit)
            tally.saw("replanned")
    tally.conclude(Money=3, Limits=3, replanned=4)
