"""Checks of the findings about what the plan earns and asks for."""

from dataclasses import replace

from finding_checks_prices import require_told_of_new_prices
from finding_proof import best_plans, can_be_sold, checks, require, require_among, require_same
from firm_held_prices import at_prices_of
from firm_model import Model
from firm_plans import ON_THE_LIMIT, use_of
from firm_pricing import extra_bought
from firm_solver import SAME, worth
from firm_volume import FARTHEST, REACHED, Volume
from scipy.optimize import brentq
from tally import ABSOLUTE_ERROR

from mixsheet.analysis.findings import kinds


def volumes_without_loss(volume):
    """Factors at which the mix sells something and does not lose. There is one if there is any such factor."""
    if volume.account.units < REACHED:
        return []
    return [stretch.end for stretch in volume.stretches if stretch.profit_at_end > -REACHED]


def require_no_plan_loses_less(case):
    require(case.has_plan, "no plan was sought")
    model = Model(case.firm)
    other = model.solve(model.totals["profit"] + model.closing_value())
    less = other.profit_after_stock_change - case.account.profit_after_stock_change
    require(less < ABSOLUTE_ERROR, f"another plan shows {other.profit_after_stock_change}")


def can_sell(case, factor):
    """The limits allow so many times the plan's sales at its prices, if need be in fractions of a unit."""
    products = tuple(replace(product, whole=False, multiple=None) for product in case.firm.products)
    firm = at_prices_of(case.firm.but(products=products, minimum_profit=None), case.plan)
    return can_be_sold(
        firm, [{name: factor * units for name, units in sold.items()} for sold in case.account.plan.sold]
    )


def factor_for(case, volume, change):
    """The volume at which sales have changed by this share. Sales are revenue where that is known."""
    if not change or not case.answer["totals"]["revenue"]:
        return 1 + change
    return brentq(lambda factor: volume.revenue(factor) - (1 + change) * volume.revenue(1), 0, 1e9)


@checks(kinds.Loss)
def loss(case, finding):
    require(finding.loss > SAME, "the loss is nothing")
    require_told_of_new_prices(case, finding)
    require_same("the loss", finding.loss, -case.account.profit_after_stock_change)
    if finding.is_unavoidable:
        require_no_plan_loses_less(case)
    volume = Volume(case.firm, case.account)
    factor = factor_for(case, volume, finding.change_to_break_even or 0)
    is_out_of_reach = case.has_plan and factor > 1 and not can_sell(case, factor)
    require(finding.is_out_of_reach == is_out_of_reach, f"that it is out of reach is {is_out_of_reach}")
    without_loss = volumes_without_loss(volume)
    if finding.change_to_break_even is None:
        require(not without_loss, f"it breaks even at {without_loss[:1]} times the plan")
        return
    require(factor > REACHED, "it breaks even only by selling nothing")
    if factor > FARTHEST:
        require(not without_loss, f"it breaks even at {without_loss[:1]} times the plan")
        require_same("profit at that volume", 0, volume.profit(factor) / factor)
    elif factor > 1:
        require_same("the volume that breaks even", factor, volume.lowest_crossing(above=1))
    else:
        # The fall may end just where a block is no longer needed.
        profit = max(volume.profit(factor), volume.profit(factor - ON_THE_LIMIT))
        require(profit > -ABSOLUTE_ERROR, f"that volume loses {-profit}")
        nearer = [other for other in without_loss if factor + ABSOLUTE_ERROR < other < 1]
        require(not nearer and volume.profit(factor + ABSOLUTE_ERROR) < 0, "a smaller fall would do")


@checks(kinds.MarginOfSafety)
def margin_of_safety(case, finding):
    """Sales are revenue where that is known, and otherwise volume."""
    require(case.account.profit_after_stock_change > -REACHED, "there is a loss already")
    volume = Volume(case.firm, case.account)
    factor = volume.first_loss_below()
    require(factor > 0, "no fall in sales brings a loss")
    left = volume.revenue(factor) / case.account.revenue if case.firm.has_revenue else factor
    require_same("the fall", finding.share, 1 - left)


@checks(kinds.TargetMissed)
def target_missed(case, finding):
    require_same("the target", finding.target, case.firm.target_profit)
    require(finding.shortfall > SAME, "the target is met")
    require_same("the shortfall", finding.shortfall, finding.target - case.account.profit_after_tax)


@checks(kinds.ExtraCapacity)
def extra_capacity(case, finding):
    told = {purchase.resource: purchase.amount for purchase in finding.purchases}
    periods = list(zip(case.firm.each_period(), case.plan.made))
    for name in (resource.name for resource in case.firm.resources):
        in_periods = [(period, period.resource(name), made) for period, made in periods]
        bought = sum(extra_bought(resource, use_of(period, resource, made)) for period, resource, made in in_periods)
        require((name in told) == (bought > ON_THE_LIMIT), f"the plan buys {bought} of {name}")
        require_same(f"the extra {name}", told.get(name, 0), bought)
    require_same("the cost", finding.cost, case.account.extra_capacity_cost)


def most_profitable_plans(firm):
    """They may differ in their stock, and in how much they have of the firm's own objective."""
    yield from best_plans(firm.but(objective="profit"))
    for sign in (-1, 1):
        model = Model(firm)
        yield model.solve(model.totals["profit"], sign * model.totals[firm.objective])


@checks(kinds.ProfitForgone)
def profit_forgone(case, finding):
    firm = case.firm
    require(finding.objective.value == firm.objective, f"the objective is {firm.objective}")
    require(finding.brings > SAME and finding.costs > SAME, "it brings nothing, or costs nothing")
    brings = (worth(firm, case.account) - worth(firm, other) for other in most_profitable_plans(firm))
    require_among("what it brings", finding.brings, brings)
    profit = case.account.profit_after_stock_change
    costs = (other.profit_after_stock_change - profit for other in most_profitable_plans(firm))
    require_among("what it costs", finding.costs, costs)
