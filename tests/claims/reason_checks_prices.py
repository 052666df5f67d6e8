"""What must be so for each reason to be true of a product whose price is chosen."""

from firm_demand import choices_of
from firm_plans import ON_THE_LIMIT
from firm_solver import best, is_better
from reason_checks_supply import SupplyStanding


def is_repriced(firm, name):
    return any(choices_of(period.product(name)) for period in firm.each_period())


class RepricedStanding(SupplyStanding):
    def sells_all_that_is_demanded(self):
        """In every market, at the prices of the plan."""
        return any(
            total[1] > ON_THE_LIMIT and all(self._is_full(*row) for row in markets or [total])
            for total, markets in self._rows_sold()
        )

    def is_at_market_limit(self):
        """A lower price could lift a limit of its own, so one must be reached that no price moves."""
        has_a_fixed_limit = any(not choices_of(period.product(self.name)) for period in self.firm.each_period())
        return (self.product.markets or has_a_fixed_limit) and super().is_at_market_limit()

    def earns_nothing_at_any_price(self):
        """Even with all the capacity that it wants, no fixed costs of its own, and units in any amount."""
        alone = self.unconstrained().with_product(self.name, fixed_cost=0, listing_cost=0, min_lot=0, multiple=None)
        pays = is_better(alone, best(alone), best(alone, sold={self.name: (None, 0)}))
        return self.earns_nothing() and not pays
