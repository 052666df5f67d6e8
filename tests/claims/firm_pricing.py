"""What any plan earns and which limits it breaks, by plain arithmetic."""

import itertools
import math
from dataclasses import dataclass, field
from typing import NamedTuple

# A quantity or a level this near to a limit is on it.
ON_THE_LIMIT = 1e-6


@dataclass(frozen=True)
class Plan:
    """Units made and sold: for each period, a dictionary by product name."""

    made: tuple
    sold: tuple

    @classmethod
    def selling(cls, **units):
        """One period in which all that is made is sold."""
        return cls((units,), (units,))

    def total_sold(self, name):
        return sum(period[name] for period in self.sold)

    def total_made(self, name):
        return sum(period[name] for period in self.made)

    def moved(self, name, made=0, sold=0, period=0):
        """The plan with so many more units of one product."""
        moved = Plan(tuple(map(dict, self.made)), tuple(map(dict, self.sold)))
        moved.made[period][name] += made
        moved.sold[period][name] += sold
        return moved


class Breach(NamedTuple):
    """A broken limit. The kind is a column's heading, "Rule" or "Balance"; the name is whose limit it is."""

    kind: str
    name: str | None


class Step(NamedTuple):
    """A stretch of sales with one price and one margin."""

    start: float
    end: float
    price: float
    margin: float

    def units_of(self, sold):
        return min(max(sold - self.start, 0), self.end - self.start)


@dataclass
class Account:
    """A plan's totals, under the names of the JSON. A margin-only product adds nothing to `revenue`."""

    plan: Plan
    units: float = 0
    revenue: float = 0
    contribution: float = 0
    extra_capacity_cost: float = 0
    product_fixed_costs: float = 0
    listing_costs: float = 0
    launch_and_drop_costs: float = 0
    holding_cost: float = 0
    fixed_costs: float = 0
    stock_change: float = 0
    tax_rate: float = 0
    breaches: list = field(default_factory=list)
    # The (period, product name) that are in the range but not made.
    idle: frozenset = frozenset()

    @property
    def standing_costs(self):
        """The costs that do not move with the volume of the plan."""
        of_the_range = self.product_fixed_costs + self.listing_costs + self.launch_and_drop_costs
        return of_the_range + self.holding_cost + self.fixed_costs

    @property
    def profit(self):
        return self.contribution - self.extra_capacity_cost - self.standing_costs

    @property
    def profit_after_stock_change(self):
        return self.profit + self.stock_change

    @property
    def tax(self):
        return self.tax_rate * max(self.profit_after_stock_change, 0)

    @property
    def profit_after_tax(self):
        return self.profit_after_stock_change - self.tax

    @property
    def feasible(self):
        return not self.breaches

    def require(self, kind, name, level, direction, limit):
        """Note a breach unless the level is within the limit. A blank limit always holds."""
        if limit is not None and not holds(level, direction, limit):
            self.breaches.append(Breach(kind, name))


def holds(level, direction, limit):
    too_high = direction != "at least" and level > limit + ON_THE_LIMIT
    too_low = direction != "at most" and level < limit - ON_THE_LIMIT
    return not (too_high or too_low)


def steps_of(product):
    if product.margin_only:
        return [Step(0, math.inf, 0, product.margin)]
    ends = [tier.start for tier in product.tiers] + [math.inf]
    price = product.price
    cost = product.cost
    steps = [Step(0, ends[0], price, product.unit_margin)]
    for tier, end in zip(product.tiers, ends[1:]):
        if tier.price is not None:
            price = tier.price
        if tier.cost is not None:
            cost = tier.cost
        steps.append(Step(tier.start, end, price, price * (1 - product.commission) - cost))
    return steps


def revenue_of(product, sold):
    return sum(step.price * step.units_of(sold) for step in steps_of(product))


def contribution_of(product, sold):
    """What the units sold earn above their own cost."""
    return sum(step.margin * step.units_of(sold) for step in steps_of(product))


def cost_to_make(product):
    """A margin-only product has no known cost: its margin is earned on the sale, and its stock counts 0."""
    return product.cost or 0


def use_of(firm, resource, made):
    return sum(product.usage.get(resource.name, 0) * made[product.name] for product in firm.products)


def extra_bought(resource, used):
    """The extra capacity that this use calls for, even beyond the most that can be bought."""
    short = used - resource.available
    if resource.extra_cost is None or short <= 0:
        return 0
    if resource.extra_block is None:
        return short
    return math.ceil((short - ON_THE_LIMIT) / resource.extra_block) * resource.extra_block


def cost_of_extra(resource, used):
    return extra_bought(resource, used) / (resource.extra_block or 1) * (resource.extra_cost or 0)


def is_asked_for(firm, product):
    """Carrying the product helps to meet a `products` rule, so it counts as carried only if it is made."""
    counting = [rule for rule in firm.rules if rule.measure == "products"]
    return any(not holds(-rule.weight(product), rule.direction, 0) for rule in counting)


def may_idle(firm, product):
    """It can stay in the range unmade, paying its fixed cost to put off a launch or a drop."""
    return bool(product.launch_cost or product.drop_cost) and not is_asked_for(firm, product)


