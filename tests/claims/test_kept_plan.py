"""What the base plan earns in a scenario, and in trials that all draw that scenario."""

import functools
import math
import random

import pytest
import support
from firm_kept import (
    cut_back,
    following_the_market,
    loses_unsold_units,
    most_that_any_plan_earns,
    touched_by,
    with_unsold_units,
    without_floor,
)
from firm_plans import ON_THE_LIMIT, Plan, use_of
from firm_pricing import Breach, price
from firm_rows import Change, Product, Resource
from firm_solver import best
from firms import Firm
from reported import Report, small_firms
from tally import ABSOLUTE_ERROR, Tally, agrees

SEEDS = 40
TRIALS = 3
SINGLE_CHANGES = ("Shortage", "Orders", "Slump")


def test_the_oracle_cuts_the_least_and_spares_what_is_not_touched():
    firm = Firm(
        products=(
            Product("Yacht", 90000, 50000, whole=True, usage={"Yard": 500}),
            Product("Dinghy", 3000, 2000, whole=True, usage={"Yard": 20}),
            Product("Flag", 10, 15),
        ),
        resources=(Resource("Yard", 999),),
    )
    base = Plan.selling(Yacht=1, Dinghy=25, Flag=4)
    (account,) = cut_back(firm, base, touched_by(firm, price(firm, base).breaches))
    assert account.profit == pytest.approx(40000 + 24 * 1000 - 4 * 5)


# 50 shelves and 12.5 desks fill the shop and earn 2,500. Each case gives the cells changed and what is kept.
SHOP = Firm(
    products=(Product("Desk", 200, 120, usage={"Shop": 4}), Product("Shelf", 70, 40, usage={"Shop": 1})),
    resources=(Resource("Shop", 100),),
)
KEPT_BY_HAND = {
    "lost": (SHOP.with_product("Shelf", max_sales=20), 2500 - 30 * 70),
    "not made": (SHOP.with_product("Shelf", max_sales=20).but(unsold_units="not made"), 2500 - 30 * 30),
    "stocked": (SHOP.with_product("Shelf", max_sales=20, max_stock=10), 2500 - 30 * 70 + 10 * 40),
    "orders": (SHOP.with_product("Desk", min_sales=15), 15 * 80 + 40 * 30),
    "overtime": (SHOP.with_resource("Shop", capacity=90, extra_cost=50), 2500 - 10 * 50),
    "the least more": (SHOP.with_product("Desk", min_sales=13, min_lot=20), 20 * 80 + 20 * 30),
}


@pytest.mark.parametrize(("firm", "profit"), KEPT_BY_HAND.values(), ids=KEPT_BY_HAND)
def test_the_oracle_keeps_a_plan_as_worked_out_by_hand(firm, profit):
    _, least, most = range_of_kept_profit(firm, Plan.selling(Desk=12.5, Shelf=50))
    assert [least, most] == pytest.approx([profit, profit])


