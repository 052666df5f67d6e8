"""What a unit of each row costs: by one way, built up, and on average in a plan."""

from firm_held_prices import at_prices_of
from firm_plans import ON_THE_LIMIT, come_in, drawn
from firm_rows import first_given
from firm_sales import takings_of


def cost_of_use(period, amounts):
    """The Usage cost of so much of each resource."""
    return sum(resource.usage_cost * amounts.get(resource.name, 0) for resource in period.resources)


def own_cost(period, way):
    """Of one unit, without its components. A product with only a Margin has no known cost, and counts 0."""
    return way.cost + cost_of_use(period, way.usage)


def cost_of_supply(period, product, made, bought):
    """The cash paid in one period to make and buy the row, without its components."""
    making = sum(own_cost(period, way) * made[way.name] for way in product.ways)
    return making + (product.buy_in_price or 0) * bought.get(product.name, 0)


def is_costed_alone(firm, product):
    """It is made in one way, and is neither bought nor on Components."""
    is_a_component = firm.is_drawn(product.name) or firm.is_given_off(product.name)
    return product.is_made and not (product.is_bought or product.routes or product.components or is_a_component)


def _parts(way):
    return [line for line in way.components if line.amount > 0]


def _costs_by_each_way_in(period, name):
    """The cost of a unit by each route, by buying and by being given off."""
    product = period.product(name)
    costs = [
        own_cost(period, way) + sum(line.amount * built_up_cost(period, line.name) for line in _parts(way))
        for way in product.ways
    ]
    if product.is_bought:
        costs.append(product.buy_in_price)
    if period.is_given_off(name):
        costs.append(0)
    return costs


def built_up_cost(period, name):
    """The cost of a unit where it and each of its components come in the cheapest way."""
    return min(_costs_by_each_way_in(period, name), default=0)


def depends_on_the_plan(firm, name):
    """Whether its unit cost does."""
    if len(_costs_by_each_way_in(firm, name)) > 1:
        return True
    return any(depends_on_the_plan(firm, line.name) for way in firm.product(name).ways for line in _parts(way))


class Costing:
    """The average costs in one plan. `index` is the position of a period."""

    def __init__(self, firm, plan):
        self.periods = at_prices_of(firm, plan).each_period()
        self.plan = plan
        self._passed_on = {}

    def unit_cost(self, name):
        """Over the whole plan."""
        return self._average(name, range(len(self.periods)))

    def passed_on(self, name, index):
        """The cost at which a unit leaves the row in this period: the moving average of its stock and what comes in."""
        if (name, index) not in self._passed_on:
            self._passed_on[name, index] = self._moving_average(name, index)
        return self._passed_on[name, index]

    def stock_change(self, name):
        """The value of the closing stock less that of the opening stock, which stands at the first period's cost."""
        closing = self._stock_before(name, len(self.periods)) * self.passed_on(name, len(self.periods) - 1)
        return closing - self._stock_before(name, 0) * self.passed_on(name, 0)

    def comes_in(self, name):
        return any(self._units_in(name, index) > ON_THE_LIMIT for index in range(len(self.periods)))

    def contribution(self, name, index):
        period = self.periods[index]
        takings = takings_of(period.product(name), self.plan.sold[index])
        handed_on = drawn(period, name, self.plan.made[index]) * self.passed_on(name, index)
        return takings + handed_on - self._cost_of_units_in(name, index)

    def market_contribution(self, product, outlet, index):
        return self.plan.sold[index][outlet.name] * (outlet.takings - self.passed_on(product.name, index))

    def _stock_before(self, name, index):
        """What cannot be stocked is lost."""
        if index == 0:
            return self.periods[0].product(name).opening_stock or 0
        last = index - 1
        product = self.periods[last].product(name)
        if not product.stocked:
            return 0
        used = drawn(self.periods[last], name, self.plan.made[last])
        gone = self.plan.sold[last][name] + used + self.plan.wasted[last].get(name, 0)
        left = self._stock_before(name, last) + self._units_in(name, last) + product.windfall - gone
        return min(left, first_given(product.max_stock, left))

    def _moving_average(self, name, index):
        opening = self._stock_before(name, index)
        if index == 0 or opening <= ON_THE_LIMIT:
            return self._average(name, [index])
        value = opening * self.passed_on(name, index - 1) + self._cost_of_units_in(name, index)
        return value / (opening + self._units_in(name, index))

    def _units_in(self, name, index):
        return come_in(self.periods[index], name, self.plan.made[index], self.plan.bought[index])

    def _cost_of_units_in(self, name, index):
        period = self.periods[index]
        product = period.product(name)
        made = self.plan.made[index]
        parts = sum(
            made[way.name] * line.amount * self.passed_on(line.name, index)
            for way in product.ways
            for line in _parts(way)
        )
        return cost_of_supply(period, product, made, self.plan.bought[index]) + parts

    def _average(self, name, indexes):
        units = sum(self._units_in(name, index) for index in indexes)
        if units > ON_THE_LIMIT:
            return sum(self._cost_of_units_in(name, index) for index in indexes) / units
        return built_up_cost(self.periods[indexes[0]], name)