def current_plan(firm):
    """Current sales, made and sold in every period. Price it with `as_made_to_order`."""
    today = {product.name: product.current_sales or 0 for product in firm.products}
    every_period = (today,) * len(firm.each_period())
    return Plan(every_period, every_period)


def as_made_to_order(firm):
    """The firm without its stock, as the current plan and the mixes are run."""
    blanks = dict.fromkeys(["opening_stock", "closing_stock", "max_stock", "holding_cost"])
    for product in firm.products:
        firm = firm.with_product(product.name, **blanks)
    return firm


def distance_from_today(firm, plan):
    return sum(abs(sold[each.name] - (each.current_sales or 0)) for sold in plan.sold for each in firm.products)


def price(firm, plan, may_lose_units=False, idle=None):
    """The plan's Account. Unless `idle` says which products are kept idle, the cheapest choice that fits is taken.

    With `may_lose_units`, what is neither sold nor can be stocked is thrown away and breaks no limit.
    """
    choices = _idle_choices(firm, plan) if idle is None else [idle]
    accounts = [_account(firm, plan, choice, may_lose_units) for choice in choices]
    return max(accounts, key=lambda account: (-len(account.breaches), account.profit))


def _idle_choices(firm, plan):
    unmade = [
        (period, product.name)
        for period, made in enumerate(plan.made)
        for product in firm.products
        if made[product.name] <= ON_THE_LIMIT and may_idle(firm, product)
    ]
    return [frozenset(idle) for size in range(len(unmade) + 1) for idle in itertools.combinations(unmade, size)]


def _account(firm, plan, idle, may_lose_units):
    account = Account(plan, tax_rate=firm.tax_rate, idle=idle)
    periods = firm.each_period()
    was_carried = {product.name for product in firm.products if product.current_sales}
    for index, period in enumerate(periods):
        made = plan.made[index]
        sold = plan.sold[index]
        carried = {name for name in made if made[name] > ON_THE_LIMIT or (index, name) in idle}
        for product in period.products:
            _add_trade(account, product, made[product.name], sold[product.name])
            _add_range(account, product, product.name in was_carried, product.name in carried)
        for resource in period.resources:
            _add_resource(account, resource, use_of(period, resource, made))
        for rule in period.rules:
            account.require("Rule", rule.name, rule_level(period, rule, sold, carried), rule.direction, rule.limit)
        account.fixed_costs += period.fixed_costs
        was_carried = carried
    for product in firm.products:
        _add_stock(account, [period.product(product.name) for period in periods], may_lose_units)
    account.require("Minimum profit", None, account.profit, "at least", firm.minimum_profit)
    return account


def _add_trade(account, product, made, sold):
    account.units += sold
    account.revenue += revenue_of(product, sold)
    account.contribution += contribution_of(product, sold) - cost_to_make(product) * (made - sold)
    account.require("Min sales", product.name, sold, "at least", product.min_sales)
    account.require("Max sales", product.name, sold, "at most", product.max_sales)
    if sold > ON_THE_LIMIT:
        account.listing_costs += product.listing_cost
    if abs(made) > ON_THE_LIMIT:
        account.require("Min lot", product.name, made, "at least", product.min_lot)
    if product.whole:
        account.require("Whole units", product.name, made, "exactly", round(made))
        account.require("Whole units", product.name, sold, "exactly", round(sold))


def _add_range(account, product, was_carried, is_carried):
    if is_carried:
        account.product_fixed_costs += product.fixed_cost
    if is_carried and not was_carried:
        account.launch_and_drop_costs += product.launch_cost
    if was_carried and not is_carried:
        account.launch_and_drop_costs += product.drop_cost


def _add_resource(account, resource, used):
    extra = extra_bought(resource, used)
    account.extra_capacity_cost += cost_of_extra(resource, used)
    account.require("Capacity", resource.name, used - extra, resource.direction, resource.available)
    account.require("Capacity", resource.name, extra, "at most", resource.extra_capacity)


def rule_level(firm, rule, sold, carried):
    """The weighted sum that stands against `rule.limit` in one period."""
    level = 0
    for product in firm.products:
        units = sold[product.name]
        measures = {
            "units": units,
            "revenue": revenue_of(product, units),
            "contribution": contribution_of(product, units),
            "products": product.name in carried,
            "on sale": units > ON_THE_LIMIT,
        }
        level += rule.weight(product) * measures[rule.measure]
    return level


def _add_stock(account, product_by_period, may_lose_units):
    """Follow one product's stock through the periods, at its weighted average cost."""
    first = product_by_period[0]
    stock = first.opening_stock or 0
    unit_value = cost_to_make(first)
    opening_value = stock * unit_value
    for product, made, sold in zip(product_by_period, account.plan.made, account.plan.sold):
        on_hand = stock + made[product.name]
        if on_hand > ON_THE_LIMIT:
            unit_value = (stock * unit_value + made[product.name] * cost_to_make(product)) / on_hand
        stock = on_hand - sold[product.name]
        room = product.max_stock if product.stocked else 0
        if may_lose_units and room is not None:
            stock = min(stock, room)
        account.require("Balance", product.name, stock, "at least", 0)
        account.require("Max stock", product.name, stock, "at most", room)
        account.holding_cost += stock * (product.holding_cost or 0)
    account.require("Closing stock", first.name, stock, "at least", first.closing_stock)
    account.stock_change += stock * unit_value - opening_value