def with_scenarios(firm, plan, draw):
    """The firm with scenarios that bite on this plan. Its trials all draw one of them."""
    resource = draw.choice([each for each in firm.resources if each.direction == "at most"])
    share_used = min(use_of(firm, resource, plan.made[0]) / resource.available, 1)
    shortage = Change(resource.name, "Capacity", "multiply", round(share_used * draw.choice([0.5, 0.8, 0.95]), 2))
    scenarios = {"Shortage": (shortage,)}
    sales = [(product, math.floor(plan.sold[0][product.name])) for product in firm.products]
    falls = [
        Change(product.name, "Max sales", "set", max(sold // 2, product.min_sales))
        for product, sold in sales
        if sold > product.min_sales
    ]
    if falls:
        scenarios["Slump"] = (draw.choice(falls),)
    rises = [
        Change(product.name, "Min sales", "set", sold + 4)
        for product, sold in sales
        if product.max_sales is None or sold + 4 <= product.max_sales
    ]
    if rises and not firm.periods:
        scenarios["Orders"] = (draw.choice(rises),)
    (drawn,) = draw.choice(list(scenarios.values()))
    if not firm.periods:
        one_for_each_subject = {change.applies_to: change for (change,) in scenarios.values()}
        dearer = [Change("All", "Variable cost", "multiply", 1.1)] * firm.has_revenue
        scenarios["All at once"] = (*one_for_each_subject.values(), *dearer)
    return firm.but(scenarios=scenarios, uncertainty=((drawn, drawn.value, drawn.value),))


@functools.cache
def reports():
    found = []
    for seed, firm in small_firms(SEEDS):
        if account := best(firm):
            firm = with_scenarios(firm, account.plan, random.Random(seed))
            firm = firm.but(unsold_units=("lost", "not made")[seed % 2])
            found.append(Report(seed, firm, support.plan_only(firm.sheets(), trials=TRIALS)))
    return found


def kept_profit(report, scenario):
    return support.named(report.answer["scenarios"])[scenario]["kept_profit"]


def overtime_for(firm, wanted, orders):
    """A resource that the ordered products take is short too, if extra must be bought of it."""
    return [
        Breach("Capacity", resource.name)
        for resource in firm.resources
        if use_of(firm, resource, wanted.made[0]) > resource.available + ON_THE_LIMIT
        and resource.extra_cost is not None
        and any(firm.product(name).usage.get(resource.name) for _, name in orders)
    ]


def range_of_kept_profit(firm, base):
    """How the plan is kept, and the least and the most that it may earn. They are the same wherever it is defined.

    A plan of several periods that has to be cut back is only required to exist.
    """
    wanted = following_the_market(firm, base)
    as_it_is = price(firm, wanted, may_lose_units=loses_unsold_units(firm))
    orders = [
        Breach("Min sales", name)
        for name in base.sold[0]
        if wanted.total_sold(name) > base.total_sold(name) + ON_THE_LIMIT
    ]
    if as_it_is.feasible and not orders:
        return "fits", as_it_is.profit_after_stock_change, as_it_is.profit_after_stock_change
    if firm.periods:
        return "periods", -math.inf, math.inf
    touched = touched_by(firm, as_it_is.breaches + orders + overtime_for(firm, wanted, orders))
    has_unsold_units = any(wanted.total_sold(name) < base.total_sold(name) - ON_THE_LIMIT for name in base.sold[0])
    if has_unsold_units and loses_unsold_units(firm):
        not_made = following_the_market(firm.but(unsold_units="not made"), base)
        accounts = cut_back(firm, not_made, touched)
        accounts += [with_unsold_units(firm, account, base) for account in accounts]
        accounts += [as_it_is] * as_it_is.feasible
        return "bounded", min(each.profit_after_stock_change for each in accounts), most_that_any_plan_earns(firm)
    profits = [account.profit_after_stock_change for account in cut_back(firm, wanted, touched, base)]
    return "cut_back", min(profits), max(profits)


def kept_plans(scenario):
    """Check the scenario in each firm that has it."""
    tally = Tally()
    for report in reports():
        if scenario not in report.firm.scenarios:
            continue
        found = kept_profit(report, scenario)
        firm = report.firm.in_scenario(scenario)
        if best(without_floor(firm)) is None:
            tally.compare(report, "with no plan, kept_profit", found, None)
            tally.saw("no_plan")
            continue
        if found is None and best(firm) is None:
            # Minimum profit alone leaves the scenario without a plan.
            continue
        how, least, most = range_of_kept_profit(without_floor(firm), report.plan)
        is_within = found is not None and least - ABSOLUTE_ERROR <= found <= most + ABSOLUTE_ERROR
        tally.check(report, is_within, f"kept_profit is {found}, not from {least} to {most} ({how})")
        tally.saw(how)
        tally.saw(f"{how}_and_lost" if loses_unsold_units(firm) else f"{how}_and_not_made")
    return tally


def test_a_shortage_cuts_only_what_it_touches_and_at_the_least_loss():
    kept_plans("Shortage").conclude(cut_back=8, fits=2)


def test_raised_orders_are_met():
    kept_plans("Orders").conclude(cut_back=6)


def test_what_the_market_no_longer_takes_is_lost_or_not_made():
    kept_plans("Slump").conclude(fits_and_lost=4, fits_and_not_made=4)


def test_several_changes_at_once_keep_within_bounds():
    kept_plans("All at once").conclude(bounded=2, cut_back=2)


@pytest.mark.parametrize(("max_sales", "kept"), [(None, 20 * 80 + 20 * 30), (15, None)])
def test_an_order_is_met_by_no_less_than_a_lot(max_sales, kept):
    # Shelves fill the shop. An order for 4 desks needs a lot of 20, which a demand of 15 rules out.
    firm = SHOP.with_product("Desk", min_lot=20, max_sales=max_sales).with_product("Shelf", max_sales=100)
    firm = firm.but(scenarios={"Orders": (Change("Desk", "Min sales", "set", 4),)})
    (scenario,) = support.plan_only(firm.sheets())["scenarios"]
    assert scenario["kept_profit"] == pytest.approx(kept)


def test_a_small_order_takes_a_whole_lot_even_where_it_would_fit():
    # Desks lose 10 each, so the base makes none and leaves 90 hours spare.
    firm = SHOP.with_product("Desk", price=110, min_lot=20).with_product("Shelf", max_sales=10)
    firm = firm.but(scenarios={"Orders": (Change("Desk", "Min sales", "set", 4),)})
    (scenario,) = support.plan_only(firm.sheets())["scenarios"]
    assert scenario["kept_profit"] == pytest.approx(10 * 30 - 20 * 10)


def scenario_drawn(firm):
    ((change, _, _),) = firm.uncertainty
    return next(name for name in SINGLE_CHANGES if firm.scenarios.get(name) == (change,))


def test_trials_that_all_draw_a_scenario_agree_with_it():
    tally = Tally()
    for report in reports():
        scenario = scenario_drawn(report.firm)
        simulation = report.answer["simulation"]
        firm = without_floor(report.firm.in_scenario(scenario))
        replanned = best(firm)
        if replanned is None:
            tally.compare(report, "infeasible_trials", simulation["infeasible_trials"], TRIALS)
            continue
        means = {plan: (simulation[plan] or {}).get("mean") for plan in ("kept", "replanned")}
        # Equally profitable plans can leave different stock, so the scenario's own plan counts if it is one of them.
        totals = support.named(report.answer["scenarios"])[scenario]["totals"]
        expected = [replanned.profit_after_stock_change]
        if totals and agrees(totals["profit"], replanned.profit):
            expected.append(totals["profit_after_stock_change"])
        is_expected = any(agrees(means["replanned"], profit) for profit in expected)
        tally.check(report, is_expected, f"replanned in {scenario} is {means['replanned']}, not one of {expected}")
        if kept_profit(report, scenario) is not None:
            tally.compare(report, f"kept in {scenario}", means["kept"], kept_profit(report, scenario))
        tally.saw(scenario)
    tally.conclude(**dict.fromkeys(SINGLE_CHANGES, 3))
