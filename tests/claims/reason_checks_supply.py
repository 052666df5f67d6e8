"""What must be so for each reason to be true of a row that may be bought, routed, a component or sold in markets."""

import itertools
from dataclasses import replace

from firm_costs import built_up_cost
from firm_limits import limits_of, with_values
from firm_model import MOST_UNITS
from firm_plans import ON_THE_LIMIT, drawn, given_off, use_of
from firm_pricing import extra_bought, price, rule_level
from firm_sales import contribution_of
from firm_solver import best, is_better
from reason_checks import Standing, is_at


def _is_some(amounts):
    return any(amount > ON_THE_LIMIT for amount in amounts)


class SupplyStanding(Standing):
    def __post_init__(self):
        super().__post_init__()
        self.account = price(self.firm, self.plan)
        self.stock = [self.product.opening_stock or 0, *self.account.stock[self.name]]
        self.used = [drawn(period, self.name, made) for period, made in zip(self.periods, self.plan.made)]
        self.given_off = [given_off(period, self.name, made) for period, made in zip(self.periods, self.plan.made)]

    def suppliers(self, name):
        """The row, what goes into it and what gives it off, and so on up the chain."""
        found = [name]
        for row in found:
            parts = [line.name for line in self.firm.product(row).components if line.amount > 0]
            givers = [
                each.name
                for each in self.firm.products
                for line in each.components
                if line.name == row and line.amount < 0
            ]
            found += [other for other in dict.fromkeys(parts + givers) if other not in found]
        return found

    # For a row that is not sold in the plan.

    def contributions(self):
        """At the cost of its cheapest way."""
        earned = []
        for period, product in zip(self.periods, self.at_its_best_prices()):
            cost = built_up_cost(period, self.name)
            most = MOST_UNITS if product.max_sales is None else product.max_sales
            if most < self.step or not product.is_sold:
                continue
            if product.markets:
                earned += [outlet.takings - cost for outlet in product.outlets if outlet.market.max_sales != 0]
                continue
            volumes = [self.step, most, *(tier.start for tier in product.tiers if tier.start <= most)]
            earned += [contribution_of(product, units) - (cost - (product.cost or 0)) * units for units in volumes]
        return earned

    def unconstrained(self):
        return self.firm.but(rules=(), objective="profit", minimum_profit=None).without_ceilings()

    def misses_its_fixed_costs(self):
        rows = [self.firm.product(name) for name in self.suppliers(self.name)]
        runs = [row for product in rows for row in (product, *product.routes)]
        of_selling = self.product.listing_cost or self.product.launch_cost
        has_own_costs = of_selling or any(row.fixed_cost or row.set_ups for row in runs)
        alone = self.unconstrained().with_product(self.name, min_lot=0)
        return has_own_costs and not is_better(alone, best(alone), best(alone, sold={self.name: (None, 0)}))

    def is_kept_out_by_capacity(self):
        return self.enters(self.firm.but(rules=(), minimum_profit=None).without_ceilings())

    def goes_into_others(self):
        return _is_some(self.used)

    def is_run_for_its_outputs(self):
        return _is_some(self.made) and any(line.amount < 0 for line in self.product.components)

    def is_wasted(self):
        return _is_some(wasted[self.name] for wasted in self.plan.wasted)

    def is_not_used(self):
        return not _is_some(self.used + self.sold)

    def has_none_given_off(self):
        return self.firm.is_given_off(self.name) and not _is_some(self.given_off)

    def has_no_supply(self):
        return not (self.product.is_made or self.product.is_bought or self.firm.is_given_off(self.name))

    # For a row that is sold.

    def _rows_sold(self):
        """For each period, the product and each of its markets, with the units sold."""
        for product, sold in zip(self.by_period, self.plan.sold):
            yield (product, sold[self.name]), [(outlet.market, sold[outlet.name]) for outlet in product.outlets]

    def _is_full(self, row, units):
        return row.max_sales is not None and row.max_sales - units < self.step - ON_THE_LIMIT

    def _is_at_the_least(self, row, units):
        return units - (row.min_sales or 0) < self.step - ON_THE_LIMIT

    def is_at_market_limit(self):
        """Its total is, or some market is and no other is left halfway."""
        return any(
            self._is_full(*total)
            or (
                any(self._is_full(*market) for market in markets)
                and all(self._is_full(*market) or self._is_at_the_least(*market) for market in markets)
            )
            for total, markets in self._rows_sold()
        )

    def is_at_its_minimum(self):
        return any(
            self._is_at_the_least(*total) or (markets and all(self._is_at_the_least(*market) for market in markets))
            for total, markets in self._rows_sold()
            if total[1] > ON_THE_LIMIT
        )

    def is_sold_from_stock(self):
        return _is_some(before - after for before, after in itertools.pairwise(self.stock))

    def is_made_for_stock(self):
        return _is_some(after - before for before, after in itertools.pairwise(self.stock))

    def sells_all_that_is_given_off(self):
        """Or all that other products leave of it."""
        is_left = any(wasted[self.name] > self.step - ON_THE_LIMIT for wasted in self.plan.wasted)
        return _is_some(self.given_off) and _is_some(self.sold) and not is_left

    def resources_without_room(self):
        """Those that it or a supplier takes, and that have no room for a step or a batch with its set-ups."""
        rows = self.suppliers(self.name)
        for period, made in zip(self.periods, self.plan.made):
            products = [period.product(name) for name in rows]
            for resource in (each for each in period.resources if each.capacity is not None):
                used = use_of(period, resource, made)
                room = abs(resource.available + extra_bought(resource, used) - used)
                needed = sum(
                    way.usage.get(resource.name, 0) * (product.batch or self.step)
                    for product in products
                    for way in product.ways
                )
                if room < needed - ON_THE_LIMIT:
                    yield resource

    def _can_sell(self, firm, least=None, most=None):
        """Some best plan of this firm sells so much of it."""
        other = best(firm, sold={self.name: (least, most)})
        return other is not None and not is_better(firm, best(firm), other)

    def sells_more(self, firm):
        return self._can_sell(firm, least=sum(self.sold) + self.step)

    def sells_otherwise(self, firm):
        return self.sells_more(firm) or self._can_sell(firm, most=sum(self.sold) - self.step)

    def is_set_by_a_rule(self):
        """A rule on it, or on a supplier, is at its bound or makes a difference to it."""
        rows = self.suppliers(self.name)
        for index, period in enumerate(self.periods):
            plan = self.plan.in_period(index)
            carried = {name for name, units in plan.made[0].items() if units > ON_THE_LIMIT}
            for rule in period.rules:
                is_on_it = any(name.partition(" / ")[0] in rows for name in period.weights(rule))
                if is_on_it and is_at(rule_level(period, rule, plan, carried), rule.limit):
                    return True
        return self.firm.rules and self.sells_otherwise(self.firm.but(rules=()))

    def is_set_by_minimum_profit(self):
        floor = self.firm.minimum_profit
        return is_at(self.account.profit, floor) or self.sells_otherwise(self.firm.but(minimum_profit=None))

    def is_held_by_batches(self):
        products = [
            replace(each, multiple=None, min_lot=0, whole=each.whole and each.is_sold) for each in self.firm.products
        ]
        return self.sells_more(self.firm.but(products=tuple(products)))

    def _with_ample_supply(self, firm):
        limits = [limit for limit in limits_of(firm) if limit.column in ("Max buy-in", "Max units")]
        return with_values(firm, dict.fromkeys(limits))

    def is_short_of_supply(self):
        """A supplier is at a Max buy-in or a Max units, or more would be sold without those."""
        for period, made, bought in zip(self.periods, self.plan.made, self.plan.bought):
            for product in map(period.product, self.suppliers(self.name)):
                room = [(product.max_buy_in, bought[product.name])]
                room += [(route.max_units, made[product.name_of(route)]) for route in product.routes]
                if any(is_at(units, most) for most, units in room):
                    return True
        return self.sells_more(self._with_ample_supply(self.firm))

    def is_short_of_capacity(self):
        """Some best plan sells more of it with more of one resource, or of all."""
        ceilings = [resource for resource in self.firm.resources if resource.has_ceiling]
        eased = [
            self.firm.with_resource(each.name, capacity=times * each.capacity)
            for times in (1.1, 100)
            for each in ceilings
        ]
        return any(self.sells_more(firm) for firm in [self.firm.without_ceilings(), *eased])

    def is_short_of_capacity_or_supply(self):
        ample = self._with_ample_supply(self.firm.without_ceilings())
        return self.shares_the_bottleneck() or self.is_short_of_supply() or self.sells_more(ample)
