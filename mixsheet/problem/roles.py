"""What each row of Products is in the firm: a finished product, a part, a raw material, a process, a by-product."""

from dataclasses import dataclass

import numpy as np

from mixsheet.common.arrays import Flags, Ints, flags_at
from mixsheet.problem.supply_tables import Components, Markets, Routes
from mixsheet.problem.tables import Products


@dataclass(frozen=True, eq=False)
class Roles:
    """The ways into and out of each row's balance. Each array is by product."""

    is_made: Flags
    is_bought: Flags
    is_given_off: Flags
    is_sold: Flags
    is_component: Flags
    has_routes: Flags
    has_markets: Flags
    has_components: Flags
    gives_off: Flags
    ways_in: Ints  # each route counts as one

    @property
    def is_process(self) -> Flags:
        """Rows that are run only for what they give off."""
        return self.gives_off & ~self.is_sold

    @property
    def bears_joint_cost(self) -> Flags:
        """The processes that pass their cost on to no product, since none takes them as a component."""
        return self.is_process & ~self.is_component

    @property
    def may_waste(self) -> Flags:
        """Rows that come about whether or not anyone wants them."""
        return self.is_given_off | self.is_process

    @property
    def is_sourced(self) -> Flags:
        """Rows whose supply and cost do not follow from their own sales and their own line of Products."""
        is_on_components = self.is_component | self.is_given_off | self.has_components | self.gives_off
        return self.is_bought | self.has_routes | is_on_components

    @property
    def is_direct(self) -> Flags:
        """Rows that are made in one way and sold in one way, as every row of a plain product mix is."""
        return self.is_made & self.is_sold & ~self.is_sourced & ~self.has_markets


def roles_of(products: Products, routes: Routes, components: Components, markets: Markets) -> Roles:
    """The roles that these tables give."""
    count = len(products)
    takes = components.amount > 0
    gives = components.amount < 0
    is_made = ~np.isnan(products.cost) | products.has_only_margin
    is_bought = ~np.isnan(products.buy_price)
    is_given_off = flags_at(components.component[gives], count)
    has_markets = flags_at(markets.product, count)
    route_count = np.bincount(routes.product, minlength=count)
    return Roles(
        is_made=is_made,
        is_bought=is_bought,
        is_given_off=is_given_off,
        is_sold=~np.isnan(products.margin) | has_markets,
        is_component=flags_at(components.component[takes], count),
        has_routes=route_count > 0,
        has_markets=has_markets,
        has_components=flags_at(components.product[takes], count),
        gives_off=flags_at(components.product[gives], count),
        ways_in=np.maximum(route_count, is_made) + is_bought + is_given_off,
    )
