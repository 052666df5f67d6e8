"""Routes, Components and Markets, each as a table. `schema` says what each column means."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mixsheet.common.arrays import Flags, Floats, Ints, blank_as
from mixsheet.problem.places import Places
from mixsheet.problem.tables import Products

SEPARATOR = " / "  # as in "Desk / Export"
EVERY_ROUTE = -1  # the route of a line of Components that names none
MAX_DEPTH = 20  # levels of components under a product


@dataclass(frozen=True, eq=False)
class Routes:
    """The Routes sheet. What a route takes of each resource is in `Problem.route_usage`."""

    names: tuple[str, ...]  # "Desk / By hand"
    labels: tuple[str, ...]  # "By hand"
    product: Ints
    cost: Floats  # NaN keeps the product's
    max_units: Floats
    fixed_cost: Floats
    places: Places

    def __len__(self) -> int:
        return len(self.names)

    def cost_with(self, products: Products) -> Floats:
        """The Variable cost in force on each route."""
        return blank_as(self.cost, products.making_cost[self.product])

    def least_by_product(self, by_route: Floats, without_routes: Floats) -> Floats:
        """For each product, the least that any of its routes has. One with none keeps its own figure."""
        least = without_routes.copy()
        least[self.product] = np.inf
        np.minimum.at(least, self.product, by_route)
        return least


@dataclass(frozen=True, eq=False)
class Markets:
    """The Markets sheet."""

    names: tuple[str, ...]  # "Desk / Export"
    labels: tuple[str, ...]  # "Export"
    product: Ints
    price: Floats  # NaN keeps the product's
    commission: Floats  # likewise
    cost_to_serve: Floats
    min_sales: Floats  # NaN is none
    max_sales: Floats
    current: Floats
    # As on Products. NaN keeps the product's.
    elasticity: Floats
    min_price: Floats
    max_price: Floats
    min_price_is_share: Flags
    max_price_is_share: Flags
    places: Places

    def __len__(self) -> int:
        return len(self.names)

    def price_with(self, products: Products) -> Floats:
        """The Price in force in each market."""
        return blank_as(self.price, products.price[self.product])

    def commission_with(self, products: Products) -> Floats:
        """The Cost % of price in force in each market."""
        return blank_as(self.commission, products.commission[self.product])

    def net_price_with(self, products: Products) -> Floats:
        """What a unit brings in once it has been sold and served: price × (1 − commission) − Cost to serve."""
        return self.price_with(products) * (1 - self.commission_with(products)) - self.cost_to_serve


@dataclass(frozen=True, eq=False)
class Components:
    """The Components sheet: one unit of `product` takes `amount` of `component`, or gives it off if negative."""

    product: Ints
    component: Ints  # also a row of Products
    amount: Floats
    route: Ints  # a row of Routes, or EVERY_ROUTE
    places: Places

    def __len__(self) -> int:
        return len(self.product)

    @property
    def is_shared(self) -> Flags:
        """The lines that hold however the product is made."""
        return np.asarray(self.route == EVERY_ROUTE)

    @cached_property
    def depth(self) -> int:
        """The most levels of components under any product. Counting stops past MAX_DEPTH, as it must in a circle."""
        in_chain = np.ones(len(self), dtype=bool)
        depth = 0
        while in_chain.any() and depth <= MAX_DEPTH:
            depth += 1
            in_chain = np.isin(self.product, self.component[in_chain])
        return depth


_NO_INDEX = np.zeros(0, dtype=np.intp)
_NO_AMOUNT = np.zeros(0)
_NO_FLAG = np.zeros(0, dtype=bool)
NO_ROUTES = Routes((), (), _NO_INDEX, _NO_AMOUNT, _NO_AMOUNT, _NO_AMOUNT, Places())
NO_MARKETS = Markets(
    names=(),
    labels=(),
    product=_NO_INDEX,
    price=_NO_AMOUNT,
    commission=_NO_AMOUNT,
    cost_to_serve=_NO_AMOUNT,
    min_sales=_NO_AMOUNT,
    max_sales=_NO_AMOUNT,
    current=_NO_AMOUNT,
    elasticity=_NO_AMOUNT,
    min_price=_NO_AMOUNT,
    max_price=_NO_AMOUNT,
    min_price_is_share=_NO_FLAG,
    max_price_is_share=_NO_FLAG,
    places=Places(),
)
NO_COMPONENTS = Components(_NO_INDEX, _NO_INDEX, _NO_AMOUNT, _NO_INDEX, Places())
