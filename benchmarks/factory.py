"""A made-up factory, with routes, markets and a bill of materials: products take assemblies, parts and materials."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
from catalogue import GROUPS, SEED, Rows

# Each level of the bill of materials, from the bottom up, with how many products there are for each of its rows.
MATERIALS = ("Material", 20)
MADE_LEVELS = (("Part", 10), ("Assembly", 5))
COMPONENTS_EACH = 3  # from the level below
BUY_IN_SHARE = 0.2  # of the rows that are made
# By route: its cost and its hours, as multiples of the usual.
ROUTES = {"Old line": (1.0, 1.0), "New line": (1.1, 0.6)}
# By market: its price as a multiple of the usual, and its Cost to serve as a share of that.
MARKETS = {"Contract": (0.9, 0.01), "Shop": (1.0, 0.04), "Export": (1.1, 0.12)}
# As shares of Max sales.
CURRENT_SHARE = 0.3
CONTRACT_ORDERS_SHARE = 0.1


@dataclass(frozen=True)
class Factory:
    """The size of a factory. Its products are those that are sold; their components come on top."""

    products: int
    resources: int


@dataclass
class _Item:
    """A row of Products, with what the rows above it need to know."""

    name: str
    full_cost: float  # of one unit, components included
    hours: dict[str, float] = field(default_factory=dict)  # by resource, for one unit
    components: list[tuple["_Item", int]] = field(default_factory=list)
    demand: float = 0  # if every market takes all that it can


class _Builder:
    """Fills the sheets level by level, from the materials up."""

    def __init__(self, factory: Factory) -> None:
        self.factory = factory
        self.random = np.random.default_rng(SEED)
        self.items: list[_Item] = []
        self.sheets: dict[str, Rows] = {
            "Products": [["Product", "Group", "Variable cost", "Buy-in price"]],
            "Resources": [["Resource", "Capacity"]],
            "Usage": [["Product", "Resource", "Amount"]],
            "Routes": [["Product", "Route", "Variable cost", *ROUTES]],
            "Components": [["Product", "Component", "Amount"]],
            "Markets": [["Product", "Market", "Price", "Cost to serve", "Min sales", "Max sales", "Current sales"]],
        }

    def build(self) -> dict[str, Rows]:
        """The rows of each sheet."""
        below = [self._material(name) for name in self._names(*MATERIALS)]
        for level, products_each in MADE_LEVELS:
            below = [self._component(name, level, below) for name in self._names(level, products_each)]
        for number, name in enumerate(self._names("Item", 1)):
            self._product(name, f"Range {number % GROUPS}", below)
        self._add_resources()
        return self.sheets

    def _names(self, level: str, products_each: int) -> list[str]:
        return [f"{level} {number}" for number in range(self.factory.products // products_each)]

    def _draw(self, low: float, high: float) -> float:
        return round(self.random.uniform(low, high), 3)

    def _material(self, name: str) -> _Item:
        price = self._draw(0.2, 2)
        self.sheets["Products"].append([name, "Material", None, price])
        return _Item(name, price)

    def _made_item(self, name: str, group: str, cost: float, below: list[_Item]) -> _Item:
        """A row that takes one machine and a few rows of the level below."""
        item = _Item(name, cost)
        machine = f"Machine {self.random.integers(self.factory.resources - len(ROUTES))}"
        item.hours[machine] = self._draw(0.05, 0.5)
        self.sheets["Usage"].append([name, machine, item.hours[machine]])

        # The first is taken in turn, so that every row below is used.
        chosen = {len(self.items) % len(below)}
        while len(chosen) < COMPONENTS_EACH:
            chosen.add(int(self.random.integers(len(below))))
        for at in sorted(chosen):
            amount = int(self.random.integers(1, 4))
            item.components.append((below[at], amount))
            item.full_cost += amount * below[at].full_cost
            self.sheets["Components"].append([name, below[at].name, amount])

        buy_in_price = None
        if self.random.random() < BUY_IN_SHARE:
            buy_in_price = round(item.full_cost * self._draw(1.1, 1.6), 2)
        self.sheets["Products"].append([name, group, cost, buy_in_price])
        self.items.append(item)
        return item

    def _component(self, name: str, level: str, below: list[_Item]) -> _Item:
        return self._made_item(name, level, self._draw(0.5, 5), below)

    def _product(self, name: str, group: str, below: list[_Item]) -> None:
        cost = self._draw(5, 50)
        item = self._made_item(name, group, cost, below)
        self._add_routes(item, cost)
        self._add_markets(item)

    def _add_routes(self, item: _Item, cost: float) -> None:
        usual_hours = self._draw(0.2, 2)
        for route, (cost_factor, hours_factor) in ROUTES.items():
            hours = dict.fromkeys(ROUTES)
            hours[route] = round(usual_hours * hours_factor * self._draw(0.8, 1.2), 3)
            self.sheets["Routes"].append([item.name, route, round(cost * cost_factor, 2), *hours.values()])
            item.hours[route] = hours[route] / len(ROUTES)  # the routes share the demand

    def _add_markets(self, item: _Item) -> None:
        usual_price = item.full_cost * self._draw(1.15, 2)
        for market, (price_factor, serving_share) in MARKETS.items():
            price = round(usual_price * price_factor * self._draw(0.95, 1.05), 2)
            demand = int(self.random.integers(20, 701))
            orders = None
            if market == "Contract":
                orders = round(demand * CONTRACT_ORDERS_SHARE)
            to_serve = round(price * serving_share, 2)
            current = round(demand * CURRENT_SHARE)
            self.sheets["Markets"].append([item.name, market, price, to_serve, orders, demand, current])
            item.demand += demand

    def _add_resources(self) -> None:
        """Capacity covers 40 to 70% of what full demand would need, so it binds and Current sales fit."""
        needed: Counter[str] = Counter()
        for item in reversed(self.items):
            for component, amount in item.components:
                component.demand += amount * item.demand
            for resource, hours in item.hours.items():
                needed[resource] += hours * item.demand
        for resource in sorted(needed):
            self.sheets["Resources"].append([resource, round(needed[resource] * self._draw(0.4, 0.7))])


def sheets_of(factory: Factory) -> dict[str, Rows]:
    """The rows of each sheet. One size always gives the same figures."""
    return _Builder(factory).build()
