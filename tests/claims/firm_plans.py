"""A plan, and the units of each row and resource that it moves."""

from dataclasses import dataclass, replace

# A quantity or a level this near to a limit is on it.
ON_THE_LIMIT = 1e-6


@dataclass(frozen=True)
class Plan:
    """Units made, sold, bought and wasted: for each period, a dictionary by name.

    `made` has every product and each `Product / Route`, and `sold` every product and each `Product / Market`.
    `prices` has those that are asked where there is a choice. One that is left out is the highest that sells the units.
    """

    made: tuple
    sold: tuple
    bought: tuple = ()
    wasted: tuple = ()
    prices: tuple = ()

    def __post_init__(self):
        for key in ("bought", "wasted", "prices"):
            if not getattr(self, key):
                object.__setattr__(self, key, ({},) * len(self.made))

    @classmethod
    def selling(cls, **units):
        """One period in which all that is made is sold."""
        return cls((units,), (units,))

    def in_period(self, index):
        return Plan(*((each[index],) for each in (self.made, self.sold, self.bought, self.wasted, self.prices)))

    def total_sold(self, name):
        return sum(period[name] for period in self.sold)

    def total_made(self, name):
        return sum(period[name] for period in self.made)

    def total_bought(self, name):
        return sum(period.get(name, 0) for period in self.bought)

    def moved(self, name, made=0, sold=0, period=0):
        """The plan with so many more units of one product. Its price follows its sales."""
        moved = replace(self, **{key: tuple(map(dict, getattr(self, key))) for key in ("made", "sold", "prices")})
        moved.prices[period].pop(name, None)
        moved.made[period][name] += made
        moved.sold[period][name] += sold
        return moved


def _amounts(period, name, made):
    """What each Components line takes of the row, on each way of making."""
    return [(line.amount, made[way.name]) for way in period.ways for line in way.components if line.name == name]


def drawn(period, name, made):
    """The units of a row that go into others."""
    return sum(amount * units for amount, units in _amounts(period, name, made) if amount > 0)


def given_off(period, name, made):
    return sum(-amount * units for amount, units in _amounts(period, name, made) if amount < 0)


def come_in(period, name, made, bought):
    return made[name] + bought.get(name, 0) + given_off(period, name, made)


def set_ups_of(period, resource, made):
    """What the products and routes that are run take of the resource, whatever their volume."""
    rows = [(product.name, product) for product in period.products]
    rows += [(product.name_of(route), route) for product in period.products for route in product.routes]
    return sum(row.set_ups.get(resource.name, 0) for name, row in rows if made[name] > ON_THE_LIMIT)


def use_of(period, resource, made):
    running = sum(way.usage.get(resource.name, 0) * made[way.name] for way in period.ways)
    return running + set_ups_of(period, resource, made)
