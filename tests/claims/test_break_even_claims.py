"""Break-even, the margin of safety and operating leverage, against profit worked out at each volume."""

import pytest
from firm_plans import Plan
from firm_pricing import price
from firm_rows import Product, Resource, Tier
from firm_volume import FARTHEST, REACHED, Volume
from firms import Firm
from reported import reports_with_a_plan
from tally import Tally


def volume_by_hand(resource, sold, fixed_costs, tiers=()):
    """One product that sells for 100, costs 60 and takes an hour."""
    firm = Firm((Product("Part", 100, 60, usage={"Mill": 1}, tiers=tiers),), (resource,), fixed_costs=fixed_costs)
    return Volume(firm, price(firm, Plan.selling(Part=sold)))


def test_the_oracle_finds_the_loss_that_a_block_brings():
    volume = volume_by_hand(Resource("Mill", 1000, extra_cost=15000, extra_block=500), 1450, fixed_costs=38000)
    assert 1450 * volume.lowest_crossing() == pytest.approx(38000 / 40)
    assert 1450 * volume.first_loss_below() == pytest.approx((38000 + 15000) / 40)


def test_the_oracle_takes_the_slope_in_overtime_and_in_the_last_tier():
    volume = volume_by_hand(Resource("Mill", 1000, extra_cost=30), 1500, 40000, tiers=(Tier(1200, price=95),))
    assert volume.slope_below_plan() == pytest.approx(1500 * (95 - 60 - 30))


def volumes():
    """Each report whose plan sells something, with its Volume."""
    for report in reports_with_a_plan():
        account = price(report.firm, report.plan)
        if account.units > REACHED:
            yield report, Volume(report.firm, account)


def levels_of(firm):
    """The profit that each kind of break-even stands for, by the prefix of its keys."""
    levels = {"": 0}
    if firm.non_cash_costs:
        levels["cash_"] = -firm.non_cash_costs * len(firm.each_period())
    if firm.target_profit is not None:
        levels["target_"] = firm.target_profit / (1 - firm.tax_rate)
    return levels


def test_each_break_even_is_the_lowest_crossing():
    tally = Tally()
    for report, volume in volumes():
        found = report.answer["break_even"]
        if volume.profit(0) == volume.profit(1) == 0:
            # A mix that earns nothing and owes nothing has no one point of break-even.
            continue
        for kind, level in levels_of(report.firm).items():
            factor = volume.lowest_crossing(level)
            units = found[f"{kind}units"]
            if factor is None:
                is_beyond = units is None or units > FARTHEST * volume.account.units
                tally.check(report, is_beyond, f"{kind}units is {units}, where profit does not cross")
                continue
            tally.compare(report, f"{kind}units", units, factor * volume.account.units)
            if report.firm.has_revenue:
                tally.compare(report, f"{kind}sales", found[f"{kind}sales"], volume.revenue(factor))
            tally.saw(f"{kind}crossing")
            tally.saw("past_a_bend", any(0 < each.start < factor and each.start != 1 for each in volume.stretches))
            tally.saw("with_stock", volume.account.stock_change)
            tally.saw("with_periods", report.firm.periods)
    tally.conclude(crossing=40, cash_crossing=8, target_crossing=6, past_a_bend=15, with_stock=15, with_periods=8)


def test_the_margin_of_safety_runs_to_the_first_loss():
    tally = Tally()
    for report, volume in volumes():
        if not report.firm.has_revenue:
            continue
        found = report.answer["break_even"]["margin_of_safety"]
        revenue = volume.account.revenue
        in_a_loss = volume.profit(1) < -REACHED
        factor = volume.lowest_crossing(above=1) if in_a_loss else volume.first_loss_below()
        if factor is None:
            is_beyond = found is None or found < revenue - volume.revenue(FARTHEST)
            tally.check(report, is_beyond, f"margin_of_safety is {found}, in a loss that no volume mends")
        else:
            tally.compare(report, "margin_of_safety", found, revenue - volume.revenue(factor))
        tally.saw("in_a_loss" if in_a_loss else "in_profit")
    tally.conclude(in_profit=25, in_a_loss=5)


def test_operating_leverage_is_the_slope_just_below_the_plan():
    tally = Tally()
    for report, volume in volumes():
        profit = volume.account.profit_after_stock_change
        expected = volume.slope_below_plan() / profit if profit > REACHED else None
        tally.compare(report, "operating_leverage", report.answer["break_even"]["operating_leverage"], expected)
        tally.saw("no_profit", expected is None)
        tally.saw("bent", expected is not None and volume.stretches[0].end < 1)
    tally.conclude(no_profit=5, bent=10)
