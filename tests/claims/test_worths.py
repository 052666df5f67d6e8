"""What a resource, a part, a purchase and one more order are said to be worth, against solving again."""

import functools
import math

from firm_demand import chooses_prices, has_lines
from firm_solver import most, must_buy_at
from reported import periods_in, reports_with_a_plan
from tally import Tally

# A step so small that no bend lies within it.
A_LITTLE = 1e-3
# A rate found by so small a step is good to about this.
RATE_ERROR = 1e-3
# How far from the highest buy-in price a price is tried, on either side.
NEAR = 0.005
# On a demand line, what buying gains grows only with the square of that distance.
NEAR_ON_A_LINE = 0.05
# A buy-in price that is worth paying only if nothing else will do.
RANSOM = 1e5


def figures_by_period(report, rows):
    """The position of each period, the firm as it stands then, and each record of that list in the JSON."""
    for index, (period, figures) in enumerate(zip(report.firm.each_period(), periods_in(report.answer))):
        for found in figures[rows]:
            yield index, period, found


def gain_rate(base, edited, step):
    """What the edit gains for each unit of its step, or None if it leaves no plan."""
    objective = most(edited)
    return None if objective is None else (objective - base) / step


def rate_at_the_margin(base, edited_by, step):
    """On a demand line the rate falls evenly with the step, so two steps give it at none."""
    rate = gain_rate(base, edited_by(step), step)
    if rate is None or not has_lines(edited_by(step)):
        return rate
    return 2 * gain_rate(base, edited_by(step / 2), step / 2) - rate


def is_rate(found, expected):
    return expected is not None and math.isclose(found, expected, rel_tol=RATE_ERROR, abs_tol=RATE_ERROR)


def with_more_capacity(firm, index, resource, units):
    cells = {"capacity": resource.available + units, "multiplier": None}
    return firm.edited_in([index], lambda period: period.with_resource(resource.name, **cells))


def with_windfall(firm, index, name, units):
    return firm.edited_in([index], lambda period: period.with_product(name, windfall=units))


def supply_reports():
    return [report for report in reports_with_a_plan() if report.firm.has_supply or chooses_prices(report.firm)]


def test_a_shadow_price_is_what_a_little_more_gains_or_a_little_less_loses():
    tally = Tally()
    for report in supply_reports():
        if report.answer["estimated"]:
            continue
        base = most(report.firm)
        for index, period, found in figures_by_period(report, "resources"):
            resource = period.resource(found["name"])
            for key, step in [("shadow_price", A_LITTLE), ("shadow_price_down", -A_LITTLE)]:
                if found[key] is None or resource.capacity is None:
                    continue
                edited_by = functools.partial(with_more_capacity, report.firm, index, resource)
                expected = rate_at_the_margin(base, edited_by, step)
                tally.check(report, is_rate(found[key], expected), f"{key} of {found} is not {expected}")
                tally.saw("worth_something", found[key])
                tally.saw("priced", found[key] and resource.usage_cost)
    tally.conclude(worth_something=10, priced=2)


def test_a_row_is_bought_just_below_its_highest_buy_in_price_and_not_above():
    tally = Tally()
    for report in supply_reports():
        firm = report.firm
        below = NEAR_ON_A_LINE if has_lines(firm) else NEAR
        for index, period, found in figures_by_period(report, "products"):
            name = found["name"]
            highest = found["highest_buy_in_price"]
            claim = f"{name} has the highest buy-in price {highest} in period {index}"
            if firm.objective != "profit" or not period.product(name).is_bought:
                tally.check(report, highest is None, f"{claim}, but is not bought for profit")
            elif highest is None:
                tally.check(report, must_buy_at(firm, [index], name, RANSOM), f"{claim}, but there is a limit")
            else:
                is_bought_above = must_buy_at(firm, [index], name, max(highest, 0) + NEAR)
                is_bought_below = highest < below or must_buy_at(firm, [index], name, highest - below)
                tally.check(report, not is_bought_above, f"{claim}, but is bought above it")
                tally.check(report, is_bought_below, f"{claim}, but is not bought below it")
                tally.saw("bought" if found["bought"] else "not_bought")
    tally.conclude(bought=8, not_bought=3)


def check_one_more_unit(key, windfall, in_money):
    """The windfall is one unit, in or out. `in_money` turns the figure of a product into the gain for each unit in."""
    tally = Tally()
    for report in supply_reports():
        firm = report.firm
        is_linear = not report.answer["estimated"]
        if firm.periods and not is_linear:
            continue
        base = most(firm)
        step = windfall * (A_LITTLE if is_linear else 1)
        for index, period, found in figures_by_period(report, "products"):
            if found[key] is None:
                continue
            name = found["name"]
            if is_linear:
                expected = rate_at_the_margin(base, functools.partial(with_windfall, firm, index, name), step)
            else:
                expected = gain_rate(base, with_windfall(firm, index, name, step), step)
            # A free unit can be turned down, and no price is below 0.
            if expected is not None or windfall > 0:
                expected = max(expected or 0, 0)
            told = in_money(period.product(name), found[key])
            tally.check(report, firm.objective == "profit", f"{name} has {key}, though profit is not the aim")
            tally.check(report, is_rate(told, expected), f"{key} of {name} in period {index} is {told}, not {expected}")
            tally.saw("linear" if is_linear else "whole")
    tally.conclude(linear=8, whole=4)


def test_a_row_is_worth_what_one_more_unit_adds():
    check_one_more_unit("inside_worth", 1, lambda product, worth: worth)


def test_the_lowest_price_for_an_order_makes_up_for_one_unit_less():
    check_one_more_unit("lowest_order_price", -1, lambda product, price: price * (1 - product.commission))
