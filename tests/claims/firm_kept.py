"""What a base plan earns if it is kept in a scenario. Minimum profit plays no part in any of it."""

import math

from firm_costs import built_up_cost
from firm_model import Model
from firm_plans import ON_THE_LIMIT, Plan
from firm_pricing import price


def without_floor(firm):
    return firm.but(objective="profit", minimum_profit=None)


def loses_unsold_units(firm):
    return firm.unsold_units != "not made"


def following_the_market(firm, base):
    """The base plan, selling no more than the market takes and no less than the orders.

    Orders are met from spare stock first. What the market no longer takes is still made if unsold units are lost.
    """
    plan = base
    for index, period in enumerate(firm.each_period()):
        for product in period.products:
            change = _within_sales_limits(product, base.sold[index][product.name]) - base.sold[index][product.name]
            if change > 0:
                more_made = max(change - _spare_stock(product, plan), 0)
            elif loses_unsold_units(firm):
                more_made = 0
            else:
                more_made = max(change, -base.made[index][product.name])
            plan = plan.moved(product.name, made=more_made, sold=change, period=index)
            if change < 0 and not loses_unsold_units(firm):
                plan = _made_less_before(plan, product.name, index, units=more_made - change)
    return plan


def _made_less_before(plan, name, period, units):
    """Units that were to come from stock are taken off the making of earlier periods, the latest first."""
    for earlier in reversed(range(period)):
        cut = min(units, plan.made[earlier][name])
        plan = plan.moved(name, made=-cut, sold=0, period=earlier)
        units -= cut
    return plan


def _within_sales_limits(product, sold):
    least = product.min_sales
    most = math.inf if product.max_sales is None else product.max_sales
    if product.whole:
        least = math.ceil(least - ON_THE_LIMIT)
        most = most if math.isinf(most) else math.floor(most + ON_THE_LIMIT)
    return min(max(sold, least), most)


def _spare_stock(product, plan):
    left = (product.opening_stock or 0) + plan.total_made(product.name) - plan.total_sold(product.name)
    return left - (product.closing_stock or 0)


def touched_by(firm, breaches):
    """The names of the products that these broken limits reach, directly or through the rules."""
    touched = set()
    for kind, name in breaches:
        if kind == "Capacity":
            touched |= {product.name for product in firm.products if product.usage.get(name)}
        elif kind == "Rule":
            rule = next(rule for rule in firm.rules if rule.name == name)
            touched |= set(firm.weights(rule))
        else:
            touched.add(name)
    # Each pass takes in one more link of a chain of rules.
    for _ in firm.rules:
        for rule in firm.rules:
            named = set(firm.weights(rule))
            if named & touched:
                touched |= named
    return touched


def cut_back(firm, wanted, touched, base=None):
    """The Accounts of the best plans of one period that make no more than `wanted` or `base`, or else the least more.

    Equally profitable plans can leave different stock, so these are the one with the least and the one with the most.
    The list is empty if no plan fits.
    """
    caps = {name: max(units, (base or wanted).total_made(name)) for name, units in wanted.made[0].items()}
    for free in (touched, set(caps)):
        model = _with_only_these_free(firm, wanted, free)
        model.bound(model.made, {name: (None, caps[name]) for name in free})
        if accounts := _least_and_most_stock(model):
            return accounts
        model = _with_only_these_free(firm, wanted, free)
        more = sum(model.excess(model.made[0][name] - units) for name, units in caps.items())
        if accounts := _least_and_most_stock(model, -1 * more):
            return accounts
    return []


def _with_only_these_free(firm, wanted, free):
    model = Model(firm)
    held = {product.name for product in firm.products} - free
    model.bound(model.made, {name: (wanted.total_made(name),) * 2 for name in held})
    model.bound(model.sold, {name: (wanted.total_sold(name),) * 2 for name in held})
    return model


def _least_and_most_stock(model, *first_aims):
    signs = [-1, 1] if any(product.stocked for product in model.firm.products) else [1]
    accounts = [model.solve(*first_aims, model.totals["profit"], sign * model.closing_value()) for sign in signs]
    return [account for account in accounts if account is not None]


def with_unsold_units(firm, account, base):
    """The Account of a plan that also makes all that the market no longer takes, whether or not that fits."""
    wanted = following_the_market(firm, base)
    made = {
        name: units + max(base.total_sold(name) - wanted.total_sold(name), 0)
        for name, units in account.plan.made[0].items()
    }
    return price(firm, Plan((made,), account.plan.sold), may_lose_units=True)


def most_that_any_plan_earns(firm):
    """A ceiling on profit after the stock change in one period, even for a plan that throws units away."""
    model = Model(firm, may_lose_units=True)
    opening_value = sum(built_up_cost(firm, product.name) * (product.opening_stock or 0) for product in firm.products)
    earned = model.totals["profit"] + model.closing_value() - opening_value
    return earned.at(model.programme.maximise(earned))
